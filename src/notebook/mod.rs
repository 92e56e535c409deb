//! Scripts as documents: recorded results, lessons, exported pages, and the Jupyter kernel.

mod check;
mod demo;
mod document;
mod export;
mod kernel;
mod lessons;
mod output;
mod prose;

pub(crate) use check::check;
pub(crate) use demo::demo;
pub(crate) use export::{Target, export};
pub(crate) use kernel::{install_kernel, serve_kernel};
pub(crate) use lessons::list_lessons;
