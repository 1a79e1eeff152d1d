//! Faults that relate two places in one document.
//!
//! A fault in a template or an instance adds members or entries of its own, so any number can be combined.

use wirecheck_suites::ErrorPart;

use super::builder::{Builder, list, text, value};
use super::field::{default_slot, family, ladder, number};
use super::forms::COUNTS;
use super::misfit::Misfit;
use super::sheet::Sheet;
use super::site::sites;
use crate::node::Node;

pub(super) type SheetFault = fn(&mut Builder<'_, '_, '_>, &mut Sheet);

/// Applies to a document of any kind, and says whether it found a place.
pub(super) fn in_any(builder: &mut Builder<'_, '_, '_>, document: &mut Node) -> Option<()> {
    if document.get("versioning").is_some() && builder.dice.one_in(3) {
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
    let mut sites = sites(builder.grammar, document);
    sites.retain(|site| site.name == "Multilingual");
    let path = &builder.dice.choose(&sites)?.path;
    let Node::Array(translations) = document.at_mut(path)? else {
        return None;
    };
    let mut repeat = builder.make("LangString");
    let tag = text(builder.dice.choose(translations)?, "lang");
    repeat.set(
        "lang",
        if builder.dice.one_in(2) {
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
    if builder.dice.one_in(6) {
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
    let july = builder.grammar.july;
    let spec = match builder.dice.below(if july { 14 } else { 12 }) {
        0..6 => misfit_on_spec(builder),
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
            let numbers = ladder(&spec);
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

fn misfit_on_spec(builder: &mut Builder<'_, '_, '_>) -> Node {
    let misfit = Misfit::new(builder, true);
    let mut spec = misfit.spec.clone();
    if builder.grammar.july && builder.dice.one_in(2) {
        let misfit = misfit.in_example();
        let mut examples = Vec::from_iter(builder.fitting(&spec).filter(|_| builder.dice.one_in(2)));
        misfit.report(builder, &format!("/fieldSpec/examples/{}", examples.len()));
        examples.push(misfit.value);
        spec.set("examples", Node::Array(examples));
    } else {
        let ((default, within), slot) = (misfit.as_default(), default_slot(&spec));
        misfit.report(builder, &format!("/fieldSpec/{slot}{within}"));
        spec.set(slot, default);
    }
    spec
}

fn empty_display_hint(builder: &mut Builder<'_, '_, '_>) -> Node {
    let extension = builder.dice.one_in(3).then(|| ("_acronym", "A".into()));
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
pub(super) fn any_field(builder: &mut Builder<'_, '_, '_>, sheet: &mut Sheet) -> (Node, Node) {
    let family = builder.any_family();
    let spec = builder.bare_spec(family);
    (sheet.plain_field(builder, &spec), spec)
}

/// A plain embedding that takes a cardinality.
fn repeatable(builder: &mut Builder<'_, '_, '_>, sheet: &mut Sheet) -> Node {
    let kind = format!("Embedded{}Field", builder.any_family());
    let id = builder.id();
    let kind = if builder.grammar.declares(&kind, "cardinality") {
        &kind
    } else {
        "EmbeddedTemplate"
    };
    sheet.plain(builder, kind, &id)
}

/// An embedding of `id` as a field of any family but `family`.
pub(super) fn other_family(builder: &mut Builder<'_, '_, '_>, sheet: &mut Sheet, family: &str, id: &str) -> Node {
    let mut others = builder.grammar.families.clone();
    others.retain(|other| *other != family);
    let kind = format!("Embedded{}Field", builder.dice.pick(&others));
    sheet.plain(builder, &kind, id)
}

pub(super) const IN_TEMPLATE: &[SheetFault] = &[
    |builder, sheet| {
        let (first, _) = any_field(builder, sheet);
        let (kind, id) = (
            builder
                .dice
                .pick(&["EmbeddedTextField", "EmbeddedPresentationComponent"]),
            builder.id(),
        );
        let mut second = if builder.dice.one_in(2) {
            repeatable(builder, sheet)
        } else {
            sheet.plain(builder, kind, &id)
        };
        second.set("key", text(&first, "key"));
        sheet.place(builder, first);
        sheet.fill(builder, 1, 0);
        let path = sheet.place(builder, second) + "/key";
        builder.structural("repeated-key", "cedar.key-unique", &path);
    },
    |builder, sheet| {
        let (first, spec) = any_field(builder, sheet);
        let second = other_family(builder, sheet, family(&spec), text(&first, "artifactRef"));
        sheet.place(builder, first);
        let path = sheet.place(builder, second) + "/artifactRef";
        builder.structural("two-families", "cedar.reference-family", &path);
    },
    |builder, sheet| {
        let (mut embedding, [min, max]) = (repeatable(builder, sheet), inverted_counts(builder));
        embedding.set("cardinality", Node::object([("min", min), ("max", max)]));
        let path = sheet.place(builder, embedding) + "/cardinality";
        builder.structural("min-above-max", "cedar.cardinality-order", &path);
    },
    |builder, sheet| {
        let mut embedding = repeatable(builder, sheet);
        embedding.set("valueRequirement", "required");
        embedding.set("cardinality", Node::object([("min", Node::number(0))]));
        let path = sheet.place(builder, embedding) + "/cardinality/min";
        builder.structural("required-with-min-zero", "cedar.required-minimum", &path);
    },
    |builder, sheet| {
        let spec = builder.bare_spec("MultiValuedEnum");
        let (mut embedding, (defaults, index)) = (sheet.plain_field(builder, &spec), repeated_default(&spec));
        embedding.set("defaultValue", defaults);
        let path = format!("{}/defaultValue/{index}/value", sheet.place(builder, embedding));
        builder.structural("repeated-default", "cedar.defaults-unique", &path);
    },
];

pub(super) const IN_JULY_TEMPLATE: &[SheetFault] = &[read_only_without_default, |builder, sheet| {
    let (mut embedding, _) = any_field(builder, sheet);
    embedding.set("promptKey", builder.make("PromptKey"));
    embedding.set("promptOverride", builder.make("Multilingual"));
    let path = sheet.place(builder, embedding) + "/promptKey";
    builder.structural("prompt-key-and-override", "cedar.prompt-exclusive", &path);
}];

pub(super) fn read_only_without_default(builder: &mut Builder<'_, '_, '_>, sheet: &mut Sheet) {
    let (mut embedding, _) = any_field(builder, sheet);
    embedding.set("valueRequirement", "required");
    embedding.set("editability", "readOnly");
    let path = sheet.place(builder, embedding) + "/editability";
    builder.structural("read-only-without-default", "cedar.read-only-default", &path);
}

pub(super) const IN_INSTANCE: &[SheetFault] = &[
    |builder, sheet| {
        shared_key(
            builder,
            sheet,
            [false, false],
            "repeated-entry",
            "cedar.entry-key-unique",
        )
    },
    |builder, sheet| {
        let nested = builder.dice.pick(&[[false, true], [true, false]]);
        shared_key(builder, sheet, nested, "field-and-nested-key", "cedar.entry-key-kind");
    },
];

/// Two entries under one key, each a nested instance or not.
fn shared_key(
    builder: &mut Builder<'_, '_, '_>,
    sheet: &mut Sheet,
    nested: [bool; 2],
    name: &'static str,
    requirement: &'static str,
) {
    let key = builder.key(&mut sheet.keys);
    let [_, second] = nested.map(|nested| {
        sheet.fill(builder, 1, 0);
        let values = vec![builder.make("Value")];
        let entry = if nested {
            builder.nested_entry(&key, Vec::new())
        } else {
            builder.field_entry(&key, values)
        };
        sheet.enter(builder, entry)
    });
    builder.structural(name, requirement, &(second + "/key"));
    builder.unscore(ErrorPart::Path);
}
