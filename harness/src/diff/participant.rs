//! Who answers in a differential run.

/// The reference, or one of the implementations under test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Participant {
    Reference,
    /// Its position among the commands that the user gave.
    Implementation(usize),
}

impl Participant {
    /// Its position among the implementations, unless it is the reference.
    pub(crate) fn index(self) -> Option<usize> {
        match self {
            Self::Reference => None,
            Self::Implementation(index) => Some(index),
        }
    }
}
