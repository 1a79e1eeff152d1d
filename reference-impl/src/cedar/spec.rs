//! CEDAR as a [`Spec`].

use wirecheck_model::Operation;

use super::artifacts::ARTIFACT;
use super::codec::Codec;
use super::compare::compare;
use super::edition::Edition;
use crate::json::Value;
use crate::{Checked, Checker, Mismatch, Refusal, Setup, Spec, SpecInfo};

pub(crate) static MAY_2026: Cedar = Cedar::new(Edition::May2026);
pub(crate) static JULY_2026: Cedar = Cedar::new(Edition::July2026);

pub(crate) struct Cedar {
    edition: Edition,
    info: SpecInfo,
}

impl Cedar {
    const fn new(edition: Edition) -> Self {
        Self {
            edition,
            info: info(edition),
        }
    }
}

const fn info(edition: Edition) -> SpecInfo {
    SpecInfo {
        features: &["validation", "catalog"],
        takes_catalog: true,
        error_model: true,
        rejects_unknown_members: true,
        ..SpecInfo::new("cedar", edition.name())
    }
}

impl Spec for Cedar {
    fn info(&self) -> &SpecInfo {
        &self.info
    }

    fn evidence(&self, root: Value<'_>) -> usize {
        super::evidence::count(root, self.edition)
    }

    /// Either of two marks will do, so that a document with one wrong is still recognised.
    fn recognises(&self, _file_name: &str, root: Option<Value<'_>>) -> bool {
        root.is_some_and(|root| {
            let has = |name| root.get(name).is_some();
            let is_artifact = Edition::ALL
                .into_iter()
                .any(|edition| ARTIFACT.of(root, edition).is_some());
            (is_artifact && has("id")) || (has("modelVersion") && (has("kind") || has("metadata")))
        })
    }

    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal> {
        self.info.admit(setup)?;
        let codec = Codec::new(self.edition, setup.options.clone());
        let codec = match &setup.catalog {
            Some(sources) => codec.with_catalog(sources)?,
            None => codec,
        };
        Ok(Box::new(Prepared {
            edition: self.edition,
            codec,
        }))
    }

    fn compare(&self, _operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
        compare(self.edition, expected.unwrap_or(input), actual)
    }
}

struct Prepared {
    edition: Edition,
    codec: Codec,
}

impl Checker for Prepared {
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        match Operation::from(operation) {
            Operation::Validate => Ok(self.codec.validate(input)?.into()),
            Operation::Encode => {
                let Checked { value, report } = self.codec.decode(input)?;
                Ok(Checked::new(
                    value.map(|artifact| self.codec.write(&artifact)).transpose()?,
                    report,
                ))
            }
            _ => Err(info(self.edition).no_operation(operation)),
        }
    }
}
