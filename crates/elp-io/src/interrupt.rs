//! What must be undone if the process is stopped from outside: running clingos and unfinished files.

use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(crate) struct Pending {
    children: Vec<u32>,
    paths: Vec<PathBuf>,
}

static PENDING: Mutex<Pending> = Mutex::new(Pending { children: Vec::new(), paths: Vec::new() });

/// While this is held, [`abandon`] waits.
pub(crate) fn pending() -> MutexGuard<'static, Pending> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pending {
    /// Starts the command in a process group of its own, so that a wrapper script's children can be
    /// stopped with it.
    pub(crate) fn spawn(&mut self, command: &mut Command) -> std::io::Result<Child> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.spawn().inspect(|child| self.children.push(child.id()))
    }

    pub(crate) fn forget_child(&mut self, id: u32) {
        self.children.retain(|&other| other != id);
    }

    pub(crate) fn watch(&mut self, folder: &Path) {
        self.paths.push(folder.to_path_buf());
    }

    pub(crate) fn unwatch(&mut self, folder: &Path) {
        self.paths.retain(|other| other != folder);
    }
}

#[cfg(unix)]
pub(crate) fn kill(id: u32) {
    // SAFETY: `kill` takes two integers and touches no memory. The group is that of our own child.
    unsafe { libc::kill(-(id as libc::pid_t), libc::SIGKILL) };
}

#[cfg(not(unix))]
pub(crate) fn kill(id: u32) {
    _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id.to_string()]).output();
}

/// Stops every clingo that this process started and removes unfinished output. No process starts
/// and no output is finished after this, so call it only on the way to exiting.
pub fn abandon() {
    let pending = pending();
    pending.children.iter().copied().for_each(kill);
    for path in &pending.paths {
        // A file that is being created at this moment can make one attempt fail.
        _ = (0..3).any(|_| std::fs::remove_dir_all(path).is_ok());
    }
    std::mem::forget(pending);
}
