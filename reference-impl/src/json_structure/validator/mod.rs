//! Validates an instance against a compiled schema, in one pass over the document. The check for each keyword is in
//! [`keywords`](super::keywords).

mod add_ins;
mod root;
mod trial;

use self::add_ins::AddIns;
pub(super) use self::root::is_instance_keyword;

use std::fmt::Display;

use foldhash::HashMap;

use crate::json::{Kind, Value};
use crate::json_structure::cbor::ByteStrings;
use crate::json_structure::equality::Equality;
use crate::json_structure::is_ruling;
use crate::json_structure::model::{Model, NameId, Type, TypeId};
use crate::json_structure::primitive::Encoding;
use crate::sink::{Quoted, Rule, Sink};
use crate::stack::descend;
use crate::{Limit, Limits, Refusal};

/// How well a value conforms, from best to worst. That of a whole is the worst of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Yes,
    /// Accepted on an open point.
    OpenYes,
    /// Rejected on open points alone.
    OpenNo,
    No,
}

/// What becomes of the errors that are found.
pub(crate) enum Mode {
    Report,
    /// A member of a union is being tried, and only the fit matters.
    Trial,
    /// The first certain error is kept, to say why a union's only likely member failed.
    Explain(Option<String>),
}

/// The selector of an inline choice, and those of the inline choices that led to it.
pub(crate) struct Selectors<'s> {
    pub(crate) name: &'s str,
    pub(crate) outer: Option<&'s Selectors<'s>>,
}

/// The encoding that the schema gives each CBOR byte string, by [`Value::index`].
pub(crate) type Encodings = HashMap<usize, &'static Encoding>;

pub(crate) struct Validator<'a, 'd, 'o> {
    pub(crate) model: &'a Model,
    pub(crate) limits: &'a Limits,
    pub(crate) sink: &'a mut Sink<'o>,
    pub(crate) byte_strings: &'a ByteStrings,
    pub(crate) encodings: Option<&'a mut Encodings>,
    pub(crate) mode: Mode,
    /// The ruling on which the type in hand rests. Its errors cite that in place of their own rule.
    open_ruling: Option<&'static str>,
    /// Whether an object may have a name twice, so that counting its members proves nothing.
    pub(crate) may_repeat_names: bool,
    /// Levels of nesting, so that only some need look at the stack.
    depth: usize,
    pub(crate) add_ins: AddIns,
    /// The fits found under the outermost union in hand, by [`Value::index`] and type.
    pub(crate) tried: HashMap<(u32, TypeId), Fit>,
    pub(crate) explanations: usize,
    /// The work so far on unions and alternative `required` sets, which can cost the schema's size for each value.
    steps: usize,
    pub(crate) equality: Equality<'a, 'd>,
    /// Room for the names that an object has.
    pub(crate) present: Vec<NameId>,
    pub(crate) refusal: Option<Refusal>,
}

impl<'a, 'd, 'o> Validator<'a, 'd, 'o> {
    pub(crate) fn new(
        model: &'a Model,
        limits: &'a Limits,
        sink: &'a mut Sink<'o>,
        byte_strings: &'a ByteStrings,
        encodings: Option<&'a mut Encodings>,
    ) -> Self {
        Self {
            may_repeat_names: sink.has_errors(),
            model,
            limits,
            sink,
            byte_strings,
            encodings,
            mode: Mode::Report,
            open_ruling: None,
            depth: 0,
            add_ins: AddIns::default(),
            tried: HashMap::default(),
            explanations: 0,
            steps: 0,
            equality: Equality::new(byte_strings),
            present: Vec::new(),
            refusal: None,
        }
    }

    pub(crate) fn validate(mut self, root: Value<'d>, id: TypeId) -> Result<(), Refusal> {
        self.instance_keywords(root, id);
        descend(|| self.check(root, id));
        self.refusal.map_or(Ok(()), Err)
    }

    #[inline]
    pub(crate) fn check(&mut self, value: Value<'d>, id: TypeId) -> Fit {
        self.check_selected(value, id, None)
    }

    /// `selectors` are the properties by which inline choices led here.
    #[inline]
    pub(crate) fn check_selected(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> Fit {
        self.read_in_trial(value);
        let id = self.model.target(id);
        match self.model.get(id) {
            Type::Primitive(primitive, annotations, facets) => {
                self.scalar(value, primitive, annotations, facets.as_deref())
            }
            _ if matches!(self.mode, Mode::Trial) && selectors.is_none() => self.recall(value, id),
            _ => self.nest(|this| this.compound(value, id, selectors)),
        }
    }

    /// Counts work that is not in proportion to the instance.
    #[inline]
    pub(crate) fn take_steps(&mut self, steps: usize) {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.limits.max_steps() {
            self.refusal = Some(Refusal::Limit {
                limit: Limit::Steps,
                max: self.limits.max_steps(),
            });
        }
    }

    /// Each trial may read a value or a name again.
    #[inline]
    pub(crate) fn read_in_trial(&mut self, value: Value<'d>) {
        if matches!(self.mode, Mode::Trial) {
            self.take_steps(1 + value.span().len() / 32);
        }
    }

    /// Runs `body` one level down. The stack is looked at every few levels, which its red zone allows.
    #[inline]
    pub(crate) fn nest(&mut self, body: impl FnOnce(&mut Self) -> Fit) -> Fit {
        self.depth += 1;
        let result = if !self.depth.is_multiple_of(8) {
            body(self)
        } else if let Err(refusal) = self.limits.hold(0, self.depth) {
            // A chain of unions nests at each level of the document, so the limit on depth does not bound this.
            self.refusal = Some(refusal);
            Fit::No
        } else {
            descend(|| body(self))
        };
        self.depth -= 1;
        result
    }

    pub(crate) fn compound(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> Fit {
        match self.model.get(id) {
            Type::Object(record) => self.object(value, *record, selectors),
            Type::Tuple(record) => self.tuple(value, *record),
            Type::Array(items) => self.array(value, *items),
            Type::Set(items) => self.set(value, *items),
            Type::Map(values) => self.map(value, *values),
            Type::Choice(choice) => self.choice(value, choice, selectors),
            Type::Union(arms) => self.union(value, arms),
            Type::Narrowed(inner, facets) => self.narrowed(value, *inner, facets),
            Type::Open(inner, ruling) => self.under(ruling, |this| this.check_selected(value, *inner, selectors)),
            Type::Primitive(..) | Type::Reference(_) => self.check(value, id),
            Type::Any | Type::Broken => Fit::Yes,
        }
    }

    /// Runs `body`, whose errors are errors only as `ruling` reads the spec.
    pub(crate) fn under(&mut self, ruling: &'static str, body: impl FnOnce(&mut Self) -> Fit) -> Fit {
        let outer = self.open_ruling.replace(ruling);
        let fit = body(self);
        self.open_ruling = outer;
        fit.min(Fit::OpenNo)
    }

    /// Checks each of `parts`, until the rest can change nothing.
    #[inline]
    pub(crate) fn all<T>(&mut self, parts: impl Iterator<Item = T>, mut check: impl FnMut(&mut Self, T) -> Fit) -> Fit {
        let mut fit = Fit::Yes;
        for part in parts {
            fit = fit.max(check(self, part));
            if self.is_settled(fit) {
                break;
            }
        }
        fit
    }

    #[inline]
    pub(crate) fn is_settled(&self, fit: Fit) -> bool {
        self.refusal.is_some()
            || (fit >= Fit::OpenNo && self.sink.stopped())
            || (fit == Fit::No && !matches!(self.mode, Mode::Report))
    }

    #[cold]
    pub(crate) fn reject(&mut self, rule: Rule, at: Value<'d>, message: impl Display) -> Fit {
        let fit = if is_ruling(rule) { Fit::OpenNo } else { Fit::No };
        match &mut self.mode {
            Mode::Report => {
                _ = self.sink.error(
                    Rule {
                        id: self.open_ruling.unwrap_or(rule.id),
                        ..rule
                    },
                    at,
                    message,
                )
            }
            Mode::Explain(reason @ None) if fit == Fit::No => {
                *reason = Some(format!("at {}, {message}", Quoted(&*at.path())));
            }
            _ => {}
        }
        fit
    }

    #[cold]
    pub(crate) fn accept_open(&mut self, ruling: Rule, at: Value<'d>, message: impl Display) -> Fit {
        if matches!(self.mode, Mode::Report) {
            self.sink.warn(ruling, at, message);
        }
        Fit::OpenYes
    }

    /// `value` is not the `kind` that the type `name` is written as.
    #[cold]
    pub(crate) fn wrong_kind(&mut self, rule: Rule, value: Value<'d>, name: &str, kind: Kind) -> Fit {
        let found = if self.byte_strings.contains(value) {
            &"a byte string" as &dyn Display
        } else {
            &Quoted(value)
        };
        match name {
            "object" | "array" => self.reject(rule, value, format_args!("expected {kind}, found {found}")),
            _ => self.reject(
                rule,
                value,
                format_args!("expected {name}, which is written as {kind}, found {found}"),
            ),
        }
    }
}
