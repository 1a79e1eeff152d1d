//! Checks a document against the right edition of its spec, and says what the other editions make of it.
//!
//! Without `--spec`: a member, type or keyword that only one edition has decides. With no such evidence, the document
//! is valid if any edition accepts it. The result is that of the edition with the fewest errors, and then warnings.

use std::collections::HashMap;
use std::sync::OnceLock;

use wirecheck_model::Operation;
use wirecheck_reference::json::{Document, Value};
use wirecheck_reference::{Diagnostic, Refusal, Report, Setup, Spec, specs};

use super::checkers::Checkers;
use super::examined::Examined;
use crate::cli::exit::Exit;

type Edition = &'static dyn Spec;

/// The editions of the spec that `spec` is one of, newest first.
pub(super) fn editions_of(spec: Edition) -> Vec<Edition> {
    let mut all: Vec<_> = specs().filter(|other| other.info().name == spec.info().name).collect();
    all.reverse();
    all
}

fn has(editions: &[Edition], edition: Edition) -> bool {
    editions.iter().any(|other| std::ptr::eq(other.info(), edition.info()))
}

/// The editions that the members, types and keywords at `root` point to. `None` if they fit all alike.
fn leaders(spec: Edition, root: Value<'_>) -> Option<Vec<Edition>> {
    let counted: Vec<_> = editions_of(spec)
        .into_iter()
        .map(|edition| (edition.evidence(root), edition))
        .collect();
    let most = counted.iter().map(|(count, _)| *count).max()?;
    let leading = counted.iter().filter(|(count, _)| *count == most);
    Some(leading.map(|(_, edition)| *edition).collect::<Vec<_>>()).filter(|leading| leading.len() < counted.len())
}

/// What is known of a document's edition before it is checked.
pub(super) struct Evidence {
    /// The editions that it may follow, newest first.
    pub(super) possible: Vec<Edition>,
    /// Whether the document shows this itself, and not only its schema or catalog.
    is_own: bool,
}

pub(super) struct Editions {
    pub(super) checkers: Checkers,
    /// For each spec, the editions that the schema or catalog points to.
    context: HashMap<&'static str, OnceLock<Vec<Edition>>>,
}

impl Editions {
    pub(super) fn new(named: Option<Edition>, setup: Setup) -> Self {
        Self {
            checkers: Checkers::new(named, setup),
            context: specs().map(|spec| (spec.info().name, OnceLock::new())).collect(),
        }
    }

    /// The editions that the schema leaves possible, or else the catalog. One that mixes editions leaves them all.
    pub(super) fn possible_in_context(&self, spec: Edition) -> Vec<Edition> {
        let setup = &self.checkers.setup;
        let find = || {
            let mut shown = Vec::new();
            let sources = setup
                .schema
                .as_ref()
                .map_or(setup.catalog.as_deref().unwrap_or_default(), std::slice::from_ref);
            for source in sources {
                if let Ok(document) = Document::read(&source.bytes, &setup.options.limits)
                    && (setup.schema.is_some() || spec.recognises(&source.name, Some(document.root())))
                {
                    shown.extend(leaders(spec, document.root()).into_iter().flatten());
                }
            }
            editions_of(spec)
                .into_iter()
                .filter(|&edition| shown.is_empty() || has(&shown, edition))
                .collect()
        };
        self.context
            .get(spec.info().name)
            .map_or_else(find, |found| found.get_or_init(find).clone())
    }

    /// `root` is absent if the document is not JSON.
    pub(super) fn evidence(&self, spec: Edition, root: Option<Value<'_>>) -> Evidence {
        let mut possible = self.possible_in_context(spec);
        // An instance's members are its schema's, and say nothing of the edition.
        if self.checkers.setup.schema.is_none() {
            match root.map(|root| leaders(spec, root)) {
                Some(Some(possible)) => return Evidence { possible, is_own: true },
                Some(None) => {}
                // A schema in CBOR may have keywords that were not seen here, and that an older edition would ignore.
                None => possible.truncate(1),
            }
        }
        Evidence {
            possible,
            is_own: false,
        }
    }

    /// The same, for a document that has not been read as JSON yet.
    pub(super) fn evidence_in(&self, spec: Edition, bytes: &[u8]) -> Evidence {
        let setup = &self.checkers.setup;
        let document = setup
            .schema
            .is_none()
            .then(|| Document::read(bytes, &setup.options.limits).ok())
            .flatten();
        self.evidence(spec, document.as_ref().map(Document::root))
    }

    fn check(&self, edition: Edition, name: &str, bytes: &[u8]) -> Examined {
        let own = self.checkers.for_importer(edition, name, bytes);
        match own
            .as_ref()
            .map_or_else(|| self.checkers.get(edition, name), Result::as_deref)
        {
            Ok(checker) => {
                let checked = checker.run(Operation::Validate.as_str(), bytes);
                Examined::new(edition, checked.map(|checked| checked.report))
            }
            Err(refusal) => refusal.into(),
        }
    }

    /// Checks a document against the edition that `--spec` names.
    pub(super) fn check_named(&self, named: Edition, name: &str, bytes: &[u8]) -> Examined {
        let mut examined = self.check(named, name, bytes);
        let all = editions_of(named);
        let may_have_ignored = !named.info().rejects_unknown_members && !has(&all[..1], named);
        match examined.exit() {
            Exit::Pass if may_have_ignored => {
                let own = self.checkers.setup.schema.is_none();
                let document = own
                    .then(|| Document::read(bytes, &self.checkers.setup.options.limits).ok())
                    .flatten();
                let possible = match document {
                    Some(document) => leaders(named, document.root()).unwrap_or(all),
                    None => self.possible_in_context(named),
                };
                if let Some(other) = possible.first().filter(|_| !has(&possible, named)) {
                    let (named, other) = (named.info().id(), other.info().id());
                    let note = format!(
                        "keywords that only {other} has were not checked, since {named} ignores them; pass --spec {other}"
                    );
                    examined.report.notes.push(note);
                }
            }
            Exit::Fail if all.len() > 1 => {
                let evidence = self.evidence_in(named, bytes);
                self.suggest(&mut examined, &evidence, &[named], name, bytes);
                let fits_better = evidence.is_own && !has(&evidence.possible, named) && examined.valid_in.is_none();
                if let Some(other) = evidence.possible.first().filter(|_| fits_better) {
                    let other = other.info().id();
                    examined.help.push(format!(
                        "it has members, types or keywords that only {other} has; pass --spec {other}"
                    ));
                }
            }
            _ => {}
        }
        examined
    }

    /// Checks a document against the editions that the evidence leaves possible, and keeps the best result.
    pub(super) fn check_by_evidence(&self, evidence: &Evidence, name: &str, bytes: &[u8]) -> Examined {
        let mut best: Option<Examined> = None;
        // The first edition to reject the document or its schema, and why.
        let mut rejection = None;
        for &edition in &evidence.possible {
            if let Err(Refusal::Setup { name, report }) = self.checkers.get(edition, name) {
                rejection.get_or_insert_with(|| (edition, why_rejected(edition, name, report.errors.first())));
                continue;
            }
            let mut examined = self.check(edition, name, bytes);
            let accepted_by = best
                .as_ref()
                .filter(|best| best.exit() == Exit::Pass)
                .and_then(|best| best.spec);
            if accepted_by.is_some() {
                examined.valid_in = accepted_by;
            } else if let Some((newer, why)) = &rejection {
                examined.rejected_by = Some(*newer);
                examined
                    .help
                    .extend((examined.exit() != Exit::Fail).then(|| why.clone()));
            }
            match examined.exit() {
                // Where one edition gives no verdict, an older one must not give "valid" in its place.
                Exit::NoVerdict if accepted_by.is_none() => return examined,
                Exit::NoVerdict => continue,
                Exit::Fail => {
                    _ = rejection
                        .get_or_insert_with(|| (edition, why_rejected(edition, "it", examined.report.errors.first())))
                }
                Exit::Pass => {}
            }
            // Of editions that fit alike, the oldest wins: it is the one that the spec's bare name means.
            best = best
                .filter(|best| self.objections(&best.report) < self.objections(&examined.report))
                .or(Some(examined));
        }
        let Some(mut best) = best else {
            let why = rejection.map(|(_, why)| why).unwrap_or_default();
            return Examined::from(&Refusal::Unsupported(why));
        };
        if best.exit() == Exit::Fail {
            self.suggest(&mut best, evidence, &evidence.possible, name, bytes);
        }
        best
    }

    /// The number of errors, and then of warnings. The edition with the least fits best.
    fn objections(&self, report: &Report) -> (usize, usize) {
        let (errors, warnings) = (report.errors.len(), report.warnings.len());
        if errors >= self.checkers.setup.options.limits.max_errors.max(1) {
            (errors + report.omitted, warnings)
        } else {
            (errors, warnings + report.omitted)
        }
    }

    /// Says if an edition besides those `tried` accepts an invalid document.
    fn suggest(&self, examined: &mut Examined, evidence: &Evidence, tried: &[Edition], name: &str, bytes: &[u8]) {
        let others = examined.spec.map(editions_of).unwrap_or_default();
        for other in others.into_iter().filter(|&other| !has(tried, other)) {
            let is_possible = has(&evidence.possible, other);
            let worth_trying = match (is_possible, other.info().rejects_unknown_members) {
                (true, _) => true,
                (false, true) => !evidence.is_own,
                // An instance would pass there only because a part of its schema is ignored.
                (false, false) => self.checkers.setup.schema.is_none(),
            };
            if worth_trying && self.check(other, name, bytes).exit() == Exit::Pass {
                examined.valid_in = Some(other);
                examined.help.push(valid_in_help(other, is_possible));
                return;
            }
        }
    }

    /// Why no document of `spec` can be checked, if so: the refusal of the edition that fits best, and advice.
    pub(super) fn unusable(&self, spec: Edition) -> Option<(&Refusal, Option<String>)> {
        let possible = self.possible_in_context(spec);
        let tried = self
            .checkers
            .named
            .map_or_else(|| possible.clone(), |named| vec![named]);
        let mut rejections = Vec::new();
        for &edition in &tried {
            match self.checkers.get(edition, "").err()? {
                refusal @ Refusal::Setup { report, .. } => rejections.push((self.objections(report), refusal)),
                refusal => {
                    rejections = vec![((0, 0), refusal)];
                    break;
                }
            }
        }
        let (_, refusal) = rejections.into_iter().min_by_key(|(objections, _)| *objections)?;
        let is_rejection = matches!(refusal, Refusal::Setup { .. });
        let mut others = editions_of(spec).into_iter().filter(|&other| !has(&tried, other));
        let usable =
            others.find(|&other| (is_rejection || has(&possible, other)) && self.checkers.get(other, "").is_ok());
        let help = usable.map(|other| match refusal {
            Refusal::Setup { .. } => valid_in_help(other, has(&possible, other)),
            _ => format!("another edition can do this; pass --spec {}", other.info().id()),
        });
        Some((refusal, help))
    }
}

fn why_rejected(edition: Edition, what: &str, error: Option<&Diagnostic>) -> String {
    let reason = error.map(|error| {
        let line = error.location.as_ref().map(|at| format!(" at line {}", at.line));
        format!("{}: {}", line.unwrap_or_default(), error.message)
    });
    format!("{} rejects {what}{}", edition.info().id(), reason.unwrap_or_default())
}

/// `is_possible` says that no evidence is against that edition.
fn valid_in_help(edition: Edition, is_possible: bool) -> String {
    let id = edition.info().id();
    if is_possible || edition.info().rejects_unknown_members {
        format!("it is valid in another edition; pass --spec {id}")
    } else {
        format!("--spec {id} accepts it, but ignores the keywords in it that only a later edition has")
    }
}
