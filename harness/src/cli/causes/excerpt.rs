//! The telling part of a document, within the width of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};
use wirecheck_reports::{Difference, Spot};

use crate::cli::show::ERROR;
use crate::text::{WIDTH, cut, cut_start, visible};

/// The columns of an abridged document: about two lines.
const ABRIDGED: usize = 120;
/// The columns kept before a mark, when the line is too long.
const LEAD: usize = 24;

pub(super) fn fits_one_line(label: &str, text: &str) -> bool {
    let text = text.strip_suffix('\n').unwrap_or(text);
    !text.contains('\n') && format!("  {label}: {}", visible(text)).width() <= WIDTH
}

/// The line of a spot, with a mark under the spot.
pub(super) fn marked(label: &str, spot: &Spot) -> String {
    let before = spot.before.rsplit('\n').next().unwrap_or_default();
    let is_first_line = spot.line == 1 && !spot.after.trim_end().contains('\n');
    let label = if is_first_line {
        format!("  {label}: ")
    } else {
        format!("  {label}, line {}: ", spot.line)
    };
    let before = if is_first_line { before } else { before.trim_start() };
    // A mark on nothing but white space must keep it, since that is then the fault.
    let marked = if spot.marked.trim().is_empty() {
        spot.marked.clone()
    } else {
        joined(&spot.marked)
    };
    underlined(&label, before, &marked, spot.after.lines().next().unwrap_or_default())
}

/// Two outputs, around the first character at which they part.
pub(super) fn parting(Difference { expected, actual }: &Difference) -> String {
    let pairs = expected.char_indices().zip(actual.chars());
    let same = pairs.take_while(|((_, left), right)| left == right).last();
    let at = same.map_or(0, |((at, character), _)| at + character.len_utf8());
    let line_start = expected[..at].rfind('\n').map_or(0, |at| at + 1);
    let before = cut_start(expected[line_start..at].trim_start(), LEAD + 8);
    let room = WIDTH - "  expected: ".len();
    let line = |text: &str| {
        // A line break that is itself the difference must show.
        let rest = if text[at..].trim().is_empty() {
            text[at..].to_owned()
        } else {
            joined(&text[at..])
        };
        // So must an accent, or a letter with one would look just like the letter that is composed with it.
        let spell = |(index, character): (usize, char)| match character.width() {
            Some(0) if index < 2 => character.escape_unicode().to_string(),
            _ => character.to_string(),
        };
        cut(
            &rest
                .chars()
                .enumerate()
                .map(spell)
                .fold(before.clone(), |all, next| all + &next),
            room,
        )
    };
    let gap = " ".repeat("  expected: ".len() + before.width());
    format!(
        "  expected: {}\n  actual:   {}\n{gap}{ERROR}^{ERROR:#}\n",
        line(expected),
        line(actual)
    )
}

/// The end of a document, in two lines. Its start is mostly the same in every case.
pub(super) fn abridged(label: &str, text: &str) -> String {
    let text = format!("  {label}: {}", cut_start(&joined(text), ABRIDGED));
    // A document may have no space to break at.
    let options = textwrap::Options::new(WIDTH).subsequent_indent("    ");
    let options = options.word_separator(textwrap::WordSeparator::Custom(|line| {
        Box::new(line.split_inclusive([',', ' ']).map(textwrap::core::Word::from))
    }));
    textwrap::fill(&text, options.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

/// `text` with one space for each line break and the indentation after it.
fn joined(text: &str) -> String {
    let mut lines = text.lines();
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |all, line| all + " " + line.trim_start())
}

fn underlined(label: &str, before: &str, marked: &str, after: &str) -> String {
    let room = WIDTH.saturating_sub(label.width()).max(2 * LEAD);
    let before = cut_start(
        before,
        room.saturating_sub(visible(marked).width() + visible(after).width())
            .max(LEAD),
    );
    let marked = cut(marked, room - before.width());
    let after = cut(after, room - before.width() - marked.width());
    let (gap, carets) = (
        " ".repeat(label.width() + before.width()),
        "^".repeat(marked.width().max(1)),
    );
    format!("{label}{before}{marked}{after}\n{gap}{ERROR}{carets}{ERROR:#}\n")
}

#[cfg(test)]
mod tests {
    use super::{Difference, abridged, parting, underlined};

    fn plain(text: &str) -> Vec<String> {
        anstream::adapter::strip_str(text)
            .to_string()
            .lines()
            .map(str::to_owned)
            .collect()
    }

    #[test]
    fn the_mark_is_under_the_spot_however_long_the_line() {
        let long = "x".repeat(500);
        let lines = plain(&underlined("  input: ", &long, "fault", &long));
        assert_eq!(lines[0].chars().count(), 80);
        let under: String = lines[0]
            .chars()
            .zip(lines[1].chars())
            .filter(|(_, mark)| *mark == '^')
            .map(|(it, _)| it)
            .collect();
        assert_eq!(under, "fault");
        assert_eq!(plain(&underlined("", "語\t", "語", "")), ["語\\t語", "    ^^"]);
    }

    #[test]
    fn a_document_with_no_spaces_is_wrapped_too() {
        let lines = plain(&abridged("input", &format!("[{}2]", "1,".repeat(500))));
        assert!(
            lines.len() == 2 && lines[1].ends_with("1,2]") && lines[0].chars().count() <= 80,
            "{lines:?}"
        );
    }

    #[test]
    fn outputs_are_shown_where_they_part() {
        let parted = |expected: &str, actual: &str| {
            plain(&parting(&Difference {
                expected: expected.to_owned(),
                actual: actual.to_owned(),
            }))
        };
        assert_eq!(
            parted("[é,1]", "[é,2]"),
            ["  expected: [é,1]", "  actual:   [é,2]", "               ^"]
        );
        assert_eq!(parted("ö", "o\u{308}")[1], "  actual:   o\\u{308}");
        assert_eq!(parted("1", "1\n")[..2], ["  expected: 1", "  actual:   1\\n"]);
    }
}
