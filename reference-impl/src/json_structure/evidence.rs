//! The types and keywords of a schema document that only draft 04 has. The edition of 2025-03 has none of its own.
//!
//! That edition ignores a keyword that it does not know, so it would pass documents that the keyword forbids.

use super::companion::Companion;
use super::compiler::Keyword;
use super::keywords::TABLE;
use super::{CORE_META_SCHEMA, Edition, same_uri};
use crate::json::{Kind, Member, Value};

/// What the members of an object or the elements of an array are. A property that is called `minimum` is no keyword.
#[derive(Clone, Copy)]
enum Holds {
    Keywords,
    Schemas,
    /// Types and further namespaces.
    Definitions,
    /// What `type` may be: a name, a reference, or a union of names and schemas.
    Type,
}

/// 1 if the schema document at `root` has something that only `edition` has, and otherwise 0.
pub(super) fn count(root: Value<'_>, edition: Edition) -> usize {
    usize::from(edition == Edition::Draft04 && needs_draft_04(root))
}

fn needs_draft_04(root: Value<'_>) -> bool {
    // Both editions reserve `format` and `default`. They mean something only where Validation can be on.
    let meta_schema = root.get("$schema").and_then(Value::as_str);
    let is_core = meta_schema.is_none_or(|uri| same_uri(&uri, CORE_META_SCHEMA));
    let is_of_a_companion = |keyword: &&Keyword| keyword.companion.is_some() && !(keyword.is_reserved && is_core);
    let mut pending = vec![(root, Holds::Keywords)];
    while let Some((value, holds)) = pending.pop() {
        let mut visit = |value, holds| pending.push((value, holds));
        match holds {
            Holds::Type if is_integer(value) || value.elements().any(is_integer) => return true,
            Holds::Type if value.kind() == Kind::Object => visit(value, Holds::Keywords),
            Holds::Type => value
                .elements()
                .filter(|member| !member.is_empty())
                .for_each(|member| visit(member, Holds::Keywords)),
            Holds::Schemas => schemas(value).for_each(|member| visit(member.value, Holds::Keywords)),
            Holds::Definitions => {
                let companion = |name: &str| TABLE.get(name)?.companion;
                let is_keyword =
                    |name: &str| matches!(companion(name), Some(Companion::Import | Companion::Composition));
                if value.members().any(|member| is_keyword(&member.name)) {
                    return true;
                }
                for Member { value, .. } in schemas(value) {
                    let is_type = value.get("type").or(value.get("$ref")).is_some();
                    visit(value, if is_type { Holds::Keywords } else { Holds::Definitions });
                }
            }
            Holds::Keywords => {
                for Member { name, value, .. } in value.members() {
                    match &*name {
                        "type" => visit(value, Holds::Type),
                        "properties" | "choices" => visit(value, Holds::Schemas),
                        "items" | "values" | "additionalProperties" => visit(value, Holds::Keywords),
                        "definitions" => visit(value, Holds::Definitions),
                        "$extends" if value.kind() == Kind::Array => return true,
                        "tuple" | "$uses" => return true,
                        name if TABLE.get(name).is_some_and(is_of_a_companion) => return true,
                        _ => {}
                    }
                }
            }
        }
    }
    false
}

fn is_integer(name: Value<'_>) -> bool {
    name.as_str().is_some_and(|name| name == "integer")
}

/// The members that can hold a keyword.
fn schemas(object: Value<'_>) -> impl Iterator<Item = Member<'_>> {
    object.members().filter(|member| !member.value.is_empty())
}
