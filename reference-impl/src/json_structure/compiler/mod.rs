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
mod lookup;
mod placement;
pub(super) mod pointer;
mod record;
mod reporter;
mod unit;

pub(super) use self::class::{COMPOUNDS, Class, Declaration, Position};
pub(super) use self::components::components;
pub(super) use self::keyword::{Compiled, Keyword, Keywords, Placement, Step, Table};
pub(super) use self::lookup::Found;
pub(super) use self::record::{
    BRANCH_REQUIRED, Heir, INHERITED_ONLY, InlineChoice, Lineage, RecordDeclaration, Scope, TUPLE_ORDER,
};
pub(super) use self::reporter::Origin;
use self::reporter::Reporter;
use self::unit::Unit;
pub(super) use self::unit::{Shadows, UnitId};

use std::borrow::Cow;
use std::fmt::Display;

use foldhash::{HashMap, HashSet};

use crate::json::{Kind, Member, Value};
use crate::json_structure::catalog::Catalog;
use crate::json_structure::companion::{Companion, Companions};
use crate::json_structure::edition::Dialect;
use crate::json_structure::is_ruling;
use crate::json_structure::library::{SchemaDocument, Shelf};
use crate::json_structure::model::{Model, Type, TypeId};
use crate::json_structure::primitive::grammar;
use crate::json_structure::validator::Constraint;
use crate::sink::{OPEN_DUPLICATES, Quoted, Rule, Sink};
use crate::{Checked, Limit, Options, Refusal};

pub(crate) const EMPTY_LIST: Rule = shape!("ruling.empty-list");
pub(crate) const OTHER_NAMES: Rule = lexical!("ruling.other-names");
pub(crate) const ANNOTATION_VALUE: Rule = shape!("ruling.annotation-value");
pub(crate) const MISPLACED_REF: &str = r#"$ref may stand only inside type; write {"type": {"$ref": …}}"#;

/// The keywords that may take the place of `type`, where Conditional Composition is on.
pub(crate) const COMPOSITION_KEYWORDS: [&str; 5] = ["allOf", "anyOf", "oneOf", "not", "if"];
/// A hint compares a word with up to some thousands of others, so a document gets only so many.
const MAX_HINTS: usize = 64;

/// All that a valid schema document is compiled to.
#[derive(Debug)]
pub(crate) struct Compilation {
    pub(crate) model: Model,
    pub(crate) constraints: Vec<Box<dyn Constraint>>,
    /// The checks that are not made of its instances.
    pub(crate) notes: Vec<String>,
}

pub(crate) fn compile(
    bytes: &[u8],
    dialect: &'static Dialect,
    table: &'static Table,
    catalog: &Catalog,
    options: &Options,
) -> Result<Checked<Compilation>, Refusal> {
    let mut sink = Sink::new(options);
    let Some(document) = sink.read(bytes, OPEN_DUPLICATES)? else {
        return Ok(sink.finish(bytes).into());
    };
    let shelf = Shelf::new(catalog);
    let library = shelf.library(&document, dialect.companions, &options.limits)?;
    let mut compiler = Compiler::new(document.root(), &library, dialect, table, options, &mut sink);
    compiler.documents()?;
    let Compiler {
        model,
        constraints,
        notes,
        unique,
        ..
    } = compiler;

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
    Ok(Checked::new(
        Some(Compilation {
            model,
            constraints,
            notes,
        }),
        report.decided()?,
    ))
}

/// A check that must wait until references and bases are known.
type Deferred<'d> = Box<dyn FnOnce(&mut Compiler<'d, '_, '_>) + 'd>;

pub(crate) struct Compiler<'d, 's, 'o> {
    table: &'static Table,
    pub(crate) options: &'o Options,
    pub(crate) sink: Reporter<'d, 's, 'o>,
    pub(crate) model: Model,
    pub(crate) constraints: Vec<Box<dyn Constraint>>,
    /// Those of the sink's notes that hold for instances too.
    pub(crate) notes: Vec<String>,

    pub(crate) library: &'d [SchemaDocument<'d>],
    pub(crate) units: Vec<Unit<'d>>,
    /// The units with no shadows, by their document and the companions that its importer has on.
    pub(crate) shared_units: HashMap<(usize, Companions), UnitId>,
    pub(crate) current: UnitId,
    /// The root of the current unit's document.
    pub(crate) root: Value<'d>,

    /// Every schema, by its unit and [`Value::index`].
    pub(crate) declarations: HashMap<(UnitId, usize), Declaration>,
    /// The objects whose names must be unique, by [`Value::index`], with the requirement that says so.
    unique: HashMap<usize, &'static str>,
    /// The contents of each container that a pointer has passed through, by its document and [`Value::index`].
    children: HashMap<(usize, usize), HashMap<Cow<'d, str>, Value<'d>>>,
    /// Each `$ref`, with the type that it becomes.
    pub(crate) references: Vec<(TypeId, UnitId, Value<'d>)>,
    /// The references with `const`, `enum` or `maxLength` beside them: the whole type, the reference, the keywords.
    narrowings: Vec<(TypeId, TypeId, UnitId, Keywords<'d>)>,
    /// What each type comes down to without its references, narrowings and constraints, once they are linked.
    pub(crate) cores: Vec<TypeId>,
    /// What each of [`Model::records`] declares.
    pub(crate) declared_records: Vec<RecordDeclaration<'d>>,
    pub(crate) inline_choices: Vec<InlineChoice<'d>>,
    /// Each schema with a `default`, and that member.
    pub(crate) defaults: Vec<(UnitId, Value<'d>, Member<'d>)>,
    deferred: Vec<(UnitId, Deferred<'d>)>,

    /// For each companion that is not on: the first of its keywords, and how many there are.
    pub(crate) ignored: HashMap<Companion, (UnitId, Value<'d>, usize)>,
    /// The shadowing declarations that have drawn their warning.
    followed_shadows: HashSet<(UnitId, usize)>,
    unknown_keywords: HashSet<Cow<'d, str>>,
    hints: usize,
    /// The nodes of all units together.
    pub(crate) nodes: usize,
    /// The work so far that is not in proportion to those nodes.
    steps: usize,
    pub(crate) refusal: Option<Refusal>,
}

impl<'d, 's, 'o> Compiler<'d, 's, 'o> {
    fn new(
        root: Value<'d>,
        library: &'d [SchemaDocument<'d>],
        dialect: &'static Dialect,
        table: &'static Table,
        options: &'o Options,
        sink: &'s mut Sink<'o>,
    ) -> Self {
        Self {
            table,
            options,
            sink: Reporter::new(sink),
            model: Model::new(dialect),
            constraints: Vec::new(),
            notes: Vec::new(),
            library,
            units: Vec::new(),
            shared_units: HashMap::default(),
            current: 0,
            root,
            declarations: HashMap::default(),
            unique: HashMap::default(),
            children: HashMap::default(),
            references: Vec::new(),
            narrowings: Vec::new(),
            cores: Vec::new(),
            declared_records: Vec::new(),
            inline_choices: Vec::new(),
            defaults: Vec::new(),
            deferred: Vec::new(),
            ignored: HashMap::default(),
            followed_shadows: HashSet::default(),
            unknown_keywords: HashSet::default(),
            hints: 0,
            nodes: 0,
            steps: 0,
            refusal: None,
        }
    }

    pub(crate) fn take_steps(&mut self, steps: usize) {
        self.steps = self.steps.saturating_add(steps);
        self.refuse_if(Refusal::above(
            Limit::Steps,
            self.options.limits.max_steps(),
            self.steps,
        ));
    }

    /// Refuses to keep so many entries, if that is too many.
    pub(crate) fn hold(&mut self, entries: usize) {
        self.refuse_if(self.options.limits.hold(entries, 0));
    }

    pub(crate) fn refuse_if(&mut self, outcome: Result<(), Refusal>) {
        if let Err(refusal) = outcome {
            self.refusal.get_or_insert(refusal);
        }
    }

    /// Runs `check` in the current unit, once references and bases are known.
    pub(crate) fn defer(&mut self, check: impl FnOnce(&mut Compiler<'d, '_, '_>) + 'd) {
        self.deferred.push((self.current, Box::new(check)));
    }

    /// Whether one more "did you mean" may be sought.
    pub(crate) fn may_hint(&mut self) -> bool {
        self.hints += 1;
        self.hints <= MAX_HINTS
    }

    /// Says that `requirement` forbids `object` to have a name twice.
    pub(crate) fn demand_unique_names(&mut self, object: Value<'d>, requirement: &'static str) {
        if self.is_outermost() {
            self.unique.insert(object.index(), requirement);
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
            if is_ruling(rule) {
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
