//! The limits that RFC 8259 lets every reader set.

use wirecheck_model::{Case, Citation, Expected};
use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, ReadError};

const RULING: &str = "json.ruling.limits";
const COMMON_DEPTH: usize = 64;

/// Makes a valid case open if a correct reader may refuse it: for its depth, or for a number that
/// overflows or underflows a double. An invalid one stays so, but its errors are no longer asked of others.
pub fn allow_for_reader_limits(case: &mut Case) {
    let sources = case.question.sources().map(|source| &source.bytes);
    if !sources.chain([&case.question.input]).any(|bytes| is_beyond(bytes)) {
        return;
    }
    match &mut case.expected {
        Expected::Reject(rejection) => rejection.scored.clear(),
        Expected::Accept(_) if case.is_open => {}
        Expected::Accept(_) => {
            case.is_open = true;
            case.name = case.name.replacen("valid/", "open/", 1);
            case.citations.insert(0, Citation::Ruling(RULING.to_owned()));
        }
    }
}

fn is_beyond(bytes: &[u8]) -> bool {
    let mut limits = Limits::default();
    limits.max_depth = COMMON_DEPTH;
    let out_of_range = |number: &str| {
        let is_zero = || {
            number
                .bytes()
                .take_while(|byte| !matches!(byte, b'e' | b'E'))
                .all(|byte| !matches!(byte, b'1'..=b'9'))
        };
        number
            .parse()
            .is_ok_and(|nearest: f64| nearest.is_infinite() || (nearest == 0.0 && !is_zero()))
    };
    match Document::read(bytes, &limits) {
        Ok(document) => document
            .root()
            .descendants()
            .filter_map(|value| value.as_number())
            .any(out_of_range),
        Err(error) => matches!(error, ReadError::Limit { .. }),
    }
}
