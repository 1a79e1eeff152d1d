//! `$import` and `$importdefs` (Import §3). They have no check of their own: pointers lead into what they bring.

use crate::json::{self, Document, Member, Value};
use crate::json_structure::catalog;
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{Compiler, Found, Keyword, Origin, Placement, Shadows, UnitId};
use crate::json_structure::library::{Imported, Mount};
use crate::json_structure::primitive::grammar;
use crate::sink::{OPEN_DUPLICATES, Quoted};
use crate::stack::descend;

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::of(Companion::Import, "$import", Placement::Namespace),
    Keyword::of(Companion::Import, "$importdefs", Placement::Namespace),
];

const MAX_SHOWN_URI: usize = 1_000;
/// The root namespace can have four imports. More need a repeated member name, which is an error already.
const MAX_COMPARED_MOUNTS: usize = 3;

impl<'d> Compiler<'d, '_, '_> {
    /// Compiles all that the current unit imports.
    pub(crate) fn imports(&mut self) {
        let (importer, document) = (self.current, &self.library[self.unit().document]);
        self.check_as_json(document.document);
        if document.mounts.is_empty() {
            return;
        }
        for (mount, shadows) in document.mounts.iter().zip(self.shadows_by_mount()) {
            let unit = self
                .check_mount(mount)
                .filter(|_| self.refusal.is_none())
                .map(|imported| self.mount(mount, imported, shadows));
            self.enter(importer);
            self.unit_mut().mounted.push(unit);
        }
        let mut namespaces: Vec<_> = document.mounts_in.values().collect();
        namespaces.sort_unstable();
        for mounts in namespaces {
            self.warn_of_clashes(&document.mounts, mounts);
        }
    }

    /// Reports for an imported document what the sink reports for the outermost one as it reads it.
    fn check_as_json(&mut self, document: &'d Document<'d>) {
        if self.is_outermost() {
            return;
        }
        if let Some(key) = document.duplicate_names().next() {
            self.sink.error(
                OPEN_DUPLICATES,
                key,
                format_args!("duplicate member name {}", Quoted(key)),
            );
        }
        if let Some((string, _)) = document.lone_surrogates().next() {
            self.sink.error(
                crate::sink::LONE_SURROGATE,
                string,
                "a lone surrogate escape names no Unicode character",
            );
        }
    }

    /// Checks the keyword, and gives the document that it leads to.
    fn check_mount(&mut self, mount: &Mount<'d>) -> Option<usize> {
        let Member { name, key, value, .. } = &mount.member;
        let (reference, shown) = (self.string(*value, shape!("import-uri"), name)?, Quoted(*value));
        if matches!(mount.target, Imported::Malformed) {
            self.sink.error(
                lexical!("import-uri"),
                *value,
                format_args!("{name} must be an absolute URI, found {shown}"),
            );
            return None;
        }
        if !self.has(Companion::Import) {
            let message = format!(
                "{name} is followed, but it is the extended meta-schema that switches it on; set $schema to {}",
                Companion::Import.meta_schema()
            );
            self.sink.warn(structural!("ruling.import-under-core"), *key, message);
        }
        let is_absolute = catalog::is_absolute(&reference);
        if !is_absolute {
            self.sink.warn(
                lexical!("ruling.import-relative"),
                *value,
                format_args!(
                    "{name} must be an absolute URI; {shown} is sought beside this file, and then relative to $id"
                ),
            );
        } else if grammar::has_fragment(&reference) {
            self.sink.warn(
                lexical!("ruling.uri-fragment"),
                *value,
                format_args!("{name} {shown} has a fragment, which is ignored: a whole document is imported"),
            );
        }
        let retrieval = structural!("import-retrieval");
        match &mount.target {
            Imported::Document(document) => return Some(*document),
            Imported::Malformed => {}
            Imported::Missing => {
                // The user needs all of the URI, which `Quoted` would cut short.
                let wanted = json::quote(&reference.chars().take(MAX_SHOWN_URI).collect::<String>());
                let cause = if is_absolute {
                    "no document in the catalog has that $id"
                } else {
                    "there is no such file, and none in the catalog"
                };
                self.sink.unchecked(retrieval, *value, format_args!("{name} wants {wanted}, but {cause}; wirecheck fetches nothing, so put it in a folder and pass --catalog"));
            }
            Imported::Ambiguous([first, second]) => self.sink.unchecked(
                retrieval,
                *value,
                format_args!(
                    "{name} wants {shown}, which is the $id of both {first} and {second}; keep one in the catalog"
                ),
            ),
            Imported::NotJson(error) => self.sink.error(
                structural!("import-document"),
                *key,
                format_args!("{name} leads to {shown}, which is not JSON: {error}"),
            ),
            Imported::Cycle => self.sink.error(
                structural!("ruling.import-cycle"),
                *key,
                format_args!("{name} {shown} is part of a cycle: that document would import itself"),
            ),
        }
        None
    }

    /// The unit for the document `imported`. It is compiled again only for other `shadows` or other companions.
    fn mount(&mut self, mount: &Mount<'d>, imported: usize, shadows: Shadows<'d>) -> UnitId {
        let (companions, is_shadowed) = (self.unit().companions, !shadows.is_empty());
        if let Some(&unit) = self.shared_units.get(&(imported, companions)).filter(|_| !is_shadowed) {
            return unit;
        }
        let keyword = self.unit().origin.map_or(mount.member.key, |origin| origin.keyword);
        let origin = Origin {
            keyword,
            name: self.library[imported].name,
            is_shadowed,
        };
        let (unit, _) = descend(|| self.document(imported, Some(origin), companions, shadows));
        if !is_shadowed {
            self.shared_units.insert((imported, companions), unit);
        }
        unit
    }

    /// For each mount of the current unit, the types that replace some of those that it brings: the unit's own, and
    /// before them those of its importers.
    fn shadows_by_mount(&mut self) -> Vec<Shadows<'d>> {
        let (unit, document) = (self.current, self.unit().document);
        let mounts = &self.library[document].mounts;
        let mut shadows = vec![Shadows::default(); mounts.len()];
        let own = self
            .type_paths(document)
            .into_iter()
            .map(|(path, schema)| (path, (unit, schema)));
        let mut entries = 0;
        for (path, shadow) in self.unit().shadows.clone().into_iter().chain(own) {
            for (mount, offset) in self.walk_namespaces(document, &path).1 {
                let (rest, with_root) = (&path[offset..], mounts[mount].brings_root_type());
                if let Imported::Document(imported) = mounts[mount].target
                    && matches!(self.search(imported, rest, with_root), Found::At { .. })
                {
                    shadows[mount].entry(rest.to_owned()).or_insert(shadow);
                    entries += 1;
                    self.hold(self.nodes + entries);
                }
            }
            if self.refusal.is_some() {
                break;
            }
        }
        self.nodes += entries;
        shadows
    }

    /// Warns if two of the mounts `together` in one namespace bring different types under one name.
    fn warn_of_clashes(&mut self, mounts: &[Mount<'d>], together: &[usize]) {
        for (position, &later) in together.iter().enumerate() {
            let key = mounts[later].member.key;
            let mut earlier = together[..position]
                .iter()
                .take(MAX_COMPARED_MOUNTS)
                .map(|&earlier| &mounts[earlier]);
            let clash = earlier.find_map(|earlier| {
                self.clash(earlier, &mounts[later])
                    .or_else(|| self.clash(&mounts[later], earlier))
            });
            if let Some(path) = clash {
                let message = format!(
                    "{} brings the type {}, which an earlier import into this namespace brings too; the earlier holds",
                    mounts[later].member.name,
                    Quoted(&path[1..])
                );
                self.sink.warn(structural!("ruling.import-clash"), key, message);
            }
        }
    }

    /// The path of a type that the document of `ours` declares itself, and that `theirs` brings another of.
    fn clash(&mut self, ours: &Mount<'d>, theirs: &Mount<'d>) -> Option<String> {
        let (&Imported::Document(own), &Imported::Document(other)) = (&ours.target, &theirs.target) else {
            return None;
        };
        let root = self.library[own].document.root();
        let root_name = self.child_in(own, root, "name").and_then(Value::as_str);
        let root_path = root_name
            .filter(|_| ours.brings_root_type() && self.is_type(own, root))
            .map(|name| format!("/{name}"));
        let mut paths = self.type_paths(own).into_iter().map(|(path, _)| path).chain(root_path);
        paths.find(|path| matches!(self.search(other, path, theirs.brings_root_type()), Found::At { document, .. } if document != own))
    }
}
