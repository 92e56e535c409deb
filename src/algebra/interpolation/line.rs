//! Rational functions of one variable, from their values at 1, 2, 3, …

use crate::algebra::univariate::Univariate;
use crate::algebra::{Field, Ring};
use crate::control::checkpoint;

/// Numerator and denominator, coprime and each up to a constant.
pub(super) type Sides<E> = [Vec<E>; 2];

/// Interpolation at the nodes 1, …, count. Written for any field, so that it can be recorded.
pub(super) struct Nodes<'a, F: Field> {
    ring: Univariate<'a, F>,
    /// ∏ (t − node).
    modulus: Vec<F::Element>,
    inverse_factorials: Vec<F::Element>,
}

impl<'a, F: Field> Nodes<'a, F> {
    pub fn new(field: &'a F, count: usize) -> Option<Self> {
        let ring = Univariate(field);
        let modulus = (1..=count).fold(ring.one(), |product, node| {
            times_linear(field, product, node, field.zero())
        });
        let mut inverse_factorials = vec![field.one(); count];
        inverse_factorials[count - 1] = field
            .inverse(&(1..count).fold(field.one(), |f, i| field.mul(&f, &field.small(i as i64))))?;
        for i in (1..count).rev() {
            inverse_factorials[i - 1] = field.mul(&inverse_factorials[i], &field.small(i as i64));
        }
        Some(Self {
            ring,
            modulus,
            inverse_factorials,
        })
    }

    /// Newton's forward differences.
    fn polynomial(&self, values: &[F::Element]) -> Vec<F::Element> {
        let field = self.ring.0;
        let mut differences = values.to_vec();
        for order in 1..values.len() {
            checkpoint();
            (order..values.len())
                .rev()
                .for_each(|i| differences[i] = field.sub(&differences[i], &differences[i - 1]));
        }
        let terms = self.ring.trimmed(differences).into_iter().enumerate().rev();
        terms.fold(Vec::new(), |sum, (i, d)| {
            times_linear(
                field,
                sum,
                i + 1,
                field.mul(&d, &self.inverse_factorials[i]),
            )
        })
    }

    /// The function, if its degrees add up to at most count − 2. On a random line Euclid's
    /// remainders lose one degree at a time until they reach it, and then more.
    pub fn fraction(&self, values: &[F::Element]) -> Option<Sides<F::Element>> {
        let ring = &self.ring;
        let (mut before, mut rest) = (self.modulus.clone(), self.polynomial(values));
        let (mut earlier, mut cofactor) = (Vec::new(), ring.one());
        while rest.len() + 1 == before.len() {
            if rest.len() <= 1 {
                return None;
            }
            checkpoint();
            let (quotient, next) = ring.div_rem(&before, &rest);
            (before, rest) = (rest, next);
            (cofactor, earlier) = (
                ring.sub(&earlier, &ring.mul(&quotient, &cofactor)),
                cofactor,
            );
        }
        Some([rest, cofactor])
    }
}

/// `p·(t − node) + constant`.
fn times_linear<F: Field>(
    field: &F,
    mut p: Vec<F::Element>,
    node: usize,
    constant: F::Element,
) -> Vec<F::Element> {
    checkpoint();
    let node = field.small(node as i64);
    p.insert(0, constant);
    for i in 1..p.len() {
        let (low, high) = p.split_at_mut(i);
        field.sub_product(&mut low[i - 1], &high[0], &node);
    }
    p
}

/// A squarefree factor of one side.
pub(super) struct Part<E> {
    pub polynomial: Vec<E>,
    pub multiplicity: u32,
    pub is_below: bool,
}

/// The squarefree decompositions of both sides.
pub(super) fn parts<F: Field>(field: &F, sides: &Sides<F::Element>) -> Vec<Part<F::Element>> {
    let side = |is_below: bool| {
        let factors = Univariate(field).squarefree(&sides[usize::from(is_below)]);
        factors
            .into_iter()
            .map(move |(polynomial, multiplicity)| Part {
                polynomial,
                multiplicity,
                is_below,
            })
    };
    side(false).chain(side(true)).collect()
}
