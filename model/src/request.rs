//! One question to an implementation.

use crate::{Operation, Question};

/// A schema, or a document of a catalog.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Source {
    /// What to call it in messages.
    pub name: String,
    /// Its text.
    pub bytes: Vec<u8>,
}

impl Source {
    /// A source called `name`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
        }
    }
}

/// One operation on one document, as an implementation receives it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The name of an [`Operation`], such as `validate` or `encode`.
    pub operation: &'a str,
    /// `spec@edition`.
    pub spec: &'a str,
    /// The document, which need not be UTF-8.
    pub input: &'a [u8],
    /// The schema that the document is an instance of.
    pub schema: Option<&'a Source>,
    /// What the document is to be read as.
    pub kind: Option<&'a str>,
    /// The other documents that it may refer to.
    pub catalog: Option<&'a [Source]>,
    /// The options that are on.
    pub options: &'a [String],
}

impl<'a> Request<'a> {
    /// The request that puts `question` under `operation`.
    pub fn new(spec: &'a str, operation: &'a Operation, question: &'a Question) -> Self {
        Self {
            operation: operation.as_str(),
            spec,
            input: &question.input,
            schema: question.schema.as_ref(),
            kind: question.kind.as_deref(),
            catalog: question.catalog.as_deref(),
            options: &question.options,
        }
    }

    /// The same request about another document.
    #[must_use]
    pub fn with_input(self, input: &'a [u8]) -> Self {
        Self { input, ..self }
    }
}
