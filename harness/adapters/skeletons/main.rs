//! Lets wirecheck certify a Rust library. Edit the parts marked EDIT.
//!
//! Usage: `cargo build`, then `wirecheck test -- cargo run --quiet`

use std::error::Error;
use std::{io, panic};

use serde_json::{json, Value};

/// EDIT: your library, and the operations and features that it has.
fn hello() -> Value {
    let supports = json!({"ujg@2026-01": ["validate"]});
    json!({"protocol": 1, "name": "my-library", "version": "0.1.0", "supports": supports})
}

/// Calls the library. `request` may also hold "schema", "as", "catalog" and "options".
fn run(request: &Value, document: &[u8]) -> Value {
    // Only for JSON Structure:
    // With a "schema", the document is an instance of it. Without one, it is itself a schema.
    let checked = match request["schema"].as_str() {
        Some(schema) => check_instance(schema, document),
        None => check_schema(document),
    };
    if let Err(error) = checked {
        return json!({"status": "rejected", "errors": [{"message": error.to_string()}]});
    }
    // End of that part.
    // EDIT: call your library's decoder in place of this JSON one.
    match serde_json::from_slice::<Value>(document) {
        // Where errors are scored, as in CEDAR, add a "category", a "path" and a "production".
        Err(error) => json!({"status": "rejected", "errors": [{"message": error.to_string()}]}),
        // EDIT: call your encoder, and claim "encode".
        Ok(value) if request["op"] == "encode" => {
            json!({"status": "accepted", "text": value.to_string()})
        }
        Ok(_) => json!({"status": "accepted"}),
    }
}

// Only for JSON Structure:
/// EDIT: call your schema validator.
fn check_schema(schema: &[u8]) -> Result<(), serde_json::Error> {
    serde_json::from_slice::<serde_json::Map<String, Value>>(schema).map(drop)
}

/// EDIT: call your instance validator.
fn check_instance(schema: &str, instance: &[u8]) -> Result<(), serde_json::Error> {
    check_schema(schema.as_bytes())?;
    serde_json::from_slice::<Value>(instance).map(drop)
}

// End of that part.
fn answer(request: &Value) -> Result<Value, Box<dyn Error>> {
    if request["op"] == "hello" {
        return Ok(hello());
    }
    let document = match (request["text"].as_str(), request["base64"].as_str()) {
        (Some(text), _) => text.into(),
        (_, Some(base64)) => data_encoding::BASE64.decode(base64.as_bytes())?,
        _ => return Err("the request has no document".into()),
    };
    // A panic is a failure, not a rejection.
    let mut reply = panic::catch_unwind(|| run(request, &document)).unwrap_or_else(|cause| {
        let formatted = cause.downcast_ref::<String>().map(String::as_str);
        json!({"status": "failed", "message": formatted.or(cause.downcast_ref().copied())})
    });
    reply["id"] = request["id"].clone();
    Ok(reply)
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in io::stdin().lines() {
        // Standard output is flushed at each newline. Logs belong on standard error.
        println!("{}", answer(&serde_json::from_str(&line?)?)?);
    }
    Ok(())
}
