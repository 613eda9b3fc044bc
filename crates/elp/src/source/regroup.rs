//! `reconfigure` and `hide` in the encoding itself.

use super::refusal;
use super::revision::Revision;
use super::workspace::Workspace;
use crate::call::Call;
use crate::commands::ReconfigureOptions;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::selection::Selection;
use crate::words::counted;
use crate::workbench::Workbench;
use elp_core::Strategy;
use elp_encoding::{Head, Predicate};
use elp_refactor::Change;
use elp_refactor::refactorings::{hide::hide, reconfigure::reconfigure};
use elp_syntax::mention::{SOURCE, VERIFY};
use elp_verify::{Assumed, Bound, ConstantValues, InstanceOptions, Outcome, Proof};
use indexmap::IndexSet;
use serde::Serialize;
use std::fmt;

/// Statements that changed their module.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SourceMove {
    /// The module that had them.
    pub from: String,
    /// The module that has them now.
    pub to: String,
    /// The statements.
    pub rules: Vec<String>,
}

/// "2 statements from `a` to `b`"
impl fmt::Display for SourceMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} from `{}` to `{}`", counted(self.rules.len(), "statement"), self.from, self.to)
    }
}

/// The options of [`Workbench::hide_source`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceHideOptions {
    /// The predicates to hide.
    pub selection: Selection,
    /// How the modules that share one are regrouped first.
    pub strategy: Strategy,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
}

/// The result of [`Workbench::reconfigure_source`] and of [`Workbench::hide_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceRegrouped {
    /// The files and the manifest.
    pub revision: Revision,
    /// The selected predicates.
    pub predicates: Vec<String>,
    /// What moved.
    pub moves: Vec<SourceMove>,
    /// The instances on which the result was checked, if it was.
    pub verified: Option<Bound>,
    /// Whether that check gave a proof for every instance.
    pub proof: Option<Proof>,
    /// What that check took for an instance.
    pub assumed: Option<Assumed>,
    /// The values of the constants in that check.
    pub constants: ConstantValues,
}

impl SourceRegrouped {
    /// A result that has not been checked, and in which nothing has moved.
    pub(super) fn of(revision: Revision, predicates: Vec<String>) -> SourceRegrouped {
        let (moves, verified, proof, assumed, constants) = Default::default();
        SourceRegrouped { revision, predicates, moves, verified, proof, assumed, constants }
    }

    /// Takes in what a check has shown, and what it took for granted.
    pub(super) fn note(&mut self, checked: Outcome) {
        (self.verified, self.proof) = (Some(checked.bound), Some(checked.proof));
        (self.assumed, self.constants) = (Some(checked.assumed), checked.constants);
    }
}

impl Workspace {
    pub(super) fn regrouped(&self, change: &Change, selected: &IndexSet<Predicate>) -> Result<SourceRegrouped> {
        if !change.moves.is_empty() && !selected.is_empty() {
            self.require_uncontested(selected)?;
        }
        let result =
            SourceRegrouped::of(Revision::new(self, change)?, selected.iter().map(ToString::to_string).collect());
        Ok(SourceRegrouped { moves: self.moves(&change.moves), ..result })
    }

    fn require_uncontested(&self, selected: &IndexSet<Predicate>) -> Result<()> {
        let contested = self.codebase.contested(&self.declarations(&self.codebase).outside);
        let Some(linked) = selected.iter().find(|predicate| contested.contains(predicate)) else { return Ok(()) };
        let message = format!("the order of the statements of `{linked}` may decide the value of an external");
        Err(Error::refused(message, "give each external with a value no rule, and no second value"))
    }

    /// Refuses where the predicates would be printed all the same, or the result cannot be verified as asked.
    fn require_hideable(&self, call: &Call, selected: &IndexSet<Predicate>, verify: bool) -> Result<()> {
        if self.project.is_program && self.data_shows {
            let hint = "name that file as an input, or move its `#show` statements into the encoding";
            return Err(Error::refused(format!("the data says what is shown, and {SOURCE} never changes data"), hint));
        }
        if let Some(input) = self.codebase.inputs().intersection(selected).next().filter(|_| verify) {
            let message =
                format!("undecided: the input `{input}` becomes a choice, so the two sides have no instance in common");
            return Err(Error::limit(
                message,
                format!("leave out {VERIFY}; or leave out {SOURCE}, to verify on one instance"),
            ));
        }
        let statements = self.codebase.modules.iter().flat_map(|module| self.codebase.statements(module));
        for statement in statements.filter(|statement| matches!(statement.head, Head::Show(_))) {
            if let Some(read) = statement.reads().intersection(selected).next() {
                call.warn(format!("`{statement}` still shows terms that depend on `{read}`"));
            }
        }
        Ok(())
    }

    pub(super) fn moves(&self, moves: &[elp_refactor::Move]) -> Vec<SourceMove> {
        let with_statements = moves.iter().filter(|moved| !moved.statements.is_empty());
        let converted = with_statements.map(|moved| SourceMove {
            from: moved.from.clone(),
            to: moved.to.clone(),
            rules: moved.statements.iter().map(|cited| cited.text.clone()).collect(),
        });
        converted.collect()
    }
}

impl Workbench {
    /// Moves statements, with their variables and comments, until no selected predicate is shared.
    pub fn reconfigure_source(&self, input: impl Into<Input>, options: &ReconfigureOptions) -> Result<SourceRegrouped> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            workspace.require_join(call)?;
            let selected = workspace.selected(&options.selection)?;
            let change = reconfigure(&workspace.codebase, &selected, options.strategy).map_err(refusal::unmovable)?;
            let mut result = workspace.regrouped(&change, &selected)?;
            if options.is_checked() {
                result.note(workspace.verify(call, &change, &[], &options.instances)?);
            }
            Ok(result)
        })
    }

    /// Makes predicates private, reconfiguring first. In a program without a manifest they are no longer shown.
    pub fn hide_source(&self, input: impl Into<Input>, options: &SourceHideOptions) -> Result<SourceRegrouped> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            workspace.require_join(call)?;
            let selected = workspace.selected(&options.selection)?;
            let is_checked = options.verify || options.instances.asks_for_proof();
            workspace.require_hideable(call, &selected, is_checked)?;
            let change = hide(&workspace.codebase, &selected, options.strategy).map_err(refusal::unmovable)?;
            let mut result = workspace.regrouped(&change, &selected)?;
            if is_checked {
                result.note(workspace.verify(call, &change, &Vec::from_iter(selected), &options.instances)?);
            }
            Ok(result)
        })
    }
}
