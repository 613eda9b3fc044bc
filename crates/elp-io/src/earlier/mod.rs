//! An earlier version of some files: a git revision, or a folder with files of the same names.

mod git;

use crate::decode::identity;
use crate::mirror::Mirror;
use crate::{Error, Input, Loader, Project};
use elp_syntax::mention::AGAINST;
use git::Repository;
use indexmap::IndexSet;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// Some files, and where each of them was before.
pub struct Earlier {
    mirror: Mirror,
    /// Each path as it was named, with its place in the mirror. One of the two may be missing.
    pairs: Vec<(PathBuf, PathBuf)>,
    /// The working tree and the checkout, if the mirror is one.
    checkout: Option<(Repository, TempDir)>,
}

/// The path from the root of the file system. Its folders are followed to where they are, and the file itself is not.
fn located(path: &Path) -> Result<PathBuf, Error> {
    let absolute = std::path::absolute(path)?;
    let existing = absolute.ancestors().skip(1).find(|folder| folder.exists()).unwrap_or(Path::new(""));
    Ok(identity(existing).join(absolute.strip_prefix(existing).unwrap_or(&absolute)))
}

fn folder_of(path: &Path) -> Result<PathBuf, Error> {
    Ok(located(path)?.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(Path::new(".")).to_path_buf())
}

impl Earlier {
    /// `version` is a folder or a git revision.
    pub fn find(version: &str, paths: &[PathBuf]) -> Result<Earlier, Error> {
        let Some(first) = paths.first().filter(|_| paths.iter().all(|path| path.as_os_str() != "-")) else {
            return Err(Error::new(format!("{AGAINST} compares files with what they were"), "name the files"));
        };
        let repository = Repository::around(&folder_of(first)?);
        if !Path::new(version).is_dir() {
            return Earlier::at_revision(repository?, version, paths);
        }
        if repository.is_ok_and(|repository| repository.tree(version).is_ok()) {
            let hint = format!("write `{version}/` for the folder, or `{version}~0` for the revision");
            return Err(Error::new(format!("`{version}` is both a folder and a git revision"), hint));
        }
        Earlier::in_folder(Path::new(version), paths)
    }

    fn at_revision(repository: Repository, revision: &str, paths: &[PathBuf]) -> Result<Earlier, Error> {
        let scratch = tempfile::tempdir()?;
        let root = identity(scratch.path()).join("files");
        repository.check_out(&repository.tree(revision)?, &scratch.path().join("index"), &root)?;
        let mirrored = |path: &Path| path.strip_prefix(&repository.root).ok().map(|within| root.join(within));
        let mut pairs = Vec::new();
        for path in paths {
            let earlier = mirrored(&located(path)?).ok_or_else(|| {
                let message = format!("{} is outside the repository at {}", path.display(), repository.root.display());
                Error::new(message, "name only files of one repository")
            })?;
            pairs.push((path.clone(), earlier));
        }
        let working_folder = mirrored(&identity(Path::new("."))).unwrap_or_default();
        let mirror = Mirror { root, working_folder, label: format!("{revision}:") };
        Ok(Earlier { mirror, pairs, checkout: Some((repository, scratch)) })
    }

    /// The files are there by their paths from the working folder, or else by their names alone.
    fn in_folder(folder: &Path, paths: &[PathBuf]) -> Result<Earlier, Error> {
        let (root, working_folder) = (identity(folder), identity(Path::new(".")));
        let by_path = |path: &PathBuf| Some(root.join(located(path).ok()?.strip_prefix(&working_folder).ok()?));
        let by_paths: Option<Vec<PathBuf>> = paths.iter().map(by_path).collect();
        let earlier = by_paths
            .filter(|earlier| earlier.iter().any(|path| path.exists()))
            .unwrap_or_else(|| paths.iter().map(|path| root.join(path.file_name().unwrap_or_default())).collect());
        if IndexSet::<&PathBuf>::from_iter(&earlier).len() < IndexSet::<&PathBuf>::from_iter(paths).len() {
            let message = format!("two of the files have one name, and {} has neither by its path", folder.display());
            return Err(Error::new(message, "give the folder the layout of the working folder"));
        }
        let pairs: Vec<(PathBuf, PathBuf)> = paths.iter().cloned().zip(earlier).collect();
        if let Some((path, _)) = pairs.iter().find(|(now, before)| now.exists() && identity(now) == identity(before)) {
            let message = format!("{} would be compared with itself", path.display());
            return Err(Error::new(message, format!("give {AGAINST} the folder of the earlier files")));
        }
        let mirror = Mirror { working_folder: root.clone(), root, label: folder.join("").display().to_string() };
        Ok(Earlier { mirror, pairs, checkout: None })
    }

    /// The files as they were, and as they are. A file that only one version has is left out of the other.
    pub fn read(&self, loader: &mut Loader) -> Result<[Project; 2], Error> {
        // Where neither has a file, reading today's says so.
        let present = self.pairs.iter().filter(|(now, before)| now.exists() || !before.exists());
        let now = present.map(|(now, _)| loader.read(now)).collect::<Result<Vec<Input>, Error>>()?;
        let mut earlier_loader = Loader::new(loader.settings.clone());
        earlier_loader.sources.mirror = Some(self.mirror.clone());
        let existed = self.pairs.iter().filter(|(_, before)| before.exists());
        let mut before =
            existed.map(|(_, before)| earlier_loader.read(before)).collect::<Result<Vec<Input>, Error>>()?;
        let named = before.len();
        if before.is_empty() || now.is_empty() {
            let when = if now.is_empty() { "is there now" } else { "was there before" };
            let hint = "for a file that was renamed, name both its old and its new path";
            return Err(Error::new(format!("none of the files {when}"), hint));
        }
        let mut earlier = earlier_loader.read_project(before.clone())?;
        for Deleted { now, before: path, fits_pattern } in self.deleted_neighbours(&earlier_loader) {
            if fits_pattern && earlier.is_program {
                before.push(earlier_loader.read(&path)?);
                loader.warnings.push(format!("{} is gone, and counts among the earlier files", now.display()));
            } else {
                let hint = "if it belonged here, name it too";
                loader.warnings.push(format!("{} is gone, and was not compared; {hint}", now.display()));
            }
        }
        if before.len() > named {
            earlier = earlier_loader.read_project(before)?;
        }
        self.require_no_present_file(&earlier)?;
        Ok([earlier, loader.read_project(now)?])
    }

    /// An absolute path or a link can lead from the checkout back to today's files, where a change would go unseen.
    fn require_no_present_file(&self, earlier: &Project) -> Result<(), Error> {
        let Some((repository, _)) = &self.checkout else { return Ok(()) };
        let of_modules = earlier.modules.iter().flat_map(|module| module.files.iter().chain(&module.included));
        let mut paths = of_modules.filter_map(|&file| earlier.files[file].path()).map(identity);
        match paths.find(|path| path.starts_with(&repository.root) && !path.starts_with(&self.mirror.root)) {
            None => Ok(()),
            Some(path) => Err(Error::new(
                format!("the earlier files lead to {}, which is today's", path.display()),
                "an absolute path, a link or CLINGOPATH leads there; make that path relative",
            )),
        }
    }

    /// The files beside the named ones, and of their kind, that are gone and were not read.
    fn deleted_neighbours(&self, earlier_loader: &Loader) -> Vec<Deleted> {
        let named: IndexSet<PathBuf> = self.pairs.iter().map(|(now, _)| identity(now)).collect();
        let mut deleted: Vec<Deleted> = Vec::new();
        for (now, before) in &self.pairs {
            let fits_pattern = of_its_kind(&identity(now)).iter().all(|path| named.contains(&identity(path)));
            for path in of_its_kind(before).into_iter().filter(|path| !earlier_loader.sources.was_read(path)) {
                let now = now.with_file_name(path.file_name().unwrap_or_default());
                if !now.exists() && deleted.iter().all(|known| known.before != path) {
                    deleted.push(Deleted { now, before: path, fits_pattern });
                }
            }
        }
        deleted
    }
}

/// A file that only the earlier version has, and that was not named.
struct Deleted {
    now: PathBuf,
    before: PathBuf,
    /// Whether all other such files of its folder are named, as by `*.lp`, which cannot name one that is gone.
    fits_pattern: bool,
}

/// The files in the same folder with the same extension.
fn of_its_kind(path: &Path) -> Vec<PathBuf> {
    let entries = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|other| other.extension() == path.extension() && other.is_file());
    paths.sort();
    paths
}
