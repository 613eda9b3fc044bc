//! Finding out which options would get past a refusal, by trying them with little effort.

use crate::engine::{Stuck, Task, WholeSystem};
use crate::{Costs, ForgetError, Guarantee, Limit};
use elp_solve::Effort;

/// The effort that all searches of all trials share.
const TRIAL_EFFORT: usize = 20_000_000;
/// A trial may add this many rules.
const TRIAL_RULES: i64 = 10_000;

/// Changes to the options with which forgetting was seen to succeed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy {
    /// Allow new aggregates.
    pub compact: bool,
    /// Accept the modular guarantee.
    pub modular: bool,
    /// Keep only the least cost of each model.
    pub best_costs: bool,
}

/// Why atoms could not be forgotten, and what would help.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// The reason.
    pub error: ForgetError,
    /// The least change that works, if one was found.
    pub remedy: Option<Remedy>,
}

impl From<ForgetError> for Refusal {
    fn from(error: ForgetError) -> Refusal {
        Refusal { error, remedy: None }
    }
}

/// The first change to the task's options that gets all the stuck modules through.
pub(crate) fn working_options(
    error: &ForgetError,
    stuck: &[&Stuck],
    task: &Task,
    whole_system: &WholeSystem,
) -> Option<Remedy> {
    let given = task.options;
    let could_weaken = given.keep > Some(Guarantee::Modular);
    let could_take_best = given.costs == Some(Costs::Keep) && stuck.iter().any(|module| !module.costs().is_empty());
    let none = Remedy::default();
    let (modular, best_costs) = (Remedy { modular: true, ..none }, Remedy { best_costs: true, ..none });
    let both = Remedy { best_costs: true, ..modular };
    let candidates = match error {
        ForgetError::Limit { limit: Limit::Prices, .. } => {
            [(best_costs, could_take_best), (modular, could_weaken), (both, could_weaken && could_take_best)]
        }
        ForgetError::Limit { limit, .. } => [
            (Remedy { compact: true, ..none }, !given.compact && *limit == Limit::Rules),
            (modular, could_weaken),
            (both, could_weaken && could_take_best),
        ],
        ForgetError::Cost { cost, .. } if cost.entry().is_cost() => [
            (modular, could_weaken && !given.yields_to_costs),
            (best_costs, could_take_best),
            (both, could_weaken && could_take_best),
        ],
        _ => return None,
    };

    let effort = Effort::new(TRIAL_EFFORT);
    let works = |remedy: &Remedy| {
        let mut options = given.clone();
        options.compact |= remedy.compact;
        options.keep = if remedy.modular { Some(Guarantee::Modular) } else { given.keep };
        options.costs = if remedy.best_costs { Some(Costs::Best) } else { given.costs };
        (options.hints, options.progress) = (false, Default::default());
        // Aggregates do nothing for a search, and that has failed already.
        let trial = Some(if remedy.compact { Effort::new(0) } else { effort.clone() });
        let task = Task { options: &options, spare_rules: task.spare_rules.min(TRIAL_RULES), trial, ..task.clone() };
        stuck.iter().all(|module| module.yields_to(&task, whole_system))
    };
    candidates.into_iter().filter(|&(_, applies)| applies).map(|(remedy, _)| remedy).find(works)
}
