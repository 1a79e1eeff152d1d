//! When two values are the same, in a set, a `const` or an `enum` (`ruling.equality`).

use std::borrow::Cow;
use std::cell::Cell;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::RandomState;

use super::cbor::ByteStrings;
use crate::json::{Decimal, Kind, Value};
use crate::stack::descend;

/// Work on a value of this many nodes or more is worth remembering.
const LARGE: usize = 32;

pub(super) fn is_large(value: Value<'_>) -> bool {
    value.descendants().len() >= LARGE
}

/// What it costs to get at the text of a scalar. A step is some tens of nanoseconds.
#[inline]
pub(super) fn steps_to_read(value: Value<'_>) -> usize {
    1 + value.span().len() / if value.has_escapes() { 2 } else { 32 }
}

/// A scalar as text that is the same for equal values of one kind.
pub(super) fn comparable(value: Value<'_>) -> Cow<'_, str> {
    let Some(number) = value.as_number() else {
        return value.as_str().unwrap_or(value.text().into());
    };
    // Most numbers are already spelled as `Decimal` would spell them.
    let padded = number.ends_with('0') && number.contains('.');
    if number.len() <= 12 && !padded && number != "-0" && !number.contains(['e', 'E']) {
        return number.into();
    }
    Decimal::parse(number).unwrap_or_default().to_string().into()
}

/// Whether `1` and `1.0` are one value or two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Numbers {
    ByValue,
    BySpelling,
}

/// Finds the repeated elements of the arrays of one document.
pub(super) struct Equality<'a, 'd> {
    byte_strings: &'a ByteStrings,
    hasher: RandomState,
    /// The hashes of large values, so that each set in a nest does not hash all that it holds again.
    known: HashMap<(usize, Numbers), u64>,
    hashed: Vec<(u64, Value<'d>)>,
    /// The steps taken since the caller last asked.
    steps: Cell<usize>,
}

impl<'a, 'd> Equality<'a, 'd> {
    pub(super) fn new(byte_strings: &'a ByteStrings) -> Self {
        Self {
            byte_strings,
            hasher: RandomState::default(),
            known: HashMap::default(),
            hashed: Vec::new(),
            steps: Cell::new(0),
        }
    }

    pub(super) fn take_steps(&self) -> usize {
        self.steps.take()
    }

    /// Each element of `array` that equals an earlier one, in document order.
    pub(super) fn repeats(&mut self, array: Value<'d>, numbers: Numbers) -> Vec<Value<'d>> {
        let mut repeats = Vec::new();
        if array.elements().nth(1).is_none() {
            return repeats;
        }
        self.hashed.clear();
        for element in array.elements() {
            let hash = self.hash(element, numbers);
            self.hashed.push((hash, element));
        }
        self.hashed
            .sort_unstable_by_key(|(hash, element)| (*hash, element.index()));
        for alike in self.hashed.chunk_by(|a, b| a.0 == b.0) {
            for (earlier, &(_, element)) in alike.iter().enumerate() {
                if alike
                    .iter()
                    .take(earlier)
                    .any(|&(_, other)| self.equal(other, element, numbers))
                {
                    repeats.push(element);
                }
            }
        }
        repeats.sort_unstable_by_key(|element| element.index());
        repeats
    }

    fn scalar(&self, value: Value<'d>, numbers: Numbers) -> (Kind, bool, Cow<'d, str>) {
        self.steps.set(self.steps.get() + steps_to_read(value));
        let spelled = value.as_number().filter(|_| numbers == Numbers::BySpelling);
        (
            value.kind(),
            self.byte_strings.contains(value),
            spelled.map_or_else(|| comparable(value), Cow::from),
        )
    }

    fn hash(&mut self, value: Value<'d>, numbers: Numbers) -> u64 {
        if !value.is_container() {
            return self.hasher.hash_one(self.scalar(value, numbers));
        }
        self.steps.set(self.steps.get() + 1);
        let key = is_large(value).then_some((value.index(), numbers));
        if let Some(&hash) = key.and_then(|key| self.known.get(&key)) {
            return hash;
        }
        let hash = descend(|| {
            let mut hash = self.hasher.hash_one(value.kind());
            for element in value.elements() {
                let next = self.hash(element, numbers);
                hash = self.hasher.hash_one((hash, next));
            }
            // A sum is blind to the order of members.
            for member in value.members() {
                self.steps.set(self.steps.get() + steps_to_read(member.key));
                let next = self.hash(member.value, numbers);
                hash = hash.wrapping_add(self.hasher.hash_one((member.name, next)));
            }
            hash
        });
        self.known.extend(key.map(|key| (key, hash)));
        hash
    }

    fn equal(&self, a: Value<'d>, b: Value<'d>, numbers: Numbers) -> bool {
        if !a.is_container() || a.kind() != b.kind() {
            return self.scalar(a, numbers) == self.scalar(b, numbers);
        }
        let [ours, theirs] = [a, b].map(|container| {
            let mut members: Vec<_> = container.members().collect();
            members.sort_by(|a, b| a.name.cmp(&b.name));
            let members = members.into_iter().flat_map(|member| [member.key, member.value]);
            members.chain(container.elements()).collect::<Vec<_>>()
        });
        ours.len() == theirs.len() && descend(|| ours.iter().zip(&theirs).all(|(&a, &b)| self.equal(a, b, numbers)))
    }
}
