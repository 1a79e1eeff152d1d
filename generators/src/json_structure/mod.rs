//! JSON Structure: a random schema, sent either as a schema document or with an instance of it.

/// The full id of a requirement or ruling.
macro_rules! id {
    ($slug:literal) => {
        concat!("json-structure.", $slug)
    };
}

mod binary;
mod cbor;
mod chances;
mod companion_faults;
mod companions;
mod definitions;
mod design;
mod document;
mod instance;
mod instance_edits;
mod instance_faults;
mod model;
mod primitives;
mod scalars;
mod schema_edits;
mod schema_faults;
mod schema_filters;

use wirecheck_reference::Category;

use self::companions::{Companion, Companions};
use self::document::SchemaDocument;
use self::instance::Instance;
use self::model::{Edition, Format};
use crate::claims::Claims;
use crate::dice::Dice;
use crate::draft::{Draft, Fault};
use crate::node::Node;

/// How many schemas are tried for one into which the chosen fault can be put.
const ATTEMPTS: usize = 12;

/// How often the input is an instance in each format, and how often it is the schema document itself.
const INPUTS: &[(usize, Option<Format>)] = &[(8, Some(Format::Json)), (7, None), (1, Some(Format::Cbor))];

/// What is decided about a case before its schema is drawn.
#[derive(Clone, Copy)]
struct Plan {
    edition: Edition,
    companions: Companions,
    /// The most faults, or open forms, to put in.
    changes: usize,
    /// Whether the one change is a form that the spec leaves open, and no fault.
    is_open: bool,
}

pub(crate) fn draft(edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let edition = if edition == "04" {
        Edition::Draft04
    } else {
        Edition::March2025
    };
    let has_companions = edition == Edition::Draft04 && dice.one_in(chances::COMPANIONS);
    let companions = if has_companions {
        Companions::draw(dice)
    } else {
        Companions::default()
    };
    let is_open = faults == 0 && dice.one_in(chances::OPEN_FORM);
    let plan = Plan {
        edition,
        companions,
        changes: faults.max(is_open.into()),
        is_open,
    };
    let mut features = companions.features();
    let mut draft = match dice.weighted(INPUTS) {
        Some(Format::Json) => instance_case(plan, Format::Json, dice),
        None => schema_case(plan, dice),
        Some(Format::Cbor) => {
            features.push("cbor");
            cbor_case(
                Plan {
                    changes: faults,
                    is_open: false,
                    ..plan
                },
                dice,
            )
        }
    };
    features.sort_unstable();
    draft.settings.feature = (!features.is_empty()).then(|| features.join("+"));
    draft
}

impl Plan {
    /// Whether the first fault is to break a rule of a companion.
    fn aims_at_companion(self, dice: &mut Dice<'_, '_>) -> bool {
        self.changes > 0 && !self.is_open && !self.companions.is_empty() && !dice.one_in(chances::CORE_FAULT)
    }

    /// The reference warns of an open form, so the case expects no error from it.
    fn conclude(self, mut draft: Draft) -> Draft {
        if self.is_open {
            draft.open_ruling = draft.faults.pop().map(|fault| fault.requirement);
        }
        draft
    }
}

/// Puts the chosen fault into the first schema that it applies to, and then any others that fit.
fn schema_case(plan: Plan, dice: &mut Dice<'_, '_>) -> Draft {
    let imports = plan.companions.has(Companion::Import);
    let companion = dice
        .choose(&plan.companions.list())
        .copied()
        .filter(|_| plan.aims_at_companion(dice));
    let table = match companion {
        // The rows for Core take the declarations to be in the document, which imported ones are not.
        _ if imports && plan.is_open => &[],
        _ if imports => companion_faults::of(Companion::Import),
        Some(companion) => companion_faults::of(companion),
        None if plan.is_open => schema_faults::OPEN_FORMS,
        None => schema_faults::FAULTS,
    };
    let chosen = (plan.changes > 0).then(|| dice.choose(table)).flatten();
    let mut attempts = 1..ATTEMPTS;
    loop {
        let schema = design::schema(plan.edition, plan.companions, dice);
        let SchemaDocument {
            document,
            catalog,
            elements,
        } = document::write(&schema, dice);
        if chosen.is_some_and(|row| !elements.iter().any(row.applies)) && attempts.next().is_some() {
            continue;
        }
        let mut draft = Draft::new(document, id!("document-object"));
        draft.catalog = catalog;
        draft.spelling.order = !schema.depends_on_member_order();
        let alone = chosen.is_some_and(|row| row.stands_alone() && elements.iter().any(row.applies));
        let mut rows = chosen
            .into_iter()
            .chain(from_anywhere(table, dice).filter(|row| !row.stands_alone() && !alone));
        let mut claims = Claims::default();
        while draft.faults.len() < plan.changes
            && let Some(row) = rows.next()
        {
            let free: Vec<_> = elements
                .iter()
                .filter(|element| (row.applies)(element) && claims.is_free(&element.path))
                .collect();
            let is_new = draft.faults.iter().all(|fault| fault.name != row.name);
            if let Some(element) = dice.choose(&free).filter(|_| is_new) {
                claims.take(&element.path);
                draft.faults.extend(row.plant(&mut draft.document, element, dice));
            }
        }
        if let Some(catalog) = &mut draft.catalog
            && draft
                .faults
                .iter()
                .any(|fault| fault.requirement == id!("import-document"))
        {
            catalog.push(companion_faults::invalid_schema(plan.companions));
        }
        let enabling = companion.filter(|_| !imports).and_then(Companion::enabling);
        draft.settings.requirements.extend(enabling.map(str::to_owned));
        return plan.conclude(draft);
    }
}

/// As [`schema_case`], with the faults in an instance of a schema that has none.
fn instance_case(plan: Plan, format: Format, dice: &mut Dice<'_, '_>) -> Draft {
    let table = if plan.is_open {
        instance_faults::OPEN_FORMS
    } else {
        instance_faults::FAULTS
    };
    let chosen = if plan.companions.can_be_violated() && plan.aims_at_companion(dice) {
        Some(&instance_faults::CONSTRAINT)
    } else {
        (plan.changes > 0)
            .then(|| instance_edits::choose(table, dice))
            .flatten()
    };
    let mut attempts = 1..ATTEMPTS;
    loop {
        let schema = design::schema(plan.edition, plan.companions, dice);
        let Instance { document, typed_values } = Instance::of(&schema, format, dice);
        let mut draft = Draft::new(document, schema.requirement());
        let mut claims = Claims::default();
        let others = from_anywhere(table, dice);
        let mut rows = chosen.into_iter().chain(others).enumerate();
        let may_retry = attempts.next().is_some();
        while draft.faults.len() < plan.changes
            && let Some((tried, row)) = rows.next()
            && (tried == 0 || !draft.faults.is_empty() || !may_retry)
        {
            let planted = from_anywhere(&typed_values, dice)
                .filter(|typed| claims.is_free(&typed.scope))
                .find_map(|typed| Some((typed, row.plant(&mut draft.document, typed, dice)?)));
            if let Some((typed, (fault, through))) = planted {
                claims.take(&typed.scope);
                draft.faults.push(fault);
                draft
                    .settings
                    .requirements
                    .extend(through.into_iter().filter(|_| !plan.is_open).map(str::to_owned));
            }
        }
        if chosen.is_none() || !draft.faults.is_empty() || !may_retry {
            let written = document::write(&schema, dice);
            (draft.schema, draft.catalog) = (Some(written.document), written.catalog);
            draft.spelling.order = !schema.depends_on_member_order();
            return plan.conclude(draft);
        }
    }
}

fn cbor_case(plan: Plan, dice: &mut Dice<'_, '_>) -> Draft {
    let truncated = plan.changes > 0 && dice.one_in(chances::TRUNCATED_CBOR);
    let changes = if truncated { 0 } else { plan.changes };
    let mut draft = instance_case(Plan { changes, ..plan }, Format::Cbor, dice);
    let mut bytes = cbor::encode(&draft.document, dice);
    if truncated {
        bytes.truncate(dice.below(bytes.len()));
        draft
            .faults
            .push(Fault::new("truncated-cbor", id!("cbor-mapping"), Category::Syntax, ""));
    }
    (draft.document, draft.takes_syntax_faults) = (Node::Raw(bytes), false);
    draft.settings.kind = Some("cbor".to_owned());
    draft
}

/// All of `items`, going round from a random one.
fn from_anywhere<'t, T>(items: &'t [T], dice: &mut Dice<'_, '_>) -> impl Iterator<Item = &'t T> + use<'t, T> {
    let (before, after) = items.split_at(dice.below(items.len()));
    after.iter().chain(before)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::dice::with_seed;

    #[test]
    fn valid_schemas_reach_every_type_and_keyword() {
        const TYPES: &str = "string number boolean null binary int8 uint8 int16 uint16 int32 uint32 int64 uint64 \
            int128 uint128 float8 float double decimal date datetime time duration uuid uri jsonpointer object array \
            set map tuple any choice";
        const KEYWORDS: &str = "$schema $id $root $ref $extends $offers definitions name type properties required \
            items values const enum additionalProperties choices selector maxLength precision scale contentEncoding \
            contentCompression contentMediaType description examples abstract";
        for (edition, is_04) in [(Edition::March2025, false), (Edition::Draft04, true)] {
            let (mut types, mut keywords) = (BTreeSet::new(), BTreeSet::new());
            for seed in 0..500 {
                let document = with_seed(seed, |dice| {
                    document::write(&design::schema(edition, Companions::default(), dice), dice).document
                });
                for (path, node) in document.walk() {
                    types.extend(node.get("type").and_then(Node::as_str).map(str::to_owned));
                    keywords.extend(path.rsplit('/').next().map(str::to_owned));
                }
            }
            let missed_types = TYPES.split(' ').filter(|name| !types.contains(*name));
            let missed_keywords = KEYWORDS.split(' ').filter(|name| !keywords.contains(*name));
            assert_eq!(missed_types.chain(missed_keywords).collect::<Vec<_>>(), [""; 0]);
            assert_eq!((types.contains("integer"), keywords.contains("tuple")), (is_04, is_04));
        }
    }

    #[test]
    fn valid_schemas_reach_every_keyword_of_the_companions() {
        const KEYWORDS: &str = "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength pattern format \
            minItems maxItems uniqueItems contains minContains maxContains minProperties maxProperties minEntries \
            maxEntries dependentRequired patternProperties patternKeys propertyNames keyNames has default allOf anyOf \
            oneOf not if then else $import $importdefs altnames altenums descriptions unit ucumUnit currency symbol \
            symbols";
        let mut missed: BTreeSet<_> = KEYWORDS.split(' ').collect();
        for seed in 0..1000 {
            let document = with_seed(seed, |dice| {
                let schema = design::schema(Edition::Draft04, Companions::draw(dice), dice);
                document::write(&schema, dice).document
            });
            for (path, _) in document.walk() {
                missed.remove(path.rsplit('/').next().unwrap_or_default());
            }
        }
        assert_eq!(missed, BTreeSet::new());
    }

    #[test]
    fn a_case_that_needs_no_feature_has_the_core_meta_schema() {
        let drafts: Vec<_> = (0..400)
            .map(|seed| with_seed(seed, |dice| draft("04", dice, 0)))
            .collect();
        let plain: Vec<_> = drafts.iter().filter(|draft| draft.settings.feature.is_none()).collect();
        assert!(
            (150..250).contains(&plain.len()),
            "{} of 400 need no feature",
            plain.len()
        );
        for draft in plain {
            let meta_schema = draft.schema.as_ref().unwrap_or(&draft.document).get("$schema");
            assert_eq!(
                meta_schema.and_then(Node::as_str),
                Some("https://json-structure.org/meta/core/v0/#")
            );
            assert!(draft.catalog.is_none());
        }
    }
}
