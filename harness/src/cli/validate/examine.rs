//! Validating one file: choosing its spec, and trying the spec's other editions if it fails.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use wirecheck_reference::json::ReadError;
use wirecheck_reference::{Checker, Refusal, Report, Setup, Spec, find_spec, recognise, specs};

use crate::cli::arguments::spec_list;
use crate::cli::exit::{Exit, Stop};
use crate::cli::inputs::Input;

pub(super) struct Examined {
    pub(super) spec: &'static dyn Spec,
    /// Whether the spec was chosen for the user.
    pub(super) recognised: bool,
    pub(super) report: Report,
    /// Another edition in which an invalid document is valid.
    pub(super) valid_in: Option<&'static dyn Spec>,
}

impl Examined {
    pub(super) fn exit(&self) -> Exit {
        if self.report.is_valid() { Exit::Pass } else { Exit::Fail }
    }
}

type Prepared = Result<Box<dyn Checker>, Refusal>;

pub(super) struct Examiner {
    /// The spec of every document, and whether the flags merely imply it.
    spec: Option<(&'static dyn Spec, bool)>,
    setup: Setup,
    /// Each edition is prepared for each kind when that is first needed, and once.
    checkers: HashMap<(String, Option<&'static str>), OnceLock<Prepared>>,
}

impl Examiner {
    pub(super) fn new(named: Option<&'static dyn Spec>, setup: Setup) -> Result<Self, Stop> {
        let implied = specs().find(|spec| {
            let info = spec.info();
            (setup.schema.is_some() && info.takes_schema)
                || (setup.catalog.is_some() && info.takes_catalog)
                || setup.kind.as_deref().is_some_and(|kind| info.kinds.contains(&kind))
        });
        let spec = named.map(|spec| (spec, false)).or(implied.map(|spec| (spec, true)));
        let kinds = |spec: &'static dyn Spec| spec.info().kinds.iter().copied().map(Some).chain([None]);
        let slots = specs().flat_map(|spec| kinds(spec).map(|kind| ((spec.info().id(), kind), OnceLock::new())));
        let examiner = Self {
            spec,
            setup,
            checkers: slots.collect(),
        };
        if let Some((spec, _)) = spec
            && let Some(Err(refusal)) = examiner.prepared(spec, "")
        {
            let name = examiner
                .setup
                .schema
                .as_ref()
                .map_or("the catalog", |schema| &schema.name);
            let usable = other_editions(spec).find(|&other| examiner.checker(other, "").is_ok());
            return Err(Stop::refused(name, refusal).with_help(usable.map(edition_help)));
        }
        Ok(examiner)
    }

    pub(super) fn examine(&self, input: &Input) -> Result<Examined, Refusal> {
        let (name, limits) = (input.name(), &self.setup.options.limits);
        let by_name = || Some((recognise(&name, &[], limits).ok()??, true));
        let (spec, recognised, bytes) = match self.spec.or_else(by_name) {
            // With no other edition to try, the document is needed only once, so it may be streamed.
            Some((spec, recognised)) if other_editions(spec).next().is_none() => {
                let report = self.checker(spec, &name)?.validate_stream(&mut input.open()?, limits)?;
                return Ok(Examined {
                    spec,
                    recognised,
                    report,
                    valid_in: None,
                });
            }
            Some((spec, recognised)) => (spec, recognised, input.read(limits)?),
            None => {
                let bytes = input.read(limits)?;
                (self.recognise(&name, &bytes)?, true, bytes)
            }
        };
        let validate = |spec| {
            self.checker(spec, &name)?
                .run("validate", &bytes)
                .map(|checked| checked.report)
        };
        let report = validate(spec)?;
        let mut others = other_editions(spec).filter(|_| !report.is_valid());
        let valid_in = others.find(|&other| validate(other).is_ok_and(|report| report.is_valid()));
        Ok(Examined {
            spec,
            recognised,
            report,
            valid_in,
        })
    }

    fn recognise(&self, name: &str, bytes: &[u8]) -> Result<&'static dyn Spec, Refusal> {
        let why = match recognise(name, bytes, &self.setup.options.limits) {
            Ok(Some(spec)) => return Ok(spec),
            Err(ReadError::Limit { limit, max }) => return Err(Refusal::Limit { limit, max }),
            Err(ReadError::Syntax(error)) => {
                let at = error.locate(bytes);
                format!(
                    "{name}:{}:{}: {error}\nIt is not JSON, so its spec cannot be recognised",
                    at.line, at.column
                )
            }
            _ => format!("{name}: nothing in it shows plainly which spec it follows"),
        };
        Err(Refusal::Unsupported(format!(
            "{why}. Name one with --spec: {}",
            spec_list()
        )))
    }

    fn prepared(&self, spec: &dyn Spec, file_name: &str) -> Option<&Prepared> {
        let implied = spec
            .info()
            .kind_implied_by(file_name)
            .filter(|_| self.setup.kind.is_none());
        Some(self.checkers.get(&(spec.info().id(), implied))?.get_or_init(|| {
            let mut setup = Cow::Borrowed(&self.setup);
            if let Some(kind) = implied {
                setup.to_mut().kind = Some(kind.to_owned());
            }
            // Of another edition, only the verdict is wanted.
            let chosen = self.spec.map(|(spec, _)| spec).or(find_spec(spec.info().name));
            if chosen.is_some_and(|chosen| chosen.info().edition != spec.info().edition) {
                setup.to_mut().options.fail_fast = true;
            }
            spec.prepare(&setup)
        }))
    }

    fn checker(&self, spec: &dyn Spec, file_name: &str) -> Result<&dyn Checker, Refusal> {
        match self.prepared(spec, file_name) {
            Some(Ok(checker)) => Ok(&**checker),
            Some(Err(refusal)) => Err(Refusal::Unsupported(refusal.to_string())),
            None => Err(Refusal::Unsupported(format!("there is no spec {}", spec.info().id()))),
        }
    }
}

fn other_editions(spec: &'static dyn Spec) -> impl Iterator<Item = &'static dyn Spec> {
    specs().filter(move |other| other.info().name == spec.info().name && other.info().edition != spec.info().edition)
}

pub(super) fn edition_help(spec: &dyn Spec) -> String {
    format!("it is valid in another edition; pass --spec {}", spec.info().id())
}
