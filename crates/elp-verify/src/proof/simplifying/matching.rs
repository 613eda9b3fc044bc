//! Refuting a denial by matching the assumptions against it.
//!
//! Most goals only need the right values for some variables, which the solver often misses under nested quantifiers.
//! Here they are guessed from the atoms that are known. A wrong guess only fails: each step is one of a tableau.

use super::quantifiers::Case;
use super::{never_equal, simplified};
use crate::proof::logic::{Canonical, Element, Formula, Fresh, Part, Term, Variable, World};
use rustc_hash::FxHashSet;
use std::cell::Cell;

/// How many suppositions may stand inside each other. Each is tried in turn.
const DEPTHS: [usize; 3] = [1, 2, 5];
/// The terms and formulas that may be looked at: so many, and so many more for each of the denial.
const WORK: usize = 20_000;
const WORK_FOR_EACH: usize = 300;
const MOST_CASES: usize = 32;

/// What is supposed of some values of the variables.
#[derive(Default)]
struct Facts {
    variables: Vec<Variable>,
    list: Vec<Formula>,
    forms: FxHashSet<Canonical<Formula>>,
}

struct Matcher<'a> {
    assumptions: &'a [Formula],
    fresh: &'a Fresh,
    work_left: Cell<usize>,
}

/// Whether the denial was found to contradict the assumptions, given that the smaller set is within the candidate.
pub(crate) fn is_refuted(denial: &Formula, assumptions: &[Formula], fresh: &Fresh) -> bool {
    let work_left = Cell::new(WORK + WORK_FOR_EACH * Part::Formula(denial).size());
    let matcher = Matcher { assumptions, fresh, work_left };
    DEPTHS.into_iter().any(|depth| matcher.is_impossible(&Facts::default(), denial, depth))
}

impl Facts {
    fn of(Case { variables, conjuncts: mut list, .. }: Case) -> Facts {
        let in_candidate = |fact: &Formula| match fact {
            Formula::Atom(name, World::Here, terms) => Some(Formula::Atom(name.clone(), World::There, terms.clone())),
            _ => None,
        };
        list.extend(Vec::from_iter(list.iter().filter_map(in_candidate)));
        Facts { variables, forms: list.iter().map(Formula::canonical).collect(), list }
    }

    fn has(&self, formula: &Formula) -> bool {
        self.forms.contains(&formula.canonical())
    }

    /// For each fact that may be an instance of the pattern, the equations under which it is.
    fn matches(&self, pattern: &Formula) -> Vec<Vec<Formula>> {
        self.list.iter().filter_map(|fact| equations(pattern, fact)).collect()
    }
}

/// Equations under which the two literals are the same, unless they never are.
pub(crate) fn equations(pattern: &Formula, fact: &Formula) -> Option<Vec<Formula>> {
    let pairs: Vec<(&Term, &Term)> = match (pattern, fact) {
        (Formula::Atom(name, world, terms), Formula::Atom(other, its_world, others))
            if (name, world) == (other, its_world) =>
        {
            terms.iter().zip(others).collect()
        }
        (Formula::IsNumber(term), Formula::IsNumber(other)) => vec![(term, other)],
        (Formula::Not(pattern), Formula::Not(fact)) => return equations(pattern, fact),
        _ => return None,
    };
    let equation = |(term, other): (&Term, &Term)| {
        (!never_equal(term, other)).then(|| Formula::Equal(term.clone(), other.clone()))
    };
    pairs.into_iter().map(equation).collect()
}

/// `X = t` for `X >= t`, which it implies.
fn at_bound(conjunct: &Formula) -> Option<Formula> {
    let Formula::Not(denied) = conjunct else { return None };
    let Formula::Less(variable @ Term::Variable(_), bound) = &**denied else { return None };
    Some(Formula::Equal(variable.clone(), bound.clone()))
}

fn computes(formula: &Formula) -> bool {
    Part::Formula(formula).contains(|part| matches!(part, Part::Term(Term::Operation(..) | Term::Aggregate(..))))
}

/// What fails soonest comes first.
fn cost(goal: &Formula) -> usize {
    match goal {
        Formula::Atom(..) | Formula::Equal(..) | Formula::Less(..) => usize::from(computes(goal)),
        Formula::Exists(..) => 2,
        _ => 3 + Part::Formula(goal).size(),
    }
}

impl Matcher<'_> {
    fn may_look_at<'a>(&self, formulas: impl IntoIterator<Item = &'a Formula>) -> bool {
        let size: usize = formulas.into_iter().map(|formula| Part::Formula(formula).size()).sum();
        self.work_left.set(self.work_left.get().saturating_sub(size));
        self.work_left.get() > 0
    }

    /// Whether the supposition leads, in each of its cases, to something that a fact or an assumption denies.
    fn is_impossible(&self, facts: &Facts, supposed: &Formula, depth: usize) -> bool {
        let conjuncts: Vec<Formula> = facts.list.iter().chain([supposed]).cloned().collect();
        if depth == 0 || !self.may_look_at(&conjuncts) {
            return false;
        }
        let topics = supposed.predicates();
        let is_about_numbers = matches!(supposed, Formula::Not(inner) if matches!(**inner, Formula::IsNumber(_)));
        let assumptions = if facts.list.is_empty() || is_about_numbers { self.assumptions } else { &[] };
        let is_absurd = |case: Case| {
            let facts = Facts::of(case);
            let is_relevant = |fact: &&Formula| topics.is_empty() || !fact.predicates().is_disjoint(&topics);
            assumptions.iter().chain(facts.list.iter().filter(is_relevant)).any(|fact| match fact {
                Formula::Not(denied) => self.follows(&facts, denied, depth - 1),
                _ => false,
            })
        };
        let case = Case { variables: facts.variables.clone(), conjuncts, carried: Vec::new() };
        case.solved(&|_, _| true, MOST_CASES, self.fresh).into_iter().all(is_absurd)
    }

    fn follows(&self, facts: &Facts, goal: &Formula, depth: usize) -> bool {
        if !self.may_look_at([goal]) {
            return false;
        }
        let by_contradiction = || self.is_impossible(facts, &goal.clone().negated(), depth);
        facts.has(goal)
            || match goal {
                Formula::And(members) => {
                    let mut members: Vec<&Formula> = members.iter().collect();
                    members.sort_by_cached_key(|member| cost(member));
                    members.into_iter().all(|member| self.follows(facts, member, depth))
                }
                Formula::Or(members) => members.iter().any(|member| self.follows(facts, member, depth)),
                Formula::Exists(inner, variables) => self.has_witness(facts, inner, variables, depth),
                Formula::Not(inner) if matches!(**inner, Formula::Exists(..)) => by_contradiction(),
                Formula::Not(_) | Formula::IsNumber(_) => {
                    self.follows_by_aggregates(facts, goal, depth) || by_contradiction()
                }
                _ => self.follows_by_aggregates(facts, goal, depth),
            }
    }

    /// Takes one conjunct for a fact, in each way that there is, and goes on with the others. Where no atom can tell,
    /// a variable may also be one of its bounds.
    fn has_witness(&self, facts: &Facts, inner: &Formula, variables: &[Variable], depth: usize) -> bool {
        let conjuncts = inner.clone().conjuncts();
        let follows_with = |equations: Vec<Formula>, done: usize| {
            let others = [&equations[..], &conjuncts[..done], &conjuncts[done + 1..]].concat();
            let rest = Formula::some(variables.to_vec(), others);
            self.may_look_at([&rest]) && self.follows(facts, &simplified(&rest, self.fresh), depth)
        };
        let candidates = conjuncts.iter().enumerate().filter_map(|(at, conjunct)| {
            let (is_atom, matches) = (matches!(conjunct, Formula::Atom(..)), facts.matches(conjunct));
            (is_atom || !matches.is_empty()).then(|| ((!is_atom, computes(conjunct), matches.len()), at, matches))
        });
        if let Some(((is_no_atom, ..), at, matches)) = candidates.min_by_key(|(rank, ..)| *rank) {
            let is_found = matches.into_iter().any(|equations| follows_with(equations, at));
            if is_found || !is_no_atom {
                return is_found;
            }
        }
        let mut bounds = conjuncts.iter().enumerate().filter_map(|(at, conjunct)| Some((at, at_bound(conjunct)?)));
        bounds.any(|(at, equation)| follows_with(vec![equation], at))
    }

    /// Whether the literal is a fact, once each of its aggregates is written as a known one with the same tuples.
    fn follows_by_aggregates(&self, facts: &Facts, literal: &Formula, depth: usize) -> bool {
        let own = literal.closed_aggregates();
        if own.is_empty() {
            return false;
        }
        let known: Vec<&Term> = facts.list.iter().flat_map(Formula::closed_aggregates).collect();
        let mut restated = literal.clone();
        for aggregate in own.into_iter().filter(|aggregate| !known.contains(aggregate)) {
            if let Some(twin) = known.iter().find(|twin| self.have_same_tuples(facts, [aggregate, twin], depth)) {
                restated.replace_term(aggregate, twin);
            }
        }
        let restated = simplified(&restated, self.fresh);
        restated == Formula::TRUE || facts.has(&restated)
    }

    fn have_same_tuples(&self, facts: &Facts, aggregates: [&Term; 2], depth: usize) -> bool {
        let renamed = aggregates.map(|aggregate| aggregate.with_fresh_variables(&[], self.fresh).0);
        let [Term::Aggregate(kind, one), Term::Aggregate(its_kind, other)] = &renamed else { return false };
        let is_within = |part: &[Element], whole: &[Element]| {
            self.is_impossible(facts, &simplified(&Element::exceed(part, whole), self.fresh), depth)
        };
        kind == its_kind && is_within(one, other) && is_within(other, one)
    }
}
