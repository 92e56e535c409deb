//! Notices early that an answer is too large to compute, and says how large.

use crate::algebra::linear::Echelon;
use crate::algebra::program::Program;
use crate::algebra::{Duals, Field, Finite, MAX_TERMS, Ring};
use crate::control;

/// Operations in the lanes, a second or two, that any reconstruction may spend. An estimate is
/// only a bound, so it is not consulted about work that ends sooner.
const FREE_OPERATIONS: f64 = 1e10;

/// The work spent on a reconstruction, and the largest polynomial in its answer.
pub(super) struct Budget<'a> {
    pub program: &'a Program,
    pub inputs: usize,
    pub output: usize,
    pub degree: u32,
    /// How many inputs that output depends on.
    pub variables: usize,
    pub spent: f64,
}

impl Budget<'_> {
    pub fn spend(&mut self, operations: f64) {
        let was_free = self.spent <= FREE_OPERATIONS;
        self.spent += operations;
        if !was_free
            || self.spent <= FREE_OPERATIONS
            || monomials(self.degree, self.variables) < MAX_TERMS as f64
        {
            return;
        }
        // Each grading confines the exponents to a hyperplane.
        let terms = monomials(self.degree, self.dimension().unwrap_or(self.variables));
        if terms > MAX_TERMS as f64 {
            control::too_large(format!(
                "the answer is too large: it has a polynomial of degree {} in {} variables, with up to about 10^{:.0} terms, and the limit is {MAX_TERMS}",
                self.degree,
                self.variables,
                terms.log10()
            ));
        }
    }

    /// The dimension of the output's Newton polytopes: the rank of the changes in its logarithmic gradient.
    fn dimension(&self) -> Option<usize> {
        let (field, program) = (Finite::large(0), self.program.select(&[self.output]));
        let gradient = || {
            let point = field.random_point(self.inputs);
            let slope = |v: usize| {
                let moved: Vec<(u64, u64)> = point
                    .iter()
                    .enumerate()
                    .map(|(w, &x)| (x, if v == w { x } else { 0 }))
                    .collect();
                let (value, slope) = program.run(&Duals(&field), &moved)?[0];
                field.div(&slope, &value)
            };
            (0..self.inputs).map(slope).collect::<Option<Vec<u64>>>()
        };
        let (first, mut changes) = (gradient()?, Echelon::new(&field));
        while changes.insert(
            gradient()?
                .iter()
                .zip(&first)
                .map(|(a, b)| field.sub(a, b))
                .collect(),
        ) {}
        Some(changes.rank())
    }
}

/// The number of monomials of degree at most `degree`.
fn monomials(degree: u32, variables: usize) -> f64 {
    (1..=variables)
        .map(|i| (f64::from(degree) + i as f64) / i as f64)
        .product()
}
