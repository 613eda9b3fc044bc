//! A system as text for a solver that the caller drives.

use crate::error::Result;
use crate::output::{into_text, join};
use crate::system::System;
use crate::workbench::Workbench;
use elp_io::{Embedding, Format, Presentation};

impl Workbench {
    /// What [`Workbench::join`] gives for all modules, as text: its inputs are free, and its visible atoms shown.
    pub fn join_text(&self, system: &System, format: Format) -> Result<String> {
        self.call(|call| {
            call.stage("writing");
            let checked = system.checked()?;
            let (join, symbols) = (join(system, &checked), &system.reading.names.symbols);
            let mut text = Vec::new();
            call.warn_of(elp_io::write_program(&mut text, &join, &Presentation::default(), format, symbols)?);
            Ok(into_text(text))
        })
    }

    /// The system as a part of a larger program, whose other parts have other numbers.
    ///
    /// Helpers and the hidden atoms of modules get names with this number, so that no other part can meet
    /// them. A program is as clingo would load it: its externals keep their values, and the atoms that it
    /// does not show keep their names.
    pub fn embed(&self, system: &System, part: usize) -> Result<Embedding> {
        self.call(|call| {
            call.stage("writing");
            let checked = system.checked()?;
            let reading = &system.reading;
            Ok(Embedding::new(join(system, &checked), &reading.loaded, part, &reading.names.symbols)?)
        })
    }
}
