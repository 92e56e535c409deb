//! General elements of a group over a finite field, on every one of its components.
//!
//! A general slice of complementary dimension meets every component. Its points are the roots of
//! one polynomial: those in the field are elements, and the rest are one element over a larger ring.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Draw;
use crate::algebra::factor::factor;
use crate::algebra::univariate::Univariate;
use crate::algebra::{Finite, Polynomial, Residues, Ring, Symbol, primes};
use crate::error::{Error, Result};
use crate::groebner::{
    Comparison, Extent, MAX_POINTS, Order, Quotient, Solver, Sparse, SparseRing, Template,
    UNLIMITED,
};

/// Primes are 1 modulo this, so that the usual roots of unity exist and components are rational.
const ROOTS_OF_UNITY: u64 = 720_720;
/// So many slices show that a connected group is so, or put an element on each component, as a rule.
const SLICES: usize = 12;
/// Above this degree a slice is too dear to take more than are needed.
const CHEAP_DEGREE: usize = 32;

pub(super) struct Variety {
    pub parameters: Vec<Symbol>,
    pub equations: Vec<Polynomial>,
    pub characteristic: u64,
    pub dimension: usize,
    pub degree: usize,
    /// The parameters that occur in an equation. The others are free.
    bound: Vec<Symbol>,
    templates: Vec<Template>,
}

#[derive(Clone)]
pub(in crate::geometry) struct Sample {
    pub field: Finite,
    /// The identity of a genuine group is rational, so only what is no group has none.
    pub elements: Vec<Vec<u64>>,
    /// Where `elements` may miss a component: a modulus, and an element over its residues.
    rest: Option<(Vec<u64>, Vec<Vec<u64>>)>,
    /// `false` also where it is not known.
    pub is_connected: bool,
}

/// A slice as a squarefree polynomial, and each parameter as a function of its root.
type Slice = (Vec<u64>, Vec<Vec<u64>>);

impl Variety {
    pub fn new(
        parameters: &[Symbol],
        equations: Vec<Polynomial>,
        characteristic: u64,
    ) -> Result<Self> {
        let bound: Vec<Symbol> = parameters
            .iter()
            .copied()
            .filter(|&v| equations.iter().any(|p| p.mentions(v)))
            .collect();
        let templates = equations.iter().map(|p| Template::new(p, &bound)).collect();
        let mut variety = Self {
            parameters: parameters.to_vec(),
            equations,
            characteristic,
            dimension: 0,
            degree: 0,
            bound,
            templates,
        };
        let (field, order) = (
            Finite::large(characteristic),
            Order::grevlex(variety.bound.len()),
        );
        let basis = field
            .basis(&order, variety.equations_in(&field, &order), UNLIMITED)
            .unwrap_or_default();
        let Some(Extent { dimension, degree }) = Extent::of(&basis, &order) else {
            return Err(Error::new(
                "the group is empty: no element satisfies these equations",
            ));
        };
        variety.dimension = dimension + parameters.len() - variety.bound.len();
        variety.degree = degree.to_usize().filter(|&degree| degree <= MAX_POINTS).ok_or_else(|| {
            Error::new(format!("the group is too large: as a variety it has degree {degree}, and the limit is {MAX_POINTS}"))
        })?;
        Ok(variety)
    }

    fn equations_in(&self, field: &Finite, order: &Order) -> Vec<Sparse<u64>> {
        self.templates
            .iter()
            .map(|p| p.at(&SparseRing { field, order }, 0, |_| 0))
            .collect()
    }

    /// The dimension that is not owed to free parameters.
    fn bound_dimension(&self) -> usize {
        self.dimension + self.bound.len() - self.parameters.len()
    }

    /// `None` if a point is multiple.
    fn slice(&self, field: &Finite) -> Option<Slice> {
        let (count, order) = (self.bound.len(), Order::grevlex(self.bound.len()));
        let ring = SparseRing {
            field,
            order: &order,
        };
        let hyperplane = || ring.hyperplane(count, || field.generic_constant());
        let mut equations = self.equations_in(field, &order);
        equations.extend((0..self.bound_dimension()).filter_map(|_| hyperplane()));
        let basis = field.basis(&order, equations, UNLIMITED)?;
        let algebra = Quotient::new(field, &order, &basis)?;
        let mut images: Vec<Vec<u64>> = (0..count).map(|i| algebra.variable(i)).collect();
        images.push(algebra.class(&hyperplane()?));
        let shape = Order::new([(Comparison::Grevlex, count), (Comparison::Lex, 1)]);
        let relations = algebra.relations(&images, &shape);
        let line = Univariate(field);
        let in_root = |terms: &[(_, u64)]| {
            let mut p = vec![0; algebra.dimension() + 1];
            terms
                .iter()
                .for_each(|(m, c)| p[shape.degree(m) as usize] = *c);
            line.trimmed(p)
        };
        let modulus = in_root(&relations[0]);
        if modulus.len() <= algebra.dimension()
            || line.gcd(&modulus, &line.derivative(&modulus)).len() > 1
        {
            return None;
        }
        let value = |parameter: &Symbol| match self.bound.iter().position(|v| v == parameter) {
            Some(i) => line.neg(&in_root(&relations[count - i][1..])),
            None => vec![field.random()],
        };
        Some((modulus, self.parameters.iter().map(value).collect()))
    }

    /// Whether it is a product of irreducible hypersurfaces.
    fn is_plainly_irreducible(&self) -> bool {
        let occurrences: usize = self.equations.iter().map(|p| p.variables().len()).sum();
        occurrences == self.bound.len()
            && self.equations.iter().all(|p| factor(p).factors.len() == 1)
    }
}

impl Sample {
    /// A field for the elements of a variety of this degree.
    fn field(characteristic: u64, degree: usize) -> Finite {
        match characteristic {
            0 => Finite::prime(primes::random_prime(
                62,
                ROOTS_OF_UNITY.lcm(&(degree as u64)),
            )),
            p => Finite::large(p),
        }
    }

    /// `None` if the draw is unlucky.
    pub(super) fn drawn(draw: &Draw, characteristic: u64) -> Option<Self> {
        let field = Self::field(characteristic, 1);
        let elements = draw(&field)?;
        Some(Self {
            field,
            is_connected: elements.len() == 1,
            elements,
            rest: None,
        })
    }

    /// `None` if the variety has a multiple component. After an `earlier` sample has told what
    /// can be told of the components, one slice is enough as a rule.
    pub(super) fn new(variety: &Variety, earlier: Option<&Self>) -> Option<Self> {
        let is_finite = variety.bound_dimension() == 0;
        let field = Self::field(variety.characteristic, variety.degree);
        let line = Univariate(&field);
        // A variety that is irreducible and has a smooth rational point, the identity, is connected.
        let mut is_connected = earlier.map_or_else(
            || variety.is_plainly_irreducible() && (!is_finite || variety.degree == 1),
            |earlier| earlier.is_connected,
        );
        // The degrees that a union of components can have, as far as the slices show.
        let mut possible = vec![true; variety.degree + 1];
        let (mut elements, mut rest) = (Vec::new(), None);
        for slices in 1..=8 * SLICES {
            let (modulus, parameters) = variety.slice(&field)?;
            let roots = line.roots(&modulus);
            let element = |root| {
                let value = |(p, v): (&Vec<u64>, _)| {
                    if is_finite && !variety.bound.contains(v) {
                        field.random()
                    } else {
                        line.evaluate(p, root)
                    }
                };
                parameters
                    .iter()
                    .zip(&variety.parameters)
                    .map(value)
                    .collect::<Vec<u64>>()
            };
            elements.extend(roots.iter().map(element));
            let others = roots
                .iter()
                .fold(modulus, |p, root| line.div_rem(&p, &[field.neg(root), 1]).0);
            if !is_connected && !is_finite && earlier.is_none() {
                let degrees =
                    line.distinct_degrees(&others)
                        .into_iter()
                        .flat_map(|(degree, part)| {
                            std::iter::repeat_n(degree, (part.len() - 1) / degree)
                        });
                let sums = subset_sums(degrees.chain(roots.iter().map(|_| 1)), variety.degree);
                possible
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(possible, is_sum)| *possible &= is_sum);
                is_connected = !possible[1..variety.degree].contains(&true);
            }
            if slices == 1 && others.len() > 1 {
                let parameters = parameters.iter().map(|p| line.rem(p, &others)).collect();
                rest = Some((others, parameters));
            }
            let is_enough = is_connected
                || earlier.is_some()
                || slices >= SLICES
                || variety.degree > CHEAP_DEGREE;
            if is_finite || is_enough && !elements.is_empty() {
                break;
            }
        }
        if is_connected && !elements.is_empty() {
            elements.truncate(1);
            rest = None;
        }
        Some(Self {
            field,
            elements,
            rest,
            is_connected,
        })
    }

    /// All the general elements, each over a ring of residues.
    pub fn general_elements(&self) -> impl Iterator<Item = (Residues<'_, Finite>, Vec<Vec<u64>>)> {
        let rational = self.elements.iter().map(|element| {
            let ring = Residues {
                field: &self.field,
                modulus: &[0, 1],
            };
            let element = element.iter().map(|x| ring.constant(x)).collect();
            (ring, element)
        });
        rational.chain(self.rest().map(|(ring, element)| (ring, element.to_vec())))
    }

    /// The general elements that are not in the field, as one over a ring.
    pub fn rest(&self) -> Option<(Residues<'_, Finite>, &[Vec<u64>])> {
        let (modulus, element) = self.rest.as_ref()?;
        Some((
            Residues {
                field: &self.field,
                modulus,
            },
            element,
        ))
    }
}

/// Which numbers up to `total` are sums of some of `parts`.
fn subset_sums(parts: impl Iterator<Item = usize>, total: usize) -> Vec<bool> {
    let mut sums = vec![false; total + 1];
    sums[0] = true;
    for part in parts {
        (part..=total)
            .rev()
            .for_each(|sum| sums[sum] |= sums[sum - part]);
    }
    sums
}
