//! The criterion Ω (Gonçalves, Knorr and Leite 2016), which holds exactly when atoms cannot be
//! forgotten under strong persistence.
//!
//! The supports at some Y have no least element exactly if two of them have no common lower bound.
//! So Ω holds if the program, with a second copy of the rules over fresh forgotten atoms, does not
//! strongly entail the program itself. That is one question for the equivalence checker.

use super::strong::{Unmatched, support_difference, unmatched};
use super::{Budget, Undecided, first_unused};
use elp_syntax::{Atom, AtomSet, Rule};

/// One way to derive a model, by the forgotten atoms that it uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Support {
    /// The forgotten atoms that are true (A).
    pub forgotten: Vec<Atom>,
    /// A "here" world X of this way that the other way does not have.
    pub only_here: Vec<Atom>,
}

/// Why no program can stand for the original in every context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Omega {
    /// The remaining atoms that are true (Y).
    pub model: Vec<Atom>,
    /// Two incomparable supports of it, with no support below both.
    pub supports: [Support; 2],
}

/// The reason that Ω holds for forgetting these atoms from the rules, or `None` if it does not.
pub fn omega(rules: &[Rule], forgotten: &AtomSet, refinements: usize) -> Result<Option<Omega>, Undecided> {
    omega_among(rules, forgotten, forgotten, refinements)
}

/// The same, where only those forgotten atoms that rules tie to one of the `suspects` can be in conflict.
pub(crate) fn omega_among(
    rules: &[Rule],
    forgotten: &AtomSet,
    suspects: &AtomSet,
    refinements: usize,
) -> Result<Option<Omega>, Undecided> {
    let all: Vec<&Rule> = rules.iter().collect();
    let offset = first_unused(rules.iter().flat_map(Rule::atoms).chain(forgotten.iter().copied()));
    let twin = |atom: Atom| if forgotten.contains(&atom) { Atom::from_index(atom.index() + offset) } else { atom };
    let ignored: AtomSet = forgotten.iter().flat_map(|&atom| [atom, twin(atom)]).collect();
    let touched: Vec<&Rule> = rules.iter().filter(|rule| rule.atoms().any(|atom| forgotten.contains(&atom))).collect();
    let links = touched
        .iter()
        .enumerate()
        .flat_map(|(at, rule)| rule.atoms().filter(|atom| forgotten.contains(atom)).map(move |atom| (at, atom)));
    let mut undecided = None;
    for group in elp_graph::linked(touched.len(), links) {
        let group: Vec<&Rule> = group.into_iter().map(|at| touched[at]).collect();
        if !group.iter().flat_map(|rule| rule.atoms()).any(|atom| suspects.contains(&atom)) {
            continue;
        }
        let copy: Vec<Rule> = group.iter().map(|rule| rule.renamed(twin)).collect();
        let doubled = |rules: &[&Rule]| {
            unmatched(
                &rules.iter().copied().chain(&copy).collect::<Vec<_>>(),
                rules,
                &ignored,
                &mut Budget::new(refinements),
            )
        };
        // Other rules can only remove a conflict, so a group that has none by itself is cleared.
        if matches!(doubled(&group), Ok(None)) {
            continue;
        }
        match doubled(&all) {
            Ok(Some(found)) => return Ok(Some(explained(&all, forgotten, &group, found, offset))),
            Ok(None) => {}
            Err(limit) => undecided = Some(limit),
        }
    }
    undecided.map_or(Ok(None), Err)
}

fn explained(rules: &[&Rule], forgotten: &AtomSet, group: &[&Rule], found: Unmatched, offset: usize) -> Omega {
    let in_group: AtomSet = group.iter().flat_map(|rule| rule.atoms()).collect();
    let (first, twins): (Vec<Atom>, Vec<Atom>) = found.hidden.iter().partition(|atom| atom.index() < offset);
    let elsewhere = first.iter().copied().filter(|atom| !in_group.contains(atom));
    let second =
        elp_syntax::distinct(elsewhere.chain(twins.iter().map(|atom| Atom::from_index(atom.index() - offset))));
    let model = |hidden: &[Atom]| -> AtomSet { found.visible.iter().chain(hidden).copied().collect() };
    let support = |own: &[Atom], other: &[Atom]| Support {
        forgotten: own.to_vec(),
        // Were one support inside the other, it would have matched the model.
        only_here: support_difference(rules, forgotten, &model(own), &model(other)).unwrap_or_default(),
    };
    Omega { supports: [support(&first, &second), support(&second, &first)], model: found.visible }
}
