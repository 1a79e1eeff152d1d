//! `expected-reports.json`: what the reference tells its own users, and no reply of the protocol carries.

use serde::Deserialize;
use wirecheck_model::{Case, Operation};
use wirecheck_reference::{Diagnostic, Options, Report};

use crate::implementation::Request;
use crate::reference::Reference;

/// One more run of a case, and what must come of it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Run {
    operation: Option<Operation>,
    max_bytes: Option<usize>,
    max_depth: Option<usize>,
    max_nodes: Option<usize>,
    max_number_length: Option<usize>,
    max_errors: Option<usize>,
    #[serde(default)]
    fail_fast: bool,

    refusal: Option<String>,
    notes: Option<Vec<String>>,
    errors: Option<Vec<Shown>>,
    warnings: Option<Vec<Shown>>,
    #[serde(default)]
    omitted: usize,
}

/// Where a diagnostic is shown. A part that is left out may be anything, but for `source`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Shown {
    source: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    offset: Option<usize>,
    marked: Option<String>,
}

/// Says how the reference falls short of the reports that `case` expects, if it has any.
pub(super) fn check(spec: &str, case: &Case) -> Result<(), String> {
    let Some(text) = &case.reference.reports else {
        return Ok(());
    };
    let runs: Vec<Run> = serde_json::from_slice(text).map_err(|error| format!("expected-reports.json: {error}"))?;
    runs.iter().zip(1..).try_for_each(|(run, number)| {
        run.check(spec, case)
            .map_err(|cause| format!("run {number} of expected-reports.json: {cause}"))
    })
}

impl Run {
    fn check(&self, spec: &str, case: &Case) -> Result<(), String> {
        let request = Request::new(
            spec,
            self.operation.as_ref().unwrap_or(&Operation::Validate),
            &case.question,
        );
        match (Reference::new(self.options()).check(&request), &self.refusal) {
            (Err(refusal), Some(words)) if refusal.to_string().contains(words) => Ok(()),
            (Err(refusal), _) => Err(format!("it is refused: {refusal}")),
            (Ok(_), Some(words)) => Err(format!("it is judged, where a refusal with {words:?} is expected")),
            (Ok(checked), None) => match self.unmet(&checked.report, case) {
                Some(part) => Err(format!("{part} is not as expected in {:#?}", checked.report)),
                None => Ok(()),
            },
        }
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.fail_fast = self.fail_fast;
        let limits = &mut options.limits;
        limits.max_bytes = self.max_bytes.unwrap_or(limits.max_bytes);
        limits.max_depth = self.max_depth.unwrap_or(limits.max_depth);
        limits.max_nodes = self.max_nodes.unwrap_or(limits.max_nodes);
        limits.max_number_length = self.max_number_length.unwrap_or(limits.max_number_length);
        limits.max_errors = self.max_errors.unwrap_or(limits.max_errors);
        options
    }

    fn unmet(&self, report: &Report, case: &Case) -> Option<&'static str> {
        let parts = [
            ("the verdict", report.is_valid() == case.acceptance().is_some()),
            (
                "notes",
                pairs_off(self.notes.as_deref(), &report.notes, |words, note| note.contains(words)),
            ),
            ("errors", pairs_off(self.errors.as_deref(), &report.errors, Shown::fits)),
            (
                "warnings",
                pairs_off(self.warnings.as_deref(), &report.warnings, Shown::fits),
            ),
            ("omitted", self.omitted == report.omitted),
        ];
        parts.into_iter().find(|(_, met)| !met).map(|(part, _)| part)
    }
}

/// Whether the lists are equally long and fit in order, or nothing is expected.
fn pairs_off<E, A>(expected: Option<&[E]>, actual: &[A], fits: impl Fn(&E, &A) -> bool) -> bool {
    expected
        .is_none_or(|expected| expected.len() == actual.len() && expected.iter().zip(actual).all(|(e, a)| fits(e, a)))
}

impl Shown {
    fn fits(&self, diagnostic: &Diagnostic) -> bool {
        fn agrees<T: PartialEq>(expected: Option<T>, actual: Option<T>) -> bool {
            expected.is_none() || expected == actual
        }
        let at = diagnostic.location.as_ref();
        self.source == diagnostic.source
            && agrees(self.line, at.map(|at| at.line))
            && agrees(self.column, at.map(|at| at.column))
            && agrees(self.offset, at.map(|at| at.offset))
            && agrees(
                self.marked.as_deref(),
                at.and_then(|at| at.excerpt.get(at.mark.clone())),
            )
    }
}

#[cfg(test)]
mod tests {
    use wirecheck_suites::{Case, Expectation, ExpectedError};

    #[test]
    fn each_part_of_a_report_can_fail_a_case() {
        let mut case = Case::new(
            Expectation::Invalid,
            "numeric-id",
            b"{\"type\":\"T\",\n\"id\":75}".to_vec(),
        );
        case.errors.push(ExpectedError::new("any", "wireShape", "/id"));
        let mut passes = |runs: &str| {
            case.reports = Some(runs.into());
            super::check("ujg", &case.clone().into()).is_ok()
        };
        assert!(passes(
            r#"[{"notes":[],"warnings":[],"errors":[{"line":2,"column":6,"offset":18,"marked":"75"}]}]"#
        ));
        assert!(passes(
            r#"[{"maxNumberLength":2},{"maxNumberLength":1,"refusal":"length of a number"}]"#
        ));
        for wrong in [
            r#"{"errors":[]}"#,
            r#"{"errors":[{"line":1}]}"#,
            r#"{"errors":[{"column":5}]}"#,
            r#"{"errors":[{"offset":17}]}"#,
            r#"{"errors":[{"marked":"7"}]}"#,
            r#"{"errors":[{"source":"schema.json"}]}"#,
            r#"{"warnings":[{}]}"#,
            r#"{"notes":["catalog"]}"#,
            r#"{"omitted":1}"#,
            r#"{"refusal":"limit"}"#,
            r#"{"maxBytes":3}"#,
            r#"{"maxBytes":3,"refusal":"depth"}"#,
            r#"{"misspelt":1}"#,
        ] {
            assert!(!passes(&format!("[{{}},{wrong}]")), "{wrong}");
        }
    }
}
