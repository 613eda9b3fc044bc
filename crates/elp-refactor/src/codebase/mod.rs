//! Modules whose interfaces are predicates, and which so fit together on every instance.

mod atoms;
mod check;
mod cycles;
mod finding;
mod meeting;
pub(crate) mod occurrences;
mod range;
mod ranges;
mod selectors;

pub use atoms::Declarations;
pub use finding::{Finding, hint_to_try_an_instance};

use crate::file::{File, Part, Position};
use crate::naming::{hides_atoms, named_predicates};
use elp_encoding::{Directive, Edits, Encoding, Predicate, Statement};
use indexmap::IndexSet;

/// A module: some files of a [`Codebase`], and its interface. What else it defines is hidden.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Module {
    /// Its name.
    pub name: String,
    /// Its place among the modules that the codebase began with.
    pub origin: usize,
    /// The files that it names.
    pub files: Vec<usize>,
    /// The files that those include.
    pub included: Vec<usize>,
    /// The predicates that it is given.
    pub inputs: IndexSet<Predicate>,
    /// The predicates that others may read.
    pub outputs: IndexSet<Predicate>,
    /// Those of either that have this role for only some of their atoms.
    pub partial: IndexSet<Predicate>,
    /// Whether its `#show` and `#external` statements give its interface, and no manifest.
    pub is_program: bool,
    /// Modules with the same number have the same data and constants.
    pub scope: usize,
}

/// Files, and the modules that they make up.
#[derive(Clone, Debug, Default)]
pub struct Codebase {
    /// The tree of each file, and the part that it starts in.
    pub files: Vec<(Encoding, Part)>,
    /// The modules.
    pub modules: Vec<Module>,
    /// The predicates that the data has facts for.
    pub data: IndexSet<Predicate>,
}

/// A statement, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    /// The name of its module.
    pub module: String,
    /// Its place.
    pub position: Position,
    /// Its text, on one line.
    pub text: String,
}

/// Statements that changed their module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// The module that had them.
    pub from: String,
    /// The module that has them now.
    pub to: String,
    /// The statements, at the places that they had.
    pub statements: Vec<Citation>,
}

/// A statement of a codebase, by its file and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address {
    pub(crate) file: usize,
    pub(crate) index: usize,
}

/// The predicates that the statement defines, unless it never applies and so only declares them.
pub(crate) fn derives(statement: &Statement) -> IndexSet<Predicate> {
    if elp_core::never_applies(statement) { IndexSet::new() } else { statement.defines() }
}

impl Codebase {
    /// The files, each with those that are shown together with it.
    pub fn as_files(&self) -> Vec<File<'_>> {
        let mut files: Vec<File> =
            self.files.iter().map(|(encoding, part)| File { encoding, part: part.clone(), audience: 0 }).collect();
        for (at, module) in self.modules.iter().enumerate().filter(|(_, module)| module.is_program) {
            module.files.iter().chain(&module.included).for_each(|&file| files[file].audience = at + 1);
        }
        files
    }

    /// Lists what the modules have, now that the predicates are `gone`. Each had mentioned those of `before`. One may
    /// have come to read another's output, in the constraint between `p` and `-p`.
    pub(crate) fn relist(&mut self, before: &[IndexSet<Predicate>], gone: &IndexSet<Predicate>) {
        let listed = self.modules.iter().flat_map(|module| module.inputs.iter().chain(&module.outputs));
        let visible: IndexSet<Predicate> = listed.cloned().collect();
        for (at, before) in before.iter().enumerate() {
            let mut new = self.mentioned(&self.modules[at]);
            new.retain(|predicate| !before.contains(predicate) && visible.contains(predicate));
            let module = &mut self.modules[at];
            module.inputs.extend(new);
            module.inputs.retain(|input| !gone.contains(input));
            module.outputs.retain(|output| !gone.contains(output));
        }
    }

    /// All files as one program, each in its part and without its `#include`s.
    pub fn one_text(&self) -> String {
        let mut whole = String::new();
        for (encoding, part) in &self.files {
            let mut edits = Edits::default();
            let includes = encoding
                .statements()
                .iter()
                .filter(|statement| matches!(statement.directive(), Some(Directive::Include(_))));
            includes.for_each(|statement| edits.replace(statement.span, "#program base."));
            whole +=
                &format!("#program {}({}).\n{}\n", part.name, part.parameters.join(","), edits.apply(encoding.text()));
        }
        whole
    }

    /// What each module mentions.
    pub(crate) fn all_mentioned(&self) -> Vec<IndexSet<Predicate>> {
        self.modules.iter().map(|module| self.mentioned(module)).collect()
    }

    /// Gives a file a new text, which this crate has made.
    pub(crate) fn set_text(&mut self, file: usize, text: String) {
        if self.files[file].0.text() != text {
            self.files[file].0 = Encoding::parse(text).expect("edits of whole statements keep a text readable");
        }
    }

    pub(crate) fn statement(&self, address: Address) -> &Statement {
        &self.files[address.file].0.statements()[address.index]
    }

    pub(crate) fn addresses<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = Address> + 'a {
        let in_file =
            |&file: &usize| (0..self.files[file].0.statements().len()).map(move |index| Address { file, index });
        module.files.iter().chain(&module.included).flat_map(in_file)
    }

    /// The statements of the module.
    pub fn statements<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = &'a Statement> + 'a {
        self.addresses(module).map(|address| self.statement(address))
    }

    pub(crate) fn cite(&self, module: &Module, address: Address) -> Citation {
        let statement = self.statement(address);
        let encoding = &self.files[address.file].0;
        let written = encoding.slice(statement.span);
        Citation {
            module: module.name.clone(),
            position: Position { file: address.file, offset: statement.span.start },
            text: if written.contains('\n') { statement.to_string() } else { written.to_string() },
        }
    }

    /// The predicates of the module's atoms, and those of its interface.
    pub fn mentioned(&self, module: &Module) -> IndexSet<Predicate> {
        let of_atoms = self.statements(module).flat_map(|statement| statement.predicates(|_| true));
        of_atoms.chain(module.inputs.iter().chain(&module.outputs).cloned()).collect()
    }

    /// The predicates that the module defines or declares, and keeps to itself.
    pub fn hidden(&self, module: &Module) -> IndexSet<Predicate> {
        let own =
            self.statements(module).flat_map(|statement| derives(statement).into_iter().chain(statement.declares()));
        let is_listed = |predicate: &Predicate| module.inputs.contains(predicate) || module.outputs.contains(predicate);
        own.filter(|predicate| !is_listed(predicate) && !self.data.contains(predicate)).collect()
    }

    /// Every predicate that a statement or an interface names.
    pub fn predicates(&self) -> IndexSet<Predicate> {
        let of_module = |module| self.statements(module).flat_map(named_predicates).chain(self.mentioned(module));
        self.modules.iter().flat_map(of_module).collect()
    }

    /// The inputs that no module outputs in full.
    pub fn inputs(&self) -> IndexSet<Predicate> {
        let whole_outputs = self.modules.iter().flat_map(|module| module.outputs.difference(&module.partial));
        let supplied: IndexSet<&Predicate> = whole_outputs.collect();
        self.modules
            .iter()
            .flat_map(|module| &module.inputs)
            .filter(|input| !supplied.contains(input))
            .cloned()
            .collect()
    }

    /// Gives each module that is a program its interface: its externals are inputs, as is what it only reads
    /// and another module defines. What clingo would show is output.
    pub fn derive_interfaces(&mut self) {
        let defined_by =
            |module: &Module| -> IndexSet<Predicate> { self.statements(module).flat_map(derives).collect() };
        let definitions: Vec<IndexSet<Predicate>> = self.modules.iter().map(defined_by).collect();
        let defined_anywhere: IndexSet<&Predicate> = definitions.iter().flatten().collect();
        for (at, defined) in definitions.iter().enumerate() {
            let module = &self.modules[at];
            if !module.is_program {
                continue;
            }
            let read =
                self.statements(module).flat_map(Statement::reads).filter(|read| defined_anywhere.contains(read));
            let given = self.statements(module).flat_map(Statement::declares).chain(read);
            let inputs = given.filter(|predicate| !defined.contains(predicate)).collect();
            let shown = self.shown(module);
            let outputs =
                defined.iter().filter(|&own| shown.as_ref().is_none_or(|shown| shown.contains(own))).cloned().collect();
            (self.modules[at].inputs, self.modules[at].outputs) = (inputs, outputs);
        }
    }

    /// The predicates that the module's `#show` directives list, or `None` if it shows all.
    pub(crate) fn shown(&self, module: &Module) -> Option<IndexSet<Predicate>> {
        let directives: Vec<&Statement> = self.statements(module).filter(|statement| hides_atoms(statement)).collect();
        (!directives.is_empty()).then(|| directives.into_iter().flat_map(named_predicates).collect())
    }
}
