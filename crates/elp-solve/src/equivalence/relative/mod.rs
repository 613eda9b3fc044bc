//! Equivalence and Ω relative to a context: what is added mentions only some atoms (Berthold 2024).
//!
//! The other atoms are [sealed](seal), which leaves a question about all contexts. That is costly on a large
//! program, so the [parts] that differ are asked first.

mod omega;
mod parts;
mod seal;

pub use omega::omega_within;

use super::{Comparison, Contexts, Counterexample, Side, Undecided, shared};
use elp_graph::{Occurrences, linked};
use elp_syntax::{Atom, AtomSet, Rule, atoms_of};
use parts::{Graph, extension};
use rustc_hash::FxHashSet;
use seal::Seal;

/// What the parts that differ tell of the programs.
enum Finding {
    Equivalent,
    Differ(Counterexample),
    Nothing,
}

impl<'a> Comparison<'a> {
    /// Lets what is added mention only these sorted atoms, whatever the class of contexts.
    pub fn within(self, context: &'a [Atom]) -> Self {
        assert!(context.is_sorted(), "the atoms of a context are sorted");
        Comparison { context: Some(context), ..self }
    }

    /// A counterexample over the context, on the `side` given or on either.
    pub(super) fn decide_within(
        &self,
        context: &[Atom],
        contexts: Contexts,
        side: Option<Side>,
    ) -> Result<Option<Counterexample>, Undecided> {
        let unlimited = Comparison { context: None, ..self.clone() };
        match contexts {
            Contexts::AllFacts => unlimited.ask(Contexts::Facts(context), side),
            Contexts::Facts(atoms) => {
                let allowed: Vec<Atom> =
                    atoms.iter().copied().filter(|atom| context.binary_search(atom).is_ok()).collect();
                unlimited.ask(Contexts::Facts(&allowed), side)
            }
            Contexts::Programs => match self.by_parts(context, side) {
                Finding::Equivalent => Ok(None),
                Finding::Differ(found) => Ok(Some(found)),
                Finding::Nothing => unlimited.sealed(context, side),
            },
        }
    }

    fn ask(&self, contexts: Contexts, side: Option<Side>) -> Result<Option<Counterexample>, Undecided> {
        match side {
            Some(side) => self.only_in(side, contexts),
            None => self.difference(contexts),
        }
    }

    fn sealed(&self, context: &[Atom], side: Option<Side>) -> Result<Option<Counterexample>, Undecided> {
        let is_in_context = |atom: Atom| context.binary_search(&atom).is_ok();
        let seal = Seal::new(self.left.iter().chain(self.right), &self.ignored, is_in_context);
        let (left, right) = (seal.apply(self.left), seal.apply(self.right));
        let sealed = Comparison::new(&left, &right).ignoring(seal.hidden(&self.ignored)).limited_to(self.refinements);
        let mut found = sealed.ask(Contexts::Programs, side).map_err(|limit| seal.unsealed(limit))?;
        // A sealed atom is in every here-world of the model, so the context has it only as a needless fact.
        found.iter_mut().for_each(|found| found.context.retain(|rule| rule.atoms().all(is_in_context)));
        Ok(found)
    }

    fn by_parts(&self, context: &[Atom], side: Option<Side>) -> Finding {
        if shared::changes_are_harmless(self.left, self.right, &self.ignored, self.budget()) {
            return Finding::Equivalent;
        }
        let [in_left, in_right] = [self.left, self.right].map(|rules| rules.iter().collect::<FxHashSet<&Rule>>());
        let (common, mut changed): (Vec<&Rule>, Vec<&Rule>) =
            self.left.iter().partition(|rule| in_right.contains(rule));
        changed.extend(self.right.iter().filter(|rule| !in_left.contains(rule)));
        // An ignored atom that a common rule mentions is compared like any other.
        let mut private = self.ignored.clone();
        common.iter().flat_map(|rule| rule.atoms()).for_each(|atom| _ = private.remove(&atom));

        let graph = Graph::new(self.left.iter().chain(self.right), context);
        let links = changed.iter().enumerate().flat_map(|(at, rule)| rule.atoms().map(move |atom| (at, atom)));
        let defining = Occurrences::in_heads(common.iter().copied());
        for group in linked(changed.len(), links.map(|(at, atom)| (at, graph.leader(atom)))) {
            let (mut left, mut right): (Vec<Rule>, Vec<Rule>) =
                group.iter().map(|&at| changed[at].clone()).partition(|rule| in_left.contains(rule));
            let ignored: AtomSet =
                left.iter().chain(&right).flat_map(Rule::atoms).filter(|atom| private.contains(atom)).collect();
            if shared::changes_are_harmless(&left, &right, &ignored, self.budget()) {
                continue;
            }

            let own = graph.around(left.iter().chain(&right));
            let mut both: Vec<Rule> = defining.of_any(&own).into_iter().map(|at| common[at].clone()).collect();
            let mut compared = atoms_of(left.iter().chain(&right).chain(&both));
            compared.retain(|atom| !ignored.contains(atom));
            let inputs: Vec<Atom> = compared.iter().copied().filter(|atom| own.binary_search(atom).is_err()).collect();
            both.extend(inputs.iter().copied().map(Rule::choice));
            left.extend_from_slice(&both);
            right.extend(both);
            match Comparison::new(&left, &right).ignoring(ignored).limited_to(self.refinements).sealed(context, side) {
                Ok(None) => {}
                Ok(Some(mut found)) => {
                    let is_given =
                        |atom: &Atom| inputs.binary_search(atom).is_ok() && context.binary_search(atom).is_ok();
                    found.context.extend(found.model.iter().copied().filter(is_given).map(Rule::fact));
                    return self.confirmed(found, &compared).map_or(Finding::Nothing, Finding::Differ);
                }
                Err(_) => return Finding::Nothing,
            }
        }
        Finding::Equivalent
    }

    /// A part's counterexample, over its `compared` atoms, as one for the programs, if it extends to that.
    fn confirmed(&self, mut found: Counterexample, compared: &[Atom]) -> Option<Counterexample> {
        let (has, lacks) = match found.side {
            Side::Left => (self.left, self.right),
            Side::Right => (self.right, self.left),
        };
        let is_visible = |atom: &Atom| !self.ignored.contains(atom);
        found.context.iter().flat_map(Rule::atoms).all(|atom| is_visible(&atom)).then_some(())?;
        found.model = extension(has, &found.context, compared, &found.model)?;
        found.model.retain(is_visible);
        let mut visible = atoms_of(has.iter().chain(lacks).chain(&found.context));
        visible.retain(is_visible);
        extension(lacks, &found.context, &visible, &found.model).is_none().then_some(found)
    }
}
