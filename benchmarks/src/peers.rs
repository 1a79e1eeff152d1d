//! The other libraries that the reference is measured beside. Each is called as its own manual advises.

use serde_json::{Value, json};

use crate::Result;
use crate::documents::Sample;

pub fn serde_json(text: &str) -> Result<Value> {
    Ok(serde_json::from_slice(text.as_bytes())?)
}

/// It is an error if a dependency has turned on a feature that slows `serde_json` for the whole build.
pub fn check_serde_json_features() -> Result<()> {
    if serde_json::to_string(&serde_json(r#"{"b":1.00,"a":0}"#)?)? == r#"{"a":0,"b":1.0}"# {
        Ok(())
    } else {
        Err("serde_json was built with preserve_order or arbitrary_precision".into())
    }
}

pub fn sonic_rs(text: &str) -> Result<sonic_rs::Value> {
    Ok(sonic_rs::from_slice(text.as_bytes())?)
}

/// Validates a text under the schema of `sample` with the `json-structure` crate.
pub fn json_structure(sample: &Sample) -> Result<impl Fn(&str) -> Result<()>> {
    let schema = serde_json(sample.schema.as_deref().unwrap_or_default())?;
    let validator = json_structure::InstanceValidator::new();
    Ok(
        move |text: &str| match validator.validate(text, &schema).errors().next() {
            Some(error) => Err(format!("the json-structure crate rejects the instance: {error}").into()),
            None => Ok(()),
        },
    )
}

/// Parses a text and validates it with the `jsonschema` crate, under a JSON Schema that says what the schema of
/// [`documents::json_structure`](crate::documents::json_structure) says. It gives the parsed value.
pub fn jsonschema() -> Result<impl Fn(&str) -> Result<Value>> {
    let string = json!({"type": "string"});
    let schema = json!({
        "type": "object",
        "properties": {"orders": {"type": "array", "items": {"$ref": "#/$defs/Order"}}},
        "$defs": {
            "Order": {
                "type": "object",
                "additionalProperties": false,
                "required": ["id", "placed", "status", "customer", "lines"],
                "properties": {
                    "id": {"type": "string", "format": "uuid"},
                    "placed": {"type": "string", "format": "date-time"},
                    "paid": {"type": "boolean"},
                    "status": {"type": "string", "enum": ["open", "shipped", "returned"]},
                    "weight": {"type": "number"},
                    "note": {"type": ["string", "null"]},
                    "customer": {"$ref": "#/$defs/Customer"},
                    "tags": {"type": "array", "uniqueItems": true, "items": string},
                    "attributes": {"type": "object", "additionalProperties": string},
                    "lines": {"type": "array", "items": {"$ref": "#/$defs/Line"}}
                }
            },
            "Customer": {
                "type": "object",
                "required": ["name"],
                "properties": {
                    "name": {"type": "string", "maxLength": 80},
                    "site": {"type": "string", "format": "uri-reference"}
                }
            },
            "Line": {
                "type": "object",
                "required": ["sku", "quantity", "price"],
                "properties": {
                    "sku": string,
                    "quantity": {"type": "integer", "minimum": i32::MIN, "maximum": i32::MAX},
                    "price": {"type": "string", "pattern": r"^-?(0|[1-9][0-9]*)\.[0-9]+$"}
                }
            }
        }
    });
    let validator = jsonschema::options()
        .should_validate_formats(true)
        .build(&schema)
        .map_err(|error| error.to_string())?;
    Ok(move |text: &str| {
        let value = serde_json(text)?;
        if validator.is_valid(&value) {
            Ok(value)
        } else {
            Err("the jsonschema crate rejects the instance".into())
        }
    })
}
