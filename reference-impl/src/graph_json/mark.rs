//! The `"#"` member: where it stands, the ref-id in it, and the keys that are escaped to keep clear of it.

use std::borrow::Cow;
use std::fmt;

use super::rules;
use crate::json::{Decimal, Kind, Value};
use crate::sink::{Quoted, Rule};

/// The reference key (§3.1).
pub(super) const REFERENCE_KEY: &str = "#";

/// The largest ref-id (§5).
pub(super) const MAX_REF_ID: u32 = 2_147_483_647;

/// An escape key is one or more `#` and nothing else (§2).
pub(super) fn is_escape_key(key: &str) -> bool {
    !key.is_empty() && key.bytes().all(|byte| byte == b'#')
}

/// Adds one `#` to an escape key (§3.3).
pub(super) fn escape(key: &str) -> Cow<'_, str> {
    if is_escape_key(key) {
        format!("#{key}").into()
    } else {
        key.into()
    }
}

/// Takes one `#` from an escaped key (§3.3).
pub(super) fn unescape(key: &str) -> &str {
    key.strip_prefix('#').filter(|rest| is_escape_key(rest)).unwrap_or(key)
}

/// An object that has a `"#"` member.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark<'d> {
    pub(super) object: Value<'d>,
    /// The value of that member.
    pub(super) id: Value<'d>,
    /// Whether it is the only member, as in the REF-OBJECT of §5.
    pub(super) bare: bool,
}

impl<'d> Mark<'d> {
    #[inline]
    pub(super) fn of(object: Value<'d>) -> Option<Self> {
        let id = object.get(REFERENCE_KEY)?;
        Some(Self {
            object,
            id,
            bare: object.members().nth(1).is_none(),
        })
    }

    /// The bare mark that `array` starts with.
    pub(super) fn at_head(array: Value<'d>) -> Option<Self> {
        Self::of(array.elements().next()?).filter(|mark| mark.bare)
    }

    /// Every mark under `root` in document order, and whether it is the first element of an array.
    pub(super) fn all(root: Value<'d>) -> impl Iterator<Item = (Self, bool)> {
        let mut next_is_head = false;
        root.descendants().filter_map(move |value| {
            let kind = value.kind();
            let is_head = std::mem::replace(&mut next_is_head, kind == Kind::Array && !value.is_empty());
            if kind == Kind::Object {
                Some((Self::of(value)?, is_head))
            } else {
                None
            }
        })
    }

    /// The ref-id, if the value is an integer in the range of §7, however it is spelled.
    pub(super) fn ref_id(self) -> Result<u32, BadId<'d>> {
        let bad = |rule, demand| {
            Err(BadId {
                value: self.id,
                rule,
                demand,
            })
        };
        let Some(text) = self.id.as_number() else {
            return bad(
                rules::ID_TYPE,
                "an integer (if this member is data, write its key as \"##\")",
            );
        };
        if let Ok(id @ 1..=MAX_REF_ID) = text.parse() {
            return Ok(id);
        }
        let double: f64 = text.parse().unwrap_or(f64::NAN);
        if double <= 0.0 {
            bad(rules::ID_POSITIVE, "at least 1")
        } else if double > f64::from(MAX_REF_ID) {
            bad(rules::ID_RANGE, "at most 2147483647")
        } else if Decimal::parse(text).is_some_and(|exact| exact.is_integer()) {
            Ok(double as u32)
        } else {
            // A decoder that reads doubles cannot see a fraction that rounds away.
            bad(
                if double.fract() == 0.0 {
                    rules::ID_SPELLING
                } else {
                    rules::ID_INTEGER
                },
                "an integer",
            )
        }
    }
}

/// A `"#"` value that is no ref-id.
#[derive(Debug)]
pub(super) struct BadId<'d> {
    value: Value<'d>,
    pub(super) rule: Rule,
    demand: &'static str,
}

impl fmt::Display for BadId<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the ref-id is {}, but must be {}", Quoted(self.value), self.demand)
    }
}
