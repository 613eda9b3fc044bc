//! Comparisons from which clingo 5.6 and later infer wrong bounds, or go on inferring for ever.
//!
//! clingo reads the linear comparisons of a conjunction as inequalities over the integers, and narrows the bounds of
//! each variable until nothing changes. That is wrong for `-X`, which a name has too. And where the comparisons chase
//! each other in a circle, it takes billions of rounds. So the same inference is run here, for a few rounds.

use crate::linear::{self, Inequality};
use crate::program::Program;
use crate::values::Known;
use elp_encoding::{Conjunct, Element, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind};
use indexmap::IndexMap;

/// Inference that has not come to rest after this many rounds, and one for each inequality, never does.
const MOST_ROUNDS: usize = 200;

/// Of the rules that the pools of a conjunction stand for, this many are looked at.
const MOST_VARIANTS: usize = 64;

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
    let mut body: Vec<&Literal> = plain.flat_map(Conjunct::literals).collect();
    // clingo moves a comparison from the head to the body, negated.
    let in_head = match &statement.head {
        Head::Literal(literal) if literal.atom().is_none() => {
            Some(Literal::new(literal.sign.negated(), literal.kind.clone()))
        }
        _ => None,
    };
    body.extend(&in_head);
    let has_comparison = |element: &&Element| element.literals().iter().any(|literal| literal.atom().is_none());
    let elements = statement.elements().into_iter().filter(has_comparison);
    let mut conjunctions = elements.map(|element| [body.clone(), element.literals()].concat());
    may_go_wrong(&body, program) || conjunctions.any(|conjunction| may_go_wrong(&conjunction, program))
}

/// The term once for each way to take a member of its pools, up to [`MOST_VARIANTS`] ways.
fn unpooled(term: &Term) -> Vec<Term> {
    let (mut pending, mut done) = (vec![term.clone()], Vec::new());
    while let Some(term) = pending.pop().filter(|_| done.len() < MOST_VARIANTS) {
        let mut pool = None;
        term.walk(&mut |inner| pool = pool.or(matches!(inner.kind, TermKind::Pool(_)).then_some(inner)));
        let Some(pool @ Term { kind: TermKind::Pool(members), .. }) = pool else {
            done.push(term);
            continue;
        };
        for member in members {
            let (mut copy, mut member) = (term.clone(), Some(member));
            copy.replace(&mut |inner| if inner == pool { member.take().cloned() } else { None });
            pending.push(copy);
        }
    }
    done
}

/// The conjunctions of plain comparisons that clingo makes of a literal, each in a rule of its own.
fn variants(literal: &Literal) -> Vec<Vec<Literal>> {
    let LiteralKind::Comparison(_, guards) = &literal.kind else { return vec![vec![literal.clone()]] };
    let is_negated = literal.sign == Sign::Negative;
    let mut variants = if is_negated { Vec::new() } else { vec![Vec::new()] };
    for (left, guard) in literal.terms().into_iter().zip(guards) {
        let relation = if is_negated { guard.relation.complement() } else { guard.relation };
        let (lefts, rights) = (unpooled(left), unpooled(&guard.term));
        let pairs = lefts.iter().flat_map(|left| rights.iter().map(move |right| (left.clone(), right.clone())));
        let links: Vec<Vec<Literal>> =
            pairs.map(|(left, right)| vec![Literal::comparison(left, relation, right)]).collect();
        variants = if is_negated { [variants, links].concat() } else { combined(&variants, &links) };
    }
    variants
}

fn combined(ones: &[Vec<Literal>], others: &[Vec<Literal>]) -> Vec<Vec<Literal>> {
    let all = ones.iter().flat_map(|one| others.iter().map(move |other| [&one[..], other].concat()));
    all.take(MOST_VARIANTS).collect()
}

fn may_go_wrong(literals: &[&Literal], program: &Program) -> bool {
    let (atoms, comparisons): (Vec<&Literal>, Vec<&Literal>) = literals.iter().partition(|one| one.atom().is_some());
    let conjunctions = comparisons.iter().fold(vec![Vec::new()], |so_far, one| combined(&so_far, &variants(one)));
    conjunctions.iter().any(|one| goes_wrong(&atoms.iter().copied().chain(one).collect::<Vec<&Literal>>(), program))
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
