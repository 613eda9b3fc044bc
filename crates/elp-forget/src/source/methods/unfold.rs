//! Putting the definition in the place of its predicate, in a body or in a conditional literal.
//!
//! ```text
//! clash(X,Y) :- at(X,T), at(Y,T), X < Y.
//! ok :- not clash(X,Y) : rival(X,Y).     =>     ok :- #false : rival(X,Y), at(X,T), at(Y,T), X < Y.
//! ```
//!
//! A body gives one rule for each body of the definition, and a condition one element for each. This
//! is partial evaluation (Brass and Dix 1999), and needs a predicate that has only normal rules and
//! does not read itself.
//!
//! On a positive cycle it is right only where deriving more can only help the reader. In `a : p`, a
//! smaller model may keep `p` true with no body of `p` true, to make the conditional literal fail.

use super::count;
use crate::source::Method;
use crate::source::cases::{self, Case, Room};
use crate::source::obstacle::{Blocked, Reason};
use crate::source::readers::Rewriter;
use elp_encoding::{Conjunct, Element, Literal, LiteralKind, Relation, Sign, Term, TermKind};
use elp_refactor::body::{Body, as_body, partitioned, unpooled};
use elp_refactor::complement;
use elp_refactor::site::Site;
use elp_refactor::values::is_single;

fn conditional(literal: Literal, condition: Vec<Literal>) -> Conjunct {
    Conjunct::Conditional(Element::conditional(literal, condition))
}

impl Rewriter<'_> {
    /// The bodies that take the place of a plain literal of a body.
    pub(in crate::source) fn in_body(&self, literal: &Literal, site: &Site) -> Result<Vec<Body>, Blocked> {
        let Some(arguments) = literal.atom().and_then(|atom| atom.arguments()) else {
            return Ok(unpooled(literal).into_iter().map(|single| as_body(vec![single])).collect());
        };
        if literal.sign == Sign::Negative {
            return self.negation(arguments, site);
        }
        self.note(Method::Unfold);
        let bodies = self.definition.bodies(arguments, site);
        if literal.sign == Sign::Positive {
            return Ok(bodies);
        }
        bodies.into_iter().map(|body| self.doubly_negated(body, site)).collect()
    }

    /// The body under `not not`, which on a cycle is not the body itself.
    fn doubly_negated(&self, mut body: Body, site: &Site) -> Result<Body, Blocked> {
        if body.iter().all(|conjunct| matches!(conjunct, Conjunct::Literal(_))) {
            return Ok(self.some_values(partitioned(body).0, site));
        }
        for conjunct in &mut body {
            let sign = site.classical_sign(conjunct.literals().into_iter());
            match conjunct {
                Conjunct::Literal(literal) | Conjunct::Conditional(Element { literal: Some(literal), .. })
                    if sign == Sign::Double && literal.positive_atom().is_some() =>
                {
                    literal.sign = Sign::Double;
                }
                Conjunct::Aggregate(own @ Sign::Positive, _) => *own = sign,
                _ => {}
            }
        }
        Ok(body)
    }

    /// The conjuncts that take the place of a conditional literal whose condition has the predicate at `at`.
    pub(in crate::source) fn in_condition(&self, element: &Element, at: usize, site: &Site) -> Result<Body, Blocked> {
        let literal = element.literal.as_ref().expect("a conditional literal has a literal");
        let inside = site.clone().inside(&Conjunct::Conditional(element.clone()));
        if inside.is_on_cycle(&element.condition[at]) && inside.is_on_cycle(literal) {
            return Err(Reason::ConditionOnCycle.into());
        }
        let room = Room { most: self.most, can_count: !site.is_on_cycle(literal) };
        let cases = self.cases(&element.condition, at, &inside, room)?;
        cases.into_iter().map(|case| self.implication(case, literal, site)).collect()
    }

    /// The cases of a whole condition that has the predicate at `at`.
    pub(in crate::source) fn cases(
        &self,
        condition: &[Literal],
        at: usize,
        site: &Site,
        room: Room,
    ) -> Result<Vec<Case>, Blocked> {
        let (before, literal, after) = (&condition[..at], &condition[at], &condition[at + 1..]);
        let singles = unpooled(literal);
        let mut cases = if singles.len() > 1 {
            singles.into_iter().map(|single| Case { literals: vec![single], exceptions: Vec::new() }).collect()
        } else {
            self.note(if literal.sign == Sign::Negative { Method::Negate } else { Method::Unfold });
            cases::of_literal(literal, &[before, after].concat(), self.definition, site, room)?
        };
        for case in &mut cases {
            case.literals = [before, &case.literals, after].concat();
        }
        Ok(cases)
    }

    /// That the literal holds wherever the case does.
    fn implication(&self, case: Case, literal: &Literal, site: &Site) -> Result<Conjunct, Blocked> {
        if case.exceptions.is_empty() {
            return Ok(conditional(literal.clone(), case.literals));
        }
        if site.is_on_cycle(literal) {
            return Err(Reason::ConditionOnCycle.into());
        }
        let mut witnesses = self.witnesses(&case, site)?;
        witnesses.extend((*literal != Literal::truth(false)).then(|| vec![literal.clone()]));
        Ok(count::each_has_witness(case.literals, witnesses, site))
    }

    /// The ways for an exception of the case to hold, to be counted.
    pub(in crate::source) fn witnesses(&self, case: &Case, site: &Site) -> Result<complement::Alternatives, Blocked> {
        self.note(Method::Count);
        let inside = site.clone().inside(&conditional(Literal::truth(false), Vec::new())).given(&case.literals);
        let mut witnesses = Vec::new();
        for exception in &case.exceptions {
            witnesses
                .extend(complement::flattened(exception, &inside, self.most)?.ok_or(Reason::AggregateInCondition)?);
        }
        Ok(witnesses)
    }

    /// The conjuncts that take the place of `literal : condition`, where only the literal has the predicate.
    pub(in crate::source) fn before_condition(
        &self,
        literal: &Literal,
        condition: &[Literal],
        site: &Site,
    ) -> Result<Body, Blocked> {
        let inside = site.given(condition);
        let arguments = literal.atom().and_then(|atom| atom.arguments());
        let is_plain = |arguments: &&[Term]| literal.sign != Sign::Negative || arguments.iter().all(is_single);
        let Some(arguments) = arguments.filter(is_plain) else {
            // The literal must hold for some value of its pool or interval.
            if site.is_on_cycle(literal) {
                return Err(Reason::ConditionOnCycle.into());
            }
            self.note(Method::Count);
            return Ok(vec![count::each_has_witness(condition.to_vec(), vec![vec![literal.clone()]], site)]);
        };
        if literal.sign == Sign::Negative {
            return Ok(never_together(literal, condition, &inside));
        }
        self.note(Method::Unfold);
        let bodies = self.definition.bodies(arguments, &inside);
        if let Some(literals) = independent_literals(&bodies, &inside).filter(|_| literal.sign == Sign::Positive) {
            return Ok(literals.into_iter().map(|own| conditional(own, condition.to_vec())).collect());
        }
        if site.is_on_cycle(literal) {
            return Err(Reason::ConditionOnCycle.into());
        }
        let never = Literal::truth(false);
        let negated = site.clone().inside(&conditional(never.clone(), Vec::new()));
        let room = Room { most: self.most, can_count: true };
        let cases = cases::spelled_out(Case { literals: condition.to_vec(), exceptions: bodies }, &negated, room)?;
        cases.into_iter().map(|case| self.implication(case, &never, site)).collect()
    }
}

/// `not p(t) : C` as `#false : C, p(t)`. The first fails where `t` has no value and the second would
/// not, so `t = t : C` is added where that can happen.
fn never_together(negated: &Literal, condition: &[Literal], inside: &Site) -> Body {
    let mut body = Vec::new();
    for term in negated.terms() {
        term.walk(&mut |inner| {
            let is_computed = matches!(inner.kind, TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Constant(_));
            if is_computed && !inside.known.is_total(inner) {
                let has_value = Literal::comparison(inner.clone(), Relation::Equal, inner.clone());
                body.push(conditional(has_value, condition.to_vec()));
            }
        });
    }
    let atom = Literal::new(Sign::Positive, negated.kind.clone());
    body.push(conditional(Literal::truth(false), [condition, &[atom]].concat()));
    body
}

/// The literals of the only body, if no two of them share a variable of its own.
fn independent_literals(bodies: &[Body], site: &Site) -> Option<Vec<Literal>> {
    let [body] = bodies else { return None };
    let (literals, others) = partitioned(body.clone());
    let mut seen = elp_encoding::Variables::default();
    for literal in &literals {
        let mut own = Term::variables_of(literal.terms()).into_iter().filter(|name| !site.outside.contains(name));
        let is_chain = matches!(&literal.kind, LiteralKind::Comparison(_, guards) if guards.len() > 1);
        if is_chain || !own.all(|name| seen.insert(name)) {
            return None;
        }
    }
    others.is_empty().then_some(literals)
}
