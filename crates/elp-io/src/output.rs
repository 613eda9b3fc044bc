//! Writing files whole or not at all.
//!
//! Everything is first written to a hidden folder beside its place, and then renamed.

use crate::interrupt;
use crate::written::{self, HEADER};
use crate::{Error, Sources};
use elp_core::Module;
use elp_syntax::Symbols;
use elp_syntax::cancel::checkpoint;
use elp_syntax::mention::{FORCE, TO};
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

const MANIFEST: &str = "system.json";

/// A path that may be written to.
#[derive(Clone, Debug)]
pub struct Destination {
    path: PathBuf,
    force: bool,
}

struct Staging(tempfile::TempDir);

impl Staging {
    fn new(folder: &Path) -> Result<Staging, Error> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let _uninterrupted = interrupt::defer();
        std::fs::create_dir_all(folder)?;
        let staging = tempfile::Builder::new().prefix(".elp-").tempdir_in(folder)?;
        interrupt::watch(staging.path());
        Ok(Staging(staging))
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _uninterrupted = interrupt::defer();
        _ = std::fs::remove_dir_all(self.0.path());
        interrupt::unwatch(self.0.path());
    }
}

fn fill(file: File, write: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    Ok(out.flush()?)
}

fn was_written_by_us(path: &Path) -> bool {
    let mut start = [0; HEADER.len()];
    path.extension().is_some_and(|extension| extension == "lp")
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == HEADER.as_bytes()
}

impl Destination {
    /// Refuses a path that holds something, unless `force` is set.
    pub fn new(path: impl Into<PathBuf>, force: bool) -> Result<Destination, Error> {
        let path = path.into();
        let is_taken = path.is_file() || std::fs::read_dir(&path).is_ok_and(|mut entries| entries.next().is_some());
        if is_taken && !force {
            return Err(Error::new(
                format!("{} already exists", path.display()),
                format!("pass {FORCE} to replace it, or choose another path"),
            ));
        }
        Ok(Destination { path, force })
    }

    /// The path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn protect(path: &Path, sources: &Sources) -> Result<(), Error> {
        match sources.was_read(path) {
            true => Err(Error::new(
                format!("{} is an input, and inputs are never overwritten", path.display()),
                "choose another path",
            )),
            false if path.is_dir() => {
                Err(Error::new(format!("{} is a folder, and the result is one file", path.display()), "name a file"))
            }
            false => Ok(()),
        }
    }

    /// Writes one file, unless it is among the `sources`.
    pub fn write_file(
        &self,
        sources: &Sources,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        Destination::protect(&self.path, sources)?;
        let is_device = self.path.starts_with("/dev") || self.path.exists() && !self.path.is_file();
        if is_device && self.path.exists() {
            return fill(File::options().append(true).open(&self.path)?, write);
        }
        let staging = Staging::new(self.path.parent().unwrap_or(Path::new("")))?;
        let staged = staging.0.path().join("file");
        fill(File::create(&staged)?, write)?;
        Destination::new(&self.path, self.force)?;
        checkpoint();
        let _uninterrupted = interrupt::defer();
        Ok(std::fs::rename(staged, &self.path)?)
    }

    /// Writes a folder with `system.json` and one `.lp` a module. In a folder that exists, the
    /// modules of an earlier result go, since they may hold what is now forgotten. Other files stay.
    pub fn write_system(&self, modules: &[Module], symbols: &Symbols, sources: &Sources) -> Result<(), Error> {
        let exists = self.path.exists();
        if exists && !self.path.is_dir() {
            return Err(Error::new(
                format!("{} is a file, and a system is written as a folder", self.path.display()),
                format!("choose another path, or pass {TO} for one program"),
            ));
        }
        let names = written::file_names(modules);
        let files = || names.iter().map(String::as_str).chain([MANIFEST]);
        let stale: Vec<PathBuf> = std::fs::read_dir(&self.path)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| was_written_by_us(path))
            .collect();
        files()
            .map(|name| self.path.join(name))
            .chain(stale.iter().cloned())
            .try_for_each(|path| Destination::protect(&path, sources))?;

        let staging = Staging::new(if exists { &self.path } else { self.path.parent().unwrap_or(Path::new("")) })?;
        let staged = staging.0.path().join("system");
        std::fs::create_dir(&staged)?;
        for (module, name) in modules.iter().zip(&names) {
            fill(File::create(staged.join(name))?, |out| written::write_module_file(out, module, symbols))?;
        }
        std::fs::write(
            staged.join(MANIFEST),
            written::manifest_text(&written::manifest(modules, Some(&names), symbols)?),
        )?;

        checkpoint();
        let _uninterrupted = interrupt::defer();
        if !exists {
            return Ok(std::fs::rename(staged, &self.path)?);
        }
        stale.iter().try_for_each(std::fs::remove_file)?;
        Ok(files().try_for_each(|name| std::fs::rename(staged.join(name), self.path.join(name)))?)
    }

    /// Writes a folder with these files, whose paths lead down from it. Other files in it stay.
    pub fn write_files(&self, files: &[(PathBuf, Vec<u8>)], sources: &Sources) -> Result<(), Error> {
        let exists = self.path.exists();
        if exists && !self.path.is_dir() {
            let message = format!("{} is a file, and the result is a folder", self.path.display());
            return Err(Error::new(message, "choose another path"));
        }
        for (name, _) in files {
            assert!(
                name.components().all(|part| matches!(part, std::path::Component::Normal(_))),
                "{name:?} leads out"
            );
            Destination::protect(&self.path.join(name), sources)?;
        }
        let create_folder_of = |file: &Path| file.parent().map_or(Ok(()), std::fs::create_dir_all);
        let staging = Staging::new(if exists { &self.path } else { self.path.parent().unwrap_or(Path::new("")) })?;
        let staged = staging.0.path().join("files");
        std::fs::create_dir(&staged)?;
        for (name, bytes) in files {
            create_folder_of(&staged.join(name))?;
            std::fs::write(staged.join(name), bytes)?;
        }

        checkpoint();
        let _uninterrupted = interrupt::defer();
        if !exists {
            return Ok(std::fs::rename(staged, &self.path)?);
        }
        files.iter().try_for_each(|(name, _)| create_folder_of(&self.path.join(name)))?;
        Ok(files.iter().try_for_each(|(name, _)| std::fs::rename(staged.join(name), self.path.join(name)))?)
    }
}
