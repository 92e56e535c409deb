//! Whether a basis over K(z) is small enough to write out, told before it is computed.

use super::{Action, Section};
use crate::algebra::Finite;
use crate::error::Result;
use crate::groebner::{Family, Generic, Order};

/// Operations that the one probe may take.
const EFFORT: i64 = 300_000;
/// Terms in Z, over the whole basis.
const MAX_TERMS: usize = 120;
/// Monomials that a coefficient could have, by its degree.
const MAX_MONOMIALS: f64 = 3e5;
/// Terms in z, over all coefficients.
const MAX_SIZE: usize = 250;
/// With more coordinates, the search for a good section may take long itself.
const MAX_SEARCHED: usize = 8;

impl Section {
    /// Whether the reduced basis of Iᵉ fits on a page. It is computed only if it might.
    pub fn has_small_basis(&self) -> Result<bool> {
        let count = self.action().coordinates().len();
        if count.max(self.degree()) > MAX_TERMS / 4 {
            return Ok(false);
        }
        let (cut, order) = (self.cut().clone(), Order::grevlex(count));
        let field = Finite::large(self.action().characteristic());
        let shape = cut.basis_at(&field, &field.random_point(count), &order, EFFORT);
        if shape.is_none_or(|basis| basis.iter().map(Vec::len).sum::<usize>() > MAX_TERMS) {
            return Ok(false);
        }
        let Some(generic) = Generic::new(&cut, &order, 10 * EFFORT) else {
            return Ok(false);
        };
        let degree = (0..generic.count()).map(|i| generic.degree(i)).max();
        let half = f64::from(degree.unwrap_or(0)) * 0.6;
        let monomials: f64 = (1..=count).map(|i| (half + i as f64) / i as f64).product();
        if monomials > MAX_MONOMIALS {
            return Ok(false);
        }
        let basis = self.source().grevlex_basis(count)?;
        let coefficients = basis.iter().flatten().filter(|(_, c)| !c.is_constant());
        Ok(coefficients.map(|(_, c)| c.size()).sum::<usize>() <= MAX_SIZE)
    }
}

impl Action {
    /// A section to derive the invariants from: the best one, if that is quick to find.
    pub fn illustrative_section(&self) -> Result<Section> {
        match self.coordinates().len() {
            ..=MAX_SEARCHED => Section::choose(self),
            _ => Section::working(self),
        }
    }
}
