//! `split` of encodings: a monolith or a manifest becomes smaller modules, for every instance.

use super::regroup::SourceRegrouped;
use super::workspace::{Workspace, is_whole};
use crate::call::Call;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_encoding::{Head, Predicate};
use elp_refactor::refactorings::split::{Bounds, Unsplittable, list_interface, pull_out, split};
use elp_verify::InstanceOptions;
use indexmap::{IndexMap, IndexSet};

/// The options of [`Workbench::split_source`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceSplitOptions {
    /// Predicates such as `p/2` that get a module of their own, while the rest stays. With none, all is split.
    pub predicates: Vec<String>,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
}

/// One module of a [`SourceSplit`].
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct SplitModule {
    /// Its name.
    pub name: String,
    /// The number of its statements.
    #[serde(rename = "rules")]
    pub statements: usize,
    /// The predicates that it is given.
    pub input: Vec<String>,
    /// Those that others may read.
    pub output: Vec<String>,
}

/// The result of [`Workbench::split_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceSplit {
    /// The files and their manifest, and what a check of them has shown.
    pub result: SourceRegrouped,
    /// The number of modules that the input had.
    pub modules_before: usize,
    /// The modules of the result.
    pub modules: Vec<SplitModule>,
}

impl Workspace {
    /// The modules that must stay as they are, each with the reason.
    fn unsplittable(&self) -> IndexMap<usize, &'static str> {
        let mut homes: Vec<Option<usize>> = vec![None; self.project.files.len()];
        for (at, module) in self.project.modules.iter().enumerate() {
            module.files.iter().chain(&module.included).for_each(|&file| homes[file] = Some(at));
        }
        let crossing = self.includes.iter().filter(|((file, _), included)| homes[*file] != homes[**included]);
        let entangled: IndexSet<usize> =
            crossing.flat_map(|((file, _), included)| [homes[*file], homes[*included]]).flatten().collect();
        let contested = self.codebase.contested(&self.declarations(&self.codebase).outside);
        let reason = |at: usize| {
            let (read, module) = (&self.project.modules[at], &self.codebase.modules[at]);
            let files = || read.files.iter().chain(&read.included);
            let mut selectors = read
                .lists
                .iter()
                .flat_map(|lists| lists.input.iter().chain(&lists.output).chain(lists.hidden.iter().flatten()));
            let has_own_value =
                self.project.conflicts.iter().flat_map(|conflict| &conflict.values).any(|one| one.location.is_some());
            let shows_terms = || self.codebase.statements(module).any(|one| matches!(one.head, Head::Show(_)));
            let reasons = [
                (
                    files().any(|&file| self.project.files[file].renaming().is_some()),
                    "it has a `rename`, or a private predicate whose name another module has too",
                ),
                (selectors.any(|selector| !is_whole(selector)), "it lists only some atoms of a predicate"),
                (
                    entangled.contains(&at) || files().any(|file| self.common.contains_key(file)),
                    "it has a file in common with another",
                ),
                (
                    self.codebase.statements(module).any(|one| contested.has(one)),
                    "an external with a value has a rule or another value too, so the order of its statements matters",
                ),
                (has_own_value, "the modules have different values for a constant"),
                (module.is_program && !self.project.is_program && shows_terms(), "it shows terms"),
            ];
            reasons.into_iter().find_map(|(applies, reason)| applies.then_some((at, reason)))
        };
        (0..self.project.modules.len()).filter_map(reason).collect()
    }

    /// Gives each program among the modules its lists, but for those that stay as they are.
    fn list_interfaces(&mut self, call: &Call, whole: &IndexMap<usize, &str>) -> Result<()> {
        let is_listed = |at: &usize| self.codebase.modules[*at].is_program && !whole.contains_key(at);
        let programs: Vec<usize> = (0..self.codebase.modules.len()).filter(is_listed).collect();
        if programs.is_empty() {
            return Ok(());
        }
        let account = self.account(call);
        let (presumed, of_instance): (IndexSet<Predicate>, IndexSet<Predicate>) =
            account.inputs.keys().cloned().partition(|input| account.is_presumed_input(input));
        let hidden = &self.selected(&Selection { all_hidden: true, ..Selection::default() })? - &presumed;
        programs.into_iter().for_each(|at| list_interface(&mut self.codebase, at, &hidden, &of_instance));
        Ok(())
    }

    fn file_stems(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<String> {
        let files = self.project.files.iter().enumerate().filter(|(at, _)| is_wanted(*at));
        files.filter_map(|(_, file)| Some(file.path()?.file_stem()?.to_string_lossy().into_owned())).collect()
    }
}

fn refused(why: Unsplittable, reasons: &IndexMap<usize, &str>, workspace: &Workspace) -> Error {
    match why {
        Unsplittable::Undefined(predicate) => Error::refused(
            format!("no rule defines `{predicate}`, so no module can"),
            "name a predicate that has rules",
        ),
        Unsplittable::SeveralModules([one, other]) => Error::refused(
            format!("modules `{one}` and `{other}` both have rules for these predicates"),
            "take them out of one module at a time, or bring them together first",
        ),
        Unsplittable::Whole(name) => {
            let reason = reasons
                .iter()
                .find(|(at, _)| workspace.project.modules[**at].name == name)
                .map_or("", |(_, reason)| reason);
            Error::refused(format!("module `{name}` cannot be split, since {reason}"), "move the rules by hand")
        }
        Unsplittable::NothingLeft(name) => {
            Error::refused(format!("module `{name}` has no other rules"), "they have a module of their own already")
        }
    }
}

impl Workbench {
    /// Cuts an encoding into modules, with their variables and comments, and gives them a manifest. Plain files become
    /// a few modules. A manifest gives the finest modules that respect its hidden predicates.
    pub fn split_source(&self, input: impl Into<Input>, options: &SourceSplitOptions) -> Result<SourceSplit> {
        let input = input.into();
        self.call(|call| {
            let mut workspace = Workspace::read_beside(call, input, &options.instances)?;
            workspace.require_join(call)?;
            let selection = Selection { atoms: options.predicates.clone(), ..Selection::default() };
            let selected = if selection.is_empty() { IndexSet::new() } else { workspace.named(&selection)? };
            let reasons = workspace.unsplittable();
            workspace.list_interfaces(call, &reasons)?;
            call.stage("splitting");
            let is_monolith = workspace.project.is_program;
            let all_files_go = is_monolith && selected.is_empty();
            let taken = workspace.file_stems(|_| !all_files_go);
            let bounds = Bounds { taken, whole: reasons.keys().copied().collect(), is_monolith };
            let change = match selected.is_empty() {
                true => split(&workspace.codebase, &bounds),
                false => pull_out(&workspace.codebase, &selected, &bounds)
                    .map_err(|why| refused(why, &reasons, &workspace))?,
            };
            for (&at, reason) in reasons.iter().filter(|_| selected.is_empty()) {
                call.warn(format!("module `{}` stays whole, since {reason}", workspace.project.modules[at].name));
            }
            let mut result = workspace.regrouped(&change, &selected)?;
            if options.verify || options.instances.asks_for_proof() {
                result.note(workspace.verify(call, &change, &[], &options.instances)?);
            }
            let names = |predicates: &IndexSet<Predicate>| predicates.iter().map(Predicate::to_string).collect();
            let modules = change.result().modules.iter().map(|module| SplitModule {
                name: module.name.clone(),
                statements: change.statement_count(module),
                input: names(&module.inputs),
                output: names(&module.outputs),
            });
            Ok(SourceSplit { result, modules_before: workspace.codebase.modules.len(), modules: modules.collect() })
        })
    }
}
