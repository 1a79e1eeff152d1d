//! The dimensions of JSON Structure and its companions.

use super::Expected::{Ends, Invalid, Valid};
use super::{Dimension, Input, Size, grows_linearly};
use crate::Source;

/// A schema document that may use every companion. `@` stands for `#/definitions/`.
fn schema_at(id: &str, members: &str) -> String {
    let uses = r#"["JSONStructureValidation","JSONStructureConditionalComposition","JSONStructureAlternateNames"]"#;
    let members = members.replace('@', "#/definitions/");
    format!(r#"{{"$schema":"https://json-structure.org/meta/extended/v0/#","$id":"{id}","$uses":{uses},"name":"S",{members}}}"#)
}

fn schema(members: String) -> Input {
    schema_at("urn:s", &members).into()
}

fn instance(members: String, document: String) -> Input {
    let mut input = Input::from(document);
    input.setup.schema = Some(Source::new("schema", schema_at("urn:s", &members)));
    input
}

/// An array of `items`, and an instance of it.
fn array(items: &str, definitions: String, elements: String) -> Input {
    instance(format!(r#""type":"array","items":{items},"definitions":{{{definitions}}}"#), format!("[{elements}]"))
}

/// An array of the type `T`.
fn array_of(definition: String, elements: String) -> Input {
    array(r#"{"type":{"$ref":"@T"}}"#, format!(r#""T":{{"name":"T",{definition}}}"#), elements)
}

/// An array of a union of `n` types.
fn union(s: &Size, member: &str, elements: String) -> Input {
    let items = format!(r#"{{"type":[{}]}}"#, s.list(r#"{"$ref":"@T%i"}"#));
    array(&items, s.list(&format!(r#""T%i":{{"name":"T%i",{member}}}"#)), elements)
}

fn object(s: &Size, more: &str) -> String {
    format!(r#""type":"object","properties":{{{}}}{more}"#, s.list(r#""p%i":{"type":"null"}"#))
}

fn long_string(s: &Size) -> String {
    format!(r#""{}""#, s.text)
}

const ONE_PROPERTY: &str = r#""type":"object","properties":{"p%i":{"type":"null"}},"required":["p%i"]"#;
const NESTED: &str = r#""type":"array","items":{"type":{"$ref":"@T"}}"#;

#[test]
fn schemas() {
    let dimensions: &[Dimension] = &[
        ("properties", Valid, |s| schema(object(s, &format!(r#","required":[{}]"#, s.list(r#""p%i""#))))),
        ("undeclared required names", Invalid, |s| schema(object(s, &format!(r#","required":[{}]"#, s.list(r#""q%i""#))))),
        ("depth", Valid, |s| schema(s.nest(r#""type":"array","items":{"#, r#""type":"null""#, "}"))),
        ("enum values", Valid, |s| schema(format!(r#""type":"string","enum":[{}]"#, s.list(r#""v%i""#)))),
        ("a chain of references", Valid, |s| schema(format!(r#""definitions":{{{},"T{}":{{"type":"null"}}}}"#, s.list(r#""T%i":{"type":{"$ref":"@T%j"}}"#), s.n))),
        ("dangling references", Invalid, |s| schema(format!(r#""definitions":{{{}}}"#, s.list(r#""T%i":{"type":{"$ref":"@U%i"}}"#)))),
        ("types in a long namespace", Valid, |s| schema(format!(r#""definitions":{{"{}":{{{}}}}}"#, s.word, s.list(r#""T%i":{"type":"null"}"#)))),
        ("nested namespaces", Valid, |s| schema(format!(r#""definitions":{{{}}}"#, s.nest(r#""T":{"type":"null"},"N":{"#, r#""T":{"type":"null"}"#, "}")))),
        ("a chain of bases", Ends, |s| {
            let base = r#""T%j":{"name":"T","abstract":true,"$extends":"@T%i","type":"object","properties":{"p%i":{"type":"null"}}}"#;
            schema(format!(r#""definitions":{{"T0":{{"name":"T","abstract":true,"type":"object","properties":{{"p":{{"type":"null"}}}}}},{}}}"#, s.list(base)))
        }),
        ("many types that extend a wide base", Ends, |s| {
            let extending = s.list(r#""T%i":{"name":"T","$extends":"@B","type":"object","properties":{"q":{"type":"null"}}}"#);
            schema(format!(r#""definitions":{{"B":{{"name":"B","abstract":true,{}}},{extending}}}"#, object(s, "")))
        }),
        ("unknown keywords", Valid, |s| schema(format!(r#""type":"null",{}"#, s.list(r#""k%i":0"#)))),
    ];
    for spec in ["json-structure", "json-structure@latest"] {
        grows_linearly(spec, dimensions);
    }
}

#[test]
fn instances() {
    grows_linearly("json-structure@latest", &[
        ("elements of a wide type", Valid, |s| array_of(object(s, ""), s.list(r#"{"p%i":null}"#))),
        ("missing properties", Invalid, |s| array_of(object(s, &format!(r#","required":[{}]"#, s.list(r#""p%i""#))), s.list("{}"))),
        ("undeclared properties", Invalid, |s| array_of(object(s, r#","additionalProperties":false"#), s.list(r#"{"q%i":null}"#))),
        ("sets of required names", Ends, |s| array_of(object(s, &format!(r#","required":[{}]"#, s.list(r#"["p%i"]"#))), s.list(r#"{"p%i":null}"#))),
        ("depth", Valid, |s| array_of(NESTED.to_owned(), s.nest("[", "", "]"))),
        ("nested sets", Valid, |s| array_of(NESTED.replace("array", "set"), s.nest("[[],", "[[]]", "]"))),
        ("a set", Valid, |s| array_of(r#""type":"set","items":{"type":"int32"}"#.to_owned(), format!("[{}]", s.list("%i")))),
        ("a wide enum", Invalid, |s| array_of(format!(r#""type":"string","enum":[{}]"#, s.list(r#""v%i""#)), s.list(r#""v%j0""#))),
        ("a long const", Invalid, |s| array_of(format!(r#""type":"string","const":{}"#, long_string(s)), s.list(r#""v""#))),
        ("a wide choice", Valid, |s| array_of(format!(r#""type":"choice","choices":{{{}}}"#, s.list(r#""c%i":{"type":"null"}"#)), s.list(r#"{"c%i":null}"#))),
        ("a long required name", Invalid, |s| array_of(format!(r#""type":"object","properties":{{"{0}":{{"type":"null"}}}},"required":["{0}"]"#, s.word), s.list("{}"))),
    ]);
}

#[test]
fn unions() {
    grows_linearly("json-structure@latest", &[
        ("consts and a long string", Ends, |s| union(s, r#""type":"string","const":"c%i""#, long_string(s))),
        ("lengths and a long string", Ends, |s| union(s, r#""type":"string","maxLength":%j"#, long_string(s))),
        ("URIs and a long string", Ends, |s| union(s, r#""type":"uri""#, format!(r#""urn:{} ""#, s.word))),
        ("consts and a long number", Ends, |s| union(s, r#""type":"double","const":%i"#, format!("0.{}", "7".repeat(10 * s.n)))),
        ("objects and a long name", Ends, |s| union(s, ONE_PROPERTY, format!("{{{}:0}}", long_string(s)))),
        ("objects and many members", Ends, |s| union(s, ONE_PROPERTY, format!("{{{}}}", s.list(r#""q%i":0"#)))),
        ("maps and a long key", Ends, |s| union(s, r#""type":"map","values":{"type":"null"}"#, format!("{{{}:0}}", long_string(s)))),
        ("sets and a long string", Ends, |s| union(s, r#""type":"set","items":{"type":"any"}"#, format!("[{},1,1]", long_string(s)))),
        ("failures under a long key", Invalid, |s| {
            let members = r#""type":"map","values":{"type":"array","items":{"type":["null",{"$ref":"@T"}]}},"definitions":{"T":{"type":"array","items":{"type":"null"}}}"#;
            instance(members.to_owned(), format!("{{{}:[{}]}}", long_string(s), s.list("[0]")))
        }),
        ("unions at depth", Ends, |s| {
            let definitions = format!(r#""T":{{"type":[{{"$ref":"@A"}},{{"$ref":"@B"}}]}},"A":{{{NESTED}}},"B":{{{NESTED}}}"#);
            array(r#"{"type":{"$ref":"@T"}}"#, definitions, s.nest("[", "0", "]"))
        }),
    ]);
}

#[test]
fn companions() {
    fn all_of(s: &Size, branch: &str, element: String) -> Input {
        array_of(format!(r#""type":"any","allOf":[{}]"#, s.list(branch)), element)
    }
    grows_linearly("json-structure@latest", &[
        ("a pattern and many strings", Ends, |s| array_of(format!(r#""type":"string","pattern":"{}""#, "a?".repeat(s.n)), s.list(r#""aaaa""#))),
        ("patterns and a long string", Ends, |s| all_of(s, r#"{"type":"string","pattern":"[^!]*|%i"}"#, long_string(s))),
        ("lengths and a long string", Ends, |s| all_of(s, r#"{"type":"string","minLength":%i}"#, long_string(s))),
        ("formats and a long string", Ends, |s| all_of(s, r#"{"type":"string","format":"iri"}"#, format!(r#""urn:{}""#, s.word))),
        ("a long bound and many numbers", Ends, |s| array_of(format!(r#""type":"number","minimum":0.{}"#, "7".repeat(10 * s.n)), s.list("1"))),
        ("unique items", Valid, |s| array_of(r#""type":"array","items":{"type":"any"},"uniqueItems":true"#.to_owned(), format!("[{}]", s.list("[%i]")))),
        ("name patterns and members", Ends, |s| array_of(object(s, &format!(r#","patternProperties":{{{}}}"#, s.list(r#""^q%i$":{"type":"null"}"#))), format!("{{{}}}", s.list(r#""p%i":null"#)))),
        ("dependencies", Ends, |s| array_of(object(s, &format!(r#","dependentRequired":{{{}}}"#, s.list(r#""p%i":["p0"]"#))), s.list(r#"{"p0":null}"#))),
        ("imports of a wide document", Ends, |s| {
            let library = schema_at("urn:l", &format!(r#""definitions":{{{}}}"#, s.list(r#""T%i":{"type":"null"}"#)));
            schema(format!(r#""definitions":{{{}}}"#, s.list(r#""N%i":{"$importdefs":"urn:l"}"#))).with_catalog([library])
        }),
        ("imports that double", Ends, |s| {
            let link = schema_at("urn:l%i", r#""definitions":{"A":{"$importdefs":"urn:l%j"},"B":{"$importdefs":"urn:l%j"},"T":{"type":"null"}}"#);
            schema(r#""$importdefs":"urn:l0""#.to_owned()).with_catalog(s.each(&link))
        }),
        ("nested negations", Ends, |s| array_of(s.nest(r#""type":"any","not":{"#, r#""type":"null""#, "}"), long_string(s))),
        ("alternate names", Ends, |s| array_of(format!(r#""type":"object","properties":{{{}}}"#, s.list(r#""p%i":{"type":"null","altnames":{"json":"a%i"}}"#)), s.list(r#"{"a%i":null}"#))),
    ]);
}
