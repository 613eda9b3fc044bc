//! Conflict resolution among agents (Cheng et al. 2006; Eiter and Wang 2008).
//!
//! A compromise names the literals that each agent gives up. An agreement is an answer set of the
//! constraints together with every agent's program after semantic forgetting of its literals.

use crate::ForgetError;
use crate::operators::{Construction, Operator};
use elp_core::Declaration;
use elp_solve::StableModels;
use elp_syntax::{Atom, AtomSet, Rule, atoms_of, distinct};
use rustc_hash::FxHashMap;

/// Literals given up, each with the position of its agent.
pub type Compromise = Vec<(usize, Atom)>;

/// What a search for compromises found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settlements {
    /// Compromises that have an agreement while none of their subsets has, smallest first.
    pub compromises: Vec<Compromise>,
    /// Whether there is no other.
    pub is_exhausted: bool,
    /// Whether the search ended at its limit on attempts.
    pub hit_limit: bool,
}

/// Agents, who may define the same atoms, and the constraints that bind them all.
pub struct Dispute<'a> {
    agents: &'a [Declaration],
    constraints: &'a [Rule],
    max_rules: usize,
    /// An agent's program after it gave up some literals.
    softened: FxHashMap<(usize, Vec<Atom>), Vec<Rule>>,
}

impl<'a> Dispute<'a> {
    /// A dispute in which forgetting may make at most `max_rules` rules.
    pub fn new(agents: &'a [Declaration], constraints: &'a [Rule], max_rules: usize) -> Dispute<'a> {
        Dispute { agents, constraints, max_rules, softened: FxHashMap::default() }
    }

    fn program(&mut self, compromise: &[(usize, Atom)]) -> Result<Vec<Rule>, ForgetError> {
        let mut rules = self.constraints.to_vec();
        for (at, agent) in self.agents.iter().enumerate() {
            let key = (at, distinct(compromise.iter().filter(|entry| entry.0 == at).map(|entry| entry.1)));
            if !self.softened.contains_key(&key) {
                let is_defined: AtomSet = agent.rules.iter().flat_map(Rule::head).copied().collect();
                let inputs = distinct(
                    agent.inputs.iter().copied().filter(|atom| !key.1.contains(atom) && !is_defined.contains(atom)),
                );
                self.softened.insert(
                    key.clone(),
                    Operator::Semantic.apply(Construction::Local, &agent.rules, &key.1, &inputs, self.max_rules)?,
                );
            }
            rules.extend_from_slice(&self.softened[&key]);
        }
        Ok(rules)
    }

    /// Up to `most` agreements under the compromise, distinct on the atoms `shown`.
    pub fn agreements(
        &mut self,
        compromise: &[(usize, Atom)],
        shown: &[Atom],
        most: usize,
    ) -> Result<Vec<Vec<Atom>>, ForgetError> {
        Ok(StableModels::new(&self.program(compromise)?, &[], shown).take(most).collect())
    }

    /// The literals whose loss could matter: those of the connected parts that have no answer set.
    fn contested(&mut self) -> Result<AtomSet, ForgetError> {
        let rules = self.program(&[])?;
        let parts = elp_graph::linked(
            rules.len(),
            rules.iter().enumerate().flat_map(|(at, rule)| rule.atoms().map(move |atom| (at, atom))),
        );
        let parts = parts.into_iter().map(|part| part.into_iter().map(|at| rules[at].clone()).collect::<Vec<Rule>>());
        Ok(parts
            .filter(|part| StableModels::new(part, &[], &[]).next().is_none())
            .flat_map(|part| atoms_of(&part))
            .collect())
    }

    /// Searches for up to `most` minimal compromises that spare the `protected` literals, and tries
    /// at most `attempts`. Giving up more can undo an agreement, so no set is ruled out untried.
    pub fn minimal_compromises(
        &mut self,
        protected: &[(usize, Atom)],
        most: usize,
        attempts: usize,
    ) -> Result<Settlements, ForgetError> {
        let contested = self.contested()?;
        let literals = self
            .agents
            .iter()
            .enumerate()
            .flat_map(|(at, agent)| atoms_of(&agent.rules).into_iter().map(move |atom| (at, atom)));
        let literals: Compromise =
            literals.filter(|literal| contested.contains(&literal.1) && !protected.contains(literal)).collect();
        let (mut settlements, mut tried) = (Settlements::default(), 0);
        // The sets of one size that failed, as ascending positions in `literals`.
        let mut level: Vec<Vec<usize>> = vec![Vec::new()];
        while !level.is_empty() {
            let mut failed = Vec::new();
            for positions in level {
                settlements.hit_limit = tried == attempts;
                if settlements.hit_limit || settlements.compromises.len() == most {
                    return Ok(settlements);
                }
                tried += 1;
                let compromise: Compromise = positions.iter().map(|&at| literals[at]).collect();
                if self.agreements(&compromise, &[], 1)?.is_empty() {
                    failed.push(positions)
                } else {
                    settlements.compromises.push(compromise)
                }
            }
            let grown = failed.iter().flat_map(|set| {
                (set.last().map_or(0, |last| last + 1)..literals.len())
                    .map(move |next| [set.as_slice(), &[next]].concat())
            });
            let has_only_failed_subsets = |set: &Vec<usize>| {
                (0..set.len())
                    .all(|left_out| failed.binary_search(&[&set[..left_out], &set[left_out + 1..]].concat()).is_ok())
            };
            level = grown.filter(has_only_failed_subsets).take((attempts - tried).saturating_add(1)).collect();
        }
        Ok(Settlements { is_exhausted: true, ..settlements })
    }
}
