//! The conditions on one member's value: reserved key misuse, timestamps, extensions and `journeyRef`.

use super::rules::{self, Scope};
use super::vocabulary::{self, Form};
use crate::json::{Kind, Value};
use crate::rfc3339;
use crate::sink::{Quoted, Rule, Sink};
use crate::suggest::Misspelled;

/// Checks that the member `name` holds `form`, as `requirement` says.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn check(name: &str, value: Value<'_>, key: (Form, &'static str), scope: Scope, sink: &mut Sink<'_>) {
    // The usual case is settled here: any string will do, and this one has more than its two quotes.
    let wants_text = matches!(key.0, Form::String | Form::NonEmptyString);
    if !(wants_text && value.kind() == Kind::String && value.span().len() > 2) {
        check_any_form(name, value, key, scope, sink);
    }
}

fn check_any_form(
    name: &str,
    value: Value<'_>,
    (form, requirement): (Form, &'static str),
    scope: Scope,
    sink: &mut Sink<'_>,
) {
    match (form, value.kind()) {
        (Form::NonEmptyString, Kind::String) if value.text() == "\"\"" => {
            scope.report(
                sink,
                Rule::lexical(requirement),
                value,
                format_args!("{name} must not be empty"),
            );
        }
        (Form::String | Form::NonEmptyString, Kind::String) => {}
        (Form::Timestamp, Kind::String) => timestamp(value, scope, sink),
        (Form::Extensions, Kind::Object) => extensions(value, scope, sink),
        (Form::Context, Kind::String | Kind::Object | Kind::Array) => {}
        (_, found) => {
            let wanted = match form {
                Form::String | Form::NonEmptyString => "a string",
                Form::Timestamp => "a timestamp string",
                Form::Extensions => "an object",
                Form::Context => "a string, an object or an array",
            };
            scope.report(
                sink,
                Rule::shape(requirement),
                value,
                format_args!("{name} must be {wanted}, not {found}"),
            );
        }
    }
}

fn timestamp(value: Value<'_>, scope: Scope, sink: &mut Sink<'_>) {
    if value.has_lone_surrogate() {
        return;
    }
    let text = value.as_str().unwrap_or_default();
    let quoted = Quoted(value);
    let malformed = Rule::lexical(rules::TIMESTAMP);
    let Some((date, time)) = rfc3339::date_time(&text) else {
        let (rule, problem) = if rfc3339::date_time(&format!("{text}Z")).is_some() {
            (
                rules::TIMESTAMP_OFFSET,
                "has no offset; end it with Z or with one such as +02:00",
            )
        } else if rfc3339::date_time(&text.replacen(' ', "T", 1)).is_some() {
            (rules::SPACE_IN_TIMESTAMP, "has a space between date and time; write T")
        } else {
            (
                malformed,
                "is not an RFC 3339 date-time on a real day, such as 2031-07-09T14:25:36Z",
            )
        };
        scope.report(sink, rule, value, format_args!("{quoted} {problem}"));
        return;
    };
    if time.second == 60 && !time.ends_utc_month(date) {
        let message = format_args!("{quoted} has second 60, but a leap second can only end a month in UTC");
        scope.report(sink, malformed, value, message);
    } else if time.second == 60 {
        sink.warn(
            rules::LEAP_SECOND,
            value,
            format_args!("{quoted} is a leap second, which a consumer may reject"),
        );
    } else if time.lower_case {
        sink.warn(
            rules::LOWER_CASE_TIMESTAMP,
            value,
            format_args!("write the T and Z of {quoted} in upper case"),
        );
    }
}

fn extensions(object: Value<'_>, scope: Scope, sink: &mut Sink<'_>) {
    for member in object.members() {
        let name = Quoted(member.key);
        if vocabulary::reserved(&member.name).is_some() {
            let message = format_args!("{name} is a reserved key, so it cannot name an extension");
            scope.report(sink, rules::EXTENSION_RESERVED_NAME, member.key, message);
        } else if !member.name.bytes().any(|byte| matches!(byte, b'.' | b':' | b'/')) {
            let message =
                format_args!("extension name {name} may collide; prefix a reversed domain name, or use an IRI");
            sink.advise(rules::EXTENSION_NAME_STYLE, member.key, message);
        }
    }
}

/// Appendix A's `JourneyRef`.
pub(super) fn journey_ref(value: Value<'_>, scope: Scope, sink: &mut Sink<'_>) {
    let shape = Rule::shape(rules::JOURNEY_REF);
    if value.kind() != Kind::Object {
        let found = value.kind();
        let message = format_args!("journeyRef must be an object with an id and a version, not {found}");
        scope.report(sink, shape, value, message);
        return;
    }
    for name in ["id", "version"] {
        match value.get(name) {
            Some(part) => check(name, part, (Form::NonEmptyString, rules::JOURNEY_REF), scope, sink),
            None => {
                let hint = Misspelled { object: value, name };
                scope.report(
                    sink,
                    shape,
                    value,
                    format_args!("journeyRef is missing its {name}{hint}"),
                );
            }
        }
    }
}
