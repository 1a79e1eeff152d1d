//! `const`, `enum` and `maxLength`, which narrow a primitive type (§3.7.6, §3.7.7, §3.8.1).

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Class, Compiler, Keyword, Keywords, Placement};
use crate::json_structure::equality::{comparable, steps_to_read};
use crate::json_structure::is_ruling;
use crate::json_structure::model::{Facets, Literals, TypeId, listing};
use crate::json_structure::primitive::Annotations;
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("const", Placement::Facet(structural!("const-placement"))),
    Keyword::core("enum", Placement::Facet(structural!("enum-placement"))),
    Keyword::core("maxLength", Placement::Facet(structural!("max-length-placement"))),
];

const MAX_LENGTH: Rule = structural!("ruling.max-length");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn facets(&mut self, keywords: &Keywords<'d>, annotations: &Annotations) -> Option<Box<Facets>> {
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
            let mut literals = self.literals(list.elements(), class, annotations, "enum", id!("enum-values"));
            self.add_json_symbols(keywords, &mut literals);
            literals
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
            literals.longest = literals.longest.max(text.len());
            if value.kind() == Kind::String {
                literals.words.push(text.clone());
            }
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
            rule if flaw.accepted => self.sink.warn(rule, value, message),
            rule if is_ruling(rule) => self.sink.error(rule, value, message),
            rule => self.sink.error(Rule { id, ..rule }, value, message),
        }
        flaw.accepted
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn narrowed(&mut self, value: Value<'d>, inner: TypeId, facets: &Facets) -> Fit {
        // Narrowings can form a chain as long as the schema.
        self.take_steps(steps_to_read(value));
        let fit = self.check(value, inner);
        if fit >= Fit::OpenNo {
            return fit;
        }
        fit.max(self.under(id!("ruling.keyword-on-reference"), |this| this.facets_of(value, facets)))
    }

    pub(crate) fn facets_of(&mut self, value: Value<'d>, facets: &Facets) -> Fit {
        // A string that is too long to be any of the values need not be decoded, which a union would do for each member.
        let longest = facets
            .constant
            .as_ref()
            .or(facets.enumeration.as_ref())
            .map(|literals| literals.longest);
        if value.kind() == Kind::String
            && longest.is_some_and(|longest| value.span().len() > 2 + longest * r"\u0000".len())
        {
            return self.facets(value, value.text(), facets);
        }
        if value.has_escapes() {
            self.read_in_trial(value);
        }
        self.facets(value, &comparable(value), facets)
    }

    /// `text` is `value` in its [`comparable`] form.
    pub(crate) fn facets(&mut self, value: Value<'d>, text: &str, facets: &Facets) -> Fit {
        let mut fit = Fit::Yes;
        if let Some(constant) = &facets.constant {
            fit = self.literal(value, text, constant, structural!("const-match"), "the const");
        }
        if let Some(values) = facets.enumeration.as_ref().filter(|_| fit < Fit::OpenNo) {
            fit = fit.max(self.literal(value, text, values, structural!("enum-match"), "in the enum"));
        }
        match facets.max_length {
            Some(max) if fit < Fit::OpenNo && value.kind() == Kind::String && text.len() > max => {
                fit.max(self.too_long(value, text, max))
            }
            _ => fit,
        }
    }

    fn literal(&mut self, value: Value<'d>, text: &str, literals: &Literals, rule: Rule, what: &str) -> Fit {
        let (shown, listing, is_string) = (Quoted(value), &literals.listing, value.kind() == Kind::String);
        let is_short = text.len() <= literals.longest;
        if is_short && literals.respelled.contains(text) {
            return self.json_symbol(value);
        }
        if !(is_short && if is_string { &literals.strings } else { &literals.others }.contains(text)) {
            let hint = self.hint(value, &literals.words);
            return self.reject(
                rule,
                value,
                format_args!("{shown} is not {what}: expected {listing}{hint}"),
            );
        }
        if !is_string && !literals.spellings.contains(value.text()) {
            let rule = structural!("ruling.equality");
            return self.accept_open(
                rule,
                value,
                format_args!("{shown} is {what} by value, but spelled otherwise: {listing}"),
            );
        }
        Fit::Yes
    }

    fn too_long(&mut self, value: Value<'d>, text: &str, max: usize) -> Fit {
        let (shown, characters, bytes) = (Quoted(value), text.chars().count(), text.len());
        if characters > max {
            return self.reject(
                MAX_LENGTH,
                value,
                format_args!("{shown} has {characters} characters, above maxLength {max}"),
            );
        }
        let message =
            format_args!("{shown} is within maxLength {max} in code points, but takes {bytes} bytes of UTF-8");
        self.advise_open(MAX_LENGTH, value, message)
    }
}
