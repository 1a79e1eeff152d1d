//! Finds the bytes that an RFC 6901 pointer names.
//!
//! This is no JSON reader. It only skips values, so it works on a document that is invalid or cut short.

use std::ops::Range;

/// The bytes of the element, or of the member with its name, at `path`. Of members with one name, the last.
pub(super) fn find(text: &[u8], path: &str) -> Option<Range<usize>> {
    let mut value = space(text, 0);
    let mut found = None;
    for token in path.strip_prefix('/')?.split('/') {
        let token = token.replace("~1", "/").replace("~0", "~");
        let (whole, start) = child(text, value, &token)?;
        (found, value) = (Some(whole), start);
    }
    found
}

/// The child called `token` of the container at `start`, and where its value starts.
fn child(text: &[u8], start: usize, token: &str) -> Option<(Range<usize>, usize)> {
    let is_object = match text.get(start)? {
        b'{' => true,
        b'[' => false,
        _ => return None,
    };
    let (mut separator, mut found) = (start, None);
    let wanted_index = token.parse::<usize>().ok();
    for index in 0.. {
        let first = space(text, separator + 1);
        let name_end = if is_object { skip(text, first) } else { first };
        let value = if is_object {
            space(text, space(text, name_end) + 1)
        } else {
            first
        };
        let end = skip(text, value);
        let is_wanted = match is_object {
            true => serde_json::from_slice::<String>(&text[first..name_end]).is_ok_and(|name| name == token),
            false => wanted_index == Some(index),
        };
        if is_wanted && end > value {
            found = Some((first..end, value));
        }
        separator = space(text, end);
        if text.get(separator) != Some(&b',') {
            break;
        }
    }
    found
}

fn space(text: &[u8], from: usize) -> usize {
    let rest = text.get(from..).unwrap_or_default();
    text.len() - rest.trim_ascii_start().len()
}

/// The end of the value that starts at `start`, or of the text.
fn skip(text: &[u8], start: usize) -> usize {
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    for (at, &byte) in text.iter().enumerate().skip(start) {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' if in_string => is_escaped = true,
            b'"' if in_string && depth == 0 => return at + 1,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth == 1 => return at + 1,
            b'}' | b']' if depth > 1 => depth -= 1,
            b'}' | b']' | b',' | b' ' | b'\t' | b'\r' | b'\n' if depth == 0 => return at,
            _ => {}
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pointer_is_found_in_any_text() {
        let find = |text: &'static str, path| super::find(text.as_bytes(), path).map(|range| &text[range]);
        let text = r#" {"a": [1, {"x": "]\""}, NaN ], "b/~": {}, "\u0063": 1, "c" : 2}"#;
        assert_eq!(find(text, "/a/1"), Some(r#"{"x": "]\""}"#));
        assert_eq!(find(text, "/a/2"), Some("NaN"));
        assert_eq!(find(text, "/b~1~0"), Some(r#""b/~": {}"#));
        assert_eq!(find(text, "/c"), Some(r#""c" : 2"#));
        for path in ["", "a", "/a/3", "/a/0/0", "/b~1~0/", "/d"] {
            assert_eq!(find(text, path), None, "{path}");
        }
        assert_eq!(find(r#"{"a": [1, "cut"#, "/a/1"), Some(r#""cut"#));
        for end in 0..text.len() {
            assert!(find(&text[..end], "/a/1/x").is_none_or(|found| found.starts_with("\"x\"")));
        }
    }
}
