//! Forgetting in one module, at a cost that follows the rules touched.
//!
//! Defined atoms go first, many at a time ([`elp_unfold`]). The rest go one cluster or one atom at a
//! time, each by the best method that applies ([`ladder`]). Last, the new rules are minimised
//! ([`finish`]).

mod cluster;
mod costs;
mod finish;
mod forecast;
mod ladder;
mod least_support;
mod merge;
mod relax;
mod resolution;
mod store;
mod unfolding;
mod window;
mod work;

pub(crate) use finish::minimised;
pub use forecast::{Forecast, forecast};

use crate::{ForgetError, Guarantee, Options};
use elp_core::{Declaration, Module};
use elp_graph::Components;
use elp_syntax::{Atom, AtomTable, Cost, Literal, Recursion, Rule};
use elp_unfold::{Budget, Entry, Rewriting, non_monotone_atoms};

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
        match self {
            Method::Unfold => "unfold",
            Method::Resolve => "resolve",
            Method::LeastSupport => "least-support",
            Method::Window => "window",
            Method::Relax => "relax",
        }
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

/// A module part of the way.
#[derive(Clone)]
struct State {
    program: Rewriting,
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
        state.program.take(
            |rule| rule.atoms().any(is_selected),
            |rule| if rule.head().len() > 1 { rule.shifted(is_input) } else { rule },
        );
        let slot = state.program.untouched.len() as u32;
        state
            .program
            .rewritten
            .extend(atoms.iter().filter(|&&atom| is_input(atom)).map(|&atom| Entry { slot, rule: Rule::choice(atom) }));
        for list in [&mut module.inputs, &mut module.outputs, &mut module.hidden] {
            list.retain(|&atom| !is_selected(atom));
        }
        if task.options.keep != Some(Guarantee::Strong) {
            state.read_non_monotone_classically(task.selected);
        }
        let rules = (task.spare_rules + state.program.rewritten.len() as i64).max(0) as usize;
        let literals = rules
            .saturating_mul(LITERALS_PER_RULE)
            .saturating_add(10 * state.program.rewritten.iter().map(|entry| entry.rule.size()).sum::<usize>());
        let budget = Budget::new(rules, literals, task.options.compact, task.may_aggregate);
        let remaining = elp_unfold::unfold(&mut state.program, atoms, &budget, |gone| {
            state.methods.extend(gone.iter().map(|&atom| (atom, Method::Unfold)));
            task.options.progress.start(gone[gone.len() - 1]);
            task.options.progress.advance(gone.len());
        });
        if !remaining.is_empty() {
            state = ladder::forget(state, &remaining, &module.inputs, &budget, task)?;
        }
        finish::minimise(&mut state.program, &module.inputs, task.options.compact);
    }
    let (guarantee, is_strong_unless_omega, has_read_classically) =
        (state.guarantee, state.is_strong_unless_omega, state.has_read_classically);
    let (methods, shifted) = (std::mem::take(&mut state.methods), std::mem::take(&mut state.shifted));
    let mut read_classically = Vec::new();
    (module.rules, module.costs) =
        state.program.into_program(|at| read_classically.extend(has_read_classically.then_some(at)));
    Ok(Outcome { module, guarantee, methods, shifted, read_classically, is_strong_unless_omega })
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
        }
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
