//! Slips in implementing FirstTry.

use libtest_mimic::Trial;
use wirecheck::{Answer, Trials};

use crate::{caught, sound};

pub(crate) fn trials() -> Vec<Trial> {
    vec![
        sound("firsttry", "reference", &["validate"], Trials::reference_answer),
        caught("firsttry", "accepts-everything", &["validate"], |_| Answer::accepted()),
    ]
}
