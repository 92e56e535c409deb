//! Trades a basis of sparse vectors for one with fewer entries.

use rustc_hash::FxHashMap;

use super::{Vector, sum};
use crate::algebra::{Field, Finite, Ring};
use crate::control::checkpoint;

/// A basis of the same span with few entries. One start is the basis as it is, and the other its
/// reduced form with pivots in the columns of highest `priority`.
pub(crate) fn sparsest(
    field: &Finite,
    mut basis: Vec<Vector>,
    priority: impl Fn(u32) -> usize,
) -> Vec<Vector> {
    /// Beyond this many comparisons of entries the basis is left as it is.
    const BUDGET: usize = 2_000_000;
    let entries = |basis: &[Vector]| basis.iter().map(Vec::len).sum::<usize>();
    if basis.len() < 2 || basis.len() * entries(&basis) > BUDGET {
        return basis;
    }
    let mut other = basis.clone();
    for i in 0..other.len() {
        let Some(&(pivot, c)) = other[i]
            .iter()
            .rev()
            .max_by_key(|(column, _)| priority(*column))
        else {
            continue;
        };
        let (reducer, scale) = (other[i].clone(), field.neg(&field.inverse(&c).unwrap_or(0)));
        for (_, vector) in other.iter_mut().enumerate().filter(|(j, _)| *j != i) {
            if let Ok(place) = vector.binary_search_by_key(&pivot, |(column, _)| *column) {
                *vector = sum(
                    field,
                    [
                        (1, &*vector),
                        (field.mul(&vector[place].1, &scale), &reducer),
                    ],
                );
            }
        }
    }
    shorten(field, &mut basis);
    shorten(field, &mut other);
    if entries(&other) < entries(&basis) {
        other
    } else {
        basis
    }
}

/// Subtracts vectors from each other while that makes them shorter.
fn shorten(field: &Finite, basis: &mut [Vector]) {
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for j in 0..basis.len() {
            checkpoint();
            let mut inverses: Vec<u64> = basis[j].iter().map(|(_, c)| *c).collect();
            field.invert_all(&mut inverses);
            for i in (0..basis.len()).filter(|&i| i != j) {
                let (a, b) = (&basis[i], &basis[j]);
                let common = b
                    .iter()
                    .zip(&inverses)
                    .filter_map(|((column, _), inverse)| {
                        Some(field.mul(
                            &a[a.binary_search_by_key(column, |(column, _)| *column).ok()?].1,
                            inverse,
                        ))
                    });
                let ratios: Vec<u64> = common.collect();
                if 2 * ratios.len() <= b.len() {
                    continue;
                }
                let mut counts = FxHashMap::<u64, usize>::default();
                ratios
                    .iter()
                    .for_each(|&ratio| *counts.entry(ratio).or_default() += 1);
                if let Some(ratio) = ratios
                    .iter()
                    .max_by_key(|ratio| counts[ratio])
                    .filter(|ratio| counts[ratio] + ratios.len() > b.len())
                {
                    basis[i] = sum(field, [(1, a), (field.neg(ratio), b)]);
                    is_changed = true;
                }
            }
        }
    }
    for vector in basis {
        let scale = field.inverse(&vector[0].1).unwrap_or(1);
        vector
            .iter_mut()
            .for_each(|(_, c)| *c = field.mul(c, &scale));
    }
}
