//! Least support: the rules that mention the atoms become their F_SP result. Strong.
//!
//! ```text
//! {q}. a :- q.    less q is    {a}.
//! ```
//!
//! **Why it is right.** Each way to give the forgotten atoms values supports a set Y of the others with
//! some here-worlds, and a context can make Y stable if it excludes those of one way. Where one way's
//! here-worlds are among those of all others, that way alone decides, and a program with just these
//! HT-models stands for the original. Where there is no least way the criterion Ω holds, and no program does.
//!
//! **Bound.** The HT-models are found on a decision diagram, within its limits on nodes and work.
//!
//! **Source.** Gonçalves, Knorr and Leite 2016. The sets are those of Berthold 2022, section 2.

use super::work::{Attempt, Miss, Stage, Target, Work};
use crate::diagram::Diagram;
use crate::{ForgetError, Guarantee};
use elp_graph::{Occurrences, positive_edges};
use elp_syntax::{Atom, AtomSet, Rule};

/// Where modular is enough, a strong result is looked for in at most this many rules.
const FEW_RULES: usize = 12;

pub(super) fn attempt(work: &mut Work, target: &Target) -> Attempt {
    if work.aim != Guarantee::Modular {
        return replace(work, target.atoms, None);
    }
    // Relaxing is cheap, so this is worth it only where it is quick and adds no rule.
    match work.store.mentioning(target.atoms).len() {
        rules if rules <= FEW_RULES && target.stage == Stage::Cluster => replace(work, target.atoms, Some(rules)),
        _ => Err(Miss::DoesNotApply),
    }
}

/// Replaces the rules that mention the sorted atoms by as many as the budget has left, and at most `most`.
pub(super) fn replace(work: &mut Work, atoms: &[Atom], most: Option<usize>) -> Attempt {
    assert!(!atoms.is_empty() && atoms.is_sorted(), "there are atoms, and they are sorted");
    let is_strong = work.aim == Guarantee::Strong;
    let (ids, rules) = work.rules_with(atoms);
    let left = work.store.left(work.budget, &ids).rules;
    let most = most.map_or(left, |most| most.min(left));
    let mut diagram = Diagram::for_rules(&rules, atoms, most)?.within(&work.effort);
    let supports = diagram.supports(&rules)?;
    // Under a strong aim, the rest of the system may rule the conflict out. The caller then decides Ω for all of it.
    if supports.has_conflict && !(is_strong && is_whole_cluster(work, atoms, &rules)) {
        return Err(miss_for_conflict(work));
    }

    let new = diagram.rules_for(&supports.common)?;
    if let Some(&input) = new.iter().flat_map(Rule::head).find(|head| work.inputs.binary_search(head).is_ok()) {
        return Err(if is_strong { Miss::Refused(ForgetError::DefinesInput(input)) } else { Miss::DoesNotApply });
    }
    if !is_strong && !closes_no_cycle(work, &rules, &new) {
        return Err(Miss::DoesNotApply);
    }
    work.store.replace(&ids, new, work.budget)?;
    work.state.is_strong_unless_omega |= supports.has_conflict;
    Ok(())
}

fn is_whole_cluster(work: &Work, atoms: &[Atom], rules: &[Rule]) -> bool {
    rules.iter().flat_map(Rule::atoms).all(|atom| atoms.binary_search(&atom).is_ok() || !work.remaining.contains(&atom))
}

/// Under a strong aim, a cost on a remaining atom is what kept these from going with their whole cluster.
fn miss_for_conflict(work: &Work) -> Miss {
    for cost in work.costs.iter().filter(|_| work.aim == Guarantee::Strong) {
        if let Some(atom) = cost.body.atoms().find(|atom| work.remaining.contains(atom)) {
            return Miss::Refused(ForgetError::Cost { atom, cost: cost.clone() });
        }
    }
    Miss::DoesNotApply
}

/// Whether each new positive edge follows an old path, or starts where no edge ends.
fn closes_no_cycle(work: &Work, old: &[Rule], new: &[Rule]) -> bool {
    let successors = Occurrences::new(positive_edges(old).map(|(body, head)| (body, head.index())));
    let mut edges: Vec<(Atom, Atom)> = positive_edges(new).collect();
    edges.sort_unstable();
    edges.dedup();
    let targets: AtomSet = edges.iter().map(|&(_, head)| head).collect();
    let is_source = |atom: Atom| {
        if work.inputs.binary_search(&atom).is_ok() {
            return work.task.system_inputs.contains(atom);
        }
        let has_edge = |id: usize| work.store.rule(id).positive_dependencies().next().is_some();
        !targets.contains(&atom) && !work.store.defining(&[atom]).into_iter().any(has_edge)
    };
    edges.chunk_by(|one, other| one.0 == other.0).all(|from_one_atom| {
        let (start, _) = from_one_atom[0];
        let (mut reached, mut pending) = (AtomSet::default(), vec![start]);
        while let Some(atom) = pending.pop() {
            pending.extend(successors.of(atom).map(Atom::from_index).filter(|&next| reached.insert(next)));
        }
        from_one_atom.iter().all(|(_, head)| reached.contains(head)) || is_source(start)
    })
}
