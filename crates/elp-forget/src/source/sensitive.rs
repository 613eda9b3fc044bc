//! Statements whose effect depends on what the grounder thinks possible, and not only on what they mean.
//!
//! - An external exists where its condition is possible.
//! - It keeps a value such as `[true]` only while no ground rule has it in its head, even one that can never fire.
//! - A theory atom in a body is free while no ground rule has it in its head.
//!
//! So the rules on the way to those must give the grounder the same possible atoms and the same facts as before.

use super::obstacle::Reason;
use elp_encoding::{Conjunct, Head, Predicate, Statement, Term, TermKind, TheoryAtom};
use rustc_hash::{FxHashMap, FxHashSet};

/// What tells two theory atoms apart for certain: the name with its arity, and the operator of the guard.
type TheoryKind = (Option<Predicate>, Option<String>);

#[derive(Clone, Default)]
pub(super) struct Sensitive {
    /// The predicates of externals that may be true or free.
    valued: FxHashSet<Predicate>,
    /// The kinds of the theory atoms in bodies.
    read_theory: FxHashSet<TheoryKind>,
    /// The predicates on which those externals or the rules for those atoms depend, each with the reason.
    upstream: FxHashMap<Predicate, Reason>,
}

fn names_of(term: &Term) -> Vec<Option<Predicate>> {
    match &term.kind {
        TermKind::Constant(name) => vec![Some(Predicate::new(name, 0))],
        TermKind::Function(name, arguments) => vec![Some(Predicate::new(name, arguments.len()))],
        TermKind::Pool(terms) => terms.iter().flat_map(names_of).collect(),
        _ => vec![None],
    }
}

fn kinds_of(atom: &TheoryAtom) -> Vec<TheoryKind> {
    let operator = atom.guard.as_ref().map(|(operator, _)| operator.clone());
    names_of(&atom.name).into_iter().map(|name| (name, operator.clone())).collect()
}

fn theory_atoms_in_body(statement: &Statement) -> impl Iterator<Item = &TheoryAtom> {
    statement.body.iter().filter_map(|conjunct| match conjunct {
        Conjunct::Theory(_, atom) => Some(atom),
        _ => None,
    })
}

fn has_value(statement: &Statement) -> bool {
    let is_false = |value: &Term| matches!(&value.kind, TermKind::Constant(word) if word == "false");
    matches!(&statement.head, Head::External(_, Some(value)) if !is_false(value))
}

impl Sensitive {
    pub(super) fn new(statements: &[&Statement]) -> Sensitive {
        let mut sensitive = Sensitive::default();
        for statement in statements {
            sensitive.read_theory.extend(theory_atoms_in_body(statement).flat_map(kinds_of));
            if has_value(statement) {
                sensitive.valued.extend(statement.declares());
            }
        }
        if sensitive.valued.is_empty() && sensitive.read_theory.is_empty() {
            return sensitive;
        }
        let mut sources: FxHashMap<Predicate, Vec<&Statement>> = FxHashMap::default();
        let mut pending: Vec<(&Statement, Reason)> = Vec::new();
        for &statement in statements {
            for predicate in statement.defines().into_iter().chain(statement.declares()) {
                sources.entry(predicate).or_default().push(statement);
            }
            let is_declaration = statement.declares().iter().any(|declared| sensitive.valued.contains(declared));
            let reason = if is_declaration { Some(Reason::External) } else { sensitive.decides_by_existing(statement) };
            pending.extend(reason.map(|reason| (statement, reason)));
        }
        while let Some((statement, reason)) = pending.pop() {
            for read in statement.reads() {
                pending.extend(sources.remove(&read).into_iter().flatten().map(|source| (source, reason)));
                sensitive.upstream.entry(read).or_insert(reason);
            }
        }
        sensitive
    }

    /// Whether the mere existence of the statement's ground rules decides something, and if so what. Even the
    /// solver's simplification of them counts then.
    pub(super) fn decides_by_existing(&self, statement: &Statement) -> Option<Reason> {
        match &statement.head {
            Head::Theory(atom) => self.is_read(atom).then_some(Reason::SharedTheoryAtom),
            _ if self.valued.is_empty() => None,
            _ => statement.defines().iter().any(|head| self.valued.contains(head)).then_some(Reason::External),
        }
    }

    /// Whether it matters which atoms the statement makes possible, and if so why.
    pub(super) fn decides_what_is_possible(&self, statement: &Statement) -> Option<Reason> {
        if matches!(statement.head, Head::External(..)) {
            return Some(Reason::External);
        }
        let behind = || statement.defines().iter().find_map(|head| self.upstream.get(head).copied());
        self.decides_by_existing(statement).or_else(|| if self.upstream.is_empty() { None } else { behind() })
    }

    /// Whether the statement has a theory atom with a condition in its body. Another may be the same atom.
    pub(super) fn has_read_theory_atom(&self, statement: &Statement) -> bool {
        theory_atoms_in_body(statement).flat_map(|atom| &atom.elements).any(|element| !element.condition.is_empty())
    }

    /// Whether a body has a theory atom that may be the same as this one.
    fn is_read(&self, atom: &TheoryAtom) -> bool {
        kinds_of(atom).iter().any(|kind| self.read_theory.contains(kind))
    }
}
