//! Replacement invariants and invariantization (Hubert and Kogan, section 4).
//!
//! A replacement invariant ξ is a zero of Iᵉ. Any function of it is found by the same probes as
//! Iᵉ itself, so f(ξ) costs what its own formula costs, however large ξ is.

mod points;
mod tower;

use super::algebraic::{Algebraic, Choice, Root};
use super::{Section, as_functions};
use crate::algebra::Fraction;
use crate::control::kept;
use crate::error::{Error, Result};
pub(super) use points::Points;
pub(super) use tower::{Solution, Tower, radical_over};

impl Section {
    pub(super) fn tower(&self, points: &Points) -> Result<&Tower> {
        kept(self.known_tower(), || Tower::default().completed(points))
    }

    /// ξ, with signs and roots that are left to be chosen.
    pub fn replacement(&self) -> Result<Vec<Algebraic>> {
        let coordinates = as_functions(self.action().coordinates());
        self.at_replacement(&coordinates, |tower| Ok(tower.general_solution()))
    }

    /// f(ξ) for each of some functions of the coordinates.
    pub fn invariantize(&self, functions: &[Fraction]) -> Result<Vec<Algebraic>> {
        self.action()
            .require_characteristic_zero("invariantization")?;
        self.at_replacement(functions, |tower| Ok(tower.general_solution()))
    }

    /// f(ξ) for the ξ that `solve` picks.
    pub(super) fn at_replacement(
        &self,
        functions: &[Fraction],
        solve: impl FnOnce(&Tower) -> Result<Solution>,
    ) -> Result<Vec<Algebraic>> {
        let points = Points::of(self)?;
        if let Some(i) = points.first_pole(functions)? {
            return Err(Error::new("this function has a pole on the cross-section")
                .label("{} is zero all along it")
                .citing(functions[i].denominator().clone())
                .help("choose a section on which the function is defined")
                .blaming(i));
        }
        let is_rational = self.degree() == 1
            || points.sample(&[], |view| {
                functions.iter().all(|f| view.degree(f) == Some(1))
            })?;
        let tower = match is_rational {
            true => &Tower::default(),
            false => self.tower(&points)?,
        };
        tower.express(&points, functions, &solve(tower)?)
    }

    /// The squarefree part of the product of α(ξ, t) over all ξ. Both polynomials are monic, and
    /// given from the constant coefficient up without the leading 1.
    pub fn invariantize_polynomial(&self, alpha: &[Fraction]) -> Result<Vec<Fraction>> {
        // No root in the coefficients has this number.
        Algebraic::from(Root::new(self.invariantize(alpha)?, Choice::Any(0))).conjugates()
    }
}
