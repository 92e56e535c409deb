//! Invariants of group actions, by the method of Hubert and Kogan.

mod algebra;
mod api;
mod cli;
mod control;
mod error;
mod geometry;
mod groebner;
mod language;
mod notebook;
mod render;
mod shell;

pub use api::{Error, Session};
pub use cli::main;
pub use render::Format;
