//! The JSON reader accepts what `serde_json` does, and every path and location that it gives is sound.
#![no_main]

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, ReadError};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // `IgnoredAny` would not check strings, and `Value` has limits of its own, which its errors name.
    let theirs = serde_json::from_slice::<serde_json::Value>(bytes).map_err(|error| error.to_string());
    match Document::read(bytes, &Limits::default()) {
        Ok(document) if document.has_byte_order_mark() || document.lone_surrogates().next().is_some() => {
            assert!(theirs.is_err())
        }
        Ok(document) => {
            assert!(
                theirs
                    .as_ref()
                    .err()
                    .is_none_or(|error| error.contains("out of range") || error.contains("recursion limit"))
            );
            let last = document.root().descendants().last().expect("the root");
            if document.duplicate_names().next().is_none() {
                assert_eq!(
                    document.root().pointer(&last.path()).map(|found| found.index()),
                    Some(last.index())
                );
                let string = theirs
                    .as_ref()
                    .ok()
                    .map(|value| value.pointer(&last.path()).and_then(|found| found.as_str()));
                assert!(string.is_none_or(|string| string == last.as_str().as_deref()));
            }
        }
        Err(ReadError::Syntax(error)) => {
            assert!(theirs.is_err());
            let location = error.locate(bytes);
            assert!(location.excerpt.get(location.mark).is_some());
        }
        Err(_) => {}
    }
});
