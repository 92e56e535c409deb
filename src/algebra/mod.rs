//! Numbers, finite fields, polynomials and fractions.

mod bounded;
mod dual;
pub(crate) mod factor;
mod field;
mod finite;
mod fraction;
pub(crate) mod gcd;
mod growth;
pub(crate) mod integer;
pub(crate) mod interpolation;
pub(crate) mod lanes;
pub(crate) mod linear;
pub(crate) mod matrix;
mod modular;
pub(crate) mod nullspace;
mod places;
mod polynomial;
pub(crate) mod primes;
pub(crate) mod program;
mod residues;
mod symbol;
pub(crate) mod taylor;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod univariate;

pub(crate) use bounded::Bounded;
pub(crate) use dual::Duals;
pub(crate) use field::{Field, Fractions, Polynomials, Ring};
pub(crate) use finite::Finite;
pub(crate) use fraction::Fraction;
pub(crate) use growth::watched_power;
pub(crate) use places::Places;
pub(crate) use polynomial::{MAX_EXPONENT, MAX_TERMS, Polynomial};
pub(crate) use residues::Residues;
pub(crate) use symbol::Symbol;
