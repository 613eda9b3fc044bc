//! Forgetting predicates in the encoding itself.

use super::refusal::Kept;
use super::regroup::SourceMove;
use super::remarks;
use super::removal::Removal;
use super::revision::Revision;
use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{Error, Result};
use crate::guarantee::Guarantee;
use crate::input::Input;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_core::Strategy;
use elp_encoding::Predicate;
use elp_forget::source::{self, Forgetting};
use elp_refactor::Change;
use elp_syntax::mention::{ALL_HIDDEN, MAX_GROWTH};
use elp_verify::{Assumed, Bound, ConstantValues, InstanceOptions, Outcome, Proof};

/// The options of [`Workbench::forget_source`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceForgetOptions {
    /// The predicates. One that is named must go. Of the hidden ones, those go that can.
    pub selection: Selection,
    /// How the modules that share one are regrouped first.
    pub strategy: Strategy,
    /// Whether the result is proved, or else searched for a difference on small instances. Finding one is an error.
    pub verify: bool,
    /// Which instances count, and whether only a proof will do.
    pub instances: InstanceOptions,
    /// A hidden predicate that is not named stays if the statements that it touches would grow by more than this many
    /// percent of their tokens.
    pub max_growth: Option<u32>,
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
    /// Whether that check gave a proof for every instance.
    pub proof: Option<Proof>,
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
    /// The seconds that grounding took before and after, if the workbench has data.
    pub grounding_seconds: Option<[f64; 2]>,
}

impl SourceForgotten {
    /// Takes in what a check has shown, and what it took for granted.
    pub(super) fn note(&mut self, checked: Outcome) {
        if checked.proof.is_proved() {
            self.assumed = checked.assumed;
        }
        (self.verified, self.proof, self.constants) = (Some(checked.bound), Some(checked.proof), checked.constants);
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
            let (mut result, change) = workspace.forget(call, options)?;
            if options.verify || options.instances.asks_for_proof() {
                result.note(workspace.verify(call, &change, &[], &options.instances)?);
            }
            if !self.data.is_empty() && !change.gone.is_empty() {
                let cost = workspace.grounding_cost(call, &change)?;
                (result.ground_rules, result.grounding_seconds) = cost.map(|cost| (cost.rules, cost.seconds)).unzip();
            }
            Ok(result)
        })
    }
}

impl Workspace {
    /// The result, and the change that it was made from.
    pub(super) fn forget(&self, call: &Call, options: &SourceForgetOptions) -> Result<(SourceForgotten, Change)> {
        let named = self.named(&options.selection)?;
        if options.max_growth.is_some() && !options.selection.all_hidden {
            let message = format!("{MAX_GROWTH} chooses among the hidden predicates, and a named one always goes");
            return Err(Error::input(message, format!("add {ALL_HIDDEN}, or leave out {MAX_GROWTH}")));
        }
        let hidden: Vec<Predicate> = self.selected(&options.selection)?.difference(&named).cloned().collect();
        let named: Vec<Predicate> = named.into_iter().collect();
        call.stage("forgetting");
        let (codebase, outside) = (&self.codebase, self.outside(call));
        let forgetting =
            source::forget_within_growth(codebase, &named, &hidden, options.strategy, &outside, options.max_growth);
        let Forgetting { change, removals, kept, remarks, statements, tokens, .. } =
            forgetting.map_err(|why| self.refused(why))?;
        let measured = removals.into_iter().zip(tokens);
        let forgotten: Vec<Removal> = measured.map(|(removal, tokens)| Removal::new(removal, tokens)).collect();

        call.warn_of(self.warnings(&remarks, &change));
        call.warn_of(remarks::of_growth(&forgotten, &named));
        let gone: Vec<Predicate> = change.gone.iter().cloned().collect();
        self.warn_of_loss(call, &gone);
        let result = SourceForgotten {
            revision: Revision::new(self, &change)?,
            forgotten,
            kept: kept.iter().map(|(predicate, obstacle)| self.kept(predicate, obstacle)).collect(),
            guarantee: Guarantee::Modular,
            verified: None,
            proof: None,
            constants: ConstantValues::default(),
            assumed: self.assumed(call, &gone),
            moves: self.moves(&change.moves),
            statements,
            ground_rules: None,
            grounding_seconds: None,
        };
        Ok((result, change))
    }
}
