//! Giving out a result: to standard output, to a path, or inside the JSON object.

use crate::arguments::{Format, Output, Target};
use crate::failure::{Exit, Failure, Outcome};
use crate::run::Run;
use crate::terminal;
use elp_core::System;
use elp_io::{Destination, Error, Presentation, manifest_json, write_modules, write_program};
use serde_json::{Value, json};
use std::io::Write;

impl Target {
    /// The path to write to, if any. Asked for before the work, so that a refusal comes at once.
    pub fn destination(&self) -> Result<Option<Destination>, Failure> {
        Ok(self
            .output
            .as_ref()
            .filter(|path| path.as_os_str() != "-")
            .map(|path| Destination::new(path, self.force))
            .transpose()?)
    }
}

impl Run {
    /// Gives out one text. With `--json` and no path, it goes into the object under `key`.
    pub fn emit_text(
        &self,
        target: &Target,
        key: &str,
        mut object: Value,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Outcome {
        terminal::stage("writing");
        match target.destination()? {
            Some(destination) => {
                destination.write_file(&self.loader.sources, write)?;
                self.summarise(format!("wrote {}", destination.path().display()));
            }
            None if self.globals.json => {
                let mut text = Vec::new();
                write(&mut text)?;
                object[key] = json!(String::from_utf8_lossy(&text));
            }
            None => {
                let mut out = terminal::results();
                write(&mut out)?;
                out.flush().map_err(Error::from)?;
            }
        }
        self.finish(target, object)
    }

    fn finish(&self, target: &Target, mut object: Value) -> Outcome {
        if self.globals.json {
            object["written"] =
                json!(target.output.as_ref().map(|path| path.display().to_string()).filter(|path| path != "-"));
            terminal::print_json(&object)?;
        }
        Ok(Exit::Yes)
    }

    /// Gives out the system's join as one program.
    pub fn emit_program(
        &self,
        system: System,
        presentation: Option<&Presentation>,
        output: &Output,
        object: Value,
    ) -> Outcome {
        let (join, format) = (system.into_join(), output.to.unwrap_or(Format::Lp));
        let outcome = self.emit_text(&output.target, "program", object, |out| {
            let warnings = write_program(
                out,
                &join,
                presentation.unwrap_or(&Presentation::default()),
                format.into(),
                self.symbols(),
            )?;
            warnings.iter().for_each(|warning| terminal::warn(warning));
            Ok(())
        });
        // The process is about to end, and freeing a million rules one by one takes time.
        std::mem::forget(join);
        outcome
    }

    /// Gives out a program if there is a presentation or a format was asked for, and else modules.
    pub fn emit_system(
        &self,
        system: System,
        presentation: Option<&Presentation>,
        output: &Output,
        mut object: Value,
    ) -> Outcome {
        if self.globals.json {
            object["result"] = manifest_json(system.modules(), self.symbols())?;
        }
        if presentation.is_some() || output.to.is_some() {
            return self.emit_program(system, presentation, output, object);
        }
        match output.target.destination()? {
            Some(destination) => {
                terminal::stage("writing");
                destination.write_system(system.modules(), self.symbols(), &self.loader.sources)?;
                self.summarise(format!("wrote {}", destination.path().join("system.json").display()));
                self.finish(&output.target, object)
            }
            None if self.globals.json => self.finish(&output.target, object),
            None => self.emit_text(&output.target, "program", object, |out| {
                write_modules(out, system.modules(), self.symbols())
            }),
        }
    }
}
