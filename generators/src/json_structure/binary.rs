//! The encodings and compressions of a `binary` value (§3.8.4, §3.8.5).

use data_encoding::{BASE32, BASE32HEX, BASE64, BASE64URL, Encoding, HEXUPPER};

/// One of the encodings of RFC 4648.
pub(super) struct ContentEncoding {
    pub(super) name: &'static str,
    pub(super) requirement: &'static str,
    pub(super) codec: Encoding,
    /// Texts that no bytes encode to, however lenient one is about case and padding.
    pub(super) bad: &'static [&'static str],
}

/// The default is first.
pub(super) static ENCODINGS: [ContentEncoding; 5] = [
    encoding(
        "base64",
        id!("binary-base64"),
        BASE64,
        &["QU*D", "-_-_", "QUJD\n", "QU JD", "QUJDR", "QQ==QUJD", "QUJé"],
    ),
    encoding(
        "base64url",
        id!("binary-base64url"),
        BASE64URL,
        &["QU*D", "+/+/", "QUJD\n", "QUJDR", "Q==="],
    ),
    encoding(
        "base16",
        id!("binary-base16"),
        HEXUPPER,
        &["AG", "ABC", "0xAB", "AB\n", "AB CD", "١٢"],
    ),
    encoding(
        "base32",
        id!("binary-base32"),
        BASE32,
        &["ABCDEF01", "ABCDEFG8", "MFQ=====", "ABCDEFGH\n", "A"],
    ),
    encoding(
        "base32hex",
        id!("binary-base32hex"),
        BASE32HEX,
        &["0123456W", "000=====", "01234567\n", "0"],
    ),
];

const fn encoding(
    name: &'static str,
    requirement: &'static str,
    codec: Encoding,
    bad: &'static [&'static str],
) -> ContentEncoding {
    ContentEncoding {
        name,
        requirement,
        codec,
        bad,
    }
}

/// Each algorithm, with its stream for no bytes, so that an implementation may unpack the value.
pub(super) const COMPRESSIONS: [(&str, &[u8]); 4] = [
    ("gzip", b"\x1F\x8B\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0"),
    ("deflate", b"\x03\0"),
    ("zlib", b"\x78\x9C\x03\0\0\0\0\x01"),
    ("brotli", b"\x06"),
];
