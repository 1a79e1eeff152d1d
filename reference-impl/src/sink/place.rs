//! What a diagnostic can point at.

use std::ops::Range;

use crate::json::Value;

/// Something that a diagnostic can point at. It is asked only if the diagnostic is kept.
pub(crate) trait Place {
    fn pointer(&self) -> String;

    /// The pointer, cut back to whole tokens if it is longer than `max_bytes`, and whether it is complete.
    fn pointer_within(&self, max_bytes: usize) -> (String, bool) {
        let pointer = self.pointer();
        match pointer.as_bytes().get(..=max_bytes) {
            Some(head) => (pointer[..memchr::memrchr(b'/', head).unwrap_or(0)].to_owned(), false),
            None => (pointer, true),
        }
    }

    fn bytes(&self) -> Option<Range<usize>> {
        None
    }
}

impl Place for Value<'_> {
    fn pointer(&self) -> String {
        self.path()
    }

    fn pointer_within(&self, max_bytes: usize) -> (String, bool) {
        self.path_within(max_bytes)
    }

    fn bytes(&self) -> Option<Range<usize>> {
        Some(self.span())
    }
}

/// A pointer into a value that has no text.
impl Place for &str {
    fn pointer(&self) -> String {
        (*self).to_owned()
    }
}

/// A stretch of text that belongs to no value.
impl Place for Range<usize> {
    fn pointer(&self) -> String {
        String::new()
    }

    fn bytes(&self) -> Option<Range<usize>> {
        Some(self.clone())
    }
}
