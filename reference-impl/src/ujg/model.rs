//! A decoded document, and its encoding.

use std::borrow::Cow;
use std::fmt;

use super::vocabulary::{self, BUNDLE};
use crate::json::{self, Member, ReadError, Value, Writer};
use crate::{Limits, Refusal};

/// A UJG Document: a single object, or a bundle of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The single object, or the bundle's wrapper.
    pub root: Object,
    /// A bundle's items. A single-object document has none.
    pub items: Option<Vec<Object>>,
}

/// A UJG Object, with a field for each reserved key.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// `type`
    pub type_name: String,
    /// `id`
    pub id: Option<String>,
    /// `version`
    pub version: Option<String>,
    /// `name`
    pub name: Option<String>,
    /// `description`
    pub description: Option<String>,
    /// `createdAt`, as RFC 3339 text.
    pub created_at: Option<String>,
    /// `updatedAt`, as RFC 3339 text.
    pub updated_at: Option<String>,
    /// `@context`
    pub context: Option<Json>,
    /// `journeyRef`
    pub journey_ref: Option<JourneyRef>,
    /// The members of `extensions`, in order. It is written if it has some, or if it was read empty.
    pub extensions: Vec<(String, Json)>,
    has_empty_extensions: bool,
    /// All other members, in order: those that modules define, and unknown ones.
    pub members: Vec<(String, Json)>,
}

/// A reference to one version of a journey.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct JourneyRef {
    /// The journey's id.
    pub id: String,
    /// The journey's version.
    pub version: String,
    /// All other members, in order.
    pub members: Vec<(String, Json)>,
}

/// A JSON value that this spec does not interpret, as compact text that keeps each number's digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Json(String);

impl Json {
    /// Reads one JSON value.
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let document = json::Document::read(text.as_bytes(), &Limits::default())?;
        // Rewriting would turn a lone surrogate into U+FFFD, and hide it from the producer's check.
        let verbatim = document.lone_surrogates().next().is_some();
        Ok(if verbatim {
            Self(text.to_owned())
        } else {
            Self::decode(document.root())
        })
    }

    /// The JSON string that holds `text`.
    pub fn string(text: &str) -> Self {
        Self(json::quote(text))
    }

    /// The JSON text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn decode(value: Value<'_>) -> Self {
        let mut writer = Writer::compact();
        writer.value(value);
        Self(writer.finish())
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Document {
    /// A single-object document.
    pub fn single(root: Object) -> Self {
        Self { root, items: None }
    }

    /// A bundle whose wrapper has only its type.
    pub fn bundle(items: Vec<Object>) -> Self {
        Self {
            root: Object::new(BUNDLE),
            items: Some(items),
        }
    }

    /// `root` must be valid.
    pub(super) fn decode(root: Value<'_>, limits: &Limits) -> Result<Self, Refusal> {
        limits.decodable(root)?;
        let items = root.get("items").filter(|_| vocabulary::is_bundle(root));
        let decode_all = |items: Value<'_>| {
            // An object is large, so the list has no room to spare.
            let mut objects = Vec::with_capacity(items.elements().count());
            objects.extend(items.elements().map(|item| Object::decode(item.members())));
            objects
        };
        Ok(Self {
            root: Object::decode(
                root.members()
                    .filter(|member| items.is_none() || member.name != "items"),
            ),
            items: items.map(decode_all),
        })
    }

    pub(super) fn write(&self) -> String {
        let mut writer = Writer::compact();
        self.root.write(self.items.as_deref(), &mut writer);
        writer.finish()
    }
}

impl Object {
    /// An object that has only its type.
    pub fn new(type_name: impl Into<String>) -> Self {
        Self {
            type_name: type_name.into(),
            ..Self::default()
        }
    }

    fn decode<'d>(members: impl Iterator<Item = Member<'d>>) -> Self {
        let mut object = Self::default();
        for member in members {
            let value = member.value;
            match &*member.name {
                "type" => object.type_name = string(value).unwrap_or_default(),
                "id" => object.id = string(value),
                "version" => object.version = string(value),
                "name" => object.name = string(value),
                "description" => object.description = string(value),
                "createdAt" => object.created_at = string(value),
                "updatedAt" => object.updated_at = string(value),
                "@context" => object.context = Some(Json::decode(value)),
                "journeyRef" => match JourneyRef::decode(value) {
                    None => object.members.push(opaque(member)),
                    reference => object.journey_ref = reference,
                },
                "extensions" if value.is_empty() => object.has_empty_extensions = true,
                "extensions" => object.extensions = value.members().map(opaque).collect(),
                _ => object.members.push(opaque(member)),
            }
        }
        object
    }

    fn write(&self, items: Option<&[Self]>, writer: &mut Writer) {
        writer.open('{');
        if let Some(context) = &self.context {
            writer.name("@context");
            writer.raw(&context.0);
        }
        write_string("type", Some(&self.type_name), writer);
        write_string("id", self.id.as_deref(), writer);
        write_string("version", self.version.as_deref(), writer);
        write_string("name", self.name.as_deref(), writer);
        write_string("description", self.description.as_deref(), writer);
        write_string("createdAt", self.created_at.as_deref(), writer);
        write_string("updatedAt", self.updated_at.as_deref(), writer);
        if let Some(reference) = &self.journey_ref {
            writer.name("journeyRef");
            reference.write(writer);
        }
        write_members(&self.members, writer);
        if self.has_empty_extensions || !self.extensions.is_empty() {
            writer.name("extensions");
            writer.open('{');
            write_members(&self.extensions, writer);
            writer.close('}');
        }
        if let Some(items) = items {
            writer.name("items");
            writer.open('[');
            items.iter().for_each(|item| item.write(None, writer));
            writer.close(']');
        }
        writer.close('}');
    }
}

impl JourneyRef {
    /// A reference to `version` of the journey `id`.
    pub fn new(id: impl Into<String>, version: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            version: version.into(),
            members: Vec::new(),
        }
    }

    /// `None` if it lacks that form, as it may on a bundle (`ujg.ruling.journey-ref-on-wrapper`).
    fn decode(object: Value<'_>) -> Option<Self> {
        let part = |name| object.get(name).and_then(string);
        let others = object
            .members()
            .filter(|member| !matches!(&*member.name, "id" | "version"));
        Some(Self {
            id: part("id")?,
            version: part("version")?,
            members: others.map(opaque).collect(),
        })
    }

    fn write(&self, writer: &mut Writer) {
        writer.open('{');
        write_string("id", Some(&self.id), writer);
        write_string("version", Some(&self.version), writer);
        write_members(&self.members, writer);
        writer.close('}');
    }
}

fn string(value: Value<'_>) -> Option<String> {
    value.as_str().map(Cow::into_owned)
}

fn opaque(member: Member<'_>) -> (String, Json) {
    (member.name.into_owned(), Json::decode(member.value))
}

fn write_string(name: &str, text: Option<&str>, writer: &mut Writer) {
    if let Some(text) = text {
        writer.name(name);
        writer.string(text);
    }
}

fn write_members(members: &[(String, Json)], writer: &mut Writer) {
    for (name, value) in members {
        writer.name(name);
        writer.raw(&value.0);
    }
}
