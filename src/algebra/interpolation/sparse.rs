//! Sparse interpolation modulo one prime, by hashing terms into bins with Fourier transforms.
//!
//! A round of size r evaluates at xᵢ = τᵢ·ω^(αᵢ·j) for j < r, where ω has order r and α is random.
//! The inverse transform then holds, in bin α·m mod r, the sum of the terms c·τᵐ that fall there.
//! A copy of the round at shifted points multiplies each term by a root of unity whose logarithm
//! spells m. A term alone in its bin is read off, and taken out of the bins of every round, which
//! leaves others alone in turn. The cost is a few probes and one logarithm for each term, with no
//! polynomial to find the roots of and no system to solve.

use rustc_hash::FxHashMap;

use super::Unlucky;
use super::encoding::{Encoding, Outline};
use super::fourier::{SmoothField, Transform, powers};
use crate::algebra::lanes::{self, Columns};
use crate::algebra::{Field, Finite, MAX_TERMS, Ring};
use crate::control::{self, checkpoint};

/// Exponents of an outline's variables with their coefficients, in falling lexicographic order.
pub(super) type Terms = Vec<(Vec<u32>, u64)>;

/// Several polynomials that can be evaluated together.
pub(super) trait BlackBox: Sync {
    /// Operations at each point.
    fn cost(&self) -> usize;
    /// The polynomials at `count` points, unless one of the points is special.
    fn evaluate(&self, inputs: Columns, count: usize) -> Option<Columns>;
}

struct Problem<'a> {
    smooth: &'a SmoothField,
    encoding: Encoding,
    /// The size of each code's logarithm.
    windows: Vec<u32>,
    /// τ, then the copy of it for each code.
    starts: Vec<Vec<u64>>,
    /// The size and α of each round so far.
    rounds: Vec<(usize, Vec<usize>)>,
}

/// One polynomial on its way.
struct Unknown<'a> {
    outline: &'a Outline,
    /// For each term found, its share of a bin in each copy: c·τᵐ first.
    terms: FxHashMap<Vec<u32>, Vec<u64>>,
    /// What the terms found do not explain: for each round, the copies of each bin side by side.
    bins: Vec<Vec<u64>>,
    /// The size of round that it would like next, or 0 when it is whole.
    wish: usize,
}

/// `expected` is a guess at the most terms. `spend` is told the operations of each round before it runs.
pub(super) fn interpolate(
    smooth: &SmoothField,
    black_box: &impl BlackBox,
    outlines: &[Outline],
    inputs: usize,
    expected: usize,
    spend: &mut dyn FnMut(f64),
) -> Result<Vec<Terms>, Unlucky> {
    let mut problem = Problem::new(smooth, outlines, inputs);
    let wish = expected.next_power_of_two().max(8);
    let unknown = |outline| Unknown {
        outline,
        terms: FxHashMap::default(),
        bins: Vec::new(),
        wish,
    };
    let mut unknowns: Vec<Unknown> = outlines.iter().map(unknown).collect();
    while let Some(size) = unknowns
        .iter()
        .map(|unknown| unknown.wish)
        .max()
        .filter(|&size| size > 0)
    {
        if size > 2 * MAX_TERMS {
            control::hopeless(format!(
                "the answer is too large: one of its polynomials passes the limit of {MAX_TERMS} terms"
            ));
        }
        if problem.rounds.len() > 200 {
            return Err(Unlucky);
        }
        // Transforms and logarithms take about as long as two thousand operations in the lanes.
        let open = unknowns.iter().filter(|unknown| unknown.wish > 0).count();
        spend((size * problem.starts.len()) as f64 * (black_box.cost() + 2000 * open) as f64);
        let found: usize = unknowns.iter().map(|unknown| unknown.terms.len()).sum();
        control::report(format_args!(
            "interpolating: {found} terms so far, {size} more probes"
        ));
        let transform = Transform::new(smooth, size);
        problem.rounds.push((
            size,
            (0..inputs)
                .map(|_| control::random_below(size as u64) as usize)
                .collect(),
        ));
        let values = problem.probe(black_box, &transform).ok_or(Unlucky)?;
        let open = unknowns
            .iter_mut()
            .zip(&values)
            .filter(|(unknown, _)| unknown.wish > 0);
        control::parallel_each(open.collect(), size >= 1024, |(unknown, values)| {
            unknown.take_round(&problem, &transform, values)
        });
    }
    Ok(unknowns
        .into_iter()
        .map(|unknown| unknown.untwisted(&problem))
        .collect())
}

impl<'a> Problem<'a> {
    fn new(smooth: &'a SmoothField, outlines: &[Outline], inputs: usize) -> Self {
        let field = &smooth.field;
        let encoding = Encoding::new(outlines, inputs, smooth.bits);
        let windows: Vec<u32> = encoding
            .ranges
            .iter()
            .map(|&range| SmoothField::windows(range))
            .collect();
        let mut starts = vec![field.random_point(inputs); 1 + windows.len()];
        let bases: Vec<u64> = windows
            .iter()
            .map(|&windows| smooth.base(windows))
            .collect();
        for (v, digit) in encoding.digits.iter().enumerate() {
            starts[1 + digit.code][v] =
                field.mul(&starts[0][v], &field.pow(&bases[digit.code], digit.place));
        }
        Self {
            smooth,
            encoding,
            windows,
            starts,
            rounds: Vec::new(),
        }
    }

    /// The values of the last round, one copy after another.
    fn probe(&self, black_box: &impl BlackBox, transform: &Transform) -> Option<Columns> {
        let (field, (size, steps)) = (&self.smooth.field, self.rounds.last()?);
        let parts = lanes::split(
            size * self.starts.len(),
            black_box.cost() + 20 * steps.len(),
        );
        lanes::join(control::parallel_map(parts.len(), |part| {
            let coordinate = |v: usize, j: usize| {
                field.mul(
                    &self.starts[j >> size.ilog2()][v],
                    &transform.roots[steps[v].wrapping_mul(j) & (size - 1)],
                )
            };
            let column = |v| parts[part].clone().map(|j| coordinate(v, j)).collect();
            black_box.evaluate((0..steps.len()).map(column).collect(), parts[part].len())
        }))
    }

    fn bin(&self, round: usize, outline: &Outline, exponents: &[u32]) -> usize {
        let (size, steps) = &self.rounds[round];
        outline
            .variables
            .iter()
            .zip(exponents)
            .fold(0usize, |sum, (&v, &e)| {
                sum.wrapping_add(steps[v].wrapping_mul(e as usize))
            })
            & (size - 1)
    }
}

fn subtract(field: &Finite, bin: &mut [u64], shares: &[u64]) {
    bin.iter_mut()
        .zip(shares)
        .for_each(|(sum, share)| *sum = field.sub(sum, share));
}

impl Unknown<'_> {
    fn take_round(&mut self, problem: &Problem, transform: &Transform, values: &[u64]) {
        let (field, copies, round) = (&problem.smooth.field, problem.starts.len(), self.bins.len());
        let size = transform.roots.len();
        let scale = field.inverse(&(size as u64)).unwrap_or(0);
        let mut bins = vec![0; size * copies];
        for (copy, values) in values.chunks(size).enumerate() {
            let sums = transform.coefficients(values);
            bins.chunks_mut(copies)
                .zip(sums)
                .for_each(|(bin, sum)| bin[copy] = field.mul(&sum, &scale));
        }
        for (exponents, shares) in &self.terms {
            subtract(
                field,
                &mut bins[problem.bin(round, self.outline, exponents) * copies..],
                shares,
            );
        }
        self.bins.push(bins);
        let occupied = |bins: &[u64]| bins.chunks(copies).filter(|bin| bin[0] != 0).count();
        let (occupied_before, known_before) = (occupied(&self.bins[round]), self.terms.len());
        let mut changed: Vec<(usize, usize)> = (0..size).map(|bin| (round, bin)).collect();
        // A false term is undone by its opposite; the bound keeps two of them from chasing each other.
        for _ in 0..1000 {
            changed = changed
                .chunks(256)
                .flat_map(|places| self.peel(problem, places))
                .collect();
            changed.sort_unstable();
            changed.dedup();
        }
        let (left, found) = (
            occupied(&self.bins[round]),
            self.terms.len().saturating_sub(known_before),
        );
        self.wish = match left {
            0 => 0,
            // With so few bins filled and none read, the exponents agree modulo the size.
            _ if found == 0 && left < size => 2 * size,
            _ if left == size || 16 * found < occupied_before => 4 * size,
            _ => {
                (size as f64 * (size as f64 / (size - left) as f64).ln()).max(2.0 * left as f64)
                    as usize
                    * 3
                    / 4
            }
        };
        self.wish = if left == 0 {
            0
        } else {
            self.wish.next_power_of_two().max(8)
        };
    }

    /// Reads the terms that are alone at these rounds and bins, and returns the places that this changes.
    fn peel(&mut self, problem: &Problem, places: &[(usize, usize)]) -> Vec<(usize, usize)> {
        checkpoint();
        let (field, copies) = (&problem.smooth.field, problem.starts.len());
        let shares = |(round, bin): (usize, usize)| &self.bins[round][bin * copies..][..copies];
        let places: Vec<(usize, usize)> = places
            .iter()
            .copied()
            .filter(|&place| shares(place)[0] != 0)
            .collect();
        let sums: Vec<u64> = places.iter().map(|&place| shares(place)[0]).collect();
        let mut inverses = sums.clone();
        field.invert_all(&mut inverses);
        let logarithms = |(code, &windows): (usize, &u32)| {
            let ratios: Vec<u64> = places
                .iter()
                .zip(&inverses)
                .map(|(&place, inverse)| field.mul(&shares(place)[1 + code], inverse))
                .collect();
            problem.smooth.logarithms(&ratios, windows)
        };
        let logarithms: Vec<Vec<Option<u64>>> =
            problem.windows.iter().enumerate().map(logarithms).collect();
        let mut changed = Vec::new();
        for (i, &(round, bin)) in places.iter().enumerate() {
            let shares = &self.bins[round][bin * copies..][..copies];
            if shares[0] != sums[i] || logarithms[0][i].is_none() {
                continue;
            }
            let codes: Option<Vec<u64>> = logarithms.iter().map(|column| column[i]).collect();
            let exponents = codes.and_then(|codes| problem.encoding.decode(self.outline, &codes));
            let Some(exponents) = exponents.filter(|m| problem.bin(round, self.outline, m) == bin)
            else {
                continue;
            };
            let shares = shares.to_vec();
            for (other, bins) in self.bins.iter_mut().enumerate() {
                let bin = problem.bin(other, self.outline, &exponents);
                subtract(field, &mut bins[bin * copies..], &shares);
                if bins[bin * copies] != 0 {
                    changed.push((other, bin));
                }
            }
            let add = |old: &mut Vec<u64>| {
                old.iter_mut()
                    .zip(&shares)
                    .for_each(|(old, share)| *old = field.add(old, share))
            };
            self.terms
                .entry(exponents)
                .and_modify(add)
                .or_insert(shares);
        }
        changed
    }

    fn untwisted(self, problem: &Problem) -> Terms {
        let field = &problem.smooth.field;
        let mut inverses: Vec<u64> = self
            .outline
            .variables
            .iter()
            .map(|&v| problem.starts[0][v])
            .collect();
        field.invert_all(&mut inverses);
        let tables: Vec<Vec<u64>> = inverses
            .iter()
            .map(|&x| powers(field, x, self.outline.degree as usize + 1))
            .collect();
        let untwist = |(exponents, shares): (Vec<u32>, Vec<u64>)| {
            let factors = tables.iter().zip(&exponents).filter(|(_, e)| **e > 0);
            let coefficient = factors.fold(shares[0], |c, (table, &e)| {
                field.mul(&c, &table[e as usize])
            });
            (exponents, coefficient)
        };
        let mut terms: Terms = self
            .terms
            .into_iter()
            .filter(|(_, shares)| shares[0] != 0)
            .map(untwist)
            .collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        terms
    }
}
