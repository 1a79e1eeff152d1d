//! Reads a record, and refuses by name what is not a whole one.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::io::Read;
use std::path::Path;

use serde::Deserializer;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde_json::Value;

use super::{FORMAT, Run, SpecRun, VERSION};

/// Why a record could not be read. The message leaves the file's name to the caller.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// It is in UTF-16, as Windows PowerShell saves what is redirected.
    #[error("the file is in UTF-16, and a run record is in UTF-8; write it with --out, not with >")]
    Utf16,
    /// It is something else.
    #[error("this is not a run record; `wirecheck test --out FILE` writes one")]
    Foreign,
    /// It ends too soon.
    #[error("the run record is truncated; run the test again")]
    Truncated,
    /// It is in a later version of the format.
    #[error("the run record is in a newer format (version {0}, and this wirecheck reads {VERSION}); upgrade wirecheck")]
    Newer(u64),
    /// It is malformed, or contradicts itself.
    #[error("the run record is damaged: {0}")]
    Damaged(String),
}

/// No record comes near this, and a device that never ends must not fill the memory.
const MAX_BYTES: u64 = 1 << 30;

impl Run {
    /// Reads the record at `path`.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        Self::from_reader(std::fs::File::open(path)?)
    }

    /// Reads a record to its end.
    pub fn from_reader(reader: impl Read) -> Result<Self, ReadError> {
        let mut bytes = Vec::new();
        if reader.take(MAX_BYTES).read_to_end(&mut bytes)? as u64 == MAX_BYTES {
            return Err(std::io::Error::other("the file is too large for a run record, at 1 GiB or more").into());
        }
        Self::from_bytes(&bytes)
    }

    /// Reads a record. A byte order mark and either kind of line end are tolerated.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        if matches!(
            bytes,
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [b'{', 0, ..] | [0, b'{', ..]
        ) {
            return Err(ReadError::Utf16);
        }
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let damaged = |error: serde_json::Error| ReadError::Damaged(error.to_string());
        let mut header = Header::default();
        let scan = serde_json::Deserializer::from_slice(bytes).deserialize_map(&mut header);
        let ours = header.format.as_ref().map(|format| format == FORMAT);
        match (scan, ours, header.version.as_ref().and_then(Value::as_u64)) {
            (_, Some(true), Some(version)) if version > VERSION => return Err(ReadError::Newer(version)),
            (Err(error), Some(true) | None, _) if error.is_eof() => return Err(ReadError::Truncated),
            (_, Some(false) | None, _) => return Err(ReadError::Foreign),
            (Err(error), ..) => return Err(damaged(error)),
            (Ok(()), _, Some(VERSION)) => {}
            (Ok(()), ..) => return Err(ReadError::Damaged("it has no version".to_owned())),
        }
        let mut run: Self = serde_json::from_slice(bytes).map_err(damaged)?;
        run.add_instabilities([]);
        run.check().map_err(ReadError::Damaged)?;
        Ok(run)
    }

    /// Finds what would make a score wrong.
    pub(super) fn check(&self) -> Result<(), String> {
        if self.start().is_none() {
            return Err(format!("{:?} is not a time", self.started));
        }
        if let Some(shard) = self.shard.filter(|shard| !(1..=shard.count).contains(&shard.index)) {
            return Err(format!("there is no shard {}/{}", shard.index, shard.count));
        }
        let mut ids = HashSet::new();
        self.specs.iter().try_for_each(|spec| match ids.insert(&spec.id) {
            true => check_spec(spec).map_err(|fault| format!("in {:?}, {fault}", spec.id)),
            false => Err(format!("it has {:?} twice", spec.id)),
        })
    }
}

fn check_spec(spec: &SpecRun) -> Result<(), String> {
    if spec.built_in && spec.folder.is_some() {
        return Err("the suite is both built in and from a folder".to_owned());
    }
    spec.interop.iter().try_for_each(super::Interop::check)?;
    let mut left = HashMap::new();
    for total in &spec.totals {
        let kind = (
            &total.operation,
            &total.feature,
            total.aspect,
            total.expectation,
            total.level,
        );
        if left.insert(kind, total.checks).is_some() {
            return Err(format!("a total for {:?} is given twice", total.operation));
        }
    }
    let mut names = HashSet::new();
    for case in &spec.cases {
        let mut checks = HashSet::new();
        if !names.insert(&case.name)
            || !case
                .checks
                .iter()
                .all(|check| checks.insert((&check.operation, check.aspect)))
        {
            return Err(format!("{:?} is counted twice", case.name));
        }
        for check in &case.checks {
            match left.get_mut(&(
                &check.operation,
                &case.feature,
                check.aspect,
                case.expectation,
                case.level,
            )) {
                Some(left) if *left > 0 => *left -= 1,
                _ => return Err(format!("{:?} is one case more than the suite has", case.name)),
            }
        }
    }
    Ok(())
}

/// The two members that say what a file is. They are kept even if the rest cannot be read.
#[derive(Default)]
struct Header {
    format: Option<Value>,
    version: Option<Value>,
}

impl<'de> Visitor<'de> for &mut Header {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(name) = members.next_key::<String>()? {
            match &*name {
                "format" => self.format = Some(members.next_value()?),
                "version" => self.version = Some(members.next_value()?),
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}
