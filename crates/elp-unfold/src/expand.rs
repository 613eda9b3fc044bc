//! Disjunctions of bodies, and aggregates spelled out as such.
//!
//! Bodies are rules without heads. Unlike constraints, they must keep `a` apart from `not not a`.

use elp_syntax::{Aggregate, Atom, Element, Literal, Recursion, Rule, Sign, TooLarge, dual, remove_subsumed};
use smallvec::SmallVec;

/// An aggregate over at most this many literals is written as literals, if one rule can say it.
const TINY_AGGREGATE: usize = 4;

/// The bodies without those that another makes redundant.
pub(crate) fn disjunction(bodies: Vec<Rule>) -> Vec<Rule> {
    if bodies.len() < 2 {
        return bodies;
    }
    // Under a common head, subsumption of rules is implication of their bodies.
    let head = Atom::from_index(i32::MAX as usize >> 1);
    let needed = remove_subsumed(bodies.iter().map(|body| body.with_head([head])).collect());
    if needed.len() == bodies.len() { bodies } else { needed.iter().map(|rule| rule.with_head([])).collect() }
}

/// The conjunction of two disjunctions, multiplied out.
pub(crate) fn conjunction(left: &[Rule], right: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    if left.len().saturating_mul(right.len()) > limit {
        return Err(TooLarge);
    }
    Ok(disjunction(
        left.iter().flat_map(|one| right.iter().filter_map(|other| one.product(other).normalised())).collect(),
    ))
}

/// The same disjunction with every aggregate spelled out, which keeps its HT-models.
pub(crate) fn without_aggregates(bodies: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let mut all = Vec::new();
    for body in bodies {
        let start = vec![Rule::constraint(body.body()).at(body.origin())];
        all.extend(
            body.aggregates()
                .iter()
                .try_fold(start, |so_far, aggregate| conjunction(&so_far, &spelled_out(aggregate, limit)?, limit))?,
        );
        if all.len() > limit {
            return Err(TooLarge);
        }
    }
    Ok(disjunction(all))
}

/// An aggregate as a disjunction of conjunctions. A non-monotone one on a loop has no such form.
pub(crate) fn spelled_out(aggregate: &Aggregate, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let (least, most) = aggregate.range();
    let mut intervals = aggregate.guard().intervals(least, most);
    if aggregate.sign() == Sign::Negative {
        let edges: Vec<i64> = [least - 1]
            .into_iter()
            .chain(intervals.iter().flat_map(|&(from, to)| [from, to]))
            .chain([most + 1])
            .collect();
        intervals = edges.chunks(2).map(|gap| (gap[0] + 1, gap[1] - 1)).filter(|(from, to)| from <= to).collect();
    }
    let is_classical = match aggregate.recursion() {
        Recursion::NonMonotone => return Err(TooLarge),
        recursion => recursion == Recursion::Classical,
    };
    let mut all = Vec::new();
    for (from, to) in intervals {
        let bounds = [
            at_least(aggregate.elements(), 1, from, is_classical, limit)?,
            at_least(aggregate.elements(), -1, -to, is_classical, limit)?,
        ];
        all.extend(conjunction(&bounds[0], &bounds[1], limit)?);
    }
    Ok(all)
}

/// The ways for the weights, times `factor`, to reach `bound`.
fn at_least(
    elements: &[Element],
    factor: i64,
    mut bound: i64,
    is_classical: bool,
    limit: usize,
) -> Result<Vec<Rule>, TooLarge> {
    // An element that lowers the sum counts by being false.
    bound -= elements.iter().map(|element| (factor * element.weight).min(0)).sum::<i64>();
    if bound <= 0 {
        return Ok(vec![Rule::default()]);
    }
    let mut terms = Vec::new();
    for element in elements {
        let read = |&literal: &Literal| if is_classical { literal.classical() } else { literal };
        let bodies: Vec<Rule> =
            element.conditions.iter().map(|condition| Rule::constraint(condition.iter().map(read))).collect();
        terms.push((element.weight.abs(), if factor * element.weight < 0 { dual(&bodies, limit)? } else { bodies }));
    }
    terms.sort_by_key(|term| -term.0);
    let mut remaining: i64 = terms.iter().map(|term| term.0).sum();
    let (mut open, mut done) = (vec![(0, Rule::default())], Vec::new());
    for (weight, ways) in terms {
        remaining -= weight;
        if done.len() + open.len().saturating_mul(ways.len()) > limit {
            return Err(TooLarge);
        }
        let taken = open.iter().flat_map(|(sum, so_far)| {
            ways.iter().filter_map(move |way| Some((sum + weight, so_far.product(way).normalised()?)))
        });
        let (reached, short): (Vec<_>, Vec<_>) = taken.partition(|entry| entry.0 >= bound);
        done.extend(reached.into_iter().map(|entry| entry.1));
        open.extend(short);
        open.retain(|entry| entry.0 + remaining >= bound);
    }
    Ok(disjunction(done))
}

/// Whether the tiny aggregate surely is no conjunction. One that is holds for all values of the atoms that
/// it does not fix.
fn is_no_conjunction(aggregate: &Aggregate) -> bool {
    let (elements, mut atoms) = (aggregate.elements(), aggregate.atoms().collect::<SmallVec<[Atom; TINY_AGGREGATE]>>());
    atoms.sort_unstable();
    atoms.dedup();
    let is_one_literal = |element: &Element| matches!(&element.conditions[..], [only] if only.len() == 1);
    if atoms.len() != elements.len() || !elements.iter().all(is_one_literal) {
        return false;
    }
    let (mut count, mut in_all, mut in_any) = (0, u32::MAX, 0);
    for counted in 0..1u32 << elements.len() {
        let sum = (0..elements.len()).filter(|at| counted >> at & 1 == 1).map(|at| elements[at].weight).sum();
        if aggregate.guard().accepts(sum) != (aggregate.sign() == Sign::Negative) {
            (count, in_all, in_any) = (count + 1, in_all & counted, in_any | counted);
        }
    }
    count != 1 << (in_any & !in_all).count_ones()
}

/// The rule with each aggregate that is only a conjunction written as one.
pub fn plainest(rule: &Rule) -> Rule {
    if rule.aggregates().is_empty() {
        return rule.clone();
    }
    let (mut literals, mut kept) = (Vec::new(), Vec::new());
    for aggregate in rule.aggregates() {
        let is_tiny = aggregate.atoms().nth(TINY_AGGREGATE).is_none();
        match (is_tiny && !is_no_conjunction(aggregate)).then(|| spelled_out(aggregate, TINY_AGGREGATE)) {
            Some(Ok(ways)) if ways.len() == 1 => literals.extend(ways[0].body()),
            _ => kept.push(aggregate.clone()),
        }
    }
    let is_unchanged = kept.len() == rule.aggregates().len();
    let plainer = if is_unchanged { rule.clone() } else { rule.with_literals(literals).with_aggregates(kept) };
    plainer.tidied().unwrap_or_else(|| rule.clone())
}
