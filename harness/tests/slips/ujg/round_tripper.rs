//! Writes a valid UJG Document again.

use wirecheck_reference::json::{Kind, Member, Value, quote};

use crate::sketch::{container, slips};

slips! {
    /// Null members are left out everywhere, as Gson does.
    DropsNulls,
    /// Empty arrays and objects are left out, as `omitempty` and `NON_EMPTY` do.
    DropsEmptyContainers,
    /// Members are copied by assignment, which loses `__proto__`.
    LosesProto,
    /// The wrapper's model has no field for `extensions`.
    LosesWrapperExtensions,
    /// A state's model has no field for `extensions`.
    LosesStateExtensions,
    /// A transition's model has no field for `extensions`.
    LosesTransitionExtensions,
    /// Floats are read as binary32.
    FloatForDouble,
    /// Integers are read as 32 bits.
    IntForLong,
    /// Any string that looks like a timestamp is revived as a `Date`, and so is written with milliseconds.
    RevivesDates,
    /// A timestamp is held as a local time, and written with `Z`.
    LosesOffset,
    /// Items are held in a map by id, and so come out sorted.
    SortsItems,
    /// A bundle of one item is written as that item.
    UnwrapsBundleOfOne,
}

impl Slip {
    pub(super) fn write(self, root: Value<'_>) -> String {
        let items = root.get("items").filter(|_| self == Self::UnwrapsBundleOfOne);
        match items.into_iter().flat_map(Value::elements).collect::<Vec<_>>()[..] {
            [only] => self.value("", only),
            _ => self.value("", root),
        }
    }

    /// Writes the value of the member `name`, or an element.
    fn value(self, name: &str, value: Value<'_>) -> String {
        let text = value.text();
        match (self, value.kind()) {
            (_, Kind::Object) => {
                let kept = value.members().filter(|member| !self.loses(value, member));
                let write =
                    |member: Member<'_>| [quote(&member.name), self.value(&member.name, member.value)].join(":");
                container(false, &kept.map(write).collect::<Vec<_>>())
            }
            (_, Kind::Array) => {
                let mut elements: Vec<_> = value.elements().collect();
                if self == Self::SortsItems && name == "items" {
                    elements.sort_by_key(|item| item.get("id").map(Value::text));
                }
                container(
                    true,
                    &elements
                        .iter()
                        .map(|&element| self.value("", element))
                        .collect::<Vec<_>>(),
                )
            }
            (Self::FloatForDouble, Kind::Number) if text.contains('.') => text.parse::<f32>().unwrap().to_string(),
            (Self::IntForLong, Kind::Number) => text
                .parse()
                .map_or(text.to_owned(), |long: i64| (long as i32).to_string()),
            (Self::RevivesDates, Kind::String) if text.len() == 22 && text.ends_with("Z\"") => {
                text.replace('Z', ".000Z")
            }
            (Self::LosesOffset, Kind::String) if matches!(name, "createdAt" | "updatedAt") && text.len() > 20 => {
                format!("{}Z\"", &text[..20])
            }
            _ => text.to_owned(),
        }
    }

    fn loses(self, object: Value<'_>, member: &Member<'_>) -> bool {
        let type_name = object.get("type").and_then(Value::as_str).unwrap_or_default();
        let extends = |wanted| member.name == "extensions" && type_name == wanted;
        match self {
            Self::DropsNulls => member.value.kind() == Kind::Null,
            Self::DropsEmptyContainers => {
                member.name != "items" && member.value.is_container() && member.value.is_empty()
            }
            Self::LosesProto => member.name == "__proto__",
            Self::LosesWrapperExtensions => extends("UJGDocument"),
            Self::LosesStateExtensions => extends("State"),
            Self::LosesTransitionExtensions => extends("Transition"),
            _ => false,
        }
    }
}
