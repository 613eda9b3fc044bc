//! Taking from a module's ground program the inputs, and the values of inputs, that the system lacks.

use super::offers;
use crate::grounding::Bundle;
use crate::load::dependencies::Dependencies;
use crate::load::draft::Draft;
use crate::load::outside_atoms::OutsideAtoms;
use crate::load::simplify;
use elp_core::Role;
use elp_encoding::{Head, Predicate, Statement};
use elp_syntax::{Atom, AtomTable, External, Literal, Rule, Symbols, distinct};
use indexmap::IndexSet;

/// Makes inputs again of the atoms that were fixed, and forbids their other values. The answer is a warning.
pub(super) fn require_values(draft: &mut Draft, fixed: &[(Atom, bool)], symbols: &Symbols) -> Option<String> {
    let &(example, value) = fixed.first()?;
    let origin = draft.pending.as_ref()?.origin;
    let is_true: AtomTable<()> = fixed.iter().filter(|entry| entry.1).map(|entry| entry.0).collect();
    draft.program.rules.retain(|rule| !matches!(*rule.head(), [head] if is_true.contains(head)));
    let is_external: AtomTable<External> = draft.program.externals.iter().copied().collect();
    for &(atom, value) in fixed {
        let forbidden = if value { Literal::negative(atom) } else { Literal::positive(atom) };
        draft.program.rules.push(Rule::constraint([forbidden]).at(origin));
        draft.program.externals.extend((!is_external.contains(atom)).then_some((atom, External::False)));
    }
    let more = if fixed.len() > 1 {
        format!(", and {} more inputs are as in the system", fixed.len() - 1)
    } else {
        String::new()
    };
    Some(format!(
        "with its inputs open, the grounding of module `{}` seems to have no end; so it has models only where `{}` is {value}{more}",
        draft.spec.name,
        symbols.name(example)
    ))
}

/// What the module was grounded with, and is not among the sorted atoms `offered` now, is false.
pub(super) fn withdraw_other_offers(draft: &mut Draft, offered: Vec<Atom>, symbols: &Symbols) {
    let named = offers::named(draft, Role::Input).filter_map(|name| symbols.get(name));
    let stays: AtomTable<()> = offered.iter().chain(&draft.declared).copied().chain(named).collect();
    let mut withdrawn = std::mem::replace(&mut draft.offered, offered);
    withdrawn.retain(|&atom| !stays.contains(atom));
    drop_externals(draft, &withdrawn);
}

/// The predicates that decide which atoms the `#external`s declare.
pub(super) fn conditions_of_externals(bundle: &Bundle) -> IndexSet<Predicate> {
    let statements: Vec<&Statement> = bundle.statements().map(|(_, statement)| statement).collect();
    let externals = statements.iter().filter(|statement| matches!(statement.head, Head::External(..)));
    let conditions: IndexSet<Predicate> = externals.flat_map(|statement| statement.reads()).collect();
    if conditions.is_empty() { conditions } else { Dependencies::new(&statements).with_all_below(conditions) }
}

/// With its inputs open, `#external a(X) : d(X), not p(X).` declares more atoms than it does beside the
/// module of `p`. Only those that are `declared_in_system` stay.
pub(super) fn withdraw_other_declarations(
    draft: &mut Draft,
    outside_atoms: &OutsideAtoms,
    declared_in_system: impl Fn(Atom) -> bool,
    symbols: &Symbols,
) {
    let named = outside_atoms.named.iter().filter_map(|name| symbols.get(name));
    let is_open: AtomTable<()> = draft.offered.iter().chain(&outside_atoms.open).copied().chain(named).collect();
    let mut withdrawn = Vec::new();
    for (atom, value) in draft.program.externals.iter_mut().filter(|external| !declared_in_system(external.0)) {
        *value = External::False;
        withdrawn.extend((!is_open.contains(*atom)).then_some(*atom));
    }
    draft.declared.retain(|&atom| declared_in_system(atom));
    drop_externals(draft, &withdrawn);
}

/// Makes ordinary atoms of these externals, and evaluates those away that have no rule.
fn drop_externals(draft: &mut Draft, atoms: &[Atom]) {
    if atoms.is_empty() {
        return;
    }
    let is_dropped: AtomTable<()> = atoms.iter().copied().collect();
    draft.program.externals.retain(|external| !is_dropped.contains(external.0));
    let defined = distinct(draft.defined());
    let undefined = atoms.iter().filter(|atom| defined.binary_search(atom).is_err());
    simplify::assign(&mut draft.program, &undefined.map(|&atom| (atom, false)).collect());
    let has_rule = simplify::heads(&draft.program);
    draft.idle = defined.into_iter().filter(|&atom| !has_rule.contains(atom)).collect();
}
