//! A constraint that says "there is none" with a count, and not with two negations.

use crate::fresh::is_new;
use elp_encoding::{Aggregate, Conjunct, Element, Function, Guard, Head, Literal, Relation, Sign, Statement, Term};

/// Writes each new `#false : B` of a constraint as `#count { X : B } = 0`, where `X` are the variables of its own.
///
/// Both say that `B` holds for no values. A constraint is on no cycle, so only that truth value counts, and a
/// tuple of variables always has a value.
pub(super) fn count_denials(statement: &mut Statement) {
    if !matches!(statement.head, Head::Constraint | Head::Weak(_)) {
        return;
    }
    let global = statement.global_variables();
    for conjunct in &mut statement.body {
        let Conjunct::Conditional(element) = conjunct else { continue };
        let is_new_denial = element.literal.as_ref().is_some_and(|one| *one == Literal::truth(false) && is_new(one));
        if !is_new_denial || element.condition.is_empty() {
            continue;
        }
        let own: Vec<Term> = element.local_variables(&global).iter().map(Term::variable).collect();
        let terms = if own.is_empty() { vec![Term::number(1)] } else { own };
        let elements = vec![Element { terms, literal: None, condition: std::mem::take(&mut element.condition) }];
        let right = Some(Guard { relation: Relation::Equal, term: Term::number(0) });
        *conjunct =
            Conjunct::Aggregate(Sign::Positive, Aggregate { left: None, function: Function::Count, elements, right });
    }
}
