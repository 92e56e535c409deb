//! Greatest common divisors of polynomials.

use super::{Polynomial, Symbol, integer};
use crate::control::checkpoint;

/// The gcd of two polynomials, and what it leaves of each.
pub(crate) struct Cofactors {
    pub gcd: Polynomial,
    pub a: Polynomial,
    pub b: Polynomial,
}

pub(crate) fn cofactors(a: &Polynomial, b: &Polynomial) -> Cofactors {
    let gcd = gcd(a, b);
    Cofactors {
        a: exact(a, &gcd),
        b: exact(b, &gcd),
        gcd,
    }
}

/// Over Z it includes the gcd of the contents and has a positive leading coefficient; over GF(p) it is monic.
pub(crate) fn gcd(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let characteristic = a.characteristic().max(b.characteristic());
    let (a, b) = (
        a.clone().modulo(characteristic),
        b.clone().modulo(characteristic),
    );
    let content = if characteristic == 0 {
        integer::gcd(&a.content(), &b.content())
    } else {
        1.into()
    };
    if a.is_zero() || b.is_zero() {
        return (&a + &b).primitive().scaled(&content);
    }
    let Some(&x) = a.variables().first().filter(|_| !b.is_constant()) else {
        return Polynomial::constant(content).modulo(characteristic);
    };
    let (ca, cb) = (content_in(&a, x), content_in(&b, x));
    let (mut a, mut b) = (exact(&a, &ca), exact(&b, &cb));
    while !b.is_zero() {
        let lead = |p: &Polynomial| p.collect(&[x]).swap_remove(0).1;
        while !a.is_zero() && a.degree_in(x) >= b.degree_in(x) {
            checkpoint();
            let shift = Polynomial::variable(x).pow((a.degree_in(x) - b.degree_in(x)).into());
            a = &(&a * &lead(&b)) - &(&(&b * &lead(&a)) * &shift);
        }
        (b, a) = (exact(&a, &content_in(&a, x)), b);
    }
    &a.primitive() * &gcd(&ca, &cb)
}

fn content_in(p: &Polynomial, x: Symbol) -> Polynomial {
    p.collect(&[x])
        .iter()
        .fold(Polynomial::zero(), |content, (_, c)| gcd(&content, c))
}

fn exact(a: &Polynomial, divisor: &Polynomial) -> Polynomial {
    a.divide_exactly(divisor).unwrap_or_else(|| a.clone())
}
