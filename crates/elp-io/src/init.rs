//! A manifest proposed from clingo files, by the predicates that each defines and reads.

use crate::decode::Source;
use crate::grounding::Bundle;
use crate::{Error, Loader, manifest::VERSION};
use elp_core::{Account, InputKind};
use elp_encoding::{Directive, Head, Predicate, Statement};
use indexmap::IndexSet;
use serde_json::{Value, json};
use std::path::{Component, Path, PathBuf};

/// A file that becomes a module or data, with what it includes.
struct Candidate {
    source: Source,
    bundle: Bundle,
    has_only_facts: bool,
}

/// Whether grounding makes facts of the statement, or nothing at all.
fn gives_only_facts(statement: &Statement) -> bool {
    match &statement.head {
        Head::Directive(Directive::Project(_) | Directive::IncludeLibrary(_)) => false,
        Head::Directive(_) => true,
        _ => {
            statement.normal_head().is_some()
                && statement.reads().is_empty()
                && statement.theory_atom().is_none()
                && !elp_core::never_applies(statement)
        }
    }
}

impl Candidate {
    fn new(loader: &mut Loader, source: Source, is_elsewhere: &dyn Fn(&Path) -> bool) -> Result<Candidate, Error> {
        let text = crate::formats::ht::as_program(source.clone())?;
        let bundle =
            Bundle::new(vec![text], &mut |path, includer| loader.sources.read_included(path, includer), is_elsewhere)?;
        let has_only_facts = bundle.stretches.iter().all(|stretch| stretch.part.is_base())
            && bundle.statements().all(|(_, statement)| gives_only_facts(statement));
        Ok(Candidate { source, bundle, has_only_facts })
    }

    fn is(&self, other: &Source) -> bool {
        self.source.identity() == other.identity()
    }

    fn includes(&self, other: &Source) -> bool {
        self.bundle.files[1..].iter().any(|file| file.source.identity() == other.identity())
    }

    fn path(&self) -> &Path {
        self.source.file.as_ref().map_or(Path::new("-"), |paths| &paths.named)
    }
}

/// The files, each once. One that another includes is left to that one, unless it holds only facts without a body.
/// One that several include stands alone, so that it counts once.
fn candidates(loader: &mut Loader, paths: &[PathBuf]) -> Result<Vec<Candidate>, Error> {
    let mut files: Vec<Candidate> = Vec::new();
    for path in paths {
        let source = loader.sources.read(path)?;
        if crate::manifest::is_manifest(&source) || crate::Format::of(&source.text) != crate::Format::Lp {
            return Err(source.error(0, "this is not a clingo file", "give `init` the text files of an encoding"));
        }
        if !files.iter().any(|file| file.is(&source)) {
            files.push(Candidate::new(loader, source, &|_| false)?);
        }
    }
    for at in (0..files.len()).rev() {
        let is_data = files[at].has_only_facts && files[at].bundle.statements().all(|(_, one)| one.body.is_empty());
        if !is_data && files.iter().any(|other| other.includes(&files[at].source)) {
            files.remove(at);
        }
    }
    let mut common: Vec<Source> = Vec::new();
    for included in files.iter().flat_map(|file| &file.bundle.files[1..]).map(|file| &file.source) {
        let is_new = !files.iter().any(|file| file.is(included))
            && !common.iter().any(|known| known.identity() == included.identity());
        if is_new && files.iter().filter(|file| file.includes(included)).count() > 1 {
            common.push(included.clone());
        }
    }
    for source in common {
        files.push(Candidate::new(loader, source, &|_| false)?);
    }

    let listed: Vec<PathBuf> = files.iter().filter_map(|file| file.source.identity()).map(Path::to_path_buf).collect();
    let is_elsewhere = |path: &Path| listed.iter().any(|other| other == path);
    for file in files.iter_mut().filter(|file| file.bundle.files.len() > 1) {
        // A data file is read with all that it includes, so only one that was data before is so now.
        let has_only_facts = file.has_only_facts;
        *file = Candidate { has_only_facts, ..Candidate::new(loader, file.source.clone(), &is_elsewhere)? };
    }
    Ok(files)
}

/// The path that leads from `folder` to `file`, with `/` between its parts.
pub fn relative(file: &Path, folder: &Path) -> Result<String, Error> {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path));
    let (file, folder) = (resolved(file)?, resolved(&Path::new(".").join(folder))?);
    let common = file.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(common).map(|_| Component::ParentDir);
    let parts: Vec<_> =
        up.chain(file.components().skip(common)).map(|part| part.as_os_str().to_string_lossy()).collect();
    Ok(parts.join("/"))
}

fn selector(predicate: &Predicate) -> String {
    if predicate.arity == 0 { predicate.name.clone() } else { predicate.to_string() }
}

/// What all files together say.
struct Context<'a> {
    modules: Vec<&'a Bundle>,
    /// The predicates that the data has facts of.
    given: IndexSet<&'a Predicate>,
    /// The predicates that a `#show` lists, or that the user calls outputs.
    shown: IndexSet<Predicate>,
    account: Account,
}

impl Context<'_> {
    /// An external is as good as defined if the data has facts for it, which must not become free.
    fn own<'a>(&self, module: &'a Bundle) -> IndexSet<&'a Predicate> {
        let is_only_declared = |defined: &Predicate| {
            let mut rules = module.statements().filter(|(_, statement)| statement.defines().contains(defined));
            rules.all(|(_, rule)| elp_core::never_applies(rule))
        };
        let declarations = module.statements().filter(|(_, statement)| elp_core::never_applies(statement));
        let declared: IndexSet<Predicate> = declarations.flat_map(|(_, rule)| rule.defines()).collect();
        let derived =
            module.defines.iter().filter(|&defined| !declared.contains(defined) || !is_only_declared(defined));
        derived.chain(module.externals.iter().filter(|external| self.given.contains(external))).collect()
    }

    /// Adds the lists of the module at this position to its entry. `owned` has what each module owns.
    fn add_lists(&self, at: usize, owned: &[IndexSet<&Predicate>], entry: &mut Value) {
        let module = self.modules[at];
        let others = || self.modules.iter().enumerate().filter(|(other, _)| *other != at).map(|(_, other)| *other);
        let own = &owned[at];

        let is_supplied = |predicate: &Predicate| others().any(|other| other.gives(predicate));
        let needed =
            module.reads.iter().chain(&module.defines).filter(|&read| !self.given.contains(read) || is_supplied(read));
        let mut input: IndexSet<&Predicate> =
            module.externals.iter().chain(needed).filter(|read| !own.contains(read)).collect();

        if module.first_multi_shot().is_some() {
            input.shift_remove(&Predicate::new("query", 1));
        }

        let (mut output, mut hidden, mut shared) = (Vec::new(), Vec::new(), Vec::new());
        for &predicate in own {
            let input_kind = self.account.inputs.get(predicate).filter(|_| !self.given.contains(predicate));
            let is_wanted = self.shown.contains(predicate)
                || input_kind == Some(&InputKind::Presumed)
                || others().any(|other| {
                    other.reads.contains(predicate) || other.gives(predicate) || other.gives(&predicate.complement())
                });
            let is_split = owned.iter().filter(|own| own.contains(predicate)).count() > 1;
            let gets_facts = matches!(input_kind, Some(InputKind::Given | InputKind::Unfounded));
            if gets_facts || is_split && (module.reads.contains(predicate) || module.externals.contains(predicate)) {
                shared.push(selector(predicate));
            } else if is_wanted {
                output.push(selector(predicate));
            } else {
                hidden.push(selector(predicate));
            }
        }
        entry["input"] = input.into_iter().map(selector).collect();
        entry["output"] = json!(output);
        entry["hidden"] = json!(hidden);
        if !shared.is_empty() {
            entry["shared"] = json!(shared);
        }
    }
}

/// A manifest for the files, with paths relative to `folder`.
///
/// A file of nothing but facts is data, and each other file is a module. What it defines is output
/// if another reads it or a `#show` names it, and shared if another defines it too. What it reads and
/// nobody gives as data is input, as are its `#external`s. An input that has rules is shared with the instance.
/// The rest is hidden.
pub fn propose_manifest(loader: &mut Loader, files: &[PathBuf], folder: &Path) -> Result<Value, Error> {
    propose_manifest_with(loader, files, folder, &[], &[])
}

/// As [`propose_manifest`], where the user says that instances have facts for the `inputs`, and that somebody else
/// reads the `outputs`.
pub fn propose_manifest_with(
    loader: &mut Loader,
    files: &[PathBuf],
    folder: &Path,
    inputs: &[Predicate],
    outputs: &[Predicate],
) -> Result<Value, Error> {
    let files = candidates(loader, files)?;
    let is_known = |one: &Predicate| {
        let is_named = |(_, statement): (_, &Statement)| matches!(statement.directive(), Some(Directive::Show(named) | Directive::Defined(named)) if named == one);
        let mut bundles = files.iter().map(|file| &file.bundle);
        bundles.any(|bundle| bundle.gives(one) || bundle.reads.contains(one) || bundle.statements().any(is_named))
    };
    if let Some(unknown) = inputs.iter().chain(outputs).find(|&predicate| !is_known(predicate)) {
        return Err(Error::new(
            format!("no file has the predicate `{unknown}`"),
            "check its name and its number of arguments",
        ));
    }
    for file in files.iter().filter(|file| file.bundle.shows_terms()) {
        let loss = "shows terms, which a manifest leaves out; to keep them, make each the head of a rule";
        loader.warnings.push(format!("{} {loss}", file.path().display()));
    }
    // Facts for a predicate that rules define elsewhere are evaluated into that module all the same.
    let has_rules = files.iter().any(|file| !file.has_only_facts);
    let (data, modules): (Vec<&Candidate>, Vec<&Candidate>) =
        files.iter().partition(|file| has_rules && file.has_only_facts);
    let shown = files.iter().flat_map(|file| &file.bundle.show.predicates).map(|shown| shown.predicate());
    let statements = files.iter().flat_map(|file| file.bundle.statements()).map(|(_, statement)| statement);
    let context = Context {
        modules: modules.iter().map(|file| &file.bundle).collect(),
        given: data.iter().flat_map(|file| &file.bundle.defines).collect(),
        shown: shown.map(|(name, arity)| Predicate::new(name, arity)).chain(outputs.iter().cloned()).collect(),
        account: Account::new(statements, inputs.iter().cloned(), []),
    };
    let owned: Vec<IndexSet<&Predicate>> = context.modules.iter().map(|module| context.own(module)).collect();
    for predicate in context.shown.iter().filter(|shown| context.given.contains(shown)) {
        let advice = "to keep them, move their file from `data` to the `files` of a module that outputs them";
        loader.warnings.push(format!("`#show {predicate}` names data, whose facts are in no model; {advice}"));
    }

    let mut names: IndexSet<String> = IndexSet::new();
    let mut entries = Vec::new();
    for (at, file) in modules.iter().enumerate() {
        let mut name = file.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        while !names.insert(name.clone()) {
            name.push('_');
        }
        let mut entry = json!({ "name": name, "files": [relative(file.path(), folder)?] });
        context.add_lists(at, &owned, &mut entry);
        entries.push(entry);
    }
    let data = data.iter().map(|file| relative(file.path(), folder)).collect::<Result<Vec<String>, Error>>()?;
    Ok(json!({ "version": VERSION, "data": data, "modules": entries }))
}
