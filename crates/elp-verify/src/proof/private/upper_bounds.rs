//! Parts of a body that more atoms of its cycle can only make false, such as the upper bound of a count.
//!
//! Stability is asked of one component at a time, so the smaller set lacks only atoms of that. Such a part then holds
//! in the smaller set if it does in the candidate. The converse is so for the body as a whole. So it is enough to ask
//! the part of the candidate, and what it reads is then no longer read against the grain on a cycle.

use super::definitions;
use crate::graph::Components;
use crate::proof::logic::{Formula, Fresh, Polarity, Rule, Sentence, World};
use crate::proof::program::Program;
use crate::proof::simplifying::{simplified, there};
use elp_encoding::Predicate;
use std::rc::Rc;

/// An equation with an aggregate is a lower and an upper bound, since the order of terms is total.
fn as_bounds(part: Formula) -> Vec<Formula> {
    match &part {
        Formula::Equal(left, right) if part.occurrences().iter().any(|read| read.world == World::Here) => {
            [(left, right), (right, left)]
                .map(|(one, other)| Formula::Less(one.clone(), other.clone()).negated())
                .into()
        }
        _ => vec![part],
    }
}

fn asking_candidate(rule: &Rule, components: &Components, fresh: &Fresh) -> Option<Rule> {
    let is_upper_bound = |part: &Formula| {
        let mut on_cycle = part.occurrences();
        on_cycle.retain(|read| {
            read.world == World::Here && rule.heads.iter().any(|head| components.together(head, &read.predicate))
        });
        !on_cycle.is_empty() && on_cycle.iter().all(|read| read.polarity == Polarity::Negative)
    };
    let sentence = rule.sentence()?;
    let parts = sentence.body.clone().conjuncts().into_iter().flat_map(as_bounds);
    let parts = parts.map(|part| if is_upper_bound(&part) { there(&part, fresh) } else { part });
    let body = simplified(&Formula::And(parts.collect()), fresh);
    Some(Rule::known(rule.origin, Sentence { body, ..sentence.clone() }))
}

/// Changes the readers of the predicate in that way and unfolds it, or does neither.
pub(super) fn ask_candidate_and_unfold(program: &mut Program, predicate: &Predicate, fresh: &Fresh) -> bool {
    if definitions::is_read_monotonically(program, predicate) {
        return false;
    }
    let (components, mut changed) = (program.positive_components(), program.clone());
    for rule in changed.rules.iter_mut().filter(|rule| rule.is_reader_of(predicate)) {
        let Some(new) = asking_candidate(rule, &components, fresh) else { return false };
        *rule = Rc::new(new);
    }
    let is_unfolded = definitions::unfold(&mut changed, predicate, fresh);
    if is_unfolded {
        *program = changed;
    }
    is_unfolded
}
