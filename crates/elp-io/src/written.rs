//! Modules as text: a manifest and files that load as the same system, or one readable listing.

use crate::formats::check_sums;
use crate::formats::text::{predicate_or_atoms, write_statements};
use crate::{Error, manifest::VERSION};
use elp_core::{Module, Role};
use elp_syntax::{Atom, AtomTable, Rule, Symbols, predicate};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use std::io::Write;

/// The first line of a module's file.
pub(crate) const HEADER: &str = "% written by elp\n";
const MAX_FILE_NAME: usize = 80;

/// A file name for each module, which stays in its folder and differs from the others in any case.
pub(crate) fn file_names(modules: &[Module]) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let file_name = |(at, module): (usize, &Module)| {
        let is_safe = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-');
        let stem: String = module
            .name
            .trim_start_matches('-')
            .chars()
            .take(MAX_FILE_NAME)
            .map(|c| if is_safe(c) { c } else { '_' })
            .collect();
        let mut stem = if stem.is_empty() { "module".to_string() } else { stem };
        while !taken.insert(stem.to_lowercase()) {
            stem = format!("{stem}_{at}");
        }
        stem + ".lp"
    };
    modules.iter().enumerate().map(file_name).collect()
}

/// Selectors for the module's inputs, outputs and hidden atoms: a predicate where all its atoms
/// have one role, and else the atoms.
pub fn interface_lists(module: &Module, symbols: &Symbols) -> [Vec<String>; 3] {
    lists(module, symbols, |_, _| true)
}

/// A predicate is used only if `may_abbreviate` allows it for each of its atoms.
fn lists(module: &Module, symbols: &Symbols, may_abbreviate: impl Fn(Atom, Role) -> bool) -> [Vec<String>; 3] {
    let mut lists: [Vec<String>; 3] = Default::default();
    for (role, whole, atoms) in
        predicate_or_atoms(module.interface().map(|(atom, role)| (atom, role, may_abbreviate(atom, role))), symbols)
    {
        match whole.filter(|(_, arity)| *arity > 0) {
            Some((name, arity)) => lists[role as usize].push(format!("{name}/{arity}")),
            None => lists[role as usize].extend(atoms.into_iter().map(|atom| symbols.name(atom).to_string())),
        }
    }
    lists
}

/// The manifest, with each module in its file or, without `files`, inline.
pub(crate) fn manifest(modules: &[Module], files: Option<&[String]>, symbols: &Symbols) -> Result<Value, Error> {
    // An output predicate would claim the system's inputs of that predicate when it is read back.
    let is_output: AtomTable<()> = modules.iter().flat_map(|module| &module.outputs).copied().collect();
    let free = modules.iter().flat_map(|module| &module.inputs).filter(|&&atom| !is_output.contains(atom));
    let free: FxHashSet<(&str, usize)> = free.map(|&atom| predicate(symbols.name(atom))).collect();
    let entry = |(at, module): (usize, &Module)| {
        let occurs: AtomTable<()> = module.statements().flat_map(Rule::atoms).collect();
        let may_abbreviate = |atom: Atom, role: Role| {
            occurs.contains(atom) && (role != Role::Output || !free.contains(&predicate(symbols.name(atom))))
        };
        let [input, output, hidden] = lists(module, symbols, may_abbreviate);
        let (key, content) = match files {
            Some(files) => ("files", json!([files[at]])),
            None => {
                let mut text = Vec::new();
                write_statements(&mut text, module, symbols)?;
                ("program", json!(String::from_utf8_lossy(&text)))
            }
        };
        Ok(json!({ "name": module.name, key: content, "input": input, "output": output, "hidden": hidden }))
    };
    Ok(
        json!({ "version": VERSION, "modules": modules.iter().enumerate().map(entry).collect::<Result<Vec<Value>, Error>>()? }),
    )
}

/// A manifest that holds the modules' rules itself.
pub fn manifest_json(modules: &[Module], symbols: &Symbols) -> Result<Value, Error> {
    manifest(modules, None, symbols)
}

/// A manifest laid out for reading: one key a line, and each list on its line.
pub fn manifest_text(manifest: &Value) -> String {
    fn object(value: &Value, indent: &str) -> String {
        let inner = format!("{indent}  ");
        let member = |(key, value): (&String, &Value)| match value.as_array() {
            Some(modules) if key == "modules" => {
                let modules: Vec<String> = modules
                    .iter()
                    .map(|module| format!("\n{inner}  {}", object(module, &format!("{inner}  "))))
                    .collect();
                format!("{inner}\"modules\": [{}\n{inner}]", modules.join(","))
            }
            Some(items) => format!(
                "{inner}{}: [{}]",
                json!(key),
                items.iter().map(Value::to_string).collect::<Vec<String>>().join(", ")
            ),
            None => format!("{inner}{}: {value}", json!(key)),
        };
        value.as_object().map_or(value.to_string(), |members| {
            format!("{{\n{}\n{indent}}}", members.iter().map(member).collect::<Vec<String>>().join(",\n"))
        })
    }
    object(manifest, "") + "\n"
}

pub(crate) fn write_module_file(out: &mut dyn Write, module: &Module, symbols: &Symbols) -> Result<(), Error> {
    out.write_all(HEADER.as_bytes())?;
    write_statements(out, module, symbols)
}

/// Writes the modules one after another, each under comments with its name and its interface.
pub fn write_modules(out: &mut dyn Write, modules: &[Module], symbols: &Symbols) -> Result<(), Error> {
    modules.iter().try_for_each(|module| check_sums(module, symbols))?;
    for (at, module) in modules.iter().enumerate() {
        writeln!(out, "{}% module {}", if at == 0 { "" } else { "\n" }, module.name)?;
        for (label, list) in ["input", "output", "hidden"]
            .iter()
            .zip(interface_lists(module, symbols))
            .filter(|(_, list)| !list.is_empty())
        {
            writeln!(out, "%   {label}: {}", list.join(", "))?;
        }
        write_statements(out, module, symbols)?;
    }
    Ok(())
}
