//! The ideals of the graph of an action, of its generic orbit, and of single orbits.

use std::sync::Arc;

use super::section::{Cut, Fibre, Restriction};
use super::{Action, Generators, Section};
use crate::algebra::{Finite, Fraction, Polynomial, Symbol};
use crate::error::{Error, Result};
use crate::groebner::{
    Extent, Family, Generic, Ideal, Order, Recipe, Solver, Source, Sparse, SparseRing,
    generic_basis, sample_basis,
};

/// Operations that one probe may take through the group, before generators are sought to replace it.
/// Eliminating the group from a whole orbit is often far harder than finding them.
const ORBIT_EFFORT: i64 = 3_000_000;
const SECTION_EFFORT: i64 = 1_000_000_000;

impl Action {
    /// O, in the capitals and the coordinates: the pairs of points that lie in one orbit.
    pub fn graph_ideal(&self, capitals: &[Symbol]) -> Ideal {
        let moves = self
            .formulas()
            .iter()
            .map(|g| [g.numerator().clone(), g.denominator().clone()]);
        let poles = self.law().poles.iter().map(|pole| pole.polynomial.clone());
        self.implicitize(
            self.group().parameters(),
            moves,
            poles.collect(),
            capitals,
            self.coordinates(),
        )
    }

    /// Oᵉ, the ideal over K(z) of the orbit of z.
    pub fn orbit_ideal(&self, capitals: &[Symbol]) -> Ideal {
        Ideal::from_source(self.orbit_source(), capitals, self.characteristic())
    }

    pub(super) fn orbit_source(&self) -> Source {
        let recipe = Slice {
            action: self.clone(),
            equations: Vec::new(),
            degree: None,
        };
        Source {
            recipe: Arc::new(recipe),
            cached: Arc::clone(&self.known().orbit_bases),
        }
    }

    /// The ideal of the closure of one orbit. The point has been checked, and may involve symbols.
    pub fn orbit_closure(&self, point: &[Fraction], capitals: &[Symbol]) -> Result<Ideal> {
        if let Some(&clash) = capitals
            .iter()
            .find(|&&capital| point.iter().any(|x| x.mentions(capital)))
        {
            return Err(Error::new(
                "the point involves {}, which is a variable of the orbit's ideal",
            )
            .citing(clash));
        }
        // The point's own symbols may be named like the parameters.
        let hidden = Symbol::hidden("parameter", self.group().parameters().len());
        let renaming = self
            .group()
            .parameters()
            .iter()
            .copied()
            .zip(hidden.iter().map(|&v| v.into()));
        let values: Vec<(Symbol, Fraction)> = renaming
            .chain(
                self.coordinates()
                    .iter()
                    .copied()
                    .zip(point.iter().cloned()),
            )
            .collect();
        let at = |p: &Polynomial| {
            Fraction::from(p.clone())
                .substitute(&values)
                .unwrap_or_else(Fraction::zero)
        };
        let sides = |g: &Fraction| {
            let (p, q) = (at(g.numerator()), at(g.denominator()));
            [
                p.numerator() * q.denominator(),
                q.numerator() * p.denominator(),
            ]
        };
        let poles = self
            .law()
            .poles
            .iter()
            .map(|pole| at(&pole.polynomial).numerator().clone())
            .collect();
        let ideal = self.implicitize(
            &hidden,
            self.formulas().iter().map(sides),
            poles,
            capitals,
            &[],
        );
        match ideal.dimension()? {
            Some(_) => Ok(ideal),
            None => Err(Error::new(
                "the action is not defined at this point: a denominator is zero there for every element",
            )),
        }
    }

    /// Eliminates `parameters`, which stand for the group's, from G + (q Z − p) saturated by the poles.
    fn implicitize(
        &self,
        parameters: &[Symbol],
        moves: impl Iterator<Item = [Polynomial; 2]>,
        poles: Vec<Polynomial>,
        capitals: &[Symbol],
        others: &[Symbol],
    ) -> Ideal {
        let group = self.group();
        let renamed = |v: Symbol| {
            group
                .parameters()
                .iter()
                .position(|&w| w == v)
                .map_or(v, |i| parameters[i])
        };
        let inverses = Symbol::hidden("inverse", poles.len());
        let mut system: Vec<Polynomial> = group
            .equations()
            .iter()
            .map(|p| p.renamed(renamed))
            .collect();
        system.extend(
            moves
                .zip(capitals)
                .map(|([p, q], &capital)| &(&q * &capital.into()) - &p),
        );
        system.extend(
            poles
                .iter()
                .zip(&inverses)
                .map(|(pole, &w)| &(pole * &w.into()) - &Polynomial::one()),
        );
        Ideal::by_elimination(
            &system,
            &[parameters, &inverses].concat(),
            &[capitals, others].concat(),
            self.characteristic(),
        )
    }
}

/// The way to the bases of the generic orbit, or of its points on a section.
pub(super) struct Slice {
    action: Action,
    equations: Vec<Polynomial>,
    degree: Option<usize>,
}

impl Slice {
    fn level_set(&self, places: &[usize]) -> Result<LevelSet> {
        let (action, generators) = (
            self.action.clone(),
            Generators::simple(&self.action)?.formulas().to_vec(),
        );
        let coordinates: Vec<Symbol> = places.iter().map(|&i| action.coordinates()[i]).collect();
        Ok(LevelSet {
            fibre: Restriction::keeping(&coordinates, &self.equations).fibre(&generators),
            action,
            generators,
        })
    }

    pub fn of_section(section: &Section) -> Self {
        Self {
            action: section.action().clone(),
            equations: section.equations().to_vec(),
            degree: Some(section.degree()),
        }
    }
}

impl Recipe for Slice {
    fn basis(&self, places: &[usize], order: &Order) -> Result<Vec<Sparse<Fraction>>> {
        let cut = Cut::new(&self.action, &self.equations)?.onto(places);
        let effort = if self.degree.is_some() {
            SECTION_EFFORT
        } else {
            ORBIT_EFFORT
        };
        match Generic::new(&cut, order, effort)
            .and_then(|generic| generic.checked_basis(&cut, order))
        {
            Some(basis) => Ok(basis),
            None => generic_basis(&self.level_set(places)?, order),
        }
    }

    fn extent(&self) -> Result<Option<Extent>> {
        if let Some(degree) = self.degree {
            return Ok(Some(Extent {
                dimension: 0,
                degree: degree.into(),
            }));
        }
        let order = Order::grevlex(self.action.coordinates().len());
        let (field, cut) = (
            Finite::large(self.action.characteristic()),
            Cut::new(&self.action, &[])?,
        );
        let basis = match cut.basis_at(
            &field,
            &field.random_point(order.variables()),
            &order,
            ORBIT_EFFORT,
        ) {
            Some(basis) => basis,
            None => sample_basis(
                &self.level_set(&(0..order.variables()).collect::<Vec<_>>())?,
                &order,
            )?,
        };
        Ok(Extent::of(&basis, &order))
    }
}

/// The same ideal without the group: the points at which generators have the values that they have at z.
struct LevelSet {
    action: Action,
    generators: Vec<Fraction>,
    fibre: Fibre,
}

impl Family for LevelSet {
    fn characteristic(&self) -> u64 {
        self.action.characteristic()
    }

    fn parameters(&self) -> &[Symbol] {
        self.action.coordinates()
    }

    fn basis_at<F: Solver>(
        &self,
        field: &F,
        point: &[F::Element],
        order: &Order,
        effort: i64,
    ) -> Option<Vec<Sparse<F::Element>>> {
        let values = self
            .generators
            .iter()
            .map(|f| f.evaluate(field, self.action.law().at(point)))
            .collect::<Option<Vec<_>>>()?;
        let whole = order.behind(self.fibre.inverses());
        field.eliminate(
            self.fibre.inverses(),
            order,
            self.fibre.system(
                &SparseRing {
                    field,
                    order: &whole,
                },
                &values,
            ),
            effort,
        )
    }
}
