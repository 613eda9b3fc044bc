//! Finding the file of an `#include` where clingo does.

use crate::decode::{Source, resolve};
use std::path::PathBuf;

/// The first file of this name in the working folder, beside the including file, or in a folder of
/// `CLINGOPATH`. If there is none, it is the path beside the including file.
pub(crate) fn find_included(name: &str, including: &Source) -> PathBuf {
    let beside = resolve(&including.folder, name);
    let mut candidates = vec![resolve(&including.working_folder, name), beside.clone()];
    if let Some(folders) = std::env::var_os("CLINGOPATH") {
        candidates.extend(std::env::split_paths(&folders).map(|folder| resolve(&folder, name)));
    }
    candidates.into_iter().find(|path| path.exists() && !path.is_dir()).unwrap_or(beside)
}
