//! The smooth side (Hubert and Kogan, section 5): vector fields, transversality, normalized
//! invariants and moving frames.

mod base;
mod branch;
mod fields;
mod transverse;

use std::sync::Arc;

use super::algebraic::Algebraics;
use super::replacement::{Points, Tower};
use super::section::Cut;
use super::{Action, Algebraic, Section, as_functions};
use crate::algebra::{Fraction, Places, Symbol};
use crate::error::{Error, Result};
use crate::groebner::{
    Extent, Family, Ideal, Order, Recipe, Solver, Source, Sparse, generic_basis, sample_basis,
};
use base::Base;
pub(crate) use fields::VectorField;
pub(super) use transverse::Crossing;

impl Action {
    /// Whether a generic point is fixed by only finitely many elements.
    pub fn is_locally_free(&self) -> bool {
        self.orbit_dimension() == self.group().dimension()
    }

    /// g(λ, z) where the parameters or the coordinates hold roots. All are of the action's field.
    pub fn act_algebraically(
        &self,
        element: &[Algebraic],
        point: &[Algebraic],
    ) -> Result<Vec<Algebraic>> {
        let (group, ring) = (self.group(), Algebraics(self.characteristic()));
        let places = Places::new(group.parameters());
        for p in group.equations() {
            if !p
                .evaluate(&ring, places.at(element))
                .equals(&Algebraic::default())?
            {
                return Err(
                    Error::new("this is not an element of the group: {} is not 0 there")
                        .citing(p.clone()),
                );
            }
        }
        self.law().image(&ring, element, point).ok_or_else(|| {
            Error::new("this element does not act on this point: a denominator is zero there")
        })
    }
}

impl Section {
    /// Mᵉ, the ideal over K(z) of the elements that take z to the section.
    pub fn frame_ideal(&self) -> Result<Ideal> {
        let action = self.action();
        let elements = Elements {
            cut: self.cut().clone(),
            places: (0..action.group().parameters().len()).collect(),
        };
        let source = Source {
            recipe: Arc::new(elements),
            cached: Arc::default(),
        };
        Ok(Ideal::from_source(
            source,
            action.group().parameters(),
            action.characteristic(),
        ))
    }

    /// The parameters of ρ, with ρ(z)·z = ξ sign for sign. With a `base` point, the branch that
    /// is the identity on the section near it.
    pub fn frame(&self, base: Option<&[Fraction]>) -> Result<Vec<Algebraic>> {
        let action = self.action();
        action.require_characteristic_zero("a moving frame")?;
        if !action.is_locally_free() {
            let excess = action.group().dimension() - action.orbit_dimension();
            return Err(
                Error::new("this action is not locally free, so it has no moving frame")
                    .label(format!(
                        "the stabilizer of a generic point has dimension {excess}"
                    ))
                    .help("`invariantize` and `normalized` work all the same"),
            );
        }
        let base = base.map(|point| Base::new(self, point)).transpose()?;
        let points = Points::of(self)?;
        let tower = self.tower(&points)?.clone();
        let points = points.with_elements();
        let tower = tower.completed(&points)?;
        let solution = match base {
            Some(base) => base.solution(&tower)?,
            None => tower.general_solution(),
        };
        tower.express(
            &points,
            &as_functions(action.group().parameters()),
            &solution,
        )
    }

    /// The local invariants that agree with `functions` on the section near `base`.
    pub fn invariantize_near(
        &self,
        functions: &[Fraction],
        base: &[Fraction],
    ) -> Result<Vec<Algebraic>> {
        let base = Base::new(self, base)?;
        self.at_replacement(functions, |tower: &Tower| base.solution(tower))
    }

    /// The branch of ξ that is the identity on the section near `base`.
    pub fn normalized(&self, base: &[Fraction]) -> Result<Vec<Algebraic>> {
        self.invariantize_near(&as_functions(self.action().coordinates()), base)
    }

    /// The normalized invariants of n − s coordinates that are a chart of the section near `base`.
    pub fn fundamental(&self, base: &[Fraction]) -> Result<Vec<Algebraic>> {
        let chart = Base::new(self, base)?.chart();
        self.invariantize_near(&as_functions(&chart), base)
    }
}

/// The way to the bases of Mᵉ.
struct Elements {
    cut: Cut,
    /// Which parameter each variable of the basis is.
    places: Vec<usize>,
}

impl Family for Elements {
    fn characteristic(&self) -> u64 {
        self.cut.characteristic()
    }

    fn parameters(&self) -> &[Symbol] {
        self.cut.parameters()
    }

    fn basis_at<F: Solver>(
        &self,
        field: &F,
        point: &[F::Element],
        order: &Order,
        effort: i64,
    ) -> Option<Vec<Sparse<F::Element>>> {
        self.cut.elements(field, point, &self.places, order, effort)
    }
}

impl Recipe for Elements {
    fn basis(&self, places: &[usize], order: &Order) -> Result<Vec<Sparse<Fraction>>> {
        let reordered = Self {
            cut: self.cut.clone(),
            places: places.to_vec(),
        };
        generic_basis(&reordered, order)
    }

    fn extent(&self) -> Result<Option<Extent>> {
        let order = Order::grevlex(self.places.len());
        Ok(Extent::of(&sample_basis(self, &order)?, &order))
    }
}
