//! Rewriting a statement that reads the predicate, one occurrence at a time, until none is left.
//!
//! Plain literals and conditional literals go to `methods::unfold`. [`elements`] has the conditions
//! of all other elements, and [`heads`] what must first move from a head to a body.

mod elements;
mod heads;

use super::methods::Method;
use super::obstacle::Blocked;
use elp_encoding::{Conjunct, Literal, Predicate, Sign, Statement};
use elp_refactor::body::spliced;
use elp_refactor::definition::Definition;
use elp_refactor::limits::{size, width};
use elp_refactor::program::Program;
use elp_refactor::site::Site;
use elp_refactor::tidy;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Whether the literal has an atom of the predicate.
pub(super) fn reads(literal: &Literal, predicate: &Predicate) -> bool {
    literal.atom().is_some_and(|atom| atom.has(predicate))
}

pub(super) struct Rewriter<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) predicate: &'a Predicate,
    pub(super) definition: &'a Definition,
    /// How many statements and elements one reader may become.
    pub(super) most: usize,
    /// How many members a body or a condition may get.
    pub(super) widest: usize,
    pub(super) methods: &'a RefCell<BTreeSet<Method>>,
}

impl Rewriter<'_> {
    pub(super) fn note(&self, method: Method) {
        self.methods.borrow_mut().insert(method);
    }

    fn is_read(&self, literal: &Literal) -> bool {
        reads(literal, self.predicate)
    }

    /// The statements that take the place of this one. They still have fresh variables.
    pub(super) fn rewrite(&self, reader: &Statement) -> Result<Vec<Statement>, Blocked> {
        self.require_room(reader)?;
        let (mut pending, mut done) = (vec![reader.clone()], Vec::new());
        let mut total = size(reader);
        while let Some(statement) = pending.pop() {
            elp_syntax::cancel::checkpoint();
            let Some(successors) = self.step(&statement)? else {
                done.push(statement);
                continue;
            };
            if successors.iter().any(|successor| width(successor) > self.widest) {
                return Err(Blocked::TooManyRules);
            }
            total -= size(&statement);
            for successor in successors.into_iter().rev().filter_map(|new| tidy::statement(new, self.program)) {
                total += size(&successor);
                pending.push(successor);
            }
            if total > self.most {
                return Err(Blocked::TooManyRules);
            }
        }
        Ok(done)
    }

    /// Stops at once where the literals of one conjunction would multiply to too many.
    fn require_room(&self, reader: &Statement) -> Result<(), Blocked> {
        let plain = reader.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
        let mut conjunctions: Vec<Vec<&Literal>> = vec![plain.flat_map(Conjunct::literals).collect()];
        conjunctions.extend(reader.elements().into_iter().map(|element| element.condition.iter().collect()));
        for mut conjunction in conjunctions {
            conjunction.retain(|literal| literal.sign != Sign::Negative && self.is_read(literal));
            if conjunction.len() < 2 {
                continue;
            }
            let site = Site::in_body(self.program, reader, &[]);
            let lists = conjunction.iter().filter_map(|literal| literal.atom()?.arguments());
            let counts = lists.map(|arguments| self.definition.bodies(arguments, &site).len());
            if counts.fold(1, usize::saturating_mul) > self.most {
                return Err(Blocked::TooManyRules);
            }
        }
        Ok(())
    }

    /// The statements that have one occurrence of the predicate less, or `None` if there is none.
    fn step(&self, statement: &Statement) -> Result<Option<Vec<Statement>>, Blocked> {
        if let Some(statements) = self.in_head(statement)? {
            return Ok(Some(statements));
        }
        let is_reader = |conjunct: &Conjunct| conjunct.literals().into_iter().any(|literal| self.is_read(literal));
        let Some(at) = statement.body.iter().position(is_reader) else { return Ok(None) };
        let rest = [&statement.body[..at], &statement.body[at + 1..]].concat();
        let site = Site::in_body(self.program, statement, &rest);
        let bodies = match &statement.body[at] {
            Conjunct::Literal(literal) => self.in_body(literal, &site)?,
            Conjunct::Conditional(element) => {
                match (element.condition.iter().position(|literal| self.is_read(literal)), &element.literal) {
                    (Some(at), _) => vec![self.in_condition(element, at, &site)?],
                    (None, Some(literal)) => vec![self.before_condition(literal, &element.condition, &site)?],
                    (None, None) => unreachable!("the element reads the predicate"),
                }
            }
            braces => vec![vec![self.in_braces(braces, &site)?]],
        };
        if bodies.len().saturating_mul(size(&Statement::new(statement.head.clone(), rest))) > self.most {
            return Err(Blocked::TooManyRules);
        }
        Ok(Some(spliced(statement, at, bodies)))
    }
}
