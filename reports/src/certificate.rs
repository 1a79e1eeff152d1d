//! What a run proves. Every score is over the full suite, so a case that was not run can never help.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Add;

use wirecheck_model::{ConformanceClass, Expectation, Level, Operation};

use crate::text::count;
use crate::{Aspect, Cause, Check, Identity, Outcome, Run, SpecRun, Status};

/// The verdict on a row, a spec or a run. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Standing {
    /// The implementation does not say that it does this.
    NotClaimed,
    /// A stable implementation of a conformance class was run on every MUST case that it claims, and passed.
    Conforming,
    /// No MUST case failed, but some were skipped or not run, or there is a [`Reservation`].
    Incomplete,
    /// A MUST case failed.
    NotConforming,
}

impl Standing {
    /// The standing in words. Only the built-in suite certifies, so any other gets other words.
    pub fn words(self, built_in: bool) -> &'static str {
        match (self, built_in) {
            (Self::NotClaimed, _) => "not claimed",
            (Self::Incomplete, _) => "incomplete",
            (Self::Conforming, true) => "conforming",
            (Self::Conforming, false) => "passes a custom suite",
            (Self::NotConforming, true) => "not conforming",
            (Self::NotConforming, false) => "fails a custom suite",
        }
    }

    /// A sign that tells the standings apart without colour.
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::NotClaimed => "–",
            Self::Conforming => "✓",
            Self::Incomplete => "◐",
            Self::NotConforming => "✗",
        }
    }
}

/// A score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The checks of the full suite, less any errata.
    pub total: u64,
    /// Those that passed.
    pub passed: u64,
    /// Those that failed.
    pub failed: u64,
}

impl Tally {
    /// The checks that were skipped, not claimed or not run.
    pub fn unanswered(self) -> u64 {
        self.total.saturating_sub(self.passed + self.failed)
    }

    fn count(&mut self, check: &Check) {
        match check.outcome {
            Outcome::Passed if check.rests_on_stack_trace() => {}
            Outcome::Passed => self.passed += 1,
            Outcome::Erratum => self.total = self.total.saturating_sub(1),
            outcome => self.failed += u64::from(outcome.is_failure()),
        }
    }
}

/// `passed/total`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.passed, self.total))
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            total: self.total + other.total,
            passed: self.passed + other.passed,
            failed: self.failed + other.failed,
        }
    }
}

/// What became of the cases that the spec does not decide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenTally {
    /// The open checks of the full suite.
    pub total: u64,
    /// Those that were accepted.
    pub accepted: u64,
    /// Those that were rejected.
    pub rejected: u64,
}

impl OpenTally {
    fn count(&mut self, check: &Check) {
        let status = check.answer.as_ref().map(|answer| answer.status);
        self.accepted += u64::from(status == Some(Status::Accepted));
        self.rejected += u64::from(status == Some(Status::Rejected));
    }
}

/// The scores for one aspect of one operation, in the core of a spec or in one optional feature.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Such as `validate`.
    pub operation: String,
    /// Such as `catalog`.
    pub feature: Option<String>,
    /// Verdicts and outputs, or error reports.
    pub aspect: Aspect,
    /// Whether the implementation says that it does this.
    pub claimed: bool,
    /// The valid MUST cases.
    pub valid: Tally,
    /// The invalid MUST cases.
    pub invalid: Tally,
    /// The SHOULD and MAY cases, which do not decide the standing.
    pub should: Tally,
    /// The open cases, which do not either.
    pub open: OpenTally,
}

impl Row {
    /// Its name, such as `validate`, `validate errors` or `validate errors (catalog)`.
    pub fn label(&self) -> String {
        let feature = self
            .feature
            .as_ref()
            .map(|feature| format!(" ({feature})"))
            .unwrap_or_default();
        format!("{}{feature}", self.aspect.label(&self.operation))
    }

    /// The verdict on it.
    pub fn standing(&self) -> Standing {
        match self.valid + self.invalid {
            must if must.failed > 0 => Standing::NotConforming,
            _ if !self.claimed => Standing::NotClaimed,
            must if must.unanswered() > 0 => Standing::Incomplete,
            _ => Standing::Conforming,
        }
    }
}

/// A reason, other than its scores, why a run does not prove conformance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reservation {
    /// The run has [instabilities](Run::instabilities).
    Unstable,
    /// The run stopped before the requests that had to be asked again were.
    StabilityUnchecked,
    /// What is claimed is none of these classes of the spec.
    NoClass(Vec<ConformanceClass>),
    /// The suite of a format of its own has no valid or invalid MUST case, so every answer passes.
    NothingDecided,
    /// The suite of a format of its own has MUST cases of this class, but none for an operation that is claimed.
    SideNotClaimed(Expectation),
    /// Some rejections came with a stack trace, so they may be crashes.
    StackTraces {
        /// How many MUST checks.
        checks: u64,
        /// The exception of the first.
        first: String,
    },
}

/// A sentence that says what is wrong, and what to do.
impl fmt::Display for Reservation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unstable => {
                f.write_str("The implementation was unstable: something went wrong that no case causes alone.")
            }
            Self::StabilityUnchecked => {
                f.write_str("The run stopped before it had checked that the answers stay the same.")
            }
            Self::NoClass(classes) => {
                let spell = |class: &ConformanceClass| format!("{} for {}", class.needs.join(" and "), class.name);
                let classes: Vec<_> = classes.iter().map(spell).collect();
                write!(
                    f,
                    "What is claimed is no conformance class. Claim {}.",
                    classes.join(", or ")
                )
            }
            Self::NothingDecided => {
                f.write_str("The suite has no valid or invalid MUST case, so no answer could fail it.")
            }
            Self::SideNotClaimed(side) => {
                let side = if *side == Expectation::Valid {
                    "valid"
                } else {
                    "invalid"
                };
                write!(
                    f,
                    "No {side} case runs an operation that is claimed, so a constant answer would pass. Claim one that \
                     they run, or mend \"operations\" in suite.json."
                )
            }
            Self::StackTraces { checks, first } => write!(
                f,
                "{} came with a stack trace, such as `{first}`, and a crash is not a rejection. If that is how the \
                 tool says \"invalid\", name the exception with --reject-exception.",
                count(*checks, "rejection")
            ),
        }
    }
}

/// The scores for one edition of one spec.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpecCertificate {
    /// Such as `cedar@2026-05`.
    pub id: String,
    /// Whether the suite is the built-in one.
    pub built_in: bool,
    /// Whether the suite defines a format of its own, and so is the authority on it.
    pub own_format: bool,
    /// Whether the implementation never claimed to follow the spec, so that it gets no verdict.
    pub comparison: bool,
    /// The core first, then each feature; `validate` before other operations.
    pub rows: Vec<Row>,
    /// The spec's conformance classes that the implementation claims, such as `decoder`. One that another
    /// includes is left out.
    pub classes: Vec<String>,
    /// Why it does not conform even if it failed nothing.
    pub reservations: Vec<Reservation>,
}

impl SpecCertificate {
    /// Scores what `implementation` did in `spec`.
    pub fn of(implementation: &Identity, spec: &SpecRun) -> Self {
        let key = |feature: &Option<String>, operation: &str, aspect| {
            (
                feature.clone(),
                Operation::from(operation).has_output(),
                operation.to_owned(),
                aspect,
            )
        };
        let claims = |capability: &String| implementation.claims(&spec.id, capability);
        let mut rows = BTreeMap::new();
        for total in &spec.totals {
            let row = rows
                .entry(key(&total.feature, &total.operation, total.aspect))
                .or_insert_with(|| Row {
                    operation: total.operation.clone(),
                    feature: total.feature.clone(),
                    aspect: total.aspect,
                    claimed: claims(&total.operation)
                        && total.feature.iter().all(claims)
                        && !(total.aspect == Aspect::Errors && implementation.verdicts_only),
                    valid: Tally::default(),
                    invalid: Tally::default(),
                    should: Tally::default(),
                    open: OpenTally::default(),
                });
            match tally(row, total.expectation, total.level) {
                Some(tally) => tally.total += u64::from(total.checks),
                None => row.open.total += u64::from(total.checks),
            }
        }
        for (case, check) in spec
            .cases
            .iter()
            .flat_map(|case| case.checks.iter().map(move |check| (case, check)))
        {
            if let Some(row) = rows.get_mut(&key(&case.feature, &check.operation, check.aspect)) {
                match tally(row, case.expectation, case.level) {
                    Some(tally) => tally.count(check),
                    None => row.open.count(check),
                }
            }
        }
        let rows: Vec<_> = rows.into_values().collect();
        let is_claimed =
            |class: &&ConformanceClass| class.needs.iter().all(claims) && is_tested_on_both_sides(class, &rows);
        let claimed: Vec<_> = spec.classes.iter().filter(is_claimed).collect();
        let is_within = |class: &ConformanceClass, wider: &ConformanceClass| {
            class.needs.len() < wider.needs.len() && class.needs.iter().all(|need| wider.needs.contains(need))
        };
        let widest = claimed
            .iter()
            .filter(|class| !claimed.iter().any(|wider| is_within(class, wider)));
        let classes: Vec<_> = widest.map(|class| class.name.clone()).collect();
        let lacks_class = classes.is_empty() && !spec.classes.is_empty() && rows.iter().any(|row| row.claimed);
        let reservations = [
            spec.unstable.then_some(Reservation::Unstable),
            spec.stability_unchecked.then_some(Reservation::StabilityUnchecked),
            lacks_class.then(|| Reservation::NoClass(spec.classes.clone())),
            untested_side(&rows).filter(|_| spec.own_format && !lacks_class),
            stack_traces(spec),
        ];
        Self {
            id: spec.id.clone(),
            built_in: spec.built_in,
            own_format: spec.own_format,
            comparison: implementation.comparison,
            rows,
            classes,
            reservations: reservations.into_iter().flatten().collect(),
        }
    }

    /// The standing in words, which are `unstable` where that is why it is incomplete.
    pub fn words(&self) -> &'static str {
        match self.standing() {
            _ if self.comparison => "comparison",
            Standing::Incomplete if self.reservations.contains(&Reservation::Unstable) => "unstable",
            standing => self.words_for(standing),
        }
    }

    /// The standing of one of its rows in words.
    pub fn words_for(&self, standing: Standing) -> &'static str {
        match standing {
            Standing::Conforming if self.comparison => "agrees",
            Standing::NotConforming if self.comparison => "differs",
            Standing::Conforming if self.own_format => "passes the suite",
            Standing::NotConforming if self.own_format => "fails the suite",
            standing => standing.words(self.built_in),
        }
    }

    /// The worst standing of its rows. On the built-in suite, to be asked no MUST case proves nothing.
    pub fn standing(&self) -> Standing {
        let asked = self.rows.iter().any(|row| row.valid.passed + row.invalid.passed > 0);
        match self
            .rows
            .iter()
            .map(Row::standing)
            .max()
            .unwrap_or(Standing::NotClaimed)
        {
            Standing::Conforming if (self.built_in && !asked) || !self.reservations.is_empty() => Standing::Incomplete,
            worst => worst,
        }
    }

    /// What the standing is limited to, such as `validate only`, if part of the spec's core is not claimed.
    pub fn scope(&self) -> Option<String> {
        let core = |aspect| {
            self.rows
                .iter()
                .filter(move |row| row.feature.is_none() && row.aspect == aspect)
        };
        let claimed: Vec<_> = core(Aspect::Verdict)
            .filter(|row| row.claimed)
            .map(|row| &*row.operation)
            .collect();
        let operations = (claimed.len() < core(Aspect::Verdict).count()).then(|| claimed.join(" and "));
        // Errors are scored under one operation, so a class that leaves it out is judged on verdicts alone too.
        let is_owed = |row: &Row| claimed.contains(&&*row.operation) || !self.classes.is_empty();
        let verdicts = core(Aspect::Errors).any(is_owed) && !core(Aspect::Errors).any(|row| row.claimed);
        match (operations, verdicts) {
            _ if claimed.is_empty() => None,
            (Some(operations), true) => Some(format!("{operations} verdicts only")),
            (Some(operations), false) => Some(format!("{operations} only")),
            (None, true) => Some("verdicts only".to_owned()),
            (None, false) => None,
        }
    }

    /// The MUST scores of the claimed rows together: on valid cases, on invalid ones and on error reports.
    /// One that has no cases is left out.
    pub(crate) fn headline(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        let sum = |aspect, side: fn(&Row) -> Tally| {
            let rows = self
                .rows
                .iter()
                .filter(|row| row.aspect == aspect && row.standing() != Standing::NotClaimed);
            rows.map(side).fold(Tally::default(), Add::add)
        };
        let scores = [
            ("valid", sum(Aspect::Verdict, |row| row.valid)),
            ("invalid", sum(Aspect::Verdict, |row| row.invalid)),
            ("errors", sum(Aspect::Errors, |row| row.valid + row.invalid)),
        ];
        scores.into_iter().filter(|(_, tally)| tally.total > 0)
    }

    /// The standing and its scope in words, such as `conforming (validate only)`.
    pub fn verdict(&self) -> String {
        let scope = self.scope().map(|scope| format!(" ({scope})")).unwrap_or_default();
        format!("{}{scope}", self.words())
    }

    /// The verdict with the classes that it is about, such as `conforming consumer (validate only)`.
    pub fn verdict_with_classes(&self) -> String {
        if self.standing() != Standing::Conforming || self.classes.is_empty() || self.comparison {
            return self.verdict();
        }
        let scope = self.scope().map(|scope| format!(" ({scope})")).unwrap_or_default();
        let link = if self.built_in { "" } else { " as" };
        format!("{}{link} {}{scope}", self.words(), self.classes.join(", "))
    }
}

/// Whether the operations of `class` have valid and invalid MUST cases between them. Otherwise a constant answer passes.
fn is_tested_on_both_sides(class: &ConformanceClass, rows: &[Row]) -> bool {
    let rows = || {
        rows.iter()
            .filter(|row| row.claimed && class.needs.contains(&row.operation))
    };
    rows().any(|row| row.valid.total > 0) && rows().any(|row| row.invalid.total > 0)
}

/// What the claimed rows leave unasked, of all that the suite decides. A suite may have only one side by design.
fn untested_side(rows: &[Row]) -> Option<Reservation> {
    let has = |row: &Row, side| {
        if side == Expectation::Valid {
            row.valid.total > 0
        } else {
            row.invalid.total > 0
        }
    };
    let sides = [Expectation::Valid, Expectation::Invalid].into_iter();
    let mut decided = sides.filter(|&side| rows.iter().any(|row| has(row, side))).peekable();
    if !rows.iter().any(|row| row.claimed) {
        None
    } else if decided.peek().is_none() {
        Some(Reservation::NothingDecided)
    } else {
        let is_asked = |side| rows.iter().any(|row| row.claimed && has(row, side));
        decided.find(|&side| !is_asked(side)).map(Reservation::SideNotClaimed)
    }
}

fn stack_traces(spec: &SpecRun) -> Option<Reservation> {
    let checks = spec
        .cases
        .iter()
        .filter(|case| case.level == Level::Must)
        .flat_map(|case| &case.checks);
    let mut exceptions = checks.filter_map(|check| match &check.cause {
        Some(Cause::StackTrace { exception }) if check.rests_on_stack_trace() => Some(exception),
        _ => None,
    });
    let first = exceptions.next()?.clone();
    Some(Reservation::StackTraces {
        checks: 1 + exceptions.count() as u64,
        first,
    })
}

/// Where a decided case is counted.
fn tally(row: &mut Row, expectation: Expectation, level: Level) -> Option<&mut Tally> {
    match (expectation, level) {
        (Expectation::Open, _) => None,
        (Expectation::Valid, Level::Must) => Some(&mut row.valid),
        (Expectation::Invalid, Level::Must) => Some(&mut row.invalid),
        _ => Some(&mut row.should),
    }
}

/// The scores of a run. A baseline of known failures has no part in them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// One for each suite that was run. A differential run has none.
    pub specs: Vec<SpecCertificate>,
}

impl Certificate {
    /// Scores `run`.
    pub fn of(run: &Run) -> Self {
        let scored = run.specs.iter().filter(|spec| spec.is_scored());
        Self {
            specs: scored
                .map(|spec| SpecCertificate::of(&run.implementation, spec))
                .collect(),
        }
    }

    /// The worst standing of its specs.
    pub fn standing(&self) -> Standing {
        self.specs
            .iter()
            .map(SpecCertificate::standing)
            .max()
            .unwrap_or(Standing::NotClaimed)
    }
}
