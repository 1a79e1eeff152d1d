//! Sends diagnostics to the sink, which knows the outermost document only. One that is about an imported document is
//! reported at the keyword that led there.

use std::fmt::{self, Display};

use foldhash::HashSet;

use crate::json::Value;
use crate::json_structure::is_ruling;
use crate::sink::{Quoted, Rule, Sink};

pub(crate) struct Reporter<'d, 's, 'o> {
    sink: &'s mut Sink<'o>,
    /// `None` in the outermost document.
    pub(crate) origin: Option<Origin<'d>>,
    /// The rules already cited at each import keyword, so that each is cited once.
    cited: HashSet<(usize, &'static str)>,
}

/// How an imported document was reached.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'d> {
    /// The key of the `$import` or `$importdefs` in the outermost document.
    pub(crate) keyword: Value<'d>,
    pub(crate) name: &'d str,
    /// Whether local types replace some of the document's own, and so may be the cause of an error in it.
    pub(crate) is_shadowed: bool,
}

impl<'d, 's, 'o> Reporter<'d, 's, 'o> {
    pub(crate) fn new(sink: &'s mut Sink<'o>) -> Self {
        Self {
            sink,
            origin: None,
            cited: HashSet::default(),
        }
    }

    pub(crate) fn error(&mut self, rule: Rule, at: Value<'d>, message: impl Display) {
        let rule = match self.origin {
            None => rule,
            Some(_) if is_ruling(rule) => Rule::structural(rule.id),
            Some(origin) if origin.is_shadowed => structural!("ruling.import-shadow-references"),
            Some(_) => structural!("import-document"),
        };
        self.send(rule, at, &message, |sink, at, message| {
            _ = sink.error(rule, at, message)
        });
    }

    pub(crate) fn warn(&mut self, rule: Rule, at: Value<'d>, message: impl Display) {
        self.send(rule, at, &message, |sink, at, message| _ = sink.warn(rule, at, message));
    }

    pub(crate) fn advise(&mut self, rule: Rule, at: Value<'d>, message: impl Display) {
        self.send(rule, at, &message, |sink, at, message| {
            _ = sink.advise(rule, at, message)
        });
    }

    /// Each is reported, since each may name another document that is wanted.
    pub(crate) fn unchecked(&mut self, rule: Rule, at: Value<'d>, message: impl Display) {
        self.send(rule, at, &message, |sink, at, message| {
            _ = sink.unchecked(rule, at, message)
        });
        if let Some(origin) = self.origin {
            self.cited.remove(&(origin.keyword.index(), rule.id));
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.sink.note(note);
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.sink.has_errors()
    }

    fn send(
        &mut self,
        rule: Rule,
        at: Value<'d>,
        message: &dyn Display,
        add: impl FnOnce(&mut Sink<'o>, Value<'d>, &dyn Display),
    ) {
        match self.origin {
            None => add(self.sink, at, message),
            Some(origin) if self.cited.insert((origin.keyword.index(), rule.id)) => {
                add(self.sink, origin.keyword, &Relayed { origin, at, message })
            }
            Some(_) => {}
        }
    }
}

struct Relayed<'a, 'd> {
    origin: Origin<'d>,
    at: Value<'d>,
    message: &'a dyn Display,
}

impl Display for Relayed<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { origin, at, message } = self;
        let keyword = origin.keyword.as_str().unwrap_or_default();
        write!(
            f,
            "{keyword} leads to {}, where at {}: {message}",
            Quoted(origin.name),
            Quoted(&*at.path())
        )
    }
}
