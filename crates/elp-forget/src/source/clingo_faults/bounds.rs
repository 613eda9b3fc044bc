//! Comparisons from which clingo 5.6 and later infer wrong bounds, or go on inferring for ever.
//!
//! clingo reads the linear comparisons of a conjunction as inequalities over the integers, and narrows the bounds of
//! each variable until nothing changes. That is wrong for `-X`, which a name has too. And where the comparisons chase
//! each other in a circle, it takes billions of rounds. So the same inference is run here, for a few rounds.

use crate::source::linear::{self, Inequality};
use crate::source::program::Program;
use crate::source::values::Known;
use elp_encoding::{Conjunct, Literal, Statement, Term};
use indexmap::IndexMap;

/// Inference that has not come to rest after this many rounds, and one for each inequality, never does.
const MOST_ROUNDS: usize = 200;

/// The least and the greatest value of a variable, where they are known.
type Range = (Option<i128>, Option<i128>);

enum Inferred<'a> {
    Ranges(IndexMap<&'a str, Range>),
    Empty,
    Endless,
}

/// Whether clingo may go wrong on the comparisons of the body, or of a condition.
pub(super) fn is_at_risk(statement: &Statement, program: &Program) -> bool {
    let plain = statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    let body: Vec<&Literal> = plain.flat_map(Conjunct::literals).collect();
    let has_comparison = |condition: &&Vec<Literal>| condition.iter().any(|literal| literal.atom().is_none());
    let conditions = statement.elements().into_iter().map(|element| &element.condition).filter(has_comparison);
    let mut conjunctions = conditions.map(|condition| body.iter().copied().chain(condition).collect::<Vec<_>>());
    goes_wrong(&body, program) || conjunctions.any(|conjunction| goes_wrong(&conjunction, program))
}

fn goes_wrong(literals: &[&Literal], program: &Program) -> bool {
    let inequalities = linear::inequalities(literals, &|name| program.constants.likely_number(name));
    if inequalities.len() < 2 {
        return false;
    }
    let known = Known::nothing(&program.constants).given(literals, &program.numeric);
    let is_number = |variable: &str| known.is_number(&Term::variable(variable));
    let all: Vec<&Inequality> = inequalities.iter().collect();
    let sound: Vec<&Inequality> = inequalities.iter().filter(|one| one.negated.iter().all(|x| is_number(x))).collect();
    match (infer(&all), infer(&sound)) {
        (Inferred::Endless, _) => true,
        (Inferred::Empty, rightly) => !matches!(rightly, Inferred::Empty),
        (Inferred::Ranges(inferred), Inferred::Ranges(rightly)) => {
            let is_closed = |range: &Range| range.0.is_some() && range.1.is_some();
            let mut closed = inferred.iter().filter(|(_, range)| is_closed(range)).map(|(variable, _)| *variable);
            closed.any(|variable| !is_number(variable) && !rightly.get(variable).is_some_and(is_closed))
        }
        (Inferred::Ranges(_), _) => false,
    }
}

fn infer<'a>(inequalities: &[&Inequality<'a>]) -> Inferred<'a> {
    let mut ranges: IndexMap<&str, Range> = IndexMap::new();
    for _ in 0..MOST_ROUNDS + inequalities.len() {
        let mut is_changed = false;
        for inequality in inequalities {
            for &(variable, factor) in &inequality.summands {
                let Some(needed) = least_share(inequality, variable, &ranges) else { continue };
                if needed.abs() > i128::from(i64::MAX) {
                    return Inferred::Endless;
                }
                let range = ranges.entry(variable).or_default();
                let before = *range;
                let rounded_down = (-needed).div_euclid(factor.abs());
                if factor > 0 {
                    range.0 = range.0.max(Some(-rounded_down));
                } else {
                    range.1 = Some(range.1.map_or(rounded_down, |most| most.min(rounded_down)));
                }
                if range.0.zip(range.1).is_some_and(|(least, most)| least > most) {
                    return Inferred::Empty;
                }
                is_changed |= *range != before;
            }
        }
        if !is_changed {
            return Inferred::Ranges(ranges);
        }
    }
    Inferred::Endless
}

/// What the variable's summand must contribute, if all the others contribute as much as they can.
fn least_share(inequality: &Inequality, variable: &str, ranges: &IndexMap<&str, Range>) -> Option<i128> {
    let mut needed = inequality.least;
    for &(other, factor) in inequality.summands.iter().filter(|(other, _)| *other != variable) {
        let (least, most) = ranges.get(other)?;
        needed -= factor * if factor > 0 { (*most)? } else { (*least)? };
    }
    Some(needed)
}
