//! No file makes the guess of its spec, its edition or its foreign format panic.
#![no_main]

// The commands keep this module to themselves, and it needs only the reference.
#[allow(dead_code)]
#[path = "../../harness/src/cli/foreign.rs"]
mod foreign;

use wirecheck_reference::json::Document;
use wirecheck_reference::{Limits, recognise, specs};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default();
    _ = recognise("input", bytes, &limits);
    match Document::read(bytes, &limits) {
        Ok(document) => {
            foreign::json(document.root());
            specs().for_each(|spec| _ = spec.evidence(document.root()));
        }
        Err(_) => _ = foreign::text("input", bytes),
    }
});
