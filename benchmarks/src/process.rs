//! Runs a command, and measures it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use serde_json::Value;
use tempfile::TempDir;

use crate::Result;

/// The first argument with which this program is a launcher. A child's peak memory starts from its parent's, so
/// commands are started by a new, small process.
pub const LAUNCH: &str = "--launch";

/// What a command and its children used.
#[derive(Clone, Copy)]
pub struct Usage {
    pub wall_seconds: f64,
    pub processor_seconds: f64,
    /// The peak resident size of the largest process.
    pub bytes: f64,
}

/// The binary, and a folder in which commands run.
pub struct Bench {
    pub wirecheck: String,
    folder: TempDir,
}

impl Bench {
    pub fn new() -> Result<Self> {
        let binary = std::env::var_os("WIRECHECK").map_or_else(build, |path| Ok(path.into()))?;
        Ok(Self {
            wirecheck: fs::canonicalize(binary)?.display().to_string(),
            folder: TempDir::new()?,
        })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs `command`, which must end with `status`, and discards its output.
    pub fn measure(&self, command: &[&str], status: i32) -> Result<Usage> {
        let mut launcher = Command::new(std::env::current_exe()?);
        launcher
            .arg(LAUNCH)
            .args(command)
            .current_dir(&self.folder)
            .stderr(File::create(self.path("stderr"))?);
        let line = launcher.output()?.stdout;
        match serde_json::from_slice(&line) {
            Ok((found, wall_seconds, processor_seconds, bytes)) if Some(status) == found => Ok(Usage {
                wall_seconds,
                processor_seconds,
                bytes,
            }),
            _ => {
                let said = fs::read_to_string(self.path("stderr"))?;
                Err(format!("`{}` did not end with status {status}\n{said}", command.join(" ")).into())
            }
        }
    }
}

/// Runs `command`, and prints its exit status and usage.
pub fn launch(command: &[String]) -> Result<()> {
    let (program, arguments) = command.split_first().ok_or("there is no command")?;
    let start = Instant::now();
    let status = Command::new(program).args(arguments).stdout(Stdio::null()).status()?;
    let (wall, usage) = (start.elapsed().as_secs_f64(), getrusage(UsageWho::RUSAGE_CHILDREN)?);
    let processor = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
    let bytes = usage.max_rss() * if cfg!(target_os = "macos") { 1 } else { 1024 };
    println!("{}", serde_json::to_string(&(status.code(), wall, processor, bytes))?);
    Ok(())
}

/// Builds the binary as users get it, and gives its path.
fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--release",
        "--bin",
        "wirecheck",
        "--message-format",
        "json-render-diagnostics",
    ]);
    cargo
        .arg("--manifest-path")
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.toml"));
    let messages = cargo.stderr(Stdio::inherit()).output()?.stdout;
    let mut messages = serde_json::Deserializer::from_slice(&messages)
        .into_iter::<Value>()
        .map_while(|it| it.ok());
    Ok(messages
        .find_map(|it| it["executable"].as_str().map(PathBuf::from))
        .ok_or("wirecheck did not build")?)
}
