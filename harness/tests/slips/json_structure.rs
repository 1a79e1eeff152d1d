//! Slips in implementing JSON Structure.

use libtest_mimic::Trial;
use wirecheck::{Answer, Trials};

use crate::{caught, sound};

pub(crate) fn trials() -> Vec<Trial> {
    vec![
        sound("json-structure", "reference", &["validate"], Trials::reference_answer),
        caught("json-structure", "accepts-everything", &["validate"], |_| {
            Answer::accepted()
        }),
    ]
}
