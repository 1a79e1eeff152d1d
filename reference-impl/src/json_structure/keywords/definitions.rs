//! `definitions` and its namespaces, and `$root`, which picks the root type among them (§3.3.4, §3.3.5).

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Compiler, Keyword, OTHER_NAMES, Placement, Position};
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
        self.model
            .steps
            .insert((self.root.index(), "definitions".to_owned()), definitions.index());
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
        self.unique.insert(namespace.index(), id!("definitions-unique"));
        for member in namespace.members() {
            let (key, value) = (member.key, member.value);
            if member.name.starts_with('$') && self.companion(&member) {
                continue;
            }
            if value.kind() == Kind::Object && value.get("type").or(value.get("$ref")).is_none() {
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
            self.model
                .steps
                .insert((namespace.index(), member.name.into_owned()), value.index());
        }
    }
}
