//! What every command works with: the options, and the inputs read so far.

use crate::arguments::{Forgetting, Globals};
use crate::failure::{Exit, Failure, Outcome};
use crate::terminal;
use elp_core::{Declaration, Mode, Module, Pairing, System};
use elp_forget::{Guarantee, Options};
use elp_fork::Theory;
use elp_io::{Loaded, Loader, Presentation, Settings};
use elp_syntax::{Atom, AtomSet, Symbols};
use serde_json::Value;
use std::path::Path;

/// The first line of a fork that we print, by which one is told on standard input.
pub const FORK_HEADER: &str = "% fork\n";
/// At most this many warnings of one input are shown.
const SHOWN_WARNINGS: usize = 20;

pub struct Run {
    pub globals: Globals,
    pub loader: Loader,
}

/// An input whose join is defined.
pub struct Subject {
    pub system: System,
    /// Set if it is a program and no manifest.
    pub presentation: Option<Presentation>,
    /// Set if it is a fork. The system is then its translation.
    pub fork: Option<Theory>,
}

impl Run {
    pub fn new(globals: Globals) -> Run {
        let mut settings = Settings::default();
        (settings.clingo, settings.allow_scripts) = (globals.clingo.clone(), globals.allow_scripts);
        (settings.constants, settings.data) = (globals.constants.clone(), globals.data.clone());
        Run { globals, loader: Loader::new(settings) }
    }

    pub fn symbols(&self) -> &Symbols {
        &self.loader.symbols
    }

    /// The modules of an input, unchecked, and the fork if it is one.
    pub fn load(&mut self, path: &Path) -> Result<(Loaded, Option<Theory>), Failure> {
        terminal::stage("reading and grounding");
        let input = self.loader.read(path)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("fork"))
            || input.starts_with(FORK_HEADER)
        {
            let text = input.program_text()?;
            let theory = Theory::parse(text, &mut self.loader.symbols)
                .map_err(|error| elp_io::Error::in_text(error, input.name(), text))?;
            let module = Declaration::new("fork", theory.translate(&mut self.loader.symbols).rules, [], theory.atoms());
            return Ok((Loaded::program(module), Some(theory)));
        }
        let loaded = self.loader.load_input(input);
        self.show_warnings();
        Ok((loaded?, None))
    }

    pub fn show_warnings(&mut self) {
        let warnings: indexmap::IndexSet<String> = self.loader.warnings.drain(..).collect();
        warnings.iter().take(SHOWN_WARNINGS).for_each(|warning| terminal::warn(warning));
        if warnings.len() > SHOWN_WARNINGS {
            terminal::warn(&format!("and {} more", warnings.len() - SHOWN_WARNINGS));
        }
    }

    pub fn checked(&self, modules: Vec<Declaration>) -> Result<System, Failure> {
        terminal::stage("checking the join");
        System::new(modules).map_err(|problems| self.undefined_join("the join is undefined", &problems))
    }

    pub fn subject(&mut self, path: &Path) -> Result<Subject, Failure> {
        let (loaded, fork) = self.load(path)?;
        Ok(Subject { system: self.checked(loaded.modules)?, presentation: loaded.presentation, fork })
    }

    /// A line of the summary.
    pub fn summarise(&self, line: impl AsRef<str>) {
        if !self.globals.quiet && !self.globals.json {
            terminal::say(line.as_ref());
        }
    }

    /// Prints the answer in the form asked for.
    pub fn answer(&self, exit: Exit, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Outcome {
        match if self.globals.json { terminal::print_json(&json()) } else { terminal::print(&text()) } {
            // A reader that has gone does not turn a no into a yes.
            Err(failure) if failure.exit != Exit::Yes => Err(failure),
            _ => Ok(exit),
        }
    }

    /// The settings for forgetting these atoms, whose progress is shown from now on.
    pub fn options(&self, forgetting: &Forgetting, subject: &Subject, atoms: &[Atom]) -> Options {
        let mut options = self.limits();
        options.keep = forgetting.keep.or(subject.presentation.is_some().then_some(Guarantee::Uniform));
        (options.strategy, options.compact) = (forgetting.regrouping.strategy, forgetting.compact);
        terminal::stage_forgetting(
            options.progress.clone(),
            atoms.iter().map(|&atom| (atom, self.symbols().label(atom))),
        );
        options
    }

    pub fn limits(&self) -> Options {
        let mut options = Options::default();
        (options.max_rules, options.refinements) = (self.globals.max_rules, self.globals.max_refinements);
        options
    }

    /// An original beside a result that should behave like it but for the atoms that are gone.
    pub fn pairing<'a>(&self, original: &'a Module, result: &'a Module, gone: &[Atom]) -> Pairing<'a> {
        let has_other_helper = |one: &'a Module, other: &'a Module| {
            one.hidden.iter().copied().filter(move |&atom| self.symbols().is_helper(atom) && other.role(atom).is_none())
        };
        let ignored: AtomSet = gone
            .iter()
            .copied()
            .chain(has_other_helper(original, result))
            .chain(has_other_helper(result, original))
            .collect();
        Pairing::new(original, result, ignored, self.globals.max_refinements)
    }

    /// Proves that the result has the guarantee, its interface and its costs included.
    pub fn verify(&mut self, original: &Module, result: &Module, gone: &[Atom], mode: Mode) -> Result<(), Failure> {
        terminal::stage("verifying");
        let pairing = self.pairing(original, result, gone).with_costs(&mut self.loader.symbols);
        let refuted = |details: String| {
            let message = format!("verification refutes the {} guarantee, so nothing was written", mode.name());
            Failure::new(Exit::No, message, "this is a fault in elp; please report it with the input")
                .with_details(details)
                .with_key("verified", false.into())
        };
        if let Some((atom, _)) = pairing.interface_differences().first() {
            return Err(refuted(format!("the role of `{}` has changed", self.symbols().label(*atom))));
        }
        match pairing
            .difference(mode)
            .map_err(|undecided| self.undecided("verification, so nothing was written", undecided))?
        {
            Some(found) => Err(refuted(self.counterexample_text(&found, ["the original", "the result"]))),
            None => Ok(()),
        }
    }
}
