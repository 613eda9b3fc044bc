//! What a refactoring gives: which statements gave way to which, and which predicates went, came or were renamed.
//!
//! A refactoring speaks only of statements. The text is made here, so every refactoring keeps the layout and the
//! comments in the same way, and passes the same guard.

pub(crate) mod guard;
mod moving;
mod text;

pub use guard::Flaw;
pub use text::{Successors, replaced};

use crate::codebase::{Address, Codebase, Module, Move};
use crate::file::Part;
use crate::prose::Names;
use elp_encoding::{Encoding, Layout, Predicate, Statement};
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeMap;

/// Statements that took the place of another.
#[derive(Clone, Debug)]
pub struct Succession {
    /// The file's place in the list of files.
    pub file: usize,
    /// The statement that gave way. `None` where statements were only added.
    pub old: Option<Statement>,
    /// Those that stand in its place. There may be none.
    pub new: Vec<Statement>,
}

/// A file that a change adds.
#[derive(Clone, Debug)]
pub struct NewFile {
    /// Such as `works.lp`.
    pub name: String,
    /// Its text, if it is only cut from other files. It then has no tree in the result, which would double the memory.
    pub cutting: Option<Cutting>,
}

/// Whole statements of other files, with what must be known of them.
#[derive(Clone, Debug, Default)]
pub struct Cutting {
    /// The statements, with their comments.
    pub text: String,
    /// How many they are.
    pub statement_count: usize,
    /// The predicates of their atoms.
    pub mentioned: IndexSet<Predicate>,
}

/// A change to a codebase.
#[derive(Clone, Debug)]
pub struct Change {
    /// The statements that changed, in the order in which they did.
    pub successions: Vec<Succession>,
    /// The statements that changed their module, and nothing else.
    pub moves: Vec<Move>,
    /// The predicates that went, in the order in which they did.
    pub gone: IndexSet<Predicate>,
    /// The predicates that are new.
    pub came: IndexSet<Predicate>,
    /// For each predicate whose rules now have another name, that predicate.
    pub renamed: IndexMap<Predicate, Predicate>,
    /// The new files, by their position.
    pub added: IndexMap<usize, NewFile>,
    /// The files that are no more. They are empty in the result.
    pub removed: IndexSet<usize>,
    result: Codebase,
}

impl Change {
    /// The change that leaves the codebase as it is. A refactoring starts from this.
    pub fn none(codebase: &Codebase) -> Change {
        Change::without_files(codebase, IndexSet::new())
    }

    /// The change that removes these files. Their modules must get others.
    pub(crate) fn without_files(codebase: &Codebase, removed: IndexSet<usize>) -> Change {
        let kept = |(at, file): (usize, &(Encoding, Part))| {
            if removed.contains(&at) { Default::default() } else { file.clone() }
        };
        let files = codebase.files.iter().enumerate().map(kept).collect();
        let result = Codebase { files, modules: codebase.modules.clone(), data: codebase.data.clone() };
        let (successions, moves, gone, came, renamed, added) = Default::default();
        Change { successions, moves, gone, came, renamed, added, removed, result }
    }

    /// Adds the file `stem.lp`, and returns its position. Without a `cutting` it is empty, and statements can move there.
    pub(crate) fn add_file(&mut self, stem: String, cutting: Option<Cutting>) -> usize {
        let file = self.result.files.len();
        self.result.files.push(Default::default());
        self.added.insert(file, NewFile { name: stem + ".lp", cutting });
        file
    }

    fn cuttings<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = &'a Cutting> {
        module.files.iter().filter_map(|file| self.added.get(file)?.cutting.as_ref())
    }

    /// The text of a file that the change adds.
    pub fn text_of_new(&self, file: usize) -> &str {
        self.added[&file].cutting.as_ref().map_or(self.result.files[file].0.text(), |cutting| &cutting.text)
    }

    /// The number of statements in a module of the result.
    pub fn statement_count(&self, module: &Module) -> usize {
        self.result.statements(module).count() + self.cuttings(module).map(|one| one.statement_count).sum::<usize>()
    }

    /// The predicates of the atoms and of the interface of a module of the result.
    pub fn mentioned(&self, module: &Module) -> IndexSet<Predicate> {
        let of_cuttings = self.cuttings(module).flat_map(|cutting| cutting.mentioned.iter().cloned());
        of_cuttings.chain(self.result.mentioned(module)).collect()
    }

    /// The texts and the interfaces after the change.
    pub fn result(&self) -> &Codebase {
        &self.result
    }

    /// The modules after the change, to give them other names or interfaces.
    pub fn modules_mut(&mut self) -> &mut Vec<Module> {
        &mut self.result.modules
    }

    /// Puts other statements in the place of some in a file, as that stands after the change so far.
    pub fn replace(&mut self, file: usize, successors: Successors) -> Result<(), Flaw> {
        if successors.is_empty() {
            return Ok(());
        }
        let encoding = &self.result.files[file].0;
        let new = replaced(encoding, &successors, &Names::new(&self.gone))?;
        let succession = |(at, new): (usize, _)| Succession { file, old: Some(encoding.statements()[at].clone()), new };
        self.successions.extend(successors.into_iter().map(succession));
        self.result.files[file].0 = new;
        Ok(())
    }

    /// Replaces statements in several files so that the predicates are gone, and takes those out of the interfaces.
    /// A flaw comes with its file.
    pub fn remove_predicates(
        &mut self,
        predicates: impl IntoIterator<Item = Predicate>,
        files: BTreeMap<usize, Successors>,
    ) -> Result<(), (usize, Flaw)> {
        self.gone.extend(predicates);
        let before = self.result.all_mentioned();
        for (file, successors) in files {
            self.replace(file, successors).map_err(|flaw| (file, flaw))?;
        }
        self.result.relist(&before, &self.gone);
        Ok(())
    }

    /// Adds a statement above another and its comments. It is laid out as that one was in `original`.
    pub(crate) fn insert(&mut self, above: Address, new: Statement, original: &Encoding) -> Result<(), Flaw> {
        let encoding = &self.result.files[above.file].0;
        let printed = Layout::new(original).print(&new, &original.statements()[above.index], &mut Vec::new());
        self.result.files[above.file].0 = text::inserted(encoding, above.index, &new, &printed)?;
        self.successions.push(Succession { file: above.file, old: None, new: vec![new] });
        Ok(())
    }

    /// Adds statements at the end of a file, one a line.
    pub fn append(&mut self, file: usize, statements: Vec<Statement>) {
        let text = self.result.files[file].0.text();
        let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        let lines: String = statements.iter().map(|statement| format!("{statement}\n")).collect();
        self.result.set_text(file, format!("{text}{gap}{lines}"));
        self.successions.push(Succession { file, old: None, new: statements });
    }

    /// Moves statements to the end of a file, with their comments and in their parts.
    pub(crate) fn move_statements(&mut self, moving: &[Address], destination: usize) {
        self.result.move_text(moving, destination);
    }
}
