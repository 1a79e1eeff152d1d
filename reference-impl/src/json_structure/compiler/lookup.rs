//! Finds a type among the definitions that a document imports (Import §3).
//!
//! A path here is the part of a pointer after `/definitions`.

use foldhash::HashSet;

use super::{COMPOSITION_KEYWORDS, Compiler};
use crate::json::{self, Kind, Value};
use crate::json_structure::equality::steps_to_read;
use crate::json_structure::library::{Imported, ROOT_NAMESPACE, SchemaDocument};

/// Where a path leads.
pub(crate) enum Found<'d> {
    /// A declaration in this document of the library, and the mount to take in each document on the way there.
    At {
        document: usize,
        schema: Value<'d>,
        route: Vec<usize>,
    },
    /// Perhaps into a document that is missing or in error, which has been reported.
    Unknown,
    Nothing,
}

/// A document that a search has reached.
struct Stop {
    document: usize,
    /// How much of the path the namespaces above it have taken.
    offset: usize,
    with_root: bool,
    /// The stop before it, and the mount that led on from there.
    from: Option<(usize, usize)>,
}

impl<'d> Compiler<'d, '_, '_> {
    /// The value at `path` in `document` itself. Also each mount on the way, with the offset of the rest of the path.
    pub(crate) fn walk_namespaces(&mut self, document: usize, path: &str) -> (Option<Value<'d>>, Vec<(usize, usize)>) {
        let SchemaDocument {
            document: text,
            mounts_in,
            ..
        } = &self.library[document];
        let mut value = self.child_in(document, text.root(), "definitions");
        let (mut mounts, mut namespace, mut offset) = (Vec::new(), Some(ROOT_NAMESPACE), 0);
        for (escaped, token) in path.split('/').skip(1).zip(json::tokens(path).into_iter().flatten()) {
            let here = namespace.and_then(|namespace| mounts_in.get(&namespace));
            mounts.extend(here.into_iter().flatten().map(|&mount| (mount, offset)));
            value = value.and_then(|container| self.child_in(document, container, &token));
            namespace = value.map(Value::index);
            offset += 1 + escaped.len();
        }
        self.take_steps(8 + path.len() + mounts.len());
        (value, mounts)
    }

    /// Looks in `document`, and then in what it imports. Each document is searched once for each rest of the path.
    pub(crate) fn search(&mut self, document: usize, path: &str, with_root: bool) -> Found<'d> {
        let mut stops = vec![Stop {
            document,
            offset: 0,
            with_root,
            from: None,
        }];
        let (mut pending, mut seen, mut outcome) = (vec![0], HashSet::default(), Found::Nothing);
        while let Some(index) = pending.pop() {
            let Stop {
                document,
                offset,
                with_root,
                ..
            } = stops[index];
            if self.refusal.is_some() {
                return Found::Unknown;
            }
            if !seen.insert((document, offset, with_root)) {
                continue;
            }
            let rest = &path[offset..];
            let (local, mounts) = self.walk_namespaces(document, rest);
            let local = local.filter(|&value| self.is_type(document, value));
            if let Some(schema) = local.or_else(|| self.root_type_at(document, rest).filter(|_| with_root)) {
                let way = std::iter::successors(stops[index].from, |&(stop, _)| stops[stop].from);
                let mut route: Vec<_> = way.map(|(_, mount)| mount).collect();
                route.reverse();
                return Found::At {
                    document,
                    schema,
                    route,
                };
            }
            for (number, taken) in mounts.into_iter().rev() {
                let mount = &self.library[document].mounts[number];
                let Imported::Document(document) = mount.target else {
                    outcome = Found::Unknown;
                    continue;
                };
                pending.push(stops.len());
                stops.push(Stop {
                    document,
                    offset: offset + taken,
                    with_root: mount.brings_root_type(),
                    from: Some((index, number)),
                });
                self.hold(stops.len());
            }
        }
        outcome
    }

    /// The path and the schema of each type under the `definitions` of `document` itself.
    pub(crate) fn type_paths(&mut self, document: usize) -> Vec<(String, Value<'d>)> {
        let definitions = self.child_in(document, self.library[document].document.root(), "definitions");
        let (mut pending, mut types) = (
            Vec::from_iter(definitions.map(|value| (String::new(), value))),
            Vec::new(),
        );
        while let Some((prefix, namespace)) = pending.pop() {
            for member in namespace.members().filter(|member| member.value.kind() == Kind::Object) {
                let mut path = prefix.clone();
                json::push_token(&mut path, &member.name);
                self.take_steps(path.len());
                if self.refusal.is_some() {
                    return Vec::new();
                }
                let list = if self.is_type(document, member.value) {
                    &mut types
                } else {
                    &mut pending
                };
                list.push((path, member.value));
            }
        }
        types
    }

    pub(crate) fn is_type(&mut self, document: usize, value: Value<'d>) -> bool {
        let mut marks = ["type", "$ref"].into_iter().chain(COMPOSITION_KEYWORDS);
        marks.any(|keyword| self.child_in(document, value, keyword).is_some())
    }

    /// §3.3.1 places the root type in the root namespace, under its name.
    fn root_type_at(&mut self, document: usize, path: &str) -> Option<Value<'d>> {
        let root = self.library[document].document.root();
        let name = self.child_in(document, root, "name")?;
        self.take_steps(steps_to_read(name));
        (name.as_str()? == path.strip_prefix('/')? && self.is_type(document, root)).then_some(root)
    }
}
