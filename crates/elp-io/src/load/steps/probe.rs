//! Finding the atoms that a call reads and only a later one gives.
//!
//! clingo takes such an atom as false and leaves no trace of it. So where the arguments allow one, an
//! external is added that names it, under the conditions that the statement reads it under:
//!
//! ```text
//! free(X) :- seat(X), not taken(X,1).
//! #external __elp_p0_taken(V0,V1) : __elp_c1_taken(V0,V1), V0 = X, V1 = 1, __elp_c0_seat(X).
//! ```

use super::pattern::Pattern;
use super::views::{Space, Views, is_known_at};
use elp_encoding::{
    Atom, Conjunct, Element, Head, Literal, LiteralKind, Relation, Sign, Statement, Term, Variables, bound_variables,
};

/// An atom that a statement reads, and the literals that must hold for it to matter.
pub(super) struct Read<'a> {
    pub(super) atom: &'a Atom,
    pub(super) sign: Sign,
    context: Vec<&'a Literal>,
}

/// Every atom that the statement reads.
pub(super) fn reads<'a>(statement: &'a Statement) -> Vec<Read<'a>> {
    let mut body: Vec<&Literal> = Vec::new();
    for conjunct in &statement.body {
        if let Conjunct::Literal(literal) = conjunct {
            body.push(literal);
        }
    }
    let mut reads = Vec::new();
    let mut add = |literal: &'a Literal, condition: &'a [Literal]| {
        let context = body.iter().copied().chain(condition).filter(|other| !std::ptr::eq(*other, literal));
        reads.extend(literal.atom().map(|atom| Read { atom, sign: literal.sign, context: context.collect() }));
    };
    let mut in_element = |element: &'a Element, is_head: bool| {
        let first = element.literal.iter().filter(|literal| !is_head || literal.sign != Sign::Positive);
        first.chain(&element.condition).for_each(|literal| add(literal, &element.condition));
    };
    statement.head.elements().into_iter().for_each(|element| in_element(element, true));
    statement.body.iter().flat_map(Conjunct::elements).for_each(|element| in_element(element, false));
    body.iter().for_each(|literal| add(literal, &[]));
    match &statement.head {
        Head::Literal(literal) if literal.sign != Sign::Positive => add(literal, &[]),
        Head::Heuristic(atom, _) | Head::Project(atom) => {
            reads.push(Read { atom, sign: Sign::Positive, context: body })
        }
        _ => {}
    }
    reads
}

impl Read<'_> {
    /// The statements of a probe with this number. There is none if no later call can give the atom.
    pub(super) fn probes(
        &self,
        number: usize,
        call: usize,
        horizon: Option<usize>,
        views: &mut Views,
    ) -> Vec<Statement> {
        let mut probes = Vec::new();
        for (pattern, arguments) in Pattern::of_atom(self.atom).into_iter().zip(&self.atom.pool) {
            let Some(later) = views.name(&[pattern], |space| !is_known_at(call, space)) else { continue };
            let variables: Vec<Term> = (0..arguments.len()).map(|at| Term::variable(format!("__Elp{at}"))).collect();
            let mut literals =
                vec![Literal::new(Sign::Positive, LiteralKind::Atom(Atom::new(later, variables.clone())))];
            for (variable, argument) in variables.iter().zip(arguments) {
                literals.push(Literal::comparison(variable.clone(), Relation::Equal, argument.clone()));
            }
            // In the incremental mode, what needs an earlier `query(t)` than the last never holds again.
            let needed =
                self.context.iter().filter_map(|literal| literal.positive_atom()).filter(|atom| atom.name == "query");
            for (atom, horizon) in needed.filter_map(|atom| Some((atom, horizon?))) {
                if let Some([step]) = atom.arguments() {
                    literals.push(Literal::comparison(step.clone(), Relation::Equal, Term::number(horizon as i64)));
                }
            }
            literals.extend(self.context.iter().map(|literal| viewed(literal, call, views)));
            let found = Atom::new(Space::Probe(number).name(&self.atom.name), variables);
            probes.push(Statement::new(
                Head::External(found, None),
                safe(literals).into_iter().map(Conjunct::Literal).collect(),
            ));
        }
        probes
    }
}

/// A positive literal may wait for a later call too, so it sees them all.
fn viewed(literal: &Literal, call: usize, views: &mut Views) -> Literal {
    let mut literal = literal.clone();
    let sees_all = literal.sign != Sign::Negative;
    if let LiteralKind::Atom(atom) = &mut literal.kind {
        let name = views.name(&Pattern::of_atom(atom), |space| sees_all || is_known_at(call, space));
        atom.name = name.unwrap_or_else(|| Space::Nowhere.name(&atom.name));
    }
    literal
}

/// The literals without those that need a variable which an aggregate binds, as no aggregate is here.
fn safe(mut literals: Vec<Literal>) -> Vec<Literal> {
    loop {
        let (bound, count) = (bound_variables(&literals, &Variables::default()), literals.len());
        literals.retain(|literal| Term::variables_of(literal.terms()).is_subset(&bound));
        if literals.len() == count {
            return literals;
        }
    }
}
