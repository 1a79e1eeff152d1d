//! `definitions` and its namespaces, and `$root`, which picks the root type among them (§3.3.4, §3.3.5).

use crate::json::{Kind, Value};
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::pointer::ROOT;
use crate::json_structure::compiler::{Compiler, Keyword, OTHER_NAMES, Placement, Position};
use crate::json_structure::library::{is_import, is_namespace};
use crate::json_structure::model::TypeId;
use crate::sink::Quoted;
use crate::stack::descend;

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("definitions", Placement::Root(structural!("definitions-placement"))),
    Keyword::core("$root", Placement::Root(structural!("root-placement"))),
];

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn definitions(&mut self, definitions: Value<'d>, typed_root: bool) {
        if !self.expect_kind(definitions, Kind::Object, shape!("definitions-map"), "definitions") {
            return;
        }
        self.keep_step(self.root, "definitions", definitions);
        self.namespace(definitions);
        let name = self.root.get("name").and_then(Value::as_str).filter(|_| typed_root);
        if let Some(twin) = name.and_then(|name| definitions.members().find(|member| member.name == name)) {
            let message = format!(
                "{} is also the name of the root type; rename one of them",
                Quoted(twin.key)
            );
            self.sink.warn(structural!("ruling.root-type-name"), twin.key, message);
        }
    }

    fn namespace(&mut self, namespace: Value<'d>) {
        self.demand_unique_names(namespace, id!("definitions-unique"));
        for member in namespace.members() {
            let (key, value) = (member.key, member.value);
            if is_import(&member) {
                if !self.model.dialect.companions {
                    self.ignore(Companion::Import, key);
                }
                continue;
            }
            if is_namespace(value) && !self.is_composition(value) {
                self.identifier(key, OTHER_NAMES, "namespace name");
                descend(|| self.namespace(value));
            } else {
                if value.kind() == Kind::Object {
                    self.identifier(key, lexical!("type-identifier"), "type name");
                }
                self.element(
                    value,
                    Position::Reusable,
                    shape!("definitions-map"),
                    "a type or namespace under definitions",
                );
            }
            self.keep_step(namespace, &member.name, value);
        }
    }

    /// Lets the `$uses` of an instance follow a pointer to an add-in.
    fn keep_step(&mut self, from: Value<'d>, name: &str, to: Value<'d>) {
        if self.is_outermost() {
            self.model.steps.insert((from.index(), name.to_owned()), to.index());
        }
    }

    /// The type that `$root` points at.
    pub(crate) fn root_pointer(&mut self) -> Option<TypeId> {
        let pointer = self.root.get("$root")?;
        if self.root.get("type").is_some() {
            self.sink.error(
                structural!("root-exclusive"),
                pointer,
                "$root and type exclude each other; keep one",
            );
            return None;
        }
        self.concrete_target(pointer, &ROOT)
    }
}
