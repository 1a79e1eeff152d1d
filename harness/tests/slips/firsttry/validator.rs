//! A FirstTry validator that encodes the document and compares the bytes, and then applies the schema.

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Kind, Value};

use super::encoder;
use crate::sketch::{fields, is_day, is_leap_year, require, slips, with_ascii_digits};

slips! {
    /// The text is trimmed before it is compared.
    Trims,
    /// A byte-order mark is dropped in decoding, as `utf-8-sig` and `TextDecoder` do.
    DropsByteOrderMark,
    /// Its encoder does not sort an object that has a `toJSON` member.
    ToJsonIsNotSorted,
    /// Its encoder sorts keys once controls are escaped.
    SortsAfterStringify,
    /// Its encoder moves keys that are like integers to the front.
    IntegerKeysFirst,
    /// The request's `as` is ignored.
    NoSchemas,
    /// Python's `$` matches before a final newline.
    DollarAllowsNewline,
    /// Python's `\d` matches digits of any script.
    AnyDigits,
    /// Python's `isinstance(True, int)`.
    BooleanIsInteger,
    /// A member counts as absent if it is falsy, so a count of 0 is missing.
    ZeroIsMissing,
    /// A member is checked for presence alone, if it is meant to be a plain string.
    StringsAreNotChecked,
    /// A project's `key` is left out of the list of its members.
    ForgetsProjectKey,
    /// Only the first element of an array is checked.
    FirstElementOnly,
    /// A timestamp is matched against a pattern, and never against the calendar.
    NoCalendar,
    /// Every fourth year is a leap year.
    JulianLeapYears,
    /// A fraction of a second may have any length.
    AnyFraction,
    /// A hash may be in upper case.
    HashInAnyCase,
    /// The decoder of base64 takes the URL alphabet too, as Node's does.
    UrlSafeBase64,
    /// The decoder of base64 needs no padding, as Java's does not.
    UnpaddedBase64,
    /// A ledger's timestamps are compared as text, where `Z` comes after `.`.
    ComparesTimestampsAsText,
    /// A ledger's timestamps are compared to the second.
    ComparesWholeSeconds,
    /// A ledger's timestamps must rise.
    StrictlyRising,
    /// Each entry of a ledger is compared with the first.
    ComparesWithFirstEntry,
}

const MANIFEST_STRINGS: &[&str] = &[
    "app_version",
    "audit_root_hash",
    "build_git_sha",
    "build_ui_bundle_hash",
    "customer_jira_site",
    "deterministic_zip_hash",
    "export_scope",
    "export_version",
    "integrity_status",
];

impl Slip {
    pub(super) fn validate(self, bytes: &[u8], kind: Option<&str>) -> Option<()> {
        let text = str::from_utf8(bytes).ok()?;
        match kind.filter(|_| self != Self::NoSchemas) {
            Some("ledger") => self.ledger(text),
            Some(kind) => self.instance(self.canonical(text)?.root(), kind),
            None => self.canonical(text).map(drop),
        }
    }

    fn canonical(self, text: &str) -> Option<Document<'_>> {
        let (text, encoder) = match self {
            Self::Trims => (text.trim(), encoder::Slip::None),
            Self::DropsByteOrderMark => (text.trim_start_matches('\u{FEFF}'), encoder::Slip::None),
            Self::ToJsonIsNotSorted => (text, encoder::Slip::ToJsonIsNotSorted),
            Self::SortsAfterStringify => (text, encoder::Slip::SortsAfterStringify),
            Self::IntegerKeysFirst => (text, encoder::Slip::IntegerKeysFirst),
            _ => (text, encoder::Slip::None),
        };
        let document = Document::read(text.as_bytes(), &Limits::default()).ok()?;
        (encoder.encode(document.root()) == text).then_some(document)
    }

    fn ledger(self, text: &str) -> Option<()> {
        let mut previous = None;
        for line in text.lines() {
            let document = self.canonical(line)?;
            self.instance(document.root(), "ledger-entry")?;
            let timestamp = document.root().get("timestamp")?;
            let instant = match self {
                Self::ComparesTimestampsAsText => timestamp.text().bytes().map(u32::from).collect(),
                Self::ComparesWholeSeconds => self.timestamp(timestamp)?[..6].to_vec(),
                _ => self.timestamp(timestamp)?,
            };
            let instant = Some(instant);
            require(previous < instant || (previous == instant && self != Self::StrictlyRising))?;
            if previous.is_none() || self != Self::ComparesWithFirstEntry {
                previous = instant;
            }
        }
        Some(())
    }

    fn instance(self, object: Value<'_>, kind: &str) -> Option<()> {
        let strings = |names: &[&str]| {
            let fits = |value: Value<'_>| value.kind() == Kind::String || self == Self::StringsAreNotChecked;
            require(names.iter().all(|name| object.get(name).is_some_and(fits)))
        };
        match kind {
            "project" if self == Self::ForgetsProjectKey => strings(&["id", "lead", "name"]),
            "project" => strings(&["id", "key", "lead", "name"]),
            "permission" => strings(&["permission", "resource", "subject"]),
            "snapshot" => {
                self.integer(object.get("snapshot_id")?)?;
                self.timestamp(object.get("timestamp")?)?;
                self.array(object.get("projects")?, "project")?;
                self.array(object.get("permissions")?, "permission")
            }
            "manifest" => {
                self.integer(object.get("audit_record_count")?)?;
                self.integer(object.get("snapshot_count")?)?;
                self.timestamp(object.get("export_timestamp")?)?;
                strings(MANIFEST_STRINGS)
            }
            _ => {
                self.hash(&self.matched(object.get("hash")?)?)?;
                self.base64(&self.matched(object.get("nonce")?)?)?;
                self.timestamp(object.get("timestamp")?)?;
                strings(&["action"])
            }
        }
    }

    fn array(self, array: Value<'_>, kind: &str) -> Option<()> {
        require(array.kind() == Kind::Array)?;
        let most = if self == Self::FirstElementOnly { 1 } else { usize::MAX };
        array
            .elements()
            .take(most)
            .try_for_each(|element| self.instance(element, kind))
    }

    fn integer(self, value: Value<'_>) -> Option<()> {
        require(match (self, value.kind()) {
            (Self::BooleanIsInteger, Kind::Boolean) => true,
            (Self::ZeroIsMissing, _) if value.text() == "0" => false,
            _ => value.text().parse::<i128>().is_ok(),
        })
    }

    /// A string, as an anchored pattern sees it.
    fn matched(self, value: Value<'_>) -> Option<String> {
        let text = value.as_str()?;
        Some(match self {
            Self::DollarAllowsNewline => text.strip_suffix('\n').unwrap_or(&text).to_owned(),
            Self::AnyDigits => with_ascii_digits(&text),
            _ => text.into_owned(),
        })
    }

    /// Its fields, from the year down to the millisecond.
    fn timestamp(self, value: Value<'_>) -> Option<Vec<u32>> {
        let text = self.matched(value)?;
        let text = text.strip_suffix('Z')?;
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "000"));
        let width = if self == Self::AnyFraction { fraction.len() } else { 3 };
        let all = [
            fields(whole, "9999-99-99T99:99:99")?,
            fields(fraction, &"9".repeat(width))?,
        ]
        .concat();
        let &[year, month, day, hour, minute, second, _] = all.as_slice() else {
            return None;
        };
        let is_real = match self {
            Self::NoCalendar => (1..=12).contains(&month) && (1..=31).contains(&day),
            Self::JulianLeapYears => is_day(month, day, year.is_multiple_of(4)),
            _ => is_day(month, day, is_leap_year(year)),
        };
        (is_real && hour < 24 && minute < 60 && second < 60).then_some(all)
    }

    fn hash(self, text: &str) -> Option<()> {
        let case_fits = self == Self::HashInAnyCase || text == text.to_lowercase();
        require(text.len() == 64 && case_fits && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
    }

    fn base64(self, text: &str) -> Option<()> {
        let text = match self {
            Self::UrlSafeBase64 => text.replace('-', "+").replace('_', "/"),
            Self::UnpaddedBase64 if !text.contains('=') => format!("{text:=<0$}", text.len().next_multiple_of(4)),
            _ => text.to_owned(),
        };
        require(!text.trim_end_matches('=').contains('='))?;
        data_encoding::BASE64.decode(text.as_bytes()).ok().map(drop)
    }
}
