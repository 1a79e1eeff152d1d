//! Faults of shape and lexical form, which may be put at any site where they apply.

use wirecheck_reference::Category::{Lexical, WireShape};
use wirecheck_suites::ErrorPart;

use super::builder::Builder;
use super::grammar::Production;
use super::site::{Site, sites};
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

/// Where a fault applies, and how it is made in the document.
type Row = (
    fn(&Site) -> bool,
    fn(&mut Builder<'_, '_, '_>, &Site, &mut Node) -> Option<()>,
);

fn is_inner(site: &Site) -> bool {
    !site.path.is_empty()
}

fn is_tagged(site: &Site) -> bool {
    site.tagged() == Some(true)
}

const ROWS: &[Row] = &[
    (is_inner, wrong_type),
    (is_inner, wrong_type),
    (
        |site| site.slot.is_some_and(|(_, slot)| !slot.optional),
        missing_property,
    ),
    (
        |site| site.slot.is_some_and(|(_, slot)| slot.optional),
        |builder, site, document| {
            *document.at_mut(&site.path)? = Node::Null;
            builder.fault("null", "cedar.no-null", WireShape, &site.path);
            Some(())
        },
    ),
    (|site| site.tagged().is_some(), unknown_property),
    (
        |site| withheld(site).is_some(),
        |builder, site, document| {
            let (slot, production, requirement) = withheld(site)?;
            document.at_mut(&site.path)?.set(slot, builder.make(production));
            builder.fault("withheld-property", requirement, WireShape, &child(&site.path, slot));
            Some(())
        },
    ),
    (is_tagged, |builder, site, document| {
        document.at_mut(&site.path)?.remove("kind");
        builder.fault("kind-missing", "cedar.kind-required", WireShape, &site.path);
        Some(())
    }),
    (is_tagged, wrong_kind),
    (
        |site| is_tagged(site) && own_requirement(site).is_some() && is_inner(site),
        wrong_kind,
    ),
    (
        |site| site.tagged() == Some(false),
        |builder, site, document| {
            document.at_mut(&site.path)?.set("kind", site.name);
            builder.fault(
                "kind-on-untagged",
                "cedar.kind-forbidden",
                WireShape,
                &child(&site.path, "kind"),
            );
            builder.unscore(ErrorPart::Path);
            Some(())
        },
    ),
    (
        |site| matches!(site.production, Production::Array { non_empty: true, .. }),
        |builder, site, document| {
            *document.at_mut(&site.path)? = Node::Array(Vec::new());
            builder.fault("empty-array", "cedar.non-empty-array", WireShape, &site.path);
            Some(())
        },
    ),
    (
        |site| matches!(site.production, Production::Enumeration(_)),
        unknown_string,
    ),
    (
        |site| site.name == "Token",
        |builder, site, document| {
            *document.at_mut(&site.path)? = "".into();
            builder.fault("empty-token", "cedar.token-non-empty", WireShape, &site.path);
            builder.unscore(ErrorPart::Category);
            Some(())
        },
    ),
    (|site| site.name.ends_with("Iri"), malformed),
    (|site| site.name == "Tag", malformed),
    (|site| site.name == "Key", malformed),
    (|site| site.name == "PromptKey", malformed),
    (|site| site.name == "Version", malformed),
    (|site| site.name == "Timestamp", malformed),
    // Few documents have an integer, so those that do favour it.
    (|site| site.name == "Integer", malformed),
    (|site| site.name == "Integer", malformed),
    (|site| site.name == "Integer", malformed),
    (|site| site.name == "Integer", malformed),
    (|site| site.name == "Count", malformed),
    (
        |site| ["Decimal", "Float", "Year", "YearMonth", "Date", "Time", "DateTime"].contains(&site.name),
        malformed,
    ),
];

/// Puts up to `count` faults into a well-formed document, none inside another.
pub(super) fn plant(builder: &mut Builder<'_, '_, '_>, document: &mut Node, count: usize) {
    if count == 0 {
        return;
    }
    let mut free = sites(builder.grammar, document);
    for _ in 0..count {
        let rows: Vec<_> = ROWS.iter().filter(|(applies, _)| free.iter().any(applies)).collect();
        let Some((applies, make)) = builder.dice.choose(&rows) else {
            break;
        };
        let mut apt: Vec<_> = free.iter().filter(|site| applies(site)).collect();
        // Every artifact has metadata, which would otherwise draw most faults.
        let rare = |site: &&Site| is_inner(site) && !site.path.starts_with("/metadata");
        if apt.iter().any(rare) && builder.dice.one_in(2) {
            apt.retain(rare);
        }
        let Some(site) = builder.dice.choose(&apt) else { break };
        make(builder, site, document);
        // A real number's lexical form cannot be checked without its datatype.
        let whole = site.slot.is_some_and(|(owner, _)| owner == "RealNumberValue");
        let path = if whole { site.parent() } else { &site.path }.to_owned();
        let within = |inner: &str, outer: &str| {
            inner
                .strip_prefix(outer)
                .is_some_and(|r| r.is_empty() || r.starts_with('/'))
        };
        free.retain(|other| !within(&other.path, &path) && !within(&path, &other.path));
    }
    // Phase 1 also owns these checks, and an implementation that runs it after decoding never reaches them.
    let late = |fault: &Fault| fault.category == Lexical || ["unknown-string", "empty-token"].contains(&fault.name);
    if builder.faults.len() > 1 && builder.faults.iter().any(late) {
        builder.scored.clear();
    }
}

fn wrong_type(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
    let node = document.at_mut(&site.path)?;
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
    let requirement = match (site.production, &*node) {
        _ if site.path == "/fieldSpec/renderingHint" => "cedar.rendering-hint",
        _ if site.name == "Multilingual" => "cedar.multilingual-array",
        (Production::Leaf(_) | Production::Enumeration(_), Node::Object(_)) if site.name != "Boolean" => {
            "cedar.flat-wrapper"
        }
        (_, Node::String(_)) if site.name == "Count" => {
            builder.unscore(ErrorPart::Category);
            "cedar.count"
        }
        _ => own_requirement(site).unwrap_or("cedar.json-type"),
    };
    builder.fault("wrong-type", requirement, WireShape, &site.path);
    Some(())
}

fn missing_property(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
    let (owner, slot) = site.slot?;
    document.at_mut(site.parent())?.remove(&slot.name);
    let requirement = match (owner, slot.name.as_str()) {
        (_, "versioning") => "cedar.versioning-slot",
        ("Section", _) => "cedar.section",
        _ => "cedar.required-property",
    };
    builder.fault("missing-property", requirement, WireShape, site.parent());
    // The validation rules report some of these at the absent slot, and one as structural.
    match (owner, slot.name.as_str()) {
        ("Section", "label") => builder.scored.clear(),
        ("AttributeValue" | "BooleanValue", _) => builder.unscore(ErrorPart::Path),
        (_, "iri" | "term") if owner.ends_with("Value") => builder.unscore(ErrorPart::Path),
        _ => {}
    }
    Some(())
}

fn unknown_property(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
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
    names.retain(|name| !name.starts_with('_') && !builder.grammar.declares(site.name, name));
    names.retain(|name| withheld(site).is_none_or(|(slot, ..)| slot != *name));
    let name = builder.dice.pick(&names);
    document.at_mut(&site.path)?.set(name, builder.make("Text"));
    builder.fault(
        "unknown-property",
        "cedar.unknown-property",
        WireShape,
        &child(&site.path, name),
    );
    Some(())
}

/// A slot that this production's siblings have and it does not: its name, its production and the rule.
fn withheld(site: &Site) -> Option<(&'static str, &'static str, &'static str)> {
    Some(match site.name {
        "EmbeddedBooleanField" | "EmbeddedSingleValuedEnumField" => {
            ("cardinality", "Cardinality", "cedar.single-valued-embedding")
        }
        "EmbeddedAttributeValueField" | "AttributeValueFieldSpec" => {
            ("defaultValue", "AttributeValue", "cedar.attribute-no-default")
        }
        "Section" => ("key", "Key", "cedar.section"),
        name if !is_inner(site) && (name == "TemplateInstance" || name.ends_with("Component")) => {
            ("versioning", "SchemaArtifactVersioning", "cedar.versioning-slot")
        }
        _ => return None,
    })
}

/// The requirement that says what may stand at a site, if its slot has one of its own.
fn own_requirement(site: &Site) -> Option<&'static str> {
    Some(match site.slot_name() {
        "" => "cedar.artifact",
        "fieldSpec" => "cedar.field-spec-family",
        "defaultValue" | "defaultValues" => "cedar.default-type",
        "examples" => "cedar.example-type",
        "body" => "cedar.annotation-kind",
        _ => return None,
    })
}

fn wrong_kind(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
    let grammar = builder.grammar;
    let mut kinds = vec![
        "Mystery".to_owned(),
        site.name.to_ascii_lowercase(),
        "constructor".to_owned(),
        String::new(),
    ];
    // At the root, another production's kind is an open point.
    if is_inner(site) && builder.dice.one_in(2) {
        let sort = ["Value", "FieldSpec"]
            .into_iter()
            .find(|sort| site.name.ends_with(sort))
            .unwrap_or("Field");
        let foreign = |name: &&String| name.ends_with(sort) && !grammar.admits(site.declared, name);
        kinds = grammar
            .productions
            .keys()
            .filter(foreign)
            .filter(|name| *name != site.declared)
            .cloned()
            .collect();
        kinds.sort_unstable();
    }
    let kind = builder.dice.choose(&kinds)?.as_str();
    document.at_mut(&site.path)?.set("kind", kind);
    builder.fault(
        "wrong-kind",
        own_requirement(site).unwrap_or("cedar.kind-known"),
        WireShape,
        &site.path,
    );
    // A decoder may read the object as the kind that it names, and meet another fault in it first.
    if site.slot_name() == "fieldSpec" || (site.declared != "Value" && grammar.admits("Value", kind)) {
        builder.scored.clear();
    }
    Some(())
}

fn unknown_string(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
    let node = document.at_mut(&site.path)?;
    let known = node.as_str()?;
    let near = [
        "other".to_owned(),
        known.to_ascii_uppercase(),
        format!("{known} "),
        String::new(),
        "toString".into(),
    ];
    *node = builder.dice.choose(&near)?.as_str().into();
    builder.fault("unknown-string", "cedar.enum-value", WireShape, &site.path);
    Some(())
}

fn malformed(builder: &mut Builder<'_, '_, '_>, site: &Site, document: &mut Node) -> Option<()> {
    let Production::Leaf(form) = site.production else {
        return None;
    };
    let (name, requirement, make) = form.bad?;
    *document.at_mut(&site.path)? = make(builder.dice);
    builder.fault(name, requirement, Lexical, &site.path);
    if site.name == "Count" {
        builder.unscore(ErrorPart::Category);
    }
    Some(())
}
