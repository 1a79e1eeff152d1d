//! A folder with a small suite in it, in which wirecheck is run.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use wirecheck_reports::{Answer, Outcome, Run};

pub(crate) const WIRECHECK: &str = env!("CARGO_BIN_EXE_wirecheck");

pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A UJG suite in `suite/`, with a case for each word: `valid/000` for the first, and so on.
    ///
    /// The word is the document's name, and tells a [child](crate::child) what to do. `bad` and `missed` make
    /// invalid cases.
    pub(crate) fn of<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let sandbox = Self::empty();
        sandbox.write("suite/suite.json", r#"{"spec":"ujg@2026-01"}"#);
        for (index, word) in words.into_iter().enumerate() {
            let folder = if ["bad", "missed"].contains(&word) {
                "invalid"
            } else {
                "valid"
            };
            sandbox.case(&format!("{folder}/{index:03}"), word, None);
        }
        sandbox
    }

    pub(crate) fn case(&self, name: &str, word: &str, details: Option<Value>) {
        let kind = if name.starts_with("invalid") {
            json!(7)
        } else {
            json!("Note")
        };
        self.write(
            &format!("suite/{name}/input.json"),
            json!({"type": kind, "name": word}).to_string(),
        );
        if name.starts_with("invalid") {
            let errors = r#"[{"category":"wireShape","path":"/type","messageRegex":"."}]"#;
            self.write(&format!("suite/{name}/expected-errors.json"), errors);
        }
        if let Some(details) = details {
            self.write(&format!("suite/{name}/case.json"), details.to_string());
        }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// wirecheck with these shell words, in which `CHILD` stands for a child and `WIRECHECK` for itself.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(WIRECHECK);
        for word in shlex::split(line).unwrap() {
            match &*word {
                "CHILD" => command.arg(std::env::current_exe().unwrap()).arg(crate::child::FLAG),
                "WIRECHECK" => command.arg(WIRECHECK),
                _ => command.arg(word),
            };
        }
        command
            .current_dir(&self.0)
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.command(line).output().unwrap().into()
    }

    /// Runs the suite, and writes the record that [`record`](Self::record) reads.
    pub(crate) fn test(&self, rest: &str) -> Ran {
        self.run(&format!("test --suite suite --out run.json {rest}"))
    }

    pub(crate) fn record(&self) -> Run {
        Run::read(&self.path("run.json")).unwrap()
    }

    /// The cases whose first check did not pass.
    pub(crate) fn unpassed(&self) -> BTreeMap<String, Outcome> {
        let cases = self.record().specs.into_iter().flat_map(|spec| spec.cases);
        cases
            .map(|case| (case.name, case.checks[0].outcome))
            .filter(|(_, outcome)| *outcome != Outcome::Passed)
            .collect()
    }

    #[track_caller]
    pub(crate) fn assert_unpassed(&self, expected: &[(&str, Outcome)]) {
        assert_eq!(
            self.unpassed(),
            expected
                .iter()
                .map(|&(name, outcome)| (name.to_owned(), outcome))
                .collect()
        );
    }

    /// What the record holds as the answer to a case that did not pass.
    pub(crate) fn answer(&self, name: &str) -> Answer {
        let mut cases = self.record().specs.into_iter().flat_map(|spec| spec.cases);
        cases
            .find(|case| case.name == name)
            .unwrap()
            .checks
            .remove(0)
            .answer
            .unwrap()
    }
}

pub(crate) struct Ran {
    status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: output.status.code(),
            stdout,
            stderr,
        }
    }
}

impl Ran {
    #[track_caller]
    fn check(self, holds: bool, what: String) -> Self {
        assert!(
            holds,
            "{what}\nstatus: {:?}\nstdout:\n{}\nstderr:\n{}",
            self.status, self.stdout, self.stderr
        );
        self
    }

    /// A line may have been wrapped at any space of `text`.
    fn holds(&self, text: &str) -> bool {
        let pattern = regex::Regex::new(&regex::escape(text).replace(' ', r"(?: |\n *)")).unwrap();
        pattern.is_match(&self.stdout) || pattern.is_match(&self.stderr)
    }

    /// The words after `wirecheck` in each command that reruns failures.
    pub(crate) fn reruns(&self) -> Vec<String> {
        let commands = self
            .stdout
            .lines()
            .filter_map(|line| line.strip_prefix("  rerun: wirecheck "));
        commands.map(str::to_owned).collect()
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        let holds = self.status == Some(status);
        self.check(holds, format!("it should exit with {status}"))
    }

    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        let holds = self.holds(text);
        self.check(holds, format!("it should say {text:?}"))
    }

    #[track_caller]
    pub(crate) fn omits(self, text: &str) -> Self {
        let holds = !self.holds(text);
        self.check(holds, format!("it should not say {text:?}"))
    }
}
