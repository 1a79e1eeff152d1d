//! The three ways to lay a mistake over the reference.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use libtest_mimic::Trial;
use regex::Regex;
use serde_json::Value;
use wirecheck::{Answer, ReportedError, Request, Status, Trials};

use crate::caught;

pub(super) const MAY: &str = "cedar@2026-05";
pub(super) const JULY: &str = "cedar@2026-07";

pub(super) type Claims = &'static [&'static str];
pub(super) const DECODER: Claims = &["validate"];
pub(super) const CODEC: Claims = &["validate", "encode"];
pub(super) const VALIDATOR: Claims = &["validate", "validation"];
pub(super) const VALIDATOR_WITH_RESOLVER: Claims = &["validate", "validation", "catalog"];

/// The reference's answer. Every slip asks the same questions, so the answers are kept.
pub(super) fn reference(request: &Request<'_>) -> Answer {
    type Question = (String, String, Vec<u8>);
    static ANSWERS: LazyLock<Mutex<HashMap<Question, Answer>>> = LazyLock::new(Mutex::default);
    if request.catalog.is_some() {
        return Trials::reference_answer(request);
    }
    let question = (request.spec.into(), request.operation.into(), request.input.into());
    let known = ANSWERS.lock().unwrap().get(&question).cloned();
    known.unwrap_or_else(|| {
        let answer = Trials::reference_answer(request);
        ANSWERS.lock().unwrap().insert(question, answer.clone());
        answer
    })
}

/// `answer` less the errors that the implementation would not find.
pub(super) fn without(mut answer: Answer, missed: impl Fn(&ReportedError) -> bool) -> Answer {
    answer.errors.retain(|error| !missed(error));
    match answer.status {
        Status::Rejected if answer.errors.is_empty() => Answer::accepted(),
        _ => answer,
    }
}

/// Where in a document the reference found an error.
pub(super) struct Spot<'a> {
    pub(super) document: &'a Value,
    pub(super) path: &'a str,
}

impl<'a> Spot<'a> {
    /// The value so many levels above the error.
    pub(super) fn above(&self, levels: usize) -> &'a Value {
        let path = self.path.rsplitn(levels + 1, '/').last().unwrap_or_default();
        self.document.pointer(path).unwrap_or(&Value::Null)
    }

    pub(super) fn value(&self) -> &'a Value {
        self.above(0)
    }

    pub(super) fn text(&self) -> &'a str {
        text(self.value())
    }

    /// The last token of the path.
    pub(super) fn name(&self) -> &'a str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

/// A string's text, or the empty one.
pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// An array's elements, or none.
pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The answer of an implementation whose check of `requirements` lets through what `passes`.
pub(super) fn leniently(request: &Request<'_>, requirements: &[&str], passes: impl Fn(&Spot<'_>) -> bool) -> Answer {
    without(reference(request), |error| {
        let cited = error.requirement.as_deref().and_then(|id| id.strip_prefix("cedar."));
        cited.is_some_and(|id| requirements.contains(&id))
            && serde_json::from_slice(request.input).is_ok_and(|document| {
                passes(&Spot {
                    document: &document,
                    path: error.path.as_deref().unwrap_or_default(),
                })
            })
    })
}

/// An edition, and what the implementation claims of it.
#[derive(Clone, Copy)]
pub(super) struct Binding(pub(super) &'static str, pub(super) Claims);

impl Binding {
    /// Its check of `requirements` lets through what `passes`. It must be caught by a verdict, since a binding may
    /// be judged on verdicts alone.
    pub(super) fn lenient(
        self,
        name: &str,
        requirements: &'static [&'static str],
        passes: impl Fn(&Spot<'_>) -> bool + Send + Sync + 'static,
    ) -> Trial {
        caught(self.0, name, self.1, move |request| {
            match leniently(request, requirements, &passes) {
                wrong if wrong.status == Status::Accepted => wrong,
                _ => reference(request),
            }
        })
    }

    /// It checks the strings that fall under `requirements` with this regular expression.
    pub(super) fn lenient_pattern(self, name: &str, requirements: &'static [&'static str], pattern: &str) -> Trial {
        let pattern = Regex::new(pattern).unwrap();
        self.lenient(name, requirements, move |spot| pattern.is_match(spot.text()))
    }

    /// It also rejects a document with any object that it `refuses`.
    pub(super) fn strict(self, name: &str, refuses: impl Fn(&Value) -> bool + Send + Sync + 'static) -> Trial {
        caught(self.0, name, self.1, move |request| {
            let answer = reference(request);
            let mut refused = false;
            if answer.status == Status::Accepted
                && let Ok(mut document) = serde_json::from_slice(request.input)
            {
                each_object(&mut document, &mut |object| refused |= refuses(object));
            }
            match refused {
                true => Answer::rejected([ReportedError::new("structural", "", "Artifact", "refused")]),
                false => answer,
            }
        })
    }

    /// It also rejects a string in one of `slots` that this regular expression does not match.
    pub(super) fn strict_pattern(self, name: &str, slots: &'static [&'static str], pattern: &str) -> Trial {
        let pattern = Regex::new(pattern).unwrap();
        self.strict(name, move |object| {
            let mut strings = slots.iter().filter_map(|&slot| object[slot].as_str());
            strings.any(|string| !pattern.is_match(string))
        })
    }

    /// Its encoder does this to each object that it writes.
    pub(super) fn rewriting(self, name: &str, rewrite: impl Fn(&mut Value) + Send + Sync + 'static) -> Trial {
        caught(self.0, name, self.1, move |request| {
            let mut answer = reference(request);
            if let Some(Ok(mut output)) = answer.text.as_deref().map(serde_json::from_str) {
                each_object(&mut output, &mut |object| rewrite(object));
                answer.text = Some(output.to_string());
            }
            answer
        })
    }
}

/// Visits every object but those in extension properties, which a decoder never reads.
fn each_object(value: &mut Value, visit: &mut impl FnMut(&mut Value)) {
    if value.is_object() {
        visit(value);
    }
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(|element| each_object(element, visit)),
        Value::Object(members) => members
            .iter_mut()
            .filter(|(name, _)| !name.starts_with(['_', '$']))
            .for_each(|(_, member)| each_object(member, visit)),
        _ => {}
    }
}
