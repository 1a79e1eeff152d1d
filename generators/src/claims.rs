//! Keeps the faults in one document apart, so that none hides or causes another.

use crate::dice::Dice;
use crate::draft::Fault;

/// The paths that faults have changed or depend on. No later fault may touch such a path, its ancestors or its contents.
#[derive(Default)]
pub(crate) struct Claims(Vec<String>);

impl Claims {
    /// Whether `pointer` is neither above nor below an earlier claim.
    pub(crate) fn is_free(&self, pointer: &str) -> bool {
        let within = |inner: &str, outer| {
            inner
                .strip_prefix(outer)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        !self
            .0
            .iter()
            .any(|taken| within(taken, pointer) || within(pointer, taken))
    }

    /// Claims `pointer`, unless that would touch an earlier claim.
    pub(crate) fn take(&mut self, pointer: &str) -> Option<()> {
        self.is_free(pointer).then(|| self.0.push(pointer.to_owned()))
    }
}

/// Puts one fault into a document, or says that it found nothing free to change.
pub(crate) type Injector<D> = fn(&mut D, &mut Dice<'_, '_>) -> Option<Fault>;

/// Up to `count` faults from `table`. The first in the table is the last resort, and should apply anywhere.
pub(crate) fn inject<D>(document: &mut D, table: &[Injector<D>], count: usize, dice: &mut Dice<'_, '_>) -> Vec<Fault> {
    const TRIES: usize = 8;
    let mut one = || {
        (0..TRIES)
            .find_map(|_| dice.pick(table)(document, dice))
            .or_else(|| table.first()?(document, dice))
    };
    (0..count).filter_map(|_| one()).collect()
}
