//! The wire grammar of both editions.
//!
//! A slot is `name:Type`, and `name?` is optional. `name!` and `name~` are a required and an optional slot that
//! depend on others, so the builder fills them by rules of their own. `Type*` and `Type+` are arrays. A word that
//! starts with `05/` or `07/` belongs to that edition alone. In a family's rows, `$F` is the family and `$V` its value.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::forms::{FORMS, Form};

const ARTIFACT: &str = "kind id:Iri modelVersion:Version metadata:CatalogMetadata";
const FIELD: &str = "versioning:SchemaArtifactVersioning fieldSpec!:$FFieldSpec 05/label:Multilingual \
    07/prompt:Multilingual helpText?:Multilingual 07/altPrompts?:AlternativePrompt* 07/recommendedKey?:Key \
    07/recommendedProperty?:Property";
const EMBEDDING: &str = "kind key:Key artifactRef:Iri visibility?:Visibility";
const DATA_BEARING: &str = "valueRequirement?:ValueRequirement 05/labelOverride?:LabelOverride \
    07/promptOverride?:Multilingual property?:Property";
const EMBEDDED_FIELD: &str = "helpTextOverride?:Multilingual 07/promptKey~:PromptKey 07/editability?:Editability";

const DEFAULT: &str = "defaultValue~:$V 07/examples~:$V*";
const REPEATABLE: &str = "cardinality?:Cardinality defaultValue~:$V";
const SINGLE: &str = "defaultValue~:$V";
const NUMERIC: &str = "unit?:Unit minValue~:$V maxValue~:$V renderingHint?:NumericRenderingHint";
const PLAIN: &str = "renderingHint?:PlaceholderRenderingHint";
const TOKENS: &str = "permissibleValues:PermissibleValue+ renderingHint?:$FRenderingHint";

/// A family, the slots of its spec, and those that its embedding adds.
#[rustfmt::skip]
const FAMILIES: &[(&str, &[&str], &str)] = &[
    ("Text", &[DEFAULT, "minLength~:Count maxLength~:Count validationRegex~:Text \
        langTagRequirement~:LangTagRequirement renderingHint?:TextRenderingHint"], REPEATABLE),
    ("05/IntegerNumber", &[DEFAULT, NUMERIC], REPEATABLE),
    ("05/RealNumber", &[DEFAULT, NUMERIC, "datatype:RealNumberDatatypeKind"], REPEATABLE),
    ("07/Integer", &[DEFAULT, NUMERIC], REPEATABLE),
    ("07/Decimal", &[DEFAULT, NUMERIC], REPEATABLE),
    ("07/Float", &[DEFAULT, NUMERIC], REPEATABLE),
    ("07/Double", &[DEFAULT, NUMERIC], REPEATABLE),
    ("Boolean", &[DEFAULT, "renderingHint?:BooleanRenderingHint"], SINGLE),
    ("Date", &[DEFAULT, "dateValueType:DateValueType renderingHint?:DateRenderingHint"], REPEATABLE),
    ("Time", &[DEFAULT, "timePrecision~:TimePrecision timezoneRequirement~:TimezoneRequirement \
        renderingHint?:TimeRenderingHint"], REPEATABLE),
    ("DateTime", &[DEFAULT, "dateTimeValueType:DateTimeValueType timezoneRequirement~:TimezoneRequirement \
        renderingHint?:TimeRenderingHint"], REPEATABLE),
    ("ControlledTerm", &[DEFAULT, PLAIN, "sources:ControlledTermSource+"], REPEATABLE),
    ("SingleValuedEnum", &[DEFAULT, TOKENS], SINGLE),
    ("MultiValuedEnum", &["defaultValues~:$V* 07/examples~:$V*", TOKENS], "cardinality?:Cardinality defaultValue~:$V*"),
    ("Link", &[DEFAULT, PLAIN], REPEATABLE),
    ("Email", &[DEFAULT, PLAIN], REPEATABLE),
    ("PhoneNumber", &[DEFAULT, PLAIN], REPEATABLE),
    ("Orcid", &[DEFAULT, PLAIN], REPEATABLE),
    ("Ror", &[DEFAULT, PLAIN], REPEATABLE),
    ("Doi", &[DEFAULT, PLAIN], REPEATABLE),
    ("PubMedId", &[DEFAULT, PLAIN], REPEATABLE),
    ("Rrid", &[DEFAULT, PLAIN], REPEATABLE),
    ("NihGrantId", &[DEFAULT, PLAIN], REPEATABLE),
    ("07/Language", &[DEFAULT, "permittedLanguages~:Tag* renderingHint?:LanguageRenderingHint"], REPEATABLE),
    ("AttributeValue", &[], "cardinality?:Cardinality"),
];

#[rustfmt::skip]
const OBJECTS: &[(&str, &[&str])] = &[
    ("LangString", &["value:Text lang:Tag"]),
    ("TextValue", &["kind value:Text lang?:Tag"]),
    ("05/IntegerNumberValue", &["kind value:Integer"]),
    ("05/RealNumberValue", &["kind value:Decimal datatype:RealNumberDatatypeKind"]),
    ("07/IntegerValue", &["kind value:Integer"]),
    ("07/DecimalValue", &["kind value:Decimal"]),
    ("07/FloatValue", &["kind value:Float"]),
    ("07/DoubleValue", &["kind value:Float"]),
    ("BooleanValue", &["kind value:Boolean"]),
    ("YearValue", &["kind value:Year"]),
    ("YearMonthValue", &["kind value:YearMonth"]),
    ("FullDateValue", &["kind value:Date"]),
    ("TimeValue", &["kind value:Time"]),
    ("DateTimeValue", &["kind value:DateTime"]),
    ("ControlledTermValue", &["kind term:Iri label?:Multilingual notation?:Text preferredLabel?:Multilingual"]),
    ("EnumValue", &["kind value:Token"]),
    ("LinkValue", &["kind iri:Iri label?:Multilingual"]),
    ("EmailValue", &["kind value:Text"]),
    ("PhoneNumberValue", &["kind value:Text"]),
    ("OrcidValue", &["kind iri:OrcidIri label?:Multilingual"]),
    ("RorValue", &["kind iri:RorIri label?:Multilingual"]),
    ("DoiValue", &["kind iri:DoiIri label?:Multilingual"]),
    ("PubMedIdValue", &["kind iri:PubMedIri label?:Multilingual"]),
    ("RridValue", &["kind iri:RridIri label?:Multilingual"]),
    ("NihGrantIdValue", &["kind iri:Iri label?:Multilingual"]),
    ("07/LanguageValue", &["kind value:Tag"]),
    ("AttributeValue", &["kind name:Text value:Value"]),
    ("CatalogMetadata", &["preferredLabel?:Multilingual description?:Multilingual 05/identifier?:Text \
        07/externalSourceId?:Text altLabels?:Multilingual* lifecycle:LifecycleMetadata annotations?:Annotation*"]),
    ("LifecycleMetadata", &["createdOn:Timestamp createdBy:Iri modifiedOn:Timestamp modifiedBy:Iri"]),
    ("SchemaArtifactVersioning", &["version:Version status:Status previousVersion?:Iri derivedFrom?:Iri"]),
    ("Annotation", &["property:Iri body:AnnotationValue"]),
    ("AnnotationStringValue", &["kind value:Text lang?:Tag"]),
    ("AnnotationIriValue", &["kind iri:Iri"]),
    ("Cardinality", &["min:Count max~:Count"]),
    ("05/LabelOverride", &["label:Multilingual altLabels:Multilingual*"]),
    ("07/AlternativePrompt", &["key:PromptKey prompt:Multilingual"]),
    ("Property", &["iri:Iri label?:Multilingual"]),
    ("Unit", &["iri:Iri label?:Multilingual"]),
    ("PermissibleValue", &["value:Token label?:Multilingual description?:Multilingual meanings?:Meaning*"]),
    ("Meaning", &["iri:Iri label?:Multilingual"]),
    ("OntologySource", &["kind ontology:OntologyReference"]),
    ("BranchSource", &["kind ontology:OntologyReference rootTermIri:Iri rootTermLabel?:Multilingual \
        maxTraversalDepth?:Count"]),
    ("ClassSource", &["kind classes:ControlledTermClass+"]),
    ("ValueSetSource", &["kind identifier:Text name?:Multilingual iri?:Iri"]),
    ("ControlledTermClass", &["term:Iri label?:Multilingual ontology:OntologyReference"]),
    ("OntologyReference", &["iri:Iri displayHint?:OntologyDisplayHint"]),
    ("OntologyDisplayHint", &["acronym?:Text name?:Multilingual"]),
    ("TextRenderingHint", &["lineMode?:TextLineMode placeholder?:Multilingual"]),
    ("NumericRenderingHint", &["decimalPlaces?:Count placeholder?:Multilingual"]),
    ("DateRenderingHint", &["componentOrder?:DateComponentOrder placeholder?:Multilingual"]),
    // DateTimeRenderingHint has the same shape.
    ("TimeRenderingHint", &["timeFormat?:TimeFormat placeholder?:Multilingual"]),
    // The ten hints that have nothing else.
    ("PlaceholderRenderingHint", &["placeholder?:Multilingual"]),
    ("TemplateRenderingHint", &["helpDisplayMode?:HelpDisplayMode"]),
    ("EmbeddedTemplate", &[EMBEDDING, DATA_BEARING, "cardinality?:Cardinality"]),
    ("EmbeddedPresentationComponent", &[EMBEDDING]),
    ("07/Section", &["kind label:Multilingual description?:Multilingual collapsibility?:Collapsibility members!:Member*"]),
    ("RichTextComponent", &[ARTIFACT, "html:Text"]),
    ("ImageComponent", &[ARTIFACT, "image:Iri label?:Multilingual description?:Multilingual"]),
    ("YoutubeVideoComponent", &[ARTIFACT, "video:Iri label?:Multilingual description?:Multilingual"]),
    ("SectionBreakComponent", &[ARTIFACT]),
    ("PageBreakComponent", &[ARTIFACT]),
    ("Template", &[ARTIFACT, "versioning:SchemaArtifactVersioning title:Multilingual \
        renderingHint?:TemplateRenderingHint header?:Multilingual footer?:Multilingual members!:Member*"]),
    ("TemplateInstance", &[ARTIFACT, "templateRef:Iri label?:Multilingual 05/values!:Entry* 07/entries!:Entry*"]),
    ("05/FieldValue", &["kind key:Key values!:Value+"]),
    ("05/NestedTemplateInstance", &["kind key:Key values!:Entry*"]),
    ("07/FieldEntry", &["kind key:Key values!:Value+"]),
    ("07/TemplateEntry", &["kind key:Key entries!:Entry*"]),
];

/// Each union's members. Those of `Field`, `Member` and `Value` that follow from a family are added to these.
const UNIONS: &[(&str, &str)] = &[
    ("Artifact", "PresentationComponent Field Template TemplateInstance"),
    (
        "PresentationComponent",
        "PageBreakComponent SectionBreakComponent RichTextComponent ImageComponent YoutubeVideoComponent",
    ),
    ("Member", "EmbeddedTemplate EmbeddedPresentationComponent 07/Section"),
    (
        "Entry",
        "05/FieldValue 05/NestedTemplateInstance 07/FieldEntry 07/TemplateEntry",
    ),
    ("DateValue", "FullDateValue YearValue YearMonthValue"),
    ("AnnotationValue", "AnnotationStringValue AnnotationIriValue"),
    (
        "ControlledTermSource",
        "OntologySource BranchSource ClassSource ValueSetSource",
    ),
];

const ENUMERATIONS: &[(&str, &str)] = &[
    ("Status", "draft published"),
    ("ValueRequirement", "required recommended optional"),
    ("Visibility", "visible hidden"),
    ("07/Editability", "editable readOnly"),
    ("07/Collapsibility", "none startsExpanded startsCollapsed"),
    ("HelpDisplayMode", "inline tooltip both none"),
    ("05/RealNumberDatatypeKind", "decimal float double"),
    ("LangTagRequirement", "langTagOptional langTagRequired langTagForbidden"),
    ("DateValueType", "fullDate year yearMonth"),
    ("TimePrecision", "hourMinuteSecond hourMinuteSecondFraction hourMinute"),
    (
        "DateTimeValueType",
        "dateHourMinuteSecond dateHourMinuteSecondFraction dateHourMinute",
    ),
    ("TimezoneRequirement", "timezoneNotRequired timezoneRequired"),
    ("DateComponentOrder", "dayMonthYear monthDayYear yearMonthDay"),
    ("TimeFormat", "twelveHour twentyFourHour"),
    ("TextLineMode", "singleLine multiLine"),
    ("BooleanRenderingHint", "checkbox toggle radio dropdown"),
    ("SingleValuedEnumRenderingHint", "radio dropdown"),
    ("MultiValuedEnumRenderingHint", "checkbox multiSelect"),
    ("07/LanguageRenderingHint", "autocomplete dropdown radio"),
];

pub(super) enum Production {
    Leaf(Form),
    Enumeration(Vec<&'static str>),
    Array { element: String, non_empty: bool },
    Union(Vec<String>),
    Object { tagged: bool, slots: Vec<Slot> },
}

pub(super) struct Slot {
    pub(super) name: String,
    pub(super) production: String,
    pub(super) optional: bool,
    pub(super) dependent: bool,
}

/// One edition's productions.
pub(super) struct Grammar {
    pub(super) july: bool,
    pub(super) families: Vec<&'static str>,
    /// In no fixed order, so sort before choosing among them.
    pub(super) productions: HashMap<String, Production>,
}

/// The production of a family's values.
pub(super) fn value_of(family: &str) -> String {
    match family {
        "SingleValuedEnum" | "MultiValuedEnum" => "EnumValue".to_owned(),
        "AttributeValue" => family.to_owned(),
        _ => format!("{family}Value"),
    }
}

impl Grammar {
    pub(super) fn of(edition: &str) -> &'static Self {
        static BOTH: LazyLock<[Grammar; 2]> = LazyLock::new(|| [false, true].map(Grammar::new));
        &BOTH[usize::from(edition == "2026-07")]
    }

    fn new(july: bool) -> Self {
        let mut grammar = Self {
            july,
            families: Vec::new(),
            productions: HashMap::default(),
        };
        let words = |text: &'static str| text.split_whitespace().filter_map(move |word| in_edition(july, word));
        grammar.define(
            "Multilingual",
            Production::Array {
                element: "LangString".to_owned(),
                non_empty: true,
            },
        );
        for &(name, form) in FORMS {
            grammar.define(name, Production::Leaf(form));
        }
        for &(name, strings) in ENUMERATIONS {
            grammar.define(name, Production::Enumeration(words(strings).collect()));
        }
        for &(name, members) in UNIONS {
            words(members).for_each(|member| grammar.join(name, member.to_owned()));
        }
        for &(name, slots) in OBJECTS {
            grammar.define_object(name, &slots.join(" "));
        }
        for &(family, spec, embedding) in FAMILIES {
            let Some(family) = in_edition(july, family) else {
                continue;
            };
            let fill = |slots: &[&str]| slots.join(" ").replace("$F", family).replace("$V", &value_of(family));
            grammar.define_object(&format!("{family}Field"), &fill(&[ARTIFACT, FIELD]));
            grammar.define_object(&format!("{family}FieldSpec"), &format!("kind {}", fill(spec)));
            let embedded = format!("Embedded{family}Field");
            grammar.define_object(&embedded, &fill(&[EMBEDDING, DATA_BEARING, EMBEDDED_FIELD, embedding]));
            grammar.join("Field", format!("{family}Field"));
            grammar.join("Member", embedded);
            grammar.join("Value", value_of(family));
            grammar.families.push(family);
        }
        grammar
    }

    fn define(&mut self, name: &str, production: Production) {
        self.productions
            .extend(in_edition(self.july, name).map(|name| (name.to_owned(), production)));
    }

    fn join(&mut self, union: &str, member: String) {
        if let Production::Union(members) = self
            .productions
            .entry(union.to_owned())
            .or_insert(Production::Union(Vec::new()))
        {
            members.push(member);
        }
    }

    fn define_object(&mut self, name: &str, text: &str) {
        if in_edition(self.july, name).is_none() {
            return;
        }
        let mut slots = Vec::new();
        for word in text.split_whitespace() {
            let Some((slot, production)) = in_edition(self.july, word).and_then(|word| word.split_once(':')) else {
                continue;
            };
            if let Some(element) = production.strip_suffix(['*', '+']) {
                let non_empty = production.ends_with('+');
                self.define(
                    production,
                    Production::Array {
                        element: element.to_owned(),
                        non_empty,
                    },
                );
            }
            slots.push(Slot {
                name: slot.trim_end_matches(['?', '!', '~']).to_owned(),
                production: production.to_owned(),
                optional: slot.ends_with(['?', '~']),
                dependent: slot.ends_with(['!', '~']),
            });
        }
        self.define(
            name,
            Production::Object {
                tagged: text.starts_with("kind "),
                slots,
            },
        );
    }

    /// The slots of an object production.
    pub(super) fn slots(&self, production: &str) -> &[Slot] {
        if let Some(Production::Object { slots, .. }) = self.productions.get(production) {
            slots
        } else {
            &[]
        }
    }

    pub(super) fn declares(&self, production: &str, name: &str) -> bool {
        self.slots(production).iter().any(|slot| slot.name == name)
    }

    /// Whether an object of this kind may stand where `production` is due.
    pub(super) fn admits(&self, production: &str, kind: &str) -> bool {
        match self.productions.get(production) {
            Some(Production::Union(members)) => members.iter().any(|member| self.admits(member, kind)),
            _ => production == kind,
        }
    }

    /// The word of this edition, given that of 2026-05 and that of 2026-07.
    pub(super) fn either(&self, may: &'static str, july: &'static str) -> &'static str {
        if self.july { july } else { may }
    }

    /// The name of an instance's list of entries.
    pub(super) fn entries(&self) -> &'static str {
        self.either("values", "entries")
    }
}

fn in_edition(july: bool, word: &str) -> Option<&str> {
    match word.split_once('/') {
        Some((edition, word)) => (july == (edition == "07")).then_some(word),
        None => Some(word),
    }
}
