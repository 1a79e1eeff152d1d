//! Children that answer as the reference does, but for one flaw. With the flaw `none` each is its own sound twin.

use std::io::{self, BufRead, Read};
use std::process::{self, ExitCode};

use serde_json::{Value, json};
use wirecheck::{Answer, Status, Trials};
use wirecheck_model::{Operation, Question, Request, Source};

/// An adapter that claims these comma-separated operations and features of `spec`.
pub(crate) fn adapter(spec: &str, claims: &str, flaw: &str) {
    let mut impostor = Impostor {
        flaw,
        answered: 0,
        has_rejected: false,
        spells_slash: flips_coin(flaw),
    };
    for line in io::stdin().lock().lines() {
        let request: Value = serde_json::from_str(&line.unwrap()).unwrap();
        let reply = if request["op"] == "hello" {
            let claims: Vec<_> = claims.split(',').collect();
            json!({"protocol": 1, "name": "impostor", "version": "1", "supports": {spec: claims}})
        } else {
            let mut reply = serde_json::to_value(impostor.answer(&request)).unwrap();
            reply["id"] = request["id"].clone();
            reply
        };
        println!("{reply}");
    }
}

/// True in every second process, which a file in the working folder keeps count of.
fn flips_coin(flaw: &str) -> bool {
    flaw == "spelling-by-process" && std::fs::remove_file("coin").is_err() && std::fs::write("coin", "").is_ok()
}

struct Impostor<'a> {
    flaw: &'a str,
    answered: usize,
    has_rejected: bool,
    spells_slash: bool,
}

impl Impostor<'_> {
    fn answer(&mut self, request: &Value) -> Answer {
        let text = request["text"].as_str().unwrap_or_default();
        let mut answer = reference(request);
        let is_rejected = answer.status == Status::Rejected;
        self.answered += 1;
        match self.flaw {
            "crashes-after-100" if self.answered > 100 => process::abort(),
            "stalls-after-150" if self.answered > 150 => std::thread::sleep(std::time::Duration::from_secs(60)),
            "wrong-after-400" if self.answered > 400 => answer = Answer::accepted(),
            "rejection-sticks" if self.has_rejected => answer = Answer::rejected([]),
            "spelling-alternates" => self.spells_slash = !self.spells_slash,
            "rejects-references" if text.contains("\"#\"") => answer = Answer::rejected([]),
            "blank-messages" => answer
                .errors
                .iter_mut()
                .for_each(|error| error.message = Some(" ".to_owned())),
            "erratic" if text.len().is_multiple_of(3) => answer = Answer::accepted(),
            "erratic" if text.len().is_multiple_of(7) => {
                answer = Answer::explained(Status::Failed, "a long story ".repeat(30))
            }
            "accepts-all" => answer.status = Status::Accepted,
            "rejects-all" => answer = Answer::rejected([]),
            "echoes" => answer = Answer::output(text),
            "constant-output" if !is_rejected => answer = Answer::output("{}"),
            "skips-invalid" if is_rejected => answer = Status::Unsupported.into(),
            "skips-non-ascii" if !text.is_ascii() => answer = Status::Unsupported.into(),
            _ => {}
        }
        self.has_rejected |= is_rejected;
        // FirstTry leaves the spelling of a slash open, so each of the two is right alone.
        if self.spells_slash {
            answer.text = answer.text.map(|text| text.replace('/', "\\/"));
        }
        answer
    }
}

fn reference(request: &Value) -> Answer {
    let text = |name: &str| request[name].as_str();
    let strings = |name: &str| serde_json::from_value::<Vec<String>>(request[name].clone()).ok();
    let decoded = || {
        data_encoding::BASE64
            .decode(text("base64").unwrap().as_bytes())
            .unwrap()
    };
    let mut question = Question::new(text("text").map_or_else(decoded, Into::into));
    question.schema = text("schema").map(|schema| Source::new("schema", schema));
    question.catalog = strings("catalog").map(|all| all.into_iter().map(|one| Source::new("artifact", one)).collect());
    (question.kind, question.options) = (text("as").map(Into::into), strings("options").unwrap_or_default());
    let operation = Operation::from(text("op").unwrap());
    Trials::reference_answer(&Request::new(text("spec").unwrap(), &operation, &question))
}

/// A command-line tool for UJG that writes `complaint` and exits with 1 on an invalid document.
pub(crate) fn tool(operation: &str, complaint: &str) -> ExitCode {
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input).unwrap();
    let answer = reference(&json!({"spec": "ujg", "op": operation, "base64": data_encoding::BASE64.encode(&input)}));
    if answer.status == Status::Accepted {
        print!("{}", answer.text.unwrap_or_default());
        return ExitCode::SUCCESS;
    }
    eprintln!("{complaint}");
    ExitCode::FAILURE
}
