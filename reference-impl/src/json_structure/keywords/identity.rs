//! `$schema` and `$id`, in a schema document and at the root of an instance (§3.3.2, §3.3.3).

use crate::json::Value;
use crate::json_structure::compiler::{Compiler, Keyword, Keywords, Placement};
use crate::json_structure::primitive::grammar;
use crate::json_structure::validator::{Fit, Validator};
use crate::json_structure::{CORE_META_SCHEMA, same_uri};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("$schema", Placement::Root(structural!("schema-placement"))),
    Keyword::core("$id", Placement::Root(structural!("id-placement"))),
];

impl<'d> Compiler<'d, '_, '_> {
    /// `$schema`, `$id` and `name`.
    pub(crate) fn identity(&mut self, keywords: &Keywords<'d>) {
        let root = self.root;
        match keywords.get("$schema") {
            None => {
                let message = format!("missing $schema, which names the meta-schema: {CORE_META_SCHEMA}");
                self.sink.error(shape!("schema-uri"), root, message);
            }
            Some(value) => {
                let uri = self.absolute_uri(value, "$schema", id!("schema-uri"));
                if self.unit().meta_schema.is_none()
                    && uri.is_some_and(|uri| !same_uri(uri.split('#').next().unwrap_or_default(), CORE_META_SCHEMA))
                {
                    let remark = if self.model.dialect.companions {
                        "is no meta-schema that wirecheck knows; Core's rules are applied, and those of the companions in $uses"
                    } else {
                        "is not the meta-schema of Core, whose rules are applied"
                    };
                    let message = format!("$schema {} {remark}", Quoted(value));
                    self.sink.advise(structural!("ruling.meta-schema"), value, message);
                }
            }
        }
        match keywords.get("$id") {
            None => self.sink.warn(
                shape!("ruling.missing-id"),
                root,
                "missing $id, the URI of this document",
            ),
            Some(value) => {
                let id = self.absolute_uri(value, "$id", id!("id-uri"));
                if self.is_outermost() {
                    self.model.id = id;
                }
            }
        }
        if keywords.get("name").is_none() {
            self.sink.warn(
                shape!("ruling.missing-name"),
                root,
                "missing name, which the root of a document needs",
            );
        }
    }

    fn absolute_uri(&mut self, value: Value<'d>, keyword: &str, requirement: &'static str) -> Option<String> {
        let uri = self.string(value, Rule::shape(requirement), keyword)?;
        if !grammar::is_uri(&uri) {
            let message = format!("{keyword} must be an absolute URI, found {}", Quoted(value));
            self.sink.error(Rule::lexical(requirement), value, message);
            return None;
        }
        if grammar::has_fragment(&uri) {
            let message = format!(
                "{keyword} {} has a fragment, which an absolute URI does not",
                Quoted(value)
            );
            self.sink.warn(lexical!("ruling.uri-fragment"), value, message);
        }
        Some(uri.into_owned())
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn schema_uri(&mut self, value: Value<'d>) -> Fit {
        let shown = Quoted(value);
        let Some(uri) = self.text(value) else {
            return self.reject(
                shape!("instance-schema-uri"),
                value,
                format_args!("$schema must be a string, found {shown}"),
            );
        };
        if !grammar::is_uri(&uri) {
            return self.reject(
                lexical!("instance-schema-uri"),
                value,
                format_args!("$schema must be an absolute URI, found {shown}"),
            );
        }
        match self.model.id.as_deref() {
            Some(id) if !same_uri(id, &uri) => {
                let message = format!("$schema {shown} is not the $id of the schema, which is {}", Quoted(id));
                self.accept_open(structural!("ruling.instance-schema"), value, message)
            }
            _ => Fit::Yes,
        }
    }
}
