//! Slips in implementing CEDAR.

use libtest_mimic::Trial;
use wirecheck::{Answer, Trials};

use crate::{caught, sound};

pub(crate) fn trials() -> Vec<Trial> {
    vec![
        sound("cedar", "reference", &["validate"], Trials::reference_answer),
        caught("cedar", "accepts-everything", &["validate"], |_| Answer::accepted()),
    ]
}
