//! RFC 6901 pointers, to a value and from one.

use std::borrow::Cow;
use std::fmt::Write;

use super::{Kind, Value};

/// Extends `pointer` by one member name or index, escaping `~` and `/`.
pub fn push_token(pointer: &mut String, token: &str) {
    pointer.push('/');
    if memchr::memchr2(b'~', b'/', token.as_bytes()).is_none() {
        return pointer.push_str(token);
    }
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
        self.path_within(usize::MAX).0
    }

    /// The pointer to this value if it has at most about `max_bytes`, and otherwise to the nearest container whose
    /// pointer has. The flag says whether it is this value's own. The work is bounded however long the names are.
    pub(crate) fn path_within(self, max_bytes: usize) -> (String, bool) {
        let followed = self
            .document
            .trail
            .try_lock()
            .ok()
            .and_then(|mut trail| trail.follow(self));
        let mut pointer = String::new();
        for (container, step) in followed.unwrap_or_else(|| self.linked_way()) {
            let name = (container.kind() == Kind::Object).then(|| self.document.value(step));
            if pointer.len() + name.map_or(0, |name| name.span().len()) > max_bytes {
                return (pointer, false);
            }
            match name {
                Some(name) => push_token(&mut pointer, &name.as_str().unwrap_or_default()),
                None => _ = write!(pointer, "/{step}"),
            }
        }
        (pointer, true)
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
