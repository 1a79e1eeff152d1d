//! The manual keeps up with the catalogues.

use std::path::Path;

use wirecheck_reference::specs;
use wirecheck_suites::Suite;

#[test]
fn every_ruling_is_in_the_manual() {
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
        for ruling in Suite::built_in(spec).unwrap().catalogue.rulings {
            let short = ruling.id.trim_start_matches(&format!("{name}.ruling."));
            assert!(
                page.contains(&format!("{short}`")),
                "{} is not in docs/specs/{name}.md",
                ruling.id
            );
        }
    }
}
