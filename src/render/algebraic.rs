//! Lays out algebraic functions: signs ±, radicals, and names for the roots that have no formula.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_rational::{BigRational, Rational64};
use num_traits::{One, Signed, Zero};

use super::formula::{Form, formula, radicand, sides, summands};
use super::tree::{Infix, Node, Sign};
use super::value::option;
use crate::algebra::{Fraction, Polynomial, Symbol};
use crate::geometry::{Algebraic, Choice, Root};

const STEMS: [&str; 6] = ["theta", "phi", "psi", "chi", "eta", "kappa"];
const STEMS_OF_UNITY: [&str; 2] = ["omega", "zeta"];

/// What the roots of one value are called.
pub(super) struct Legend {
    names: BTreeMap<Root, Symbol>,
    /// Whether there is a sign other than the first.
    numbers_signs: bool,
    form: Form,
}

impl Legend {
    /// The names avoid `taken`. The number of a root is the index of its name.
    pub fn new(roots: &BTreeSet<Root>, mut taken: BTreeSet<Symbol>, form: Form) -> Self {
        let mut names = BTreeMap::new();
        for root in roots.iter().filter(|root| root.as_sign().is_none()) {
            let has_twin = (roots.iter())
                .any(|other| other != root && other.coefficients() == root.coefficients());
            let index = match root.choice() {
                Choice::Principal => continue,
                Choice::Any(number) if *number != 1 || has_twin => number.to_string(),
                _ => String::new(),
            };
            let stems: &[&str] = match root.radicand().and_then(|b| b.to_fraction()) {
                Some(b) if b.is_one() => &STEMS_OF_UNITY,
                _ => &STEMS,
            };
            let name = |i: usize| {
                let (stem, marks) = (stems[i % stems.len()], "_".repeat(i / stems.len()));
                Symbol::new(&format!("{stem}{marks}{index}"))
            };
            let free = (0..).map(name).find(|&name| taken.insert(name));
            names.extend(free.map(|name| (root.clone(), name)));
        }
        Self {
            names,
            numbers_signs: roots.iter().any(|root| root.as_sign() > Some(1)),
            form,
        }
    }

    /// `node`, followed by the meanings of the names.
    pub fn explained(&self, node: Node) -> Node {
        if self.names.is_empty() {
            return node;
        }
        let meanings = self
            .names
            .iter()
            .map(|(root, &name)| self.meaning(root, name));
        node.infix(Infix::Where, Node::Sequence(meanings.collect()))
    }

    fn meaning(&self, root: &Root, name: Symbol) -> Node {
        let leading = Node::Term(One::one(), vec![(name, root.degree())]);
        let mut terms = vec![(Sign::Plus, leading.clone())];
        for (k, coefficient) in root.coefficients().iter().enumerate().rev() {
            let power = [(root.clone(), k as u32)];
            let power = &power[..k.min(1)];
            let term = |(powers, c): (&Vec<_>, _)| self.term(&[power, powers].concat(), c);
            terms.extend(coefficient.terms().flat_map(term));
        }
        match (root.choice(), root.radicand()) {
            (Choice::Branch(pin), _) => {
                let arrow = |(v, x): &(Symbol, _)| Node::from(*v).infix(Infix::Arrow, number(x));
                let at = Node::List(pin.at.iter().map(arrow).collect());
                let mut arguments = vec![
                    Node::Sum(terms),
                    name.into(),
                    option("near", number(&pin.near)),
                ];
                arguments.extend((!pin.at.is_empty()).then(|| option("at", at)));
                Node::from(name).infix(Infix::Equals, Node::Call("root", arguments))
            }
            (_, Some(radicand)) => leading.infix(Infix::Equals, self.node(&radicand)),
            _ => Node::Sum(terms).infix(Infix::Equals, Node::number(0u8)),
        }
    }

    pub fn node(&self, value: &Algebraic) -> Node {
        Node::sum(
            value
                .terms()
                .flat_map(|(powers, c)| self.term(powers, c))
                .collect(),
        )
    }

    fn term(&self, powers: &[(Root, u32)], coefficient: &Fraction) -> Vec<(Sign, Node)> {
        if powers.is_empty() {
            return summands(coefficient, self.form);
        }
        let (mut signs, mut named) = (Vec::new(), Vec::new());
        let mut radicals = BTreeMap::<Algebraic, Rational64>::new();
        for (root, exponent) in powers.iter().rev() {
            if let Some(&name) = self.names.get(root) {
                named.push((name, *exponent));
            } else if let Some(number) = root.as_sign() {
                signs.push(number);
            } else {
                let (base, order) = innermost(root);
                *radicals.entry(base).or_default() += Rational64::new((*exponent).into(), order);
            }
        }
        let mut coefficient = coefficient.clone();
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (base, mut exponent) in radicals {
            let base = match base.into_fraction() {
                Ok(base) => {
                    exponent += take_powers(&mut coefficient, &base);
                    radicand(&base, self.form)
                }
                Err(base) => self.node(&base),
            };
            let size = [
                exponent.numer().unsigned_abs(),
                exponent.denom().unsigned_abs(),
            ];
            let side = if exponent.is_positive() {
                &mut above
            } else {
                &mut below
            };
            side.push(Node::Radical(base.into(), size));
        }
        let (sign, top, bottom) = sides(&coefficient, self.form);
        above.push(Node::Term(One::one(), named));
        let [top, bottom] = [(top, above), (bottom, below)]
            .map(|(first, others)| Node::product([first].into_iter().chain(others)));
        signs.sort_unstable();
        let either =
            |node: Node, &number| Node::Either(self.numbers_signs.then_some(number), node.into());
        vec![(sign, signs.iter().rfold(top.over(bottom), either))]
    }
}

/// A principal root of a principal root is one root of higher order.
fn innermost(root: &Root) -> (Algebraic, i64) {
    const HIGHEST: i64 = 1000;
    let (mut base, mut order) = (
        root.radicand().unwrap_or_default(),
        i64::from(root.degree()),
    );
    while let Some(inner) = base.as_root()
        && *inner.choice() == Choice::Principal
        && inner.degree() == root.degree()
        && order * i64::from(inner.degree()) <= HIGHEST
    {
        (order, base) = (
            order * i64::from(inner.degree()),
            inner.radicand().unwrap_or_default(),
        );
    }
    (base, order)
}

/// Divides `f` by the power of a polynomial that it holds, and gives the exponent.
fn take_powers(f: &mut Fraction, base: &Fraction) -> i64 {
    if base.is_constant() || !base.denominator().is_one() {
        return 0;
    }
    let strip = |p: &Polynomial| {
        let (mut rest, mut count) = (p.clone(), 0);
        while let Some(quotient) = rest.divide_exactly(base.numerator()) {
            (rest, count) = (quotient, count + 1);
        }
        (rest, count)
    };
    let ((top, up), (bottom, down)) = (strip(f.numerator()), strip(f.denominator()));
    *f = Fraction::from_coprime(top, bottom);
    up - down
}

/// As a decimal, if that is exact and the number is not a simple fraction.
fn number(x: &BigRational) -> Node {
    let long = (x.denom().bits() > 7).then(|| decimal(x)).flatten();
    long.unwrap_or_else(|| formula(&x.clone().into(), Form::Expanded))
}

/// With at least one digit after the point, if finitely many suffice.
pub(super) fn decimal(x: &BigRational) -> Option<Node> {
    let places = x.denom().bits() as usize;
    let shifted = x.numer().abs() * BigInt::from(10).pow(places as u32);
    (&shifted % x.denom()).is_zero().then_some(())?;
    let digits = (shifted / x.denom()).to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, rest) = digits.split_at(digits.len() - places);
    let text = format!("{whole}.{:0<1}", rest.trim_end_matches('0'));
    let sign = if x.is_negative() {
        Sign::Minus
    } else {
        Sign::Plus
    };
    Some(Node::sum(vec![(sign, Node::Decimal(text))]))
}

/// A vector field as a sum of multiples of ∂x.
pub(super) fn derivation(coordinates: &[Symbol], coefficients: &[Fraction]) -> Node {
    let term = |(&z, c): (&Symbol, &Fraction)| {
        let (sign, top, bottom) = sides(c, Form::Tidy);
        let coefficient = Some(top.over(bottom)).filter(|c| !c.is_one());
        (sign, Node::Partial(coefficient.map(Box::new), z))
    };
    let pairs = coordinates.iter().zip(coefficients);
    Node::sum(pairs.filter(|(_, c)| !c.is_zero()).map(term).collect())
}
