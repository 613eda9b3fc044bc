//! Forgetting relative to a context: added rules mention only some of the remaining atoms (Berthold 2024).
//!
//! The inputs keep all their values in any case, as they do in every result. Each step here is taken only if
//! those before it fail, so that as few rules change as can be.
//!
//! 1. Where no cluster of the atoms has a conflict, the result that is strong for every context will do.
//! 2. If Ω holds in this context, there is none.
//! 3. The atoms that have no conflict go strongly. For the others, the rules around them are [frozen](freeze).
//! 4. If that passes a limit, the uniform result may still be proved strong in this context.

pub(crate) mod freeze;
pub(crate) mod thaw;

use crate::chosen::drop_costs;
use crate::engine::unfold_defined;
use crate::{Costs, ForgetError, Forgotten, Guarantee, Options, Refusal, by_module, with_dependent_helpers};
use elp_core::{Mode, Pairing, System};
use elp_graph::linked;
use elp_syntax::{Atom, AtomSet, Rule, Symbols, distinct};
use freeze::{Extent, Frozen, freeze};

/// What is asked for.
struct Request<'a> {
    /// Sorted, with the helpers that depend on them.
    atoms: Vec<Atom>,
    context: &'a [Atom],
    symbols: &'a Symbols,
    /// For the F_SP result, which is strong where Ω does not hold. Whether it does is decided here.
    strong: Options,
}

/// Forgets strongly for the sorted context. Where that cannot be had, and the options accept less, it forgets as
/// it would without a context.
pub(crate) fn forget(
    system: System,
    atoms: &[Atom],
    context: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Forgotten, Refusal> {
    let atoms = with_dependent_helpers(&system, atoms, symbols);
    assert!(context.is_sorted(), "the atoms of a context are sorted");
    assert!(context.iter().all(|atom| atoms.binary_search(atom).is_err()), "a context has no forgotten atom");
    let plain = Options { context: None, max_rules: Some(options.rule_limit(system.rule_count())), ..options.clone() };

    // Rules over inputs alone only say which inputs are true.
    let inputs = distinct(system.inputs());
    if context.iter().all(|atom| inputs.binary_search(atom).is_ok()) {
        let keep = options.keep.filter(|&keep| keep == Guarantee::Modular);
        let forgotten = by_module::forget_or_advise(system, &atoms, symbols, &Options { keep, ..plain })?;
        return Ok(Forgotten { guarantee: Guarantee::Strong, ..forgotten });
    }
    if options.keep != Some(Guarantee::Modular) {
        let strong =
            Options { keep: Some(Guarantee::Strong), yields_to_costs: false, accepts_omega: true, ..plain.clone() };
        match (Request { atoms: atoms.clone(), context, symbols, strong }).strongly(&system) {
            Ok(forgotten) => return Ok(forgotten),
            Err(error) if options.keep == Some(Guarantee::Strong) => return Err(error.into()),
            Err(_) => {}
        }
    }
    by_module::forget_or_advise(system, &atoms, symbols, &plain)
}

/// The rules of the join that mention one of the sorted atoms, with a choice for each that is an input.
fn rules_with(system: &System, atoms: &[Atom]) -> Vec<Rule> {
    let is_among = |atom: Atom| atoms.binary_search(&atom).is_ok();
    system.join().program_choosing(is_among).iter().filter(|rule| rule.atoms().any(is_among)).cloned().collect()
}

/// Those of the sorted atoms that are merely defined. They have one value in each model, in any context.
pub(crate) fn defined_atoms(system: &System, atoms: &[Atom], symbols: &Symbols, max_rules: usize) -> Vec<Atom> {
    let (_, others) = unfold_defined(rules_with(system, atoms), atoms, max_rules);
    let defined = without(atoms, &distinct(others));
    // They cannot go first if that would take a chosen helper along.
    if with_dependent_helpers(system, &defined, symbols) == defined { defined } else { Vec::new() }
}

pub(crate) fn without(atoms: &[Atom], sorted: &[Atom]) -> Vec<Atom> {
    atoms.iter().copied().filter(|atom| sorted.binary_search(atom).is_err()).collect()
}

impl Request<'_> {
    fn strongly(&self, system: &System) -> Result<Forgotten, ForgetError> {
        let in_conflict = self.in_conflict(system, &self.atoms);
        if in_conflict.is_empty() {
            // A result that is too large for all contexts may still be small for this one.
            match by_module::forget(system.clone(), &self.atoms, self.symbols, &self.strong) {
                Err(ForgetError::Limit { .. } | ForgetError::Cost { .. } | ForgetError::DefinesInput(_)) => {}
                outcome => return outcome,
            }
        }
        let (join, gone) = (system.join(), self.atoms.iter().copied().collect());
        let program = join.program_choosing(|input| self.context.binary_search(&input).is_err());
        let outcome = match elp_solve::omega_within(&program, &gone, self.context, self.strong.refinements) {
            Ok(Some(omega)) => return Err(ForgetError::Omega(Box::new(omega))),
            Ok(None) => self.by_freezing(system.clone(), &in_conflict),
            Err(undecided) => Err(undecided.into()),
        };
        outcome.or_else(|error| self.uniform_if_proved(system).ok_or(error))
    }

    /// Those of the sorted atoms, once the defined ones are unfolded, for whose cluster by itself Ω may hold.
    fn in_conflict(&self, system: &System, atoms: &[Atom]) -> Vec<Atom> {
        let (rules, others) = unfold_defined(rules_with(system, atoms), atoms, self.strong.rule_limit(0));
        let others: AtomSet = others.into_iter().collect();
        let own = |at: usize| rules[at].atoms().filter(|atom| others.contains(atom));
        let mut in_conflict = Vec::new();
        for group in linked(rules.len(), (0..rules.len()).flat_map(|at| own(at).map(move |atom| (at, atom)))) {
            let cluster: AtomSet = group.iter().flat_map(|&at| own(at)).collect();
            let its_rules: Vec<Rule> = group.iter().map(|&at| rules[at].clone()).collect();
            if !cluster.is_empty() && elp_solve::omega(&its_rules, &cluster, self.strong.refinements) != Ok(None) {
                in_conflict.extend(cluster);
            }
        }
        distinct(in_conflict)
    }

    /// For a system on which Ω does not hold in the context.
    fn by_freezing(&self, mut system: System, in_conflict: &[Atom]) -> Result<Forgotten, ForgetError> {
        // The costs that go are listed as they were written, so they go before any is rewritten.
        let mut dropped_costs = Vec::new();
        if self.strong.costs == Some(Costs::Drop) {
            (system, dropped_costs) = drop_costs(system, &self.atoms.iter().copied().collect());
        }
        let (mut remaining, mut methods, mut moves) = (self.atoms.clone(), Vec::new(), Vec::new());
        let by_the_way = Options { costs: None, hints: false, ..self.strong.clone() };
        let defined = defined_atoms(&system, &self.atoms, self.symbols, self.strong.rule_limit(0));
        for easy in [without(&self.atoms, in_conflict), defined] {
            if with_dependent_helpers(&system, &easy, self.symbols) == easy
                && let Ok(done) = by_module::forget(system.clone(), &easy, self.symbols, &by_the_way)
            {
                (system, methods, moves, remaining) =
                    (done.system, done.methods, done.moves, without(&remaining, &easy));
                break;
            }
        }

        let frozen =
            |extent| freeze(system.clone(), &remaining, self.context, extent, self.symbols, self.strong.strategy);
        let lightly = frozen(Extent::OffTheContext)?;
        let is_enough = lightly.is_complete || self.in_conflict(&lightly.system, &lightly.atoms).is_empty();
        let mut last = self.forget_frozen(if is_enough { lightly } else { frozen(Extent::All)? }, &system)?;
        methods.append(&mut last.methods);
        moves.append(&mut last.moves);
        dropped_costs.append(&mut last.dropped_costs);
        Ok(Forgotten { methods, moves, dropped_costs, ..last })
    }

    fn forget_frozen(&self, frozen: Frozen, before: &System) -> Result<Forgotten, ForgetError> {
        let Frozen { system, atoms, symbols, mut moves, originals, .. } = frozen;
        // Ω may still hold at models that no context makes stable. At the others, the least support is found.
        let options = Options { hints: false, ..self.strong.clone() };
        let mut forgotten = by_module::forget(system, &atoms, &symbols, &options)
            .map_err(|error| originals.error(error, self.atoms[0]))?;
        forgotten.methods.retain(|&(atom, _)| !originals.is_twin(atom));
        for rule in forgotten.moves.iter_mut().flat_map(|moved| &mut moved.rules) {
            *rule = originals.rule(rule);
        }
        moves.append(&mut forgotten.moves);
        Ok(Forgotten { system: thaw::positive_literals(forgotten.system, before, self.context), moves, ..forgotten })
    }

    fn uniform_if_proved(&self, system: &System) -> Option<Forgotten> {
        let uniform =
            Options { keep: Some(Guarantee::Uniform), hints: false, accepts_omega: false, ..self.strong.clone() };
        let forgotten = by_module::forget(system.clone(), &self.atoms, self.symbols, &uniform).ok()?;
        let (before, after) = (system.join(), forgotten.system.join());
        let pairing = Pairing::new(&before, &after, self.atoms.iter().copied().collect(), uniform.refinements);
        let is_proved = pairing.within(self.context).with_other_inputs_free().difference(Mode::Strong) == Ok(None);
        is_proved.then_some(Forgotten { guarantee: Guarantee::Strong, ..forgotten })
    }
}
