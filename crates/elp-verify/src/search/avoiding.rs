//! Searching among the instances on which no `@` function is called and no theory atom is grounded.
//!
//! The statements with those are left out. If they have no ground instance on the facts that then show a difference,
//! it is one whatever the functions and the theory mean, and no script has to run.

use super::horizons::{self, Written};
use super::variant::Variant;
use super::{Depth, Found, blind};
use crate::bench::Bench;
use crate::graph::Components;
use crate::question::side::{Purpose, Side};
use crate::question::task::{MakeTask, Task, Values, deriving};
use elp_encoding::{Conjunct, Directive, Head, Literal, Predicate, Statement, Term, TermKind, Unary};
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

/// Whether a statement that is left out is on a cycle through a negation or an aggregate. It may then come to apply
/// by its own doing, as in `q :- not p. p :- not q, @f() = 1.`
fn may_enable_itself(side: &Side) -> bool {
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
    ends.iter().filter(|(_, _, given)| meets(given, &at_risk)).any(|(statement, _, given)| {
        let mut rest = Statement::clone(statement);
        rest.body.retain(|conjunct| !is_plain_atom(conjunct));
        meets(&rest.reads(), given)
    })
}

/// Bodies of which one has a ground instance wherever the statement has: its positive atoms, with `_` for what they
/// compute.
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
    let loosened = |mut body: Vec<Conjunct>| {
        body.retain(is_plain_atom);
        for term in body.iter_mut().flat_map(Conjunct::literals_mut).flat_map(Literal::terms_mut) {
            term.replace(&mut |inner| computes(inner).then(|| TermKind::Anonymous.into()));
        }
        body
    };
    bodies.into_iter().map(loosened).collect()
}

/// Whether the grounder finds no instance of what is left out of this side. `None` if it fails.
fn needs_nothing(bench: &Bench, whole: &Task, reduced: &Task, side: usize, instance: &str) -> Option<bool> {
    let marker = format!("{}needed", reduced.prefix);
    let left_out = whole.sides[side].rules.statements().filter(|statement| is_left_out(statement));
    let rules = left_out.flat_map(triggers).map(|body| format!("{}\n", deriving(marker.clone(), Vec::new(), body)));
    let added: String = rules.chain([instance.to_string()]).collect();
    let mut loader = bench.loader();
    loader.settings.data.clear();
    let texts = reduced.texts(&mut loader, side, Purpose::Replay, &Values::new(), &added).ok()?;
    let modules = loader.load_inputs(texts).ok()?.modules;
    let mut heads = modules.iter().flat_map(|module| &module.rules).flat_map(|rule| rule.head());
    Some(heads.all(|&atom| loader.symbols.name(atom) != marker))
}

/// A difference on such an instance. `None` also if nothing has to be avoided, or if there are `#program` parts.
pub(crate) fn search(
    bench: &Bench,
    sides: &[Written; 2],
    depth: Depth,
    whole: &Task,
    make_task: MakeTask,
) -> Option<Found> {
    let is_hopeless = || whole.statements().any(is_always_needed) || whole.sides.iter().any(may_enable_itself);
    if whole.has_parts() || !blind::has_unknown_meaning(whole, bench) || is_hopeless() {
        return None;
    }
    let variant = Variant::new(whole, make_task, &|statement| is_left_out(statement).then(Vec::new));
    let written = variant.written(sides);
    let reduced = variant.task(bench, &written)?;
    let found = horizons::run(bench, &written, None, depth, &reduced, &|sides| variant.task_for(sides)).ok()?;
    let instance = &found.counterexample.as_ref()?.instance;
    let is_real = [0, 1].into_iter().all(|side| needs_nothing(bench, whole, &reduced, side, instance) == Some(true));
    is_real.then_some(found)
}
