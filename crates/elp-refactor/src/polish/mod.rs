//! The forms that are better to read and harder to rewrite, which new statements therefore get last of all.
//!
//! | From | To |
//! | --- | --- |
//! | `o(X) :- at(real,X). o(X) :- at(virtual,X).` | `o(X) :- at((real;virtual),X).` |
//! | `col((red;blue)).` | `col(red;blue).` |
//! | `:- #false : p(X), q(X).` | `:- #count { X : p(X), q(X) } = 0.` |
//!
//! A statement that must be grounded just as before gets none of them.

mod counting;
mod pools;

use crate::clingo_faults;
use crate::program::Program;
use elp_encoding::Statement;

/// The statements that stand in one slot, as they will be written.
pub fn polished(statements: &[Statement], slot: usize, program: &Program) -> Vec<Statement> {
    let original = program.slots[slot].original;
    if statements == std::slice::from_ref(original)
        || statements.iter().any(|one| program.sensitive.must_ground_alike(one))
    {
        return statements.to_vec();
    }
    let mut better = pools::merged_statements(statements.to_vec());
    for statement in &mut better {
        counting::count_denials(statement);
        pools::merge_elements(statement);
        pools::lift(statement, original);
    }
    let is_at_risk =
        |one: &Statement| clingo_faults::in_new(one, program).is_some() || clingo_faults::ties_variables(one, program);
    if better != statements && better.iter().any(is_at_risk) { statements.to_vec() } else { better }
}

impl Program<'_> {
    /// Gives the statements that have changed the forms in which they are written.
    pub fn polish(&mut self) {
        for slot in 0..self.slots.len() {
            if self.slots[slot].has_changed() {
                self.replace(slot, polished(&self.slots[slot].statements, slot, self));
            }
        }
    }
}
