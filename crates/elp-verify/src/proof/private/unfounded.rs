//! Predicates that no answer set has an atom of.
//!
//! Take a set of predicates that are no inputs, such that each rule for one needs an atom of the set in the smaller
//! set. An answer set less its atoms of those predicates still obeys the rules for them, whose bodies are now false.
//! It obeys every other rule too, since a body that holds in a smaller set holds in the answer set. So there were none.

use super::definitions::with_atoms_replaced;
use crate::proof::logic::{Formula, Fresh, Rule, Term, World};
use crate::proof::program::Program;
use crate::proof::reading::is_rigid;
use elp_encoding::Predicate;
use indexmap::IndexSet;
use std::rc::Rc;

/// Whether the formula is false in a smaller set without these predicates.
fn needs_one_of(formula: &Formula, predicates: &IndexSet<Predicate>) -> bool {
    match formula {
        Formula::Atom(predicate, World::Here, _) => predicates.contains(predicate),
        Formula::And(members) => members.iter().any(|member| needs_one_of(member, predicates)),
        Formula::Or(members) => members.iter().all(|member| needs_one_of(member, predicates)),
        Formula::Exists(inner, _) => needs_one_of(inner, predicates),
        _ => false,
    }
}

/// The largest such set.
fn unfounded(program: &Program, inputs: &IndexSet<Predicate>) -> IndexSet<Predicate> {
    let is_closed = |predicate: &&Predicate| !inputs.contains(*predicate) && !is_rigid(predicate);
    let mut predicates: IndexSet<Predicate> = program.predicates().into_iter().filter(is_closed).cloned().collect();
    loop {
        let before = predicates.len();
        for rule in &program.rules {
            if !rule.sentence().is_some_and(|sentence| needs_one_of(&sentence.body, &predicates)) {
                rule.heads.iter().for_each(|head| _ = predicates.swap_remove(head));
            }
        }
        if predicates.len() == before {
            return predicates;
        }
    }
}

/// The rules with falsity in the place of the predicate. Its own rules can never fire, and go.
fn without(program: &Program, predicate: &Predicate, fresh: &Fresh) -> Option<Vec<Rc<Rule>>> {
    let replacement = |read: &Predicate, world: World, arguments: Vec<Term>| match read == predicate {
        true => Formula::FALSE,
        false => Formula::Atom(read.clone(), world, arguments),
    };
    let rewritten = |rule: &Rc<Rule>| match rule.is_reader_of(predicate) {
        true => Some(Rc::new(Rule::known(rule.origin, with_atoms_replaced(rule.sentence()?, &replacement, fresh)))),
        false => Some(rule.clone()),
    };
    program.rules.iter().filter(|rule| !rule.heads.contains(predicate)).map(rewritten).collect()
}

/// Takes out one of the `pending` predicates that is such, and gives its position.
pub(super) fn drop_one(
    program: &mut Program,
    pending: &IndexSet<Predicate>,
    inputs: &IndexSet<Predicate>,
    fresh: &Fresh,
) -> Option<usize> {
    let unfounded = unfounded(program, inputs);
    let mut candidates = pending.iter().enumerate().filter(|(_, predicate)| unfounded.contains(*predicate));
    let (at, rules) = candidates.find_map(|(at, predicate)| Some((at, without(program, predicate, fresh)?)))?;
    program.rules = rules;
    Some(at)
}
