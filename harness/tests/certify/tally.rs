//! A format that is not JSON, with a suite and implementations that have flaws on purpose.
//!
//! A tally is lines of `name=digits`, in lower-case letters. `encode` writes them as a JSON object.

use std::collections::BTreeMap;
use std::io::{self, BufRead};
use std::process::{self, ExitCode};

use serde_json::{Value, json};
use wirecheck_reports::shell_line;

use crate::sandbox::Sandbox;

/// A sandbox with the suite in `suite/`.
pub(crate) fn sandbox() -> Sandbox {
    let sandbox = Sandbox::empty();
    let manifest = r#"{"spec": "tally@1", "title": "Tally", "outputExtension": "json", "compare": "json"}"#;
    let requirements = r#"[{"id": "T-Digits", "section": "§2", "summary": "A count is digits.\u001b[2J"}]"#;
    for (path, bytes) in [
        ("suite.json", manifest.as_bytes()),
        ("requirements.json", requirements.as_bytes()),
        ("valid/one.tally", b"apples=3\n"),
        ("valid/one.json", br#"{"apples": 3.0}"#),
        ("valid/more/two.tally", b"pears=12\nfigs=0\n"),
        ("valid/more/two.json", br#"{"pears": 12, "figs": 0}"#),
        ("invalid/latin-1.tally", b"caf\xE9=1\n"),
        ("invalid/sign/input.tally", b"plums=+1\n"),
        (
            "invalid/sign/case.json",
            br#"{"requirements": ["T-Digits"], "purpose": "A sign."}"#,
        ),
        ("invalid/sign/expected-errors.json", br#"[{"messageRegex": "digits"}]"#),
        ("open/zero.tally", b"dates=07\n"),
    ] {
        sandbox.write(&format!("suite/{path}"), bytes);
    }
    sandbox
}

/// `--with`, and the quoted command of the child that takes these words.
pub(crate) fn with(words: &str) -> String {
    let child = shell_line([
        &std::env::current_exe().unwrap().display().to_string(),
        crate::child::FLAG,
    ]);
    format!("--with {}", shell_line([format!("{child} {words}")]))
}

fn decode(flaws: &str, bytes: &[u8]) -> Result<String, String> {
    let text = std::str::from_utf8(bytes).map_err(|_| "the text is not UTF-8")?;
    if flaws.contains("crashes") && text.contains("==") {
        process::exit(70);
    }
    let mut counts = BTreeMap::new();
    for line in text.split_terminator('\n') {
        let (name, count) = line.split_once('=').ok_or("a line needs an equals sign")?;
        let is_letter =
            |letter: char| letter.is_ascii_lowercase() || (flaws.contains("capitals") && letter.is_ascii_uppercase());
        if name.is_empty() || !name.chars().all(is_letter) {
            return Err(format!("the name {name:?} is not letters"));
        }
        let digits = count
            .strip_prefix('+')
            .filter(|_| flaws.contains("signs"))
            .unwrap_or(count);
        let number = digits.parse::<u64>().ok().filter(|_| !digits.starts_with('+'));
        let number = number.ok_or_else(|| format!("the count {count:?} is not digits"))?;
        counts.insert(name, if flaws.contains("wraps") { number % 256 } else { number });
    }
    Ok(if flaws.contains("pretty") {
        format!("{:#}", json!(counts))
    } else {
        json!(counts).to_string()
    })
}

pub(crate) fn adapter(name: &str, flaws: &str) {
    let mut has_rejected = false;
    for (number, line) in io::stdin().lock().lines().enumerate() {
        let request: Value = serde_json::from_str(&line.unwrap()).unwrap();
        if request["op"] == "hello" {
            let claims = ["validate", "encode"]
                .into_iter()
                .filter(|claim| !flaws.contains(&format!("no-{claim}")));
            let supports = json!({"tally": Vec::from_iter(claims)});
            println!(
                "{}",
                json!({"protocol": 1, "name": name, "version": "1", "supports": supports})
            );
            continue;
        }
        let decoded = || {
            data_encoding::BASE64
                .decode(request["base64"].as_str().unwrap().as_bytes())
                .unwrap()
        };
        let bytes = request["text"].as_str().map_or_else(decoded, Into::into);
        let is_moody = (flaws.contains("flips") && number % 3 == 0) || (flaws.contains("sticks") && has_rejected);
        let mut reply = match decode(flaws, &bytes) {
            Err(_) if flaws.contains("skips") => json!({"status": "unsupported"}),
            Err(_) if flaws.contains("throws") => json!({"status": "failed"}),
            Err(_) if flaws.contains("vague") => json!({"status": "rejected"}),
            Err(message) => json!({"status": "rejected", "errors": [{"message": message}]}),
            Ok(_) if is_moody => json!({"status": "rejected"}),
            Ok(text) => json!({"status": "accepted", "text": text}),
        };
        has_rejected |= reply["status"] == "rejected";
        reply["id"] = request["id"].clone();
        println!("{reply}");
    }
}

/// A command-line tool, which insists on the format's extension.
pub(crate) fn tool(flaws: &str, operation: &str, path: &str) -> ExitCode {
    assert!(path.ends_with(".tally"));
    match decode(flaws, &std::fs::read(path).unwrap()) {
        Ok(text) if operation == "encode" => println!("{text}"),
        Ok(_) => {}
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
