//! Semantic forgetting (Cheng et al. 2006, Definition 2): the result's answer sets are the minimal
//! ones among the original's less the atoms. With inputs, that holds under each set of them.
//!
//! The answer sets of a disjunctive program are incomparable. So the part of the program that does
//! not depend on the atoms, nor on `not not` or an aggregate, can stay as it is. Each remaining part
//! is rebuilt for each case of the atoms that it reads.

use super::{Construction, at};
use crate::engine::minimised;
use crate::{ForgetError, Guarantee, Limit, Options};
use elp_core::{Declaration, Module};
use elp_graph::{Occurrences, linked};
use elp_solve::{MinimalModels, StableModels};
use elp_syntax::{Atom, AtomSet, Literal, Rule, atoms_of, distinct};
use std::collections::BTreeMap;

/// The atoms that depend on a forgotten one, or on a rule that is not disjunctive.
fn affected(rules: &[Rule], atoms: &[Atom]) -> AtomSet {
    let readers = Occurrences::in_rules(rules, Rule::atoms);
    let nested = rules.iter().filter(|rule| !rule.double_body().is_empty() || !rule.aggregates().is_empty());
    let mut pending: Vec<Atom> = nested.flat_map(Rule::head).chain(atoms).copied().collect();
    let mut affected = AtomSet::default();
    while let Some(atom) = pending.pop() {
        if affected.insert(atom) {
            pending.extend(readers.of(atom).flat_map(|at| rules[at].head()));
        }
    }
    affected
}

/// Rules to rebuild, on top of those that stay.
struct Part<'a> {
    rules: Vec<Rule>,
    /// The rules that stay, with a choice for each input.
    below: &'a [Rule],
    /// Its own atoms that remain, and the atoms from below that it reads. Both are sorted.
    own: Vec<Atom>,
    read: Vec<Atom>,
    limit: usize,
}

/// For each case of the atoms read, some models on the part's own atoms.
type Cases = BTreeMap<Vec<Atom>, Vec<Vec<Atom>>>;

impl Part<'_> {
    fn collect(&self, models: impl Iterator<Item = Vec<Atom>>) -> Result<Cases, Limit> {
        let mut cases = Cases::new();
        for (count, model) in models.enumerate() {
            (count < self.limit).then_some(()).ok_or(Limit::Rules)?;
            let within =
                |atoms: &[Atom]| model.iter().copied().filter(|atom| atoms.binary_search(atom).is_ok()).collect();
            cases.entry(within(&self.read)).or_default().push(within(&self.own));
        }
        Ok(cases)
    }

    fn condition(&self, case: &[Atom]) -> Rule {
        Rule::constraint(
            self.read
                .iter()
                .map(|&atom| if case.contains(&atom) { Literal::positive(atom) } else { Literal::negative(atom) }),
        )
    }

    fn minimal(&self) -> Result<Cases, Limit> {
        // A complement of each atom read makes the models of different cases incomparable.
        let mut whole = [self.below, &self.rules].concat();
        let unused = whole.iter().flat_map(Rule::atoms).max().map_or(0, |atom| atom.index() + 1);
        let complements: Vec<Atom> = (0..self.read.len()).map(|at| Atom::from_index(unused + at)).collect();
        whole.extend(
            complements
                .iter()
                .zip(&self.read)
                .map(|(&complement, &atom)| Rule::new([complement], [Literal::negative(atom)])),
        );
        self.collect(MinimalModels::new(&whole, &[self.own.as_slice(), &self.read, &complements].concat()))
    }

    /// Each model is derived when no atom outside it is (Marek and Truszczyński 1991).
    fn rebuilt(&self) -> Result<Vec<Rule>, Limit> {
        let mut cases = self.collect(StableModels::new(self.below, &[], &self.read))?;
        cases.values_mut().for_each(Vec::clear);
        cases.extend(self.minimal()?);
        let mut rules = Vec::new();
        for (case, models) in cases {
            let (condition, possible) = (self.condition(&case), distinct(models.iter().flatten().copied()));
            rules.extend(models.is_empty().then(|| condition.clone()));
            for model in &models {
                let body = condition.with_literals(
                    possible.iter().copied().filter(|atom| !model.contains(atom)).map(Literal::negative),
                );
                let is_certain = |atom: &Atom| models.iter().all(|other| other.contains(atom));
                rules.extend(
                    model.iter().map(|atom| if is_certain(atom) { &condition } else { &body }.with_head([*atom])),
                );
                (rules.len() <= self.limit).then_some(()).ok_or(Limit::Rules)?;
            }
        }
        Ok(rules)
    }

    /// Constraints against the models that are not minimal.
    fn against_supersets(&self) -> Result<Vec<Rule>, Limit> {
        let (whole, minimal) = ([self.below, &self.rules].concat(), self.minimal()?);
        let mut constraints = Vec::new();
        for (case, models) in
            self.collect(StableModels::new(&whole, &[], &[self.own.as_slice(), &self.read].concat()))?
        {
            let smaller = |model: &Vec<Atom>| {
                minimal
                    .get(&case)?
                    .iter()
                    .find(|least| least.len() < model.len() && least.iter().all(|atom| model.contains(atom)))
            };
            for (model, least) in models.iter().filter_map(|model| Some((model, smaller(model)?))) {
                let extra = model.iter().find(|atom| !least.contains(atom));
                constraints.push(
                    self.condition(&case).with_literals(least.iter().chain(extra).copied().map(Literal::positive)),
                );
            }
        }
        Ok(constraints)
    }

    /// The rules without the atoms, with all their answer sets.
    fn projected(&self, atoms: &[Atom]) -> Result<Vec<Rule>, ForgetError> {
        let module = Module::new(Declaration::new("part", self.rules.clone(), self.read.iter().copied(), []))
            .map_err(ForgetError::JoinUndefined)?;
        let options = Options { keep: Some(Guarantee::Modular), max_rules: Some(self.limit), ..Options::default() };
        Ok(crate::by_module::forget_exactly(module.into(), distinct(atoms.iter().copied()), &options)?
            .system
            .into_join()
            .into_declaration()
            .rules)
    }
}

pub(super) fn forget(
    construction: Construction,
    rules: &[Rule],
    atoms: &[Atom],
    inputs: &[Atom],
    limit: usize,
) -> Result<Vec<Rule>, ForgetError> {
    let is_whole = construction == Construction::Models;
    let is_input = |atom: &Atom| inputs.binary_search(atom).is_ok();
    let affected: AtomSet = if is_whole {
        atoms_of(rules).into_iter().filter(|atom| !is_input(atom)).collect()
    } else {
        affected(rules, atoms)
    };
    let (above, mut result): (Vec<Rule>, Vec<Rule>) =
        rules.iter().cloned().partition(|rule| rule.atoms().any(|atom| affected.contains(&atom)));
    let below: Vec<Rule> = result.iter().cloned().chain(inputs.iter().copied().map(Rule::choice)).collect();
    let ties = above.iter().enumerate().flat_map(|(at, rule)| {
        rule.atoms()
            .filter(|atom| affected.contains(atom))
            .map(move |atom| (at, if is_whole { atoms[0] } else { atom }))
    });
    for group in linked(above.len(), ties) {
        let rules: Vec<Rule> = group.into_iter().map(|at| above[at].clone()).collect();
        let (mut own, read): (Vec<Atom>, Vec<Atom>) =
            atoms_of(&rules).into_iter().partition(|atom| affected.contains(atom));
        own.retain(|atom| !atoms.contains(atom));
        let (origin, part) = (rules[0].origin(), Part { rules, below: &below, own, read, limit });
        let new = match construction {
            Construction::Rewrite => [part.projected(atoms)?, part.against_supersets().map_err(at(atoms[0]))?].concat(),
            _ => part.rebuilt().map_err(at(atoms[0]))?,
        };
        result.extend(minimised(new).into_iter().map(|rule| rule.at(origin)));
    }
    result.sort_by_key(Rule::origin);
    Ok(result)
}
