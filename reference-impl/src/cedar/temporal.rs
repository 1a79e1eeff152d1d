//! Dates and times, as XML Schema 1.1 Part 2 §3.3.7–§3.3.9 spells them.
//!
//! Each check gives `None` for a text outside the form, and `Some(Some(_))` for one that the spec leaves open.
//! A time with no seconds passes here, since only its field can say whether it is right.

use super::digits::is_digits;
use super::rules;
use crate::rfc3339::days_in_month;
use crate::sink::Rule;

/// A form that the spec both allows and forbids: the ruling, and what a warning says of the text.
pub(super) type OpenForm = (Rule, &'static str);

const END_OF_DAY: OpenForm = (
    rules::XSD_EXTREMES,
    "has the hour 24, which XSD allows but not every decoder does",
);
const FAR_YEAR: OpenForm = (
    rules::XSD_EXTREMES,
    "has a year outside 0000 to 9999, which not every decoder allows",
);
const LONG_FRACTION: OpenForm = (
    rules::XSD_EXTREMES,
    "has over nine fraction digits, which not every decoder allows",
);

/// The finest component of a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precision {
    Minute,
    Second,
    Fraction,
}

pub(super) struct Time {
    pub(super) precision: Precision,
    pub(super) zoned: bool,
    fraction_digits: usize,
    end_of_day: bool,
}

impl Time {
    /// The time in a well-formed time or date-time.
    pub(super) fn within(text: &str) -> Option<Self> {
        Self::parse(text.split_once('T').map_or(text, |(_, time)| time))
    }

    fn parse(text: &str) -> Option<Self> {
        let (hour, rest) = two_digits(text, "")?;
        let (minute, rest) = two_digits(rest, ":")?;
        let (second, rest) = two_digits(rest, ":").map_or((None, rest), |(second, rest)| (Some(second), rest));
        let (precision, (fraction, zone)) = match (second, rest.strip_prefix('.')) {
            (None, _) => (Precision::Minute, ("", rest)),
            (Some(_), None) => (Precision::Second, ("", rest)),
            (Some(_), Some(rest)) => (
                Precision::Fraction,
                Some(leading_digits(rest)).filter(|it| !it.0.is_empty())?,
            ),
        };
        let second = second.unwrap_or(0);
        let end_of_day = (hour, minute, second) == (24, 0, 0) && fraction.bytes().all(|digit| digit == b'0');
        let valid = (end_of_day || (hour < 24 && minute < 60 && second < 60)) && is_optional_zone(zone);
        valid.then_some(Self {
            precision,
            zoned: !zone.is_empty(),
            fraction_digits: fraction.len(),
            end_of_day,
        })
    }

    fn open_form(&self) -> Option<OpenForm> {
        self.end_of_day.then_some(END_OF_DAY)
    }
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The number after `separator`, and the rest.
fn two_digits<'t>(text: &'t str, separator: &str) -> Option<(u32, &'t str)> {
    let (digits, rest) = text.strip_prefix(separator)?.split_at_checked(2)?;
    Some((digits.parse().ok().filter(|_| is_digits(digits))?, rest))
}

fn is_optional_zone(text: &str) -> bool {
    let offset = || {
        let (hours, rest) = two_digits(text.strip_prefix(['+', '-'])?, "")?;
        let (minutes, rest) = two_digits(rest, ":")?;
        Some(rest.is_empty() && minutes < 60 && hours * 60 + minutes <= 14 * 60)
    };
    matches!(text, "" | "Z") || offset() == Some(true)
}

/// Reads the day that starts `text`, and gives the rest.
fn day(text: &str) -> Option<(Option<OpenForm>, &str)> {
    let (year, rest) = leading_digits(text.strip_prefix('-').unwrap_or(text));
    let (month, rest) = two_digits(rest, "-")?;
    let (day, rest) = two_digits(rest, "-")?;
    // Leap years repeat every 400, so the last four digits decide.
    let (far, near) = year.split_at(year.len().checked_sub(4)?);
    let valid = !far.starts_with('0') && (1..=days_in_month(near.parse().ok()?, month)).contains(&day);
    valid.then(|| ((text.starts_with('-') || !far.is_empty()).then_some(FAR_YEAR), rest))
}

fn day_and_time(text: &str) -> Option<(Option<OpenForm>, Time)> {
    let (open, rest) = day(text)?;
    let time = Time::parse(rest.strip_prefix('T')?)?;
    Some((open.or(time.open_form()), time))
}

pub(super) fn is_year(text: &str) -> bool {
    text.len() == 4 && is_digits(text)
}

pub(super) fn is_year_month(text: &str) -> bool {
    let (year, rest) = leading_digits(text);
    is_year(year) && matches!(two_digits(rest, "-"), Some((1..=12, "")))
}

pub(super) fn date(text: &str) -> Option<Option<OpenForm>> {
    day(text)
        .filter(|(_, zone)| is_optional_zone(zone))
        .map(|(open, _)| open)
}

pub(super) fn time(text: &str) -> Option<Option<OpenForm>> {
    Time::parse(text).map(|time| time.open_form())
}

pub(super) fn date_time(text: &str) -> Option<Option<OpenForm>> {
    day_and_time(text).map(|(open, _)| open)
}

/// A lifecycle timestamp, which always has seconds.
pub(super) fn timestamp(text: &str) -> Option<Option<OpenForm>> {
    let (open, time) = day_and_time(text).filter(|(_, time)| time.precision != Precision::Minute)?;
    Some(open.or((time.fraction_digits > 9).then_some(LONG_FRACTION)))
}
