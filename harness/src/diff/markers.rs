//! Tells apart the bugs that look alike from outside.
//!
//! An implementation that rejects a valid document need not say why. So we count, for small attributes of
//! documents (a member name, a short value, the shape of a string, a kind of escape), how often it fails
//! and passes when they are present. The attribute of a shrunk document that best predicts failure is that
//! bug's marker. Later hits that have the marker are the same bug; one without it is shrunk in its turn.
//! A bug that takes several things at once has no such attribute, and is marked by its shrunk document's member names.

use std::hash::{DefaultHasher, Hash, Hasher};

use wirecheck_model::Case;
use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Value};

/// A hash of an attribute.
type Attribute = u16;

/// The attributes that a bug's documents all have. An empty one fits every document.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Marker(Vec<Attribute>);

impl Marker {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it fits a case, given that case's [`of`].
    pub(super) fn fits(&self, attributes: &Self) -> bool {
        self.0.iter().all(|wanted| attributes.0.binary_search(wanted).is_ok())
    }

    /// Four hexadecimal digits, or none, to tell findings' names apart.
    pub(super) fn tag(&self) -> String {
        self.0
            .iter()
            .copied()
            .reduce(|all, one| all ^ one)
            .map(|tag| format!("{tag:04x}"))
            .unwrap_or_default()
    }
}

/// An attribute is a marker if a document that has it is at least this likely to fail.
const CONVINCING: f64 = 0.75;
/// The same threshold where the implementation gave a message, since hits with one message are usually one bug.
const COMPELLING: f64 = 0.9;
/// Chances that are this close count as equal.
const MARGIN: f64 = 0.1;

/// The counts have settled after this many documents, and reading more would only cost time.
const SAMPLE: u32 = 10_000;
/// Until a document fails, only so many are read, since the counts may never be needed.
const SAMPLE_WITHOUT_FAILURE: u32 = 500;

pub(super) struct AttributeCounts {
    /// Passes and failures, for each attribute.
    counts: Vec<[u32; 2]>,
    seen: u32,
    has_failed: bool,
}

impl Default for AttributeCounts {
    fn default() -> Self {
        Self {
            counts: vec![[0; 2]; usize::from(Attribute::MAX) + 1],
            seen: 0,
            has_failed: false,
        }
    }
}

impl AttributeCounts {
    pub(super) fn learn(&mut self, case: &Case, failed: bool) {
        self.has_failed |= failed;
        let wanted = if self.has_failed {
            SAMPLE
        } else {
            SAMPLE_WITHOUT_FAILURE
        };
        if self.seen < wanted {
            self.seen += 1;
            of(case)
                .0
                .into_iter()
                .for_each(|found| self.counts[usize::from(found)][usize::from(failed)] += 1);
        }
    }

    /// The likeliest reason why both `original` and `shrunk` fail. If the implementation has said why, and no
    /// attribute stands out, its own words are taken to tell the bug apart.
    pub(super) fn marker(&self, original: &Case, shrunk: &Case, has_said_why: bool) -> Marker {
        let before = of(original);
        let kept = |found: &Attribute| before.0.binary_search(found).is_ok();
        // Laplace's estimate of the chance of failure, which trusts an attribute more the more it was seen.
        let suspicion = |found: &Attribute| {
            let [passes, failures] = self.counts[usize::from(*found)].map(f64::from);
            (failures + 1.0) / (passes + failures + 2.0)
        };
        let convincing = if has_said_why { COMPELLING } else { CONVINCING };
        let candidates: Vec<_> = of(shrunk).0.into_iter().filter(kept).collect();
        let highest = candidates.iter().map(suspicion).fold(0.0, f64::max);
        // Of the attributes that are about as suspect as any, the one that explains the most failures.
        let contenders = candidates
            .into_iter()
            .filter(|found| suspicion(found) >= highest - MARGIN);
        Marker(
            match contenders.max_by_key(|&found| self.counts[usize::from(found)][1]) {
                Some(best) if highest >= convincing => vec![best],
                _ if has_said_why => Vec::new(),
                best => collect(shrunk, false).0.into_iter().filter(kept).chain(best).collect(),
            },
        )
    }
}

/// All the attributes of a case's input and schema.
pub(super) fn of(case: &Case) -> Marker {
    collect(case, true)
}

fn collect(case: &Case, with_values: bool) -> Marker {
    let mut found = Marker::default();
    found.add((&case.question.kind, &case.question.options));
    for bytes in [&case.question.input]
        .into_iter()
        .chain(case.question.schema.iter().map(|schema| &schema.bytes))
    {
        let Ok(document) = Document::read(bytes, &Limits::default()) else {
            found.add("not JSON");
            continue;
        };
        let values = || document.root().descendants();
        values()
            .flat_map(Value::members)
            .for_each(|member| found.add(member.name));
        if with_values {
            b" \t\r\n"
                .iter()
                .filter(|space| bytes.contains(space))
                .for_each(|space| found.add(space));
            found.value("", document.root());
            values()
                .flat_map(Value::elements)
                .for_each(|element| found.value("[]", element));
            for member in values().flat_map(Value::members) {
                found.value("{}", member.key);
                found.value(&member.name, member.value);
            }
        }
    }
    found.0.sort_unstable();
    found.0.dedup();
    found
}

impl Marker {
    fn add(&mut self, what: impl Hash) {
        let mut hasher = DefaultHasher::new();
        what.hash(&mut hasher);
        self.0.push(hasher.finish() as Attribute);
    }

    /// Adds a value and its shape, each alone and under its member's name; then its length, ends and escapes.
    fn value(&mut self, name: &str, value: Value<'_>) {
        let (kind, text) = (
            (value.kind(), value.is_empty()),
            value.as_str().unwrap_or(value.text().into()),
        );
        let mut shape: Vec<_> = text.chars().map(class).collect();
        shape.dedup();
        for name in [None, Some(name)] {
            self.add((name, kind, &text));
            self.add((name, kind, &shape));
        }
        shape.iter().for_each(|&class| self.add((kind, class)));
        self.add((kind, &shape, text.len().checked_ilog2()));
        self.add((kind, text.len().checked_ilog2()));
        self.add((kind, "start", text.as_bytes().first_chunk::<2>()));
        self.add((kind, "end", text.as_bytes().last_chunk::<2>()));
        self.add(("ASCII", text.is_ascii()));
        value
            .text()
            .split('\\')
            .skip(1)
            .for_each(|escape| self.add(("escape", escape.chars().next())));
    }
}

/// Letters, digits, controls, combining marks and each range of wider characters become one character. Punctuation stays.
fn class(character: char) -> char {
    match character {
        'a'..='z' | 'A'..='Z' => 'a',
        '0'..='9' => '9',
        '\0'..='\u{1F}' => '\0',
        '\u{300}'..='\u{36F}' => '\u{301}',
        '\u{80}'..='\u{FFFF}' => 'é',
        '\u{10000}'.. => '😀',
        other => other,
    }
}
