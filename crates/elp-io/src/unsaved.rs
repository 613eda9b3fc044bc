//! Texts that are read in the place of files: an editor's buffers, and facts that a program has in memory.

use crate::Error;
use crate::decode::{Paths, Source, identity};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What stands in for the disk.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Unsaved {
    texts: FxHashMap<PathBuf, Arc<str>>,
    /// Where an `#include` is looked for first. It is empty for the working folder of this process.
    pub working_folder: PathBuf,
}

impl Unsaved {
    /// From now on the path has this text, whether or not there is such a file.
    pub fn insert(&mut self, path: &Path, text: Arc<str>) {
        self.texts.insert(identity(path), text);
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Source, Error> {
        let text = (!self.texts.is_empty()).then(|| self.texts.get_key_value(&identity(path))).flatten();
        let source = match text {
            None => Source::read(path)?,
            Some((identity, text)) => {
                let (name, folder) = (path.display().to_string(), path.parent().unwrap_or(Path::new("")));
                let file = Some(Paths { named: path.to_path_buf(), identity: identity.clone() });
                Source { file, ..Source::decode(name, text.as_bytes().to_vec(), folder.to_path_buf())? }
            }
        };
        Ok(Source { working_folder: self.working_folder.clone(), ..source })
    }
}
