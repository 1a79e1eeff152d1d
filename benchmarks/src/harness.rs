//! `test` and `diff` against a child that does no work, beside the same lines piped straight into that child.

use std::fs;

use crate::{Bench, Result, heading, race, target};

const ROUNDS: usize = 3;
const CHILD: [&str; 4] = ["python3", "child.py", "replies", "time"];

pub fn run(bench: &Bench) -> Result<()> {
    fs::write(bench.path(CHILD[1]), include_str!("../child.py"))?;
    heading(&[
        "Against a do-nothing Python child",
        "Requests",
        "A second",
        "Piped straight in",
        "Ratio",
        "Target",
    ]);
    // FirstTry's suite asks some cases again in new processes, which one recording of the replies cannot serve.
    let suites = ["cedar", "json-structure", "graph-json", "ujg"].map(|spec| ["--spec", spec]);
    row(bench, "test", &[&["test"], suites.as_flattened()].concat())?;
    for spec in ["cedar", "json-structure", "graph-json", "ujg", "firsttry"] {
        let arguments = ["diff", "--spec", spec, "--count", "8000"];
        row(bench, &format!("diff --spec {spec}"), &arguments)?;
    }

    println!();
    heading(&["On the reference", "Seconds", "Target"]);
    let [seconds] = race(
        ROUNDS,
        [&mut || Ok(bench.measure(&[&bench.wirecheck, "test"], 0)?.wall_seconds)],
    )?;
    println!(
        "| `test`, all suites, start-up included | {seconds:.2} | {} |",
        target("under 0.5", seconds < 0.5)
    );
    Ok(())
}

fn row(bench: &Bench, name: &str, arguments: &[&str]) -> Result<()> {
    let command = [&[&*bench.wirecheck], arguments, &["--"]].concat();
    // The child is to give the reference's replies, so that every one is judged, and passes.
    let recorder = [
        "sh",
        "-c",
        r#"tee requests | "$0" serve | tee replies"#,
        &bench.wirecheck,
    ];
    bench.measure(&[&command[..], &recorder].concat(), 0)?;
    let requests = fs::read_to_string(bench.path("requests"))?.lines().count() - 1;

    let time = |command: &[&str]| {
        bench.measure(&[command, &CHILD].concat(), 0)?;
        let seconds = fs::read_to_string(bench.path("time"))?.parse()?;
        fs::remove_file(bench.path("time"))?;
        Ok(seconds)
    };
    let pipe = ["sh", "-c", r#"cat requests | "$@" | cat"#, "sh"];
    let seconds = race(ROUNDS, [&mut || time(&command), &mut || time(&pipe)])?;
    let [ours, piped] = seconds.map(|seconds| requests as f64 / seconds);
    let ratio = ours / piped;
    println!(
        "| `{name}` | {requests} | {ours:.0} | {piped:.0} | {ratio:.2} | {} |",
        target(0.5, ratio >= 0.5)
    );
    Ok(())
}
