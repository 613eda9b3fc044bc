//! The inputs as they are written, for those who work on the files themselves. Nothing is grounded.

use super::conflicts::{self, Conflict};
use super::loader::{Input, Loader};
use super::naming;
use super::plan::{Homes, Lists, Plan};
use super::steps::Calls;
use crate::decode::Source;
use crate::grounding::{Bundle, File, Parser};
use crate::{Description, Error, Format, Guide};
use elp_encoding::{Encoding, Predicate, Renaming, Span, Term};
use elp_syntax::mention::{ELP_CONVERT, SOURCE};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Modules and their files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Project {
    /// Each text once, whether a module names it, includes it or has it as data. All have been parsed. A module with new
    /// names has its own copy of a file.
    pub files: Vec<ProjectFile>,
    /// The modules, those of nested manifests too. Text files that are inputs are one module.
    pub modules: Vec<ProjectModule>,
    /// Whether the inputs are plain files, and no manifest.
    pub is_program: bool,
    /// The constants that have different values in different modules.
    pub conflicts: Vec<Conflict>,
    /// Its manifests and their guides.
    pub descriptions: Vec<Description>,
}

/// A module whose files are positions in [`Project::files`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProjectModule {
    /// Its name.
    pub name: String,
    /// Its lists. A program file has none, and its `#external` and `#show` decide.
    pub lists: Option<Lists>,
    /// Its user guide, whose inputs and outputs are in the lists too.
    pub guide: Option<Guide>,
    /// Its `steps` or its `parts` in the manifest.
    pub calls: Option<Calls>,
    /// The files that it names, and then its inline `program`.
    pub files: Vec<usize>,
    /// The files that those include, but for any whose rules belong to another module.
    pub included: Vec<usize>,
    /// The data files of its manifests and of the settings.
    pub data: Vec<usize>,
    /// The files that those include.
    pub data_included: Vec<usize>,
    /// The constants of its manifests and of the settings, which override any `#const`.
    pub constants: Vec<(String, Term)>,
    /// Its `rename`.
    pub rename: Vec<(Predicate, String)>,
    /// Whether its `private` is true, or that of a manifest around it.
    pub is_private: bool,
    /// The new names of its hidden predicates that other modules have too. Its texts and its lists have those.
    pub private_names: Renaming,
}

/// One text in clingo's language.
#[derive(Clone, Debug)]
pub struct ProjectFile {
    pub(super) source: Source,
    is_inline: bool,
}

impl ProjectFile {
    /// Its name for messages.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Its path from the working folder, as it was named. Standard input and an inline text have none.
    pub fn path(&self) -> Option<&Path> {
        self.source.file.as_ref().map(|paths| paths.named.as_path())
    }

    /// Whether it is the `program` of a manifest.
    pub fn is_inline(&self) -> bool {
        self.is_inline
    }

    /// Its text, with `\n` line ends and no byte-order mark. In a comment, a byte that is not UTF-8 is a
    /// character of its own from U+10FF80 on.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The new names that [`ProjectFile::text`] has, if it has any.
    pub fn renaming(&self) -> Option<&Renaming> {
        self.source.view.as_ref().map(|view| &*view.renaming)
    }

    /// The same text with the names that the file has.
    pub fn written(&self) -> &str {
        self.source.written()
    }

    /// What the file has in the place of a span of [`ProjectFile::text`].
    pub fn slice_as_written(&self, span: Span) -> &str {
        self.source.slice_as_written(span)
    }

    /// A changed [`ProjectFile::written`] as the file was saved: with its encoding, byte-order mark, line
    /// ends and legacy bytes. The text itself gives the file's bytes.
    pub fn encode(&self, changed: &str) -> Vec<u8> {
        self.source.saved.encode(self.written(), changed)
    }

    /// An error at this byte of the text.
    pub fn error(&self, offset: usize, message: impl Into<String>, hint: impl Into<String>) -> Error {
        self.source.error(offset, message, hint)
    }

    /// The path of the file that an `#include` of this text names.
    pub fn included_path(&self, name: &str) -> PathBuf {
        crate::grounding::find_included(name, &self.source)
    }
}

impl Project {
    /// The names of the files that both include, where an `#include` has led each to the very same file.
    pub fn included_by_both<'a>(&'a self, other: &Project) -> Vec<&'a str> {
        fn included(project: &Project) -> impl Iterator<Item = &ProjectFile> {
            project.modules.iter().flat_map(|module| &module.included).map(|&at| &project.files[at])
        }
        let is_shared =
            |file: &&ProjectFile| included(other).any(|its| its.source.identity() == file.source.identity());
        included(self).filter(is_shared).map(ProjectFile::name).collect()
    }

    /// The folder of the first file.
    pub fn folder(&self) -> Option<&Path> {
        self.files.first()?.source.identity()?.parent()
    }
}

#[derive(Default)]
struct Files {
    list: Vec<ProjectFile>,
    parsed: Vec<Arc<File>>,
    positions: FxHashMap<(PathBuf, Option<usize>), usize>,
}

impl Files {
    fn add(&mut self, file: &Arc<File>) -> usize {
        let (next, source) = (self.list.len(), &file.source);
        let key = source.identity().map(|path| (path.to_path_buf(), source.viewer()));
        let at = key.map_or(next, |key| *self.positions.entry(key).or_insert(next));
        if at == next {
            self.list.push(ProjectFile { source: source.clone(), is_inline: false });
            self.parsed.push(file.clone());
        }
        at
    }

    /// The positions of the named texts, and of the others of their bundle.
    fn add_all(&mut self, named: &[Source], bundle: &Bundle) -> (Vec<usize>, Vec<usize>) {
        let is_named = |file: &&Arc<File>| {
            file.source.file.is_none() || named.iter().any(|source| source.identity() == file.source.identity())
        };
        let (named, included): (Vec<_>, Vec<_>) = bundle.files.iter().partition(is_named);
        [named, included].map(|files| files.into_iter().map(|file| self.add(file)).collect()).into()
    }
}

/// The texts with all that they include.
fn parse_texts(parser: Parser, sources: &[Source]) -> Result<Vec<Arc<File>>, Error> {
    if let Some(source) = sources.iter().find(|source| Format::of(&source.text) != Format::Lp) {
        let hint = "aspif and smodels have no predicates; give the text that it was grounded from";
        return Err(source.error(0, "this is a ground file, and no encoding", hint));
    }
    if let Some(source) = sources.iter().find(|source| crate::formats::ht::is_ht(source)) {
        let hint = format!("leave out {SOURCE}, or make a program of it with {ELP_CONVERT}");
        return Err(source.error(0, "this is a list of HT-models, and no encoding", hint));
    }
    sources.iter().map(|source| File::parse(source.clone(), parser)).collect()
}

fn with_includes(
    loader: &mut Loader,
    parser: Parser,
    files: Vec<Arc<File>>,
    is_elsewhere: &dyn Fn(&Path) -> bool,
) -> Result<Bundle, Error> {
    let read = &mut |path: &Path, includer: &Source| loader.sources.read_included(path, includer);
    Bundle::of_files(parser, files, read, is_elsewhere)
}

pub(super) fn text_bundle(
    loader: &mut Loader,
    parser: Parser,
    sources: &[Source],
    is_elsewhere: &dyn Fn(&Path) -> bool,
) -> Result<Bundle, Error> {
    with_includes(loader, parser, parse_texts(parser, sources)?, is_elsewhere)
}

impl Loader {
    /// Reads what [`Loader::load_inputs`] would load. It needs no clingo, and so refuses no script,
    /// theory or part.
    pub fn read_project(&mut self, inputs: Vec<Input>) -> Result<Project, Error> {
        Ok(self.project(inputs, Parser::Abridging, false)?.0)
    }

    /// As [`Loader::read_project`], with the tree of each file. That of a data file has only the first of the plain
    /// facts of each predicate.
    ///
    /// `for_one_text` makes the modules fit to stand in one text. A constant with several values then gets a name for
    /// each, where it can, and `rename_hidden` makes all modules private.
    pub fn read_project_with_trees(
        &mut self,
        inputs: Vec<Input>,
        for_one_text: bool,
    ) -> Result<(Project, Vec<Encoding>), Error> {
        self.project(inputs, Parser::Whole, for_one_text)
    }

    fn project(
        &mut self,
        inputs: Vec<Input>,
        parser: Parser,
        for_one_text: bool,
    ) -> Result<(Project, Vec<Encoding>), Error> {
        let mut plan = Plan::new(self, inputs)?;
        naming::apply(self, &mut plan, for_one_text)?;
        let mut homes = Homes::new(&self.settings, &plan.modules);
        let (mut files, mut modules, mut bundles) = (Files::default(), Vec::new(), Vec::new());
        let mut data_bundles: Vec<Bundle> = plan.scopes.iter().map(|_| Bundle::default()).collect();
        let mut data_of_scope: FxHashMap<usize, (Vec<usize>, Vec<usize>)> = FxHashMap::default();
        let parsed: Vec<_> = plan.modules.par_iter().map(|spec| parse_texts(parser, &spec.texts)).collect();
        for (spec, texts) in plan.modules.iter().zip(parsed) {
            let bundle = with_includes(self, parser, texts?, &|file| homes.is_elsewhere(spec, file))?;
            homes.note(spec, &bundle);
            let (named, included) = files.add_all(&spec.texts, &bundle);
            if let Some(&last) = named.last() {
                files.list[last].is_inline = spec.has_inline_text;
            }
            let scope = &plan.scopes[spec.scope];
            let (data, data_included) = match data_of_scope.get(&spec.scope) {
                Some(known) => known.clone(),
                None => {
                    data_bundles[spec.scope] = text_bundle(self, Parser::Abridging, &scope.data, &|_| false)?;
                    files.add_all(&scope.data, &data_bundles[spec.scope])
                }
            };
            data_of_scope.insert(spec.scope, (data.clone(), data_included.clone()));
            modules.push(ProjectModule {
                name: spec.name.clone(),
                lists: spec.lists.clone(),
                guide: spec.guide.as_deref().cloned(),
                calls: spec.calls.clone(),
                files: named,
                included,
                data,
                data_included,
                constants: spec
                    .given_constants(&plan.scopes)
                    .into_iter()
                    .map(|given| (given.name, given.value))
                    .collect(),
                rename: spec.rename.clone(),
                is_private: spec.is_private,
                private_names: spec.private_names.clone(),
            });
            bundles.push(bundle);
        }
        let conflicts = conflicts::conflicts(&plan, &bundles, &data_bundles);
        drop((bundles, data_bundles));
        let trees = files.parsed.into_iter().map(File::into_encoding).collect();
        let Plan { is_program, descriptions, .. } = plan;
        Ok((Project { files: files.list, modules, is_program, conflicts, descriptions }, trees))
    }
}
