//! The dimensions of UJG, Graph-JSON and FirstTry.

use super::Expected::{Ends, Invalid, Valid};
use super::{Input, grows_linearly};

fn bundle(items: String) -> Input {
    let mut input = Input::from(format!(r#"{{"type":"UJGDocument","items":[{items}]}}"#));
    input.setup.switches = vec!["check-references".to_owned()];
    input
}

fn of_kind(kind: &str, document: String) -> Input {
    let mut input = Input::from(document);
    input.setup.kind = Some(kind.to_owned());
    input
}

#[test]
fn ujg() {
    grows_linearly("ujg", &[
        ("objects", Valid, |s| bundle(s.list(r#"{"type":"State","id":"s%i"}"#))),
        ("references", Ends, |s| bundle(s.list(r#"{"type":"Transition","id":"t%i","from":"t0","to":"t%j"}"#))),
        ("one id repeated", Invalid, |s| bundle(s.list(r#"{"type":"State","id":"s"}"#))),
        ("a long type over many members", Valid, |s| bundle(format!(r#"{{"type":"{}",{}}}"#, s.text, s.list(r#""k%i":{}"#)))),
        ("the type after many members", Valid, |s| bundle(format!(r#"{{{},"type":"Journey"}}"#, s.list(r#""k%i":{"id":1}"#)))),
        ("nested journeys", Valid, |s| bundle(s.nest(r#"{"type":"Journey","id":"j%i","states":["#, "", "]}"))),
        ("one id repeated at depth", Invalid, |s| bundle(s.nest(r#"{"type":"Journey","id":"j","states":["#, "", "]}"))),
        ("extensions", Ends, |s| bundle(format!(r#"{{"type":"A","extensions":{{{}}}}}"#, s.list(r#""k%i":{"type":1}"#)))),
        ("a long timestamp", Valid, |s| bundle(format!(r#"{{"type":"A","createdAt":"2026-01-01T00:00:00.{}Z"}}"#, "1".repeat(32 * s.n)))),
    ]);
}

#[test]
fn graph_json() {
    grows_linearly("graph-json", &[
        ("shared nodes", Valid, |s| format!("[{}]", s.list(r##"{"#":%j,"k":0},{"#":%j}"##)).into()),
        ("a long node, shared often", Valid, |s| format!(r##"[{{"#":1,"{}":0}},{}]"##, s.text, s.list(r##"{"#":1}"##)).into()),
        ("a ring", Valid, |s| s.nest(r##"{"#":%j,"next":"##, r##"{"#":1}"##, "}").into()),
        ("a graph that doubles", Ends, |s| format!(r##"[{{"#":9999999,"k":0}},{}]"##, s.list(r##"{"#":%j,"a":{"#":%i},"b":{"#":%i}}"##).replace(r##""#":0}"##, r##""#":9999999}"##)).into()),
        ("dangling references", Invalid, |s| format!(r#"{{"{}":[{}]}}"#, s.text, s.list(r##"{"#":7%j}"##)).into()),
        ("one id repeated at depth", Invalid, |s| s.nest(r##"{"#":1,"next":"##, "0", "}").into()),
        ("a long escaped key", Valid, |s| format!(r#"{{"{}":0}}"#, "#".repeat(32 * s.n)).into()),
    ]);
}

#[test]
fn firsttry() {
    const ENTRY: &str = r#"{"action":"a","hash":"0000000000000000000000000000000000000000000000000000000000000000","nonce":"AA==","timestamp":"2026-01-01T00:00:00Z"}"#;
    grows_linearly("firsttry", &[
        ("elements", Valid, |s| format!("[{}]", s.list(r#"{"a":%i,"b":0.5}"#)).into()),
        ("depth", Valid, |s| s.nest(r#"{"k":["#, "0", "]}").into()),
        ("a long name over many", Valid, |s| format!(r#"{{"{}":[{}]}}"#, s.word, s.list("0")).into()),
        ("names out of order", Invalid, |s| format!(r#"{{"z{}":0,{}}}"#, s.text, s.list(r#""k%i":0"#)).into()),
        ("errors under a long name", Invalid, |s| format!(r#"{{"{}":[{}]}}"#, s.text, s.list("1.0")).into()),
        ("wrong escapes", Invalid, |s| format!(r#"["{}"]"#, s.text).into()),
        ("large exponents", Ends, |s| format!("[{}]", s.list("1e300")).into()),
        ("unknown members", Invalid, |s| of_kind("project", format!("{{{}}}", s.list(r#""k%i":0"#)))),
        ("ledger lines", Valid, |s| of_kind("ledger", format!("{ENTRY}\n").repeat(s.n))),
        ("ledger lines with errors", Invalid, |s| of_kind("ledger", "{}\n".repeat(s.n))),
    ]);
}
