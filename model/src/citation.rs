//! What a case or an error cites.

use std::fmt;

/// The id of a requirement or of a ruling. `Id` is `String`, or `&str` to borrow one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Citation<Id = String> {
    /// Something that the spec decides.
    Requirement(Id),
    /// Our reading of a point where the spec is silent or contradicts itself.
    Ruling(Id),
}

impl<Id: AsRef<str>> Citation<Id> {
    /// Reads an id as files and replies spell it. The id of a ruling, and no other, has `.ruling.` in it.
    pub fn parse(id: Id) -> Self {
        if id.as_ref().contains(".ruling.") {
            Self::Ruling(id)
        } else {
            Self::Requirement(id)
        }
    }

    /// The id, such as `ujg.timestamp`.
    pub fn id(&self) -> &str {
        let (Self::Requirement(id) | Self::Ruling(id)) = self;
        id.as_ref()
    }

    /// The id, if it cites a requirement.
    pub fn requirement(&self) -> Option<&str> {
        (!self.is_ruling()).then(|| self.id())
    }

    /// Whether it cites a ruling.
    pub fn is_ruling(&self) -> bool {
        matches!(self, Self::Ruling(_))
    }
}

impl<Id: AsRef<str>> fmt::Display for Citation<Id> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}
