//! The SDK's valid schemas that use Validation, and its invalid instances of them.

use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};
use serde_json::{Map, Value};
use wirecheck_reference::Options;
use wirecheck_reference::json_structure::{Edition, Schema};

/// The SDK's code for each error, with the requirements that it may mean.
const REQUIREMENTS: &[(&str, &[&str])] = &[
    ("DEPENDENT_REQUIRED", &["dependent-required"]),
    ("MAP_KEY_INVALID", &["key-names"]),
    ("MAP_MAX_ENTRIES", &["max-entries"]),
    ("MAP_MIN_ENTRIES", &["min-entries"]),
    ("MAX_CONTAINS", &["max-contains"]),
    ("MAX_ITEMS", &["max-items"]),
    ("MAX_PROPERTIES", &["max-properties"]),
    ("MIN_CONTAINS", &["contains", "min-contains"]),
    ("MIN_ITEMS", &["min-items"]),
    ("MIN_PROPERTIES", &["min-properties"]),
    ("NUMBER_EXCLUSIVE_MAXIMUM", &["exclusive-maximum"]),
    ("NUMBER_EXCLUSIVE_MINIMUM", &["exclusive-minimum"]),
    ("NUMBER_MAXIMUM", &["maximum"]),
    ("NUMBER_MINIMUM", &["minimum"]),
    ("NUMBER_MULTIPLE_OF", &["multiple-of"]),
    ("SET_DUPLICATE", &["set-unique"]),
    ("STRING_MIN_LENGTH", &["min-length"]),
    ("STRING_PATTERN_MISMATCH", &["pattern", "pattern-whole"]),
];

pub(crate) fn trials(folder: &Path) -> Vec<Trial> {
    let name = |file: &Path| {
        format!(
            "json-structure-companions/{}",
            file.strip_prefix(folder).unwrap_or(file).display()
        )
    };
    let (schemas, mut trials) = (files(&folder.join("schemas")), Vec::new());
    for schema in &schemas {
        let file_name = schema.file_name().unwrap_or_default().to_string_lossy();
        for instance in files(
            &folder
                .join("instances")
                .join(file_name.trim_end_matches(".struct.json")),
        ) {
            let schema = schema.clone();
            trials.push(Trial::test(name(&instance), move || is_rejected(&schema, &instance)));
        }
    }
    let counts = (schemas.len(), trials.len());
    trials.extend(
        schemas
            .into_iter()
            .map(|schema| Trial::test(name(&schema), move || compile(&schema).map(drop))),
    );
    trials.push(Trial::test(
        "json-structure-companions/is-whole",
        move || match counts {
            (16, 28) => Ok(()),
            (schemas, instances) => {
                Err(format!("there are {schemas} schemas and {instances} instances, not 16 and 28").into())
            }
        },
    ));
    trials
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    files.sort();
    files
}

fn compile(file: &Path) -> Result<Schema, Failed> {
    Ok(Schema::compile(&std::fs::read(file)?, Edition::Draft04, &Options::default())?.into_result()?)
}

fn is_rejected(schema: &Path, instance: &Path) -> Result<(), Failed> {
    let mut members: Map<String, Value> = serde_json::from_slice(&std::fs::read(instance)?)?;
    let code = members
        .get("_expectedError")
        .and_then(|code| code.as_str()?.strip_prefix("INSTANCE_"));
    let (_, wanted) = REQUIREMENTS
        .iter()
        .find(|(known, _)| Some(*known) == code)
        .ok_or("its _expectedError is unknown")?;
    // The SDK keeps notes in members that start with `_`, and so puts an instance that is no object under `value`.
    members.retain(|name, _| !name.starts_with('_'));
    let declared: Value = serde_json::from_slice(&std::fs::read(schema)?)?;
    let is_wrapped = declared.pointer("/properties/value").is_none() && members.len() == 1;
    let value = members
        .get("value")
        .filter(|_| is_wrapped)
        .cloned()
        .unwrap_or(Value::Object(members));
    let report = compile(schema)?.validate(value.to_string().as_bytes(), &Options::default())?;
    let is_wanted = |id: &str| {
        id.strip_prefix("json-structure.")
            .is_some_and(|id| wanted.contains(&id))
    };
    if report.errors.iter().any(|error| is_wanted(error.requirement)) {
        Ok(())
    } else {
        Err(format!("it should break {}, but has: {report}", wanted.join(" or ")).into())
    }
}
