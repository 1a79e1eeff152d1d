//! `golden.json`: documents with the places that must be one node, and documents that must be rejected.

use std::path::Path;

use libtest_mimic::{Failed, Trial};
use serde_json::Value;
use wirecheck_reference::graph_json::{Graph, Node, NodeId, deflate, inflate, validate};
use wirecheck_reference::{Limits, Options};

pub(crate) fn trials(folder: &Path) -> Vec<Trial> {
    let golden = match read(&folder.join("golden.json")) {
        Ok(golden) => golden,
        Err(cause) => return vec![Trial::test("graph-json/golden.json", || Err(cause))],
    };
    let mut trials = Vec::new();
    for (group, check) in [
        ("correct", correct as fn(&Value) -> Result<(), Failed>),
        ("invalid", invalid),
    ] {
        let Some(cases) = golden[group].as_object().filter(|cases| !cases.is_empty()) else {
            return vec![Trial::test(format!("graph-json/{group}"), || {
                Err("golden.json has no such cases".into())
            })];
        };
        for (name, case) in cases.clone() {
            let check = if name == "ref-with-extras" {
                invalid_beside_an_owner
            } else {
                check
            };
            trials.push(Trial::test(format!("graph-json/{group}/{name}"), move || check(&case)));
        }
    }
    trials
}

fn read(file: &Path) -> Result<Value, Failed> {
    Ok(serde_json::from_slice(&std::fs::read(file)?)?)
}

/// The assertions hold of the document, and again once the reference has written it in its own way.
fn correct(case: &Value) -> Result<(), Failed> {
    let graph = inflate(case["doc"].to_string().as_bytes(), &Options::default())?.into_result()?;
    assertions(case, &graph)?;
    let text = deflate(&graph, &Limits::default())?;
    assertions(case, &inflate(text.as_bytes(), &Options::default())?.into_result()?)
}

fn assertions(case: &Value, graph: &Graph) -> Result<(), Failed> {
    let node = |pointer: &str| -> Result<NodeId, Failed> {
        graph
            .pointer(pointer)
            .and_then(|item| item.as_node())
            .ok_or_else(|| format!("no node at {pointer}").into())
    };
    for group in serde_json::from_value::<Vec<Vec<String>>>(case["aliases"].clone())? {
        for pair in group.windows(2) {
            if node(&pair[0])? != node(&pair[1])? {
                return Err(format!("{} and {} are different nodes", pair[0], pair[1]).into());
            }
        }
    }
    for (pointer, keys) in case["expect-keys"].as_object().into_iter().flatten() {
        let Node::Object(members) = &graph[node(pointer)?] else {
            return Err(format!("{pointer} is an array").into());
        };
        for key in serde_json::from_value::<Vec<String>>(keys.clone())? {
            if !members.iter().any(|(found, _)| **found == key) {
                return Err(format!("{pointer} lacks the key {key:?}").into());
            }
        }
    }
    Ok(())
}

fn is_valid(document: &Value) -> Result<bool, Failed> {
    Ok(validate(document.to_string().as_bytes(), &Options::default())?.is_valid())
}

fn invalid(case: &Value) -> Result<(), Failed> {
    if is_valid(&case["doc"])? {
        Err("it was accepted".into())
    } else {
        Ok(())
    }
}

/// Alone, this document is an owner like those of the correct cases. Its authors' tests add a second owner first.
fn invalid_beside_an_owner(case: &Value) -> Result<(), Failed> {
    let document = &case["doc"];
    match (
        is_valid(document)?,
        is_valid(&Value::Array(vec![document.clone(), document.clone()]))?,
    ) {
        (true, false) => Ok(()),
        (false, _) => Err("it was rejected alone".into()),
        (_, true) => Err("it was accepted beside another owner".into()),
    }
}
