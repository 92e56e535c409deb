//! Where the orbit of a point meets some equations: the probe behind Iᵉ.
//!
//! The equations are pulled back to the group, and solved there. Iᵉ is then the kernel of
//! Z ↦ g(λ, z), which takes linear algebra and no elimination order.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::stages;
use crate::algebra::{Field, Finite, Fraction, Polynomial, Ring, Symbol};
use crate::error::Result;
use crate::geometry::Action;
use crate::groebner::{Family, Order, Quotient, Solver, Sparse, SparseRing, Template, is_unit};

#[derive(Clone)]
pub(in crate::geometry) struct Cut {
    action: Action,
    equations: Vec<Polynomial>,
    /// On jets this is needed only for eliminating.
    pulled_back: Arc<OnceLock<PulledBack>>,
    /// The coordinates whose images are wanted, in the order of the ideal's variables.
    places: Vec<usize>,
}

struct PulledBack {
    /// The numerators of P(g(λ, z)), in λ.
    equations: Vec<Template>,
    /// The poles of the action that those involve.
    poles: Vec<usize>,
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

impl PulledBack {
    fn new(action: &Action, equations: &[Polynomial]) -> Self {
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
            let moved = Fraction::from(p.clone()).substitute(&arrows)?;
            Some(Template::new(
                moved.numerator(),
                action.group().parameters(),
            ))
        };
        let poles: BTreeSet<usize> = involved
            .iter()
            .flat_map(|&i| law.poles_of(i))
            .filter(|&pole| law.poles[pole].moves)
            .collect();
        Self {
            equations: equations.iter().filter_map(pull_back).collect(),
            poles: poles.into_iter().collect(),
        }
    }
}

impl Cut {
    pub fn new(action: &Action, equations: &[Polynomial]) -> Result<Self> {
        Ok(Self {
            action: action.clone(),
            equations: equations.to_vec(),
            pulled_back: Arc::default(),
            places: (0..action.coordinates().len()).collect(),
        })
    }

    fn pulled_back(&self) -> &PulledBack {
        self.pulled_back
            .get_or_init(|| PulledBack::new(&self.action, &self.equations))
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
        system.extend(
            self.pulled_back()
                .equations
                .iter()
                .map(|p| p.at(ring, 0, law.at(point))),
        );
        system.extend(
            (group.parameters().len()..)
                .zip(poles)
                .map(|(w, &pole)| ring.inverting(w, &law.pole(pole, ring, 0, point))),
        );
        system
    }

    /// As [`Self::system`], or by stages on jets. `None` if `effort` does not suffice.
    fn reaching<F: Solver>(
        &self,
        ring: &SparseRing<F>,
        point: &[F::Element],
        poles: &[usize],
        effort: i64,
    ) -> Option<Vec<Sparse<F::Element>>> {
        match self.action.prolongation() {
            Some(jets) => stages::system(&self.action, jets, &self.equations, ring, point, effort),
            None => Some(self.system(ring, point, poles)),
        }
    }

    /// Polynomials that vanish where no element acts. Many orbits may pass through such a point,
    /// which belongs to none of them.
    fn guards(&self) -> Vec<Polynomial> {
        if self.equations.is_empty() || self.action.prolongation().is_some() {
            return Vec::new();
        }
        let (law, parameters, mut source) = (
            self.action.law(),
            self.action.group().parameters(),
            fastrand::Rng::with_seed(1),
        );
        let general: Vec<BigInt> = parameters.iter().map(|_| source.u32(1..).into()).collect();
        // A small field has no general values for the parameters.
        let poles = law
            .poles
            .iter()
            .filter(|pole| !pole.moves || self.action.characteristic() == 0);
        let guards = poles.map(|pole| {
            pole.polynomial
                .specialized(|v| Some(&general[parameters.iter().position(|&w| w == v)?]))
        });
        guards.filter(|guard| !guard.is_constant()).collect()
    }

    fn moving_poles(&self) -> Vec<usize> {
        let poles = &self.action.law().poles;
        (0..poles.len()).filter(|&pole| poles[pole].moves).collect()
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
        // Each attempt inverts some poles. Those of other coordinates can matter only if the
        // equations meet orbits at infinity. On jets the stages find their own.
        let jets = self.action.prolongation();
        let mut attempts = vec![Vec::new()];
        if jets.is_none() {
            attempts = vec![self.pulled_back().poles.clone(), self.moving_poles()];
            attempts.dedup();
        }
        let mut failure = Meeting::Many;
        for poles in attempts {
            let order = Order::grevlex(count + jets.map_or(poles.len(), stages::inverses));
            let ring = SparseRing {
                field,
                order: &order,
            };
            let mut system = self.reaching(&ring, point, &poles, effort)?;
            // A whole coset of the stabilizer reaches each point, and a general slice meets every coset.
            for _ in self.action.orbit_dimension()..group.dimension() {
                system.push(ring.hyperplane(count, || field.generic_constant())?);
            }
            let basis = field.basis(&order, system, effort)?;
            if is_unit(&basis) {
                failure = Meeting::Nothing;
                break;
            }
            let wanted = |images: Vec<Vec<F::Element>>| {
                self.places.iter().map(|&i| images[i].clone()).collect()
            };
            let Some(algebra) = Quotient::new(field, &order, &basis) else {
                continue;
            };
            let Some(images) = law.image_in(&algebra, &ring, point) else {
                continue;
            };
            let guards = self
                .guards()
                .into_iter()
                .map(|guard| guard.evaluate(&algebra, law.at(&images)));
            let Some(guard) = guards
                .reduce(|a, b| algebra.mul(&a, &b))
                .filter(|guard| algebra.inverse(guard).is_none())
            else {
                return Some(Ok(read(&algebra, wanted(images))));
            };
            let wider = Order::grevlex(order.variables() + 1);
            let ring = SparseRing {
                field,
                order: &wider,
            };
            let mut system: Vec<_> = basis.iter().map(|p| ring.adopt(p, &order, |v| v)).collect();
            system.push(ring.inverting(
                order.variables(),
                &ring.adopt(&algebra.polynomial(guard), &order, |v| v),
            ));
            let basis = field.basis(&wider, system, effort)?;
            return Some(match Quotient::new(field, &wider, &basis) {
                Some(algebra) => Ok(read(
                    &algebra,
                    wanted(law.image_in(&algebra, &ring, point)?),
                )),
                None => Err(Meeting::Nothing),
            });
        }
        Some(Err(failure))
    }

    /// At a random point. `None` if `effort` does not suffice.
    pub fn meeting(&self, effort: i64) -> Option<Meeting> {
        if let Some(count) = self.count_images() {
            return Some(Meeting::Points(count));
        }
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
        if self.action.is_locally_free() {
            let relations = |algebra: &Quotient<F>, _| {
                algebra.relations(
                    &places
                        .iter()
                        .map(|&i| algebra.variable(i))
                        .collect::<Vec<_>>(),
                    order,
                )
            };
            match self.meet(field, point, effort, relations)? {
                Ok(basis) => return Some(basis),
                Err(Meeting::Many) => {}
                Err(_) => return None,
            }
        }
        let (count, jets) = (places.len(), self.action.prolongation());
        let poles = if jets.is_some() {
            Vec::new()
        } else {
            self.moving_poles()
        };
        let inverses = jets.map_or(poles.len(), stages::inverses);
        let (graded, whole) = (Order::grevlex(count + inverses), order.behind(inverses));
        let system = self.reaching(
            &SparseRing {
                field,
                order: &graded,
            },
            point,
            &poles,
            effort,
        )?;
        let place = |v: usize| match places.iter().position(|&place| place == v) {
            Some(i) => inverses + i,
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
        field.eliminate(inverses, order, system, effort)
    }

    /// The size of an orbit of a finite group whose elements are all at hand.
    fn count_images(&self) -> Option<usize> {
        let (group, law) = (self.action.group(), self.action.law());
        let sample = group.sample();
        if !self.equations.is_empty() || group.order() != Some(sample.elements.len()) {
            return None;
        }
        let point = sample.field.random_point(law.dimension());
        let image = |element: &Vec<u64>| {
            let image = law.image(&sample.field, element, &point)?;
            Some(self.places.iter().map(|&i| image[i]).collect::<Vec<u64>>())
        };
        Some(
            sample
                .elements
                .iter()
                .map(image)
                .collect::<Option<FxHashSet<_>>>()?
                .len(),
        )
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
        let poles = self.moving_poles();
        let mut guards = self.guards();
        guards.retain(|guard| {
            guard
                .variables()
                .iter()
                .all(|&z| law.coordinate(z).is_some_and(|i| self.places.contains(&i)))
        });
        let count = self.action.group().parameters().len() + poles.len() + guards.len();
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
        let at_image = |guard: &Polynomial| {
            guard.evaluate(&ring, |z| {
                law.coordinate(z).and_then(variable).unwrap_or_default()
            })
        };
        system.extend(
            (count - guards.len()..)
                .zip(&guards)
                .map(|(w, guard)| ring.inverting(w, &at_image(guard))),
        );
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
