//! Projective strong entailment (Aguado et al. 2017, Theorem 1).
//!
//! Call a model relevant if no context over the visible atoms is needed to make its hidden atoms
//! minimal, and call its support the "here" worlds of its HT-models, on the visible atoms. One
//! program entails another if for each of its relevant models the other has one that agrees on
//! the visible atoms and whose support is no larger.

use super::hidden::Hidden;
use super::reduct::{Denial, Reduct};
use super::{Budget, Undecided};
use crate::circuit::{FALSE, Lit, TRUE, constant};
use crate::encode::{World, over, world};
use crate::search::{Definition, Search};
use crate::slice::Slicer;
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, atoms_of, distinct};
use rustc_hash::FxHashSet;

/// A relevant model of one program that the other cannot match.
pub(crate) struct Unmatched {
    /// Its visible atoms, sorted.
    pub(crate) visible: Vec<Atom>,
    /// Its hidden atoms, sorted.
    pub(crate) hidden: Vec<Atom>,
    /// Sorted sets outside its support, one of which is in the support of each rival.
    pub(crate) witnesses: Vec<Vec<Atom>>,
}

/// One way for the second program to pick its hidden atoms, and how that can go wrong.
struct Strategy<'a, 'b> {
    /// The model that it picks is not relevant.
    flaws: Vec<Lit>,
    /// `here` is in the support of the model that it picks.
    is_supported: Lit,
    here: AtomTable<Lit>,
    /// `here` is not in the support of the first program's model.
    denial: Denial<'a, 'b>,
}

struct Entailment<'a, 'b> {
    search: Search<'a>,
    lits: &'b AtomTable<Lit>,
    visible: &'b [Atom],
    /// The rules of the first program that a "here" world of the second may violate.
    own_reduct: &'b Reduct<'a>,
    rival: Definition<'a>,
    rival_hidden: &'b Hidden<'a>,
    /// The second program's guessed atoms that the first has too, whose value is worth copying.
    shared: Vec<Atom>,
    ignored: &'b AtomSet,
    strategies: Vec<Strategy<'a, 'b>>,
}

/// A relevant model of `has` that `lacks` cannot match, or `None` if `has` entails `lacks`.
pub(crate) fn unmatched(
    has: &[&Rule],
    lacks: &[&Rule],
    ignored: &AtomSet,
    budget: &mut Budget,
) -> Result<Option<Unmatched>, Undecided> {
    let is_open = |rule: &&Rule| rule.atoms().all(|atom| !ignored.contains(&atom));
    let (in_has, in_lacks): (FxHashSet<&Rule>, FxHashSet<&Rule>) =
        (has.iter().copied().filter(is_open).collect(), lacks.iter().copied().filter(is_open).collect());
    let visible =
        distinct(has.iter().chain(lacks).flat_map(|rule| rule.atoms()).filter(|atom| !ignored.contains(atom)));
    let hidden = distinct(has.iter().flat_map(|rule| rule.atoms()).filter(|atom| ignored.contains(atom)));
    let mut search = Search::new();
    let lits = search.circuit.variables(&[visible.as_slice(), &hidden].concat());
    search.require_stable(Definition::new(has.iter().copied(), hidden.clone()), &world(&lits));

    let rival_hidden = Hidden::new(lacks, ignored);
    let is_deterministic = rival_hidden.guessed.is_empty();
    let own_reduct = Reduct::new(has.iter().copied().filter(|rule| !in_lacks.contains(rule)), ignored);
    let rival = Definition::new(
        lacks.iter().copied().filter(|rule| !(rule.is_constraint() && in_has.contains(rule))),
        rival_hidden.atoms.clone(),
    );
    let shared = hidden.iter().copied().filter(|atom| rival_hidden.guessed.contains(atom)).collect();
    let mut entailment = Entailment {
        search,
        lits: &lits,
        visible: &visible,
        own_reduct: &own_reduct,
        rival,
        rival_hidden: &rival_hidden,
        shared,
        ignored,
        strategies: Vec::new(),
    };

    // The ways in which the first strategy can fail are refuted one by one.
    entailment.add_strategy(&world(&lits));
    let first = &entailment.strategies[0];
    let (flaws, goals, is_supported) = (first.flaws.clone(), first.denial.goals.clone(), first.is_supported);
    for (goals, condition) in [(flaws, TRUE), (goals, is_supported)] {
        if is_deterministic {
            // With no flaw left, the total model is in the support: this loses nothing.
            entailment.search.circuit.require([condition]);
        }
        let mut slicer = Slicer::new(&entailment.search.circuit, condition);
        for goal in goals.into_iter().filter(|&goal| goal != FALSE) {
            if slicer.as_mut().is_some_and(|slicer| slicer.refutes(&entailment.search.circuit, goal)) {
                continue;
            }
            if let Some(witnesses) = entailment.refute(&[condition, goal], budget)? {
                let true_atoms = |atoms: &[Atom]| entailment.search.circuit.true_atoms(atoms, &world(&lits));
                return Ok(Some(Unmatched { visible: true_atoms(&visible), hidden: true_atoms(&hidden), witnesses }));
            }
            entailment.search.circuit.require([-condition, -goal]);
        }
    }
    Ok(None)
}

impl<'a, 'b> Entailment<'a, 'b> {
    fn add_strategy(&mut self, guess: World) {
        let own = world(self.lits);
        let picked = self.rival_hidden.evaluate(&mut self.search, &self.rival_hidden.atoms, guess, &own);
        let there = over(&picked, &own);
        let circuit = &mut self.search.circuit;
        let flaws = self.rival.flaws(circuit, &there);
        let here = circuit.variables_below(&[self.visible, &self.rival_hidden.atoms].concat(), &there);
        let is_supported = circuit.fresh();
        self.rival
            .rules
            .iter()
            .filter(|rule| !rule.is_constraint())
            .for_each(|rule| circuit.require_rule(is_supported, rule, &world(&here), &there));
        let denial = self.own_reduct.deny(circuit, &over(&here, &|_| TRUE), &own);
        if !self.strategies.is_empty() {
            let is_denied = circuit.or(denial.goals.iter().copied());
            let is_larger = circuit.and([is_supported, is_denied]);
            circuit.require(flaws.iter().copied().chain([is_larger]));
        }
        self.strategies.push(Strategy { flaws, is_supported, here, denial });
    }

    /// The witnesses against a model that no strategy can match, if the assumptions allow one.
    fn refute(&mut self, assumptions: &[Lit], budget: &mut Budget) -> Result<Option<Vec<Vec<Atom>>>, Undecided> {
        while self.search.solve(assumptions) {
            let circuit = &mut self.search.circuit;
            let claims: Vec<&Strategy> = self
                .strategies
                .iter()
                .filter(|strategy| {
                    circuit.value(strategy.is_supported)
                        && strategy.denial.goals.iter().any(|&goal| circuit.value(goal))
                })
                .collect();
            if let Some(atom) = claims.iter().filter_map(|strategy| strategy.denial.refine(circuit)).min() {
                budget.spend(Some(atom))?;
                continue;
            }
            let mut witnesses: Vec<Vec<Atom>> =
                claims.iter().map(|strategy| circuit.true_atoms(self.visible, &world(&strategy.here))).collect();
            witnesses.sort();
            witnesses.dedup();
            let Some(guess) = self.unrefuted_guess(&witnesses, budget)? else { return Ok(Some(witnesses)) };
            budget.spend(self.rival_hidden.guessed.iter().min().copied())?;
            self.add_strategy(&world(&guess));
        }
        Ok(None)
    }

    /// A relevant rival of the last model that has none of the witnesses in its support.
    fn unrefuted_guess(
        &self,
        witnesses: &[Vec<Atom>],
        budget: &mut Budget,
    ) -> Result<Option<AtomTable<Lit>>, Undecided> {
        if self.rival_hidden.guessed.is_empty() {
            return Ok(None);
        }
        let own = world(self.lits);
        let proposed = |atom: Atom| constant(self.search.circuit.value(own(atom)));
        let mut search = Search::new();
        let picked = search.circuit.variables(&self.rival_hidden.atoms);
        let there = over(&picked, &proposed);
        search.require_stable(Definition::new(self.rival.rules.iter().copied(), self.rival.own.clone()), &there);
        let reduct = Reduct::new(self.rival.rules.iter().copied(), self.ignored);
        let mut denials = Vec::new();
        for witness in witnesses {
            let here = |atom: Atom| constant(picked.contains(atom) || witness.binary_search(&atom).is_ok());
            let denial = reduct.deny(&mut search.circuit, &here, &there);
            search.circuit.require(denial.goals.iter().copied());
            denials.push(denial);
        }
        let copies: Vec<Lit> = self.shared.iter().map(|&atom| proposed(atom) * there(atom)).collect();
        while search.solve_preferring(&[], copies.clone()) {
            if let Some(atom) = denials.iter().filter_map(|denial| denial.refine(&mut search.circuit)).min() {
                budget.spend(Some(atom))?;
                continue;
            }
            let value = |atom: Atom| constant(search.circuit.value(there(atom)));
            let mut guess: AtomTable<Lit> = self.rival_hidden.atoms.iter().map(|&atom| (atom, value(atom))).collect();
            guess.extend(
                self.shared.iter().filter(|&&atom| value(atom) == proposed(atom)).map(|&atom| (atom, own(atom))),
            );
            return Ok(Some(guess));
        }
        Ok(None)
    }
}

/// A sorted set in the support of `model` but not in that of `rival`, both models of the rules that
/// agree on the visible atoms.
pub(crate) fn support_difference(
    rules: &[&Rule],
    ignored: &AtomSet,
    model: &AtomSet,
    rival: &AtomSet,
) -> Option<Vec<Atom>> {
    let mut circuit = crate::circuit::Circuit::new();
    let mut atoms = atoms_of(rules.iter().copied());
    let there = |atom: Atom| constant(model.contains(&atom));
    let here = circuit.variables_below(&atoms, &there);
    let here = world(&here);
    rules.iter().for_each(|rule| circuit.require_rule(TRUE, rule, &here, &there));
    let reduct = Reduct::new(rules.iter().copied(), ignored);
    let denial = reduct.deny(&mut circuit, &here, &|atom| constant(rival.contains(&atom)));
    circuit.require(denial.goals.iter().copied());
    atoms.retain(|atom| !ignored.contains(atom));
    while circuit.solve(&[]) {
        if denial.refine(&mut circuit).is_none() {
            return Some(circuit.true_atoms(&atoms, &here));
        }
    }
    None
}
