//! Disjunctions. Their conditions are asked of the candidate alone, which is right unless they are on a cycle with
//! the head.
//!
//! A disjunct holds if, for some values that meet its condition, *all* atoms that its terms stand for do (Gebser,
//! Harrison, Kaminski, Lifschitz and Schaub 2015). So `q; p(1..2) : c` needs both atoms of `p`, and `q; p(a+1) : c`
//! needs only `c`.

use super::bodies::Instance;
use super::terms::Values;
use super::{Covered, Premise, Scope};
use crate::proof::logic::{Disjunct, Formula, Sentence, Variable};
use crate::proof::simplifying::there;
use elp_encoding::{Atom, Element, Term as Written};

/// A disjunction is read as at most this many rules.
const MOST_RULES: usize = 64;

/// What an element adds to one of the rules that a disjunction is read as.
#[derive(Clone, Default)]
struct Share {
    premise: Values,
    disjunct: Option<Disjunct>,
}

fn only_if(condition: Formula) -> Values {
    Values { conditions: vec![condition], ..Values::default() }
}

impl Scope<'_> {
    /// A disjunction of conjunctions is a rule for each way to take one member of each.
    pub(super) fn disjunction(&self, elements: &[Element], premise: &Premise) -> Covered<Vec<Sentence>> {
        let mut rules = vec![(premise.clone(), Vec::new())];
        for element in elements {
            let shares = self.shares(element)?;
            if rules.len() * shares.len() > MOST_RULES {
                return Err("it is a disjunction with too many pools");
            }
            let with = |(premise, head): &(Premise<'_>, Vec<Disjunct>), share: &Share| {
                let head: Vec<Disjunct> = head.iter().chain(&share.disjunct).cloned().collect();
                (Premise { fresh: self.fresh, ..premise.with_values(share.premise.clone()) }, head)
            };
            rules = rules.iter().flat_map(|rule| shares.iter().map(|share| with(rule, share))).collect();
        }
        Ok(rules.into_iter().map(|(premise, head)| premise.implies(head)).collect())
    }

    /// The element as a conjunction, each member of which says that its premise implies its disjunct.
    fn shares(&self, element: &Element) -> Covered<Vec<Share>> {
        let literal = element.literal.as_ref().ok_or("it has a condition without a literal")?;
        let (inner, locals) = self.with_locals(Written::variables_of(element.terms()));
        let is_conditional = !element.condition.is_empty();
        if !is_conditional && !locals.is_empty() {
            return Err("it has an unsafe variable");
        }
        let condition = there(&inner.condition(&element.condition)?, self.fresh);
        if let Some(atom) = literal.positive_atom() {
            let has_local =
                Written::variables_of(literal.terms()).iter().any(|name| !self.variables.contains_key(name));
            return match has_local {
                true => inner.share_with_locals(atom, locals, condition).map(|share| vec![share]),
                false => inner.shares_without_locals(atom, locals, condition),
            };
        }
        let mut values = Values::default();
        literal.terms().into_iter().try_for_each(|term| inner.term(term, &mut values).map(drop))?;
        if literal.atom().is_some_and(|atom| atom.pool.len() > 1) || (is_conditional && !values.is_empty()) {
            return Err("it has a disjunct that derives nothing, with a pool, or with a condition and a computed term");
        }
        let fails = match is_conditional {
            true => Formula::some(locals, vec![condition, inner.literal(literal)?]).negated(),
            false => inner.failure(literal)?,
        };
        Ok(vec![Share { premise: only_if(fails), disjunct: None }])
    }

    /// The atoms do not depend on the condition. So the element says that the condition can be met, and that each
    /// atom holds.
    fn shares_without_locals(&self, atom: &Atom, locals: Vec<Variable>, condition: Formula) -> Covered<Vec<Share>> {
        let instances = self.instances(atom)?;
        if instances.iter().any(|instance| !instance.values.anonymous.is_empty()) {
            return Err("it has a disjunct with `_`, which clingo derives for no value");
        }
        let may_have_no_atom = instances.iter().all(|instance| !instance.values.is_empty());
        let cannot_be_met = Formula::some(locals.clone(), vec![condition.clone()]).negated();
        let of_condition = (may_have_no_atom && condition != Formula::TRUE)
            .then(|| Share { premise: only_if(cannot_be_met), disjunct: None });
        let of_atom = |Instance { predicate, arguments, values }| {
            let disjunct = Disjunct { predicate, arguments, variables: locals.clone(), condition: condition.clone() };
            Share { premise: values, disjunct: Some(disjunct) }
        };
        Ok(instances.into_iter().map(of_atom).chain(of_condition).collect())
    }

    /// The terms stand for one atom at most. Where they stand for none, the condition alone makes the element true.
    fn share_with_locals(&self, atom: &Atom, locals: Vec<Variable>, condition: Formula) -> Covered<Share> {
        let has_several = "it has a disjunct with a local variable, and with a pool or an interval";
        let [Instance { predicate, arguments, values }] = self.instances(atom)?.try_into().map_err(|_| has_several)?;
        if !values.variables.is_empty() || !values.anonymous.is_empty() {
            return Err(has_several);
        }
        let has_value = Formula::And(values.conditions);
        let is_true_anyway = Formula::some(locals.clone(), vec![condition.clone(), has_value.clone().negated()]);
        let condition = there(&Formula::And(vec![condition, has_value]), self.fresh);
        let disjunct = Disjunct { predicate, arguments, variables: locals, condition };
        Ok(Share { premise: only_if(is_true_anyway.negated()), disjunct: Some(disjunct) })
    }
}
