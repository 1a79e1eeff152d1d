//! Judges another implementation's output, without assuming how it marks owners.
//!
//! §3 fixes the whole text of a graph that shares no node. For any other graph it fixes the content, the
//! references and the ids, and the implementation's own inflation has to show the rest (§4.2).

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use wirecheck_model::OutputFault;

use super::isomorphism::{Difference, difference};
use super::mark::{Mark, escape, is_escape_key};
use super::walk::Step;
use super::{Graph, Item, deflate, inflate, rules};
use crate::json::{Document, Value, Writer};
use crate::sink::Quoted;
use crate::{Checked, Limits, Mismatch, Options, Refusal};

/// Nothing here recurses, and an output may be deeper than its input, so depth is not limited.
fn options() -> Options {
    Options {
        limits: Limits {
            max_depth: usize::MAX,
            ..Limits::default()
        },
        ..Options::default()
    }
}

fn graph_of(read: Result<Checked<Graph>, Refusal>) -> Result<Graph, String> {
    let graph = read
        .map_err(|refusal| refusal.to_string())?
        .into_result()
        .map_err(|report| report.to_string())?;
    Ok(graph)
}

pub(super) fn read_table(table: &[u8]) -> Result<Graph, String> {
    graph_of(Graph::from_table(table, &options()))
}

pub(super) fn read_document(document: &[u8]) -> Result<Graph, String> {
    graph_of(inflate(document, &options()))
}

/// Whether `table` is a node table of `graph`.
pub(super) fn check_table(graph: Graph, table: &[u8]) -> Result<(), Mismatch> {
    let graph = graph.normalised();
    let found = read_table(table).map(Graph::normalised).map_err(|error| {
        let reason = format!("the output is not a node table: {error}");
        Mismatch::new(reason, graph.to_table(), lossy(table)).because(OutputFault::Unreadable)
    })?;
    difference(&graph, &found).map_or(Ok(()), |Difference { fault, reason }| {
        Err(Mismatch::new(reason, graph.to_table(), found.to_table()).because(fault))
    })
}

/// Whether a conforming encoder could write `text` for `graph`. A mismatch shows the reference's text as an example.
pub(super) fn check_text(graph: Graph, text: &[u8]) -> Result<(), Mismatch> {
    audit(&graph, text).map_err(|Difference { fault, reason }| {
        let example = deflate(&graph, &options().limits).unwrap_or_default();
        Mismatch::new(reason, laid_out(example.as_bytes()), laid_out(text)).because(fault)
    })
}

fn unreadable(reason: String) -> Difference {
    let fault = OutputFault::Unreadable;
    Difference { fault, reason }
}

fn breaks(requirement: &str, reason: String) -> Difference {
    let requirement = requirement.to_owned();
    let fault = OutputFault::Invalid { requirement };
    Difference { fault, reason }
}

fn audit(graph: &Graph, text: &[u8]) -> Result<(), Difference> {
    let document = Document::read(text, &options().limits)
        .map_err(|error| unreadable(format!("the output is not JSON: {error}")))?;
    if let Some(key) = document.duplicate_names().next() {
        return Err(breaks(
            rules::ENCODER_FORMS,
            format!("the member at {} is written twice", quoted_path(key)),
        ));
    }
    let due = Census::of_graph(graph);
    if due.references == 0 {
        if let Some((mark, _)) = Mark::all(document.root()).next() {
            let reason = format!(
                "no node is shared, so {} is a needless id or an unescaped key",
                quoted_path(mark.id)
            );
            return Err(breaks(rules::ENCODER_FORMS, reason));
        }
        let found = read_document(text).map_err(unreadable)?;
        return difference(&graph.clone().normalised(), &found.normalised()).map_or(Ok(()), Err);
    }
    let found = Census::of_text(document.root())?;
    due.check_content(&found)?;
    if found.references < due.references {
        let (due, found) = (due.references, found.references);
        let reason = format!("back-edges: {due}, but references of the form {{\"#\": n}}: {found}");
        return Err(breaks(rules::BACK_EDGE, reason));
    }
    if found.ids.len() < due.ids.len() {
        let reason = format!("shared nodes: {}, but ref-ids: {}", due.ids.len(), found.ids.len());
        return Err(breaks(rules::ONE_NODE_PER_ID, reason));
    }
    // An encoder that marks no owner may number all nodes, which leaves gaps (`graph-json.ruling.id-order`).
    let unmarked = found.marks == due.references;
    let counts_all_nodes = unmarked && found.ids.iter().all(|&id| id <= due.nodes);
    match (1..=found.ids.len()).find(|id| !found.ids.contains(id)) {
        Some(gap) if !counts_all_nodes => Err(breaks(
            rules::ID_SEQUENCE,
            format!("ref-ids must run from 1 in steps of 1, but {gap} is left out"),
        )),
        _ => Ok(()),
    }
}

/// A key or a primitive of a graph. Its text must have each one, wherever the encoder puts it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Token<'a> {
    Key(Cow<'a, str>),
    Primitive(Item),
}

impl Token<'_> {
    fn primitive(mut item: Item) -> Self {
        item.normalise();
        Self::Primitive(item)
    }
}

/// Counts of what a graph needs in its text, or of what a text has.
#[derive(Default)]
struct Census<'a> {
    tokens: Vec<Token<'a>>,
    /// Back-edges, or objects in the exact one-key form.
    references: usize,
    /// The shared nodes, or the ref-ids.
    ids: HashSet<usize>,
    /// In a graph, its nodes.
    nodes: usize,
    /// In a text, its `"#"` members.
    marks: usize,
}

impl<'a> Census<'a> {
    fn of_graph(graph: &'a Graph) -> Self {
        let mut census = Self::default();
        for step in graph.walk() {
            census.tokens.extend(step.key().map(|key| Token::Key(escape(key))));
            match step {
                Step::Primitive(_, item) => census.tokens.push(Token::primitive(item.clone())),
                Step::FirstOccurrence(..) => census.nodes += 1,
                Step::BackEdge(_, node) => {
                    census.references += 1;
                    census.ids.insert(node.0);
                }
                Step::End(_) => {}
            }
        }
        census
    }

    fn of_text(root: Value<'a>) -> Result<Self, Difference> {
        let mut census = Self::default();
        for container in root.descendants() {
            let mark = Mark::of(container);
            if let Some(mark) = mark {
                let id = mark
                    .ref_id()
                    .map_err(|bad| breaks(bad.rule.id, format!("at {}, {bad}", quoted_path(mark.id))))?;
                census.ids.insert(id as usize);
                census.marks += 1;
                census.references += usize::from(mark.bare);
            }
            census
                .tokens
                .extend(container.members().map(|member| Token::Key(member.name)));
            let values = container
                .members()
                .map(|member| member.value)
                .chain(container.elements());
            let content = values.filter(|value| mark.is_none_or(|mark| mark.id.index() != value.index()));
            census
                .tokens
                .extend(content.filter_map(Item::primitive).map(Token::primitive));
        }
        Ok(census)
    }

    /// The text may have more than the graph, since marking owners may take keys and primitives.
    fn check_content(&self, text: &Self) -> Result<(), Difference> {
        let mut spare: HashMap<&Token<'_>, usize> = HashMap::default();
        text.tokens
            .iter()
            .for_each(|token| *spare.entry(token).or_default() += 1);
        for token in &self.tokens {
            match (spare.get_mut(token), token) {
                (Some(count @ 1..), _) => *count -= 1,
                (_, Token::Key(key)) => {
                    let requirement = if is_escape_key(key) {
                        rules::ESCAPE
                    } else {
                        rules::ENCODER_FORMS
                    };
                    return Err(breaks(
                        requirement,
                        format!("a member written as {} is missing", Quoted(&**key)),
                    ));
                }
                (_, Token::Primitive(item)) => {
                    return Err(breaks(
                        rules::PRIMITIVES,
                        format!("a value {} is missing", item.quoted()),
                    ));
                }
            }
        }
        Ok(())
    }
}

fn quoted_path(value: Value<'_>) -> String {
    Quoted(value.path().as_str()).to_string()
}

fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}

fn laid_out(text: &[u8]) -> String {
    let Ok(document) = Document::read(text, &Limits::default()) else {
        return lossy(text).into_owned();
    };
    let mut out = Writer::pretty();
    out.comparable(document.root());
    out.finish()
}
