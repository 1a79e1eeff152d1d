//! Packs the fixture trees into one file for `include_bytes!`, so that adding a case needs no Rust.
//!
//! Each entry is a path and then a content, each after its length as four little-endian bytes.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut pack = Vec::new();
    for tree in fs::read_dir(".")? {
        let tree = tree?.path();
        if !tree.join("requirements.json").is_file() {
            continue;
        }
        for entry in walkdir::WalkDir::new(tree).sort_by_file_name() {
            let entry = entry?;
            if entry.file_type().is_file() {
                for field in [portable(entry.path()).into_bytes(), fs::read(entry.path())?] {
                    pack.extend(u32::try_from(field.len())?.to_le_bytes());
                    pack.extend(field);
                }
            }
        }
    }
    Ok(fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("suites.pack"),
        pack,
    )?)
}

fn portable(path: &Path) -> String {
    path.iter()
        .skip(1)
        .map(|part| part.to_string_lossy())
        .collect::<Vec<_>>()
        .join("/")
}
