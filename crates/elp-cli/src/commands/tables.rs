//! Tables of `explain`, and the layout of any table.

use crate::failure::{Exit, Failure};
use crate::run::Run;
use elp_fork::{MAX_VIEW_ATOMS, Theory};
use elp_solve::{MAX_TABLE_ATOMS, TableRow, ht_models, uniform_table};
use elp_syntax::{Atom, AtomSet, Rule, atoms_of};
use serde_json::{Value, json};

/// Rows with their columns lined up.
pub fn aligned(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:<width$}"))
            .collect::<Vec<String>>()
            .join("  ")
            .trim_end()
            .to_string()
    };
    rows.iter().map(line).collect::<Vec<String>>().join("\n")
}

fn sets_text<'a>(run: &Run, sets: impl IntoIterator<Item = &'a Vec<Atom>>) -> String {
    Some(sets.into_iter().map(|set| run.set_text(set)).collect::<Vec<String>>().join(" "))
        .filter(|text| !text.is_empty())
        .unwrap_or("-".to_string())
}

fn sets_json<'a>(run: &Run, sets: impl IntoIterator<Item = &'a Vec<Atom>>) -> Value {
    sets.into_iter().map(|set| json!(run.labels(set))).collect()
}

/// The HT-models and the sets of F_UP as text. Their JSON is added to the object.
pub fn uniform(run: &Run, rules: &[Rule], forgotten: &AtomSet, object: &mut Value) -> Result<String, Failure> {
    let atoms = atoms_of(rules);
    let too_large = || {
        Failure::new(
            Exit::Limit,
            format!("--tables is limited to {MAX_TABLE_ATOMS} atoms, and this program has {}", atoms.len()),
            "leave out --tables, or cut the program down",
        )
    };
    let models = ht_models(rules, &atoms).ok_or_else(too_large)?;
    let table = uniform_table(&models, forgotten);
    let row_json = |row: &TableRow| {
        let selections: Vec<Value> = row
            .selections
            .iter()
            .map(|one| json!({ "A": run.labels(&one.forgotten), "N": sets_json(run, &one.non_total) }))
            .collect();
        json!({ "Y": run.labels(&row.model), "in_T": row.is_total, "Sel": selections, "SInt": sets_json(run, &row.intersections) })
    };
    object["ht_models"] =
        models.iter().map(|(here, there)| json!({ "here": run.labels(here), "there": run.labels(there) })).collect();
    object["tables"] = table.iter().map(row_json).collect();

    let by_total = models
        .chunk_by(|one, other| one.1 == other.1)
        .map(|pairs| vec![run.set_text(&pairs[0].1), sets_text(run, pairs.iter().map(|pair| &pair.0))]);
    let listing = aligned([vec!["there".to_string(), "here".to_string()]].into_iter().chain(by_total).collect());
    let mut rows = vec![["Y", "in T", "SInt", "Sel", "N"].map(str::to_string).to_vec()];
    for row in &table {
        let mut lead = vec![
            run.set_text(&row.model),
            if row.is_total { "yes" } else { "no" }.to_string(),
            sets_text(run, &row.intersections),
        ];
        for selection in &row.selections {
            rows.push(
                [
                    std::mem::replace(&mut lead, vec![String::new(); 3]),
                    vec![run.set_text(&selection.forgotten), sets_text(run, &selection.non_total)],
                ]
                .concat(),
            );
        }
    }
    Ok(format!("\n{} HT-models\n{listing}\n\n{}\n", models.len(), aligned(rows)))
}

/// The T-views of a fork as text. Their JSON is added to the object.
pub fn views(run: &Run, theory: &Theory, forgotten: &AtomSet, object: &mut Value) -> String {
    let Some(views) = theory.views(forgotten) else {
        return format!("the T-views are listed only for small forks, of up to {MAX_VIEW_ATOMS} atoms");
    };
    object["views"] = views.iter().map(|view| json!({ "T": run.labels(&view.model), "supports": view.supports.iter().map(|support| sets_json(run, support)).collect::<Value>() })).collect();
    let rows = views.iter().map(|view| {
        vec![
            run.set_text(&view.model),
            view.supports
                .iter()
                .map(|support| format!("[{}]", sets_text(run, support)))
                .collect::<Vec<String>>()
                .join(" "),
        ]
    });
    aligned([vec!["T".to_string(), "maximal supports".to_string()]].into_iter().chain(rows).collect())
}
