//! `wirecheck export`

use std::borrow::Cow;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use wirecheck_reference::{Spec, find_spec, specs};
use wirecheck_suites::built_in_files;

use super::arguments;
use super::exit::{Exit, Stop, tell};
use super::folder::Folder;
use crate::text::{count, visible};

const MANIFEST: &str = "suite.json";

/// Copy the built-in suites to a folder
#[derive(Args)]
pub(super) struct Export {
    /// Only this spec's tree, and the shared JSON cases. `test --suite` then runs this edition. May be repeated
    #[arg(long = "spec", value_name = "SPEC", value_parser = arguments::spec)]
    specs: Vec<&'static dyn Spec>,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write into a folder that is not empty, replacing files of the same names
    #[arg(long)]
    force: bool,
}

impl Export {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let folder = Folder::claim(&self.out, self.force)?;
        let is_wanted = |path: &str| {
            let tree = path.split('/').next().unwrap_or_default();
            self.specs.is_empty() || find_spec(tree).is_none() || self.specs.iter().any(|spec| spec.info().name == tree)
        };
        let chosen: Vec<_> = if self.specs.is_empty() {
            specs().collect()
        } else {
            self.specs.clone()
        };
        let mut files: Vec<_> = built_in_files()
            .filter(|(path, _)| is_wanted(path))
            .map(|(path, bytes)| (path, Cow::from(bytes)))
            .collect();
        // A spec's own tree can be run without the folder around it, so each says what it is for.
        for (path, bytes) in &mut files {
            let tree = path.strip_suffix(MANIFEST).and_then(|tree| tree.strip_suffix('/'));
            let own: Vec<_> = chosen
                .iter()
                .copied()
                .filter(|spec| Some(spec.info().name) == tree)
                .collect();
            if let Some(members) = bytes.strip_prefix(b"{").filter(|_| !own.is_empty()) {
                *bytes = [format!("{{\n  {},", naming(&own)).as_bytes(), members].concat().into();
            }
        }
        files.push((MANIFEST, format!("{{{}}}\n", naming(&chosen)).into_bytes().into()));
        files
            .iter()
            .try_for_each(|(path, bytes)| folder.write(path, bytes).map(drop))?;
        tell(&format!(
            "wrote {} to {}\n",
            count(files.len(), "file"),
            visible(&self.out.display().to_string())
        ));
        Ok(Exit::Pass)
    }
}

/// The member of a `suite.json` that says which editions its tree is for.
fn naming(specs: &[&dyn Spec]) -> String {
    match &specs.iter().map(|spec| spec.info().id()).collect::<Vec<_>>()[..] {
        [only] => format!("\"spec\": {}", json!(only)),
        several => format!("\"specs\": {}", json!(several)),
    }
}
