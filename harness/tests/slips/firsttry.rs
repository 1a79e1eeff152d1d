//! Slips in implementing FirstTry: in an encoder alone, and in a validator alone.

mod encoder;
mod validator;

use libtest_mimic::Trial;
use wirecheck::{Answer, Request, Trials};

use crate::sketch::{parse, reply};
use crate::{caught, sound};

const SPEC: &str = "firsttry";
const ENCODER: &[&str] = &["encode"];
const VALIDATOR: &[&str] = &["validate"];

pub(crate) fn trials() -> Vec<Trial> {
    let encode = |slip: encoder::Slip| {
        move |request: &Request<'_>| reply(parse(request).map(|document| slip.encode(document.root())))
    };
    let validate = |slip: validator::Slip| {
        move |request: &Request<'_>| reply(slip.validate(request.input, request.kind).map(|()| String::new()))
    };
    let mut trials = vec![
        sound(SPEC, "reference", &["validate", "encode"], Trials::reference_answer),
        sound(SPEC, "encoder", ENCODER, encode(encoder::Slip::None)),
        sound(SPEC, "validator", VALIDATOR, validate(validator::Slip::None)),
        caught(SPEC, "encoder/Echo", ENCODER, |request| {
            Answer::output(String::from_utf8_lossy(request.input))
        }),
        caught(SPEC, "encoder/Constant", ENCODER, |request| {
            reply(parse(request).map(|_| "{}".to_owned()))
        }),
    ];
    for &slip in encoder::SLIPS {
        trials.push(caught(SPEC, &format!("encoder/{slip:?}"), ENCODER, encode(slip)));
    }
    for &slip in validator::SLIPS {
        trials.push(caught(SPEC, &format!("validator/{slip:?}"), VALIDATOR, validate(slip)));
    }
    trials
}
