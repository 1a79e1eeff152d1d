//! The field families (wire-grammar.md §7 to §9). Each has a field, a field spec, an embedding and a value.

use super::grammar::{Grammar, JULY, MAY, Slot, array, non_empty_array, optional, required};

/// The production of a family's values.
pub(super) fn value_of(family: &str) -> String {
    match family {
        "SingleValuedEnum" | "MultiValuedEnum" => "EnumValue".to_owned(),
        "AttributeValue" => family.to_owned(),
        _ => format!("{family}Value"),
    }
}

pub(super) fn define(grammar: &mut Grammar) {
    let hint = |production: &str| optional("renderingHint", production);
    let zone = || optional("timezoneRequirement", "TimezoneRequirement").dependent();
    let numeric = |name: &str| vec![
        optional("unit", "Unit"),
        optional("minValue", &*value_of(name)).dependent(),
        optional("maxValue", &*value_of(name)).dependent(),
        hint("NumericRenderingHint"),
    ];

    family(grammar, "Text", [
        optional("minLength", "Count").dependent(),
        optional("maxLength", "Count").dependent(),
        optional("validationRegex", "Text").dependent(),
        optional("langTagRequirement", "LangTagRequirement").dependent(),
        hint("TextRenderingHint"),
    ]);
    if grammar.edition == MAY {
        family(grammar, "IntegerNumber", numeric("IntegerNumber"));
        let datatype = required("datatype", "RealNumberDatatypeKind");
        family(grammar, "RealNumber", numeric("RealNumber").into_iter().chain([datatype]));
    } else {
        for name in ["Integer", "Decimal", "Float", "Double"] {
            family(grammar, name, numeric(name));
        }
    }
    family(grammar, "Boolean", [hint("BooleanRenderingHint")]);
    family(grammar, "Date", [required("dateValueType", "DateValueType"), hint("DateRenderingHint")]);
    let precision = optional("timePrecision", "TimePrecision").dependent();
    family(grammar, "Time", [precision, zone(), hint("TimeRenderingHint")]);
    let precision = required("dateTimeValueType", "DateTimeValueType");
    family(grammar, "DateTime", [precision, zone(), hint("TimeRenderingHint")]);
    family(grammar, "ControlledTerm", [
        hint("PlaceholderRenderingHint"),
        required("sources", non_empty_array("ControlledTermSource")),
    ]);
    for name in ["SingleValuedEnum", "MultiValuedEnum"] {
        family(grammar, name, [
            required("permissibleValues", non_empty_array("PermissibleValue")),
            hint(&format!("{name}RenderingHint")),
        ]);
    }
    for name in ["Link", "Email", "PhoneNumber", "Orcid", "Ror", "Doi", "PubMedId", "Rrid", "NihGrantId"] {
        family(grammar, name, [hint("PlaceholderRenderingHint")]);
    }
    if grammar.edition == JULY {
        family(grammar, "Language", [
            optional("permittedLanguages", array("Tag")).dependent(),
            hint("LanguageRenderingHint"),
        ]);
    }
    family(grammar, "AttributeValue", []);
}

/// `settings` are the slots of its spec, besides the default and the examples.
fn family(grammar: &mut Grammar, name: &'static str, settings: impl IntoIterator<Item = Slot>) {
    let (field, spec, embedding) = (format!("{name}Field"), format!("{name}FieldSpec"), format!("Embedded{name}Field"));
    let value = &*value_of(name);

    // §9 lists the four families that depart from the common pattern.
    let default = |list_name| match name {
        "AttributeValue" => None,
        "MultiValuedEnum" => Some(optional(list_name, array(value)).dependent()),
        _ => Some(optional("defaultValue", value).dependent()),
    };
    let examples = (name != "AttributeValue").then(|| optional("examples", array(value)).dependent().only(JULY));
    let is_repeatable = !["Boolean", "SingleValuedEnum"].contains(&name);
    let cardinality = is_repeatable.then(|| optional("cardinality", "Cardinality"));

    grammar.artifact(&field, [
        required("versioning", "SchemaArtifactVersioning"),
        required("fieldSpec", &*spec).dependent(),
        required("label", "Multilingual").only(MAY),
        required("prompt", "Multilingual").only(JULY),
        optional("helpText", "Multilingual"),
        optional("altPrompts", array("AlternativePrompt")).only(JULY),
        optional("recommendedKey", "Key").only(JULY),
        optional("recommendedProperty", "Property").only(JULY),
    ]);
    grammar.tagged(&spec, default("defaultValues").into_iter().chain(examples).chain(settings));
    let common = [
        optional("helpTextOverride", "Multilingual"),
        optional("promptKey", "PromptKey").dependent().only(JULY),
        optional("editability", "Editability").only(JULY),
    ];
    grammar.embedding_with_data(&embedding, common.into_iter().chain(cardinality).chain(default("defaultValue")));

    grammar.union("Field", [&*field]);
    grammar.union("Member", [&*embedding]);
    grammar.union("Value", [value]);
    grammar.families.push(name);
}
