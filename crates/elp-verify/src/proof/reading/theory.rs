//! Theory atoms. What one means is known only to the program that drives clingo, so the proof holds for any meaning.
//!
//! A theory term is not computed: `X+1` stays the sum of two terms. So it is read as a function that is named after
//! its operators and brackets, and has its operands as the arguments. Equal terms of the logic are then equal theory
//! terms. The converse does not hold, which only makes a proof harder.

use super::terms::Values;
use super::{Covered, Premise, Scope, rigid};
use crate::proof::logic::{Element, Formula, Kind, Sentence, Term, World};
use crate::proof::simplifying::{simplified, there};
use elp_encoding::{Element as WrittenElement, Sign, Term as Written, TermKind, TheoryAtom, TheoryPiece};
use indexmap::IndexSet;

impl Scope<'_> {
    /// Where a constant has no value, clingo keeps the theory atom and puts some term in the constant's place. So an
    /// operand asks for nothing.
    fn operand(&self, operand: &Written) -> Covered<Term> {
        let mut values = Values::default();
        let term = self.term(operand, &mut values)?;
        let is_total = simplified(&Formula::And(values.conditions), self.fresh) == Formula::TRUE;
        let is_one_term = is_total && values.variables.is_empty() && values.anonymous.is_empty();
        match is_one_term || matches!(operand.kind, TermKind::Constant(_)) {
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

    /// A theory atom in a head that no body reads. All that a theory learns from it is its name, its guard, and the
    /// set of the tuples whose conditions hold. So it is recorded as those.
    pub(super) fn theory_head(&self, atom: &TheoryAtom, premise: &Premise) -> Covered<Sentence> {
        let mut elements = Vec::new();
        for written in &atom.elements {
            let (inner, variables) = self.with_locals(Written::variables_of(written.terms()));
            let condition = there(&inner.condition(&written.condition)?, self.fresh);
            let (weight, key) = (inner.theory_tuple(&written.terms)?, Term::tuple(Vec::new()));
            elements.push(Element { weight, key, condition, variables });
        }
        let mut values = Values::default();
        let outside = self.name_and_guard(atom, &mut values)?;
        // What the head reads must stand in the body, where private predicates are replaced.
        let tuples = self.fresh.variable();
        values.variables.push(tuples);
        values.conditions.push(Formula::Equal(Term::Variable(tuples), Term::Aggregate(Kind::Set, elements)));
        Ok(premise.records("theory", vec![outside, Term::Variable(tuples)], values))
    }

    /// A theory atom in a body, on which no head of a theory atom that is read depends.
    ///
    /// The `grounder` stage has seen to it that the rules for such heads and for the atom's conditions are the same on
    /// both sides. So the same text, with the same values in the same call, is the same ground atom on both, and its
    /// truth is settled below the rule that reads it. It is then like an input: a predicate, named after the text,
    /// that may hold anywhere.
    pub(super) fn theory_literal(&self, sign: Sign, atom: &TheoryAtom) -> Covered<Formula> {
        let mut values = Values::default();
        let mut arguments = vec![self.name_and_guard(atom, &mut values)?, self.call.clone()];
        if sign != Sign::Positive && !values.is_empty() {
            return Err("the name of its negated theory atom may have no value, or several");
        }
        let mut text = String::from("theory atom");
        for element in &atom.elements {
            text += &format!(" ; {}", self.outline(element, &mut arguments)?);
        }
        let holds = Formula::Atom(rigid(&text, arguments.len()), World::There, arguments);
        Ok(values.some(if sign == Sign::Negative { holds.negated() } else { holds }))
    }

    /// The text of an element with its local variables numbered. Its global variables and its plain values are taken
    /// out, and added to the `arguments`.
    fn outline(&self, element: &WrittenElement, arguments: &mut Vec<Term>) -> Covered<String> {
        if element.terms().iter().any(|term| term.contains(|inner| inner.kind == TermKind::Anonymous)) {
            return Err("its theory atom has a `_`");
        }
        let mut locals: IndexSet<String> = IndexSet::new();
        let mut replacement = |term: &Written| {
            let is_local = |name: &&str| !self.variables.contains_key(*name);
            if let Some(local) = term.as_variable().filter(is_local) {
                return Some(Written::variable(format!("Local{}", locals.insert_full(local.to_string()).0)));
            }
            let is_leaf = matches!(
                term.kind,
                TermKind::Variable(_) | TermKind::Number(_) | TermKind::Text(_) | TermKind::Constant(_)
            );
            let mut values = Values::default();
            let value = is_leaf.then(|| self.term(term, &mut values))?.ok().filter(|_| values.is_empty())?;
            arguments.push(value);
            Some(Written::variable("Given"))
        };
        let mut element = element.clone();
        element.terms_mut().into_iter().for_each(|term| term.replace(&mut replacement));
        let terms: Vec<String> = element.terms.iter().map(ToString::to_string).collect();
        let condition: Vec<String> = element.condition.iter().map(ToString::to_string).collect();
        Ok(format!("{terms:?} : {condition:?}"))
    }
}
