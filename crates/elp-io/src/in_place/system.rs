//! The calls of the operating system that a swap makes. On Unix none of them allocates, so a forked child may
//! make them.

pub(super) use platform::*;

use std::fs::File;
use std::io::{self, Seek, Write};

pub(super) fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
mod platform {
    use std::ffi::CString;
    use std::fs::{File, Metadata};
    use std::io::{self, Read, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// A path in the form that the system takes.
    pub(crate) struct SystemPath(CString);

    fn checked(status: libc::c_int) -> io::Result<()> {
        if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    impl SystemPath {
        pub(crate) fn new(path: &Path) -> io::Result<SystemPath> {
            Ok(SystemPath(CString::new(path.as_os_str().as_bytes())?))
        }

        pub(crate) fn rename(&self, to: &SystemPath) -> io::Result<()> {
            // SAFETY: both are strings that end in a zero.
            checked(unsafe { libc::rename(self.0.as_ptr(), to.0.as_ptr()) })
        }

        /// Removes a file, or an empty folder.
        pub(crate) fn remove(&self) -> io::Result<()> {
            // SAFETY: it is a string that ends in a zero.
            checked(unsafe { libc::unlink(self.0.as_ptr()) })
                .or_else(|_| checked(unsafe { libc::rmdir(self.0.as_ptr()) }))
        }
    }

    /// A folder that is held open.
    pub(crate) struct Folder(File);

    impl Folder {
        pub(crate) fn open(path: &Path) -> io::Result<Folder> {
            File::open(path).map(Folder)
        }

        /// Waits until no other process holds it. A child holds what its parent did. Some file systems have no
        /// locks, and there nobody waits.
        pub(crate) fn lock(&self) {
            // SAFETY: the descriptor is open.
            let lock = || checked(unsafe { libc::flock(self.0.as_raw_fd(), libc::LOCK_EX) });
            while lock().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {}
        }

        /// Sends its names to the disk, where the file system can do that.
        pub(crate) fn flush(&self) {
            _ = self.0.sync_all();
        }
    }

    #[cfg(target_os = "linux")]
    fn has_attributes(file: &File) -> bool {
        // SAFETY: with a size of 0 nothing is written.
        unsafe { libc::flistxattr(file.as_raw_fd(), std::ptr::null_mut(), 0) > 0 }
    }

    #[cfg(not(target_os = "linux"))]
    fn has_attributes(_: &File) -> bool {
        false
    }

    /// Gives the copy the owner and the mode of the original. It is false if the copy still cannot stand for it, since
    /// the original has other names, an access list or an owner that this process cannot give.
    pub(crate) fn make_alike(copy: &File, original: &File, metadata: &Metadata) -> io::Result<bool> {
        let has_owner = std::os::unix::fs::fchown(copy, Some(metadata.uid()), Some(metadata.gid())).is_ok();
        copy.set_permissions(metadata.permissions())?;
        Ok(has_owner && metadata.nlink() == 1 && !has_attributes(original))
    }

    /// Runs the work in a child with a session of its own, which a signal to this process or to its group does not
    /// reach. The work must not allocate.
    pub(crate) fn run_to_the_end(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let (mut reports, mut report) = io::pipe()?;
        // SAFETY: the child makes only calls that are safe after a fork, and then exits.
        let child = unsafe { libc::fork() };
        if child < 0 {
            return work();
        }
        if child == 0 {
            // SAFETY: these take no pointers.
            unsafe { libc::setsid() };
            let code = work().map_or_else(|error| error.raw_os_error().unwrap_or(libc::EIO), |()| 0);
            _ = report.write_all(&code.to_ne_bytes());
            unsafe { libc::_exit(0) };
        }
        drop(report);
        let mut code = [0; 4];
        let reported =
            reports.read_exact(&mut code).map_err(|_| io::Error::other("the process that did it was killed"));
        // SAFETY: the status may be null.
        unsafe { libc::waitpid(child, std::ptr::null_mut(), 0) };
        match reported.map(|()| i32::from_ne_bytes(code))? {
            0 => Ok(()),
            code => Err(io::Error::from_raw_os_error(code)),
        }
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::{Path, PathBuf};

    pub(crate) struct SystemPath(PathBuf);

    impl SystemPath {
        pub(crate) fn new(path: &Path) -> io::Result<SystemPath> {
            Ok(SystemPath(path.to_path_buf()))
        }

        pub(crate) fn rename(&self, to: &SystemPath) -> io::Result<()> {
            std::fs::rename(&self.0, &to.0)
        }

        pub(crate) fn remove(&self) -> io::Result<()> {
            std::fs::remove_file(&self.0).or_else(|_| std::fs::remove_dir(&self.0))
        }
    }

    /// A folder cannot be held open here.
    pub(crate) struct Folder;

    impl Folder {
        pub(crate) fn open(path: &Path) -> io::Result<Folder> {
            std::fs::metadata(path).map(|_| Folder)
        }

        pub(crate) fn lock(&self) {}

        pub(crate) fn flush(&self) {}
    }

    /// An access list cannot be copied here, so each file is written over.
    pub(crate) fn make_alike(_: &File, _: &File, _: &Metadata) -> io::Result<bool> {
        Ok(false)
    }

    pub(crate) fn run_to_the_end(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        work()
    }
}
