//! `validate` on what people really hold: any edition, other formats, whole folders and hostile sizes.
#![allow(clippy::unwrap_used)]

mod editions;
mod limits;
mod other_formats;
mod output;
mod unchecked;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

const WIRECHECK: &str = env!("CARGO_BIN_EXE_wirecheck");
const UJG: &str = r#"{"type":"UJGDocument","items":[]}"#;

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    fn lines(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The `spec` and `valid` of each line of JSON, as `ujg@2026-01 true`.
    fn verdicts(&self) -> Vec<String> {
        let verdict = |line: &Value| format!("{} {}", line["spec"].as_str().unwrap_or("none"), line["valid"]);
        self.lines().iter().map(verdict).collect()
    }
}

fn folder_of(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn run_in(folder: &Path, command: &mut Command) -> Ran {
    let output = command
        .current_dir(folder)
        .env_remove("CLICOLOR_FORCE")
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap_or(-1),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Runs wirecheck in a new folder that holds `files`.
fn wirecheck(arguments: &str, files: &[(&str, &str)]) -> Ran {
    run_in(
        folder_of(files).path(),
        Command::new(WIRECHECK).args(arguments.split(' ')),
    )
}

/// A JSON Structure schema under the Core meta-schema.
fn schema(members: &str) -> String {
    format!(r#"{{"$schema":"https://json-structure.org/meta/core/v0/#","$id":"urn:s","name":"S",{members}}}"#)
}

/// A CEDAR artifact, with the id `urn:KIND`.
fn artifact(kind: &str, members: &str) -> String {
    let by = r#""createdOn":"2026-01-01T00:00:00Z","createdBy":"urn:lab","modifiedOn":"2026-01-01T00:00:00Z","modifiedBy":"urn:lab""#;
    format!(
        r#"{{"kind":"{kind}","id":"urn:{kind}","modelVersion":"2.0.0","metadata":{{"lifecycle":{{{by}}}}}{members}}}"#
    )
}

/// A CEDAR instance of `urn:Template` in the edition of 2026-07, with one decimal `value`.
fn july_instance(value: &str) -> String {
    let entry = format!(r#"{{"kind":"FieldEntry","key":"ph","values":[{{"kind":"DecimalValue","value":{value}}}]}}"#);
    artifact(
        "TemplateInstance",
        &format!(r#","templateRef":"urn:Template","entries":[{entry}]"#),
    )
}
