//! The spec's processing model, from step 3: the document's form, reserved keys and unique ids.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::rules::{self, Standing};
use super::vocabulary::{self, BUNDLE, Role};
use super::{Consumer, reserved};
use crate::json::{Kind, Member, Value};
use crate::sink::{Quoted, Rule, Sink};
use crate::stack::descend;

/// Inside a member that a consumer may not know, and so may ignore.
const UNKNOWN: Standing = Standing::Open(rules::NESTED_OBJECTS);

pub(super) fn document(root: Value<'_>, consumer: &Consumer, sink: &mut Sink<'_>) {
    let mut walk = Walk {
        sink,
        strict_mode: consumer.strict_mode || consumer.options.strict,
        met_module_member: false,
        ids: HashMap::default(),
        wrapper_id: root
            .get("id")
            .and_then(Value::as_str)
            .filter(|_| vocabulary::is_bundle(root)),
        references: consumer.check_references.then(Vec::new),
    };
    walk.required_object(root, "a UJG Document", rules::DOCUMENT_FORM, Standing::Decided);
    walk.resolve_references();
}

struct Walk<'d, 's, 'o> {
    sink: &'s mut Sink<'o>,
    strict_mode: bool,
    met_module_member: bool,
    /// Each id so far, and whether every consumer has seen it.
    ids: HashMap<Cow<'d, str>, bool>,
    wrapper_id: Option<Cow<'d, str>>,
    /// The references so far, if they are to be checked.
    references: Option<Vec<(Value<'d>, Standing)>>,
}

impl<'d> Walk<'d, '_, '_> {
    /// The root or an item, which `rule` requires to be a UJG Object.
    fn required_object(&mut self, value: Value<'d>, what: &str, rule: Rule, standing: Standing) {
        let rule = standing.cite(rule);
        if value.kind() != Kind::Object {
            self.sink.error(
                rule,
                value,
                format_args!("{what} must be an object with a type, not {}", value.kind()),
            );
            return;
        }
        let type_name = value.get("type");
        if type_name.is_none() {
            self.sink.error(rule, value, format_args!("{what} is missing its type"));
        }
        descend(|| self.object(value, &type_name.and_then(Value::as_str).unwrap_or_default(), standing));
    }

    /// A UJG Object. Its own id is noted before those inside it, whatever the order of its members.
    fn object(&mut self, object: Value<'d>, type_name: &str, standing: Standing) {
        let mut id = None;
        let mut has_more = false;
        for Member { name, value, .. } in object.members() {
            match vocabulary::reserved(&name) {
                Some(key) => reserved::check(&name, value, key, standing, self.sink),
                None => has_more |= value.is_container() || name == "journeyRef" || self.reads_scalars(),
            }
            if name == "id" {
                id.get_or_insert(value);
            }
        }
        if let Some(id) = id {
            self.identity(id, standing);
        }
        if type_name == BUNDLE {
            self.bundle(object, standing);
        }
        if has_more {
            for member in object
                .members()
                .filter(|member| vocabulary::reserved(&member.name).is_none())
            {
                self.other_member(type_name, &member, standing);
            }
        }
    }

    fn reads_scalars(&self) -> bool {
        self.strict_mode || self.references.is_some()
    }

    fn bundle(&mut self, wrapper: Value<'d>, mut standing: Standing) {
        if wrapper.index() != 0 {
            let message = "a consumer may reject a bundle within a document; move its items to the top level";
            self.sink.warn(rules::NESTED_BUNDLE, wrapper, message);
            standing = UNKNOWN;
        }
        let Some(items) = wrapper.get("items") else {
            self.sink
                .error(rules::BUNDLE_WITHOUT_ITEMS, wrapper, "the bundle is missing its items");
            return;
        };
        if items.kind() != Kind::Array {
            let message = format_args!("items must be an array, not {}", items.kind());
            self.sink.error(standing.cite(rules::ITEMS_ARRAY), items, message);
        }
        self.each(items.elements(), |walk, item| {
            walk.required_object(item, "an item", rules::ITEM_OBJECT, standing)
        });
    }

    /// The in-document uniqueness rule.
    fn identity(&mut self, value: Value<'d>, standing: Standing) {
        let Some(id) = value.as_str().filter(|id| !id.is_empty()) else {
            return;
        };
        let decided = standing == Standing::Decided;
        let mut earlier = match self.ids.entry(id) {
            Entry::Vacant(entry) => {
                entry.insert(decided);
                return;
            }
            Entry::Occupied(entry) => entry,
        };
        let standing = if *earlier.get() { standing } else { UNKNOWN };
        *earlier.get_mut() |= decided;
        let (rule, problem) = if self.wrapper_id.as_ref() == Some(earlier.key()) {
            (rules::WRAPPER_ID, "it identifies the bundle itself")
        } else {
            (rules::UNIQUE_ID, "another object in this document has it")
        };
        self.sink.error(
            standing.cite(rule),
            value,
            format_args!("duplicate id {}: {problem}", Quoted(value)),
        );
    }

    /// A member that is not a reserved key.
    fn other_member(&mut self, type_name: &str, member: &Member<'d>, standing: Standing) {
        let value = member.value;
        match (type_name, &*member.name) {
            (BUNDLE, "items") => {}
            (BUNDLE, "journeyRef") => self.journey_ref(value, Standing::Open(rules::JOURNEY_REF_ON_WRAPPER)),
            (_, "journeyRef") => self.journey_ref(value, standing),
            (_, name) => match vocabulary::designed(type_name, name) {
                Some(role) => self.module_member(member, role, standing),
                None if self.strict_mode => {
                    let message = format_args!("unknown member {}; strict mode wants it in extensions", Quoted(name));
                    self.sink.error(standing.cite(rules::STRICT_MODE), member.key, message);
                }
                None => self.nested(value, UNKNOWN),
            },
        }
    }

    fn module_member(&mut self, member: &Member<'d>, role: Role, standing: Standing) {
        if self.strict_mode && !std::mem::replace(&mut self.met_module_member, true) {
            let name = Quoted(member.key);
            let message = format_args!("a strict consumer that lacks the Designed module may reject {name}");
            self.sink.advise(rules::STRICT_MEMBERS, member.key, message);
        }
        let value = member.value;
        match (role, value.kind()) {
            (Role::Objects, Kind::Array) => self.each(value.elements(), |walk, object| walk.nested(object, standing)),
            (Role::VersionedReference, Kind::Object) => self.versioned_reference(value, standing),
            (Role::References, Kind::Array) => self.each(value.elements(), |walk, id| walk.reference(id, standing)),
            (Role::Reference, _) => self.reference(value, standing),
            _ => self.nested(value, UNKNOWN),
        }
    }

    /// Any value, which is a UJG Object of this `standing` if it has a string `type`.
    fn nested(&mut self, value: Value<'d>, standing: Standing) {
        descend(|| match value.get("type").and_then(Value::as_str) {
            Some(type_name) => self.object(value, &type_name, standing),
            None => self.inside(value),
        });
    }

    /// Looks for UJG Objects in a value that is not one.
    fn inside(&mut self, value: Value<'d>) {
        let members = value
            .members()
            .filter(|member| !matches!(&*member.name, "extensions" | "@context"));
        let children = members.map(|member| member.value).chain(value.elements());
        self.each(children.filter(|child| child.is_container()), |walk, child| {
            walk.nested(child, UNKNOWN)
        });
    }

    fn each(&mut self, values: impl Iterator<Item = Value<'d>>, mut visit: impl FnMut(&mut Self, Value<'d>)) {
        for value in values {
            if self.sink.stopped() {
                return;
            }
            visit(self, value);
        }
    }

    fn journey_ref(&mut self, value: Value<'d>, standing: Standing) {
        reserved::journey_ref(value, standing, self.sink);
        self.versioned_reference(value, standing);
    }

    fn versioned_reference(&mut self, value: Value<'d>, standing: Standing) {
        if let Some(type_name) = value.get("type").filter(|name| name.kind() == Kind::String) {
            let message = "with a type, a consumer may take this reference for the object itself; remove the type";
            self.sink.warn(rules::TYPED_REFERENCE, type_name, message);
        }
        if let Some(id) = value
            .get("id")
            .filter(|id| id.as_str().is_some_and(|id| !id.is_empty()))
        {
            self.reference(id, standing);
        }
        self.inside(value);
    }

    fn reference(&mut self, value: Value<'d>, standing: Standing) {
        match &mut self.references {
            Some(references) => references.push((value, standing)),
            None => self.nested(value, UNKNOWN),
        }
    }

    fn resolve_references(&mut self) {
        for (value, standing) in self.references.take().unwrap_or_default() {
            let (rule, problem) = match value.as_str() {
                Some(id) if self.ids.contains_key(&id) => continue,
                Some(_) => (rules::REFERENCE_CHECK, "no object in this document has the id"),
                None => (
                    rules::REFERENCE_BY_ID,
                    "a reference must be its target's id as a string, not",
                ),
            };
            self.sink
                .error(standing.cite(rule), value, format_args!("{problem} {}", Quoted(value)));
        }
    }
}
