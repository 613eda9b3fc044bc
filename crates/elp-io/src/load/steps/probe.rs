//! Finding the breaches that leave no trace in the ground program.
//!
//! clingo takes an atom that only a later call gives as false. So where the arguments allow one, an
//! external is added that names it, under the conditions that the statement reads it under:
//!
//! ```text
//! free(X) :- seat(X), not taken(X,1).
//! #external __elp_p0_taken(V0,V1) : __elp_c1_taken(V0,V1), V0 = X, V1 = 1, seat(X).
//! ```
//!
//! And clingo refuses a second rule for an atom even if that rule turns out void, as one may that waits for
//! a recursion. So a head that an earlier call may have too is named in the same way, under those
//! conditions that clingo is sure to evaluate.

use super::pattern::Pattern;
use super::views::{Space, Views, is_known_at};
use crate::load::dependencies::Dependencies;
use elp_encoding::{
    Atom, Conjunct, Element, Head, Literal, LiteralKind, Relation, Sign, Statement, Term, Variables, bound_variables,
};

/// What a probe looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suspicion {
    /// The atom is read with this sign, and a later call gives it.
    EarlyRead(Sign),
    /// The atom is defined, and an earlier call has it.
    Redefinition,
}

/// An atom of a statement, and the plain literals that must hold for it to matter.
pub(super) struct Suspect<'a> {
    pub(super) suspicion: Suspicion,
    atom: &'a Atom,
    context: Vec<&'a Literal>,
}

/// Every atom that the statement reads or defines.
pub(super) fn suspects<'a>(statement: &'a Statement) -> Vec<Suspect<'a>> {
    let mut body: Vec<&Literal> = Vec::new();
    for conjunct in &statement.body {
        if let Conjunct::Literal(literal) = conjunct {
            body.push(literal);
        }
    }
    let mut suspects = Vec::new();
    let mut add = |literal: &'a Literal, condition: &'a [Literal], is_head: bool| {
        let is_defined = is_head && literal.sign == Sign::Positive;
        let suspicion = if is_defined { Suspicion::Redefinition } else { Suspicion::EarlyRead(literal.sign) };
        let context = body.iter().copied().chain(condition).filter(|other| !std::ptr::eq(*other, literal));
        suspects.extend(literal.atom().map(|atom| Suspect { suspicion, atom, context: context.collect() }));
    };
    let mut in_element = |element: &'a Element, is_head: bool| {
        element.literal.iter().for_each(|literal| add(literal, &element.condition, is_head));
        element.condition.iter().for_each(|literal| add(literal, &element.condition, false));
    };
    statement.head.elements().into_iter().for_each(|element| in_element(element, true));
    statement.body.iter().flat_map(Conjunct::elements).for_each(|element| in_element(element, false));
    body.iter().for_each(|literal| add(literal, &[], false));
    match &statement.head {
        Head::Literal(literal) => add(literal, &[], true),
        Head::Heuristic(atom, _) | Head::Project(atom) => {
            suspects.push(Suspect { suspicion: Suspicion::EarlyRead(Sign::Positive), atom, context: body });
        }
        _ => {}
    }
    suspects
}

/// Writes probes. An atom that it leaves with its name is still to be read as its call reads any.
pub(super) struct Prober {
    pub(super) dependencies: Dependencies,
    /// The one `query(t)` that is true in the end, in the incremental mode.
    pub(super) last_query: Option<usize>,
}

impl Prober {
    /// The statements of the probe with this number. There is none if the arguments clear the suspect.
    pub(super) fn probes(
        &self,
        statement: &Statement,
        suspect: &Suspect,
        number: usize,
        call: usize,
        views: &mut Views,
    ) -> Vec<Statement> {
        let is_other = |space: Space| match suspect.suspicion {
            Suspicion::EarlyRead(_) => !is_known_at(call, space),
            Suspicion::Redefinition => space.call().is_some_and(|other| other < call),
        };
        let mut probes = Vec::new();
        for (pattern, arguments) in Pattern::of_atom(suspect.atom).into_iter().zip(&suspect.atom.pool) {
            let Some(other) = views.name(&[pattern], is_other) else { continue };
            let variables: Vec<Term> = (0..arguments.len()).map(|at| Term::variable(format!("__Elp{at}"))).collect();
            let mut literals =
                vec![Literal::new(Sign::Positive, LiteralKind::Atom(Atom::new(other, variables.clone())))];
            for (variable, argument) in variables.iter().zip(arguments) {
                literals.push(Literal::comparison(variable.clone(), Relation::Equal, argument.clone()));
            }
            literals.extend(match suspect.suspicion {
                Suspicion::EarlyRead(_) => self.conditions_of_read(suspect, views),
                Suspicion::Redefinition => self.conditions_of_head(suspect, call, views),
            });
            let found = Atom::new(Space::Probe(number).name(&suspect.atom.name), variables);
            let probe = Statement::new(
                Head::External(found, None),
                safe(literals).into_iter().map(Conjunct::Literal).collect(),
            );
            probes.push(if suspect.suspicion == Suspicion::Redefinition {
                self.with_aggregates(probe, statement, suspect.atom)
            } else {
                probe
            });
        }
        probes
    }

    /// A literal that is not negative may wait for a later call too, so it sees them all.
    fn conditions_of_read(&self, suspect: &Suspect, views: &mut Views) -> Vec<Literal> {
        let mut literals = Vec::new();
        for &literal in &suspect.context {
            literals.push(if literal.sign == Sign::Negative {
                literal.clone()
            } else {
                viewed(literal, views, |_| true)
            });
            // What needs an earlier `query(t)` than the last never holds again.
            let query = literal.positive_atom().filter(|atom| atom.name == "query").and_then(Atom::arguments);
            if let (Some([step]), Some(last)) = (query, self.last_query) {
                literals.push(Literal::comparison(step.clone(), Relation::Equal, Term::number(last as i64)));
            }
        }
        literals
    }

    fn is_recursive(&self, literal: &Literal, head: &Atom) -> bool {
        let mut reads = literal.atom().into_iter().flat_map(Atom::predicates);
        reads.any(|read| head.predicates().any(|head| self.dependencies.on_one_cycle(&read, &head)))
    }

    /// Under a `not` on a cycle with the head, clingo is sure only of the facts of earlier calls.
    fn conditions_of_head(&self, suspect: &Suspect, call: usize, views: &mut Views) -> Vec<Literal> {
        let is_earlier = |space: Space| space.call().is_none_or(|other| other < call);
        let mut literals = Vec::new();
        for &literal in &suspect.context {
            match (literal.sign, self.is_recursive(literal, suspect.atom)) {
                (Sign::Positive, _) | (_, false) => literals.push(literal.clone()),
                (Sign::Negative, true) => literals.push(viewed(literal, views, is_earlier)),
                (Sign::Double, true) => {}
            }
        }
        literals
    }

    /// The probe with the aggregates and conditional literals that are on no cycle with the head. The local
    /// variables of a head's element would capture theirs, so such a head gets none.
    fn with_aggregates(&self, probe: Statement, statement: &Statement, head: &Atom) -> Statement {
        let global = statement.global_variables();
        if statement.head.elements().iter().any(|element| !element.local_variables(&global).is_empty()) {
            return probe;
        }
        let is_evaluated = |conjunct: &&Conjunct| {
            !matches!(conjunct, Conjunct::Literal(_))
                && !conjunct.literals().into_iter().any(|literal| self.is_recursive(literal, head))
        };
        let mut narrower = probe.clone();
        narrower.body.extend(statement.body.iter().filter(is_evaluated).cloned());
        if narrower.global_variables().is_superset(&global) && narrower.unsafe_variables().is_empty() {
            narrower
        } else {
            probe
        }
    }
}

/// The literal as it reads the spaces that are `seen`.
fn viewed(literal: &Literal, views: &mut Views, seen: impl Fn(Space) -> bool) -> Literal {
    let mut literal = literal.clone();
    if let LiteralKind::Atom(atom) = &mut literal.kind {
        atom.name = views.name(&Pattern::of_atom(atom), seen).unwrap_or_else(|| Space::Nowhere.name(&atom.name));
    }
    literal
}

/// The literals without those that need a variable which an aggregate binds.
fn safe(mut literals: Vec<Literal>) -> Vec<Literal> {
    loop {
        let (bound, count) = (bound_variables(&literals, &Variables::default()), literals.len());
        literals.retain(|literal| Term::variables_of(literal.terms()).is_subset(&bound));
        if literals.len() == count {
            return literals;
        }
    }
}
