//! Edits that keep a text JSON: dropping, hoisting and simplifying values.

use std::collections::BTreeSet;

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, quote};

use super::outline::Outline;
use super::{Search, text};

/// Edits that try every pair of places wait until the texts have no more values than this.
const SMALL: usize = 150;

/// One round of every edit.
pub(super) fn shrink(search: &mut Search<'_>) {
    let mut part = 0;
    while let Some(bytes) = search.text(part) {
        match Outline::read(&bytes)
            .filter(|outline| outline.write() == bytes || search.attempt([(part, outline.write())]))
        {
            Some(outline) => Editor { search, part, outline }.run(),
            // It is not JSON, or its white space matters.
            None => text::shrink(search, part, bytes),
        }
        part += 1;
    }
    let outlines = |search: &mut Search<'_>| -> Vec<_> {
        (0..part).filter_map(|part| Some((part, Outline::read(&search.text(part)?)?))).collect()
    };
    let all = outlines(search);
    if all.iter().all(|(_, outline)| outline.0.len() <= SMALL) {
        let strings =
            all.iter().flat_map(|(_, outline)| &outline.0).flat_map(|item| item.name.iter().chain([&item.text]));
        for string in strings.filter(|text| text.starts_with('"')).collect::<BTreeSet<_>>() {
            let current = outlines(search);
            let everywhere = |edit: &dyn Fn(&Outline) -> Outline| -> Vec<_> {
                current.iter().map(|(part, outline)| (*part, edit(outline).write())).collect()
            };
            _ = search.attempt(everywhere(&|outline| forgetting(outline, string)))
                || [r#""a""#, r#""b""#, r#""c""#]
                    .iter()
                    .any(|short| search.attempt(everywhere(&|outline| renaming(outline, string, short))));
        }
        if let [(0, input), (other, schema), ..] = &outlines(search)[..] {
            let (inputs, schemas) = (shallower(input), shallower(schema));
            _ = schemas.iter().any(|schema| {
                inputs.iter().any(|input| search.attempt([(0, input.clone()), (*other, schema.clone())]))
            });
        }
    }
}

/// Without the members that `string` names and the elements that equal it: a property leaves its schema,
/// the `required` list and the instance at once.
fn forgetting(outline: &Outline, string: &str) -> Outline {
    let mut kept = outline.clone();
    while let Some(at) =
        kept.0.iter().position(|item| item.depth > 0 && item.name.as_ref().unwrap_or(&item.text) == string)
    {
        kept = kept.without(kept.extent(at));
    }
    kept
}

fn renaming(outline: &Outline, string: &str, short: &str) -> Outline {
    let mut renamed = outline.clone();
    for text in renamed
        .0
        .iter_mut()
        .flat_map(|item| item.name.iter_mut().chain([&mut item.text]))
        .filter(|text| *text == string)
    {
        short.clone_into(text);
    }
    renamed
}

/// Each text in which one value gives way to its child or grandchild.
fn shallower(outline: &Outline) -> Vec<Vec<u8>> {
    (0..outline.0.len()).flat_map(|at| raised(outline, at, 2)).map(|candidate| candidate.write()).take(SMALL).collect()
}

fn raised(outline: &Outline, at: usize, levels: usize) -> impl Iterator<Item = Outline> {
    let inner = (1..=levels).flat_map(move |level| outline.below(at, level)).take(SMALL);
    inner.flat_map(move |inner| [Some(outline.hoisted(at, inner)), outline.merged(at, inner)]).flatten()
}

struct Editor<'s, 'h> {
    search: &'s mut Search<'h>,
    part: usize,
    outline: Outline,
}

impl Editor<'_, '_> {
    fn run(mut self) {
        for edit in [Self::drop_children, Self::raise, Self::simplify] {
            let mut at = 0;
            while at < self.outline.0.len() {
                edit(&mut self, at);
                at += 1;
            }
        }
    }

    fn attempt(&mut self, candidate: Outline) -> bool {
        let held = self.search.attempt([(self.part, candidate.write())]);
        if held {
            self.outline = candidate;
        }
        held
    }

    /// Drops runs of children, from all of them down to one at a time.
    fn drop_children(&mut self, at: usize) {
        let mut children = self.outline.below(at, 1);
        let mut run = children.len();
        while run > 0 {
            let mut end = children.len();
            while end > 0 {
                let start = end.saturating_sub(run);
                self.attempt(self.outline.without(children[start]..self.outline.extent(children[end - 1]).end));
                end = start;
            }
            children = self.outline.below(at, 1);
            run = (run / 2).min(children.len());
        }
    }

    fn raise(&mut self, at: usize) {
        loop {
            let current = self.outline.clone();
            if !raised(&current, at, 3).any(|candidate| self.attempt(candidate)) {
                return;
            }
        }
    }

    fn simplify(&mut self, at: usize) {
        let mut zero = self.outline.without(at + 1..self.outline.extent(at).end);
        "0".clone_into(&mut zero.0[at].text);
        self.attempt(zero);
        for is_name in [true, false] {
            loop {
                let item = self.outline.0[at].clone();
                let spelled = if is_name { item.name.unwrap_or_default() } else { item.text };
                let shortened = shorter(&spelled).into_iter().any(|text| {
                    let mut candidate = self.outline.clone();
                    if is_name {
                        candidate.0[at].name = Some(text)
                    } else {
                        candidate.0[at].text = text
                    }
                    self.attempt(candidate)
                });
                if !shortened {
                    break;
                }
            }
        }
    }
}

/// Shorter spellings of a string or a number, the boldest first.
fn shorter(spelled: &str) -> Vec<String> {
    let is_scalar = |text: &String| Document::read(text.as_bytes(), &Limits::default()).is_ok();
    let decoded = Document::read(spelled.as_bytes(), &Limits::default())
        .ok()
        .and_then(|read| Some(quote(&read.root().as_str()?)));
    let margin = usize::from(decoded.is_some());
    let (start, end) = (margin, spelled.len() - margin);
    let widths =
        [end - start, (end - start) / 2, 12, 6, 2, 1].into_iter().filter(|&width| width > 0 && width <= end - start);
    let cuts = widths.flat_map(|width| {
        (start..=end - width).step_by(if width > 12 { width } else { 1 }).take(64).map(move |at| at..at + width)
    });
    let cut =
        cuts.filter_map(|cut| Some([spelled.get(..cut.start)?, spelled.get(cut.end..)?].concat())).filter(is_scalar);
    decoded.into_iter().chain(cut).collect()
}
