//! Lattice reduction in exact integer arithmetic (Lenstra, Lenstra and Lovász; de Weger).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::control::checkpoint;

/// Independent rows, with as much of their Gram–Schmidt data as has been needed.
struct Basis<'a> {
    rows: &'a mut Vec<Vec<BigInt>>,
    /// `volumes[k]` is the Gram determinant of the first k rows.
    volumes: Vec<BigInt>,
    /// `weights[k][j]` is the Gram–Schmidt coefficient μₖⱼ times `volumes[j + 1]`.
    weights: Vec<Vec<BigInt>>,
}

/// Reduces independent `rows`, and drops those that no vector of squared length at most `bound` needs.
pub(super) fn keep_short(rows: &mut Vec<Vec<BigInt>>, bound: &BigInt) {
    let mut basis = Basis {
        rows,
        volumes: vec![BigInt::one()],
        weights: Vec::new(),
    };
    let mut k = 0;
    while k < basis.rows.len() {
        checkpoint();
        if k == basis.weights.len() {
            basis.orthogonalize(k);
        }
        if k > 0 {
            basis.shorten(k, k - 1);
            let (d, weight) = (&basis.volumes, &basis.weights[k][k - 1]);
            let swapped = &d[k + 1] * &d[k - 1] + weight * weight;
            if 4 * &swapped < 3 * &d[k] * &d[k] {
                basis.swap(k, swapped / &d[k]);
                k -= 1;
                continue;
            }
            (0..k - 1).rev().for_each(|j| basis.shorten(k, j));
        }
        k += 1;
    }
    let needed = basis
        .volumes
        .windows(2)
        .rposition(|d| d[1] <= bound * &d[0]);
    rows.truncate(needed.map_or(0, |last| last + 1));
}

impl Basis<'_> {
    fn orthogonalize(&mut self, k: usize) {
        let mut new: Vec<BigInt> = Vec::with_capacity(k + 1);
        for j in 0..=k {
            let mut u: BigInt = self.rows[k]
                .iter()
                .zip(&self.rows[j])
                .map(|(a, b)| a * b)
                .sum();
            let other = self.weights.get(j).unwrap_or(&new);
            for ((a, b), d) in new.iter().zip(other).zip(self.volumes.windows(2)) {
                u = (&d[1] * u - a * b) / &d[0];
            }
            new.push(u);
        }
        self.volumes.extend(new.pop());
        self.weights.push(new);
    }

    /// Takes the nearest multiple of row j from row k.
    fn shorten(&mut self, k: usize, j: usize) {
        let volume = &self.volumes[j + 1];
        let multiple = (&self.weights[k][j] + (volume >> 1u8)).div_floor(volume);
        if multiple.is_zero() {
            return;
        }
        self.weights[k][j] -= &multiple * volume;
        for table in [&mut *self.rows, &mut self.weights] {
            let (before, after) = table.split_at_mut(k);
            after[0]
                .iter_mut()
                .zip(&before[j])
                .for_each(|(a, b)| *a -= &multiple * b);
        }
    }

    /// Exchanges rows k − 1 and k, after which the first k rows have the Gram determinant `volume`.
    fn swap(&mut self, k: usize, volume: BigInt) {
        let weight = self.weights[k].pop().unwrap_or_default();
        self.rows.swap(k - 1, k);
        self.weights.swap(k - 1, k);
        let d = &self.volumes;
        for row in &mut self.weights[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (&d[k + 1] * &row[k - 1] - &weight * &old) / &d[k];
            row[k - 1] = (&volume * old + &weight * &row[k]) / &d[k + 1];
        }
        self.weights[k].push(weight);
        self.volumes[k] = volume;
    }
}
