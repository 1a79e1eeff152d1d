//! `precision`, `scale` and the keywords of `binary` (§3.8.2 to §3.8.6). Their checks are part of those of the
//! [`primitive`](crate::json_structure::primitive) types.

use crate::json::Value;
use crate::json_structure::compiler::{ANNOTATION_VALUE, Compiler, Keyword, Keywords, Placement};
use crate::json_structure::primitive::{Annotations, BASE64, ENCODINGS, Form, Primitive, grammar};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("precision", Placement::Described(&["number", "decimal"])),
    Keyword::core("scale", Placement::Described(&["number", "decimal"])),
    Keyword::core("contentEncoding", Placement::Described(&["binary"])),
    Keyword::core("contentCompression", Placement::Described(&["binary"])),
    Keyword::core("contentMediaType", Placement::Described(&["binary"])),
];

const COMPRESSIONS: [&str; 4] = ["gzip", "deflate", "zlib", "brotli"];

/// The short names that the spec's prose and examples use, each with the keyword that it defines.
const LOOSE_KEYWORDS: [(&str, &str); 3] = [
    ("encoding", "contentEncoding"),
    ("compression", "contentCompression"),
    ("mediaType", "contentMediaType"),
];

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn annotations(&mut self, keywords: &Keywords<'d>, primitive: &Primitive) -> Annotations {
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

    pub(crate) fn count(&mut self, keywords: &Keywords<'d>, keyword: &str) -> Option<usize> {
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
}
