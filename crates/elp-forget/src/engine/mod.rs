//! Forgetting in one module, at a cost that follows the rules touched.
//!
//! Defined atoms go first, many at a time ([`elp_unfold`]). The rest go one cluster or one atom at a
//! time, each by the best method that applies ([`ladder`]). Where that fails, the solver is asked
//! ([`solver_methods`]). Last, the new rules are minimised ([`finish`]).

mod cluster;
mod costs;
mod finish;
mod forecast;
mod ladder;
mod least_support;
mod merge;
mod partial;
mod pricing;
mod relax;
mod resolution;
mod search;
mod solver_methods;
mod store;
mod task;
mod unfolding;
mod whole_system;
mod window;
mod work;

pub(crate) use finish::minimised;
pub use forecast::{Forecast, forecast};
pub(crate) use solver_methods::Stuck;
pub(crate) use task::{NewTuples, Task};
pub(crate) use whole_system::{Tuple, WholeSystem, tuple};

use crate::{ForgetError, Guarantee, Limit};
use elp_core::{Declaration, Module};
use elp_graph::Components;
use elp_solve::{Hints, Step};
use elp_syntax::{Atom, AtomTable, Cost, Literal, Recursion, Rule};
use elp_unfold::{Budget, Entry, Rewriting, non_monotone_atoms};
use ladder::Failure;
use partial::Partial;
use rustc_hash::FxHashSet;
use task::Patience;

/// A rule has this many literals on average before the size of the work counts as too large.
const LITERALS_PER_RULE: usize = 32;

/// How an atom is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Its definition replaces it (Knorr and Alferes 2014). Strong.
    Unfold,
    /// Only constraints read it, and resolution removes it from them. Strong.
    Resolve,
    /// The rules that mention it are replaced by their F_SP result, as Ω does not hold. Strong.
    LeastSupport,
    /// F_UP is applied to the components around it. Uniform.
    Window,
    /// The rules that read it become choices and constraints. Modular.
    Relax,
    /// The rules that read it become choices, and a solver finds the constraints. Modular, and strong if it
    /// derives no atom that stays.
    Search,
}

impl Method {
    /// Its name in summaries and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Method::Unfold => "unfold",
            Method::Resolve => "resolve",
            Method::LeastSupport => "least-support",
            Method::Window => "window",
            Method::Relax => "relax",
            Method::Search => "search",
        }
    }
}

pub(crate) struct Outcome {
    pub(crate) module: Declaration,
    pub(crate) guarantee: Guarantee,
    pub(crate) methods: Vec<(Atom, Method)>,
    /// Disjunctions shared with other modules, which those must shift too.
    pub(crate) shifted: Vec<Rule>,
    /// The positions of rules whose `not not` may be needless.
    pub(crate) read_classically: Vec<usize>,
    /// Whether the guarantee holds only if Ω does not hold for the whole system.
    pub(crate) is_strong_unless_omega: bool,
    /// Whether rules or costs were made from a list of models.
    pub(crate) spells_out: bool,
    /// Whether a model may cost only the least of those that it stands for.
    pub(crate) has_least_costs: bool,
    pub(crate) hints: Hints,
}

/// A module's rules part of the way, and what is known of how they came about.
#[derive(Clone)]
struct State {
    program: Rewriting,
    guarantee: Guarantee,
    methods: Vec<(Atom, Method)>,
    shifted: Vec<Rule>,
    has_read_classically: bool,
    is_strong_unless_omega: bool,
    spells_out: bool,
    has_least_costs: bool,
    hints: Hints,
    /// If steps are noted, the rules that the rounds of unfolding started from, until that is a step.
    taken: Option<Vec<Rule>>,
}

/// Forgets the selected atoms by the methods that need only this module.
pub(crate) fn run(module: Module, task: &Task) -> Result<Outcome, Box<Stuck>> {
    let mut partial = Partial::new(module, task);
    if partial.remaining.is_empty() {
        return Ok(partial.into_outcome());
    }
    partial.unfold(&partial.small_budget(task), task);
    if partial.remaining.is_empty() {
        return Ok(partial.minimised(task));
    }
    if task.options.search_first.is_some() {
        let error = ForgetError::Limit { atom: partial.remaining[0], limit: Limit::Work };
        return Err(Box::new(Stuck { failure: Failure { error, remaining: partial.remaining.clone() }, partial }));
    }
    partial.clone().by_ladder(task, Patience::Little).map_err(|failure| Box::new(Stuck { partial, failure }))
}

impl State {
    fn new(rules: Vec<Rule>, costs: Vec<Cost>) -> State {
        State {
            program: Rewriting::new(rules, costs),
            guarantee: Guarantee::Strong,
            methods: Vec::new(),
            shifted: Vec::new(),
            has_read_classically: false,
            is_strong_unless_omega: false,
            spells_out: false,
            has_least_costs: false,
            hints: Hints::default(),
            taken: None,
        }
    }

    fn rewritten_rules(&self) -> Vec<Rule> {
        self.program.rewritten.iter().map(|entry| entry.rule.clone()).collect()
    }

    /// Makes one step of all that was unfolded since the rules were taken.
    fn note_unfolding(&mut self) {
        let Some(mut removed) = self.taken.take() else { return };
        let mut added = self.rewritten_rules();
        let is_first = self.hints.steps.is_empty();
        // The proof does not have the rules that a search made, so a later step names only what changed.
        if !is_first {
            let [before, after] = [&removed, &added].map(|rules| rules.iter().cloned().collect::<FxHashSet<Rule>>());
            removed.retain(|rule| !after.contains(rule));
            added.retain(|rule| !before.contains(rule));
        }
        self.hints.steps.push(Step { removed, added, is_strong: !(is_first && self.has_read_classically) });
    }

    /// A definition cannot replace an atom in a non-monotone aggregate, since a context could put
    /// the two on a cycle. Facts cannot, so off a cycle the atom may be read classically.
    fn read_non_monotone_classically(&mut self, selected: &AtomTable<()>) {
        if !self
            .program
            .rewritten
            .iter()
            .any(|entry| non_monotone_atoms(&entry.rule).any(|atom| selected.contains(atom)))
        {
            return;
        }
        let components = Components::positive(self.program.rules());
        for Entry { rule, .. } in &mut self.program.rewritten {
            let is_off_cycle = |atom: Atom| {
                selected.contains(atom) && rule.head().iter().all(|&head| !components.together(atom, head))
            };
            if non_monotone_atoms(rule).any(is_off_cycle) {
                let classical =
                    |literal: Literal| if is_off_cycle(literal.atom) { literal.classical() } else { literal };
                let aggregates = rule.aggregates().iter().map(|aggregate| match aggregate.recursion() {
                    Recursion::NonMonotone => aggregate.map_literals(classical),
                    _ => aggregate.clone(),
                });
                *rule = rule.clone().with_aggregates(aggregates);
                self.guarantee = Guarantee::Uniform;
                self.has_read_classically = true;
            }
        }
    }
}

/// Unfolds the atoms that are merely defined, with no new aggregate, and returns the others too.
pub(crate) fn unfold_defined(rules: Vec<Rule>, atoms: &[Atom], max_rules: usize) -> (Vec<Rule>, Vec<Atom>) {
    let mut program = Rewriting::new(rules, Vec::new());
    program.take(|_| true, |rule| rule);
    let budget = Budget::new(max_rules, max_rules.saturating_mul(LITERALS_PER_RULE), false, false);
    let remaining = elp_unfold::unfold(&mut program, elp_syntax::distinct(atoms.iter().copied()), &budget, |_| {});
    (program.into_program(|_| {}).0, remaining)
}
