//! No `suite.json` makes the loader panic. It is read in a folder with one case of each kind.
#![no_main]

use std::fs;
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;
use wirecheck_suites::SuiteFolder;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| {
    let folder = TempDir::new().expect("a folder");
    for kind in ["valid", "invalid", "open"] {
        fs::create_dir(folder.path().join(kind)).expect("a folder");
        fs::write(folder.path().join(kind).join("a.json"), "{}").expect("a case");
    }
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A glob may lead out of the folder, and the fuzzer has no business there.
    if let Ok(manifest) = serde_json::from_slice::<Value>(bytes) {
        let text = manifest.to_string();
        let paths = format!("{} {}", manifest["cases"], manifest["outputExtension"]);
        if !manifest.is_object() || text.contains("..") || ["\"/", "!/", "//"].iter().any(|root| paths.contains(root)) {
            return;
        }
    }
    fs::write(FOLDER.path().join("suite.json"), bytes).expect("a file");
    let loaded = SuiteFolder::open(FOLDER.path()).and_then(|folder| match folder.specs().first() {
        Some(&spec) => folder.load(spec),
        None => folder.load_own_format(),
    });
    _ = loaded.map_err(|broken| broken.to_string());
});
