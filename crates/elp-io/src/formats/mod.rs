//! Ground programs as text, aspif, smodels and lists of HT-models.

pub(crate) mod aspif;
pub(crate) mod directives;
pub(crate) mod externals;
pub(crate) mod ht;
mod lower;
mod numeric;
pub(crate) mod smodels;
mod tally;
pub(crate) mod text;

use crate::Error;
use elp_core::Module;
use elp_syntax::{Atom, AtomMap, AtomSet, AtomTable, External, Program, Symbols};
use std::io::Write;

/// A way to write a ground program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// clingo's text.
    #[default]
    Lp,
    /// The intermediate format of clingo 5.
    Aspif,
    /// The format of lparse and smodels.
    Smodels,
}

impl Format {
    /// The format that a text is in, told by its first line.
    pub(crate) fn of(text: &str) -> Format {
        let first = text.trim_start().lines().next().unwrap_or("");
        let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let mut words = first.split_ascii_whitespace();
        match (words.next(), words.next()) {
            (Some("asp"), Some(version)) if is_number(version) => Format::Aspif,
            (Some(kind), Some(next)) if is_number(kind) && is_number(next) => Format::Smodels,
            (Some("0"), None) if text.lines().any(|line| line.trim() == "B+") => Format::Smodels,
            _ => Format::Lp,
        }
    }
}

/// A program read from aspif or smodels.
pub(crate) struct Numbered {
    pub(crate) program: Program,
    /// The atoms that have no name in the file.
    pub(crate) helpers: Vec<Atom>,
    pub(crate) has_unnamed_externals: bool,
}

impl Numbered {
    /// A grounder that shows the atoms `a` and `-a` also writes the constraint between them. Without it
    /// they are shown terms, which may be true together, so `-a` must not become an atom.
    fn with_free_complements(mut self, symbols: &mut Symbols) -> Numbered {
        let shown = &self.program.show.atoms;
        let negated: Vec<Atom> = shown.iter().copied().filter(|&atom| symbols.name(atom).starts_with('-')).collect();
        if negated.is_empty() {
            return self;
        }
        let is_shown: AtomTable<()> = shown.iter().copied().collect();
        let constraints = self.program.rules.iter().filter(|rule| rule.is_constraint() && rule.aggregates().is_empty());
        let positive = constraints.filter(|rule| rule.size() == rule.positive_body().len());
        let excluded: rustc_hash::FxHashSet<&[Atom]> = positive.map(|rule| rule.positive_body()).collect();
        let mut terms = AtomMap::default();
        for atom in negated {
            let name = symbols.name(atom).to_string();
            let Some(other) = symbols.get(&name[1..]).filter(|&other| is_shown.contains(other)) else { continue };
            let both = [atom.min(other), atom.max(other)];
            // Where one of the two is a fact, the grounder has taken it out of the constraint.
            if [&both[..], &both[..1], &both[1..], &[]].iter().all(|body| !excluded.contains(body)) {
                terms.insert(atom, symbols.shown_term(&name));
            }
        }
        if !terms.is_empty() {
            self.program.rename(|atom| terms.get(&atom).copied().unwrap_or(atom));
        }
        self
    }
}

/// How a module's inputs appear in a program. By default they are free and shown.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Presentation {
    pub(crate) values: AtomMap<External>,
    pub(crate) unshown: AtomSet,
}

impl Presentation {
    fn value(&self, input: Atom) -> External {
        self.values.get(&input).copied().unwrap_or(External::Free)
    }

    /// The facts and choices that give the module's inputs their values.
    pub fn rules_for_inputs(&self, module: &Module) -> Vec<elp_syntax::Rule> {
        module.inputs.iter().filter_map(|&input| self.value(input).rule_for(input)).collect()
    }

    fn shows(&self, visible: Atom, symbols: &Symbols) -> bool {
        !self.unshown.contains(&visible) && !symbols.is_helper(visible)
    }

    /// The atoms that a solver should print, sorted.
    pub(crate) fn shown(&self, module: &Module, symbols: &Symbols) -> Vec<Atom> {
        let mut atoms = module.visible();
        atoms.retain(|&atom| self.shows(atom, symbols));
        atoms
    }
}

/// Writes the module as one program that a solver runs as it is. A refusal comes before the first
/// byte. Returns warnings about what the format cannot say as the module does.
pub fn write_program(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    format: Format,
    symbols: &Symbols,
) -> Result<Vec<String>, Error> {
    match format {
        Format::Lp => text::write(out, module, presentation, symbols),
        Format::Aspif => aspif::write(out, module, presentation, symbols).map(|()| Vec::new()),
        Format::Smodels => smodels::write(out, module, presentation, symbols),
    }
}

/// Refuses sums that solvers would wrap around, as they count in 32 bits.
pub(crate) fn check_sums(module: &Module, symbols: &Symbols) -> Result<(), Error> {
    let fits = |aggregate: &elp_syntax::Aggregate| {
        let ((least, most), guard) = (aggregate.range(), aggregate.guard());
        guard
            .lower()
            .into_iter()
            .chain(guard.upper())
            .chain(guard.excluded().iter().copied())
            .chain([most - least])
            .all(|number| i32::try_from(number).is_ok())
    };
    let rule = module.statements().find(|rule| !rule.aggregates().iter().all(fits));
    let cost = module.costs.iter().find(|cost| i32::try_from(cost.weight).is_err());
    match rule.map(|rule| symbols.rule_text(rule)).or_else(|| cost.map(|cost| symbols.cost_text(cost))) {
        Some(text) => Err(Error::new(
            format!("a sum does not fit in 32 bits, and a solver would wrap it around: {text}"),
            "scale the weights down",
        )),
        None => Ok(()),
    }
}
