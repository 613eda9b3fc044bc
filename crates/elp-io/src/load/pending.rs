//! An encoding that waits for clingo: the text that clingo gets, and the program that comes of it.
//!
//! `#show` is taken out, since the symbol table must name every atom, and so is `#const`, since the
//! values are settled for the whole system.

use super::constants::Values;
use super::loader::Loader;
use super::simplify;
use crate::formats::Numbered;
use crate::formats::aspif::{OFFERED, Reader};
use crate::formats::directives::SHOWN_EDGE;
use crate::grounding::{Budget, Bundle, Grounded, Listing};
use crate::{Clingo, Error};
use elp_encoding::{Directive, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind, Usage};
use elp_syntax::{Atom, AtomTable, External, Origin, Program, Rule, Symbols, predicate};
use indexmap::IndexSet;
use std::fmt::Write;

/// Starts the name of the twin of an `#external` of the text's own. It tells such an external, and its
/// value, from one that we add for the same atom.
const TWIN: &str = "__elp_declared_";

pub(super) struct Pending {
    pub(super) bundle: Bundle,
    pub(super) constants: Values,
    pub(super) clingo: Clingo,
    pub(super) origin: Origin,
    /// Whether every atom that it reads is open while it is grounded.
    pub(super) opens_atoms: bool,
    /// Whether `#show t : body.` becomes a rule for the atom that stands for `t`.
    keeps_terms: bool,
}

/// What a text is grounded with.
#[derive(Default)]
pub(super) struct Surroundings {
    pub(super) facts: Vec<Atom>,
    /// Atoms that may be true or false.
    pub(super) open: Vec<Atom>,
    /// The inputs that the manifest names one by one, which are open too.
    pub(super) named: Vec<String>,
    /// The predicates of the other inputs, which clingo need not warn of.
    pub(super) expected: Vec<(String, usize)>,
}

impl Surroundings {
    /// Adds them to the listing. `rename` gives the name that a predicate has there.
    pub(super) fn write(&self, listing: &mut Listing, symbols: &Symbols, tag: &str, rename: impl Fn(&str) -> String) {
        let renamed = |atom: &str| {
            let (name, rest) = atom.split_at(predicate(atom).0.len());
            rename(name) + rest
        };
        for &atom in &self.facts {
            _ = writeln!(listing, "{}.", renamed(symbols.name(atom)));
        }
        // clingo takes facts many times faster than statements, so each predicate has one `#external`.
        let mut predicates: IndexSet<(&str, usize), rustc_hash::FxBuildHasher> = IndexSet::default();
        for atom in self.open.iter().map(|&atom| symbols.name(atom)) {
            let (name, arity) = predicate(atom);
            let number = predicates.insert_full((name, arity)).0;
            _ = writeln!(listing, "{OFFERED}{tag}{number}{}.", &atom[name.len()..]);
        }
        for (number, (name, arity)) in predicates.into_iter().enumerate() {
            let variables = variables(arity);
            _ = writeln!(listing, "#external {}({variables}) : {OFFERED}{tag}{number}({variables}).", rename(name));
        }
        for atom in &self.named {
            _ = writeln!(listing, "#external {}.", renamed(atom));
        }
        for (name, arity) in &self.expected {
            _ = writeln!(listing, "#defined {}/{arity}.", rename(name));
        }
    }

    fn opens(&self, wanted: &elp_encoding::Predicate, symbols: &Symbols) -> bool {
        let mut atoms = self.open.iter().map(|&atom| symbols.name(atom)).chain(self.named.iter().map(String::as_str));
        atoms.any(|atom| predicate(atom) == (&wanted.name, wanted.arity))
    }
}

/// `X0,X1` for an arity of 2.
pub(super) fn variables(arity: usize) -> String {
    (0..arity).map(|at| format!("X{at}")).collect::<Vec<String>>().join(",")
}

/// The rule for the atom that stands for a shown term.
pub(super) fn showing(term: &Term, statement: &Statement) -> Statement {
    let atom = elp_encoding::Atom::new("__show", vec![term.clone()]);
    Statement::new(Head::Literal(Literal::new(Sign::Positive, LiteralKind::Atom(atom))), statement.body.clone())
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
}

/// A ground program, and those of its externals that its text declares.
pub(super) struct Finished {
    pub(super) program: Program,
    pub(super) declared: Vec<Atom>,
}

impl Pending {
    pub(super) fn new(
        loader: &mut Loader,
        mut bundle: Bundle,
        constants: Values,
        clingo: Clingo,
        keeps_terms: bool,
    ) -> Pending {
        if !keeps_terms && bundle.shows_terms() {
            bundle.ignore_shown_terms();
        }
        let origin = loader.sources.add_grounded(bundle.stretches.clone());
        let opens_atoms = loader.settings.open_atoms && !bundle.has_variables();
        Pending { bundle, constants, clingo, origin, opens_atoms, keeps_terms }
    }

    /// Has clingo ground the text. The answer is `None` past the budget.
    pub(super) fn ground(
        &self,
        surroundings: &Surroundings,
        budget: Budget,
        symbols: &Symbols,
    ) -> Result<Option<Grounded<Outcome>>, Error> {
        let has_twins = self.opens_atoms || self.bundle.externals.iter().any(|own| surroundings.opens(own, symbols));
        let mut listing = Listing::default();
        listing.add_bundle(&self.bundle, |statement, added| self.rewrite(statement, has_twins, added));
        listing.add_constants(&self.constants.definitions);
        surroundings.write(&mut listing, symbols, "", str::to_string);
        let grounded = self.clingo.ground(&listing, self.bundle.has_costs(), self.origin, budget)?;
        Ok(grounded.map(|grounded| grounded.map(|aspif| Outcome { aspif, has_twins })))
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
                for nodes in edges {
                    let term = TermKind::Function(SHOWN_EDGE.to_string(), nodes.to_vec());
                    added.push(Statement::new(Head::Show(term.into()), statement.body.clone()));
                }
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
        surroundings: &Surroundings,
        symbols: &mut Symbols,
    ) -> Result<Finished, Error> {
        let Numbered { mut program, helpers, .. } =
            outcome.aspif.finish(symbols, |_| self.bundle.files[0].source.place(0))?;
        let declared =
            if outcome.has_twins { self.merge_twins(&mut program, surroundings, symbols) } else { Vec::new() };
        simplify::fold(&mut program, helpers);
        program.show = self.bundle.show.clone();
        if self.keeps_terms && self.bundle.shows_terms() {
            separate_shown_terms(&mut program, symbols);
        }
        Ok(Finished { program, declared })
    }

    /// Gives each external that has a twin its value, and returns those. The externals that were added
    /// only to open all atoms go.
    fn merge_twins(&self, program: &mut Program, surroundings: &Surroundings, symbols: &Symbols) -> Vec<Atom> {
        let is_twin = |atom: Atom| symbols.name(atom).trim_start_matches('-').starts_with(TWIN);
        program.rules.retain(|rule| !rule.is_constraint() || !rule.atoms().any(is_twin));
        let mut values: AtomTable<External> = AtomTable::default();
        for (twin, value) in program.externals.extract_if(.., |external| is_twin(external.0)) {
            values.extend(symbols.get(&symbols.name(twin).replacen(TWIN, "", 1)).map(|atom| (atom, value)));
        }
        let named = surroundings.named.iter().filter_map(|name| symbols.get(name));
        let is_open: AtomTable<()> = surroundings.open.iter().copied().chain(named).collect();
        program.externals.retain_mut(|(atom, value)| {
            *value = values.get(*atom).unwrap_or(*value);
            !self.opens_atoms || values.contains(*atom) || is_open.contains(*atom)
        });
        program.externals.iter().map(|external| external.0).filter(|&atom| values.contains(atom)).collect()
    }
}

/// Moves the rules that [`showing`] made to the program's `#show` statements.
pub(super) fn separate_shown_terms(program: &mut Program, symbols: &Symbols) {
    let is_term = |rule: &mut Rule| matches!(*rule.head(), [head] if symbols.label(head) != symbols.name(head));
    for rule in program.rules.extract_if(.., is_term) {
        // `#show p(X) : p(X).` shows the atom itself.
        let namesake = symbols.get(symbols.label(rule.head()[0]));
        match namesake.filter(|&atom| rule.positive_body() == [atom] && rule.size() == 2) {
            Some(atom) => program.show.atoms.push(atom),
            None => program.show.terms.push(rule),
        }
    }
}
