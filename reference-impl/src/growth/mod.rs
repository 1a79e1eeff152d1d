//! Grows each dimension of each spec, and checks that the work grows no faster than the input.
//!
//! Work is counted, not timed: the nodes and text that are read from documents, and the memory that is allocated.
//! Most inputs grow two things at once, such as a union and the string that is tried on it, so that any work which
//! is their product shows as a square. The limits grow with the input too, so work that a budget counts passes.

// These are tables, with one dimension to a line.
#[rustfmt::skip]
mod cedar;
#[rustfmt::skip]
mod json_structure;
#[rustfmt::skip]
mod small_specs;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use wirecheck_model::Operation;

use crate::json::{Document, steps};
use crate::{Refusal, Setup, Source, Spec, find_spec};

/// How many times larger the second input is.
const FACTOR: usize = 4;
/// How many times more it may cost. Growing vectors and sorting take it a little past [`FACTOR`]; a square is 16.
const ALLOWED: u64 = 7;
/// Costs below this are noise.
const NEGLIGIBLE: u64 = 5_000;
const SEED: &[u8; 32] = b"each dimension of each spec, 4x.";

/// The size of an input, with a seeded supply of text.
struct Size {
    n: usize,
    /// The inside of a JSON string, of about `32 * n` bytes. It mixes plain characters, escapes and what is not ASCII.
    text: String,
    /// An identifier of `32 * n` letters.
    word: String,
}

impl Size {
    fn new(n: usize, rng: &mut TestRng) -> Self {
        let pieces = ["abcd", r"\n\t", "éé", r"\u0041", "~/ k", "日"];
        let text = (0..8 * n)
            .map(|_| pieces[rng.next_u32() as usize % pieces.len()])
            .collect();
        let word = (0..32 * n)
            .map(|_| char::from(b'a' + (rng.next_u32() % 26) as u8))
            .collect();
        Self { n, text, word }
    }

    /// `n` items with commas between. In each, `%i` is its index and `%j` the next.
    fn list(&self, item: &str) -> String {
        self.each(item).collect::<Vec<_>>().join(",")
    }

    fn each(&self, item: &str) -> impl Iterator<Item = String> {
        (0..self.n).map(move |i| item.replace("%i", &i.to_string()).replace("%j", &(i + 1).to_string()))
    }

    /// `inside`, within `n` levels.
    fn nest(&self, open: &str, inside: &str, close: &str) -> String {
        self.each(open).collect::<String>() + inside + &close.repeat(self.n)
    }
}

/// What must become of an input, so that a mistake in it cannot cut the work short unseen.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Expected {
    Valid,
    Invalid,
    /// Either verdict, or a budget is spent.
    Ends,
}

#[derive(Default)]
struct Input {
    document: String,
    setup: Setup,
}

impl From<String> for Input {
    fn from(document: String) -> Self {
        Self {
            document,
            ..Self::default()
        }
    }
}

impl Input {
    fn with_catalog(mut self, files: impl IntoIterator<Item = String>) -> Self {
        self.setup.catalog = Some(files.into_iter().map(|text| Source::new("file", text)).collect());
        self
    }
}

/// A name, the verdict, and the input of each size.
type Dimension = (&'static str, Expected, fn(&Size) -> Input);

/// Does all that a user can ask for with `input`, and says what became of it.
fn exercise(spec: &dyn Spec, input: &Input) -> Result<Expected, String> {
    let bytes = input.document.as_bytes();
    if let Ok(document) = Document::read(bytes, &input.setup.options.limits) {
        spec.evidence(document.root());
    }
    let run = || {
        let checker = spec.prepare(&input.setup)?;
        let report = checker.run(Operation::Validate.as_str(), bytes)?.report;
        if report.is_valid() {
            checker.run(Operation::Encode.as_str(), bytes)?;
        }
        Ok(report)
    };
    match run() {
        Ok(report) if report.is_valid() => Ok(Expected::Valid),
        Ok(_) => Ok(Expected::Invalid),
        Err(Refusal::Limit { .. } | Refusal::SourceLimit { .. } | Refusal::Unchecked { .. }) => Ok(Expected::Ends),
        Err(Refusal::Setup { report, .. }) => Err(report.to_string()),
        Err(refusal) => Err(refusal.to_string()),
    }
}

const MEASURES: [&str; 4] = ["steps", "allocations", "bytes allocated", "bytes held"];

fn cost(spec: &dyn Spec, (_, expected, make): &Dimension, size: &Size) -> Result<[u64; 4], String> {
    let mut input = make(size);
    let limits = &mut input.setup.options.limits;
    (limits.max_nodes, limits.max_depth, limits.max_errors) = (200 * size.n, 10 * size.n, 10);
    limits.few_steps = (*expected == Expected::Ends).then_some(20 * size.n);
    let (before, mut outcome) = (steps::taken(), Ok(Expected::Ends));
    let memory = allocation_counter::measure(|| outcome = exercise(spec, &input));
    match outcome? {
        outcome if outcome != *expected && *expected != Expected::Ends => Err(format!("it ended as {outcome:?}")),
        _ => Ok([
            steps::taken() - before,
            memory.count_total,
            memory.bytes_total,
            memory.bytes_max,
        ]),
    }
}

fn grows_linearly(spec: &str, dimensions: &[Dimension]) {
    let spec = find_spec(spec).unwrap();
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, SEED);
    let mut failures = Vec::new();
    for dimension in dimensions {
        let n = 100 + rng.next_u32() as usize % 20;
        match [n, FACTOR * n].map(|n| cost(spec, dimension, &Size::new(n, &mut rng))) {
            [Ok(small), Ok(large)] => {
                let costs = MEASURES.iter().zip(small.into_iter().zip(large));
                let too_steep = costs.filter(|(_, (small, large))| *large > ALLOWED * small + NEGLIGIBLE);
                failures.extend(
                    too_steep
                        .map(|(measure, (small, large))| format!("{}: {small} {measure} became {large}", dimension.0)),
                );
            }
            [Err(problem), _] | [_, Err(problem)] => failures.push(format!("{}: {problem}", dimension.0)),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_reader_and_the_sink() {
    use Expected::{Invalid, Valid};
    let dimensions: &[Dimension] = &[
        ("elements", Valid, |s| {
            format!(r#"{{"type":"A","x":[{}]}}"#, s.list("[%i,null]")).into()
        }),
        ("members", Valid, |s| {
            format!(r#"{{"type":"A",{}}}"#, s.list(r#""k%i":0"#)).into()
        }),
        ("depth", Valid, |s| {
            format!(r#"{{"type":"A","x":{}}}"#, s.nest(r#"{"k":["#, "0", "]}")).into()
        }),
        ("a long name before many", Valid, |s| {
            format!(r#"{{"{}":0,"type":"A",{}}}"#, s.text, s.list(r#""k%i":0"#)).into()
        }),
        ("a long number", Valid, |s| {
            format!(r#"{{"type":"A","x":{}}}"#, "7".repeat(8 * s.n)).into()
        }),
        ("one name repeated", Invalid, |s| {
            format!(r#"{{"type":"A",{}}}"#, s.list(r#""k":0"#)).into()
        }),
        ("errors under a long name", Invalid, |s| {
            format!(r#"{{"type":"A","{}":[{}]}}"#, s.text, s.list(r#""\ud800""#)).into()
        }),
        ("errors at depth", Invalid, |s| {
            format!(r#"{{"type":"A","x":{}}}"#, s.nest(r#"["\ud800","#, "0", "]")).into()
        }),
        ("a syntax error after many lines", Invalid, |s| {
            format!("[{},]", s.list("\n%i")).into()
        }),
    ];
    for spec in ["ujg", "graph-json"] {
        grows_linearly(spec, dimensions);
    }
}
