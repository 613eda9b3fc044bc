//! Taking a part of a program as a module, so that a question need not look at the other rules.
//!
//! A context may put any two of its atoms on a positive cycle. The components of the graph that has those cycles
//! too are modules whose join is defined in every context (Janhunen et al. 2009). What holds of some components for
//! all values of their inputs therefore holds of the program.

use crate::StableModels;
use elp_graph::{Components, positive_edges};
use elp_syntax::{Atom, Literal, Rule, atoms_of, distinct};

pub(super) struct Graph(Components);

impl Graph {
    pub(super) fn new<'a>(rules: impl IntoIterator<Item = &'a Rule>, context: &[Atom]) -> Graph {
        let ring = context.iter().copied().zip(context.iter().copied().cycle().skip(1));
        Graph(Components::new([], positive_edges(rules).chain(ring)))
    }

    /// One atom for the whole component.
    pub(super) fn leader(&self, atom: Atom) -> Atom {
        self.0.loop_of(atom).map_or(atom, |members| members[0])
    }

    /// The sorted atoms of the components that the rules define.
    pub(super) fn around<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for leader in distinct(rules.into_iter().flat_map(Rule::head).map(|&head| self.leader(head))) {
            atoms.extend(self.0.loop_of(leader).unwrap_or(&[leader]));
        }
        distinct(atoms)
    }
}

/// A stable model of the rules with the `added` ones, in which just those of the `fixed` atoms are true that the
/// `model` has.
pub(super) fn extension(rules: &[Rule], added: &[Rule], fixed: &[Atom], model: &[Atom]) -> Option<Vec<Atom>> {
    let model = distinct(model.iter().copied());
    let wrong = |&atom: &Atom| match model.binary_search(&atom) {
        Ok(_) => Rule::constraint([Literal::negative(atom)]),
        Err(_) => Rule::constraint([Literal::positive(atom)]),
    };
    let mut all = [rules, added].concat();
    all.extend(fixed.iter().map(wrong));
    StableModels::new(&all, &[], &atoms_of(&all)).next()
}
