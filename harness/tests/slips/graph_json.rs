//! Slips in implementing Graph-JSON.

use libtest_mimic::Trial;
use wirecheck::{Answer, Trials};

use crate::{caught, sound};

pub(crate) fn trials() -> Vec<Trial> {
    vec![
        sound("graph-json", "reference", &["validate"], Trials::reference_answer),
        caught("graph-json", "accepts-everything", &["validate"], |_| {
            Answer::accepted()
        }),
    ]
}
