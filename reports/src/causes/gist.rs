//! What stays the same in a message when the document changes.

/// The first plain words of a message: without what is quoted or bracketed, and without paths and numbers.
///
/// Messages that one line of code wrote about different documents have the same gist.
pub fn gist(message: &str) -> String {
    let (mut prose, mut closers) = (String::new(), Vec::new());
    let mut previous = ' ';
    for character in message.chars() {
        let quoted = closers.last().is_some_and(|closer| "\"'`".contains(*closer));
        match character {
            _ if closers.last() == Some(&character) && previous != '\\' => _ = closers.pop(),
            _ if quoted => {}
            '\'' if previous.is_alphanumeric() => {}
            '"' | '\'' | '`' => closers.push(character),
            '{' => closers.push('}'),
            '[' => closers.push(']'),
            _ if closers.is_empty() => prose.push(character),
            _ => {}
        }
        previous = if previous == '\\' { ' ' } else { character };
    }
    // One word after a last colon is usually the document's own, as in `unknown property: colour`.
    let unquoted = prose
        .rsplit_once(": ")
        .filter(|(head, tail)| head.trim().contains(' ') && !tail.trim().contains(' '));
    let words = unquoted
        .map_or(&*prose, |(head, _)| head)
        .split_whitespace()
        .map(|word| word.trim_matches([':', ',', ';', '.', '(', ')']));
    words
        .filter(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic()))
        .take(6)
        .collect::<Vec<_>>()
        .join(" ")
}

#[cfg(test)]
mod tests {
    use super::gist;

    #[test]
    fn a_gist_drops_what_varies_with_the_document() {
        assert_eq!(
            gist(r#"Property 'it\'s' at #/a/0 isn't allowed: {"x": ["}"]} (12)"#),
            "Property at isnt allowed"
        );
        assert_eq!(gist("unknown property: colour"), "unknown property");
        assert_eq!(gist("TypeError: boom"), "TypeError boom");
        assert_eq!(
            gist("Expected date at #/b, got \"x y\""),
            gist("Expected date at #/c/d, got \"z\"")
        );
    }
}
