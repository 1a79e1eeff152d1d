//! The normative tests of each edition, judged on category, path, production and message.

use std::path::Path;

use libtest_mimic::Trial;
use wirecheck::Trials;

pub(crate) fn may_2026(folder: &Path) -> Vec<Trial> {
    Trials::reference("cedar@2026-05").suite(folder).into_trials()
}

pub(crate) fn july_2026(folder: &Path) -> Vec<Trial> {
    Trials::reference("cedar@2026-07").suite(folder).into_trials()
}
