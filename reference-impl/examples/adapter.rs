//! The reference behind the adapter protocol, saying only what any other implementation would.
//!
//! It builds without the harness, so `benchmarks/mutants.py` can rebuild it for each mutant. A panic ends the process.

use std::error::Error;
use std::io::{self, Write};

use serde_json::{Map, Value, json};
use wirecheck_reference::{Refusal, Report, Setup, Source, find_spec, specs};

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = io::stdout().lock();
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        let mut reply = match request["op"].as_str().ok_or("no op")? {
            "hello" => hello(),
            operation => answer(operation, &request)?,
        };
        reply["id"] = request["id"].clone();
        out.write_all(format!("{reply}\n").as_bytes())?;
    }
    Ok(())
}

fn hello() -> Value {
    let supports: Map<_, _> = specs()
        .map(|spec| spec.info())
        .map(|info| {
            let options = info.switches.iter().filter(|switch| !info.features.contains(switch));
            let claims = info.operations.iter().chain(info.features).chain(options);
            (info.id(), claims.copied().collect())
        })
        .collect();
    json!({"protocol": 1, "name": "example", "version": env!("CARGO_PKG_VERSION"), "supports": supports})
}

fn answer(operation: &str, request: &Value) -> Result<Value, Box<dyn Error>> {
    let spec = request["spec"].as_str().and_then(find_spec).ok_or("no such spec")?;
    let input = match request["base64"].as_str() {
        Some(text) => data_encoding::BASE64.decode(text.as_bytes())?,
        None => request["text"].as_str().ok_or("no text")?.into(),
    };
    let strings = |name| Some(request[name].as_array()?.iter().filter_map(Value::as_str));
    let artifact = |(index, text): (usize, &str)| Source::new(format!("catalog[{index}]"), text);
    let mut setup = Setup::default();
    setup.schema = request["schema"].as_str().map(|text| Source::new("schema", text));
    setup.kind = request["as"].as_str().map(str::to_owned);
    setup.catalog = strings("catalog").map(|texts| texts.enumerate().map(artifact).collect());
    setup.switches = strings("options").into_iter().flatten().map(str::to_owned).collect();
    let checked = spec.prepare(&setup).and_then(|checker| checker.run(operation, &input));
    Ok(match checked {
        Ok(checked) if checked.report.is_valid() => json!({"status": "accepted", "text": checked.value}),
        Ok(checked) => rejected(&checked.report),
        Err(Refusal::Setup { report, .. }) => rejected(&report),
        Err(refusal) => json!({"status": "unsupported", "message": refusal.to_string()}),
    })
}

fn rejected(report: &Report) -> Value {
    // A path in a reply points into the request's document, so errors in other files go only when alone.
    let has_own = report.errors.iter().any(|error| error.source.is_none());
    let errors = report.errors.iter().filter(|error| error.source.is_none() || !has_own);
    let errors = errors.map(|error| {
        let category = error.category.as_str();
        json!({"category": category, "path": error.path, "production": error.production, "message": error.message})
    });
    json!({"status": "rejected", "errors": Value::from_iter(errors)})
}
