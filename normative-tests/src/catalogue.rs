//! Reads `requirements.json` and `rulings.json`.

use wirecheck_model::{ByEdition, Catalogue, Requirement, Ruling};

use crate::manifest::{Manifest, applies};
use crate::problem::Problem;
use crate::tree::Tree;

pub(crate) const REQUIREMENTS: &str = "requirements.json";
pub(crate) const RULINGS: &str = "rulings.json";

/// Adds what `tree` lists for `edition`. Each link becomes a URL, by the texts that `manifest` names.
pub(crate) fn extend(
    catalogue: &mut Catalogue,
    tree: &Tree,
    manifest: &Manifest,
    edition: &str,
) -> Result<(), Problem> {
    let mut requirements: Vec<Requirement> = tree.json(REQUIREMENTS)?.unwrap_or_default();
    let mut rulings: Vec<Ruling> = tree.json(RULINGS)?.unwrap_or_default();
    requirements.retain(|entry| applies(&entry.editions, edition));
    rulings.retain(|entry| applies(&entry.editions, edition));

    let links = requirements.iter_mut().map(|entry| &mut entry.link);
    for link in links.chain(rulings.iter_mut().map(|entry| &mut entry.link)) {
        let url = link
            .as_ref()
            .and_then(|link| url(link.get(edition)?, manifest, edition));
        *link = url.map(ByEdition::All);
    }
    catalogue.requirements.extend(requirements);
    catalogue.rulings.extend(rulings);
    Ok(())
}

/// A link ends up in a page, so only a web address is taken.
fn url(link: &str, manifest: &Manifest, edition: &str) -> Option<String> {
    let (text, anchor) = link.split_at(link.find('#').unwrap_or(link.len()));
    let base = manifest.texts.get(text).map_or(Some(text), |urls| urls.get(edition))?;
    (base.starts_with("https://") || base.starts_with("http://")).then(|| format!("{base}{anchor}"))
}
