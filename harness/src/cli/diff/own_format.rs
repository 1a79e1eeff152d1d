//! `wirecheck diff` for a format of your own, which has no reference.

mod present;

use std::time::Instant;

use wirecheck_generators::mutate::Mutator;
use wirecheck_model::{Operation, Suite};
use wirecheck_reports::{FindingKind, Instability, shell_line};

use self::present::DisagreementPresenter;
use super::{Diff, nothing_to_mutate, start};
use crate::cli::child::ChildFlags;
use crate::cli::exit::{Exit, Stop};
use crate::diff::blind::{self, BlindDiffer, Compared, Panel};
use crate::subprocess::{catch_interrupts, interrupted};
use crate::text::count;

/// Mutants are first sent this few at a time, and again after a hang, so that `--time` is not long overrun.
const SHORT_STRIDE: usize = 16;

pub(super) fn run(flags: &Diff, mut suite: Suite) -> Result<Exit, Stop> {
    let (children, indexes) = (
        flags.child.for_each(&flags.with),
        flags.stream.indexes(flags.time.is_some())?,
    );
    if children.len() < 2 {
        let help = "give two or more, each as --with 'COMMAND'; one may follow -- instead".to_owned();
        let problem = format!(
            "{} has no reference, so one command has nothing to differ from",
            suite.spec.id()
        );
        return Err(Stop::new(problem).with_help(Some(help)));
    }
    if !suite.spec.operations.contains(&Operation::Encode) {
        suite.spec.operations.push(Operation::Encode);
    }
    let presenter = DisagreementPresenter::new(flags, &suite, &children)?;
    let panel = Panel {
        spec: &suite.spec,
        members: start_all(&children, &suite)?,
    };
    let mutator = Mutator::new(comparable_cases(&panel, &suite)?).ok_or_else(nothing_to_mutate)?;
    catch_interrupts();

    let mut differ = BlindDiffer::new(panel, mutator, flags.stream.seed().unwrap_or_default());
    let (progress, deadline) = (
        flags.child.progress(indexes.length()),
        flags.time.map(|time| Instant::now() + time),
    );
    let members = differ.panel.members.iter_mut();
    members.for_each(|member| member.implementation.on_reply(progress.ticker()));
    let (mut indexes, mut stride) = (indexes.iter().peekable(), SHORT_STRIDE);
    while indexes.peek().is_some() && !differ.is_over() && deadline.is_none_or(|deadline| Instant::now() < deadline) {
        let some: Vec<_> = indexes.by_ref().take(stride).collect();
        progress.expect(some.len(), some.len() * children.len());
        let has_hung = differ.feed(&some);
        stride = if has_hung {
            SHORT_STRIDE
        } else {
            flags.child.batch_size().min(stride * 2)
        };
        progress.advance(some.len());
    }
    drop(progress);

    let members = differ.panel.members.iter_mut();
    let mut instabilities: Vec<Instability> = members
        .flat_map(|member| member.implementation.take_instabilities())
        .collect();
    instabilities.extend(differ.instability.clone());
    let incomplete = why_incomplete(&differ);
    let is_complete = incomplete.is_none() && instabilities.is_empty();
    presenter.conclude(&differ, incomplete, instabilities)?;
    Ok(Exit::of_findings(
        differ.groups.list.iter().map(|_| FindingKind::Disagreement),
        is_complete,
    ))
}

/// Each goes by the name that it gives. Where two give one name, each goes by its command, or else has a number.
fn start_all(children: &[ChildFlags], suite: &Suite) -> Result<Vec<Compared>, Stop> {
    let started = children
        .iter()
        .map(|child| start(child, &suite.spec))
        .collect::<Result<Vec<_>, _>>()?;
    let given: Vec<_> = started.iter().map(|one| one.identity().name.clone()).collect();
    let commands: Vec<_> = children.iter().map(|child| shell_line(child.command())).collect();
    let is_unique = |all: &[String], index: usize| all.iter().filter(|other| **other == all[index]).count() == 1;
    let member = |(index, (child, implementation)): (usize, (&ChildFlags, _))| Compared {
        name: match (is_unique(&given, index), is_unique(&commands, index)) {
            (true, _) => given[index].clone(),
            (_, true) => commands[index].clone(),
            _ => format!("{} ({})", given[index], index + 1),
        },
        implementation,
        starter: child
            .starter(&[&suite.spec])
            .map(|start| Box::new(start) as Box<dyn Fn() -> _>),
    };
    Ok(children.iter().zip(started).enumerate().map(member).collect())
}

/// The cases that two implementations can both run. An implementation that can run none of them is a mistake.
fn comparable_cases(panel: &Panel<'_>, suite: &Suite) -> Result<Vec<wirecheck_model::Case>, Stop> {
    let shared = |case| {
        blind::operations(case)
            .into_iter()
            .filter(move |name| panel.can_compare(case, name))
    };
    for member in &panel.members {
        let (identity, id) = (member.implementation.identity(), suite.spec.id());
        let takes_part = |case| shared(case).any(|name| crate::judge::is_claimed(identity, &id, case, &name));
        if !suite.cases.iter().any(takes_part) {
            return Err(Stop::at(
                &member.name,
                "it claims no operation of this suite that another command claims too",
            ));
        }
    }
    Ok(suite
        .cases
        .iter()
        .filter(|case| shared(case).next().is_some())
        .cloned()
        .collect())
}

fn why_incomplete(differ: &BlindDiffer<'_>) -> Option<String> {
    let counts = &differ.counts;
    let some = |number: u64, noun| (number > 0).then(|| count(number as usize, noun));
    let reasons = [
        interrupted().then(|| "interrupted".to_owned()),
        differ.gave_up(),
        differ
            .instability
            .as_ref()
            .map(|_| "stopped, since an implementation disagrees with itself".to_owned()),
        (counts.tried == 0).then(|| "nothing was compared".to_owned()),
        some(counts.skipped, "request").map(|some| format!("{some} skipped, and so not compared")),
        some(counts.borderline, "mutant")
            .map(|some| format!("{some} took about as long as --timeout allows; raise it")),
        some(counts.failed_by_all, "mutant")
            .map(|some| format!("every implementation threw, crashed or hung on {some}")),
        some(counts.stack_traces, "rejection").map(|some| {
            format!("{some} came with a stack trace; say which exceptions mean invalid with --reject-exception")
        }),
    ];
    reasons.into_iter().flatten().next()
}
