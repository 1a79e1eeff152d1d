//! RFC 6901 pointers, to a value and from one.

use std::borrow::Cow;

use super::{Kind, Value};

/// Extends `pointer` by one member name or index, escaping `~` and `/`.
pub fn push_token(pointer: &mut String, token: &str) {
    pointer.push('/');
    for character in token.chars() {
        match character {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            _ => pointer.push(character),
        }
    }
}

/// The decoded tokens of `pointer`, unless it is malformed.
pub(crate) fn tokens(pointer: &str) -> Option<impl Iterator<Item = Cow<'_, str>>> {
    let rooted = pointer.is_empty() || pointer.starts_with('/');
    let escaped = pointer.split('~').skip(1).all(|after| after.starts_with(['0', '1']));
    (rooted && escaped).then(|| {
        pointer.split('/').skip(1).map(|token| {
            if token.contains('~') {
                token.replace("~1", "/").replace("~0", "~").into()
            } else {
                token.into()
            }
        })
    })
}

impl<'d> Value<'d> {
    /// The value that `pointer` leads to from this one.
    pub fn pointer(self, pointer: &str) -> Option<Value<'d>> {
        tokens(pointer)?.try_fold(self, |value, token| match value.kind() {
            Kind::Array => value
                .elements()
                .nth(token.parse().ok().filter(|index: &usize| index.to_string() == token)?),
            _ => value.get(&token),
        })
    }

    /// The container that holds this value. The first call indexes the whole document.
    pub fn parent(self) -> Option<Value<'d>> {
        (self.index != 0).then(|| self.document.value(self.document.links()[self.index()].parent))
    }

    /// The pointer from the root to this value. Many calls are quickest in document order.
    pub fn path(self) -> String {
        let followed = self
            .document
            .trail
            .try_lock()
            .ok()
            .and_then(|mut trail| trail.follow(self));
        let mut pointer = String::new();
        for (container, step) in followed.unwrap_or_else(|| self.linked_way()) {
            match container.kind() {
                Kind::Array => push_token(&mut pointer, &step.to_string()),
                _ => push_token(&mut pointer, &self.document.value(step).as_str().unwrap_or_default()),
            }
        }
        pointer
    }

    /// What [`Trail::follow`](super::trail::Trail::follow) gives, by the index of the whole document.
    fn linked_way(self) -> Vec<(Value<'d>, u32)> {
        let lineage = std::iter::successors(Some(self), |value| value.parent());
        let step = |value: Value<'d>| Some((value.parent()?, self.document.links()[value.index()].step));
        let mut way: Vec<_> = lineage.filter_map(step).collect();
        way.reverse();
        way
    }
}
