//! Invariants of group actions, by the method of Hubert and Kogan.
