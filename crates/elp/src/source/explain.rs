//! What forgetting each predicate of an encoding would come to.

use super::forget::Removal;
use super::refusal::Kept;
use super::workspace::Workspace;
use crate::error::Result;
use crate::input::Input;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_core::Role;
use elp_encoding::Predicate;
use elp_forget::source;
use indexmap::IndexSet;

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
}

impl Workbench {
    /// Says of each selected predicate how it would go, or why it cannot. With nothing selected, it takes
    /// every predicate that a rule defines.
    pub fn explain_source(&self, input: impl Into<Input>, selection: &Selection) -> Result<Vec<PredicateExplanation>> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read(call, input)?;
            workspace.require_join(call)?;
            let codebase = &workspace.codebase;
            let statements = codebase.modules.iter().flat_map(|module| codebase.statements(module));
            let defined: IndexSet<Predicate> = statements.flat_map(|statement| statement.defines()).collect();
            let of_modules = codebase.modules.iter().flat_map(|module| &module.outputs);
            let outputs: IndexSet<&Predicate> = of_modules.chain(&workspace.outputs).collect();
            let inputs = workspace.account(call).inputs;
            let selected = if selection.is_empty() { defined.clone() } else { workspace.selected(selection)? };
            let selected: Vec<Predicate> = selected.into_iter().collect();

            call.stage("trying each predicate");
            let (named, hidden) =
                selected.split_at(if selection.is_empty() { 0 } else { workspace.named(selection)?.len() });
            let prospects =
                source::prospects_with_hidden(&codebase.as_files(), named, hidden, &workspace.outside(call));
            let explained = selected.iter().zip(prospects).map(|(predicate, prospect)| PredicateExplanation {
                predicate: predicate.to_string(),
                role: match (
                    outputs.contains(predicate),
                    defined.contains(predicate) && !inputs.contains_key(predicate),
                ) {
                    (true, _) => Role::Output,
                    (false, true) => Role::Hidden,
                    (false, false) => Role::Input,
                },
                prospect: match prospect {
                    source::Prospect::Goes(removal) => Prospect::Goes(removal.into()),
                    source::Prospect::Stays(obstacle) => Prospect::Stays(workspace.kept(predicate, &obstacle)),
                    source::Prospect::TooLarge(reached) => Prospect::TooLarge(reached.limit),
                },
            });
            Ok(explained.collect())
        })
    }
}
