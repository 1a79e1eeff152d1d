//! Speaks the wirecheck protocol for the `json-structure` crate.
//!
//! Usage: `json-structure-adapter [EDITION]` (default 04)

use std::io::{self, Write};
use std::panic;

use json_structure::{InstanceValidator, SchemaValidator};
use serde_json::{Value, json};

/// The version that `Cargo.toml` pins. The crate does not state its own.
const VERSION: &str = "0.6.0";

fn validate(request: &Value) -> Value {
    let Some(text) = request["text"].as_str() else {
        // The crate takes a `&str`, so its users must refuse bytes that are not UTF-8 before they call it.
        return json!({"status": "rejected", "errors": [{"message": "the document is not UTF-8"}]});
    };
    let result = match request["schema"].as_str().map(serde_json::from_str) {
        None => SchemaValidator::new().validate(text),
        Some(Ok(schema)) => InstanceValidator::new().validate(text, &schema),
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
            return json!({"protocol": 1, "name": name, "version": VERSION, "supports": {spec: ["validate"]}});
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
