//! An encoding that waits for clingo: the text that clingo gets, and the program that comes of it.
//!
//! `#show` is taken out, since the symbol table must name every atom, and so is `#const`, since the
//! values are settled for the whole system.

use super::constants::Values;
use super::loader::Loader;
use super::outside_atoms::OutsideAtoms;
use super::shown_terms::{separate_shown_terms, showing, showing_edges};
use super::simplify;
use super::steps::{self, Schedule, Staged, Timeline};
use crate::formats::aspif::Reader;
use crate::grounding::{Budget, Bundle, Grounded, Listing};
use crate::{Clingo, Error};
use elp_encoding::{Directive, Head, Predicate, Statement, Usage};
use elp_syntax::{Atom, AtomTable, External, Origin, Program, Symbols};

/// Starts the name of the twin of an `#external` of the text's own. It tells such an external, and its
/// value, from one that we add for the same atom.
const TWIN: &str = "__elp_declared_";

pub(super) struct Pending {
    pub(super) bundle: Bundle,
    pub(super) constants: Values,
    pub(super) clingo: Clingo,
    /// Set if it is grounded in several calls.
    pub(super) schedule: Option<Schedule>,
    /// That of its rules, or of those of its first call.
    pub(super) origin: Origin,
    /// Whether every atom that it reads is open while it is grounded.
    pub(super) opens_atoms: bool,
    /// Whether `#show t : body.` becomes a rule for the atom that stands for `t`.
    keeps_terms: bool,
}

/// The name with a prefix, which comes after the `-` of classical negation.
fn prefixed(prefix: &str, name: &str) -> String {
    match name.strip_prefix('-') {
        Some(positive) => format!("-{prefix}{positive}"),
        None => format!("{prefix}{name}"),
    }
}

/// What clingo made of the text.
pub(super) struct Outcome {
    aspif: Reader,
    has_twins: bool,
    staged: Option<Staged>,
}

/// A ground program, and those of its externals that its text declares.
pub(super) struct Finished {
    pub(super) program: Program,
    pub(super) declared: Vec<Atom>,
    pub(super) timeline: Option<Timeline>,
}

impl Pending {
    pub(super) fn new(
        loader: &mut Loader,
        mut bundle: Bundle,
        constants: Values,
        clingo: Clingo,
        schedule: Option<Schedule>,
        keeps_terms: bool,
    ) -> Pending {
        if !keeps_terms && bundle.shows_terms() {
            bundle.ignore_shown_terms();
        }
        let origin = match &schedule {
            Some(schedule) => {
                loader.sources.add_calls((0..schedule.len()).map(|call| schedule.stretches(call, &bundle)))
            }
            None => loader.sources.add_grounded(bundle.stretches.clone()),
        };
        // The incremental mode gives the queries, and they pass between no modules.
        let query = Predicate::new("query", 1);
        if schedule.as_ref().is_some_and(|schedule| schedule.horizon().is_some()) && !bundle.defines.contains(&query) {
            bundle.reads.shift_remove(&query);
            bundle.externals.shift_remove(&query);
        }
        let opens_atoms = loader.settings.open_atoms && schedule.is_none() && !bundle.has_variables();
        Pending { bundle, constants, clingo, schedule, origin, opens_atoms, keeps_terms }
    }

    /// Has clingo ground the text. The answer is `None` past the budget.
    pub(super) fn ground(
        &self,
        outside_atoms: &OutsideAtoms,
        budget: Budget,
        symbols: &Symbols,
    ) -> Result<Option<Grounded<Outcome>>, Error> {
        if let Some(schedule) = &self.schedule {
            let (listing, staged) =
                steps::stage(schedule, &self.bundle, &self.constants, outside_atoms, self.keeps_terms, symbols);
            let grounded = steps::reworded(self.clingo.ground(&listing, self.bundle.has_costs(), self.origin, budget))?;
            return Ok(grounded
                .map(|grounded| grounded.map(|aspif| Outcome { aspif, has_twins: false, staged: Some(staged) })));
        }
        let has_twins = self.opens_atoms || self.bundle.externals.iter().any(|own| outside_atoms.opens(own, symbols));
        let mut listing = Listing::default();
        listing.add_bundle(&self.bundle, |statement, added| self.rewrite(statement, has_twins, added));
        listing.add_constants(&self.constants.definitions);
        outside_atoms.write(&mut listing, symbols, "", str::to_string);
        let grounded = self.clingo.ground(&listing, self.bundle.has_costs(), self.origin, budget)?;
        Ok(grounded.map(|grounded| grounded.map(|aspif| Outcome { aspif, has_twins, staged: None })))
    }

    /// Says whether clingo is to get the statement, and adds what it gets besides.
    fn rewrite(&self, statement: &Statement, has_twins: bool, added: &mut Vec<Statement>) -> bool {
        let stays = match &statement.head {
            Head::Directive(Directive::Const { .. } | Directive::Show(_) | Directive::ShowNothing) => false,
            Head::Show(_) if !self.keeps_terms => return false,
            Head::Show(term) => {
                added.push(showing(term, statement));
                false
            }
            Head::Edge(edges) => {
                added.extend(showing_edges(edges, statement));
                false
            }
            Head::External(atom, value) if has_twins => {
                let twin = elp_encoding::Atom { name: prefixed(TWIN, &atom.name), ..atom.clone() };
                added.push(Statement::new(Head::External(twin, value.clone()), statement.body.clone()));
                true
            }
            _ => true,
        };
        if self.opens_atoms {
            let is_read = |usage: Usage| matches!(usage, Usage::Reads(_) | Usage::Steers);
            for mention in statement.mentions().into_iter().filter(|mention| is_read(mention.usage)) {
                added.push(Statement::new(Head::External(mention.atom.clone(), None), Vec::new()));
            }
        }
        stays
    }

    /// The program that clingo made of the text, with the `#show` statements that it did not see.
    pub(super) fn finish(
        &self,
        outcome: Outcome,
        outside_atoms: &OutsideAtoms,
        symbols: &mut Symbols,
    ) -> Result<Finished, Error> {
        let place = |_| self.bundle.files[0].source.place(0);
        let (mut program, declared, timeline) = match outcome.staged.zip(self.schedule.as_ref()) {
            Some((staged, schedule)) => {
                let mut scratch = Symbols::new();
                let answer = outcome.aspif.finish(&mut scratch, place)?;
                let (program, declared, timeline) =
                    steps::merge(answer, &scratch, staged, schedule, self.origin, symbols);
                (program, declared, Some(timeline))
            }
            None => {
                let mut answer = outcome.aspif.finish(symbols, place)?;
                let declared = if outcome.has_twins {
                    self.merge_twins(&mut answer.program, outside_atoms, symbols)
                } else {
                    Vec::new()
                };
                simplify::drop_echoes(&mut answer.program, &answer.helpers, |_| true);
                simplify::fold(&mut answer.program, answer.helpers);
                (answer.program, declared, None)
            }
        };
        program.show = self.bundle.show.clone();
        if self.keeps_terms && self.bundle.shows_terms() {
            separate_shown_terms(&mut program, symbols);
        }
        Ok(Finished { program, declared, timeline })
    }

    /// Gives each external that has a twin its value, and returns those. The externals that were added
    /// only to open all atoms go.
    fn merge_twins(&self, program: &mut Program, outside_atoms: &OutsideAtoms, symbols: &Symbols) -> Vec<Atom> {
        let is_twin = |atom: Atom| symbols.name(atom).trim_start_matches('-').starts_with(TWIN);
        program.rules.retain(|rule| !rule.is_constraint() || !rule.atoms().any(is_twin));
        let mut values: AtomTable<External> = AtomTable::default();
        for (twin, value) in program.externals.extract_if(.., |external| is_twin(external.0)) {
            values.extend(symbols.get(&symbols.name(twin).replacen(TWIN, "", 1)).map(|atom| (atom, value)));
        }
        let named = outside_atoms.named.iter().filter_map(|name| symbols.get(name));
        let is_open: AtomTable<()> = outside_atoms.open.iter().copied().chain(named).collect();
        program.externals.retain_mut(|(atom, value)| {
            *value = values.get(*atom).unwrap_or(*value);
            !self.opens_atoms || values.contains(*atom) || is_open.contains(*atom)
        });
        program.externals.iter().map(|external| external.0).filter(|&atom| values.contains(atom)).collect()
    }
}
