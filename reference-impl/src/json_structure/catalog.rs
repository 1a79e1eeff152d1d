//! The documents that a schema may import. They all come from the caller: nothing is fetched or read here.

use foldhash::HashMap;
use iri_string::types::{IriAbsoluteStr, IriReferenceStr, IriStr};

use crate::json::{Document, ReadError};
use crate::{Limits, Refusal, Source};

#[derive(Debug, Default)]
pub(super) struct Catalog {
    pub(super) sources: Vec<Source>,
    by_id: HashMap<String, Lookup>,
    /// The neighbours of the outermost document, by their paths from its folder.
    by_path: HashMap<String, usize>,
}

/// What a URI leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Lookup {
    /// With its index in [`Catalog::sources`].
    Found(usize),
    /// Two different documents have that `$id`.
    Ambiguous(usize, usize),
    Missing,
}

impl Catalog {
    /// A folder of schemas often holds other files too, so one with no `$id` is passed over.
    pub(super) fn new(catalog: &[Source], neighbours: &[Source], limits: &Limits) -> Result<Self, Refusal> {
        let mut new = Self::default();
        for source in neighbours {
            new.by_path.insert(source.name.clone(), new.sources.len());
            new.sources.push(source.clone());
        }
        for source in catalog {
            let document = match Document::read(&source.bytes, limits) {
                Ok(document) => document,
                Err(ReadError::Limit { limit, max }) => return Err(Refusal::Limit { limit, max }.of(source)),
                Err(_) => continue,
            };
            let Some(id) = document.root().get("$id").and_then(|id| id.as_str()) else {
                continue;
            };
            let index = new.sources.len();
            let entry = new
                .by_id
                .entry(without_fragment(&id).to_owned())
                .or_insert(Lookup::Found(index));
            new.sources.push(source.clone());
            if let Lookup::Found(first) = *entry
                && new.sources[first].bytes != source.bytes
            {
                *entry = Lookup::Ambiguous(first, index);
            }
        }
        Ok(new)
    }

    pub(super) fn by_id(&self, uri: &str) -> Lookup {
        self.by_id.get(uri).copied().unwrap_or(Lookup::Missing)
    }

    /// The neighbour that `reference` leads to from the source `importer`, or from the outermost document.
    pub(super) fn beside(&self, importer: Option<usize>, reference: &str) -> Option<usize> {
        let from = match importer {
            Some(index) if index >= self.by_path.len() => return None,
            Some(index) => &self.sources[index].name,
            None => "",
        };
        self.by_path.get(&join(from, reference)?).copied()
    }
}

pub(super) fn without_fragment(uri: &str) -> &str {
    uri.split('#').next().unwrap_or_default()
}

pub(super) fn is_reference(text: &str) -> bool {
    IriReferenceStr::new(text).is_ok()
}

pub(super) fn is_absolute(reference: &str) -> bool {
    IriStr::new(reference).is_ok()
}

/// `reference` as an absolute URI with no fragment, by RFC 3986 §5 if it is relative.
pub(super) fn absolute(reference: &str, base: Option<&str>) -> Option<String> {
    let reference = without_fragment(reference);
    if is_absolute(reference) {
        return Some(reference.to_owned());
    }
    let base = IriAbsoluteStr::new(without_fragment(base?)).ok()?;
    Some(IriReferenceStr::new(reference).ok()?.resolve_against(base).to_string())
}

/// The path of the file that a relative `reference` in the file `from` leads to.
pub(super) fn join(from: &str, reference: &str) -> Option<String> {
    if !is_reference(reference) || is_absolute(reference) || reference.starts_with('/') {
        return None;
    }
    let mut segments: Vec<_> = from.split('/').collect();
    segments.pop();
    for segment in without_fragment(reference).split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.last().is_some_and(|&last| last != "..") => _ = segments.pop(),
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}
