//! `wirecheck init`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use wirecheck_model::SpecDescription;
use wirecheck_reports::command_line;

use super::exit::{Exit, Stop};
use super::folder::Folder;
use super::suites::SuiteFlags;
use crate::text::visible;

/// Write a working adapter, ready to be pointed at your library
#[derive(Args)]
#[command(mut_arg("specs", |spec| spec.help("The spec that it implements, with an optional @edition")))]
pub(super) struct Init {
    /// The language of your library
    language: Language,
    #[command(flatten)]
    suites: SuiteFlags,
    /// The folder to write
    #[arg(long, value_name = "DIR", default_value = "wirecheck-adapter")]
    out: PathBuf,
    /// Write into a folder that is not empty, replacing files of the same names
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Python,
    Node,
    Rust,
    Java,
}

/// The spec that the skeletons name as they stand, where they are linted and run.
const PLACEHOLDER: &str = "ujg@2026-01";

/// How the command in their opening comments starts.
const USAGE: &str = "wirecheck test --";

/// The comments around the lines that tell a schema from an instance, which no other spec needs.
const SCHEMA_PART: [&str; 2] = ["Only for JSON Structure:", "End of that part."];

/// A skeleton's `text` with only the lines that `spec` needs.
fn tailored(text: &str, spec: &SpecDescription) -> String {
    let has_schemas = spec.is_built_in() && spec.id().starts_with("json-structure@");
    let mut is_inside = false;
    let is_kept = |line: &&str| {
        let is_fence = SCHEMA_PART.iter().any(|fence| line.trim_end().ends_with(fence));
        is_inside ^= is_fence;
        !is_fence && (has_schemas || !is_inside)
    };
    text.split_inclusive('\n').filter(is_kept).collect()
}

struct Skeleton {
    /// Each file's name and text. The first is the one that the commands take.
    files: &'static [(&'static str, &'static str)],
    build: &'static [&'static str],
    run: &'static [&'static str],
}

impl Language {
    fn skeleton(self) -> Skeleton {
        match self {
            Self::Python => Skeleton {
                files: &[("adapter.py", include_str!("../../adapters/skeletons/adapter.py"))],
                build: &[],
                run: if cfg!(windows) { &["python"] } else { &["python3"] },
            },
            Self::Node => Skeleton {
                files: &[("adapter.mjs", include_str!("../../adapters/skeletons/adapter.mjs"))],
                build: &[],
                run: &["node"],
            },
            Self::Rust => Skeleton {
                // Under its own name, the manifest would keep its folder out of our package.
                files: &[
                    ("Cargo.toml", include_str!("../../adapters/skeletons/Cargo.toml.in")),
                    ("src/main.rs", include_str!("../../adapters/skeletons/main.rs")),
                ],
                build: &["cargo", "build", "--manifest-path"],
                run: &["cargo", "run", "--quiet", "--manifest-path"],
            },
            Self::Java => Skeleton {
                files: &[("Adapter.java", include_str!("../../adapters/skeletons/Adapter.java"))],
                build: &[],
                run: &["java"],
            },
        }
    }
}

impl Init {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let candidates = self.suites.candidates()?;
        let [candidate] = &candidates[..] else {
            let help = "give one --spec, or the --suite of a format of your own".to_owned();
            return Err(Stop::new("an adapter is written for one spec").with_help(Some(help)));
        };
        let suite = self
            .suites
            .folder()
            .map(|path| format!("--suite {} ", command_line([path.to_string_lossy()])));
        let (folder, skeleton) = (Folder::claim(&self.out, self.force)?, self.language.skeleton());
        let write = |&(name, text): &(&str, &str)| {
            // The path itself is not written, since it could end the comment that it would stand in.
            let usage = if suite.is_some() {
                "wirecheck test --suite PATH --"
            } else {
                USAGE
            };
            let text = tailored(text, &candidate.spec)
                .replace(USAGE, usage)
                .replace(PLACEHOLDER, &candidate.spec.id());
            folder.write(name, text.as_bytes())
        };
        let paths = skeleton.files.iter().map(write).collect::<Result<Vec<_>, _>>()?;
        // A path that starts with a dash would pass for a flag.
        let dashed = |path: &Path| path.to_string_lossy().starts_with('-');
        let names: Vec<_> = paths
            .iter()
            .map(|path| format!("{}{}", if dashed(path) { "./" } else { "" }, path.display()))
            .collect();
        let command = |words: &[&str]| command_line(words.iter().copied().chain(names.first().map(String::as_str)));

        let mut out = io::stdout().lock();
        writeln!(
            out,
            "Wrote {}. Edit the parts marked EDIT, then run:\n",
            visible(&names.join(" and "))
        )?;
        if !skeleton.build.is_empty() {
            writeln!(out, "  {}", command(skeleton.build))?;
        }
        writeln!(
            out,
            "  wirecheck smoke {1}-- {0}\n  wirecheck test {1}-- {0}",
            command(skeleton.run),
            suite.unwrap_or_default()
        )?;
        if !candidate.spec.is_built_in() {
            let claims = Vec::from_iter(candidate.spec.capabilities()).join(", ");
            writeln!(
                out,
                "\nUntil you edit it, a stand-in answers that knows nothing of {}. You can claim: {}.",
                visible(&candidate.spec.title),
                visible(&claims)
            )?;
        }
        Ok(Exit::Pass)
    }
}
