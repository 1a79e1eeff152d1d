//! Checks a document's ref-ids (§7), and finds the node that each one belongs to.

use foldhash::HashMap;

use super::mark::Mark;
use super::rules;
use crate::json::{Kind, Value};
use crate::sink::{Quoted, Sink};

/// What owns a ref-id, as far as the document has been read. A position is a [`Value::index`].
#[derive(Clone, Copy, Debug, PartialEq)]
enum Claim {
    /// One bare mark has it, and nothing owns it.
    Dangling,
    /// Several bare marks have it, and nothing owns it.
    EmptyObject,
    /// The first array that starts with it owns it, unless an object turns out to.
    Array { header: u32 },
    /// An object with other members owns it. `end` is the first position after that object.
    Object { end: u32 },
}

/// The owner of each ref-id in a document.
#[derive(Debug, Default)]
pub(super) struct Owners {
    claims: HashMap<u32, Claim>,
    /// Whether the id 1 means the root, as in §6.1.
    root_is_one: bool,
}

impl Owners {
    /// Reports every error of the document at `root`, and gives the owners if it has none.
    pub(super) fn find(root: Value<'_>, sink: &mut Sink<'_>) -> Option<Self> {
        // Where the reader found a repeated name, parsers differ on which members the document even has.
        if sink.has_errors() {
            return None;
        }
        let mut owners = Self::default();
        let (mut first_owner, mut first_head) = (None, None);
        for (mark, is_head) in Mark::all(root) {
            match checked_id(mark, sink) {
                None => {}
                Some(id) if mark.bare => {
                    owners.add_bare(id, mark, is_head);
                    first_head = first_head.or(is_head.then_some(mark.object));
                }
                Some(id) => {
                    owners.add_object(id, mark, sink);
                    first_owner = first_owner.or(Some(mark.object));
                }
            }
            if sink.stopped() {
                break;
            }
        }
        // An owner with a bad id leaves its references dangling. That is the same mistake, so it is not reported again.
        if sink.has_errors() {
            return None;
        }
        let first_empty = owners.check_unowned(root, sink);
        if sink.has_errors() {
            return None;
        }
        advise_of_convention([first_empty, first_head, first_owner], sink);
        Some(owners)
    }

    /// Whether the first element of `array` is its header, and no part of its content.
    pub(super) fn has_header(&self, array: Value<'_>) -> bool {
        self.header_id(array).is_some()
    }

    /// The ref-id that a container owns or refers to.
    pub(super) fn id_of(&self, container: Value<'_>) -> Option<u32> {
        match container.kind() {
            _ if self.root_is_one && container.index() == 0 => Some(1),
            Kind::Array => self.header_id(container),
            _ => Mark::of(container)?.ref_id().ok(),
        }
    }

    fn header_id(&self, array: Value<'_>) -> Option<u32> {
        let mark = Mark::at_head(array)?;
        let id = mark.ref_id().ok()?;
        (self.claims.get(&id)
            == Some(&Claim::Array {
                header: mark.object.index() as u32,
            }))
        .then_some(id)
    }

    fn add_bare(&mut self, id: u32, mark: Mark<'_>, is_head: bool) {
        let header = is_head.then_some(Claim::Array {
            header: mark.object.index() as u32,
        });
        self.claims
            .entry(id)
            .and_modify(|claim| {
                if matches!(claim, Claim::Dangling | Claim::EmptyObject) {
                    *claim = header.unwrap_or(Claim::EmptyObject);
                }
            })
            .or_insert(header.unwrap_or(Claim::Dangling));
    }

    fn add_object(&mut self, id: u32, mark: Mark<'_>, sink: &mut Sink<'_>) {
        let start = mark.object.index();
        match self.claims.entry(id).or_insert(Claim::Dangling) {
            Claim::Object { end } if start < *end as usize => {
                let message = format_args!("this refers to the enclosing node {id}, so it may have no other member");
                sink.error(rules::REF_EXTRA_KEYS, mark.id, message);
            }
            Claim::Object { .. } => {
                let message = format_args!(
                    "an earlier object already has the ref-id {id}; give this one its own, or write only {{\"#\": {id}}}"
                );
                sink.error(rules::DUPLICATE_ID, mark.id, message);
            }
            claim => {
                *claim = Claim::Object {
                    end: (start + mark.object.descendants().len()) as u32,
                }
            }
        }
    }

    /// Reports each id that nothing owns. Gives the first mark that stands for a shared empty object.
    fn check_unowned<'d>(&mut self, root: Value<'d>, sink: &mut Sink<'_>) -> Option<Value<'d>> {
        if !self
            .claims
            .values()
            .any(|claim| matches!(claim, Claim::Dangling | Claim::EmptyObject))
        {
            return None;
        }
        let mut first_empty = None;
        for (mark, _) in Mark::all(root) {
            let Ok(id) = mark.ref_id() else { continue };
            match self.claims.get(&id) {
                Some(Claim::EmptyObject) => first_empty = first_empty.or(Some(mark.object)),
                Some(Claim::Dangling) if id == 1 && self.claims.len() == 1 && mark.object.index() != 0 => {
                    self.root_is_one = true;
                    warn_of_root_reference(root, mark.object, sink);
                }
                Some(Claim::Dangling) => {
                    let message = format_args!("no node has the ref-id {id}; add \"#\": {id} to the object it means");
                    sink.error(rules::DANGLING_REFERENCE, mark.object, message);
                }
                _ => {}
            }
            if sink.stopped() {
                break;
            }
        }
        first_empty
    }
}

/// The document's one id is 1, at `reference`, and nothing owns it. §3.1 writes that for a second edge to any node that
/// it has met, so only if no other node comes first must it mean the root.
fn warn_of_root_reference(root: Value<'_>, reference: Value<'_>, sink: &mut Sink<'_>) {
    let mut earlier = root.descendants().take(reference.index()).skip(1);
    let message = if earlier.any(Value::is_container) {
        "nothing has the ref-id 1, so this is ambiguous: it was read as the root, as in §6.1, but §3.1 writes the \
        same for any object or array that opens before it; give that id to the node that it means"
    } else {
        "nothing has the ref-id 1, so it can only mean the root, as in §6.1; give the root that id"
    };
    sink.warn(rules::ROOT_REFERENCE, reference, message);
}

fn checked_id(mark: Mark<'_>, sink: &mut Sink<'_>) -> Option<u32> {
    let id = mark
        .ref_id()
        .map_err(|bad| _ = sink.error(bad.rule, mark.id, &bad))
        .ok()?;
    if !mark.id.text().bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format_args!(
            "some decoders do not take {} for an integer; write {id}",
            Quoted(mark.id)
        );
        sink.warn(rules::ID_SPELLING, mark.id, message);
    }
    Some(id)
}

/// Warns once that the document depends on how owners are marked. Of the three forms, it points at the one that
/// other decoders are least likely to read as we do.
fn advise_of_convention([empty, head, owner]: [Option<Value<'_>>; 3], sink: &mut Sink<'_>) {
    let forms = [
        (
            empty,
            rules::SHARED_EMPTY_OBJECT,
            "an id that occurs only in references is ambiguous: it was read as one shared empty object, but §3.1 writes \
            the same for any earlier node",
        ),
        (
            head,
            rules::ARRAY_HEADER,
            "an id at the head of an array is ambiguous: it was read as that array's, unless another node has it, but \
            §3.1 writes the same for a reference",
        ),
        (
            owner,
            rules::OWNER_MARKS,
            "\"#\" beside its other members was read as an object's own id",
        ),
    ];
    if let Some((Some(value), rule, reading)) = forms.into_iter().find(|(first, ..)| first.is_some()) {
        let message = format_args!("{reading}; the spec leaves this open, so check that your decoder reads it alike");
        sink.advise(rule, value, message);
    }
}
