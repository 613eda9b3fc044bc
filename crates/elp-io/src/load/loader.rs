//! What lasts from one input to the next: the settings, the atoms and the files that were read.

use super::steps::Calls;
use crate::decode::Source;
use crate::grounding::Permissions;
use crate::{Clingo, DEFAULT_MAX_MEMORY, Error, Guide, Sources, Unsaved};
use elp_syntax::Symbols;
use std::path::{Path, PathBuf};

/// How inputs are read. Start from the default and set what you need.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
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
    /// Set if the encoding will stand beside programs that are not known. It gets a number that none of those has, and
    /// each private predicate gets a name with that number, but for the ones that are listed here.
    pub among_others: Option<(usize, Vec<elp_encoding::Predicate>)>,
    /// Whether the unnamed atoms of aspif and smodels files stay as they are. Folding them into
    /// their rules is of use only to readers of text.
    pub keep_unnamed: bool,
    /// Whether the modules are programs in their own right, which are not meant to be joined.
    pub independent: bool,
    /// A program that is loaded as one more module, the last. It is grounded with the manifest's
    /// data and constants, and with the atoms of the other modules that it reads.
    pub companion: Option<PathBuf>,
    /// Stops clingo, and with it the loading.
    #[serde(skip)]
    pub cancel: elp_syntax::cancel::Cancel,
    /// Whether `#heuristic`, `#project` and `#edge` are kept. They are refused otherwise.
    pub directives: bool,
    /// Whether a text without variables is grounded with all its atoms open, so that clingo drops no
    /// rule for reading what nothing derives. The result is then strongly equivalent to the text.
    pub open_atoms: bool,
    /// How each module with `#program` parts is grounded, in the place of what its manifest says.
    pub calls: Option<Calls>,
    /// Whether an input without parts is loaded as it is, though `calls` is set. It is refused otherwise.
    pub may_lack_parts: bool,
    /// How many bytes clingo and what is kept of its output may take, over all runs at one time. With
    /// `None`, it is [`DEFAULT_MAX_MEMORY`].
    pub max_memory: Option<u64>,
    /// The texts that are read in the place of files.
    pub unsaved: Unsaved,
    /// Whether the command that runs clingo knows the `@` functions, so that no script need define them.
    pub has_functions: bool,
}

impl Settings {
    pub(super) fn permissions(&self) -> Permissions {
        Permissions { scripts: self.allow_scripts, directives: self.directives }
    }
}

/// A text to load, and its name for messages.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Input(pub(crate) Source);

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
}

impl Loader {
    /// A loader that has read nothing.
    pub fn new(settings: Settings) -> Loader {
        let mut loader = Loader { settings, ..Loader::default() };
        loader.sources.unsaved = loader.settings.unsaved.clone();
        loader
    }

    /// The clingo to use, which is looked for only once.
    pub fn clingo(&mut self) -> Result<Clingo, Error> {
        let clingo = self.clingo.take().map_or_else(|| Clingo::find(self.settings.clingo.as_deref()), Ok)?;
        let clingo = clingo.within_memory(self.settings.max_memory.unwrap_or(DEFAULT_MAX_MEMORY));
        let clingo = self.clingo.insert(clingo).clone();
        Ok(clingo.stopped_by(&self.settings.cancel).allowing_scripts(self.settings.allow_scripts))
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(&mut self, path: &Path) -> Result<Input, Error> {
        let source = self.sources.read(path)?;
        self.warnings.extend(self.sources.take_warnings());
        Ok(Input(source))
    }

    /// Reads an anthem user guide.
    pub fn read_guide(&mut self, path: &Path) -> Result<Guide, Error> {
        Guide::parse(&self.sources.read(path)?)
    }
}
