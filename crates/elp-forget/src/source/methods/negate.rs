//! Replacing `not p(t)` in a body by the negation of the definition.
//!
//! ```text
//! ok(P) :- cert(P,C), not lapsed(C).
//! warn(P) :- staff(P), not ok(P).     =>     warn(P) :- staff(P), #false : cert(P,C), not lapsed(C).
//! ```
//!
//! An atom that has only normal rules is false in an answer set exactly if each of its bodies is, and
//! under `not` only that truth value counts. `#false : B` says that `B` holds for no values of its own
//! variables. So this is right on any cycle.

use super::Method;
use super::count;
use crate::source::computed::computed_first;
use crate::source::obstacle::{Blocked, Reason};
use crate::source::readers::Rewriter;
use elp_encoding::{Conjunct, Element, Literal, Sign, Term, bound_variables};
use elp_refactor::body::{Body, as_body, partitioned};
use elp_refactor::complement::{self, product};
use elp_refactor::fresh;
use elp_refactor::site::Site;
use elp_refactor::values::has_anonymous;

fn denial(condition: Vec<Literal>) -> Conjunct {
    Conjunct::Conditional(Element::conditional(Literal::truth(false), condition))
}

impl Rewriter<'_> {
    /// The bodies of which one holds exactly if `not p(arguments)` does.
    pub(in crate::source) fn negation(&self, arguments: &[Term], site: &Site) -> Result<Vec<Body>, Blocked> {
        self.note(Method::Negate);
        let (equations, arguments) = computed_first(arguments, self.definition, site);
        let site = site.given(&equations);
        let mut alternatives = vec![as_body(equations)];
        for body in self.definition.bodies(&arguments, &site) {
            alternatives = product(&alternatives, &self.failures(body, &site)?, self.most)?;
        }
        Ok(alternatives)
    }

    /// The bodies of which one holds exactly if this body does not.
    fn failures(&self, body: Body, site: &Site) -> Result<Vec<Body>, Blocked> {
        let (literals, others) = partitioned(body.clone());
        let inside = site.given(&literals);
        let mut own = Term::variables_of(body.iter().flat_map(Conjunct::outer_terms));
        own.retain(|name| !site.outside.contains(name));
        let in_others = others.iter().flat_map(|other| {
            other.outer_terms().into_iter().chain(other.elements().into_iter().flat_map(Element::terms))
        });
        if !Term::variables_of(in_others).is_disjoint(&own) {
            return self.universal_failure(&body, site).map(|conjuncts| vec![conjuncts]);
        }
        let mut failures = vec![vec![denial(literals)]];
        for other in others {
            match other {
                Conjunct::Aggregate(sign, aggregate) => {
                    let is_fixed = |term: &Term| inside.known.is_total(term) && !has_anonymous(term);
                    if !aggregate.outer_terms().into_iter().all(is_fixed) {
                        return Err(Reason::AggregateInCondition.into());
                    }
                    failures.push(vec![Conjunct::Aggregate(sign.negated(), aggregate)]);
                }
                Conjunct::Conditional(element) => {
                    let ways = complement::counterexamples(&element, &inside).ok_or(Reason::AggregateInCondition)?;
                    failures.extend(ways.into_iter().map(|literals| self.some_values(literals, site)));
                }
                _ => return Err(Reason::TheoryAtom.into()),
            }
        }
        Ok(failures)
    }

    /// That the body fails for all values of its own variables, which its conditional literals share.
    fn universal_failure(&self, body: &Body, site: &Site) -> Result<Body, Blocked> {
        let negated = site.clone().inside(&denial(Vec::new()));
        if let Some(alternatives) = complement::flattened(body, &negated, self.most)? {
            return Ok(alternatives.into_iter().map(denial).collect());
        }
        let (universe, others) = partitioned(body.clone());
        let inside = negated.given(&universe);
        let mut witnesses = Vec::new();
        for other in others {
            let Conjunct::Conditional(element) = other else { return Err(Reason::AggregateInCondition.into()) };
            witnesses.extend(complement::counterexamples(&element, &inside).ok_or(Reason::AggregateInCondition)?);
        }
        self.note(Method::Count);
        Ok(vec![count::each_has_witness(universe, witnesses, site)])
    }

    /// That the literals hold for some values of their own variables, with no dependency on them.
    pub(in crate::source) fn some_values(&self, mut literals: Vec<Literal>, site: &Site) -> Body {
        // They become global, and must not capture the variables of another copy of the literals.
        let renaming = self.definition.fresh.renaming(&site.outside);
        literals.iter_mut().flat_map(Literal::terms_mut).for_each(|term| term.replace(&mut &renaming));
        let classical: Vec<Literal> = literals.iter().cloned().map(|literal| site.classical(literal)).collect();
        let variables = Term::variables_of(classical.iter().flat_map(Literal::terms));
        let has_loose_anonymous = classical.iter().any(|literal| {
            literal.sign == Sign::Double
                && !(site.known.is_total_literal(literal) && complement::can_be_negated(literal))
                && literal.terms().into_iter().any(has_anonymous)
        });
        let bound = bound_variables(&classical, &site.outside);
        if variables.iter().all(|name| bound.contains(name) || fresh::wish(name).is_none()) && !has_loose_anonymous {
            return as_body(classical);
        }
        self.note(Method::Count);
        vec![count::is_satisfiable(literals)]
    }
}
