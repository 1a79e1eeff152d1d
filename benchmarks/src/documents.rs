//! Valid documents such as users have, of any size. They are compact, and the same on every run.

/// A document, and what it is checked against.
#[derive(Clone)]
pub struct Sample {
    pub name: &'static str,
    pub spec: &'static str,
    pub schema: Option<String>,
    pub text: String,
}

impl Sample {
    pub fn new(name: &'static str, spec: &'static str, text: String) -> Self {
        Self {
            name,
            spec,
            schema: None,
            text,
        }
    }

    pub fn against(self, schema: String) -> Self {
        Self {
            schema: Some(schema),
            ..self
        }
    }
}

/// Joins `item(0)`, `item(1)` and so on with commas, until they fill `bytes`.
fn fill(bytes: usize, item: impl Fn(usize) -> String) -> String {
    let mut items = item(0);
    for index in 1.. {
        if items.len() >= bytes {
            break;
        }
        items += ",";
        items += &item(index);
    }
    items
}

/// Joins `count` items with commas.
pub fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(",")
}

/// A number that looks random.
fn mix(seed: usize) -> u64 {
    let product = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (product ^ (product >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 8
}

fn pick<T: Copy>(seed: usize, choices: &[T]) -> T {
    choices[mix(seed) as usize % choices.len()]
}

/// Text for the inside of a string. One word in twenty is beyond ASCII, and as many have an escape.
fn words(seed: usize, count: usize) -> String {
    let vocabulary: Vec<_> = r#"sample tissue of the review payment donor account shipping address confirm study
        order and primary measurement site for café \"draft\""#
        .split_whitespace()
        .collect();
    (0..count)
        .map(|word| pick(seed * 31 + word, &vocabulary))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Later seeds give later times, for some years.
fn timestamp(seed: usize) -> String {
    let (minute, hour, day) = (seed / 60, seed / 3600, seed / 86_400);
    let (year, month, day) = (2026 + day / 336, 1 + day / 28 % 12, 1 + day % 28);
    format!(
        "{year}-{month:02}-{day:02}T{:02}:{:02}:{:02}Z",
        hour % 24,
        minute % 60,
        seed % 60
    )
}

fn uuid(seed: usize) -> String {
    let hex = format!("{:014x}{:014x}{:014x}", mix(seed), mix(seed + 1), mix(seed + 2));
    format!(
        "{}-{}-4{}-a{}-{}",
        &hex[..8],
        &hex[8..12],
        &hex[12..15],
        &hex[15..18],
        &hex[18..30]
    )
}

/// A bundle of journeys, each of eight states.
pub fn ujg(bytes: usize) -> Sample {
    let journey = |n: usize| {
        let id = format!("urn:shop:journey:{n}");
        let states = list(8, |s| {
            format!(r#"{{"type":"State","id":"{id}:s{s}","label":"{}"}}"#, words(n + s, 3))
        });
        let transitions = list(7, |s| {
            format!(
                r#"{{"type":"Transition","id":"{id}:t{s}","from":"{id}:s{s}","to":"{id}:s{}"}}"#,
                s + 1
            )
        });
        format!(
            concat!(
                r#"{{"type":"Journey","id":"{0}","version":"1.{1}","name":"{2}","createdAt":"{3}","#,
                r#""startState":"{0}:s0","endStates":["{0}:s7"],"states":[{4}],"transitions":[{5}],"#,
                r#""extensions":{{"org.example.analytics":{{"visits":{6},"tags":["web","mobile"]}}}}}}"#
            ),
            id,
            n % 9,
            words(n, 4),
            timestamp(n * 977),
            states,
            transitions,
            mix(n) % 100_000
        )
    };
    Sample::new(
        "UJG bundle",
        "ujg",
        format!(r#"{{"type":"UJGDocument","items":[{}]}}"#, fill(bytes, journey)),
    )
}

/// People who refer to their managers and friends.
pub fn graph_json(bytes: usize) -> Sample {
    let person = |n: usize| {
        let earlier = |seed: usize| format!(r##"{{"#":{}}}"##, 1 + mix(n * 7 + seed) as usize % (n + 1));
        format!(
            concat!(
                r##"{{"#":{},"name":"{}","email":"user{}@example.org","active":{},"score":{}.5,"##,
                r#""address":{{"street":"{}","zip":"{:05}"}},"manager":{},"links":{{"mentor":{},"buddy":{}}}}}"#
            ),
            n + 1,
            words(n, 2),
            n,
            n % 3 != 1,
            mix(n) % 1000,
            words(n + 1, 3),
            mix(n) % 100_000,
            earlier(0),
            earlier(1),
            earlier(2)
        )
    };
    Sample::new(
        "Graph-JSON graph",
        "graph-json",
        format!(r#"{{"people":[{}]}}"#, fill(bytes, person)),
    )
}

/// A JSON Structure schema with these further `members`.
pub fn schema(members: &str) -> String {
    let head = r#""$schema":"https://json-structure.org/meta/core/v0/#","$id":"https://example.org/shop""#;
    format!(r#"{{{head},"name":"Shop",{members}}}"#)
}

/// Orders, with their lines.
pub fn json_structure(bytes: usize) -> Sample {
    let order = |n: usize| {
        let lines = list(1 + n % 4, |line| {
            let number = mix(n * 5 + line);
            let (sku, quantity, price) = (number % 1_000_000, 1 + number % 9, number % 500);
            format!(r#"{{"sku":"SKU-{sku:06}","quantity":{quantity},"price":"{price}.95"}}"#)
        });
        format!(
            concat!(
                r#"{{"id":"{}","placed":"{}","status":"{}","paid":{},"weight":{}.25,"note":{},"#,
                r#""customer":{{"name":"{}","site":"https://example.org/customers/{}"}},"#,
                r#""tags":["web","batch{}"],"attributes":{{"channel":"store","region":"north"}},"lines":[{}]}}"#
            ),
            uuid(n * 3),
            timestamp(n * 977),
            pick(n, &["open", "shipped", "returned"]),
            n % 5 != 1,
            mix(n) % 90,
            if n % 3 == 1 {
                format!("\"{}\"", words(n, 6))
            } else {
                "null".to_owned()
            },
            words(n, 2),
            mix(n) % 10_000,
            n % 50,
            lines
        )
    };
    let text = format!(r#"{{"orders":[{}]}}"#, fill(bytes, order));
    Sample::new("JSON Structure instance", "json-structure@04", text).against(schema(
        r##""type": "object",
        "properties": {"orders": {"type": "array", "items": {"type": {"$ref": "#/definitions/Order"}}}},
        "definitions": {
          "Order": {"name": "Order", "type": "object", "additionalProperties": false,
            "required": ["id", "placed", "status", "customer", "lines"],
            "properties": {
              "id": {"type": "uuid"}, "placed": {"type": "datetime"}, "paid": {"type": "boolean"},
              "status": {"type": "string", "enum": ["open", "shipped", "returned"]},
              "weight": {"type": "double"}, "note": {"type": ["string", "null"]},
              "customer": {"type": {"$ref": "#/definitions/Customer"}},
              "tags": {"type": "set", "items": {"type": "string"}},
              "attributes": {"type": "map", "values": {"type": "string"}},
              "lines": {"type": "array", "items": {"type": {"$ref": "#/definitions/Line"}}}}},
          "Customer": {"name": "Customer", "type": "object", "required": ["name"],
            "properties": {"name": {"type": "string", "maxLength": 80}, "site": {"type": "uri"}}},
          "Line": {"name": "Line", "type": "object", "required": ["sku", "quantity", "price"],
            "properties": {"sku": {"type": "string"}, "quantity": {"type": "int32"}, "price": {"type": "decimal"}}}}"##,
    ))
}

/// The same orders, under a schema that has keywords of Validation and Conditional Composition throughout.
pub fn json_structure_constrained(bytes: usize) -> Sample {
    let sample = json_structure(bytes);
    let constraints = [
        ("/meta/core/", "/meta/validation/"),
        (
            r#""type": "double""#,
            r#""type": "double", "minimum": 0, "exclusiveMaximum": 1000"#,
        ),
        (r#""type": "int32""#, r#""type": "int32", "minimum": 1, "maximum": 99"#),
        (
            r#""type": "decimal""#,
            r#""type": "decimal", "exclusiveMinimum": "0.00", "multipleOf": "0.05""#,
        ),
        (r#""maxLength": 80"#, r#""minLength": 1, "maxLength": 80"#),
        (r#""sku": {"#, r#""sku": {"pattern": "^SKU-[0-9]{6}$", "#),
        (r#""lines": {"#, r#""lines": {"minItems": 1, "maxItems": 50, "#),
        (
            r#""type": "map""#,
            r#""type": "map", "maxEntries": 8, "keyNames": {"type": "string", "pattern": "^[a-z]+$"}"#,
        ),
        (
            r#""note": {"type": ["string", "null"]}"#,
            r#""note": {"type": "any", "oneOf": [{"type": "string", "minLength": 1}, {"type": "null"}]}"#,
        ),
        (
            r#""name": "Order","#,
            r#""name": "Order", "dependentRequired": {"paid": ["placed"]},"#,
        ),
    ];
    let constrain = |schema: String| {
        constraints.iter().fold(schema, |schema, (plain, constrained)| {
            assert!(schema.contains(plain), "the schema of the orders has no {plain}");
            schema.replace(plain, constrained)
        })
    };
    Sample {
        name: "JSON Structure instance, with constraints",
        schema: sample.schema.clone().map(constrain),
        ..sample
    }
}

fn multilingual(seed: usize, count: usize) -> String {
    let translation = format!(r#",{{"value":"{}","lang":"fr-CA"}}"#, words(seed + 1, count));
    format!(
        r#"[{{"value":"{}","lang":"en"}}{}]"#,
        words(seed, count),
        if seed % 4 == 1 { &translation } else { "" }
    )
}

/// A CEDAR artifact of this `kind`, with these further `members`.
pub fn artifact(kind: &str, members: &str) -> String {
    let (on, by) = (timestamp(0), "https://example.org/users/17");
    format!(
        concat!(
            r#"{{"kind":"{0}","id":"https://example.org/artifacts/1","modelVersion":"2.0.0","metadata":{{"lifecycle":"#,
            r#"{{"createdOn":"{1}","createdBy":"{2}","modifiedOn":"{1}","modifiedBy":"{2}"}}}},{3}}}"#
        ),
        kind, on, by, members
    )
}

/// A template that embeds fields of many families.
pub fn cedar_template(bytes: usize) -> Sample {
    let member = |n: usize| {
        format!(
            concat!(
                r#"{{"kind":"Embedded{}Field","key":"field_{}","artifactRef":"https://example.org/fields/{}","#,
                r#""valueRequirement":"{}","cardinality":{{"min":1,"max":{}}},"#,
                r#""labelOverride":{{"label":{},"altLabels":[]}},"#,
                r#""property":{{"iri":"http://example.org/terms/T_{:07}"}}}}"#
            ),
            pick(
                n,
                &[
                    "Text",
                    "IntegerNumber",
                    "Date",
                    "ControlledTerm",
                    "Link",
                    "Email",
                    "Orcid",
                    "Doi"
                ]
            ),
            n,
            uuid(n * 3),
            pick(n + 1, &["required", "recommended", "optional"]),
            1 + n % 5,
            multilingual(n, 3),
            mix(n) % 10_000_000
        )
    };
    let (title, members) = (multilingual(0, 4), fill(bytes, member));
    let rest = format!(r#""versioning":{{"version":"1.0.0","status":"draft"}},"title":{title},"members":[{members}]"#);
    Sample::new("CEDAR template", "cedar", artifact("Template", &rest))
}

/// An instance with many nested ones.
pub fn cedar_instance(bytes: usize) -> Sample {
    let nested = |n: usize| {
        let values = [
            format!(r#""TextValue","value":"{}","lang":"en""#, words(n, 6)),
            format!(r#""IntegerNumberValue","value":"{}""#, mix(n) % 10_000),
            format!(r#""DateTimeValue","value":"{}""#, timestamp(n * 977)),
            format!(
                r#""ControlledTermValue","term":"http://example.org/terms/T_{n}","label":{}"#,
                multilingual(n, 2)
            ),
            format!(r#""LinkValue","iri":"https://example.org/samples/{}""#, uuid(n * 3)),
        ];
        let fields = list(values.len(), |field| {
            format!(
                r#"{{"kind":"FieldValue","key":"field_{field}","values":[{{"kind":{}}}]}}"#,
                values[field]
            )
        });
        format!(r#"{{"kind":"NestedTemplateInstance","key":"sample","values":[{fields}]}}"#)
    };
    let rest = format!(
        r#""templateRef":"https://example.org/templates/1","values":[{}]"#,
        fill(bytes, nested)
    );
    Sample::new("CEDAR instance", "cedar", artifact("TemplateInstance", &rest))
}

/// Projects as a program might write them, with unsorted keys and unescaped accents.
pub fn firsttry(bytes: usize) -> Sample {
    let project = |n: usize| {
        format!(
            concat!(
                r#"{{"name":"{}","id":"{}","key":"P{}","lead":"{}","updated":"{}","issues":{},"progress":0.{}5,"#,
                r#""archived":{},"permissions":[{{"subject":"u-{}","resource":"P{2}","permission":"EDIT"}}]}}"#
            ),
            words(n, 3),
            10_000 + n,
            n,
            uuid(n * 3),
            timestamp(n * 977),
            mix(n) % 5000,
            mix(n) % 100,
            n % 7 == 1,
            mix(n) % 900
        )
    };
    let text = format!(
        r#"{{"timestamp":"{}","snapshot_id":8,"projects":[{}]}}"#,
        timestamp(0),
        fill(bytes, project)
    );
    Sample::new("FirstTry snapshot", "firsttry", text)
}

/// A canonical FirstTry ledger.
pub fn ledger(entries: usize) -> String {
    let entry = |n: usize| {
        let (hash, at) = (format!("{:016x}", mix(n)).repeat(4), timestamp(n));
        format!(
            r#"{{"action":"export","hash":"{hash}","nonce":"{:016x}","timestamp":"{at}"}}"#,
            mix(n + 1)
        ) + "\n"
    };
    (0..entries).map(entry).collect()
}
