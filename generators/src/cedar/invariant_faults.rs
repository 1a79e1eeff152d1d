//! Faults that relate two values in one document.
//!
//! A fault in a template or an instance adds members or entries of its own, so any number can be combined.

use wirecheck_model::ErrorPart;

use super::builder::{Builder, list, text, value};
use super::chances;
use super::constraint_faults::ConstraintFault;
use super::field::{ascending_numbers, default_slot, family, number};
use super::filled_template::FilledTemplate;
use super::lexical_forms::COUNTS;
use super::typed_value::typed_values;
use crate::node::Node;

/// Adds the members or entries of one fault.
pub(super) type MemberFault = fn(&mut Builder<'_, '_, '_>, &mut FilledTemplate);

/// Applies to a document of any kind, and says whether it found a value to break.
pub(super) fn in_any(builder: &mut Builder<'_, '_, '_>, document: &mut Node) -> Option<()> {
    if document.get("versioning").is_some() && builder.dice.one_in(chances::LINEAGE_FAULT) {
        let (versioning, iri) = (document.at_mut("/versioning")?, builder.make("Iri"));
        versioning.set("previousVersion", iri.clone());
        versioning.set("derivedFrom", iri);
        builder.structural(
            "derived-from-previous",
            "cedar.version-lineage",
            "/versioning/derivedFrom",
        );
        return Some(());
    }
    let mut found = typed_values(builder.grammar, document);
    found.retain(|typed| typed.name == "Multilingual");
    let path = &builder.dice.choose(&found)?.path;
    let Node::Array(translations) = document.at_mut(path)? else {
        return None;
    };
    let mut repeat = builder.make("LangString");
    let tag = text(builder.dice.choose(translations)?, "lang");
    repeat.set(
        "lang",
        if builder.dice.one_in(chances::EITHER_WAY) {
            tag.to_ascii_uppercase()
        } else {
            tag.to_owned()
        },
    );
    builder.structural(
        "repeated-lang",
        "cedar.lang-unique",
        &format!("{path}/{}/lang", translations.len()),
    );
    translations.push(repeat);
    Some(())
}

/// Two counts, the greater first, as neighbours that a careless comparison confuses.
fn inverted_counts(builder: &mut Builder<'_, '_, '_>) -> [Node; 2] {
    if builder.dice.one_in(chances::BIG_COUNTS) {
        return ["9007199254740993".into(), "9007199254740992".into()];
    }
    let low = builder.dice.below(COUNTS.len() - 1);
    [COUNTS[low + 1], COUNTS[low]].map(Node::number)
}

/// The tokens of an enum spec as defaults, and then the first again. It gives the index of the repeat.
fn repeated_default(spec: &Node) -> (Node, usize) {
    let tokens = list(spec, "permissibleValues");
    let defaults = tokens
        .iter()
        .chain(tokens.first())
        .map(|token| value("EnumValue", text(token, "value")));
    (Node::array(defaults), tokens.len())
}

/// A field with one broken invariant.
pub(super) fn in_field(builder: &mut Builder<'_, '_, '_>) -> Node {
    let july = builder.grammar.is_july();
    let spec = match builder.dice.below(if july { 14 } else { 12 }) {
        0..6 => spec_breaks_own_constraint(builder),
        6 => {
            let mut spec = builder.bare_spec("Text");
            let [min, max] = inverted_counts(builder);
            spec.set("minLength", min);
            spec.set("maxLength", max);
            builder.structural("lengths-inverted", "cedar.length-order", "/fieldSpec/minLength");
            spec
        }
        7 | 8 => {
            let family = builder.numeric_family();
            let mut spec = builder.bare_spec(family);
            let numbers = ascending_numbers(&spec);
            let low = builder.dice.below(numbers.len() - 1);
            spec.set("minValue", number(&spec, numbers[low + 1]));
            spec.set("maxValue", number(&spec, numbers[low]));
            builder.structural("bounds-inverted", "cedar.bound-order", "/fieldSpec/minValue");
            spec
        }
        9 => {
            let family = builder.dice.pick(&["SingleValuedEnum", "MultiValuedEnum"]);
            let mut spec = builder.bare_spec(family);
            let mut tokens = list(&spec, "permissibleValues").to_vec();
            let mut repeat = builder.make("PermissibleValue");
            repeat.set("value", text(&tokens[0], "value"));
            let path = format!("/fieldSpec/permissibleValues/{}/value", tokens.len());
            builder.structural("repeated-token", "cedar.token-unique", &path);
            tokens.push(repeat);
            spec.set("permissibleValues", Node::Array(tokens));
            spec
        }
        10 => {
            let mut spec = builder.bare_spec("MultiValuedEnum");
            let (defaults, index) = repeated_default(&spec);
            spec.set("defaultValues", defaults);
            let path = format!("/fieldSpec/defaultValues/{index}/value");
            builder.structural("repeated-default", "cedar.defaults-unique", &path);
            spec
        }
        11 => empty_display_hint(builder),
        12 => {
            let mut spec = builder.bare_spec("Language");
            spec.set("permittedLanguages", Node::Array(Vec::new()));
            let requirement = "cedar.permitted-languages-non-empty";
            builder.structural("no-permitted-language", requirement, "/fieldSpec/permittedLanguages");
            builder.unscore(ErrorPart::Category);
            spec
        }
        _ => return repeated_prompt_key(builder),
    };
    builder.field_of(spec)
}

fn spec_breaks_own_constraint(builder: &mut Builder<'_, '_, '_>) -> Node {
    let fault = ConstraintFault::new(builder, true);
    let mut spec = fault.spec.clone();
    if builder.grammar.is_july() && builder.dice.one_in(chances::EITHER_WAY) {
        let fault = fault.in_example();
        let mut examples = Vec::from_iter(
            builder
                .fitting(&spec)
                .filter(|_| builder.dice.one_in(chances::EITHER_WAY)),
        );
        fault.report(builder, &format!("/fieldSpec/examples/{}", examples.len()));
        examples.push(fault.value);
        spec.set("examples", Node::Array(examples));
    } else {
        let ((default, within), slot) = (fault.as_default(), default_slot(&spec));
        fault.report(builder, &format!("/fieldSpec/{slot}{within}"));
        spec.set(slot, default);
    }
    spec
}

fn empty_display_hint(builder: &mut Builder<'_, '_, '_>) -> Node {
    let extension = builder
        .dice
        .one_in(chances::EXTENSION_IN_HINT)
        .then(|| ("_acronym", "A".into()));
    let ontology = Node::object([("iri", builder.make("Iri")), ("displayHint", Node::object(extension))]);
    let kind = builder
        .dice
        .pick(&["OntologySource", "BranchSource", "ControlledTermClass"]);
    let (mut source, mut within) = (builder.make(kind), "");
    source.set("ontology", ontology);
    if kind == "ControlledTermClass" {
        source = Node::object([("kind", "ClassSource".into()), ("classes", Node::array([source]))]);
        within = "/classes/0";
    }
    let mut spec = builder.bare_spec("ControlledTerm");
    spec.set("sources", Node::array([source]));
    let path = format!("/fieldSpec/sources/0{within}/ontology/displayHint");
    builder.structural("empty-display-hint", "cedar.display-hint", &path);
    spec
}

fn repeated_prompt_key(builder: &mut Builder<'_, '_, '_>) -> Node {
    let family = builder.any_family();
    let spec = builder.spec(family);
    let mut field = builder.field_of(spec);
    let prompts = builder
        .dice
        .pick(&[&["a", "a"][..], &["a", "b", "a"]])
        .iter()
        .map(|key| {
            let mut prompt = builder.make("AlternativePrompt");
            prompt.set("key", *key);
            prompt
        });
    field.set("altPrompts", Node::array(prompts));
    builder.structural("repeated-prompt-key", "cedar.prompt-key-unique", "/altPrompts");
    field
}

/// A plain embedding of a new field that has no default, and that field's spec.
pub(super) fn any_field(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) -> (Node, Node) {
    let family = builder.any_family();
    let spec = builder.bare_spec(family);
    (filled.plain_field(builder, &spec), spec)
}

/// A plain embedding that takes a cardinality.
fn repeatable(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) -> Node {
    let kind = format!("Embedded{}Field", builder.any_family());
    let id = builder.id();
    let kind = if builder.grammar.declares(&kind, "cardinality") {
        &kind
    } else {
        "EmbeddedTemplate"
    };
    filled.plain(builder, kind, &id)
}

/// An embedding of `id` as a field of any family but `family`.
pub(super) fn other_family(
    builder: &mut Builder<'_, '_, '_>,
    filled: &mut FilledTemplate,
    family: &str,
    id: &str,
) -> Node {
    let mut others = builder.grammar.families.clone();
    others.retain(|other| *other != family);
    let kind = format!("Embedded{}Field", builder.dice.pick(&others));
    filled.plain(builder, &kind, id)
}

pub(super) const IN_TEMPLATE: &[MemberFault] = &[
    |builder, filled| {
        let (first, _) = any_field(builder, filled);
        let (kind, id) = (
            builder
                .dice
                .pick(&["EmbeddedTextField", "EmbeddedPresentationComponent"]),
            builder.id(),
        );
        let mut second = if builder.dice.one_in(chances::EITHER_WAY) {
            repeatable(builder, filled)
        } else {
            filled.plain(builder, kind, &id)
        };
        second.set("key", text(&first, "key"));
        filled.add_member(builder, first);
        filled.fill(builder, 1, 0);
        let path = filled.add_member(builder, second) + "/key";
        builder.structural("repeated-key", "cedar.key-unique", &path);
    },
    |builder, filled| {
        let (first, spec) = any_field(builder, filled);
        let second = other_family(builder, filled, family(&spec), text(&first, "artifactRef"));
        filled.add_member(builder, first);
        let path = filled.add_member(builder, second) + "/artifactRef";
        builder.structural("two-families", "cedar.reference-family", &path);
    },
    |builder, filled| {
        let (mut embedding, [min, max]) = (repeatable(builder, filled), inverted_counts(builder));
        embedding.set("cardinality", Node::object([("min", min), ("max", max)]));
        let path = filled.add_member(builder, embedding) + "/cardinality";
        builder.structural("min-above-max", "cedar.cardinality-order", &path);
    },
    |builder, filled| {
        let mut embedding = repeatable(builder, filled);
        embedding.set("valueRequirement", "required");
        embedding.set("cardinality", Node::object([("min", Node::number(0))]));
        let path = filled.add_member(builder, embedding) + "/cardinality/min";
        builder.structural("required-with-min-zero", "cedar.required-minimum", &path);
    },
    |builder, filled| {
        let spec = builder.bare_spec("MultiValuedEnum");
        let (mut embedding, (defaults, index)) = (filled.plain_field(builder, &spec), repeated_default(&spec));
        embedding.set("defaultValue", defaults);
        let path = format!("{}/defaultValue/{index}/value", filled.add_member(builder, embedding));
        builder.structural("repeated-default", "cedar.defaults-unique", &path);
    },
];

pub(super) const IN_JULY_TEMPLATE: &[MemberFault] = &[read_only_without_default, |builder, filled| {
    let (mut embedding, _) = any_field(builder, filled);
    embedding.set("promptKey", builder.make("PromptKey"));
    embedding.set("promptOverride", builder.make("Multilingual"));
    let path = filled.add_member(builder, embedding) + "/promptKey";
    builder.structural("prompt-key-and-override", "cedar.prompt-exclusive", &path);
}];

pub(super) fn read_only_without_default(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) {
    let (mut embedding, _) = any_field(builder, filled);
    embedding.set("valueRequirement", "required");
    embedding.set("editability", "readOnly");
    let path = filled.add_member(builder, embedding) + "/editability";
    builder.structural("read-only-without-default", "cedar.read-only-default", &path);
}

pub(super) const IN_INSTANCE: &[MemberFault] = &[
    |builder, filled| {
        shared_key(
            builder,
            filled,
            [false, false],
            "repeated-entry",
            "cedar.entry-key-unique",
        )
    },
    |builder, filled| {
        let nested = builder.dice.pick(&[[false, true], [true, false]]);
        shared_key(builder, filled, nested, "field-and-nested-key", "cedar.entry-key-kind");
    },
];

/// Two entries under one key, each a nested instance or not.
fn shared_key(
    builder: &mut Builder<'_, '_, '_>,
    filled: &mut FilledTemplate,
    nested: [bool; 2],
    name: &'static str,
    requirement: &'static str,
) {
    let key = builder.key(&mut filled.keys);
    let [_, second] = nested.map(|nested| {
        filled.fill(builder, 1, 0);
        let values = vec![builder.make("Value")];
        let entry = if nested {
            builder.nested_entry(&key, Vec::new())
        } else {
            builder.field_entry(&key, values)
        };
        filled.add_entry(builder, entry)
    });
    builder.structural(name, requirement, &(second + "/key"));
    builder.unscore(ErrorPart::Path);
}
