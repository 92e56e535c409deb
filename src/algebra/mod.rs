//! Numbers, finite fields, polynomials and fractions.

pub(crate) mod factor;
mod field;
mod finite;
mod fraction;
pub(crate) mod gcd;
pub(crate) mod integer;
pub(crate) mod linear;
mod modular;
mod polynomial;
pub(crate) mod primes;
mod symbol;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod univariate;

pub(crate) use field::{Field, Fractions, Polynomials, Ring};
pub(crate) use finite::Finite;
pub(crate) use fraction::Fraction;
pub(crate) use polynomial::{MAX_BITS, MAX_EXPONENT, MAX_TERMS, Polynomial};
pub(crate) use symbol::Symbol;
