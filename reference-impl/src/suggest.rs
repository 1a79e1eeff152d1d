//! "Did you mean" hints for a near miss of a known word.

use std::fmt;

/// Longer words are not compared, since the work grows with the product of the two lengths.
const MAX_WORD_BYTES: usize = 64;
/// Only so many of the known words are tried, so that a hint costs a bounded amount of work.
const MAX_CANDIDATES: usize = 2000;
/// Fewer long words are tried: comparing two words takes a step for each pair of their bytes.
const MAX_STEPS: usize = 200_000;

/// The known word that is closest to `given`, if one is close enough to be a slip of the hand.
/// Case is ignored, and of equally close words the first wins.
pub(crate) fn nearest<W: AsRef<str>>(given: &str, known: impl IntoIterator<Item = W>) -> Option<W> {
    if given.is_empty() || given.len() > MAX_WORD_BYTES {
        return None;
    }
    let lower = given.trim().to_lowercase();
    let allowed = (lower.chars().count() / 3).min(3);
    let distance = |word: &str| {
        let bytes_per_edit = if word.is_ascii() && lower.is_ascii() { 1 } else { 4 };
        let comparable = word != given && word.len().abs_diff(lower.len()) <= allowed * bytes_per_edit;
        let distance = comparable.then(|| strsim::osa_distance(&lower, &word.to_lowercase()));
        distance.filter(|&distance| distance <= allowed)
    };
    let candidates = known
        .into_iter()
        .take(MAX_CANDIDATES.min(MAX_STEPS / (given.len() * given.len())));
    let close = candidates.filter_map(|word| Some((distance(word.as_ref())?, word)));
    close.min_by_key(|(distance, _)| *distance).map(|(_, word)| word)
}

/// Displays as `; did you mean "clay"?`, or as nothing. The search runs only if the message is written.
pub(crate) struct DidYouMean<'a, I>(pub(crate) &'a str, pub(crate) I);

impl<I: IntoIterator<Item: AsRef<str>> + Clone> fmt::Display for DidYouMean<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match nearest(self.0, self.1.clone()) {
            Some(word) => write!(f, "; did you mean {}?", crate::json::quote(word.as_ref())),
            None => Ok(()),
        }
    }
}

/// For an `object` that lacks the member `name`. Displays as `; did you mean "type" for "tpye"?` if it has a member
/// whose name is close, or as nothing.
pub(crate) struct Misspelled<'a> {
    pub(crate) object: crate::json::Value<'a>,
    pub(crate) name: &'a str,
}

impl fmt::Display for Misspelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match nearest(self.name, self.object.members().map(|member| member.name)) {
            Some(found) => write!(f, "; did you mean {:?} for {}?", self.name, crate::json::quote(&found)),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::DidYouMean;

    #[test]
    fn only_a_near_miss_gets_a_hint() {
        let hint = |given| DidYouMean(given, ["sand", "clay", "id", "loam"]).to_string();
        assert_eq!(hint("caly"), "; did you mean \"clay\"?");
        assert_eq!(hint("ID"), "; did you mean \"id\"?");
        assert_eq!([hint("peat"), hint("in"), hint("")], ["", "", ""]);
    }
}
