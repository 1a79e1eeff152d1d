//! Edits that keep a text JSON: dropping, hoisting and simplifying values.

use std::collections::BTreeMap;

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, quote};

use super::outline::{Item, Outline};
use super::{Search, text};

/// Edits that try every pair of places wait until the texts have no more values than this.
const SMALL: usize = 150;

/// One round of edits to each text alone.
pub(super) fn shrink_each(search: &mut Search<'_>) {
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
}

/// One round of edits that change several places at once, which no single edit could.
pub(super) fn shrink_together(search: &mut Search<'_>) {
    let mut outlines = search.outlines();
    if outlines.iter().any(|(_, outline)| outline.0.len() > SMALL) {
        return;
    }
    let items = outlines.iter().flat_map(|(_, outline)| &outline.0);
    let strings = items
        .flat_map(|item| item.name.iter().chain([&item.text]))
        .filter(|text| text.starts_with('"'));
    let mut uses = BTreeMap::<String, usize>::new();
    for word in strings.flat_map(|string| string[1..string.len() - 1].split('/')) {
        *uses.entry(word.to_owned()).or_default() += 1;
    }
    for (word, _) in uses.iter().filter(|(_, uses)| **uses > 1) {
        let mut everywhere = |edit: &dyn Fn(&Outline) -> Outline| {
            search.attempt(outlines.iter().map(|(part, outline)| (*part, edit(outline).write())))
        };
        if everywhere(&|outline| forgetting(outline, word))
            || everywhere(&|outline| dissolving(outline, word))
            || ["a", "b", "c", "d"]
                .into_iter()
                .any(|short| everywhere(&|outline| renaming(outline, word, Some(short))))
        {
            outlines = search.outlines();
        }
    }
    // A level leaves the schema and its instance at once.
    while search.best.schema.is_some()
        && let [(0, input), (1, schema), ..] = &search.outlines()[..]
    {
        let inputs = (0..input.0.len()).flat_map(|at| {
            input
                .below(at, 1)
                .into_iter()
                .map(move |inner| input.hoisted(at, inner))
        });
        let inputs: Vec<_> = inputs.take(8).map(|input| input.write()).collect();
        let mut schemas = (0..schema.0.len())
            .flat_map(|at| raised(schema, at, 2))
            .map(|schema| schema.write());
        if !schemas.any(|schema| {
            inputs
                .iter()
                .any(|input| search.attempt([(0, input.clone()), (1, schema.clone())]))
        }) {
            return;
        }
    }
}

/// Without the members that `word` names and the elements that equal it: a property leaves its schema, the
/// `required` list and the instance at once.
fn forgetting(outline: &Outline, word: &str) -> Outline {
    let (mut kept, string) = (outline.clone(), format!("\"{word}\""));
    while let Some(at) = kept
        .0
        .iter()
        .position(|item| item.depth > 0 && *item.name.as_ref().unwrap_or(&item.text) == string)
    {
        kept = kept.without(kept.extent(at));
    }
    kept
}

/// With the object that `word` names emptied into its parent, and that step taken out of every pointer.
fn dissolving(outline: &Outline, word: &str) -> Outline {
    let (mut flat, name) = (outline.clone(), Some(format!("\"{word}\"")));
    if let Some(at) = flat.0.iter().position(|item| item.name == name && item.text == "{") {
        let extent = flat.extent(at);
        flat.0[extent].iter_mut().for_each(|item| item.depth -= 1);
        flat.0.remove(at);
    }
    renaming(&flat, word, None)
}

/// With `short` for `word`, wherever that is a whole string or a step of a pointer.
fn renaming(outline: &Outline, word: &str, short: Option<&str>) -> Outline {
    let mut renamed = outline.clone();
    let texts = renamed
        .0
        .iter_mut()
        .flat_map(|item| item.name.iter_mut().chain([&mut item.text]));
    for text in texts.filter(|text| text.starts_with('"') && !text.contains("://")) {
        let steps = text[1..text.len() - 1]
            .split('/')
            .filter_map(|step| if step == word { short } else { Some(step) });
        *text = format!("\"{}\"", steps.collect::<Vec<_>>().join("/"));
    }
    renamed
}

/// The ways to put a container up to `levels` below `at`, or else a child, in its place.
fn raised(outline: &Outline, at: usize, levels: usize) -> impl Iterator<Item = Outline> {
    let below = move |level| {
        outline
            .below(at, level)
            .into_iter()
            .filter(move |&inner| level == 1 || outline.0[inner].closer().is_some())
    };
    let inner = (1..=levels).flat_map(below).take(SMALL);
    inner
        .flat_map(move |inner| [Some(outline.hoisted(at, inner)), outline.merged(at, inner)])
        .flatten()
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
                self.attempt(
                    self.outline
                        .without(children[start]..self.outline.extent(children[end - 1]).end),
                );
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
        self.shorten(at, |item| item.name.as_mut());
        self.shorten(at, |item| Some(&mut item.text));
    }

    /// Takes needless escapes out of a string, and then ever shorter stretches out of it or a number.
    fn shorten(&mut self, at: usize, field: fn(&mut Item) -> Option<&mut String>) {
        let Some(mut spelled) = field(&mut self.outline.0[at]).cloned() else {
            return;
        };
        let mut respell = |spelled: &mut String, text: String| {
            let mut candidate = self.outline.clone();
            field(&mut candidate.0[at])
                .into_iter()
                .for_each(|slot| slot.clone_from(&text));
            let held = scalar(&text).is_some() && self.attempt(candidate);
            held.then(|| *spelled = text).is_some()
        };
        let Some(plain) = scalar(&spelled) else { return };
        respell(&mut spelled, plain);
        // A short URI reads better whole, and may name something that an implementation knows.
        if spelled.contains("://") && spelled.len() < 60 {
            return;
        }
        let margin = usize::from(spelled.starts_with('"'));
        let whole = spelled.len() - 2 * margin;
        // A word that cannot lose its start is a keyword, and will not lose its middle.
        let is_word = spelled
            .trim_matches('"')
            .bytes()
            .all(|byte| byte.is_ascii_alphabetic() || byte == b'$');
        // The fixed widths are those of escapes and of characters in UTF-8.
        let halves = std::iter::successors(Some(whole), |width| Some(width / 2).filter(|&half| half > 12));
        for width in halves.chain([12, 6, 4, 3, 2, 1]).filter(|&width| width > 0) {
            let mut start = margin;
            while start + width + margin <= spelled.len() {
                let cut = spelled
                    .get(..start)
                    .zip(spelled.get(start + width..))
                    .map(|(head, tail)| [head, tail].concat());
                if !cut.is_some_and(|cut| respell(&mut spelled, cut)) {
                    start += if is_word {
                        spelled.len()
                    } else if spelled.is_ascii() && !spelled.contains('\\') {
                        width
                    } else {
                        width.div_ceil(12)
                    };
                }
            }
        }
    }
}

/// The plainest spelling of `text`, if it is a string or a number.
fn scalar(text: &str) -> Option<String> {
    let document = Document::read(text.as_bytes(), &Limits::default()).ok()?;
    let root = document.root();
    root.as_str()
        .map(|decoded| quote(&decoded))
        .or(root.as_number().map(str::to_owned))
}
