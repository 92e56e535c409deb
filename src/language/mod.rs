//! The language: its text, syntax, values, built-in functions and sessions.

mod algebraic;
mod arithmetic;
pub(crate) mod builtins;
mod diagnostic;
mod evaluate;
pub(crate) mod explanation;
mod fields;
pub(crate) mod help;
mod limits;
mod list;
mod matrix;
pub(crate) mod names;
mod session;
mod slips;
mod source;
pub(crate) mod suggest;
pub(crate) mod syntax;
mod value;

pub(crate) use algebraic::MAX_ROOT_ORDER;
pub(crate) use diagnostic::{Diagnostic, Result, Span, counted};
pub(crate) use session::Session;
pub(crate) use source::{MAX_MEGABYTES, Source};
pub(crate) use value::{Shape, Value};
