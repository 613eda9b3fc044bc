//! Literals and bodies, as conditions on the smaller set.

use super::terms::Values;
use super::{Covered, Scope, pools};
use crate::proof::logic::{Formula, Term, World};
use crate::proof::simplifying::there;
use elp_encoding::{Atom, Conjunct, Element, Guard, Literal, LiteralKind, Predicate, Relation, Sign};
use elp_encoding::{Term as Written, TermKind};

/// One list of arguments of an atom.
pub(super) struct Instance {
    pub(super) predicate: Predicate,
    pub(super) arguments: Vec<Term>,
    pub(super) values: Values,
}

impl Instance {
    pub(super) fn atom(&self, world: World) -> Formula {
        Formula::Atom(self.predicate.clone(), world, self.arguments.clone())
    }

    /// The atom as a term. Its name keeps the `-` of classical negation, so this serves only to tell atoms apart.
    pub(super) fn term(&self) -> Term {
        Term::Function(self.predicate.name.clone(), self.arguments.clone())
    }
}

pub(super) fn comparison(left: Term, relation: Relation, right: Term) -> Formula {
    match relation {
        Relation::Equal => Formula::Equal(left, right),
        Relation::Unequal => Formula::Equal(left, right).negated(),
        Relation::Less => Formula::Less(left, right),
        Relation::AtLeast => Formula::Less(left, right).negated(),
        Relation::Greater => Formula::Less(right, left),
        Relation::AtMost => Formula::Less(right, left).negated(),
    }
}

/// Whether each `_` in the term stands only inside functions and tuples, where clingo can project it away.
fn can_be_projected(term: &Written) -> bool {
    match &term.kind {
        TermKind::Anonymous => true,
        TermKind::Function(_, inner) | TermKind::Tuple(inner) => inner.iter().all(can_be_projected),
        _ => !term.contains(|inner| inner.kind == TermKind::Anonymous),
    }
}

impl Scope<'_> {
    pub(super) fn instances(&self, atom: &Atom) -> Covered<Vec<Instance>> {
        let instance = |(predicate, arguments): (Predicate, &Vec<Written>)| {
            let mut values = Values::default();
            Ok(Instance { predicate, arguments: self.terms(arguments, &mut values)?, values })
        };
        atom.predicates().zip(&atom.pool).map(instance).collect()
    }

    /// A literal holds if it does for some value of its terms. So an interval stands outside a `not`, and a `_`
    /// inside it.
    pub(super) fn literal(&self, literal: &Literal) -> Covered<Formula> {
        let is_negated = literal.sign == Sign::Negative;
        let atom = match &literal.kind {
            LiteralKind::Truth(value) => return Ok(Formula::truth(*value != is_negated)),
            LiteralKind::Comparison(first, guards) => return self.chain(first, guards, is_negated),
            LiteralKind::Atom(atom) => atom,
        };
        if is_negated && !atom.terms().into_iter().all(can_be_projected) {
            return Err("it has a `_` in a pool or in arithmetic under `not`");
        }
        let holds = |mut instance: Instance| {
            let atom = instance.atom(if literal.sign == Sign::Positive { World::Here } else { World::There });
            if !is_negated {
                return instance.values.some(atom);
            }
            let projected = Formula::some(std::mem::take(&mut instance.values.anonymous), vec![atom]);
            instance.values.some(projected.negated())
        };
        Ok(Formula::Or(self.instances(atom)?.into_iter().map(holds).collect()))
    }

    /// clingo takes a chain apart into its links before it computes anything.
    fn chain(&self, first: &Written, guards: &[Guard], is_negated: bool) -> Covered<Formula> {
        let (mut links, mut left) = (Vec::new(), first);
        for (at, Guard { relation, term: right }) in guards.iter().enumerate() {
            if at > 0 && !pools::has_one_value_at_most(left) {
                return Err("it has a term with several values in the middle of a chain of comparisons");
            }
            let mut values = Values::default();
            let relation = if is_negated { relation.complement() } else { *relation };
            let link = comparison(self.term(left, &mut values)?, relation, self.term(right, &mut values)?);
            links.push(values.some(link));
            left = right;
        }
        Ok(if is_negated { Formula::Or(links) } else { Formula::And(links) })
    }

    pub(super) fn condition(&self, literals: &[Literal]) -> Covered<Formula> {
        Ok(Formula::And(literals.iter().map(|literal| self.literal(literal)).collect::<Covered<_>>()?))
    }

    /// A conditional literal is an implication, which must hold in both sets. A variable that only the literal has
    /// may take any value that makes it true.
    fn conditional(&self, element: &Element) -> Covered<Formula> {
        let literal = element.literal.as_ref().ok_or("it has a condition without a literal")?;
        let in_condition = Written::variables_of(element.condition.iter().flat_map(Literal::terms));
        let in_literal = Written::variables_of(literal.terms());
        let in_every_copy = pools::variables_of_every_copy(&element.condition, &[]);
        let is_unsteady = |name: &String| in_literal.contains(name) && !in_every_copy.contains(name);
        if in_condition.iter().any(|name| !self.variables.contains_key(name) && is_unsteady(name)) {
            return Err(pools::SCOPE_DEPENDS_ON_POOL);
        }
        let (of_condition, universal) = self.with_locals(in_condition);
        let (of_literal, existential) = of_condition.with_locals(in_literal);
        let consequence = Formula::some(existential, vec![of_literal.literal(literal)?]);
        let condition = of_condition.condition(&element.condition)?;
        let implication = Formula::some(universal, vec![condition, consequence.negated()]).negated();
        let in_candidate = there(&implication, self.fresh);
        // Where the consequence is the same in both sets, the larger condition is the harder one.
        Ok(if literal.positive_atom().is_some() { Formula::And(vec![implication, in_candidate]) } else { in_candidate })
    }

    pub(super) fn body(&self, body: &[Conjunct]) -> Covered<Formula> {
        let read = |conjunct: &Conjunct| match conjunct {
            Conjunct::Literal(literal) => self.literal(literal),
            Conjunct::Conditional(element) => self.conditional(element),
            Conjunct::Aggregate(sign, aggregate) => self.body_aggregate(*sign, aggregate),
            Conjunct::Theory(sign, atom) => self.theory_literal(*sign, atom),
        };
        Ok(Formula::And(body.iter().map(read).collect::<Covered<_>>()?))
    }
}
