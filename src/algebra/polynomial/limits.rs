//! Refuses polynomials that are too large, where possible before they are computed.

use rustc_hash::FxHashSet;

use super::{MAX_BITS, MAX_EXPONENT, MAX_TERMS, Polynomial};
use crate::algebra::Symbol;
use crate::control;

/// The most exponents that one polynomial may store, which bounds terms times variables.
const MAX_CELLS: usize = 100_000_000;
/// A result of no more terms is computed without a closer look.
pub(super) const FEW_TERMS: f64 = 10_000.0;
/// A long coefficient counts as one term for so many of its bits.
pub(crate) const BITS_PER_TERM: f64 = 1000.0;

pub(super) fn require_room(terms: f64, variables: usize) {
    if terms > MAX_TERMS as f64 {
        control::too_large(format!(
            "this expansion is too large: the limit is {MAX_TERMS} terms"
        ));
    }
    if terms * variables as f64 > MAX_CELLS as f64 {
        control::too_large(format!(
            "this polynomial is too large: the limit on terms times variables is {MAX_CELLS}"
        ));
    }
}

pub(super) fn require_exponent(exponent: u64) -> u32 {
    if exponent > u64::from(MAX_EXPONENT) {
        control::too_large(format!(
            "this exponent is too large: the limit is {MAX_EXPONENT}"
        ));
    }
    exponent as u32
}

pub(super) fn require_bits(bits: f64) {
    if bits > MAX_BITS as f64 {
        control::too_large("this number is too large: the limit is a million digits".to_owned());
    }
}

/// The number of monomials of degree at most `degree` in `variables` variables.
pub(super) fn monomial_count(degree: f64, variables: usize) -> f64 {
    (1..=variables)
        .map(|i| (degree + i as f64) / i as f64)
        .product()
}

impl Polynomial {
    /// Refuses factors if multiplying them from the left is sure to pass the limit.
    ///
    /// Read a factor as a polynomial in the variables that no earlier one has. Each of its
    /// coefficients that is a single term gives a copy of the product so far, and these copies
    /// cannot cancel.
    pub fn require_room_for_product<'a>(factors: impl Iterator<Item = &'a Self> + Clone) {
        // Over Z the leading coefficient of a product is the product of theirs.
        let over_z = factors
            .clone()
            .take_while(|f| f.characteristic == 0 && !f.is_zero());
        require_bits(
            over_z
                .map(|f| (f.leading_coefficient().bits() - 1) as f64)
                .sum(),
        );
        if factors.clone().map(|f| f.len() as f64).product::<f64>() <= FEW_TERMS {
            return;
        }
        let (mut known, mut terms) = (FxHashSet::<Symbol>::default(), 1.0f64);
        let mut characteristic = None;
        for factor in factors {
            let first = *characteristic.get_or_insert(factor.characteristic);
            if factor.is_zero() || factor.characteristic != first {
                return;
            }
            let mut new = factor.variables.clone();
            new.retain(|&v| known.insert(v));
            let copies = if new.len() == factor.variables.len() {
                factor.len()
            } else {
                let parts = factor.collect(&new);
                parts.iter().filter(|(_, c)| c.len() == 1).count()
            };
            terms = (terms * copies as f64).max(1.0);
            require_room(terms, known.len());
        }
    }

    /// Refuses a power that is sure to pass the limit: terms that have a variable to themselves
    /// expand as independent variables do. The characteristic is 0 or above the exponent.
    pub(super) fn require_room_for_power(&self, exponent: u64) {
        let mut uses = vec![0usize; self.variables.len()];
        for (row, _) in self.terms() {
            for (count, &e) in uses.iter_mut().zip(row) {
                *count += usize::from(e > 0);
            }
        }
        let is_independent = |row: &[u32]| row.iter().zip(&uses).any(|(&e, &n)| e > 0 && n == 1);
        let independent = self.terms().filter(|(row, _)| is_independent(row)).count();
        let terms = monomial_count(exponent as f64, independent.min(self.len() - 1));
        require_room(terms, uses.len());
    }
}
