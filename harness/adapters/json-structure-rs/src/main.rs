//! Speaks the wirecheck protocol for the `json-structure` crate.
//!
//! Usage: `json-structure-adapter [EDITION]` (default 04)
//!
//! The crate's README claims all five companion specs.

use std::io::{self, Write};
use std::panic;

use json_structure::{InstanceValidator, InstanceValidatorOptions, SchemaValidator, SchemaValidatorOptions};
use serde_json::{Value, json};

/// The version that `Cargo.toml` pins. The crate does not state its own.
const VERSION: &str = "0.6.0";

const COMPANIONS: [&str; 5] = ["validation", "composition", "import", "alternate-names", "units"];

fn schema_validator(request: &Value) -> SchemaValidator {
    let catalog = request["catalog"].as_array();
    let parse = |text: &Value| serde_json::from_str(text.as_str()?).ok();
    SchemaValidator::with_options(SchemaValidatorOptions {
        allow_import: catalog.is_some(),
        external_schemas: catalog.into_iter().flatten().filter_map(parse).collect(),
        ..SchemaValidatorOptions::default()
    })
}

/// The crate enforces constraints only if its caller asks, so ask as a user would: for a schema that names companions.
fn instance_validator(schema: &Value) -> InstanceValidator {
    let extended = schema["$schema"] == "https://json-structure.org/meta/validation/v0/#" || schema["$uses"].is_array();
    InstanceValidator::with_options(InstanceValidatorOptions {
        extended,
        ..InstanceValidatorOptions::default()
    })
}

fn validate(request: &Value) -> Value {
    let Some(text) = request["text"].as_str() else {
        // The crate takes a `&str`, so its users must refuse bytes that are not UTF-8 before they call it.
        return json!({"status": "rejected", "errors": [{"message": "the document is not UTF-8"}]});
    };
    let result = match request["schema"].as_str().map(serde_json::from_str) {
        None => schema_validator(request).validate(text),
        // The instance validator has no option that takes imported documents.
        Some(_) if request["catalog"].is_array() => return json!({"status": "unsupported"}),
        Some(Ok(schema)) => instance_validator(&schema).validate(text, &schema),
        Some(Err(error)) => return json!({"status": "failed", "message": format!("cannot parse the schema: {error}")}),
    };
    let errors: Vec<_> = result
        .errors()
        .map(|error| json!({"path": error.path, "message": error.message}))
        .collect();
    if result.is_valid() {
        json!({"status": "accepted"})
    } else {
        json!({"status": "rejected", "errors": errors})
    }
}

fn answer(request: &Value, spec: &str) -> Value {
    let mut reply = match request["op"].as_str() {
        Some("hello") => {
            let name = "json-structure (crates.io)";
            let companions = COMPANIONS.into_iter().filter(|_| spec.ends_with("@04"));
            let claims: Vec<_> = ["validate"].into_iter().chain(companions).collect();
            return json!({"protocol": 1, "name": name, "version": VERSION, "supports": {spec: claims}});
        }
        Some("validate") if request["as"].is_null() => {
            panic::catch_unwind(|| validate(request)).unwrap_or_else(|cause| {
                let message = cause
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(cause.downcast_ref().copied());
                json!({"status": "failed", "message": format!("panic: {}", message.unwrap_or("no message"))})
            })
        }
        _ => json!({"status": "unsupported"}),
    };
    reply["id"] = request["id"].clone();
    reply
}

fn main() -> io::Result<()> {
    let spec = format!("json-structure@{}", std::env::args().nth(1).as_deref().unwrap_or("04"));
    let mut out = io::stdout().lock();
    for line in io::stdin().lines() {
        writeln!(out, "{}", answer(&serde_json::from_str(&line?)?, &spec))?;
        out.flush()?;
    }
    Ok(())
}
