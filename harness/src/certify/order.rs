//! The order in which cases are sent.

use sha2::{Digest, Sha256};
use wirecheck_model::{Case, Expectation};

/// All the cases of a suite, in the order of a run. A selection keeps that order, so any part of a run can be repeated.
///
/// With no seed, the valid, invalid and open cases each keep their order and are spread evenly over the run. A library
/// that one rejection harms then meets valid documents afterwards.
pub(crate) fn ordered(cases: &[Case], seed: Option<u64>) -> Vec<&Case> {
    if let Some(seed) = seed {
        let mut shuffled: Vec<_> = cases.iter().collect();
        shuffled.sort_by_cached_key(|case| shuffle_key(seed, case));
        return shuffled;
    }
    let mut placed = Vec::new();
    for expectation in Expectation::ALL {
        let side: Vec<_> = cases.iter().filter(|case| case.expectation() == expectation).collect();
        // How far through its side a case is, as a fraction of 2^32.
        let progress = |index: usize| ((2 * index as u64 + 1) << 31) / side.len() as u64;
        placed.extend(side.iter().enumerate().map(|(index, &case)| (progress(index), case)));
    }
    placed.sort_by_key(|(progress, _)| *progress);
    placed.into_iter().map(|(_, case)| case).collect()
}

/// It depends on the seed and the name alone, so it is the same on every machine and in every version.
pub(super) fn shuffle_key(seed: u64, case: &Case) -> [u8; 32] {
    Sha256::new()
        .chain_update(seed.to_le_bytes())
        .chain_update(&case.name)
        .finalize()
        .into()
}
