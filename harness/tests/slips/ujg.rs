//! Slips in implementing UJG: in a consumer, and in a round-tripper that claims nothing else.

mod consumer;
mod round_tripper;

use libtest_mimic::Trial;
use wirecheck::{Answer, Request, Trials};

use crate::sketch::{parse, reply};
use crate::{caught, sound};

const SPEC: &str = "ujg";
const CONSUMER: &[&str] = &["validate"];
const ROUND_TRIPPER: &[&str] = &["encode"];

fn answer(reader: consumer::Slip, writer: round_tripper::Slip) -> impl Fn(&Request<'_>) -> Answer {
    move |request| {
        let valid = parse(request).filter(|document| reader.validate(document).is_some());
        reply(valid.map(|document| writer.write(document.root())))
    }
}

pub(crate) fn trials() -> Vec<Trial> {
    let (reader, writer) = (consumer::Slip::None, round_tripper::Slip::None);
    let echo = |request: &Request<'_>| String::from_utf8_lossy(request.input).into_owned();
    let mut trials = vec![
        sound(SPEC, "reference", &["validate", "encode"], Trials::reference_answer),
        sound(SPEC, "consumer", CONSUMER, answer(reader, writer)),
        sound(SPEC, "round-tripper", ROUND_TRIPPER, answer(reader, writer)),
        caught(SPEC, "round-tripper/Echo", ROUND_TRIPPER, move |request| {
            Answer::output(echo(request))
        }),
        caught(SPEC, "round-tripper/EchoOfAnyJson", ROUND_TRIPPER, move |request| {
            reply(parse(request).map(|_| echo(request)))
        }),
    ];
    for &slip in consumer::SLIPS {
        for (class, claims) in [("consumer", CONSUMER), ("round-tripper", ROUND_TRIPPER)] {
            trials.push(caught(SPEC, &format!("{class}/{slip:?}"), claims, answer(slip, writer)));
        }
    }
    for &slip in round_tripper::SLIPS {
        let name = format!("round-tripper/{slip:?}");
        trials.push(caught(SPEC, &name, ROUND_TRIPPER, answer(reader, slip)));
    }
    trials
}
