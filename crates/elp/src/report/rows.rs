//! The rules before and after, side by side and grouped by the predicate that they define.

use elp_core::Declaration;
use elp_syntax::{Atom, AtomSet, Rule, Symbols, predicate};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

/// A statement's text, with the position of its module.
type Cell = (usize, String);

#[derive(Default)]
struct Row {
    before: Vec<Cell>,
    after: Vec<Cell>,
}

/// A rule or a cost.
struct Statement<'a> {
    module: usize,
    rule: &'a Rule,
    /// Its group if it has no head.
    headless: &'static str,
    text: String,
}

fn statements<'a>(
    symbols: &Symbols,
    modules: &[&'a Declaration],
    names: &mut IndexMap<&'a str, ()>,
) -> Vec<Statement<'a>> {
    let mut all = Vec::new();
    for declaration in modules {
        let module = names.insert_full(&declaration.name, ()).0;
        all.extend(declaration.rules.iter().map(|rule| Statement {
            module,
            rule,
            headless: "constraints",
            text: symbols.rule_text(rule),
        }));
        all.extend(declaration.costs.iter().map(|cost| Statement {
            module,
            rule: &cost.body,
            headless: if cost.entry().is_cost() { "costs" } else { "directives" },
            text: symbols.cost_text(cost),
        }));
    }
    all
}

fn title(symbols: &Symbols, statement: &Statement) -> String {
    match statement.rule.head().first().map(|&head| predicate(symbols.label(head))) {
        Some((name, 0)) => name.to_string(),
        Some((name, arity)) => format!("{name}/{arity}"),
        None => statement.headless.to_string(),
    }
}

/// The page's data. A row is a status, the statements before, and the statements after.
pub(super) fn groups(
    symbols: &Symbols,
    before: &[&Declaration],
    after: Option<&[&Declaration]>,
    forgotten: &[Atom],
) -> Value {
    let (mut names, forgotten): (_, AtomSet) = (IndexMap::new(), forgotten.iter().copied().collect());
    let (old, new) =
        (statements(symbols, before, &mut names), statements(symbols, after.unwrap_or(before), &mut names));
    let mut unmatched: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    new.iter().enumerate().rev().for_each(|(at, statement)| unmatched.entry(&statement.text).or_default().push(at));
    let mut is_matched = vec![false; new.len()];

    // Changed statements meet in the row of their head, or else of their first remaining atom.
    let anchor = |statement: &Statement| {
        statement
            .rule
            .head()
            .first()
            .copied()
            .or_else(|| statement.rule.atoms().filter(|atom| !forgotten.contains(atom)).min())
    };
    let mut changed: IndexMap<String, IndexMap<Option<Atom>, Row>> = IndexMap::new();
    let mut kept: IndexMap<String, Vec<Value>> = IndexMap::new();
    for statement in &old {
        let rows = kept.entry(title(symbols, statement)).or_default();
        match unmatched.get_mut(statement.text.as_str()).and_then(Vec::pop) {
            Some(at) => {
                is_matched[at] = true;
                let (from, to) = (statement.module, new[at].module);
                rows.push(if from == to {
                    json!(["unchanged", [[from, statement.text]]])
                } else {
                    json!(["moved", [[from, statement.text]], [[to, statement.text]]])
                });
            }
            None => changed
                .entry(title(symbols, statement))
                .or_default()
                .entry(anchor(statement))
                .or_default()
                .before
                .push((statement.module, statement.text.clone())),
        }
    }
    for (statement, _) in new.iter().zip(is_matched).filter(|(_, is_matched)| !is_matched) {
        kept.entry(title(symbols, statement)).or_default();
        changed
            .entry(title(symbols, statement))
            .or_default()
            .entry(anchor(statement))
            .or_default()
            .after
            .push((statement.module, statement.text.clone()));
    }
    let group = |(title, kept): (String, Vec<Value>)| {
        let rows = changed
            .swap_remove(&title)
            .unwrap_or_default()
            .into_values()
            .map(|row| json!([if row.after.is_empty() { "removed" } else { "changed" }, row.before, row.after]));
        json!({ "title": title, "rows": rows.chain(kept).collect::<Value>() })
    };
    json!({ "compares": after.is_some(), "modules": names.keys().collect::<Vec<_>>(), "groups": kept.into_iter().map(group).collect::<Value>() })
}
