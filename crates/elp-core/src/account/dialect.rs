//! Languages that clingo's parser reads, and that mean something else.
//!
//! In them a predicate is read in ways that clingo does not know, so nothing can be said of who reads it.

use elp_encoding::{Conjunct, Directive, Head, Predicate, Statement, TermKind, TheoryAtom};
use rustc_hash::FxHashSet;

/// A language in clingo's syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Temporal programs: `'p` is `p` at the step before, `p'` at the next and `_p` at the first.
    Telingo,
    /// Epistemic programs: `&k { p }` asks whether `p` is in every answer set.
    Eclingo,
}

const TEMPORAL_PARTS: [&str; 4] = ["initial", "always", "dynamic", "final"];

fn theory_names(statement: &Statement) -> Vec<&str> {
    let mut atoms: Vec<&TheoryAtom> = Vec::new();
    if let Head::Theory(atom) = &statement.head {
        atoms.push(atom);
    }
    for conjunct in &statement.body {
        if let Conjunct::Theory(_, atom) = conjunct {
            atoms.push(atom);
        }
    }
    let names = atoms.into_iter().filter_map(|atom| match &atom.name.kind {
        TermKind::Constant(name) => Some(name.as_str()),
        _ => None,
    });
    names.collect()
}

fn is_temporal_part(statement: &Statement) -> bool {
    let Some(Directive::Program { name, parameters }) = statement.directive() else { return false };
    parameters.is_empty() && TEMPORAL_PARTS.contains(&name.as_str())
}

impl Dialect {
    /// Its name in messages.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Telingo => "telingo",
            Dialect::Eclingo => "eclingo",
        }
    }

    /// The dialect of the statements, with the position of one that shows it. `None` for clingo's own language.
    pub fn of(statements: &[&Statement]) -> Option<(Dialect, usize)> {
        let has_temporal_part = statements.iter().any(|statement| is_temporal_part(statement));
        let defines_theory = statements.iter().any(|one| matches!(one.directive(), Some(Directive::Theory { .. })));
        let defined: FxHashSet<Predicate> = statements.iter().flat_map(|statement| statement.defines()).collect();
        let is_at_other_time = |predicate: &Predicate| {
            let name = predicate.name.trim_start_matches('-');
            let bare = name.trim_matches(['\'', '_']);
            // Plain clingo programs have names such as `p'` and `_p` too, but hardly a `'p` beside a `p`.
            let is_past = name.starts_with('\'') && !defined.contains(predicate);
            let has_present = || defined.contains(&Predicate::new(bare, predicate.arity));
            (has_temporal_part && bare != name) || (is_past && has_present())
        };
        for (at, statement) in statements.iter().enumerate() {
            let theories = if defines_theory { Vec::new() } else { theory_names(statement) };
            if theories.iter().any(|name| ["k", "m"].contains(name)) {
                return Some((Dialect::Eclingo, at));
            }
            let has_temporal_formula = theories.iter().any(|name| ["tel", "del", "initial", "final"].contains(name));
            if has_temporal_formula || statement.predicates(|_| true).iter().any(is_at_other_time) {
                return Some((Dialect::Telingo, at));
            }
        }
        // These two parts are grounded again at each step, which no other host does without a parameter.
        let is_repeated = |statement: &&Statement| {
            let name =
                |wanted: &str| matches!(statement.directive(), Some(Directive::Program { name, .. }) if name == wanted);
            is_temporal_part(statement) && (name("always") || name("dynamic"))
        };
        statements.iter().position(is_repeated).map(|at| (Dialect::Telingo, at))
    }
}
