//! Small matrices over any ring, as lists of rows. Nothing here divides, but [`inverse`].

use rustc_hash::FxHashMap;

use super::linear::Echelon;
use super::{Field, Ring};
use crate::control::checkpoint;

pub(crate) type Rows<E> = Vec<Vec<E>>;

pub(crate) fn square<E>(size: usize, mut entry: impl FnMut(usize, usize) -> E) -> Rows<E> {
    (0..size)
        .map(|i| (0..size).map(|j| entry(i, j)).collect())
        .collect()
}

pub(crate) fn transposed<E: Clone>(a: &[Vec<E>]) -> Rows<E> {
    let column = |j: usize| a.iter().map(|row| row[j].clone()).collect();
    (0..a.first().map_or(0, Vec::len)).map(column).collect()
}

pub(crate) fn dot<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> R::Element {
    checkpoint();
    let pairs = a
        .iter()
        .zip(b)
        .filter(|(x, y)| !ring.is_zero(x) && !ring.is_zero(y));
    pairs.fold(ring.zero(), |sum, (x, y)| ring.add(&sum, &ring.mul(x, y)))
}

pub(crate) fn product<R: Ring>(
    ring: &R,
    a: &[Vec<R::Element>],
    b: &[Vec<R::Element>],
) -> Rows<R::Element> {
    let columns = transposed(b);
    a.iter()
        .map(|row| {
            columns
                .iter()
                .map(|column| dot(ring, row, column))
                .collect()
        })
        .collect()
}

/// By Laplace's expansion, with each minor computed once.
pub(crate) fn determinant<R: Ring>(ring: &R, rows: &[Vec<R::Element>]) -> R::Element {
    // The minors of the rows so far, by their columns.
    let mut minors = FxHashMap::from_iter([(Vec::new(), ring.one())]);
    for row in rows {
        let mut larger = FxHashMap::<Vec<usize>, R::Element>::default();
        for (columns, minor) in &minors {
            for (j, entry) in row.iter().enumerate().filter(|(_, c)| !ring.is_zero(c)) {
                checkpoint();
                let Err(place) = columns.binary_search(&j) else {
                    continue;
                };
                let sum = larger
                    .entry([&columns[..place], &[j], &columns[place..]].concat())
                    .or_insert_with(|| ring.zero());
                let term = ring.mul(minor, entry);
                *sum = if (columns.len() - place) % 2 == 0 {
                    ring.add(sum, &term)
                } else {
                    ring.sub(sum, &term)
                };
            }
        }
        minors = larger;
    }
    minors.into_values().next().unwrap_or_else(|| ring.zero())
}

/// The inverse times the determinant.
pub(crate) fn adjugate<R: Ring>(ring: &R, rows: &[Vec<R::Element>]) -> Rows<R::Element> {
    square(rows.len(), |i, j| {
        let minor = square(rows.len() - 1, |k, l| {
            rows[k + usize::from(k >= j)][l + usize::from(l >= i)].clone()
        });
        let minor = determinant(ring, &minor);
        if (i + j) % 2 == 0 {
            minor
        } else {
            ring.neg(&minor)
        }
    })
}

pub(crate) fn inverse<F: Field>(field: &F, rows: &[Vec<F::Element>]) -> Option<Rows<F::Element>> {
    let size = rows.len();
    let unit = square(size, |i, j| field.small((i == j).into()));
    let reduced = Echelon::of(
        field,
        rows.iter()
            .zip(unit)
            .map(|(row, unit)| [row.clone(), unit].concat()),
    )
    .into_reduced();
    reduced
        .into_iter()
        .map(|(pivot, mut row)| (pivot < size).then(|| row.split_off(size)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Finite;

    #[test]
    fn the_adjugate_over_the_determinant_is_the_inverse() {
        let field = Finite::large(0);
        for size in 1..6 {
            let a = square(size, |_, _| field.random());
            let scalar = square(
                size,
                |i, j| if i == j { determinant(&field, &a) } else { 0 },
            );
            assert_eq!(
                product(&field, &inverse(&field, &a).unwrap(), &scalar),
                adjugate(&field, &a)
            );
        }
    }
}
