//! A field's `validationRegex`, for which CEDAR names no dialect (cedar.ruling.regex-dialect).
//!
//! A text is tried under each reading that could give another answer. The verdict is decided where they all agree.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::dialect::{self, Spelling};
use crate::regex::{EcmaMatcher, EcmaRegex, MAX_PATTERN_BYTES, Match, Matcher, Regex, RegexError, Validity};

#[derive(Debug)]
pub(super) struct Pattern {
    pub(super) source: String,
    /// Made when first needed, since most patterns of a catalog are never run.
    readings: OnceLock<Readings>,
}

#[derive(Debug)]
struct Readings {
    /// The first thing in the pattern that some dialect lacks or reads otherwise.
    unportable: Option<&'static str>,
    /// The pattern as ECMAScript, if it is.
    ecmascript: Option<EcmaRegex>,
    /// Whether its reading by UTF-16 units is one that an author could have meant.
    by_units: bool,
    /// With ASCII and with Unicode shorthands, if it has any. They matter only for text outside ASCII.
    respelled: Vec<Result<EcmaRegex, RegexError>>,
    /// For a pattern that is not portable: in the `regex` crate's syntax, which is near Python's and Java's. The
    /// first has ASCII shorthands, and any second Unicode ones.
    rust: Vec<Regex>,
    /// The steps that all this took.
    steps: usize,
}

/// What the readings of a pattern make of a text.
pub(super) struct Outcome {
    /// The most that any reading by code points matches.
    pub(super) found: Match,
    /// Whether some other reading matches more or less.
    pub(super) readings_differ: bool,
    pub(super) unportable: Option<&'static str>,
}

/// Runs the patterns of one document, within its limits.
pub(super) struct PatternRunner {
    ecmascript: EcmaMatcher,
    rust: Matcher,
    /// The addresses of the patterns whose reading has been paid for.
    seen: HashSet<usize>,
    steps: usize,
    max_steps: usize,
}

impl Pattern {
    pub(super) fn new(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            readings: OnceLock::new(),
        }
    }
}

impl Readings {
    fn of(source: &str) -> Self {
        let mut steps = 0;
        let validity = Validity::of(source, &mut steps);
        let ecmascript = match validity {
            Validity::Never(_) => None,
            _ => (!dialect::is_foreign(source)).then(|| EcmaRegex::new(source.to_owned())),
        };
        let unportable = dialect::unportable(source).or(ecmascript.is_none().then_some("syntax that ECMAScript lacks"));
        let has_shorthand = dialect::has_shorthand(source);
        let mut respell = |spelling| {
            let source = dialect::respell(source, spelling);
            match Validity::of(&source, &mut steps) {
                Validity::Always | Validity::MeantForUnicode | Validity::OnlyWithUnicodeFlag => {
                    Ok(EcmaRegex::new(source))
                }
                _ => Err(RegexError::Syntax(
                    r"its \d, \w, \s or \b cannot be tried outside ASCII".to_owned(),
                )),
            }
        };
        let respelled = match has_shorthand && ecmascript.is_some() {
            true => vec![respell(Spelling::Ascii), respell(Spelling::Unicode)],
            false => Vec::new(),
        };
        let rust = unportable.into_iter().flat_map(|_| {
            let ascii = dialect::respell(source, Spelling::RustAscii);
            [ascii].into_iter().chain(has_shorthand.then(|| source.to_owned()))
        });
        Self {
            unportable,
            ecmascript,
            by_units: validity != Validity::MeantForUnicode,
            respelled,
            rust: rust.map(Regex::new).collect(),
            steps,
        }
    }
}

impl PatternRunner {
    pub(super) fn new(max_steps: usize) -> Self {
        Self {
            ecmascript: EcmaMatcher::default(),
            rust: Matcher::default(),
            seen: HashSet::default(),
            steps: 0,
            max_steps,
        }
    }

    pub(super) fn run(&mut self, pattern: &Pattern, text: &str) -> Result<Outcome, RegexError> {
        if pattern.source.len() > MAX_PATTERN_BYTES {
            return Err(RegexError::TooLong);
        }
        self.steps_left()?;
        let readings = pattern.readings.get_or_init(|| Readings::of(&pattern.source));
        if self.seen.insert(std::ptr::from_ref(pattern).addr()) {
            self.steps = self.steps.saturating_add(readings.steps);
        }
        let outside_ascii = !text.is_ascii();
        let (mut by_points, mut by_units) = (Vec::new(), None);
        if let Some(regex) = &readings.ecmascript {
            let [units, points] = self.run_ecmascript(regex, text)?;
            by_points.push(points);
            by_units = readings.by_units.then_some(units);
        }
        for regex in readings.respelled.iter().filter(|_| outside_ascii) {
            let [_, points] = self.run_ecmascript(regex.as_ref().map_err(Clone::clone)?, text)?;
            by_points.push(points);
        }
        for regex in readings.rust.iter().take(1 + usize::from(outside_ascii)) {
            match self.rust.run(regex, text) {
                Ok(found) => by_points.push(found),
                // A dialect in which the pattern means nothing is not the one that its author had in mind.
                Err(RegexError::Syntax(_) | RegexError::UnicodeWordEdge) if readings.ecmascript.is_some() => {}
                Err(error) => return Err(error),
            }
        }
        let found = [Match::Whole, Match::Part]
            .into_iter()
            .find(|most| by_points.contains(most));
        let found = found.unwrap_or(Match::Nothing);
        Ok(Outcome {
            found,
            readings_differ: by_points.into_iter().chain(by_units).any(|other| other != found),
            unportable: readings.unportable,
        })
    }

    fn run_ecmascript(&mut self, regex: &EcmaRegex, text: &str) -> Result<[Match; 2], RegexError> {
        let left = self.steps_left()?;
        self.ecmascript.run(regex, text, &mut self.steps, left)
    }

    fn steps_left(&self) -> Result<usize, RegexError> {
        self.max_steps.checked_sub(self.steps).ok_or(RegexError::BudgetSpent)
    }
}
