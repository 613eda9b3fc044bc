//! The tables of the papers, for small inputs.

use crate::error::{Error, Result};
use crate::names::{Atoms, Names};
use elp_fork::Theory;
use elp_solve::MAX_TABLE_ATOMS;
use elp_syntax::mention::TABLES;
use elp_syntax::{Atom, AtomSet, Rule, atoms_of};
use serde::Serialize;

pub use elp_fork::MAX_VIEW_ATOMS;

/// The HT-models of a program, and the sets that F_UP is defined by (Gonçalves et al. 2019).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tables {
    /// The HT-models. Those with one there-world stand together.
    pub ht_models: Vec<HtModel>,
    /// A row for each set Y of remaining atoms.
    pub rows: Vec<TableRow>,
}

/// An HT-model ⟨X,Y⟩.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HtModel {
    /// X
    pub here: Atoms,
    /// Y
    pub there: Atoms,
}

/// What F_UP makes of one set of remaining atoms.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TableRow {
    /// Y
    #[serde(rename = "Y")]
    pub model: Atoms,
    /// Whether Y is in T.
    #[serde(rename = "in_T")]
    pub is_total: bool,
    /// Sel
    #[serde(rename = "Sel")]
    pub selections: Vec<TableSelection>,
    /// SInt
    #[serde(rename = "SInt")]
    pub intersections: Vec<Atoms>,
}

/// A member of Sel.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TableSelection {
    /// The forgotten atoms that are true.
    #[serde(rename = "A")]
    pub forgotten: Atoms,
    /// The here-worlds that are not total.
    #[serde(rename = "N")]
    pub non_total: Vec<Atoms>,
}

/// A T-view of a fork (Aguado et al. 2017).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct View {
    /// T
    #[serde(rename = "T")]
    pub model: Atoms,
    /// The maximal supports.
    pub supports: Vec<Vec<Atoms>>,
}

fn sets(sets: impl IntoIterator<Item = Vec<Atom>>, names: &Names) -> Vec<Atoms> {
    sets.into_iter().map(|set| names.atoms(set)).collect()
}

pub(super) fn tables(rules: &[Rule], forgotten: &AtomSet, names: &Names) -> Result<Tables> {
    let atoms = atoms_of(rules);
    let Some(models) = elp_solve::ht_models(rules, &atoms) else {
        return Err(Error::limit(
            format!("{TABLES} is limited to {MAX_TABLE_ATOMS} atoms, and this program has {}", atoms.len()),
            format!("leave out {TABLES}, or cut the program down"),
        ));
    };
    let mut rows = Vec::new();
    for row in elp_solve::uniform_table(&models, forgotten) {
        let selections = row.selections.into_iter().map(|selection| TableSelection {
            forgotten: names.atoms(selection.forgotten),
            non_total: sets(selection.non_total, names),
        });
        rows.push(TableRow {
            model: names.atoms(row.model),
            is_total: row.is_total,
            selections: selections.collect(),
            intersections: sets(row.intersections, names),
        });
    }
    let ht_models =
        models.into_iter().map(|(here, there)| HtModel { here: names.atoms(here), there: names.atoms(there) });
    Ok(Tables { ht_models: ht_models.collect(), rows })
}

pub(super) fn views(theory: &Theory, forgotten: &AtomSet, names: &Names) -> Option<Vec<View>> {
    let named = |view: elp_fork::View| View {
        model: names.atoms(view.model),
        supports: view.supports.into_iter().map(|support| sets(support, names)).collect(),
    };
    Some(theory.views(forgotten)?.into_iter().map(named).collect())
}
