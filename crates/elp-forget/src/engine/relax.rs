//! Relax: the rules that read an atom become choices, and constraints admit only the old models. Modular.
//!
//! ```text
//! {q}.                                    {a} :- c. {b}.
//! a :- q, c. b :- not q.    less q is     :- a, not c. :- a, b. :- c, not a, not b.
//! ```
//!
//! **Why it is right.** A stable model is a model of the rules in which every set of true atoms has an
//! external support. Each rule that mentions the atom becomes a choice of each other head atom, which
//! loses no stable model and adds no positive edge. Constraints then state what was lost: the rules'
//! clauses, the completion of their heads, and the loop formulas that a SAT check shows to be needed. Now
//! only constraints read the atom, and resolution removes it. A fact for a head would break its
//! completion, so only facts over inputs are covered.
//!
//! **Bound.** About k² rules for a choice that k rules read, and at most 1,000 loop formulas for an atom.
//!
//! **Source.** Loop formulas are those of Lin and Zhao 2004, and for disjunction of Lee 2005.

use super::work::{Attempt, Miss, Stage, Target, Work, is_in_aggregate};
use super::{least_support, resolution};
use crate::{Guarantee, Limit};
use elp_solve::UnfoundedSearch;
use elp_syntax::{Aggregate, Atom, Literal, Recursion, Rule, Sign};
use elp_unfold::{Budget, Definition, conjoin};

/// The most loop formulas for one atom.
const MAX_LOOP_FORMULAS: usize = 1_000;
/// The most loop formulas for one atom, times the size of the rules that each is drawn from.
const MAX_LOOP_WORK: usize = 5_000_000;
/// What a loop formula costs for each of its atoms and each literal of those rules, and for each literal that it has.
const EFFORT_PER_LOOP_LITERAL: usize = 1;
const EFFORT_PER_NEW_LITERAL: usize = 20;

pub(super) fn attempt(work: &mut Work, target: &Target) -> Attempt {
    if target.stage != Stage::Cluster {
        let atom = target.only_atom();
        relax(work, atom)?;
        work.take_out_of_aggregates(atom)?;
        return Ok(resolution::eliminate(work, atom)?);
    }
    // Without aggregates, resolution atom by atom does as well as a diagram and scales further.
    let (_, rules) = work.rules_with(target.atoms);
    if !rules.iter().any(|rule| target.atoms.iter().any(|&atom| is_in_aggregate(rule, atom))) {
        return Err(Miss::DoesNotApply);
    }
    for &atom in target.atoms {
        if !resolution::only_constraints_read(&work.rules_with(&[atom]).1, atom) {
            relax(work, atom)?;
        }
    }
    least_support::replace(work, target.atoms, None)
}

/// A choice of each head atom that stays, under what the body says of the atoms that stay.
pub(super) fn choices(rule: &Rule, is_gone: impl Fn(Atom) -> bool) -> Vec<Rule> {
    let aggregates = rule.aggregates().iter().filter(|aggregate| !aggregate.atoms().any(&is_gone)).cloned();
    let body = rule.rebuilt([], rule.body().filter(|literal| !is_gone(literal.atom))).with_aggregates(aggregates);
    rule.head().iter().filter(|&&head| !is_gone(head)).map(|&head| body.product(&Rule::choice(head))).collect()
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
fn relax(work: &mut Work, atom: Atom) -> Result<(), Limit> {
    assert!(work.aim == Guarantee::Modular, "relaxing keeps no more than the modular guarantee");
    let (store, budget) = (&mut work.store, work.budget);
    let mut ids = store.mentioning(&[atom]);
    ids.retain(|&id| !store.rule(id).is_constraint());
    let (old, left) = (store.rules(&ids), store.left(budget, &ids));
    let heads = elp_syntax::distinct(old.iter().flat_map(Rule::head).copied().chain([atom]));
    let relaxed: Vec<Rule> =
        old.iter().flat_map(|rule| choices(rule, |other| other == atom)).chain([Rule::choice(atom)]).collect();

    let mut new: Vec<Rule> = old.iter().map(Rule::doubly_negated).collect();
    let mut add = |constraints: Vec<Rule>| {
        work.effort.charge(EFFORT_PER_NEW_LITERAL * constraints.iter().map(Rule::size).sum::<usize>());
        work.effort.check().map_err(|_| Limit::Work)?;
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
        let size: usize = defining.iter().map(Rule::size).sum();
        let allowed = MAX_LOOP_FORMULAS.min(MAX_LOOP_WORK / size);
        let (mut search, mut count) = (UnfoundedSearch::new(&defining, &weaker, &window), 0);
        while let Some(set) = search.next_within(&work.effort).map_err(|_| Limit::Work)? {
            work.effort.charge(EFFORT_PER_LOOP_LITERAL * size * set.len());
            count += 1;
            if count > allowed {
                return Err(Limit::LoopFormulas);
            }
            add(loop_formula(&defining, &set, &left)?)?;
        }
    }
    store.replace(&ids, relaxed.into_iter().chain(new).collect(), budget)?;
    work.state.guarantee = Guarantee::Modular;
    work.has_relaxed = true;
    Ok(())
}
