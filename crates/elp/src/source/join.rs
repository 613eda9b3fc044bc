//! `join` of encodings: all modules as one text, for every instance.

use super::revision::Revision;
use super::workspace::{Workspace, is_whole, predicate_of};
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::workbench::Workbench;
use elp_encoding::script::Globals;
use elp_encoding::{Directive, Encoding, Head, Predicate, Statement};
use elp_io::Location;
use elp_refactor::Position;
use elp_refactor::refactorings::join::{Surroundings, join};
use elp_syntax::Selector;
use elp_syntax::mention::{CONST, SOURCE};
use elp_verify::{Assumed, Bound, ConstantValues, InstanceOptions, Proof};
use indexmap::IndexSet;
use serde::Serialize;

/// The name of the result among the files of its revision.
const JOINED: &str = "joined.lp";

/// The options of [`Workbench::join_source`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceJoinOptions {
    /// Whether all modules are taken as `private`, so that hidden predicates whose names clash are renamed.
    pub rename_hidden: bool,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
}

/// A hidden predicate or a constant that got the name of its module before its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Renamed {
    /// The module.
    pub module: String,
    /// A predicate such as `p/2`, or a constant.
    pub from: String,
    /// What it is called in the result.
    pub to: String,
}

/// The result of [`Workbench::join_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceJoined {
    /// The text, as its only file.
    pub revision: Revision,
    /// The number of modules.
    pub modules: usize,
    /// What had to get another name.
    pub renamed: Vec<Renamed>,
    /// The instances on which the result was checked, if it was.
    pub verified: Option<Bound>,
    /// Whether that check gave a proof for every instance.
    pub proof: Option<Proof>,
    /// What that check took for an instance.
    pub assumed: Option<Assumed>,
    /// The values of the constants in that check.
    pub constants: ConstantValues,
}

/// The statement that shows the atoms of a selector.
fn showing(selector: &Selector) -> Vec<Statement> {
    if is_whole(selector) {
        return vec![Statement::new(Head::Directive(Directive::Show(predicate_of(selector))), Vec::new())];
    }
    let (text, (name, _)) = (selector.to_string(), selector.predicate());
    let named =
        |(at, argument): (usize, &str)| if argument == "_" { format!("X{}", at + 1) } else { argument.to_string() };
    let atom = format!("{name}({})", elp_syntax::arguments(&text).enumerate().map(named).collect::<Vec<_>>().join(","));
    Encoding::parse(format!("#show {atom} : {atom}.")).map_or(Vec::new(), Encoding::into_statements)
}

impl Workspace {
    /// What shows the outputs of a manifest, and nothing else.
    fn shows(&self) -> Vec<Statement> {
        let modules = || self.project.modules.iter().zip(&self.codebase.modules);
        if modules().all(|(read, _)| read.lists.is_none()) {
            return Vec::new();
        }
        let whole = |output: &Predicate| Selector::Predicate(output.name.clone(), output.arity);
        let selectors = modules().flat_map(|(read, module)| match &read.lists {
            Some(lists) => lists.output.clone(),
            None => module.outputs.iter().map(whole).collect(),
        });
        let shows: IndexSet<Statement> = selectors.flat_map(|selector| showing(&selector)).collect();
        let hiding = Statement::new(Head::Directive(Directive::ShowNothing), Vec::new());
        let needs_hiding = shows.iter().all(|show| show.directive().is_none());
        needs_hiding.then_some(hiding).into_iter().chain(shows).collect()
    }

    /// Each module is grounded with its own scripts. In one text, the last definition of a name would hold for all.
    fn require_scripts_apart(&self) -> Result<()> {
        let mut scripts: Vec<(usize, &Statement, Globals, Location)> = Vec::new();
        for (home, module) in self.codebase.modules.iter().enumerate() {
            for &file in module.files.iter().chain(&module.included) {
                for statement in self.common.get(&file).unwrap_or(&self.codebase.files[file].0).statements() {
                    let Some(Directive::Script { language, code }) = statement.directive() else { continue };
                    let (globals, here) =
                        (Globals::of(language, code), self.location(Position { file, offset: statement.span.start }));
                    let mut others =
                        scripts.iter().filter(|(other, script, ..)| *other != home && *script != statement);
                    if let Some((name, there)) =
                        others.find_map(|(.., theirs, there)| Some((globals.clash(theirs)?, there)))
                    {
                        let [one, other] = [there, &here].map(|at| format!("{}:{}", at.file, at.line));
                        let message = format!("the scripts at {one} and {other} both define `{name}`");
                        return Err(Error::refused(message, "one text can have only one of them, so rename the other"));
                    }
                    if scripts.iter().all(|(_, script, ..)| *script != statement) {
                        scripts.push((home, statement, globals, here));
                    }
                }
            }
        }
        Ok(())
    }

    /// Refuses modules that cannot stand in one text.
    pub(super) fn require_one_setting(&self) -> Result<()> {
        self.require_no_clash()?;
        self.require_scripts_apart()?;
        let modules = &self.project.modules;
        if let Some(other) = modules.iter().find(|module| module.data != modules[0].data) {
            let message = format!(
                "modules `{}` and `{}` have different data, which one text cannot give them",
                modules[0].name, other.name
            );
            return Err(Error::refused(
                message,
                format!("list the data once, for the whole system; or leave out {SOURCE}"),
            ));
        }
        let Some(conflict) = self.project.conflicts.first() else { return Ok(()) };
        let message = format!(
            "`{}` has two values, and cannot be renamed, since a script, a part or the data has it too",
            conflict.name
        );
        let error = Error::refused(message, format!("give it one value with {CONST}, or another name in one module"));
        Err(error.because(Cause::SourceProblems(vec![super::constants::problem(conflict)])))
    }

    fn renamed(&self) -> Vec<Renamed> {
        let mut renamed = Vec::new();
        for module in &self.project.modules {
            let private = &module.private_names;
            let predicates = private.predicates.keys().map(|old| (old.to_string(), private.of(old).to_string()));
            let of_texts = module.files.first().and_then(|&file| self.project.files[file].renaming());
            let constants = of_texts.into_iter().flat_map(|renaming| renaming.constants.clone());
            renamed.extend(predicates.chain(constants).map(|(from, to)| Renamed {
                module: module.name.clone(),
                from,
                to,
            }));
        }
        renamed
    }

    pub(super) fn surroundings(&self) -> Surroundings<'_> {
        let trees =
            self.codebase.files.iter().enumerate().map(|(file, (own, _))| self.common.get(&file).unwrap_or(own));
        Surroundings {
            trees: trees.collect(),
            includes: &self.includes,
            given: self.project.modules.iter().flat_map(|module| module.constants.clone()).collect(),
            of_data: self.data_constants.clone(),
            shows: self.shows(),
        }
    }
}

impl Workbench {
    /// Makes one encoding of all modules, with their variables, comments, parts and directives. The data is not in it.
    pub fn join_source(&self, input: impl Into<Input>, options: &SourceJoinOptions) -> Result<SourceJoined> {
        let input = input.into();
        self.call(|call: &Call| {
            let workspace = Workspace::read_for_one_text(call, input, &options.instances, options.rename_hidden)?;
            workspace.require_join(call)?;
            workspace.require_one_setting()?;
            workspace.require_calls_fit_one_text(call)?;
            workspace.warn_of_shared_costs(call);
            call.stage("joining");
            let text = join(&workspace.codebase, &workspace.surroundings());
            let is_checked = options.verify || options.instances.asks_for_proof();
            let checked =
                is_checked.then(|| workspace.verify_text(call, JOINED, &text, &options.instances)).transpose()?;
            Ok(SourceJoined {
                revision: Revision::of_one_text(JOINED, text, workspace.sources.clone()),
                modules: workspace.codebase.modules.len(),
                renamed: workspace.renamed(),
                verified: checked.as_ref().map(|checked| checked.bound),
                constants: checked.as_ref().map(|checked| checked.constants.clone()).unwrap_or_default(),
                assumed: checked.as_ref().map(|checked| checked.assumed.clone()),
                proof: checked.map(|checked| checked.proof),
            })
        })
    }
}
