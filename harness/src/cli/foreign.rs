//! Names the formats that wirecheck does not check, but that are easily taken for one that it does.
//!
//! These are asked only about a document that no spec has recognised or accepted.

use std::fmt;

use wirecheck_reference::json::{Document, Kind, ReadError, Value};
use wirecheck_reference::{Category, Limits, Report, Setup, Spec};

/// A format that is not checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Foreign {
    /// It completes "this is …".
    pub(super) name: &'static str,
    /// What the user can do.
    advice: &'static str,
}

impl fmt::Display for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "this is {}, which wirecheck does not check; {}",
            self.name, self.advice
        )
    }
}

const fn foreign(name: &'static str, advice: &'static str) -> Foreign {
    Foreign { name, advice }
}

const USE_THE_WORKBENCH: &str = "the CEDAR spec leaves that format out (§1.2), so validate it in the Workbench";
const WORKBENCH: Foreign = foreign("the CEDAR Workbench's format (CTM 1.6.0)", USE_THE_WORKBENCH);
const WORKBENCH_YAML: Foreign = foreign("the CEDAR Workbench's format (CTM 1.6.0) in YAML", USE_THE_WORKBENCH);
const LATER_UJG: Foreign = foreign(
    "a later UJG, in JSON-LD",
    "only the plain JSON of ujg@2026-01 is checked, so use the SHACL shapes that are published with your edition",
);
const JSON_SCHEMA: Foreign = foreign(
    "JSON Schema",
    "JSON Structure is another language, so use a JSON Schema validator",
);
const JSON_LD: Foreign = foreign("JSON-LD", "use a JSON-LD processor");
const API: Foreign = foreign("an OpenAPI or AsyncAPI description", "use a validator for that format");
const AVRO: Foreign = foreign("an Avro schema", "use Avro's tools, or convert it to JSON Structure");
const JSON_GRAPH: Foreign = foreign(
    "the JSON Graph Format",
    "Graph-JSON is another format, so use that one's JSON Schema",
);
const QUOTED: Foreign = foreign("JSON inside a JSON string", "it was encoded twice, so decode it once");
const YAML: Foreign = foreign("YAML", "convert it to JSON");
const MARKDOWN: Foreign = foreign(
    "Markdown with JSON in a code fence",
    "keep only the text inside the fence",
);
const JSON_LINES: Foreign = foreign(
    "JSON Lines",
    "put each line in a file of its own, or pass --as ledger if it is a FirstTry ledger",
);
const HTML: Foreign = foreign(
    "an HTML page",
    "if you meant to download a document, fetch the raw file",
);
const XML: Foreign = foreign("XML", "give the document's JSON form");
const TURTLE: Foreign = foreign("RDF in Turtle", "give the document's JSON form");
const ARCHIVE: Foreign = foreign("a compressed file", "unpack it first");
const LFS_POINTER: Foreign = foreign("a Git LFS pointer", "run `git lfs pull` to get the document");

/// Types that every edition of UJG has had. Later ones write them under `@type`.
const UJG_TYPES: [&str; 4] = ["Journey", "State", "CompositeState", "Transition"];

/// How much of a text that is not JSON is looked at.
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// The specs whose documents have a shape of their own. To the others, any JSON is a document.
pub(super) fn has_lookalikes(spec: &dyn Spec) -> bool {
    matches!(spec.info().name, "cedar" | "json-structure" | "ujg")
}

/// What a file is, whether or not it is JSON, unless it has the marks of `spec`.
fn instead_of(spec: &dyn Spec, name: &str, bytes: &[u8], limits: &Limits) -> Option<Foreign> {
    match Document::read(bytes, limits) {
        Ok(document) if !spec.recognises(name, Some(document.root())) => json(document.root()),
        Err(ReadError::Syntax(_)) => text(name, bytes),
        _ => None,
    }
}

/// What the schema of `setup` is, if it is not one of `spec`.
pub(super) fn schema(spec: &dyn Spec, setup: &Setup) -> Option<Foreign> {
    let schema = setup.schema.as_ref().filter(|_| spec.info().takes_schema)?;
    instead_of(spec, &schema.name, &schema.bytes, &setup.options.limits)
}

/// Looks at what a document really is, if `report` rejects it.
///
/// A text that is not JSON is invalid in every spec, so its error is only reworded. JSON of another format may be
/// sound by its own rules, so it should get no verdict: that format is returned.
pub(super) fn explain_rejection(
    report: &mut Report,
    spec: &dyn Spec,
    setup: &Setup,
    name: &str,
    bytes: &[u8],
) -> Option<Foreign> {
    if setup.kind.is_some() || spec.info().kind_implied_by(name).is_some() {
        return None;
    }
    match &mut report.errors[..] {
        [] => None,
        [error] if error.category == Category::Syntax => {
            error.message = text(name, bytes)?.to_string();
            report.notes.clear();
            None
        }
        _ if setup.schema.is_none() && has_lookalikes(spec) => instead_of(spec, name, bytes, &setup.options.limits),
        _ => None,
    }
}

/// The format of a JSON document.
pub(super) fn json(root: Value<'_>) -> Option<Foreign> {
    let has = |name| root.get(name).is_some();
    let string = |name| root.get(name).and_then(Value::as_str).unwrap_or_default();
    let mentions = |name, part| {
        let mut inside = root.get(name).into_iter().flat_map(Value::descendants);
        inside.any(|value| value.as_str().is_some_and(|text| text.contains(part)))
    };
    // CEDAR tags every document with `kind`, and our edition of UJG with `type`.
    let (has_kind, has_type) = (!string("kind").is_empty(), !string("type").is_empty());
    let is_workbench = mentions("@type", "schema.metadatacenter.org/core/")
        || has("schema:isBasedOn") && (has("@context") || has("@id"))
        || has("_ui") && (has("schema:schemaVersion") || has("_valueConstraints"));
    let is_ujg = mentions("@context", "openuji.org")
        || mentions("@type", "UJGDocument")
        || !has("@context") && has("@id") && UJG_TYPES.contains(&&*string("@type"));
    // Our edition of UJG allows `@context`, so that alone may be a document of it that lacks its `type`.
    let is_json_ld = has("@graph")
        || has("@type") && (has("@id") || has("@context"))
        || has("@context") && root.members().nth(1).is_none();
    let is_graph = |graph: Value<'_>| graph.get("nodes").is_some();
    let is_quoted = |text: &str| matches!(text.trim_ascii().as_bytes(), [b'{', .., b'}']) && text.contains("\":");
    [
        (WORKBENCH, is_workbench && !has_kind),
        (LATER_UJG, is_ujg && !has_type),
        (JSON_SCHEMA, string("$schema").contains("://json-schema.org/")),
        (
            API,
            has("info") && ["openapi", "swagger", "asyncapi"].into_iter().any(has),
        ),
        (
            AVRO,
            string("type") == "record" && root.get("fields").is_some_and(|fields| fields.kind() == Kind::Array),
        ),
        (JSON_LD, is_json_ld && !has_type && !has_kind),
        (JSON_GRAPH, root.get("graph").is_some_and(is_graph) && !has_type),
        (QUOTED, root.as_str().is_some_and(|text| is_quoted(&text))),
    ]
    .into_iter()
    .find_map(|(format, matches)| matches.then_some(format))
}

/// The format of a file that is not JSON. A broken JSON text gets none, since its syntax error says more.
pub(super) fn text(name: &str, bytes: &[u8]) -> Option<Foreign> {
    if matches!(
        bytes,
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..]
    ) {
        return Some(ARCHIVE);
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let lines = || {
        head.trim_start_matches('\u{FEFF}')
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
    };
    let first = lines().find(|line| !line.starts_with('#'))?.trim_start();
    let starts = |prefix: &str| {
        first
            .get(..prefix.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    let is_json = |line: &str| Document::read(line.as_bytes(), &Limits::default()).is_ok();
    if first.starts_with(['{', '[']) {
        let is_record = |line: &&str| line.starts_with('{') && is_json(line);
        return (lines().take(2).filter(is_record).count() == 2).then_some(JSON_LINES);
    }
    let opens_json = |(fence, next): (&str, &str)| is_fence(fence) && next.trim_start().starts_with(['{', '[']);
    let is_yaml = first == "---" || starts("%YAML") || is_yaml_entry(first) || has_extension(name, &["yaml", "yml"]);
    let has_line = |start| lines().any(|line| line.starts_with(start));
    let is_workbench = ["type: template", "type: element", "type: instance"]
        .into_iter()
        .any(has_line)
        && has_line("name:")
        || has_line("modelVersion: 1.");
    [
        (LFS_POINTER, starts("version https://git-lfs")),
        (HTML, starts("<!doctype html") || starts("<html")),
        (XML, starts("<?xml") || starts("<rdf:")),
        (TURTLE, starts("@prefix ") || starts("@base ") || starts("prefix ")),
        (
            MARKDOWN,
            lines().zip(lines().skip(1)).any(opens_json) && !has_extension(name, &["yaml", "yml"]),
        ),
        (WORKBENCH_YAML, is_yaml && is_workbench),
        (YAML, is_yaml),
    ]
    .into_iter()
    .find_map(|(format, matches)| matches.then_some(format))
}

/// The extensions of the files in a folder that are not read as documents, but that the user may think are.
pub(super) const EXTENSIONS: &[&str] = &[
    "yaml", "yml", "md", "ttl", "rdf", "xml", "avsc", "json5", "jsonc", "ndjson", "gz",
];

/// What to call a file with one of those [`EXTENSIONS`], given its start. A README is not worth a word.
pub(super) fn passed_over(name: &str, head: &[u8]) -> Option<Foreign> {
    if has_extension(name, &["md"]) && !is_fence(String::from_utf8_lossy(head).trim_start_matches('\u{FEFF}')) {
        return None;
    }
    let by_extension = [
        (&["avsc"][..], AVRO),
        (
            &["json5", "jsonc"],
            foreign("JSON5 or JSON with comments", "convert it to JSON"),
        ),
        (&["ndjson"], JSON_LINES),
    ];
    let named = by_extension
        .into_iter()
        .find(|(extensions, _)| has_extension(name, extensions));
    named.map(|(_, format)| format).or_else(|| text(name, head))
}

fn is_fence(line: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence))
}

/// `key: value`, `key:` or `- key: value`, with a key that is one word without quotes.
fn is_yaml_entry(line: &str) -> bool {
    let entry = line.strip_prefix("- ").unwrap_or(line);
    let key = entry.split_once(": ").map(|(key, _)| key).or(entry.strip_suffix(':'));
    key.is_some_and(|key| !key.is_empty() && key.chars().all(|it| it.is_alphanumeric() || "$_-.:".contains(it)))
}

pub(super) fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, found)| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}
