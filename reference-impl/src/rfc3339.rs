//! The date and time grammar of RFC 3339 §5.6, with the calendar limits of §5.7.
//!
//! Specs differ on lower-case letters and leap seconds, so those are reported, not judged.

/// A `full-date`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Date {
    pub(crate) year: u32,
    pub(crate) month: u32,
    pub(crate) day: u32,
}

/// A `partial-time`, with its `time-offset` if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Time<'a> {
    pub(crate) hour: u32,
    pub(crate) minute: u32,
    /// Up to 60.
    pub(crate) second: u32,
    /// The digits after the point.
    pub(crate) fraction: &'a str,
    /// Minutes east of UTC.
    pub(crate) offset: Option<i32>,
    /// Whether `t` or `z` stands for `T` or `Z`.
    pub(crate) lower_case: bool,
}

impl Time<'_> {
    /// Whether this is the last minute of a UTC day: the only one that can have a 60th second.
    pub(crate) fn ends_utc_day(&self) -> bool {
        let local = (self.hour * 60 + self.minute) as i32;
        (local - self.offset.unwrap_or(0)).rem_euclid(24 * 60) == 24 * 60 - 1
    }

    /// Whether this is the last minute of a UTC month, given the local `date`. §5.7 has leap seconds only there.
    pub(crate) fn ends_utc_month(&self, date: Date) -> bool {
        // East of UTC, the local day is already the next one.
        let day = if self.offset > Some(0) {
            1
        } else {
            days_in_month(date.year, date.month)
        };
        self.ends_utc_day() && date.day == day
    }

    /// Whether a leap second is known at this time on the local `date`, given that it ends a UTC day.
    pub(crate) fn is_announced_on(&self, Date { year, month, day }: Date) -> bool {
        const JUNE: [u32; 11] = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];
        const DECEMBER: [u32; 16] = [
            1972, 1973, 1974, 1975, 1976, 1977, 1978, 1979, 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016,
        ];
        // East of UTC, the local day is already the next one.
        match (month, day, self.offset > Some(0)) {
            (6, 30, false) | (7, 1, true) => JUNE.contains(&year),
            (12, 31, false) => DECEMBER.contains(&year),
            (1, 1, true) => DECEMBER.contains(&year.wrapping_sub(1)),
            _ => false,
        }
    }
}

/// The number that exactly `width` ASCII digits spell at `at`.
fn digits(text: &str, at: usize, width: usize) -> Option<u32> {
    let field = text.as_bytes().get(at..at + width)?;
    field.iter().try_fold(0, |sum, byte| {
        byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'))
    })
}

fn has(text: &str, at: usize, byte: u8) -> bool {
    text.as_bytes().get(at) == Some(&byte)
}

/// The length of a Gregorian month, and 0 if there is no such month.
pub(crate) fn days_in_month(year: u32, month: u32) -> u32 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u32::from(leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    }
}

pub(crate) fn date(text: &str) -> Option<Date> {
    let (year, month, day) = (digits(text, 0, 4)?, digits(text, 5, 2)?, digits(text, 8, 2)?);
    let shaped = text.len() == 10 && has(text, 4, b'-') && has(text, 7, b'-');
    (shaped && (1..=days_in_month(year, month)).contains(&day)).then_some(Date { year, month, day })
}

/// `HH:MM` at the start of `text`.
fn hour_minute(text: &str) -> Option<(u32, u32)> {
    let (hour, minute) = (digits(text, 0, 2)?, digits(text, 3, 2)?);
    (has(text, 2, b':') && hour < 24 && minute < 60).then_some((hour, minute))
}

/// A `full-time` or a `partial-time`.
pub(crate) fn time(text: &str) -> Option<Time<'_>> {
    let (hour, minute) = hour_minute(text)?;
    let second = digits(text, 6, 2).filter(|&second| has(text, 5, b':') && second <= 60)?;
    let rest = text.get(8..)?;
    let (fraction, zone) = match rest.strip_prefix('.') {
        Some(after) => {
            let length = after.bytes().take_while(u8::is_ascii_digit).count();
            (length > 0).then(|| after.split_at(length))?
        }
        None => ("", rest),
    };
    let offset = match zone.as_bytes() {
        [] => None,
        [b'Z' | b'z'] => Some(0),
        [sign @ (b'+' | b'-'), _, _, _, _, _] => {
            let (hours, minutes) = hour_minute(zone.get(1..)?)?;
            Some((hours * 60 + minutes) as i32 * if *sign == b'-' { -1 } else { 1 })
        }
        _ => return None,
    };
    Some(Time {
        hour,
        minute,
        second,
        fraction,
        offset,
        lower_case: zone == "z",
    })
}

/// A `date-time`, which always has an offset.
pub(crate) fn date_time(text: &str) -> Option<(Date, Time<'_>)> {
    let lower_case = has(text, 10, b't');
    if !lower_case && !has(text, 10, b'T') {
        return None;
    }
    let mut time = time(text.get(11..)?).filter(|time| time.offset.is_some())?;
    time.lower_case |= lower_case;
    Some((date(text.get(..10)?)?, time))
}
