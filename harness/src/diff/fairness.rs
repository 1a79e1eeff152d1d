//! Keeps mutants from failing a correct implementation.
//!
//! A generator stays clear of what a spec leaves open, or says when it does not. A mutant can land anywhere, so less is
//! asked of an implementation wherever the reference's answer may not be the only right one.

use wirecheck_model::{Case, Catalogue, Citation, Expected, Level, Operation, Suite};
use wirecheck_reference::json::{Document, same_number};
use wirecheck_reference::{Category, Limits, Report};

/// The ruling that a reader may limit the precision of numbers (RFC 8259 §9).
const LIMITS: &str = "json.ruling.limits";

/// The cases of `suite` whose mutants the reference can judge for everybody.
pub(super) fn fair_parents(suite: Suite) -> Vec<Case> {
    let is_fair = |case: &Case| {
        let is_decided = !case.is_open && !case.citations.iter().any(Citation::is_ruling);
        // A node table belongs to the protocol, and no spec says what becomes of a malformed one.
        let is_document = !case.operations.contains(&Operation::Deflate);
        is_decided && is_document && case.level == Level::Must && !case.may_reject()
    };
    suite.cases.into_iter().filter(is_fair).collect()
}

/// Asks less of `case`, a mutant that the reference has answered with `report`.
pub(super) fn relax_for_mutant(case: &mut Case, report: &Report, catalogue: &Catalogue) {
    // An error beside an open form may follow from one reading of it, such as which of two repeated members counts.
    if let Some(ruling) = case.citations.iter().position(Citation::is_ruling) {
        case.citations[..=ruling].rotate_right(1);
        case.is_open = true;
    } else if has_exacting_number(&case.question.input) {
        case.citations.insert(0, Citation::Ruling(LIMITS.to_owned()));
        case.is_open = true;
    } else if case
        .errors()
        .iter()
        .any(|error| error.category != Category::Syntax.as_str())
        && let Some(ruling) = catalogue
            .rulings
            .iter()
            .find(|ruling| has_sign(case, &ruling.rejection_signs))
    {
        case.citations.insert(0, Citation::Ruling(ruling.id.clone()));
        case.is_open = true;
    }
    let is_uncertain = !report.is_complete()
        || !report.notes.is_empty()
        || catalogue.rulings.iter().any(|ruling| has_sign(case, &ruling.signs));
    match &mut case.expected {
        // Which of several errors comes first, and where it is put, is fixed only for the faults that we know.
        Expected::Reject(rejection) => rejection.scored.clear(),
        // Another implementation may make a check that the reference could not, or read a silent ruling the other way.
        Expected::Accept(acceptance) => acceptance.may_reject |= is_uncertain,
    }
}

/// Lets a valid `case` be rejected, and an invalid one be accepted, without a defect.
pub(super) fn allow_either_verdict(case: &mut Case) {
    match &mut case.expected {
        Expected::Accept(acceptance) => acceptance.may_reject = true,
        Expected::Reject(_) => case.level = case.level.max(Level::Should),
    }
}

/// Whether one of the `signs` of a silent ruling is in the case's texts, kind or feature. The reference says nothing
/// when it applies such a ruling, so there is no other way to tell.
fn has_sign(case: &Case, signs: &[String]) -> bool {
    let question = &case.question;
    let words = question
        .kind
        .as_deref()
        .into_iter()
        .chain(case.feature())
        .map(str::as_bytes);
    let texts: Vec<_> = question
        .sources()
        .map(|source| &source.bytes[..])
        .chain([&question.input[..]])
        .chain(words)
        .collect();
    let is_present = |part: &str| {
        texts
            .iter()
            .any(|text| memchr::memmem::find(text, part.as_bytes()).is_some())
    };
    signs.iter().any(|sign| sign.split('+').all(is_present))
}

/// Whether the document has a number that a reader with doubles would change. That may change the verdict either way.
fn has_exacting_number(bytes: &[u8]) -> bool {
    let survives = |number: &str| {
        let nearest = number.parse().ok().filter(|nearest: &f64| nearest.is_finite());
        nearest.is_some_and(|nearest| {
            let is_exact_integer = nearest.fract() != 0.0 || nearest.abs() <= MAX_SAFE_INTEGER;
            is_exact_integer && same_number(number, &format!("{nearest:e}"))
        })
    };
    // A ledger is a document a line.
    [bytes]
        .into_iter()
        .chain(bytes.split(|&byte| byte == b'\n'))
        .any(|text| {
            let document = Document::read(text, &Limits::default());
            document.is_ok_and(|read| {
                !read
                    .root()
                    .descendants()
                    .filter_map(|value| value.as_number())
                    .all(survives)
            })
        })
}

/// 2^53 - 1, the end of the range of integers that RFC 8259 §6 calls interoperable.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;
