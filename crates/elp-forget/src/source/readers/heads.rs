//! The predicate in a head: under `not`, or in the condition of an element.
//!
//! What a condition cannot hold moves to a body, which can. An element of `#minimize` becomes a weak
//! constraint. An element of a choice becomes a rule of its own, and the bounds a constraint.

use super::Rewriter;
use super::elements::{Opened, counts_comparison};
use crate::source::methods::shift;
use crate::source::obstacle::{Blocked, Reason};
use elp_encoding::{Aggregate, Binary, Conjunct, Element, Function, Head, Literal, Sign, Statement};
use elp_encoding::{Relation, Term, TermKind, Unary};
use elp_refactor::body::as_body;
use elp_refactor::site::Site;
use elp_refactor::values::has_anonymous;

fn elements_mut(head: &mut Head) -> &mut Vec<Element> {
    match head {
        Head::Disjunction(elements) | Head::Minimize(elements) | Head::Maximize(elements) => elements,
        Head::Aggregate(aggregate) => &mut aggregate.elements,
        Head::Theory(atom) => &mut atom.elements,
        _ => unreachable!("the head has elements"),
    }
}

fn free_choice(elements: Vec<Element>) -> Head {
    Head::Aggregate(Aggregate { left: None, function: Function::Set, elements, right: None })
}

/// `-w@p` for `w@p`.
fn opposite(weight: &Term) -> Term {
    match &weight.kind {
        TermKind::Binary(Binary::At, weight, priority) => {
            Term::binary(Binary::At, opposite(weight), (**priority).clone())
        }
        _ => TermKind::Unary(Unary::Minus, Box::new(weight.clone())).into(),
    }
}

/// The element of a head aggregate as one of a free choice, or `None` if it offers no atom. clingo offers none for a
/// tuple that it ignores: an empty one, unless it only counts, and in a sum one whose weight is no number.
fn offer(element: &Element, function: Function, site: &Site) -> Option<Element> {
    let mut offer = Element { terms: Vec::new(), ..element.clone() };
    if matches!(function, Function::Set | Function::Count) {
        return Some(offer);
    }
    let weight = element.terms.first()?;
    if matches!(function, Function::Sum | Function::SumPlus) && !site.given(&element.condition).known.is_number(weight)
    {
        let magnitude = TermKind::Unary(Unary::Absolute, Box::new(weight.clone())).into();
        offer.condition.push(Literal::comparison(magnitude, Relation::AtLeast, Term::number(0)));
    }
    Some(offer)
}

impl Rewriter<'_> {
    /// The statements that have one occurrence less in their heads, or `None` if there is none.
    pub(super) fn in_head(&self, statement: &Statement) -> Result<Option<Vec<Statement>>, Blocked> {
        if let Head::Literal(literal) = &statement.head {
            let as_disjunct = || Head::Disjunction(vec![Element::conditional(literal.clone(), Vec::new())]);
            return match self.is_read(literal) {
                true => self.in_head(&Statement::new(as_disjunct(), statement.body.clone())),
                false => Ok(None),
            };
        }
        let elements = statement.head.elements();
        if !elements.iter().flat_map(|element| element.literals()).any(|literal| self.is_read(literal)) {
            return Ok(None);
        }
        let site = Site::in_body(self.program, statement, &statement.body);
        let mut changed = statement.clone();
        let negated = elements.iter().position(|element| element.literal.iter().any(|literal| self.is_read(literal)));
        match (&statement.head, negated) {
            (Head::Aggregate(choice), Some(at)) => return self.split_choice(statement, choice, at, &site).map(Some),
            (_, Some(at)) => {
                let disjunct = elements_mut(&mut changed.head).remove(at);
                changed.body.push(shift::denied(&disjunct, &site)?);
                return Ok(Some(vec![changed]));
            }
            (_, None) => {}
        }
        let opened = match self.open(elements_mut(&mut changed.head), &site) {
            Ok(opened) => opened.filter(|opened| !opened.has_exceptions()),
            Err(Blocked::By(Reason::AggregateInCondition | Reason::ConditionOnCycle)) => None,
            Err(blocked) => return Err(blocked),
        };
        let Some(opened) = opened else {
            let is_reader = |element: &&Element| element.condition.iter().any(|literal| self.is_read(literal));
            let at = elements.iter().position(is_reader).expect("a condition reads the predicate");
            return self.moved_to_body(statement, at, &site).map(Some);
        };
        require_room_for_cases(&statement.head, &opened, &site)?;
        opened.apply(elements_mut(&mut changed.head));
        Ok(Some(vec![changed]))
    }

    /// The statements in which the condition of the head's element at `at` is a body.
    fn moved_to_body(&self, statement: &Statement, at: usize, site: &Site) -> Result<Vec<Statement>, Blocked> {
        match &statement.head {
            Head::Aggregate(choice) => self.split_choice(statement, choice, at, site),
            Head::Minimize(_) | Head::Maximize(_) => {
                let mut rest = statement.clone();
                let Element { mut terms, condition, .. } = elements_mut(&mut rest.head).remove(at);
                if matches!(statement.head, Head::Maximize(_)) {
                    terms[0] = opposite(&terms[0]);
                }
                Ok(vec![rest, Statement::new(Head::Weak(terms), as_body(condition))])
            }
            _ => Err(Reason::AggregateInCondition.into()),
        }
    }

    /// `l { a : C; rest } u :- B.` as `{ rest } :- B.`, `{ a } :- B, C.` and `:- B, not l { a : C; rest } u.`
    fn split_choice(
        &self,
        rule: &Statement,
        choice: &Aggregate,
        at: usize,
        site: &Site,
    ) -> Result<Vec<Statement>, Blocked> {
        // A bound or a tuple without a value would take the choice with it.
        let has_total_tuple =
            |element: &Element| element.terms.iter().all(|term| site.given(&element.condition).known.is_total(term));
        let has_total_bounds =
            choice.outer_terms().into_iter().all(|term| site.known.is_total(term) && !has_anonymous(term));
        let counts_only_atoms = (0..choice.elements.len()).all(|element| !counts_comparison(choice, element));
        if !has_total_bounds || !choice.elements.iter().all(has_total_tuple) || !counts_only_atoms {
            return Err(Reason::AggregateInCondition.into());
        }
        let is_chosen = |element: &Element| element.literal.as_ref().and_then(Literal::positive_atom).is_some();
        let mut offers: Vec<Option<Element>> =
            choice.elements.iter().map(|element| offer(element, choice.function, site).filter(is_chosen)).collect();
        let moved = offers.remove(at);
        let mut statements =
            vec![Statement::new(free_choice(offers.into_iter().flatten().collect()), rule.body.clone())];
        if let Some(mut moved) = moved {
            // Its local variables become global, and must not capture those of the body's elements.
            let renaming = self.definition.fresh.renaming(&site.outside);
            moved.terms_mut().into_iter().for_each(|term| term.replace(&mut &renaming));
            let body = [rule.body.clone(), as_body(std::mem::take(&mut moved.condition))].concat();
            statements.push(Statement::new(free_choice(vec![moved]), body));
        }
        if choice.left.is_some() || choice.right.is_some() {
            let mut bounds = choice.clone();
            self.drop_implied_condition(&mut bounds.elements[at]);
            for element in bounds.elements.iter_mut().filter(|_| choice.function != Function::Set) {
                element.condition.splice(..0, element.literal.take());
            }
            let violation = Conjunct::Aggregate(Sign::Negative, bounds);
            statements.push(Statement::new(Head::Constraint, [rule.body.clone(), vec![violation]].concat()));
        }
        Ok(statements)
    }

    /// If only this element can choose its atom, the atom implies each literal of the condition whose
    /// variables are among its arguments. So the bounds need not read the predicate again.
    fn drop_implied_condition(&self, element: &mut Element) {
        let Some(atom) = element.literal.as_ref().and_then(Literal::positive_atom) else { return };
        let (Some(arguments), Some(chosen)) = (atom.arguments(), atom.predicates().next()) else { return };
        let [(_, source)] = self.program.defining(&chosen)[..] else { return };
        let mentions = source.mentions();
        let count = |wanted| mentions.iter().filter(|mention| mention.atom.has(wanted)).count();
        let is_whole = mentions.iter().all(|mention| mention.atom.pool.len() == 1);
        if self.program.is_input(&chosen) || count(&chosen) != 1 || count(self.predicate) != 1 || !is_whole {
            return;
        }
        let is_argument = |name: &String| arguments.iter().any(|argument| argument.as_variable() == Some(name));
        let is_implied =
            |literal: &Literal| self.is_read(literal) && Term::variables_of(literal.terms()).iter().all(is_argument);
        element.condition = element.condition.iter().filter(|literal| !is_implied(literal)).cloned().collect();
    }
}

/// Refuses a head whose element means something else once it is split into its cases.
fn require_room_for_cases(head: &Head, opened: &Opened, site: &Site) -> Result<(), Reason> {
    match head {
        Head::Disjunction(disjuncts) if site.is_on_cycle(&disjuncts[opened.element].condition[opened.literal]) => {
            Err(Reason::ConditionOnCycle)
        }
        Head::Aggregate(choice) if counts_comparison(choice, opened.element) => Err(Reason::AggregateInCondition),
        _ => Ok(()),
    }
}
