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

use std::sync::OnceLock;

use crate::algebra::{Fraction, Symbol};
use crate::error::Result;

/// Computes a value when it is first asked for. A failure or an interrupt leaves nothing behind.
fn kept<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

/// The same for what cannot fail. Neither holds a lock while it computes: a thread that waits for
/// others takes up more tasks meanwhile, and one of those may ask for the same value.
fn kept_surely<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

fn as_functions(symbols: &[Symbol]) -> Vec<Fraction> {
    symbols.iter().map(|&symbol| symbol.into()).collect()
}
