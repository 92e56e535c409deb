//! What a named group knows of itself: its dimension, its general elements and its natural action.
//! That spares it the basis and the slices with which a typed group finds them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Group, Inner, Sample, Sampler};
use crate::algebra::matrix::{Rows, dot, square};
use crate::algebra::{Finite, Fraction, Fractions, Polynomial, Ring, Symbol};
use crate::error::{Error, Result};
use crate::groebner::MAX_POINTS;

/// Gives one general element of each component, unless it is unlucky.
pub(super) type Draw = Arc<dyn Fn(&Finite) -> Option<Vec<Vec<u64>>> + Send + Sync>;

/// A group whose equations are known to generate a radical ideal.
pub(super) struct Blueprint {
    pub parameters: Vec<Symbol>,
    pub equations: Vec<Polynomial>,
    pub identity: Vec<i64>,
    pub characteristic: u64,
    pub dimension: usize,
    pub draw: Draw,
}

/// The action that a group is named after.
#[derive(Clone)]
pub(in crate::geometry) struct Natural {
    pub coordinates: Vec<Symbol>,
    pub formulas: Vec<Fraction>,
    /// The matrix of GL, SL or PGL, whose entries are the first parameters.
    pub full: Option<Rows<Fraction>>,
}

/// `x1`, `x2`, … for the stem `x`, which stands alone if there is one.
pub(in crate::geometry) fn numbered(stem: &str, count: usize) -> Vec<Symbol> {
    match count {
        1 => vec![Symbol::new(stem)],
        _ => (1..=count)
            .map(|i| Symbol::new(&format!("{stem}{i}")))
            .collect(),
    }
}

/// The usual coordinates in this dimension.
pub(crate) fn space(dimension: usize) -> Vec<Symbol> {
    match dimension {
        ..=3 => ["x", "y", "z"][..dimension]
            .iter()
            .map(|name| Symbol::new(name))
            .collect(),
        _ => numbered("x", dimension),
    }
}

/// A stem with several indices, which are set apart if the `largest` has two digits.
pub(in crate::geometry) fn indexed(
    stem: &str,
    indices: impl IntoIterator<Item = usize>,
    largest: usize,
) -> Symbol {
    let indices: Vec<String> = indices.into_iter().map(|i| i.to_string()).collect();
    Symbol::new(&format!(
        "{stem}{}",
        indices.join(if largest < 10 { "" } else { "_" })
    ))
}

pub(in crate::geometry) fn entry_names(stem: &str, size: usize) -> Rows<Symbol> {
    square(size, |i, j| indexed(stem, [i + 1, j + 1], size))
}

/// `name` with `_` appended until it is free.
pub(in crate::geometry) fn unused(mut name: Symbol, taken: &[Symbol]) -> Symbol {
    while taken.contains(&name) {
        name = Symbol::new(&format!("{name}_"));
    }
    name
}

/// The formulas with each of `from` replaced by its match in `to`.
pub(in crate::geometry) fn renamed(
    formulas: &[Fraction],
    from: &[Symbol],
    to: &[Symbol],
) -> Vec<Fraction> {
    let names: FxHashMap<&Symbol, &Symbol> = from.iter().zip(to).collect();
    formulas
        .iter()
        .map(|f| f.renamed(|v| names.get(&v).map_or(v, |&&name| name)))
        .collect()
}

impl Natural {
    pub(super) fn new(coordinates: Vec<Symbol>, formulas: Vec<Fraction>) -> Self {
        Self {
            coordinates,
            formulas,
            full: None,
        }
    }

    pub(super) fn linear(matrix: &Rows<Fraction>, characteristic: u64) -> Self {
        let coordinates = space(matrix.len());
        let point: Vec<Fraction> = coordinates.iter().map(|&z| z.into()).collect();
        Self::new(
            coordinates,
            matrix
                .iter()
                .map(|row| dot(&Fractions { characteristic }, row, &point))
                .collect(),
        )
    }

    /// The images of the first coordinates, under other names.
    pub(super) fn renamed_first(&self, names: &[Symbol]) -> Vec<Fraction> {
        renamed(&self.formulas[..names.len()], &self.coordinates, names)
    }
}

impl Blueprint {
    pub fn build(self) -> Result<Group> {
        let Self {
            parameters,
            equations,
            identity,
            characteristic,
            dimension,
            draw,
        } = self;
        let sample = Error::retrying(|| Sample::drawn(&draw, characteristic))?;
        let order = (dimension == 0).then_some(sample.elements.len());
        let equations = equations
            .into_iter()
            .map(|p| p.modulo(characteristic))
            .collect();
        Ok(Group(Arc::new(Inner {
            identity: Some(
                identity
                    .iter()
                    .map(|&c| Fractions { characteristic }.small(c))
                    .collect(),
            ),
            ..Inner::new(
                parameters,
                equations,
                characteristic,
                dimension,
                order,
                Sampler::Drawn(draw),
                sample,
            )
        })))
    }
}

impl Group {
    pub(in crate::geometry) fn natural(&self) -> Result<&Natural> {
        self.0.natural.as_ref().ok_or_else(|| {
            Error::new("a group that is given by equations has no natural action")
                .help("say where each coordinate goes: `action(G, x -> …)`")
        })
    }

    fn draw(&self) -> Option<&Draw> {
        match &self.0.sampler {
            Sampler::Drawn(draw) => Some(draw),
            Sampler::Slices(_) => None,
        }
    }

    pub(super) fn acting(mut self, natural: Natural) -> Self {
        Arc::make_mut(&mut self.0).natural = Some(natural);
        self
    }

    /// Marks GL, SL or PGL.
    pub(super) fn full(mut self, size: usize) -> Self {
        let matrix = square(size, |i, j| {
            Polynomial::variable(self.parameters()[i * size + j])
                .modulo(self.characteristic())
                .into()
        });
        if let Some(natural) = &mut Arc::make_mut(&mut self.0).natural {
            natural.full = Some(matrix);
        }
        self
    }

    /// The direct product of at least one group. Each factor acts naturally on coordinates of its own.
    pub fn product(factors: &[Self]) -> Result<Self> {
        let characteristic = factors[0].characteristic();
        if let Some(other) = factors
            .iter()
            .position(|group| group.characteristic() != characteristic)
        {
            return Err(
                Error::new("the factors of a product must be over one field").blaming(other),
            );
        }
        let components = factors.iter().map(|group| {
            group.order().unwrap_or(if group.draw().is_some() {
                group.sample().elements.len()
            } else {
                1
            })
        });
        if components.fold(1, usize::saturating_mul) > MAX_POINTS {
            return Err(Error::new(format!(
                "this product is too large: the limit is {MAX_POINTS} components"
            )));
        }
        let names = distinct_parameters(factors);
        let own = |(group, names): (&Self, &Vec<Symbol>)| {
            renamed(
                &group
                    .equations()
                    .iter()
                    .cloned()
                    .map(Fraction::from)
                    .collect::<Vec<_>>(),
                group.parameters(),
                names,
            )
        };
        let (parameters, relations): (_, Vec<Fraction>) = (
            names.concat(),
            factors.iter().zip(&names).flat_map(own).collect(),
        );
        let identity = factors
            .iter()
            .map(Self::identity)
            .collect::<Option<Vec<_>>>()
            .map(|parts| parts.concat());
        let mut group = match factors
            .iter()
            .map(|group| group.draw().cloned())
            .collect::<Option<Vec<Draw>>>()
        {
            Some(draws) => Blueprint {
                parameters,
                equations: relations.iter().map(|f| f.numerator().clone()).collect(),
                identity: Vec::new(),
                characteristic,
                dimension: factors.iter().map(Self::dimension).sum(),
                draw: Arc::new(move |field| all_combinations(field, &draws)),
            }
            .build()?,
            None => Self::new(&parameters, &relations, None, characteristic)?,
        };
        let inner = Arc::make_mut(&mut group.0);
        inner.identity = identity;
        inner.natural = side_by_side(factors, &names);
        Ok(group)
    }
}

/// The parameters of each factor. All those of a factor that shares a name get its number.
fn distinct_parameters(factors: &[Group]) -> Vec<Vec<Symbol>> {
    let mut seen = FxHashSet::default();
    let mut taken: Vec<Symbol> = factors
        .iter()
        .flat_map(Group::parameters)
        .copied()
        .collect();
    let shared: FxHashSet<Symbol> = taken.iter().copied().filter(|&v| !seen.insert(v)).collect();
    let names = |(group, number): (&Group, usize)| {
        let mut names = group.parameters().to_vec();
        if names.iter().any(|v| shared.contains(v)) {
            for name in &mut names {
                *name = unused(Symbol::new(&format!("{name}_{number}")), &taken);
                taken.push(*name);
            }
        }
        names
    };
    factors.iter().zip(1..).map(names).collect()
}

/// An element for each choice of components.
fn all_combinations(field: &Finite, draws: &[Draw]) -> Option<Vec<Vec<u64>>> {
    draws
        .iter()
        .try_fold(vec![Vec::new()], |heads: Vec<Vec<u64>>, draw| {
            let mut elements = Vec::new();
            for head in heads {
                elements.extend(draw(field)?.iter().map(|tail| [&head[..], tail].concat()));
            }
            Some(elements)
        })
}

fn side_by_side(factors: &[Group], parameters: &[Vec<Symbol>]) -> Option<Natural> {
    let naturals = factors
        .iter()
        .map(|group| group.0.natural.as_ref())
        .collect::<Option<Vec<_>>>()?;
    let (count, taken) = (
        naturals
            .iter()
            .map(|natural| natural.coordinates.len())
            .sum(),
        parameters.concat(),
    );
    let coordinates: Vec<Symbol> = space(count)
        .into_iter()
        .map(|z| unused(z, &taken))
        .collect();
    let mut formulas = Vec::new();
    for ((group, natural), names) in factors.iter().zip(naturals).zip(parameters) {
        let (from, to) = (
            [group.parameters(), &natural.coordinates].concat(),
            [names, &coordinates[formulas.len()..]].concat(),
        );
        formulas.extend(renamed(&natural.formulas, &from, &to));
    }
    Some(Natural::new(coordinates, formulas))
}
