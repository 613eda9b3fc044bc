//! Taking an atom out of a rule's aggregates, by one rule for each of its values. This keeps the
//! HT-models.
//!
//! ```text
//! :- #count { 1 : q; 2 : a; 3 : b } >= 2.    becomes    :- q, #count { 2 : a; 3 : b } >= 1.
//!                                                       :- #count { 2 : a; 3 : b } >= 2.
//! ```

use elp_syntax::{Aggregate, Atom, Guard, Literal, Recursion, Rule, Sign};

/// The atoms that the head depends on through a non-monotone aggregate.
pub fn non_monotone_atoms(rule: &Rule) -> impl Iterator<Item = Atom> + '_ {
    let aggregates = if rule.is_constraint() { &[] } else { rule.aggregates() };
    aggregates
        .iter()
        .filter(|aggregate| aggregate.recursion() == Recursion::NonMonotone)
        .flat_map(Aggregate::positive_dependencies)
}

/// Whether the atom's truth can only help the aggregate, and whether it can only hurt.
fn influence(aggregate: &Aggregate, atom: Atom) -> (bool, bool) {
    let guard = aggregate.guard();
    let is_one_sided = guard.excluded().is_empty() && (guard.lower().is_none() || guard.upper().is_none());
    let wants_more = guard.lower().is_some() != (aggregate.sign() == Sign::Negative);
    let (mut helps, mut hurts) = (true, true);
    for element in aggregate.elements() {
        for literal in element.literals().filter(|literal| literal.atom == atom) {
            let adds = (element.weight > 0) == (literal.sign != Sign::Negative);
            helps &= is_one_sided && adds == wants_more;
            hurts &= is_one_sided && adds != wants_more;
        }
    }
    (helps, hurts)
}

/// A monotone aggregate's one bound that more derived atoms help to meet.
fn needed_bound(aggregate: &Aggregate) -> Guard {
    let rises = aggregate
        .elements()
        .iter()
        .any(|element| element.weight > 0 && element.literals().any(|literal| literal.sign == Sign::Positive));
    if rises {
        Guard::between(aggregate.guard().lower(), None)
    } else {
        Guard::between(None, aggregate.guard().upper())
    }
}

/// Rules that mention the atom in no aggregate, or `None` if it is one of the
/// [`non_monotone_atoms`].
pub fn by_cases(rule: &Rule, atom: Atom) -> Option<Vec<Rule>> {
    if non_monotone_atoms(rule).any(|other| other == atom) {
        return None;
    }
    let given = |aggregate: &Aggregate, here: bool, there: bool| {
        let value = |sign: Sign| match sign {
            Sign::Positive => here,
            Sign::Negative => !there,
            Sign::Double => there,
        };
        aggregate.assigned(|literal| (literal.atom == atom).then(|| value(literal.sign)))
    };
    let variant = |literal: Option<Literal>, aggregates: Vec<Aggregate>| {
        rule.with_literals(literal).with_aggregates(aggregates).tidied()
    };
    let total = |value: bool| rule.aggregates().iter().map(|aggregate| given(aggregate, value, value)).collect();
    let depends =
        |aggregate: &Aggregate| !rule.is_constraint() && aggregate.positive_dependencies().any(|other| other == atom);
    let (helps, hurts) = rule
        .aggregates()
        .iter()
        .map(|aggregate| influence(aggregate, atom))
        .fold((true, true), |all, one| (all.0 && one.0, all.1 && one.1));

    let is_dependency = rule.aggregates().iter().any(depends);
    let if_true = if is_dependency { Some(Literal::positive(atom)) } else { (!hurts).then_some(Literal::double(atom)) };
    let mut rules =
        vec![variant(if_true, total(true)), variant((!helps).then_some(Literal::negative(atom)), total(false))];
    if is_dependency {
        // The atom is true but not yet derived: the bound is met without it, and the rest holds with it.
        let underived = rule.aggregates().iter().flat_map(|aggregate| {
            let with_atom = given(aggregate, true, true);
            if !depends(aggregate) {
                return vec![with_atom];
            }
            let bound = needed_bound(aggregate);
            let rest = (bound != *aggregate.guard()).then(|| with_atom.with_sign(Sign::Double));
            [given(aggregate, false, true).with_guard(bound)].into_iter().chain(rest).collect()
        });
        rules.push(variant(Some(Literal::double(atom)), underived.collect()));
    }
    Some(elp_syntax::remove_subsumed(rules.into_iter().flatten().collect()))
}
