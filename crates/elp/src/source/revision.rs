//! The files of an encoding after a change: as texts, as a folder, as a diff, or in place.

use super::manifest::Listing;
use super::workspace::Workspace;
use crate::error::{Error, Result};
use crate::output::Destination;
use elp_encoding::Directive;
use elp_io::{Replacement, Sources, relative};
use elp_refactor::{Change, Codebase};
use elp_syntax::mention::{DIFF, IN_PLACE};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MANIFEST: &str = "system.json";
/// The name of a text that came from no file.
const UNNAMED: &str = "stdin.lp";

/// One file of a [`Revision`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RevisedFile {
    /// Its path within the folder of the result, with `/` between the parts.
    pub name: String,
    /// Its new text, with `\n` line ends.
    pub text: String,
    /// The same as the file was saved: with its encoding, byte-order mark and line ends.
    pub bytes: Vec<u8>,
}

/// A file that differs, at the path that it has now.
#[derive(Clone, Debug)]
pub(crate) struct ChangedFile {
    pub(crate) path: String,
    /// `None` for a new file.
    pub(crate) before: Option<Vec<u8>>,
    pub(crate) after: Vec<u8>,
    pub(crate) texts: [String; 2],
}

/// All files of an encoding after a change, those that stayed as they were too.
#[derive(Clone, Debug)]
pub struct Revision {
    files: Vec<RevisedFile>,
    pub(crate) changes: Vec<ChangedFile>,
    /// Whether the input is one text, and no other changed.
    is_one_text: bool,
    has_manifest: bool,
    has_includes: bool,
    /// Why the files cannot be written to another folder, if they cannot.
    immovable: Option<Error>,
    /// Each file at its own place, unless a text that has changed is in no file.
    in_place: Option<Vec<Replacement>>,
    /// The included files that have changed.
    changed_includes: Vec<String>,
    sources: Arc<Sources>,
}

/// The deepest folder that holds all the files.
fn common_folder(files: &[&Path]) -> Result<PathBuf> {
    let mut common: Option<PathBuf> = None;
    for file in files {
        let whole = file.canonicalize()?;
        let known = common.as_deref().or(whole.parent()).unwrap_or(&whole);
        common = known.ancestors().find(|folder| whole.starts_with(folder)).map(Path::to_path_buf);
    }
    Ok(common.unwrap_or_default())
}

impl Workspace {
    /// Whether a module has an `#include`. Data never changes, so its own do not count.
    fn has_includes(&self) -> bool {
        let mut statements = self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        statements.any(|statement| matches!(statement.directive(), Some(Directive::Include(_))))
    }

    /// The error for an `#include` that would lead from a copy of the files back to the old text.
    fn stray_include(&self, codebase: &Codebase, root: &Path) -> Option<Error> {
        let files = &self.project.files;
        let includes = |at: usize| {
            self.codebase.files[at].0.statements().iter().filter_map(|statement| match statement.directive() {
                Some(Directive::Include(name)) => Some((statement.span.start, name)),
                _ => None,
            })
        };
        let is_same = |one: &Path, other: &Path| {
            one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
        };
        let changed: Vec<usize> = (0..files.len()).filter(|&at| self.text(codebase, at) != files[at].text()).collect();
        let has_changed_include =
            self.project.modules.iter().flat_map(|module| &module.included).any(|at| changed.contains(at));
        for (at, file) in files.iter().enumerate().filter(|_| has_changed_include) {
            for (offset, name) in includes(at) {
                let (target, beside) = (file.included_path(name), file.path().and_then(Path::parent).unwrap_or(root));
                let may_change = |other: usize| changed.contains(&other) || includes(other).next().is_some();
                let matters = (0..files.len())
                    .any(|other| may_change(other) && files[other].path().is_some_and(|path| is_same(path, &target)));
                let is_copied = Path::new(name).is_relative()
                    && [beside, root].iter().any(|folder| is_same(&folder.join(name), &target));
                if matters && !is_copied {
                    let hint = format!("give its path from this file's folder; or pass {DIFF} or {IN_PLACE}");
                    return Some(file.error(offset, "a copy of this file would not include the new text", hint).into());
                }
            }
        }
        None
    }
}

impl Revision {
    /// The files, the manifest and the diff of a change. It is refused if the modules no longer fit together.
    pub(super) fn new(workspace: &Workspace, change: &Change) -> Result<Revision> {
        let (codebase, gone) = (change.result(), &change.gone);
        super::refusal::require_defined_join(codebase)?;
        let project = &workspace.project;
        let is_written = |&at: &usize| {
            !workspace.extra_data.contains(&at) && (project.is_program || project.files[at].path().is_some())
        };
        let written: Vec<usize> = (0..project.files.len()).filter(is_written).collect();
        let manifest_path = workspace.manifest.as_ref().and_then(|(_, path)| path.as_deref());
        let paths: Vec<&Path> =
            written.iter().filter_map(|&at| project.files[at].path()).chain(manifest_path).collect();
        let root = common_folder(&paths)?;
        // `git apply` takes paths that lead down from the working folder.
        let here = std::env::current_dir()?.canonicalize()?;
        let diff_root = if root.starts_with(&here) { &here } else { &root };

        let mut revision = Revision {
            files: Vec::new(),
            changes: Vec::new(),
            is_one_text: project.is_program && project.modules[0].files.len() == 1,
            has_manifest: !project.is_program,
            has_includes: workspace.has_includes(),
            immovable: workspace.stray_include(codebase, &root),
            in_place: Some(Vec::new()),
            changed_includes: Vec::new(),
            sources: workspace.sources.clone(),
        };
        for at in written {
            let (file, text) = (&project.files[at], workspace.text(codebase, at));
            let name_from = |folder: &Path| file.path().map_or(Ok(UNNAMED.to_string()), |path| relative(path, folder));
            let bytes = file.encode(text);
            revision.add_place(file.path(), Some(file.encode(file.text())), &bytes)?;
            if text != file.text() {
                let (before, texts) = (Some(file.encode(file.text())), [file.text().to_string(), text.to_string()]);
                revision.changes.push(ChangedFile { path: name_from(diff_root)?, before, after: bytes.clone(), texts });
                if project.modules.iter().any(|module| module.included.contains(&at)) {
                    revision.is_one_text = false;
                    revision.changed_includes.push(file.name().to_string());
                }
            }
            revision.files.push(RevisedFile { name: name_from(&root)?, text: text.to_string(), bytes });
        }
        if revision.has_manifest {
            revision.add_manifest(Listing { workspace, codebase, gone, folder: &root }, diff_root)?;
        }
        Ok(revision)
    }

    /// Notes where a file is replaced in place. A pipe is no such place.
    fn add_place(&mut self, path: Option<&Path>, before: Option<Vec<u8>>, after: &[u8]) -> Result<()> {
        match (path.filter(|path| before.is_none() || path.is_file()), &mut self.in_place) {
            (Some(path), Some(places)) => {
                places.push(Replacement { path: std::path::absolute(path)?, before, after: after.to_vec() })
            }
            (None, _) if before.as_deref() != Some(after) => self.in_place = None,
            _ => {}
        }
        Ok(())
    }

    fn add_manifest(&mut self, at_root: Listing, diff_root: &Path) -> Result<()> {
        let (manifest, path) =
            at_root.workspace.manifest.as_ref().map(|(manifest, path)| (manifest, path.as_deref())).unzip();
        let (path, encode) =
            (path.flatten(), |text: &str| manifest.map_or(text.into(), |manifest| manifest.encode(text)));
        let folder = path.map(|path| common_folder(&[path])).transpose()?.unwrap_or_else(|| diff_root.to_path_buf());
        let in_place = Listing { folder: &folder, ..at_root };
        let text = in_place.edited()?.map_or_else(|| in_place.fresh(), Ok)?;
        let before = manifest.filter(|_| path.is_some()).map(|manifest| manifest.text());
        let place = if manifest.is_some() { path.map(Path::to_path_buf) } else { Some(diff_root.join(MANIFEST)) };
        self.add_place(place.as_deref(), manifest.map(|manifest| encode(manifest.text())), &encode(&text))?;
        if before != Some(&text) {
            self.changes.push(ChangedFile {
                path: path.map_or(Ok(MANIFEST.to_string()), |path| relative(path, diff_root))?,
                before: before.map(encode),
                after: encode(&text),
                texts: [before.unwrap_or("").to_string(), text.clone()],
            });
        }
        let text = if folder == at_root.folder { text } else { at_root.fresh()? };
        self.files.push(RevisedFile { name: MANIFEST.to_string(), bytes: encode(&text), text });
        Ok(())
    }

    /// Every file: those that the input names, what they include, and for a manifest its data and `system.json`.
    pub fn files(&self) -> &[RevisedFile] {
        &self.files
    }

    /// The new file, if the input is one text and nothing else has changed.
    pub fn only_file(&self) -> Option<&RevisedFile> {
        self.files.first().filter(|_| self.is_one_text)
    }

    /// Whether a file has an `#include`. A copy of such a file can lead back to an old text, since an included
    /// file is looked for in the working folder first.
    pub fn has_includes(&self) -> bool {
        self.has_includes
    }

    /// What to know before running a copy of the files, as [`Revision::save`] writes it.
    pub fn warnings_for_copy(&self) -> Vec<String> {
        let warning = |name: &String| {
            format!(
                "{name} is included and has changed; clingo looks in the working folder first, so run a copy of the result from its own folder"
            )
        };
        self.changed_includes.iter().map(warning).collect()
    }

    /// Whether one of the files is a manifest, which [`Revision::save`] names.
    pub fn has_manifest(&self) -> bool {
        self.has_manifest
    }

    /// Writes the [`Revision::only_file`], or else a folder with all files. A path that is a folder or ends in
    /// `/` always gets the folder. Returns the path to load.
    pub fn save(&self, destination: &Destination) -> Result<PathBuf> {
        let path = destination.path();
        let wants_folder = path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        if let Some(file) = self.only_file().filter(|_| !wants_folder) {
            destination.0.write_file(&self.sources, |out| Ok(out.write_all(&file.bytes)?))?;
            return Ok(path.to_path_buf());
        }
        self.immovable.clone().map_or(Ok(()), Err)?;
        let files: Vec<(PathBuf, Vec<u8>)> =
            self.files.iter().map(|file| (file.name.clone().into(), file.bytes.clone())).collect();
        destination.0.write_files(&files, &self.sources)?;
        Ok(if self.has_manifest { path.join(MANIFEST) } else { path.to_path_buf() })
    }

    /// Replaces the files that have changed, all or none, and returns their paths as the diff has them. It is refused
    /// if any file of the encoding is no longer as it was read.
    pub fn save_in_place(&self) -> Result<Vec<PathBuf>> {
        let Some(places) = &self.in_place else {
            let hint = format!("name a file; or leave out {IN_PLACE}, to get the new text");
            return Err(Error::input("a text that was not read from a file cannot be changed in place", hint));
        };
        elp_io::replace_files(places)?;
        Ok(self.changes.iter().map(|change| change.path.clone().into()).collect())
    }

    /// A unified diff of the files as they are saved, which `git apply` takes in the working folder.
    pub fn diff(&self) -> Result<Vec<u8>> {
        let mut diff = Vec::new();
        for ChangedFile { path, before, after, .. } in &self.changes {
            if after.contains(&0) || before.iter().any(|before| before.contains(&0)) {
                return Err(Error::input(
                    format!("{path} is UTF-16 or UTF-32, which a diff cannot hold"),
                    "write the files with -o",
                ));
            }
            diff.extend(super::diff::unified(path, before.as_deref(), after));
        }
        Ok(diff)
    }

    /// Writes the [`Revision::diff`] as one file.
    pub fn save_diff(&self, destination: &Destination) -> Result<()> {
        let diff = self.diff()?;
        Ok(destination.0.write_file(&self.sources, |out| Ok(out.write_all(&diff)?))?)
    }
}
