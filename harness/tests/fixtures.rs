//! Every built-in case as a trial of the reference, and an audit of each suite.

use libtest_mimic::{Arguments, Failed, Trial};
use wirecheck::Trials;
use wirecheck_reference::{Spec, specs};
use wirecheck_suites::Suite;

fn audit(spec: &'static dyn Spec) -> Result<(), Failed> {
    let problems: Vec<_> = Suite::built_in(spec)?.audit().iter().map(ToString::to_string).collect();
    if problems.is_empty() {
        Ok(())
    } else {
        Err(problems.join("\n").into())
    }
}

fn main() -> std::process::ExitCode {
    let arguments = Arguments::from_args();
    // cargo-nextest starts a process for each trial, which needs only the suite that it is in.
    let only = arguments.filter.as_deref().filter(|_| arguments.exact);
    let wanted = specs().filter(|spec| only.is_none_or(|name| name.starts_with(&spec.info().id())));
    let trials = wanted.flat_map(|spec| {
        let id = spec.info().id();
        [Trial::test(format!("{id}/audit"), move || audit(spec))]
            .into_iter()
            .chain(Trials::reference(&id).into_trials())
    });
    libtest_mimic::run(&arguments, trials.collect()).exit_code()
}
