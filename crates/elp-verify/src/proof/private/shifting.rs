//! A disjunction gives an atom where its other heads are false.
//!
//! That is all that it says of the atom if no other head is on a positive cycle with it (Ben-Eliyahu and Dechter 1994).

use super::definitions;
use crate::graph::Components;
use crate::proof::logic::{Disjunct, Formula, Fresh, Rule, Sentence, World};
use crate::proof::program::Program;
use crate::proof::simplifying::simplified;
use elp_encoding::Predicate;
use std::rc::Rc;

/// The rule for these disjuncts, where the `others` are false.
fn unless(sentence: &Sentence, head: Vec<Disjunct>, others: &[Disjunct], fresh: &Fresh) -> Sentence {
    let are_false = others.iter().map(|other| other.holds(World::There, Formula::TRUE).negated());
    let body = Formula::And([sentence.body.clone()].into_iter().chain(are_false).collect());
    Sentence { variables: sentence.variables.clone(), body: simplified(&body, fresh), head }
}

/// A normal rule for the predicate, and a rule for the other heads.
fn shifted(
    sentence: &Sentence,
    predicate: &Predicate,
    components: &Components,
    fresh: &Fresh,
) -> Option<[Sentence; 2]> {
    let (own, others): (Vec<Disjunct>, Vec<Disjunct>) =
        sentence.head.iter().cloned().partition(|disjunct| components.together(&disjunct.predicate, predicate));
    matches!(&own[..], [only] if only.is_plain())
        .then(|| [unless(sentence, own.clone(), &others, fresh), unless(sentence, others.clone(), &own, fresh)])
}

/// Shifts the predicate out of its disjunctions and unfolds it, or does neither.
pub(super) fn shift_and_unfold(program: &mut Program, predicate: &Predicate, fresh: &Fresh) -> bool {
    let is_disjunction = |rule: &Rule| rule.heads.contains(predicate) && rule.heads.len() > 1;
    if !program.rules.iter().any(|rule| is_disjunction(rule)) {
        return false;
    }
    let (components, mut changed) = (program.positive_components(), Program::default());
    for rule in &program.rules {
        if !is_disjunction(rule) {
            changed.rules.push(rule.clone());
            continue;
        }
        let Some(sentences) = rule.sentence().and_then(|sentence| shifted(sentence, predicate, &components, fresh))
        else {
            return false;
        };
        changed.rules.extend(sentences.map(|sentence| Rc::new(Rule::known(rule.origin, sentence))));
    }
    let is_unfolded = definitions::unfold(&mut changed, predicate, fresh);
    if is_unfolded {
        *program = changed;
    }
    is_unfolded
}
