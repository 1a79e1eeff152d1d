//! The primitive types (§3.2.1, §3.2.2), a row each, and the check of a value against one.

mod binary;
pub(super) mod grammar;
mod number;

use std::fmt::{self, Display};

pub(super) use binary::{BASE64, ENCODINGS, Encoding};

use super::edition::Dialect;
use crate::json::{self, Kind, Value};
use crate::rfc3339::{self, Date, Time};
use crate::sink::{Quoted, Rule};

#[derive(Debug)]
pub(super) struct Primitive {
    pub(super) name: &'static str,
    /// The requirement that defines it.
    pub(super) id: &'static str,
    /// The kind of JSON value that it is written as.
    pub(super) base: Kind,
    pub(super) form: Form,
}

/// What a value must be, beyond its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Literal,
    String,
    Number,
    Binary,
    /// An integer of so many bits, with a sign.
    Int(u32),
    Uint(u32),
    Float8,
    Float,
    Double,
    Decimal,
    Date,
    DateTime,
    Time,
    Duration,
    Uuid,
    Uri,
    JsonPointer,
}

macro_rules! primitives {
    ($($name:literal: $base:ident, $form:expr;)*) => {
        &[$(Primitive { name: $name, id: id!($name), base: Kind::$base, form: $form }),*]
    };
}

static PRIMITIVES: &[Primitive] = primitives! {
    "string": String, Form::String;
    "number": Number, Form::Number;
    "integer": Number, Form::Int(32);
    "boolean": Boolean, Form::Literal;
    "null": Null, Form::Literal;
    "binary": String, Form::Binary;
    "int8": Number, Form::Int(8);
    "uint8": Number, Form::Uint(8);
    "int16": Number, Form::Int(16);
    "uint16": Number, Form::Uint(16);
    "int32": Number, Form::Int(32);
    "uint32": Number, Form::Uint(32);
    "int64": String, Form::Int(64);
    "uint64": String, Form::Uint(64);
    "int128": String, Form::Int(128);
    "uint128": String, Form::Uint(128);
    "float8": Number, Form::Float8;
    "float": Number, Form::Float;
    "double": Number, Form::Double;
    "decimal": String, Form::Decimal;
    "date": String, Form::Date;
    "datetime": String, Form::DateTime;
    "time": String, Form::Time;
    "duration": String, Form::Duration;
    "uuid": String, Form::Uuid;
    "uri": String, Form::Uri;
    "jsonpointer": String, Form::JsonPointer;
};

/// The type annotation keywords (§3.8) that bear on how a value is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Annotations {
    pub(super) encoding: Option<&'static Encoding>,
    /// Whether `encoding` came from the keyword of that name, which only the spec's examples have.
    pub(super) informal_encoding: bool,
    pub(super) precision: Option<usize>,
    pub(super) scale: Option<usize>,
}

/// What is wrong with a value, or open about it.
#[derive(Debug)]
pub(super) struct Flaw {
    pub(super) rule: Rule,
    /// Whether the value is accepted all the same.
    pub(super) accepted: bool,
    reason: Reason,
}

/// A message, kept in parts so that a flaw that is never shown costs nothing.
#[derive(Debug)]
enum Reason {
    Kind,
    /// What a valid value is like.
    Expected(&'static str),
    Range(i128, u128),
    /// The keyword that is exceeded, and its value.
    Digits(&'static str, usize),
    /// The rest of a sentence that starts with the value.
    Remark(&'static str),
}

type Outcome = Result<(), Flaw>;

fn accept_open(rule: Rule, remark: &'static str) -> Outcome {
    Err(Flaw {
        rule,
        accepted: true,
        reason: Reason::Remark(remark),
    })
}

fn reject(rule: Rule, reason: Reason) -> Flaw {
    Flaw {
        rule,
        accepted: false,
        reason,
    }
}

impl Flaw {
    pub(super) fn message<'a>(&'a self, primitive: &'a Primitive, value: Value<'a>) -> impl Display {
        Message(self, primitive, value)
    }
}

struct Message<'a, 'd>(&'a Flaw, &'a Primitive, Value<'d>);

impl Display for Message<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Primitive { name, base, .. }, value) = (self.1, Quoted(self.2));
        match self.0.reason {
            Reason::Kind if matches!(self.1.form, Form::Literal | Form::String | Form::Number) => {
                write!(f, "expected {base}, found {value}")
            }
            Reason::Kind => write!(f, "expected {name}, which is written as {base}, found {value}"),
            Reason::Expected(form) => write!(f, "{value} is not a valid {name}: expected {form}"),
            Reason::Range(min, max) => write!(f, "{value} is out of range for {name}: expected {min} to {max}"),
            Reason::Digits(keyword, max) => write!(f, "the {name} {value} has more digits than its {keyword} of {max}"),
            Reason::Remark(remark) => write!(f, "the {name} {value} {remark}"),
        }
    }
}

impl Primitive {
    pub(super) fn named(name: &str, dialect: &Dialect) -> Option<&'static Self> {
        PRIMITIVES
            .iter()
            .find(|primitive| primitive.name == name)
            .filter(|_| name != "integer" || dialect.integer_alias)
    }

    pub(super) fn names(dialect: &Dialect) -> impl Iterator<Item = &'static str> + Clone {
        PRIMITIVES
            .iter()
            .map(|primitive| primitive.name)
            .filter(|name| Self::named(name, dialect).is_some())
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.base == Kind::Number || matches!(self.form, Form::Int(_) | Form::Uint(_) | Form::Decimal)
    }

    /// Whether every value of its kind conforms.
    #[inline]
    pub(super) fn needs_only_its_kind(&self) -> bool {
        matches!(self.form, Form::Literal | Form::String)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check(&self, value: Value<'_>, annotations: &Annotations, dialect: &Dialect) -> Outcome {
        if value.kind() != self.base {
            return Err(reject(Rule::shape(self.id), Reason::Kind));
        }
        if self.needs_only_its_kind() {
            return Ok(());
        }
        self.check_text(
            &value.as_str().unwrap_or_else(|| value.text().into()),
            annotations,
            dialect,
        )
    }

    pub(super) fn check_text(&self, text: &str, annotations: &Annotations, dialect: &Dialect) -> Outcome {
        match self.form {
            Form::Literal | Form::String => Ok(()),
            Form::Number => number::digits(text, annotations.precision, annotations.scale),
            Form::Binary => binary::check(text, annotations),
            Form::Int(bits) => self.integer(text, i128::MIN >> (128 - bits), u128::MAX >> (129 - bits)),
            Form::Uint(bits) => self.integer(text, 0, u128::MAX >> (128 - bits)),
            Form::Float8 | Form::Float | Form::Double => self.float(text),
            Form::Decimal => self.decimal(text, annotations),
            Form::Date => self.demand(
                rfc3339::date(text).is_some(),
                "a day of the calendar, as YYYY-MM-DD (RFC 3339)",
            ),
            Form::DateTime => {
                let expected = || self.expected("RFC 3339 date-time with an offset, such as 2031-07-04T18:30:00Z");
                let (date, time) = rfc3339::date_time(text).ok_or_else(expected)?;
                self.second(Some(date), &time)
            }
            Form::Time => self.time(text, dialect),
            Form::Duration => self.duration(text),
            Form::Uuid => self.demand(grammar::is_uuid(text), "hexadecimal digits in groups of 8-4-4-4-12"),
            Form::Uri => self.demand(grammar::is_uri_reference(text), "an RFC 3986 URI reference, in ASCII"),
            Form::JsonPointer => self.pointer(text),
        }
    }

    fn expected(&self, form: &'static str) -> Flaw {
        reject(Rule::lexical(self.id), Reason::Expected(form))
    }

    fn demand(&self, holds: bool, form: &'static str) -> Outcome {
        if holds { Ok(()) } else { Err(self.expected(form)) }
    }

    fn time(&self, text: &str, dialect: &Dialect) -> Outcome {
        let Some(time) = rfc3339::time(text) else {
            let is_open = !dialect.time_offset && grammar::is_iso_time(text);
            let rule = if is_open {
                lexical!("ruling.time-iso-forms")
            } else {
                Rule::lexical(self.id)
            };
            return Err(reject(rule, Reason::Expected("an RFC 3339 time, such as 18:30:00Z")));
        };
        match time.offset {
            Some(_) => self.second(None, &time),
            None if dialect.time_offset => Err(reject(
                lexical!("time-offset"),
                Reason::Expected("an offset after it, such as Z or +02:00"),
            )),
            None => accept_open(
                lexical!("ruling.time-without-offset"),
                "has no offset; add one, such as Z or +02:00",
            ),
        }
    }

    fn second(&self, date: Option<Date>, time: &Time<'_>) -> Outcome {
        if time.second < 60 {
            return Ok(());
        }
        self.demand(
            time.ends_utc_day(),
            "a second below 60, since a leap second falls only at 23:59 UTC",
        )?;
        self.demand(
            date.is_none_or(|date| time.ends_utc_month(date)),
            "a second below 60, since a leap second falls only at the end of a month",
        )?;
        if date.is_none_or(|date| time.is_announced_on(date)) {
            return Ok(());
        }
        accept_open(
            lexical!("ruling.leap-second"),
            "has a leap second on a day when none is known",
        )
    }

    fn duration(&self, text: &str) -> Outcome {
        let form = "an RFC 3339 duration, such as P1Y2M, PT3M20S or P2W: whole numbers, and no unit skipped";
        if !grammar::is_duration(text) && grammar::is_duration_with_fraction(text) {
            return Err(reject(
                lexical!("duration-fraction"),
                Reason::Expected("whole numbers, since an RFC 3339 duration has no fraction"),
            ));
        }
        self.demand(grammar::is_duration(text), form)?;
        if text.bytes().any(|byte| byte.is_ascii_lowercase()) {
            return accept_open(
                lexical!("ruling.duration-case"),
                "has lower-case letters; write them in upper case",
            );
        }
        Ok(())
    }

    fn pointer(&self, text: &str) -> Outcome {
        if text.starts_with('#') && grammar::decode_pointer(text).is_some() {
            return accept_open(
                lexical!("ruling.pointer-fragment-value"),
                "is a URI fragment; leave out the #",
            );
        }
        let form = "an RFC 6901 pointer: empty or starting with /, and with ~ only in ~0 and ~1";
        self.demand(json::tokens(text).is_some(), form)
    }
}
