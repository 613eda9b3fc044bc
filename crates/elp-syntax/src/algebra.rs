//! The product and the dual of sets of rules (Berthold 2022, Definitions 6 and 8), which every
//! syntactic way of forgetting is built from. Both prune by subsumption as they go.

use crate::cancel::checkpoint;
use crate::{Atom, AtomMap, Literal, Rule, normal_form, remove_subsumed};
use smallvec::SmallVec;

/// How many candidate rules may be looked at for each rule that the limit allows.
const EFFORT: usize = 16;
/// Bodies with up to this many literals in all may have their dual written down directly.
const FEW_LITERALS: usize = 12;

/// A construction would pass its limit on rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the limit on rules was reached")]
pub struct TooLarge;

/// Each rule of `left` joined with each of `right`, in normal form.
pub fn product(left: &[Rule], right: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    if left.len().saturating_mul(right.len()) > limit.saturating_mul(EFFORT) {
        return Err(TooLarge);
    }
    let mut rules = Vec::new();
    let mut prune_at = limit;
    for one in left {
        checkpoint();
        rules.extend(right.iter().filter_map(|other| one.product(other).normalised()));
        if rules.len() > prune_at {
            rules = within(remove_subsumed(rules), limit)?;
            prune_at = limit.max(2 * rules.len());
        }
    }
    within(remove_subsumed(rules), limit)
}

fn within(rules: Vec<Rule>, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    if rules.len() > limit { Err(TooLarge) } else { Ok(rules) }
}

/// The ways to satisfy a rule classically: a false body literal, or a true head atom.
fn escapes(rule: &Rule) -> Vec<Rule> {
    let literals = rule.body().map(Literal::negated).chain(rule.head().iter().copied().map(Literal::double));
    let aggregates = rule
        .aggregates()
        .iter()
        .map(|aggregate| Rule::default().with_aggregates([aggregate.with_sign(aggregate.sign().negated())]));
    literals.map(|literal| Rule::constraint([literal])).chain(aggregates).collect()
}

/// The dual of a few short bodies that share no atom: one negated literal of each, with nothing to prune.
fn dual_of_disjoint(bodies: &[Rule]) -> Option<Vec<Rule>> {
    let is_plain = |body: &Rule| body.is_constraint() && body.aggregates().is_empty() && !body.is_unconditional();
    if !bodies.iter().all(is_plain) || bodies.iter().map(Rule::size).sum::<usize>() > FEW_LITERALS {
        return None;
    }
    let mut atoms: SmallVec<[Atom; FEW_LITERALS]> = bodies.iter().flat_map(Rule::plain_atoms).copied().collect();
    atoms.sort_unstable();
    if atoms.windows(2).any(|pair| pair[0] == pair[1]) {
        return None;
    }

    let mut choices: SmallVec<[SmallVec<[Literal; 4]>; 4]> = SmallVec::new();
    for body in bodies {
        let mut literals: SmallVec<[Literal; 4]> = body.body().map(Literal::classical).collect();
        literals.sort_unstable_by_key(|literal| (literal.sign, literal.atom));
        choices.push(literals);
    }
    choices.sort_by_key(|literals| literals.len());
    // The digits of a conjunction's number say which literal it takes from each body.
    let conjunction = |mut number: usize| {
        Rule::constraint(choices.iter().rev().map(|literals| {
            let literal = literals[number % literals.len()];
            number /= literals.len();
            literal.negated()
        }))
    };
    Some((0..choices.iter().map(|literals| literals.len()).product()).map(conjunction).collect())
}

/// The conjunctions, of literals under `not` and `not not`, that make all the rules classically
/// true. For rules without heads, that is the negation of their bodies' disjunction.
pub fn dual(rules: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    if let [rule] = rules {
        return within(normal_form(escapes(rule)), limit);
    }
    if let Some(conjunctions) = dual_of_disjoint(rules).filter(|conjunctions| conjunctions.len() <= limit) {
        return Ok(conjunctions);
    }
    let clauses = normal_form(rules.iter().map(Rule::doubly_negated));
    let (units, mut wide): (Vec<Vec<Rule>>, Vec<Vec<Rule>>) =
        clauses.iter().map(escapes).partition(|ways| ways.len() == 1);
    let forced = units.iter().flatten();
    let start = Rule::constraint(forced.clone().flat_map(Rule::body))
        .with_aggregates(forced.flat_map(Rule::aggregates).cloned());
    let mut conjunctions: Vec<Rule> = start.normalised().into_iter().collect();

    // A clause that shares no atom with another multiplies the result, and nothing can be pruned.
    let mut occurrences: AtomMap<usize> = AtomMap::default();
    clauses.iter().flat_map(Rule::atoms).for_each(|atom| *occurrences.entry(atom).or_default() += 1);
    let is_apart = |ways: &Vec<Rule>| ways.iter().flat_map(Rule::atoms).all(|atom| occurrences[&atom] == 1);
    wide.sort_by_key(|ways| (is_apart(ways) && !ways.is_empty(), ways.len()));
    let mut effort = limit.saturating_mul(EFFORT);
    for (at, ways) in wide.iter().enumerate() {
        checkpoint();
        if is_apart(ways) {
            if wide[at..].iter().fold(conjunctions.len(), |count, ways| count.saturating_mul(ways.len())) > limit {
                return Err(TooLarge);
            }
            conjunctions = conjunctions.iter().flat_map(|so_far| ways.iter().map(|way| so_far.product(way))).collect();
            continue;
        }
        let (mut settled, open): (Vec<Rule>, Vec<Rule>) =
            conjunctions.into_iter().partition(|so_far| ways.iter().any(|way| way.subsumes(so_far)));
        effort = effort.checked_sub(settled.len() + open.len() * ways.len()).ok_or(TooLarge)?;
        settled.extend(open.iter().flat_map(|so_far| ways.iter().filter_map(|way| so_far.product(way).normalised())));
        conjunctions = within(remove_subsumed(settled), limit)?;
    }
    Ok(conjunctions)
}
