use wirecheck_reports::{Run, Shard};

use crate::{DIFF, TEST, read};

/// The sample as three shards, the last first.
fn shards() -> Vec<Run> {
    let shard = |index: u64| {
        let mut run = read(TEST);
        (run.shard, run.incomplete) = (Some(Shard { index, count: 3 }), None);
        run.started = format!("2026-01-0{}T00:00:00Z", 9 - index);
        run.specs[0]
            .cases
            .retain(|case| case.name.len() as u64 % 3 + 1 == index);
        run
    };
    [3, 1, 2].map(shard).into()
}

fn refusal(change: impl Fn(&mut Vec<Run>)) -> String {
    let mut shards = shards();
    change(&mut shards);
    Run::merge(shards).unwrap_err().to_string()
}

#[test]
fn shards_make_the_whole() {
    let mut shards = shards();
    shards[2].incomplete = Some("it gave up".to_owned());
    let whole = Run::merge(shards).unwrap();
    assert_eq!(whole.specs, read(TEST).specs);
    assert_eq!(
        (whole.shard, &*whole.started, whole.milliseconds),
        (None, "2026-01-06T00:00:00Z", 3 * 1234)
    );
    assert_eq!(whole.incomplete.unwrap(), "shard 2/3: it gave up");
}

#[test]
fn missing_repeated_and_foreign_shards_are_refused() {
    assert_eq!(refusal(Vec::clear), "there are no shards to merge");
    assert_eq!(refusal(|shards| _ = shards.remove(0)), "shard 3/3 is missing");
    assert_eq!(refusal(|shards| _ = shards.remove(1)), "shard 1/3 is missing");
    assert_eq!(
        refusal(|shards| shards[0] = shards[2].clone()),
        "shard 2/3 is given twice"
    );
    assert_eq!(
        refusal(|shards| shards[1].shard = None),
        "record 2 was not run with --shard"
    );
    assert!(refusal(|shards| shards[0].specs = shards[1].specs.clone()).starts_with("the shards overlap"));
}

#[test]
fn shards_of_different_runs_are_refused() {
    let differ = |what: &str, change: fn(&mut Run)| {
        let message = refusal(|shards| change(&mut shards[0]));
        assert!(message.ends_with(&format!("differ in their {what}")), "{message}");
    };
    differ("number of shards", |run| run.shard = Some(Shard { index: 3, count: 4 }));
    differ("version of wirecheck", |run| run.tool.push('1'));
    differ("implementation", |run| run.implementation.version.push('1'));
    differ("command", |run| run.command.clear());
    differ("flags", |run| run.flags.clear());
    differ("filters", |run| run.filters.clear());
    differ("seed", |run| run.seed = Some(1));
    differ("specs", |run| run.specs.clear());
    differ("suite", |run| run.specs[0].digest.clear());
    differ("suite", |run| run.specs[0].built_in = false);
}

#[test]
fn a_cause_found_by_two_shards_is_one_finding_with_the_smaller_document() {
    let second = read(
        &DIFF
            .replace("\"index\":1", "\"index\":2")
            .replace(":10}", ":1}")
            .replace("long-name", "other"),
    );
    let whole = Run::merge([read(DIFF), second]).unwrap().specs.remove(0);
    let hits: Vec<_> = whole.findings.iter().map(|finding| finding.hits).collect();
    assert_eq!(
        (whole.tried, hits, whole.requirements.len()),
        (Some(10_000), vec![82, 6, 1, 1], 1)
    );
    assert_eq!(
        whole.findings[0].case.evidence.as_ref().unwrap().input.kept,
        br#"{"name":1}"#
    );
}
