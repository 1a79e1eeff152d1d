//! The reference implementations, beside other libraries.

use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use nix::time::ClockId;
use wirecheck_reference::json::Document;
use wirecheck_reference::{Checker, Limits, Setup, Source, find_spec};

use crate::documents::{self, Sample};
use crate::{Bench, Result, heading, peers, race, target};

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
    peers::check_serde_json_features()?;
    heading(&["Work, on 5 MB", "MB/s", "Beside", "Its MB/s", "Ratio", "Target"]);
    let orders = documents::json_structure(BYTES);
    let parsing = "`serde_json::Value`, parsing alone";
    for (sample, operation, goal) in [
        (&documents::ujg(BYTES), "validate", 2.5),
        (&orders, "validate", 2.5),
        (&documents::json_structure_constrained(BYTES), "validate", 1.0),
        (&documents::graph_json(BYTES), "validate", 1.5),
        (&documents::cedar_template(BYTES), "validate", 2.0),
        (&documents::cedar_instance(BYTES), "validate", 2.0),
        (&documents::firsttry(BYTES), "encode", 2.0),
    ] {
        operation_row(sample, operation, (parsing, peers::serde_json), goal)?;
    }

    let jsonschema = peers::jsonschema()?;
    reject_the_same(&jsonschema)?;
    let peer = ("the `jsonschema` crate, parsing and validating", jsonschema);
    operation_row(&orders, "validate", peer, 4.0)?;
    let peer = ("the `json-structure` crate", peers::json_structure(&orders)?);
    operation_row(&orders, "validate", peer, 12.0)?;

    let read = || time(|| Ok(Document::read(black_box(orders.text.as_bytes()), &Limits::default())?));
    row(
        &orders,
        "read alone",
        read,
        ("sonic-rs, building its DOM", peers::sonic_rs),
        1.0,
    )
}

/// It is an error unless `peer` and the reference both reject each of some broken orders, so that neither does less.
fn reject_the_same<T>(peer: impl Fn(&str) -> Result<T>) -> Result<()> {
    let orders = documents::json_structure(1);
    let checker = prepare(&orders)?;
    for (sound, broken) in [
        (r#""id":""#, r#""id":"x"#),
        (r#""placed":"2026-01"#, r#""placed":"2026-13"#),
        (r#""status":""#, r#""status":"x"#),
        (r#""paid""#, r#""unknown""#),
        ("https://", "https:// "),
        ("batch0", "web"),
        (r#""north""#, "0"),
        (r#""quantity":"#, r#""quantity":3000000000"#),
        (r#""price":""#, r#""price":"x"#),
        (r#""sku""#, r#""code""#),
    ] {
        let text = orders.text.replace(sound, broken);
        if peer(&text).is_ok() || checker.run("validate", text.as_bytes())?.report.is_valid() {
            return Err(format!("one side accepts an order with {broken}").into());
        }
    }
    Ok(())
}

fn operation_row<T>(
    sample: &Sample,
    operation: &str,
    peer: (&str, impl Fn(&str) -> Result<T>),
    goal: f64,
) -> Result<()> {
    let checker = prepare(sample)?;
    row(
        sample,
        operation,
        || time(|| output(&*checker, operation, sample)),
        peer,
        goal,
    )
}

fn row<T>(
    sample: &Sample,
    work: &str,
    mut ours: impl FnMut() -> Result<f64>,
    (peer, peer_work): (&str, impl Fn(&str) -> Result<T>),
    goal: f64,
) -> Result<()> {
    let mut theirs = || time(|| peer_work(black_box(&sample.text)));
    let [ours, theirs] =
        race(ROUNDS, [&mut ours, &mut theirs])?.map(|seconds| sample.text.len() as f64 / seconds / 1e6);
    let (name, ratio) = (sample.name, ours / theirs);
    println!(
        "| {name}: {work} | {ours:.0} | {peer} | {theirs:.0} | {ratio:.1} | {} |",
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
