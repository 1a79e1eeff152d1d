//! Checks a schema document and compiles it.
//!
//! One walk declares every type. Pointers are followed afterwards, since they may lead forwards: first
//! references ([`link`]), then inheritance ([`inherit`]).

mod choice;
mod components;
mod document;
mod element;
mod facets;
mod inherit;
mod keywords;
mod link;
mod pointer;
mod record;

use std::borrow::Cow;
use std::fmt::Display;

use foldhash::{HashMap, HashSet};

use self::choice::InlineChoice;
use self::keywords::{Class, Keywords};
use self::record::Draft;
use super::edition::Dialect;
use super::model::{Model, RecordId, Type, TypeId};
use super::primitive::grammar;
use crate::json::{Kind, Value};
use crate::sink::{OPEN_DUPLICATES, Quoted, Rule, Sink};
use crate::{Checked, Options, Refusal};

pub(super) fn compile(bytes: &[u8], dialect: &'static Dialect, options: &Options) -> Result<Checked<Model>, Refusal> {
    let mut sink = Sink::new(options);
    let Some(document) = sink.read(bytes, OPEN_DUPLICATES)? else {
        return Ok(sink.finish(bytes).into());
    };
    options.limits.hold(
        2 * document.root().descendants().len(),
        document.root().document_depth(),
    )?;
    let mut compiler = Compiler::new(document.root(), dialect, &mut sink);
    compiler.document(&options.limits)?;
    let Compiler { model, unique, .. } = compiler;

    // The reader knows one rule for repeated names. In three kinds of object the spec has its own.
    let decided: HashMap<_, _> = document
        .duplicate_names()
        .filter_map(|key| Some((key.span().start, *unique.get(&key.parent()?.index())?)))
        .collect();
    let mut report = sink.finish(bytes);
    for error in report
        .errors
        .iter_mut()
        .filter(|error| error.requirement == OPEN_DUPLICATES.id)
    {
        if let Some(id) = error
            .location
            .as_ref()
            .and_then(|location| decided.get(&location.offset))
        {
            error.requirement = id;
        }
    }
    Ok(Checked::new(Some(model), report.decided()?))
}

/// Where a schema stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Site {
    Root,
    /// Under `definitions`.
    Reusable,
    /// Under a key of `properties` or `choices`, which names it.
    Keyed,
    /// Under `items`, `values` or `additionalProperties`, or in a union.
    Anonymous,
}

/// A schema, as a pointer finds it.
#[derive(Clone, Copy, Debug)]
struct Declaration {
    id: TypeId,
    site: Site,
    class: Class,
    record: Option<RecordId>,
}

struct Compiler<'d, 's, 'o> {
    root: Value<'d>,
    sink: &'s mut Sink<'o>,
    model: Model,
    /// Every schema, by [`Value::index`].
    declarations: HashMap<usize, Declaration>,
    /// The objects whose names must be unique, by [`Value::index`], with the requirement that says so.
    unique: HashMap<usize, &'static str>,
    /// The contents of each container that a pointer has passed through, by [`Value::index`].
    children: HashMap<usize, HashMap<Cow<'d, str>, Value<'d>>>,
    /// Each `$ref`, with the type that it becomes.
    references: Vec<(TypeId, Value<'d>)>,
    /// The references with `const`, `enum` or `maxLength` beside them: the whole type, the reference, the keywords.
    narrowings: Vec<(TypeId, TypeId, Keywords<'d>)>,
    /// What each type comes down to without its references and narrowings, once they are linked.
    cores: Vec<TypeId>,
    /// What each of [`Model::records`] declares.
    drafts: Vec<Draft<'d>>,
    inline_choices: Vec<InlineChoice<'d>>,
}

impl<'d, 's, 'o> Compiler<'d, 's, 'o> {
    fn new(root: Value<'d>, dialect: &'static Dialect, sink: &'s mut Sink<'o>) -> Self {
        Self {
            root,
            sink,
            model: Model::new(dialect),
            declarations: HashMap::default(),
            unique: HashMap::default(),
            children: HashMap::default(),
            references: Vec::new(),
            narrowings: Vec::new(),
            cores: Vec::new(),
            drafts: Vec::new(),
            inline_choices: Vec::new(),
        }
    }

    fn add(&mut self, compiled: Type) -> TypeId {
        let id = self.model.types.len() as TypeId;
        self.model.types.push(compiled);
        id
    }

    fn replace(&mut self, id: TypeId, compiled: Type) -> Type {
        std::mem::replace(&mut self.model.types[id as usize], compiled)
    }

    /// Marks the type `id` as resting on `ruling`.
    fn doubt(&mut self, id: TypeId, ruling: Rule) {
        let compiled = self.replace(id, Type::Broken);
        let inner = self.add(compiled);
        self.replace(id, Type::Doubtful(inner, ruling.id));
    }

    /// Whether `value` is of `kind`, as `rule` demands of `what`.
    fn expect_kind(&mut self, value: Value<'d>, kind: Kind, rule: Rule, what: impl Display) -> bool {
        if value.kind() != kind {
            self.sink.error(
                rule,
                value,
                format_args!("{what} must be {kind}, found {}", Quoted(value)),
            );
        }
        value.kind() == kind
    }

    fn string(&mut self, value: Value<'d>, rule: Rule, what: impl Display) -> Option<Cow<'d, str>> {
        self.expect_kind(value, Kind::String, rule, what);
        value.as_str()
    }

    /// The value of a keyword that `rule` demands.
    fn demand(&mut self, keywords: &Keywords<'d>, keyword: &str, rule: Rule) -> Option<Value<'d>> {
        let value = keywords.get(keyword);
        if value.is_none() {
            self.sink.error(
                rule,
                keywords.schema,
                format_args!("missing {keyword}, which {} needs", keywords.class),
            );
        }
        value
    }

    /// Holds a string or key to §3.6. Where `rule` is a ruling, the name is accepted all the same.
    fn identifier(&mut self, name: Value<'d>, rule: Rule, what: &str) {
        if name.as_str().is_some_and(|text| !grammar::is_identifier(&text)) {
            let message = format!(
                "the {what} {} is not an identifier: [A-Za-z_][A-Za-z0-9_]*",
                Quoted(name)
            );
            if rule.id == OTHER_NAMES.id {
                self.sink.warn(rule, name, message);
            } else {
                self.sink.error(rule, name, message);
            }
        }
    }

    /// Warns if `list` is empty, and says so.
    fn empty_list(&mut self, list: Value<'d>, what: &str) -> bool {
        if list.is_empty() {
            self.sink.warn(
                EMPTY_LIST,
                list,
                format_args!("{what} is empty; give it at least one entry"),
            );
        }
        list.is_empty()
    }

    /// Whether `entry` is the first of its list to mean `meaning`. Warns if it is not.
    fn first_mention<T: Eq + std::hash::Hash>(
        &mut self,
        seen: &mut HashSet<T>,
        meaning: T,
        entry: Value<'d>,
        list: &str,
    ) -> bool {
        let first = seen.insert(meaning);
        if !first {
            let rule = structural!("ruling.repeated-entry");
            let shown = Quoted(entry.get("$ref").unwrap_or(entry));
            self.sink
                .warn(rule, entry, format_args!("{shown} is repeated in {list}; list it once"));
        }
        first
    }
}

const EMPTY_LIST: Rule = shape!("ruling.empty-list");
const OTHER_NAMES: Rule = lexical!("ruling.other-names");
