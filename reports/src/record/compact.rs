//! The short spellings of a record, by which a passed case takes about a hundred bytes.

use std::fmt;

use data_encoding::BASE64;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wirecheck_model::{Expectation, Level, is_default};

use crate::{Answer, Aspect, Bytes, CaseResult, Cause, Check, Difference, Evidence, Outcome, Reproduction};

/// A seed is written as a string, since many readers round a number above 2^53.
pub(super) mod seed {
    use super::{Deserialize, Deserializer, Error, Serialize, Serializer};

    pub(crate) fn serialize<S: Serializer>(seed: &Option<u64>, serializer: S) -> Result<S::Ok, S::Error> {
        seed.map(|seed| seed.to_string()).serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Some)
            .map_err(|_| Error::custom("the seed is not a number"))
    }
}

/// [`Bytes`] as they are written: `text` if they are UTF-8, else `base64`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Document {
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base64: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    omitted: usize,
}

impl From<Bytes> for Document {
    fn from(Bytes { kept, omitted }: Bytes) -> Self {
        match String::from_utf8(kept) {
            Ok(text) => Self {
                text: Some(text),
                base64: None,
                omitted,
            },
            Err(other) => Self {
                text: None,
                base64: Some(BASE64.encode(other.as_bytes())),
                omitted,
            },
        }
    }
}

impl TryFrom<Document> for Bytes {
    type Error = &'static str;

    fn try_from(Document { text, base64, omitted }: Document) -> Result<Self, Self::Error> {
        let kept = match (text, base64) {
            (Some(text), None) => text.into_bytes(),
            (None, Some(base64)) => BASE64
                .decode(base64.as_bytes())
                .map_err(|_| "a document is not base64")?,
            _ => return Err("a document needs either text or base64"),
        };
        Ok(Self { kept, omitted })
    }
}

/// A [`CaseResult`] as it is written.
#[derive(Serialize, Deserialize)]
pub(crate) struct Line {
    name: String,
    /// Left out when it is the folder that the case is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    expectation: Option<Expectation>,
    #[serde(default, skip_serializing_if = "is_default")]
    level: Level,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cites: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    feature: Option<String>,
    checks: Checks,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<Evidence>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reproduction: Option<Reproduction>,
}

fn folder_of(name: &str) -> Option<Expectation> {
    Expectation::of_folder(name.rsplit('/').nth(1)?)
}

impl From<CaseResult> for Line {
    fn from(case: CaseResult) -> Self {
        let CaseResult {
            name,
            expectation,
            level,
            requirements,
            feature,
            checks,
            evidence,
            reproduction,
        } = case;
        let expectation = Some(expectation).filter(|&expectation| folder_of(&name) != Some(expectation));
        Self {
            name,
            expectation,
            level,
            cites: requirements,
            feature,
            checks: Checks(checks),
            evidence,
            reproduction,
        }
    }
}

impl TryFrom<Line> for CaseResult {
    type Error = String;

    fn try_from(line: Line) -> Result<Self, String> {
        let Line {
            name,
            expectation,
            level,
            cites,
            feature,
            checks,
            evidence,
            reproduction,
        } = line;
        let expectation = expectation
            .or(folder_of(&name))
            .ok_or_else(|| format!("{name:?} has no expectation"))?;
        Ok(Self {
            name,
            expectation,
            level,
            requirements: cites,
            feature,
            checks: checks.0,
            evidence,
            reproduction,
        })
    }
}

/// An object with a member for each check, named `<operation>` or `<operation>/errors`.
struct Checks(Vec<Check>);

const ERRORS: &str = "/errors";

/// The value of such a member: the outcome alone, or an object if there is more to say.
enum Ending {
    Bare(Outcome),
    Explained(Box<Explained>),
}

#[derive(Serialize, Deserialize)]
struct Explained {
    outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<Difference>,
}

impl Serialize for Checks {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().cloned().map(|check| {
            let Check {
                operation,
                aspect,
                outcome,
                cause,
                detail,
                answer,
                difference,
                ..
            } = check;
            let ending = match (&cause, &detail, &answer, &difference) {
                (None, None, None, None) => Ending::Bare(outcome),
                _ => Ending::Explained(Box::new(Explained {
                    outcome,
                    cause,
                    detail,
                    answer,
                    difference,
                })),
            };
            (
                if aspect == Aspect::Errors {
                    operation + ERRORS
                } else {
                    operation
                },
                ending,
            )
        }))
    }
}

impl<'de> Deserialize<'de> for Checks {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ChecksVisitor)
    }
}

struct ChecksVisitor;

impl<'de> Visitor<'de> for ChecksVisitor {
    type Value = Checks;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of checks")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Checks, A::Error> {
        let mut checks = Vec::new();
        while let Some((name, ending)) = members.next_entry::<String, Ending>()? {
            let (operation, aspect) = match name.strip_suffix(ERRORS) {
                Some(operation) => (operation.to_owned(), Aspect::Errors),
                None => (name, Aspect::Verdict),
            };
            checks.push(match ending {
                Ending::Bare(outcome) => Check::new(operation, aspect, outcome),
                Ending::Explained(explained) => {
                    let mut check = Check::new(operation, aspect, explained.outcome);
                    (check.cause, check.detail) = (explained.cause, explained.detail);
                    (check.answer, check.difference) = (explained.answer, explained.difference);
                    check
                }
            });
        }
        Ok(Checks(checks))
    }
}

impl Serialize for Ending {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bare(outcome) => outcome.serialize(serializer),
            Self::Explained(explained) => explained.serialize(serializer),
        }
    }
}

// Not `untagged`, which would hide what is wrong with a damaged record.
impl<'de> Deserialize<'de> for Ending {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EndingVisitor)
    }
}

struct EndingVisitor;

impl<'de> Visitor<'de> for EndingVisitor {
    type Value = Ending;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an outcome, or an object with one")
    }

    fn visit_str<E: Error>(self, outcome: &str) -> Result<Ending, E> {
        Outcome::deserialize(outcome.into_deserializer()).map(Ending::Bare)
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<Ending, A::Error> {
        Deserialize::deserialize(MapAccessDeserializer::new(members)).map(Ending::Explained)
    }
}
