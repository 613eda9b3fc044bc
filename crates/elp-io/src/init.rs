//! A manifest proposed from clingo files, by the predicates that each defines and reads.

use crate::decode::Source;
use crate::grounding::{Predicate, Prepared};
use crate::{Error, Loader, manifest::VERSION};
use elp_syntax::Selector;
use indexmap::IndexSet;
use serde_json::{Value, json};
use std::path::{Component, Path, PathBuf};

/// The path that leads from `folder` to `file`, with `/` between its parts.
fn relative(file: &Path, folder: &Path) -> Result<String, Error> {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path));
    let (file, folder) = (resolved(file)?, resolved(&Path::new(".").join(folder))?);
    let common = file.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(common).map(|_| Component::ParentDir);
    Ok(up
        .chain(file.components().skip(common))
        .map(|part| part.as_os_str().to_string_lossy())
        .collect::<Vec<_>>()
        .join("/"))
}

fn listed<'a>(predicates: impl Iterator<Item = &'a Predicate>) -> Vec<String> {
    predicates.map(|(name, arity)| if *arity == 0 { name.clone() } else { format!("{name}/{arity}") }).collect()
}

fn identity(source: &Source) -> Option<PathBuf> {
    std::fs::canonicalize(&source.name).ok()
}

/// Whether the file has another among those that it includes.
fn includes(file: &Prepared, other: &Source) -> bool {
    file.sources[1..].iter().any(|source| identity(source) == identity(other))
}

/// The files, each once. One that another includes is left to that one, unless it holds only facts.
/// A file of facts that several include is added, so that it becomes data.
fn read_files(loader: &mut Loader, files: &[PathBuf]) -> Result<Vec<(PathBuf, Prepared)>, Error> {
    let allows_scripts = loader.settings.allow_scripts;
    let mut read: Vec<(PathBuf, Prepared)> = Vec::new();
    let is_new = |read: &[(PathBuf, Prepared)], source: &Source| {
        read.iter().all(|(_, file)| identity(&file.sources[0]) != identity(source))
    };
    for path in files {
        let source = loader.sources.read(path)?;
        if crate::manifest::is_manifest(&source) || crate::Format::of(&source.text) != crate::Format::Lp {
            return Err(source.error(0, "this is not a clingo file", "give `init` the text files of an encoding"));
        }
        if is_new(&read, &source) {
            read.push((path.clone(), Prepared::new(vec![source], &mut loader.sources, true, allows_scripts)?));
        }
    }
    let included: Vec<Source> = read.iter().flat_map(|(_, file)| file.sources[1..].to_vec()).collect();
    for source in included {
        if is_new(&read, &source) && read.iter().filter(|(_, file)| includes(file, &source)).count() > 1 {
            let file = Prepared::new(vec![source], &mut loader.sources, true, allows_scripts)?;
            read.extend(file.has_only_facts.then(|| (PathBuf::from(&file.sources[0].name), file)));
        }
    }
    for at in (0..read.len()).rev() {
        let file = &read[at].1;
        if !file.has_only_facts && read.iter().any(|(_, other)| includes(other, &file.sources[0])) {
            read.remove(at);
        }
    }
    Ok(read)
}

/// A manifest for the files, with paths relative to `folder`.
///
/// A file of nothing but facts is data, and each other file is a module. What it defines is output
/// if another reads it or a `#show` names it. What it reads and nobody gives as data is input, as
/// are its `#external`s. The rest is hidden.
pub fn propose_manifest(loader: &mut Loader, files: &[PathBuf], folder: &Path) -> Result<Value, Error> {
    let read = read_files(loader, files)?;
    for (path, _) in read.iter().filter(|(_, file)| file.text.contains("__show(")) {
        let loss = "shows terms, which a manifest leaves out; to keep them, make each the head of a rule";
        loader.warnings.push(format!("{} {loss}", path.display()));
    }
    let shown: IndexSet<Predicate> = read
        .iter()
        .flat_map(|(_, file)| &file.show.predicates)
        .map(Selector::predicate)
        .map(|(name, arity)| (name.to_string(), arity))
        .collect();
    // Facts for a predicate that rules define elsewhere are evaluated into that module all the same.
    let has_rules = read.iter().any(|(_, file)| !file.has_only_facts);
    let (data, modules): (Vec<_>, Vec<_>) = read.iter().partition(|(_, file)| has_rules && file.has_only_facts);
    let given: IndexSet<&Predicate> = data.iter().flat_map(|(_, file)| &file.defines).collect();

    let mut names: IndexSet<String> = IndexSet::new();
    let mut entries = Vec::new();
    for (at, (path, file)) in modules.iter().enumerate() {
        let others = || modules.iter().enumerate().filter(|(other, _)| *other != at).map(|(_, (_, other))| other);
        let is_wanted = |predicate: &&Predicate| {
            let (name, arity) = predicate;
            let complement = (name.strip_prefix('-').map_or_else(|| format!("-{name}"), str::to_string), *arity);
            shown.contains(*predicate)
                || others().any(|other| other.defines.contains(&complement) || other.externals.contains(&complement))
                || others().any(|other| other.reads.contains(*predicate) || other.externals.contains(*predicate))
                || others().any(|other| other.defines.contains(*predicate))
        };
        let is_supplied = |predicate: &Predicate| {
            others().any(|other| other.defines.contains(predicate) || other.externals.contains(predicate))
        };
        let needed = file.reads.iter().filter(|&predicate| !given.contains(predicate) || is_supplied(predicate));
        let input: IndexSet<&Predicate> =
            file.externals.iter().chain(needed).filter(|&predicate| !file.defines.contains(predicate)).collect();
        let (output, hidden): (Vec<&Predicate>, Vec<&Predicate>) = file.defines.iter().partition(is_wanted);
        let mut name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        while !names.insert(name.clone()) {
            name.push('_');
        }
        let [input, output, hidden] =
            [input.into_iter().collect(), output, hidden].map(|list: Vec<&Predicate>| listed(list.into_iter()));
        entries.push(json!({ "name": name, "files": [relative(path, folder)?], "input": input, "output": output, "hidden": hidden }));
    }
    let data = data.iter().map(|(path, _)| relative(path, folder)).collect::<Result<Vec<String>, Error>>()?;
    Ok(json!({ "version": VERSION, "data": data, "modules": entries }))
}
