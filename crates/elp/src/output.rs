//! Giving out results: as text, to a writer, or to a path.

use crate::call::Call;
use crate::error::{Error, Result};
use crate::input::FORK_HEADER;
use crate::system::{Modules, Shape, System};
use crate::workbench::Workbench;
use elp_core::Module;
use elp_io::{Format, Presentation, Sources};
use elp_syntax::mention::{ELP_CONVERT, TO};
use std::borrow::Cow;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A path that may be written to. Make it before the work, so that a refusal comes at once.
///
/// What is written appears whole or not at all, and never replaces a file that it was made from.
#[derive(Clone, Debug)]
pub struct Destination(pub(crate) elp_io::Destination);

impl Destination {
    /// Refuses a path that holds something, unless `force` is set.
    pub fn new(path: impl Into<PathBuf>, force: bool) -> Result<Destination> {
        Ok(Destination(elp_io::Destination::new(path, force)?))
    }

    /// The path.
    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

/// A text that was made from some files: a picture, a report or a manifest.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Document {
    /// The text.
    pub text: String,
    pub(crate) sources: Arc<Sources>,
}

impl Document {
    /// Writes it as one file.
    pub fn save(&self, destination: &Destination) -> Result<()> {
        Ok(destination.0.write_file(&self.sources, |out| Ok(out.write_all(self.text.as_bytes())?))?)
    }
}

impl System {
    pub(crate) fn checked(&self) -> Result<Cow<'_, elp_core::System>> {
        match &self.modules {
            Modules::Checked(system) => Ok(Cow::Borrowed(system)),
            Modules::Unchecked(modules) => self.reading.checked(modules.clone()).map(Cow::Owned),
        }
    }

    /// A manifest that holds the modules' rules itself, and so needs no other file.
    pub fn manifest(&self) -> Result<serde_json::Value> {
        Ok(elp_io::manifest_json(self.checked()?.modules(), &self.reading.names.symbols)?)
    }
}

impl Workbench {
    /// The join as clingo's text.
    pub fn program(&self, system: &System) -> Result<String> {
        self.text(system, Some(Format::Lp))
    }

    /// What [`Workbench::write`] writes.
    pub fn text(&self, system: &System, format: Option<Format>) -> Result<String> {
        let mut text = Vec::new();
        self.write(system, format, &mut text)?;
        Ok(into_text(text))
    }

    /// Writes the join in a format. Without one, it writes the system in its [`Shape`], and modules one
    /// after another under comments with their interfaces.
    pub fn write(&self, system: &System, format: Option<Format>, out: &mut (dyn Write + Send)) -> Result<()> {
        self.call(|call| {
            let checked = writable(call, system, format)?;
            write_text(call, system, &checked, format, out)?;
            Ok(out.flush()?)
        })
    }

    /// Writes one file as [`Workbench::write`] would, but for modules without a format a folder with
    /// `system.json`. Returns the path that loads the system again.
    pub fn save(&self, system: &System, format: Option<Format>, destination: &Destination) -> Result<PathBuf> {
        self.call(|call| {
            let checked = writable(call, system, format)?;
            let names = &system.reading.names;
            if system.shape() == Shape::Modules && format.is_none() {
                destination.0.write_system(checked.modules(), &names.symbols, &names.sources)?;
                return Ok(destination.path().join("system.json"));
            }
            destination.0.write_file(&names.sources, |out| write_text(call, system, &checked, format, out))?;
            Ok(destination.path().to_path_buf())
        })
    }
}

/// `checked` has the system's modules. A single one is not copied.
pub(crate) fn join<'a>(system: &System, checked: &'a elp_core::System) -> Cow<'a, Module> {
    match checked.modules() {
        [only] if !system.reading.loaded.has_calls() => Cow::Borrowed(only),
        _ => Cow::Owned(system.reading.join(checked.clone())),
    }
}

/// What was written, without a copy.
pub(crate) fn into_text(written: Vec<u8>) -> String {
    String::from_utf8(written).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// The checked modules, unless the system cannot be written in this format.
fn writable<'a>(call: &Call, system: &'a System, format: Option<Format>) -> Result<Cow<'a, elp_core::System>> {
    call.stage("writing");
    if system.shape() == Shape::Fork && format.is_some() {
        return Err(Error::refused(
            "the result is a fork, which no program over its atoms can stand for",
            format!("leave out {TO}; {ELP_CONVERT} then makes a program with auxiliary atoms"),
        ));
    }
    system.checked()
}

fn write_text(
    call: &Call,
    system: &System,
    checked: &elp_core::System,
    format: Option<Format>,
    out: &mut dyn Write,
) -> Result<(), elp_io::Error> {
    let symbols = &system.reading.names.symbols;
    if system.shape() == Shape::Modules && format.is_none() {
        return elp_io::write_modules(out, checked.modules(), symbols);
    }
    let join = join(system, checked);
    if let Some(theory) = &system.reading.fork {
        if !join.inputs.is_empty() || join.hidden.iter().any(|&atom| !symbols.is_helper(atom)) {
            call.warn("a fork has no interface: its atoms are all visible, and inputs must be added as facts");
        }
        return Ok(write!(out, "{FORK_HEADER}{}", theory.text(symbols))?);
    }
    let free_inputs = Presentation::default();
    let presentation = system.reading.loaded.presentation.as_ref().unwrap_or(&free_inputs);
    call.warn_of(elp_io::write_program(out, &join, presentation, format.unwrap_or_default(), symbols)?);
    Ok(())
}
