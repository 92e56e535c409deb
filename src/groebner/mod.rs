//! Gröbner bases, normal forms and elimination: exact over any field, and by probes over Q(z).

mod buchberger;
mod f4;
mod family;
mod hilbert;
mod ideal;
mod inverses;
#[cfg(test)]
mod luck_tests;
mod minimal;
mod named;
mod order;
mod pairs;
mod presentation;
mod quotient;
mod solver;
mod source;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use buchberger::normal_form;
pub(crate) use family::{Family, Generic, Probe, generic_basis, sample_basis};
pub(crate) use hilbert::{Extent, independent_variables};
pub(crate) use ideal::{Ideal, over_field};
pub(crate) use inverses::Inverses;
pub(crate) use minimal::minimal_generators;
pub(crate) use named::{IdealPolynomial, TermOrder};
pub(crate) use order::{Comparison, Monomial, Order};
pub(crate) use presentation::Presentation;
pub(crate) use quotient::{MAX_POINTS, Quotient};
pub(crate) use solver::{Solver, UNLIMITED, basis_of_points};
pub(crate) use source::{Basis, Cached, Recipe, Source};
pub(crate) use sparse::{Sparse, SparseRing, Template, is_unit};
