//! Slips in implementing Graph-JSON. Each must be caught however the implementation tells which node has an id.

mod codec;
mod table;

use libtest_mimic::Trial;
use wirecheck::{Answer, Request, Trials};
use wirecheck_model::Operation;
use wirecheck_reference::find_spec;
use wirecheck_suites::{Level, Suite};

use self::codec::{Codec, Owners, SLIPS, Slip};
use self::table::Graph;
use crate::sketch::{parse, reply};
use crate::{caught, sound};

const SPEC: &str = "graph-json";
const CLAIMS: &[&str] = &["deflate", "inflate"];

fn answer(owners: Owners, slip: Slip) -> impl Fn(&Request<'_>) -> Answer {
    let codec = Codec { owners, slip };
    move |request| {
        reply(
            parse(request).and_then(|document| match Operation::from(request.operation) {
                Operation::Deflate => codec.deflate(&Graph::from_table(document.root())),
                _ => codec.inflate(document.root()).map(|graph| graph.to_table()),
            }),
        )
    }
}

pub(crate) fn trials() -> Vec<Trial> {
    let all = &["validate", "encode", "deflate", "inflate"];
    let mut trials = vec![
        sound(SPEC, "reference", all, Trials::reference_answer),
        caught(SPEC, "Echo", &["encode"], |request| {
            Answer::output(String::from_utf8_lossy(request.input))
        }),
        Trial::test(format!("{SPEC}/slip/NoDepthLimit"), || {
            Ok(overflow_fails_a_should_case()?)
        }),
        Trial::test(format!("{SPEC}/slip/SectionThreeToTheLetter"), || {
            Ok(the_letter_fails_on_a_ruling()?)
        }),
    ];
    for owners in [Owners::Marked, Owners::Counted] {
        trials.push(sound(SPEC, &format!("{owners:?}"), CLAIMS, answer(owners, Slip::None)));
        for &slip in SLIPS.iter().filter(|slip| slip.applies_to(owners)) {
            trials.push(caught(
                SPEC,
                &format!("{owners:?}/{slip:?}"),
                CLAIMS,
                answer(owners, slip),
            ));
        }
    }
    trials
}

/// §8 only recommends a limit, so a stack overflow in either direction fails SHOULD cases.
fn overflow_fails_a_should_case() -> Result<(), String> {
    let failures =
        |operation, slip| Trials::new(SPEC, &[operation], answer(Owners::Marked, slip)).failures_at(Level::Should);
    for &operation in CLAIMS {
        assert_eq!(failures(operation, Slip::None)?, [""; 0], "{operation}");
        assert_ne!(failures(operation, Slip::NoDepthLimit)?, [""; 0], "{operation}");
    }
    Ok(())
}

/// An implementation that marks no owner loses shared nodes. It fails for that alone, and is told why.
fn the_letter_fails_on_a_ruling() -> Result<(), String> {
    let ruling = "graph-json.ruling.identity-over-forms";
    let suite = Suite::built_in(find_spec(SPEC).unwrap()).map_err(|broken| broken.to_string())?;
    let failures = Trials::new(SPEC, CLAIMS, answer(Owners::Untold, Slip::None)).failures()?;
    assert!(!failures.is_empty());
    for case in suite.cases.iter().filter(|case| failures.contains(&case.name)) {
        assert!(case.requirements.iter().any(|id| id == ruling), "{}", case.name);
    }
    Ok(())
}
