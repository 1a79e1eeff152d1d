//! Recursion that cannot overflow.

/// Runs `body`, first moving to a fresh piece of stack if little is left.
///
/// A grammar reads best as recursive functions. Each cycle of calls that follows a document's nesting
/// passes through here, so that only [`Limits`](crate::Limits) bound the depth.
pub(crate) fn descend<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, body)
}
