//! Graph-JSON behind the [`Spec`] trait.

use super::compare::{check_table, check_text, read_document, read_table};
use super::{Graph, deflate, inflate, validate};
use crate::json::Value;
use crate::{Checked, Checker, Limit, Mismatch, Options, Refusal, Setup, Spec, SpecInfo};

pub(crate) static EDITIONS: &[&dyn Spec] = &[&GraphJson];

static INFO: SpecInfo = SpecInfo {
    operations: &["validate", "encode", "inflate", "deflate", "dot"],
    extensions: &["gjson", "graphjson"],
    ..SpecInfo::new("graph-json", "0.1")
};

struct GraphJson;

impl Spec for GraphJson {
    fn info(&self) -> &SpecInfo {
        &INFO
    }

    /// Any JSON may be Graph-JSON, so only the extensions of §9 tell.
    fn recognises(&self, file_name: &str, _: Option<Value<'_>>) -> bool {
        let extension = file_name.rsplit_once('.').map_or("", |(_, extension)| extension);
        INFO.extensions
            .iter()
            .any(|known| known.eq_ignore_ascii_case(extension))
    }

    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal> {
        INFO.admit(setup)?;
        Ok(Box::new(Prepared(setup.options.clone())))
    }

    /// The output is held to the graph that `expected` stands for, or else the graph that `input` does.
    fn compare(&self, operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
        let graph = match (operation, expected) {
            ("inflate", Some(table)) => read_table(table),
            ("deflate", None) => read_table(input),
            ("inflate" | "deflate" | "encode", _) => read_document(expected.unwrap_or(input)),
            // The spec says nothing of drawings.
            _ => return Ok(()),
        };
        let graph = graph.map_err(|fault| Mismatch::new(format!("the case has no graph: {fault}"), "", ""))?;
        if operation == "inflate" {
            check_table(graph, actual)
        } else {
            check_text(graph, actual)
        }
    }
}

struct Prepared(Options);

impl Checker for Prepared {
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        let Self(options) = self;
        let Checked { value, report } = match operation {
            "validate" => return Ok(validate(input, options)?.into()),
            "encode" | "inflate" | "dot" => inflate(input, options)?,
            "deflate" => Graph::from_table(input, options)?,
            _ => return Err(INFO.no_operation(operation)),
        };
        let max_bytes = options.limits.max_bytes;
        let bounded = |text: String| Refusal::above(Limit::Bytes, max_bytes, text.len()).map(|()| text);
        let write = |graph: Graph| match operation {
            "inflate" => bounded(graph.to_table()),
            "dot" => bounded(graph.dot_within(max_bytes)),
            _ => deflate(&graph, &options.limits).map(|text| text + "\n"),
        };
        Ok(Checked::new(value.map(write).transpose()?, report))
    }
}
