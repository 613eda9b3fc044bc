//! Small changes to a ground program that keep its meaning.

use super::echoes;
use elp_syntax::{Atom, AtomTable, External, Literal, Program, Rule, Sign};

/// The atoms that a rule may derive.
pub(super) fn heads(program: &Program) -> AtomTable<()> {
    program.rules.iter().flat_map(Rule::head).copied().collect()
}

/// Takes an external out of the heads of rules that cannot derive it, such as `e :- e.` and `e :- not e.`,
/// as the solver does before it looks for a definition.
pub(super) fn drop_void_definitions(program: &mut Program) {
    if program.externals.is_empty() {
        return;
    }
    let is_external: AtomTable<()> = program.externals.iter().map(|external| external.0).collect();
    program.rules.retain_mut(|rule| {
        if !rule.head().iter().any(|&head| is_external.contains(head)) {
            return true;
        }
        let Some(normal) = rule.clone().normalised() else { return false };
        if normal.head().len() < rule.head().len() {
            *rule = normal;
        }
        true
    });
}

/// Takes the externals that are `wanted` out of the heads in which only clingo's translation has put them.
pub(super) fn drop_echoes(program: &mut Program, helpers: &[Atom], wanted: impl Fn(External) -> bool) {
    if program.externals.is_empty() || helpers.is_empty() {
        return;
    }
    let is_helper: AtomTable<()> = helpers.iter().copied().collect();
    let values: AtomTable<External> = program.externals.iter().copied().collect();
    let may_be_input = |atom: Atom| values.get(atom).is_some_and(&wanted);
    echoes::shift_inputs(&mut program.rules, |atom| is_helper.contains(atom), may_be_input);
}

/// To a solver, an external that a rule defines is an ordinary atom.
pub(super) fn drop_defined_externals(program: &mut Program) {
    if !program.externals.is_empty() {
        drop_void_definitions(program);
        let is_defined = heads(program);
        program.externals.retain(|external| !is_defined.contains(external.0));
    }
}

/// Folds the grounder's helpers into the rules that read them.
pub(super) fn fold(program: &mut Program, helpers: Vec<Atom>) {
    if !helpers.is_empty() {
        let (rules, costs) = (std::mem::take(&mut program.rules), std::mem::take(&mut program.costs));
        (program.rules, program.costs) = elp_unfold::fold_helpers(rules, costs, helpers);
    }
}

/// Evaluates these atoms away. One that is false is in no head.
pub(super) fn assign(program: &mut Program, values: &AtomTable<bool>) {
    let value = |literal: Literal| values.get(literal.atom).map(|is_true| is_true != (literal.sign == Sign::Negative));
    let keep = |rule: &mut Rule| {
        if rule.atoms().all(|atom| !values.contains(atom)) {
            return true;
        }
        let is_void = rule.head().iter().any(|&head| values.contains(head))
            || rule.body().any(|literal| value(literal) == Some(false));
        let rest = rule.rebuilt(rule.head().iter().copied(), rule.body().filter(|&literal| value(literal).is_none()));
        *rule = rest.with_aggregates(rule.aggregates().iter().map(|aggregate| aggregate.assigned(value)));
        !is_void
    };
    program.rules.retain_mut(keep);
    program.show.terms.retain_mut(keep);
    program.costs.retain_mut(|cost| cost.target().is_none_or(|atom| !values.contains(atom)) && keep(&mut cost.body));
    program.externals.retain(|external| !values.contains(external.0));
    program.show.atoms.retain(|&atom| !values.contains(atom));
}
