//! Searching among the instances on which no `@` function is called and no theory atom is grounded.
//!
//! The statements with those are left out. If they have no ground instance on the facts that then show a difference,
//! it is one whatever the functions and the theory mean, and no script has to run.

use super::horizons::{self, Written};
use super::searcher::SHORT_WORK;
use super::variant::Variant;
use super::{Depth, Found, blind};
use crate::bench::Bench;
use crate::graph::Components;
use crate::question::side::{Purpose, Side};
use crate::question::task::{MakeTask, Task, Values, deriving};
use elp_encoding::{Aggregate, Element, Function};
use elp_encoding::{Conjunct, Directive, Head, Literal, Predicate, Sign, Statement, Term, TermKind, Unary};
use elp_io::Loader;
use indexmap::IndexSet;

fn is_left_out(statement: &Statement) -> bool {
    blind::is_script(statement) || blind::is_about_theory(statement) || statement.calls_function()
}

/// A script with a `main` decides what is grounded and solved, and a constant is computed on every instance.
fn is_always_needed(statement: &Statement) -> bool {
    match statement.directive() {
        Some(Directive::Script { code, .. }) => blind::words(code).any(|word| word == "main"),
        Some(_) => statement.calls_function(),
        None => false,
    }
}

fn is_plain_atom(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Literal(literal) if literal.positive_atom().is_some())
}

fn is_plain_negation(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Literal(literal) if literal.sign == Sign::Negative)
}

/// The predicates on a cycle that has a statement that is left out, and a negation. That statement may come to apply
/// by its own doing, as in `q :- not p. p :- not q, @f() = 1.` The grounder sees that if it knows no facts for them.
///
/// `None` if such a cycle runs through `not not`, an aggregate or a condition. The grounder then takes the atoms of
/// what is left out for false, and may drop the rules that they would make apply.
fn unsteady_predicates(side: &Side) -> Option<IndexSet<Predicate>> {
    let given_by = |statement: &Statement| &statement.defines() | &statement.declares();
    let ends = Vec::from_iter(side.rules.statements().map(|one| (one, one.reads(), given_by(one))));
    let edges = ends.iter().flat_map(|(_, reads, given)| {
        let heads_of_same_rule = given.iter().zip(given.iter().cycle().skip(1));
        reads.iter().flat_map(move |read| given.iter().map(move |head| (read, head))).chain(heads_of_same_rule)
    });
    let components = Components::new(edges);
    let meets = |some: &IndexSet<Predicate>, others: &IndexSet<Predicate>| {
        some.iter().any(|one| others.iter().any(|other| components.together(one, other)))
    };
    let mut at_risk = IndexSet::new();
    for (_, _, given) in ends.iter().filter(|(one, reads, given)| is_left_out(one) && meets(reads, given)) {
        at_risk.extend(given.iter().cloned());
    }
    let on_cycles = Vec::from_iter(ends.iter().filter(|(_, _, given)| meets(given, &at_risk)));
    let runs_only_through = |is_allowed: fn(&Conjunct) -> bool| {
        on_cycles.iter().all(|(statement, _, given)| {
            let mut rest = Statement::clone(statement);
            rest.body.retain(|conjunct| !is_allowed(conjunct));
            !meets(&rest.reads(), given)
        })
    };
    if runs_only_through(is_plain_atom) {
        return Some(IndexSet::new());
    }
    let has_only_negations = runs_only_through(|conjunct| is_plain_atom(conjunct) || is_plain_negation(conjunct));
    has_only_negations.then(|| on_cycles.iter().flat_map(|(_, _, given)| given.clone()).collect())
}

/// The rule with a choice of the same atoms, so that the grounder takes none of them for a fact.
fn as_choice(rule: &Statement) -> Statement {
    let mut elements = match &rule.head {
        Head::Literal(literal) => vec![Element::conditional(literal.clone(), Vec::new())],
        Head::Disjunction(elements) => elements.clone(),
        _ => return rule.clone(),
    };
    elements.retain(|element| element.literal.as_ref().and_then(Literal::positive_atom).is_some());
    let choice = Aggregate { left: None, function: Function::Set, elements, right: None };
    Statement::new(Head::Aggregate(choice), rule.body.clone())
}

/// Bodies of which one has a ground instance wherever the statement has: its positive atoms, with `_` for what they
/// compute, and the comparisons that need nothing else.
fn triggers(statement: &Statement) -> Vec<Vec<Conjunct>> {
    let bodies: Vec<Vec<Conjunct>> = match &statement.head {
        Head::Directive(_) => Vec::new(),
        Head::Minimize(elements) | Head::Maximize(elements) => {
            elements.iter().map(|element| element.condition.iter().cloned().map(Conjunct::Literal).collect()).collect()
        }
        _ => vec![statement.body.clone()],
    };
    let computes = |term: &Term| {
        matches!(
            term.kind,
            TermKind::Call(..)
                | TermKind::Binary(..)
                | TermKind::Unary(Unary::Absolute | Unary::Complement | Unary::Minus, _)
        )
    };
    let is_comparison =
        |conjunct: &Conjunct| matches!(conjunct, Conjunct::Literal(one) if one.as_comparison().is_some());
    let loosened = |whole: Vec<Conjunct>| {
        let mut body = Vec::from_iter(whole.iter().filter(|conjunct| is_plain_atom(conjunct)).cloned());
        for term in body.iter_mut().flat_map(Conjunct::literals_mut).flat_map(Literal::terms_mut) {
            term.replace(&mut |inner| computes(inner).then(|| TermKind::Anonymous.into()));
        }
        for comparison in whole.into_iter().filter(is_comparison) {
            let longer = Statement::new(Head::Constraint, [&body[..], &[comparison]].concat());
            if !longer.calls_function() && longer.unsafe_variables().is_empty() {
                body = longer.body;
            }
        }
        body
    };
    bodies.into_iter().map(loosened).collect()
}

/// Whether the grounder finds no instance of what is left out of either side. `None` if it cannot tell.
fn needs_nothing(
    bench: &Bench,
    sides: &[Written; 2],
    whole: &Task,
    make_task: MakeTask,
    instance: &str,
) -> Option<bool> {
    let marker = format!("{}needed", whole.prefix);
    let unsteady = &unsteady_predicates(&whole.sides[0])? | &unsteady_predicates(&whole.sides[1])?;
    let variant = Variant::new(whole, make_task, &|statement| match is_left_out(statement) {
        true => Some(triggers(statement).into_iter().map(|body| deriving(marker.clone(), Vec::new(), body)).collect()),
        false => (!statement.defines().is_disjoint(&unsteady)).then(|| vec![as_choice(statement)]),
    });
    let watched = variant.task(bench, &variant.written(sides))?;
    for side in [0, 1] {
        let mut loader = bench.loader();
        loader.settings.data.clear();
        let texts = watched.texts(&mut loader, side, Purpose::Replay, &Values::new(), instance).ok()?;
        let load = |loader: &mut Loader| Ok(loader.load_inputs(texts)?.modules);
        let modules = bench.within(&bench.budget(SHORT_WORK), &mut loader, load).ok()??;
        let mut heads = modules.iter().flat_map(|module| &module.rules).flat_map(|rule| rule.head());
        if heads.any(|&atom| loader.symbols.name(atom) == marker) {
            return Some(false);
        }
    }
    Some(true)
}

/// A difference on such an instance. `None` also if nothing has to be avoided, or if there are `#program` parts.
pub(crate) fn search(
    bench: &Bench,
    sides: &[Written; 2],
    depth: Depth,
    whole: &Task,
    make_task: MakeTask,
) -> Option<Found> {
    if whole.has_parts() || !blind::has_unknown_meaning(whole, bench) || whole.statements().any(is_always_needed) {
        return None;
    }
    let variant = Variant::new(whole, make_task, &|statement| is_left_out(statement).then(Vec::new));
    let written = variant.written(sides);
    let reduced = variant.task(bench, &written)?;
    let found = horizons::run(bench, &written, None, depth, &reduced, &|sides| variant.task_for(sides)).ok()?;
    needs_nothing(bench, sides, whole, make_task, &found.counterexample.as_ref()?.instance)?.then_some(found)
}
