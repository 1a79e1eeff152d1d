//! JSON Structure: a random schema, sent either as a schema document or with an instance of it.

/// The full id of a requirement or ruling.
macro_rules! id {
    ($slug:literal) => {
        concat!("json-structure.", $slug)
    };
}

mod cbor;
mod design;
mod document;
mod instance;
mod instance_faults;
mod model;
mod primitives;
mod schema_edits;
mod schema_faults;

use wirecheck_reference::Category;

use self::instance::{Format, Instance};
use self::model::{Edition, Schema};
use crate::dice::Dice;
use crate::draft::{Draft, Fault};
use crate::node::Node;

/// How many schemas are tried for one that has a place for the chosen fault.
const ATTEMPTS: usize = 12;

pub(crate) fn draft(edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let edition = if edition == "04" {
        Edition::Draft04
    } else {
        Edition::March2025
    };
    let doubtful = faults == 0 && dice.one_in(10);
    match dice.below(16) {
        0..8 => instance_case(edition, Format::Json, dice, faults, doubtful),
        8..15 => schema_case(edition, dice, faults, doubtful),
        _ => cbor_case(edition, dice, faults),
    }
}

/// Plants the chosen fault in the first schema that has a place for it, and then any others that fit.
fn schema_case(edition: Edition, dice: &mut Dice<'_, '_>, faults: usize, doubtful: bool) -> Draft {
    let table = if doubtful {
        schema_faults::DOUBTS
    } else {
        schema_faults::FAULTS
    };
    let chosen = (faults > 0 || doubtful).then(|| dice.choose(table)).flatten();
    let mut attempts = 1..ATTEMPTS;
    loop {
        let schema = design::schema(edition, dice);
        let (document, sites) = document::write(&schema, dice);
        if chosen.is_some_and(|row| !sites.iter().any(row.applies)) && attempts.next().is_some() {
            continue;
        }
        let mut draft = Draft::new(document, id!("document-object"));
        draft.spelling.order = !schema.depends_on_member_order();
        let alone = chosen.is_some_and(|row| row.stands_alone() && sites.iter().any(row.applies));
        let mut rows = chosen
            .into_iter()
            .chain(from_anywhere(table, dice).filter(|row| !row.stands_alone() && !alone));
        let mut claims = Claims::default();
        while draft.faults.len() < faults.max(doubtful.into())
            && let Some(row) = rows.next()
        {
            let free: Vec<_> = sites
                .iter()
                .filter(|site| (row.applies)(site) && claims.allow(&site.path))
                .collect();
            let is_new = draft.faults.iter().all(|fault| fault.name != row.name);
            if let Some(site) = dice.choose(&free).filter(|_| is_new) {
                claims.0.push(&site.path);
                draft.faults.extend(row.plant(&mut draft.document, site, dice));
            }
        }
        return settle(draft, doubtful);
    }
}

/// As [`schema_case`], with the faults in an instance of a schema that has none.
fn instance_case(edition: Edition, format: Format, dice: &mut Dice<'_, '_>, faults: usize, doubtful: bool) -> Draft {
    let table = if doubtful {
        instance_faults::DOUBTS
    } else {
        instance_faults::FAULTS
    };
    let chosen = (faults > 0 || doubtful)
        .then(|| instance_faults::choose(table, dice))
        .flatten();
    let mut attempts = 1..ATTEMPTS;
    loop {
        let schema = design::schema(edition, dice);
        let Instance { document, sites } = Instance::of(&schema, format, dice);
        let mut draft = Draft::new(document, schema.requirement());
        let mut claims = Claims::default();
        let others = from_anywhere(table, dice);
        let mut rows = chosen.into_iter().chain(others).enumerate();
        let may_retry = attempts.next().is_some();
        while draft.faults.len() < faults.max(doubtful.into())
            && let Some((tried, row)) = rows.next()
            && (tried == 0 || !draft.faults.is_empty() || !may_retry)
        {
            let planted = from_anywhere(&sites, dice)
                .filter(|site| claims.allow(&site.scope))
                .find_map(|site| Some((site, row.plant(&mut draft.document, site, dice)?)));
            if let Some((site, (fault, through))) = planted {
                claims.0.push(&site.scope);
                draft.faults.push(fault);
                draft
                    .case
                    .requirements
                    .extend(through.into_iter().filter(|_| !doubtful).map(str::to_owned));
            }
        }
        if chosen.is_none() || !draft.faults.is_empty() || !may_retry {
            return settle(with_schema(draft, &schema, dice), doubtful);
        }
    }
}

fn cbor_case(edition: Edition, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let truncated = faults > 0 && dice.one_in(8);
    let mut draft = instance_case(edition, Format::Cbor, dice, if truncated { 0 } else { faults }, false);
    let mut bytes = cbor::encode(&draft.document, dice);
    if truncated {
        bytes.truncate(dice.below(bytes.len()));
        draft
            .faults
            .push(Fault::new("truncated-cbor", id!("cbor-mapping"), Category::Syntax, ""));
    }
    (draft.document, draft.takes_syntax_faults) = (Node::Raw(bytes), false);
    (draft.case.kind, draft.case.feature) = (Some("cbor".to_owned()), Some("cbor".to_owned()));
    draft
}

fn with_schema(mut draft: Draft, schema: &Schema, dice: &mut Dice<'_, '_>) -> Draft {
    draft.schema = Some(document::write(schema, dice).0);
    draft.spelling.order = !schema.depends_on_member_order();
    draft
}

/// In a doubtful case, what was planted draws a warning from the reference and no error.
fn settle(mut draft: Draft, doubtful: bool) -> Draft {
    if doubtful {
        draft.doubt = draft.faults.pop().map(|fault| fault.requirement);
    }
    draft
}

/// All of `items`, going round from a random one.
fn from_anywhere<'t, T>(items: &'t [T], dice: &mut Dice<'_, '_>) -> impl Iterator<Item = &'t T> + use<'t, T> {
    let (before, after) = items.split_at(dice.below(items.len()));
    after.iter().chain(before)
}

/// The pointers to the parts that have a fault. No other goes inside or around them, so none hides another.
#[derive(Default)]
struct Claims<'p>(Vec<&'p str>);

impl Claims<'_> {
    fn allow(&self, path: &str) -> bool {
        let within = |inner: &str, outer: &str| {
            inner
                .strip_prefix(outer)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        !self
            .0
            .iter()
            .any(|claimed| within(path, claimed) || within(claimed, path))
    }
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
                let document = with_seed(seed, |dice| document::write(&design::schema(edition, dice), dice).0);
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
}
