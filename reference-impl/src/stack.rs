//! Recursion that cannot overflow.
//!
//! What recursive code calls is forced inline only in optimised builds. In others, each copy would add to its frames.

/// The stack that one call may use before the next [`descend`].
const RED_ZONE: usize = 128 << 10;
const PIECE: usize = 2 << 20;
/// More than one level of nesting takes in any spec.
const BYTES_PER_LEVEL: usize = 2 << 10;
const MAX_RESERVED: usize = 64 << 20;

/// Runs `body`, first moving to a fresh piece of stack if little is left.
///
/// A grammar reads best as recursive functions. Each cycle of calls that follows a document's nesting
/// passes through here, so that only [`Limits`](crate::Limits) bound the depth.
pub(crate) fn descend<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, PIECE, body)
}

/// Runs `body` with room for so many `levels` of nesting in one piece.
///
/// Otherwise a wide array could lie just where a piece ends, and each of its elements would map and unmap a new one.
pub(crate) fn with_room_for<T>(levels: usize, body: impl FnOnce() -> T) -> T {
    let needed = RED_ZONE + levels.saturating_mul(BYTES_PER_LEVEL).min(MAX_RESERVED);
    stacker::maybe_grow(needed, needed + PIECE, body)
}
