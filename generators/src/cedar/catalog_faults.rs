//! Faults that only a resolver can show. Each adds members, entries and artifacts of its own.

use wirecheck_model::ErrorPart;
use wirecheck_reference::Category;

use super::builder::{Builder, text, value};
use super::chances;
use super::constraint_faults::ConstraintFault;
use super::families::value_of;
use super::field::family;
use super::filled_template::FilledTemplate;
use super::invariant_faults::{MemberFault, any_field, other_family, read_only_without_default};
use crate::node::Node;

const EMBEDDINGS: &[&str] = &["EmbeddedTextField", "EmbeddedTemplate", "EmbeddedPresentationComponent"];

pub(super) const IN_TEMPLATE: &[MemberFault] = &[
    default_breaks_constraint,
    default_breaks_constraint,
    default_breaks_constraint,
    |builder, filled| {
        let path = dangling(builder, filled);
        builder.structural("dangling-reference", "cedar.reference-resolves", &path);
    },
    |builder, filled| {
        // This embedding is never added, so that the template does not name two families for one IRI.
        let (unused, spec) = any_field(builder, filled);
        let id = text(&unused, "artifactRef");
        let embedding = match builder.dice.below(4) {
            0 | 1 => other_family(builder, filled, family(&spec), id),
            other => filled.plain(builder, EMBEDDINGS[other - 1], id),
        };
        let path = filled.add_member(builder, embedding) + "/artifactRef";
        builder.structural("reference-to-wrong-kind", "cedar.reference-kind", &path);
    },
    |builder, filled| {
        let path = ill_formed_reference(builder, filled);
        builder.structural("ill-formed-reference", "cedar.referenced-artifact", &path);
    },
];

pub(super) const IN_JULY_TEMPLATE: &[MemberFault] = &[read_only_without_default, |builder, filled| {
    let (mut embedding, _) = any_field(builder, filled);
    embedding.remove("promptOverride");
    embedding.set("promptKey", builder.dice.pick(&["other", "valueOf", "B"]));
    let path = filled.add_member(builder, embedding) + "/promptKey";
    builder.structural("unknown-prompt-key", "cedar.prompt-key-known", &path);
}];

fn default_breaks_constraint(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) {
    let fault = ConstraintFault::new(builder, false);
    let (mut embedding, (default, within)) = (filled.plain_field(builder, &fault.spec), fault.as_default());
    embedding.set("defaultValue", default);
    let path = format!("{}/defaultValue{within}", filled.add_member(builder, embedding));
    fault.report(builder, &path);
}

/// Embeds what the catalog lacks, and gives the path of the reference.
fn dangling(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) -> String {
    let (kind, id) = (builder.dice.pick(EMBEDDINGS), builder.id());
    let embedding = filled.plain(builder, kind, &id);
    filled.add_member(builder, embedding) + "/artifactRef"
}

/// Embeds an artifact that fails Phase 1, and gives the path of the reference.
fn ill_formed_reference(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) -> String {
    let embedding = if builder.dice.one_in(chances::EITHER_WAY) {
        let mut inner = FilledTemplate::default();
        dangling(builder, &mut inner);
        let (template, _) = inner.finish(builder);
        let id = builder.add_to_catalog(template);
        filled.plain(builder, "EmbeddedTemplate", &id)
    } else {
        let mut spec = builder.bare_spec("Text");
        spec.set("minLength", Node::number(2));
        spec.set("maxLength", Node::number(1));
        filled.plain_field(builder, &spec)
    };
    // The spec does not say where a fault in another document is reported.
    builder.unscore(ErrorPart::Path);
    filled.add_member(builder, embedding) + "/artifactRef"
}

/// An instance whose template cannot be used. Phase 2 does not run, so this is its only fault.
pub(super) fn unusable_template(builder: &mut Builder<'_, '_, '_>, mut filled: FilledTemplate) -> Node {
    builder.unscore(ErrorPart::Path);
    let id = match builder.dice.below(3) {
        0 => builder.id(),
        1 => {
            let component = builder.component();
            builder.add_to_catalog(component)
        }
        _ => {
            ill_formed_reference(builder, &mut filled);
            builder.structural("ill-formed-template", "cedar.referenced-artifact", "/templateRef");
            return filled.into_instance(builder);
        }
    };
    builder.structural("no-such-template", "cedar.template-resolves", "/templateRef");
    let mut instance = filled.into_instance(builder);
    instance.set("templateRef", id);
    instance
}

pub(super) const IN_INSTANCE: &[MemberFault] = &[
    value_breaks_constraint,
    value_breaks_constraint,
    value_breaks_constraint,
    value_breaks_constraint,
    value_breaks_constraint,
    stray_entry,
    stray_entry,
    wrong_count,
    wrong_count,
    |builder, filled| {
        let (mut embedding, _) = any_field(builder, filled);
        require(&mut embedding, filled);
        filled.add_member(builder, embedding);
        builder.structural(
            "required-field-absent",
            "cedar.required-field",
            &format!("/{}", builder.grammar.entries()),
        );
    },
    |builder, filled| {
        let family = builder.any_family();
        let spec = builder.bare_spec(family);
        let mut others: Vec<_> = builder.grammar.families.iter().map(|other| value_of(other)).collect();
        others.retain(|other| *other != value_of(family));
        let other = builder.dice.below(others.len());
        let value = builder.make(&others[other]);
        let path = add_value(builder, filled, &spec, value);
        builder.structural("value-of-another-family", "cedar.value-type", &path);
        builder.scored.clear();
    },
];

/// Phase 2 must find these, but a decoder may find them first and so end the run. They are never combined.
pub(super) const EMPTY_STRINGS: &[MemberFault] = &[
    |builder, filled| {
        let family = builder.dice.pick(&["Email", "PhoneNumber"]);
        let spec = builder.bare_spec(family);
        let path = add_value(builder, filled, &spec, value(&value_of(family), "")) + "/value";
        builder.fault("empty-contact", "cedar.contact-non-empty", Category::WireShape, &path);
    },
    |builder, filled| {
        let (spec, mut attribute) = (builder.bare_spec("AttributeValue"), builder.make("AttributeValue"));
        attribute.set("name", "");
        let path = add_value(builder, filled, &spec, attribute) + "/name";
        builder.fault(
            "empty-attribute-name",
            "cedar.attribute-name",
            Category::WireShape,
            &path,
        );
    },
];

/// Adds a field with this spec and an entry with this value, and gives the path of the value.
fn add_value(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate, spec: &Node, value: Node) -> String {
    let mut embedding = filled.plain_field(builder, spec);
    let mut values = Vec::new();
    if builder.grammar.declares(text(&embedding, "kind"), "cardinality")
        && builder.dice.one_in(chances::GOOD_VALUE_FIRST)
    {
        embedding.set("cardinality", Node::object([("min", Node::number(1))]));
        values.extend(builder.fitting(spec));
    }
    let index = values.len();
    values.push(value);
    let entry = builder.field_entry(text(&embedding, "key"), values);
    filled.add_member(builder, embedding);
    format!("{}/values/{index}", filled.add_entry(builder, entry))
}

fn value_breaks_constraint(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) {
    let fault = ConstraintFault::new(builder, false);
    let path = add_value(builder, filled, &fault.spec, fault.value.clone());
    fault.report(builder, &path);
}

fn require(embedding: &mut Node, filled: &FilledTemplate) {
    embedding.set("valueRequirement", "required");
    rename(embedding, filled);
}

/// Gives an embedding a key that is like no other. The reference takes a stray entry with a similar key for a
/// misspelling, and then does not count this embedding's entries.
fn rename(embedding: &mut Node, filled: &FilledTemplate) {
    embedding.set("key", format!("counted-member-{}", filled.keys.len()));
}

fn empty_template(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) -> Node {
    let (template, _) = FilledTemplate::default().finish(builder);
    let id = builder.add_to_catalog(template);
    filled.plain(builder, "EmbeddedTemplate", &id)
}

/// An entry whose key names nothing, or a member of the wrong sort.
fn stray_entry(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) {
    let nested = builder.dice.one_in(chances::EITHER_WAY);
    let mut fault = if nested {
        ("stray-nested-key", "cedar.nested-key")
    } else {
        ("stray-key", "cedar.field-key")
    };
    let member = match builder.dice.below(3) {
        0 => None,
        1 if nested => Some(any_field(builder, filled).0),
        1 => Some(empty_template(builder, filled)),
        _ => {
            fault = ("presentation-key", "cedar.presentation-key");
            let component = builder.component();
            let id = builder.add_to_catalog(component);
            Some(filled.plain(builder, "EmbeddedPresentationComponent", &id))
        }
    };
    let key = member.as_ref().map_or_else(
        || builder.key(&mut filled.keys),
        |member| text(member, "key").to_owned(),
    );
    if let Some(member) = member {
        filled.add_member(builder, member);
    }
    let values = vec![builder.make("TextValue")];
    let entry = if nested {
        builder.nested_entry(&key, Vec::new())
    } else {
        builder.field_entry(&key, values)
    };
    let path = filled.add_entry(builder, entry) + "/key";
    builder.structural(fault.0, fault.1, &path);
}

/// One value or nested instance too few or too many.
fn wrong_count(builder: &mut Builder<'_, '_, '_>, filled: &mut FilledTemplate) {
    let (nested, too_many, required) = (
        builder.dice.one_in(chances::EITHER_WAY),
        builder.dice.one_in(chances::EITHER_WAY),
        builder.dice.one_in(chances::EITHER_WAY),
    );
    let spec = builder.bare_spec("Text");
    let mut embedding = if nested {
        empty_template(builder, filled)
    } else {
        filled.plain_field(builder, &spec)
    };
    // Only a required template can have too few by having none, and only an optional one a maximum of none.
    let least = if too_many {
        usize::from(required)
    } else {
        2 - usize::from(nested && required)
    };
    let bound = builder.dice.between(least, 3);
    if bound != 1 || builder.dice.one_in(chances::EITHER_WAY) {
        embedding.set(
            "cardinality",
            Node::object([("min", Node::number(bound)), ("max", Node::number(bound))]),
        );
    }
    if required {
        require(&mut embedding, filled);
    } else {
        rename(&mut embedding, filled);
    }
    let (key, count) = (text(&embedding, "key"), if too_many { bound + 1 } else { bound - 1 });
    let path = if nested {
        filled
            .entries
            .extend(vec![builder.nested_entry(key, Vec::new()); count]);
        format!("/{}", builder.grammar.entries())
    } else {
        let values = builder.several(count, count, |builder| builder.make("TextValue"));
        filled.add_entry(builder, builder.field_entry(key, values)) + "/values"
    };
    filled.add_member(builder, embedding);
    let (name, requirement) = match (nested, too_many) {
        (false, false) => ("too-few-values", "cedar.value-count-min"),
        (false, true) => ("too-many-values", "cedar.value-count-max"),
        (true, false) => ("too-few-nested", "cedar.nested-count-min"),
        (true, true) => ("too-many-nested", "cedar.nested-count-max"),
    };
    builder.structural(name, requirement, &path);
}
