//! An immutable map from small integers, whose copies share their structure.
//!
//! A type has all the properties of its bases. Copying them would make a chain of `$extends` quadratic, and
//! walking the chain for each member of an instance would too. This is a big-endian Patricia tree (Okasaki
//! and Gill, "Fast Mergeable Integer Maps"): a union skips whatever its operands share, so a type costs
//! little more than what it adds, even where its bases have bases in common.

use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) struct IdMap<V>(Option<Arc<Node<V>>>);

/// A path is at most 33 nodes long, which bounds all recursion here.
#[derive(Debug)]
struct Node<V> {
    /// A leaf's key, or one of the keys under a fork. They all agree above `bit`.
    key: u32,
    /// The highest bit in which the keys under a fork differ, and 0 in a leaf.
    bit: u32,
    len: usize,
    content: Content<V>,
}

#[derive(Debug)]
enum Content<V> {
    Leaf(V),
    Fork([Arc<Node<V>>; 2]),
}

impl<V> Default for IdMap<V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<V: Copy> IdMap<V> {
    pub(super) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.len)
    }

    #[inline]
    pub(super) fn get(&self, key: u32) -> Option<V> {
        let mut node = self.0.as_deref()?;
        loop {
            match &node.content {
                Content::Leaf(value) => return (node.key == key).then_some(*value),
                Content::Fork(sides) => node = &sides[usize::from(key & node.bit != 0)],
            }
        }
    }

    #[inline]
    pub(super) fn contains(&self, key: u32) -> bool {
        self.get(key).is_some()
    }

    /// Sets the value of `key`, leaving every copy of the map as it was.
    pub(super) fn insert(&mut self, key: u32, value: V) {
        let leaf = Arc::new(Node {
            key,
            bit: 0,
            len: 1,
            content: Content::Leaf(value),
        });
        self.0 = Some(
            self.0
                .as_ref()
                .map_or_else(|| leaf.clone(), |old| union(&leaf, old, &mut 0)),
        );
    }

    /// Adds the entries of `other` whose keys are new, and counts the nodes that this visits in `work`.
    pub(super) fn absorb(&mut self, other: &Self, work: &mut usize) {
        self.0 = match (&self.0, &other.0) {
            (Some(first), Some(second)) => Some(union(first, second, work)),
            (first, second) => first.as_ref().or(second.as_ref()).cloned(),
        };
    }

    /// The entries, by ascending key.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, V)> {
        let (mut next, mut later) = (self.0.as_deref(), Vec::new());
        std::iter::from_fn(move || {
            loop {
                let node = next.take().or_else(|| later.pop())?;
                match &node.content {
                    Content::Leaf(value) => return Some((node.key, *value)),
                    Content::Fork([low, high]) => {
                        later.push(&**high);
                        next = Some(low);
                    }
                }
            }
        })
    }
}

/// Where both have a key, the value in `first` holds.
fn union<V>(first: &Arc<Node<V>>, second: &Arc<Node<V>>, work: &mut usize) -> Arc<Node<V>> {
    if Arc::ptr_eq(first, second) {
        return first.clone();
    }
    *work += 1;
    let split = (first.key ^ second.key)
        .checked_ilog2()
        .map_or(0, |position| 1 << position);
    let bit = split.max(first.bit).max(second.bit);
    let [low, high] = match (&first.content, &second.content) {
        _ if split > first.bit.max(second.bit) => if first.key & split == 0 {
            [first, second]
        } else {
            [second, first]
        }
        .map(Arc::clone),
        (Content::Fork(ours), Content::Fork(theirs)) if first.bit == second.bit => {
            [0, 1].map(|side| union(&ours[side], &theirs[side], work))
        }
        (Content::Fork(sides), _) if first.bit == bit => {
            replace(sides, second.key & bit != 0, |side| union(side, second, work))
        }
        (_, Content::Fork(sides)) => replace(sides, first.key & bit != 0, |side| union(first, side, work)),
        (_, Content::Leaf(_)) => return first.clone(),
    };
    // Reuse an operand that is already the result. If both are, take the same one whichever came first, so that
    // maps that were built apart come to share their nodes.
    let is_result = |node: &&Arc<Node<V>>| match &node.content {
        Content::Fork([a, b]) => Arc::ptr_eq(a, &low) && Arc::ptr_eq(b, &high),
        Content::Leaf(_) => false,
    };
    match [first, second]
        .into_iter()
        .filter(is_result)
        .min_by_key(|node| Arc::as_ptr(node))
    {
        Some(node) => node.clone(),
        None => Arc::new(Node {
            key: low.key,
            bit,
            len: low.len + high.len,
            content: Content::Fork([low, high]),
        }),
    }
}

fn replace<T: Clone>([low, high]: &[T; 2], upper: bool, change: impl FnOnce(&T) -> T) -> [T; 2] {
    if upper {
        [low.clone(), change(high)]
    } else {
        [change(low), high.clone()]
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::IdMap;

    fn entries() -> impl Strategy<Value = Vec<(u32, u8)>> {
        prop::collection::vec((prop_oneof![0..40u32, any::<u32>()], any::<u8>()), 0..40)
    }

    fn extended(base: &IdMap<u8>, entries: &[(u32, u8)]) -> IdMap<u8> {
        let mut map = base.clone();
        entries.iter().for_each(|&(key, value)| map.insert(key, value));
        map
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_an_ordinary_map(shared in entries(), first in entries(), second in entries()) {
            let base = extended(&IdMap::default(), &shared);
            let mut map = extended(&base, &first);
            map.absorb(&extended(&base, &second), &mut 0);
            let model: BTreeMap<_, _> = [second, shared, first].concat().into_iter().collect();
            prop_assert_eq!(map.len(), model.len());
            prop_assert!((0..41).chain(model.keys().copied()).all(|key| map.get(key) == model.get(&key).copied()));
            prop_assert!(map.iter().eq(model));
        }
    }

    #[test]
    fn a_union_skips_what_is_shared() {
        let base = extended(&IdMap::default(), &(0..4096).map(|key| (key, 0)).collect::<Vec<_>>());
        let mut work = 0;
        extended(&base, &[(7, 1)]).absorb(&extended(&base, &[(4000, 2)]), &mut work);
        assert_eq!(work, 25);
    }

    #[test]
    fn maps_that_keep_absorbing_each_other_keep_sharing() {
        let (mut a, mut b, mut work) = (IdMap::default(), IdMap::default(), 0);
        for key in 0..4096 {
            let before = a.clone();
            a.absorb(&b, &mut work);
            b.absorb(&before, &mut work);
            a.insert(2 * key, ());
            b.insert(2 * key + 1, ());
        }
        assert!(work < 4096 * 100, "{work}");
    }
}
