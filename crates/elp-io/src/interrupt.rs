//! Leaving nothing behind when work is stopped: no running clingo, and no unfinished file.
//!
//! One call is stopped through its [`Cancel`] token. A process that is about to exit cannot wait for
//! its calls, so children and staging folders are also listed for [`abandon`]. The list is locked only
//! to add or remove an entry, so calls never wait for each other's work.

use crate::resident::Group;
use crate::{Error, ErrorKind};
use elp_syntax::cancel::Cancel;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};
use std::thread::JoinHandle;
use std::time::Duration;

/// How often a running child's token and memory are looked at.
const POLL: Duration = Duration::from_millis(10);

struct Pending {
    children: Vec<u32>,
    folders: Vec<PathBuf>,
}

static PENDING: Mutex<Pending> = Mutex::new(Pending { children: Vec::new(), folders: Vec::new() });
/// Shared by all who start a child or finish a file, and taken for good by [`abandon`].
static RUNNING: RwLock<()> = RwLock::new(());

fn pending() -> MutexGuard<'static, Pending> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this is held, [`abandon`] waits. Any number of threads may hold it, each once.
pub(crate) fn defer() -> RwLockReadGuard<'static, ()> {
    RUNNING.read().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn watch(folder: &Path) {
    pending().folders.push(folder.to_path_buf());
}

pub(crate) fn unwatch(folder: &Path) {
    pending().folders.retain(|other| other != folder);
}

/// An error if the token has stopped, since what a killed child printed means nothing.
pub(crate) fn require_running(cancel: &Cancel) -> Result<(), Error> {
    match cancel.stopped() {
        Some(stop) => Err(Error { kind: ErrorKind::Cancelled, ..Error::new(stop.to_string(), "") }),
        None => Ok(()),
    }
}

/// A child process that is killed when its token stops, or when it is dropped before it has ended.
pub(crate) struct Child {
    process: std::process::Child,
    /// The thread that looks at the token. It ends when the sender is dropped.
    watcher: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Child {
    /// Starts the command in a process group of its own, so that a wrapper script's children can be
    /// stopped with it. It is also killed when `may_hold` refuses the bytes that the group holds.
    pub(crate) fn spawn(
        command: &mut Command,
        cancel: &Cancel,
        may_hold: impl Fn(u64) -> bool + Send + 'static,
    ) -> io::Result<Child> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let _uninterrupted = defer();
        let process = command.spawn()?;
        let id = process.id();
        pending().children.push(id);

        let (alive, ended) = channel();
        let cancel = cancel.clone();
        let watcher = std::thread::spawn(move || {
            let mut group = Group::led_by(id);
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if cancel.stopped().is_some() || !may_hold(group.resident_bytes()) {
                    return kill(id);
                }
            }
        });
        Ok(Child { process, watcher: Some((alive, watcher)) })
    }

    pub(crate) fn pipes(&mut self) -> (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>) {
        (self.process.stdin.take(), self.process.stdout.take(), self.process.stderr.take())
    }

    pub(crate) fn kill(&self) {
        kill(self.process.id());
    }

    /// Call this once its output is read. Its id is free for others afterwards, so it is no longer watched.
    pub(crate) fn wait(&mut self) -> io::Result<ExitStatus> {
        if let Some((alive, watcher)) = self.watcher.take() {
            drop(alive);
            _ = watcher.join();
        }
        let status = self.process.wait();
        pending().children.retain(|&other| other != self.process.id());
        // After `abandon`, a child's death is no error to report.
        drop(defer());
        status
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if self.watcher.is_some() {
            self.kill();
            _ = self.wait();
        }
    }
}

#[cfg(unix)]
fn kill(id: u32) {
    // SAFETY: `kill` takes two integers and touches no memory. The group is that of our own child.
    unsafe { libc::kill(-(id as libc::pid_t), libc::SIGKILL) };
}

#[cfg(not(unix))]
fn kill(id: u32) {
    _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id.to_string()]).output();
}

/// Stops every clingo that this process started and removes unfinished output. No process starts
/// and no output is finished after this, so call it only on the way to exiting. To stop one call and
/// go on, cancel its token.
pub fn abandon() {
    std::mem::forget(RUNNING.write().unwrap_or_else(PoisonError::into_inner));
    let pending = pending();
    pending.children.iter().copied().for_each(kill);
    for folder in &pending.folders {
        // A file that is being created at this moment can make one attempt fail.
        _ = (0..3).any(|_| std::fs::remove_dir_all(folder).is_ok());
    }
}
