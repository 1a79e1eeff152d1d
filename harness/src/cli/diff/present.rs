//! Findings as fixtures, as a record, and on the terminal.

use wirecheck_model::Suite;
use wirecheck_reference::Options;
use wirecheck_reports::{FindingKind, Instability, Run, SpecRun, shell_line};

use super::Diff;
use crate::cli::causes;
use crate::cli::child::ChildFlags;
use crate::cli::exit::{Stop, say};
use crate::cli::folder::Folder;
use crate::cli::show::{ERROR, GOOD, WARNING};
use crate::cli::test::conclude;
use crate::describe;
use crate::diff::{Differ, Origin, Participant, ShrunkFinding};
use crate::implementation::Implementation;
use crate::reference::Reference;
use crate::text::{block, count, visible};

pub(super) struct Presenter<'a> {
    flags: &'a Diff,
    suite: &'a Suite,
    children: &'a [ChildFlags],
    folder: Option<Folder>,
    run: Run,
    /// How many findings are on disk.
    kept: usize,
}

impl<'a> Presenter<'a> {
    pub(super) fn new(flags: &'a Diff, suite: &'a Suite, children: &'a [ChildFlags]) -> Result<Self, Stop> {
        let folder = flags
            .out
            .as_deref()
            .map(|out| Folder::claim(out, flags.force))
            .transpose()?;
        let command = children.first().map(ChildFlags::command).unwrap_or_default();
        let mut run = Run::new(Reference::new(Options::default()).identity().clone(), command);
        (run.seed, run.shard, run.flags) = (flags.stream.seed(), flags.stream.shard, flags.child.flags());
        run.flags.extend(flags.source_flags());
        Ok(Self {
            flags,
            suite,
            children,
            folder,
            run,
            kept: 0,
        })
    }

    /// Writes the findings that are new, so that they outlive a run that is killed.
    pub(super) fn keep(&mut self, differ: &Differ<'_>) -> Result<(), Stop> {
        let Some(folder) = &self.folder else { return Ok(()) };
        for finding in differ.findings.list.iter().skip(self.kept) {
            folder.write_case(&finding.case)?;
            // An indented block is plain text to every Markdown reader, whatever it holds.
            let account: String = self
                .account(differ, finding)
                .lines()
                .map(|line| format!("  {line}\n"))
                .collect();
            let page = format!(
                "# {}\n\nFound by `wirecheck diff`: {}.\n\n{account}",
                finding.case.name,
                finding.kind.as_str()
            );
            folder.write(&format!("{}/README.md", finding.case.name), page.as_bytes())?;
        }
        self.kept = differ.findings.list.len();
        Ok(())
    }

    pub(super) fn conclude(
        mut self,
        differ: &Differ<'_>,
        incomplete: Option<&str>,
        instabilities: Vec<Instability>,
    ) -> Result<(), Stop> {
        let mut findings = Vec::from_iter(&differ.findings.list);
        findings.sort_by_key(|finding| (finding.kind == FindingKind::Open, finding.kind, finding.participant));
        let mut spec = SpecRun::search(self.suite);
        spec.tried = Some(differ.tried);
        spec.findings = findings.iter().map(|finding| self.recorded(differ, finding)).collect();
        self.run.specs.push(spec);
        self.run.incomplete = incomplete.map(str::to_owned);
        if let Some(one) = differ.under_test.first() {
            self.run.implementation = one.implementation.identity().clone();
        }
        self.run.add_instabilities(instabilities);
        self.run.finish();
        if let (Some(folder), Some(out)) = (&self.folder, &self.flags.out) {
            folder.write_manifest(&self.suite.spec)?;
            let path = out.join("run.json");
            self.run.write(&path).map_err(|error| Stop::at(path.display(), error))?;
        }

        // Here the fixtures are at hand, and they are quicker to replay than a seed.
        let mut shown = self.run.clone();
        for (recorded, finding) in shown
            .specs
            .iter_mut()
            .flat_map(|spec| &mut spec.findings)
            .zip(&findings)
        {
            if let Some(replay) = self.replay_fixture(finding) {
                recorded.replay = replay;
            }
        }
        let shrunk_from = |name: &str| {
            let finding = findings.iter().find(|finding| finding.case.name == name);
            finding
                .map(|finding| describe::paragraph("shrunk from", &origin(differ, finding)))
                .unwrap_or_default()
        };
        let text = [
            causes::findings(&shown, self.flags.show.unwrap_or_default(), &shrunk_from),
            conclude::instabilities(&self.run.instabilities),
            self.summary(differ, incomplete),
        ];
        Ok(say(&text.concat())?)
    }

    fn summary(&self, differ: &Differ<'_>, incomplete: Option<&str>) -> String {
        let of_kind = |kind| {
            differ
                .findings
                .list
                .iter()
                .filter(|finding| finding.kind == kind)
                .count()
        };
        let [defects, open, ours] = [FindingKind::Defect, FindingKind::Open, FindingKind::Internal].map(of_kind);
        let style = if defects + ours > 0 { ERROR } else { GOOD };
        let seed = self
            .run
            .seed
            .map(|seed| format!(" from seed {seed}"))
            .unwrap_or_default();
        let (id, tried) = (self.suite.spec.id(), count(differ.tried as usize, "case"));
        let mut lines = vec![match differ.under_test.len() {
            0 => {
                format!(
                    "{id}: {tried}{seed}, on the reference alone: {style}{}{style:#}",
                    count(ours, "disagreement")
                )
            }
            _ => format!(
                "{id}: {tried}{seed}: {style}{}{style:#}, {}",
                count(defects, "defect"),
                count(open, "open point")
            ),
        }];
        lines.extend((ours > 0).then(|| {
            format!(
                "{} between the generator and the reference: wirecheck's own bug, and no fault of yours",
                count(ours, "disagreement")
            )
        }));
        for (index, one) in differ.under_test.iter().enumerate().filter(|(_, one)| one.skipped > 0) {
            lines.push(format!(
                "{} skipped {}",
                visible(&name(differ, Participant::Implementation(index))),
                count(one.skipped as usize, "check")
            ));
        }
        let ungrouped = differ.findings.ungrouped;
        lines.extend((ungrouped > 0).then(|| {
            format!(
                "{} came after the list of findings was full",
                count(ungrouped as usize, "hit")
            )
        }));
        lines.extend(
            self.flags
                .out
                .as_ref()
                .map(|out| format!("findings are in {}", visible(&out.display().to_string()))),
        );
        lines.extend(incomplete.map(|why| format!("{WARNING}incomplete{WARNING:#}:{}", block(why, " ").trim_end())));
        lines.join("\n") + "\n"
    }

    /// The requirement, the document, what each participant answered, and the command that replays it.
    fn account(&self, differ: &Differ<'_>, finding: &ShrunkFinding) -> String {
        let mut text = describe::failure(&self.suite.catalogue, &finding.case, &finding.checks);
        let described = finding.checks.iter().any(|check| check.outcome.is_failure());
        for given in finding
            .answers
            .iter()
            .filter(|given| given.participant != finding.participant || !described)
        {
            // An acceptance may still have a wrong output, so the answer alone could make a participant look right.
            let failure = given
                .outcome
                .is_failure()
                .then(|| format!("{}, too: ", given.outcome.as_str()));
            let answer = failure.unwrap_or_default() + &describe::answer(&given.answer);
            text += &describe::field(&name(differ, given.participant), &answer);
        }
        let replay = self
            .replay_fixture(finding)
            .or_else(|| self.replay_seed(finding))
            .unwrap_or_else(this_run);
        text + &describe::field("shrunk from", &origin(differ, finding))
            + &format!("  replay: {}\n", visible(&shell_line(replay)))
    }

    /// The command that runs a finding's fixture, if it was written.
    fn replay_fixture(&self, finding: &ShrunkFinding) -> Option<Vec<String>> {
        let out = self
            .flags
            .out
            .as_ref()
            .filter(|_| finding.participant != Participant::Reference)?
            .display()
            .to_string();
        Some(self.command(finding, "test", &["--suite", &out, "--case", &finding.case.name]))
    }

    /// The command that generates and shrinks a finding's first hit again.
    fn replay_seed(&self, finding: &ShrunkFinding) -> Option<Vec<String>> {
        let (Origin::Generated { seed, index } | Origin::Mutant { seed, index, .. }) = finding.origin else {
            return None;
        };
        let (seed, index, source) = (seed.to_string(), index.to_string(), self.flags.source_flags());
        let mut flags: Vec<_> = source.iter().map(String::as_str).collect();
        flags.extend(["--seed", &seed, "--first", &index, "--count", "1"]);
        Some(self.command(finding, "diff", &flags))
    }

    fn command(&self, finding: &ShrunkFinding, name: &str, flags: &[&str]) -> Vec<String> {
        let id = self.suite.spec.id();
        let mut words: Vec<_> = ["wirecheck", name, "--spec", &id]
            .iter()
            .chain(flags)
            .map(|&word| word.to_owned())
            .collect();
        if let Some(child) = finding.participant.index().and_then(|index| self.children.get(index)) {
            words.extend([child.flags(), vec!["--".to_owned()], child.command()].concat());
        }
        words
    }

    fn recorded(&self, differ: &Differ<'_>, finding: &ShrunkFinding) -> wirecheck_reports::Finding {
        let mut recorded = wirecheck_reports::Finding::of(
            finding.kind,
            name(differ, finding.participant),
            &finding.case,
            finding.checks.clone(),
        );
        recorded.hits = finding.hits;
        for given in &finding.answers {
            recorded
                .answers
                .insert(name(differ, given.participant), given.answer.clone());
            recorded.outcomes.insert(name(differ, given.participant), given.outcome);
        }
        // A record travels without the fixtures.
        recorded.replay = self
            .replay_seed(finding)
            .or_else(|| self.replay_fixture(finding))
            .unwrap_or_else(this_run);
        recorded
    }
}

fn origin(differ: &Differ<'_>, finding: &ShrunkFinding) -> String {
    match &finding.origin {
        Origin::Generated { seed, index } => format!("case {index} of seed {seed}"),
        Origin::Mutant { seed, index, parent } => format!("mutant {index} of seed {seed}, made from {parent}"),
        Origin::File(file) => file.clone(),
        Origin::Output(author) => format!("an output of {}", name(differ, *author)),
    }
}

/// The words of the command that is running.
fn this_run() -> Vec<String> {
    let given = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned());
    ["wirecheck".to_owned()].into_iter().chain(given).collect()
}

/// What a participant calls itself, numbered if an earlier one has taken that name.
fn name(differ: &Differ<'_>, participant: Participant) -> String {
    let reference = Reference::new(Options::default());
    let implementations = differ
        .under_test
        .iter()
        .take(participant.index().map_or(0, |index| index + 1))
        .map(|one| one.implementation.identity());
    let names: Vec<_> = [reference.identity()]
        .into_iter()
        .chain(implementations)
        .map(|identity| identity.name.as_str())
        .collect();
    let own = names.last().copied().unwrap_or_default();
    match names.iter().filter(|&&name| name == own).count() {
        1 => own.to_owned(),
        nth => format!("{own} ({nth})"),
    }
}
