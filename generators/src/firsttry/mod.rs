//! FirstTry documents: canonical text to validate, with or without a schema, and loose text to encode.

mod document;
mod faults;
mod open;
mod schemas;
mod text;
mod value;

use wirecheck_model::Level;
use wirecheck_model::Operation;

use self::document::Document;
use self::schemas::Schema;
use self::text::Text;
use crate::claims;
use crate::dice::Dice;
use crate::draft::Draft;
use crate::node::Node;

/// Whether a document without faults is to be encoded. The others are to be validated.
const TO_ENCODE: &[(usize, bool)] = &[(3, true), (2, false)];
/// One document to encode in so many has a float that must be rounded.
const ROUNDING: usize = 10;
/// One document to validate in so many, if it has no faults, is given an open form.
const OPEN_FORM: usize = 5;

pub(crate) fn draft(_edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    if faults == 0 && dice.weighted(TO_ENCODE) {
        to_encode(dice)
    } else {
        to_validate(dice, faults)
    }
}

/// A value in any spelling, whose canonical form is known because it was made first.
fn to_encode(dice: &mut Dice<'_, '_>) -> Draft {
    let mut canonical = value::document(dice);
    let mut loose = value::respell(&canonical, dice);
    let rounds = dice.one_in(ROUNDING);
    if rounds {
        let (long, short) = dice.pick(value::ROUNDINGS);
        loose.set("rounded", Node::number(long));
        canonical.set("rounded", Node::number(short));
        value::sort(&mut canonical);
    }
    let mut draft = Draft::new(
        loose,
        if rounds {
            "firsttry.significant-digits"
        } else {
            "firsttry.one-spelling"
        },
    );
    draft.settings.operations = vec![Operation::Encode];
    draft.settings.may_reject = rounds;
    be_fair(&canonical, &mut draft);
    draft.settings.output = Some(Text::default().write(&canonical));
    draft
}

fn to_validate(dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let schema = dice.coin().then(|| dice.pick(schemas::SCHEMAS));
    let mut document = Document::new(schema, dice);
    let open_form = (faults == 0 && dice.one_in(OPEN_FORM))
        .then(|| open::add(&mut document, dice))
        .flatten();
    let faults = claims::inject(&mut document, faults::FAULTS, faults, dice);

    let requirement = schema.map_or("firsttry.one-spelling", Schema::requirement);
    let mut draft = Draft::new(Node::Raw(document.write()), requirement);
    draft.settings.kind = schema.map(|schema| schema.name().to_owned());
    if faults.is_empty() {
        // Where a character's spelling is open, a validator may insist on another one than ours, and so reject.
        draft.settings.may_reject = document
            .root
            .walk()
            .iter()
            .any(|(_, node)| value::has_open_spelling(node));
        be_fair(&document.root, &mut draft);
    }
    Draft {
        faults,
        open_ruling: open_form,
        ..draft
    }
}

/// Asks no more than the spec does of null members and of integers beyond 2^53.
fn be_fair(root: &Node, draft: &mut Draft) {
    for (_, node) in root.walk() {
        let long = value::is_long_integer(node);
        let has_null = matches!(node, Node::Object(members) if members.iter().any(|(_, value)| *value == Node::Null));
        draft.settings.may_reject |= long;
        if long || has_null {
            draft.settings.level = Level::Should;
        }
    }
}
