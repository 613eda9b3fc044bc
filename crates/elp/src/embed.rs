//! A system as text for a solver that the caller drives.

use crate::error::Result;
use crate::output::{into_text, join};
use crate::system::{Shape, System};
use crate::workbench::Workbench;
use elp_core::Module;
use elp_io::{Format, Presentation};
use elp_syntax::{AtomTable, Symbols};

/// The result of [`Workbench::embed`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Embedding {
    /// The program, in clingo's language.
    pub text: String,
    /// The atoms that it has no rule or `#external` for. If clingo grounds the text before the other
    /// parts, it must first be told through its backend that these exist, or it takes them as false.
    pub undefined: Vec<String>,
}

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
            let (join, symbols) =
                (elp_io::with_assignable_inputs(join(system, &checked)), &system.reading.names.symbols);
            let hidden = if system.shape() == Shape::Modules { &join.hidden[..] } else { &[] };
            let is_hidden: AtomTable<()> = hidden.iter().copied().collect();

            // Each atom keeps its number, so the module stays as it is.
            let mut renamed = Symbols::new();
            for atom in symbols.atoms() {
                let name = symbols.name(atom);
                match symbols.is_helper(atom) || is_hidden.contains(atom) {
                    true => renamed.intern(&format!("__aux({part},{name})")),
                    false => renamed.intern(name),
                };
            }
            let free_inputs = Presentation::default();
            let presentation = system.reading.loaded.presentation.as_ref().unwrap_or(&free_inputs);
            let mut text = Vec::new();
            elp_io::write_program(&mut text, &join, presentation, Format::Lp, &renamed)?;

            let mut embedding = Embedding { text: into_text(text), undefined: Vec::new() };
            embedding.keep_open(&join, &renamed, format!("__aux({part})"));
            Ok(embedding)
        })
    }
}

impl Embedding {
    /// Keeps clingo from dropping the rules that read an atom which only another part will derive.
    ///
    /// An atom that has rules gets one more, whose body `never` is false. The backend would not do for it: clingo
    /// takes the backend's atoms to be on no loop, and then mistranslates an aggregate that is recursive.
    fn keep_open(&mut self, join: &Module, symbols: &Symbols, never: String) {
        let has_rule: AtomTable<()> = join.rules.iter().flat_map(|rule| rule.head()).copied().collect();
        for atom in join.atoms().filter(|&atom| !join.is_input(atom) && !symbols.is_helper(atom)) {
            match has_rule.contains(atom) {
                true => self.text += &format!("{} :- {never}.\n", symbols.name(atom)),
                false => self.undefined.push(symbols.name(atom).to_string()),
            }
        }
        self.undefined.push(never);
    }
}
