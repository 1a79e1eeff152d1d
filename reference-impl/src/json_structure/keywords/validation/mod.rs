//! The keywords of JSON Structure Validation. Section numbers in this module are those of its draft 03.

mod bounds;
mod contains;
mod counts;
mod default;
mod dependent_required;
mod format;
mod formats;
mod has;
mod multiple_of;
mod operand;
mod pattern;
mod pattern_properties;
mod property_names;
mod unique_items;

use crate::json_structure::compiler::{Class, Keyword, Placement};

pub(super) const FAMILIES: &[&[Keyword]] = &[
    bounds::KEYWORDS,
    contains::KEYWORDS,
    counts::KEYWORDS,
    default::KEYWORDS,
    dependent_required::KEYWORDS,
    format::KEYWORDS,
    has::KEYWORDS,
    multiple_of::KEYWORDS,
    pattern::KEYWORDS,
    pattern_properties::KEYWORDS,
    property_names::KEYWORDS,
    unique_items::KEYWORDS,
];

const NUMBERS: Placement = Placement::Constrains("a numeric type", Class::is_numeric);
const STRINGS: Placement = Placement::Constrains("type string", |class| class.is_one_of(&["string"]));
const ARRAYS: Placement = Placement::Constrains("type array", |class| matches!(class, Class::Array));
const ARRAYS_AND_SETS: Placement =
    Placement::Constrains("type array or set", |class| matches!(class, Class::Array | Class::Set));
const OBJECTS: Placement = Placement::Constrains("type object", |class| matches!(class, Class::Object));
const MAPS: Placement = Placement::Constrains("type map", |class| matches!(class, Class::Map));
const OBJECTS_AND_MAPS: Placement = Placement::Constrains("type object or map", |class| {
    matches!(class, Class::Object | Class::Map)
});
