//! Counts what this thread has read from documents, for the tests of growth. Outside tests it compiles to nothing.

#[cfg(test)]
thread_local! {
    static TAKEN: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// A visit to a node is a step, and so are eight bytes of its text.
#[inline(always)]
pub(super) fn take(_steps: usize) {
    #[cfg(test)]
    TAKEN.set(TAKEN.get() + _steps as u64);
}

#[cfg(test)]
pub(crate) fn taken() -> u64 {
    TAKEN.get()
}
