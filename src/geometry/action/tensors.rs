//! The actions that a linear one induces: on forms, tensors, matrices and the dual space.

use indexmap::IndexSet;

use super::Action;
use super::build::{apart_from, require_few_coordinates};
use crate::algebra::matrix::{self, Rows, square, transposed};
use crate::algebra::{Fraction, Fractions, Places, Polynomial, Ring, Symbol};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::geometry::Group;
use crate::geometry::group::{entry_names, indexed, numbered, renamed};

/// The matrices here are dense.
const MAX_COORDINATES: usize = 1000;

/// The matrix of an action. An affine one is linear on the points (z, 1).
struct Representation {
    matrix: Rows<Fraction>,
    is_affine: bool,
    /// Whether it is that of GL, SL or PGL.
    is_full: bool,
}

impl Action {
    fn exact(&self) -> Fractions {
        Fractions {
            characteristic: self.characteristic(),
        }
    }

    fn representation(&self) -> Result<Representation> {
        if let Ok(natural) = self.group().natural()
            && let Some(matrix) = natural.full.clone().filter(|_| {
                natural.formulas == self.formulas() && natural.coordinates == self.coordinates()
            })
        {
            return Ok(Representation {
                matrix,
                is_affine: false,
                is_full: true,
            });
        }
        let (coordinates, exact) = (self.coordinates(), self.exact());
        require_few_coordinates(coordinates.len(), MAX_COORDINATES)?;
        let row = |(f, &z): (&Fraction, &Symbol)| {
            let mut row = vec![exact.zero(); coordinates.len() + 1];
            for (exponents, c) in f.numerator().collect(coordinates) {
                if exponents.iter().sum::<u32>() > 1
                    || coordinates.iter().any(|&v| f.denominator().mentions(v))
                {
                    return Err(Error::new(
                        "this action is neither linear nor affine: look at the image of {}",
                    )
                    .citing(z));
                }
                let column = exponents
                    .iter()
                    .position(|&e| e == 1)
                    .unwrap_or(coordinates.len());
                row[column] = &Fraction::from(c)
                    * &Fraction::from_coprime(Polynomial::one(), f.denominator().clone());
            }
            Ok(row)
        };
        let mut matrix = self
            .formulas()
            .iter()
            .zip(coordinates)
            .map(row)
            .collect::<Result<Rows<_>>>()?;
        let is_affine = matrix.iter().any(|row| !row[coordinates.len()].is_zero());
        if is_affine {
            matrix.push(
                (0..=coordinates.len())
                    .map(|j| exact.small((j == coordinates.len()).into()))
                    .collect(),
            );
        } else {
            matrix
                .iter_mut()
                .for_each(|row| row.truncate(coordinates.len()));
        }
        Ok(Representation {
            matrix,
            is_affine,
            is_full: false,
        })
    }

    /// The matrix of a linear action, or of an affine or projective one on the points (z, 1).
    pub fn matrix(&self) -> Result<Rows<Fraction>> {
        Ok(self.representation()?.matrix)
    }

    /// The coordinates, under free names, and their images under `matrix`.
    fn linear(&self, names: Vec<Symbol>, matrix: &Rows<Fraction>) -> (Vec<Symbol>, Vec<Fraction>) {
        let names = apart_from(names, self.group().parameters());
        let image = |row: &Vec<Fraction>| {
            checkpoint();
            let terms = row.iter().zip(&names).filter(|(c, _)| !c.is_zero());
            Fraction::sum(&terms.map(|(c, &z)| c * &z.into()).collect::<Vec<_>>())
        };
        let formulas = matrix.iter().map(image).collect();
        (names, formulas)
    }

    fn induced(&self, names: Vec<Symbol>, matrix: &Rows<Fraction>) -> Result<Self> {
        let (coordinates, formulas) = self.linear(names, matrix);
        self.derived(coordinates, formulas)
    }

    /// On the coefficients of the forms f of this degree, by f ↦ f∘M⁻¹. For an affine action
    /// they are the polynomials of at most this degree.
    pub fn forms(&self, degree: usize) -> Result<Self> {
        let Representation {
            matrix,
            is_affine,
            is_full,
        } = self.representation()?;
        let monomials = monomials(matrix.len(), degree)?;
        let substitution = if is_full {
            transposed(&matrix)
        } else {
            inverse(self.group(), &matrix)?
        };
        let name = |m: &Vec<usize>| {
            let exponent = |i| m.iter().filter(|&&j| j == i).count();
            match matrix.len() - usize::from(is_affine) {
                2 if !is_affine => indexed("a", [exponent(1)], 0),
                count => indexed("a", (0..count).map(exponent), degree),
            }
        };
        let power = symmetric_power(&self.exact(), &substitution, degree)?;
        Ok(self
            .induced(monomials.iter().map(name).collect(), &transposed(&power))?
            .transposed_if(is_full || self.0.is_transposed))
    }

    /// On the symmetric tensors of this rank, whose entries move as the products of the coordinates do.
    pub fn symmetric_tensors(&self, rank: usize) -> Result<Self> {
        let matrix = self.matrix()?;
        let name = |m: &Vec<usize>| indexed("x", m.iter().map(|i| i + 1), matrix.len());
        self.induced(
            monomials(matrix.len(), rank)?.iter().map(name).collect(),
            &symmetric_power(&self.exact(), &matrix, rank)?,
        )
    }

    /// On matrices, by X ↦ MXM⁻¹.
    pub fn conjugation(&self) -> Result<Self> {
        let matrix = self.matrix()?;
        require_few_coordinates(matrix.len().pow(2), MAX_COORDINATES)?;
        let dual = transposed(&inverse(self.group(), &matrix)?);
        self.induced(
            entry_names("x", matrix.len()).concat(),
            &kronecker(&matrix, &dual),
        )
    }

    /// On rows, by u ↦ uM⁻¹.
    pub fn dual(&self) -> Result<Self> {
        let matrix = self.matrix()?;
        self.induced(
            numbered("u", matrix.len()),
            &transposed(&inverse(self.group(), &matrix)?),
        )
    }

    /// Of at least one action of one group.
    pub fn tensor_product(actions: &[Self]) -> Result<Self> {
        let actions = Self::aligned(actions)?;
        let matrices = actions
            .iter()
            .enumerate()
            .map(|(i, action)| action.matrix().map_err(|error| error.blaming(i)));
        let (coordinates, formulas) =
            actions[0].on_tensors(&matrices.collect::<Result<Vec<_>>>()?)?;
        actions[0].joint(coordinates, formulas)
    }

    /// The product of at least one group, each of which acts on one index of a tensor.
    pub fn outer_product(groups: &[Group]) -> Result<Self> {
        let (product, mut first) = (Self::natural(&Group::product(groups)?)?, 0);
        let mut matrices = Vec::new();
        for group in groups {
            let names = &product.group().parameters()[first..][..group.parameters().len()];
            let matrix = Self::natural(group)?.matrix()?;
            matrices.push(
                matrix
                    .iter()
                    .map(|row| renamed(row, group.parameters(), names))
                    .collect(),
            );
            first += names.len();
        }
        let (coordinates, formulas) = product.on_tensors(&matrices)?;
        product.derived(coordinates, formulas)
    }

    fn on_tensors(&self, matrices: &[Rows<Fraction>]) -> Result<(Vec<Symbol>, Vec<Fraction>)> {
        require_few_coordinates(
            matrices.iter().map(Vec::len).fold(1, usize::saturating_mul),
            MAX_COORDINATES,
        )?;
        let (mut indices, mut product) = (vec![Vec::new()], vec![vec![self.exact().one()]]);
        for matrix in matrices {
            indices = indices
                .iter()
                .flat_map(|head| (1..=matrix.len()).map(move |i| [&head[..], &[i]].concat()))
                .collect();
            product = kronecker(&product, matrix);
        }
        let largest = matrices.iter().map(Vec::len).max().unwrap_or(0);
        Ok(self.linear(
            indices
                .into_iter()
                .map(|index| indexed("x", index, largest))
                .collect(),
            &product,
        ))
    }

    /// Checks that actions are of one group, and makes each element mean the same in all of them.
    pub(super) fn aligned(actions: &[Self]) -> Result<Vec<Self>> {
        let group = actions[0].group();
        if let Some(other) = actions.iter().position(|action| action.group() != group) {
            return Err(Error::new("these are actions of different groups")
                .help("`product(G, H)` lets each group act on coordinates of its own")
                .blaming(other));
        }
        if actions
            .iter()
            .all(|action| action.0.is_transposed == actions[0].0.is_transposed)
        {
            return Ok(actions.to_vec());
        }
        actions
            .iter()
            .map(|action| {
                if action.0.is_transposed {
                    action.untransposed()
                } else {
                    Ok(action.clone())
                }
            })
            .collect()
    }

    fn untransposed(&self) -> Result<Self> {
        let matrix = Self::natural(self.group())?.matrix()?;
        // After the entries, GL has the inverse of the determinant.
        let values = transposed(&inverse(self.group(), &matrix)?)
            .into_iter()
            .flatten()
            .chain([matrix::determinant(&self.exact(), &matrix)]);
        let arrows: Vec<(Symbol, Fraction)> = self
            .group()
            .parameters()
            .iter()
            .copied()
            .zip(values)
            .collect();
        let formulas = Error::retrying(|| {
            self.formulas()
                .iter()
                .map(|f| f.substitute(&arrows))
                .collect()
        })?;
        Ok(self
            .derived(self.coordinates().to_vec(), formulas)?
            .transposed_if(false))
    }
}

/// A short formula for the inverse of a matrix, which holds on the group.
fn inverse(group: &Group, matrix: &Rows<Fraction>) -> Result<Rows<Fraction>> {
    let (exact, sample, size) = (
        Fractions {
            characteristic: group.characteristic(),
        },
        group.sample(),
        matrix.len(),
    );
    let (field, places) = (&sample.field, Places::new(group.parameters()));
    // Functions are equal on the group if they are at a general element of each component.
    let values = |f: &Fraction| {
        sample
            .elements
            .iter()
            .map(|element| f.evaluate(field, places.at(element)))
            .collect::<Option<Vec<u64>>>()
    };
    let among = |formulas: Vec<Fraction>, wanted: Vec<Vec<u64>>| {
        let known: Vec<_> = formulas.iter().map(values).collect();
        let find = |wanted| {
            known
                .iter()
                .position(|values| values.as_ref() == Some(wanted))
                .map(|i| formulas[i].clone())
        };
        wanted
            .iter()
            .map(find)
            .collect::<Option<Vec<Fraction>>>()
            .filter(|_| sample.rest().is_none())
    };
    let rearranged = || {
        let entries = transposed(
            &matrix
                .iter()
                .flatten()
                .map(values)
                .collect::<Option<Vec<_>>>()?,
        );
        let invert = |entries: &Vec<u64>| {
            Some(matrix::inverse(field, &square(size, |i, j| entries[i * size + j]))?.concat())
        };
        let signed = matrix
            .iter()
            .flatten()
            .flat_map(|f| [f.clone(), -f])
            .chain([exact.zero()]);
        among(
            signed.collect(),
            transposed(&entries.iter().map(invert).collect::<Option<Vec<_>>>()?),
        )
    };
    if let Some(entries) = rearranged() {
        return Ok(entries.chunks(size).map(<[_]>::to_vec).collect());
    }
    let is_last_unit = |j: usize| matrix[size - 1][j] == exact.small((j == size - 1).into());
    if size > 1 && (0..size).all(is_last_unit) {
        let mut rows = inverse(group, &square(size - 1, |i, j| matrix[i][j].clone()))?;
        let shift: Vec<Fraction> = matrix.iter().map(|row| -&row[size - 1]).collect();
        rows.iter_mut()
            .for_each(|row| row.push(matrix::dot(&exact, row, &shift)));
        rows.push(matrix[size - 1].clone());
        return Ok(rows);
    }
    let reciprocal = Error::retrying(|| matrix::determinant(&exact, matrix).inverse())?;
    let simple = [exact.one()]
        .into_iter()
        .chain(group.parameters().iter().map(|&v| v.into()));
    let scale = values(&reciprocal)
        .and_then(|wanted| among(simple.collect(), vec![wanted])?.pop())
        .unwrap_or(reciprocal);
    let adjugate = matrix::adjugate(&exact, matrix);
    Ok(square(size, |i, j| &adjugate[i][j] * &scale))
}

fn kronecker(a: &Rows<Fraction>, b: &Rows<Fraction>) -> Rows<Fraction> {
    let size = b.len();
    square(a.len() * size, |i, j| {
        checkpoint();
        &a[i / size][j / size] * &b[i % size][j % size]
    })
}

/// The monomials of a degree in `count` variables, each as its factors in increasing order.
fn monomials(count: usize, degree: usize) -> Result<IndexSet<Vec<usize>>> {
    if !(1..MAX_COORDINATES).contains(&degree) {
        return Err(Error::new(format!(
            "the degree must be from 1 to {}, not {degree}",
            MAX_COORDINATES - 1
        )));
    }
    let mut monomials = vec![Vec::new()];
    for _ in 0..degree {
        let longer = |m: &Vec<usize>| {
            (m.last().copied().unwrap_or(0)..count)
                .map(|i| [&m[..], &[i]].concat())
                .collect::<Vec<_>>()
        };
        monomials = monomials.iter().flat_map(longer).collect();
        require_few_coordinates(monomials.len(), MAX_COORDINATES)?;
    }
    Ok(monomials.into_iter().collect())
}

/// The matrix by which the monomials of a degree move when the variables move by `matrix`.
fn symmetric_power(
    exact: &Fractions,
    matrix: &Rows<Fraction>,
    degree: usize,
) -> Result<Rows<Fraction>> {
    let (variables, monomials) = (
        Symbol::hidden("form", matrix.len()),
        monomials(matrix.len(), degree)?,
    );
    let point: Vec<Fraction> = variables.iter().map(|&v| v.into()).collect();
    let images: Vec<Fraction> = matrix
        .iter()
        .map(|row| matrix::dot(exact, row, &point))
        .collect();
    let row = |m: &Vec<usize>| {
        let image = m.chunk_by(|a, b| a == b).fold(exact.one(), |product, run| {
            &product * &images[run[0]].pow(run.len() as u64)
        });
        let scale = Fraction::from_coprime(Polynomial::one(), image.denominator().clone());
        let mut row = vec![exact.zero(); monomials.len()];
        for (exponents, c) in image.numerator().collect(&variables) {
            let factors: Vec<usize> = exponents
                .iter()
                .enumerate()
                .flat_map(|(i, &e)| std::iter::repeat_n(i, e as usize))
                .collect();
            if let Some(column) = monomials.get_index_of(&factors) {
                row[column] = &Fraction::from(c) * &scale;
            }
        }
        row
    };
    Ok(monomials.iter().map(row).collect())
}
