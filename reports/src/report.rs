//! Every report, from a set of records.

use std::collections::BTreeMap;

use crate::results::Results;
use crate::{MergeError, Run, formats, record, site};

/// Why records cannot be reported together.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// Two records score one implementation on one suite. To show either would hide the other.
    #[error("{first} and {second} both hold results of {implementation:?} on {spec:?}; give one of them")]
    #[allow(missing_docs)]
    Repeated {
        first: String,
        second: String,
        implementation: String,
        spec: String,
    },
    /// Several records are shards, but not all of one run's.
    #[error("{0} and its fellow shards cannot be merged: {1}")]
    Shards(String, MergeError),
    /// A format could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// The files of the site and of the other formats, by relative path.
///
/// Each record comes with a name for error messages, such as its file's. Shards are merged. A path is made
/// of lower-case letters, digits and `-_./`, whatever the records hold, and never leaves its folder.
///
/// ```
/// use wirecheck_reports::{Identity, Run, report};
///
/// let run = Run::new(Identity::new("mylib", "1.2.0"), Vec::new());
/// let files = report([("run.json".to_owned(), run)])?;
/// assert!(files["implementations/mylib.html"].contains("1.2.0"));
/// # Ok::<(), wirecheck_reports::ReportError>(())
/// ```
pub fn report(records: impl IntoIterator<Item = (String, Run)>) -> Result<BTreeMap<String, String>, ReportError> {
    let mut records = merged(records)?;
    records.iter_mut().for_each(|(_, run)| record::bound::run(run));
    let results = Results::join(&records)?;
    Ok(site::pages(&results)
        .into_iter()
        .chain(formats::files(&results))
        .collect())
}

/// `records`, with the shards of each run merged. A lone shard stands as the incomplete run that it is.
fn merged(records: impl IntoIterator<Item = (String, Run)>) -> Result<Vec<(String, Run)>, ReportError> {
    let (mut whole, mut sharded) = (Vec::new(), BTreeMap::<_, (String, Vec<Run>)>::new());
    for (name, run) in records {
        if run.shard.is_none() {
            whole.push((name, run));
            continue;
        }
        let specs: Vec<_> = run
            .specs
            .iter()
            .map(|spec| (spec.id.clone(), spec.built_in, spec.is_scored()))
            .collect();
        let key = (
            run.implementation.name.clone(),
            run.implementation.version.clone(),
            run.seed,
            specs,
        );
        sharded.entry(key).or_insert((name, Vec::new())).1.push(run);
    }
    for (name, shards) in sharded.into_values() {
        let run = match <[Run; 1]>::try_from(shards) {
            Ok([shard]) => shard,
            Err(shards) => Run::merge(shards).map_err(|error| ReportError::Shards(name.clone(), error))?,
        };
        whole.push((name, run));
    }
    Ok(whole)
}
