//! Unicode Normalization Form C, which every string is compared and written in (serialization.md §4.5 and §9.6).

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

#[inline]
pub(super) fn is_normal(text: &str) -> bool {
    // Nothing below U+0300, whose first byte is 0xCC, changes or combines. No early exit, so that it is vectorised.
    text.bytes().fold(0, u8::max) < 0xCC || is_nfc(text)
}

/// `text` in Normalization Form C.
pub(super) fn normalise(text: Cow<'_, str>) -> Cow<'_, str> {
    if is_normal(&text) {
        text
    } else {
        Cow::Owned(text.nfc().collect())
    }
}
