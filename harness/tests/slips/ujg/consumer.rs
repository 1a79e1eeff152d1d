//! A UJG Consumer that knows the Designed module's states and transitions.

use std::collections::HashSet;

use wirecheck_reference::json::{Document, Kind, Value};

use crate::sketch::{fields, is_day, is_leap_year, require, slips, with_ascii_digits};

slips! {
    /// The parser lets a repeated name pass.
    AllowsRepeatedNames,
    /// Names are compared as they are spelled, with their escapes.
    ComparesRawNames,
    /// Only the names of the root are compared.
    RepeatedNamesAtRootOnly,
    /// `if (value)` passes over a reserved key that is empty, zero, false or null.
    SkipsFalsyValues,
    /// A null counts as an absent member.
    NullIsAbsent,
    /// `typeof value === "object"` lets an array be `extensions`.
    ArrayIsObject,
    /// `typeof value === "object"` lets null be `@context`.
    NullIsObject,
    /// A number is read as a string, as Jackson does.
    NumberIsString,
    /// A string counts as empty if it is blank.
    BlankIsEmpty,
    /// `id in seen`, on a plain JavaScript object.
    InheritedIds,
    /// Ids are compared without case.
    IdsWithoutCase,
    /// Ids are trimmed.
    TrimsIds,
    /// An id is compared only with the one before it.
    NeighbouringIdsOnly,
    /// Each item has a set of ids of its own for what it holds.
    IdsPerItem,
    /// The wrapper's reserved keys, its id among them, are not looked at.
    SkipsWrapper,
    /// The id in a `journeyRef` counts as an object's own.
    ReferenceIsIdentity,
    /// Objects with a `type` are looked for inside `extensions`.
    EntersExtensions,
    /// Reserved names are forbidden at any depth of `extensions`.
    ReservedNamesAtAnyDepth,
    /// `updatedAt` is left out.
    ForgetsUpdatedAt,
    /// A timestamp is matched against a pattern, and never against the calendar.
    NoCalendar,
    /// Every fourth year is a leap year.
    JulianLeapYears,
    /// Python's `datetime` has no year 0.
    NoYearZero,
    /// Python's `$` matches before a final newline.
    DollarAllowsNewline,
    /// Python's `\d` matches digits of any script.
    AnyDigits,
    /// `fromisoformat` and `Date.parse` need no offset.
    OffsetIsOptional,
    /// `%z` takes an offset with no colon.
    OffsetWithoutColon,
    /// Java's `ZoneOffset` ends at 18 hours.
    OffsetUpToEighteen,
    /// Java's formatter takes at most nine digits of a fraction.
    FractionUpToNine,
    /// Second 60 passes at 23:59 UTC of any day.
    LeapSecondOnAnyDay,
}

const RESERVED_KEYS: &[&str] = &[
    "type",
    "id",
    "version",
    "name",
    "description",
    "createdAt",
    "updatedAt",
    "extensions",
    "@context",
];

impl Slip {
    pub(super) fn validate(self, document: &Document<'_>) -> Option<()> {
        let root = document.root();
        let has_repeat = |object: Value<'_>| {
            let mut names = HashSet::new();
            !object.members().all(|member| match self {
                Self::ComparesRawNames => names.insert(member.key.text().into()),
                _ => names.insert(member.name),
            })
        };
        require(match self {
            Self::AllowsRepeatedNames => true,
            Self::RepeatedNamesAtRootOnly => !has_repeat(root),
            _ => !root.descendants().any(has_repeat),
        })?;

        let mut ids = Vec::new();
        if self == Self::InheritedIds {
            ids.extend(["constructor", "toString", "__proto__"].map(String::from));
        }
        if root.get("type")?.as_str().as_deref() != Some("UJGDocument") {
            return self.object(root, &mut ids);
        }
        if self != Self::SkipsWrapper {
            self.object(root, &mut ids)?;
        }
        let items = root.get("items").filter(|items| items.kind() == Kind::Array)?;
        items.elements().try_for_each(|item| self.object(item, &mut ids))
    }

    fn object(self, object: Value<'_>, ids: &mut Vec<String>) -> Option<()> {
        let type_name = object.get("type")?.as_str().unwrap_or_default();
        for member in object.members() {
            self.member(&member.name, member.value, ids)?;
        }
        let lists: &[&str] = match &*type_name {
            "Journey" => &["states", "transitions"],
            "TransitionSet" => &["transitions"],
            _ => &[],
        };
        let mut copy = ids.clone();
        let ids = if self == Self::IdsPerItem { &mut copy } else { ids };
        let mut nested = lists
            .iter()
            .filter_map(|name| object.get(name))
            .flat_map(Value::elements);
        nested.try_for_each(|inner| self.object(inner, ids))
    }

    fn member(self, name: &str, value: Value<'_>, ids: &mut Vec<String>) -> Option<()> {
        match (self, name, value.text()) {
            (Self::SkipsFalsyValues, _, "\"\"" | "0" | "false" | "null") if name != "type" => return Some(()),
            (Self::NullIsAbsent, _, "null") if name != "type" => return Some(()),
            (Self::NullIsObject, "@context", "null") | (Self::ArrayIsObject, "extensions", "[") => return Some(()),
            (Self::ForgetsUpdatedAt, "updatedAt", _) => return Some(()),
            _ => {}
        }
        match name {
            "type" | "version" => self.filled_string(value).map(drop),
            "id" => self.identity(self.filled_string(value)?, ids),
            "name" | "description" => self.string(value).map(drop),
            "createdAt" | "updatedAt" => self.timestamp(&value.as_str()?),
            "@context" => require(value.is_container() || value.kind() == Kind::String),
            "extensions" => self.extensions(value, ids),
            "journeyRef" => {
                self.filled_string(value.get("version")?)?;
                let id = self.filled_string(value.get("id")?)?;
                require(self != Self::ReferenceIsIdentity || self.identity(id, ids).is_some())
            }
            _ => Some(()),
        }
    }

    fn string(self, value: Value<'_>) -> Option<String> {
        let number = value.as_number().filter(|_| self == Self::NumberIsString);
        value.as_str().or(number.map(Into::into)).map(Into::into)
    }

    fn filled_string(self, value: Value<'_>) -> Option<String> {
        let is_empty = |text: &str| text.is_empty() || (self == Self::BlankIsEmpty && text.trim().is_empty());
        self.string(value).filter(|text| !is_empty(text))
    }

    fn identity(self, id: String, ids: &mut Vec<String>) -> Option<()> {
        let id = match self {
            Self::IdsWithoutCase => id.to_lowercase(),
            Self::TrimsIds => id.trim().to_owned(),
            _ => id,
        };
        require(!ids.contains(&id))?;
        if self == Self::NeighbouringIdsOnly {
            ids.clear();
        }
        ids.push(id);
        Some(())
    }

    fn extensions(self, extensions: Value<'_>, ids: &mut Vec<String>) -> Option<()> {
        require(extensions.kind() == Kind::Object)?;
        let has_reserved = |object: Value<'_>| object.members().any(|member| RESERVED_KEYS.contains(&&*member.name));
        require(!has_reserved(extensions))?;
        match self {
            Self::ReservedNamesAtAnyDepth => require(!extensions.descendants().any(has_reserved)),
            Self::EntersExtensions => {
                let mut typed = extensions.descendants().filter(|inner| inner.get("type").is_some());
                typed.try_for_each(|inner| self.object(inner, ids))
            }
            _ => Some(()),
        }
    }

    fn timestamp(self, text: &str) -> Option<()> {
        let text = match self {
            Self::DollarAllowsNewline => text.strip_suffix('\n').unwrap_or(text).to_owned(),
            Self::AnyDigits => with_ascii_digits(text),
            _ => text.to_owned(),
        };
        let (whole, rest) = text.split_at_checked(19)?;
        let &[year, month, day, hour, minute, second] = fields(whole, "9999-99-99T99:99:99")?.as_slice() else {
            return None;
        };
        let zone = rest
            .strip_prefix('.')
            .map_or(rest, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let fraction = &rest[..rest.len() - zone.len()];
        require(fraction != "." && (self != Self::FractionUpToNine || fraction.len() <= 10))?;
        self.offset(zone)?;
        let is_real = match self {
            Self::NoCalendar => (1..=12).contains(&month) && (1..=31).contains(&day),
            Self::JulianLeapYears => is_day(month, day, year.is_multiple_of(4)),
            Self::NoYearZero if year == 0 => false,
            _ => is_day(month, day, is_leap_year(year)),
        };
        let may_leap = self == Self::LeapSecondOnAnyDay && (hour, minute, zone) == (23, 59, "Z");
        require(is_real && hour < 24 && minute < 60 && second < 60 + u32::from(may_leap))
    }

    fn offset(self, zone: &str) -> Option<()> {
        if zone == "Z" || (zone.is_empty() && self == Self::OffsetIsOptional) {
            return Some(());
        }
        let digits = zone.strip_prefix(['+', '-'])?;
        if self == Self::OffsetWithoutColon && fields(digits, "9999").is_some() {
            return Some(());
        }
        let &[hours, minutes] = fields(digits, "99:99")?.as_slice() else {
            return None;
        };
        require(minutes < 60 && hours <= if self == Self::OffsetUpToEighteen { 18 } else { 23 })
    }
}
