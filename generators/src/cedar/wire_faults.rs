//! Faults of shape and lexical form, which may be put in any value that they apply to.

use wirecheck_model::ErrorPart;
use wirecheck_reference::Category::{Lexical, WireShape};

use super::builder::Builder;
use super::chances;
use super::grammar::Production;
use super::typed_value::{TypedValue, typed_values};
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

/// Where a fault applies, and how it is made in the document.
type Row = (
    fn(&TypedValue) -> bool,
    fn(&mut Builder<'_, '_, '_>, &TypedValue, &mut Node) -> Option<()>,
);

fn is_inner(typed: &TypedValue) -> bool {
    !typed.path.is_empty()
}

fn is_tagged(typed: &TypedValue) -> bool {
    typed.tagged() == Some(true)
}

const ROWS: &[Row] = &[
    (is_inner, wrong_type),
    (is_inner, wrong_type),
    (
        |typed| typed.slot.is_some_and(|(_, slot)| !slot.optional),
        missing_property,
    ),
    (
        |typed| typed.slot.is_some_and(|(_, slot)| slot.optional),
        |builder, typed, document| {
            *document.at_mut(&typed.path)? = Node::Null;
            builder.fault("null", "cedar.no-null", WireShape, &typed.path);
            Some(())
        },
    ),
    (|typed| typed.tagged().is_some(), unknown_property),
    (
        |typed| forbidden_slot(typed).is_some(),
        |builder, typed, document| {
            let (slot, production, requirement) = forbidden_slot(typed)?;
            document.at_mut(&typed.path)?.set(slot, builder.make(production));
            builder.fault("withheld-property", requirement, WireShape, &child(&typed.path, slot));
            Some(())
        },
    ),
    (is_tagged, |builder, typed, document| {
        document.at_mut(&typed.path)?.remove("kind");
        builder.fault("kind-missing", "cedar.kind-required", WireShape, &typed.path);
        Some(())
    }),
    (is_tagged, wrong_kind),
    (
        |typed| is_tagged(typed) && own_requirement(typed).is_some() && is_inner(typed),
        wrong_kind,
    ),
    (
        |typed| typed.tagged() == Some(false),
        |builder, typed, document| {
            document.at_mut(&typed.path)?.set("kind", typed.name);
            builder.fault(
                "kind-on-untagged",
                "cedar.kind-forbidden",
                WireShape,
                &child(&typed.path, "kind"),
            );
            builder.unscore(ErrorPart::Path);
            Some(())
        },
    ),
    (
        |typed| matches!(typed.production, Production::Array { non_empty: true, .. }),
        |builder, typed, document| {
            *document.at_mut(&typed.path)? = Node::Array(Vec::new());
            builder.fault("empty-array", "cedar.non-empty-array", WireShape, &typed.path);
            Some(())
        },
    ),
    (
        |typed| matches!(typed.production, Production::Enumeration(_)),
        unknown_string,
    ),
    (
        |typed| typed.name == "Token",
        |builder, typed, document| {
            *document.at_mut(&typed.path)? = "".into();
            builder.fault("empty-token", "cedar.token-non-empty", WireShape, &typed.path);
            builder.unscore(ErrorPart::Category);
            Some(())
        },
    ),
    (|typed| typed.name.ends_with("Iri"), malformed),
    (|typed| typed.name == "Tag", malformed),
    (|typed| typed.name == "Key", malformed),
    (|typed| typed.name == "PromptKey", malformed),
    (|typed| typed.name == "Version", malformed),
    (|typed| typed.name == "Timestamp", malformed),
    // Few documents have an integer, so those that do favour it.
    (|typed| typed.name == "Integer", malformed),
    (|typed| typed.name == "Integer", malformed),
    (|typed| typed.name == "Integer", malformed),
    (|typed| typed.name == "Integer", malformed),
    (|typed| typed.name == "Count", malformed),
    (
        |typed| ["Decimal", "Float", "Year", "YearMonth", "Date", "Time", "DateTime"].contains(&typed.name),
        malformed,
    ),
];

/// Puts up to `count` faults into a well-formed document, none inside another.
pub(super) fn plant(builder: &mut Builder<'_, '_, '_>, document: &mut Node, count: usize) {
    if count == 0 {
        return;
    }
    let mut free = typed_values(builder.grammar, document);
    for _ in 0..count {
        let rows: Vec<_> = ROWS.iter().filter(|(applies, _)| free.iter().any(applies)).collect();
        let Some((applies, make)) = builder.dice.choose(&rows) else {
            break;
        };
        let mut candidates: Vec<_> = free.iter().filter(|typed| applies(typed)).collect();
        // Every artifact has metadata, which would otherwise draw most faults.
        let rare = |typed: &&TypedValue| is_inner(typed) && !typed.path.starts_with("/metadata");
        if candidates.iter().any(rare) && builder.dice.one_in(chances::EITHER_WAY) {
            candidates.retain(rare);
        }
        let Some(typed) = builder.dice.choose(&candidates) else {
            break;
        };
        make(builder, typed, document);
        // A real number's lexical form cannot be checked without its datatype.
        let whole = typed.slot.is_some_and(|(owner, _)| owner == "RealNumberValue");
        let path = if whole { typed.parent() } else { &typed.path }.to_owned();
        let within = |inner: &str, outer: &str| {
            inner
                .strip_prefix(outer)
                .is_some_and(|r| r.is_empty() || r.starts_with('/'))
        };
        free.retain(|other| !within(&other.path, &path) && !within(&path, &other.path));
    }
    // Phase 1 of validation.md makes these checks too. A binding that leaves them to it never gets there if another
    // fault stops its decoder, so it owes no report of both.
    let late = |fault: &Fault| fault.category == Lexical || ["unknown-string", "empty-token"].contains(&fault.name);
    if builder.faults.len() > 1 && builder.faults.iter().any(late) {
        builder.scored.clear();
    }
}

fn wrong_type(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let node = document.at_mut(&typed.path)?;
    // Some of these hold the right value, which a reader that coerces will find.
    let mut others = vec![
        Node::number(1),
        true.into(),
        "true".into(),
        Node::array([node.clone()]),
        Node::Array(Vec::new()),
        Node::object([("value", node.clone())]),
    ];
    others.retain(|other| std::mem::discriminant(other) != std::mem::discriminant(node));
    *node = builder.dice.choose(&others)?.clone();
    let requirement = match (typed.production, &*node) {
        _ if typed.path == "/fieldSpec/renderingHint" => "cedar.rendering-hint",
        _ if typed.name == "Multilingual" => "cedar.multilingual-array",
        (Production::Leaf(_) | Production::Enumeration(_), Node::Object(_)) if typed.name != "Boolean" => {
            "cedar.flat-wrapper"
        }
        (_, Node::String(_)) if typed.name == "Count" => {
            builder.unscore(ErrorPart::Category);
            "cedar.count"
        }
        _ => own_requirement(typed).unwrap_or("cedar.json-type"),
    };
    builder.fault("wrong-type", requirement, WireShape, &typed.path);
    Some(())
}

fn missing_property(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let (owner, slot) = typed.slot?;
    document.at_mut(typed.parent())?.remove(&slot.name);
    let requirement = match (owner, slot.name.as_str()) {
        (_, "versioning") => "cedar.versioning-slot",
        ("Section", _) => "cedar.section",
        _ => "cedar.required-property",
    };
    builder.fault("missing-property", requirement, WireShape, typed.parent());
    // The validation rules report some of these at the absent slot, and one as structural.
    match (owner, slot.name.as_str()) {
        ("Section", "label") => builder.scored.clear(),
        ("AttributeValue" | "BooleanValue", _) => builder.unscore(ErrorPart::Path),
        (_, "iri" | "term") if owner.ends_with("Value") => builder.unscore(ErrorPart::Path),
        _ => {}
    }
    Some(())
}

fn unknown_property(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let mut names = vec![
        "extra",
        "title",
        "label",
        "lang",
        "datatype",
        "description",
        "Kind",
        "@id",
        "x_$",
    ];
    names.extend([values::name(builder.dice); 6]);
    names.retain(|name| !name.starts_with('_') && !builder.grammar.declares(typed.name, name));
    names.retain(|name| forbidden_slot(typed).is_none_or(|(slot, ..)| slot != *name));
    let name = builder.dice.pick(&names);
    document.at_mut(&typed.path)?.set(name, builder.make("Text"));
    builder.fault(
        "unknown-property",
        "cedar.unknown-property",
        WireShape,
        &child(&typed.path, name),
    );
    Some(())
}

/// A slot that this production's siblings have and it does not: its name, its production and the rule.
fn forbidden_slot(typed: &TypedValue) -> Option<(&'static str, &'static str, &'static str)> {
    Some(match typed.name {
        "EmbeddedBooleanField" | "EmbeddedSingleValuedEnumField" => {
            ("cardinality", "Cardinality", "cedar.single-valued-embedding")
        }
        "EmbeddedAttributeValueField" | "AttributeValueFieldSpec" => {
            ("defaultValue", "AttributeValue", "cedar.attribute-no-default")
        }
        "Section" => ("key", "Key", "cedar.section"),
        name if !is_inner(typed) && (name == "TemplateInstance" || name.ends_with("Component")) => {
            ("versioning", "SchemaArtifactVersioning", "cedar.versioning-slot")
        }
        _ => return None,
    })
}

/// The requirement that says what may stand in a slot, if its slot has one of its own.
fn own_requirement(typed: &TypedValue) -> Option<&'static str> {
    Some(match typed.slot_name() {
        "" => "cedar.artifact",
        "fieldSpec" => "cedar.field-spec-family",
        "defaultValue" | "defaultValues" => "cedar.default-type",
        "examples" => "cedar.example-type",
        "body" => "cedar.annotation-kind",
        _ => return None,
    })
}

fn wrong_kind(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let grammar = builder.grammar;
    let mut kinds = vec![
        "Mystery".to_owned(),
        typed.name.to_ascii_lowercase(),
        "constructor".to_owned(),
        String::new(),
    ];
    // At the root, another production's kind is an open point.
    if is_inner(typed) && builder.dice.one_in(chances::EITHER_WAY) {
        let sort = ["Value", "FieldSpec"]
            .into_iter()
            .find(|sort| typed.name.ends_with(sort))
            .unwrap_or("Field");
        let foreign = |name: &&String| name.ends_with(sort) && !grammar.admits(typed.declared, name);
        kinds = grammar
            .productions
            .keys()
            .filter(foreign)
            .filter(|name| *name != typed.declared)
            .cloned()
            .collect();
        kinds.sort_unstable();
    }
    let kind = builder.dice.choose(&kinds)?.as_str();
    document.at_mut(&typed.path)?.set("kind", kind);
    builder.fault(
        "wrong-kind",
        own_requirement(typed).unwrap_or("cedar.kind-known"),
        WireShape,
        &typed.path,
    );
    // A decoder may read the object as the kind that it names, and meet another fault in it first.
    if typed.slot_name() == "fieldSpec" || (typed.declared != "Value" && grammar.admits("Value", kind)) {
        builder.scored.clear();
    }
    Some(())
}

fn unknown_string(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let node = document.at_mut(&typed.path)?;
    let known = node.as_str()?;
    let near = [
        "other".to_owned(),
        known.to_ascii_uppercase(),
        format!("{known} "),
        String::new(),
        "toString".into(),
    ];
    *node = builder.dice.choose(&near)?.as_str().into();
    builder.fault("unknown-string", "cedar.enum-value", WireShape, &typed.path);
    Some(())
}

fn malformed(builder: &mut Builder<'_, '_, '_>, typed: &TypedValue, document: &mut Node) -> Option<()> {
    let Production::Leaf(form) = typed.production else {
        return None;
    };
    let (name, requirement, make) = form.bad?;
    *document.at_mut(&typed.path)? = make(builder.dice);
    builder.fault(name, requirement, Lexical, &typed.path);
    if typed.name == "Count" {
        builder.unscore(ErrorPart::Category);
    }
    Some(())
}
