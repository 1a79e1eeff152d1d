//! What the small implementations of Graph-JSON, UJG and FirstTry have in common.

use wirecheck::{Answer, Request};
use wirecheck_reference::Limits;
use wirecheck_reference::json::Document;

/// Declares an enum `Slip` with these variants and `None`, and the list `SLIPS` of the former.
macro_rules! slips {
    ($($(#[$description:meta])+ $name:ident,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Slip {
            None,
            $($(#[$description])+ $name,)+
        }

        pub(super) const SLIPS: &[Slip] = &[$(Slip::$name),+];
    };
}
pub(crate) use slips;

/// The request's document, if it is JSON.
pub(crate) fn parse<'a>(request: &Request<'a>) -> Option<Document<'a>> {
    Document::read(request.input, &Limits::default()).ok()
}

/// Accepts with `output`, or rejects if there is none.
pub(crate) fn reply(output: Option<String>) -> Answer {
    output.map_or_else(|| Answer::rejected([]), Answer::output)
}

/// `Some` if `condition` holds, so that `?` can reject a document.
pub(crate) fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// Writes an array or an object, given the text of each element or member.
pub(crate) fn container(is_array: bool, parts: &[String]) -> String {
    let (open, close) = if is_array { ('[', ']') } else { ('{', '}') };
    format!("{open}{}{close}", parts.join(","))
}

/// The numbers in `text`, if it has the form of `pattern`, where each `9` stands for a digit.
pub(crate) fn fields(text: &str, pattern: &str) -> Option<Vec<u32>> {
    let fits = |(wanted, found): (u8, u8)| found == wanted || (wanted == b'9' && found.is_ascii_digit());
    require(text.len() == pattern.len() && pattern.bytes().zip(text.bytes()).all(fits))?;
    let runs = text.split(|character: char| !character.is_ascii_digit());
    Some(runs.filter_map(|run| run.parse().ok()).collect())
}

/// Replaces full-width digits, which Python's `\d` and `int` take for digits, with those of ASCII.
pub(crate) fn with_ascii_digits(text: &str) -> String {
    let narrow = |character| match character {
        '０'..='９' => char::from(b'0' + (character as u32 - '０' as u32) as u8),
        other => other,
    };
    text.chars().map(narrow).collect()
}

pub(crate) fn is_leap_year(year: u32) -> bool {
    year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
}

pub(crate) fn is_day(month: u32, day: u32, in_leap_year: bool) -> bool {
    let lengths = [
        0,
        31,
        28 + u32::from(in_leap_year),
        31,
        30,
        31,
        30,
        31,
        31,
        30,
        31,
        30,
        31,
    ];
    lengths
        .get(month as usize)
        .is_some_and(|&length| (1..=length).contains(&day))
}
