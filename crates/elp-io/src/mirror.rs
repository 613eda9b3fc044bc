//! Reading the files of an earlier version in the place of today's.

use crate::decode::Source;
use std::path::PathBuf;

/// Where the earlier files are. What they name is looked for among them, and not among today's.
#[derive(Clone, Debug)]
pub(crate) struct Mirror {
    pub(crate) root: PathBuf,
    /// What stands for the working folder.
    pub(crate) working_folder: PathBuf,
    /// What messages write before a path from the root.
    pub(crate) label: String,
}

impl Mirror {
    /// Marks a file as an earlier one, if it is.
    pub(crate) fn adopt(&self, source: &mut Source) {
        if let Some(within) = source.identity().and_then(|path| path.strip_prefix(&self.root).ok()) {
            source.name = format!("{}{}", self.label, within.display());
            source.working_folder = self.working_folder.clone();
        }
    }
}
