//! The reference implementations, beside `serde_json` and the `json-structure` crate.

use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use nix::time::ClockId;
use serde_json::Value;
use wirecheck_reference::{Checker, Setup, Source, find_spec};

use crate::documents::{self, Sample};
use crate::{Bench, Result, heading, race, target};

pub const BYTES: usize = 5_000_000;
const ROUNDS: usize = 11;

/// The first argument with which this program measures the library.
pub const MEASURE: &str = "--measure-library";

/// Left to itself, glibc gives each dropped `Value` back to the system, and faulting the pages in again halves the
/// speed of the next parse. These settings keep the heap, so that the baseline is at its best.
const WARM_HEAP: [(&str, &str); 3] = [
    ("MALLOC_TRIM_THRESHOLD_", "2000000000"),
    ("MALLOC_MMAP_THRESHOLD_", "33000000"),
    ("MALLOC_TOP_PAD_", "100000000"),
];

pub fn run(_: &Bench) -> Result<()> {
    let status = Command::new(std::env::current_exe()?)
        .arg(MEASURE)
        .envs(WARM_HEAP)
        .status()?;
    if status.success() {
        Ok(())
    } else {
        Err("the library could not be measured".into())
    }
}

pub fn measure() -> Result<()> {
    // A dependency could turn these features on for the whole build, and each slows the parser.
    let probe: Value = serde_json::from_str(r#"{"b":1.00,"a":0}"#)?;
    if serde_json::to_string(&probe)? != r#"{"a":0,"b":1.0}"# {
        return Err("serde_json was built with preserve_order or arbitrary_precision".into());
    }
    heading(&["Work, on 5 MB", "MB/s", "Beside", "Its MB/s", "Ratio", "Target"]);
    let orders = documents::json_structure(BYTES);
    for (sample, operation, goal) in [
        (&documents::ujg(BYTES), "validate", 1.5),
        (&orders, "validate", 1.5),
        (&documents::json_structure_constrained(BYTES), "validate", 1.0),
        (&documents::graph_json(BYTES), "validate", 1.5),
        (&documents::cedar_template(BYTES), "validate", 1.0),
        (&documents::cedar_instance(BYTES), "validate", 1.0),
        (&documents::firsttry(BYTES), "encode", 1.0),
    ] {
        let parse = || time(|| Ok(serde_json::from_slice::<Value>(sample.text.as_bytes())?));
        row(sample, operation, "`serde_json::Value`, parsing alone", parse, goal)?;
    }

    let schema = serde_json::from_str(orders.schema.as_deref().unwrap_or_default())?;
    let validator = json_structure::InstanceValidator::new();
    let validate = || match validator.validate(&orders.text, &schema).errors().next() {
        Some(error) => Err(format!("the json-structure crate rejects the instance: {error}").into()),
        None => Ok(()),
    };
    row(
        &orders,
        "validate",
        "the `json-structure` crate, 0.6.0",
        || time(validate),
        12.0,
    )
}

fn row(
    sample: &Sample,
    operation: &str,
    rival: &str,
    mut theirs: impl FnMut() -> Result<f64>,
    goal: f64,
) -> Result<()> {
    let checker = prepare(sample)?;
    let mut ours = || time(|| output(&*checker, operation, sample));
    let [ours, theirs] =
        race(ROUNDS, [&mut ours, &mut theirs])?.map(|seconds| sample.text.len() as f64 / seconds / 1e6);
    let (name, ratio) = (sample.name, ours / theirs);
    println!(
        "| {name}: {operation} | {ours:.0} | {rival} | {theirs:.0} | {ratio:.1} | {} |",
        target(goal, ratio >= goal)
    );
    Ok(())
}

pub fn prepare(sample: &Sample) -> Result<Box<dyn Checker>> {
    let mut setup = Setup::default();
    setup.schema = sample.schema.as_deref().map(|schema| Source::new("the schema", schema));
    Ok(find_spec(sample.spec).ok_or("no such spec")?.prepare(&setup)?)
}

/// What `operation` gives. It is an error if the sample is invalid.
pub fn output(checker: &dyn Checker, operation: &str, sample: &Sample) -> Result<Option<String>> {
    let checked = checker.run(operation, black_box(sample.text.as_bytes()))?;
    match checked.report.errors.first() {
        Some(error) => Err(format!("the {} is invalid at {}: {}", sample.name, error.path, error.message).into()),
        None => Ok(checked.value),
    }
}

/// The processor time of `work`, in seconds. Dropping its result is not counted.
fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let now = || ClockId::CLOCK_THREAD_CPUTIME_ID.now().map(Duration::from);
    let start = now()?;
    let _result = black_box(work()?);
    Ok((now()? - start).as_secs_f64())
}
