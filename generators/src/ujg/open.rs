//! Forms that the spec does not decide, and that the reference accepts with a warning.

use super::document::{ANY, Document, Mode, Role, note};
use crate::dice::Dice;
use crate::node::Node;
use crate::values;

/// Adds a form to a document if it can, and gives its path.
type Adder = fn(&mut Document, &mut Dice<'_, '_>) -> Option<String>;

const OPEN_FORMS: &[(&str, Adder)] = &[
    ("ujg.ruling.lower-case-timestamp", |doc, dice| {
        doc.put(ANY, "createdAt", values::date_time(dice).to_lowercase(), dice)
    }),
    ("ujg.ruling.leap-second", |doc, dice| {
        doc.put(ANY, "createdAt", "2016-12-31T23:59:60Z", dice)
    }),
    ("ujg.ruling.nested-bundle", |doc, _| {
        let inner = Node::object([("type", "UJGDocument".into()), ("items", Node::Array(Vec::new()))]);
        doc.append("/items", inner)
    }),
    ("ujg.ruling.journey-ref-on-wrapper", |doc, dice| {
        doc.put(&[Role::Wrapper], "journeyRef", Node::Null, dice)
    }),
    ("ujg.ruling.nested-objects", |doc, dice| {
        (doc.mode != Mode::Strict).then(|| doc.put(ANY, "attachment", note(""), dice))?
    }),
    ("ujg.ruling.module-members", |doc, dice| {
        (doc.mode == Mode::Default).then(|| doc.put(&[Role::Transition], "to", Node::number(3), dice))?
    }),
];

/// Adds one open form, and gives its ruling.
pub(super) fn add(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<&'static str> {
    let (ruling, add) = dice.pick(OPEN_FORMS);
    add(doc, dice).map(|_| ruling)
}
