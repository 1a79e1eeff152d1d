//! The binary's peak memory, and how its time and memory grow with its input.

use std::fs;

use crate::documents::{self, Sample};
use crate::library::{self, BYTES};
use crate::process::Usage;
use crate::shapes::SHAPES;
use crate::{Bench, Result, heading, target};

const ROUNDS: usize = 3;

pub fn peaks(bench: &Bench) -> Result<()> {
    heading(&["`validate`, on 5 MB", "Peak MB", "Times the input", "Target"]);
    let mut canonical = documents::firsttry(BYTES);
    canonical.text = library::output(&*library::prepare(&canonical)?, "encode", &canonical)?.ok_or("no output")?;
    for sample in [
        documents::ujg(BYTES),
        documents::json_structure(BYTES),
        documents::graph_json(BYTES),
        documents::cedar_template(BYTES),
        documents::cedar_instance(BYTES),
        canonical,
    ] {
        let peak = validate(bench, &sample, &[], 0)?.bytes;
        let ratio = peak / size(&sample);
        println!(
            "| {} | {:.1} | {ratio:.1} | {} |",
            sample.name,
            peak / 1e6,
            target("under 5", ratio < 5.0)
        );
    }

    println!();
    heading(&["A stream", "Length", "Peak MB", "At ten times the length", "Target"]);
    flat("`validate`, entries of a ledger", 50_000, |entries| {
        validate(
            bench,
            &Sample::new("ledger", "firsttry", documents::ledger(entries)),
            &["--as", "ledger"],
            0,
        )
    })?;
    flat("`diff --spec ujg`, cases", 20_000, |cases| {
        let (wirecheck, cases) = (&*bench.wirecheck, &*cases.to_string());
        bench.measure(
            &[
                wirecheck, "diff", "--spec", "ujg", "--count", cases, "--", wirecheck, "serve",
            ],
            0,
        )
    })
}

fn flat(name: &str, length: usize, run: impl Fn(usize) -> Result<Usage>) -> Result<()> {
    let (short, long) = (run(length)?.bytes / 1e6, run(10 * length)?.bytes / 1e6);
    println!(
        "| {name} | {length} | {short:.1} | {long:.1} | {} |",
        target("flat", long < 1.5 * short)
    );
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    heading(&[
        "`validate`, at ten times as many",
        "From",
        "Input grows",
        "Time grows",
        "Memory grows",
        "Seconds then",
    ]);
    for shape in SHAPES {
        let samples = [(shape.make)(shape.count), (shape.make)(10 * shape.count)];
        // Where there are errors, each is shown, with its line.
        let run = |sample| validate(bench, sample, &["--max-errors", "100000000"], i32::from(!shape.valid));
        let (small, large) = (run(&samples[0])?, run(&samples[1])?);
        let input = size(&samples[1]) / size(&samples[0]);
        let (time, memory) = (
            large.processor_seconds / small.processor_seconds,
            large.bytes / small.bytes,
        );
        let (name, count, seconds) = (samples[0].name, shape.count, large.processor_seconds);
        println!("| {name} | {count} | {input:.1} | {time:.1} | {memory:.1} | {seconds:.2} |");
    }
    Ok(())
}

fn size(sample: &Sample) -> f64 {
    (sample.text.len() + sample.schema.as_ref().map_or(0, String::len)) as f64
}

/// The quickest of a few runs.
fn validate(bench: &Bench, sample: &Sample, flags: &[&str], status: i32) -> Result<Usage> {
    fs::write(bench.path("document"), &sample.text)?;
    let mut command = [
        &[&bench.wirecheck, "validate", "--spec", sample.spec, "document"],
        flags,
    ]
    .concat();
    if let Some(schema) = &sample.schema {
        fs::write(bench.path("schema"), schema)?;
        command.extend(["--schema", "schema"]);
    }
    let runs: Vec<_> = (0..ROUNDS)
        .map(|_| bench.measure(&command, status))
        .collect::<Result<_>>()?;
    Ok(runs
        .into_iter()
        .min_by(|a, b| a.processor_seconds.total_cmp(&b.processor_seconds))
        .ok_or("no run")?)
}
