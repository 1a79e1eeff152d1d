//! Fields, their specs' constraints, and values that fit them.

use super::builder::{Builder, count, distinct, list, text, value};
use super::chances;
use super::families::value_of;
use super::lexical_forms::{self, DECIMALS, FLOATS, INTEGERS};
use crate::node::Node;
use crate::values;

/// Each is one UTF-16 unit, so that every way of counting characters agrees.
const LETTERS: &[&str] = &["a", "é", "日"];

/// Each means the same in every dialect, is anchored, and matches any run of [`LETTERS`] and no digit.
pub(super) const PATTERNS: &[&str] = &["^[a-zé日]*$", "^[^0-9]*$", "^(a|é|日){0,12}$"];

/// The family of a field spec.
pub(super) fn family(spec: &Node) -> &str {
    text(spec, "kind").trim_end_matches("FieldSpec")
}

/// Numbers of a numeric spec's datatype, in ascending order; none for another spec.
pub(super) fn ascending_numbers(spec: &Node) -> &'static [&'static str] {
    match (family(spec), text(spec, "datatype")) {
        ("Integer" | "IntegerNumber", _) => INTEGERS,
        ("Decimal", _) | (_, "decimal") => DECIMALS,
        ("Float" | "Double" | "RealNumber", _) => FLOATS,
        _ => &[],
    }
}

/// A value of a numeric spec's family and datatype.
pub(super) fn number(spec: &Node, digits: &str) -> Node {
    let mut number = value(&value_of(family(spec)), digits);
    if let Some(datatype) = spec.get("datatype") {
        number.set("datatype", datatype.clone());
    }
    number
}

/// The kind of date that a `dateValueType` admits.
pub(super) fn date_arm(spec: &Node) -> &'static str {
    match text(spec, "dateValueType") {
        "year" => "YearValue",
        "yearMonth" => "YearMonthValue",
        _ => "FullDateValue",
    }
}

/// The slot of a spec that holds its default.
pub(super) fn default_slot(spec: &Node) -> &'static str {
    if family(spec) == "MultiValuedEnum" {
        "defaultValues"
    } else {
        "defaultValue"
    }
}

impl Builder<'_, '_, '_> {
    pub(super) fn any_family(&mut self) -> &'static str {
        let integer = self.grammar.either("IntegerNumber", "Integer");
        let constrained = [
            "Text",
            integer,
            self.numeric_family(),
            "Time",
            "DateTime",
            "ControlledTerm",
            "MultiValuedEnum",
        ];
        if self.dice.one_in(chances::CONSTRAINED_FAMILY) {
            self.dice.pick(&constrained)
        } else {
            self.dice.pick(&self.grammar.families)
        }
    }

    pub(super) fn numeric_family(&mut self) -> &'static str {
        let july = ["Integer", "Decimal", "Float", "Double"];
        self.dice.pick(if self.grammar.is_july() {
            &july
        } else {
            &["IntegerNumber", "RealNumber", "RealNumber"]
        })
    }

    /// A spec with no constraint that it can do without, and no default.
    pub(super) fn bare_spec(&mut self, family: &str) -> Node {
        self.make(&format!("{family}FieldSpec"))
    }

    pub(super) fn field_of(&mut self, spec: Node) -> Node {
        let mut field = self.make(&format!("{}Field", family(&spec)));
        field.set("id", self.id());
        field.set("fieldSpec", spec);
        field
    }

    /// A spec with any constraints, and a default and examples that meet them.
    pub(super) fn spec(&mut self, family: &str) -> Node {
        let mut spec = self.bare_spec(family);
        self.constrain(&mut spec);
        if self.dice.one_in(chances::DEFAULT)
            && let Some(default) = self.default_for(&spec)
        {
            spec.set(default_slot(&spec), default);
        }
        if self.grammar.declares(text(&spec, "kind"), "examples") && self.dice.one_in(chances::EXAMPLES) {
            let examples: Vec<_> = (0..self.dice.below(3)).filter_map(|_| self.fitting(&spec)).collect();
            spec.set("examples", Node::Array(examples));
        }
        spec
    }

    fn constrain(&mut self, spec: &mut Node) {
        let numbers = ascending_numbers(spec);
        let low = self.dice.below(numbers.len());
        for slot in self.grammar.slots(text(spec, "kind")) {
            if !slot.dependent || !self.dice.one_in(chances::CONSTRAINT) {
                continue;
            }
            let constraint = match slot.name.as_str() {
                "minLength" => Node::number(self.dice.below(3)),
                "maxLength" => Node::number(self.dice.pick(&[2, 3, 10, 1_u64 << 32])),
                "validationRegex" => self.dice.pick(PATTERNS).into(),
                "minValue" => number(spec, numbers[low]),
                "maxValue" => number(spec, numbers[self.dice.between(low, numbers.len() - 1)]),
                "permittedLanguages" => {
                    let first = self.dice.below(lexical_forms::TAGS.len());
                    Node::array(
                        lexical_forms::TAGS[first..]
                            .iter()
                            .copied()
                            .take(self.dice.between(1, 3)),
                    )
                }
                "langTagRequirement" | "timePrecision" | "timezoneRequirement" => self.make(&slot.production),
                _ => continue,
            };
            spec.set(&slot.name, constraint);
        }
    }

    /// What may stand as the default of a field with this spec, at either layer.
    pub(super) fn default_for(&mut self, spec: &Node) -> Option<Node> {
        match family(spec) {
            "AttributeValue" => None,
            "MultiValuedEnum" => {
                let tokens = (0..self.dice.between(1, 3))
                    .filter_map(|_| self.fitting(spec))
                    .collect();
                Some(Node::Array(distinct("EnumValue", tokens)))
            }
            _ => self.fitting(spec),
        }
    }

    /// A value that meets `spec`. Under minute precision there is none that every reading accepts.
    pub(super) fn fitting(&mut self, spec: &Node) -> Option<Node> {
        let numbers = ascending_numbers(spec);
        Some(match family(spec) {
            "Text" => self.fitting_text(spec),
            "Date" => self.make(date_arm(spec)),
            "Time" | "DateTime" => {
                let precision = [text(spec, "timePrecision"), text(spec, "dateTimeValueType")].concat();
                if precision.ends_with("Minute") {
                    return None;
                }
                let fraction = if precision.ends_with("Second") {
                    ""
                } else {
                    values::fraction(self.dice)
                };
                let zoned = text(spec, "timezoneRequirement") == "timezoneRequired";
                let zone = if zoned {
                    values::offset(self.dice)
                } else {
                    lexical_forms::zone(self.dice)
                };
                self.moment(spec, fraction, zone)
            }
            "SingleValuedEnum" | "MultiValuedEnum" => value(
                "EnumValue",
                text(self.dice.choose(list(spec, "permissibleValues"))?, "value"),
            ),
            // A validator may hold a term to the classes that the spec lists.
            "ControlledTerm" => {
                let mut term = self.make("ControlledTermValue");
                if let Some(class) = list(spec, "sources")
                    .iter()
                    .flat_map(|source| list(source, "classes"))
                    .next()
                {
                    term.set("term", text(class, "term"));
                }
                term
            }
            "Language" if spec.get("permittedLanguages").is_some() => value(
                "LanguageValue",
                self.dice.choose(list(spec, "permittedLanguages"))?.clone(),
            ),
            "AttributeValue" if self.dice.one_in(chances::DEEP_ATTRIBUTE) => {
                (0..self.dice.between(2, 30)).fold(self.make("Value"), |inner, _| {
                    Node::object([
                        ("kind", "AttributeValue".into()),
                        ("name", "n".into()),
                        ("value", inner),
                    ])
                })
            }
            _ if !numbers.is_empty() => {
                let index_of = |slot| {
                    numbers
                        .iter()
                        .position(|n| spec.get(slot).is_some_and(|b| text(b, "value") == *n))
                };
                match (index_of("minValue"), index_of("maxValue")) {
                    (None, None) if numbers == FLOATS && self.dice.one_in(chances::UNBOUNDED_NAN) => {
                        number(spec, "NaN")
                    }
                    (low, high) => number(
                        spec,
                        numbers[self.dice.between(low.unwrap_or(0), high.unwrap_or(numbers.len() - 1))],
                    ),
                }
            }
            family => self.make(&value_of(family)),
        })
    }

    /// A time or a date-time, as `spec` has, with seconds and then these.
    pub(super) fn moment(&mut self, spec: &Node, fraction: &str, zone: &str) -> Node {
        let date = if family(spec) == "Time" {
            String::new()
        } else {
            format!("{}T", values::date(self.dice))
        };
        value(
            &value_of(family(spec)),
            [&date, values::clock(self.dice), fraction, zone].concat(),
        )
    }

    pub(super) fn letters(&mut self, length: usize) -> String {
        (0..length).map(|_| self.dice.pick(LETTERS)).collect()
    }

    fn fitting_text(&mut self, spec: &Node) -> Node {
        let mut fitting = self.make("TextValue");
        if ["minLength", "maxLength", "validationRegex"]
            .iter()
            .any(|slot| spec.get(slot).is_some())
        {
            let (min, max) = (
                count(spec, "minLength").unwrap_or(0),
                count(spec, "maxLength").unwrap_or(3).min(10),
            );
            let length = self.dice.between(min as usize, max as usize);
            fitting.set("value", self.letters(length));
        }
        match text(spec, "langTagRequirement") {
            "langTagRequired" => fitting.set("lang", self.make("Tag")),
            "langTagForbidden" => _ = fitting.remove("lang"),
            _ => {}
        }
        fitting
    }
}
