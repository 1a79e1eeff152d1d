//! The wire grammar of leaves and values (wire-grammar.md §2 and §3).

use super::edition::{JULY, MAY};
use super::lexical::Form;
use super::notation::*;
use super::rules;

pub(super) static LANGUAGE_TAG: Production = text("LanguageTag", Form::LanguageTag);
pub(super) static TOKEN: Production = text("Token", Form::NonEmpty(rules::TOKEN_NON_EMPTY));
pub(super) static DATATYPE: Production = one_of("RealNumberDatatypeKind", &["decimal", "float", "double"]);

/// Every wrapper of a `MultilingualString`, such as `Label` or `Title`, collapses to it (§1.6).
pub(super) static MULTILINGUAL: Production =
    non_empty_array(&untagged("LangString", &[required("value", &string("")), required("lang", &LANGUAGE_TAG)]))
        .named("MultilingualString")
        .holding(Invariant::MultilingualString);

/// A value that is one lexical form.
macro_rules! literal {
    ($name:literal, $form:expr) => {
        tagged($name, &[required("value", &text("LexicalForm", $form))])
    };
}

/// A value that is an IRI with an optional label.
macro_rules! link {
    ($name:literal, $iri:literal) => {
        tagged($name, &[required("iri", &iri($iri)), optional("label", &MULTILINGUAL)])
    };
}

pub(super) static INTEGER_NUMBER: Production = literal!("IntegerNumberValue", Form::Integer).only(MAY);
pub(super) static INTEGER: Production = literal!("IntegerValue", Form::Integer).only(JULY);
pub(super) static DECIMAL: Production = literal!("DecimalValue", Form::Decimal).only(JULY);
pub(super) static FLOAT: Production = literal!("FloatValue", Form::Float).only(JULY);
pub(super) static DOUBLE: Production = literal!("DoubleValue", Form::Double).only(JULY);
pub(super) static YEAR: Production = literal!("YearValue", Form::Year);
pub(super) static YEAR_MONTH: Production = literal!("YearMonthValue", Form::YearMonth);
pub(super) static FULL_DATE: Production = literal!("FullDateValue", Form::Date);
pub(super) static TIME: Production = literal!("TimeValue", Form::Time);
pub(super) static DATE_TIME: Production = literal!("DateTimeValue", Form::DateTime);
pub(super) static EMAIL: Production = literal!("EmailValue", Form::NonEmpty(rules::CONTACT_NON_EMPTY));
pub(super) static PHONE_NUMBER: Production = literal!("PhoneNumberValue", Form::NonEmpty(rules::CONTACT_NON_EMPTY));

pub(super) static LINK: Production = link!("LinkValue", "Iri");
pub(super) static ORCID: Production = link!("OrcidValue", "OrcidIri");
pub(super) static ROR: Production = link!("RorValue", "RorIri");
pub(super) static DOI: Production = link!("DoiValue", "DoiIri");
pub(super) static PUB_MED_ID: Production = link!("PubMedIdValue", "PubMedIri");
pub(super) static RRID: Production = link!("RridValue", "RridIri");
pub(super) static NIH_GRANT_ID: Production = link!("NihGrantIdValue", "NihGrantIri");

pub(super) static TEXT: Production =
    tagged("TextValue", &[required("value", &string("LexicalForm")), optional("lang", &LANGUAGE_TAG)]);
pub(super) static REAL_NUMBER: Production =
    tagged("RealNumberValue", &[required("value", &string("LexicalForm")), required("datatype", &DATATYPE)])
        .holding(Invariant::RealNumberValue)
        .only(MAY);
pub(super) static TRUTH: Production = tagged("BooleanValue", &[required("value", &BOOLEAN)]);
pub(super) static ENUM: Production = tagged("EnumValue", &[required("value", &TOKEN)]);
pub(super) static LANGUAGE: Production = tagged("LanguageValue", &[required("value", &LANGUAGE_TAG)]).only(JULY);
pub(super) static DATE: Production = union("DateValue", &[&YEAR, &YEAR_MONTH, &FULL_DATE]);

pub(super) static CONTROLLED_TERM: Production = tagged("ControlledTermValue", &[
    required("term", &iri("TermIri")).blames_slot(),
    optional("label", &MULTILINGUAL),
    optional("notation", &string("Notation")),
    optional("preferredLabel", &MULTILINGUAL),
]);

pub(super) static ATTRIBUTE: Production = tagged("AttributeValue", &[
    required("name", &text("AttributeName", Form::NonEmpty(rules::ATTRIBUTE_NAME))),
    required("value", &VALUE),
]);

pub(super) static VALUE: Production = union("Value", &[
    &TEXT, &INTEGER_NUMBER, &REAL_NUMBER, &INTEGER, &DECIMAL, &FLOAT, &DOUBLE, &TRUTH,
    &YEAR, &YEAR_MONTH, &FULL_DATE, &TIME, &DATE_TIME, &CONTROLLED_TERM, &ENUM, &LINK, &EMAIL, &PHONE_NUMBER,
    &ORCID, &ROR, &DOI, &PUB_MED_ID, &RRID, &NIH_GRANT_ID, &LANGUAGE, &ATTRIBUTE,
]);
