//! One stage of a reconstruction: a black box for a few new atoms, and their lifting to the integers.

use num_bigint::BigInt;

use super::Unlucky;
use super::encoding::Outline;
use super::fourier::SmoothField;
use super::line::{self, Nodes};
use super::sparse::{self, BlackBox, Terms};
use crate::algebra::integer::Lifting;
use crate::algebra::lanes::{Columns, Replay};
use crate::algebra::program::{Program, Tape};
use crate::algebra::univariate::Univariate;
use crate::algebra::{Field, Finite, Polynomial, Ring, Symbol};

/// How the values of the new atoms are had, each up to a constant.
pub(super) struct Stage {
    /// Some outputs of the program being reconstructed.
    pub outputs: Program,
    /// From the inputs and those outputs to what is left of each when known atoms are divided out.
    pub residuals: Program,
    /// Absent when the residuals are the atoms.
    pub splitter: Option<Splitter>,
    pub outlines: Vec<Outline>,
}

/// Separates the squarefree parts of one residual (after Kaltofen and Trager). On the line from
/// a fixed point s to x it is a function of one variable, which can be factored; each part A is
/// then known up to a constant, and A(x)/A(s) exactly.
pub(super) struct Splitter {
    nodes: usize,
    program: Program,
}

impl Splitter {
    /// Records the separation of the parts at `wanted`, on a sample with the right multiplicities.
    pub fn record(field: &Finite, sample: &line::Sides<u64>, wanted: &[usize]) -> Option<Self> {
        let (tape, nodes) = (Tape::new(field.clone()), sample[0].len() + sample[1].len());
        let (ring, scale) = (Univariate(field), field.random());
        let value = |t: u64| {
            field.div(
                &field.mul(&scale, &ring.evaluate(&sample[0], &t)),
                &ring.evaluate(&sample[1], &t),
            )
        };
        let values = tape.inputs(
            &(1..=nodes as u64)
                .map(value)
                .collect::<Option<Vec<u64>>>()?,
        );
        let parts = line::parts(&tape, &Nodes::new(&tape, nodes)?.fraction(&values)?);
        let ratio = |&i: &usize| {
            let part = &parts.get(i)?.polynomial;
            tape.div(&Univariate(&tape).evaluate(part, &tape.one()), &part[0])
        };
        Some(Self {
            nodes,
            program: tape.program(&wanted.iter().map(ratio).collect::<Option<Vec<_>>>()?),
        })
    }
}

/// A stage modulo one prime.
struct Prepared<'a> {
    field: &'a Finite,
    outputs: Replay,
    residuals: Replay,
    /// The number of nodes, their program, and the point s.
    splitter: Option<(usize, Replay, Vec<u64>)>,
}

impl Prepared<'_> {
    fn residuals(&self, mut inputs: Columns, count: usize) -> Option<Columns> {
        inputs.extend(self.outputs.run_part(&inputs, 0..count)?);
        self.residuals.run_part(&inputs, 0..count)
    }
}

impl BlackBox for Prepared<'_> {
    fn cost(&self) -> usize {
        let probe = self.outputs.cost() + self.residuals.cost();
        self.splitter
            .as_ref()
            .map_or(probe, |(nodes, replay, _)| nodes * probe + replay.cost())
    }

    fn evaluate(&self, inputs: Columns, count: usize) -> Option<Columns> {
        let Some((nodes, replay, origin)) = &self.splitter else {
            return self.residuals(inputs, count);
        };
        let along_lines = |(mut column, origin): (Vec<u64>, &u64)| {
            let steps: Vec<u64> = column.iter().map(|x| self.field.sub(x, origin)).collect();
            for node in 1..*nodes {
                column.extend_from_within((node - 1) * count..);
                column[node * count..]
                    .iter_mut()
                    .zip(&steps)
                    .for_each(|(x, step)| *x = self.field.add(x, step));
            }
            column
        };
        let values = self.residuals(
            inputs.into_iter().zip(origin).map(along_lines).collect(),
            nodes * count,
        )?;
        replay.run_part(
            &values[0]
                .chunks(count)
                .map(<[u64]>::to_vec)
                .collect::<Columns>(),
            0..count,
        )
    }
}

/// One atom modulo the primes so far, made monic.
struct Images {
    support: Vec<Vec<u32>>,
    lifting: Lifting,
    primes: usize,
}

impl Images {
    fn absorb(&mut self, field: &Finite, terms: Terms) {
        let Some(scale) = terms.first().and_then(|(_, lead)| field.inverse(lead)) else {
            return;
        };
        let (support, image): (Vec<_>, Vec<_>) = terms
            .into_iter()
            .map(|(m, c)| (m, field.mul(&c, &scale)))
            .unzip();
        // A prime that divides a coefficient shows fewer terms, and is left out.
        if support.len() > self.support.len() {
            *self = Self {
                lifting: Lifting::new(support.len()),
                support,
                primes: 0,
            };
        } else if support != self.support {
            return;
        }
        self.lifting.absorb(field, &image);
        self.primes += 1;
    }
}

impl Stage {
    fn modulo<'a>(&self, field: &'a Finite, inputs: usize) -> Option<Prepared<'a>> {
        let splitter = match &self.splitter {
            Some(Splitter { nodes, program }) => Some((
                *nodes,
                Replay::new(program, field)?,
                field.random_point(inputs),
            )),
            None => None,
        };
        Some(Prepared {
            field,
            outputs: Replay::new(&self.outputs, field)?,
            residuals: Replay::new(&self.residuals, field)?,
            splitter,
        })
    }

    /// The atoms as primitive polynomials. Primes are added, from `first` on, until `is_right`
    /// accepts a guess at each.
    pub fn solve(
        &self,
        variables: &[Symbol],
        first: &SmoothField,
        is_right: impl Fn(usize, &Polynomial) -> bool,
        spend: &mut dyn FnMut(f64),
    ) -> Result<Vec<Polynomial>, Unlucky> {
        let blank = |_| Images {
            support: Vec::new(),
            lifting: Lifting::new(0),
            primes: 0,
        };
        let mut images: Vec<Images> = self.outlines.iter().map(blank).collect();
        let mut atoms: Vec<Option<Polynomial>> = vec![None; images.len()];
        let mut rejected: Vec<Vec<BigInt>> = vec![Vec::new(); images.len()];
        let mut setbacks = 0;
        for attempt in 0usize.. {
            if atoms.iter().all(Option::is_some) {
                break;
            }
            // Later primes come from a larger family, so that they neither run out nor all divide one coefficient.
            let later =
                (attempt > 0).then(|| SmoothField::random(if attempt < 3 { 36 } else { 24 }));
            let smooth = later.as_ref().unwrap_or(first);
            let expected = images
                .iter()
                .map(|images| images.support.len())
                .max()
                .unwrap_or(0);
            let found =
                (self.modulo(&smooth.field, variables.len()).ok_or(Unlucky)).and_then(|prepared| {
                    sparse::interpolate(
                        smooth,
                        &prepared,
                        &self.outlines,
                        variables.len(),
                        expected,
                        spend,
                    )
                });
            setbacks += usize::from(found.is_err());
            for (i, terms) in found.into_iter().flatten().enumerate() {
                let images = &mut images[i];
                let before = images.primes;
                if atoms[i].is_some() {
                    continue;
                }
                images.absorb(&smooth.field, terms);
                if images.primes == before && images.support.len() <= expected {
                    setbacks += 1;
                    continue;
                }
                // Guessing costs the square of the length of the numbers, so it gets rarer as they grow.
                if !images
                    .primes
                    .is_multiple_of(1 + images.primes.next_power_of_two() / 8)
                {
                    continue;
                }
                let Some((coefficients, _)) = images.lifting.guess() else {
                    continue;
                };
                let names: Vec<Symbol> = self.outlines[i]
                    .variables
                    .iter()
                    .map(|&v| variables[v])
                    .collect();
                let guess = Polynomial::from_terms(
                    &names,
                    images.support.iter().zip(coefficients.iter().cloned()),
                    0,
                );
                if is_right(i, &guess) {
                    atoms[i] = Some(guess.primitive());
                } else if std::mem::replace(&mut rejected[i], coefficients) == rejected[i] {
                    setbacks += 1;
                }
            }
            if setbacks > 6 + 2 * atoms.len() {
                return Err(Unlucky);
            }
        }
        Ok(atoms.into_iter().flatten().collect())
    }
}
