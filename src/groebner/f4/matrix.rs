//! One step of F4: symbolic preprocessing, then row reduction.

use super::table::{Id, Table};
use super::{Entry, Multiple, Run};
use crate::algebra::{Field, Finite, Ring};
use crate::groebner::pairs::Pairs;

const NONE: u32 = u32::MAX;
/// From this many elements on, a random combination of rows stands for them all.
const LARGE_FIELD: u64 = 1 << 56;

/// A multiple of a polynomial, whose coefficients it borrows.
#[derive(Clone, Copy)]
struct Row {
    multiple: Multiple,
    /// Where its columns start in [`Matrix::cells`].
    start: usize,
}

#[derive(Default)]
pub(super) struct Matrix {
    /// The columns of all rows, end to end.
    cells: Vec<u32>,
    /// The monomial of each column, in falling order.
    monomials: Vec<Id>,
    /// The column of each monomial of the table, or `NONE`. Kept between steps only for its memory.
    columns: Vec<u32>,
    /// The monic row that leads at each column.
    pivots: Vec<Option<Row>>,
    targets: Vec<Row>,
    /// The row being reduced, as unreduced sums; all zero between rows.
    sums: Vec<u128>,
}

impl Matrix {
    /// Lays out the halves of some pairs and some whole entries, with a reducer for every
    /// monomial that has one.
    pub fn build(
        &mut self,
        run: &mut Run,
        pairs: &Pairs,
        mut halves: Vec<Multiple>,
        whole: &[usize],
    ) -> Option<()> {
        self.monomials
            .drain(..)
            .for_each(|m| self.columns[m as usize] = NONE);
        self.cells.clear();
        self.pivots.clear();
        self.targets.clear();
        halves.sort_unstable_by_key(|half| {
            (run.entries[half.polynomial as usize].monomials.len(), *half)
        });
        halves.dedup();
        for half in halves {
            let row = self.add_row(run, half)?;
            match &mut self.pivots[self.cells[row.start] as usize] {
                Some(_) => self.targets.push(row),
                vacant => *vacant = Some(row),
            }
        }
        for &name in whole {
            let row = self.add_row(
                run,
                Multiple {
                    polynomial: name as u32,
                    shift: Table::ONE,
                },
            )?;
            self.targets.push(row);
        }
        let live = pairs.members.iter().filter(|member| member.is_live);
        let mut reducers: Vec<usize> = live.map(|member| member.name).collect();
        reducers.sort_by_key(|&name| run.entries[name].monomials.len());
        let leading = |&name: &usize| run.entries[name].monomials[0];
        let divisors = run.table.divisors(reducers.iter().map(leading).collect());
        let mut next = 0;
        while let Some(&monomial) = self.monomials.get(next) {
            if self.pivots[next].is_none()
                && let Some(i) = run.table.first_divisor(&divisors, monomial)
            {
                let name = reducers[i];
                let shift = run.table.quotient(monomial, run.entries[name].monomials[0]);
                self.pivots[next] = Some(self.add_row(
                    run,
                    Multiple {
                        polynomial: name as u32,
                        shift,
                    },
                )?);
            }
            next += 1;
        }
        self.sort_columns(&run.table);
        Some(())
    }

    fn add_row(&mut self, run: &mut Run, multiple: Multiple) -> Option<Row> {
        let (start, monomials) = (
            self.cells.len(),
            &run.entries[multiple.polynomial as usize].monomials,
        );
        self.columns.resize(
            self.columns.len().max(run.table.len() + monomials.len()),
            NONE,
        );
        for &monomial in monomials {
            let product = run.table.product(multiple.shift, monomial);
            let column = &mut self.columns[product as usize];
            if *column == NONE {
                *column = self.monomials.len() as u32;
                self.monomials.push(product);
                self.pivots.push(None);
            }
            self.cells.push(*column);
        }
        // Finding a monomial, and sorting it, takes about as long as this many operations on coefficients.
        run.spend(25 * (self.cells.len() - start))?;
        Some(Row { multiple, start })
    }

    fn sort_columns(&mut self, table: &Table) {
        table.sort(&mut self.monomials);
        let old = |&monomial: &Id| self.columns[monomial as usize] as usize;
        let mut new = vec![0; self.monomials.len()];
        self.monomials
            .iter()
            .zip(0..)
            .for_each(|(monomial, column)| new[old(monomial)] = column);
        self.pivots = self
            .monomials
            .iter()
            .map(|monomial| self.pivots[old(monomial)])
            .collect();
        self.cells
            .iter_mut()
            .for_each(|cell| *cell = new[*cell as usize]);
        self.sums.resize(self.monomials.len(), 0);
    }

    /// Reduces the targets, and returns the entries with new leading monomials, the greatest first.
    pub fn echelon(&mut self, run: &mut Run) -> Option<Vec<usize>> {
        let mut targets = std::mem::take(&mut self.targets);
        targets.sort_by_key(|row| {
            (
                std::cmp::Reverse(self.cells[row.start]),
                run.entries[row.multiple.polynomial as usize]
                    .monomials
                    .len(),
            )
        });
        let mut found = Vec::new();
        // Most rows reduce to zero. While they do, ever longer runs of them are tried at once.
        let (mut rest, mut stride) = (&targets[..], 1);
        while let Some(&target) = rest.first() {
            let batch = &rest[..stride.min(rest.len())];
            if batch.len() > 1 && self.are_zero(run, batch)? {
                (rest, stride) = (&rest[batch.len()..], 2 * stride);
                continue;
            }
            rest = &rest[1..];
            stride = match self.reduce(run, target, 0)? {
                Some(row) => {
                    self.pivots[self.cells[row.start] as usize] = Some(row);
                    found.push(row);
                    1
                }
                None if run.field.order() < LARGE_FIELD => 1,
                None => (batch.len() / 2).max(4),
            };
        }
        found.sort_by_key(|row| std::cmp::Reverse(self.cells[row.start]));
        self.targets = found;
        let mut names = self.reduce_tails(run)?;
        names.reverse();
        Some(names)
    }

    /// Whether a random combination of some rows reduces to zero, as it does just if they all do.
    fn are_zero(&mut self, run: &mut Run, rows: &[Row]) -> Option<bool> {
        let field = run.field;
        let coefficients = |row: &Row| &run.entries[row.multiple.polynomial as usize].coefficients;
        let (mut first, mut operations) = (usize::MAX, 0);
        for row in rows {
            add_multiple(
                field,
                &mut self.sums,
                field.random(),
                &self.cells[row.start..],
                coefficients(row),
            );
            first = first.min(self.cells[row.start] as usize);
            operations += coefficients(row).len();
        }
        for column in first..self.sums.len() {
            let value = take(field, &mut self.sums[column]);
            match self.pivots[column] {
                _ if value == 0 => {}
                Some(pivot) => {
                    let tail = &coefficients(&pivot)[1..];
                    add_multiple(
                        field,
                        &mut self.sums,
                        field.neg(&value),
                        &self.cells[pivot.start + 1..],
                        tail,
                    );
                    operations += tail.len() + 4;
                }
                None => {
                    self.sums[column..].fill(0);
                    return run.spend(operations).map(|()| false);
                }
            }
        }
        run.spend(operations).map(|()| true)
    }

    /// Reduces all but the leading term of each target, which is monic, and returns their entries.
    pub fn reduce_tails(&mut self, run: &mut Run) -> Option<Vec<usize>> {
        let mut names = Vec::new();
        for mut row in std::mem::take(&mut self.targets) {
            let cells = &self.cells[row.start..][..run.entries[row.multiple.polynomial as usize]
                .monomials
                .len()];
            if cells[1..]
                .iter()
                .any(|&column| self.pivots[column as usize].is_some())
            {
                row = self.reduce(run, row, 1)?.unwrap_or(row);
            }
            self.pivots[self.cells[row.start] as usize] = Some(row);
            names.push(row.multiple.polynomial as usize);
        }
        Some(names)
    }

    /// Clears the pivot columns of a row after its first `spared` terms. What is left, if
    /// anything, becomes an entry of the run.
    fn reduce(&mut self, run: &mut Run, row: Row, spared: usize) -> Option<Option<Row>> {
        let field = run.field;
        let coefficients = &run.entries[row.multiple.polynomial as usize].coefficients;
        let cells = &self.cells[row.start..][..coefficients.len()];
        cells
            .iter()
            .zip(coefficients)
            .for_each(|(&column, &c)| self.sums[column as usize] = c.into());
        let first = cells[0] as usize;
        let (mut history, mut rest) = (vec![row.multiple], Vec::<(u32, u64)>::new());
        let mut operations = (self.sums.len() - first) / 2;
        for column in first..self.sums.len() {
            let value = take(field, &mut self.sums[column]);
            match self.pivots[column].filter(|_| column >= first + spared) {
                _ if value == 0 => {}
                None => rest.push((column as u32, value)),
                Some(pivot) => {
                    let tail = &run.entries[pivot.multiple.polynomial as usize].coefficients[1..];
                    add_multiple(
                        field,
                        &mut self.sums,
                        field.neg(&value),
                        &self.cells[pivot.start + 1..],
                        tail,
                    );
                    history.push(pivot.multiple);
                    operations += tail.len() + 4;
                }
            }
        }
        run.spend(operations)?;
        let Some(inverse) = rest.first().and_then(|(_, lead)| field.inverse(lead)) else {
            return Some(None);
        };
        let reduced = Row {
            multiple: Multiple {
                polynomial: run.entries.len() as u32,
                shift: Table::ONE,
            },
            start: self.cells.len(),
        };
        self.cells.extend(rest.iter().map(|(column, _)| column));
        let (monomials, coefficients) = rest
            .iter()
            .map(|(column, c)| (self.monomials[*column as usize], field.mul(c, &inverse)))
            .unzip();
        run.entries.push(Entry {
            monomials,
            coefficients,
            history,
        });
        Some(Some(reduced))
    }
}

/// The value of a sum, which is left zero.
#[inline]
fn take(field: &Finite, sum: &mut u128) -> u64 {
    match std::mem::take(sum) {
        sum if sum != 0 && field.is_prime_field() => field.reduce(sum),
        sum => sum as u64,
    }
}

/// In a prime field a sum stays below p·2⁶⁴, and is reduced only when it is read.
#[inline]
fn add_multiple(
    field: &Finite,
    sums: &mut [u128],
    factor: u64,
    columns: &[u32],
    coefficients: &[u64],
) {
    let (terms, prime) = (columns.iter().zip(coefficients), field.characteristic());
    if !field.is_prime_field() {
        return terms.for_each(|(&i, c)| {
            sums[i as usize] = field
                .add(&(sums[i as usize] as u64), &field.mul(&factor, c))
                .into()
        });
    }
    for (&column, &c) in terms {
        let sum = &mut sums[column as usize];
        let total = *sum + u128::from(factor) * u128::from(c);
        let high = (total >> 64) as u64;
        *sum = u128::from(high.min(high.wrapping_sub(prime))) << 64 | u128::from(total as u64);
    }
}
