//! Front ends: the runner of statements, the console that it prints to, and the line editor.

mod console;
#[cfg(test)]
mod docs;
mod editor;
mod front;
mod guard;
mod highlight;
mod interactive;
mod progress;
mod runner;
mod save;
mod transcript;

pub(crate) use console::{Color, Console};
pub(crate) use front::Front;
pub(crate) use interactive::interact;
pub(crate) use runner::{Failure, Flow, Runner};
pub(crate) use save::reason;
pub(crate) use transcript::Transcript;
