//! How a row of the table of schema faults changes a document.

use wirecheck_reference::Category;

use super::document::{Site, declare};
use super::model::Type;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};

/// Texts of JSON values, any one of which will do.
type Texts = &'static [&'static str];

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) applies: fn(&Site<'_>) -> bool,
    pub(super) edit: Edit,
    pub(super) requirement: &'static str,
    pub(super) category: Category,
    /// The pointer from what the edit wrote to the error.
    pub(super) below: &'static str,
}

pub(super) enum Edit {
    /// Gives a keyword this value.
    Set(&'static str, Texts),
    /// Takes a keyword away. The error is at the type.
    Remove(&'static str),
    /// Puts this in place of the whole type.
    Replace(Texts),
    /// Adds an element to the array under a keyword.
    Push(&'static str, Texts),
    /// Adds a member, with one of these names, to the object under a keyword.
    Insert(&'static str, &'static [&'static str], &'static str),
    /// Repeats the first element or member under a keyword.
    Repeat(&'static str),
    /// Drops the last element under a keyword.
    Pop(&'static str),
    /// Adds a member to `definitions`, wherever the site is.
    Declare(&'static str, Texts),
    /// Declares a property that the first base has.
    Redefine,
    /// Makes the first property of an inline choice's base its selector.
    Shadow,
}

/// Valid declarations that an edit's text may point at. Each is added when it is named.
const TARGETS: &[(&str, &str)] = &[
    ("AText", r#"{"type":"string"}"#),
    (
        "AConcrete",
        r#"{"name":"AConcrete","type":"object","properties":{"own":{"type":"string"}}}"#,
    ),
    (
        "ABase",
        r#"{"abstract":true,"name":"ABase","type":"object","properties":{"given":{"type":"string"}}}"#,
    ),
    ("ASpace", r#"{"Inner":{"type":"string"}}"#),
    (
        "ARows",
        r#"{"type":"array","items":{"type":"map","values":{"type":"string"}}}"#,
    ),
];

/// The first property of the first base of an object or inline choice.
pub(super) fn inherited<'s>(site: &Site<'s>) -> Option<&'s (String, Type)> {
    let base = match site.body {
        Type::Object(object) => object.bases.first()?,
        Type::InlineChoice { base, .. } => base,
        _ => return None,
    };
    site.schema.object(*base)?.properties.first()
}

impl Row {
    /// Whether its error rests on the type of another declaration, which a second fault could spoil from afar.
    pub(super) fn stands_alone(&self) -> bool {
        matches!(self.edit, Edit::Shadow)
    }

    /// Makes the edit at a site that the row applies to.
    pub(super) fn plant(&self, document: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Fault> {
        let text = match self.edit {
            Edit::Set(_, texts) | Edit::Replace(texts) | Edit::Push(_, texts) | Edit::Declare(_, texts) => {
                dice.pick(texts)
            }
            Edit::Insert(_, _, text) => text,
            _ => r#"{"type":"string"}"#,
        };
        let path = self.edit.make(document, site, Node::Raw(text.into()), dice)?;
        for (name, body) in TARGETS.iter().filter(|(name, _)| text.contains(name)) {
            declare(document, &[], name, Node::Raw((*body).into()));
        }
        Some(Fault::new(
            self.name,
            self.requirement,
            self.category,
            path + self.below,
        ))
    }
}

impl Edit {
    /// Gives the pointer to what it wrote.
    fn make(&self, document: &mut Node, site: &Site<'_>, value: Node, dice: &mut Dice<'_, '_>) -> Option<String> {
        let under = |keyword| child(&site.path, keyword);
        match *self {
            Self::Set(keyword, _) => put(document, &site.path, keyword, value),
            Self::Remove(keyword) => document.at_mut(&site.path)?.remove(keyword).map(|_| site.path.clone()),
            Self::Replace(_) => {
                *document.at_mut(&site.path)? = value;
                Some(site.path.clone())
            }
            Self::Push(keyword, _) => {
                let Node::Array(elements) = document.at_mut(&under(keyword))? else {
                    return None;
                };
                elements.push(value);
                Some(child(&under(keyword), elements.len() - 1))
            }
            Self::Insert(keyword, names, _) => put(document, &under(keyword), dice.pick(names), value),
            Self::Repeat(keyword) => match document.at_mut(&under(keyword))? {
                Node::Array(elements) => {
                    elements.push(elements.first()?.clone());
                    Some(child(&under(keyword), elements.len() - 1))
                }
                Node::Object(members) => {
                    members.push(members.first()?.clone());
                    Some(child(&under(keyword), &members.first()?.0))
                }
                _ => None,
            },
            Self::Pop(keyword) => {
                let Node::Array(elements) = document.at_mut(&under(keyword))? else {
                    return None;
                };
                elements.pop().map(|_| under(keyword))
            }
            Self::Declare(name, _) => {
                declare(document, &[], name, value);
                Some(child("/definitions", name))
            }
            Self::Redefine => put(document, &under("properties"), &inherited(site)?.0, value),
            Self::Shadow => put(document, &site.path, "selector", inherited(site)?.0.as_str().into()),
        }
    }
}

fn put(document: &mut Node, object: &str, name: &str, value: Node) -> Option<String> {
    document.at_mut(object)?.set(name, value);
    Some(child(object, name))
}
