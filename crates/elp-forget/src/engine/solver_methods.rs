//! What is tried for a module on which the ladder gave up: pricing for a cost, and a search for a limit.
//!
//! Both ask the solver about the whole system, so they run after all other modules are done.

use super::ladder::Failure;
use super::search::{self, Group};
use super::whole_system::WholeSystem;
use super::work::Work;
use super::{Outcome, Partial, Patience, Task, pricing};
use crate::{ForgetError, Guarantee, Limit};
use elp_syntax::{Atom, AtomSet, Cost, Entry, Rule};

/// A module as it was before the costly methods, and how they failed.
pub(crate) struct Stuck {
    pub(super) partial: Partial,
    pub(super) failure: Failure,
}

impl Stuck {
    /// The module without the atoms, or why not.
    pub(crate) fn forget_with_solver(&self, task: &Task, whole_system: &WholeSystem) -> Result<Outcome, ForgetError> {
        forget_with_solver(self.partial.clone(), self.failure.clone(), task, whole_system)
    }

    /// The module's rules, with no input in a head.
    pub(crate) fn rules(&self) -> impl Iterator<Item = Rule> {
        let is_input = |atom: Atom| self.partial.module.inputs.binary_search(&atom).is_ok();
        self.partial.state.program.rules().map(move |rule| rule.shifted(is_input))
    }

    pub(crate) fn costs(&self) -> &[Cost] {
        &self.partial.state.program.costs
    }

    /// Whether the atoms can be forgotten under the options of this other task.
    pub(crate) fn yields_to(&self, task: &Task, whole_system: &WholeSystem) -> bool {
        match self.partial.clone().by_ladder(task, Patience::Little) {
            Ok(_) => true,
            Err(failure) => forget_with_solver(self.partial.clone(), failure, task, whole_system).is_ok(),
        }
    }
}

fn forget_with_solver(
    mut partial: Partial,
    mut failure: Failure,
    task: &Task,
    whole_system: &WholeSystem,
) -> Result<Outcome, ForgetError> {
    if matches!(&failure.error, ForgetError::Cost { cost, .. } if cost.entry().is_cost() && task.options.costs.is_some())
    {
        partial = with_settled_costs(partial, task, whole_system)?;
        failure = match partial.clone().by_ladder(task, Patience::Little) {
            Ok(outcome) => return Ok(outcome),
            Err(failure) => failure,
        };
    }

    let ForgetError::Limit { atom, .. } = failure.error else { return Err(failure.error) };

    if partial.state.program.costs.iter().flat_map(|cost| cost.body.atoms()).any(|atom| task.selected.contains(atom)) {
        partial = match with_settled_costs(partial.clone(), task, whole_system) {
            Ok(settled) => settled,
            // The atom of an edge, or of a cost that must keep its tuple, may be recursive and not chosen.
            Err(ForgetError::Cost { cost, .. })
                if matches!(cost.entry(), Entry::Edge(_)) || task.options.costs.is_none() =>
            {
                return by_patient_ladder(partial, failure.error, task);
            }
            Err(refusal) => return Err(refusal),
        };
    }
    match by_search(partial.clone(), atom, &failure.remaining, task, whole_system) {
        Some(rest) => rest.by_ladder(task, Patience::Much).map_err(|failure| failure.error),
        None => by_patient_ladder(partial, failure.error, task),
    }
}

/// If the ladder ran out of effort and no weaker guarantee is left to suggest, it gets more. Otherwise its
/// `refusal` stands.
fn by_patient_ladder(partial: Partial, refusal: ForgetError, task: &Task) -> Result<Outcome, ForgetError> {
    let may_be_modular = task.options.keep.is_none_or(|keep| keep == Guarantee::Modular);
    let was_cut_short = matches!(refusal, ForgetError::Limit { limit: Limit::Work, .. }) && may_be_modular;
    if task.is_trial() || !(was_cut_short || task.options.search_first.is_some()) {
        return Err(refusal);
    }
    partial.by_ladder(task, Patience::Much).map_err(|failure| failure.error)
}

fn with_settled_costs(partial: Partial, task: &Task, whole_system: &WholeSystem) -> Result<Partial, ForgetError> {
    let (aim, budget) = (task.options.keep.unwrap_or(Guarantee::Modular), partial.small_budget(task));
    let effort = task.search_effort(&partial.budget(task));
    let inputs = &partial.module.inputs;
    let mut work = Work::new(partial.state.clone(), &partial.remaining, aim, inputs, &budget, task, effort);
    let state = pricing::settle(&mut work, partial.state.clone(), whole_system)?;
    Ok(Partial { state, ..partial })
}

/// The module without the group of the `hardest` atom, and without as many groups of the other atoms that the
/// ladder left as the effort allows.
fn by_search(
    partial: Partial,
    hardest: Atom,
    left: &[Atom],
    task: &Task,
    whole_system: &WholeSystem,
) -> Option<Partial> {
    let (aim, budget) = (task.options.keep.unwrap_or(Guarantee::Modular), partial.budget(task));
    let Partial { module, state, remaining, touched } = partial;
    let mut work = Work::new(state, &remaining, aim, &module.inputs, &budget, task, task.search_effort(&budget));

    let mut is_tried = AtomSet::default();
    for &seed in [hardest].iter().chain(left) {
        if is_tried.contains(&seed) || (seed != hardest && work.effort.check().is_err()) {
            continue;
        }
        task.options.progress.start(seed);
        let group = Group::around(&work, seed, |_| Vec::new());
        is_tried.extend(&group.atoms);
        let applies = aim == Guarantee::Modular || group.derives_nothing();
        let is_gone = applies && search::replace(&mut work, &group, whole_system).is_ok();
        if seed == hardest && !is_gone {
            return None;
        }
    }
    let remaining = elp_syntax::distinct(work.remaining.iter().copied());
    let state = work.into_state();
    Some(Partial { module, state, remaining, touched })
}
