//! The files of an input as modules over predicates, and the way back to their places.

use crate::call::Call;
use crate::declared;
use crate::error::{Error, Result};
use crate::findings::{Evidence, SourceProblem};
use crate::input::{Given, Input, require_one_standard_input};
use crate::names::Citation;
use elp_core::Role;
use elp_encoding::{Directive, Encoding, Lines, Predicate, Statement};
use elp_io::{Calls, Loader, Location, ManifestFile, Project, ProjectModule, Sources};
use elp_refactor::{Codebase, Declarations, File, Module, Outside, Part, Position};
use elp_syntax::Selector;
use elp_syntax::mention::SOURCE;
use elp_verify::InstanceOptions;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// An input as it was read.
pub(crate) struct Workspace {
    /// The texts that were named.
    pub(super) texts: Vec<elp_io::Input>,
    /// Its files and modules, with the data and constants of the workbench.
    pub(crate) project: Project,
    /// The same as modules over predicates. Data files are empty there.
    pub(crate) codebase: Codebase,
    /// The input and its path, if it is one manifest.
    pub(super) manifest: Option<(ManifestFile, Option<PathBuf>)>,
    /// The data files and the constants that come from the workbench, and from no manifest.
    pub(super) extra_data: IndexSet<usize>,
    pub(super) declared: Option<Project>,
    pub(crate) sources: Arc<Sources>,
    /// Whether the calls are named one by one, so that the incremental mode is not meant.
    names_parts: bool,
    /// The constants of the data, and the placeholders of guides.
    other_constants: Vec<(String, elp_encoding::Term)>,
    /// Whether the data has a `#show` that lists predicates.
    pub(super) data_shows: bool,
    /// The outputs that a guide gives to plain files.
    pub(super) guide_outputs: Vec<Predicate>,
    /// The predicates that the user calls outputs.
    pub(super) outputs: Vec<Predicate>,
    /// The tree of each file of directives that several modules have.
    pub(super) common: IndexMap<usize, Encoding>,
    /// The file that each `#include` of a module names, by the file and the offset of that statement.
    pub(super) includes: FxHashMap<(usize, usize), usize>,
    /// The constants that the data defines.
    pub(super) data_constants: IndexSet<String>,
    /// A predicate that may be hidden in one module and stand in another too, once the join is checked.
    pub(super) clash: OnceLock<SourceProblem>,
}

pub(super) fn predicate_of(selector: &Selector) -> Predicate {
    let (name, arity) = selector.predicate();
    Predicate::new(name, arity)
}

/// Whether the selector picks every atom of its predicate.
pub(super) fn is_whole(selector: &Selector) -> bool {
    match selector {
        Selector::Predicate(..) => true,
        Selector::Atom(name) | Selector::Pattern(name) => elp_syntax::arguments(name).all(|argument| argument == "_"),
    }
}

fn module_of(origin: usize, read: &ProjectModule, scope: usize) -> Module {
    let mut module = Module {
        name: read.name.clone(),
        origin,
        files: read.files.clone(),
        included: read.included.clone(),
        is_program: read.lists.is_none(),
        scope,
        ..Module::default()
    };
    if let Some(lists) = &read.lists {
        module.inputs = lists.input.iter().map(predicate_of).collect();
        module.outputs = lists.output.iter().map(predicate_of).collect();
        let all = lists.input.iter().chain(&lists.output).chain(lists.hidden.iter().flatten());
        module.partial = all.filter(|selector| !is_whole(selector)).chain(&lists.shared).map(predicate_of).collect();
    }
    module
}

impl Workspace {
    pub(crate) fn read(call: &Call, input: Input) -> Result<Workspace> {
        Workspace::read_beside(call, input, &InstanceOptions::default())
    }

    /// The files of the options count as inputs too, so that no result replaces one.
    pub(crate) fn read_beside(call: &Call, input: Input, options: &InstanceOptions) -> Result<Workspace> {
        Workspace::read_by(call, call.loader(), input, options, false)
    }

    /// As [`Workspace::read_beside`], with a name for each value of a constant. With `are_all_private`, all modules
    /// are taken as `private`.
    pub(super) fn read_for_one_text(
        call: &Call,
        input: Input,
        options: &InstanceOptions,
        are_all_private: bool,
    ) -> Result<Workspace> {
        let mut loader = call.loader();
        loader.settings.rename_hidden = are_all_private;
        Workspace::read_by(call, loader, input, options, true)
    }

    /// As [`Workspace::read_for_one_text`], with names for the private predicates that have this number.
    pub(super) fn read_among_others(call: &Call, input: Input, number: usize) -> Result<Workspace> {
        let (mut loader, of_user) = (call.loader(), declared::of(call.workbench)?);
        loader.settings.among_others = Some((number, [of_user.inputs, of_user.outputs].concat()));
        Workspace::read_by(call, loader, input, &InstanceOptions::default(), true)
    }

    fn read_by(
        call: &Call,
        mut loader: Loader,
        input: Input,
        options: &InstanceOptions,
        for_one_text: bool,
    ) -> Result<Workspace> {
        call.stage("reading");
        require_one_standard_input(input.standard_inputs())?;
        let path = match &input.0 {
            Given::Files(paths) => paths.first().filter(|path| path.as_os_str() != "-").cloned(),
            _ => None,
        };
        let texts = input.into_texts(&mut loader)?;
        let guide = options.guide.as_deref().map(|path| loader.read_guide(path)).transpose()?;
        // A pipe can be read only once, and cannot be overwritten.
        for path in options.assume.iter().filter(|path| path.is_file() || !path.exists()) {
            loader.read(path)?;
        }
        let manifest = ManifestFile::of(texts.first().ok_or_else(|| Error::input("there is no input", "name a file"))?);
        let manifest = manifest.filter(|_| texts.len() == 1).map(|manifest| (manifest, path));
        let (project, trees) = loader.read_project_with_trees(texts.clone(), for_one_text)?;
        call.warn_of(std::mem::take(&mut loader.warnings).into_iter().chain(loader.sources.take_warnings()));

        let mut of_manifests = project.modules.iter().filter_map(|module| module.calls.as_ref());
        let names_parts = match &loader.settings.calls {
            Some(calls) => matches!(calls, Calls::Parts(_)),
            None => of_manifests.any(|calls| matches!(calls, Calls::Parts(_))),
        };
        // A written manifest must not take over what only this call was given.
        let has_extras = !loader.settings.data.is_empty()
            || !loader.settings.constants.is_empty()
            || loader.settings.calls.is_some();
        (loader.settings.data, loader.settings.constants, loader.settings.calls) = Default::default();
        let declared = (has_extras && !project.is_program).then(|| loader.read_project(texts.clone())).transpose()?;
        let of_user = declared::of(call.workbench)?;
        let mut workspace = Workspace {
            texts,
            names_parts,
            project,
            codebase: Codebase::default(),
            manifest,
            extra_data: IndexSet::new(),
            declared,
            sources: Arc::new(loader.sources),
            other_constants: Vec::new(),
            data_shows: false,
            common: IndexMap::new(),
            includes: FxHashMap::default(),
            data_constants: IndexSet::new(),
            clash: OnceLock::new(),
            outputs: of_user.outputs.clone(),
            guide_outputs: guide.iter().flat_map(|guide| guide.outputs.clone()).collect(),
        };
        let of_modules = workspace.project.modules.iter().flat_map(|module| &module.guide);
        let placeholders = guide.iter().chain(of_modules).flat_map(|guide| &guide.placeholders);
        let unknown = elp_encoding::Term::from(elp_encoding::TermKind::Supremum);
        workspace.other_constants.extend(placeholders.map(|placeholder| (placeholder.name.clone(), unknown.clone())));
        workspace.codebase.data.extend(guide.into_iter().flat_map(|guide| guide.inputs));
        workspace.take_trees(trees)?;
        if !of_user.inputs.is_empty() || !of_user.outputs.is_empty() {
            declared::require_known(&of_user, &(&workspace.codebase.predicates() | &workspace.codebase.data))?;
            workspace.codebase.data.extend(of_user.inputs);
        }
        Ok(workspace)
    }

    fn take_trees(&mut self, trees: Vec<Encoding>) -> Result<()> {
        let project = &self.project;
        let mut users = vec![0; project.files.len()];
        project
            .modules
            .iter()
            .flat_map(|module| module.files.iter().chain(&module.included))
            .for_each(|&file| users[file] += 1);
        let data: IndexSet<usize> = project
            .modules
            .iter()
            .flat_map(|module| module.data.iter().chain(&module.data_included))
            .copied()
            .collect();
        for &file in &data {
            users[file] += usize::from(users[file] > 0);
        }
        for (at, ((file, users), encoding)) in project.files.iter().zip(users).zip(trees).enumerate() {
            if let Some(number) = encoding.statements().iter().find_map(Statement::oversized_number) {
                let hint = "clingo would wrap it around; use a smaller number, or a string";
                return Err(file.error(number.span.start, "this number does not fit in 32 bits", hint).into());
            }
            if users == 1 {
                self.codebase.files.push((encoding, Part::default()));
                continue;
            }
            // Data is never changed, and neither is a file of constants that several modules have.
            for statement in encoding.statements() {
                if users > 1 && statement.directive().is_none() {
                    let message = "this file is used in several places, and its rules may mean something else in each";
                    let hint = format!(
                        "make it a module of its own, or only data; give each use a `rename`; or leave out {SOURCE}, to work on one instance"
                    );
                    return Err(file.error(statement.span.start, message, hint).into());
                }
                self.data_shows |= matches!(statement.directive(), Some(Directive::Show(_) | Directive::ShowNothing));
                self.codebase.data.extend(statement.predicates(|_| true));
                if let Some(Directive::Const { name, value, .. }) = statement.directive() {
                    self.other_constants.push((name.clone(), value.clone()));
                    self.data_constants.extend(data.contains(&at).then(|| name.clone()));
                }
            }
            // A script can name a predicate, so a refactoring must see it.
            let is_script = |one: &Statement| matches!(one.directive(), Some(Directive::Script { .. }));
            let is_fixed = |one: &Statement| elp_refactor::naming::named_predicates(one).is_empty();
            let is_seen =
                users > 1 && encoding.statements().iter().any(is_script) && encoding.statements().iter().all(is_fixed);
            self.codebase.files.push(if is_seen { (encoding.clone(), Part::default()) } else { Default::default() });
            self.common.extend((users > 1).then_some((at, encoding)));
        }
        let mut scopes = IndexSet::new();
        for (origin, module) in project.modules.iter().enumerate() {
            let scope = scopes.insert_full((&module.data, &module.constants, &module.calls)).0;
            self.codebase.modules.push(module_of(origin, module, scope));
        }
        // A `shared` predicate that no other module has can get its other atoms only from the instance.
        let shared = project.modules.iter().flat_map(|module| &module.lists).flat_map(|lists| &lists.shared);
        for predicate in shared.map(predicate_of) {
            if self.codebase.modules.iter().filter(|module| module.outputs.contains(&predicate)).count() == 1 {
                self.codebase.data.insert(predicate);
            }
        }
        self.codebase.derive_interfaces();
        self.extra_data = self.undeclared_data();
        self.resolve_includes();
        self.inherit_parts();
        Ok(())
    }

    fn undeclared_data(&self) -> IndexSet<usize> {
        let data_of = |project: &Project| -> IndexSet<usize> {
            project.modules.iter().flat_map(|module| module.data.iter().chain(&module.data_included)).copied().collect()
        };
        let names: IndexSet<&str> = match &self.declared {
            Some(declared) => data_of(declared).into_iter().map(|file| declared.files[file].name()).collect(),
            None if self.project.is_program => IndexSet::new(),
            None => return IndexSet::new(),
        };
        data_of(&self.project).into_iter().filter(|&file| !names.contains(self.project.files[file].name())).collect()
    }

    fn resolve_includes(&mut self) {
        let files = &self.project.files;
        let key = |path: &std::path::Path, reader: usize| {
            Some((path.canonicalize().ok()?, files[reader].renaming().map(std::ptr::from_ref)))
        };
        let positions = std::cell::LazyCell::new(|| {
            let keyed = files.iter().enumerate().filter_map(|(at, file)| Some((key(file.path()?, at)?, at)));
            keyed.collect::<FxHashMap<_, usize>>()
        });
        for (file, (own, _)) in self.codebase.files.iter().enumerate() {
            for statement in self.common.get(&file).unwrap_or(own).statements() {
                if let Some(Directive::Include(name)) = statement.directive() {
                    let included =
                        key(&files[file].included_path(name), file).and_then(|key| positions.get(&key).copied());
                    self.includes.extend(included.map(|included| ((file, statement.span.start), included)));
                }
            }
        }
    }

    /// An included file starts in the part of its first `#include`.
    fn inherit_parts(&mut self) {
        let mut waiting: IndexSet<usize> =
            self.project.modules.iter().flat_map(|module| module.included.clone()).collect();
        let mut pending: Vec<usize> =
            self.project.modules.iter().flat_map(|module| module.files.clone()).rev().collect();
        while let Some(file) = pending.pop().filter(|_| !waiting.is_empty()) {
            let (encoding, part) = &self.codebase.files[file];
            let parts = elp_refactor::parts_of(&File { encoding, part: part.clone(), audience: 0 });
            let mut found = Vec::new();
            for (statement, part) in encoding.statements().iter().zip(parts) {
                let included =
                    self.includes.get(&(file, statement.span.start)).filter(|included| waiting.shift_remove(*included));
                found.extend(included.map(|&included| (included, part)));
            }
            for (included, part) in found.into_iter().rev() {
                self.codebase.files[included].1 = part;
                pending.push(included);
            }
        }
    }

    /// A loader with the data and the constants of the first module.
    pub(super) fn loader_with_data(&self, call: &Call) -> Loader {
        let (mut loader, module) = (call.loader(), &self.project.modules[0]);
        loader.settings.data =
            module.data.iter().filter_map(|&file| self.project.files[file].path()).map(Into::into).collect();
        loader.settings.constants =
            module.constants.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
        loader
    }

    /// What the manifests say that the modules of this codebase, or of one that was made from it, do not hold.
    pub(super) fn declarations(&self, codebase: &Codebase) -> Declarations {
        let mut declared = Declarations { outside: self.outside_with(None), ..Declarations::default() };
        declared.names_parts = self.names_parts;
        for module in &codebase.modules {
            let Some(lists) = &self.project.modules[module.origin].lists else { continue };
            let key = |selector: &Selector| (module.origin, predicate_of(selector));
            declared.shared.extend(lists.shared.iter().filter(|selector| is_whole(selector)).map(key));
            let by_role = [(Role::Input, &lists.input), (Role::Output, &lists.output)];
            let all = by_role.into_iter().chain(lists.hidden.iter().map(|hidden| (Role::Hidden, hidden)));
            let all = all.flat_map(|(role, selectors)| selectors.iter().map(move |selector| (role, selector)));
            declared
                .picked
                .extend(all.clone().filter(|(_, one)| !is_whole(one)).map(|(_, one)| (key(one), Vec::new())));
            for (role, selector) in all.filter(|_| !module.partial.is_empty()) {
                declared.picked.entry(key(selector)).and_modify(|picked| picked.push((role, selector.clone())));
            }
        }
        declared
    }

    /// What the engine must know besides the files.
    pub(super) fn outside(&self, call: &Call) -> Outside {
        self.outside_with(call.workbench.rule_limit())
    }

    fn outside_with(&self, max_rules: Option<usize>) -> Outside {
        let listed = self.codebase.modules.iter().filter(|module| !module.is_program);
        let of_manifests = self.project.modules.iter().flat_map(|module| module.constants.iter().cloned());
        Outside {
            data: self.codebase.data.clone(),
            externals: self.codebase.inputs(),
            outputs: listed.flat_map(|module| module.outputs.difference(&module.partial)).cloned().collect(),
            constants: of_manifests.chain(self.other_constants.iter().cloned()).collect(),
            max_rules,
        }
    }

    /// The text that a file has in these modules. Data never changes.
    pub(super) fn text<'a>(&'a self, codebase: &'a Codebase, file: usize) -> &'a str {
        let is_data = self.codebase.files[file].0.text() != self.project.files[file].text();
        if is_data { self.project.files[file].text() } else { codebase.files[file].0.text() }
    }

    /// The file and the line of a place in the files as they were read.
    pub(super) fn location(&self, position: Position) -> Location {
        let file = &self.project.files[position.file];
        Location {
            file: file.name().to_string(),
            line: Lines::new(file.text()).number(position.offset),
            statement: None,
        }
    }

    pub(super) fn evidence(&self, cited: &elp_refactor::Citation) -> Evidence {
        let Position { file, offset } = cited.position;
        let mut renamed =
            self.codebase.files[file].0.statements().iter().filter(|_| self.project.files[file].renaming().is_some());
        let written =
            renamed.find(|one| one.span.start == offset).map(|one| self.project.files[file].slice_as_written(one.span));
        let text = written.map_or(cited.text.clone(), |text| text.split_whitespace().collect::<Vec<&str>>().join(" "));
        let citation = Citation { text, location: Some(self.location(cited.position)) };
        Evidence { module: cited.module.clone(), citation }
    }
}
