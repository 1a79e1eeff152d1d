//! Tells apart the bugs that look alike from outside.
//!
//! An implementation that rejects a valid document need not say why. So we count, for small traits of
//! documents (a member name, a short value, the shape of a string, a kind of escape), how often it fails
//! and passes when they are present. The trait of a shrunk witness that goes most with failure is that
//! bug's marker. Later hits that have the marker are the same bug; one without it is shrunk in its turn.

use std::hash::{DefaultHasher, Hash, Hasher};

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Value};
use wirecheck_suites::Case;

/// A hash of a trait.
pub(super) type Trait = u16;

/// The counts have settled after this many documents, and reading more would only cost time.
const SAMPLE: u32 = 10_000;

pub(super) struct Traits {
    /// Passes and failures, for each trait.
    counts: Vec<[u32; 2]>,
    seen: u32,
}

impl Default for Traits {
    fn default() -> Self {
        Self { counts: vec![[0; 2]; usize::from(Trait::MAX) + 1], seen: 0 }
    }
}

impl Traits {
    pub(super) fn learn(&mut self, case: &Case, failed: bool) {
        if self.seen < SAMPLE {
            self.seen += 1;
            of(case).into_iter().for_each(|found| self.counts[usize::from(found)][usize::from(failed)] += 1);
        }
    }

    /// The likeliest reason why both `original` and `shrunk` fail.
    pub(super) fn marker(&self, original: &Case, shrunk: &Case) -> Option<Trait> {
        let before = of(original);
        // Laplace's estimate of the chance of failure, which trusts a trait more the more it was seen.
        let suspicion = |found: &Trait| {
            let [passes, failures] = self.counts[usize::from(*found)].map(f64::from);
            (failures + 1.0) / (passes + failures + 2.0)
        };
        of(shrunk)
            .into_iter()
            .filter(|found| before.binary_search(found).is_ok())
            .max_by(|a, b| suspicion(a).total_cmp(&suspicion(b)))
    }
}

/// The traits of a case's input and schema, in order.
pub(super) fn of(case: &Case) -> Vec<Trait> {
    let mut found = Found(Vec::new());
    found.add((&case.kind, &case.options));
    for bytes in [&case.input].into_iter().chain(case.schema.iter().map(|schema| &schema.bytes)) {
        let Ok(document) = Document::read(bytes, &Limits::default()) else {
            found.add("not JSON");
            continue;
        };
        b" \t\r\n".iter().filter(|space| bytes.contains(space)).for_each(|space| found.add(space));
        found.value("", document.root());
        for container in document.root().descendants() {
            container.elements().for_each(|element| found.value("[]", element));
            for member in container.members() {
                found.value("{}", member.key);
                found.value(&member.name, member.value);
            }
        }
    }
    found.0.sort_unstable();
    found.0.dedup();
    found.0
}

struct Found(Vec<Trait>);

impl Found {
    fn add(&mut self, what: impl Hash) {
        let mut hasher = DefaultHasher::new();
        what.hash(&mut hasher);
        self.0.push(hasher.finish() as Trait);
    }

    /// Notes a value alone, and under its member's name.
    fn value(&mut self, name: &str, value: Value<'_>) {
        let text = value.text();
        let mut shape: Vec<_> = text.chars().map(class).collect();
        shape.dedup();
        let facts = [(text, value.is_empty(), &[][..]), ("", value.is_empty(), &shape[..])];
        for fact in &facts[usize::from(text.len() > 40)..] {
            self.add(fact);
            self.add((name, fact));
        }
        let bare = text.trim_matches('"').as_bytes();
        self.add((value.kind(), "start", bare.first_chunk::<2>()));
        self.add((value.kind(), "end", bare.last_chunk::<2>()));
        shape.iter().for_each(|&class| self.add((value.kind(), class)));
        text.split('\\').skip(1).for_each(|escape| self.add(("escape", escape.chars().next())));
        value
            .as_str()
            .iter()
            .flat_map(|decoded| decoded.chars())
            .filter(|c| !matches!(c, ' '..='~'))
            .for_each(|c| self.add(class(c)));
        self.add((value.kind(), text.len().ilog2()));
    }
}

/// Letters, digits, controls and each range of wider characters become one character. Punctuation stays.
fn class(character: char) -> char {
    match character {
        'a'..='z' | 'A'..='Z' => 'a',
        '0'..='9' => '9',
        '\0'..='\u{1F}' => '\0',
        '\u{80}'..='\u{FFFF}' => 'é',
        '\u{10000}'.. => '😀',
        other => other,
    }
}
