//! A guess or a recursion needs a witness on the other side: the predicate that copies it, or one of its shape.

use super::definitions::{is_read_monotonically, with_atoms_replaced};
use crate::proof::logic::{Formula, Fresh, Rule, Term, World};
use crate::proof::program::Program;
use elp_encoding::Predicate;
use indexmap::IndexSet;
use std::rc::Rc;

/// The rules with another predicate in the place of `old`. For each of its arguments, `sources` has the position of
/// the old one. `None` if a rule that the logic does not cover has `old`.
fn renamed(
    rules: &[Rc<Rule>],
    old: &Predicate,
    new: &Predicate,
    sources: &[usize],
    fresh: &Fresh,
) -> Option<Vec<Rc<Rule>>> {
    let moved = |arguments: &[Term]| sources.iter().map(|&source| arguments[source].clone()).collect();
    let replacement = |read: &Predicate, world: World, arguments: Vec<Term>| match read == old {
        true => Formula::Atom(new.clone(), world, moved(&arguments)),
        false => Formula::Atom(read.clone(), world, arguments),
    };
    let rename = |rule: &Rc<Rule>| {
        if rule.predicates().all(|predicate| predicate != old) {
            return Some(rule.clone());
        }
        let mut sentence = with_atoms_replaced(rule.sentence()?, &replacement, fresh);
        for disjunct in sentence.head.iter_mut().filter(|disjunct| disjunct.predicate == *old) {
            (disjunct.predicate, disjunct.arguments) = (new.clone(), moved(&disjunct.arguments));
        }
        Some(Rc::new(Rule::known(rule.origin, sentence)))
    };
    rules.iter().map(rename).collect()
}

/// For a rule `copy(X,Y) :- predicate(Y,X).`, the copy and the source of each of its arguments.
fn as_copy<'a>(rule: &'a Rule, predicate: &Predicate) -> Option<(&'a Predicate, Vec<usize>)> {
    let sentence = rule.sentence()?;
    let (head, Formula::Atom(read, World::Here, arguments)) = (sentence.normal_head()?, &sentence.body) else {
        return None;
    };
    let source = |term: &Term| arguments.iter().position(|other| other == term && matches!(term, Term::Variable(_)));
    let sources: IndexSet<usize> = head.arguments.iter().map(source).collect::<Option<_>>()?;
    let is_permutation = sources.len() == arguments.len() && sources.len() == head.arguments.len();
    (read == predicate && head.predicate != *predicate && is_permutation)
        .then(|| (&head.predicate, Vec::from_iter(sources)))
}

/// Unfolds a predicate that merely copies this one, and gives this one its name.
pub(super) fn merge_into_copy(
    program: &mut Program,
    predicate: &Predicate,
    inputs: &IndexSet<Predicate>,
    fresh: &Fresh,
) -> bool {
    let merged = program.reading(predicate).find_map(|rule| {
        let (copy, sources) = as_copy(rule, predicate)?;
        let is_only_source = !inputs.contains(copy) && program.defining(copy).count() == 1;
        if !is_only_source || !is_read_monotonically(program, copy) {
            return None;
        }
        let others: Vec<Rc<Rule>> = program.rules.iter().filter(|other| !Rc::ptr_eq(other, rule)).cloned().collect();
        renamed(&others, predicate, copy, &sources, fresh)
    });
    merged.map(|rules| program.rules = rules).is_some()
}

/// Gives private predicates that only the right side has the names of such on the left. Any pairing is right, since
/// a private name means nothing. This one takes them in order, and prefers those with as many rules.
pub(crate) fn pair_by_shape([left, right]: &mut [Program; 2], private: &IndexSet<Predicate>, fresh: &Fresh) {
    let lonely = |one: &Program, other: &Program| -> Vec<Predicate> {
        let (own, others) = (one.predicates(), other.predicates());
        own.difference(&others)
            .filter(|predicate| private.contains(**predicate))
            .map(|&predicate| predicate.clone())
            .collect()
    };
    let shape = |program: &Program, predicate: &Predicate| {
        (program.defining(predicate).count(), program.reading(predicate).count())
    };
    let mut names = lonely(left, right);
    for old in lonely(right, left) {
        let has_shape = |name: &Predicate| name.arity == old.arity && shape(left, name) == shape(right, &old);
        let at = names.iter().position(has_shape).or_else(|| names.iter().position(|name| name.arity == old.arity));
        let Some(new) = at.map(|at| names.remove(at)) else { continue };
        if let Some(rules) = renamed(&right.rules, &old, &new, &Vec::from_iter(0..old.arity), fresh) {
            right.rules = rules;
        }
    }
}
