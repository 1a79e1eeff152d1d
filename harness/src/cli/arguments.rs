//! Flags that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use wirecheck_reference::{Limits, Options, Setup, Source, Spec, find_spec, specs};

use super::exit::Stop;
use super::inputs::{self, Input};

/// The parser of `--spec`.
pub(super) fn spec(id: &str) -> Result<&'static dyn Spec, String> {
    find_spec(id).ok_or_else(|| format!("the specs are {}", spec_list()))
}

pub(super) fn spec_list() -> String {
    let ids: Vec<_> = specs().map(|spec| spec.info().id()).collect();
    format!("{}; a bare name means its first edition", ids.join(", "))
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
}

impl LimitFlags {
    pub(super) fn options(self) -> Options {
        let mut options = Options::default();
        options.limits.max_bytes = self.max_bytes;
        options.limits.max_depth = self.max_depth;
        options.limits.max_nodes = self.max_nodes;
        options.limits.max_number_length = self.max_number_length;
        options.limits.max_errors = self.max_errors;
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
            inputs::expand(&[folder.to_owned()], &[])?
                .into_iter()
                .map(read)
                .collect()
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
    /// Reject the doubtful forms that are otherwise accepted with a warning
    #[arg(long)]
    strict: bool,
    /// Stop at a document's first error
    #[arg(long)]
    fail_fast: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

impl ReadingFlags {
    pub(super) fn setup(&self) -> Result<Setup, Stop> {
        let mut options = self.limits.options();
        options.strict = self.strict;
        options.fail_fast = self.fail_fast;
        self.context.setup(options)
    }
}
