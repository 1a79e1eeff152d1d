//! A shortcut past the full parsers of URIs and IRIs.

use crate::short;

/// Whether `text` is a scheme, perhaps a host name, and a path of plain characters. Most URIs are.
pub(crate) fn is_plain_uri(text: &str) -> bool {
    let scheme = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let has_port = match &text.as_bytes()[scheme..] {
        [b':', b'/', b'/', rest @ ..] => rest.iter().find(|byte| matches!(byte, b'/' | b':')) == Some(&b':'),
        [b':', ..] => false,
        _ => return false,
    };
    let is_plain = |byte: u8| matches!(byte, b'-'..=b':') | byte.is_ascii_alphabetic() | (byte == b'_');
    scheme > 0 && !has_port && short::all(text.as_bytes(), is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_uri_is_a_uri() {
        let pieces = [
            "", "a", "7", ":", "/", "//", ".", "-", "_", "@", "%", " ", "é", "[", "`",
        ];
        let mut texts = vec![String::new(), "a:".to_owned(), "a://".to_owned()];
        for _ in 0..3 {
            texts = texts
                .iter()
                .flat_map(|text| pieces.map(|piece| format!("{text}{piece}")))
                .collect();
        }
        texts.retain(|text| is_plain_uri(text));
        assert!(texts.len() > 1000);
        for text in texts {
            assert!(
                iri_string::validate::iri::<iri_string::spec::UriSpec>(&text).is_ok(),
                "{text}"
            );
        }
    }
}
