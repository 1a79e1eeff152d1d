//! Finds a stack trace in what a command wrote to standard error, and the exception that it names.

use std::sync::LazyLock;

use regex::Regex;

/// The form of each language's report of an uncaught exception. The first group is the line that names it.
const TRACES: &[&str] = &[
    // Python: the line after the frames. Of chained exceptions, the last is the one that was not caught.
    r#"(?m)^[ |+]*File ".*", line \d+.*\n(?:[ \t].*\n)*([A-Za-z_][\w.<>]*(?::.*)?)\r?$"#,
    // Java and its kin.
    r#"(?m)^Exception in thread ".*?" (.+)$"#,
    // Rust.
    r"(?m)^thread '.*' (?:\(\d+\) )?(panicked at .*(?:\n.*)?)$",
    // Go.
    r"(?m)^(panic: .*)\n(?:.*\n)*?goroutine \d+ ",
    // Node, .NET, and Java's printStackTrace: a line that names an error, and then frames.
    r"(?m)^(\S*(?:Error|Exception|exception)\b.*)\n(?:.*\n){0,20}?[ \t]+at (?:\S.*\(.*(?:\.\w+:\d+|:\d+:\d+|Native Method|Unknown Source)\)|\S+\(.*\) in .*:line \d+|\S*(?:\.[cm]?[jt]s|node:\S+|\[eval\]):\d+:\d+)",
    // Node, for an exception of any other name.
    r"(?m)^(\S.*)\n[ \t]+at .*(?:\.[cm]?[jt]s|node:\S+|\[eval\]|\.java):\d+",
    // Node, for a thrown value that is not an Error.
    r"(?m)^(\S.*)\n\(Use `node --trace-uncaught",
    // Ruby.
    r"(?m)^\S+:\d+:in [`'].*': (.*\([A-Z][\w:]*\))\r?$",
];

static PATTERNS: LazyLock<Vec<Regex>> =
    LazyLock::new(|| TRACES.iter().filter_map(|trace| Regex::new(trace).ok()).collect());

/// The line that names the exception, if `stderr` holds a stack trace.
pub(super) fn exception(stderr: &str) -> Option<String> {
    let named = PATTERNS
        .iter()
        .find_map(|pattern| pattern.captures_iter(stderr).last()?.get(1))?;
    Some(named.as_str().split_whitespace().collect::<Vec<_>>().join(" "))
}

#[cfg(test)]
mod tests {
    use super::{PATTERNS, TRACES, exception};

    #[test]
    fn names_the_exception_in_each_language() {
        assert_eq!(PATTERNS.len(), TRACES.len());
        let python =
            "Traceback (most recent call last):\n  File \"v.py\", line 3, in <module>\n    d['id']\n    ~^^^\n";
        let chained =
            format!("{python}lib.Invalid: no\n\nDuring handling of the above exception:\n\n{python}KeyError: 'id'\n");
        for (stderr, wanted) in [
            (&*format!("{python}KeyError: 'id'\n"), "KeyError: 'id'"),
            (&format!("{python}AssertionError\r\n"), "AssertionError"),
            (&chained, "KeyError: 'id'"),
            (
                "/v.js:1\nx.y\n  ^\n\nTypeError: no y\n    at f (/v.js:1:3)\n    at node:internal/main:28:49\n",
                "TypeError: no y",
            ),
            ("Invalid: no\n    at file:///v.mjs:4:9\n", "Invalid: no"),
            (
                "throw 'no'\n^\nno\n(Use `node --trace-uncaught ...` to show where)\n",
                "no",
            ),
            (
                "Exception in thread \"main\" java.lang.NullPointerException\n\tat V.main(V.java:3)\n",
                "java.lang.NullPointerException",
            ),
            (
                "\nthread 'main' (71) panicked at src/main.rs:2:5:\nno id\nnote: run with",
                "panicked at src/main.rs:2:5: no id",
            ),
            (
                "panic: nil map\n\ngoroutine 1 [running]:\nmain.main()\n",
                "panic: nil map",
            ),
            (
                "v.rb:2:in `fetch': key not found (KeyError)\n\tfrom v.rb:2:in `<main>'\n",
                "key not found (KeyError)",
            ),
        ] {
            assert_eq!(exception(stderr).as_deref(), Some(wanted));
        }
    }

    #[test]
    fn an_ordinary_complaint_is_no_stack_trace() {
        for stderr in [
            "error: unexpected token\n  at line 3, column 9\n",
            "Error: id must be a string\n    at /items/0/id\n",
            "ValidationError: not a date\n  at input.json:3:9\n",
            "input.json:3:9: in 'items': expected an array\n",
        ] {
            assert_eq!(exception(stderr), None, "{stderr}");
        }
    }
}
