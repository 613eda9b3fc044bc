//! Unfolding into a reader that only passes its definitions on: each is rewritten where it stands.
//!
//! ```text
//! % No job is idle.                    % No job is idle.
//! bad(idle) :- idle(_).        =>      :- idle(_).
//! :- bad(_).
//! ```
//!
//! The rules are those that unfolding gives, but they keep the names, the lines and the comments of the definitions.

use elp_encoding::{Conjunct, Head, Predicate, Statement, Term, TermKind};
use elp_refactor::program::{Placed, Program};
use elp_refactor::values::{Known, is_single};
use rustc_hash::FxHashMap;

/// The variables in the only literal of the body, if they are all different. `None` stands for `_`.
fn parameters<'a>(reader: &'a Statement, predicate: &Predicate) -> Option<Vec<Option<&'a str>>> {
    let [Conjunct::Literal(only)] = &reader.body[..] else { return None };
    let arguments = only.positive_atom().filter(|atom| atom.has(predicate))?.arguments()?;
    let is_parameter = |at: usize| match arguments[at].kind {
        TermKind::Variable(_) => !arguments[..at].contains(&arguments[at]),
        _ => arguments[at].kind == TermKind::Anonymous,
    };
    (0..arguments.len()).all(is_parameter).then(|| arguments.iter().map(Term::as_variable).collect())
}

/// Whether the head has no variables of its own, which those of a definition could capture, and no more to unfold.
fn is_plain(head: &Head, predicate: &Predicate) -> bool {
    match head {
        Head::Constraint | Head::Weak(_) | Head::Show(_) => true,
        Head::Literal(literal) => literal.positive_atom().is_some_and(|atom| !atom.has(predicate)),
        _ => false,
    }
}

/// Each rule with the head of the reader in the place of its own, if that is right and reads better.
///
/// It is right if each argument of a rule's head has exactly one value, so that it may be repeated or dropped, and if
/// all stand in one part of one module.
pub(in crate::source) fn rules_with_head_of(
    reader: &Placed,
    rules: &[Placed],
    predicate: &Predicate,
    program: &Program,
) -> Option<Vec<Statement>> {
    let parameters =
        parameters(&reader.statement, predicate).filter(|_| is_plain(&reader.statement.head, predicate))?;
    let home = &program.slots[reader.slot];
    // The reader's own place goes, and with it its comment. That must save more comments than it costs.
    let explained = rules.iter().filter(|rule| program.slots[rule.slot].is_commented()).count();
    let reads_better = match home.is_commented() {
        _ if home.is_marked() => false,
        true => explained > 1,
        false => explained > 0 || rules.len() > 1,
    };
    let is_at_home = |rule: &Placed| {
        let slot = &program.slots[rule.slot];
        slot.part == home.part && slot.audience == home.audience
    };
    if !reads_better || !rules.iter().all(is_at_home) {
        return None;
    }
    let known = Known::nothing(&program.constants);
    let with_head = |rule: &Placed| {
        let Head::Literal(own_head) = &rule.statement.head else { return None };
        let arguments = own_head.positive_atom()?.arguments()?;
        let values: FxHashMap<&str, &Term> =
            parameters.iter().zip(arguments).filter_map(|(name, value)| Some(((*name)?, value))).collect();
        let mut passed_on = Statement::new(reader.statement.head.clone(), Vec::new());
        passed_on.replace_terms(|term| values.get(term.as_variable()?).map(|&value| value.clone()));
        if let Head::Literal(head) = &mut passed_on.head {
            head.span = own_head.span;
        }
        let has_one_value = |argument: &Term| is_single(argument) && known.is_total(argument);
        arguments.iter().all(has_one_value).then(|| Statement { head: passed_on.head, ..rule.statement.clone() })
    };
    rules.iter().map(with_head).collect()
}
