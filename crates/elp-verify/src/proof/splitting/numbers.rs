//! The arguments that are numbers in every answer set.
//!
//! Take a set of arguments such that each rule gives numbers there, if the atoms that its body asks of the smaller set
//! have numbers there. An answer set less its atoms with anything else there still obeys the rules. It is minimal, so
//! it has no such atom.

use crate::proof::logic::{Formula, Fresh, Term, World};
use crate::proof::program::Program;
use elp_encoding::Predicate;
use indexmap::IndexSet;

/// Predicates, each with the position of an argument.
#[derive(Default)]
pub(super) struct Numbers(IndexSet<(Predicate, usize)>);

impl Numbers {
    /// The largest such set. `is_closed` says whether only the program's rules can give atoms of a predicate.
    pub(super) fn of(program: &Program, is_closed: impl Fn(&Predicate) -> bool) -> Numbers {
        let predicates = program.predicates().into_iter().filter(|predicate| is_closed(predicate));
        let mut numbers = Numbers(predicates.flat_map(|one| (0..one.arity).map(|at| (one.clone(), at))).collect());
        for opaque in program.rules.iter().filter(|rule| rule.sentence().is_none()) {
            numbers.0.retain(|(predicate, _)| !opaque.heads.contains(predicate));
        }
        loop {
            let before = numbers.0.len();
            for sentence in program.rules.iter().filter_map(|rule| rule.sentence()) {
                for disjunct in &sentence.head {
                    for (at, term) in disjunct.arguments.iter().enumerate() {
                        let place = (disjunct.predicate.clone(), at);
                        if numbers.0.contains(&place) && !term.is_number() && !numbers.is_forced(term, &sentence.body) {
                            numbers.0.swap_remove(&place);
                        }
                    }
                }
            }
            if numbers.0.len() == before {
                return numbers;
            }
        }
    }

    /// Whether the term is a number wherever the formula holds.
    fn is_forced(&self, term: &Term, formula: &Formula) -> bool {
        match formula {
            _ if matches!(term, Term::Opposite(inner) if self.is_forced(inner, formula)) => true,
            Formula::IsNumber(other) => other == term,
            Formula::Equal(left, right) => (left == term && right.is_number()) || (right == term && left.is_number()),
            Formula::Atom(predicate, World::Here, arguments) => arguments
                .iter()
                .enumerate()
                .any(|(at, other)| other == term && self.0.contains(&(predicate.clone(), at))),
            Formula::And(members) => members.iter().any(|member| self.is_forced(term, member)),
            Formula::Or(members) => members.iter().all(|member| self.is_forced(term, member)),
            Formula::Exists(inner, _) => self.is_forced(term, inner),
            _ => false,
        }
    }

    /// That each of these arguments of the predicate is a number.
    pub(super) fn facts(&self, predicate: &Predicate, fresh: &Fresh) -> Vec<Formula> {
        let fact = |at: usize| {
            let variables = fresh.variables(predicate.arity);
            let atom = Formula::Atom(predicate.clone(), World::There, Term::of_variables(&variables));
            let is_no_number = Formula::IsNumber(Term::Variable(variables[at])).negated();
            Formula::some(variables, vec![atom, is_no_number]).negated()
        };
        (0..predicate.arity).filter(|&at| self.0.contains(&(predicate.clone(), at))).map(fact).collect()
    }
}
