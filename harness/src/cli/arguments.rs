//! Flags that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use wirecheck_reference::{Limit, Limits, Options, Refusal, Setup, Source, Spec, find_spec, specs};

use super::exit::{Stop, tell};
use super::inputs::{self, Input};
use super::show::Folding;

/// The parser of `--spec`.
pub(super) fn spec(id: &str) -> Result<&'static dyn Spec, String> {
    find_spec(id).ok_or_else(|| format!("the specs are {}", spec_list()))
}

pub(super) fn spec_list() -> String {
    let ids: Vec<_> = specs().map(|spec| spec.info().id()).collect();
    format!(
        "{}; a bare name means its oldest edition, and NAME@latest its newest",
        ids.join(", ")
    )
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// Refuse a document, or a ledger's line, of more bytes
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_bytes)]
    max_bytes: usize,
    /// Refuse deeper nesting
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// Refuse a document with more values and names
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_nodes)]
    max_nodes: usize,
    /// Refuse a number of more characters
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_number_length)]
    max_number_length: usize,
    /// Show at most this many errors for a document, and count the rest
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_errors)]
    max_errors: usize,
    /// Refuse a catalog whose files have more bytes in all
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_catalog_bytes)]
    max_catalog_bytes: usize,
}

impl LimitFlags {
    pub(super) fn options(self) -> Options {
        let mut options = Options::default();
        options.limits.max_bytes = self.max_bytes;
        options.limits.max_depth = self.max_depth;
        options.limits.max_nodes = self.max_nodes;
        options.limits.max_number_length = self.max_number_length;
        options.limits.max_errors = self.max_errors;
        options.limits.max_catalog_bytes = self.max_catalog_bytes;
        options
    }
}

/// What documents are checked against.
#[derive(Args)]
pub(super) struct ContextFlags {
    /// Read documents as instances of this schema (json-structure)
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Read documents as this kind: snapshot, project, permission, ledger-entry, ledger or manifest
    /// (firsttry); cbor (json-structure)
    #[arg(long = "as", value_name = "KIND")]
    kind: Option<String>,
    /// Resolve references in the artifacts of this folder (cedar)
    #[arg(long, value_name = "DIR")]
    catalog: Option<PathBuf>,
    /// Turn on one of the spec's own switches: check-references (ujg), lowercase-hex (firsttry)
    #[arg(long = "option", value_name = "NAME")]
    switches: Vec<String>,
}

impl ContextFlags {
    pub(super) fn is_given(&self) -> bool {
        self.schema.is_some() || self.kind.is_some() || self.catalog.is_some() || !self.switches.is_empty()
    }

    pub(super) fn setup(&self, options: Options) -> Result<Setup, Stop> {
        let read = |input: Input| {
            let name = input.name();
            input
                .read(&options.limits)
                .map(|bytes| Source::new(&name, bytes))
                .map_err(|refusal| Stop::refused(&name, &refusal))
        };
        let read_all = |folder: &Path| {
            let (mut sources, mut total, max) = (Vec::new(), 0_usize, options.limits.max_catalog_bytes);
            let found = inputs::survey(&[folder.to_owned()], &[])?;
            tell(&found.passed_over.to_string());
            for input in found.documents {
                let source = read(input)?;
                total = total.saturating_add(source.bytes.len());
                if total > max {
                    let limit = Limit::CatalogBytes;
                    return Err(Stop::refused(
                        &folder.display().to_string(),
                        &Refusal::Limit { limit, max },
                    ));
                }
                sources.push(source);
            }
            Ok(sources)
        };
        let mut setup = Setup::default();
        setup.schema = self.schema.as_deref().map(Input::new).map(read).transpose()?;
        setup.catalog = self.catalog.as_deref().map(read_all).transpose()?;
        setup.kind.clone_from(&self.kind);
        setup.switches.clone_from(&self.switches);
        setup.options = options;
        Ok(setup)
    }
}

/// How documents are read.
#[derive(Args)]
pub(super) struct ReadingFlags {
    #[command(flatten)]
    context: ContextFlags,
    /// Reject the open forms that are otherwise accepted with a warning
    #[arg(long)]
    strict: bool,
    /// Stop at a document's first error
    #[arg(long)]
    fail_fast: bool,
    /// Show every warning, not only the first under each rule
    #[arg(long)]
    all_warnings: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

impl ReadingFlags {
    pub(super) fn folding(&self) -> Folding {
        if self.all_warnings {
            Folding::Listed
        } else {
            Folding::Folded
        }
    }

    /// Whether every document is read as an instance of one schema, or as one kind.
    pub(super) fn fixes_the_kind(&self) -> bool {
        self.context.schema.is_some() || self.context.kind.is_some()
    }

    pub(super) fn setup(&self) -> Result<Setup, Stop> {
        let mut options = self.limits.options();
        options.strict = self.strict;
        options.fail_fast = self.fail_fast;
        self.context.setup(options)
    }
}
