//! Images of polynomials in finite fields, and the way back from them. Gcds and factors share it.

mod image;
mod recurrence;

use std::cell::RefCell;

use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::integer::Lifting;
use super::univariate::Univariate;
use super::{Finite, Polynomial, Ring, Symbol};
pub(super) use image::{Image, Walk, monomial_value};
pub(super) use recurrence::{Recurrence, amplitudes};

/// Exponents, one for each variable of the problem, and a coefficient.
pub(super) type Term = (Vec<u32>, u64);

/// A field for images, with about `bits` bits or more where the characteristic allows.
/// Extensions are slow, so they start small and grow with each failed `attempt`.
pub(super) fn field(characteristic: u64, bits: u32, attempt: u32) -> Finite {
    const PRIME: u64 = (1 << 62) - 57;
    thread_local! {
        static EXTENSIONS: RefCell<FxHashMap<(u64, u32), Finite>> = RefCell::default();
    }
    let p = match (characteristic, attempt) {
        (0, 0) => return Finite::prime(PRIME),
        (0, _) => return Finite::large(0),
        (p, _) => p,
    };
    let size = 1u64 << (bits + 6 * attempt.min(10)).min(62);
    let degree = (size.ilog(p) + 1).min((u64::MAX >> 1).ilog(p));
    if degree == 1 {
        return Finite::prime(p);
    }
    EXTENSIONS.with_borrow_mut(|known| {
        let build = || Finite::extension(p, degree);
        known.entry((p, degree)).or_insert_with(build).clone()
    })
}

/// A gcd of two dense polynomials, up to a constant.
pub(super) fn euclid(field: &Finite, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    // In low degrees the inversions would cost more than everything else.
    if a.len().max(b.len()) > 32 {
        return Univariate(field).gcd(&a, &b);
    }
    while let Some((lead, tail)) = b.split_last() {
        if tail.is_empty() {
            return vec![1];
        }
        while a.len() >= b.len() {
            let top = a.pop().unwrap_or(0);
            if top != 0 {
                a.iter_mut().for_each(|c| *c = field.mul(c, lead));
                let shifted = a.iter_mut().rev().zip(tail.iter().rev());
                shifted.for_each(|(c, d)| field.sub_product(c, &top, d));
            }
        }
        (b, a) = (Univariate(field).trimmed(a), b);
    }
    a
}

/// Turns `terms` over `first` into a polynomial over Z or GF(p) that `confirm` accepts. `image`
/// gives the coefficients of the same monomials in another field. `None` means bad luck.
pub(super) fn reconstruct<T>(
    variables: &[Symbol],
    characteristic: u64,
    (first, terms): (&Finite, &[Term]),
    mut image: impl FnMut(&Finite) -> Option<Vec<u64>>,
    mut confirm: impl FnMut(Polynomial) -> Option<T>,
) -> Option<T> {
    let residues: Vec<u64> = terms.iter().map(|(_, c)| *c).collect();
    let polynomial = |coefficients: Vec<BigInt>| {
        let monomials = terms.iter().map(|(row, _)| row);
        Polynomial::from_terms(variables, monomials.zip(coefficients), characteristic)
    };
    if characteristic != 0 {
        let lower = |&c: &u64| (c < characteristic).then(|| c.into());
        return confirm(polynomial(
            residues.iter().map(lower).collect::<Option<_>>()?,
        ));
    }
    let mut lifting = Lifting::new(terms.len());
    lifting.absorb(first, &residues);
    let (mut rejected, mut primes) = (None, 1);
    loop {
        if let Some((guess, denominator)) = lifting.guess() {
            if rejected.as_ref() == Some(&guess) {
                return None;
            }
            if denominator.is_one()
                && let Some(answer) = confirm(polynomial(guess.clone()))
            {
                return Some(answer);
            }
            rejected = Some(guess);
        }
        // A failed guess takes quadratic time, so guesses get rarer.
        for _ in 0..=primes / 4 {
            let field = Finite::large(0);
            lifting.absorb(&field, &image(&field)?);
            primes += 1;
        }
    }
}
