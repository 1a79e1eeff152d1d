//! Safe file names for implementations and specs, whatever a record calls them.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

const LENGTH: usize = 48;

/// A different file name for each of `things`, which are distinct pairs of a name and a qualifier.
///
/// A badge's address should outlive a release, so the qualifier is used only to tell equal names apart.
/// The result is of `a-z`, `0-9`, `-` and `_`, and does not depend on the order of `things`.
pub(crate) fn slugs(things: &[(&str, &str)]) -> Vec<String> {
    let mut slugs: Vec<_> = things.iter().map(|(name, _)| plain(name)).collect();
    let qualified = |(_, qualifier): (&str, &str)| plain(qualifier);
    let hashed = |thing: (&str, &str)| data_encoding::HEXLOWER.encode(&Sha256::digest(format!("{thing:?}"))[..8]);
    for suffix in [qualified, hashed] {
        let mut uses = HashMap::<String, usize>::new();
        slugs
            .iter()
            .for_each(|slug| *uses.entry(slug.clone()).or_default() += 1);
        for (slug, &thing) in slugs
            .iter_mut()
            .zip(things)
            .filter(|(slug, _)| uses.get(&**slug) > Some(&1))
        {
            *slug = format!("{slug}_{}", suffix(thing));
        }
    }
    slugs
}

fn plain(name: &str) -> String {
    let words = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let mut slug = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    slug.truncate(LENGTH);
    match slug.trim_end_matches(|character: char| character.is_ascii_digit()) {
        // Windows keeps these names for devices.
        "con" | "prn" | "aux" | "nul" | "com" | "lpt" => slug + "-x",
        _ if slug.is_empty() => "unnamed".to_owned(),
        _ => slug,
    }
}

#[cfg(test)]
mod tests {
    use super::slugs;

    #[test]
    fn a_name_cannot_choose_a_path() {
        let names = [
            ("../../etc/x", ""),
            ("C:\\x y", ""),
            ("NUL", ""),
            ("日本", ""),
            ("cedar@2026-05", ""),
        ];
        assert_eq!(slugs(&names), ["etc-x", "c-x-y", "nul-x", "unnamed", "cedar-2026-05"]);
    }

    #[test]
    fn only_equal_names_are_qualified() {
        assert_eq!(
            slugs(&[("a", "1.0"), ("b", "1.0"), ("A", "2.0")]),
            ["a_1-0", "b", "a_2-0"]
        );
        let hashed = slugs(&[("a b", "1"), ("a/b", "1")]);
        assert!(hashed[0].starts_with("a-b_1_") && hashed[0] != hashed[1], "{hashed:?}");
    }
}
