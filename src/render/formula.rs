//! Lays a formula out as a mathematician would: the order of its terms, its signs and its factors.

use std::cmp::Reverse;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

use super::tree::{Node, Sign};
use crate::algebra::{Fraction, Polynomial, Symbol, integer};
use crate::control::checkpoint;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Numerator and denominator as sums of terms. Takes linear time.
    Expanded,
    /// With common factors and powers pulled out.
    Tidy,
}

pub(super) fn formula(formula: &Fraction, form: Form) -> Node {
    Node::sum(summands(formula, form))
}

/// The formula as terms of an enclosing sum.
fn summands(formula: &Fraction, form: Form) -> Vec<(Sign, Node)> {
    let (top, bottom) = (formula.numerator(), formula.denominator());
    if let Some(divisor) = bottom.as_constant().filter(|divisor| !divisor.is_one())
        && top.terms().any(|(_, c)| !integer::gcd(c, divisor).is_one())
    {
        return positive_first(terms(top, divisor));
    }
    match (polynomial(top, form), polynomial(bottom, form)) {
        ((sign, Node::Sum(terms)), (_, bottom)) if bottom.is_one() => signed(sign, terms),
        ((above, top), (below, bottom)) => vec![(above.times(below), top.over(bottom))],
    }
}

/// A polynomial as a sign and what it multiplies, which does not start with a minus.
fn polynomial(polynomial: &Polynomial, form: Form) -> (Sign, Node) {
    if form == Form::Expanded || polynomial.len() < 2 {
        return expanded(polynomial);
    }
    let content = if polynomial.characteristic() == 0 {
        polynomial.content().abs()
    } else {
        BigInt::one()
    };
    let common = polynomial.monomial_content().scaled(&content);
    match polynomial.divide_exactly(&common) {
        Some(rest) => factored(&common, &[(rest, 1)]),
        None => expanded(polynomial),
    }
}

/// A term times powers of polynomials.
fn factored(term: &Polynomial, factors: &[(Polynomial, u32)]) -> (Sign, Node) {
    let (mut sign, first) = expanded(term);
    let mut nodes = vec![first];
    for (factor, exponent) in factors {
        let (own, node) = expanded(factor);
        if exponent % 2 == 1 {
            sign = sign.times(own);
        }
        nodes.push(node.power(*exponent));
    }
    (sign, Node::product(nodes))
}

fn expanded(polynomial: &Polynomial) -> (Sign, Node) {
    let terms = positive_first(terms(polynomial, &BigInt::one()));
    let sign = terms.first().map_or(Sign::Plus, |(sign, _)| *sign);
    (sign, Node::sum(signed(sign, terms)))
}

fn signed(sign: Sign, mut terms: Vec<(Sign, Node)>) -> Vec<(Sign, Node)> {
    terms
        .iter_mut()
        .for_each(|(own, _)| *own = sign.times(*own));
    terms
}

/// `1 - x^2` reads better than `-x^2 + 1`.
fn positive_first(mut terms: Vec<(Sign, Node)>) -> Vec<(Sign, Node)> {
    let mut positive = (0..terms.len()).filter(|&i| terms[i].0 == Sign::Plus);
    if let (Some(only), None) = (positive.next(), positive.next()) {
        terms[..=only].rotate_right(1);
    }
    terms
}

/// The terms, each over `divisor`, by falling degree and then in the order of the names.
fn terms(polynomial: &Polynomial, divisor: &BigInt) -> Vec<(Sign, Node)> {
    let mut terms: Vec<(u64, &[u32], &BigInt)> = polynomial
        .terms()
        .map(|(row, c)| (row.iter().copied().map(u64::from).sum(), row, c))
        .collect();
    terms.sort_by_key(|&(degree, ..)| Reverse(degree));
    let node = |(_, row, coefficient): (u64, &[u32], &BigInt)| {
        checkpoint();
        let powers = powers(polynomial.variables(), row);
        let (sign, size) = balanced(coefficient, polynomial.characteristic());
        if divisor.is_one() {
            return (sign, Node::Term(size, powers));
        }
        let common = integer::gcd(coefficient, divisor).into_parts().1;
        let bottom = Node::number(divisor.magnitude() / &common);
        (sign, Node::Term(size / common, powers).over(bottom))
    };
    terms.into_iter().map(node).collect()
}

fn powers(variables: &[Symbol], exponents: &[u32]) -> Vec<(Symbol, u32)> {
    let mut powers = Vec::with_capacity(exponents.iter().filter(|&&e| e > 0).count());
    let all = variables.iter().copied().zip(exponents.iter().copied());
    powers.extend(all.filter(|&(_, exponent)| exponent > 0));
    powers
}

/// Residues are written between -p/2 and p/2, so that `x^3 - x` stays that over GF(3).
fn balanced(coefficient: &BigInt, characteristic: u64) -> (Sign, BigUint) {
    let size = coefficient.magnitude();
    if characteristic != 0 && *size > BigUint::from(characteristic / 2) {
        return (Sign::Minus, characteristic - size);
    }
    (
        if coefficient.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        },
        size.clone(),
    )
}
