//! An encoding as texts for a solver that the caller drives. Each keeps its file's name and lines, for clingo's messages.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::Result;
use crate::input::Input;
use crate::workbench::Workbench;
use elp_encoding::Directive;
use elp_io::ProjectFile;
use elp_refactor::naming::hides_atoms;
use elp_refactor::refactorings::join::{Piece, Surroundings, join_in_pieces};
use elp_syntax::mention::ALLOW_SCRIPTS;
use indexmap::IndexSet;
use serde::Serialize;

/// One text of a [`SourceEmbedding`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SourcePiece {
    /// The name of its file.
    pub name: String,
    /// Its statements, each on the line that it has there. `None` if clingo can load the file as it is.
    pub text: Option<String>,
    /// The `#program` part that it starts in.
    pub part: String,
    /// The parameters of that part.
    pub parameters: Vec<String>,
}

/// The result of [`Workbench::embed_source`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SourceEmbedding {
    /// What [`Workbench::join_source`] gives, file by file.
    pub pieces: Vec<SourcePiece>,
    /// The data, which is no part of the join.
    pub data: Vec<SourcePiece>,
    /// Whether the pieces have a `#show` that hides the atoms of other programs.
    pub hides: bool,
    /// For modules that hide nothing: what keeps their outputs shown once another program hides atoms.
    pub spare_shows: String,
    /// The constants that have other names in the pieces, since the modules give them different values.
    pub renamed_constants: IndexSet<String>,
}

/// Whether clingo would read this very text from the file.
fn is_on_disk(file: &ProjectFile) -> bool {
    let is_saved = file.path().is_some_and(|path| path.is_file() && path.to_str().is_some());
    is_saved && file.renaming().is_none() && file.encode(file.written()) == file.text().as_bytes()
}

fn in_base(name: &str, text: Option<&str>) -> SourcePiece {
    let text = text.map(elp_io::legible);
    SourcePiece { name: name.to_string(), text, part: "base".to_string(), parameters: Vec::new() }
}

impl Workspace {
    fn require_no_script(&self) -> Result<()> {
        for (file, tree) in self.project.files.iter().zip(self.surroundings().trees) {
            let mut statements = tree.statements().iter();
            if let Some(script) = statements.find(|one| matches!(one.directive(), Some(Directive::Script { .. }))) {
                let hint = format!("pass {ALLOW_SCRIPTS} if you trust this file");
                return Err(file.error(script.span.start, "`#script` runs code, and is refused", hint).into());
            }
        }
        Ok(())
    }

    fn pieces(&self, surroundings: &Surroundings) -> Vec<SourcePiece> {
        let files = &self.project.files;
        let (pieces, rest) = join_in_pieces(&self.codebase, surroundings);
        let mut result = Vec::from_iter((!rest.is_empty()).then(|| in_base("<elp>", Some(&rest))));
        let is_plain = |piece: &Piece| !piece.is_edited && is_on_disk(&files[piece.file]);
        if self.project.is_program && pieces.iter().all(is_plain) {
            result.extend(self.project.modules[0].files.iter().map(|&file| in_base(files[file].name(), None)));
            return result;
        }
        for piece in pieces {
            let file = &files[piece.file];
            let is_loadable = is_plain(&piece) && piece.part.is_base() && piece.text == file.text();
            let in_file = in_base(file.name(), Some(piece.text.as_str()).filter(|_| !is_loadable));
            result.push(SourcePiece { part: piece.part.name, parameters: piece.part.parameters, ..in_file });
        }
        result
    }
}

impl Workbench {
    /// The join of an encoding's modules, for clingo to read beside other programs. Each encoding needs a `number`
    /// of its own, which keeps its private predicates from those of the others.
    pub fn embed_source(&self, input: impl Into<Input>, number: usize) -> Result<SourceEmbedding> {
        let input = input.into();
        self.call(|call: &Call| {
            let workspace = Workspace::read_among_others(call, input, number)?;
            workspace.require_join(call)?;
            workspace.require_one_setting()?;
            if !self.allow_scripts {
                workspace.require_no_script()?;
            }
            let project = &workspace.project;
            let data: IndexSet<usize> = project.modules.iter().flat_map(|module| module.data.clone()).collect();
            let piece = |file: &ProjectFile| in_base(file.name(), Some(file.text()).filter(|_| !is_on_disk(file)));
            let (codebase, mut surroundings) = (&workspace.codebase, workspace.surroundings());
            let files_hide = surroundings.trees.iter().flat_map(|tree| tree.statements()).any(hides_atoms);
            let has_helpers = codebase.modules.iter().any(|module| !codebase.hidden(module).is_empty());
            let spare = if files_hide || has_helpers { Vec::new() } else { std::mem::take(&mut surroundings.shows) };
            let renamings = project.files.iter().filter_map(ProjectFile::renaming);
            Ok(SourceEmbedding {
                pieces: workspace.pieces(&surroundings),
                hides: files_hide || !surroundings.shows.is_empty(),
                spare_shows: spare.iter().map(|show| format!("{show}\n")).collect(),
                renamed_constants: renamings.flat_map(|renaming| renaming.constants.keys().cloned()).collect(),
                data: data.iter().map(|&at| piece(&project.files[at])).collect(),
            })
        })
    }
}
