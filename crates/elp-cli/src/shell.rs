//! What every command is given: a workbench to call, and ways to give out the result.

use crate::failure::{Exit, Failure, Outcome};
use crate::options::{Globals, Output, Target};
use crate::terminal;
use elp::{Document, Event, Shape, System, Workbench};
use serde_json::{Value, json};
use std::io::Write;

pub struct Shell {
    pub workbench: Workbench,
    pub wants_json: bool,
    is_quiet: bool,
}

/// What is said of a system that is about to be given out. It waits until the format can no longer be refused.
pub struct Summary {
    object: Value,
    lines: Vec<String>,
}

/// Standard output, with some lines said before its first byte.
struct Announced<W> {
    lines: Vec<String>,
    out: W,
}

impl<W> Announced<W> {
    fn announce(&mut self) {
        self.lines.drain(..).for_each(|line| terminal::say(&line));
    }
}

impl<W: Write> Write for Announced<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.announce();
        self.out.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.announce();
        self.out.flush()
    }
}

impl Shell {
    pub fn new(globals: &Globals) -> Shell {
        let mut workbench = globals.workbench();
        workbench.on_event(|event| match event {
            Event::Warning(warning) => terminal::warn(&warning),
            Event::Progress(progress) => terminal::show_progress(progress),
            _ => {}
        });
        Shell { workbench, wants_json: globals.json, is_quiet: globals.quiet }
    }

    /// A line of the summary.
    pub fn summarise(&self, line: impl AsRef<str>) {
        if !self.is_quiet && !self.wants_json {
            terminal::say(line.as_ref());
        }
    }

    /// Prints the summary of a result, or with `--json` returns it as the object to emit the result in.
    pub fn summary(&self, json: impl FnOnce() -> Value, lines: impl FnOnce() -> Vec<String>) -> Value {
        if self.wants_json {
            return json();
        }
        if !self.is_quiet {
            lines().iter().for_each(|line| terminal::say(line));
        }
        json!({})
    }

    /// The summary of a system, in the form asked for, for [`Shell::emit`] to give out with it.
    pub fn summary_for_later(&self, json: impl FnOnce() -> Value, lines: impl FnOnce() -> Vec<String>) -> Summary {
        Summary {
            object: if self.wants_json { json() } else { json!({}) },
            lines: if self.wants_json || self.is_quiet { Vec::new() } else { lines() },
        }
    }

    /// Prints the answer to a question, in the form asked for.
    pub fn answer(&self, exit: Exit, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Outcome {
        let printed = if self.wants_json { terminal::print_json(&json()) } else { terminal::print(&text()) };
        match printed.map_err(Failure::from) {
            // A reader that has gone does not turn a no into a yes.
            Err(failure) if failure.exit != Exit::Yes => Err(failure),
            _ => Ok(exit),
        }
    }

    /// Gives out one text. With `--json` and no path, it goes into the object under `key`.
    pub fn emit_document(&self, document: &Document, target: &Target, key: &str, mut object: Value) -> Outcome {
        match target.destination()? {
            Some(destination) => {
                document.save(&destination)?;
                self.summarise(format!("wrote {}", destination.path().display()));
            }
            None if self.wants_json => object[key] = json!(document.text),
            None => {
                let mut out = terminal::results();
                out.write_all(document.text.as_bytes())?;
                out.flush()?;
            }
        }
        self.finish(target, object)
    }

    /// As [`Shell::emit`], and the object gets the system's manifest too.
    pub fn emit_with_manifest(&self, system: System, output: &Output, mut summary: Summary) -> Outcome {
        if self.wants_json {
            summary.object["result"] = system.manifest()?;
        }
        self.emit(system, output, summary)
    }

    /// Gives out a system: to the path, inside the object, or to standard output.
    pub fn emit(&self, system: System, output: &Output, summary: Summary) -> Outcome {
        let Summary { mut object, lines } = summary;
        if output.lists_ht_models() {
            let models = self.workbench.ht_models(&system)?;
            lines.iter().for_each(|line| self.summarise(line));
            return self.emit_document(&models, &output.target, "program", object);
        }
        let format = output.format();
        let system = if format.is_some() { system.into_program()? } else { system };
        match (output.target.destination()?, system.shape()) {
            (Some(destination), _) => {
                let path = self.workbench.save(&system, format, &destination)?;
                lines.iter().for_each(|line| self.summarise(line));
                self.summarise(format!("wrote {}", path.display()));
            }
            (None, Shape::Modules) if self.wants_json => {}
            (None, Shape::Fork) if self.wants_json => object["fork"] = json!(self.workbench.text(&system, format)?),
            (None, _) if self.wants_json => object["program"] = json!(self.workbench.text(&system, format)?),
            (None, _) => self.workbench.write(&system, format, &mut Announced { lines, out: terminal::results() })?,
        }
        // The process is about to end, and freeing a million rules one by one takes time.
        std::mem::forget(system);
        self.finish(&output.target, object)
    }

    /// With `--json`, prints the object and the path that was written.
    pub fn finish(&self, target: &Target, mut object: Value) -> Outcome {
        if self.wants_json {
            let path = target.output.as_ref().map(|path| path.display().to_string());
            object["written"] = json!(path.filter(|path| path != "-"));
            terminal::print_json(&object)?;
        }
        Ok(Exit::Yes)
    }
}
