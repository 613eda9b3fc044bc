//! The place in a statement at which a predicate is read, and what holds there.

use crate::program::Program;
use crate::values::Known;
use elp_encoding::{Conjunct, Literal, Predicate, Sign, Statement, Term, Variables};
use indexmap::IndexSet;

/// A place in a statement.
#[derive(Clone)]
pub struct Site<'a> {
    /// The program that the statement is in.
    pub program: &'a Program<'a>,
    /// The predicates that depend positively on what is read here. Under a negation there is none.
    heads: IndexSet<Predicate>,
    /// The variables whose values are given here.
    pub outside: Variables,
    /// What is known of their values.
    pub known: Known<'a>,
    /// Whether it matters which ground rules the statement has.
    pub must_ground_alike: bool,
}

/// Whether all that stands inside the conjunct is read under a negation.
pub fn is_negation(conjunct: &Conjunct) -> bool {
    match conjunct {
        Conjunct::Literal(_) => false,
        Conjunct::Conditional(element) => element.literal.as_ref().and_then(Literal::positive_atom).is_none(),
        Conjunct::Aggregate(sign, _) | Conjunct::Theory(sign, _) => *sign != Sign::Positive,
    }
}

impl<'a> Site<'a> {
    /// The body of the statement, of which `rest` is known to hold.
    pub fn in_body(program: &'a Program, statement: &Statement, rest: &[Conjunct]) -> Site<'a> {
        let known = Known::nothing(&program.constants).given_body(rest, &program.numeric);
        let must_ground_alike = program.sensitive.must_ground_alike(statement);
        Site { program, heads: statement.defines(), outside: statement.global_variables(), known, must_ground_alike }
    }

    /// The same place, where these literals hold too and give their variables values.
    pub fn given(&self, literals: &[Literal]) -> Site<'a> {
        let mut site = self.clone();
        site.outside.extend(Term::variables_of(literals.iter().flat_map(Literal::terms)));
        site.known = site.known.given(&literals.iter().collect::<Vec<&Literal>>(), &self.program.numeric);
        site
    }

    /// The inside of one conjunct of the body.
    pub fn inside(mut self, conjunct: &Conjunct) -> Site<'a> {
        if is_negation(conjunct) {
            self.heads.clear();
        }
        self
    }

    /// Whether a head is on a positive cycle with the literal, as it is read here.
    pub fn is_on_cycle(&self, literal: &Literal) -> bool {
        let mut read = literal.positive_atom().into_iter().flat_map(|atom| atom.predicates());
        read.any(|predicate| self.program.leads_to(&predicate, &self.heads))
    }

    /// Whether the literal's atom may be read positively here, whatever else is made positive.
    pub fn closes_no_cycle(&self, literal: &Literal) -> bool {
        let mut read = literal.atom().into_iter().flat_map(|atom| atom.predicates());
        read.all(|predicate| self.heads.iter().all(|head| !self.program.components.together(&predicate, head)))
    }

    /// The literal with its truth value and no positive dependency that could close a cycle.
    pub fn classical(&self, mut literal: Literal) -> Literal {
        if literal.atom().is_some() && literal.sign != Sign::Negative {
            literal.sign = if self.closes_no_cycle(&literal) { Sign::Positive } else { Sign::Double };
        }
        literal
    }

    /// The sign under which an aggregate over these literals closes no cycle.
    pub fn classical_sign<'b>(&self, mut literals: impl Iterator<Item = &'b Literal>) -> Sign {
        let is_harmless = literals.all(|literal| literal.sign == Sign::Negative || self.closes_no_cycle(literal));
        if is_harmless { Sign::Positive } else { Sign::Double }
    }
}
