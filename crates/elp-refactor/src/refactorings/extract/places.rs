//! The places of the literals in one statement, and the variables that the rest of the statement needs.

use super::pattern::{Match, Pattern};
use crate::body::as_body;
use elp_encoding::{Conjunct, Literal, Statement, Term, Variables};

/// The literals in a body or in a condition.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// The position of the element whose condition it is, among those of the statement.
    pub(super) element: Option<usize>,
    pub(super) found: Match,
    /// The variables of the pattern that are needed outside.
    pub(super) needed: Variables,
}

/// The variables that are in sight of the match, once that is taken out.
fn variables_beside(statement: &Statement, element: Option<usize>, found: &Match) -> Variables {
    let mut rest = statement.clone();
    match element {
        None => {
            splice(&mut rest.body, &[(found, None)]);
            rest.variables()
        }
        Some(at) => {
            splice(&mut rest.elements_mut()[at].condition, &[(found, None)]);
            &rest.global_variables() | &Term::variables_of(rest.elements()[at].terms())
        }
    }
}

/// Whether each variable has the same scope as in the pattern, and none is needed where that has `_`.
fn has_same_scopes(pattern: &Pattern, statement: &Statement, element: Option<usize>, found: &Match) -> bool {
    let global = statement.global_variables();
    let mut of_locals = found.terms.iter().filter(|(name, _)| !pattern.global.contains(*name));
    of_locals.all(|(_, term)| term.as_variable().is_some_and(|name| !global.contains(name)))
        && found.unnamed.is_disjoint(&variables_beside(statement, element, found))
}

/// The places that do not overlap, and whether the literals also stand there with variables of another scope.
pub(super) fn places_in(pattern: &Pattern, statement: &Statement) -> (Vec<Place>, bool) {
    let conditions = statement.elements().into_iter().map(|element| as_body(element.condition.clone()));
    let conditions = conditions.enumerate().map(|(at, condition)| (Some(at), condition));
    let (mut places, mut has_misfit) = (Vec::new(), false);
    for (element, conjunction) in conditions.chain([(None, statement.body.clone())]) {
        let mut taken = Vec::new();
        let mut is_fit = |found: &Match| {
            let is_fit = has_same_scopes(pattern, statement, element, found);
            has_misfit |= !is_fit;
            is_fit
        };
        while let Some(found) = pattern.first_in(&conjunction, &taken, &mut is_fit) {
            let beside = variables_beside(statement, element, &found);
            let is_needed = |name: &&String| found.terms[*name].as_variable().is_some_and(|own| beside.contains(own));
            let needed = pattern.global.iter().filter(is_needed).cloned().collect();
            taken.extend(&found.positions);
            places.push(Place { element, found, needed });
        }
    }
    (places, has_misfit)
}

/// Takes each match out of the list. What comes with it stands where its first member stood.
fn splice<T: Clone>(list: &mut Vec<T>, matches: &[(&Match, Option<T>)]) {
    for (at, item) in std::mem::take(list).into_iter().enumerate() {
        match matches.iter().find(|(found, _)| found.positions.contains(&at)) {
            Some((found, new)) if found.positions.iter().min() == Some(&at) => list.extend(new.clone()),
            Some(_) => {}
            None => list.push(item),
        }
    }
}

/// The statement with a `call` at each of its places.
pub(super) fn with_calls(statement: &Statement, places: &[Place], call: impl Fn(&Match) -> Literal) -> Statement {
    let mut new = statement.clone();
    let within = |element: Option<usize>| places.iter().filter(move |place| place.element == element);
    for (at, element) in new.elements_mut().into_iter().enumerate() {
        let calls: Vec<_> = within(Some(at)).map(|place| (&place.found, Some(call(&place.found)))).collect();
        splice(&mut element.condition, &calls);
    }
    let calls: Vec<_> = within(None).map(|place| (&place.found, Some(Conjunct::Literal(call(&place.found))))).collect();
    splice(&mut new.body, &calls);
    new
}
