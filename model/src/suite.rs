//! The cases of one edition of one spec.

use sha2::{Digest, Sha256};

use crate::{Case, Catalogue, SpecDescription};

/// The cases of one edition of one spec, with what they cite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// The spec.
    pub spec: SpecDescription,
    /// Whether these are wirecheck's own cases, and not those of a folder.
    pub built_in: bool,
    /// The requirements and rulings of this edition.
    pub catalogue: Catalogue,
    /// Valid, invalid and open cases, each in order of name; then the shared JSON cases likewise.
    pub cases: Vec<Case>,
}

impl Suite {
    /// A suite with no cases yet.
    pub fn new(spec: SpecDescription, catalogue: Catalogue) -> Self {
        Self {
            spec,
            built_in: false,
            catalogue,
            cases: Vec::new(),
        }
    }

    /// The id of one of its cases, such as `ujg@2026-01/invalid/empty-id`.
    pub fn id_of(&self, case: &Case) -> String {
        format!("{}/{}", self.spec.id(), case.name)
    }

    /// A SHA-256 of every case, in hexadecimal. Runs with equal digests were asked the same questions.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        for case in &self.cases {
            for (name, bytes) in case.files() {
                hash.update(format!("{}/{name} {}\n", case.name, bytes.len()));
                hash.update(bytes);
            }
        }
        format!("{:x}", hash.finalize())
    }
}
