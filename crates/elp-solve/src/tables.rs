//! The HT-models of a small program, and the sets that define F_UP from them (Gonçalves et al.
//! 2019, section 3). These are listed in full, to be read.

use crate::evaluate::rule_holds;
use elp_syntax::{Atom, AtomSet, Rule};
use std::collections::{BTreeMap, BTreeSet};

/// The most atoms for which tables are made: 3¹⁰ interpretations.
pub const MAX_TABLE_ATOMS: usize = 10;

/// Every HT-model ⟨X,Y⟩ over the sorted `atoms`, or `None` if there are too many atoms.
pub fn ht_models(rules: &[Rule], atoms: &[Atom]) -> Option<Vec<(Vec<Atom>, Vec<Atom>)>> {
    (atoms.len() <= MAX_TABLE_ATOMS).then_some(())?;
    let members =
        |set: usize| -> Vec<Atom> { (0..atoms.len()).filter(|at| set >> at & 1 == 1).map(|at| atoms[at]).collect() };
    let has = |set: usize, atom: Atom| atoms.binary_search(&atom).is_ok_and(|at| set >> at & 1 == 1);
    let holds = |here: usize, there: usize| {
        rules.iter().all(|rule| rule_holds(rule, &|atom| has(here, atom), &|atom| has(there, atom)))
    };
    let totals = (0..1 << atoms.len()).filter(|&there| holds(there, there));
    let pairs =
        totals.flat_map(|there| (0..=there).filter(move |here| here & !there == 0).map(move |here| (here, there)));
    Some(
        pairs
            .filter(|&(here, there)| holds(here, there))
            .map(|(here, there)| (members(here), members(there)))
            .collect(),
    )
}

/// One element A of Sel, with its N.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    /// The forgotten atoms that complete Y to a model (A).
    pub forgotten: Vec<Atom>,
    /// The "here" worlds of that model's non-total HT-models, less the forgotten atoms (N).
    pub non_total: BTreeSet<Vec<Atom>>,
}

/// What F_UP looks at for one Y.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableRow {
    /// The remaining atoms that are true (Y).
    pub model: Vec<Atom>,
    /// Sel, which is not empty.
    pub selections: Vec<Selection>,
    /// Whether Y is a total model of the result (Y ∈ T).
    pub is_total: bool,
    /// The intersections of one set from each N (SInt).
    pub intersections: BTreeSet<Vec<Atom>>,
}

/// N for each selection: the non-total here-worlds, without the forgotten atoms.
type NonTotal = BTreeMap<Vec<Atom>, BTreeSet<Vec<Atom>>>;

/// A row for each Y whose Sel is not empty, from all the HT-models of a program.
pub fn uniform_table(models: &[(Vec<Atom>, Vec<Atom>)], forgotten: &AtomSet) -> Vec<TableRow> {
    let parted = |set: &[Atom]| -> (Vec<Atom>, Vec<Atom>) { set.iter().partition(|atom| forgotten.contains(atom)) };
    let mut rows: BTreeMap<Vec<Atom>, NonTotal> = BTreeMap::new();
    for (here, there) in models {
        let (selected, model) = parted(there);
        rows.entry(model).or_default().entry(selected).or_default().extend((here != there).then(|| parted(here).1));
    }
    let row = |(model, selections): (Vec<Atom>, NonTotal)| {
        let meet = |one: &Vec<Atom>, other: &Vec<Atom>| -> Vec<Atom> {
            one.iter().copied().filter(|atom| other.contains(atom)).collect()
        };
        let intersections = selections.values().fold(BTreeSet::from([model.clone()]), |so_far, non_total| {
            so_far.iter().flat_map(|one| non_total.iter().map(move |other| meet(one, other))).collect()
        });
        let is_total = selections.values().any(|non_total| !non_total.contains(&model));
        let selections =
            selections.into_iter().map(|(forgotten, non_total)| Selection { forgotten, non_total }).collect();
        TableRow { model, selections, is_total, intersections }
    };
    rows.into_iter().map(row).collect()
}
