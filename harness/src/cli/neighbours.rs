//! Reads the files that a JSON Structure schema imports by relative paths. Only `validate` and `encode` do this: `serve` and the
//! library read no file.

use std::fs::File;
use std::path::Path;

use wirecheck_reference::json_structure::gather_neighbours;
use wirecheck_reference::{Limits, Refusal, Source, Spec};

/// Those that the schema in the file `name` imports under `spec`. One that cannot be read is left out, so the check
/// that wants it gives no verdict.
pub(super) fn of(spec: &dyn Spec, name: &str, schema: &[u8], limits: &Limits) -> Result<Vec<Source>, Refusal> {
    if !spec.info().features.contains(&"import") {
        return Ok(Vec::new());
    }
    let folder = Path::new(name).parent().unwrap_or(Path::new(""));
    let mut refusal = None;
    let found = gather_neighbours(schema, limits, |path| {
        // A pipe or a device might never end.
        let path = Some(folder.join(path)).filter(|path| path.is_file())?;
        match limits.read(File::open(path).ok()?) {
            Ok(bytes) => Some(bytes),
            Err(cause) => {
                refusal = Some(cause);
                None
            }
        }
    })?;
    refusal.map_or(Ok(found), Err)
}
