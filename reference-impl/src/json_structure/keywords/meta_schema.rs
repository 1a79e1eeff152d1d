//! Which companions a schema switches on, by its `$schema` and its own `$uses` (Validation §3.6, Composition §4.6,
//! Import §5.1, Alternate Names §4, Units §5.2). The keywords of the others are annotations (§3.1.1).

use foldhash::HashSet;

use crate::json::{Kind, Member, Value};
use crate::json_structure::companion::{Companion, Companions, MetaSchema};
use crate::json_structure::compiler::{Compiler, Keyword};
use crate::json_structure::model::listing;
use crate::sink::{Quoted, Rule};
use crate::suggest::DidYouMean;

const META_SCHEMA_USES: &str = id!("meta-schema-uses");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn switch_on_companions(&mut self) {
        if !self.model.dialect.companions {
            return;
        }
        let meta_schema = self
            .root
            .get("$schema")
            .and_then(Value::as_str)
            .and_then(|uri| MetaSchema::named(&uri));
        let used = match (self.root.get("$uses"), meta_schema) {
            (Some(list), Some(meta_schema)) => self.offered_add_ins(list, meta_schema),
            // Another meta-schema may offer anything, so only the names that we know mean something.
            (Some(list), None) => list
                .elements()
                .filter_map(|entry| Some(named(&entry.as_str()?)?.0))
                .collect(),
            (None, _) => Vec::new(),
        };
        let unit = self.unit_mut();
        let before = unit.companions;
        unit.meta_schema = meta_schema;
        unit.own_companions = Companions::of(&used).and(meta_schema.map(|known| known.enabled).unwrap_or_default());
        unit.companions = before.and(unit.own_companions);
        for companion in [Companion::Relations, Companion::SemanticAnnotations] {
            if self.has(companion) && !before.has(companion) {
                self.note_of(
                    companion,
                    format!("the keywords of JSON Structure {} are not checked", companion.title()),
                );
            }
        }
    }

    fn offered_add_ins(&mut self, list: Value<'d>, meta_schema: MetaSchema) -> Vec<Companion> {
        if !self.expect_kind(list, Kind::Array, Rule::shape(META_SCHEMA_USES), "$uses") {
            return Vec::new();
        }
        let mut seen = HashSet::default();
        let add_in = |entry: Value<'d>| {
            let (name, shown) = (
                self.string(entry, Rule::shape(META_SCHEMA_USES), "an entry of $uses")?,
                Quoted(entry),
            );
            if !self.first_mention(&mut seen, name.clone(), entry, "$uses") {
                return None;
            }
            let Some((companion, spelling)) = named(&name) else {
                let offered = Companion::ALL
                    .into_iter()
                    .filter(|&companion| meta_schema.offered.has(companion))
                    .map(Companion::add_in);
                let (all, hint) = (listing(offered.clone()), DidYouMean(&name, offered));
                self.sink.error(
                    Rule::structural(META_SCHEMA_USES),
                    entry,
                    format_args!("$uses names {shown}, which the meta-schema does not offer; it has {all}{hint}"),
                );
                return None;
            };
            if !meta_schema.offered.has(companion) {
                let message = format!(
                    "$uses names {shown}, which the meta-schema does not offer; set $schema to {}",
                    companion.meta_schema()
                );
                self.sink.error(Rule::structural(META_SCHEMA_USES), entry, message);
            } else if let Some(ruling) = spelling {
                self.sink.warn(
                    ruling,
                    entry,
                    format_args!(
                        "$uses has {shown}; write {}, as the meta-schema offers it",
                        companion.add_in()
                    ),
                );
            }
            Some(companion)
        };
        list.elements().filter_map(add_in).collect()
    }

    /// Whether `keyword` has its meaning here. If not, that is reported.
    pub(crate) fn is_on(&mut self, keyword: &Keyword, member: &Member<'d>) -> bool {
        let companion = match keyword.companion {
            // An import is followed under any meta-schema (`ruling.import-under-core`).
            Some(Companion::Import) if self.model.dialect.companions => return true,
            Some(companion) if !self.has(companion) => companion,
            Some(companion) => {
                self.advise_if_one_sided(companion, keyword, member.key);
                return true;
            }
            None => return true,
        };
        if keyword.is_reserved {
            let message = format!(
                "{} is reserved, but Core does not define it, so it is ignored unless {} is on",
                keyword.name,
                companion.title()
            );
            self.sink
                .warn(structural!("ruling.undefined-reserved"), member.key, message);
        } else {
            self.ignore(companion, member.key);
        }
        false
    }

    /// Warns of a keyword in an imported document, unless both that document and the outermost one switch its companion
    /// on. The spec does not say whose switches count.
    fn advise_if_one_sided(&mut self, companion: Companion, keyword: &Keyword, key: Value<'d>) {
        let sides = [&self.units[0], self.unit()];
        if sides.iter().any(|unit| !unit.own_companions.has(companion)) {
            let (name, title) = (keyword.name, companion.title());
            self.sink.advise(
                structural!("ruling.import-add-ins"),
                key,
                format_args!(
                    "{name} is applied, but other validators may ignore it unless both documents switch {title} on"
                ),
            );
        }
    }

    /// Counts a keyword of a companion that is not on.
    pub(crate) fn ignore(&mut self, companion: Companion, key: Value<'d>) {
        let (unit, first, count) = self.ignored.entry(companion).or_insert((self.current, key, 0));
        *count += 1;
        if *unit == self.current && key.index() < first.index() {
            *first = key;
        }
    }

    /// Gives one warning for each companion whose keywords were ignored.
    pub(crate) fn report_ignored_keywords(&mut self) {
        for companion in Companion::ALL {
            let Some((unit, key, count)) = self.ignored.remove(&companion) else {
                continue;
            };
            self.enter(unit);
            let (first, title) = (key.as_str().unwrap_or_default(), companion.title());
            let ignored = match count - 1 {
                0 => format!("{first}, a keyword of JSON Structure {title}, is not enforced"),
                more => format!("{first} and {more} more of the keywords of JSON Structure {title} are not enforced"),
            };
            let is_offered = self
                .unit()
                .meta_schema
                .is_some_and(|known| known.offered.has(companion));
            let uses = format!("add \"{}\" to $uses at the root", companion.add_in());
            let remedy = match () {
                () if !self.model.dialect.companions => "the companions are checked under json-structure@04".to_owned(),
                () if is_offered => format!("to switch it on, {uses}"),
                () => format!("to switch it on, set $schema to {} and {uses}", companion.meta_schema()),
            };
            let requirement = companion.enabling_requirement().filter(|_| is_offered);
            let rule = Rule::structural(requirement.unwrap_or(id!("ruling.companion-keywords")));
            self.sink.advise(rule, key, format_args!("{ignored}; {remedy}"));
            // Where the meta-schema offers it and the schema declines, no check has been left out.
            if !is_offered && companion.constrains_instances() {
                self.note_of(companion, ignored);
            }
        }
    }

    fn note_of(&mut self, companion: Companion, note: String) {
        if !self.notes.contains(&note) {
            self.notes
                .extend(companion.constrains_instances().then(|| note.clone()));
            self.sink.note(note);
        }
    }
}

/// The companion that an entry of `$uses` means, with the ruling that its spelling needs.
fn named(entry: &str) -> Option<(Companion, Option<Rule>)> {
    /// The add-ins under `features` in the extended meta-schema, which §3.10.4 lets `$uses` point at.
    const FEATURES: [(&str, Companion); 6] = [
        ("Validation", Companion::Validation),
        ("StringFormat", Companion::Validation),
        ("Composition", Companion::Composition),
        ("Import", Companion::Import),
        ("Alternate", Companion::AlternateNames),
        ("Units", Companion::Units),
    ];
    if let Some((_, feature)) = entry.split_once("/definitions/features/") {
        let (_, companion) = FEATURES
            .into_iter()
            .find(|(word, _)| feature.contains(word) && feature.ends_with("AddIn"))?;
        return Some((companion, Some(structural!("ruling.uses-pointer"))));
    }
    let (name, ruling) = match entry.strip_prefix("JSONSchema") {
        Some(rest) => (format!("JSONStructure{rest}"), Some(structural!("ruling.uses-names"))),
        None => (entry.to_owned(), None),
    };
    Some((
        Companion::ALL
            .into_iter()
            .find(|companion| companion.add_in() == name)?,
        ruling,
    ))
}
