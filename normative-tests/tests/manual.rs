//! The manual keeps up with the catalogues.

use std::path::Path;

use wirecheck_reference::specs;
use wirecheck_suites::Suite;

#[test]
fn the_manual_lists_or_links_to_every_ruling() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    for spec in specs() {
        let name = spec.info().name;
        let pages = [
            "validate.md".to_owned(),
            format!("specs/{name}.md"),
            format!("specs/{name}-companions.md"),
        ];
        let page = pages
            .map(|page| std::fs::read_to_string(docs.join(page)).unwrap_or_default())
            .concat();
        // A page that links to the spec's own rulings need not repeat them.
        let source = format!("../../normative-tests/{name}/rulings.json");
        let is_linked = page.contains(&format!("]({source})")) && docs.join("specs").join(source).is_file();
        let own = format!("{name}.ruling.");
        let rulings = Suite::built_in(spec).unwrap().catalogue.rulings;
        for ruling in rulings
            .iter()
            .filter(|ruling| !(is_linked && ruling.id.starts_with(&own)))
        {
            let short = ruling.id.trim_start_matches(&own);
            assert!(
                page.contains(&format!("{short}`")),
                "{} is not in docs/specs/{name}.md",
                ruling.id
            );
        }
    }
}
