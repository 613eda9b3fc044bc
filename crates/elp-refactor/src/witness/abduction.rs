//! Guessing the facts under which some atoms can be derived, by going back through their rules to the inputs.

use super::unifier::Unifier;
use crate::codebase::occurrences::{Occurrence, heads_of};
use crate::fresh::Fresh;
use crate::values::Constants;
use elp_encoding::{Atom, Conjunct, Literal, Predicate, Relation, Statement, Term};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// One guess may try this many rules.
const MOST_STEPS: usize = 2_000;
/// And it goes back through this many rules in a row.
const MOST_DEPTH: usize = 24;

/// The rules of a program, by what they derive.
pub(super) struct Rules<'a> {
    /// For each predicate, the statement and the number of each head, those nearest to the inputs first.
    by_head: FxHashMap<Predicate, Vec<(&'a Statement, usize)>>,
    inputs: &'a IndexSet<Predicate>,
    constants: &'a Constants,
}

/// What must hold for a head to be derived: the plain literals of the body, and its own condition.
pub(super) fn premises<'a>(head: &Occurrence<'a>) -> Vec<&'a Literal> {
    let plain = head.statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    plain.flat_map(Conjunct::literals).chain(head.condition).collect()
}

impl<'a> Rules<'a> {
    pub(super) fn new(
        statements: &[&'a Statement],
        inputs: &'a IndexSet<Predicate>,
        constants: &'a Constants,
    ) -> Rules<'a> {
        let mut waiting: Vec<(usize, Occurrence)> =
            statements.iter().flat_map(|statement| heads_of(statement).into_iter().enumerate()).collect();
        let mut rules = Rules { by_head: FxHashMap::default(), inputs, constants };
        for _ in 0..MOST_DEPTH {
            let is_known = |predicate: Predicate| inputs.contains(&predicate) || rules.by_head.contains_key(&predicate);
            let is_ready = |(_, head): &mut (usize, Occurrence)| {
                premises(head)
                    .into_iter()
                    .filter_map(Literal::positive_atom)
                    .all(|atom| atom.predicates().any(is_known))
            };
            for (number, head) in waiting.extract_if(.., is_ready).collect::<Vec<_>>() {
                rules.by_head.entry(head.predicate).or_default().push((head.statement, number));
            }
        }
        // Nobody knows what a function gives.
        rules.by_head.values_mut().for_each(|own| own.sort_by_cached_key(|(rule, _)| rule.calls_function()));
        rules
    }
}

/// One guess on its way.
pub(super) struct Guess<'a> {
    rules: &'a Rules<'a>,
    unifier: Unifier,
    fresh: Fresh,
    facts: Vec<Atom>,
    steps: usize,
}

impl<'a> Guess<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Guess<'a> {
        Guess { rules, unifier: Unifier::default(), fresh: Fresh::default(), facts: Vec::new(), steps: 0 }
    }

    /// The rule with variables of its own, also in the place of each `_`.
    pub(super) fn copy(&self, rule: &Statement) -> Statement {
        let mut copy = self.fresh.copy(rule);
        let positive = copy.literals_mut().into_iter().filter(|literal| literal.sign == elp_encoding::Sign::Positive);
        positive.flat_map(Literal::terms_mut).for_each(|term| self.fresh.name_anonymous(term));
        copy
    }

    pub(super) fn equate(&mut self, own: &[Term], others: &[Term]) -> bool {
        let mark = self.unifier.mark();
        let is_possible = self.unifier.unify_all(own, others, &|name| self.rules.constants.is_replaceable(name));
        if !is_possible {
            self.unifier.go_back(mark);
        }
        is_possible
    }

    /// Adds facts for the positive atoms and the equations among the literals. An atom keeps the first rule that works
    /// for it, so this can fail where an instance exists.
    pub(super) fn require(&mut self, literals: &[&Literal], depth: usize) -> bool {
        let mut equations =
            literals.iter().filter_map(|literal| literal.as_comparison()).filter(|parts| parts.1 == Relation::Equal);
        if !equations.all(|(left, _, right)| self.equate(std::slice::from_ref(left), std::slice::from_ref(right))) {
            return false;
        }
        // An input can take any arguments, so the derived atoms choose first.
        let mut atoms: Vec<&Atom> = literals.iter().filter_map(|literal| literal.positive_atom()).collect();
        atoms.sort_by_key(|atom| atom.predicates().any(|predicate| self.rules.inputs.contains(&predicate)));
        atoms.into_iter().all(|atom| atom.pool.iter().any(|arguments| self.derive(&atom.name, arguments, depth)))
    }

    pub(super) fn derive(&mut self, name: &str, arguments: &[Term], depth: usize) -> bool {
        let (rules, predicate) = (self.rules, Predicate::new(name, arguments.len()));
        if rules.inputs.contains(&predicate) {
            self.facts.push(Atom::new(name, arguments.to_vec()));
            return true;
        }
        let (mark, fact_count) = (self.unifier.mark(), self.facts.len());
        for &(rule, number) in rules.by_head.get(&predicate).into_iter().flatten().filter(|_| depth < MOST_DEPTH) {
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return false;
            }
            let rule = self.copy(rule);
            let head = heads_of(&rule).swap_remove(number);
            if self.equate(head.arguments, arguments) && self.require(&premises(&head), depth + 1) {
                return true;
            }
            self.unifier.go_back(mark);
            self.facts.truncate(fact_count);
        }
        false
    }

    /// The facts, with `value` of its number in the place of each variable that is still open.
    pub(super) fn facts(&self, value: fn(i64) -> i64) -> IndexSet<Atom> {
        let mut open: IndexSet<String> = IndexSet::new();
        let mut ground = |term: &Term| {
            let mut term = self.unifier.applied(term);
            term.replace(&mut |inner| {
                Some(Term::number(value(open.insert_full(inner.as_variable()?.to_string()).0 as i64)))
            });
            self.unifier.applied(&term)
        };
        self.facts.iter().map(|fact| Atom::new(&fact.name, fact.pool[0].iter().map(&mut ground).collect())).collect()
    }
}
