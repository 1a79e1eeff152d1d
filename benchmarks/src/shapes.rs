//! Documents that grow in one direction, where a careless validator turns quadratic.

use crate::documents::{Sample, artifact, list, schema};

pub struct Shape {
    pub make: fn(usize) -> Sample,
    /// The smaller of the two sizes.
    pub count: usize,
    pub valid: bool,
}

pub const SHAPES: [Shape; 10] = [
    Shape {
        make: wide_object,
        count: 100_000,
        valid: true,
    },
    Shape {
        make: wide_schema,
        count: 20_000,
        valid: true,
    },
    Shape {
        make: large_set,
        count: 100_000,
        valid: true,
    },
    Shape {
        make: ujg_ids,
        count: 100_000,
        valid: true,
    },
    Shape {
        make: graph_ids,
        count: 100_000,
        valid: true,
    },
    Shape {
        make: cedar_keys,
        count: 30_000,
        valid: true,
    },
    Shape {
        make: inheritance,
        count: 5_000,
        valid: true,
    },
    Shape {
        make: wide_union,
        count: 2_000,
        valid: true,
    },
    Shape {
        make: dangling,
        count: 20_000,
        valid: false,
    },
    Shape {
        make: wrong_types,
        count: 20_000,
        valid: false,
    },
];

const STRUCTURE: &str = "json-structure@04";

fn wide_object(count: usize) -> Sample {
    let text = format!("{{{}}}", list(count, |n| format!(r#""key_{n:08}":{n}"#)));
    Sample::new("Members of one object (FirstTry)", "firsttry", text)
}

fn wide_schema(count: usize) -> Sample {
    let properties = list(count, |n| format!(r#""p{n}":{{"type":"int32"}}"#));
    let required = list(count, |n| format!(r#""p{n}""#));
    let text = format!("{{{}}}", list(count, |n| format!(r#""p{n}":{n}"#)));
    Sample::new("Required properties of one type (JSON Structure)", STRUCTURE, text).against(schema(&format!(
        r#""type":"object","properties":{{{properties}}},"required":[{required}]"#
    )))
}

fn large_set(count: usize) -> Sample {
    let text = format!("[{}]", list(count, |n| format!(r#""element {n:08}""#)));
    Sample::new("Elements of one set (JSON Structure)", STRUCTURE, text)
        .against(schema(r#""type":"set","items":{"type":"string"}"#))
}

fn ujg_ids(count: usize) -> Sample {
    let items = list(count, |n| format!(r#"{{"type":"State","id":"urn:state:{n:08}"}}"#));
    Sample::new(
        "Ids (UJG)",
        "ujg",
        format!(r#"{{"type":"UJGDocument","items":[{items}]}}"#),
    )
}

fn graph_ids(count: usize) -> Sample {
    let nodes = list(count, |n| {
        format!(r##"{{"#":{},"next":{{"#":{}}}}}"##, n + 1, (n + 1) % count + 1)
    });
    Sample::new("Ids (Graph-JSON)", "graph-json", format!("[{nodes}]"))
}

fn cedar_keys(count: usize) -> Sample {
    let members = list(count, |n| {
        format!(r#"{{"kind":"EmbeddedTextField","key":"k{n}","artifactRef":"urn:f:{n}"}}"#)
    });
    let head = r#""versioning":{"version":"1.0.0","status":"draft"},"title":[{"value":"Wide","lang":"en"}]"#;
    Sample::new(
        "Keys (CEDAR)",
        "cedar",
        artifact("Template", &format!(r#"{head},"members":[{members}]"#)),
    )
}

fn inheritance(count: usize) -> Sample {
    let types = list(count + 1, |n| {
        let base = if n > 0 {
            format!(r##""$extends":"#/definitions/T{}","##, n - 1)
        } else {
            String::new()
        };
        let own = format!(r#""properties":{{"p{n}":{{"type":"int32"}}}},"required":["p{n}"]"#);
        let role = if n < count { r#""abstract":true,"# } else { "" };
        format!(r#""T{n}":{{"name":"T{n}","type":"object",{role}{base}{own}}}"#)
    });
    let text = format!("{{{}}}", list(count + 1, |n| format!(r#""p{n}":{n}"#)));
    Sample::new("Types in one chain of `$extends` (JSON Structure)", STRUCTURE, text).against(schema(&format!(
        r##""$root":"#/definitions/T{count}","definitions":{{{types}}}"##
    )))
}

/// The instance stays the same, since each of its values may have to try each member.
fn wide_union(count: usize) -> Sample {
    let types = list(count, |n| {
        format!(r#""T{n}":{{"name":"T{n}","type":"string","const":"v{n}"}}"#)
    });
    let members = list(count, |n| format!(r##"{{"$ref":"#/definitions/T{n}"}}"##));
    let text = format!("[{}]", list(100, |_| format!(r#""v{}""#, count - 1)));
    Sample::new("Members of one union (JSON Structure)", STRUCTURE, text).against(schema(&format!(
        r#""type":"array","items":{{"type":[{members}]}},"definitions":{{{types}}}"#
    )))
}

fn dangling(count: usize) -> Sample {
    let members = list(count, |n| format!(r##"{{"#":{}}}"##, n + 2));
    Sample::new(
        "Dangling references (Graph-JSON)",
        "graph-json",
        format!("[0,{members}]"),
    )
}

fn wrong_types(count: usize) -> Sample {
    let items = list(count, |n| format!("\n{{\"type\":\"State\",\"id\":{n}}}"));
    Sample::new(
        "Errors, one a line (UJG)",
        "ujg",
        format!(r#"{{"type":"UJGDocument","items":[{items}]}}"#),
    )
}
