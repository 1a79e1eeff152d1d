//! Unicode Normalization Form C, which every string is compared and written in (serialization.md §4.5 and §9.6).

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc_stream_safe};

use crate::short;

/// How much text of one document is normalised. A run of combining marks is sorted whole, which takes up to 16 bytes
/// for each byte of it.
pub(super) const MAX_NORMALISED_BYTES: usize = 8 << 20;

/// Whether `text` is in NFC, as far as can be told in constant memory: it is false for any run of over 30 marks.
#[inline]
pub(super) fn is_plainly_normal(text: &str) -> bool {
    // Nothing below U+0300, whose first byte is 0xCC, changes or combines.
    short::all(text.as_bytes(), |byte| byte < 0xCC) || is_nfc_stream_safe(text)
}

/// `text` in NFC. One that is too long to normalise is left as it is, and the check of its document says so.
#[inline]
pub(super) fn normalise(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.len() > MAX_NORMALISED_BYTES || is_plainly_normal(&text) {
        text
    } else {
        Cow::Owned(text.nfc().collect())
    }
}
