//! The ways to break a UJG Document.

use wirecheck_reference::Category::{self, Lexical, Structural, WireShape};

use super::document::{ANY, Document, Mode, Role, UjgObject, journey_ref, note};
use crate::claims::Injector;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

const RESERVED_KEYS: &[&str] = &[
    "type",
    "id",
    "version",
    "name",
    "description",
    "createdAt",
    "updatedAt",
    "extensions",
    "@context",
];

/// Second 60 at times that do not end a month in UTC (RFC 3339 §5.7).
const FALSE_LEAP_SECONDS: &[&str] = &[
    "2016-12-31T12:00:60Z",
    "2025-06-15T23:59:60Z",
    "2016-12-31T23:59:60+01:00",
    "2016-12-31T00:59:60+01:00",
    "2024-02-28T23:59:60Z",
];

const PLAIN: &[Role] = &[Role::Plain];
const WRAPPER: &[Role] = &[Role::Wrapper];
/// The objects whose ids no reference names.
const UNREFERENCED: &[Role] = &[Role::Wrapper, Role::Plain, Role::Transition];

pub(super) const FAULTS: &[Injector<Document>] = &[
    |doc, dice| doc.misuse("name-not-string", "ujg.name", ANY, "name", dice),
    |doc, dice| doc.misuse("description-not-string", "ujg.description", ANY, "description", dice),
    |doc, dice| doc.misuse("type-not-string", "ujg.type", PLAIN, "type", dice),
    |doc, dice| doc.misuse("id-not-string", "ujg.id", UNREFERENCED, "id", dice),
    |doc, dice| doc.misuse("version-not-string", "ujg.version", ANY, "version", dice),
    |doc, dice| doc.misuse("timestamp-not-string", "ujg.timestamp", ANY, timestamp_key(dice), dice),
    |doc, dice| {
        Some(Fault::new(
            "type-empty",
            "ujg.type",
            Lexical,
            doc.put(PLAIN, "type", "", dice)?,
        ))
    },
    |doc, dice| {
        Some(Fault::new(
            "id-empty",
            "ujg.id",
            Lexical,
            doc.put(UNREFERENCED, "id", "", dice)?,
        ))
    },
    |doc, dice| {
        Some(Fault::new(
            "version-empty",
            "ujg.version",
            Lexical,
            doc.put(ANY, "version", "", dice)?,
        ))
    },
    |doc, dice| {
        doc.timestamp(
            "malformed-timestamp",
            "ujg.timestamp",
            values::bad_date_time(dice),
            dice,
        )
    },
    |doc, dice| {
        doc.timestamp(
            "malformed-timestamp",
            "ujg.timestamp",
            values::bad_date_time(dice),
            dice,
        )
    },
    |doc, dice| {
        let text = dice.pick(FALSE_LEAP_SECONDS).to_owned();
        doc.timestamp("false-leap-second", "ujg.timestamp", text, dice)
    },
    |doc, dice| {
        let local = format!(
            "{}T{}{}",
            values::date(dice),
            values::clock(dice),
            values::fraction(dice)
        );
        doc.timestamp("timestamp-without-offset", "ujg.timestamp-offset", local, dice)
    },
    |doc, dice| {
        let path = doc.put(ANY, "extensions", other_than(&Node::Object(Vec::new()), dice), dice)?;
        Some(Fault::new(
            "extensions-not-object",
            "ujg.extensions-object",
            WireShape,
            path,
        ))
    },
    |doc, dice| {
        let value = dice.choose(&[Node::Null, Node::number(1), true.into()])?.clone();
        Some(Fault::new(
            "context-scalar",
            "ujg.context",
            WireShape,
            doc.put(ANY, "@context", value, dice)?,
        ))
    },
    reserved_extension,
    repeated_name,
    repeated_name,
    repeated_id,
    repeated_id,
    repeated_nested_id,
    broken_item,
    broken_frame,
    broken_journey_ref,
    broken_journey_ref,
    broken_option,
    |doc, dice| {
        let text = values::date_time(dice).replace('T', " ");
        doc.timestamp("space-in-timestamp", "ujg.ruling.space-in-timestamp", text, dice)
    },
];

pub(super) const OPTION_FAULTS: &[Injector<Document>] = &[FAULTS[0], broken_option, broken_option, broken_option];

fn timestamp_key(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&["createdAt", "updatedAt"])
}

/// A value of another JSON type than `right`.
fn other_than(right: &Node, dice: &mut Dice<'_, '_>) -> Node {
    let empties = [
        Node::number(0),
        Node::Null,
        false.into(),
        "".into(),
        Node::Array(vec![]),
        Node::Object(vec![]),
    ];
    let mut others = Vec::from(empties);
    others.extend([Node::number(7), Node::array(["a"])]);
    others.retain(|other| std::mem::discriminant(other) != std::mem::discriminant(right));
    dice.choose(&others).cloned().unwrap_or(Node::Null)
}

impl Document {
    /// Gives a key that must hold a string something else.
    fn misuse(
        &mut self,
        name: &'static str,
        requirement: &'static str,
        roles: &[Role],
        key: &str,
        dice: &mut Dice<'_, '_>,
    ) -> Option<Fault> {
        Some(Fault::new(
            name,
            requirement,
            WireShape,
            self.put(roles, key, other_than(&"".into(), dice), dice)?,
        ))
    }

    fn timestamp(
        &mut self,
        name: &'static str,
        requirement: &'static str,
        text: String,
        dice: &mut Dice<'_, '_>,
    ) -> Option<Fault> {
        Some(Fault::new(
            name,
            requirement,
            Lexical,
            self.put(ANY, timestamp_key(dice), text, dice)?,
        ))
    }

    /// The id of `object`, which no other fault may then change.
    fn borrow_id(&mut self, object: &UjgObject) -> Option<String> {
        let id = object.id.clone()?;
        self.claims.take(&child(&object.path, "id")).map(|()| id)
    }
}

fn reserved_extension(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let key = dice.pick(RESERVED_KEYS);
    let path = doc.put(ANY, "extensions", Node::object([(key, values::scalar(dice))]), dice)?;
    Some(Fault::new(
        "reserved-extension-name",
        "ujg.extension-reserved-name",
        WireShape,
        child(&path, key),
    ))
}

/// Repeats a scalar member of any object, however deep or ignorable.
fn repeated_name(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let mut members = Vec::new();
    for (path, node) in doc.root.walk() {
        let Node::Object(all) = node else { continue };
        let scalars = all
            .iter()
            .filter(|(_, value)| !matches!(value, Node::Array(_) | Node::Object(_)));
        members.extend(scalars.map(|member| (path.clone(), member.clone())));
    }
    let (object, member) = dice.choose(&members)?;
    let path = child(object, &member.0);
    doc.claims.take(&path)?;
    let Node::Object(all) = doc.root.at_mut(object)? else {
        return None;
    };
    all.push(member.clone());
    Some(Fault::new("repeated-name", "ujg.duplicate-names", WireShape, path))
}

/// Ends a bundle with an item that has the id of any other object.
fn repeated_id(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    doc.any_object(WRAPPER, dice)?;
    let owner = doc.any_object(ANY, dice)?;
    let id = doc.borrow_id(&owner)?;
    let path = child(&doc.append("/items", note(&id))?, "id");
    Some(match owner.role {
        Role::Wrapper => Fault::new("wrapper-id-on-item", "ujg.wrapper-id", Structural, path),
        _ => Fault::new("repeated-id", "ujg.unique-id", Structural, path),
    })
}

/// Gives a journey one more state, with the id of the journey or of its first state.
fn repeated_nested_id(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let journey = doc.any_object(&[Role::Journey], dice)?.path;
    let states = child(&journey, "states");
    let owner = if dice.coin() { journey } else { child(&states, 0) };
    let owner = doc.objects.iter().find(|object| object.path == owner)?.clone();
    let state = Node::object([
        ("type", "State".into()),
        ("id", doc.borrow_id(&owner)?.into()),
        ("label", "a".into()),
    ]);
    Some(Fault::new(
        "repeated-nested-id",
        "ujg.unique-id",
        Structural,
        child(&doc.append(&states, state)?, "id"),
    ))
}

fn broken_item(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    doc.any_object(WRAPPER, dice)?;
    let untyped = Node::object([("name", "a".into())]);
    let (name, item) = match dice.coin() {
        false => ("item-not-object", other_than(&untyped, dice)),
        true => ("item-without-type", untyped),
    };
    Some(Fault::new(
        name,
        "ujg.item-object",
        WireShape,
        doc.append("/items", item)?,
    ))
}

/// When a bundle's form is broken, once in so many times it is the root that is replaced, and not its items.
const BUNDLE_NOT_AN_OBJECT: usize = 4;

/// Breaks the document's form, which leaves no room for another fault.
fn broken_frame(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let role = doc.objects.iter().find(|object| object.path.is_empty())?.role;
    doc.claims.take("")?;
    Some(match role {
        Role::Wrapper if !dice.one_in(BUNDLE_NOT_AN_OBJECT) => {
            doc.root.set("items", other_than(&Node::Array(Vec::new()), dice));
            Fault::new("items-not-array", "ujg.items-array", WireShape, "/items")
        }
        Role::Plain if dice.coin() => {
            doc.root.remove("type");
            Fault::new("root-without-type", "ujg.document-form", WireShape, "")
        }
        _ => {
            doc.root = if dice.coin() {
                other_than(&doc.root, dice)
            } else {
                Node::array([doc.root.clone()])
            };
            Fault::new("root-not-object", "ujg.document-form", WireShape, "")
        }
    })
}

fn broken_journey_ref(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    // Without a journey to name, the reference would dangle too. That is a second fault if references are checked.
    let target = doc.any_object(&[Role::Journey], dice).and_then(|object| object.id);
    let target = target.or_else(|| (doc.mode != Mode::CheckReferences).then(|| "urn:lib:far".to_owned()))?;
    let mut reference = journey_ref(&target);
    let part = dice.pick(&["id", "version"]);
    let (name, category, part): (_, Category, _) = match dice.below(4) {
        0 => {
            reference = other_than(&reference, dice);
            ("journey-ref-not-object", WireShape, None)
        }
        1 => {
            reference.remove(part);
            ("journey-ref-incomplete", WireShape, None)
        }
        2 => {
            reference.set(part, "");
            ("journey-ref-part-empty", Lexical, Some(part))
        }
        _ => {
            reference.set(part, other_than(&"".into(), dice));
            ("journey-ref-part-not-string", WireShape, Some(part))
        }
    };
    let path = doc.put(PLAIN, "journeyRef", reference, dice)?;
    Some(Fault::new(
        name,
        "ujg.journey-ref",
        category,
        part.map_or(path.clone(), |part| child(&path, part)),
    ))
}

/// A fault that is an error only under the document's option.
fn broken_option(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let end = dice.pick(&["from", "to"]);
    Some(match (doc.mode, dice.below(3)) {
        (Mode::Default, _) => return None,
        (Mode::Strict, _) => {
            let path = doc.put(ANY, values::name(dice), values::scalar(dice), dice)?;
            Fault::new("unknown-member", "ujg.strict-mode", WireShape, path)
        }
        (Mode::CheckReferences, 0) => {
            let path = doc.put(PLAIN, "journeyRef", journey_ref("urn:lib:far"), dice)?;
            Fault::new(
                "dangling-journey-ref",
                "ujg.reference-check",
                Structural,
                child(&path, "id"),
            )
        }
        (Mode::CheckReferences, 1) => {
            let path = doc.put(&[Role::Transition], end, "urn:lib:far", dice)?;
            Fault::new("dangling-transition", "ujg.reference-check", Structural, path)
        }
        (Mode::CheckReferences, _) => doc.misuse(
            "reference-not-string",
            "ujg.reference-by-id",
            &[Role::Transition],
            end,
            dice,
        )?,
    })
}
