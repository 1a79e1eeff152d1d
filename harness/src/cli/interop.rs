//! `wirecheck interop`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use wirecheck_model::Suite;
use wirecheck_reference::Options;
use wirecheck_reports::{InteropCell, Participant, Run, SpecRun};

use super::child::{self, ChildFlags};
use super::diff::{Words, words};
use super::exit::{Exit, Stop, say};
use super::folder::check_writable;
use super::show::{BOLD, GOOD, WARNING, abridged};
use super::suites::{self, SuiteFlags};
use crate::implementation::Implementation;
use crate::interop::{Relay, document_sets};
use crate::reference::Reference;
use crate::subprocess::{catch_interrupts, interrupted};
use crate::text::{count, visible};

/// The characters that are printed of an example.
const EXAMPLE: usize = 60;

/// Measure who can read whose output: each implementation writes the valid cases, and each reads them back
#[derive(Args)]
#[command(after_help = "Exit status: 0 if the tables were made, whatever they say; 2 if they could not be.")]
#[command(mut_arg("specs", |flag| flag.help("The spec, with an optional @edition")))]
pub(super) struct Interop {
    #[command(flatten)]
    suites: SuiteFlags,
    /// An implementation, as one quoted command. May be repeated. A built-in spec's reference always takes part
    #[arg(long, value_name = "COMMAND", value_parser = words)]
    with: Vec<Words>,
    /// For Graph-JSON, also try every graph of up to this many objects and arrays. 3 gives 11,918 and 4 gives 600,174
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(..=4))]
    containers: u8,
    /// Write the run record here
    #[arg(long, value_name = "RUN.json")]
    out: Option<PathBuf>,
    #[command(flatten)]
    child: ChildFlags,
}

/// An implementation that has been started, with the words of its command.
type Started = (Box<dyn Implementation + Send>, Vec<String>);

impl Interop {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let suite = self.suite()?;
        let sets = document_sets(&suite, self.containers.into());
        let Some(write) = sets.first().map(|set| &set.write) else {
            return Err(Stop::at(
                suite.spec.id(),
                "no valid case of this suite is written back by `encode`",
            ));
        };
        self.out.as_deref().map(check_writable).transpose()?;
        let mut started = self.start(&suite)?;
        let writes = |(one, _): &Started| one.identity().claims(&suite.spec.id(), write.as_str());
        if !started.iter().any(writes) {
            let help = "name an implementation that does with --with 'COMMAND'".to_owned();
            return Err(Stop::new(format_args!("nobody claims `{write}`")).with_help(Some(help)));
        }
        catch_interrupts();

        let mut run = Run::new(Reference::new(Options::default()).identity().clone(), Vec::new());
        run.flags = self.child.flags();
        let mut interop = wirecheck_reports::Interop::default();
        interop.participants = started.iter().map(participant).collect();
        let documents = sets.iter().map(|set| set.originals.len()).sum();
        let progress = self.child.progress(Some(documents));
        progress.begin(&suite.spec.id(), documents);
        let mut all: Vec<_> = (started.iter_mut())
            .map(|(one, _)| &mut **one as &mut dyn Implementation)
            .collect();
        for set in &sets {
            let table = Relay::new(&suite.spec, set).table(&mut all, |done| progress.advance(done));
            interop.tables.push(table);
        }
        drop(progress);

        let gave_up = all
            .iter()
            .find_map(|one| Some(format!("{}: {}", one.identity().name, one.gave_up()?)));
        run.incomplete = interrupted().then(|| "interrupted".to_owned()).or(gave_up);
        print(&interop)?;
        let mut spec = SpecRun::search(&suite);
        (spec.tried, spec.interop) = (Some(documents as u64), Some(interop));
        run.specs.push(spec);
        run.add_instabilities(all.iter_mut().flat_map(|one| one.take_instabilities()));
        run.finish();
        if let Some(path) = &self.out {
            run.write(path).map_err(|error| Stop::at(path.display(), error))?;
        }
        match (&run.incomplete, run.instabilities.first()) {
            (Some(reason), _) => Err(Stop::new(format_args!("the run stopped early: {reason}"))),
            (_, Some(first)) => Err(Stop::new(format_args!("an implementation was unstable: {first}"))),
            (None, None) => Ok(Exit::Pass),
        }
    }

    fn suite(&self) -> Result<Suite, Stop> {
        let candidates = self.suites.candidates()?;
        let only = (candidates.len() == 1).then(|| suites::load(candidates));
        (only.transpose()?.into_iter().flatten().next())
            .ok_or_else(|| Stop::new("name one spec with --spec, or a format of your own with --suite"))
    }

    /// The reference, if the spec has one, and then each command.
    fn start(&self, suite: &Suite) -> Result<Vec<Started>, Stop> {
        let mut started = Vec::<Started>::new();
        if suite.spec.is_built_in() {
            started.push((Box::new(Reference::new(Options::default())), Vec::new()));
        }
        for flags in self.child.for_each(&self.with) {
            let one = (flags.start(&[&suite.spec])?).ok_or_else(|| Stop::new("the command is empty"))?;
            let identity = one.identity();
            if !child::claims(identity, &suite.spec) {
                let (name, id, claims) = (&identity.name, suite.spec.id(), child::supports(identity));
                return Err(Stop::new(format_args!("{name} does not claim {id}; it {claims}")));
            }
            started.push((one, flags.command()));
        }
        Ok(started)
    }
}

fn participant((implementation, command): &Started) -> Participant {
    let mut participant = Participant::default();
    (participant.implementation, participant.command) = (implementation.identity().clone(), command.clone());
    participant
}

fn print(interop: &wirecheck_reports::Interop) -> io::Result<()> {
    let label = |one: &Participant| {
        let label = format!("{} {}", one.implementation.name, one.implementation.version);
        abridged(&visible(label.trim_end()), 36)
    };
    let labels: Vec<_> = interop.participants.iter().map(label).collect();
    let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let mut out = Vec::new();
    for table in &interop.tables {
        let documents = count(table.documents as usize, "document");
        writeln!(out, "{BOLD}{}{BOLD:#}: {documents}", table.title)?;
        for row in table.rows() {
            for (column, cell) in row.iter().enumerate() {
                if column == 0 {
                    writeln!(out, "\n  written by {}", labels[cell.writer])?;
                }
                write!(out, "    read by {:width$}  ", labels[cell.reader])?;
                print_cell(&mut out, cell, table.documents)?;
            }
        }
        writeln!(out)?;
    }
    say(&String::from_utf8_lossy(&out))
}

fn print_cell(out: &mut impl Write, cell: &InteropCell, documents: u64) -> io::Result<()> {
    let style = if cell.survived == documents { GOOD } else { WARNING };
    let what = if cell.verdict_only { "accepted" } else { "survived" };
    writeln!(out, "{style}{} of {documents}{style:#} {what}", cell.survived)?;
    for loss in &cell.losses {
        let example = match &loss.case {
            Some(name) => name.into(),
            None => String::from_utf8_lossy(&loss.written.as_ref().unwrap_or(&loss.input).kept),
        };
        let example = abridged(&visible(example.trim_end()), EXAMPLE);
        writeln!(out, "      {} {}, such as {example}", loss.count, loss.kind.as_str())?;
    }
    Ok(())
}
