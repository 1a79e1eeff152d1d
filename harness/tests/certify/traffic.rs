//! Real traffic, held to the protocol's JSON Schema.

use std::collections::BTreeSet;
use std::fs::File;

use serde_json::{Value, json};

use crate::sandbox::{Ran, Sandbox};

tests![both_ends_keep_to_the_schema, the_schema_refuses_what_the_protocol_does];

fn schema() -> Value {
    serde_json::from_str(include_str!("../../schema/protocol.schema.json")).unwrap()
}

fn validator(definition: &str) -> impl Fn(&Value) -> Result<(), String> + use<> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("urn:wirecheck:protocol", schema()).unwrap();
    let index = compiler
        .compile(&format!("urn:wirecheck:protocol#/$defs/{definition}"), &mut schemas)
        .unwrap();
    move |line| {
        schemas
            .validate(line, index)
            .map_err(|error| format!("{error}\nin {line}"))
    }
}

/// Checks each line, and gives the names of all the members that they have.
fn members_of(lines: &str, definition: &str) -> BTreeSet<String> {
    let validate = validator(definition);
    let members = lines.lines().flat_map(|line| {
        let line: Value = serde_json::from_str(line).unwrap();
        validate(&line).unwrap();
        line.as_object().unwrap().keys().cloned().collect::<Vec<_>>()
    });
    members.collect()
}

fn described(definitions: [&str; 2]) -> BTreeSet<String> {
    let schema = schema();
    definitions
        .iter()
        .flat_map(|name| schema["$defs"][name]["properties"].as_object().unwrap().keys().cloned())
        .collect()
}

fn both_ends_keep_to_the_schema() {
    let sandbox = Sandbox::empty();
    sandbox
        .run("test --spec cedar --spec json-structure --spec ujg -- CHILD recorder requests")
        .exits(1);
    let mut requests = sandbox.read("requests");
    assert!(requests.is_ascii());
    assert_eq!(members_of(&requests, "fromHarness"), described(["hello", "request"]));

    requests += &format!(
        "{}\n",
        json!({"id": 1, "op": "fold", "spec": "ujg@2026-01", "text": "{}"})
    );
    sandbox.write("requests", &requests);
    let input = File::open(sandbox.path("requests")).unwrap();
    let replies = Ran::from(sandbox.command("serve").stdin(input).output().unwrap())
        .exits(0)
        .stdout;
    assert_eq!(replies.lines().count(), requests.lines().count());
    // The reference is no comparison, so a further greeting stands for one.
    let comparison =
        json!({"protocol": 1, "name": "a", "version": "1", "supports": {}, "comparison": true, "note": "b"});
    assert_eq!(
        members_of(&format!("{replies}{comparison}\n"), "fromAdapter"),
        described(["greeting", "reply"])
    );
}

fn the_schema_refuses_what_the_protocol_does() {
    for (definition, line) in [
        ("fromHarness", json!({"id": 1, "op": "validate", "spec": "ujg@2026-01"})),
        (
            "fromHarness",
            json!({"id": 1, "op": "validate", "spec": "ujg@2026-01", "text": "", "base64": ""}),
        ),
        ("fromAdapter", json!({"id": "1", "status": "accepted"})),
        ("fromAdapter", json!({"id": 1, "status": "crashed"})),
        (
            "fromAdapter",
            json!({"protocol": 2, "name": "", "version": "", "supports": {}}),
        ),
    ] {
        assert!(validator(definition)(&line).is_err(), "{line}");
    }
}
