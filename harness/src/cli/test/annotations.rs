//! `--github`: a run's failures as annotations on a GitHub Actions job.

use wirecheck_model::Level;
use wirecheck_reports::Run;

use super::baseline::Baseline;
use super::failures::is_new;
use crate::cli::causes::{self, Show};
use crate::text::{count, visible};

/// An error for each cause of the MUST failures that are not in the baseline, and one if the run was unstable.
pub(super) fn lines(run: &Run, baseline: &Baseline) -> String {
    let causes = causes::ranked(run, Show::default(), |spec, case, check| {
        case.level == Level::Must && is_new(baseline, spec, case, check)
    });
    let failures = causes.iter().map(|entry| {
        let cases = count(entry.cause.failures().len(), "case");
        let smallest = format!("Smallest: {}", entry.id_of(&entry.cause.smallest()));
        let rerun = format!("Rerun: {}", run.rerun_cause(&entry.cause));
        error(&[&format!("{cases}: {}", entry.cause.title), &smallest, &rerun])
    });
    let unstable = run
        .instabilities
        .first()
        .map(|first| error(&[&format!("Unstable: {first}")]));
    failures.chain(unstable).collect()
}

/// The lines may quote an adapter. They are escaped so that they stay the text of this one command.
fn error(lines: &[&str]) -> String {
    let escaped = lines
        .iter()
        .map(|line| visible(line).replace('%', "%25").replace("##[", "# #["));
    format!("::error title=wirecheck::{}\n", escaped.collect::<Vec<_>>().join("%0A"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_adapters_words_cannot_start_a_command() {
        let annotation = super::error(&["50%0A\n::stop-commands::x ##[group]", "two"]);
        assert_eq!(
            annotation,
            "::error title=wirecheck::50%250A\\n::stop-commands::x # #[group]%0Atwo\n"
        );
    }
}
