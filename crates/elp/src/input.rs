//! What a call works on, and how it becomes ground modules.

use crate::call::Call;
use crate::error::{Error, Result};
use crate::names::Names;
use crate::system::{Modules, Origin, Reading, Subject, System};
use crate::workbench::Workbench;
use elp_core::Declaration;
use elp_fork::Theory;
use elp_io::{Loaded, Loader, Settings};
use elp_syntax::Symbols;
use elp_syntax::mention::ELP_CONVERT;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The first line of a fork that we print, by which one is told where it has no file name.
pub(crate) const FORK_HEADER: &str = "% fork\n";
/// Texts of up to this many bytes are kept, so that they can be grounded again.
const MAX_KEPT: usize = 4 << 20;

/// Files, a text, or a [`System`]. Paths, lists of paths and systems convert to it.
///
/// Text files that are named together are one program, as they are for clingo. Manifests, aspif and
/// smodels files are modules to link. The path `-` is standard input.
#[derive(Clone, Debug)]
pub struct Input(pub(crate) Given);

#[derive(Clone, Debug)]
pub(crate) enum Given {
    Files(Vec<PathBuf>),
    Text { name: String, text: String },
    System(Box<System>),
}

impl Input {
    /// Its texts as they are written, for the commands that ground nothing.
    pub(crate) fn into_texts(self, loader: &mut elp_io::Loader) -> Result<Vec<elp_io::Input>> {
        match self.0 {
            Given::Text { name, text } => Ok(vec![elp_io::Input::from_bytes(&name, text.into_bytes())?]),
            Given::Files(paths) => Ok(paths.iter().map(|path| loader.read(path)).collect::<Result<_, _>>()?),
            Given::System(_) => {
                Err(Error::input("a loaded system is ground, and has no encoding", "give its paths or its text"))
            }
        }
    }

    /// A manifest, a program or a fork as text, with a name for messages. Paths in it are relative to the
    /// working folder.
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Input {
        Input(Given::Text { name: name.into(), text: text.into() })
    }

    /// Several files.
    pub fn files(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Input {
        Input(Given::Files(paths.into_iter().map(Into::into).collect()))
    }

    /// What to call it in a message.
    pub fn name(&self) -> String {
        match &self.0 {
            Given::Files(paths) => paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(" "),
            Given::Text { name, .. } => name.clone(),
            Given::System(system) => system.module_names().join(" "),
        }
    }

    /// How often it names standard input.
    pub(crate) fn standard_inputs(&self) -> usize {
        match &self.0 {
            Given::Files(paths) => paths.iter().filter(|path| path.as_os_str() == "-").count(),
            _ => 0,
        }
    }
}

/// A path.
impl From<&str> for Input {
    fn from(path: &str) -> Input {
        Input::files([path])
    }
}

impl From<&Path> for Input {
    fn from(path: &Path) -> Input {
        Input::files([path])
    }
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Input {
        Input::files([path])
    }
}

impl From<Vec<PathBuf>> for Input {
    fn from(paths: Vec<PathBuf>) -> Input {
        Input(Given::Files(paths))
    }
}

impl From<System> for Input {
    fn from(system: System) -> Input {
        Input(Given::System(Box::new(system)))
    }
}

/// A copy of the system.
impl From<&System> for Input {
    fn from(system: &System) -> Input {
        system.clone().into()
    }
}

impl Workbench {
    /// Reads an input, and has clingo ground what has variables. The join is not checked yet.
    pub fn load(&self, input: impl Into<Input>) -> Result<System> {
        let input = input.into();
        self.call(|call| call.load(input))
    }
}

pub(crate) fn require_one_standard_input(count: usize) -> Result<()> {
    if count > 1 {
        return Err(Error::input("standard input can be read only once", "give the others as files"));
    }
    Ok(())
}

fn is_fork(text: &elp_io::Input) -> bool {
    let extension = Path::new(text.name()).extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("fork")) || text.starts_with(FORK_HEADER)
}

fn load_fork(input: &elp_io::Input, symbols: &mut Symbols) -> Result<(Loaded, Theory)> {
    let text = input.program_text()?;
    let theory = Theory::parse(text, symbols).map_err(|error| elp_io::Error::in_text(error, input.name(), text))?;
    let module = Declaration::new("fork", theory.translate(symbols).rules, [], theory.atoms());
    Ok((Loaded::program(module), theory))
}

pub(crate) fn load_texts(
    mut loader: Loader,
    texts: Vec<elp_io::Input>,
    warn: impl FnOnce(Vec<String>),
) -> Result<System> {
    let size: usize = texts.iter().map(|text| text.program_text().map_or(0, str::len)).sum();
    let kept = (size <= MAX_KEPT).then(|| Origin { settings: loader.settings.clone(), texts: texts.clone() });
    let (mut loaded, fork) = match texts.iter().find(|text| is_fork(text)) {
        None if texts.is_empty() => return Err(Error::input("there is no input", "name a manifest or a program")),
        None => {
            let loaded = loader.load_inputs(texts);
            warn(std::mem::take(&mut loader.warnings));
            (loaded?, None)
        }
        Some(fork) if texts.len() > 1 => {
            let message = format!("{} is a fork, which cannot be loaded together with other inputs", fork.name());
            return Err(Error::input(
                message,
                format!("put the statements in one file, or {ELP_CONVERT} the fork first"),
            ));
        }
        Some(fork) => {
            let (loaded, theory) = load_fork(fork, &mut loader.symbols)?;
            (loaded, Some(theory))
        }
    };
    let modules = Modules::Unchecked(std::mem::take(&mut loaded.modules));
    let names = Names { symbols: Arc::new(loader.symbols), sources: Arc::new(loader.sources) };
    let origin = kept.filter(|_| loaded.is_simplified()).map(Arc::new);
    Ok(System { modules, reading: Reading { names, loaded, fork, origin } })
}

impl Call<'_> {
    /// A loader with the workbench's settings, which a command may change before it loads.
    pub(crate) fn loader(&self) -> Loader {
        let mut settings = Settings::default();
        settings.clingo = self.workbench.clingo.clone();
        settings.allow_scripts = self.workbench.allow_scripts;
        settings.constants = self.workbench.constants.clone();
        settings.data = self.workbench.data.clone();
        settings.calls = self.workbench.calls.clone();
        settings.max_memory = Some(self.workbench.max_memory);
        settings.cancel = self.cancel.clone();
        settings.unsaved = self.workbench.unsaved.clone();
        settings.has_functions = self.workbench.has_functions;
        settings.directives = true;
        Loader::new(settings)
    }

    pub(crate) fn load(&self, input: Input) -> Result<System> {
        self.load_with(self.loader(), input)
    }

    /// A system that is loaded already stays as it is, and keeps its own table of atoms.
    pub(crate) fn load_with(&self, mut loader: Loader, input: Input) -> Result<System> {
        self.stage("reading and grounding");
        require_one_standard_input(input.standard_inputs())?;
        let texts = match input.0 {
            Given::System(system) => return Ok(*system),
            Given::Text { name, text } => vec![elp_io::Input::from_bytes(&name, text.into_bytes())?],
            Given::Files(paths) => paths.iter().map(|path| loader.read(path)).collect::<Result<_, _>>()?,
        };
        load_texts(loader, texts, |warnings| self.warn_of(warnings))
    }

    /// Passes on no warning, for texts that were loaded before.
    pub(crate) fn load_quietly(&self, loader: Loader, texts: Vec<elp_io::Input>) -> Result<System> {
        load_texts(loader, texts, |_| {})
    }

    /// The input, if its join is defined.
    pub(crate) fn subject(&self, input: Input) -> Result<Subject> {
        self.checked(self.load(input)?)
    }

    pub(crate) fn checked(&self, system: System) -> Result<Subject> {
        self.stage("checking the join");
        system.into_subject()
    }
}
