//! From bytes to text: UTF-8, or a message that names what the file is instead.

use super::error::{ENCODING, SyntaxError, WIDE_ENCODING};

pub(super) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The text of a file in UTF-8, without its byte-order mark. Any other encoding is named in the error.
pub fn decode_text(bytes: &[u8]) -> Result<&str, SyntaxError> {
    utf8(bytes).map(|text| text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text))
}

pub(super) fn utf8(bytes: &[u8]) -> Result<&str, SyntaxError> {
    if let Some(name) = wide_encoding(bytes) {
        return Err(SyntaxError::new(
            WIDE_ENCODING,
            0,
            format!("the text is {name}, not UTF-8; save it as UTF-8"),
        ));
    }
    simdutf8::compat::from_utf8(bytes).map_err(|error| {
        let offset = error.valid_up_to();
        let byte = bytes.get(offset).copied().unwrap_or_default();
        let message = match error.error_len() {
            None => "the text ends inside a UTF-8 sequence".to_owned(),
            Some(_) => format!(
                "byte 0x{byte:02X} is not valid UTF-8 here; the text may be in a legacy code page such as Windows-1252: save it as UTF-8"
            ),
        };
        SyntaxError::new(ENCODING, offset, message)
    })
}

/// JSON starts with an ASCII character, so zero bytes give away a wide encoding that has no mark.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Some("UTF-32 (big-endian)"),
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Some("UTF-32 (little-endian)"),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F] | [0, 1..=0x7F, 0, _, ..] => Some("UTF-16 (big-endian)"),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0] | [1..=0x7F, 0, _, 0, ..] => Some("UTF-16 (little-endian)"),
        _ => None,
    }
}
