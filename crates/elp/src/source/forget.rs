//! Forgetting predicates in the encoding itself.

use super::refusal;
use super::regroup::SourceMove;
use super::revision::Revision;
use super::workspace::Workspace;
use crate::assumed::{Assumed, ConstantValues};
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use crate::guarantee::Guarantee;
use crate::input::Input;
use crate::instances::{self, Bound, InstanceOptions};
use crate::names::Citation;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_encoding::{Directive, Edits, Lines, Predicate};
use elp_forget::Strategy;
use elp_forget::source::{self, Method, Reason, Remark, Rewritten, System};
use indexmap::IndexSet;

/// A ground program that grows to this many times its size, and by this many rules, is worth a warning.
const MUCH_LARGER: usize = 2;
const MANY_MORE: usize = 100;

/// The options of [`Workbench::forget_source`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceForgetOptions {
    /// The predicates. One that is named must go. Of the hidden ones, those go that can.
    pub selection: Selection,
    /// How the modules that share one are regrouped first.
    pub strategy: Strategy,
    /// Whether all small instances are searched for a difference. Finding one is an error.
    pub verify: bool,
    /// Which instances those are.
    pub instances: InstanceOptions,
}

/// A predicate that can go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Removal {
    /// The predicate, such as `p/2`.
    pub predicate: String,
    /// The methods that it takes.
    pub methods: Vec<Method>,
    /// How many statements name it, and how many take their place.
    pub statements: [usize; 2],
}

/// A predicate that cannot go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kept {
    /// The predicate, such as `p/2`.
    pub predicate: String,
    /// Why it cannot.
    pub reason: Reason,
    /// The statement in the way.
    pub statement: Citation,
}

/// The result of [`Workbench::forget_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceForgotten {
    /// The files without the predicates.
    pub revision: Revision,
    /// The predicates that are gone, in the order in which they went.
    pub forgotten: Vec<Removal>,
    /// The hidden predicates that cannot go.
    pub kept: Vec<Kept>,
    /// What the result promises, on every instance.
    pub guarantee: Guarantee,
    /// The instances on which that was checked, if it was.
    pub verified: Option<Bound>,
    /// The values of the constants in that check.
    pub constants: ConstantValues,
    /// What the guarantee takes for an instance.
    pub assumed: Assumed,
    /// What reconfiguration moved.
    pub moves: Vec<SourceMove>,
    /// The number of statements before and after.
    pub statements: [usize; 2],
    /// The number of ground rules before and after, if the workbench has data.
    pub ground_rules: Option<[usize; 2]>,
}

impl From<source::Removal> for Removal {
    fn from(removal: source::Removal) -> Removal {
        let statements = [removal.statements_before, removal.statements_after];
        Removal { predicate: removal.predicate.to_string(), methods: removal.methods, statements }
    }
}

impl Workbench {
    /// Removes predicates from an encoding as it is written. The result has the original's answer sets and
    /// costs on every instance, less those predicates. Only `verify` and data need clingo.
    pub fn forget_source(&self, input: impl Into<Input>, options: &SourceForgetOptions) -> Result<SourceForgotten> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            workspace.require_join(call)?;
            let (mut result, system, gone) = workspace.forget(call, options)?;
            if options.verify {
                let (bound, constants) = workspace.verify(call, &system, &gone, &options.instances)?;
                (result.verified, result.constants) = (Some(bound), constants);
            }
            if !self.data.is_empty() && !gone.is_empty() {
                result.ground_rules = workspace.ground_rules(call, &system)?;
            }
            Ok(result)
        })
    }
}

impl Workspace {
    /// The result, its modules, and the predicates that are gone.
    pub(super) fn forget(
        &self,
        call: &Call,
        options: &SourceForgetOptions,
    ) -> Result<(SourceForgotten, System, Vec<Predicate>)> {
        let (named, surroundings) = (self.named(&options.selection)?, self.surroundings(call));
        let hidden: Vec<Predicate> = self.selected(&options.selection)?.difference(&named).cloned().collect();
        let forget = |system: &System| {
            let named = Vec::from_iter(named.iter().cloned());
            let rewritten = source::forget_with_hidden(&system.as_files(), &named, &hidden, &surroundings);
            let rewritten = rewritten.map_err(refusal::too_many_rules)?;
            let stops_all = |reason| matches!(reason, Reason::OurFault | Reason::Telingo | Reason::Eclingo);
            match rewritten.kept.iter().find(|(_, obstacle)| stops_all(obstacle.reason)) {
                Some((predicate, obstacle)) if obstacle.reason == Reason::OurFault => {
                    Err(refusal::our_fault(&self.kept(predicate, obstacle)))
                }
                Some((predicate, obstacle)) => Err(refusal::cannot_go(self.kept(predicate, obstacle))),
                None => Ok(rewritten),
            }
        };

        // Where a statement stands does not change what can go, so a refusal cites the files as they are.
        call.stage("forgetting");
        let mut rewritten = forget(&self.system)?;
        let kept: Vec<Kept> =
            rewritten.kept.iter().map(|(predicate, obstacle)| self.kept(predicate, obstacle)).collect();
        if let Some(at) = rewritten.kept.iter().position(|(predicate, _)| named.contains(predicate)) {
            return Err(refusal::cannot_go(kept[at].clone()));
        }
        let mut system = self.system.clone();
        let moves = system.reconfigure(&named, options.strategy).map_err(refusal::unmovable)?;
        let warnings_at_old_places = self.warnings(&rewritten, false);
        if !moves.is_empty() {
            let again = forget(&system)?;
            if let Some((predicate, obstacle)) = again.kept.iter().find(|(predicate, _)| named.contains(predicate)) {
                let statement = Citation { text: obstacle.statement.clone(), location: None };
                return Err(refusal::cannot_go(Kept {
                    predicate: predicate.to_string(),
                    reason: obstacle.reason,
                    statement,
                }));
            }
            rewritten = again;
        }
        call.warn_of(warnings_at_old_places.into_iter().chain(self.warnings(&rewritten, true)));

        let gone: IndexSet<Predicate> = rewritten.forgotten.iter().map(|removal| removal.predicate.clone()).collect();
        let gone_in_order: Vec<Predicate> = gone.iter().cloned().collect();
        self.warn_of_loss(call, &gone_in_order);
        system.take_result(rewritten.texts, &gone);
        refusal::require_defined_join(&system)?;
        let result = SourceForgotten {
            revision: Revision::new(call, self, &system, &gone)?,
            forgotten: rewritten.forgotten.into_iter().map(Removal::from).collect(),
            kept,
            guarantee: Guarantee::Modular,
            verified: None,
            constants: ConstantValues::default(),
            assumed: self.assumed(call, &gone_in_order),
            moves: self.moves(&moves),
            statements: rewritten.statements,
            ground_rules: None,
        };
        Ok((result, system, gone_in_order))
    }

    /// The remarks about the new texts, or those about the old ones.
    fn warnings(&self, rewritten: &Rewritten, of_new_texts: bool) -> Vec<String> {
        let place = |position| {
            let location = self.location(position);
            format!("{}:{}", location.file, location.line)
        };
        let warning = |remark: &Remark| match (remark, of_new_texts) {
            (Remark::Comment(predicate, position), true) => {
                let line = Lines::new(&rewritten.texts[position.file]).number(position.offset);
                Some(format!(
                    "line {line} of the new {}: a comment still names `{predicate}`",
                    self.project.files[position.file].name()
                ))
            }
            (Remark::SteeringDropped(predicate, position), false) => {
                Some(format!("{}: this `#heuristic` or `#project` on `{predicate}` goes with it", place(*position)))
            }
            (Remark::Script(position), false) => Some(format!(
                "{}: a script can use any predicate, so the forgotten ones cannot be shown to be unused there",
                place(*position)
            )),
            _ => None,
        };
        rewritten.remarks.iter().filter_map(warning).collect()
    }

    /// Searches the small instances for a difference between the input and these modules.
    pub(super) fn verify(
        &self,
        call: &Call,
        result: &System,
        gone: &[Predicate],
        options: &InstanceOptions,
    ) -> Result<(Bound, ConstantValues)> {
        let files: IndexSet<usize> =
            result.modules.iter().flat_map(|module| module.files.iter().chain(&module.included)).copied().collect();
        let text = |file: usize| (self.project.files[file].name().to_string(), self.text(result, file).to_string());
        instances::verify(call, &self.project, &files.into_iter().map(text).collect::<Vec<_>>(), gone, options)
    }

    /// The text that a file has in these modules. Data never changes.
    pub(super) fn text<'a>(&'a self, system: &'a System, file: usize) -> &'a str {
        let is_data = self.system.files[file].0.text() != self.project.files[file].text();
        if is_data { self.project.files[file].text() } else { system.files[file].0.text() }
    }

    /// How many ground rules the input and the result have with the data. A helper often keeps that small.
    fn ground_rules(&self, call: &Call, result: &System) -> Result<Option<[usize; 2]>> {
        let count = |system: &System| -> Result<usize> {
            let mut loader = call.loader();
            let module = &self.project.modules[0];
            loader.settings.data =
                module.data.iter().filter_map(|&file| self.project.files[file].path()).map(Into::into).collect();
            loader.settings.constants =
                module.constants.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
            let whole = elp_io::Input::from_bytes("the encoding", one_text(system).into_bytes())?;
            Ok(call.load_quietly(loader, vec![whole])?.rule_count())
        };
        call.stage("grounding before and after");
        let [before, after] = match count(&self.system).and_then(|before| Ok([before, count(result)?])) {
            Ok(counts) => counts,
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => return Err(error),
            Err(error) => {
                call.warn(format!("the size of the ground program is unknown: {error}"));
                return Ok(None);
            }
        };
        if after >= MUCH_LARGER * before && after >= before + MANY_MORE {
            call.warn(format!(
                "the ground program grows from {before} rules to {after}; a forgotten predicate kept it small"
            ));
        }
        Ok(Some([before, after]))
    }
}

/// All files as one program, each in its part and without its `#include`s.
fn one_text(system: &System) -> String {
    let mut whole = String::new();
    for (encoding, part) in &system.files {
        let mut edits = Edits::default();
        let includes = encoding
            .statements()
            .iter()
            .filter(|statement| matches!(statement.directive(), Some(Directive::Include(_))));
        includes.for_each(|statement| edits.replace(statement.span, "#program base."));
        whole += &format!("#program {}({}).\n{}\n", part.name, part.parameters.join(","), edits.apply(encoding.text()));
    }
    whole
}
