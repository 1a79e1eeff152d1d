//! The requirements and rulings that diagnostics cite.

use crate::sink::Rule;

pub(super) const ID_TYPE: Rule = Rule::shape("graph-json.id-integer");
pub(super) const ID_INTEGER: Rule = Rule::lexical("graph-json.id-integer");
pub(super) const ID_POSITIVE: Rule = Rule::lexical("graph-json.id-positive");
pub(super) const ID_RANGE: Rule = Rule::lexical("graph-json.id-range");
pub(super) const DUPLICATE_ID: Rule = Rule::structural("graph-json.duplicate-id");
pub(super) const REF_EXTRA_KEYS: Rule = Rule::structural("graph-json.ref-extra-keys");

// These bind what an encoder writes.
pub(super) const ENCODER_FORMS: &str = "graph-json.encoder-forms";
pub(super) const ESCAPE: &str = "graph-json.escape";
pub(super) const PRIMITIVES: &str = "graph-json.primitives";
pub(super) const BACK_EDGE: &str = "graph-json.back-edge";
pub(super) const ONE_NODE_PER_ID: &str = "graph-json.one-node-per-id";
pub(super) const ID_SEQUENCE: &str = "graph-json.id-sequence";

pub(super) const OWNER_MARKS: Rule = Rule::structural("graph-json.ruling.owner-marks");
pub(super) const ARRAY_HEADER: Rule = Rule::structural("graph-json.ruling.array-header");
pub(super) const SHARED_EMPTY_OBJECT: Rule = Rule::structural("graph-json.ruling.shared-empty-object");
pub(super) const DANGLING_REFERENCE: Rule = Rule::structural("graph-json.ruling.dangling-reference");
pub(super) const ROOT_REFERENCE: Rule = Rule::structural("graph-json.ruling.root-reference");
pub(super) const ID_SPELLING: Rule = Rule::lexical("graph-json.ruling.id-spelling");
pub(super) const NUMBER_RANGE: Rule = Rule::lexical("graph-json.ruling.number-range");
pub(super) const NODE_TABLE: Rule = Rule::shape("graph-json.ruling.node-table");
