//! Disagreements as open cases, as a record, and on the terminal.

use std::cmp::Reverse;

use wirecheck_model::{Answer, Identity, Operation, Suite};
use wirecheck_reports::{Finding, FindingKind, Instability, Run, SpecRun, shell_line};

use crate::cli::child::ChildFlags;
use crate::cli::diff::Diff;
use crate::cli::exit::{Stop, say};
use crate::cli::folder::Folder;
use crate::cli::show::{BOLD, ERROR, GOOD, WARNING};
use crate::cli::test::conclude;
use crate::describe::{self, field};
use crate::diff::blind::{BlindDiffer, Disagreement};
use crate::text::{block, count, visible};

pub(super) struct DisagreementPresenter<'a> {
    flags: &'a Diff,
    suite: &'a Suite,
    folder: Option<Folder>,
    /// The flags that name and drive every implementation.
    commands: Vec<String>,
    run: Run,
}

impl<'a> DisagreementPresenter<'a> {
    pub(super) fn new(flags: &'a Diff, suite: &'a Suite, children: &[ChildFlags]) -> Result<Self, Stop> {
        let folder = flags
            .out
            .as_deref()
            .map(|out| Folder::claim(out, flags.force))
            .transpose()?;
        let with = children
            .iter()
            .flat_map(|child| ["--with".to_owned(), shell_line(child.command())]);
        let commands: Vec<_> = flags.child.flags().into_iter().chain(with).collect();
        let mut run = Run::new(Identity::default(), Vec::new());
        (run.seed, run.shard, run.flags) = (flags.stream.seed(), flags.stream.shard, commands.clone());
        Ok(Self {
            flags,
            suite,
            folder,
            commands,
            run,
        })
    }

    pub(super) fn conclude(
        mut self,
        differ: &BlindDiffer<'_>,
        incomplete: Option<String>,
        instabilities: Vec<Instability>,
    ) -> Result<(), Stop> {
        let mut findings = Vec::from_iter(&differ.groups.list);
        findings.sort_by_key(|finding| (Reverse(finding.hits), &finding.case.name));
        self.run.incomplete = incomplete;
        self.record(differ, &findings, instabilities);
        self.write(differ, &findings)?;

        // With no reference there is no rule to group by, so each finding is a cause of its own.
        let mut out = String::new();
        for (index, finding) in findings.iter().enumerate() {
            let (kind, name) = (FindingKind::Disagreement.as_str(), &finding.case.name);
            let (operation, hits) = (&finding.split.operation, count(finding.hits as usize, "hit"));
            out += &format!("{ERROR}{kind}{ERROR:#} {BOLD}{name}{BOLD:#} ({operation}, {hits})\n");
            if index < self.described() {
                out += &(self.account(differ, finding) + "\n");
            }
        }
        Ok(say(&(out
            + &conclude::instabilities(&self.run.instabilities)
            + &self.summary(differ)))?)
    }

    fn described(&self) -> usize {
        self.flags.show.unwrap_or_default().most()
    }

    /// The run is about all the implementations alike, so its identity joins theirs.
    fn record(&mut self, differ: &BlindDiffer<'_>, findings: &[&Disagreement], instabilities: Vec<Instability>) {
        let members = &differ.panel.members;
        let names: Vec<_> = members.iter().map(|member| member.name.as_str()).collect();
        let versions = members
            .iter()
            .map(|member| member.implementation.identity().version.as_str());
        let versions: Vec<_> = versions.filter(|version| !version.is_empty()).collect();
        self.run.implementation = Identity::new(names.join(" and "), versions.join(" and "));
        let recorded = |finding: &&Disagreement| {
            let mut recorded = Finding::of(
                FindingKind::Disagreement,
                names.join(" and "),
                &finding.case,
                Vec::new(),
            );
            let answers = names.iter().zip(&finding.answers);
            recorded.answers = answers
                .filter_map(|(&name, answer)| Some((name.to_owned(), answer.clone()?)))
                .collect();
            (recorded.hits, recorded.replay) = (finding.hits, self.replay(finding));
            recorded
        };
        let mut spec = SpecRun::search(self.suite);
        (spec.tried, spec.findings) = (Some(differ.counts.tried), findings.iter().map(recorded).collect());
        self.run.specs.push(spec);
        self.run.add_instabilities(instabilities);
        self.run.finish();
    }

    fn write(&self, differ: &BlindDiffer<'_>, findings: &[&Disagreement]) -> Result<(), Stop> {
        let Some((folder, out)) = self.folder.as_ref().zip(self.flags.out.as_ref()) else {
            return Ok(());
        };
        folder.write_manifest(&self.suite.spec)?;
        for finding in findings {
            let name = &finding.case.name;
            folder.write_case_as(&finding.case, &format!("input.{}", self.suite.spec.extension))?;
            // An indented block is plain text to every Markdown reader, whatever it holds.
            let account: String = self
                .account(differ, finding)
                .lines()
                .map(|line| format!("  {line}\n"))
                .collect();
            let page = format!("# {name}\n\nFound by `wirecheck diff`: the implementations disagree.\n\n{account}");
            folder.write(&format!("{name}/README.md"), page.as_bytes())?;
        }
        let path = out.join("run.json");
        self.run.write(&path).map_err(|error| Stop::at(path.display(), error))
    }

    /// The document, each implementation's answer, and the command that finds it again.
    fn account(&self, differ: &BlindDiffer<'_>, finding: &Disagreement) -> String {
        let question = &finding.case.question;
        let mut text = String::from_iter(
            question
                .schema
                .iter()
                .map(|schema| field("schema", &describe::spelled(&schema.bytes))),
        );
        text += &field("input", &quoted(&question.input));
        for (member, answer) in differ.panel.members.iter().zip(&finding.answers) {
            let answer = answer.as_ref().map(|answer| in_words(answer, &finding.split.operation));
            text.extend(answer.map(|answer| field(&member.name, &answer)));
        }
        let seed = self.run.seed.unwrap_or_default();
        text += &field(
            "shrunk from",
            &format!("mutant {} of seed {seed}, made from {}", finding.index, finding.parent),
        );
        text + &format!("  replay: {}\n", visible(&shell_line(self.replay(finding))))
    }

    fn replay(&self, finding: &Disagreement) -> Vec<String> {
        let (seed, index) = (self.run.seed.unwrap_or_default().to_string(), finding.index.to_string());
        let selection = ["--seed", &seed, "--first", &index, "--count", "1"].map(str::to_owned);
        let command = ["wirecheck", "diff"].map(str::to_owned);
        [&command[..], &self.flags.source_flags(), &selection, &self.commands].concat()
    }

    fn summary(&self, differ: &BlindDiffer<'_>) -> String {
        let (counts, found) = (&differ.counts, differ.groups.list.len());
        let style = match (found, &self.run.incomplete) {
            (0, None) if self.run.instabilities.is_empty() => GOOD,
            (0, _) => WARNING,
            _ => ERROR,
        };
        let mut text = format!(
            "{}{}: {} from seed {}: {style}{}{style:#}\nall accepted {}, and all rejected {}\n",
            if found > self.described() { "\n" } else { "" },
            self.suite.spec.id(),
            count(counts.tried as usize, "mutant"),
            self.run.seed.unwrap_or_default(),
            count(found, "disagreement"),
            counts.accepted_by_all,
            counts.rejected_by_all,
        );
        if differ.groups.ungrouped > 0 {
            text += &format!(
                "{} came after the list of findings was full\n",
                count(differ.groups.ungrouped as usize, "hit")
            );
        }
        let out = self.flags.out.iter().filter(|_| found > 0);
        text.extend(out.map(|out| format!("findings are in {}\n", visible(&out.display().to_string()))));
        text.extend(
            self.run
                .incomplete
                .iter()
                .map(|why| format!("{WARNING}incomplete{WARNING:#}:{}", block(why, " "))),
        );
        text
    }
}

/// An answer with its output. A single error goes on the same line.
fn in_words(answer: &Answer, operation: &Operation) -> String {
    match (&answer.text, &answer.errors[..]) {
        (Some(output), []) if operation.has_output() => {
            format!("{}, and wrote {}", answer.status.as_str(), quoted(output.as_bytes()))
        }
        (_, [_]) => describe::answer(answer).replacen("\nerror: ", ": ", 1),
        _ => describe::answer(answer),
    }
}

/// A document on one line, between backticks, since white space at its ends may be the very cause.
fn quoted(bytes: &[u8]) -> String {
    const LONG: usize = 100;
    let size = (bytes.len() > LONG).then(|| format!("({} bytes) ", bytes.len()));
    format!("{}`{}`", size.unwrap_or_default(), visible(&describe::spelled(bytes)))
}
