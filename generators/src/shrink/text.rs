//! Cuts in a text that cannot be edited as JSON: a syntax error, a ledger, CBOR, a format of your own.

use super::Search;

/// A cut between punctuation marks spans at most this many of them.
const REACH: usize = 24;

/// A text that is longer than this first loses large runs of bytes, since the finer cuts would take too long on it.
const LONG: usize = 1024;

/// One round of cuts: whole lines, then between punctuation marks, then runs of bytes.
pub(super) fn shrink(search: &mut Search<'_>, part: usize, mut bytes: Vec<u8>) {
    let mut cut = |bytes: &mut Vec<u8>, start: usize, end: usize| {
        let candidate = [&bytes[..start], &bytes[end..]].concat();
        search
            .attempt([(part, candidate.clone())])
            .then(|| *bytes = candidate)
            .is_some()
    };
    let mut width = bytes.len() / 2;
    while bytes.len() > LONG && width * 16 >= bytes.len() {
        cut_runs(&mut bytes, width, &mut cut);
        width /= 2;
    }
    for marks in [&b"\n"[..], b",{}[]"] {
        let mut start = 0;
        while start < bytes.len() {
            let is_edge = |at: usize| {
                at == 0 || marks.contains(&bytes[at - 1]) || bytes.get(at).is_none_or(|byte| marks.contains(byte))
            };
            let ends: Vec<_> = (start + 1..=bytes.len())
                .take_while(|_| is_edge(start))
                .filter(|&end| is_edge(end))
                .take(REACH)
                .collect();
            if !ends.into_iter().rev().any(|end| cut(&mut bytes, start, end)) {
                start += 1;
            }
        }
    }
    let mut width = bytes.len() / 2;
    while width > 0 {
        cut_runs(&mut bytes, width, &mut cut);
        width /= 2;
    }
}

/// Tries to cut each run of `width` bytes.
fn cut_runs(bytes: &mut Vec<u8>, width: usize, cut: &mut impl FnMut(&mut Vec<u8>, usize, usize) -> bool) {
    let mut start = 0;
    while start + width <= bytes.len() {
        if !cut(bytes, start, start + width) {
            start += width;
        }
    }
}
