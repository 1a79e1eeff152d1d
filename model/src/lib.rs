//! The types that all of wirecheck shares. `docs/glossary.md` defines the words.

mod citation;
mod operation;
mod output;

pub use citation::Citation;
pub use operation::Operation;
pub use output::OutputFault;
