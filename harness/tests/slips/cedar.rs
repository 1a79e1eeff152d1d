//! Slips in implementing CEDAR.
//!
//! Each is the reference with one mistake laid over it: it lets through what a lenient rule would, rejects what a
//! strict rule would, or rewrites its output. Most must be caught in a plain decoder, which gets the fewest cases.

mod encoding;
mod families;
mod lexical;
mod model;
mod numbers;
mod structure;

use libtest_mimic::Trial;
use wirecheck::{Answer, Request};

use self::model::{CODEC, DECODER, JULY, MAY, VALIDATOR_WITH_RESOLVER, reference, without};
use crate::{caught, sound};

/// The requirements that only validation.md states, and that one document can break.
const LEFT_TO_VALIDATION: &[&str] = &[
    "cedar.required-minimum",
    "cedar.length-order",
    "cedar.bound-order",
    "cedar.min-length",
    "cedar.max-length",
    "cedar.validation-regex",
    "cedar.min-value",
    "cedar.max-value",
    "cedar.real-datatype",
    "cedar.time-precision",
    "cedar.date-time-precision",
    "cedar.contact-non-empty",
    "cedar.attribute-name",
];

/// A binding that decodes, and has no validation pass.
fn only_decodes(request: &Request<'_>) -> Answer {
    without(reference(request), |error| {
        LEFT_TO_VALIDATION.contains(&error.requirement.as_deref().unwrap_or_default())
    })
}

pub(crate) fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for spec in [MAY, JULY] {
        trials.extend([
            sound(spec, "validator", VALIDATOR_WITH_RESOLVER, reference),
            sound(spec, "codec", CODEC, reference),
            sound(spec, "decoder-with-no-validation-pass", DECODER, only_decodes),
            caught(
                spec,
                "claims-a-validation-pass-that-it-lacks",
                model::VALIDATOR,
                only_decodes,
            ),
            caught(spec, "echoes-its-input", &["encode"], |request| {
                Answer::output(String::from_utf8_lossy(request.input))
            }),
        ]);
        trials.extend(families::trials(spec));
    }
    for module in [lexical::trials, numbers::trials, structure::trials, encoding::trials] {
        trials.extend(module());
    }
    trials
}
