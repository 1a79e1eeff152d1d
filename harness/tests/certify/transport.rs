//! Children that crash, hang and print junk.

use std::io::Read;
use std::iter::repeat_n;
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use wirecheck_reports::Outcome::{Crashed, Garbled, NotRun, TimedOut, WronglyRejected};

use crate::sandbox::Sandbox;

tests![
    a_hang_is_blamed_on_its_case_and_kills_the_grandchildren,
    output_that_trickles_does_not_put_off_the_deadline,
    a_case_is_not_charged_for_those_ahead_of_it,
    a_greeting_that_is_not_flushed_is_named,
    a_reply_that_is_not_flushed_is_named,
    a_reply_without_a_newline_is_named,
    start_up_has_its_own_deadline,
    a_crash_is_blamed_on_its_case_with_the_end_of_stderr,
    replies_lost_in_a_buffer_are_not_blamed,
    a_crash_that_no_case_causes_alone_blames_nobody,
    a_child_that_cannot_be_pipelined_is_fed_one_at_a_time,
    each_breach_of_the_protocol_is_named,
    a_repeated_id_is_named,
    an_endless_reply_is_cut_off,
    what_the_protocol_leaves_open_is_tolerated,
    each_failure_to_start_is_named,
    a_failure_to_restart_keeps_the_results,
    results_are_the_same_at_any_job_count_even_when_giving_up,
    large_documents_and_replies_do_not_deadlock,
    a_flood_on_stderr_blocks_nothing,
    a_grandchild_that_holds_the_pipe_does_not_hide_a_crash,
    a_child_may_tidy_up_but_not_linger,
    #[cfg(unix)]
    ctrl_c_kills_everyone_and_keeps_the_results,
];

/// Sees grandchildren die: each holds a connection to it.
pub(crate) struct Witness(TcpListener);

impl Witness {
    pub(crate) fn new() -> Self {
        Self(TcpListener::bind("127.0.0.1:0").unwrap())
    }

    pub(crate) fn address(&self) -> String {
        self.0.local_addr().unwrap().to_string()
    }

    /// Waits for a grandchild to connect.
    #[cfg(unix)]
    pub(crate) fn first(&self) -> TcpStream {
        self.0.accept().unwrap().0
    }

    pub(crate) fn assert_gone(mut connection: TcpStream) {
        connection.set_nonblocking(false).unwrap();
        // Only so that a survivor fails the test in place of hanging it.
        _ = connection.set_read_timeout(Some(Duration::from_secs(60)));
        let ending = connection.read(&mut [0]).map_err(|error| error.kind());
        assert!(
            matches!(ending, Ok(0) | Err(std::io::ErrorKind::ConnectionReset)),
            "a grandchild lives on"
        );
    }

    /// Once wirecheck has ended.
    pub(crate) fn assert_all_gone(&self) {
        self.0.set_nonblocking(true).unwrap();
        assert!(self.0.incoming().map_while(Result::ok).map(Self::assert_gone).count() > 0);
    }
}

fn a_hang_is_blamed_on_its_case_and_kills_the_grandchildren() {
    let (sandbox, witness) = (Sandbox::of(["ok", "beget-hang", "ok"]), Witness::new());
    let ran = sandbox.test(&format!("--timeout 1.5 -- CHILD plain {}", witness.address()));
    ran.exits(1)
        .says("no reply came within 1.5s")
        .says("raise --timeout")
        .says("stderr: stuck in a loop");
    sandbox.assert_unpassed(&[("valid/001", TimedOut)]);
    witness.assert_all_gone();
}

fn output_that_trickles_does_not_put_off_the_deadline() {
    let sandbox = Sandbox::of(["trickle"]);
    sandbox.test("--timeout 0.2 -- CHILD").exits(1);
    sandbox.assert_unpassed(&[("valid/000", TimedOut)]);
}

fn a_case_is_not_charged_for_those_ahead_of_it() {
    Sandbox::of(repeat_n("slow", 35))
        .test("--timeout 3 --max-restarts 0 -- CHILD")
        .exits(0)
        .omits("restart");
}

fn a_greeting_that_is_not_flushed_is_named() {
    Sandbox::of(["ok"])
        .test("--start-timeout 3 -- CHILD never-flushes")
        .exits(2)
        .says("flush standard output");
}

fn a_reply_that_is_not_flushed_is_named() {
    let sandbox = Sandbox::of(["ok", "ok"]);
    sandbox
        .test("--timeout 1.5 -- CHILD flushes-hello-only")
        .exits(1)
        .says("flush standard output")
        .says("incomplete");
    sandbox.assert_unpassed(&[("valid/000", Garbled), ("valid/001", NotRun)]);
}

fn a_reply_without_a_newline_is_named() {
    Sandbox::of(["no-newline"])
        .test("--timeout 1.5 -- CHILD")
        .exits(1)
        .says("is not followed by a newline");
}

fn start_up_has_its_own_deadline() {
    let ran = Sandbox::of(["ok"]).test("--timeout 1000 --start-timeout 0.1 -- CHILD mute");
    ran.exits(2).says("did not start").says("raise --start-timeout");
}

fn a_crash_is_blamed_on_its_case_with_the_end_of_stderr() {
    let sandbox = Sandbox::of(["ok", "crash", "crash", "ok", "ok", "crash", "bad"]);
    sandbox
        .test("-- CHILD")
        .exits(1)
        .says("ended without replying")
        .says("70")
        .omits("warning");
    sandbox.assert_unpassed(&[("valid/001", Crashed), ("valid/002", Crashed), ("valid/005", Crashed)]);
    assert!(
        sandbox
            .answer("valid/005")
            .stderr
            .unwrap()
            .ends_with("noise\nthe last words")
    );
    assert_eq!(sandbox.record().incomplete, None);
}

fn replies_lost_in_a_buffer_are_not_blamed() {
    let sandbox = Sandbox::of(["ok", "ok", "ok", "crash", "ok"]);
    sandbox.test("-- CHILD flushes-when-idle").exits(1).omits("warning");
    sandbox.assert_unpassed(&[("valid/003", Crashed)]);
}

fn a_crash_that_no_case_causes_alone_blames_nobody() {
    let sandbox = Sandbox::of(repeat_n("ok", 45));
    sandbox
        .test("-- CHILD leaky")
        .exits(2)
        .says("Unstable: 4 faults")
        .says("out of memory");
    sandbox
        .test("--max-restarts 2 -- CHILD leaky")
        .exits(2)
        .says("gave up after 2 restarts")
        .says("no verdict");
    assert!(sandbox.unpassed().values().all(|&outcome| outcome == NotRun));
}

fn a_child_that_cannot_be_pipelined_is_fed_one_at_a_time() {
    let sandbox = Sandbox::of(repeat_n("ok", 700));
    sandbox.test("--no-pipeline -- CHILD one-line-a-read").exits(0);
    let ran = sandbox.test("--max-restarts 1 -- CHILD one-line-a-read");
    ran.exits(2)
        .says("Unstable: 1 fault")
        .says("several lines at once")
        .says("700/700 valid");
}

fn each_breach_of_the_protocol_is_named() {
    let breaches = [
        ("log", "not a reply, `loading the schema`; write logs to standard error"),
        ("json-log", "write logs to standard error"),
        ("wrong-id", "the id `1006` where id 6 is due"),
        ("string-id", "copy each request's id, as a number"),
        ("no-id", "has no id"),
        ("wrong-status", "the status `\"ok\"`"),
        ("our-status", "the status must be"),
        ("pretty", "one JSON object on one line"),
    ];
    let sandbox = Sandbox::of(breaches.iter().flat_map(|&(word, _)| ["ok", word]).chain(["ok"]));
    sandbox.test("-- CHILD").exits(1);
    assert_eq!(sandbox.unpassed().into_values().collect::<Vec<_>>(), [Garbled; 8]);
    for (index, (_, remedy)) in breaches.iter().enumerate() {
        let message = sandbox.answer(&format!("valid/{:03}", 2 * index + 1)).message.unwrap();
        assert!(message.contains(remedy), "{message}");
    }
}

fn a_repeated_id_is_named() {
    let sandbox = Sandbox::of(["twice", "ok"]);
    sandbox
        .test("-- CHILD")
        .says("the reply repeats id 1; reply exactly once");
    sandbox.assert_unpassed(&[]);
}

fn an_endless_reply_is_cut_off() {
    let sandbox = Sandbox::of(["endless", "ok"]);
    sandbox
        .test("--max-reply-bytes 500000 -- CHILD")
        .exits(1)
        .says("longer than 500000 bytes");
    sandbox.assert_unpassed(&[("valid/000", Garbled)]);
}

fn what_the_protocol_leaves_open_is_tolerated() {
    let sandbox = Sandbox::of(["odd", "ok"]);
    sandbox.test(
        "-- CHILD greets '\u{FEFF}{\"protocol\":1,\"version\":2.5,\"x\":0,\"supports\":{\"ujg\":[\"validate\"]}}\r'",
    );
    sandbox.assert_unpassed(&[("valid/000", WronglyRejected)]);
    assert_eq!(sandbox.record().implementation.version, "2.5");
    let errors = sandbox.answer("valid/000").errors;
    let messages: Vec<_> = errors.iter().map(|error| error.message.as_deref().unwrap()).collect();
    assert_eq!(messages, ["plain", "7", "null", "lone \u{FFFD}"]);
    assert_eq!(
        (errors[3].path.as_deref(), errors[3].category.as_deref()),
        (Some("3"), None)
    );
}

fn each_failure_to_start_is_named() {
    let sandbox = Sandbox::of(["ok"]);
    for (command, remedy) in [
        (
            "no-such-adapter",
            "there is no command \"no-such-adapter\"; check its spelling",
        ),
        ("'python3 adapter.py'", "as separate words"),
        #[cfg(unix)]
        ("suite/suite.json", "is not executable"),
        ("CHILD dies", "stderr: no module named mylib"),
        ("CHILD greets 'Welcome!'", "write logs to standard error"),
        (
            r#"CHILD greets '{"protocol":2,"supports":{}}'"#,
            "the protocol `2`, but this wirecheck speaks protocol version 1",
        ),
        (r#"CHILD greets '{"id":null,"status":"failed"}'"#, "has no protocol"),
        (
            r#"CHILD greets '{"protocol":1,"supports":["ujg"]}'"#,
            "no usable `supports`",
        ),
    ] {
        sandbox
            .test(&format!("-- {command}"))
            .exits(2)
            .says("did not start")
            .says(remedy);
    }
}

fn a_failure_to_restart_keeps_the_results() {
    let sandbox = Sandbox::of(["ok", "crash", "ok"]);
    sandbox
        .test("-- CHILD starts-once mark")
        .exits(2)
        .says("did not start again")
        .says("the licence server is gone");
    sandbox.assert_unpassed(&[("valid/001", NotRun), ("valid/002", NotRun)]);
}

fn results_are_the_same_at_any_job_count_even_when_giving_up() {
    let words = [
        "ok", "ok", "refuse", "ok", "log", "ok", "ok", "skip", "wrong-id", "ok", "ok", "ok", "ok",
    ];
    let sandbox = Sandbox::of(words.into_iter().cycle().take(65));
    for restarts in [10, 4] {
        let run = |jobs| {
            let stdout = sandbox
                .test(&format!("--max-restarts {restarts} --jobs {jobs} -- CHILD"))
                .exits(1)
                .stdout;
            (stdout, sandbox.record().specs, sandbox.record().incomplete)
        };
        let alone = run(1);
        assert_eq!(alone.2.is_some(), restarts == 4);
        assert_eq!(alone, run(3));
        assert_eq!(alone, run(8));
    }
    assert!(
        sandbox
            .record()
            .incomplete
            .unwrap()
            .starts_with("gave up after 4 restarts; raise --max-restarts")
    );
    let unpassed = sandbox.unpassed();
    assert_eq!(
        (unpassed["valid/030"], unpassed["valid/031"], unpassed["valid/064"]),
        (Garbled, NotRun, NotRun)
    );
}

fn large_documents_and_replies_do_not_deadlock() {
    let large = "x".repeat(400_000);
    let ran = Sandbox::of(repeat_n(&*large, 8)).run("test --suite suite --timeout 100 -- CHILD echoes");
    ran.exits(0).says("8/8 valid").omits("warning");
}

fn a_flood_on_stderr_blocks_nothing() {
    Sandbox::of(repeat_n("ok", 50))
        .test("-- CHILD noisy")
        .exits(0)
        .omits("chatter")
        .omits("warning");
}

fn a_grandchild_that_holds_the_pipe_does_not_hide_a_crash() {
    let (sandbox, witness) = (Sandbox::of(["beget-crash", "beget-log", "beget-ok"]), Witness::new());
    sandbox
        .test(&format!("--timeout 100 -- CHILD plain {}", witness.address()))
        .exits(1);
    sandbox.assert_unpassed(&[("valid/000", Crashed), ("valid/001", Garbled)]);
    witness.assert_all_gone();
}

fn a_child_may_tidy_up_but_not_linger() {
    let (sandbox, witness) = (Sandbox::of(["ok"]), Witness::new());
    sandbox.test("-- CHILD tidy coverage").exits(0);
    assert_eq!(sandbox.read("coverage"), "done");
    Sandbox::of(["beget-ok"])
        .test(&format!("-- CHILD lingers {}", witness.address()))
        .exits(0);
    witness.assert_all_gone();
}

#[cfg(unix)]
fn ctrl_c_kills_everyone_and_keeps_the_results() {
    // The first process is lost at once, so the rest are asked one at a time: when the grandchild connects, the
    // answer before it has been read.
    let (sandbox, witness) = (Sandbox::of(["crash", "ok", "beget-hang", "ok"]), Witness::new());
    let line = format!(
        "test --suite suite --out run.json --timeout 100 -- CHILD plain {}",
        witness.address()
    );
    let wirecheck = sandbox.command(&line).spawn().unwrap();
    let (grandchild, _) = witness.0.accept().unwrap();
    let interrupt = format!("kill -INT {}", wirecheck.id());
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &interrupt])
            .status()
            .unwrap()
            .success()
    );

    crate::sandbox::Ran::from(wirecheck.wait_with_output().unwrap())
        .exits(1)
        .says("the run was interrupted");
    Witness::assert_gone(grandchild);
    sandbox.assert_unpassed(&[("valid/000", Crashed), ("valid/002", NotRun), ("valid/003", NotRun)]);
    assert!(sandbox.record().incomplete.is_some());
}
