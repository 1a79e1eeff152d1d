//! Results as a SARIF 2.1.0 log. Section numbers are that standard's.
//!
//! The results are written as they come. The rules that they cite, and the files that got no verdict, follow them.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use wirecheck_reference::{Diagnostic, Location};

use super::examined::Examined;
use super::json::write;

const OPENING: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","newlineSequences":["\r\n","\n","\r"],"results":["#
);

#[derive(Default)]
pub(super) struct SarifLog {
    has_results: bool,
    rules: BTreeSet<&'static str>,
    /// The level, text, file and location of each remark that is about a whole file.
    notifications: Vec<(&'static str, String, String, Option<Location>)>,
    lacks_a_verdict: bool,
}

impl SarifLog {
    pub(super) fn print(&mut self, out: &mut dyn Write, name: &str, examined: &Examined) -> io::Result<()> {
        let report = &examined.report;
        // A rule that could not be decided has the kind "open", and then no level (§3.27.9, §3.27.10).
        let lists = [
            (&report.errors, "fail", "error"),
            (&report.unchecked, "open", "none"),
            (&report.warnings, "fail", "warning"),
        ];
        for (list, kind, level) in lists {
            for diagnostic in list {
                self.rules.insert(diagnostic.requirement);
                let is_first = !std::mem::replace(&mut self.has_results, true);
                writeln!(out, "{}", if is_first { OPENING } else { "," })?;
                let mut result = result(name, diagnostic);
                (result["kind"], result["level"]) = (kind.into(), level.into());
                result["properties"]["spec"] = examined.spec.map(|spec| spec.info().id()).into();
                write(out, &result)?;
            }
        }
        let omitted =
            (report.omitted > 0).then(|| format!("{} more are not listed; raise --max-errors", report.omitted));
        for remark in report.notes.iter().chain(&examined.help).cloned().chain(omitted) {
            self.notifications.push(("note", remark, name.to_owned(), None));
        }
        if let Some(no_verdict) = &examined.no_verdict {
            self.lacks_a_verdict = true;
            self.notifications.push((
                "error",
                no_verdict.message.clone(),
                name.to_owned(),
                no_verdict.location.clone(),
            ));
        }
        Ok(())
    }

    pub(super) fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        let rule = |id| json!({"id": id, "help": message(&format!("Run `wirecheck explain {id}` to read the rule."))});
        let rules: Vec<_> = self.rules.iter().map(rule).collect();
        write!(out, "{}\n],\"tool\":", if self.has_results { "" } else { OPENING })?;
        write(
            out,
            &json!({"driver": {"name": "wirecheck", "version": env!("CARGO_PKG_VERSION"), "rules": rules}}),
        )?;
        write!(
            out,
            r#","invocations":[{{"executionSuccessful":{},"toolExecutionNotifications":["#,
            !self.lacks_a_verdict
        )?;
        for (index, (level, text, file, at)) in self.notifications.iter().enumerate() {
            writeln!(out, "{}", if index == 0 { "" } else { "," })?;
            write(
                out,
                &json!({"level": level, "message": message(text), "locations": [location(file, at.as_ref())]}),
            )?;
        }
        writeln!(out, "]}}]}}]}}")
    }
}

fn result(name: &str, diagnostic: &Diagnostic) -> Value {
    json!({
        "ruleId": diagnostic.requirement,
        "message": message(&diagnostic.message),
        "locations": [location(diagnostic.source.as_deref().unwrap_or(name), diagnostic.location.as_ref())],
        "properties": {"category": diagnostic.category.as_str(), "path": diagnostic.path},
    })
}

/// Braces would be placeholders (§3.11.5), and square brackets links (§3.11.6).
fn message(text: &str) -> Value {
    let escapes = [("{", "{{"), ("}", "}}"), ("[", "\\["), ("]", "\\]")];
    // A backslash of the text's own must not cancel the one that is put before a bracket.
    let text = text.replace("\\[", "\\\\[").replace("\\]", "\\\\]");
    json!({"text": escapes.iter().fold(text, |text, (from, to)| text.replace(from, to))})
}

fn location(file: &str, at: Option<&Location>) -> Value {
    let mut physical = json!({"artifactLocation": {"uri": uri(file)}});
    if let Some(at) = at {
        let marked = at.excerpt.get(at.mark.clone()).unwrap_or_default().chars().count();
        physical["region"] = json!({"startLine": at.line, "startColumn": at.column, "endColumn": at.column + marked});
    }
    json!({"physicalLocation": physical})
}

/// A relative reference for a file below the working folder, which is what code scanning matches to a repository.
fn uri(file: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'-')
        .remove(b'.')
        .remove(b'_')
        .remove(b'~');
    const ESCAPED_AFTER_SCHEME: &AsciiSet = &ESCAPED.remove(b':');
    let path = Path::new(file);
    let below = std::env::current_dir()
        .ok()
        .and_then(|folder| path.strip_prefix(folder).ok());
    let path = below.or(path.strip_prefix(".").ok()).unwrap_or(path);
    let text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    if path.is_absolute() {
        format!(
            "file:///{}",
            utf8_percent_encode(text.trim_start_matches('/'), ESCAPED_AFTER_SCHEME)
        )
    } else {
        utf8_percent_encode(&text, ESCAPED).to_string()
    }
}
