//! Vector fields, their brackets, and the dimension of the orbits that they span.

use std::collections::BTreeSet;

use crate::algebra::linear::Echelon;
use crate::algebra::matrix::{Minors, expand};
use crate::algebra::{Fraction, Fractions, Polynomial, Symbol};

use crate::error::{Error, Result};
use crate::geometry::Action;
use crate::groebner::{Ideal, Inverses};

/// The most minors that are computed on the way to the locus of small orbits.
const MAX_MINORS: usize = 200_000;

/// Σ coefficient·∂coordinate. A coordinate that is not listed has the coefficient 0.
#[derive(Clone, Default)]
pub(crate) struct VectorField {
    pub coordinates: Vec<Symbol>,
    pub coefficients: Vec<Fraction>,
}

impl VectorField {
    /// The derivative of `f` along the field.
    pub fn apply(&self, f: &Fraction) -> Fraction {
        f.derivative_along(self.coordinates.iter().copied().zip(&self.coefficients))
    }

    /// The field on the coordinates of both, with each coefficient made from theirs.
    pub fn combined(
        &self,
        other: &Self,
        combine: impl Fn(&Fraction, &Fraction) -> Fraction,
    ) -> Self {
        let new = other
            .coordinates
            .iter()
            .filter(|z| !self.coordinates.contains(z));
        let coordinates: Vec<Symbol> = self.coordinates.iter().chain(new).copied().collect();
        let zero = Fraction::zero();
        let coefficient = |z: &Symbol| {
            let [a, b] = [self, other].map(|field| {
                let place = field.coordinates.iter().position(|w| w == z);
                place.map_or(&zero, |i| &field.coefficients[i])
            });
            combine(a, b)
        };
        Self {
            coefficients: coordinates.iter().map(coefficient).collect(),
            coordinates,
        }
    }

    /// [v, w] = v∘w − w∘v.
    pub fn bracket(&self, other: &Self) -> Self {
        self.combined(other, |v, w| &self.apply(w) - &other.apply(v))
    }
}

impl Action {
    /// The vector fields at a point that has been checked, and may involve symbols.
    pub(super) fn fields_at(&self, point: &[Fraction]) -> Result<Vec<Vec<Fraction>>> {
        let exact = Fractions {
            characteristic: self.characteristic(),
        };
        let value = |c: &Fraction| {
            c.evaluate(&exact, self.law().at(point)).ok_or_else(|| {
                Error::new("the action is not defined at this point: {} is zero there")
                    .citing(c.denominator().clone())
            })
        };
        (self
            .vector_fields()?
            .iter()
            .map(|v| v.iter().map(value).collect()))
        .collect()
    }

    /// The dimension of the orbit of such a point.
    pub fn orbit_dimension_at(&self, point: &[Fraction]) -> Result<usize> {
        if self.characteristic() != 0 {
            // Here a point can move with velocity zero.
            let closure = self.orbit_closure(point, &Symbol::hidden("image", point.len()))?;
            return Ok(closure.dimension()?.unwrap_or(0));
        }
        Ok(Echelon::of(&Fractions { characteristic: 0 }, self.fields_at(point)?).rank())
    }

    /// The ideal of the points whose orbits are smaller than the generic one: that of the s×s
    /// minors of the vector fields, away from their poles.
    pub fn degenerate_locus(&self) -> Result<Ideal> {
        self.require_characteristic_zero("the rank of the vector fields")?;
        let (fields, s) = (self.vector_fields()?, self.orbit_dimension());
        // Each entry holds, for a set of rows, their minors by sets of columns.
        let mut partial = vec![(0, Minors::from_iter([(Vec::new(), Fraction::one())]))];
        let (mut minors, mut count) = (BTreeSet::new(), 0);
        for (i, field) in fields.iter().enumerate() {
            let mut longer = Vec::new();
            for (rows, product) in partial.iter().filter(|(rows, _)| *rows < s) {
                let product = wedge(product, field);
                count += product.len();
                if count > MAX_MINORS {
                    return Err(Error::new(format!(
                        "the vector fields have too many minors: the limit is {MAX_MINORS}"
                    ))
                    .help("`orbit_dim(A, [z])` gives the dimension at one point"));
                }
                longer.extend((!product.is_empty()).then_some((rows + 1, product)));
            }
            partial.append(&mut longer);
            partial.retain(|(rows, _)| rows + (fields.len() - i - 1) >= s);
        }
        for (_, product) in partial {
            minors.extend(product.values().map(|minor| minor.numerator().primitive()));
        }
        let denominators = fields.iter().flatten().map(Fraction::denominator);
        let poles: BTreeSet<&Polynomial> = denominators.filter(|q| !q.is_constant()).collect();
        let inverses = Inverses::of(poles);
        let system: Vec<_> = minors.into_iter().chain(inverses.equations).collect();
        Ok(Ideal::by_elimination(
            &system,
            &inverses.variables,
            self.coordinates(),
            0,
        ))
    }
}

/// The minors with one more row. Those that are zero are left out.
fn wedge(minors: &Minors<Fraction>, row: &[Fraction]) -> Minors<Fraction> {
    let mut longer = Minors::default();
    for minor in minors {
        expand(&Fractions { characteristic: 0 }, &mut longer, minor, row);
        if longer.len() > MAX_MINORS {
            return longer;
        }
    }
    longer.retain(|_, minor| !minor.is_zero());
    longer
}
