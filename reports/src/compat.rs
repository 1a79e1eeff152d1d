//! The constructors of the first release, which take its flat cases. wirecheck itself does not use them.

use std::path::Path;

use wirecheck_model::Case;
use wirecheck_model::compat::{FlatCase, FlatSuite};

use crate::{Aspect, CaseResult, Check, Evidence, Finding, FindingKind, SpecRun};

#[doc(hidden)]
impl From<&FlatCase> for Evidence {
    fn from(case: &FlatCase) -> Self {
        (&Case::from(case.clone())).into()
    }
}

#[doc(hidden)]
impl CaseResult {
    pub fn new(case: &FlatCase, checks: Vec<Check>) -> Self {
        Self::of(&case.clone().into(), checks)
    }
}

#[doc(hidden)]
impl Finding {
    pub fn new(kind: FindingKind, implementation: impl Into<String>, case: &FlatCase, checks: Vec<Check>) -> Self {
        Self::of(kind, implementation, &case.clone().into(), checks)
    }
}

#[doc(hidden)]
impl SpecRun {
    pub fn new<'s, P>(suite: &'s impl FlatSuite, folder: Option<&Path>, plan: impl Fn(&'s FlatCase) -> P) -> Self
    where
        P: IntoIterator<Item = (&'s str, Aspect)>,
    {
        Self {
            digest: suite.to_suite().digest(),
            ..Self::without_digest(suite, folder, plan)
        }
    }

    pub fn without_digest<'s, P>(
        suite: &'s impl FlatSuite,
        folder: Option<&Path>,
        plan: impl Fn(&'s FlatCase) -> P,
    ) -> Self
    where
        P: IntoIterator<Item = (&'s str, Aspect)>,
    {
        let (typed, mut checks) = (suite.to_suite(), Vec::new());
        for (case, flat) in typed.cases.iter().zip(suite.flat_cases()) {
            checks.extend(
                plan(flat)
                    .into_iter()
                    .map(|(operation, aspect)| (case, operation, aspect)),
            );
        }
        Self::scored(&typed, folder, checks)
    }

    pub fn differential(suite: &impl FlatSuite) -> Self {
        Self::search(&suite.to_suite())
    }
}
