//! The files of a git revision, checked out into a folder of ours. The repository is only read.

use crate::Error;
use elp_syntax::mention::AGAINST;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(super) struct Repository {
    /// The top of its working tree.
    pub(super) root: PathBuf,
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder).stdin(Stdio::null());
    // A hook gets `GIT_DIR` alone, with which git takes any folder for the top.
    if std::env::var_os("GIT_WORK_TREE").is_none() {
        command.env_remove("GIT_DIR");
    }
    command
}

/// The line that the command prints, or its complaint.
fn answer(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("cannot run git: {error}"))?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end_matches(['\n', '\r']).to_string();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

impl Repository {
    pub(super) fn around(folder: &Path) -> Result<Repository, Error> {
        let up = answer(git(folder).args(["rev-parse", "--show-cdup"])).map_err(|complaint| {
            let message = format!("{} is in no git repository: {complaint}", folder.display());
            Error::new(message, format!("give {AGAINST} a folder that has the earlier files"))
        })?;
        Ok(Repository { root: folder.join(up).canonicalize()? })
    }

    /// The name of the revision's tree.
    pub(super) fn tree(&self, revision: &str) -> Result<String, Error> {
        let wanted = format!("{revision}^{{tree}}");
        answer(git(&self.root).args(["rev-parse", "--quiet", "--verify", "--end-of-options", &wanted])).map_err(|_| {
            let message = format!("`{}` is neither a folder nor a git revision", revision.escape_debug());
            Error::new(message, "name one such as `HEAD` or `origin/main`; a shallow clone must fetch it first")
        })
    }

    /// Writes the tree into `folder`, by way of an index of its own at `index`.
    pub(super) fn check_out(&self, tree: &str, index: &Path, folder: &Path) -> Result<(), Error> {
        let with_own_index = || {
            let mut command = git(&self.root);
            command.env("GIT_INDEX_FILE", index).env("GIT_LFS_SKIP_SMUDGE", "1").args(["-c", "core.splitIndex=false"]);
            command
        };
        let mut prefix = OsString::from("--prefix=");
        prefix.push(folder.join(""));
        answer(with_own_index().args(["read-tree", tree]))
            .and_then(|_| answer(with_own_index().args(["checkout-index", "--all"]).arg(prefix)))
            .map(drop)
            .map_err(|complaint| Error::new(format!("git cannot give the earlier files: {complaint}"), ""))
    }
}
