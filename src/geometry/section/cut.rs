//! Where the orbit of a point meets some equations: the probe behind Iᵉ.
//!
//! The equations are pulled back to the group, and solved there. Iᵉ is then the kernel of
//! Z ↦ g(λ, z), which takes linear algebra and no elimination order.

use std::collections::BTreeSet;

use crate::algebra::{Finite, Fraction, Polynomial, Ring, Symbol};
use crate::error::{Error, Result};
use crate::geometry::Action;
use crate::groebner::{Family, Order, Quotient, Solver, Sparse, SparseRing, Template, is_unit};

#[derive(Clone)]
pub(in crate::geometry) struct Cut {
    action: Action,
    /// The numerators of P(g(λ, z)), in λ.
    equations: Vec<Template>,
    /// The poles of the action that those involve.
    poles: Vec<usize>,
    /// The coordinates whose images are wanted, in the order of the ideal's variables.
    places: Vec<usize>,
}

/// What a generic orbit has in common with some equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::geometry) enum Meeting {
    Nothing,
    Points(usize),
    MultiplePoints,
    /// More than can be counted, perhaps infinitely many.
    Many,
}

impl Cut {
    pub fn new(action: &Action, equations: &[Polynomial]) -> Result<Self> {
        let law = action.law();
        let involved: BTreeSet<usize> = equations
            .iter()
            .flat_map(Polynomial::variables)
            .filter_map(|&z| law.coordinate(z))
            .collect();
        let arrows: Vec<(Symbol, Fraction)> = involved
            .iter()
            .map(|&i| (action.coordinates()[i], law.formulas[i].clone()))
            .collect();
        let pull_back = |p: &Polynomial| {
            let moved = Fraction::from(p.clone())
                .substitute(&arrows)
                .ok_or_else(|| Error::new("the action is not defined on these equations"))?;
            Ok(Template::new(
                moved.numerator(),
                action.group().parameters(),
            ))
        };
        let poles: BTreeSet<usize> = involved
            .iter()
            .flat_map(|&i| law.poles_of(i))
            .filter(|&pole| law.poles[pole].moves)
            .collect();
        Ok(Self {
            action: action.clone(),
            equations: equations.iter().map(pull_back).collect::<Result<_>>()?,
            poles: poles.into_iter().collect(),
            places: (0..action.coordinates().len()).collect(),
        })
    }

    /// The same cut, whose ideal is in these coordinates alone and in this order.
    pub fn onto(&self, places: &[usize]) -> Self {
        Self {
            places: places.to_vec(),
            ..self.clone()
        }
    }

    /// The elements that take `point` to the equations, with a variable after the parameters for
    /// the inverse of each of `poles`.
    fn system<F: Solver>(
        &self,
        ring: &SparseRing<F>,
        point: &[F::Element],
        poles: &[usize],
    ) -> Vec<Sparse<F::Element>> {
        let (group, law) = (self.action.group(), self.action.law());
        let mut system = group.equations_in(ring, 0);
        system.extend(self.equations.iter().map(|p| p.at(ring, 0, law.at(point))));
        system.extend(
            (group.parameters().len()..)
                .zip(poles)
                .map(|(w, &pole)| ring.inverting(w, &law.pole(pole, ring, 0, point))),
        );
        system
    }

    /// Calls `read` with the algebra of finitely many elements that reach all the common points,
    /// and with those points. An error says why there is no such algebra, and `None` that
    /// `effort` did not suffice.
    pub fn meet<F: Solver, T>(
        &self,
        field: &F,
        point: &[F::Element],
        effort: i64,
        read: impl FnOnce(&Quotient<F>, Vec<Vec<F::Element>>) -> T,
    ) -> Option<std::result::Result<T, Meeting>> {
        let (group, law) = (self.action.group(), self.action.law());
        let count = group.parameters().len();
        // The other poles can matter only if the equations meet orbits at infinity.
        let all: Vec<usize> = (0..law.poles.len())
            .filter(|&pole| law.poles[pole].moves)
            .collect();
        let mut failure = Meeting::Many;
        for poles in [&self.poles, &all]
            .into_iter()
            .take(1 + usize::from(all != self.poles))
        {
            let order = Order::grevlex(count + poles.len());
            let ring = SparseRing {
                field,
                order: &order,
            };
            let mut system = self.system(&ring, point, poles);
            // A whole coset of the stabilizer reaches each point, and a general slice meets every coset.
            for _ in self.action.orbit_dimension()..group.dimension() {
                system.push(ring.hyperplane(count, || field.generic_constant())?);
            }
            let basis = field.basis(&order, system, effort)?;
            if is_unit(&basis) {
                failure = Meeting::Nothing;
                break;
            }
            if let Some(algebra) = Quotient::new(field, &order, &basis)
                && let Some(images) = law.image_in(&algebra, &ring, point)
            {
                return Some(Ok(read(
                    &algebra,
                    self.places.iter().map(|&i| images[i].clone()).collect(),
                )));
            }
        }
        Some(Err(failure))
    }

    /// At a random point. `None` if `effort` does not suffice.
    pub fn meeting(&self, effort: i64) -> Option<Meeting> {
        let field = Finite::large(self.action.characteristic());
        let point = field.random_point(self.action.coordinates().len());
        let count = |algebra: &Quotient<Finite>, images: Vec<Vec<u64>>| {
            algebra.count_values(&images, &field.random_point(images.len()))
        };
        Some(match self.meet(&field, &point, effort, count)? {
            Ok(count) => count.map_or(Meeting::MultiplePoints, Meeting::Points),
            Err(failure) => failure,
        })
    }

    /// The basis of the elements that take `point` to the equations. Its variable i is the parameter `places[i]`.
    pub fn elements<F: Solver>(
        &self,
        field: &F,
        point: &[F::Element],
        places: &[usize],
        order: &Order,
        effort: i64,
    ) -> Option<Vec<Sparse<F::Element>>> {
        let (law, count) = (self.action.law(), places.len());
        let poles: Vec<usize> = (0..law.poles.len())
            .filter(|&pole| law.poles[pole].moves)
            .collect();
        let (graded, whole) = (
            Order::grevlex(count + poles.len()),
            order.behind(poles.len()),
        );
        let mut system = self.system(
            &SparseRing {
                field,
                order: &graded,
            },
            point,
            &poles,
        );
        if self.action.is_locally_free() {
            system = field.basis(&graded, system, effort)?;
            if let Some(algebra) = Quotient::new(field, &graded, &system) {
                let parameters: Vec<_> = places.iter().map(|&i| algebra.variable(i)).collect();
                return Some(algebra.relations(&parameters, order));
            }
        }
        let place = |v: usize| match places.iter().position(|&place| place == v) {
            Some(i) => poles.len() + i,
            None => v - count,
        };
        let ring = SparseRing {
            field,
            order: &whole,
        };
        let system = system
            .iter()
            .map(|p| ring.adopt(p, &graded, place))
            .collect();
        field.eliminate(poles.len(), order, system, effort)
    }

    /// The paper's definition, for any number of common points and for fields with no general constants.
    pub fn by_elimination<F: Solver>(
        &self,
        field: &F,
        point: &[F::Element],
        order: &Order,
        effort: i64,
    ) -> Option<Vec<Sparse<F::Element>>> {
        let law = self.action.law();
        let poles: Vec<usize> = (0..law.poles.len())
            .filter(|&pole| law.poles[pole].moves)
            .collect();
        let count = self.action.group().parameters().len() + poles.len();
        let whole = order.behind(count);
        let ring = SparseRing {
            field,
            order: &whole,
        };
        let variable = |i: usize| {
            self.places
                .iter()
                .position(|&place| place == i)
                .map(|v| ring.variable(count + v))
        };
        let graph = law.equations(&ring, 0, point, |i| {
            variable(i).unwrap_or_else(|| ring.zero())
        });
        let mut system = self.system(&ring, point, &poles);
        system.extend(self.places.iter().map(|&i| graph[i].clone()));
        field.eliminate(count, order, system, effort)
    }
}

impl Family for Cut {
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
        let s = self.action.orbit_dimension();
        let is_finite = self.equations.len() >= s
            && (s == self.action.group().dimension() || field.generic_constant().is_some());
        if !is_finite {
            return self.by_elimination(field, point, order, effort);
        }
        self.meet(field, point, effort, |algebra, images| {
            algebra.relations(&images, order)
        })?
        .ok()
    }
}
