//! Statements whose effect depends on what the grounder thinks possible, and not only on what they mean.
//!
//! - An external exists where its condition is possible.
//! - It keeps a value such as `[true]` only while no ground rule has it in its head, even one that can never fire.
//! - A theory atom in a body is free while no ground rule has it in its head.
//!
//! So the rules on the way to those must give the grounder the same possible atoms and the same facts as before.

use crate::contest::Contested;
use crate::values::Constants;
use elp_encoding::{Conjunct, Head, Predicate, Statement, Term, TermKind, TheoryAtom};
use elp_graph::PredicateComponents;
use rustc_hash::{FxHashMap, FxHashSet};

/// What tells two theory atoms apart for certain: the name with its arity, and the operator of the guard.
type TheoryKind = (Option<Predicate>, Option<String>);

/// What depends on how a statement is grounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stake {
    /// Which externals exist, or keep their value.
    External,
    /// Whether a theory atom in a body is free.
    TheoryAtom,
}

/// The statements of a program that have a [`Stake`].
#[derive(Clone, Default)]
pub struct Sensitive {
    /// The predicates of externals that may be true or free.
    valued: FxHashSet<Predicate>,
    /// The kinds of the theory atoms in bodies.
    read_theory: FxHashSet<TheoryKind>,
    /// The predicates on which those externals or the rules for those atoms depend, each with the stake.
    upstream: FxHashMap<Predicate, Stake>,
    /// Those before an external that are on a cycle which is not plainly positive. What the grounder thinks possible
    /// there depends on the order in which it takes the rules, and so even on a rule that cannot fire.
    unordered: FxHashSet<Predicate>,
    /// What is linked with an external whose value depends on the order of the statements.
    pub contested: Contested,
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

fn has_value(statement: &Statement, constants: &Constants) -> bool {
    let is_false = |value: &Term| matches!(&value.kind, TermKind::Constant(word) if word == "false" && !constants.is_replaceable(word));
    matches!(&statement.head, Head::External(_, Some(value)) if !is_false(value))
}

fn given_by(statement: &Statement) -> Vec<Predicate> {
    statement.defines().into_iter().chain(statement.declares()).collect()
}

/// The predicates of the cycles that run through something other than a positive atom of a body.
fn on_unordered_cycles(statements: Vec<&Statement>) -> FxHashSet<Predicate> {
    let mut edges: Vec<(Predicate, Predicate, bool)> = Vec::new();
    for statement in statements {
        let mut others = statement.clone();
        others.body.retain(|one| !matches!(one, Conjunct::Literal(literal) if literal.positive_atom().is_some()));
        let (given, read_otherwise) = (given_by(statement), others.reads());
        for read in statement.reads() {
            edges.extend(given.iter().map(|head| (read.clone(), head.clone(), read_otherwise.contains(&read))));
        }
    }
    let components = PredicateComponents::new(edges.iter().map(|(read, head, _)| (read.clone(), head.clone())));
    let unordered = edges.iter().filter(|(read, head, is_otherwise)| *is_otherwise && components.together(read, head));
    let cycles: FxHashSet<usize> = unordered.filter_map(|(_, head, _)| components.cycle_of(head)).collect();
    let is_member = |head: &Predicate| components.cycle_of(head).is_some_and(|cycle| cycles.contains(&cycle));
    edges.into_iter().map(|(_, head, _)| head).filter(is_member).collect()
}

impl Sensitive {
    pub(crate) fn new(statements: &[&Statement], constants: &Constants) -> Sensitive {
        let mut sensitive = Sensitive::default();
        for statement in statements {
            sensitive.read_theory.extend(theory_atoms_in_body(statement).flat_map(kinds_of));
            if has_value(statement, constants) {
                sensitive.valued.extend(statement.declares());
            }
        }
        if sensitive.valued.is_empty() && sensitive.read_theory.is_empty() {
            return sensitive;
        }
        let valued: Vec<&Statement> = statements.iter().copied().filter(|one| has_value(one, constants)).collect();
        sensitive.contested = Contested::new(statements, &valued, constants);
        let mut sources: FxHashMap<Predicate, Vec<&Statement>> = FxHashMap::default();
        let mut pending: Vec<(&Statement, Stake)> = Vec::new();
        for &statement in statements {
            for predicate in given_by(statement) {
                sources.entry(predicate).or_default().push(statement);
            }
            let is_declaration = statement.declares().iter().any(|declared| sensitive.valued.contains(declared));
            let stake = if is_declaration { Some(Stake::External) } else { sensitive.decides_by_existing(statement) };
            pending.extend(stake.map(|stake| (statement, stake)));
        }
        while let Some((statement, stake)) = pending.pop() {
            for read in statement.reads() {
                pending.extend(sources.remove(&read).into_iter().flatten().map(|source| (source, stake)));
                sensitive.upstream.entry(read).or_insert(stake);
            }
        }
        let is_before_external = |one: &&Statement| sensitive.decides_what_is_possible(one) == Some(Stake::External);
        sensitive.unordered = on_unordered_cycles(statements.iter().copied().filter(is_before_external).collect());
        sensitive
    }

    /// Whether no change to the statement is sure to leave the externals as they are.
    pub fn is_untouchable(&self, statement: &Statement) -> bool {
        !self.unordered.is_empty() && given_by(statement).iter().any(|given| self.unordered.contains(given))
    }

    /// Whether the mere existence of the statement's ground rules decides something, and if so what. Even the
    /// solver's simplification of them counts then.
    pub fn decides_by_existing(&self, statement: &Statement) -> Option<Stake> {
        match &statement.head {
            Head::Theory(atom) => self.is_read(atom).then_some(Stake::TheoryAtom),
            _ if self.valued.is_empty() => None,
            _ => statement.defines().iter().any(|head| self.valued.contains(head)).then_some(Stake::External),
        }
    }

    /// Whether it matters which atoms the statement makes possible, and if so why.
    pub fn decides_what_is_possible(&self, statement: &Statement) -> Option<Stake> {
        if matches!(statement.head, Head::External(..)) {
            return Some(Stake::External);
        }
        let behind = || statement.defines().iter().find_map(|head| self.upstream.get(head).copied());
        self.decides_by_existing(statement).or_else(|| if self.upstream.is_empty() { None } else { behind() })
    }

    /// Whether it matters in any way which ground rules the statement has.
    pub(crate) fn must_ground_alike(&self, statement: &Statement) -> bool {
        statement.theory_atom().is_some()
            || self.decides_what_is_possible(statement).is_some()
            || self.contested.has(statement)
    }

    /// Whether the statement has a theory atom with a condition in its body. Another may be the same atom.
    pub fn has_read_theory_atom(&self, statement: &Statement) -> bool {
        theory_atoms_in_body(statement).flat_map(|atom| &atom.elements).any(|element| !element.condition.is_empty())
    }

    /// Whether a body has a theory atom that may be the same as this one.
    fn is_read(&self, atom: &TheoryAtom) -> bool {
        kinds_of(atom).iter().any(|kind| self.read_theory.contains(kind))
    }
}
