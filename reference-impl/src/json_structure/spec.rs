//! JSON Structure behind the [`Spec`] trait.

use wirecheck_model::Operation;

use super::catalog::Catalog;
use super::cbor::ByteStrings;
use super::schema::{Format, through_json, write};
use super::validator::Encodings;
use super::{Edition, Schema, output};
use crate::json::Value;
use crate::sink::{self, OPEN_DUPLICATES};
use crate::{Checked, Checker, Limit, Mismatch, Options, Refusal, Setup, Spec, SpecInfo};

pub(crate) static MARCH_2025: JsonStructure = JsonStructure::new("2025-03", Edition::March2025);
pub(crate) static DRAFT_04: JsonStructure = JsonStructure::new("04", Edition::Draft04);

/// Where the meta-schemas of Core and its companions are.
const META_SCHEMAS: &str = "https://json-structure.org/meta/";

pub(crate) struct JsonStructure {
    info: SpecInfo,
    edition: Edition,
}

impl JsonStructure {
    const fn new(name: &'static str, edition: Edition) -> Self {
        let has_companions = matches!(edition, Edition::Draft04);
        let info = SpecInfo {
            kinds: &["cbor"],
            features: if has_companions {
                &[
                    "cbor",
                    "validation",
                    "composition",
                    "import",
                    "alternate-names",
                    "units",
                ]
            } else {
                &["cbor"]
            },
            extensions: &["cbor"],
            implied_kinds: &[("cbor", "cbor")],
            takes_schema: true,
            takes_catalog: has_companions,
            ..SpecInfo::new("json-structure", name)
        };
        Self { info, edition }
    }
}

impl Spec for JsonStructure {
    fn info(&self) -> &SpecInfo {
        &self.info
    }

    fn evidence(&self, root: Value<'_>) -> usize {
        super::evidence::count(root, self.edition)
    }

    fn recognises(&self, _file_name: &str, root: Option<Value<'_>>) -> bool {
        root.and_then(|root| root.get("$schema")?.as_str())
            .is_some_and(|uri| uri.starts_with(META_SCHEMAS))
    }

    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal> {
        self.info.admit(setup)?;
        let catalog = Catalog::new(
            setup.catalog.as_deref().unwrap_or_default(),
            &setup.neighbours,
            &setup.options.limits,
        )?;
        let schema = setup.schema.as_ref().map(|source| {
            let compiled = Schema::compile_among(&source.bytes, self.edition, &catalog, &setup.options);
            let compiled = compiled.map_err(|refusal| refusal.of(source))?.into_result();
            let schema = compiled.map_err(|report| Refusal::Setup {
                name: source.name.clone(),
                report: report.into(),
            })?;
            let schema = schema.named(&source.name);
            schema.root().map(|_| schema)
        });
        Ok(Box::new(Prepared {
            spec: if self.edition == MARCH_2025.edition {
                &MARCH_2025
            } else {
                &DRAFT_04
            },
            schema: schema.transpose()?,
            catalog,
            format: if setup.kind.is_some() {
                Format::Cbor
            } else {
                Format::Json
            },
            options: setup.options.clone(),
        }))
    }

    fn compare(&self, _operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
        output::compare(expected.unwrap_or(input), actual)
    }
}

struct Prepared {
    spec: &'static JsonStructure,
    /// Without one, documents are themselves schemas.
    schema: Option<Schema>,
    catalog: Catalog,
    format: Format,
    options: Options,
}

impl Checker for Prepared {
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        let encode = match Operation::from(operation) {
            Operation::Validate => false,
            Operation::Encode => true,
            _ => return Err(self.spec.info.no_operation(operation)),
        };
        if let Some(schema) = &self.schema {
            return schema.run(input, self.format, encode, &self.options);
        }
        let check = |text: &[u8], _: &ByteStrings, options: &Options| {
            let report = Schema::compile_among(text, self.spec.edition, &self.catalog, options)?.report;
            if !encode || !report.is_valid() {
                return Ok(report.into());
            }
            let output = sink::check(text, options, OPEN_DUPLICATES, |root, _| {
                Ok(Some(write(root, &Encodings::default(), &self.options.limits)))
            })?
            .value;
            Refusal::above(
                Limit::Bytes,
                self.options.limits.max_bytes,
                output.as_ref().map_or(0, String::len),
            )?;
            Ok(Checked::new(output, report))
        };
        match self.format {
            Format::Json => check(input, &ByteStrings::default(), &self.options),
            // §6 lets a schema document be CBOR too.
            Format::Cbor => through_json(input, &self.options, check),
        }
    }
}
