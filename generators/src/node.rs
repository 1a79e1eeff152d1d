//! A JSON value under construction. Unlike a parsed one, it can hold what is wrong.

use wirecheck_reference::json::push_token;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Null,
    Bool(bool),
    /// As it is to be spelled.
    Number(String),
    String(String),
    Array(Vec<Node>),
    /// In order. A name may be repeated.
    Object(Vec<(String, Node)>),
    /// Bytes that are written as they are, JSON or not.
    Raw(Vec<u8>),
}

impl Node {
    pub(crate) fn number(spelling: impl ToString) -> Self {
        Self::Number(spelling.to_string())
    }

    pub(crate) fn array<T: Into<Self>>(elements: impl IntoIterator<Item = T>) -> Self {
        Self::Array(elements.into_iter().map(Into::into).collect())
    }

    pub(crate) fn object<N: Into<String>>(members: impl IntoIterator<Item = (N, Self)>) -> Self {
        Self::Object(members.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Self> {
        let Self::Object(members) = self else { return None };
        members.iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// Replaces an object's member, or adds it at the end.
    pub(crate) fn set(&mut self, name: &str, value: impl Into<Self>) {
        let Self::Object(members) = self else { return };
        match members.iter_mut().find(|(key, _)| key == name) {
            Some((_, slot)) => *slot = value.into(),
            None => members.push((name.to_owned(), value.into())),
        }
    }

    pub(crate) fn remove(&mut self, name: &str) -> Option<Self> {
        let Self::Object(members) = self else { return None };
        Some(members.remove(members.iter().position(|(key, _)| key == name)?).1)
    }

    /// The value at an RFC 6901 pointer.
    pub(crate) fn at_mut(&mut self, pointer: &str) -> Option<&mut Self> {
        pointer.split('/').skip(1).try_fold(self, |node, token| match node {
            Self::Array(elements) => elements.get_mut(token.parse::<usize>().ok()?),
            Self::Object(members) => {
                let unescaped = token.contains('~').then(|| token.replace("~1", "/").replace("~0", "~"));
                let name = unescaped.as_deref().unwrap_or(token);
                members.iter_mut().find(|(key, _)| *key == name).map(|(_, value)| value)
            }
            _ => None,
        })
    }

    /// Every value with its pointer, this one first, each before its contents.
    pub(crate) fn walk(&self) -> Vec<(String, &Self)> {
        let mut found = vec![(String::new(), self)];
        let mut next = 0;
        while let Some((path, node)) = found.get(next).cloned() {
            match node {
                Self::Array(elements) => found.extend(
                    elements
                        .iter()
                        .enumerate()
                        .map(|(index, value)| (child(&path, index), value)),
                ),
                Self::Object(members) => found.extend(members.iter().map(|(name, value)| (child(&path, name), value))),
                _ => {}
            }
            next += 1;
        }
        found
    }
}

/// The pointer one member name or index below `path`.
pub(crate) fn child(path: &str, token: impl ToString) -> String {
    let token = token.to_string();
    let mut pointer = String::with_capacity(path.len() + 1 + token.len());
    pointer.push_str(path);
    push_token(&mut pointer, &token);
    pointer
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<String> for Node {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl From<bool> for Node {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}
