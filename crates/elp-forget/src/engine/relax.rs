//! Relax and constrain, which keeps modular equivalence and adds no positive edge.
//!
//! Each rule that mentions the atom becomes a choice of each other head atom. Constraints then
//! admit only the old stable models: the rules' clauses, the completion of their heads, and the
//! loop formulas that a SAT check shows to be needed. After that only constraints read the atom.

use super::store::Store;
use crate::Limit;
use elp_solve::UnfoundedSearch;
use elp_syntax::{Aggregate, Atom, Literal, Recursion, Rule, Sign};
use elp_unfold::{Budget, Definition, conjoin};

/// The most loop formulas for one atom.
const MAX_LOOP_FORMULAS: usize = 1_000;
/// The most loop formulas for one atom, times the size of the rules that each is drawn from.
const MAX_LOOP_WORK: usize = 5_000_000;

fn choices(rule: &Rule, atom: Atom) -> impl Iterator<Item = Rule> + '_ {
    let rest = rule.without(atom);
    let aggregates = rule.aggregates().iter().filter(|aggregate| aggregate.atoms().all(|other| other != atom)).cloned();
    let body = rest.with_head([]).with_aggregates(aggregates);
    rule.head().iter().filter(move |&&head| head != atom).map(move |&head| body.product(&Rule::choice(head)))
}

/// The classical condition under which the rule derives an atom of the sorted set from outside it,
/// in a model where `given` is true.
fn external_support(rule: &Rule, set: &[Atom], given: Atom) -> Option<Rule> {
    let in_set = |atom: &Atom| set.binary_search(atom).is_ok();
    if !rule.head().iter().any(in_set) || rule.positive_body().iter().any(in_set) {
        return None;
    }
    let recursive = rule.aggregates().iter().filter(|aggregate| aggregate.recursion() != Recursion::Classical);
    let without_set = recursive.map(|aggregate| {
        aggregate.assigned(|literal| (literal.sign == Sign::Positive && in_set(&literal.atom)).then_some(false))
    });
    let aggregates: Vec<Aggregate> = rule.aggregates().iter().cloned().chain(without_set).collect();
    let others = rule.head().iter().filter(|head| !in_set(head)).map(|&head| Literal::negative(head));
    let support = Rule::constraint(rule.body().chain(others).chain([Literal::positive(given)]))
        .with_aggregates(aggregates)
        .tidied()?;
    Some(support.without(given))
}

/// Constraints that say: if an atom of the sorted set is true, the set has an external support.
fn loop_formula(defining: &[Rule], set: &[Atom], budget: &Budget) -> Result<Vec<Rule>, Limit> {
    let mut constraints = Vec::new();
    for &atom in set {
        let supports: Vec<Rule> = defining.iter().filter_map(|rule| external_support(rule, set, atom)).collect();
        constraints.extend(conjoin(
            &Rule::constraint([Literal::positive(atom)]),
            &mut [(&Definition::new(&supports), Sign::Negative)],
            budget,
        )?);
    }
    Ok(constraints)
}

/// Makes the atom a free choice that only constraints read.
pub(super) fn relax(store: &mut Store, atom: Atom, budget: &Budget) -> Result<(), Limit> {
    let mut ids = store.mentioning(&[atom]);
    ids.retain(|&id| !store.rule(id).is_constraint());
    let (old, left) = (store.rules(&ids), store.left(budget, &ids));
    let heads = elp_syntax::distinct(old.iter().flat_map(Rule::head).copied().chain([atom]));
    let relaxed: Vec<Rule> = old.iter().flat_map(|rule| choices(rule, atom)).chain([Rule::choice(atom)]).collect();

    let mut new: Vec<Rule> = old.iter().map(Rule::doubly_negated).collect();
    let mut add = |constraints: Vec<Rule>| {
        new.extend(constraints);
        if new.len() > left.rules { Err(Limit::Rules) } else { Ok(()) }
    };
    for &head in &heads {
        add(loop_formula(&store.rules(&store.defining(&[head])), &[head], &left)?)?;
    }
    let window = store.with_loops(heads.iter().copied());
    let defining = store.rules(&store.defining(&window));
    if elp_graph::Components::positive(&defining).loops().any(|members| members.len() > 1) {
        let unchanged = defining.iter().filter(|rule| !rule.mentions(atom));
        let weaker: Vec<Rule> = unchanged.chain(&relaxed).cloned().collect();
        let allowed = MAX_LOOP_FORMULAS.min(MAX_LOOP_WORK / defining.iter().map(Rule::size).sum::<usize>());
        for (count, set) in UnfoundedSearch::new(&defining, &weaker, &window).enumerate() {
            if count >= allowed {
                return Err(Limit::LoopFormulas);
            }
            add(loop_formula(&defining, &set, &left)?)?;
        }
    }
    store.replace(&ids, relaxed.into_iter().chain(new).collect(), budget)
}
