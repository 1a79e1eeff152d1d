//! A cache in front of a slower way to look up a name.

use crate::short;

/// Holds at most one name for each [`short::hash`].
#[derive(Debug)]
pub(super) struct Shortcuts<V> {
    /// Indexes into `entries`.
    by_hash: [u8; 64],
    entries: Vec<(Box<str>, V)>,
}

impl<V: Copy> Shortcuts<V> {
    pub(super) fn new<'a>(candidates: impl Iterator<Item = (&'a str, V)>) -> Self {
        let (mut by_hash, mut entries) = ([u8::MAX; 64], Vec::new());
        for (name, value) in candidates {
            let index = &mut by_hash[short::hash(name.as_bytes())];
            if *index == u8::MAX {
                *index = entries.len() as u8;
                entries.push((name.into(), value));
            }
        }
        Self { by_hash, entries }
    }

    /// `None` does not mean that `name` was no candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, name: &str) -> Option<V> {
        let index = self.by_hash[short::hash(name.as_bytes())];
        let (known, value) = self.entries.get(usize::from(index))?;
        short::same(known.as_bytes(), name.as_bytes()).then_some(*value)
    }
}
