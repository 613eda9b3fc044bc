//! Aggregates, as terms whose value is compared with their bounds.

use super::bodies::comparison;
use super::terms::Values;
use super::{Covered, Scope};
use crate::proof::logic::{Element, Formula, Kind, Operator, Term, Variable, World};
use crate::proof::simplifying::{Rewriter, never_equal, there};
use elp_encoding::{
    Aggregate, Element as WrittenElement, Function, Literal, Relation, Sign, Term as Written, TermKind,
};

/// What the value of an aggregate is compared with, each as in `value relation bound`.
pub(super) type Bounds = Vec<(Relation, Term)>;

pub(super) fn is_within(value: &Term, bounds: &Bounds) -> Formula {
    Formula::And(bounds.iter().map(|(relation, bound)| comparison(value.clone(), *relation, bound.clone())).collect())
}

fn element(weight: Term, key: Term, locals: &[Variable], values: Values, condition: Formula) -> Element {
    let condition = Formula::And(values.conditions.into_iter().chain([condition]).collect());
    Element { weight, key, condition, variables: [locals, &values.variables, &values.anonymous].concat() }
}

/// Whether it is `#count { ... } = 0`.
fn says_there_is_none(aggregate: &Aggregate, bounds: &Bounds) -> bool {
    aggregate.function == Function::Count && bounds[..] == [(Relation::Equal, Term::Number(0))]
}

/// A count is 0 exactly if no element gives a tuple. Said so, it needs no axiom about sums.
fn none_of(elements: Vec<Element>) -> Formula {
    let gives_none =
        |Element { variables, condition, .. }| Values { variables, ..Values::default() }.some(condition).negated();
    Formula::And(elements.into_iter().map(gives_none).collect())
}

impl Scope<'_> {
    pub(super) fn bounds(&self, aggregate: &Aggregate, values: &mut Values) -> Covered<Bounds> {
        let left = aggregate.left.iter().map(|guard| (guard.relation.converse(), &guard.term));
        let right = aggregate.right.iter().map(|guard| (guard.relation, &guard.term));
        left.chain(right).map(|(relation, term)| Ok((relation, self.term(term, values)?))).collect()
    }

    /// An aggregate must hold in both sets (Ferraris 2011). Its bounds get their values outside any `not`.
    pub(super) fn body_aggregate(&self, sign: Sign, aggregate: &Aggregate) -> Covered<Formula> {
        let mut values = Values::default();
        let bounds = self.bounds(aggregate, &mut values)?;
        if sign != Sign::Positive && !values.anonymous.is_empty() {
            return Err("it has a `_` in the bound of a negated aggregate");
        }
        let holds = match self.value(aggregate)? {
            Term::Aggregate(_, elements) if says_there_is_none(aggregate, &bounds) => none_of(elements),
            value => is_within(&value, &bounds),
        };
        let in_candidate = there(&holds, self.fresh);
        Ok(values.some(match sign {
            Sign::Positive => Formula::And(vec![holds, in_candidate]),
            Sign::Negative => in_candidate.negated(),
            Sign::Double => in_candidate,
        }))
    }

    pub(super) fn value(&self, aggregate: &Aggregate) -> Covered<Term> {
        let mut elements = Vec::new();
        for written in &aggregate.elements {
            let (inner, locals) = self.with_locals(Written::variables_of(written.terms()));
            match (aggregate.function, &written.literal) {
                (Function::Set, Some(literal)) => elements.extend(inner.counted_literals(literal, written, &locals)?),
                (function, _) => elements.extend(inner.tuples(function, written, &locals)?),
            }
        }
        Ok(match aggregate.function {
            Function::Min => Term::Aggregate(Kind::Min, elements),
            Function::Max => Term::Aggregate(Kind::Max, elements),
            Function::Sum => self.with_opposites_cancelled(elements),
            Function::Set | Function::Count | Function::SumPlus => Term::Aggregate(Kind::Sum, elements),
        })
    }

    /// Plain braces count the ground literals that hold.
    fn counted_literals(
        &self,
        literal: &Literal,
        written: &WrittenElement,
        locals: &[Variable],
    ) -> Covered<Vec<Element>> {
        let atom = literal.atom().ok_or("it counts a comparison or a truth value in plain braces")?;
        let is_anonymous = |term: &Written| term.contains(|inner| inner.kind == TermKind::Anonymous);
        if literal.sign != Sign::Positive && atom.terms().into_iter().any(is_anonymous) {
            return Err("it counts a negated atom with a `_` in plain braces");
        }
        let mut elements = Vec::new();
        for instance in self.instances(atom)? {
            let (negations, holds) = match literal.sign {
                Sign::Positive => (0, instance.atom(World::Here)),
                Sign::Negative => (1, instance.atom(World::There).negated()),
                Sign::Double => (2, instance.atom(World::There)),
            };
            let key = Term::tuple(vec![Term::Number(negations), instance.term()]);
            let condition = Formula::And(vec![holds, self.condition(&written.condition)?]);
            elements.push(element(Term::Number(1), key, locals, instance.values, condition));
        }
        Ok(elements)
    }

    /// The weight and the key of a tuple, or `None` if clingo ignores it. A sum takes only numbers.
    pub(super) fn tuple(
        &self,
        function: Function,
        terms: &[Written],
        values: &mut Values,
    ) -> Covered<Option<[Term; 2]>> {
        let mut terms = self.terms(terms, values)?;
        if matches!(function, Function::Set | Function::Count) {
            return Ok(Some([Term::Number(1), Term::tuple(terms)]));
        }
        if terms.is_empty() {
            return Ok(None);
        }
        let weight = terms.remove(0);
        if matches!(function, Function::Min | Function::Max) {
            return Ok(Some([weight, Term::tuple(Vec::new())]));
        }
        values.conditions.push(Formula::IsNumber(weight.clone()));
        Ok(Some([weight, Term::tuple(terms)]))
    }

    /// In a head, the literal of an element is one more condition of its tuple.
    fn tuples(&self, function: Function, written: &WrittenElement, locals: &[Variable]) -> Covered<Option<Element>> {
        let mut values = Values::default();
        let Some([weight, key]) = self.tuple(function, &written.terms, &mut values)? else { return Ok(None) };
        if function == Function::SumPlus {
            values.conditions.push(Formula::Less(weight.clone(), Term::Number(0)).negated());
        }
        let literals: Vec<Literal> = written.literals().into_iter().cloned().collect();
        Ok(Some(element(weight, key, locals, values, self.condition(&literals)?)))
    }

    /// A tuple `-W,X` takes back a tuple `W,X`, and so does `-W,X,0`. So a sum is that of the gains which no loss
    /// takes back, plus that of the losses which take nothing back. This needs that no tuple is of both kinds.
    fn with_opposites_cancelled(&self, elements: Vec<Element>) -> Term {
        let plain = |term: &Term| Rewriter::new(self.fresh).term(term);
        let is_loss = |element: &Element| matches!(element.weight, Term::Opposite(_));
        let (losses, gains): (Vec<Element>, Vec<Element>) = elements.iter().cloned().partition(is_loss);
        let is_apart = |gain: &Element, loss: &Element| {
            never_equal(&plain(&gain.weight), &plain(&loss.weight)) || never_equal(&gain.key, &loss.key)
        };
        let are_apart = gains.iter().all(|gain| losses.iter().all(|loss| is_apart(gain, loss)));
        let Some(padding) = padding(&gains, &losses).filter(|_| are_apart) else {
            return Term::Aggregate(Kind::Sum, elements);
        };
        // The loss that would take back a gain. No two gains have the same one.
        let undoing = |gain: &Element| Element {
            weight: Term::Opposite(Box::new(gain.weight.clone())),
            key: Term::tuple([members(&gain.key), &vec![Term::Number(0); padding]].concat()),
            ..gain.clone()
        };
        let undoings: Vec<Element> = gains.iter().map(undoing).collect();
        let unless = |element: &Element, tuple: &Element, others: &[Element]| {
            let is_given = Formula::Or(others.iter().map(|other| other.gives(&tuple.weight, &tuple.key)).collect());
            Element { condition: Formula::And(vec![element.condition.clone(), is_given.negated()]), ..element.clone() }
        };
        let kept_gains = gains.iter().zip(&undoings).map(|(gain, undoing)| unless(gain, undoing, &losses));
        let kept_losses = losses.iter().map(|loss| unless(loss, loss, &undoings));
        let sums = [kept_gains.collect(), kept_losses.collect()].map(|elements| Term::Aggregate(Kind::Sum, elements));
        Term::Operation(Operator::Plus, sums.to_vec())
    }
}

fn members(key: &Term) -> &[Term] {
    match key {
        Term::Function(_, members) => members,
        _ => &[],
    }
}

/// How many more terms the first loss has than a gain that it may be meant to take back. Any number would be right.
fn padding(gains: &[Element], losses: &[Element]) -> Option<usize> {
    let key = members(&losses.first()?.key);
    let zeros = key.iter().rev().take_while(|term| **term == Term::Number(0)).count();
    (0..=zeros).find(|padding| gains.iter().any(|gain| members(&gain.key).len() + padding == key.len()))
}
