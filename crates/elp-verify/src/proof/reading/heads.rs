//! Rules, by the form of their heads.

use super::aggregates::is_within;
use super::bodies::Instance;
use super::terms::Values;
use super::{Covered, Premise, Scope};
use crate::proof::logic::{Disjunct, Formula, Sentence, World};
use crate::proof::simplifying::simplified;
use elp_encoding::{Aggregate, Literal, LiteralKind, Sign, Term as Written};

impl Scope<'_> {
    /// A rule with several values in its head is one rule for each.
    pub(super) fn literal_head(&self, literal: &Literal, premise: &Premise) -> Covered<Vec<Sentence>> {
        let Some(atom) = literal.positive_atom() else {
            return Ok(vec![premise.with(self.failure(literal)?).forbidden()]);
        };
        let derives = |Instance { predicate, arguments, values }| {
            premise.with_values(values).implies(vec![Disjunct::plain(predicate, arguments)])
        };
        Ok(self.instances(atom)?.into_iter().map(derives).collect())
    }

    /// That a head which derives nothing is false, for some value of its terms.
    pub(super) fn failure(&self, literal: &Literal) -> Covered<Formula> {
        if matches!(&literal.kind, LiteralKind::Comparison(_, guards) if guards.len() > 1) {
            return Err("it has a chain of comparisons in its head");
        }
        let sign = if literal.sign == Sign::Negative { Sign::Double } else { Sign::Negative };
        self.literal(&Literal::new(sign, literal.kind.clone()))
    }

    /// A choice of `p` derives `p` wherever the candidate has it. The bounds are a constraint, and without a value
    /// for them there is no rule at all.
    pub(super) fn choice(&self, aggregate: &Aggregate, premise: &Premise) -> Covered<Vec<Sentence>> {
        let mut values = Values::default();
        let bounds = self.bounds(aggregate, &mut values)?;
        let premise = premise.with_values(values);
        let mut sentences = Vec::new();
        for element in &aggregate.elements {
            let Some(atom) = element.literal.as_ref().and_then(Literal::positive_atom) else { continue };
            let (inner, variables) = self.with_locals(Written::variables_of(element.terms()));
            let mut of_tuple = Values { variables, ..Values::default() };
            if inner.tuple(aggregate.function, &element.terms, &mut of_tuple)?.is_none() {
                return Err("it has an empty tuple in its head");
            }
            let may_be_ignored = simplified(&Formula::And(of_tuple.conditions.clone()), self.fresh) != Formula::TRUE;
            if bounds.is_empty() && may_be_ignored {
                return Err("it has an aggregate without bounds in its head, with a tuple that clingo may ignore");
            }
            let offered = premise.with_values(of_tuple).with(inner.condition(&element.condition)?);
            for instance in inner.instances(atom)? {
                let chosen = offered.with(instance.atom(World::There)).with_values(instance.values);
                sentences.push(chosen.implies(vec![Disjunct::plain(instance.predicate, instance.arguments)]));
            }
        }
        if !bounds.is_empty() {
            sentences.push(premise.with(is_within(&self.value(aggregate)?, &bounds).negated()).forbidden());
        }
        Ok(sentences)
    }
}
