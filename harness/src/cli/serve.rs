//! `wirecheck serve`

mod screen;

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};

use clap::Args;
use wirecheck_model::{Operation, Question};
use wirecheck_reference::{Limits, Source};
use wirecheck_reports::{Answer, Status};

use super::arguments::LimitFlags;
use super::exit::{Exit, Stop};
use crate::implementation::{Implementation, Request};
use crate::protocol::{self, Greeting, ReplyLine, RequestLine};
use crate::reference::Reference;

/// The room for a line that is kept from one request to the next.
const KEPT_BYTES: usize = 1 << 20;

/// Speak the adapter protocol on standard input and output, answering as the reference
#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    limits: LimitFlags,
}

impl Serve {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let options = self.limits.options();
        // Room for a document and its schema, with their quotes escaped.
        let longest = (options.limits.max_bytes as u64).saturating_mul(3).max(1 << 20);
        let (limits, reference) = (options.limits, Reference::new(options));
        let mut input = BufReader::with_capacity(1 << 16, io::stdin().lock());
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let mut line = Vec::new();
        while input.by_ref().take(longest).read_until(b'\n', &mut line)? > 0 {
            if line.len() as u64 == longest && !line.ends_with(b"\n") {
                return Err(Stop::new(format_args!(
                    "a request is longer than {longest} bytes; raise the limit with --max-bytes"
                )));
            }
            if !line.trim_ascii().is_empty() {
                reply(&reference, &limits, &mut line, &mut out).map_err(io::Error::from)?;
                writeln!(out)?;
            }
            // Pipelined requests are answered in one write, but never wait behind a read.
            if !input.buffer().contains(&b'\n') {
                out.flush()?;
            }
            line.clear();
        }
        Ok(Exit::Pass)
    }
}

/// Writes the reply to `line`, which it empties.
fn reply(reference: &Reference, limits: &Limits, line: &mut Vec<u8>, out: impl Write) -> serde_json::Result<()> {
    if line.len() > KEPT_BYTES {
        line.shrink_to_fit();
    }
    let failed = |message| Answer::explained(Status::Failed, message);
    let request = match screen::too_large(line, limits) {
        Some(answer) => Err(answer),
        None => wirecheck_suites::read_json::<RequestLine<'_>>("request", line)
            .map_err(|problem| failed(problem.to_string())),
    };
    let id = request.as_ref().map_or_else(|_| screen::id(line), |request| request.id);
    // The request has its own copy of the document, whose check may need the room.
    line.clear();
    line.shrink_to(KEPT_BYTES);
    let answer = match request {
        Ok(request) if request.op == "hello" => {
            let identity = reference.identity().clone();
            let (name, version, supports) = (identity.name, identity.version, identity.supports);
            return serde_json::to_writer(
                out,
                &Greeting {
                    protocol: protocol::VERSION,
                    name,
                    version,
                    supports,
                },
            );
        }
        Ok(request) => answer(reference, &request).unwrap_or_else(failed),
        Err(answer) => answer,
    };
    serde_json::to_writer(out, &ReplyLine { id, answer })
}

fn answer(reference: &Reference, line: &RequestLine<'_>) -> Result<Answer, String> {
    let decoded = line
        .base64
        .as_ref()
        .map(|text| data_encoding::BASE64.decode(text.as_bytes()))
        .transpose();
    let decoded = decoded.map_err(|error| format!("the request's base64 is malformed: {error}"))?;
    let schema = line.schema.as_ref().map(|text| Source::new("schema", text.as_bytes()));
    let artifact = |(index, text): (usize, &str)| Source::new(format!("catalog[{index}]"), text);
    let catalog: Option<Vec<_>> = line
        .catalog
        .as_ref()
        .map(|all| all.iter().map(AsRef::as_ref).enumerate().map(artifact).collect());
    let spec = line.spec.as_deref().ok_or("the request has no spec")?;
    let input = line.text.as_deref().map(str::as_bytes).or(decoded.as_deref());
    let (operation, mut question) = (Operation::from(&*line.op), Question::default());
    (question.schema, question.catalog) = (schema, catalog);
    (question.kind, question.options) = (line.kind.as_deref().map(str::to_owned), line.options.to_vec());
    let request = Request::new(spec, &operation, &question);
    Ok(reference.answer_one(&request.with_input(input.ok_or("the request has neither text nor base64")?)))
}
