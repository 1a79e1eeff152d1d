//! FirstTry documents: canonical text to validate, with or without a schema, and loose text to encode.

mod faults;
mod schemas;
mod text;
mod value;

use wirecheck_suites::Level;

use self::faults::Document;
use self::schemas::Kind;
use self::text::Text;
use crate::claims;
use crate::dice::Dice;
use crate::draft::Draft;
use crate::node::Node;

pub(crate) fn draft(_edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    if faults == 0 && dice.below(5) < 3 {
        to_encode(dice)
    } else {
        to_validate(dice, faults)
    }
}

/// A value in any spelling, whose canonical form is known because it was made first.
fn to_encode(dice: &mut Dice<'_, '_>) -> Draft {
    let mut canonical = value::document(dice);
    let mut loose = value::respell(&canonical, dice);
    let rounds = dice.one_in(10);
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
    draft.case.operations = vec!["encode".to_owned()];
    draft.case.may_reject = rounds;
    be_fair(&canonical, &mut draft);
    draft.case.output = Some(Text::default().write(&canonical));
    draft
}

fn to_validate(dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let kind = dice.one_in(2).then(|| dice.pick(schemas::KINDS));
    let mut document = Document::new(kind, dice);
    let doubt = (faults == 0 && dice.one_in(6))
        .then(|| faults::doubt(&mut document, dice))
        .flatten();
    let faults = claims::inject(&mut document, faults::FAULTS, faults, dice);

    let requirement = kind.map_or("firsttry.one-spelling", Kind::requirement);
    let mut draft = Draft::new(Node::Raw(document.write()), requirement);
    draft.case.kind = kind.map(|kind| kind.name().to_owned());
    if faults.is_empty() {
        // One that spells an open point otherwise may hold the reference's spelling not to be canonical.
        draft.case.may_reject = document
            .root
            .walk()
            .iter()
            .any(|(_, node)| value::has_open_spelling(node));
        be_fair(&document.root, &mut draft);
    }
    Draft { faults, doubt, ..draft }
}

/// Asks no more than the spec does of null members and of integers beyond 2^53.
fn be_fair(root: &Node, draft: &mut Draft) {
    for (_, node) in root.walk() {
        let long = value::is_long_integer(node);
        let has_null = matches!(node, Node::Object(members) if members.iter().any(|(_, value)| *value == Node::Null));
        draft.case.may_reject |= long;
        if long || has_null {
            draft.case.level = Level::Should;
        }
    }
}
