//! The functions of the first release, which take and give its flat cases. wirecheck itself does not use them.

use arbitrary::Unstructured;
use wirecheck_model::compat::FlatCase;
use wirecheck_model::{Case, Question};

use crate::{Generator, allow_for_reader_limits, shrink};

#[doc(hidden)]
impl Generator {
    pub fn seeded(&self, seed: u64, index: u64) -> FlatCase {
        self.case_at(seed, index).into()
    }

    pub fn arbitrary(&self, bytes: &mut Unstructured<'_>) -> FlatCase {
        self.case_from(bytes).into()
    }
}

/// See [`allow_for_reader_limits`].
pub fn open_if_beyond_limits(flat: &mut FlatCase) {
    let mut case = Case::from(flat.clone());
    allow_for_reader_limits(&mut case);
    if case != Case::from(flat.clone()) {
        *flat = case.into();
    }
}

/// See [`shrink::question`].
pub fn documents(case: &FlatCase, mut holds: impl FnMut(&FlatCase) -> bool) -> Option<FlatCase> {
    let with = |question: &Question| {
        let (mut flat, question) = (case.clone(), question.clone());
        (flat.input, flat.schema, flat.catalog) = (question.input, question.schema, question.catalog);
        flat
    };
    shrink::question(&Case::from(case.clone()).question, |question| holds(&with(question)))
        .as_ref()
        .map(with)
}
