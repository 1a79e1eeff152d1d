//! Makes a case smaller while something about it still holds.
//!
//! There are two ways. [`choices`] shrinks the bytes that a generator drew from, so every candidate is a
//! generated case with its own expectation. [`question`] edits the texts, so it serves any case, and goes
//! further; its predicate must work out afresh what each candidate should do. [`document`] builds on it for a
//! format that we know nothing about.
//!
//! Each gives `None` if the predicate does not hold to begin with, and otherwise a result for which it held.

mod outline;
mod plain;
mod structure;
mod text;

use wirecheck_model::Question;

use self::outline::Outline;
pub use self::plain::{Shape, document};
#[doc(hidden)]
pub use crate::compat::documents;

/// Shrinks the bytes that were given to [`Generator::case_from`](crate::Generator::case_from).
pub fn choices(bytes: &[u8], mut holds: impl FnMut(&[u8]) -> bool) -> Option<Vec<u8>> {
    let mut best = holds(bytes).then(|| bytes.to_vec())?;
    // Bytes that were never drawn go first, so that the passes below are short.
    let mut step = best.len() / 2;
    while step > 0 {
        match best.len().checked_sub(step).filter(|&length| holds(&best[..length])) {
            Some(length) => best.truncate(length),
            None => step /= 2,
        }
    }
    for _round in 0..3 {
        let before = best.clone();
        for width in [32, 8, 4, 3, 2, 1] {
            let mut at = 0;
            while at + width <= best.len() {
                let cut = [&best[..at], &best[at + width..]].concat();
                if holds(&cut) {
                    best = cut;
                    continue;
                }
                let mut zeroed = best.clone();
                zeroed[at..at + width].fill(0);
                if zeroed != best && holds(&zeroed) {
                    best = zeroed;
                }
                at += width.div_ceil(2);
            }
        }
        if best == before {
            break;
        }
    }
    Some(best)
}

/// Shrinks a document, its schema and its catalog together.
pub fn question(case: &Question, mut holds: impl FnMut(&Question) -> bool) -> Option<Question> {
    let mut search = Search {
        best: holds(case).then(|| case.clone())?,
        holds: &mut holds,
    };
    loop {
        let before = search.size();
        search.drop_artifacts();
        structure::shrink_each(&mut search);
        structure::shrink_together(&mut search);
        if search.size() >= before {
            return Some(search.best);
        }
    }
}

/// The smallest case so far. Its texts are numbered: the input, then the schema, then the catalog.
struct Search<'h> {
    best: Question,
    holds: &'h mut dyn FnMut(&Question) -> bool,
}

fn texts(case: &mut Question) -> impl Iterator<Item = &mut Vec<u8>> {
    let sources = case.schema.iter_mut().chain(case.catalog.iter_mut().flatten());
    [&mut case.input]
        .into_iter()
        .chain(sources.map(|source| &mut source.bytes))
}

impl Search<'_> {
    fn size(&mut self) -> usize {
        texts(&mut self.best).map(|text| text.len() + 1).sum()
    }

    fn text(&mut self, part: usize) -> Option<Vec<u8>> {
        texts(&mut self.best).nth(part).cloned()
    }

    /// Those of the texts that are JSON, each with its number.
    fn outlines(&mut self) -> Vec<(usize, Outline)> {
        texts(&mut self.best)
            .enumerate()
            .filter_map(|(part, text)| Some((part, Outline::read(text)?)))
            .collect()
    }

    /// Replaces some texts, if that makes the case smaller and the predicate holds.
    fn attempt(&mut self, changes: impl IntoIterator<Item = (usize, Vec<u8>)>) -> bool {
        let mut candidate = self.best.clone();
        let (mut before, mut after) = (0, 0);
        for (part, bytes) in changes {
            if let Some(text) = texts(&mut candidate).nth(part) {
                (before, after) = (before + text.len(), after + bytes.len());
                *text = bytes;
            }
        }
        after < before && self.keep(candidate)
    }

    fn keep(&mut self, candidate: Question) -> bool {
        let held = (self.holds)(&candidate);
        if held {
            self.best = candidate;
        }
        held
    }

    fn drop_artifacts(&mut self) {
        for index in (0..self.best.catalog.as_ref().map_or(0, Vec::len)).rev() {
            let mut candidate = self.best.clone();
            // An empty catalog folder would not survive in version control.
            if let Some(catalog) = candidate.catalog.as_mut().filter(|catalog| catalog.len() > 1) {
                catalog.remove(index);
                self.keep(candidate);
            }
        }
    }
}
