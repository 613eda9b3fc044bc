//! Choosing the method for atoms that the rounds of unfolding left.
//!
//! Atoms go cheapest first, and each climbs down [`LADDER`] until a method takes it. A method that does
//! not apply, or whose result would be too large, leaves a program that still means the same.

use super::work::{Attempt, Miss, Stage, Target, Work};
use super::{
    Method, Outcome, Partial, Patience, State, Task, cluster, costs, least_support, relax, resolution, unfolding,
    window,
};
use crate::{ForgetError, Guarantee, Limit};
use elp_syntax::Atom;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A definition that is too large to unfold gets another try if its rules have at most this many atoms.
const FEW_ATOMS: usize = 24;
/// A method that passes the limit on rules has spent about this much on each.
const EFFORT_PER_WASTED_RULE: usize = 40;

struct Rung {
    method: Method,
    guarantee: Guarantee,
    attempt: fn(&mut Work, &Target) -> Attempt,
}

/// The methods, strongest first. One is tried only if its guarantee is enough.
const LADDER: [Rung; 5] = [
    // For an atom that is merely defined.
    Rung { method: Method::Unfold, guarantee: Guarantee::Strong, attempt: unfolding::attempt },
    // For an atom that is chosen, and read only by constraints.
    Rung { method: Method::Resolve, guarantee: Guarantee::Strong, attempt: resolution::attempt },
    // For atoms that are chosen or disjunctive, where Ω does not hold.
    Rung { method: Method::LeastSupport, guarantee: Guarantee::Strong, attempt: least_support::attempt },
    // For any atoms.
    Rung { method: Method::Window, guarantee: Guarantee::Uniform, attempt: window::attempt },
    // For any atoms.
    Rung { method: Method::Relax, guarantee: Guarantee::Modular, attempt: relax::attempt },
];

/// Why the ladder gave up, and the sorted atoms that it had not removed by then.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) error: ForgetError,
    pub(super) remaining: Vec<Atom>,
}

impl Partial {
    /// Unfolds what can be within the whole budget, and takes the other atoms down the ladder.
    pub(super) fn by_ladder(mut self, task: &Task, patience: Patience) -> Result<Outcome, Failure> {
        // Rounds of costly unfolding count no effort, and are wasted if a search has to follow them.
        let may_search_next = patience == Patience::Little && task.options.keep == Some(Guarantee::Modular);
        if !may_search_next || self.has_only_definitions() {
            self.unfold(&self.budget(task), task);
        }
        if !self.remaining.is_empty() {
            forget(&mut self, task, patience)?;
        }
        Ok(self.minimised(task))
    }
}

/// Forgets the remaining atoms. Without a least guarantee, a uniform attempt is followed by a modular one.
fn forget(partial: &mut Partial, task: &Task, patience: Patience) -> Result<(), Failure> {
    let state = std::mem::replace(&mut partial.state, State::new(Vec::new(), Vec::new()));
    let aiming_at = |aim: Guarantee, state: State| attempt(partial, state, aim, task, patience);
    partial.state = match (task.options.keep, patience) {
        (Some(aim), _) => aiming_at(aim, state),
        (None, Patience::Much) => aiming_at(Guarantee::Modular, state),
        (None, Patience::Little) => match aiming_at(Guarantee::Uniform, state.clone()) {
            Err(Failure { error: ForgetError::Limit { .. }, .. }) => aiming_at(Guarantee::Modular, state),
            outcome => outcome,
        },
    }?;
    Ok(())
}

fn attempt(partial: &Partial, state: State, aim: Guarantee, task: &Task, patience: Patience) -> Result<State, Failure> {
    // One step can use the whole budget, which for a large input would delay the search for long.
    let whole = partial.budget(task);
    let is_before_search = aim == Guarantee::Modular && patience == Patience::Little;
    let budget = if is_before_search { partial.budget_before_search(task) } else { whole };

    let effort = task.ladder_effort(aim, patience, &budget);
    let mut work = Work::new(state, &partial.remaining, aim, &partial.module.inputs, &budget, task, effort);
    let error = match cheapest_first(&mut work, &partial.remaining) {
        Ok(()) => return Ok(work.into_state()),
        Err(ForgetError::Limit { atom, limit: Limit::Rules }) if budget.rules < whole.rules => {
            ForgetError::Limit { atom, limit: Limit::Work }
        }
        Err(error) => error,
    };
    Err(Failure { error, remaining: elp_syntax::distinct(work.remaining) })
}

/// An atom costs as many as the rules that mention it, which changes as others go.
fn cheapest_first(work: &mut Work, atoms: &[Atom]) -> Result<(), ForgetError> {
    let mut queue: BinaryHeap<Reverse<(usize, Atom)>> = atoms.iter().map(|&atom| Reverse((0, atom))).collect();
    while let Some(Reverse((expected, atom))) = queue.pop() {
        if !work.remaining.contains(&atom) {
            continue;
        }
        let cost = work.store.mentioning(&[atom]).len();
        if cost > expected {
            queue.push(Reverse((cost, atom)));
            continue;
        }
        elp_syntax::cancel::checkpoint();
        work.effort.check().map_err(|_| ForgetError::Limit { atom, limit: Limit::Work })?;

        work.task.options.progress.start(atom);
        remove(work, atom)?;
    }
    Ok(())
}

/// Removes the atom, and maybe others with it, in up to three passes over the ladder.
fn remove(work: &mut Work, atom: Atom) -> Result<(), ForgetError> {
    let [unfold, resolve, on_diagrams @ ..] = &LADDER;
    costs::free(work, atom)?;

    // First the two cheap methods, on the rules as they stand.
    let as_it_stands = Target { atoms: &[atom], stage: Stage::AsItStands };
    let is_too_large_to_unfold = match descend(work, [unfold], &as_it_stands) {
        Ok(()) => return Ok(()),
        Err(miss) => matches!(miss, Miss::TooLarge(_)),
    };
    // Any other method has to say the same, and only on few atoms may a diagram say it shorter.
    if is_too_large_to_unfold && elp_syntax::atoms_of(&work.rules_with(&[atom]).1).len() > FEW_ATOMS {
        return Err(ForgetError::Limit { atom, limit: Limit::Rules });
    }
    if descend(work, [resolve], &as_it_stands).is_ok() {
        return Ok(());
    }

    // Then the atoms that occur with it, since together they are strong more often and give fewer rules.
    let mut outcome = match cluster::of(work, atom)? {
        Some(atoms) => descend(work, on_diagrams, &Target { atoms: &atoms, stage: Stage::Cluster }),
        None => Err(Miss::DoesNotApply),
    };

    // Last the atom alone, taken out of aggregates. Freeing its cluster may have put it back into costs.
    if let Err(Miss::DoesNotApply | Miss::TooLarge(_)) = outcome {
        costs::free(work, atom)?;
        outcome = match work.take_out_of_aggregates(atom) {
            Ok(()) => descend(work, &LADDER, &Target { atoms: &[atom], stage: Stage::Alone }),
            Err(limit) => Err(Miss::TooLarge(limit)),
        };
    }

    let limit = match outcome {
        Ok(()) => return Ok(()),
        Err(Miss::TooLarge(limit) | Miss::Refused(ForgetError::Limit { limit, .. })) => limit,
        Err(Miss::Refused(refusal)) => return Err(refusal),
        // Only under a strong aim: the atom must go with its cluster, which did not fit in a diagram.
        Err(Miss::DoesNotApply) => Limit::Diagram,
    };
    // If the definition is too large to unfold, the other methods' limits are beside the point.
    Err(ForgetError::Limit { atom, limit: if is_too_large_to_unfold { Limit::Rules } else { limit } })
}

/// Applies the first method that takes the target. If none does, the miss is that of the last one tried.
fn descend<'a>(work: &mut Work, rungs: impl IntoIterator<Item = &'a Rung>, target: &Target) -> Attempt {
    let aim = work.aim;
    let mut last_miss = Miss::DoesNotApply;
    for rung in rungs.into_iter().filter(|rung| rung.guarantee >= aim) {
        match (rung.attempt)(work, target) {
            Ok(()) => {
                work.note_gone(target.atoms, rung.method, rung.guarantee);
                return Ok(());
            }
            Err(Miss::Refused(refusal)) => return Err(Miss::Refused(refusal)),
            Err(miss) => last_miss = miss,
        }
        if matches!(last_miss, Miss::TooLarge(Limit::Rules)) {
            work.effort.charge(EFFORT_PER_WASTED_RULE.saturating_mul(work.budget.rules));
        }
    }
    Err(last_miss)
}
