//! Models a slip as the reference, given a schema or an instance that is changed as the slip would misread it.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use serde_json::{Map, Value};
use wirecheck::{Answer, Request, Status, Trials};
use wirecheck_reference::Source;

pub(super) type Keywords = Map<String, Value>;

pub(super) enum Slip {
    /// Changes each schema in the schema document into what the implementation takes it to say.
    Schema(fn(&mut Keywords)),
    /// Gives what the implementation takes a value of this schema for, if that is something else.
    Reads(fn(&Keywords, &Value) -> Option<Value>),
    /// Says whether the implementation wrongly rejects a value of this schema.
    Rejects(fn(&Keywords, &Value) -> bool),
    /// Says whether checking this value makes the implementation forget the errors in the values before it.
    Forgets(fn(&Keywords, &Value) -> bool),
}

/// Adds an annotation to the document, so that it takes the same way as a slip and changes nothing.
pub(super) const NONE: Slip = Slip::Schema(|schema| {
    if schema.contains_key("$id") {
        schema.insert("x-note".to_owned(), Value::Null);
    }
});

/// A request's schema document and instance, as an implementation holds them.
#[derive(Clone, PartialEq)]
pub(super) struct Parsed {
    pub(super) schema: Value,
    pub(super) instance: Option<Value>,
}

impl Parsed {
    pub(super) fn of(request: &Request<'_>) -> Option<Self> {
        let input = serde_json::from_slice(request.input).ok()?;
        Some(match request.schema {
            Some(schema) => Self {
                schema: serde_json::from_slice(&schema.bytes).ok()?,
                instance: Some(input),
            },
            None => Self {
                schema: input,
                instance: None,
            },
        })
    }

    /// What the reference answers to `request` with these documents in it.
    fn ask(&self, request: &Request<'_>) -> Answer {
        let input = self.instance.as_ref().unwrap_or(&self.schema).to_string();
        let schema = self
            .instance
            .as_ref()
            .map(|_| Source::new("schema.json", self.schema.to_string()));
        let mut changed = *request;
        (changed.input, changed.schema) = (input.as_bytes(), schema.as_ref());
        reference(&changed)
    }

    /// The answer to `request`, which was parsed as `self` and misread as `misread`.
    pub(super) fn answer_as(&self, misread: &Self, request: &Request<'_>) -> Answer {
        let right = reference(request);
        // `Value` loses repeated names and the spelling of numbers. A case that turns on those must not catch the slip.
        if misread == self || self.ask(request).status != right.status {
            right
        } else {
            misread.ask(request)
        }
    }

    /// Each value that a schema describes through `properties`, `items`, `values` and references, with its path.
    fn typed_values(&self) -> Vec<(String, &Keywords, &Value)> {
        let resolve = |pointer: &Value| self.schema.pointer(pointer.as_str()?.strip_prefix('#')?);
        let root = resolve(&self.schema["$root"]).unwrap_or(&self.schema);
        let mut waiting: Vec<_> = self.instance.iter().map(|value| (String::new(), root, value)).collect();
        let mut found = Vec::new();
        while let Some((path, schema, value)) = waiting.pop() {
            let Some(keywords) = schema.as_object() else { continue };
            waiting.extend(resolve(&schema["type"]["$ref"]).map(|target| (path.clone(), target, value)));
            for (index, element) in value.as_array().into_iter().flatten().enumerate() {
                waiting.push((format!("{path}/{index}"), &schema["items"], element));
            }
            for (name, member) in value.as_object().into_iter().flatten() {
                let token = name.replace('~', "~0").replace('/', "~1");
                waiting.push((
                    format!("{path}/{token}"),
                    schema["properties"].get(name).unwrap_or(&schema["values"]),
                    member,
                ));
            }
            found.push((path, keywords, value));
        }
        found
    }
}

impl Slip {
    pub(super) fn answer(&self, request: &Request<'_>) -> Answer {
        let Some(parsed) = Parsed::of(request) else {
            return reference(request);
        };
        let mut misread = parsed.clone();
        match *self {
            Self::Schema(change) => each_schema(&mut misread.schema, change),
            Self::Reads(read) => {
                for (path, schema, value) in parsed.typed_values() {
                    let slot = misread
                        .instance
                        .as_mut()
                        .and_then(|instance| instance.pointer_mut(&path));
                    if let (Some(slot), Some(other)) = (slot, read(schema, value)) {
                        *slot = other;
                    }
                }
            }
            Self::Rejects(rejects) => {
                if parsed
                    .typed_values()
                    .into_iter()
                    .any(|(_, schema, value)| rejects(schema, value))
                {
                    return Answer::rejected(Vec::new());
                }
            }
            Self::Forgets(forgets) => {
                let mut answer = reference(request);
                let has_error =
                    |answer: &Answer, path: &str| answer.errors.iter().any(|it| it.path.as_deref() == Some(path));
                for (path, schema, value) in parsed.typed_values() {
                    if forgets(schema, value) && !has_error(&answer, &path) {
                        // `Value` keeps members in the order of their names, so that is the order of the checks.
                        answer
                            .errors
                            .retain(|error| error.path.as_ref().is_some_and(|at| *at > path));
                    }
                }
                let is_forgotten = answer.status == Status::Rejected && answer.errors.is_empty();
                return if is_forgotten { Answer::accepted() } else { answer };
            }
        }
        parsed.answer_as(&misread, request)
    }
}

/// Applies `change` to the root, and to each object below it whose `type` is not itself a schema.
fn each_schema(value: &mut Value, change: fn(&mut Keywords)) {
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(|element| each_schema(element, change)),
        Value::Object(members) => {
            members.values_mut().for_each(|member| each_schema(member, change));
            if members.contains_key("$id") || members.get("type").is_some_and(|it| it.get("type").is_none()) {
                change(members);
            }
        }
        _ => {}
    }
}

/// The reference's answer. Most are the same for every slip, so each is worked out once.
pub(super) fn reference(request: &Request<'_>) -> Answer {
    static ANSWERS: LazyLock<Mutex<HashMap<Vec<Vec<u8>>, Answer>>> = LazyLock::new(Mutex::default);
    let sources = request.schema.into_iter().chain(request.catalog.into_iter().flatten());
    let key: Vec<_> = sources
        .map(|source| source.bytes.clone())
        .chain([request.input.to_vec()])
        .collect();
    ANSWERS
        .lock()
        .unwrap()
        .entry(key)
        .or_insert_with(|| Trials::reference_answer(request))
        .clone()
}

/// Whether the schema's `type` is one of these names, which are parted by spaces.
pub(super) fn is(schema: &Keywords, names: &str) -> bool {
    names
        .split(' ')
        .any(|name| schema.get("type").is_some_and(|it| it == name))
}

/// Whether JavaScript takes `value` for false.
pub(super) fn is_falsy(value: &Value) -> bool {
    value.is_null() || *value == false || value == "" || value.as_f64() == Some(0.0)
}

/// Whether two elements of an array are the same by `key`.
pub(super) fn has_repeat<K: PartialEq>(array: &Value, key: impl Fn(&Value) -> K) -> bool {
    let keys: Vec<_> = array.as_array().into_iter().flatten().map(key).collect();
    (0..keys.len()).any(|at| keys[..at].contains(&keys[at]))
}

/// What Python compares, where `True == 1` and `False == 0`.
pub(super) fn as_in_python(value: &Value) -> Value {
    value
        .as_bool()
        .map_or_else(|| value.clone(), |flag| u8::from(flag).into())
}
