//! The forms that are right in logic and that clingo 5.4 to 5.8 gets wrong. No result may have a new one, and
//! no rewriting may lean on what an old one should mean.
//!
//! | Form | Reproducer | What clingo does |
//! | --- | --- | --- |
//! | `tied_variables` | `d(1..2). e(1..2). { p(X) : d(X) } :- 2 { e(X) }.` | takes the two `X` for one, and offers no `p` |
//! | `disjunctions` | `{e(2)}. p(X) :- e(X). p(X) : f; s :- e(X), #count { Z : e(Z) } > 0, p(X).` | never derives `s` |
//! | | `{p(1)}. f(1,1). p(Y) : e(X,Y) :- p(X), #false : f(X,Z), p(Z).` | loses the model with `p(1)` |
//! | | `d. d : d :- d.` | finds no model (clingo issue 495) |
//! | | `d(1..2). r(X) :- d(X). p(1) :- d(X), q(1), #sum { 0 : e(X,Y), r(X) } <= 1. {q(X); p(2)} :- d(X). q(Z) : e(X,Z) :- d(X), p(X).` | loses the rule with the aggregate |
//! | `disjunct_intervals` | `p(3). p(1). q(1..Z) : p(Z).` | takes only the first `Z`, so the order of the facts decides |
//! | `choices` | `{c}. p :- c. d(1). {p; s} :- p, #false : d(Z), not p.` | gives an unfounded `p`, unless `--eq=0` |
//! | | `d(1..2). h(X) :- d(X), r(X). {p(X); r(X)} :- d(X), h(X). p(X); r(X) :- d(X).` | finds no model, unless `--eq=0` |
//! | | `#sum+ { 3 : a; -2 : b } 1.` | counts the -2, as it does not in a body |
//! | | `#sum { t : p; 1 : q }.` | offers `p`, and does not with a bound or a condition |
//! | | `e(a). #count { 1 : p; 1-Y : q } :- e(Y).` | offers `q`, and does not with a condition |
//! | `theory_conditions` | `o :- &a { 1 : p; 2 : q(1/n) }.` | drops the rule, and not only the element |
//! | `bounds` | `d(a). o(Y) :- d(X), X > 0, Y = -X, Y > 0.` | loses `o(-a)`, from 5.6 on |
//! | | `t(1). o :- t(A), t(B), 0 > A, A < B, A > B.` | never ends, from 5.6 on (clingo issue 647) |

mod bounds;
mod choices;
mod disjunct_intervals;
mod disjunctions;
mod theory_conditions;
mod tied_variables;

pub use tied_variables::{keep_apart, ties_variables};

use crate::program::Program;
use elp_encoding::Statement;

/// A form that clingo gets wrong, and that no renaming avoids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A recursive disjunction with a condition or a pool.
    RecursiveDisjunction,
    /// A recursive choice with a negated condition on its cycle, or beside a disjunction.
    RecursiveChoice,
    /// An aggregate without bounds in a head, whose weight may be no number, or whose tuple may have no value.
    IgnoredTuple,
    /// A `#sum+` with bounds in a head, whose weight may be negative.
    NegativeWeight,
    /// A condition in a theory atom, with a term that may have no value.
    TheoryCondition,
    /// Comparisons from which wrong bounds are inferred, or for ever.
    Comparisons,
    /// A disjunct with an interval whose bound has a local variable.
    DisjunctInterval,
}

/// Why a statement of the author's must not be changed, if it must not.
pub fn in_old(statement: &Statement, program: &Program) -> Option<Fault> {
    if disjunctions::is_at_risk(statement, program) {
        return Some(Fault::RecursiveDisjunction);
    }
    if disjunct_intervals::is_at_risk(statement) {
        return Some(Fault::DisjunctInterval);
    }
    if choices::may_offer_ignored_tuple(statement, program) {
        return Some(Fault::IgnoredTuple);
    }
    if choices::may_count_negative_weight(statement) {
        return Some(Fault::NegativeWeight);
    }
    if choices::is_beside_disjunction(statement, program) {
        return Some(Fault::RecursiveChoice);
    }
    if theory_conditions::is_at_risk(statement, program) {
        return Some(Fault::TheoryCondition);
    }
    bounds::is_at_risk(statement, program).then_some(Fault::Comparisons)
}

/// Why a new statement must not be written, if it must not.
pub fn in_new(statement: &Statement, program: &Program) -> Option<Fault> {
    in_old(statement, program).or_else(|| choices::is_at_risk(statement, program).then_some(Fault::RecursiveChoice))
}
