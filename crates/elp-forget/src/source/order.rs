//! Forgetting several predicates, the cheapest first.
//!
//! A predicate's price is how much longer the program gets. Of two at one price, the one with the
//! shorter result goes first, so that a long chain is joined in halves. A price is worked out again
//! when its turn comes. A predicate that could not go gets another try when a statement that names it
//! has changed.

use super::obstacle::Failure;
use super::plan::{Measured, Plan};
use super::{Method, Obstacle, Reason, Remark, TooManyRules, is_within_growth};
use elp_encoding::Predicate;
use elp_refactor::limits::Patience;
use elp_refactor::program::Program;
use indexmap::{IndexMap, IndexSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An aggregate that was not there before is as hard to read as this many literals.
const PRICE_OF_COUNTING: isize = 8;

pub(super) struct Outcome<'a> {
    pub(super) program: Program<'a>,
    pub(super) forgotten: Vec<Measured>,
    pub(super) kept: Vec<(Predicate, Obstacle)>,
    pub(super) remarks: Vec<Remark>,
    /// Each predicate whose rules another has taken over, with that.
    pub(super) renamed: Vec<(Predicate, Predicate)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    is_deferred: bool,
    growth: isize,
    length: usize,
}

const UNKNOWN: Price = Price { is_deferred: false, growth: isize::MIN, length: 0 };

enum State {
    Queued,
    Failed(Failure),
    Gone,
}

/// A hidden predicate stays if its statements would grow by more than `max_growth` percent.
pub(super) fn forget<'a>(
    program: Program<'a>,
    named: &[Predicate],
    hidden: &[Predicate],
    max_growth: Option<u32>,
) -> Result<Outcome<'a>, TooManyRules> {
    let mut predicates: IndexMap<&Predicate, Patience> = named.iter().map(|one| (one, Patience::Full)).collect();
    for predicate in hidden {
        predicates.entry(predicate).or_insert(Patience::Quick);
    }
    let first = run(program.clone(), &predicates, &IndexSet::new(), max_growth)?;
    // One that could have gone at the start was shut in by another. It may have to go before that.
    let shut_in = first.kept.iter().filter(|(_, obstacle)| obstacle.reason != Reason::Growth);
    let kept = shut_in.map(|(predicate, _)| predicate);
    let could_go = |predicate: &&Predicate| Plan::new(&program, predicate, predicates[predicate]).is_ok();
    let urgent: IndexSet<&Predicate> = kept.filter(could_go).collect();
    if urgent.is_empty() {
        return Ok(first);
    }
    let second = run(program, &predicates, &urgent, max_growth).ok();
    Ok(second.filter(|second| second.kept.len() < first.kept.len()).unwrap_or(first))
}

fn price(plan: &Plan, is_deferred: bool) -> Price {
    let [new, old] = plan.literals;
    let counting = if plan.removal.methods.contains(&Method::Count) { PRICE_OF_COUNTING } else { 0 };
    Price { is_deferred, growth: new as isize - old as isize + counting, length: new }
}

/// An obstacle that is about the predicate as a whole.
fn at_first_statement(reason: Reason, predicate: &Predicate, program: &Program) -> Obstacle {
    let (slot, first) = program.naming(predicate)[0];
    Obstacle { reason, position: program.position(slot), statement: first.to_string() }
}

fn run<'a>(
    mut program: Program<'a>,
    predicates: &IndexMap<&Predicate, Patience>,
    urgent: &IndexSet<&Predicate>,
    max_growth: Option<u32>,
) -> Result<Outcome<'a>, TooManyRules> {
    let mut states: Vec<State> = predicates.iter().map(|_| State::Queued).collect();
    let mut queue: BinaryHeap<Reverse<(Price, usize)>> =
        (0..predicates.len()).map(|at| Reverse((UNKNOWN, at))).collect();
    let (mut forgotten, mut remarks, mut renamed) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(Reverse((expected, at))) = queue.pop() {
        elp_syntax::cancel::checkpoint();
        let (&predicate, &patience) = predicates.get_index(at).expect("the queue holds positions");
        let plan = match Plan::new(&program, predicate, patience) {
            Ok(plan) => plan,
            Err(failure) => {
                states[at] = State::Failed(failure);
                continue;
            }
        };
        let price = price(&plan, !urgent.contains(predicate));
        if price > expected && queue.peek().is_some_and(|Reverse((next, _))| *next < price) {
            queue.push(Reverse((price, at)));
            continue;
        }
        let measured = plan.measured(&program);
        if patience == Patience::Quick && max_growth.is_some_and(|most| !is_within_growth(measured.tokens, most)) {
            states[at] = State::Failed(Failure::Obstacle(at_first_statement(Reason::Growth, predicate, &program)));
            continue;
        }
        states[at] = State::Gone;
        forgotten.push(measured);
        remarks.extend(plan.remarks.iter().cloned());
        renamed.extend(plan.heir.clone().map(|heir| (predicate.clone(), heir)));
        for touched in plan.apply(&mut program).iter().filter_map(|touched| predicates.get_index_of(touched)) {
            if matches!(states[touched], State::Failed(_)) {
                states[touched] = State::Queued;
                queue.push(Reverse((UNKNOWN, touched)));
            }
        }
    }
    let mut kept = Vec::new();
    for ((&predicate, &patience), state) in predicates.iter().zip(states) {
        match state {
            State::Failed(Failure::Obstacle(obstacle)) => kept.push((predicate.clone(), obstacle)),
            State::Failed(Failure::TooManyRules(_)) if patience == Patience::Quick && program.limits.is_default() => {
                kept.push((predicate.clone(), at_first_statement(Reason::TooLarge, predicate, &program)));
            }
            State::Failed(Failure::TooManyRules(limit)) => return Err(limit),
            State::Queued | State::Gone => {}
        }
    }
    let scripts = program.scripts().filter(|_| !forgotten.is_empty());
    remarks.extend(scripts.map(|(slot, _)| Remark::Script(program.position(slot))));
    program.polish();
    Ok(Outcome { program, forgotten, kept, remarks, renamed })
}
