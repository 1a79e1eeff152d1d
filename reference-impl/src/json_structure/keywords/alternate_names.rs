//! `altnames`, `altenums` and `descriptions` (Alternate Names §3).
//!
//! The `json` entries of the first two give the key or symbol in JSON, yet §5 says that they do not affect validation.
//! So either spelling is accepted, and neither is certain.

use foldhash::HashSet;
use oxilangtag::LanguageTag;

use crate::json::{Kind, Member, Value};
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords, Placement, Position, Step};
use crate::json_structure::equality::comparable;
use crate::json_structure::model::{Literals, Merged, NameId, Property, TypeId};
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

const fn keyword(name: &'static str, step: Step) -> Keyword {
    Keyword::of(Companion::AlternateNames, name, Placement::Anywhere).step(step)
}

pub(super) const KEYWORDS: &[Keyword] = &[
    keyword("altnames", altnames),
    keyword("altenums", altenums),
    keyword("descriptions", |compiler, _, member| {
        compiler.texts_by_purpose(member, id!("descriptions-value"), id!("descriptions-language"));
        None
    }),
];

const JSON_NAME: Rule = structural!("ruling.json-name");

fn altnames<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    compiler.texts_by_purpose(member, id!("altnames-value"), id!("altnames-language"));
    let is_named = matches!(keywords.position, Position::Root | Position::Reusable | Position::Keyed)
        || keywords.get("name").is_some();
    if !is_named {
        compiler.sink.warn(
            structural!("ruling.altnames-placement"),
            member.key,
            "altnames is for a named type or a property, and this schema has no name",
        );
    }
    None
}

fn altenums<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let rule = shape!("altenums-value");
    let Some(list) = keywords.schema.get("enum") else {
        compiler.sink.error(
            structural!("altenums-placement"),
            member.key,
            "altenums may stand only beside enum",
        );
        return None;
    };
    compiler.expect_kind(member.value, Kind::Object, rule, "altenums");
    let values: HashSet<_> = list.elements().map(comparable).collect();
    for purpose in member.value.members() {
        if !compiler.expect_kind(purpose.value, Kind::Object, rule, "an entry of altenums") {
            continue;
        }
        let mut symbols = purpose.value.members();
        let problem = match symbols.clone().find(|symbol| !values.contains(&symbol.name)) {
            _ if !has_valid_language(&purpose.name) => "has no language tag after lang:".to_owned(),
            Some(stranger) => format!("maps {}, which is not in the enum", Quoted(stranger.key)),
            None if symbols.clone().count() < values.len() => "leaves out a value of the enum".to_owned(),
            None if symbols.any(|symbol| symbol.value.kind() != Kind::String) => {
                "has a symbol that is no string".to_owned()
            }
            None => continue,
        };
        compiler.sink.warn(
            structural!("ruling.altenums-entries"),
            purpose.key,
            format_args!("the entry {} of altenums {problem}", Quoted(purpose.key)),
        );
    }
    None
}

/// Whether a purpose that starts with `lang:` goes on with a well-formed language tag (RFC 5646).
fn has_valid_language(purpose: &str) -> bool {
    purpose
        .strip_prefix("lang:")
        .is_none_or(|tag| LanguageTag::parse(tag).is_ok())
}

impl<'d> Compiler<'d, '_, '_> {
    /// Checks a map from purposes to strings. The requirements are for its shape, and for its language tags.
    pub(crate) fn texts_by_purpose(
        &mut self,
        Member { name, value, .. }: &Member<'d>,
        shape: &'static str,
        language: &'static str,
    ) {
        self.expect_kind(*value, Kind::Object, Rule::shape(shape), name);
        for entry in value.members() {
            self.expect_kind(
                entry.value,
                Kind::String,
                Rule::shape(shape),
                format_args!("an entry of {name}"),
            );
            if !has_valid_language(&entry.name) {
                self.sink.error(
                    Rule::lexical(language),
                    entry.key,
                    format_args!(
                        "in {name}, {} must have a language tag after lang:, such as en or de-CH",
                        Quoted(entry.key)
                    ),
                );
            }
        }
    }

    /// Adds to `merged` the names in JSON of the properties that an object declares itself.
    pub(crate) fn add_json_names(&mut self, own: &[(NameId, TypeId, Value<'d>)], merged: &mut Merged) {
        if !self.has(Companion::AlternateNames) {
            return;
        }
        let mut renamed = Vec::new();
        for &(name, _, key) in own {
            let Some(value) = key.named().get("altnames").and_then(|names| names.get("json")) else {
                continue;
            };
            let json_name = value.as_str().map(|text| self.model.names.intern(&text));
            if let Some((json_name, property)) = json_name
                .filter(|&other| other != name)
                .zip(merged.properties.get(name))
            {
                merged.properties.insert(
                    name,
                    Property {
                        is_renamed: true,
                        ..property
                    },
                );
                renamed.push((name, json_name, value));
            }
        }
        for (name, json_name, value) in renamed {
            if merged.json_names.contains(json_name)
                || merged.properties.get(json_name).is_some_and(|other| !other.is_renamed)
            {
                self.sink.warn(
                    structural!("ruling.json-name-clash"),
                    value,
                    format_args!(
                        "altnames gives the key {}, which another property has in JSON too",
                        Quoted(value)
                    ),
                );
            } else {
                merged.json_names.insert(json_name, name);
            }
        }
    }

    /// Adds to the values of an `enum` their symbols in JSON.
    pub(crate) fn add_json_symbols(&mut self, keywords: &Keywords<'d>, literals: &mut Literals) {
        let symbols = keywords.get("altenums").and_then(|purposes| purposes.get("json"));
        for Member { name, value, .. } in symbols.iter().flat_map(|symbols| symbols.members()) {
            let is_value = literals.strings.contains(&*name) || literals.others.contains(&*name);
            if let Some(symbol) = value.as_str().filter(|symbol| is_value && *symbol != name) {
                literals.longest = literals.longest.max(symbol.len());
                literals.respelled.extend([name.into_owned(), symbol.into_owned()]);
            }
        }
    }
}

impl<'d> Validator<'_, 'd, '_> {
    /// Checks a `member`, if its `name` is either of the two that a renamed property has.
    #[inline]
    pub(crate) fn renamed_property(&mut self, member: &Member<'d>, name: NameId, merged: &Merged) -> Option<Fit> {
        let declared = merged.json_names.get(name);
        let (property, key) = (merged.properties.get(declared.unwrap_or(name))?, Quoted(member.key));
        let fit = match declared.map(|declared| Quoted(self.model.names.text(declared))) {
            Some(declared) => self.advise_open(JSON_NAME, member.key, format_args!("{key} is read as the property {declared}, by its altnames; a tool that ignores altnames would not")),
            None => self.advise_open(JSON_NAME, member.key, format_args!("the property {key} has another key in JSON, by its altnames; a tool that follows altnames would want that")),
        };
        Some(fit.max(self.under(JSON_NAME.id, |this| this.check(member.value, property.id))))
    }

    /// Accepts either of the two spellings that `altenums` gives a value of an `enum`.
    pub(crate) fn json_symbol(&mut self, value: Value<'d>) -> Fit {
        self.advise_open(
            structural!("ruling.json-symbol"),
            value,
            format_args!(
                "{} is one of two spellings, that of enum and that of altenums; tools differ on which they want",
                Quoted(value)
            ),
        )
    }
}
