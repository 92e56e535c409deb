//! Hubert and Kogan's constructions: groups, actions, cross-sections, invariants and rewriting.
//!
//! What holds at a generic point is decided at a random one of a large finite field.

mod action;
mod algebraic;
mod canonical;
mod forecast;
mod frame;
mod graph;
mod group;
mod invariants;
mod jets;
mod names;
mod orbit;
pub(crate) mod picture;
mod proof;
mod reduction;
mod relations;
mod replacement;
mod ring;
mod scalings;
mod section;
mod transport;

pub(crate) use action::Action;
pub(crate) use algebraic::{Algebraic, Choice, Number, Root};
pub(crate) use frame::VectorField;
pub(crate) use graph::Graph;
pub(crate) use group::Group;
pub(crate) use invariants::{Generation, Generators};
pub(crate) use jets::{Curve, Jets};
pub(crate) use names::space;
pub(crate) use proof::{Finding, Standing, verify_basis, verify_rewriting};
pub(crate) use reduction::System;
pub(crate) use relations::relations;
pub(crate) use section::Section;

use crate::algebra::{Fraction, Symbol};

fn as_functions(symbols: &[Symbol]) -> Vec<Fraction> {
    symbols.iter().map(|&symbol| symbol.into()).collect()
}
