//! How a row of the table of schema faults changes a document.

use wirecheck_reference::Category;

use super::definitions::declare;
use super::document::SchemaElement;
use super::model::Type;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};

/// A row is: `name: where it applies, the edit => requirement category [pointer below the edit];`.
macro_rules! rows {
    ($($name:literal: $($test:ident)&+, $edit:expr => $slug:literal $category:ident $($below:literal)?;)*) => {
        &[$($crate::json_structure::schema_edits::SchemaFault {
            name: $name,
            applies: |element| $($crate::json_structure::schema_filters::$test(element))&&+,
            edit: $edit,
            requirement: id!($slug),
            category: wirecheck_reference::Category::$category,
            below: concat!($($below)?),
        }),*]
    };
}

pub(super) use rows;

/// Texts of JSON values, any one of which will do.
type Texts = &'static [&'static str];

pub(super) struct SchemaFault {
    pub(super) name: &'static str,
    pub(super) applies: fn(&SchemaElement<'_>) -> bool,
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
    /// Adds a member to `definitions`, whichever element the row applies to.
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
pub(super) fn inherited<'s>(element: &SchemaElement<'s>) -> Option<&'s (String, Type)> {
    let base = match element.body {
        Type::Object(object) => object.bases.first()?,
        Type::InlineChoice { base, .. } => base,
        _ => return None,
    };
    element.schema.object(*base)?.properties.first()
}

impl SchemaFault {
    /// Whether it must be the only fault. Its error depends on another declaration, which a second fault could change.
    pub(super) fn stands_alone(&self) -> bool {
        matches!(self.edit, Edit::Shadow)
    }

    /// Makes the edit at an element that the row applies to.
    pub(super) fn plant(
        &self,
        document: &mut Node,
        element: &SchemaElement<'_>,
        dice: &mut Dice<'_, '_>,
    ) -> Option<Fault> {
        let text = match self.edit {
            Edit::Set(_, texts) | Edit::Replace(texts) | Edit::Push(_, texts) | Edit::Declare(_, texts) => {
                dice.pick(texts)
            }
            Edit::Insert(_, _, text) => text,
            _ => r#"{"type":"string"}"#,
        };
        let path = self.edit.make(document, element, Node::Raw(text.into()), dice)?;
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
    fn make(
        &self,
        document: &mut Node,
        element: &SchemaElement<'_>,
        value: Node,
        dice: &mut Dice<'_, '_>,
    ) -> Option<String> {
        let under = |keyword| child(&element.path, keyword);
        match *self {
            Self::Set(keyword, _) => put(document, &element.path, keyword, value),
            Self::Remove(keyword) => document
                .at_mut(&element.path)?
                .remove(keyword)
                .map(|_| element.path.clone()),
            Self::Replace(_) => {
                *document.at_mut(&element.path)? = value;
                Some(element.path.clone())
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
            Self::Redefine => put(document, &under("properties"), &inherited(element)?.0, value),
            Self::Shadow => put(
                document,
                &element.path,
                "selector",
                inherited(element)?.0.as_str().into(),
            ),
        }
    }
}

fn put(document: &mut Node, object: &str, name: &str, value: Node) -> Option<String> {
    document.at_mut(object)?.set(name, value);
    Some(child(object, name))
}
