//! `rename`: another name for a predicate, in the encodings, the data, the manifests and the guides.
//!
//! The name changes wherever it is written, also as a key or a value of a manifest's `rename`. So whatever was the
//! same predicate before still is.

use super::file_changes::{Content, FileChange};
use super::regroup::SourceRegrouped;
use super::revision::Revision;
use super::verify::require_no_difference;
use super::workspace::Workspace;
use crate::call::Call;
use crate::declared;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::names::Citation;
use crate::selection::suggestion;
use crate::words::counted;
use crate::workbench::Workbench;
use elp_encoding::prose::Names;
use elp_encoding::{Encoding, Lines, Predicate, is_name};
use elp_io::{Calls, Location, ProjectFile};
use elp_refactor::Position;
use elp_refactor::naming::{hides_atoms, named_predicates};
use elp_refactor::refactorings::rename::{Unnameable, rename};
use elp_syntax::mention::{AS, ATOMS};
use elp_verify::{InstanceOptions, listed};
use indexmap::{IndexMap, IndexSet};
use std::path::Path;

/// The options of [`Workbench::rename`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenameOptions {
    /// The predicate, such as `p/2`. `-p/2` follows it.
    pub predicate: String,
    /// Its new name, such as `q`.
    pub name: String,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
}

/// The result of [`Workbench::rename`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceRenamed {
    /// The files, and what a check of them has shown.
    pub result: SourceRegrouped,
    /// The predicate as it was called.
    pub from: String,
    /// What it is called now.
    pub to: String,
}

/// Refuses what clingo would not read as a name, and the names that grounding needs for itself.
pub(super) fn require_name(name: &str) -> Result<()> {
    if is_name(name) && !name.starts_with("__") {
        return Ok(());
    }
    let hint = format!("write a name such as {}, without the number of arguments", AS.with("works"));
    Err(Error::input(format!("`{}` is no name for a predicate", name.escape_debug()), hint))
}

impl Workspace {
    pub(super) fn has_steps(&self, call: &Call) -> bool {
        let of_modules = self.project.modules.iter().flat_map(|module| &module.calls);
        of_modules.chain(&call.workbench.calls).any(|calls| matches!(calls, Calls::Steps(_)))
    }

    /// The tree of each file, with the names that are written there.
    pub(super) fn trees_as_written(&self) -> Result<Vec<Encoding>> {
        let parse = |file: &ProjectFile| {
            Encoding::parse(file.written())
                .map_err(|error| elp_io::Error::in_text(error, file.name(), file.written()).into())
        };
        self.project.files.iter().map(parse).collect()
    }

    /// `trees` are those in which the reason was found.
    pub(super) fn unnameable(&self, why: Unnameable, new: &Predicate, trees: &[&Encoding]) -> Error {
        let at = |Position { file, offset }: Position, message: String, hint: &str| {
            let first_line = trees[file].text()[offset..].lines().next().unwrap_or_default();
            let (line, file) =
                (Lines::new(trees[file].text()).number(offset), self.project.files[file].name().to_string());
            let citation =
                Citation { text: first_line.to_string(), location: Some(Location { file, line, statement: None }) };
            Error::refused(message, hint).because(Cause::Statement(citation))
        };
        match why {
            Unnameable::Taken(position) => at(position, format!("`{new}` is taken"), "choose another name"),
            Unnameable::Script(position, named) if named == *new => {
                at(position, format!("`{new}` is taken, since a script names it"), "choose another name")
            }
            Unnameable::Script(position, named) => at(
                position,
                format!("`{named}` cannot be renamed, since a script names it"),
                "take the name out of the script first",
            ),
            Unnameable::Query => {
                Error::refused("clingo's incremental mode gives `query/1` its meaning", "leave that name as it is")
            }
            Unnameable::Dialect(position, dialect) => at(
                position,
                format!("the encoding is written for {}, in which names have a meaning", dialect.name()),
                "elp knows only the meaning that clingo gives a program",
            ),
            Unnameable::Pool(file, error) => at(Position { file, offset: error.offset }, error.message, &error.hint),
        }
    }

    /// Refuses a name that a manifest or a guide has.
    pub(super) fn require_undescribed(&self, new: &Predicate) -> Result<()> {
        for description in &self.project.descriptions {
            if let Some(place) = description.places_of(new)?.first() {
                let error = description.error(place.start, format!("`{new}` is taken"), "choose another name");
                return Err(Error::from(error).into_refusal());
            }
        }
        Ok(())
    }

    fn require_written(&self, old: &Predicate, trees: &[Encoding]) -> Result<()> {
        let statements = trees.iter().flat_map(Encoding::statements);
        let known: IndexSet<Predicate> = statements.flat_map(named_predicates).map(|one| one.positive()).collect();
        let is_described =
            self.project.descriptions.iter().any(|one| one.places_of(old).is_ok_and(|places| !places.is_empty()));
        if known.contains(old) || is_described {
            return Ok(());
        }
        let names: Vec<String> = known.iter().map(Predicate::to_string).collect();
        let hint = suggestion(&old.to_string(), names.iter().map(String::as_str));
        Err(Error::input(format!("the encoding has no predicate `{old}`"), hint))
    }

    /// Warns of all that still has the old name, and must follow.
    fn warn_of_followers(&self, call: &Call, old: &Predicate, texts: &[String]) {
        let (account, both) = (self.account(call), [old.clone(), old.complement()]);
        let statements = || self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        let shows_all = self.project.is_program && !self.data_shows && !statements().any(hides_atoms);
        if both.iter().any(|one| account.inputs.contains_key(one)) {
            call.warn(format!("`{old}` is an input, so instances must use the new name"));
        } else if shows_all || both.iter().any(|one| self.given_out(&account).contains(one)) {
            call.warn(format!("`{old}` is shown, so whatever reads the output must use the new name"));
        }
        for neighbour in self.project.neighbours_with(&both, &self.sources) {
            call.warn(format!(
                "{} has `{old}` too, and was not read; name it, and it will follow",
                neighbour.path.display()
            ));
        }
        let mut places = IndexSet::new();
        for at in self.written_files() {
            let lines = Lines::new(&texts[at]);
            let comments = Names::new([old]).in_comments(&texts[at]).into_iter();
            places.extend(
                comments.map(|(_, offset)| format!("{}:{}", self.project.files[at].name(), lines.number(offset))),
            );
        }
        if !places.is_empty() {
            let first: Vec<String> = places.iter().take(5).cloned().collect();
            call.warn(format!(
                "`{old}` is still named in {}, as at {}",
                counted(places.len(), "comment"),
                listed(&first)
            ));
        }
    }

    /// Each manifest, guide and file once.
    fn renamed_files(&self, old: &Predicate, name: &str, texts: &[String]) -> Result<Vec<FileChange>> {
        let mut files = IndexMap::new();
        let mut add = |path: Option<&Path>, [before, after]: [String; 2], encode: &dyn Fn(&str) -> Vec<u8>| {
            let [before, after] = [before, after].map(|text| Some(Content { bytes: encode(&text), text }));
            files.insert(
                path.map(elp_io::browsing::true_path),
                FileChange { path: path.map(Path::to_path_buf), before, after },
            );
        };
        for one in &self.project.descriptions {
            add(one.path(), [one.text().to_string(), one.renamed(old, name)?], &|text| one.encode(text));
        }
        for (file, at) in self.written_files().into_iter().map(|at| (&self.project.files[at], at)) {
            add(file.path(), [file.written().to_string(), texts[at].clone()], &|text| file.encode(text));
        }
        Ok(files.into_values().collect())
    }
}

impl Workbench {
    /// Gives a predicate another name in all files and manifests. Terms of the same name stay.
    pub fn rename(&self, input: impl Into<Input>, options: &RenameOptions) -> Result<SourceRenamed> {
        let input = input.into();
        self.call(|call| {
            require_name(&options.name)?;
            let [old] = &declared::predicates(std::slice::from_ref(&options.predicate))?[..] else {
                return Err(Error::input(
                    "one predicate is renamed at a time",
                    format!("pass {}", ATOMS.with("NAME/ARITY")),
                ));
            };
            let (old, new) = (old.positive(), Predicate::new(&options.name, old.arity));
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            let trees = workspace.trees_as_written()?;
            workspace.require_written(&old, &trees)?;
            let trees: Vec<&Encoding> = trees.iter().collect();
            let texts = rename(&trees, &old, &new.name, workspace.has_steps(call))
                .map_err(|why| workspace.unnameable(why, &new, &trees))?;
            workspace.require_undescribed(&new)?;

            let changed: Vec<usize> = (0..texts.len()).filter(|&at| texts[at] != trees[at].text()).collect();
            let revision = Revision::of_files(&workspace, workspace.renamed_files(&old, &new.name, &texts)?, &changed)?;
            let mut result = SourceRegrouped::of(revision, vec![new.to_string()]);
            workspace.warn_of_followers(call, &old, &texts);
            if options.verify || options.instances.asks_for_proof() {
                let (project, names) = (&workspace.project, [&old, &new]);
                let outcome = call.verifying(|bench| {
                    elp_verify::verify_renaming(bench, project, &texts, names, &options.instances)
                })?;
                let mut outcome = require_no_difference(outcome)?;
                for input in &mut outcome.assumed.inputs {
                    if input.trim_start_matches('-') == old.to_string() {
                        *input = input.replacen(&old.name, &new.name, 1);
                    }
                }
                result.note(outcome);
            }
            Ok(SourceRenamed { result, from: old.to_string(), to: new.to_string() })
        })
    }
}
