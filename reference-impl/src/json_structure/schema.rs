//! A compiled schema, and what can be done with it.

use foldhash::HashSet;

use super::catalog::Catalog;
use super::cbor::{self, ByteStrings};
use super::compiler::Compilation;

use super::validator::{Encodings, Validator};
use super::{Edition, compiler, keywords};
use crate::json::{Kind, Value, Writer};
use crate::sink::{self, OPEN_DUPLICATES, Sink};
use crate::stack::descend;
use crate::{Checked, Diagnostic, Limit, Limits, Options, Refusal, Report, Source};

/// A valid schema document, compiled once for any number of instances and threads.
#[derive(Debug)]
pub struct Schema {
    compiled: Compilation,
    name: String,
    /// The first of the document's warnings under each rule.
    warnings: Vec<Diagnostic>,
    further_warnings: usize,
}

/// How an instance is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    Cbor,
}

impl Schema {
    /// Checks the schema document in `bytes`, and compiles it if it is valid. If it imports another, there is no verdict.
    pub fn compile(bytes: &[u8], edition: Edition, options: &Options) -> Result<Checked<Self>, Refusal> {
        Self::compile_among(bytes, edition, &Catalog::default(), options)
    }

    /// Like [`Self::compile`], and finds the documents that it imports in `catalog`, by their `$id`.
    pub fn compile_with_catalog(
        bytes: &[u8],
        edition: Edition,
        catalog: &[Source],
        options: &Options,
    ) -> Result<Checked<Self>, Refusal> {
        Self::compile_among(bytes, edition, &Catalog::new(catalog, &[], &options.limits)?, options)
    }

    pub(super) fn compile_among(
        bytes: &[u8],
        edition: Edition,
        catalog: &Catalog,
        options: &Options,
    ) -> Result<Checked<Self>, Refusal> {
        let Checked { value, report } =
            compiler::compile(bytes, edition.dialect(), &keywords::TABLE, catalog, options)?;
        let schema = value.map(|compiled| {
            let mut seen = HashSet::default();
            let warnings: Vec<_> = report
                .warnings
                .iter()
                .filter(|warning| seen.insert(warning.requirement))
                .cloned()
                .collect();
            let further_warnings = report.warnings.len() - warnings.len() + report.omitted;
            Self {
                compiled,
                name: "the schema".to_owned(),
                warnings,
                further_warnings,
            }
        });
        Ok(Checked::new(schema, report))
    }

    /// Sets what reports call the schema, such as the name of its file.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..self
        }
    }

    /// The document's `$id`, by which an instance's `$schema` refers to it.
    pub fn id(&self) -> Option<&str> {
        self.compiled.model.id.as_deref()
    }

    /// Validates a JSON instance. A schema with neither `type` nor `$root` has no instances, and refuses.
    ///
    /// A verdict is only as certain as its schema, so the report starts with the schema's own warnings: the
    /// first under each rule, with [`Diagnostic::source`] set.
    pub fn validate(&self, instance: &[u8], options: &Options) -> Result<Report, Refusal> {
        Ok(self.run(instance, Format::Json, false, options)?.report)
    }

    /// Validates a CBOR instance, in which a `binary` value is a byte string. Otherwise like [`Self::validate`].
    pub fn validate_cbor(&self, instance: &[u8], options: &Options) -> Result<Report, Refusal> {
        Ok(self.run(instance, Format::Cbor, false, options)?.report)
    }

    /// Validates a CBOR instance and writes it as JSON, each `binary` value in its `contentEncoding`.
    pub fn cbor_to_json(&self, instance: &[u8], options: &Options) -> Result<Checked<String>, Refusal> {
        self.run(instance, Format::Cbor, true, options)
    }

    pub(super) fn root(&self) -> Result<u32, Refusal> {
        let refusal = || {
            Refusal::Unsupported(format!(
                "{} has neither type nor $root, so it has no instances",
                self.name
            ))
        };
        self.compiled.model.root.ok_or_else(refusal)
    }

    pub(super) fn run(
        &self,
        input: &[u8],
        format: Format,
        encode: bool,
        options: &Options,
    ) -> Result<Checked<String>, Refusal> {
        let (id, limits) = (self.root()?, &options.limits);
        let check = |text: &[u8], byte_strings: &ByteStrings, options: &Options| {
            sink::check(text, options, OPEN_DUPLICATES, |root, sink| {
                let mut encodings = Encodings::default();
                let wanted = Some(&mut encodings).filter(|_| encode && byte_strings.is_cbor());
                Validator::new(
                    &self.compiled.model,
                    &self.compiled.constraints,
                    limits,
                    sink,
                    byte_strings,
                    wanted,
                )
                .validate(root, id)?;
                Ok((encode && !sink.has_errors()).then(|| write(root, &encodings, limits)))
            })
        };
        let mut checked = match format {
            Format::Json => check(input, &ByteStrings::default(), options)?,
            Format::Cbor => through_json(input, options, check)?,
        };
        Refusal::above(
            Limit::Bytes,
            options.limits.max_bytes,
            checked.value.as_ref().map_or(0, String::len),
        )?;
        if format == Format::Json && !checked.report.is_valid() && cbor::is_likely(input, options) {
            checked
                .report
                .notes
                .push("it was read as JSON, but looks like CBOR: the document kind cbor".to_owned());
        }
        let own = self.warnings.iter().map(|warning| Diagnostic {
            source: Some(self.name.clone()),
            ..warning.clone()
        });
        checked.report.warnings.splice(..0, own);
        checked.report.notes.extend(self.compiled.notes.iter().cloned());
        if self.further_warnings > 0 {
            let (name, count) = (&self.name, self.further_warnings);
            checked.report.remark(format!(
                "{count} more of the warnings in {name} are not shown; validate it alone to see them"
            ));
        }
        Ok(checked)
    }
}

/// Decodes the CBOR in `input`, and runs `check` on its JSON text.
pub(super) fn through_json(
    input: &[u8],
    options: &Options,
    check: impl FnOnce(&[u8], &ByteStrings, &Options) -> Result<Checked<String>, Refusal>,
) -> Result<Checked<String>, Refusal> {
    let mut sink = Sink::new(options);
    let Some((text, byte_strings)) = cbor::decode(input, &options.limits, &mut sink)? else {
        return Ok(sink.finish(&[]).into());
    };
    // The text has met its own limit on size, and no location in it means anything to the user.
    let mut options = options.clone();
    options.limits.max_bytes = usize::MAX;
    let mut checked = check(text.as_bytes(), &byte_strings, &options).map_err(|mut refusal| {
        if let Refusal::Unchecked { report } = &mut refusal {
            forget_locations(report);
        }
        refusal
    })?;
    forget_locations(&mut checked.report);
    Ok(checked)
}

fn forget_locations(
    Report {
        errors,
        warnings,
        unchecked,
        ..
    }: &mut Report,
) {
    errors
        .iter_mut()
        .chain(warnings)
        .chain(unchecked)
        .for_each(|diagnostic| diagnostic.location = None);
}

/// Writes a document as JSON, with its byte strings in their `encodings`.
pub(super) fn write(root: Value<'_>, encodings: &Encodings, limits: &Limits) -> String {
    fn copy(out: &mut Writer, value: Value<'_>, encodings: &Encodings) {
        match (value.kind(), encodings.get(&value.index())) {
            (_, Some(encoding)) => out.string(&encoding.codec.encode(&cbor::bytes_of(value))),
            (Kind::Array, _) => descend(|| {
                out.open('[');
                value.elements().for_each(|element| copy(out, element, encodings));
                out.close(']');
            }),
            (Kind::Object, _) => descend(|| {
                out.open('{');
                for member in value.members() {
                    out.name(&member.name);
                    copy(out, member.value, encodings);
                }
                out.close('}');
            }),
            _ => out.value(value),
        }
    }
    let mut out = Writer::pretty_within(limits.max_bytes);
    copy(&mut out, root, encodings);
    out.finish()
}
