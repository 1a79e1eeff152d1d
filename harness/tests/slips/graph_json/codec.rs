//! A recursive Graph-JSON encoder and decoder, which does not mark owners as the reference does.

use std::collections::HashMap;

use wirecheck_reference::json::{Kind, Value, quote};

use super::table::{Graph, Item, Node, edges};
use crate::sketch::{container, require, slips};

slips! {
    /// Python's `isinstance(True, int)`.
    BooleanIsId,
    /// `parseInt` reads an id from a string.
    StringIsId,
    /// `Math.trunc`, or a cast, cuts an id's fraction.
    TruncatesId,
    /// `id | 0`, or a cast to `int`, wraps an id at 32 bits.
    WrapsId,
    /// The largest id is taken to be 2^31.
    RangeOffByOne,
    /// `if (object["#"])` takes an id of 0 or null for no id at all.
    FalsyIdIsAbsent,
    /// Ids count from 0, as in §6.2.
    IdsFromZero,
    /// The counter is not reset between documents.
    CounterIsGlobal,
    /// Ids are compared as Java's boxed integers, which are the same object only up to 127.
    BoxedIds,
    /// Any key that starts with `#` is escaped and unescaped.
    EscapesByPrefix,
    /// Python's `$` matches before a final newline.
    DollarAllowsNewline,
    /// Ruby's `^` and `$` match at each line.
    AnchorsMatchLines,
    /// `all(c == "#" for c in key)` is true of the empty key.
    EmptyKeyIsEscaped,
    /// `lstrip("#")` leaves one `#` however many there were.
    UnescapesToOneHash,
    /// String values are escaped as keys are.
    EscapesValues,
    /// The keys of an object that owns an id are not unescaped.
    OwnerIsNotUnescaped,
    /// Members are copied by assignment, which loses `__proto__`.
    LosesProto,
    /// The table of seen nodes goes by equality, as a Java `HashMap` does.
    EqualNodesAreOne,
    /// Only the nodes on the way from the root are remembered, so cycles are kept and other sharing is not.
    RemembersAncestorsOnly,
    /// Arrays that have been written are forgotten.
    ForgetsArrays,
    /// Python's `if not value` takes an empty container for a primitive.
    EmptyIsPrimitive,
    /// A second owner of an id replaces the first.
    AllowsSecondOwner,
    /// The recursion has no limit but the stack.
    NoDepthLimit,
}

/// How a decoder is to know which node has an id. The spec does not say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Owners {
    /// An object has `"#"` among its members. Any other node is wrapped: `{"#": n, "#=": node}`.
    Marked,
    /// A node's id is its rank in the document, as §6.1 suggests.
    Counted,
    /// As §3.1 and §4.1 have it: ids go by first back-edge, and an unknown id makes an empty object.
    Untold,
}

const WRAPPED: &str = "#=";
const MAX_DEPTH: usize = 200;
/// The depth at which Python's stack overflows.
const STACK_DEPTH: usize = 1000;
/// After so many nodes, a blow-up counts as running out of memory.
const MEMORY: usize = 20_000;

impl Slip {
    /// Whether the slip breaks a MUST in an implementation that tells owners in this way.
    pub(super) fn applies_to(self, owners: Owners) -> bool {
        match self {
            Self::NoDepthLimit => false,
            // Without marks there are no owners, and no document is large enough for such an id to name a node.
            Self::OwnerIsNotUnescaped | Self::AllowsSecondOwner | Self::RangeOffByOne => owners == Owners::Marked,
            _ => true,
        }
    }

    fn is_escape_key(self, key: &str) -> bool {
        let hashes = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte == b'#');
        match self {
            Self::EscapesByPrefix => key.starts_with('#'),
            Self::DollarAllowsNewline => hashes(key.strip_suffix('\n').unwrap_or(key)),
            Self::AnchorsMatchLines => key.lines().any(hashes),
            Self::EmptyKeyIsEscaped => key.is_empty() || hashes(key),
            _ => hashes(key),
        }
    }

    fn escape(self, key: &str) -> String {
        if self.is_escape_key(key) {
            format!("#{key}")
        } else {
            key.to_owned()
        }
    }

    fn unescape(self, key: &str) -> String {
        match self.is_escape_key(key) {
            true if self == Self::UnescapesToOneHash => "#".to_owned(),
            true => key.chars().skip(1).collect(),
            false => key.to_owned(),
        }
    }

    fn first_id(self) -> i64 {
        match self {
            Self::IdsFromZero => 0,
            Self::CounterIsGlobal => 2,
            _ => 1,
        }
    }

    fn read_id(self, value: Value<'_>) -> Option<i64> {
        let id = match (self, value.kind()) {
            (Self::BooleanIsId, Kind::Boolean) => i64::from(value.as_bool()?),
            (Self::StringIsId, Kind::String) => value.as_str()?.parse().ok()?,
            (Self::TruncatesId, _) => value.text().parse::<f64>().ok()? as i64,
            (Self::WrapsId, _) => i64::from(value.text().parse::<i64>().ok()? as i32),
            _ => value.text().parse().ok()?,
        };
        let last = i64::from(i32::MAX) + i64::from(self == Self::RangeOffByOne);
        (self.first_id().min(1)..=last).contains(&id).then_some(id)
    }

    /// Rejects a depth above the limit. Unwinding stands for the error that a runtime throws.
    fn descend(self, depth: usize) -> Option<usize> {
        if depth >= STACK_DEPTH {
            std::panic::resume_unwind(Box::new("the stack overflows"));
        }
        (depth < MAX_DEPTH || self == Self::NoDepthLimit).then_some(depth + 1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Codec {
    pub(super) owners: Owners,
    pub(super) slip: Slip,
}

impl Codec {
    /// Writes the graph twice: once to learn which nodes are shared, and again with their ids.
    pub(super) fn deflate(self, graph: &Graph) -> Option<String> {
        let mut deflater = Deflater {
            codec: self,
            graph,
            seen: HashMap::new(),
            shared: Vec::new(),
            written: 0,
        };
        deflater.item(&graph.root, 0)?;
        deflater.seen.clear();
        deflater.written = 0;
        deflater.item(&graph.root, 0)
    }

    pub(super) fn inflate(self, root: Value<'_>) -> Option<Graph> {
        let mut inflater = Inflater {
            codec: self,
            nodes: Vec::new(),
            by_id: HashMap::new(),
        };
        let root = inflater.item(root, 0)?;
        Some(Graph {
            root,
            nodes: inflater.nodes,
        })
    }
}

struct Deflater<'g> {
    codec: Codec,
    graph: &'g Graph,
    /// The rank at which each node was written.
    seen: HashMap<usize, usize>,
    /// The nodes that have a back-edge, in the order of their first.
    shared: Vec<usize>,
    written: usize,
}

impl Deflater<'_> {
    fn item(&mut self, item: &Item, depth: usize) -> Option<String> {
        let Codec { owners, slip } = self.codec;
        let nodes = &self.graph.nodes;
        let index = match *item {
            Item::Primitive(ref text) => {
                let string = serde_json::from_str::<String>(text)
                    .ok()
                    .filter(|_| slip == Slip::EscapesValues);
                return Some(string.map_or(text.clone(), |string| quote(&slip.escape(&string))));
            }
            Item::Node(index) if slip == Slip::EqualNodesAreOne => {
                nodes.iter().position(|node| Some(node) == nodes.get(index))?
            }
            Item::Node(index) => index,
        };
        if let Some(&rank) = self.seen.get(&index) {
            if !self.shared.contains(&index) {
                self.shared.push(index);
            }
            let place = if owners == Owners::Counted {
                rank
            } else {
                self.place(index)?
            };
            return Some(format!(r##"{{"#":{}}}"##, place as i64 + slip.first_id()));
        }
        self.first_occurrence(index, slip.descend(depth)?)
    }

    fn place(&self, index: usize) -> Option<usize> {
        self.shared.iter().position(|&shared| shared == index)
    }

    fn first_occurrence(&mut self, index: usize, depth: usize) -> Option<String> {
        let Codec { owners, slip } = self.codec;
        let node = self.graph.nodes.get(index)?;
        self.seen.insert(index, self.written);
        self.written += 1;
        require(self.written < MEMORY)?;
        let mut parts = Vec::new();
        for (key, item) in &node.edges {
            parts.push(node.part(&slip.escape(key), self.item(item, depth)?));
        }
        let forgets = match slip {
            Slip::RemembersAncestorsOnly => true,
            Slip::ForgetsArrays => node.is_array,
            Slip::EmptyIsPrimitive => node.edges.is_empty(),
            _ => false,
        };
        if forgets {
            self.seen.remove(&index);
        }
        let Some(place) = self.place(index).filter(|_| owners == Owners::Marked) else {
            return Some(container(node.is_array, &parts));
        };
        if node.is_array || node.edges.is_empty() || node.edges.iter().any(|(key, _)| key == WRAPPED) {
            parts = vec![format!("{}:{}", quote(WRAPPED), container(node.is_array, &parts))];
        }
        parts.insert(0, format!(r##""#":{}"##, place as i64 + slip.first_id()));
        Some(container(false, &parts))
    }
}

struct Inflater {
    codec: Codec,
    nodes: Vec<Node>,
    by_id: HashMap<i64, usize>,
}

impl Inflater {
    fn item(&mut self, value: Value<'_>, depth: usize) -> Option<Item> {
        let Codec { owners, slip } = self.codec;
        if !value.is_container() {
            let string = value.as_str().filter(|_| slip == Slip::EscapesValues);
            let text = string.map_or(value.text().to_owned(), |string| quote(&slip.unescape(&string)));
            return Some(Item::Primitive(text));
        }
        let is_falsy = |id: &Value<'_>| matches!(id.text(), "0" | "null" | "false");
        let Some(id) = value
            .get("#")
            .filter(|id| slip != Slip::FalsyIdIsAbsent || !is_falsy(id))
        else {
            let rank = (owners == Owners::Counted).then_some(self.nodes.len() as i64 + slip.first_id());
            return self.node(value, rank, depth);
        };
        let id = slip.read_id(id)?;
        let known = self.by_id.get(&id).filter(|_| slip != Slip::BoxedIds || id <= 127);
        let is_reference = value.members().count() == 1;
        match (owners, known) {
            (_, Some(&index)) if is_reference => Some(Item::Node(index)),
            (Owners::Marked, _) if !is_reference && (known.is_none() || slip == Slip::AllowsSecondOwner) => {
                self.node(value.get(WRAPPED).unwrap_or(value), Some(id), depth)
            }
            (Owners::Untold, None) => self.node(value, Some(id), depth),
            _ => None,
        }
    }

    fn node(&mut self, value: Value<'_>, id: Option<i64>, depth: usize) -> Option<Item> {
        let slip = self.codec.slip;
        let (index, depth) = (self.nodes.len(), slip.descend(depth)?);
        self.by_id.extend(id.map(|id| (id, index)));
        self.nodes.push(Node::default());
        self.nodes[index].is_array = value.kind() == Kind::Array;
        for (key, value) in edges(value).filter(|(key, _)| key != "#") {
            let item = self.item(value, depth)?;
            let key = match slip {
                Slip::LosesProto if key == "__proto__" => continue,
                Slip::OwnerIsNotUnescaped if id.is_some() => key,
                _ => slip.unescape(&key),
            };
            self.nodes[index].edges.push((key, item));
        }
        Some(Item::Node(index))
    }
}
