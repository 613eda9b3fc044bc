//! Unfounded sets of a model, within one component of the positive dependency graph.
//!
//! A fixpoint finds them in linear time. Only a head cycle or a non-monotone aggregate that is
//! active in the model calls for a second SAT solver (Leone, Rullo and Scarcello 1997).

use crate::circuit::{Circuit, TRUE, constant};
use crate::encode::over;
use crate::evaluate::body_holds;
use elp_graph::{Components, Occurrences, positive_edges};
use elp_syntax::{Atom, AtomSet, Recursion, Rule};

/// Sorted, nonempty unfounded subsets of the sorted `atoms`; none if they are well founded.
/// `rules` are those that define the atoms.
pub(crate) fn unfounded_sets<'a>(
    atoms: &[Atom],
    rules: impl Iterator<Item = &'a Rule>,
    model: &dyn Fn(Atom) -> bool,
) -> Vec<Vec<Atom>> {
    let inside = |atom: &Atom| atoms.binary_search(atom).is_ok();
    let is_active =
        |rule: &&Rule| body_holds(rule, model, model) && rule.head().iter().all(|head| inside(head) || !model(*head));
    let active: Vec<&Rule> = rules.filter(is_active).collect();
    let candidates: Vec<Atom> = atoms.iter().copied().filter(|&atom| model(atom)).collect();
    let is_hard = |rule: &&Rule| {
        rule.head().iter().filter(|&&head| model(head)).count() > 1
            || rule.aggregates().iter().any(|aggregate| aggregate.recursion() == Recursion::NonMonotone)
    };
    let unfounded = if active.iter().any(is_hard) {
        by_search(&candidates, &active, model)
    } else {
        by_fixpoint(&candidates, &active, model)
    };

    // The parts that depend on no other part are unfounded by themselves, and give stronger clauses.
    let edges: Vec<(Atom, Atom)> =
        positive_edges(active).filter(|(body, head)| unfounded.contains(body) && unfounded.contains(head)).collect();
    let parts = Components::new(candidates.into_iter().filter(|atom| unfounded.contains(atom)), edges.iter().copied());
    let dependent: AtomSet =
        edges.into_iter().filter(|&(body, head)| !parts.together(body, head)).map(|edge| edge.1).collect();
    parts
        .in_order()
        .filter(|(part, _)| !part.iter().any(|atom| dependent.contains(atom)))
        .map(|(part, _)| part.to_vec())
        .collect()
}

fn by_fixpoint(candidates: &[Atom], active: &[&Rule], model: &dyn Fn(Atom) -> bool) -> AtomSet {
    let mut unfounded: AtomSet = candidates.iter().copied().collect();
    let readers = Occurrences::in_rules(active.iter().copied(), Rule::positive_dependencies);
    let mut pending: Vec<usize> = (0..active.len()).collect();
    while let Some(at) = pending.pop() {
        let Some(&head) = active[at].head().iter().find(|head| unfounded.contains(head)) else { continue };
        if body_holds(active[at], &|atom| model(atom) && !unfounded.contains(&atom), model) {
            unfounded.remove(&head);
            pending.extend(readers.of(head));
        }
    }
    unfounded
}

fn by_search(candidates: &[Atom], active: &[&Rule], model: &dyn Fn(Atom) -> bool) -> AtomSet {
    let mut circuit = Circuit::new();
    let there = |atom: Atom| constant(model(atom));
    let kept = circuit.variables_below(candidates, &there);
    let here = over(&kept, &there);
    active.iter().for_each(|rule| circuit.require_rule(TRUE, rule, &here, &there));
    circuit.require(candidates.iter().map(|&atom| -here(atom)));
    if !circuit.solve(&[]) {
        return AtomSet::default();
    }
    candidates.iter().copied().filter(|&atom| !circuit.value(here(atom))).collect()
}
