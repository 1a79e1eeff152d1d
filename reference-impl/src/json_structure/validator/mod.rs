//! Validates an instance against a compiled schema, in one pass over the document. The check for each keyword is in
//! [`keywords`](super::keywords).

mod add_ins;
mod constraint;
mod explain;
mod report;
mod root;
mod tally;
mod trial;

use self::add_ins::AddIns;
pub(super) use self::constraint::{Constraint, Instance, UnderRuling};
use self::explain::Closeness;
pub(super) use self::explain::Reason;
pub(super) use self::root::is_instance_keyword;
pub(super) use self::tally::Tally;
use self::trial::Memory;

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use crate::json::Value;
use crate::json_structure::cbor::ByteStrings;
use crate::json_structure::equality::{Equality, steps_to_read};
use crate::json_structure::model::{Model, NameId, Type, TypeId};
use crate::json_structure::primitive::Encoding;
use crate::regex::EcmaMatcher;
use crate::sink::{Rule, Sink};
use crate::stack::descend;
use crate::{Limit, Limits, Refusal};

/// How well a value conforms, from best to worst. That of a whole is the worst of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Yes,
    /// Accepted on an open point.
    OpenYes,
    /// A check that applies could not be made, and no other has failed.
    Unknown,
    /// Rejected on open points alone.
    OpenNo,
    No,
}

impl Fit {
    #[inline]
    pub(crate) fn is_rejected(self) -> bool {
        self >= Self::OpenNo
    }
}

/// What becomes of the errors that are found.
pub(crate) enum Mode {
    Report,
    /// A branch or a member of a union is being tried, and only the fit matters.
    Trial,
    /// They are counted, to find the branch that came closest.
    Measure(Box<Closeness>),
    /// The first certain one is kept, to say why that branch failed.
    Explain(Option<Reason>),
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
    constraints: &'a [Box<dyn Constraint>],
    pub(crate) limits: &'a Limits,
    sink: &'a mut Sink<'o>,
    pub(crate) byte_strings: &'a ByteStrings,
    pub(crate) encodings: Option<&'a mut Encodings>,
    pub(crate) mode: Mode,
    /// The ruling on which the type in hand rests. Its errors cite that in place of their own rule.
    open_ruling: Option<&'static str>,
    /// The ruling behind the latest open fit, and the reason for the latest unknown one. A trial reports neither, so
    /// the keyword that ran it does.
    last_ruling: &'static str,
    last_obstacle: Option<(Rule, Rc<str>)>,
    /// Whether an object may have a name twice, so that counting its members proves nothing.
    pub(crate) may_repeat_names: bool,
    /// Levels of nesting, so that only some need look at the stack.
    depth: usize,
    pub(crate) add_ins: AddIns,
    memory: Memory,
    explanations: usize,

    hints: usize,
    /// The work so far that can cost the schema's size for each value.
    steps: usize,
    pub(crate) equality: Equality<'a, 'd>,
    pub(crate) matcher: EcmaMatcher,
    /// Room for the names that an object has.
    pub(crate) present: Vec<NameId>,
    pub(crate) refusal: Option<Refusal>,
}

impl<'a, 'd, 'o> Validator<'a, 'd, 'o> {
    pub(crate) fn new(
        model: &'a Model,
        constraints: &'a [Box<dyn Constraint>],
        limits: &'a Limits,
        sink: &'a mut Sink<'o>,
        byte_strings: &'a ByteStrings,
        encodings: Option<&'a mut Encodings>,
    ) -> Self {
        Self {
            may_repeat_names: sink.has_errors(),
            model,
            constraints,
            limits,
            sink,
            byte_strings,
            encodings,
            mode: Mode::Report,
            open_ruling: None,
            last_ruling: "",
            last_obstacle: None,
            depth: 0,
            add_ins: AddIns::default(),
            memory: Memory::default(),
            explanations: 0,

            hints: 0,
            steps: 0,
            equality: Equality::new(byte_strings),
            matcher: EcmaMatcher::default(),
            present: Vec::new(),
            refusal: None,
        }
    }

    pub(crate) fn validate(mut self, root: Value<'d>, id: TypeId) -> Result<(), Refusal> {
        self.instance_keywords(root, id);
        descend(|| self.check(root, id));
        self.refusal.map_or(Ok(()), Err)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check(&mut self, value: Value<'d>, id: TypeId) -> Fit {
        // Most values are scalars whose kind is all that matters.
        if let (Type::Primitive(primitive, _, None), Mode::Report) = (self.model.get(id), &self.mode)
            && primitive.needs_only_its_kind()
            && value.kind() == primitive.base
            && !self.byte_strings.is_cbor()
        {
            return Fit::Yes;
        }
        self.check_selected(value, id, None)
    }

    /// `selectors` are the properties by which inline choices led here.
    #[inline]
    pub(crate) fn check_selected(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> Fit {
        self.count_in_trial(1 + value.span().len() / 32);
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

    /// Counts work that is done once for each value, unless trials repeat it.
    #[inline]
    fn count_in_trial(&mut self, steps: usize) {
        if !matches!(self.mode, Mode::Report) {
            self.take_steps(steps);
        }
    }

    #[inline]
    pub(crate) fn read_in_trial(&mut self, value: Value<'d>) {
        if !matches!(self.mode, Mode::Report) {
            self.take_steps(steps_to_read(value));
        }
    }

    /// The characters of a string, at the cost of reading them. A CBOR byte string has none.
    pub(crate) fn text(&mut self, value: Value<'d>) -> Option<Cow<'d, str>> {
        self.take_steps(steps_to_read(value));
        value.as_str().filter(|_| !self.byte_strings.contains(value))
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
            Type::Constrained(constrained) => self.constrained(value, constrained, selectors),
            Type::Open(inner, ruling) => {
                self.take_steps(1);
                let fit = self.under(ruling, |this| this.check_selected(value, *inner, selectors));
                if fit == Fit::Yes {
                    self.open(ruling, Fit::OpenYes)
                } else {
                    fit
                }
            }
            Type::Primitive(..) | Type::Reference(_) => self.check(value, id),
            Type::Any | Type::Broken => Fit::Yes,
        }
    }

    /// Checks each of `parts`, until the rest can change nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            || (fit == Fit::No && matches!(self.mode, Mode::Trial | Mode::Explain(_)))
    }
}
