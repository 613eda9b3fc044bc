//! A predicate with only normal rules, which do not need it, is a macro for their bodies.
//!
//! In an answer set it holds exactly where one of the bodies does. In the smaller set it may hold more often than
//! that, but taking the surplus away breaks no rule that reads it monotonically. A reader that is not on a positive
//! cycle with it never asks the smaller set at all, by the splitting lemma (Ferraris, Lee, Lifschitz and Palla 2009).

use crate::proof::logic::{Formula, Fresh, Part, Polarity, Rule, Sentence, Term, World};
use crate::proof::program::Program;
use crate::proof::simplifying::{Rewriter, simplified, there};
use elp_encoding::Predicate;
use std::rc::Rc;

/// A body may grow to this many terms and formulas.
const LARGEST_BODY: usize = 20_000;

/// Whether each reader on a positive cycle with the predicate reads it monotonically.
pub(super) fn is_read_monotonically(program: &Program, predicate: &Predicate) -> bool {
    let is_doubtful = |rule: &&Rc<Rule>| {
        let mut reads = rule.reads.iter().filter(|read| read.predicate == *predicate);
        reads.any(|read| read.world == World::Here && read.polarity != Polarity::Positive)
    };
    let doubtful: Vec<&Predicate> = program.rules.iter().filter(is_doubtful).flat_map(|rule| &rule.heads).collect();
    if doubtful.is_empty() {
        return true;
    }
    let components = program.positive_components();
    doubtful.into_iter().all(|head| !components.together(head, predicate))
}

/// The sentence with each atom of its body and of its conditions replaced.
pub(super) fn with_atoms_replaced(
    sentence: &Sentence,
    replacement: &dyn Fn(&Predicate, World, Vec<Term>) -> Formula,
    fresh: &Fresh,
) -> Sentence {
    let mut rewriter = Rewriter::new(fresh).with_atoms(replacement);
    let mut head = sentence.head.clone();
    head.iter_mut().for_each(|disjunct| disjunct.condition = rewriter.formula(&disjunct.condition));
    Sentence { variables: sentence.variables.clone(), body: rewriter.formula(&sentence.body), head }
}

/// That one of the predicate's rules gives the atom with these arguments, if all are normal.
fn definition(program: &Program, predicate: &Predicate, arguments: &[Term]) -> Option<Formula> {
    let gives = |rule: &Rc<Rule>| {
        let sentence = rule.sentence()?;
        let conjuncts = vec![sentence.body.clone(), sentence.normal_head()?.has_arguments(arguments)];
        Some(Formula::some(sentence.variables.clone(), conjuncts))
    };
    program.defining(predicate).map(gives).collect::<Option<_>>().map(Formula::Or)
}

/// The body without the ways in which it needs its own head. Those derive nothing: the body implies the head or what is
/// left, and what is left implies the body.
fn without_own_support(body: Formula, head: &Formula) -> Formula {
    let of_all = |members: Vec<Formula>| members.into_iter().map(|one| without_own_support(one, head)).collect();
    match body {
        Formula::And(members) => Formula::And(of_all(members)),
        Formula::Or(members) => Formula::Or(of_all(members)),
        Formula::Exists(inner, variables) => Formula::Exists(Box::new(without_own_support(*inner, head)), variables),
        atom if atom == *head => Formula::FALSE,
        other => other,
    }
}

/// Puts the definition in the place of the predicate, if that is right, and says whether it did.
pub(super) fn unfold(program: &mut Program, predicate: &Predicate, fresh: &Fresh) -> bool {
    let parameters = fresh.variables(predicate.arity);
    let Some(definition) = definition(program, predicate, &Term::of_variables(&parameters)) else { return false };
    if !is_read_monotonically(program, predicate) {
        return false;
    }
    let mut in_smaller_set = simplified(&definition, fresh);
    if program.defining(predicate).any(|rule| rule.is_reader_of(predicate)) {
        let head = Formula::Atom(predicate.clone(), World::Here, Term::of_variables(&parameters));
        in_smaller_set = simplified(&without_own_support(in_smaller_set, &head), fresh);
        if in_smaller_set.predicates().contains(predicate) {
            return false;
        }
    }
    let in_candidate = there(&in_smaller_set, fresh);
    let replacement = |read: &Predicate, world: World, arguments: Vec<Term>| match world {
        _ if read != predicate => Formula::Atom(read.clone(), world, arguments),
        World::Here => Rewriter::new(fresh).with_values(&parameters, &arguments).formula(&in_smaller_set),
        World::There => Rewriter::new(fresh).with_values(&parameters, &arguments).formula(&in_candidate),
    };
    let unfolded = |rule: &Rc<Rule>| {
        if !rule.is_reader_of(predicate) {
            return Some(rule.clone());
        }
        let sentence = with_atoms_replaced(rule.sentence()?, &replacement, fresh);
        (Part::Formula(&sentence.body).size() <= LARGEST_BODY).then(|| Rc::new(Rule::known(rule.origin, sentence)))
    };
    let others = program.rules.iter().filter(|rule| !rule.heads.contains(predicate));
    let Some(rules) = others.map(unfolded).collect() else { return false };
    program.rules = rules;
    true
}
