//! The files of an encoding after a change: as texts, as a folder, as a diff, or in place.

use super::file_changes::{Content, FileChange};
use super::manifest::Listing;
use super::workspace::Workspace;
use crate::error::{Error, Result};
use crate::output::Destination;
use elp_encoding::Directive;
use elp_io::{Replacement, Sources, relative};
use elp_refactor::{Change, Codebase};
use elp_syntax::mention::{DIFF, IN_PLACE};
use indexmap::IndexSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MANIFEST: &str = "system.json";
/// The name of a text that came from no file.
const UNNAMED: &str = "stdin.lp";

/// One file of a [`Revision`].
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct ChangedFile {
    pub(crate) path: String,
    /// The same path as it was named, unless the text is in no file.
    pub(crate) place: Option<PathBuf>,
    /// `None` for a new file.
    pub(crate) before: Option<Vec<u8>>,
    /// `None` for a file that goes.
    pub(crate) after: Option<Vec<u8>>,
    pub(crate) texts: [String; 2],
}

/// All files of an encoding after a change, those that stayed as they were too.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Revision {
    files: Vec<RevisedFile>,
    pub(crate) changes: Vec<ChangedFile>,
    /// Whether the input is one text, and no other changed.
    is_one_text: bool,
    /// The name of the manifest among the files, if they have one.
    manifest: Option<String>,
    has_includes: bool,
    /// Why the files cannot be written to another folder, if they cannot.
    immovable: Option<elp_io::Error>,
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
        let whole = std::path::absolute(elp_io::browsing::true_path(file))?;
        let known = common.as_deref().or(whole.parent()).unwrap_or(&whole);
        common = known.ancestors().find(|folder| whole.starts_with(folder)).map(Path::to_path_buf);
    }
    Ok(common.unwrap_or_default())
}

/// The folder that a copy of the files stands for, and that from which a diff names them.
fn roots(files: &[&Path]) -> Result<[PathBuf; 2]> {
    // `git apply` takes paths that lead down from the working folder.
    let here = std::env::current_dir()?.canonicalize()?;
    let root = if files.is_empty() { here.clone() } else { common_folder(files)? };
    Ok([root.clone(), if root.starts_with(&here) { here } else { root }])
}

fn name_from(path: Option<&Path>, folder: &Path) -> Result<String> {
    Ok(path.map_or(Ok(UNNAMED.to_string()), |path| relative(path, folder))?)
}

/// Whether a module has an `#include`. Data never changes, so its own do not count.
fn has_includes(codebase: &Codebase) -> bool {
    let mut statements = codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
    statements.any(|statement| matches!(statement.directive(), Some(Directive::Include(_))))
}

impl Workspace {
    /// The error for an `#include` that would lead from a copy of the files back to the old text.
    fn stray_include(&self, changed: &[usize], root: &Path) -> Option<elp_io::Error> {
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
                    return Some(file.error(offset, "a copy of this file would not include the new text", hint));
                }
            }
        }
        None
    }
}

impl Revision {
    /// A text that stands for no file of the input.
    pub(super) fn of_one_text(name: &str, text: String, sources: Arc<Sources>) -> Revision {
        let file = RevisedFile { name: name.to_string(), bytes: elp_io::plain_bytes(&text), text };
        Revision { files: vec![file], is_one_text: true, in_place: None, ..Revision::without_files(sources) }
    }

    fn without_files(sources: Arc<Sources>) -> Revision {
        let (files, changes, changed_includes, immovable, manifest) = Default::default();
        let (is_one_text, has_includes, in_place) = (false, false, Some(Vec::new()));
        Revision { files, changes, is_one_text, manifest, has_includes, immovable, in_place, changed_includes, sources }
    }

    /// All but the files, of which those at these positions have `changed`.
    fn outline(workspace: &Workspace, changed: &[usize], manifest: Option<String>, root: &Path) -> Revision {
        let project = &workspace.project;
        let included = project.modules.iter().flat_map(|module| &module.included).filter(|at| changed.contains(at));
        let changed_includes: IndexSet<String> = included.map(|&at| project.files[at].name().to_string()).collect();
        Revision {
            is_one_text: manifest.is_none() && project.modules[0].files.len() == 1 && changed_includes.is_empty(),
            manifest,
            has_includes: has_includes(&workspace.codebase),
            immovable: workspace.stray_include(changed, root),
            changed_includes: Vec::from_iter(changed_includes),
            ..Revision::without_files(workspace.sources.clone())
        }
    }

    /// These files, each under its own name. Those of the project that have `changed` are given by their positions.
    pub(super) fn of_files(workspace: &Workspace, files: Vec<FileChange>, changed: &[usize]) -> Result<Revision> {
        let descriptions = &workspace.project.descriptions;
        // A manifest that is in no file names its files from the working folder.
        let place_of_first = descriptions.first().map(|first| first.path().unwrap_or(Path::new("./system.json")));
        let paths: Vec<&Path> = files.iter().filter_map(|file| file.path.as_deref()).chain(place_of_first).collect();
        let [root, diff_root] = &roots(&paths)?;
        let manifest = place_of_first.map(|path| relative(path, root)).transpose()?;
        let mut revision = Revision::outline(workspace, changed, manifest.clone(), root);
        let (message, hint) = ("a copy of this manifest would name the old file", format!("pass {DIFF} or {IN_PLACE}"));
        let stray_path = descriptions.iter().find_map(|one| Some(one.error(one.absolute_path()?, message, &hint)));
        revision.immovable = revision.immovable.or(stray_path);
        for file in files {
            let name = manifest
                .clone()
                .filter(|_| file.path.is_none())
                .map_or_else(|| name_from(file.path.as_deref(), root), Ok)?;
            revision.files.extend(file.after.clone().map(|Content { text, bytes }| RevisedFile { name, text, bytes }));
            revision.add_change(file, diff_root)?;
        }
        Ok(revision)
    }

    /// The files, the manifest and the diff of a change. It is refused if the modules no longer fit together.
    pub(super) fn new(workspace: &Workspace, change: &Change) -> Result<Revision> {
        let (project, codebase) = (&workspace.project, change.result());
        if !change.moves.is_empty() {
            workspace.require_no_clash()?;
        }
        if change.removed.is_empty() {
            super::refusal::require_defined_join(codebase, &workspace.declarations(codebase))?;
        }
        let manifest_path = workspace.manifest.as_ref().and_then(|(_, path)| path.as_deref());
        let paths = workspace.written_files().into_iter().filter_map(|at| project.files[at].path());
        let paths: Vec<&Path> = paths.chain(manifest_path).collect();
        let [root, diff_root] = &roots(&paths)?;
        let has_changed =
            |at: &usize| !change.removed.contains(at) && workspace.text(codebase, *at) != project.files[*at].text();
        let changed: Vec<usize> = (0..project.files.len()).filter(has_changed).collect();
        let has_manifest = !project.is_program || !change.added.is_empty();
        let mut revision = Revision::outline(workspace, &changed, has_manifest.then(|| MANIFEST.to_string()), root);
        revision.has_includes = has_includes(codebase);
        for file in workspace.file_changes(change, root)? {
            // A text that is in no file stands in the manifest, where there is one.
            if let Some(Content { text, bytes }) = file.after.clone().filter(|_| file.path.is_some() || !has_manifest) {
                revision.files.push(RevisedFile { name: name_from(file.path.as_deref(), root)?, text, bytes });
            }
            revision.add_change(file, diff_root)?;
        }
        if has_manifest {
            revision.add_manifest(Listing { workspace, change, home: root, folder: root }, diff_root)?;
        }
        Ok(revision)
    }

    /// Adds the file to the diff if it differs, and notes where it is replaced in place. A pipe is no such place.
    fn add_change(&mut self, FileChange { path, before, after }: FileChange, diff_root: &Path) -> Result<()> {
        let [old, new] = [&before, &after].map(|content| content.as_ref().map(|content| content.bytes.clone()));
        if before != after {
            let texts = [before, after].map(|content| content.map(|content| content.text).unwrap_or_default());
            self.changes.push(ChangedFile {
                path: name_from(path.as_deref(), diff_root)?,
                place: path.clone(),
                before: old.clone(),
                after: new.clone(),
                texts,
            });
        }
        match (path.filter(|path| old.is_none() || path.is_file()), &mut self.in_place) {
            (Some(path), Some(places)) => {
                places.push(Replacement { path: std::path::absolute(path)?, before: old, after: new })
            }
            (None, _) if old != new => self.in_place = None,
            _ => {}
        }
        Ok(())
    }

    fn add_manifest(&mut self, at_root: Listing, diff_root: &Path) -> Result<()> {
        let (manifest, path) =
            at_root.workspace.manifest.as_ref().map(|(manifest, path)| (manifest, path.as_deref())).unzip();
        let content = |text: String| Content {
            bytes: manifest.map_or(text.clone().into(), |manifest| manifest.encode(&text)),
            text,
        };
        let is_beside_new_files = !at_root.change.added.is_empty();
        let folder = match path.flatten() {
            Some(path) => common_folder(&[path])?,
            None => (if is_beside_new_files { at_root.home } else { diff_root }).to_path_buf(),
        };
        let in_place = Listing { folder: &folder, ..at_root };
        let text = in_place.edited()?.map_or_else(|| in_place.fresh(), Ok)?;
        let before = manifest.filter(|_| path.flatten().is_some()).map(|manifest| content(manifest.text().to_string()));
        let place = path.flatten().map_or(folder.join(MANIFEST), Path::to_path_buf);
        self.add_change(FileChange { path: Some(place), before, after: Some(content(text.clone())) }, diff_root)?;
        if path == Some(None) {
            self.in_place = None;
        }
        let Content { text, bytes } = content(if folder == at_root.folder { text } else { at_root.fresh()? });
        self.files.push(RevisedFile { name: MANIFEST.to_string(), text, bytes });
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
        self.manifest.is_some()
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
        Ok(self.manifest.as_ref().map_or(path.to_path_buf(), |name| path.join(name)))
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
            if before.iter().chain(after).any(|bytes| bytes.contains(&0)) {
                return Err(Error::input(
                    format!("{path} is UTF-16 or UTF-32, which a diff cannot hold"),
                    "write the files with -o",
                ));
            }
            diff.extend(super::diff::unified(path, before.as_deref(), after.as_deref()));
        }
        Ok(diff)
    }

    /// Writes the [`Revision::diff`] as one file.
    pub fn save_diff(&self, destination: &Destination) -> Result<()> {
        let diff = self.diff()?;
        Ok(destination.0.write_file(&self.sources, |out| Ok(out.write_all(&diff)?))?)
    }
}
