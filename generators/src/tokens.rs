//! Splits a document of any format into tokens, knowing no grammar.

use std::ops::Range;

/// Where each token is. A token is a run of ASCII letters and digits, any other one character, or a byte that is not
/// UTF-8. Together they cover the document.
pub(crate) fn spans(bytes: &[u8]) -> Vec<Range<usize>> {
    let (mut spans, mut at) = (Vec::<Range<usize>>::new(), 0);
    for chunk in bytes.utf8_chunks() {
        let widths = chunk.valid().chars().map(char::len_utf8);
        for width in widths.chain(chunk.invalid().iter().map(|_| 1)) {
            match spans.last_mut() {
                Some(word) if bytes[word.start].is_ascii_alphanumeric() && bytes[at].is_ascii_alphanumeric() => {
                    word.end += 1;
                }
                _ => spans.push(at..at + width),
            }
            at += width;
        }
    }
    spans
}

/// `bytes` with `new` in place of `range`.
pub(crate) fn replaced(bytes: &[u8], range: Range<usize>, new: &[u8]) -> Vec<u8> {
    [&bytes[..range.start], new, &bytes[range.end..]].concat()
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_stay_whole_and_every_byte_is_in_a_token() {
        let bytes = b"ab1 =\xC3\xA9\xFF\xFEx";
        let tokens: Vec<_> = super::spans(bytes).into_iter().map(|span| &bytes[span]).collect();
        assert_eq!(tokens, [&b"ab1"[..], b" ", b"=", b"\xC3\xA9", b"\xFF", b"\xFE", b"x"]);
    }
}
