//! Tests on text that is mostly short, such as names and ids. For these a call to `memcmp`, or a loop over bytes,
//! costs more than the test itself. Each looks at fixed-size pieces, of which the last may overlap the one before.

/// Whether `test` holds for each byte of `text`. It should have no branches, so that it is vectorised.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn all(text: &[u8], test: impl Fn(u8) -> bool + Copy) -> bool {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece<const N: usize>(piece: &[u8; N], test: impl Fn(u8) -> bool) -> bool {
        piece.iter().fold(true, |holds, &byte| holds & test(byte))
    }
    if let Some(last) = text.last_chunk::<16>() {
        text.as_chunks::<16>().0.iter().all(|chunk| piece(chunk, test)) && piece(last, test)
    } else if let Some((first, last)) = ends::<8>(text) {
        piece(first, test) & piece(last, test)
    } else {
        text.iter().all(|&byte| test(byte))
    }
}

/// The same as `==`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            0 => true,
            length @ 1..4 => (a[0], a[length / 2], a[length - 1]) == (b[0], b[length / 2], b[length - 1]),
            4..8 => ends::<4>(a) == ends::<4>(b),
            8..=16 => ends::<8>(a) == ends::<8>(b),
            _ => a == b,
        }
}

/// A number below 64 that seldom is the same for two names of one object.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn hash(name: &[u8]) -> usize {
    let byte = |byte: Option<&u8>| usize::from(byte.copied().unwrap_or_default());
    (name.len() * 23 + byte(name.first()) * 7 + byte(name.last())) % 64
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn ends<const N: usize>(text: &[u8]) -> Option<(&[u8; N], &[u8; N])> {
    text.first_chunk().zip(text.last_chunk())
}

#[cfg(test)]
mod tests {
    use super::{all, same};

    #[test]
    fn no_byte_is_overlooked_at_any_length() {
        for length in 0..70 {
            let text = vec![b'a'; length];
            assert!(all(&text, |byte| byte == b'a') && same(&text, &text.clone()));
            assert!(!same(&text, &vec![b'a'; length + 1]));
            for at in 0..length {
                let mut other = text.clone();
                other[at] = b'b';
                assert!(!all(&other, |byte| byte == b'a'), "{at} of {length}");
                assert!(!same(&text, &other), "{at} of {length}");
            }
        }
    }
}
