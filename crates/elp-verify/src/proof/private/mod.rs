//! Taking the predicates that are not compared out of one side.
//!
//! Each step leaves the answer sets of that side as they were, less the predicate. One that no step can take out
//! stays, and is then compared like any other, which only proves more than was asked.

mod copies;
mod definitions;
mod shifting;
mod unfounded;
mod unused;
mod upper_bounds;

pub(super) use copies::pair_by_shape;

use super::logic::Fresh;
use super::program::Program;
use elp_encoding::Predicate;
use indexmap::IndexSet;

/// Takes out as many of the `private` predicates as it can. None of them is among the `inputs`. It starts no more
/// once it has used this many variables.
pub(super) fn eliminate(
    program: &mut Program,
    private: &IndexSet<Predicate>,
    inputs: &IndexSet<Predicate>,
    most_work: u64,
    fresh: &Fresh,
) {
    let start = fresh.count();
    let may_go_on = || fresh.count() - start < most_work;
    let mut pending: IndexSet<Predicate> =
        program.predicates().into_iter().filter(|one| private.contains(*one)).cloned().collect();
    while !pending.is_empty() && may_go_on() {
        let before = pending.len();
        unused::drop_all(program, &mut pending);
        pending.retain(|predicate| !(may_go_on() && definitions::unfold(program, predicate, fresh)));
        if pending.len() < before || !may_go_on() {
            continue;
        }
        let dropped = unfounded::drop_one(program, &pending, inputs, fresh);
        let is_taken_out = |predicate: &Predicate| {
            shifting::shift_and_unfold(program, predicate, fresh)
                || upper_bounds::ask_candidate_and_unfold(program, predicate, fresh)
                || copies::merge_into_copy(program, predicate, inputs, fresh)
        };
        match dropped.or_else(|| pending.iter().position(is_taken_out)) {
            Some(at) => _ = pending.shift_remove_index(at),
            None => break,
        }
    }
}
