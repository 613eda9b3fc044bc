//! What all modules of one run have in common, and how much work each may take.

use crate::{Guarantee, Options};
use elp_solve::Effort;
use elp_syntax::AtomTable;
use elp_unfold::Budget;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The ladder's effort where a search follows, where none may, and where it has failed.
const BEFORE_SEARCH: usize = 8_000_000;
const BEFORE_SEARCH_PER_RULE: usize = 40;
const WITHOUT_SEARCH: usize = 36_000_000;
const AFTER_SEARCH: usize = 150_000_000;
/// The effort of a search, and that of the ladder in a trial.
const SEARCH: usize = 100_000_000;
const LADDER_IN_TRIAL: usize = 3_000_000;
/// Those efforts hold up to this limit on rules. Each rule beyond it adds a part of this size.
const USUAL_RULES: usize = 100_000;
const RULES_TO_DOUBLE: usize = 250_000;

/// Whether the ladder is the first thing tried, or the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    Little,
    Much,
}

#[derive(Clone)]
pub(crate) struct Task<'a> {
    pub(crate) selected: &'a AtomTable<()>,
    pub(crate) system_inputs: &'a AtomTable<()>,
    /// How many rules the system may grow by.
    pub(crate) spare_rules: i64,
    /// Whether the input has aggregates, so that the result may have new ones.
    pub(crate) may_aggregate: bool,
    pub(crate) options: &'a Options,
    pub(crate) tuples: &'a NewTuples,
    /// If this only tries whether other options would work, the little effort that its searches share.
    pub(crate) trial: Option<Effort>,
}

fn scaled(units: usize, budget: &Budget) -> Effort {
    let more = budget.rules.saturating_sub(USUAL_RULES).saturating_mul(units / RULES_TO_DOUBLE);
    Effort::new(units.saturating_add(more))
}

impl Task<'_> {
    pub(super) fn is_trial(&self) -> bool {
        self.trial.is_some()
    }

    pub(super) fn ladder_effort(&self, aim: Guarantee, patience: Patience, budget: &Budget) -> Effort {
        match (aim, patience) {
            _ if self.is_trial() => Effort::new(LADDER_IN_TRIAL),
            (Guarantee::Modular, Patience::Little) => {
                Effort::new(BEFORE_SEARCH + BEFORE_SEARCH_PER_RULE * budget.rules)
            }
            (Guarantee::Modular, Patience::Much) => scaled(AFTER_SEARCH, budget),
            _ => scaled(WITHOUT_SEARCH, budget),
        }
    }

    pub(super) fn search_effort(&self, budget: &Budget) -> Effort {
        self.trial.clone().unwrap_or_else(|| scaled(SEARCH, budget))
    }
}

/// Hands out the terms for new costs.
pub(crate) struct NewTuples {
    /// A name with which no tuple of the system starts.
    tag: String,
    count: AtomicUsize,
}

impl NewTuples {
    pub(crate) fn new(tag: String) -> NewTuples {
        NewTuples { tag, count: AtomicUsize::new(0) }
    }

    pub(super) fn fresh(&self) -> Box<str> {
        format!("{}({})", self.tag, self.count.fetch_add(1, Relaxed) + 1).into()
    }
}
