//! Theory atoms. What one means is known only to the program that drives clingo, so the proof holds for any meaning.
//!
//! A theory term is not computed: `X+1` stays the sum of two terms. So it is read as a function that is named after
//! its operators and brackets, and has its operands as the arguments. Equal terms of the logic are then equal theory
//! terms. The converse does not hold, which only makes a proof harder.

use super::directives::recording;
use super::terms::Values;
use super::{Covered, Premise, Scope, rigid};
use crate::proof::logic::{Disjunct, Element, Formula, Kind, Sentence, Term, World};
use crate::proof::simplifying::{simplified, there};
use elp_encoding::{Predicate, Sign, Term as Written, TermKind, TheoryAtom, TheoryPiece};

/// A predicate for the theory atoms of one name and arity. Atoms of different kinds are different atoms.
pub(crate) fn kinds(name: &Written) -> Vec<Predicate> {
    let kind = |name: &str, arity: usize| vec![Predicate::new(format!("&{name}"), arity)];
    match &name.kind {
        TermKind::Constant(name) => kind(name, 0),
        TermKind::Function(name, arguments) => kind(name, arguments.len()),
        TermKind::Pool(names) => names.iter().flat_map(kinds).collect(),
        // The grammar has no other name.
        _ => kind("", 0),
    }
}

/// An atom whose name is a pool is refused before its kind is asked for.
fn kind(atom: &TheoryAtom) -> Predicate {
    kinds(&atom.name).swap_remove(0)
}

/// For each of its kinds, the predicate that records the derived atoms.
pub(crate) fn derived(atom: &TheoryAtom) -> Vec<Predicate> {
    kinds(&atom.name).iter().map(|kind| recording(&kind.to_string(), 2)).collect()
}

impl Scope<'_> {
    fn is_one_term(&self, values: &Values) -> bool {
        let is_total = simplified(&Formula::And(values.conditions.clone()), self.fresh) == Formula::TRUE;
        is_total && values.variables.is_empty() && values.anonymous.is_empty()
    }

    /// Where a constant has no value, clingo keeps the theory atom and puts some term in the constant's place. So an
    /// operand asks for nothing.
    fn operand(&self, operand: &Written) -> Covered<Term> {
        let mut values = Values::default();
        let term = self.term(operand, &mut values)?;
        match self.is_one_term(&values) || matches!(operand.kind, TermKind::Constant(_)) {
            true => Ok(term),
            false => Err("its theory atom has a term that may have no value, or several"),
        }
    }

    fn theory_term(&self, term: &Written) -> Covered<Term> {
        let whole = [TheoryPiece::Operand(term.clone())];
        let pieces = if let TermKind::Theory(pieces) = &term.kind { &pieces[..] } else { &whole };
        let (mut shape, mut operands) = (String::from("theory term"), Vec::new());
        for piece in pieces {
            match piece {
                TheoryPiece::Mark(mark) => shape += &format!(" {mark}"),
                TheoryPiece::Operand(operand) => {
                    shape += " $";
                    operands.push(self.operand(operand)?);
                }
            }
        }
        Ok(Term::Function(shape, operands))
    }

    fn theory_tuple(&self, terms: &[Written]) -> Covered<Term> {
        terms.iter().map(|term| self.theory_term(term)).collect::<Covered<_>>().map(Term::tuple)
    }

    /// The name and the guard. A constant does not replace the name itself.
    fn name_and_guard(&self, atom: &TheoryAtom, values: &mut Values) -> Covered<Term> {
        let name = match &atom.name.kind {
            TermKind::Constant(name) => Term::Function(name.clone(), Vec::new()),
            TermKind::Function(..) => self.term(&atom.name, values)?,
            _ => return Err("the name of its theory atom is a pool"),
        };
        let Some((operator, bound)) = &atom.guard else { return Ok(Term::tuple(vec![name])) };
        Ok(Term::tuple(vec![name, Term::Text(operator.clone()), self.theory_term(bound)?]))
    }

    /// The atom as the arguments of a predicate: its name with its guard, and the set of the tuples whose conditions
    /// hold. A proof assumes that a theory heeds nothing else.
    fn content(&self, atom: &TheoryAtom, values: &mut Values) -> Covered<Vec<Term>> {
        let outside = self.name_and_guard(atom, values)?;
        if self.linked.contains(&kind(atom)) {
            let tuples = atom.elements.iter().map(|element| self.theory_tuple(&element.terms));
            return Ok(vec![outside, Term::tuple(tuples.collect::<Covered<_>>()?)]);
        }
        let mut elements = Vec::new();
        for written in &atom.elements {
            let (inner, variables) = self.with_locals(Written::variables_of(written.terms()));
            let condition = there(&inner.condition(&written.condition)?, self.fresh);
            let (weight, key) = (inner.theory_tuple(&written.terms)?, Term::tuple(Vec::new()));
            elements.push(Element { weight, key, condition, variables });
        }
        // What the conditions read must stand in a body, where private predicates are replaced.
        let tuples = self.fresh.variable();
        values.variables.push(tuples);
        values.conditions.push(Formula::Equal(Term::Variable(tuples), Term::Aggregate(Kind::Set, elements)));
        Ok(vec![outside, Term::Variable(tuples)])
    }

    /// A theory atom in a head is recorded, and so compared. If bodies read it, it needs support like any atom.
    pub(super) fn theory_head(&self, atom: &TheoryAtom, premise: &Premise) -> Covered<Sentence> {
        let mut values = Values::default();
        let content = self.content(atom, &mut values)?;
        let premise = premise.with_values(values);
        let premise = if self.linked.contains(&kind(atom)) { premise } else { premise.in_candidate() };
        Ok(premise.implies(vec![Disjunct::plain(derived(atom).swap_remove(0), content)]))
    }

    /// A theory atom in a body holds where the theory lets it. That is like an input: a predicate that may hold
    /// anywhere, and is the same on both sides. Each call has theory atoms of its own.
    ///
    /// One of a linked kind also holds where a rule derives it. The rules for the heads of any other kind are the same
    /// on both sides, with all that they depend on, so what they derive is part of that input.
    pub(super) fn theory_literal(&self, sign: Sign, atom: &TheoryAtom) -> Covered<Formula> {
        let mut values = Values::default();
        self.name_and_guard(atom, &mut values)?;
        if sign != Sign::Positive && !self.is_one_term(&values) {
            return Err("the name of its negated theory atom may have no value, or several");
        }
        let mut values = Values::default();
        let content = self.content(atom, &mut values)?;
        let in_call = [content.clone(), vec![self.call.clone()]].concat();
        let mut ways = vec![Formula::Atom(rigid("theory atom", in_call.len()), World::There, in_call)];
        if self.linked.contains(&kind(atom)) {
            let world = if sign == Sign::Positive { World::Here } else { World::There };
            ways.push(Formula::Atom(derived(atom).swap_remove(0), world, content));
        }
        let holds = Formula::Or(ways);
        Ok(values.some(if sign == Sign::Negative { holds.negated() } else { holds }))
    }
}
