//! What a statement says of predicates besides their atoms.

use elp_encoding::{Directive, Predicate, Statement};
use indexmap::IndexSet;

/// The predicates of its atoms, or the one that it names if it is a directive such as `#show p/1.`
pub fn named_predicates(statement: &Statement) -> IndexSet<Predicate> {
    match statement.directive() {
        Some(Directive::Show(predicate) | Directive::Project(predicate) | Directive::Defined(predicate)) => {
            IndexSet::from([predicate.clone()])
        }
        _ => statement.predicates(|_| true),
    }
}

/// Whether it is a `#show` that hides the atoms which no `#show` lists.
pub fn hides_atoms(statement: &Statement) -> bool {
    matches!(statement.directive(), Some(Directive::Show(_) | Directive::ShowNothing))
}
