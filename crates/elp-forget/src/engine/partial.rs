//! A module on its way through the engine, and the budgets that it has.

use super::{LITERALS_PER_RULE, Method, Outcome, State, Task, finish};
use crate::Guarantee;
use elp_core::{Declaration, Module};
use elp_graph::Components;
use elp_syntax::{Atom, AtomTable, Rule};
use elp_unfold::{Budget, Entry};

/// Unfolding is cheap while the rules touched grow by at most this factor, and this many rules more.
const CHEAP_GROWTH: usize = 4;
const CHEAP_RULES: usize = 2_000;
/// Where a search can follow, the ladder may at first add this many rules.
const GROWTH_BEFORE_SEARCH: usize = 150_000;

/// A module from which some atoms are still to be removed.
#[derive(Clone)]
pub(super) struct Partial {
    /// Its name and its new interface.
    pub(super) module: Declaration,
    pub(super) state: State,
    pub(super) remaining: Vec<Atom>,
    /// The number and the size of the rules that mentioned an atom to be removed.
    pub(super) touched: (usize, usize),
}

impl Partial {
    pub(super) fn new(module: Module, task: &Task) -> Partial {
        let is_selected = |atom: Atom| task.selected.contains(atom);
        let atoms: Vec<Atom> = elp_syntax::distinct(module.atoms().filter(|&atom| is_selected(atom)));
        let mut module = module.into_declaration();
        let mut state = State::new(std::mem::take(&mut module.rules), std::mem::take(&mut module.costs));
        if atoms.is_empty() {
            return Partial { module, state, remaining: atoms, touched: (0, 0) };
        }

        let is_input = |atom: Atom| module.inputs.binary_search(&atom).is_ok();
        let is_touched = |rule: &Rule| rule.atoms().any(is_selected);
        let without_inputs = |rule: Rule| if rule.head().len() > 1 { rule.shifted(is_input) } else { rule };
        let choices = || atoms.iter().copied().filter(|&atom| is_input(atom)).map(Rule::choice);
        if task.options.hints {
            let touched = state.program.untouched.iter().filter(|rule| is_touched(rule)).cloned();
            state.taken = Some(touched.map(without_inputs).chain(choices()).collect());
        }
        state.program.take(is_touched, without_inputs);
        let slot = state.program.untouched.len() as u32;
        state.program.rewritten.extend(choices().map(|rule| Entry { slot, rule }));
        for list in [&mut module.inputs, &mut module.outputs, &mut module.hidden] {
            list.retain(|&atom| !is_selected(atom));
        }
        if task.options.keep != Some(Guarantee::Strong) {
            state.read_non_monotone_classically(task.selected);
        }
        let rewritten = &state.program.rewritten;
        let touched = (rewritten.len(), rewritten.iter().map(|entry| entry.rule.size()).sum());
        Partial { module, state, remaining: atoms, touched }
    }

    pub(super) fn budget(&self, task: &Task) -> Budget {
        let (touched_rules, touched_size) = self.touched;
        let rules = task.spare_rules.saturating_add(touched_rules as i64).max(0) as usize;
        let literals = rules.saturating_mul(LITERALS_PER_RULE).saturating_add(10 * touched_size);
        Budget::new(rules, literals, task.options.compact, task.may_aggregate)
    }

    /// What can be spent without making the module much harder to search.
    pub(super) fn small_budget(&self, task: &Task) -> Budget {
        let (full, (touched_rules, touched_size)) = (self.budget(task), self.touched);
        let rules = CHEAP_GROWTH * touched_rules + CHEAP_RULES;
        let literals = CHEAP_GROWTH * touched_size + LITERALS_PER_RULE * CHEAP_RULES;
        full.limited_to(rules.min(full.rules), literals.min(full.literals))
    }

    pub(super) fn budget_before_search(&self, task: &Task) -> Budget {
        let (whole, (touched_rules, touched_size)) = (self.budget(task), self.touched);
        if whole.rules <= touched_rules + GROWTH_BEFORE_SEARCH {
            return whole;
        }
        let literals = CHEAP_GROWTH * touched_size + LITERALS_PER_RULE * GROWTH_BEFORE_SEARCH;
        whole.limited_to(touched_rules + GROWTH_BEFORE_SEARCH, literals.min(whole.literals))
    }

    pub(super) fn unfold(&mut self, budget: &Budget, task: &Task) {
        let (state, atoms) = (&mut self.state, std::mem::take(&mut self.remaining));
        self.remaining = elp_unfold::unfold(&mut state.program, atoms, budget, |gone| {
            state.methods.extend(gone.iter().map(|&atom| (atom, Method::Unfold)));
            task.options.progress.start(gone[gone.len() - 1]);
            task.options.progress.advance(gone.len());
        });
    }

    /// Whether no remaining atom is disjunctive or depends on itself.
    pub(super) fn has_only_definitions(&self) -> bool {
        let is_remaining: AtomTable<()> = self.remaining.iter().copied().collect();
        let mut edges = Vec::new();
        for Entry { rule, .. } in &self.state.program.rewritten {
            for &head in rule.head().iter().filter(|&&head| is_remaining.contains(head)) {
                edges.extend(rule.body_atoms().filter(|&atom| is_remaining.contains(atom)).map(|atom| (atom, head)));
                edges.extend((rule.head().len() > 1).then_some((head, head)));
            }
        }
        Components::new([], edges).loops().next().is_none()
    }

    pub(super) fn minimised(mut self, task: &Task) -> Outcome {
        finish::minimise(&mut self.state.program, &self.module.inputs, task.options.compact);
        self.into_outcome()
    }

    pub(super) fn into_outcome(self) -> Outcome {
        let Partial { mut module, state, .. } = self;
        let mut read_classically = Vec::new();
        (module.rules, module.costs) =
            state.program.into_program(|at| read_classically.extend(state.has_read_classically.then_some(at)));
        Outcome {
            module,
            guarantee: state.guarantee,
            methods: state.methods,
            shifted: state.shifted,
            read_classically,
            is_strong_unless_omega: state.is_strong_unless_omega,
            spells_out: state.spells_out,
            has_least_costs: state.has_least_costs,
            hints: state.hints,
        }
    }
}
