//! A field spec and a well-formed value that breaks one of its constraints.

use super::builder::{Builder, list, text, value};
use super::chances;
use super::field::{PATTERNS, ascending_numbers, date_arm, family, number};
use super::lexical_forms::{FLOATS, TAGS, TOKENS};
use crate::node::Node;
use crate::values;

/// The requirements that only validation.md states. A decoder may accept a document that breaks one.
pub(super) const LEFT_TO_VALIDATION: &[&str] = &[
    "cedar.required-minimum",
    "cedar.length-order",
    "cedar.bound-order",
    "cedar.min-length",
    "cedar.max-length",
    "cedar.validation-regex",
    "cedar.min-value",
    "cedar.max-value",
    "cedar.real-datatype",
    "cedar.time-precision",
    "cedar.date-time-precision",
];

/// A fault's name, its requirement, where in the value the error is, and how the spec and the value are made.
type Row = (
    &'static str,
    &'static str,
    &'static str,
    fn(&mut Builder<'_, '_, '_>) -> (Node, Node),
);

const ANYWHERE: &[Row] = &[
    ("too-short", "cedar.min-length", "/value", |builder| {
        let length = builder.dice.below(4);
        let short = builder.letters(length);
        text_under(builder, "minLength", Node::number(length + 1), short)
    }),
    ("too-long", "cedar.max-length", "/value", |builder| {
        let length = builder.dice.pick(&[3, 0, 1, 10]);
        let long = builder.letters(length + 1);
        text_under(builder, "maxLength", Node::number(length), long)
    }),
    ("regex-mismatch", "cedar.validation-regex", "/value", |builder| {
        let (pattern, mismatch) = (builder.dice.pick(PATTERNS), builder.dice.pick(&["7", "a7", "7é"]));
        text_under(builder, "validationRegex", pattern.into(), mismatch.to_owned())
    }),
    ("lang-missing", "cedar.lang-required", "/lang", |builder| {
        text_under(builder, "langTagRequirement", "langTagRequired".into(), "a".to_owned())
    }),
    ("lang-forbidden", "cedar.lang-forbidden", "/lang", |builder| {
        let (spec, mut value) = text_under(builder, "langTagRequirement", "langTagForbidden".into(), "a".to_owned());
        value.set("lang", builder.make("Tag"));
        (spec, value)
    }),
    ("below-minimum", "cedar.min-value", "/value", |builder| {
        beyond(builder, "minValue")
    }),
    ("above-maximum", "cedar.max-value", "/value", |builder| {
        beyond(builder, "maxValue")
    }),
    ("wrong-date-arm", "cedar.date-arm", "", |builder| {
        let spec = builder.bare_spec("Date");
        let mut arms = vec!["YearValue", "YearMonthValue", "FullDateValue"];
        arms.retain(|arm| *arm != date_arm(&spec));
        let arm = builder.dice.pick(&arms);
        (spec, builder.make(arm))
    }),
    ("time-too-fine", "cedar.time-precision", "/value", |builder| {
        too_fine(builder, "Time", "timePrecision", ["hourMinute", "hourMinuteSecond"])
    }),
    ("date-time-too-fine", "cedar.date-time-precision", "/value", |builder| {
        too_fine(
            builder,
            "DateTime",
            "dateTimeValueType",
            ["dateHourMinute", "dateHourMinuteSecond"],
        )
    }),
    ("unknown-token", "cedar.permissible-token", "/value", |builder| {
        let family = builder.dice.pick(&["SingleValuedEnum", "MultiValuedEnum"]);
        let spec = builder.bare_spec(family);
        let mut others = TOKENS.to_vec();
        others.retain(|token| {
            list(&spec, "permissibleValues")
                .iter()
                .all(|known| text(known, "value") != *token)
        });
        (spec, value("EnumValue", builder.dice.pick(&others)))
    }),
];

const WRONG_DATATYPE: Row = ("wrong-datatype", "cedar.real-datatype", "/datatype", |builder| {
    let mut datatypes = ["decimal", "float", "double"];
    builder.dice.shuffle(&mut datatypes);
    let mut spec = builder.bare_spec("RealNumber");
    spec.set("datatype", datatypes[0]);
    let value = number(&spec, "1");
    spec.set("datatype", datatypes[1]);
    (spec, value)
});

const OTHER_LANGUAGE: Row = (
    "language-not-permitted",
    "cedar.permitted-language",
    "/value",
    |builder| {
        let mut spec = builder.bare_spec("Language");
        spec.set("permittedLanguages", Node::array(TAGS[..2].iter().copied()));
        (
            spec,
            value("LanguageValue", builder.dice.pick(&["cy", "EN", "en-GB", "und"])),
        )
    },
);

/// On a field's own default or example this is an open point.
const NO_ZONE: Row = ("zone-missing", "cedar.timezone-required", "/value", |builder| {
    let family = builder.dice.pick(&["Time", "DateTime"]);
    let mut spec = builder.bare_spec(family);
    if family == "DateTime" {
        spec.set("dateTimeValueType", "dateHourMinuteSecond");
    }
    spec.set("timezoneRequirement", "timezoneRequired");
    let value = builder.moment(&spec, "", "");
    (spec, value)
});

fn text_under(builder: &mut Builder<'_, '_, '_>, slot: &str, constraint: Node, text: String) -> (Node, Node) {
    let mut spec = builder.bare_spec("Text");
    spec.set(slot, constraint);
    (spec, value("TextValue", text))
}

/// The next number past a bound, or NaN.
fn beyond(builder: &mut Builder<'_, '_, '_>, bound: &str) -> (Node, Node) {
    let family = builder.numeric_family();
    let mut spec = builder.bare_spec(family);
    let numbers = ascending_numbers(&spec);
    let low = builder.dice.below(numbers.len() - 1);
    let (inside, outside) = if bound == "minValue" {
        (low + 1, low)
    } else {
        (low, low + 1)
    };
    spec.set(bound, number(&spec, numbers[inside]));
    let value = number(
        &spec,
        if numbers == FLOATS && builder.dice.one_in(chances::NAN_PAST_BOUND) {
            "NaN"
        } else {
            numbers[outside]
        },
    );
    (spec, value)
}

fn too_fine(builder: &mut Builder<'_, '_, '_>, family: &str, slot: &str, precisions: [&str; 2]) -> (Node, Node) {
    let mut spec = builder.bare_spec(family);
    let seconds = builder.dice.one_in(chances::EITHER_WAY);
    spec.set(slot, precisions[usize::from(seconds)]);
    let fraction = if seconds {
        builder.dice.pick(&[".5", ".0", ".000"])
    } else {
        ""
    };
    let zone = values::offset(builder.dice);
    let value = builder.moment(&spec, fraction, zone);
    (spec, value)
}

pub(super) struct ConstraintFault {
    pub(super) spec: Node,
    pub(super) value: Node,
    name: &'static str,
    requirement: &'static str,
    within: &'static str,
}

impl ConstraintFault {
    /// `on_spec` says that the value will be the spec's own default or example.
    pub(super) fn new(builder: &mut Builder<'_, '_, '_>, on_spec: bool) -> Self {
        let mut rows = ANYWHERE.to_vec();
        rows.push(if builder.grammar.is_july() {
            OTHER_LANGUAGE
        } else {
            WRONG_DATATYPE
        });
        rows.extend((!on_spec).then_some(NO_ZONE));
        // Whether a field's own default must have the field's precision is no MUST.
        rows.retain(|row| !on_spec || !row.1.ends_with("-precision"));
        let (name, requirement, within, make) = builder.dice.pick(&rows);
        let (spec, value) = make(builder);
        Self {
            spec,
            value,
            name,
            requirement,
            within,
        }
    }

    /// Expects its error, given where the value stands.
    pub(super) fn report(&self, builder: &mut Builder<'_, '_, '_>, path: &str) {
        builder.structural(self.name, self.requirement, &[path, self.within].concat());
    }

    /// The same fault in an example, which a decoder must check (serialization.md §6.6).
    pub(super) fn in_example(mut self) -> Self {
        if LEFT_TO_VALIDATION.contains(&self.requirement) {
            self.requirement = "cedar.example-fits";
        }
        self
    }

    /// The value in the shape of a default, and the path of the value within that.
    pub(super) fn as_default(&self) -> (Node, &'static str) {
        let value = self.value.clone();
        if family(&self.spec) == "MultiValuedEnum" {
            (Node::array([value]), "/0")
        } else {
            (value, "")
        }
    }
}
