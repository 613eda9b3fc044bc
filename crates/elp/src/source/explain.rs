//! What forgetting each predicate of an encoding would come to.

use super::refusal::Kept;
use super::removal::Removal;
use super::workspace::Workspace;
use crate::call::Call;
use crate::error::Result;
use crate::input::Input;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_core::Role;
use elp_encoding::Predicate;
use elp_forget::source::{self, Drawback};
use elp_verify::InstanceOptions;
use indexmap::IndexSet;
use std::path::PathBuf;

/// What forgetting one predicate by itself would come to.
#[derive(Clone, Debug)]
pub enum Prospect {
    /// It can go.
    Goes(Removal),
    /// It cannot.
    Stays(Kept),
    /// The result would have more rules than this limit.
    TooLarge(usize),
}

/// One predicate of [`Workbench::explain_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PredicateExplanation {
    /// The predicate, such as `p/2`.
    pub predicate: String,
    /// What it is to the whole system.
    pub role: Role,
    /// Whether it can go.
    pub prospect: Prospect,
    /// If it can go and the text gets no longer: why it may be worth keeping all the same.
    pub drawback: Option<Drawback>,
    /// Whether it is worth removing: it is hidden, it can go, the text gets no longer, and there is no drawback.
    pub is_recommended: bool,
    /// Whether it goes when all hidden predicates go that make the text no longer. One can clear the way for another.
    /// This is worked out only where no hidden predicate has a drawback.
    pub goes_without_growth: Option<bool>,
}

/// The options of [`Workbench::explain_source_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceExplainOptions {
    /// The predicates. With none selected, all that a rule defines.
    pub selection: Selection,
    /// An anthem user guide, with the inputs and the outputs.
    pub guide: Option<PathBuf>,
}

/// The recommended predicates, then the other hidden ones that can go, and then the rest. Within each of those, the
/// one that saves the most tokens comes first, and those that stay come last.
pub fn best_first(explained: &[PredicateExplanation]) -> Vec<&PredicateExplanation> {
    let mut ranked: Vec<&PredicateExplanation> = explained.iter().collect();
    ranked.sort_by_key(|one| match &one.prospect {
        Prospect::Goes(Removal { tokens: [before, after], .. }) => {
            (!one.is_recommended, one.role != Role::Hidden, *after as isize - *before as isize)
        }
        Prospect::Stays(_) | Prospect::TooLarge(_) => (true, true, isize::MAX),
    });
    ranked
}

impl Workbench {
    /// Says of each selected predicate how it would go, or why it cannot. With nothing selected, it takes
    /// every predicate that a rule defines.
    pub fn explain_source(&self, input: impl Into<Input>, selection: &Selection) -> Result<Vec<PredicateExplanation>> {
        self.explain_source_with(input, &SourceExplainOptions { selection: selection.clone(), guide: None })
    }

    /// As [`Workbench::explain_source`], with more options.
    pub fn explain_source_with(
        &self,
        input: impl Into<Input>,
        options: &SourceExplainOptions,
    ) -> Result<Vec<PredicateExplanation>> {
        let input = input.into();
        self.call(|call| {
            let mut instances = InstanceOptions::default();
            instances.guide = options.guide.clone();
            let workspace = Workspace::read_beside(call, input, &instances)?;
            workspace.require_join(call)?;
            workspace.explain(call, &options.selection)
        })
    }
}

impl Workspace {
    /// Each selected predicate by itself.
    pub(super) fn explain_each(&self, call: &Call, selection: &Selection) -> Result<Vec<PredicateExplanation>> {
        let codebase = &self.codebase;
        let statements = codebase.modules.iter().flat_map(|module| codebase.statements(module));
        let defined: IndexSet<Predicate> = statements.flat_map(|statement| statement.defines()).collect();
        let hidden = self.selected(&Selection { all_hidden: true, ..Selection::default() })?;
        let of_modules = codebase.modules.iter().flat_map(|module| &module.outputs);
        let outputs: IndexSet<&Predicate> = of_modules.chain(&self.outputs).chain(&self.guide_outputs).collect();
        let inputs = self.account(call).inputs;
        let role = |predicate: &Predicate| {
            let is_output = outputs.contains(predicate) && !hidden.contains(predicate);
            match (is_output, defined.contains(predicate) && !inputs.contains_key(predicate)) {
                (true, _) => Role::Output,
                (false, true) => Role::Hidden,
                (false, false) => Role::Input,
            }
        };
        let selected = if selection.is_empty() { defined.clone() } else { self.selected(selection)? };
        let selected: Vec<Predicate> = selected.into_iter().collect();

        call.stage("trying each predicate");
        let (named, others) = selected.split_at(if selection.is_empty() { 0 } else { self.named(selection)?.len() });
        let forecasts = source::forecasts(&codebase.as_files(), named, others, &self.outside(call));
        let explanation = |(predicate, forecast): (&Predicate, source::Forecast)| {
            let prospect = match forecast.prospect {
                source::Prospect::Goes(removal) => {
                    Prospect::Goes(Removal::new(removal, forecast.tokens.unwrap_or_default()))
                }
                source::Prospect::Stays(obstacle) => Prospect::Stays(self.kept(predicate, &obstacle)),
                source::Prospect::TooLarge(reached) => Prospect::TooLarge(reached.limit),
            };
            let (role, drawback) = (role(predicate), forecast.drawback);
            let is_gain = matches!(&prospect, Prospect::Goes(removal) if !removal.grows());
            let is_recommended = is_gain && drawback.is_none() && role == Role::Hidden && hidden.contains(predicate);
            PredicateExplanation {
                predicate: predicate.to_string(),
                role,
                prospect,
                drawback,
                is_recommended,
                goes_without_growth: None,
            }
        };
        Ok(selected.iter().zip(forecasts).map(explanation).collect())
    }

    pub(super) fn explain(&self, call: &Call, selection: &Selection) -> Result<Vec<PredicateExplanation>> {
        let mut explained = self.explain_each(call, selection)?;
        if explained.iter().all(|one| one.role != Role::Hidden || one.drawback.is_none()) {
            let hidden = Vec::from_iter(self.selected(&Selection { all_hidden: true, ..Selection::default() })?);
            let forgetting = source::forget_within_growth(
                &self.codebase,
                &[],
                &hidden,
                Default::default(),
                &self.outside(call),
                Some(0),
            );
            let gone: Option<IndexSet<String>> =
                forgetting.ok().map(|done| done.change.gone.iter().map(Predicate::to_string).collect());
            for one in &mut explained {
                one.goes_without_growth = gone.as_ref().map(|gone| gone.contains(&one.predicate));
            }
        }
        Ok(explained)
    }
}
