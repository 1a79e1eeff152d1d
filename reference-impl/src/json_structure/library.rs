//! Reads every document that a schema imports, at any remove, once each (Import §3).

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::catalog::{self, Catalog, Lookup};
use crate::json::{Document, Kind, Member, ReadError, Value};
use crate::stack::descend;
use crate::{Limit, Limits, Refusal, Source};

/// Stands for the root namespace, which is both the root of a document and its `definitions`.
pub(super) const ROOT_NAMESPACE: usize = 0;

/// Each relative import is resolved against the whole `$id`, so a longer one is not used as a base.
const MAX_BASE_BYTES: usize = 2 << 10;

/// The outermost document, or one that it imports.
pub(super) struct SchemaDocument<'d> {
    pub(super) document: &'d Document<'d>,
    pub(super) name: &'d str,
    /// In document order.
    pub(super) mounts: Vec<Mount<'d>>,
    /// The indices of the mounts in each namespace, by [`Value::index`].
    pub(super) mounts_in: HashMap<usize, Vec<usize>>,
}

/// One `$import` or `$importdefs`.
pub(super) struct Mount<'d> {
    pub(super) member: Member<'d>,
    pub(super) target: Imported,
}

impl Mount<'_> {
    pub(super) fn brings_root_type(&self) -> bool {
        self.member.name == "$import"
    }
}

/// What a mount leads to.
pub(super) enum Imported {
    /// With its index in the library.
    Document(usize),
    /// The value of the keyword is no URI reference.
    Malformed,
    Missing,
    /// With the names of two files that have its `$id`.
    Ambiguous([String; 2]),
    /// With the reader's message.
    NotJson(String),
    Cycle,
}

/// Whether a member of a namespace is a namespace in turn, as Core alone has it (§3.3.5).
pub(super) fn is_namespace(value: Value<'_>) -> bool {
    value.kind() == Kind::Object && value.get("type").or(value.get("$ref")).is_none()
}

pub(super) fn is_import(member: &Member<'_>) -> bool {
    matches!(&*member.name, "$import" | "$importdefs")
}

/// The import keywords of a document, in order, each with its namespace.
fn imports(root: Value<'_>) -> Vec<(usize, Member<'_>)> {
    let mut found: Vec<_> = root
        .members()
        .filter(is_import)
        .map(|member| (ROOT_NAMESPACE, member))
        .collect();
    let mut pending = Vec::from_iter(root.get("definitions").map(|definitions| (ROOT_NAMESPACE, definitions)));
    while let Some((key, namespace)) = pending.pop() {
        for member in namespace.members() {
            if is_import(&member) {
                found.push((key, member));
            } else if is_namespace(member.value) {
                pending.push((member.value.index(), member.value));
            }
        }
    }
    found.sort_by_key(|(_, member)| member.key.index());
    found
}

/// The documents that `schema` imports by relative paths, at any remove, for [`Setup::neighbours`](crate::Setup::neighbours).
///
/// This crate reads no files. `read` is given each path once, from the folder of `schema` and with `/` between its
/// parts, and gives that file's bytes if it has them. Together they may be as long as [`Limits::max_bytes`].
pub fn gather_neighbours(
    schema: &[u8],
    limits: &Limits,
    mut read: impl FnMut(&str) -> Option<Vec<u8>>,
) -> Result<Vec<Source>, Refusal> {
    let wanted = |from: &str, bytes: &[u8]| {
        // Most schemas import nothing, and need not be read twice.
        let may_import = memchr::memmem::find(bytes, b"import").is_some();
        let Some(Ok(document)) = may_import.then(|| Document::read(bytes, limits)) else {
            return Vec::new();
        };
        let references = imports(document.root())
            .into_iter()
            .filter_map(|(_, member)| member.value.as_str());
        references
            .filter_map(|reference| catalog::join(from, &reference))
            .collect()
    };
    let (mut pending, mut seen, mut found, mut size) = (wanted("", schema), HashSet::default(), Vec::new(), 0);
    while let Some(path) = pending.pop() {
        if let Some(bytes) = seen.insert(path.clone()).then(|| read(&path)).flatten() {
            let further = wanted(&path, &bytes);
            size += bytes.len() + further.iter().map(String::len).sum::<usize>();
            Refusal::above(Limit::Bytes, limits.max_bytes, size)?;
            pending.extend(further);
            found.push(Source::new(path, bytes));
        }
    }
    Ok(found)
}

/// Holds the imported documents, of which a library only borrows.
pub(super) struct Shelf<'b> {
    catalog: &'b Catalog,
    /// One for each source of the catalog.
    documents: Vec<OnceCell<Document<'b>>>,
}

impl<'b> Shelf<'b> {
    pub(super) fn new(catalog: &'b Catalog) -> Self {
        Self {
            catalog,
            documents: catalog.sources.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// `outermost` and then, if `follows_imports`, all that it imports.
    pub(super) fn library<'d>(
        &'d self,
        outermost: &'d Document<'d>,
        follows_imports: bool,
        limits: &Limits,
    ) -> Result<Vec<SchemaDocument<'d>>, Refusal> {
        let id = outermost.root().get("$id").and_then(Value::as_str);
        let mut loader = Loader {
            shelf: self,
            limits,
            outermost_id: id.as_deref().map(catalog::without_fragment),
            library: Vec::new(),
            loaded: HashMap::default(),
            nodes: 0,
        };
        loader.add(outermost, None, follows_imports)?;
        Ok(loader.library)
    }
}

struct Loader<'a, 'b, 'd> {
    shelf: &'d Shelf<'b>,
    limits: &'a Limits,
    outermost_id: Option<&'a str>,
    library: Vec<SchemaDocument<'d>>,
    /// The index in the library of each source that has been met. `None` while its own imports are being followed.
    loaded: HashMap<usize, Option<usize>>,
    nodes: usize,
}

impl<'d> Loader<'_, '_, 'd> {
    fn add(
        &mut self,
        document: &'d Document<'d>,
        source: Option<usize>,
        follows_imports: bool,
    ) -> Result<usize, Refusal> {
        let (index, root) = (self.library.len(), document.root());
        self.nodes += 2 * root.descendants().len();
        self.limits.hold(self.nodes, root.document_depth())?;
        self.library.push(SchemaDocument {
            document,
            name: source.map_or("", |source| &self.shelf.catalog.sources[source].name),
            mounts: Vec::new(),
            mounts_in: HashMap::default(),
        });
        let id = root
            .get("$id")
            .and_then(Value::as_str)
            .filter(|id| id.len() <= MAX_BASE_BYTES);
        for (namespace, member) in if follows_imports { imports(root) } else { Vec::new() } {
            let target = match member.value.as_str().filter(|text| catalog::is_reference(text)) {
                Some(reference) => self.follow(&reference, source, id.as_deref())?,
                None => Imported::Malformed,
            };
            let importer = &mut self.library[index];
            importer
                .mounts_in
                .entry(namespace)
                .or_default()
                .push(importer.mounts.len());
            importer.mounts.push(Mount { member, target });
        }
        Ok(index)
    }

    fn follow(&mut self, reference: &str, importer: Option<usize>, base: Option<&str>) -> Result<Imported, Refusal> {
        let catalog = self.shelf.catalog;
        let lookup = match (catalog.beside(importer, reference), catalog::absolute(reference, base)) {
            (Some(source), _) => Lookup::Found(source),
            (None, Some(uri)) if Some(&*uri) == self.outermost_id => return Ok(Imported::Cycle),
            (None, Some(uri)) => catalog.by_id(&uri),
            (None, None) => Lookup::Missing,
        };
        let index = match lookup {
            Lookup::Found(index) => index,
            Lookup::Ambiguous(a, b) => {
                return Ok(Imported::Ambiguous(
                    [a, b].map(|index| catalog.sources[index].name.clone()),
                ));
            }
            Lookup::Missing => return Ok(Imported::Missing),
        };
        if let Some(known) = self.loaded.get(&index) {
            return Ok(known.map_or(Imported::Cycle, Imported::Document));
        }
        let source = &catalog.sources[index];
        let document = match Document::read(&source.bytes, self.limits) {
            Ok(document) => self.shelf.documents[index].get_or_init(|| document),
            Err(ReadError::Limit { limit, max }) => return Err(Refusal::Limit { limit, max }.of(source)),
            Err(error) => {
                // It is read again for each keyword that names it.
                self.nodes += source.bytes.len() / 64;
                self.limits.hold(self.nodes, 0)?;
                return Ok(Imported::NotJson(error.to_string()));
            }
        };
        self.loaded.insert(index, None);
        let added = descend(|| self.add(document, Some(index), true))?;
        self.loaded.insert(index, Some(added));
        Ok(Imported::Document(added))
    }
}
