//! Choices that cannot fail. When the bytes run out, each gives its first and simplest answer.

use arbitrary::Unstructured;

/// Whether [`Dice::several`] makes one more thing.
const GOES_ON: &[(usize, bool)] = &[(2, false), (3, true)];

pub(crate) struct Dice<'u, 'b>(&'u mut Unstructured<'b>);

impl<'u, 'b> Dice<'u, 'b> {
    pub(crate) fn new(bytes: &'u mut Unstructured<'b>) -> Self {
        Self(bytes)
    }

    /// From `low` to `high`, both included. Drawn as 64 bits, so that the word size does not matter.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        let span = high.saturating_sub(low) as u64;
        // `arbitrary` would take one byte modulo the span, which favours low answers when the span is wide.
        let drawn = match span {
            32..0x1000 => self.0.int_in_range(0..=0xFFFF).map(|wide: u64| wide % (span + 1)),
            _ => self.0.int_in_range(0..=span),
        };
        low + drawn.unwrap_or_default() as usize
    }

    /// An index into `count` things; 0 if there are none.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.between(0, count.saturating_sub(1))
    }

    /// True once in `times`, and never when the bytes have run out.
    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) + 1 == times
    }

    /// Either answer, equally often. It is false when the bytes have run out.
    pub(crate) fn coin(&mut self) -> bool {
        self.one_in(2)
    }

    /// One entry of a table that is not empty, as often as its weight says. List the plainest first.
    pub(crate) fn weighted<T: Copy>(&mut self, table: &[(usize, T)]) -> T {
        let mut drawn = self.below(table.iter().map(|(weight, _)| weight).sum());
        for &(weight, entry) in table {
            match drawn.checked_sub(weight) {
                Some(rest) => drawn = rest,
                None => return entry,
            }
        }
        table[0].1
    }

    /// One entry of a table, which must not be empty. List the plainest first.
    pub(crate) fn pick<T: Copy>(&mut self, table: &[T]) -> T {
        table[self.below(table.len())]
    }

    /// One of `items`, if there are any.
    pub(crate) fn choose<'t, T>(&mut self, items: &'t [T]) -> Option<&'t T> {
        items.get(self.below(items.len()))
    }

    /// From `least` to `most` things, usually few. Whether to go on is drawn before each, and no count is drawn
    /// first. So when the shrinker removes one thing's bytes, the other things stay as they were.
    pub(crate) fn several<T>(
        &mut self,
        least: usize,
        most: usize,
        mut make: impl FnMut(&mut Self, usize) -> T,
    ) -> Vec<T> {
        let mut made = Vec::new();
        while made.len() < least || (made.len() < most && self.weighted(GOES_ON)) {
            made.push(make(self, made.len()));
        }
        made
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 0..items.len() {
            items.swap(at, self.between(at, items.len() - 1));
        }
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.0.int_in_range(0..=u64::MAX).unwrap_or_default()
    }
}

/// The output function of SplitMix64. It is spelled out here so that no upgrade can change what a seed means.
pub(crate) fn mix(state: u64) -> u64 {
    let z = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

/// `length` bytes of SplitMix64, rounded up to eight.
pub(crate) fn stream(seed: u64, length: usize) -> Vec<u8> {
    let mut state = mix(seed);
    let mut bytes = vec![0; length.next_multiple_of(8)];
    for word in bytes.chunks_exact_mut(8) {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        word.copy_from_slice(&mix(state).to_le_bytes());
    }
    bytes
}

/// Runs `body` with dice of its own. Seed 0 gives dice that have run out.
pub(crate) fn with_seed<T>(seed: u64, body: impl FnOnce(&mut Dice<'_, '_>) -> T) -> T {
    let bytes = stream(seed, if seed == 0 { 0 } else { 2048 });
    body(&mut Dice::new(&mut Unstructured::new(&bytes)))
}
