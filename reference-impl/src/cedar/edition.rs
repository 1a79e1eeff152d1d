//! The editions of the spec.

use std::fmt;

/// An edition of the CEDAR Template Model. Documents do not say which one they follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// `cedar@2026-05`, with 20 field families. The bare name `cedar` means this one.
    #[default]
    May2026,
    /// `cedar@2026-07`, with 23 field families, sections, prompts, examples and editability.
    July2026,
}

impl Edition {
    pub(super) const ALL: [Self; 2] = [Self::May2026, Self::July2026];

    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::May2026 => "2026-05",
            Self::July2026 => "2026-07",
        }
    }

    /// The property that lists an instance's entries.
    pub(super) const fn entries(self) -> &'static str {
        match self {
            Self::May2026 => "values",
            Self::July2026 => "entries",
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The editions that have a production or a slot.
pub(super) type Editions = &'static [Edition];

pub(super) const ALL: Editions = &Edition::ALL;
pub(super) const MAY: Editions = &[Edition::May2026];
pub(super) const JULY: Editions = &[Edition::July2026];
