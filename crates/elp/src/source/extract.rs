//! `extract`: a new helper predicate for some literals.

use super::refusal;
use super::regroup::SourceRegrouped;
use super::rename::require_name;
use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::names::Citation;
use crate::workbench::Workbench;
use elp_encoding::{Conjunct, Encoding, Head, Predicate, Statement};
use elp_io::ProjectFile;
use elp_refactor::naming::hides_atoms;
use elp_refactor::refactorings::extract::{Extraction, Hindrance, Request, Unextractable, extract};
use elp_refactor::refactorings::rename::require_free;
use elp_refactor::{Position, Unmovable};
use elp_syntax::mention::BODY;
use elp_verify::{InstanceOptions, listed};
use indexmap::IndexSet;
use std::path::PathBuf;

/// The options of [`Workbench::extract`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExtractOptions {
    /// The literals, such as `assign(P,S), shift(S,D)`.
    pub body: String,
    /// The helper's name.
    pub name: String,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
    /// The file of a statement that must get the helper, and its position among the statements there.
    pub(crate) start: Option<(PathBuf, usize)>,
}

/// A statement that has the literals, and stays as it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftAlone {
    /// The statement.
    pub statement: Citation,
    /// Why it stays.
    pub reason: Hindrance,
}

/// The result of [`Workbench::extract`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceExtracted {
    /// The files, and what a check of them has shown.
    pub result: SourceRegrouped,
    /// The helper, such as `works/2`.
    pub predicate: String,
    /// Its rule.
    pub rule: String,
    /// The statements that now use it, as they were.
    pub used: Vec<Citation>,
    /// Those that have its literals and cannot use it.
    pub left: Vec<LeftAlone>,
    /// The number of ground rules before and after, if there is data.
    pub ground_rules: Option<[usize; 2]>,
    /// The seconds that grounding took before and after, if there is data.
    pub grounding_seconds: Option<[f64; 2]>,
}

fn literals(body: &str) -> Result<Vec<Conjunct>> {
    let hint = format!("write the literals as in a rule, such as {}", BODY.with("'assign(P,S), shift(S,D)'"));
    let text = format!(":- {}\n.", body.trim().trim_end_matches('.'));
    let read =
        Encoding::parse(text).map_err(|error| Error::input(format!("in the literals: {}", error.message), &hint))?;
    match read.statements() {
        [only] if !only.body.is_empty() => Ok(only.body.clone()),
        _ => Err(Error::input("the literals are not one body", hint)),
    }
}

impl Workspace {
    fn unextractable(&self, why: Unextractable) -> Error {
        match why {
            Unextractable::Nowhere => Error::refused(
                "no body or condition has these literals",
                "their order and the names of their variables may differ, but nothing else",
            ),
            Unextractable::Hindered(cited, hindrance) => Error::refused(
                format!("the literals must stay where they are: {}", hindrance.message()),
                "choose other literals",
            )
            .because(Cause::Statement(self.evidence(&cited).citation)),
            Unextractable::Opaque => Error::refused(
                "the literals have a theory atom or an `@` function, which a helper would ground for other values",
                "leave that literal in its statement",
            ),
            Unextractable::Unsafe(rule) => {
                let variables: Vec<String> = rule.unsafe_variables().iter().map(|one| format!("`{one}`")).collect();
                let hint = format!("add a literal that gives values to {}", listed(&variables));
                Error::refused(format!("the helper would be unsafe: `{rule}`"), hint)
            }
            Unextractable::Flawed(flaw) => refusal::unmovable(Unmovable::Flawed(flaw)),
        }
    }

    /// Refuses a helper whose name is written anywhere, or stands for another in the system.
    fn require_new(&self, call: &Call, helper: &Predicate) -> Result<()> {
        let written = self.trees_as_written()?;
        for trees in [written.iter().collect(), self.surroundings().trees] {
            require_free(&trees, helper, self.has_steps(call)).map_err(|why| self.unnameable(why, helper, &trees))?;
        }
        self.require_undescribed(helper)
    }

    /// What the literals may mean in the system: themselves, or what a file's module makes of their names.
    fn readings(&self, body: &[Conjunct], start: Option<Position>) -> IndexSet<Vec<Conjunct>> {
        let written = Encoding::parse(Statement::new(Head::Constraint, body.to_vec()).to_string());
        let in_file = |file: &ProjectFile| match file.renaming() {
            Some(renaming) => Some(
                Encoding::parse(written.as_ref().ok()?.renamed(renaming).ok()?).ok()?.into_statements().pop()?.body,
            ),
            None => Some(body.to_vec()),
        };
        match start {
            Some(start) => in_file(&self.project.files[start.file]).into_iter().collect(),
            None => [body.to_vec()].into_iter().chain(self.project.files.iter().filter_map(in_file)).collect(),
        }
    }

    fn position_of(&self, (path, index): &(PathBuf, usize)) -> Option<Position> {
        let file = self
            .project
            .files
            .iter()
            .position(|file| file.path().is_some_and(|own| elp_io::browsing::true_path(own) == *path))?;
        Some(Position { file, offset: self.codebase.files[file].0.statements().get(*index)?.span.start })
    }

    fn warn_if_shown(&self, call: &Call, extraction: &Extraction, helper: &Predicate) {
        let result = extraction.change.result();
        for module in &result.modules {
            let is_home = result.statements(module).any(|one| one.defines().contains(helper));
            if is_home && module.is_program && !self.data_shows && !result.statements(module).any(hides_atoms) {
                call.warn(format!("`{helper}` will be in the output, since no `#show` hides it"));
            } else if module.outputs.contains(helper) {
                call.warn(format!(
                    "`{helper}` becomes an output of module `{}`, since other modules read it",
                    module.name
                ));
            }
        }
    }
}

impl Workbench {
    /// Gives some literals a helper predicate, and uses it wherever they stand. The result has the original's answer
    /// sets and costs on every instance, with the helper's atoms added.
    pub fn extract(&self, input: impl Into<Input>, options: &ExtractOptions) -> Result<SourceExtracted> {
        let input = input.into();
        self.call(|call| {
            require_name(&options.name)?;
            let body = literals(&options.body)?;
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            workspace.require_join(call)?;
            call.stage("extracting");
            let start = options.start.as_ref().and_then(|start| workspace.position_of(start));
            let outside = workspace.outside(call);
            let attempt = |body: &Vec<Conjunct>| {
                extract(&workspace.codebase, &Request { body, name: &options.name, start }, &outside)
            };
            let mut attempts = workspace.readings(&body, start).into_iter().map(|body| attempt(&body));
            let found = attempts.find(|outcome| !matches!(outcome, Err(Unextractable::Nowhere)));
            let extraction =
                found.unwrap_or(Err(Unextractable::Nowhere)).map_err(|why| workspace.unextractable(why))?;
            let Extraction { change, rule, used, left } = &extraction;
            let helper = &change.came[0];
            workspace.require_new(call, helper)?;
            workspace.warn_if_shown(call, &extraction, helper);
            workspace.warn_of_neighbours(call, std::slice::from_ref(helper));

            let mut result = workspace.regrouped(change, &change.came)?;
            if options.verify || options.instances.asks_for_proof() {
                result.note(workspace.verify(call, change, &[], &options.instances)?);
            }
            let cost = if self.data.is_empty() { None } else { workspace.grounding_cost(call, change)? };
            let (ground_rules, grounding_seconds) = cost.map(|cost| (cost.rules, cost.seconds)).unzip();
            let cite = |cited| workspace.evidence(cited).citation;
            Ok(SourceExtracted {
                result,
                predicate: helper.to_string(),
                rule: rule.to_string(),
                used: used.iter().map(cite).collect(),
                left: left
                    .iter()
                    .map(|(cited, reason)| LeftAlone { statement: cite(cited), reason: *reason })
                    .collect(),
                ground_rules,
                grounding_seconds,
            })
        })
    }
}
