//! The children. The first argument gives one its habit; the name in a document tells it what to do for that case.

use std::io::{self, BufRead, Read, Write};
use std::net::TcpStream;
use std::process::{self, Command, ExitCode, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};

pub(crate) const FLAG: &str = "--be-child";

pub(crate) fn main(words: &[String]) -> ExitCode {
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    match words[..] {
        ["grandchild", address] => {
            let _witness = TcpStream::connect(address).unwrap();
            eprintln!("connected");
            hang()
        }
        ["validator", ref rest @ ..] => return validator(rest),
        ["impostor", spec, claims, flaw] => crate::impostor::adapter(spec, claims, flaw),
        ["tool", operation, complaint] => return crate::impostor::tool(operation, complaint),
        ["tally", name, flaws] => crate::tally::adapter(name, flaws),
        ["tally-tool", flaws, operation, path] => return crate::tally::tool(flaws, operation, path),
        ["dies"] => die("no module named mylib"),
        ["mute"] => hang(),
        ["shouts-file", name] => adapter("shouts", &fs::read_to_string(name).unwrap()),
        [] => adapter("", ""),
        [habit] => adapter(habit, ""),
        [habit, argument, ..] => adapter(habit, argument),
    }
    ExitCode::SUCCESS
}

/// For longer than any test waits, but not for ever, in case wirecheck fails to kill it.
fn hang() -> ! {
    thread::sleep(Duration::from_secs(120));
    process::exit(99)
}

fn die(last_words: &str) -> ! {
    eprintln!("{last_words}");
    process::exit(70)
}

/// Starts a process that shares our standard output, and holds a connection to the test for as long as it lives.
#[allow(clippy::zombie_processes)]
fn beget(address: &str) {
    let mut command = Command::new(env::current_exe().unwrap());
    let grandchild = command
        .args([FLAG, "grandchild", address])
        .stdin(Stdio::null())
        .stderr(Stdio::piped())
        .spawn();
    io::BufReader::new(grandchild.unwrap().stderr.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
}

fn word_of(document: &str) -> String {
    let document: Value = serde_json::from_str(document).unwrap_or_default();
    document["name"].as_str().unwrap_or_default().to_owned()
}

fn adapter(habit: &str, argument: &str) {
    let mut input = io::BufReader::with_capacity(1 << 16, io::stdin());
    let (mut line, mut pending, mut answered) = (String::new(), String::new(), 0);
    while input.read_line(&mut line).unwrap() > 0 {
        if habit == "recorder" {
            fs::File::options()
                .create(true)
                .append(true)
                .open(argument)
                .unwrap()
                .write_all(line.as_bytes())
                .unwrap();
        }
        let request: Value = serde_json::from_str(&std::mem::take(&mut line)).unwrap();
        let is_hello = request["op"] == "hello";
        match habit {
            "stalls-once" if answered == 3 && fs::File::create_new(argument).is_ok() => hang(),
            "leaky" if answered > 10 => die("out of memory"),
            "one-line-a-read" if !input.buffer().is_empty() => die("unexpected text after the request"),
            "noisy" => eprintln!("{}", "chatter ".repeat(20_000)),
            _ => {}
        }
        pending += &if is_hello {
            greeting(habit, argument)
        } else {
            reply(habit, argument, &request)
        };
        answered += 1;
        let holds_back = match habit {
            "never-flushes" => true,
            "flushes-hello-only" => !is_hello,
            "flushes-when-idle" => !input.buffer().is_empty(),
            _ => false,
        };
        if !holds_back {
            print!("{}", std::mem::take(&mut pending));
            io::stdout().flush().unwrap();
        }
    }
    print!("{pending}");
    match habit {
        "lingers" => hang(),
        "tidy" => fs::write(argument, "done").unwrap(),
        _ => {}
    }
}

fn greeting(habit: &str, argument: &str) -> String {
    let supports = match habit {
        "greets" => return format!("{argument}\n"),
        "shouts" => {
            let supports = json!({"ujg": ["validate"], argument: []});
            let hello =
                json!({"protocol": 1, "name": argument, "version": argument, "note": argument, "supports": supports});
            return format!("{hello}\n");
        }
        "claims" => serde_json::from_str(argument).unwrap(),
        "recorder" => {
            let claims =
                |info: &wirecheck_reference::SpecInfo| [info.operations, info.features, info.switches].concat();
            wirecheck_reference::specs()
                .map(|spec| (spec.info().id(), claims(spec.info())))
                .collect()
        }
        "starts-once" if fs::File::create_new(argument).is_err() => die("the licence server is gone"),
        _ => json!({"ujg@2026-01": ["validate"]}),
    };
    format!(
        "{}\n",
        json!({"protocol": 1, "name": "child", "version": "1.0", "supports": supports})
    )
}

fn reply(habit: &str, argument: &str, request: &Value) -> String {
    let id = request["id"].as_u64().unwrap();
    let line = |status: &str| format!("{}\n", json!({"id": id, "status": status}));
    let word = match (habit, request["text"].as_str()) {
        ("always", _) => argument.to_owned(),
        ("flawed", _) => flawed(argument, request).to_owned(),
        ("recorder", _) => return line("rejected"),
        ("throws-on-invalid", _) => flawed("", request).replace("refuse", "throw"),
        ("shouts", _) => {
            eprintln!("{argument}");
            let (errors, status) = ([argument], ["rejected", "failed"][id as usize % 2]);
            return format!(
                "{}\n",
                json!({"id": id, "status": status, "errors": errors, "message": argument})
            );
        }
        ("needs-text", None) => die("KeyError: 'text'"),
        (_, text) => word_of(text.unwrap_or_default()),
    };
    if word.starts_with("beget-") {
        beget(argument);
    }
    match word.trim_start_matches("beget-") {
        "bad" | "refuse" => line("rejected"),
        "skip" => line("unsupported"),
        "throw" => format!(
            "{}\n",
            json!({"id": id, "status": "failed", "message": "TypeError: \u{1b}[2Jboom"})
        ),
        "crash" => die(&format!("{}the last words", "noise\n".repeat(50_000))),
        "hang" => {
            eprintln!("stuck in a loop");
            hang()
        }
        "slow" => {
            thread::sleep(Duration::from_millis(100));
            line("accepted")
        }
        "trickle" => loop {
            println!();
            thread::sleep(Duration::from_millis(5));
        },
        "endless" => loop {
            print!("{}", "x".repeat(1 << 16));
        },
        "log" => format!("loading the schema\n{}", line("accepted")),
        "json-log" => format!("{{\"level\":\"info\"}}\n{}", line("accepted")),
        "twice" => line("accepted").repeat(2),
        "wrong-id" => format!("{}\n", json!({"id": id + 1000, "status": "accepted"})),
        "string-id" => format!("{}\n", json!({"id": id.to_string(), "status": "accepted"})),
        "no-id" => format!("{}\n", json!({"status": "accepted"})),
        "wrong-status" => line("ok"),
        "our-status" => line("not-run"),
        "pretty" => format!("{:#}\n", json!({"id": id, "status": "accepted"})),
        "no-newline" => line("accepted").trim_end().to_owned(),
        "odd" => {
            let errors = r#"["plain",7,null,{"path":3,"message":"lone \ud800","category":null,"more":1e999}]"#;
            format!(
                "\r\n\u{FEFF} {{\"x\":[],\"status\":\"rejected\",\"text\":null,\"errors\":{errors},\"id\":{id}}} \r\n"
            )
        }
        _ if habit == "echoes" => format!(
            "{}\n",
            json!({"id": id, "status": "accepted", "message": request["text"]})
        ),
        _ => line("accepted"),
    }
}

/// What the reference would do with a UJG request, but for one flaw.
fn flawed(flaw: &str, request: &Value) -> &'static str {
    let Some(text) = request["text"].as_str() else {
        return "refuse";
    };
    let checker = wirecheck_reference::find_spec("ujg")
        .unwrap()
        .prepare(&Default::default())
        .unwrap();
    let mut errors = checker.run("validate", text.as_bytes()).unwrap().report.errors;
    errors.retain(|error| error.requirement != flaw);
    match flaw {
        "crashes" if text.contains("journeyRef") && errors.is_empty() => die("no journeys here"),
        _ if errors.is_empty() => "accept",
        _ => "refuse",
    }
}

/// A command-line validator of the file that it is given, or else of its standard input.
fn validator(arguments: &[&str]) -> ExitCode {
    let mut document = String::new();
    match arguments.first() {
        Some(path) => document = fs::read_to_string(path.trim_start_matches("--file=")).unwrap(),
        None => _ = io::stdin().read_to_string(&mut document).unwrap(),
    }
    eprintln!("checking {arguments:?}");
    match &*word_of(&document) {
        "bad" => ExitCode::from(1),
        "three" => ExitCode::from(3),
        "abort" => process::abort(),
        "beget-hang" => {
            beget(arguments[1]);
            hang()
        }
        _ => {
            println!("{}", "fine ".repeat(50_000));
            ExitCode::SUCCESS
        }
    }
}
