//! A wrong output beside the right one.

use maud::{Markup, html};
use similar::{DiffTag, TextDiff};

use super::document::{source, white_space};
use crate::Difference;

/// The lines that are shown around a change.
const CONTEXT: usize = 3;

pub(super) fn diff(texts: &Difference) -> Markup {
    let diff = TextDiff::from_lines(&texts.expected, &texts.actual);
    html! {
        pre.diff {
            @for (number, hunk) in diff.grouped_ops(CONTEXT).iter().enumerate() {
                @if number > 0 { span.aside { "  ⋮" } }
                @for (tag, old, new) in hunk.iter().map(|change| change.as_tag_tuple()) {
                    @let old = diff.old_slices().get(old).unwrap_or_default();
                    @let new = diff.new_slices().get(new).unwrap_or_default();
                    @if tag == DiffTag::Equal {
                        @for line in old { span { "  " (source(line)) } }
                    } @else {
                        @for line in marked_lines(old, new) { del { "− " (line) } }
                        @for line in marked_lines(new, old) { ins { "+ " (line) } }
                    }
                }
            }
        }
    }
}

/// Lines are paired with those that replace them only if there are as many of each.
fn marked_lines(lines: &[&str], others: &[&str]) -> Vec<Markup> {
    match lines.len() == others.len() {
        true => lines
            .iter()
            .zip(others)
            .map(|(line, other)| marked(line, other))
            .collect(),
        false => lines.iter().map(|line| source(line)).collect(),
    }
}

/// `text` in three parts, of which the middle one is where it differs from `other`.
pub(super) fn around_change<'t>(text: &'t str, other: &str) -> [&'t str; 3] {
    let (before, rest) = text.split_at(common(text.chars(), other.chars()));
    let other = other.get(before.len()..).unwrap_or_default();
    let (changed, after) = rest.split_at(rest.len() - common(rest.chars().rev(), other.chars().rev()));
    [before, changed, after]
}

/// `line`, with the stretch in which it differs from `other` marked.
fn marked(line: &str, other: &str) -> Markup {
    let [before, changed, after] = around_change(line, other);
    html! {
        (source(before))
        @if !changed.trim_ascii().is_empty() { mark { (source(changed)) } }
        @else if !changed.is_empty() { mark { (white_space(changed)) } }
        (source(after))
    }
}

/// The bytes of the characters in which two sequences agree before they part.
fn common(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right)
        .take_while(|(left, right)| left == right)
        .map(|(character, _)| character.len_utf8())
        .sum()
}
