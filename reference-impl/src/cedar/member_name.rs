//! Names the field that an error is in. A path such as `/entries/7/values/0` means little to whoever owns the data.

use std::fmt::{self, Display};

use super::notation::{Invariant, Production, Target};
use crate::json::{Kind, Value};
use crate::sink::Quoted;

/// The key of an embedding, or of an entry of an instance.
#[derive(Clone, Copy)]
pub(super) struct MemberName<'d> {
    noun: &'static str,
    key: Value<'d>,
    /// The key of the nested instance that has the entry.
    outer: Option<Value<'d>>,
}

impl<'d> MemberName<'d> {
    /// The name of `member`, if it has a key. `production` is absent if its kind is not known.
    pub(super) fn of(member: Value<'d>, production: Option<&Production>, outer: Option<Self>) -> Option<Self> {
        let key = member.get("key").filter(|key| key.kind() == Kind::String)?;
        let noun = match production.map(|production| (production.name, production.invariant)) {
            Some((_, Some(Invariant::Embedding(Target::Field(_)))) | ("FieldValue" | "FieldEntry", _)) => "field",
            Some((_, Some(Invariant::Embedding(Target::Template) | Invariant::NestedInstance))) => "nested template",
            _ => "member",
        };
        Some(Self {
            noun,
            key,
            outer: outer.map(|outer| outer.key),
        })
    }

    /// `message`, after the name. An error in the key itself shows the key already.
    pub(super) fn before(name: Option<Self>, at: Value<'d>, message: impl Display) -> impl Display {
        Named(name.filter(|name| name.key.index() != at.index()), message)
    }
}

struct Named<'d, M>(Option<MemberName<'d>>, M);

impl<M: Display> Display for Named<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(MemberName { noun, key, outer }) = self.0 {
            write!(f, "{noun} {}", Quoted(key))?;
            outer.map_or(Ok(()), |outer| write!(f, " of {}", Quoted(outer)))?;
            f.write_str(": ")?;
        }
        self.1.fmt(f)
    }
}
