//! Front ends: the runner of statements, the console that it prints to, and the line editor.

mod completion;
mod console;
#[cfg(test)]
mod docs;
mod editor;
mod files;
mod front;
mod guard;
pub(crate) mod highlight;
mod interactive;
mod journal;
mod load;
mod progress;
mod prompt;
pub(crate) mod record;
mod restore;
mod runner;
mod save;
mod show;
mod transcript;

pub(crate) use completion::{completions, enclosing_call};
pub(crate) use console::{Color, Console};
pub(crate) use files::{read_script, reason, replace, resolve};
pub(crate) use front::Front;
pub(crate) use interactive::interact;
pub(crate) use prompt::Prompt;
pub(crate) use runner::{Failure, Flow, Runner};
pub(crate) use save::is_saved_session;
pub(crate) use transcript::Transcript;
