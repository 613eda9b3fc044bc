//! What the encoding takes and gives, and what the user must hear when a change touches that.

use super::workspace::Workspace;
use crate::call::Call;
use elp_core::Account;
use elp_encoding::Predicate;
use elp_syntax::mention::{DATA, INPUTS};
use elp_verify::{Assumed, listed};
use indexmap::IndexSet;

impl Workspace {
    pub(super) fn account(&self, call: &Call) -> Account {
        self.outside(call).account(self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()))
    }

    /// What a rewriting takes for granted, once these predicates are gone.
    pub(super) fn assumed(&self, call: &Call, gone: &[Predicate]) -> Assumed {
        let account = self.account(call);
        let inputs = account.inputs.keys().filter(|input| !gone.contains(input));
        let mut assumed = Assumed::default();
        assumed.inputs = inputs.map(Predicate::to_string).collect();
        assumed.numbers = elp_refactor::numeric_constants(&account);
        assumed.placeholders = account.constants.placeholders.iter().cloned().collect();
        assumed.has_other_names = account.constants.has_other_names;
        assumed
    }

    /// The predicates that leave the system: those that are shown, that the user or a guide calls outputs, or that
    /// a module outputs and no other reads.
    pub(super) fn given_out(&self, account: &Account) -> IndexSet<Predicate> {
        let modules = &self.codebase.modules;
        let is_read = |output: &Predicate| modules.iter().any(|module| module.inputs.contains(output));
        let listed = modules.iter().filter(|module| !module.is_program).flat_map(|module| &module.outputs);
        let unread = listed.filter(|output| !is_read(output));
        account.shown.iter().chain(&self.outputs).chain(&self.guide_outputs).chain(unread).cloned().collect()
    }

    /// Warns where somebody outside the files may miss a predicate that is gone.
    pub(super) fn warn_of_loss(&self, call: &Call, gone: &[Predicate]) {
        let account = self.account(call);
        let given_out = self.given_out(&account);
        let statements = self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        let beside_calls: IndexSet<Predicate> =
            statements.filter(|one| one.calls_function()).flat_map(|one| one.predicates(|_| true)).collect();
        let mut warnings = Vec::new();
        for predicate in gone {
            if beside_calls.contains(predicate) {
                warnings.push(format!(
                    "`{predicate}` stands beside a call of an `@` function; the result is right only if that gives the same value for the same arguments each time"
                ));
            }
            if account.is_presumed_input(predicate) {
                warnings.push(format!(
                    "`{predicate}` is `#defined` or looks like an input; if an instance has facts for it, name it with {INPUTS}, and it will stay"
                ));
            }
            if given_out.contains(predicate) {
                warnings
                    .push(format!("`{predicate}` is an output, so the output changes: its atoms are no longer there"));
            }
        }
        call.warn_of(warnings);
        self.warn_of_neighbours(call, gone);
    }

    /// Warns of the files beside the encoding that have one of the predicates.
    pub(super) fn warn_of_neighbours(&self, call: &Call, predicates: &[Predicate]) {
        call.warn_of(self.project.neighbours_with(predicates, &self.sources).into_iter().map(|neighbour| {
            let names: Vec<String> = neighbour.predicates.iter().map(|predicate| format!("`{predicate}`")).collect();
            let path = neighbour.path.display();
            format!("{path} mentions {} too, and was not read; if it belongs to the encoding, name it, and if it is an instance, give it with {DATA}", listed(&names))
        }));
    }
}
