//! Plans a reconstruction: which atoms to recover next, and how they make up each function.

use indexmap::{IndexMap, IndexSet};
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::Unlucky;
use super::encoding::Outline;
use super::fourier::SmoothField;
use super::line::{self, Nodes, Part, Sides};
use super::size::Budget;
use super::stage::{Splitter, Stage};
use crate::algebra::integer::Lifting;
use crate::algebra::lanes::{Columns, PRIME_BITS, Replay};
use crate::algebra::program::{Program, Tape};
use crate::algebra::univariate::Univariate;
use crate::algebra::{Field, Finite, Fraction, Polynomial, Ring, Symbol, factor, primes};
use crate::control::{self, checkpoint};

/// The outputs of a program, of which any may be recovered as a formula.
pub(crate) struct Reconstruction {
    program: Program,
    variables: Vec<Symbol>,
    columns: FxHashMap<Symbol, usize>,
    /// The field of the line, which no stage uses: so the line checks what the stages find.
    field: Finite,
    /// Each input on the line, as a polynomial of degree one.
    line: Vec<Vec<u64>>,
    functions: Vec<Function>,
    atoms: Vec<Polynomial>,
}

/// A stage, and what its atoms are on the line.
type Plan = (Stage, Vec<Vec<u64>>);

/// One output: a constant, times powers of known atoms, times a residual.
struct Function {
    variables: Vec<usize>,
    degrees: [u32; 2],
    powers: Vec<(usize, i32)>,
    /// On the line, with monic sides.
    residual: Sides<u64>,
    /// The parts of the residual, once they are asked for.
    parts: Option<Vec<Part<u64>>>,
}

impl Function {
    fn is_known(&self) -> bool {
        self.residual.iter().all(|side| side.len() <= 1)
    }

    fn parts(&self) -> &[Part<u64>] {
        self.parts.as_deref().unwrap_or_default()
    }

    /// Whether the residual is a squarefree polynomial or the inverse of one.
    fn is_plain(&self) -> bool {
        matches!(self.parts(), [part] if part.multiplicity == 1)
    }

    /// The parts that must be found along lines: all but the largest simple one, which is then plain.
    fn parts_to_split(&self) -> Vec<usize> {
        let parts = self.parts();
        let simple = (0..parts.len()).filter(|&i| parts[i].multiplicity == 1);
        let spared = simple.max_by_key(|&i| (parts[i].polynomial.len(), !parts[i].is_below));
        (0..parts.len()).filter(|&i| Some(i) != spared).collect()
    }

    fn divide_out(&mut self, field: &Finite, atom: usize, restriction: &[u64]) {
        for (side, sign) in self.residual.iter_mut().zip([1, -1]) {
            let mut power = 0;
            while side.len() >= restriction.len()
                && let Some(quotient) = Univariate(field).divide_exactly(side, restriction)
            {
                (*side, power) = (quotient, power + sign);
            }
            if power != 0 {
                self.powers.push((atom, power));
                self.parts = None;
            }
        }
    }
}

impl Reconstruction {
    /// Learns the degrees of the outputs, and which of `variables`, the inputs, each depends on.
    pub fn new(program: Program, variables: &[Symbol]) -> Result<Self, Unlucky> {
        let (field, inputs) = (
            Finite::prime(primes::random_prime(PRIME_BITS, 1)),
            variables.len(),
        );
        let line: Vec<Vec<u64>> = (0..inputs).map(|_| field.random_point(2)).collect();
        let replay = Replay::new(&program, &field).ok_or(Unlucky)?;
        let one_moved = |(v, x): (usize, &Vec<u64>)| {
            (0..=inputs)
                .map(|point| x[usize::from(point == v)])
                .collect()
        };
        let moved = replay
            .run(
                &line.iter().enumerate().map(one_moved).collect::<Columns>(),
                inputs + 1,
            )
            .ok_or(Unlucky)?;
        let residuals = restrict(&replay, &field, &line, program.output_count())?;
        let function = |(values, residual): (Vec<u64>, Sides<u64>)| Function {
            variables: (0..inputs)
                .filter(|&v| values[v] != values[inputs])
                .collect(),
            degrees: residual
                .each_ref()
                .map(|side| side.len().saturating_sub(1) as u32),
            powers: Vec::new(),
            residual,
            parts: None,
        };
        let mut functions: Vec<Function> = moved.into_iter().zip(residuals).map(function).collect();
        let coordinates: Vec<Vec<u64>> = line.iter().map(|x| Univariate(&field).monic(x)).collect();
        for function in &mut functions {
            function
                .variables
                .clone()
                .into_iter()
                .for_each(|v| function.divide_out(&field, v, &coordinates[v]));
        }
        let (columns, atoms) = (
            variables.iter().copied().zip(0..).collect(),
            variables.iter().map(|&v| v.into()).collect(),
        );
        Ok(Self {
            program,
            variables: variables.to_vec(),
            columns,
            field,
            line,
            functions,
            atoms,
        })
    }

    /// The degree of an output's numerator plus that of its denominator.
    pub fn degree(&self, output: usize) -> u32 {
        self.functions[output].degrees.iter().sum()
    }

    /// The formulas of some outputs.
    pub fn recover(&mut self, outputs: &[usize]) -> Result<Vec<Fraction>, Unlucky> {
        let height = |i: usize| self.functions[i].degrees[0].max(self.functions[i].degrees[1]);
        let Some(output) = outputs.iter().copied().max_by_key(|&i| height(i)) else {
            return Ok(Vec::new());
        };
        let (program, variables) = (self.program.clone(), self.functions[output].variables.len());
        let degrees = outputs.iter().map(|&i| height(i)).collect();
        let mut budget = Budget::new(&program, self.variables.len(), (output, variables), degrees);
        let mut smooth = None;
        while let Some((stage, restrictions)) = self.next_stage(outputs)? {
            let smooth = smooth.get_or_insert_with(|| SmoothField::random(36));
            let is_right =
                |i: usize, guess: &Polynomial| self.restricts_to(guess, &restrictions[i]);
            let atoms = stage.solve(&self.variables, smooth, is_right, &mut |operations| {
                budget.spend(operations)
            })?;
            atoms.iter().for_each(|atom| budget.learn(atom));
            atoms
                .into_iter()
                .zip(restrictions)
                .for_each(|(atom, restriction)| self.learn(atom, restriction));
        }
        let constants = self.constants(outputs)?;
        control::report(format_args!(
            "multiplying out {} coefficients",
            outputs.len()
        ));
        let mut products = FxHashMap::default();
        let formula = |(&i, constant): (&usize, BigRational)| {
            let (top, bottom) = constant.into_raw();
            let mut side = |sign: i32| {
                let powers = self.functions[i]
                    .powers
                    .iter()
                    .filter(|(_, power)| power * sign > 0);
                self.product(
                    powers
                        .map(|&(atom, power)| (atom, power.unsigned_abs()))
                        .collect(),
                    &mut products,
                    &mut budget,
                )
            };
            Fraction::from_coprime(side(1).scaled(&top), side(-1).scaled(&bottom))
        };
        Ok(outputs.iter().zip(constants).map(formula).collect())
    }

    fn product(
        &self,
        mut powers: Vec<(usize, u32)>,
        cache: &mut FxHashMap<Vec<(usize, u32)>, Polynomial>,
        budget: &mut Budget,
    ) -> Polynomial {
        powers.sort_by_key(|&(atom, _)| std::cmp::Reverse(self.atoms[atom].len()));
        let multiply = |powers: &Vec<(usize, u32)>| {
            let mut product = Polynomial::one();
            for (atom, power) in powers
                .iter()
                .map(|&(atom, power)| (&self.atoms[atom], power))
            {
                let (factor, times) = if atom.len() == 1 {
                    (&atom.pow(power.into()), 1)
                } else {
                    (atom, power)
                };
                for _ in 0..times {
                    budget.spend(50.0 * product.len() as f64 * factor.len() as f64);
                    product = &product * factor;
                }
            }
            product
        };
        cache.entry(powers).or_insert_with_key(multiply).clone()
    }

    /// The cheapest work that is left.
    fn next_stage(&mut self, outputs: &[usize]) -> Result<Option<Plan>, Unlucky> {
        let pending: Vec<usize> = outputs
            .iter()
            .copied()
            .filter(|&i| !self.functions[i].is_known())
            .collect();
        for &i in &pending {
            let Function {
                parts, residual, ..
            } = &mut self.functions[i];
            parts.get_or_insert_with(|| line::parts(&self.field, residual));
        }
        let price = |&i: &usize| {
            let function = &self.functions[i];
            let sought = if function.is_plain() {
                vec![0]
            } else {
                function.parts_to_split()
            };
            let degree = sought
                .iter()
                .map(|&part| function.parts()[part].polynomial.len() - 1)
                .max();
            (
                degree.unwrap_or(0),
                !function.is_plain(),
                function.residual[0].len() + function.residual[1].len(),
                function.variables.len(),
            )
        };
        let Some(&cheapest) = pending.iter().min_by_key(|i| price(i)) else {
            return Ok(None);
        };
        let function = &self.functions[cheapest];
        let (sources, splitter, sought): (Vec<usize>, _, Vec<(usize, &Vec<u64>)>) =
            if function.is_plain() {
                // Much larger ones wait, as these may turn out to divide them.
                let plain = pending.iter().filter(|&i| {
                    self.functions[*i].is_plain() && price(i).0 < 2 * price(&cheapest).0 + 1
                });
                let distinct: IndexMap<&Vec<u64>, usize> = plain
                    .map(|&i| (&self.functions[i].parts()[0].polynomial, i))
                    .collect();
                (
                    distinct.values().copied().collect(),
                    None,
                    distinct.into_iter().map(|(part, i)| (i, part)).collect(),
                )
            } else {
                let wanted = function.parts_to_split();
                let splitter =
                    Splitter::record(&self.field, &function.residual, &wanted).ok_or(Unlucky)?;
                (
                    vec![cheapest],
                    Some(splitter),
                    wanted
                        .iter()
                        .map(|&part| (cheapest, &function.parts()[part].polynomial))
                        .collect(),
                )
            };
        let outline = |&(i, part): &(usize, &Vec<u64>)| Outline {
            variables: self.functions[i].variables.clone(),
            degree: part.len() as u32 - 1,
        };
        let stage = Stage {
            outputs: self.program.select(&sources),
            residuals: self.record_residuals(&sources).ok_or(Unlucky)?,
            splitter,
            outlines: sought.iter().map(outline).collect(),
        };
        Ok(Some((
            stage,
            sought.into_iter().map(|(_, part)| part.clone()).collect(),
        )))
    }

    fn record_residuals(&self, sources: &[usize]) -> Option<Program> {
        let tape = Tape::new(Finite::prime((1 << 61) - 1));
        let inputs = tape.inputs(
            &tape
                .field()
                .random_point(self.variables.len() + sources.len()),
        );
        let mut atoms = FxHashMap::default();
        let residual = |(&i, value): (&usize, _)| {
            let mut sides = [value, tape.one()];
            for &(atom, power) in &self.functions[i].powers {
                let atom = atoms.entry(atom).or_insert_with(|| {
                    self.atoms[atom].evaluate(&tape, |v| inputs[self.columns[&v]])
                });
                let side = &mut sides[usize::from(power > 0)];
                *side = tape.mul(side, &tape.pow(atom, power.unsigned_abs().into()));
            }
            if self.functions[i].is_plain() && self.functions[i].parts()[0].is_below {
                sides.reverse();
            }
            tape.div(&sides[0], &sides[1])
        };
        let values = inputs[self.variables.len()..].iter().copied();
        Some(
            tape.program(
                &sources
                    .iter()
                    .zip(values)
                    .map(residual)
                    .collect::<Option<Vec<_>>>()?,
            ),
        )
    }

    /// Whether `guess` is, on the line, a multiple of `restriction`.
    fn restricts_to(&self, guess: &Polynomial, restriction: &[u64]) -> bool {
        let (field, ring) = (&self.field, Univariate(&self.field));
        let values = |t: u64| {
            (
                guess.evaluate(field, |v| ring.evaluate(&self.line[self.columns[&v]], &t)),
                ring.evaluate(restriction, &t),
            )
        };
        let ((a, b), (c, d)) = (values(field.random()), values(field.random()));
        a != 0 && field.mul(&a, &d) == field.mul(&b, &c)
    }

    /// Divides a new atom out of every residual, in pieces if some residual shares only a piece of it.
    fn learn(&mut self, atom: Polynomial, restriction: Vec<u64>) {
        let field = self.field.clone();
        let ring = Univariate(&field);
        let inside =
            |side: &[u64]| (2..restriction.len()).contains(&ring.gcd(side, &restriction).len());
        // Only denominators are searched: each that is not shared would cost a stage of its own.
        let denominators: IndexSet<&Vec<u64>> = self
            .functions
            .iter()
            .map(|f| &f.residual[1])
            .filter(|side| side.len() > 1)
            .collect();
        let is_reducible = restriction.len() > 2
            && denominators.iter().any(|side| {
                let mut rest = (*side).clone();
                while let Some(quotient) = ring.divide_exactly(&rest, &restriction) {
                    rest = quotient;
                }
                inside(&rest)
            });
        let pieces = if is_reducible {
            let on_line = |piece: Polynomial| {
                (
                    ring.monic(&piece.evaluate(&ring, |v| self.line[self.columns[&v]].clone())),
                    piece,
                )
            };
            factor::factor_quickly(&atom)
                .factors
                .into_iter()
                .map(|(piece, _)| on_line(piece))
                .collect()
        } else {
            vec![(restriction, atom)]
        };
        for (restriction, atom) in pieces {
            checkpoint();
            let needed: Vec<usize> = atom.variables().iter().map(|v| self.columns[v]).collect();
            let may_divide = |f: &&mut Function| {
                !f.is_known() && needed.iter().all(|v| f.variables.binary_search(v).is_ok())
            };
            self.functions
                .iter_mut()
                .filter(may_divide)
                .for_each(|f| f.divide_out(&field, self.atoms.len(), &restriction));
            self.atoms.push(atom);
        }
    }

    /// The constant factors of outputs whose atoms are all known. A guess stands when a further prime agrees.
    fn constants(&self, outputs: &[usize]) -> Result<Vec<BigRational>, Unlucky> {
        let program = self.program.select(outputs);
        let image_in = |field: &Finite| {
            let (point, mut atoms) = (
                field.random_point(self.variables.len()),
                FxHashMap::default(),
            );
            let mut values = program.run(field, &point)?;
            let mut divisors = vec![1; values.len()];
            for ((value, divisor), &i) in values.iter_mut().zip(&mut divisors).zip(outputs) {
                for &(atom, power) in &self.functions[i].powers {
                    let atom = atoms.entry(atom).or_insert_with(|| {
                        self.atoms[atom].evaluate(field, |v| point[self.columns[&v]])
                    });
                    let side = if power > 0 {
                        &mut *divisor
                    } else {
                        &mut *value
                    };
                    *side = field.mul(side, &field.pow(atom, power.unsigned_abs().into()));
                }
            }
            field.invert_all(&mut divisors);
            Some(
                values
                    .iter()
                    .zip(divisors)
                    .map(|(value, inverse)| field.mul(value, &inverse))
                    .collect::<Vec<u64>>(),
            )
        };
        let (mut lifting, mut guess) = (Lifting::new(outputs.len()), None::<Vec<BigRational>>);
        for primes in 1usize.. {
            let field = Finite::large(0);
            let image = image_in(&field).ok_or(Unlucky)?;
            let agrees = |(c, value): (&BigRational, &u64)| {
                field.mul(value, &field.integer(c.denom())) == field.integer(c.numer())
            };
            if let Some(guess) = guess
                .take()
                .filter(|guess| guess.iter().zip(&image).all(agrees))
            {
                return Ok(guess);
            }
            // A quotient that differs between two points is no constant, and would be lifted for ever.
            if primes == 4 && image_in(&field).as_ref() != Some(&image) {
                return Err(Unlucky);
            }
            lifting.absorb(&field, &image);
            if primes % (1 + primes.next_power_of_two() / 8) == 0 {
                guess = lifting.guess_each();
            }
        }
        Err(Unlucky)
    }
}

/// The outputs on the line, with monic sides. The number of points doubles until it exceeds their degrees.
fn restrict(
    replay: &Replay,
    field: &Finite,
    line: &[Vec<u64>],
    outputs: usize,
) -> Result<Vec<Sides<u64>>, Unlucky> {
    let ring = Univariate(field);
    let mut found: Vec<Option<Sides<u64>>> = vec![None; outputs];
    let mut values: Columns = vec![Vec::new(); outputs];
    let mut count = 0;
    while found.iter().any(Option::is_none) {
        let new = count + 1..=(2 * count).max(if line.is_empty() { 2 } else { 16 });
        control::report(format_args!(
            "finding the degrees of {outputs} coefficients from {} probes",
            new.end()
        ));
        let points: Columns = line
            .iter()
            .map(|x| new.clone().map(|t| ring.evaluate(x, &(t as u64))).collect())
            .collect();
        let more = replay.run(&points, new.end() - count).ok_or(Unlucky)?;
        count = *new.end();
        let nodes = Nodes::new(field, count).ok_or(Unlucky)?;
        let open = found
            .iter_mut()
            .zip(&mut values)
            .zip(more)
            .filter(|((found, _), _)| found.is_none());
        control::parallel_each(
            open.collect(),
            outputs * count * count > 400_000,
            |((found, values), more)| {
                values.extend(more);
                *found = nodes
                    .fraction(values)
                    .map(|sides| sides.map(|side| ring.monic(&side)));
            },
        );
    }
    Ok(found.into_iter().flatten().collect())
}
