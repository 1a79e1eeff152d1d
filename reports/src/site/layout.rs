//! What every page has around its content.

use data_encoding::BASE64;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

use super::links;
use crate::formats;
use crate::results::Results;
use crate::text::visible;

const ICON: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'><rect width='32' height='32' rx='8' \
    fill='#1f5fbf'/><path d='M8 17l6 6L24 10' fill='none' stroke='#fff' stroke-width='3' stroke-linecap='round' \
    stroke-linejoin='round'/></svg>";

pub(super) struct Page {
    /// From the site's root.
    pub(super) path: String,
    pub(super) title: String,
    pub(super) content: Markup,
}

/// An SVG image as an address that needs no request.
pub(super) fn image(svg: &str) -> String {
    format!("data:image/svg+xml;base64,{}", BASE64.encode(svg.as_bytes()))
}

impl Page {
    /// Its path and its HTML.
    pub(super) fn render(self, results: &Results<'_>) -> (String, String) {
        // A browser hashes the text with plain line ends, whatever the checkout gave these files.
        let [style, script] = [include_str!("site.css"), include_str!("site.js")].map(|text| text.replace('\r', ""));
        let [style_hash, script_hash] = [&style, &script].map(|text| BASE64.encode(&Sha256::digest(text)));
        let policy = format!(
            "default-src 'none'; img-src data:; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'; \
             base-uri 'none'; form-action 'none'"
        );
        let root = "../".repeat(self.path.matches('/').count());
        let link = |path: &str, label: &str| {
            html! { a href={ (root) (path) } aria-current=[(path == self.path).then_some("page")] { (label) } }
        };
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(policy);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="color-scheme" content="light dark";
                    title { (visible(&self.title)) " · wirecheck" }
                    link rel="icon" href=(image(ICON));
                    style { (PreEscaped(&style)) }
                }
                body {
                    a.skip href="#content" { "Skip to the content" }
                    header.top {
                        a.brand href={ (root) (links::INDEX) } {
                            img src=(image(ICON)) alt="" width="24" height="24";
                            "wirecheck"
                        }
                        nav aria-label="Site" {
                            (link(links::INDEX, "Results"))
                            (link(links::INTEROP, "Interoperability"))
                            (link(links::QUESTIONS, "Questions"))
                            (link(links::FINDINGS, "Findings"))
                        }
                    }
                    main #content { (self.content) }
                    footer {
                        span { "Drawn by wirecheck " (env!("CARGO_PKG_VERSION")) (as_of(results)) }
                        nav aria-label="Other formats" {
                            (link(formats::JUNIT, "JUnit"))
                            (link(formats::EARL, "EARL"))
                            (link(formats::SUMMARY, "Markdown"))
                        }
                    }
                    script type="module" { (PreEscaped(&script)) }
                }
            }
        };
        (self.path, page.into_string() + "\n")
    }
}

fn as_of(results: &Results<'_>) -> String {
    let latest = results
        .implementations
        .iter()
        .flat_map(|implementation| &implementation.runs)
        .filter_map(|run| run.start())
        .max();
    latest
        .map(|latest| format!(" from runs up to {}", latest.date_naive()))
        .unwrap_or_default()
}
