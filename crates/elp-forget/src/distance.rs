//! How far a result is from its original (Berthold et al. 2019).

use elp_syntax::Rule;
use pathfinding::prelude::{Matrix, kuhn_munkres_min};
use rustc_hash::FxHashMap;

/// The matching is cubic in the rules that differ. This bounds the fewer squared times the more.
const MAX_WORK: usize = 500_000_000;
const MAX_PAIRS: usize = 5_000_000;

/// An aggregate counts as one literal.
fn literals(rule: &Rule) -> i64 {
    (rule.plain_atoms().len() + rule.aggregates().len()) as i64
}

fn common(one: &Rule, other: &Rule) -> i64 {
    let heads = one.head().iter().filter(|&&atom| other.defines(atom)).count();
    let body = one.body().filter(|&literal| other.body().any(|same| same == literal)).count();
    (heads + body + one.aggregates().iter().filter(|aggregate| other.aggregates().contains(aggregate)).count()) as i64
}

/// The literals added and removed under a best matching of the rules, where a rule without a partner
/// counts in full. `None` if so many rules differ that the matching would take long.
pub fn distance(original: &[Rule], result: &[Rule]) -> Option<usize> {
    let mut surplus: FxHashMap<&Rule, i64> = FxHashMap::default();
    original.iter().for_each(|rule| *surplus.entry(rule).or_default() += 1);
    result.iter().for_each(|rule| *surplus.entry(rule).or_default() -= 1);
    let side = |sign: i64| -> Vec<&Rule> {
        surplus.iter().flat_map(|(&rule, &count)| std::iter::repeat_n(rule, (sign * count).max(0) as usize)).collect()
    };
    let mut sides = [side(1), side(-1)];
    sides.sort_by_key(Vec::len);
    let [fewer, more] = sides;
    let total: i64 = fewer.iter().chain(&more).map(|rule| literals(rule)).sum();
    if fewer.is_empty() {
        return Some(total as usize);
    }
    let pairs = fewer.len().saturating_mul(more.len());
    (pairs <= MAX_PAIRS && pairs.saturating_mul(fewer.len()) <= MAX_WORK).then_some(())?;
    let savings = Matrix::from_fn(fewer.len(), more.len(), |(row, column)| -2 * common(fewer[row], more[column]));
    Some((total + kuhn_munkres_min(&savings).0) as usize)
}
