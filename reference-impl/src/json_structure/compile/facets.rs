//! The keywords of primitive types: `const`, `enum` and the type annotations (§3.7.6, §3.7.7, §3.8).

use super::Compiler;
use super::element::ANNOTATION_VALUE;
use super::keywords::{Class, Keywords};
use crate::json::{Kind, Value};
use crate::json_structure::equality::comparable;
use crate::json_structure::is_ruling;
use crate::json_structure::model::{Facets, Literals, listing};
use crate::json_structure::primitive::{Annotations, BASE64, ENCODINGS, Form, Primitive, grammar};
use crate::sink::{Quoted, Rule};

const COMPRESSIONS: [&str; 4] = ["gzip", "deflate", "zlib", "brotli"];

/// The short names that the spec's prose and examples use, each with the keyword that it defines.
const LOOSE_KEYWORDS: [(&str, &str); 3] = [
    ("encoding", "contentEncoding"),
    ("compression", "contentCompression"),
    ("mediaType", "contentMediaType"),
];

impl<'d> Compiler<'d, '_, '_> {
    pub(super) fn annotations(&mut self, keywords: &Keywords<'d>, primitive: &Primitive) -> Annotations {
        let encodings = ENCODINGS.each_ref().map(|encoding| encoding.name);
        let formal = self.token(keywords, "contentEncoding", &encodings, id!("content-encoding"));
        let informal = (primitive.form == Form::Binary && keywords.get("contentEncoding").is_none())
            .then(|| keywords.schema.get("encoding")?.as_str())
            .flatten()
            .and_then(|name| encodings.iter().position(|known| *known == name && name != BASE64.name));
        self.token(
            keywords,
            "contentCompression",
            &COMPRESSIONS,
            id!("content-compression"),
        );
        if let Some(media_type) = keywords.get("contentMediaType") {
            self.media_type(media_type);
        }
        for (loose, formal) in LOOSE_KEYWORDS.into_iter().filter(|_| primitive.form == Form::Binary) {
            if let (Some(value), None) = (keywords.schema.get(loose), keywords.get(formal)) {
                let message = format_args!("Core does not define {loose}; write {formal}");
                self.sink.warn(structural!("ruling.encoding-keyword"), value, message);
            }
        }
        Annotations {
            encoding: formal.or(informal).and_then(|index| ENCODINGS.get(index)),
            informal_encoding: informal.is_some(),
            precision: self.count(keywords, "precision"),
            scale: self.count(keywords, "scale"),
        }
    }

    /// Which of `tokens` the value of `keyword` is.
    fn token(&mut self, keywords: &Keywords<'d>, keyword: &str, tokens: &[&str], id: &'static str) -> Option<usize> {
        let value = keywords.get(keyword)?;
        let text = self.string(value, Rule::shape(id), keyword)?;
        let found = tokens.iter().position(|token| *token == text);
        if found.is_none() {
            let message = format!(
                "{keyword} must be one of {}, found {}",
                tokens.join(", "),
                Quoted(value)
            );
            self.sink.error(Rule::lexical(id), value, message);
        }
        found
    }

    fn media_type(&mut self, value: Value<'d>) {
        let Some(text) = self.string(value, shape!("content-media-type"), "contentMediaType") else {
            return;
        };
        let essence = text
            .split_once(';')
            .map(|(essence, _)| essence.trim_end_matches([' ', '\t']));
        if !grammar::is_media_type(essence.unwrap_or(&text)) {
            let message = format!(
                "contentMediaType must be an RFC 6838 media type, as type/subtype, found {}",
                Quoted(value)
            );
            self.sink.error(lexical!("content-media-type"), value, message);
        } else if essence.is_some() {
            let message = format!(
                "contentMediaType {} has parameters; give type/subtype alone",
                Quoted(value)
            );
            self.sink.warn(lexical!("ruling.media-type-parameters"), value, message);
        }
    }

    fn count(&mut self, keywords: &Keywords<'d>, keyword: &str) -> Option<usize> {
        let value = keywords.get(keyword)?;
        let digits = value
            .as_number()
            .filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
        if digits.is_none() {
            let message = format!("{keyword} must be a non-negative integer, found {}", Quoted(value));
            self.sink.error(ANNOTATION_VALUE, value, message);
        }
        digits.map(|digits| digits.parse().unwrap_or(usize::MAX))
    }

    pub(super) fn facets(&mut self, keywords: &Keywords<'d>, annotations: &Annotations) -> Option<Box<Facets>> {
        if !keywords.has_facets() {
            return None;
        }
        let class = keywords.class;
        let constant = keywords.get("const").map(|value| {
            self.literals(
                std::iter::once(value),
                class,
                annotations,
                "const",
                id!("ruling.const-type"),
            )
        });
        let list = keywords
            .get("enum")
            .filter(|&list| self.expect_kind(list, Kind::Array, shape!("enum-values"), "enum"));
        let enumeration = list.map(|list| {
            self.empty_list(list, "enum");
            self.literals(list.elements(), class, annotations, "enum", id!("enum-values"))
        });
        Some(Box::new(Facets {
            constant,
            enumeration,
            max_length: self.count(keywords, "maxLength"),
        }))
    }

    /// `id` is what demands that the `values` of `keyword` fit their type.
    fn literals(
        &mut self,
        values: impl Iterator<Item = Value<'d>> + Clone,
        class: Class,
        annotations: &Annotations,
        keyword: &str,
        id: &'static str,
    ) -> Literals {
        let mut literals = Literals {
            listing: listing(values.clone().map(Quoted)),
            ..Literals::default()
        };
        for value in values {
            if !self.fits(value, class, annotations, keyword, id) {
                continue;
            }
            let text = comparable(value).into_owned();
            let repeat = match value.kind() {
                Kind::String => (!literals.strings.insert(text)).then_some(structural!("enum-unique")),
                _ if !literals.spellings.insert(value.text().to_owned()) => Some(structural!("enum-unique")),
                _ => (!literals.others.insert(text)).then_some(structural!("ruling.equality")),
            };
            if let Some(rule) = repeat {
                self.sink.error(
                    rule,
                    value,
                    format_args!("duplicate {} in enum, whose values must be unique", Quoted(value)),
                );
            }
        }
        literals
    }

    fn fits(
        &mut self,
        value: Value<'d>,
        class: Class,
        annotations: &Annotations,
        keyword: &str,
        id: &'static str,
    ) -> bool {
        let Class::Primitive(primitive) = class else {
            if value.is_container() {
                self.sink.error(
                    Rule::shape(id),
                    value,
                    format_args!("{keyword} must be a primitive value, found {}", Quoted(value)),
                );
            }
            return !value.is_container();
        };
        let Err(flaw) = primitive.check(value, annotations, self.model.dialect) else {
            return true;
        };
        let message = format!("in {keyword}, {}", flaw.message(primitive, value));
        match flaw.rule {
            rule if flaw.tolerated => self.sink.warn(rule, value, message),
            rule if is_ruling(rule) => self.sink.error(rule, value, message),
            rule => self.sink.error(Rule { id, ..rule }, value, message),
        };
        flaw.tolerated
    }
}
