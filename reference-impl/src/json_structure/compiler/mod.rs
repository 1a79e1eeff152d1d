//! Checks a schema document and compiles it. The steps for each keyword are in [`keywords`](super::keywords).
//!
//! One walk declares every type. Pointers are followed afterwards, since they may lead forwards: first references,
//! then inheritance.

mod class;
mod components;
mod document;
mod element;
mod keyword;
mod link;
mod placement;
pub(super) mod pointer;
mod record;

pub(super) use self::class::{COMPOUNDS, Class, Declaration, Position};
pub(super) use self::components::components;
pub(super) use self::keyword::{Keyword, Keywords, Placement, Table};
pub(super) use self::record::{Heir, INHERITED_ONLY, InlineChoice, Lineage, RecordDeclaration, Scope, TUPLE_ORDER};

use std::borrow::Cow;
use std::fmt::Display;

use foldhash::{HashMap, HashSet};

use crate::json::{Kind, Value};
use crate::json_structure::edition::Dialect;
use crate::json_structure::model::{Model, Type, TypeId};
use crate::json_structure::primitive::grammar;
use crate::sink::{OPEN_DUPLICATES, Quoted, Rule, Sink};
use crate::{Checked, Options, Refusal};

pub(crate) const EMPTY_LIST: Rule = shape!("ruling.empty-list");
pub(crate) const OTHER_NAMES: Rule = lexical!("ruling.other-names");
pub(crate) const ANNOTATION_VALUE: Rule = shape!("ruling.annotation-value");
pub(crate) const MISPLACED_REF: &str = r#"$ref may stand only inside type; write {"type": {"$ref": …}}"#;

pub(crate) fn compile(
    bytes: &[u8],
    dialect: &'static Dialect,
    table: &'static Table,
    options: &Options,
) -> Result<Checked<Model>, Refusal> {
    let mut sink = Sink::new(options);
    let Some(document) = sink.read(bytes, OPEN_DUPLICATES)? else {
        return Ok(sink.finish(bytes).into());
    };
    options.limits.hold(
        2 * document.root().descendants().len(),
        document.root().document_depth(),
    )?;
    let mut compiler = Compiler::new(document.root(), dialect, table, &mut sink);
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

pub(crate) struct Compiler<'d, 's, 'o> {
    pub(crate) root: Value<'d>,
    pub(crate) sink: &'s mut Sink<'o>,
    table: &'static Table,
    pub(crate) model: Model,
    /// Every schema, by [`Value::index`].
    pub(crate) declarations: HashMap<usize, Declaration>,
    /// The objects whose names must be unique, by [`Value::index`], with the requirement that says so.
    pub(crate) unique: HashMap<usize, &'static str>,
    /// The contents of each container that a pointer has passed through, by [`Value::index`].
    pub(crate) children: HashMap<usize, HashMap<Cow<'d, str>, Value<'d>>>,
    /// Each `$ref`, with the type that it becomes.
    pub(crate) references: Vec<(TypeId, Value<'d>)>,
    /// The references with `const`, `enum` or `maxLength` beside them: the whole type, the reference, the keywords.
    pub(crate) narrowings: Vec<(TypeId, TypeId, Keywords<'d>)>,
    /// What each type comes down to without its references and narrowings, once they are linked.
    pub(crate) cores: Vec<TypeId>,
    /// What each of [`Model::records`] declares.
    pub(crate) declared_records: Vec<RecordDeclaration<'d>>,
    pub(crate) inline_choices: Vec<InlineChoice<'d>>,
}

impl<'d, 's, 'o> Compiler<'d, 's, 'o> {
    fn new(root: Value<'d>, dialect: &'static Dialect, table: &'static Table, sink: &'s mut Sink<'o>) -> Self {
        Self {
            root,
            sink,
            table,
            model: Model::new(dialect),
            declarations: HashMap::default(),
            unique: HashMap::default(),
            children: HashMap::default(),
            references: Vec::new(),
            narrowings: Vec::new(),
            cores: Vec::new(),
            declared_records: Vec::new(),
            inline_choices: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, compiled: Type) -> TypeId {
        let id = self.model.types.len() as TypeId;
        self.model.types.push(compiled);
        id
    }

    pub(crate) fn replace(&mut self, id: TypeId, compiled: Type) -> Type {
        std::mem::replace(&mut self.model.types[id as usize], compiled)
    }

    /// Marks the type `id` as resting on `ruling`.
    pub(crate) fn mark_open(&mut self, id: TypeId, ruling: Rule) {
        let compiled = self.replace(id, Type::Broken);
        let inner = self.add(compiled);
        self.replace(id, Type::Open(inner, ruling.id));
    }

    /// Whether `value` is of `kind`, as `rule` demands of `what`.
    pub(crate) fn expect_kind(&mut self, value: Value<'d>, kind: Kind, rule: Rule, what: impl Display) -> bool {
        if value.kind() != kind {
            self.sink.error(
                rule,
                value,
                format_args!("{what} must be {kind}, found {}", Quoted(value)),
            );
        }
        value.kind() == kind
    }

    pub(crate) fn string(&mut self, value: Value<'d>, rule: Rule, what: impl Display) -> Option<Cow<'d, str>> {
        self.expect_kind(value, Kind::String, rule, what);
        value.as_str()
    }

    /// The value of a keyword that `rule` demands.
    pub(crate) fn demand(&mut self, keywords: &Keywords<'d>, keyword: &str, rule: Rule) -> Option<Value<'d>> {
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
    pub(crate) fn identifier(&mut self, name: Value<'d>, rule: Rule, what: &str) {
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
    pub(crate) fn empty_list(&mut self, list: Value<'d>, what: &str) -> bool {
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
    pub(crate) fn first_mention<T: Eq + std::hash::Hash>(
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
