//! Forgetting in one module, at a cost that follows the rules touched.
//!
//! Defined atoms go first, many at a time ([`rounds`]). The rest go one cluster or one atom at a
//! time, each by the best method that applies ([`ladder`]). Last, the new rules are minimised
//! ([`finish`]).

mod definition;
mod expand;
mod finish;
mod ladder;
mod merge;
mod relax;
mod resolution;
mod rounds;
mod split;
mod store;
mod window;

pub(crate) use finish::minimised;
pub(crate) use rounds::unfold_defined;
pub use rounds::{Forecast, fold_helpers, forecast};

use crate::{ForgetError, Guarantee, Options};
use definition::Budget;
use elp_core::{Declaration, Module};
use elp_graph::Components;
use elp_syntax::{Atom, AtomTable, Cost, Literal, Recursion, Rule};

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
}

impl Method {
    /// Its name in summaries and in JSON.
    pub fn name(self) -> &'static str {
        ["unfold", "resolve", "least-support", "window", "relax"][self as usize]
    }
}

/// What all modules of one run have in common.
pub(crate) struct Task<'a> {
    pub(crate) selected: &'a AtomTable<()>,
    pub(crate) system_inputs: &'a AtomTable<()>,
    /// How many rules the system may grow by.
    pub(crate) spare_rules: i64,
    /// Whether the input has aggregates, so that the result may have new ones.
    pub(crate) may_aggregate: bool,
    pub(crate) options: &'a Options,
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
}

/// A rule, and the position of the original rule that it takes the place of.
#[derive(Clone, Debug)]
struct Entry {
    slot: u32,
    rule: Rule,
}

/// A module part of the way.
#[derive(Clone)]
struct State {
    /// The rules as they were given. One that was rewritten has left an empty place.
    untouched: Vec<Rule>,
    is_taken: Vec<bool>,
    rewritten: Vec<Entry>,
    costs: Vec<Cost>,
    guarantee: Guarantee,
    methods: Vec<(Atom, Method)>,
    shifted: Vec<Rule>,
    has_read_classically: bool,
    is_strong_unless_omega: bool,
}

pub(crate) fn run(module: Module, task: &Task) -> Result<Outcome, ForgetError> {
    let is_selected = |atom: Atom| task.selected.contains(atom);
    let atoms: Vec<Atom> = elp_syntax::distinct(module.atoms().filter(|&atom| is_selected(atom)));
    let mut module = module.into_declaration();
    let mut state = State::new(std::mem::take(&mut module.rules), std::mem::take(&mut module.costs));
    if !atoms.is_empty() {
        let is_input = |atom: Atom| module.inputs.binary_search(&atom).is_ok();
        state.take(
            |rule| rule.atoms().any(is_selected),
            |rule| if rule.head().len() > 1 { rule.shifted(is_input) } else { rule },
        );
        let slot = state.untouched.len() as u32;
        state
            .rewritten
            .extend(atoms.iter().filter(|&&atom| is_input(atom)).map(|&atom| Entry { slot, rule: Rule::choice(atom) }));
        for list in [&mut module.inputs, &mut module.outputs, &mut module.hidden] {
            list.retain(|&atom| !is_selected(atom));
        }
        if task.options.keep != Some(Guarantee::Strong) {
            state.read_non_monotone_classically(task.selected);
        }
        let rules = (task.spare_rules + state.rewritten.len() as i64).max(0) as usize;
        let literals = rules
            .saturating_mul(LITERALS_PER_RULE)
            .saturating_add(10 * state.rewritten.iter().map(|entry| entry.rule.size()).sum::<usize>());
        let budget = Budget::new(rules, literals, task.options.compact, task.may_aggregate);
        let remaining = rounds::unfold(&mut state, atoms, &budget, &task.options.progress);
        if !remaining.is_empty() {
            state = ladder::climb(state, &remaining, &module.inputs, &budget, task)?;
        }
        finish::minimise(&mut state, &module.inputs, task.options.compact);
    }
    let (guarantee, is_strong_unless_omega, has_read_classically) =
        (state.guarantee, state.is_strong_unless_omega, state.has_read_classically);
    let (methods, shifted) = (std::mem::take(&mut state.methods), std::mem::take(&mut state.shifted));
    let mut read_classically = Vec::new();
    (module.rules, module.costs) = state.into_program(|at| read_classically.extend(has_read_classically.then_some(at)));
    Ok(Outcome { module, guarantee, methods, shifted, read_classically, is_strong_unless_omega })
}

impl State {
    fn new(rules: Vec<Rule>, costs: Vec<Cost>) -> State {
        State {
            is_taken: vec![false; rules.len()],
            untouched: rules,
            rewritten: Vec::new(),
            costs,
            guarantee: Guarantee::Strong,
            methods: Vec::new(),
            shifted: Vec::new(),
            has_read_classically: false,
            is_strong_unless_omega: false,
        }
    }

    /// Moves the rules that are `wanted` among the rewritten ones.
    fn take(&mut self, wanted: impl Fn(&Rule) -> bool, prepare: impl Fn(Rule) -> Rule) {
        for (slot, rule) in self.untouched.iter_mut().enumerate().filter(|(_, rule)| wanted(rule)) {
            self.is_taken[slot] = true;
            self.rewritten
                .extend(prepare(std::mem::take(rule)).normalised().map(|rule| Entry { slot: slot as u32, rule }));
        }
    }

    fn kept(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.untouched.iter().enumerate().filter(|&(slot, _)| !self.is_taken[slot])
    }

    fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.kept().map(|entry| entry.1).chain(self.rewritten.iter().map(|entry| &entry.rule))
    }

    /// A definition cannot replace an atom in a non-monotone aggregate, since a context could put
    /// the two on a cycle. Facts cannot, so off a cycle the atom may be read classically.
    fn read_non_monotone_classically(&mut self, selected: &AtomTable<()>) {
        if !self
            .rewritten
            .iter()
            .any(|entry| split::non_monotone_atoms(&entry.rule).any(|atom| selected.contains(atom)))
        {
            return;
        }
        let components = Components::positive(self.rules());
        for Entry { rule, .. } in &mut self.rewritten {
            let is_off_cycle = |atom: Atom| {
                selected.contains(atom) && rule.head().iter().all(|&head| !components.together(atom, head))
            };
            if split::non_monotone_atoms(rule).any(is_off_cycle) {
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

    /// The rules in their original order. `note_rewritten` is told the position of each new one.
    fn into_program(mut self, mut note_rewritten: impl FnMut(usize)) -> (Vec<Rule>, Vec<Cost>) {
        if self.rewritten.is_empty() && !self.is_taken.contains(&true) {
            return (self.untouched, self.costs);
        }
        self.rewritten.sort_by_key(|entry| entry.slot);
        let mut rules = Vec::with_capacity(self.kept().count() + self.rewritten.len());
        let mut rewritten = self.rewritten.into_iter().peekable();
        let kept = self.untouched.into_iter().zip(self.is_taken).map(|(rule, is_taken)| (!is_taken).then_some(rule));
        for (slot, rule) in kept.chain([None]).enumerate() {
            rules.extend(rule);
            while let Some(entry) = rewritten.next_if(|entry| entry.slot as usize == slot) {
                note_rewritten(rules.len());
                rules.push(entry.rule);
            }
        }
        (rules, self.costs)
    }
}
