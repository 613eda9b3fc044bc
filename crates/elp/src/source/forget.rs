//! Forgetting predicates in the encoding itself.

use super::refusal::Kept;
use super::regroup::SourceMove;
use super::revision::Revision;
use super::workspace::Workspace;
use crate::call::Call;
use crate::error::Result;
use crate::guarantee::Guarantee;
use crate::input::Input;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_core::Strategy;
use elp_encoding::{Lines, Predicate};
use elp_forget::source::{self, Forgetting, Method, Remark};
use elp_refactor::Change;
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
            let (mut result, change) = workspace.forget(call, options)?;
            if options.verify || options.instances.asks_for_proof() {
                result.note(workspace.verify(call, &change, &[], &options.instances)?);
            }
            if !self.data.is_empty() && !change.gone.is_empty() {
                result.ground_rules = workspace.ground_rules(call, change.result())?;
            }
            Ok(result)
        })
    }
}

impl Workspace {
    /// The result, and the change that it was made from.
    pub(super) fn forget(&self, call: &Call, options: &SourceForgetOptions) -> Result<(SourceForgotten, Change)> {
        let named = self.named(&options.selection)?;
        let hidden: Vec<Predicate> = self.selected(&options.selection)?.difference(&named).cloned().collect();
        let named: Vec<Predicate> = named.into_iter().collect();
        call.stage("forgetting");
        let forgetting =
            source::forget_predicates(&self.codebase, &named, &hidden, options.strategy, &self.outside(call));
        let Forgetting { change, removals, kept, remarks, statements, .. } =
            forgetting.map_err(|why| self.refused(why))?;

        call.warn_of(remarks.iter().map(|remark| self.warning(remark, &change)));
        let gone: Vec<Predicate> = change.gone.iter().cloned().collect();
        self.warn_of_loss(call, &gone);
        let result = SourceForgotten {
            revision: Revision::new(call, self, &change)?,
            forgotten: removals.into_iter().map(Removal::from).collect(),
            kept: kept.iter().map(|(predicate, obstacle)| self.kept(predicate, obstacle)).collect(),
            guarantee: Guarantee::Modular,
            verified: None,
            proof: None,
            constants: ConstantValues::default(),
            assumed: self.assumed(call, &gone),
            moves: self.moves(&change.moves),
            statements,
            ground_rules: None,
        };
        Ok((result, change))
    }

    fn warning(&self, remark: &Remark, change: &Change) -> String {
        let place = |position| {
            let location = self.location(position);
            format!("{}:{}", location.file, location.line)
        };
        match remark {
            Remark::Comment(predicate, position) => {
                let line = Lines::new(change.result().files[position.file].0.text()).number(position.offset);
                let name = self.project.files[position.file].name();
                format!("line {line} of the new {name}: a comment still names `{predicate}`")
            }
            Remark::SteeringDropped(predicate, position) => {
                format!("{}: this `#heuristic` or `#project` on `{predicate}` goes with it", place(*position))
            }
            Remark::Script(position) => format!(
                "{}: a script can use any predicate, so the forgotten ones cannot be shown to be unused there",
                place(*position)
            ),
        }
    }
}
