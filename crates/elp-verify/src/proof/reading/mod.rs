//! Reading a statement as rules of the logic.
//!
//! Whatever is not covered gives its reason. Such a statement may still stand on both sides.

mod aggregates;
mod bodies;
mod directives;
mod disjunctions;
mod heads;
mod pools;
mod terms;
mod theory;

pub(super) use directives::holds_tuples;
pub(super) use theory::{derived, kinds as theory_kinds};

use super::constants::Constants;
use super::logic::{Disjunct, Formula, Fresh, Sentence, Term, Variable, World};
use super::simplifying::{Rewriter, simplified, there};
use elp_encoding::{Atom, Conjunct, Head, Predicate, Statement, Variables};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use terms::Values;

/// A reading, or why there is none.
pub(super) type Covered<T> = Result<T, &'static str>;

/// Starts the name of a predicate that is the same on both sides, and of which nothing else is known.
const RIGID: char = '@';

pub(super) fn rigid(name: &str, arity: usize) -> Predicate {
    Predicate::new(format!("{RIGID}{name}"), arity)
}

pub(super) fn is_rigid(predicate: &Predicate) -> bool {
    predicate.name.starts_with(RIGID)
}

/// The variables that names stand for at one place.
#[derive(Clone)]
struct Scope<'a> {
    fresh: &'a Fresh,
    constants: &'a Constants,
    variables: FxHashMap<String, Variable>,
    /// The kinds of theory atoms whose heads and bodies are linked by a predicate.
    linked: &'a IndexSet<Predicate>,
    /// The call that grounds the statement, such as `step(T)`.
    call: Term,
}

/// What stands before a head: "for all values of the variables that meet the conditions".
#[derive(Clone)]
struct Premise<'a> {
    fresh: &'a Fresh,
    variables: Vec<Variable>,
    conditions: Vec<Formula>,
}

impl<'a> Scope<'a> {
    /// The scope with a new variable for each of the names that it lacks, and those variables.
    fn with_locals(&self, names: Variables) -> (Scope<'a>, Vec<Variable>) {
        let (mut inner, mut locals) = (self.clone(), Vec::new());
        for name in names.into_iter().filter(|name| !self.variables.contains_key(name)) {
            let variable = self.fresh.variable();
            locals.push(variable);
            inner.variables.insert(name, variable);
        }
        (inner, locals)
    }
}

impl<'a> Premise<'a> {
    fn with(&self, condition: Formula) -> Premise<'a> {
        self.with_values(Values { conditions: vec![condition], ..Values::default() })
    }

    fn with_values(&self, values: Values) -> Premise<'a> {
        let mut premise = self.clone();
        premise.variables.extend(values.variables.into_iter().chain(values.anonymous));
        premise.conditions.extend(values.conditions);
        premise
    }

    /// The premise as a question to the candidate alone.
    fn in_candidate(&self) -> Premise<'a> {
        Premise { conditions: vec![there(&Formula::And(self.conditions.clone()), self.fresh)], ..self.clone() }
    }

    fn forbidden(&self) -> Sentence {
        self.in_candidate().implies(Vec::new())
    }

    fn implies(&self, mut head: Vec<Disjunct>) -> Sentence {
        for argument in head.iter_mut().flat_map(|disjunct| &mut disjunct.arguments) {
            *argument = Rewriter::new(self.fresh).term(argument);
        }
        let body = simplified(&Formula::And(self.conditions.clone()), self.fresh);
        Sentence { variables: self.variables.clone(), body, head }
    }
}

/// The atom that the listing has added to a statement of a `#program` part.
fn call_of(statement: &Statement) -> Option<&Atom> {
    let Some(Conjunct::Literal(last)) = statement.body.last() else { return None };
    last.positive_atom().filter(|atom| atom.predicates().all(|predicate| is_rigid(&predicate)))
}

/// What the statement says.
pub(super) fn sentences(
    statement: &Statement,
    constants: &Constants,
    linked: &IndexSet<Predicate>,
    fresh: &Fresh,
) -> Covered<Vec<Sentence>> {
    if statement.oversized_number().is_some() {
        return Err("it has a number that does not fit in 32 bits");
    }
    if pools::has_unsteady_scope(statement) {
        return Err(pools::SCOPE_DEPENDS_ON_POOL);
    }
    let empty = Scope { fresh, constants, linked, variables: FxHashMap::default(), call: Term::tuple(Vec::new()) };
    let (mut scope, variables) = empty.with_locals(statement.global_variables());
    if let Some(call) = call_of(statement) {
        scope.call = scope.instances(call)?.swap_remove(0).term();
    }
    let premise = Premise { fresh, variables, conditions: vec![scope.body(&statement.body)?] };
    match &statement.head {
        Head::Constraint => Ok(vec![premise.forbidden()]),
        Head::Literal(literal) => scope.literal_head(literal, &premise),
        Head::Disjunction(elements) => scope.disjunction(elements, &premise),
        Head::Aggregate(aggregate) => scope.choice(aggregate, &premise),
        Head::Theory(atom) => Ok(vec![scope.theory_head(atom, &premise)?]),
        Head::Weak(terms) => Ok(vec![scope.cost(terms, false, &premise)?]),
        Head::Minimize(elements) => scope.costs(elements, false, &premise),
        Head::Maximize(elements) => scope.costs(elements, true, &premise),
        Head::Show(term) => Ok(vec![scope.recorded("shown", std::slice::from_ref(term), &premise)?]),
        Head::Edge(edges) => edges.iter().map(|edge| scope.recorded("edge", edge, &premise)).collect(),
        Head::External(atom, _) => scope.steering("external", atom, &[], &premise),
        Head::Heuristic(atom, terms) => scope.steering("heuristic", atom, terms, &premise),
        Head::Project(atom) => scope.steering("project", atom, &[], &premise),
        Head::Directive(_) => Ok(Vec::new()),
    }
}

/// `:- p(X), -p(X).`, which clingo adds by itself.
pub(super) fn coherence(predicate: &Predicate, fresh: &Fresh) -> Sentence {
    let variables = fresh.variables(predicate.arity);
    let atom = |predicate| Formula::Atom(predicate, World::There, Term::of_variables(&variables));
    let body = Formula::And(vec![atom(predicate.clone()), atom(predicate.complement())]);
    Sentence { variables, body, head: Vec::new() }
}
