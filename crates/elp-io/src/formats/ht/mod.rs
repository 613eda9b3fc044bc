//! A program as the list of its HT-models: the atoms, then one model a line.
//!
//! ```text
//! atoms: a, b
//! <{}, {a, b}>
//! <{a, b}, {a, b}>
//! ```

mod cover;
mod parse;

use crate::Error;
use crate::decode::Source;
use elp_syntax::{Atom, AtomTable, Rule, Symbols};
use std::io::Write;
use std::path::Path;

/// Whether the file is a list of HT-models, by its name or by its first two lines.
pub(crate) fn is_ht(source: &Source) -> bool {
    if Path::new(&source.name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ht")) {
        return true;
    }
    // `atoms : a.` is a rule of clingo's, which may go on in the next line, but not as a model does.
    let mut lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    let has_no_period = |line: &str| !line.split('%').next().unwrap_or(line).trim_end().ends_with('.');
    lines.next().is_some_and(|first| first.starts_with("atoms:") && has_no_period(first))
        && lines.next().is_none_or(|second| second.starts_with(['<', '⟨', '{']) && has_no_period(second))
}

/// The source itself, or for a list of HT-models the text of a program with exactly those. Its rules all
/// stand on the line of the atoms, which messages then name.
pub(crate) fn as_program(source: Source) -> Result<Source, Error> {
    if !is_ht(&source) {
        return Ok(source);
    }
    let table = parse::table(&source)?;
    let rules = cover::rules(table.symbols.len(), table.models).map_err(|_| {
        let message = format!("{} has models too irregular to find a small program for", source.name);
        Error::limit(message, "list the models over fewer atoms, or give the program as rules")
    })?;

    let mut text = "\n".repeat(table.line - 1);
    for rule in &rules {
        text.extend([table.symbols.rule_text(rule).as_str(), " "]);
    }
    // An atom that is free in every model is in no rule, and is an atom of the program all the same.
    let is_in_rule: AtomTable<()> = rules.iter().flat_map(Rule::atoms).collect();
    for atom in table.symbols.atoms().filter(|&atom| !is_in_rule.contains(atom)) {
        text += &format!("#show {name} : {name}. ", name = table.symbols.name(atom));
    }
    Ok(Source { text, saved: Default::default(), ..source })
}

/// Writes the atoms, and each model ⟨X,Y⟩ over them. Both are sorted by name, whatever order they come in.
pub fn write_ht_models(
    out: &mut dyn Write,
    atoms: &[Atom],
    models: &[(Vec<Atom>, Vec<Atom>)],
    symbols: &Symbols,
) -> Result<(), Error> {
    let names = |atoms: &[Atom]| {
        let mut names: Vec<&str> = atoms.iter().map(|&atom| symbols.name(atom)).collect();
        names.sort_unstable();
        names
    };
    let mut lines: Vec<(Vec<&str>, Vec<&str>)> =
        models.iter().map(|(here, there)| (names(here), names(there))).collect();
    lines.sort_by(|(x, y), (other_x, other_y)| {
        (y.len(), y, x.len(), x).cmp(&(other_y.len(), other_y, other_x.len(), other_x))
    });
    writeln!(out, "{}", format!("atoms: {}", names(atoms).join(", ")).trim_end())?;
    for (here, there) in lines {
        writeln!(out, "<{{{}}}, {{{}}}>", here.join(", "), there.join(", "))?;
    }
    Ok(())
}
