//! Slips in implementing UJG.

use libtest_mimic::Trial;
use wirecheck::{Answer, Trials};

use crate::{caught, sound};

pub(crate) fn trials() -> Vec<Trial> {
    vec![
        sound("ujg", "reference", &["validate"], Trials::reference_answer),
        caught("ujg", "accepts-everything", &["validate"], |_| Answer::accepted()),
    ]
}
