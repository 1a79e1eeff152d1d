//! Slips in implementing Import: a small implementation of its copying, with one switch wrong.

use serde_json::Value;
use wirecheck::{Answer, Request};

use super::slip::{Keywords, Parsed, reference};

/// Copies imported types into the schema of an instance, and leaves the rest to the reference.
pub(super) struct Copier {
    /// Whether the string under this keyword gets the namespace as a prefix, if it is a pointer.
    prefixes: fn(&str) -> bool,
    /// Whether that goes for the strings of an array too.
    prefixes_in_arrays: bool,
    local_type_wins: bool,
}

pub(super) const RIGHT: Copier = Copier {
    prefixes: |keyword| keyword == "$ref" || keyword == "$extends",
    prefixes_in_arrays: true,
    local_type_wins: true,
};

pub(super) const SLIPS: &[(&str, Copier)] = &[
    (
        "imported-ref-not-prefixed",
        Copier {
            prefixes: |keyword| keyword == "$extends",
            ..RIGHT
        },
    ),
    (
        "imported-extends-not-prefixed",
        Copier {
            prefixes: |keyword| keyword == "$ref",
            ..RIGHT
        },
    ),
    (
        "imported-extends-array-not-prefixed",
        Copier {
            prefixes_in_arrays: false,
            ..RIGHT
        },
    ),
    (
        "imported-data-prefixed",
        Copier {
            prefixes: |_| true,
            ..RIGHT
        },
    ),
    (
        "import-replaces-local-type",
        Copier {
            local_type_wins: false,
            ..RIGHT
        },
    ),
];

impl Copier {
    pub(super) fn answer(&self, request: &Request<'_>) -> Answer {
        let Some((catalog, parsed)) = request
            .schema
            .and(request.catalog)
            .and_then(|it| Some((it, Parsed::of(request)?)))
        else {
            return reference(request);
        };
        let catalog: Vec<Value> = catalog
            .iter()
            .filter_map(|it| serde_json::from_slice(&it.bytes).ok())
            .collect();
        let mut copied = parsed.clone();
        if let Some(Value::Object(definitions)) = copied.schema.get_mut("definitions") {
            self.fill(definitions, "#/definitions/", &catalog);
        }
        parsed.answer_as(&copied, request)
    }

    /// Carries out each `$import` in `namespace` and below it. `prefix` is the pointer to it.
    fn fill(&self, namespace: &mut Keywords, prefix: &str, catalog: &[Value]) {
        for (name, member) in namespace.iter_mut() {
            if let Some(inner) = member.as_object_mut().filter(|it| !it.contains_key("type")) {
                self.fill(inner, &format!("{prefix}{name}/"), catalog);
            }
        }
        let Some(id) = namespace.remove("$import") else { return };
        let mut root = catalog
            .iter()
            .find(|document| document["$id"] == id)
            .unwrap()
            .as_object()
            .unwrap()
            .clone();
        let mut types = root
            .remove("definitions")
            .and_then(|it| it.as_object().cloned())
            .unwrap_or_default();
        self.fill(&mut types, "#/definitions/", catalog);
        if root.contains_key("type") {
            root.retain(|keyword, _| keyword != "$schema" && keyword != "$id");
            types.insert(root["name"].as_str().unwrap().to_owned(), root.into());
        }
        for (name, mut imported) in types {
            self.add_prefix("", &mut imported, prefix);
            if !(self.local_type_wins && namespace.contains_key(&name)) {
                namespace.insert(name, imported);
            }
        }
    }

    fn add_prefix(&self, keyword: &str, value: &mut Value, prefix: &str) {
        match value {
            Value::String(text) if (self.prefixes)(keyword) => *text = text.replacen("#/definitions/", prefix, 1),
            Value::Array(elements) => {
                let keyword = if self.prefixes_in_arrays { keyword } else { "" };
                elements
                    .iter_mut()
                    .for_each(|element| self.add_prefix(keyword, element, prefix));
            }
            Value::Object(members) => members
                .iter_mut()
                .for_each(|(name, member)| self.add_prefix(name, member, prefix)),
            _ => {}
        }
    }
}
