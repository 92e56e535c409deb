//! Values that are computed when they are first asked for.
//!
//! No lock is held meanwhile: a thread that waits for others takes up more tasks, and one of those
//! may ask for the same value.

use std::convert::Infallible;
use std::sync::OnceLock;

/// A failure or an interrupt leaves nothing behind.
pub(crate) fn kept<T, E>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, E>,
) -> Result<&T, E> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

/// [`kept`], for what cannot fail.
pub(crate) fn kept_surely<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    let Ok(value) = kept(cell, || Ok::<T, Infallible>(compute()));
    value
}
