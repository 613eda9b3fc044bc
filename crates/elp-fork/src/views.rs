//! The T-views of a small fork (Aguado et al. 2017, Definitions 4, 6 and 8), to be read.
//!
//! For `->` the definitions take the complement of the antecedent's support.

use crate::{Formula, Theory};
use elp_syntax::{Atom, AtomSet};
use std::collections::{BTreeMap, BTreeSet};

/// The most atoms for which views are listed: a support over them fits in 128 bits.
pub const MAX_VIEW_ATOMS: usize = 7;
/// The most maximal supports in one view.
const MAX_SUPPORTS: usize = 256;

/// Bit h is set if the set of atoms with the bits of h is a "here" world.
type Support = u128;

/// The maximal supports at one classical model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    /// The model (T).
    pub model: Vec<Atom>,
    /// Each support's "here" worlds, largest first. A program has one support at most.
    pub supports: Vec<Vec<Vec<Atom>>>,
}

/// The nonempty supports that have no other as a subset.
fn maximal(supports: impl IntoIterator<Item = Support>) -> Option<Vec<Support>> {
    let all: BTreeSet<Support> = supports.into_iter().filter(|&support| support != 0).collect();
    let mut kept: Vec<Support> = Vec::new();
    for support in all {
        kept.extend(kept.iter().all(|smaller| smaller & !support != 0).then_some(support));
        (kept.len() <= MAX_SUPPORTS).then_some(())?;
    }
    Some(kept)
}

fn worlds(wanted: impl Fn(usize) -> bool) -> Support {
    (0..1 << MAX_VIEW_ATOMS).filter(|&world| wanted(world)).fold(0, |support, world| support | 1 << world)
}

fn view(formula: &Formula, model: usize, atoms: &[Atom]) -> Option<Vec<Support>> {
    let all = worlds(|world| world & !model == 0);
    let support = |formula: &Formula| Some(view(formula, model, atoms)?.first().copied().unwrap_or(0));
    match formula {
        Formula::Atom(atom) => {
            atoms.binary_search(atom).ok().and_then(|at| maximal([all & worlds(|world| world >> at & 1 == 1)]))
        }
        Formula::And(parts) => parts.iter().try_fold(vec![all], |so_far, part| {
            maximal(view(part, model, atoms)?.into_iter().flat_map(|one| so_far.iter().map(move |other| one & other)))
        }),
        Formula::Or(parts) => maximal([parts.iter().try_fold(0, |so_far, part| Some(so_far | support(part)?))?]),
        Formula::Fork(parts) => {
            maximal(parts.iter().map(|part| view(part, model, atoms)).collect::<Option<Vec<_>>>()?.concat())
        }
        Formula::Implies(condition, consequent) => match support(condition)? {
            0 => Some(vec![all]),
            condition => maximal(view(consequent, model, atoms)?.into_iter().map(|support| all & !condition | support)),
        },
    }
}

impl Theory {
    /// The views that are not empty, with the `forgotten` atoms projected away. `None` if the fork
    /// has more than [`MAX_VIEW_ATOMS`] atoms or a view has hundreds of supports.
    pub fn views(&self, forgotten: &AtomSet) -> Option<Vec<View>> {
        let atoms = self.atoms();
        (atoms.len() <= MAX_VIEW_ATOMS).then_some(())?;
        let kept = (0..atoms.len()).filter(|&at| !forgotten.contains(&atoms[at])).fold(0, |set, at| set | 1 << at);
        let whole = Formula::And(self.0.clone());
        let members =
            |support: Support| (0..1usize << MAX_VIEW_ATOMS).rev().filter(move |&world| support >> world & 1 == 1);
        let mut projected: BTreeMap<usize, Vec<Support>> = BTreeMap::new();
        for model in 0..1 << atoms.len() {
            let is_vacuous =
                |support: Support| members(support).any(|world| world != model && world & kept == model & kept);
            for support in view(&whole, model, &atoms)?.into_iter().filter(|&support| !is_vacuous(support)) {
                projected
                    .entry(model & kept)
                    .or_default()
                    .push(members(support).fold(0, |projection, world| projection | 1 << (world & kept)));
            }
        }
        let set = |world: usize| -> Vec<Atom> {
            (0..atoms.len()).filter(|at| world >> at & 1 == 1).map(|at| atoms[at]).collect()
        };
        let listed = |(model, supports)| {
            Some(View {
                model: set(model),
                supports: maximal(supports)?.into_iter().map(|support| members(support).map(set).collect()).collect(),
            })
        };
        projected.into_iter().map(listed).collect()
    }
}
