//! Graph-JSON behind the [`Spec`] trait.

use wirecheck_model::Operation::{self, Deflate, Encode, Inflate, Validate};

use super::compare::{check_table, check_text, read_document, read_table};
use super::{Graph, deflate, inflate, validate};
use crate::json::Value;
use crate::{Checked, Checker, Limit, Mismatch, Options, Refusal, Setup, Spec, SpecInfo};

pub(crate) static EDITIONS: &[&dyn Spec] = &[&GraphJson];

/// The operation that draws a graph for Graphviz. Only the reference has it.
const DOT: &str = "dot";

static INFO: SpecInfo = SpecInfo {
    operations: &[
        Validate.as_str(),
        Encode.as_str(),
        Inflate.as_str(),
        Deflate.as_str(),
        DOT,
    ],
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
        let operation = Operation::from(operation);
        let graph = match (&operation, expected) {
            (Inflate, Some(table)) => read_table(table),
            (Deflate, None) => read_table(input),
            (Inflate | Deflate | Encode, _) => read_document(expected.unwrap_or(input)),
            // The spec says nothing of drawings.
            _ => return Ok(()),
        };
        let graph = graph.map_err(|error| Mismatch::new(format!("the case has no graph: {error}"), "", ""))?;
        if operation == Inflate {
            check_table(graph, actual)
        } else {
            check_text(graph, actual)
        }
    }
}

struct Prepared(Options);

impl Checker for Prepared {
    fn run(&self, name: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        let Self(options) = self;
        let operation = Operation::from(name);
        let Checked { value, report } = match operation {
            Validate => return Ok(validate(input, options)?.into()),
            Encode | Inflate => inflate(input, options)?,
            Deflate => Graph::from_table(input, options)?,
            _ if name == DOT => inflate(input, options)?,
            _ => return Err(INFO.no_operation(name)),
        };
        let max_bytes = options.limits.max_bytes;
        let bounded = |text: String| Refusal::above(Limit::Bytes, max_bytes, text.len()).map(|()| text);
        let write = |graph: Graph| match operation {
            Inflate => bounded(graph.to_table()),
            Encode | Deflate => deflate(&graph, &options.limits).map(|text| text + "\n"),
            _ => bounded(graph.dot_within(max_bytes)),
        };
        Ok(Checked::new(value.map(write).transpose()?, report))
    }
}
