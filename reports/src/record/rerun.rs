//! The commands that show a run's failures again.

use super::{Run, SpecRun};
use crate::{Reproduction, command_line};

impl Run {
    /// The shell command that runs the case called `name`: alone, or after what it takes to make it fail again.
    pub fn rerun(&self, spec: &SpecRun, name: &str) -> String {
        let case = spec.cases.iter().find(|case| case.name == name);
        match case.and_then(|case| case.reproduction.as_ref()) {
            None => self.test_command(spec, [&*spec.id], flags("--case", [name])),
            Some(Reproduction::After { cases }) => {
                let own = format!("{}/{name}", spec.id);
                let ids = || cases.iter().chain([&own]).map(String::as_str);
                let is_needed = |spec: &&str| ids().any(|id| id.split('/').next() == Some(spec));
                self.test_command(spec, self.spec_ids().filter(is_needed), flags("--case", ids()))
            }
            Some(_) => self.test_command(spec, self.spec_ids(), self.selection()),
        }
    }

    /// The flags that select the cases of this run.
    pub(crate) fn selection(&self) -> Vec<String> {
        let shard = self.shard.map(|shard| format!("{}/{}", shard.index, shard.count));
        [self.filters.clone(), flags("--shard", shard.as_deref())].concat()
    }

    pub(crate) fn spec_ids(&self) -> impl Iterator<Item = &str> {
        self.specs.iter().map(|spec| spec.id.as_str())
    }

    /// `wirecheck test` on `specs`, from the suite of `spec`, with these flags to select cases.
    pub(crate) fn test_command<'a>(
        &self,
        spec: &SpecRun,
        specs: impl IntoIterator<Item = &'a str>,
        selection: Vec<String>,
    ) -> String {
        let mut words = vec!["wirecheck".to_owned(), "test".to_owned()];
        // A format of your own is named by its suite.
        words.extend(flags("--spec", specs.into_iter().filter(|_| !spec.own_format)));
        words.extend(flags("--suite", spec.folder.as_deref()));
        words.extend(selection);
        words.extend(self.flags.iter().cloned());
        words.extend((!self.command.is_empty()).then(|| "--".to_owned()));
        command_line(words.iter().chain(&self.command))
    }
}

/// `flag` once for each value. A value that starts with a dash is joined to it, or it would pass for a flag.
pub(crate) fn flags<'a>(flag: &str, values: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let words = |value: &str| match value.starts_with('-') {
        true => vec![format!("{flag}={value}")],
        false => vec![flag.to_owned(), value.to_owned()],
    };
    values.into_iter().flat_map(words).collect()
}
