//! Invariants of group actions, by the method of Hubert and Kogan.

mod algebra;
mod control;
mod error;
