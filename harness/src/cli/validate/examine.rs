//! Validating one file: finding its spec, or saying what the file is instead.

use std::collections::BTreeMap;

use wirecheck_reference::json::{Document, ReadError, Value, quote};
use wirecheck_reference::{Refusal, Setup, Spec, find_spec, recognise, specs};

use super::editions::{Editions, Evidence, editions_of};
use super::examined::Examined;
use crate::cli::exit::{Exit, Stop, remedy};
use crate::cli::foreign;
use crate::cli::inputs::Input;

pub(super) struct Examiner {
    editions: Editions,
    /// The spec of every document: the one that `--spec` names, or that `--schema` or `--as` implies.
    fixed: Option<&'static dyn Spec>,
    /// Otherwise, the spec of the catalog.
    of_catalog: Option<&'static dyn Spec>,
}

/// Why no document can be checked.
pub(super) struct Unusable {
    /// In one line.
    pub(super) reason: String,
    pub(super) stop: Stop,
}

impl Examiner {
    pub(super) fn new(named: Option<&'static dyn Spec>, setup: Setup) -> Self {
        let implied = specs().find(|spec| {
            let info = spec.info();
            (setup.schema.is_some() && info.takes_schema)
                || setup.kind.as_deref().is_some_and(|kind| info.kinds.contains(&kind))
        });
        let fixed = named.or(implied);
        Self {
            fixed,
            of_catalog: fixed.is_none().then(|| spec_of_catalog(&setup)).flatten(),
            editions: Editions::new(named, setup),
        }
    }

    fn setup(&self) -> &Setup {
        &self.editions.checkers.setup
    }

    /// Finds a fault in the flags, schema or catalog once, and not again for each document.
    pub(super) fn check_setup(&self) -> Result<(), Unusable> {
        let Some(spec) = self.fixed.or(self.of_catalog) else {
            return Ok(());
        };
        let Some((refusal, help)) = self.editions.unusable(spec) else {
            return Ok(());
        };
        let name = self
            .setup()
            .schema
            .as_ref()
            .map_or("the catalog", |schema| &schema.name);
        Err(match foreign::schema(spec, self.setup()) {
            Some(format) => Unusable {
                reason: format!("{name}: {format}"),
                stop: Stop::at(name, format),
            },
            None => Unusable {
                reason: remedy(refusal),
                stop: Stop::refused(name, refusal).with_help(help.or_else(|| self.catalog_help())),
            },
        })
    }

    /// For a CEDAR template that was given as a schema.
    fn catalog_help(&self) -> Option<String> {
        let schema = self.setup().schema.as_ref()?;
        let spec = recognise(&schema.name, &schema.bytes, &self.setup().options.limits)
            .ok()??
            .info();
        let help = format!(
            "it is a {} document; pass its folder with --catalog, not the file with --schema",
            spec.name
        );
        (spec.takes_catalog && !spec.takes_schema).then_some(help)
    }

    pub(super) fn examine(&self, input: &Input) -> Examined {
        let examined = self
            .try_examine(input)
            .unwrap_or_else(|refusal| Examined::from(&refusal));
        Examined {
            recognised: self.editions.checkers.named.is_none(),
            ..examined
        }
    }

    fn try_examine(&self, input: &Input) -> Result<Examined, Refusal> {
        let (name, limits) = (input.name(), &self.setup().options.limits);
        let known = self.fixed.or_else(|| claimant(&name, None));
        // A kind may be made of lines, and have any length. With no other edition to try, it is read only once.
        if let Some(spec) = known.filter(|&spec| editions_of(spec).len() == 1)
            && (self.setup().kind.is_some() || spec.info().kind_implied_by(&name).is_some())
        {
            return Ok(match self.editions.checkers.get(spec, &name) {
                Ok(checker) => Examined::new(spec, checker.validate_stream(&mut input.open()?, limits)),
                Err(refusal) => refusal.into(),
            });
        }
        let bytes = input.read(limits)?;
        let mut examined = match (self.editions.checkers.named, known) {
            (Some(named), _) => self.editions.check_named(named, &name, &bytes),
            (None, Some(spec)) => {
                self.editions
                    .check_by_evidence(&self.editions.evidence_in(spec, &bytes), &name, &bytes)
            }
            (None, None) => match self.recognise(&name, &bytes) {
                Ok(evidence) => self.editions.check_by_evidence(&evidence, &name, &bytes),
                Err(unrecognised) => return Ok(*unrecognised),
            },
        };
        // A document that was recognised by what it holds is of no other format.
        let is_assumed = known.or(self.of_catalog).is_some();
        if let Some(spec) = examined.spec.filter(|_| is_assumed && examined.exit() == Exit::Fail) {
            if let Some(format) = foreign::explain_rejection(&mut examined.report, spec, self.setup(), &name, &bytes) {
                return Ok(format.into());
            }
            let may_be_another = self.editions.checkers.named.is_some()
                && self.setup().schema.is_none()
                && foreign::has_lookalikes(spec);
            let other = may_be_another
                .then(|| recognise(&name, &bytes, limits).ok().flatten())
                .flatten();
            if let Some(other) = other
                .map(|other| other.info().name)
                .filter(|&other| other != spec.info().name)
            {
                examined
                    .help
                    .push(format!("it looks like a {other} document; leave out --spec"));
            }
        }
        Ok(examined)
    }

    /// The editions that a document may follow, by what it holds.
    fn recognise(&self, name: &str, bytes: &[u8]) -> Result<Evidence, Box<Examined>> {
        // An unmarked document beside a catalog of schemas is likelier an instance than one more schema.
        let fallback = self.of_catalog.filter(|spec| !spec.info().takes_schema);
        let unrecognised = match (Document::read(bytes, &self.setup().options.limits), fallback) {
            (Ok(document), _) => match claimant(name, Some(document.root())).or(fallback) {
                Some(spec) => return Ok(self.editions.evidence(spec, Some(document.root()))),
                None => foreign::json(document.root()).map_or_else(|| unmarked(document.root()), Examined::from),
            },
            (Err(ReadError::Syntax(_)), Some(spec)) => return Ok(self.editions.evidence(spec, None)),
            (Err(ReadError::Syntax(error)), None) => {
                foreign::text(name, bytes).map(Examined::from).unwrap_or_else(|| {
                    let message = format!("{error}. It is not JSON, so its spec cannot be recognised");
                    let mut examined = Examined::refused("not JSON", message);
                    examined
                        .no_verdict
                        .iter_mut()
                        .for_each(|it| it.location = Some(error.locate(bytes)));
                    examined
                })
            }
            (Err(ReadError::Limit { limit, max }), _) => Examined::from(&Refusal::Limit { limit, max }),
            (Err(error), _) => Examined::refused("not JSON", error.to_string()),
        };
        Err(Box::new(unrecognised))
    }
}

/// The spec that a document plainly belongs to, if there is exactly one. Without `root`, its name must show it.
fn claimant(name: &str, root: Option<Value<'_>>) -> Option<&'static dyn Spec> {
    let mut claimants = specs().filter(|spec| spec.recognises(name, root));
    let first = claimants.next()?;
    claimants
        .all(|other| other.info().name == first.info().name)
        .then_some(first)
}

/// Of the specs that take a catalog, the one that most of its files belong to, or else the first.
fn spec_of_catalog(setup: &Setup) -> Option<&'static dyn Spec> {
    let takes_catalog =
        |spec: &&'static dyn Spec| editions_of(*spec).iter().any(|edition| edition.info().takes_catalog);
    let mut files = BTreeMap::new();
    for source in setup.catalog.as_ref()? {
        let spec = recognise(&source.name, &source.bytes, &setup.options.limits)
            .ok()
            .flatten();
        if let Some(spec) = spec.filter(takes_catalog) {
            *files.entry(spec.info().name).or_insert(0_usize) += 1;
        }
    }
    let most = files.into_iter().max_by_key(|(_, count)| *count);
    most.and_then(|(name, _)| find_spec(name))
        .or_else(|| specs().find(takes_catalog))
}

/// A JSON document with the marks of no spec and of no other format.
fn unmarked(root: Value<'_>) -> Examined {
    let mut names: Vec<_> = specs().map(|spec| spec.info().name).collect();
    names.dedup();
    let name_one = format!("name one with --spec: {}", names.join(", "));
    if let Some(schema) = root.get("$schema").and_then(Value::as_str) {
        let schema = quote(&schema.chars().take(200).collect::<String>());
        let message = format!(
            "its $schema is {schema}; if that is a JSON Structure schema, pass its file with --schema. For another spec, {name_one}"
        );
        Examined::refused("an instance whose schema was not given", message)
    } else if root.get("type").is_some()
        && ["properties", "definitions", "$defs"]
            .iter()
            .any(|name| root.get(name).is_some())
    {
        let message = "it looks like a schema, but has no $schema to say in which language. JSON Schema is not checked; for JSON Structure, pass --spec json-structure@latest";
        Examined::refused("a schema with no $schema", message.to_owned())
    } else if root
        .elements()
        .next()
        .is_some_and(|first| claimant("", Some(first)).is_some())
    {
        Examined::refused(
            "an array of documents",
            "this is an array of documents; put each in a file of its own".to_owned(),
        )
    } else {
        Examined::refused(
            "no plain spec",
            format!("nothing in it shows plainly which spec it follows; {name_one}"),
        )
    }
}
