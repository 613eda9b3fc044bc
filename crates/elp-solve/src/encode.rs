//! Rules as gates, in an HT-interpretation whose atoms are solver literals.

use crate::circuit::{Circuit, FALSE, Lit};
use elp_syntax::{Aggregate, Atom, AtomTable, Literal, Recursion, Rule, Sign};
use smallvec::SmallVec;

/// The solver literal of each atom.
pub(crate) type World<'a> = &'a dyn Fn(Atom) -> Lit;

/// The world of a table. An atom that it lacks is false.
pub(crate) fn world(table: &AtomTable<Lit>) -> impl Fn(Atom) -> Lit + '_ {
    |atom| table.get(atom).unwrap_or(FALSE)
}

/// The world of `table`, and of `rest` for the atoms that it lacks.
pub(crate) fn over<'a>(table: &'a AtomTable<Lit>, rest: World<'a>) -> impl Fn(Atom) -> Lit + 'a {
    move |atom| table.get(atom).unwrap_or_else(|| rest(atom))
}

fn literal(literal: Literal, here: World, there: World) -> Lit {
    match literal.sign {
        Sign::Positive => here(literal.atom),
        Sign::Negative => -there(literal.atom),
        Sign::Double => there(literal.atom),
    }
}

impl Circuit {
    /// A new literal for each atom.
    pub(crate) fn variables(&mut self, atoms: &[Atom]) -> AtomTable<Lit> {
        atoms.iter().map(|&atom| (atom, self.fresh())).collect()
    }

    /// A new literal for each atom, which implies the atom's literal in `there`.
    pub(crate) fn variables_below(&mut self, atoms: &[Atom], there: World) -> AtomTable<Lit> {
        atoms.iter().map(|&atom| (atom, self.fresh_below(there(atom)))).collect()
    }

    /// Those of the atoms that are true in the last model.
    pub(crate) fn true_atoms(&self, atoms: &[Atom], world: World) -> Vec<Atom> {
        atoms.iter().copied().filter(|&atom| self.value(world(atom))).collect()
    }

    fn guard_accepts(&mut self, aggregate: &Aggregate, here: World, there: World) -> Lit {
        let mut terms = Vec::with_capacity(aggregate.elements().len());
        for element in aggregate.elements() {
            let conditions = element
                .conditions
                .iter()
                .map(|condition| self.and(condition.iter().map(|&part| literal(part, here, there))));
            let conditions: SmallVec<[Lit; 4]> = conditions.collect();
            terms.push((self.or(conditions), element.weight));
        }
        let (least, most) = aggregate.range();
        let mut intervals: SmallVec<[Lit; 4]> = SmallVec::new();
        for (from, to) in aggregate.guard().intervals(least, most) {
            let bounds = [self.at_least(&terms, from), -self.at_least(&terms, to + 1)];
            intervals.push(self.and(bounds));
        }
        self.or(intervals)
    }

    fn body_parts(&mut self, rule: &Rule, here: World, there: World) -> SmallVec<[Lit; 8]> {
        let mut parts: SmallVec<[Lit; 8]> = rule.body().map(|part| literal(part, here, there)).collect();
        for aggregate in rule.aggregates() {
            let in_there = self.guard_accepts(aggregate, there, there);
            parts.push(if aggregate.sign() == Sign::Negative { -in_there } else { in_there });
            if aggregate.recursion() != Recursion::Classical {
                parts.push(self.guard_accepts(aggregate, here, there));
            }
        }
        parts
    }

    /// Whether the body holds in ⟨here, there⟩.
    pub(crate) fn body(&mut self, rule: &Rule, here: World, there: World) -> Lit {
        let parts = self.body_parts(rule, here, there);
        self.and(parts)
    }

    /// Whether any of the bodies holds in ⟨here, there⟩.
    pub(crate) fn any_body<'a>(&mut self, rules: impl Iterator<Item = &'a Rule>, here: World, there: World) -> Lit {
        let bodies: SmallVec<[Lit; 4]> = rules.map(|rule| self.body(rule, here, there)).collect();
        self.or(bodies)
    }

    /// The literals that are all true when `here` violates the rule's reduct by `there`.
    pub(crate) fn violation_parts(&mut self, rule: &Rule, here: World, there: World) -> SmallVec<[Lit; 8]> {
        let mut parts = self.body_parts(rule, here, there);
        parts.extend(rule.head().iter().map(|&atom| -here(atom)));
        parts
    }

    /// Whether `here` violates the rule's reduct by `there`.
    pub(crate) fn violation(&mut self, rule: &Rule, here: World, there: World) -> Lit {
        let parts = self.violation_parts(rule, here, there);
        self.and(parts)
    }

    /// Requires that `here` satisfies the rule's reduct by `there`, if `condition` holds.
    pub(crate) fn require_rule(&mut self, condition: Lit, rule: &Rule, here: World, there: World) {
        let parts = self.violation_parts(rule, here, there);
        self.require(parts.into_iter().chain([condition]).map(|lit| -lit));
    }

    /// Whether one of the rules derives an atom of the sorted `set` without leaning on the set.
    /// This is the right side of its loop formula (Lee 2005), and for one atom its completion.
    pub(crate) fn external_support<'a>(
        &mut self,
        rules: impl Iterator<Item = &'a Rule>,
        set: &[Atom],
        there: World,
    ) -> Lit {
        let in_set = |atom: Atom| set.binary_search(&atom).is_ok();
        let without_set = |atom: Atom| if in_set(atom) { FALSE } else { there(atom) };
        let supports: SmallVec<[Lit; 4]> = rules.map(|rule| self.violation(rule, &without_set, there)).collect();
        self.or(supports)
    }
}
