//! The spec's processing model, from step 3: the document's form, reserved keys and unique ids.

use super::identities::Identities;
use super::reserved;
use super::rules::{self, Scope};
use super::vocabulary::{self, BUNDLE, Form, Module, ModuleType, RESERVED_KEYS, Role};
use crate::json::{Kind, Member, Value};
use crate::sink::{Quoted, Rule, Sink};
use crate::stack::descend;
use crate::suggest::{DidYouMean, Misspelled, nearest};

/// Inside a member that a consumer may not know, and so may ignore.
const UNKNOWN: Scope = Scope::Ignorable(rules::NESTED_OBJECTS);
/// The timestamps and references that a module defines. A consumer without that module does not know them.
const MODULE_MEMBER: Scope = Scope::Ignorable(rules::MODULE_MEMBERS);

/// The checks that the spec leaves to a consumer's choice.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Modes {
    /// Unknown members are errors (Strictness).
    pub(super) strict: bool,
    /// Each reference must name an id in the same document (References).
    pub(super) check_references: bool,
}

pub(super) fn document(root: Value<'_>, modes: Modes, sink: &mut Sink<'_>) {
    let wrapper_id = root
        .get("id")
        .and_then(Value::as_str)
        .filter(|_| vocabulary::is_bundle(root));
    let mut walk = Walk {
        sink,
        modes,
        identities: Identities::new(wrapper_id),
        met_module_type: false,
        warned_of_module_member: false,
    };
    walk.required_object(root, "a UJG Document", rules::DOCUMENT_FORM, Scope::Decided);
    walk.identities.resolve(walk.sink);
    if walk.met_module_type {
        sink.note("the rules of UJG's Designed and Runtime modules, such as required members, were not checked");
    }
    near_bundle(root, sink);
}

/// A bundle whose type is misspelled is a valid single object, so nothing else would say that its items were ignored.
fn near_bundle(root: Value<'_>, sink: &mut Sink<'_>) {
    let Some(type_name) = root.get("type") else { return };
    let is_near = type_name
        .as_str()
        .is_some_and(|name| nearest(&name, [BUNDLE]).is_some());
    if is_near && root.get("items").is_some_and(|items| items.kind() == Kind::Array) {
        let name = Quoted(type_name);
        let message =
            format_args!("with the type {name} this is no bundle, and items is ignored; did you mean {BUNDLE:?}?");
        sink.advise(rules::DOCUMENT_FORM, type_name, message);
    }
}

struct Walk<'d, 's, 'o> {
    sink: &'s mut Sink<'o>,
    modes: Modes,
    identities: Identities<'d>,
    met_module_type: bool,
    warned_of_module_member: bool,
}

impl<'d> Walk<'d, '_, '_> {
    /// The root or an item, which `rule` requires to be a UJG Object.
    fn required_object(&mut self, value: Value<'d>, what: &str, rule: Rule, scope: Scope) {
        if value.kind() != Kind::Object {
            let message = format_args!("{what} must be an object with a type, not {}", value.kind());
            return scope.report(self.sink, rule, value, message);
        }
        let type_name = value.get("type");
        if type_name.is_none() {
            let hint = Misspelled {
                object: value,
                name: "type",
            };
            scope.report(self.sink, rule, value, format_args!("{what} is missing its type{hint}"));
        }
        // Without a type there is no telling which members are unknown, so strict mode has nothing to add.
        let modes = self.modes;
        self.modes.strict &= type_name.is_some();
        descend(|| self.object(value, &type_name.and_then(Value::as_str).unwrap_or_default(), scope));
        self.modes = modes;
    }

    /// A UJG Object. Its own id is noted before those inside it, whatever the order of its members.
    fn object(&mut self, object: Value<'d>, type_name: &str, scope: Scope) {
        let module_type = ModuleType::named(type_name);
        self.met_module_type |= module_type.is_some();
        // Unless a mode is on, any string will do in the Designed module's members.
        let reads_strings = self.modes.strict
            || module_type.is_some_and(|found| self.modes.check_references || found.module != Module::Designed);
        let is_read = |value: Value<'_>| match value.kind() {
            Kind::Array | Kind::Object => true,
            Kind::String => reads_strings,
            _ => reads_strings || module_type.is_some(),
        };
        let (mut id, mut has_more) = (None, false);
        for Member { name, value, .. } in object.members() {
            match vocabulary::reserved(&name) {
                Some(key) => reserved::check(&name, value, key, scope, self.sink),
                None => has_more |= is_read(value) || name == "journeyRef",
            }
            if name == "id" {
                id.get_or_insert(value);
            }
        }
        if let Some(id) = id {
            self.identities.add(id, scope, self.sink);
        }
        if type_name == BUNDLE {
            self.bundle(object, scope);
        }
        if has_more {
            for member in object
                .members()
                .filter(|member| vocabulary::reserved(&member.name).is_none())
            {
                self.other_member(type_name, module_type, &member, scope);
            }
        }
    }

    fn bundle(&mut self, wrapper: Value<'d>, mut scope: Scope) {
        if wrapper.index() != 0 {
            let message = "a consumer may reject a bundle within a document; move its items to the top level";
            self.sink.warn(rules::NESTED_BUNDLE, wrapper, message);
            scope = scope.weaker(Scope::Open(rules::NESTED_OBJECTS));
        }
        let Some(items) = wrapper.get("items") else {
            let hint = Misspelled {
                object: wrapper,
                name: "items",
            };
            let message = format_args!("the bundle is missing its items{hint}");
            return scope.report(self.sink, rules::BUNDLE_WITHOUT_ITEMS, wrapper, message);
        };
        if items.kind() != Kind::Array {
            let found = items.kind();
            let message = format_args!("items must be an array, not {found}");
            scope.report(self.sink, rules::ITEMS_ARRAY, items, message);
        }
        self.each(items.elements(), |walk, item| {
            walk.required_object(item, "an item", rules::ITEM_OBJECT, scope)
        });
    }

    /// A member that is not a reserved key.
    fn other_member(&mut self, type_name: &str, module_type: Option<ModuleType>, member: &Member<'d>, scope: Scope) {
        let value = member.value;
        match (type_name, &*member.name) {
            (BUNDLE, "items") => {}
            (BUNDLE, "journeyRef") => self.journey_ref(value, Scope::Ignorable(rules::JOURNEY_REF_ON_WRAPPER)),
            (_, "journeyRef") => self.journey_ref(value, scope),
            (_, name) => match module_type.and_then(|found| Some((found.module, found.role(name)?))) {
                Some((module, role)) => self.module_member(member, module, role, scope),
                None if self.modes.strict => {
                    let defined = module_type
                        .iter()
                        .flat_map(|found| found.members)
                        .map(|&(name, _)| name);
                    let hint = DidYouMean(name, RESERVED_KEYS.into_iter().chain(["journeyRef"]).chain(defined));
                    let message = format_args!(
                        "unknown member {}; strict mode wants it in extensions{hint}",
                        Quoted(name)
                    );
                    scope.report(self.sink, rules::STRICT_MODE, member.key, message);
                }
                None => self.nested(value, UNKNOWN),
            },
        }
    }

    fn module_member(&mut self, member: &Member<'d>, module: Module, role: Role, scope: Scope) {
        if self.modes.strict && !std::mem::replace(&mut self.warned_of_module_member, true) {
            let name = Quoted(member.key);
            let message = format_args!("a strict consumer that lacks the {module:?} module may reject {name}");
            self.sink.advise(rules::STRICT_MEMBERS, member.key, message);
        }
        let scope = match (module, role) {
            (Module::Designed, _) => scope,
            (Module::Runtime, Role::Objects) => scope.weaker(Scope::Open(rules::NESTED_OBJECTS)),
            (Module::Runtime, _) => scope.weaker(Scope::Open(rules::MODULE_MEMBERS)),
        };
        let value = member.value;
        match (role, value.kind()) {
            (Role::Objects, Kind::Array) => self.each(value.elements(), |walk, object| walk.nested(object, scope)),
            (Role::Objects | Role::Data, _) => self.nested(value, UNKNOWN),
            (Role::Timestamp, _) => {
                reserved::check(
                    &member.name,
                    value,
                    (Form::Timestamp, rules::TIMESTAMP),
                    MODULE_MEMBER,
                    self.sink,
                );
            }
            (Role::VersionedReference, Kind::Object) => self.versioned_reference(value, value.get("id"), scope),
            (Role::References, Kind::Array) => self.each(value.elements(), |walk, id| walk.reference(id, scope)),
            (Role::OptionalReference, _) if matches!(value.text(), "null" | "\"\"") => {}
            (Role::Reference | Role::OptionalReference | Role::References | Role::VersionedReference, _) => {
                self.reference(value, scope);
            }
        }
    }

    /// Any value. If it has a string `type`, it is a UJG Object in `scope`.
    fn nested(&mut self, value: Value<'d>, scope: Scope) {
        descend(|| match value.get("type").and_then(Value::as_str) {
            Some(type_name) => self.object(value, &type_name, scope),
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

    fn journey_ref(&mut self, value: Value<'d>, scope: Scope) {
        reserved::journey_ref(value, scope, self.sink);
        // Any other id has just had its error.
        let id = value
            .get("id")
            .filter(|id| id.as_str().is_some_and(|id| !id.is_empty()));
        self.versioned_reference(value, id, scope);
    }

    /// An object that refers to one version of a journey by `id`.
    fn versioned_reference(&mut self, value: Value<'d>, id: Option<Value<'d>>, scope: Scope) {
        if let Some(type_name) = value.get("type").filter(|name| name.kind() == Kind::String) {
            let message = "with a type, a consumer may take this reference for the object itself; remove the type";
            self.sink.warn(rules::TYPED_REFERENCE, type_name, message);
        }
        if let Some(id) = id {
            self.reference(id, scope);
        }
        self.inside(value);
    }

    /// A value that must be the id of another object (References). Only a consumer that checks references is sure
    /// to look at it.
    fn reference(&mut self, value: Value<'d>, scope: Scope) {
        if value.kind() != Kind::String {
            let scope = if self.modes.check_references {
                scope
            } else {
                MODULE_MEMBER
            };
            let shown = Quoted(value);
            let message = format_args!("a reference must be its target's id as a string, not {shown}");
            scope.report(self.sink, rules::REFERENCE_BY_ID, value, message);
        } else if self.modes.check_references {
            self.identities.refer(value, scope);
        }
    }
}
