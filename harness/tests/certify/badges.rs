//! Ways to a false badge, each beside a sound twin that must earn a true one.

use serde_json::Value;
use wirecheck_reports::{Cause, Instability, Reproduction};

use crate::sandbox::{Ran, Sandbox};

tests![
    a_crash_that_builds_up_is_unstable,
    a_stall_that_builds_up_is_unstable,
    shards_and_jobs_do_not_hide_what_builds_up,
    a_crash_on_an_open_case_does_not_explain_another_fault,
    a_baseline_does_not_excuse_instability,
    a_rejection_that_harms_later_cases_is_caught_and_reproduced,
    repeating_finds_what_one_round_does_not,
    a_shuffle_is_the_same_for_the_same_seed,
    an_encoder_must_give_the_same_bytes_each_time,
    an_encoder_alone_or_a_validator_alone_can_conform,
    constant_answers_and_echoes_fail,
    #[cfg(unix)]
    cat_is_no_encoder,
    claims_that_make_no_class_are_incomplete,
    a_blank_message_fails_the_error_reports,
    a_decoder_need_not_validate,
    a_stack_trace_is_not_taken_for_a_rejection,
    skipping_the_hard_cases_is_incomplete,
    a_selection_or_a_baseline_earns_no_badge,
    a_shard_that_lost_cases_gives_no_verdict,
];

impl Sandbox {
    /// Runs an [impostor](crate::impostor) on the built-in suite. `child` is its spec, its claims and its flaw.
    fn certify(&self, flags: &str, child: &str) -> Ran {
        self.run(&format!("test --out run.json {flags} -- CHILD impostor {child}"))
    }

    /// What the badge of the last run says.
    fn badge(&self) -> String {
        self.run("report run.json --out site").exits(0);
        let only = |folder| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let implementation = only(self.path("site/badges")).next().unwrap();
        let file = only(implementation)
            .find(|path| path.extension().unwrap() == "json")
            .unwrap();
        let badge: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        badge["message"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    fn assert_badge(&self, start: &str) {
        let badge = self.badge();
        assert!(badge.starts_with(start), "the badge says {badge:?}");
    }

    /// Runs the command that the record gives for its first failure of this kind.
    fn rerun(&self, is_wanted: impl Fn(&Reproduction) -> bool) -> Ran {
        let run = self.record();
        let mut cases = run.specs[0].cases.iter();
        let case = cases
            .find(|case| case.reproduction.as_ref().is_some_and(&is_wanted))
            .unwrap();
        let command = run
            .rerun(&run.specs[0], &case.name)
            .replacen("wirecheck test", "test --show all", 1);
        self.run(&command).exits(1).says(&case.name)
    }
}

fn a_crash_that_builds_up_is_unstable() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("", "ujg validate crashes-after-100")
        .exits(2)
        .says("ujg@2026-01: unstable")
        .says("crashed after");
    assert!(matches!(
        sandbox.record().instabilities[..],
        [Instability::ProcessLost { .. }, ..]
    ));
    sandbox.assert_badge("unstable");
    assert!(
        sandbox
            .read("site/implementations/impostor.html")
            .contains("crashed after")
    );

    sandbox
        .certify("", "ujg validate none")
        .exits(0)
        .says("class: consumer");
    sandbox.assert_badge("conforming consumer (validate only)");
}

fn a_stall_that_builds_up_is_unstable() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("--timeout 3", "ujg validate stalls-after-150")
        .exits(2)
        .says("timed out after 150 answers");
    sandbox.assert_badge("unstable");
}

fn shards_and_jobs_do_not_hide_what_builds_up() {
    let sandbox = Sandbox::empty();
    for (flaw, status, badge) in [("crashes-after-100", 2, "unstable"), ("none", 0, "conforming")] {
        for shard in 1..=5 {
            sandbox.run(&format!(
                "test --shard {shard}/5 --out {shard}.json -- CHILD impostor ujg validate {flaw}"
            ));
        }
        sandbox
            .run("merge 1.json 2.json 3.json 4.json 5.json --out run.json")
            .exits(status);
        sandbox.assert_badge(badge);
        sandbox
            .certify("--jobs 8 --level must", &format!("ujg validate {flaw}"))
            .exits(status);
        sandbox.assert_badge(badge);
    }
}

fn a_crash_on_an_open_case_does_not_explain_another_fault() {
    // The open case is sent in the middle, after the stall.
    let sandbox = Sandbox::of(std::iter::repeat_n("ok", 16));
    sandbox.case("open/unclear", "crash", None);
    sandbox
        .test("--timeout 3 -- CHILD stalls-once stalled")
        .exits(2)
        .says("timed out after");
    sandbox.test("--timeout 3 -- CHILD").exits(0);
}

fn a_baseline_does_not_excuse_instability() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("--write-baseline known.json", "ujg validate crashes-after-100")
        .exits(2)
        .says("not written");
    sandbox
        .certify("--write-baseline known.json", "ujg validate none")
        .exits(0);
    sandbox
        .certify("--baseline known.json", "ujg validate crashes-after-100")
        .exits(2);
}

fn a_rejection_that_harms_later_cases_is_caught_and_reproduced() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("", "firsttry validate rejection-sticks")
        .exits(1)
        .says("depends on order");
    sandbox.assert_badge("not conforming");
    let after_one = |how: &Reproduction| matches!(how, Reproduction::After { cases } if cases.len() == 1);
    sandbox.rerun(after_one).says("2 cases run");
}

fn repeating_finds_what_one_round_does_not() {
    let sandbox = Sandbox::empty();
    let few = "--case 'invalid/id-*' --repeat 100";
    sandbox.certify(few, "ujg validate none").exits(0);
    sandbox
        .certify("--case 'invalid/id-*'", "ujg validate wrong-after-400")
        .exits(0);
    sandbox
        .certify(few, "ujg validate wrong-after-400")
        .exits(1)
        .says("was first rejected, and then accepted");
    sandbox.rerun(|how| *how == Reproduction::WholeRun);
}

fn a_shuffle_is_the_same_for_the_same_seed() {
    let sandbox = Sandbox::empty();
    let sent = |flags: &str| {
        sandbox.write("sent", "");
        sandbox.run(&format!(
            "test --spec ujg --case 'invalid/*' {flags} -- CHILD recorder sent"
        ));
        sandbox.read("sent")
    };
    let first = sent("--shuffle 1");
    assert!(first == sent("--shuffle 1") && first != sent("--shuffle 2") && first != sent(""));
    sandbox.certify("--shuffle 7", "ujg validate,encode none").exits(0);
    sandbox.assert_badge("conforming");
}

fn an_encoder_must_give_the_same_bytes_each_time() {
    for flaw in ["spelling-alternates", "spelling-by-process"] {
        let sandbox = Sandbox::empty();
        sandbox
            .certify("", &format!("firsttry encode {flaw}"))
            .exits(1)
            .says("two outputs");
        let checks = sandbox
            .record()
            .specs
            .remove(0)
            .cases
            .into_iter()
            .flat_map(|case| case.checks);
        let causes: Vec<_> = checks
            .filter(|check| check.outcome.is_failure())
            .map(|check| check.cause)
            .collect();
        assert!(
            causes.iter().all(|cause| *cause == Some(Cause::TwoOutputs)),
            "{flaw}: {causes:?}"
        );
    }
}

fn an_encoder_alone_or_a_validator_alone_can_conform() {
    let sandbox = Sandbox::empty();
    for (operation, badge) in [("encode", "conforming encoder"), ("validate", "conforming validator")] {
        sandbox.certify("", &format!("firsttry {operation} none")).exits(0);
        sandbox.assert_badge(badge);
    }
}

/// Every class of every spec, claimed with no more than it needs.
fn constant_answers_and_echoes_fail() {
    let sandbox = Sandbox::empty();
    for spec in wirecheck_reference::specs().map(wirecheck_suites::describe) {
        assert!(!spec.classes.is_empty(), "{} has no conformance class", spec.id());
        for class in &spec.classes {
            let certify = |flaw| {
                sandbox.run(&format!(
                    "test --show 0 -- CHILD impostor {} {} {flaw}",
                    spec.id(),
                    class.needs.join(",")
                ))
            };
            certify("none")
                .exits(0)
                .says(&format!("{}: conforming", spec.id()))
                .says(&class.name);
            let has_output = class
                .needs
                .iter()
                .any(|name| ["encode", "inflate"].contains(&name.as_str()));
            for flaw in ["accepts-all", "rejects-all", "echoes"]
                .into_iter()
                .chain(has_output.then_some("constant-output"))
            {
                certify(flaw).exits(1).says(&format!("{}: not conforming", spec.id()));
            }
        }
    }
}

#[cfg(unix)]
fn cat_is_no_encoder() {
    let sandbox = Sandbox::empty();
    let one_shot = "test --spec ujg --one-shot --jobs 2 --claim encode --";
    sandbox
        .run(&format!("{one_shot} cat"))
        .exits(1)
        .says("wrongly accepted")
        .says("not conforming");
    sandbox
        .run(&format!("{one_shot} CHILD tool encode invalid"))
        .exits(0)
        .says(": conforming");
}

fn claims_that_make_no_class_are_incomplete() {
    let sandbox = Sandbox::empty();
    for claims in ["validate", "validate,inflate", "validate,inflate,encode", "deflate"] {
        sandbox
            .certify("", &format!("graph-json {claims} none"))
            .says("no conformance class");
        sandbox.assert_badge("incomplete");
    }
    sandbox
        .certify("", "graph-json validate,inflate rejects-references")
        .omits(": conforming");
    sandbox
        .certify("", "graph-json inflate,deflate rejects-references")
        .exits(1);
    sandbox.certify("", "graph-json inflate,deflate none").exits(0);
    sandbox.assert_badge("conforming");
}

fn a_blank_message_fails_the_error_reports() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("", "cedar validate,encode blank-messages")
        .exits(1)
        .says("missing or blank: message");
    sandbox
        .certify("--verdicts-only", "cedar validate,encode blank-messages")
        .exits(0);
    assert!(sandbox.badge().ends_with("(verdicts only)"));
}

fn a_decoder_need_not_validate() {
    let sandbox = Sandbox::empty();
    sandbox
        .certify("", "cedar validate none")
        .exits(0)
        .says("not run:")
        .says("(validation)");
    assert!(sandbox.badge().starts_with("conforming decoder") && !sandbox.badge().contains("validator"));
}

fn a_stack_trace_is_not_taken_for_a_rejection() {
    let sandbox = Sandbox::empty();
    let trace =
        "'Traceback (most recent call last):\n  File \"tool.py\", line 9, in <module>\n    check(d)\nKeyError: 7'";
    let run = |flags: &str, complaint: &str| {
        sandbox.run(&format!(
            "test --spec ujg --one-shot --jobs 2 --out run.json {flags} -- CHILD tool validate {complaint}"
        ))
    };
    run("", trace)
        .exits(0)
        .says("ujg@2026-01: incomplete")
        .says("KeyError: 7")
        .says("--reject-exception");
    sandbox.assert_badge("incomplete");
    run("--reject-exception Invalid --case 'invalid/id-*'", trace)
        .exits(1)
        .says("threw");
    run("--reject-exception KeyError", trace).exits(0);
    sandbox.assert_badge("conforming");
    run("--case 'invalid/id-*'", "'error: at line 9'")
        .exits(0)
        .omits("stack trace");
}

fn skipping_the_hard_cases_is_incomplete() {
    let sandbox = Sandbox::empty();
    for flaw in ["skips-invalid", "skips-non-ascii"] {
        sandbox.certify("", &format!("ujg validate {flaw}")).exits(1);
        sandbox.assert_badge("incomplete");
    }
}

fn a_selection_or_a_baseline_earns_no_badge() {
    let sandbox = Sandbox::empty();
    for flags in [
        "--skip '*invalid/*'",
        "--case 'valid/*'",
        "--level should",
        "--write-baseline known.json",
        "--baseline known.json",
    ] {
        sandbox
            .certify(flags, "ujg validate accepts-all")
            .exits(0)
            .omits(": conforming");
        assert!(!sandbox.badge().starts_with("conforming"), "{flags}");
    }
    sandbox.certify("--level must", "ujg validate none").exits(0);
    sandbox.assert_badge("conforming");
}

fn a_shard_that_lost_cases_gives_no_verdict() {
    let sandbox = Sandbox::empty();
    for shard in 1..=2 {
        sandbox.run(&format!(
            "test --shard {shard}/2 --out {shard}.json -- CHILD impostor ujg validate accepts-all"
        ));
        let mut run = wirecheck_reports::Run::read(&sandbox.path(&format!("{shard}.json"))).unwrap();
        run.specs[0]
            .cases
            .retain(|case| !case.checks.iter().any(|check| check.fails()));
        run.write(&sandbox.path(&format!("{shard}.json"))).unwrap();
    }
    sandbox
        .run("merge 1.json 2.json --out run.json")
        .exits(2)
        .says("do not hold every case");
    sandbox.assert_badge("incomplete");
}
