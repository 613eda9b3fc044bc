//! From a manifest or a program file to ground modules.
//!
//! [`tree`] follows the manifests and lists the modules. [`program`] reads what is ground, and
//! [`fixpoint`] has clingo ground the rest. [`interface`] then gives each atom its role.

mod constants;
mod data;
mod fixpoint;
mod interface;
mod negation;
mod program;
mod shared_data;
mod tree;

use crate::decode::Source;
use crate::{Clingo, Error, Presentation, Sources};
use elp_core::{Declaration, Role};
use elp_syntax::{Atom, Rule, Selector, SelectorSet, Symbols};
use std::path::{Path, PathBuf};

/// How inputs are read. Start from the default and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The command that runs clingo, in place of the one that would be found.
    pub clingo: Option<String>,
    /// Whether `#script` may reach clingo, which runs it.
    pub allow_scripts: bool,
    /// Names and values of constants, which override those of any manifest.
    pub constants: Vec<(String, String)>,
    /// Data files besides those of any manifest.
    pub data: Vec<PathBuf>,
    /// Whether a hidden atom gets a new name if another module has one of the same.
    pub rename_hidden: bool,
    /// Whether the unnamed atoms of aspif and smodels files stay as they are. Folding them into
    /// their rules is of use only to readers of text.
    pub keep_unnamed: bool,
    /// Whether the modules are programs in their own right, which are not meant to be joined.
    pub independent: bool,
    /// A program that is loaded as one more module, the last. It is grounded with the manifest's
    /// data and constants, and with the atoms of the other modules that it reads.
    pub companion: Option<PathBuf>,
    /// Stops clingo, and with it the loading.
    pub cancel: elp_syntax::cancel::Cancel,
}

/// A text to load, and its name for messages.
#[derive(Clone, Debug)]
pub struct Input(Source);

impl Input {
    /// Decodes bytes as a file is decoded. Paths in them are relative to the working folder.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Input, Error> {
        Source::decode(name.to_string(), bytes, PathBuf::new()).map(Input)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether its text starts so.
    pub fn starts_with(&self, start: &str) -> bool {
        self.0.text.starts_with(start)
    }

    /// Its text, if all of it outside `%` comments could be decoded.
    pub fn program_text(&self) -> Result<&str, Error> {
        self.0.require_decoded_program().map(|()| self.0.text.as_str())
    }
}

/// The modules of a manifest, or the one module of a program file. They are not checked yet.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    /// The ground modules.
    pub modules: Vec<Declaration>,
    /// For a program file, how it gave its inputs. `None` for a manifest.
    pub presentation: Option<Presentation>,
    inputs: SelectorSet,
    outputs: SelectorSet,
    shows_all: bool,
}

impl Loaded {
    /// A module from elsewhere, as if it were a program file without `#show`.
    pub fn program(module: Declaration) -> Loaded {
        Loaded {
            modules: vec![module],
            presentation: Some(Presentation::default()),
            shows_all: true,
            ..Loaded::default()
        }
    }

    /// The role that the declared interface would give an atom which no rule mentions.
    pub fn role_by_name(&self, name: &str) -> Option<Role> {
        match () {
            () if self.outputs.matches(name) || self.shows_all => Some(Role::Output),
            () => self.inputs.matches(name).then_some(Role::Input),
        }
    }
}

/// Reads inputs into one table of atoms.
#[derive(Debug, Default)]
pub struct Loader {
    /// How to read.
    pub settings: Settings,
    /// The atoms of all that was read.
    pub symbols: Symbols,
    /// The files that were read.
    pub sources: Sources,
    /// What is suspicious but allowed. The caller takes these and shows them.
    pub warnings: Vec<String>,
    clingo: Option<Clingo>,
    /// The `#const` statements of the modules that are being loaded.
    constants: constants::Constants,
}

impl Loader {
    /// A loader that has read nothing.
    pub fn new(settings: Settings) -> Loader {
        Loader { settings, ..Loader::default() }
    }

    /// The clingo to use, which is looked for only once.
    pub fn clingo(&mut self) -> Result<Clingo, Error> {
        let clingo = self.clingo.take().map_or_else(|| Clingo::find(self.settings.clingo.as_deref()), Ok)?;
        let clingo = self.clingo.insert(clingo).clone();
        Ok(clingo.stopped_by(&self.settings.cancel).allowing_scripts(self.settings.allow_scripts))
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(&mut self, path: &Path) -> Result<Input, Error> {
        self.sources.read(path).map(Input)
    }

    /// Loads a manifest or a program in any format, from a file or from standard input for `-`.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Loaded, Error> {
        let input = self.read(path.as_ref())?;
        self.load_input(input)
    }

    /// Loads a manifest or a program from text.
    pub fn load_text(&mut self, name: &str, text: &str) -> Result<Loaded, Error> {
        self.load_input(Input::from_bytes(name, text.into())?)
    }

    /// Loads a manifest or a program that has been read.
    pub fn load_input(&mut self, input: Input) -> Result<Loaded, Error> {
        let is_manifest = crate::manifest::is_manifest(&input.0);
        let mut drafts = self.drafts_sharing_constants(input.0, is_manifest)?;
        let settled = shared_data::settled(&drafts, &self.symbols);
        fixpoint::ground(self, &mut drafts, &settled)?;
        shared_data::require_closed_data(&drafts, &self.symbols)?;
        let supplied = shared_data::supplied(if self.settings.independent { &[] } else { &drafts }, &self.symbols);

        let listed = |role: Role| SelectorSet::new(drafts.iter().flat_map(|draft| draft.selectors(role)));
        let mut loaded = Loaded { inputs: listed(Role::Input), outputs: listed(Role::Output), ..Loaded::default() };
        loaded.shows_all = !is_manifest && drafts.iter().all(|draft| !draft.program.show.hides_rest);
        let claims: Vec<Vec<Selector>> = drafts
            .iter()
            .map(|draft| draft.spec.lists.iter().flat_map(|lists| lists.output.clone()).collect())
            .collect();
        let valued: elp_syntax::AtomTable<()> = drafts
            .iter()
            .flat_map(|draft| &draft.program.externals)
            .filter(|external| external.1 != elp_syntax::External::False)
            .map(|external| external.0)
            .collect();
        for draft in drafts {
            let (module, presentation) = interface::declare(self, draft, &settled, &supplied)?;
            loaded.modules.push(module);
            loaded.presentation = (!is_manifest).then_some(presentation);
        }
        if self.settings.independent {
            return Ok(loaded);
        }
        interface::claim_outputs(&mut loaded.modules, &claims, &valued, &self.symbols);
        negation::within_modules(&mut loaded.modules, &self.symbols);
        let renames_all = self.settings.rename_hidden;
        for (module, old, new) in elp_core::rename_hidden(&mut loaded.modules, &mut self.symbols, renames_all) {
            self.warnings.extend((!self.symbols.is_helper(old)).then(|| {
                format!("`{}` of module `{module}` is renamed `{}`", self.symbols.name(old), self.symbols.name(new))
            }));
        }
        negation::across_modules(&mut loaded.modules, &self.symbols);
        Ok(loaded)
    }

    fn drafts(&mut self, source: Source) -> Result<Vec<program::Draft>, Error> {
        tree::modules(self, source)?.into_iter().map(|spec| program::Draft::new(self, spec)).collect()
    }

    /// The constants are known only once all modules are read, so with any they are read again.
    fn drafts_sharing_constants(&mut self, source: Source, is_manifest: bool) -> Result<Vec<program::Draft>, Error> {
        let may_share = (is_manifest || !self.settings.data.is_empty()) && !self.settings.independent;
        let (again, warnings) = (may_share.then(|| source.clone()), self.warnings.len());
        let drafts = self.drafts(source)?;
        let has_users = drafts.len() > 1 || drafts.iter().any(|draft| draft.spec.scope.has_data());
        let statements = || drafts.iter().flat_map(|draft| &draft.pending).flat_map(|text| &text.prepared.constants);
        let Some(source) = again.filter(|_| has_users && statements().next().is_some()) else { return Ok(drafts) };
        self.constants = constants::Constants::new(statements());
        self.warnings.truncate(warnings);
        drop(drafts);
        let drafts = self.drafts(source);
        self.constants = constants::Constants::default();
        drafts
    }

    /// The facts of a file, which may have intervals, pools and rules that ground to facts.
    pub fn load_facts(&mut self, path: &Path) -> Result<Vec<Atom>, Error> {
        let source = self.sources.read(path)?;
        let constants = tree::checked_constants(&self.settings.constants)?;
        data::Data::new(self, vec![source], &constants).map(|data| data.facts)
    }

    /// The constraints that keep each `p` and `-p` among the atoms from being true together.
    pub fn consistency(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<Rule> {
        let is_present: elp_syntax::AtomTable<()> = atoms.into_iter().collect();
        self.symbols
            .complementary_pairs()
            .into_iter()
            .filter(|&(one, other)| is_present.contains(one) && is_present.contains(other))
            .map(negation::constraint)
            .collect()
    }
}
