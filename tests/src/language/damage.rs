//! Small slips in a text, such as a wrong rewriting or a careless edit would make.

use super::simpler::simpler_statements;
use crate::random::Random;
use elp_encoding::{Encoding, Literal, LiteralKind, Relation, Sign, Statement, Term, TermKind};

const RELATIONS: [Relation; 6] =
    [Relation::Equal, Relation::Unequal, Relation::Less, Relation::AtMost, Relation::Greater, Relation::AtLeast];

impl Random {
    /// The text with a slip in one statement, which is one that the `original` lacks if there is any. It need not be
    /// safe, and may mean the same.
    pub fn damaged(&mut self, text: &str, original: &str) -> String {
        let parsed = |text: &str| Encoding::parse(text).expect("an encoding").into_statements();
        let (mut candidates, old) = (parsed(text), parsed(original));
        candidates.retain(|statement| statement.directive().is_none());
        if candidates.iter().any(|statement| !old.contains(statement)) && self.chance(80) {
            candidates.retain(|statement| !old.contains(statement));
        }
        let Some(statement) = self.0.choice(&candidates) else { return text.to_string() };
        let slipped = self.slip(statement).map_or(String::new(), |slipped| slipped.to_string());
        [&text[..statement.span.start], &slipped, &text[statement.span.end..]].concat()
    }

    /// `None` if the statement is left out.
    fn slip(&mut self, statement: &Statement) -> Option<Statement> {
        let mut slipped = statement.clone();
        match self.0.usize(..10) {
            0 => return None,
            1..4 => return self.0.choice(simpler_statements(statement)),
            4..7 => {
                let literal = self.0.choice(slipped.literals_mut())?;
                self.slip_in_literal(literal);
            }
            _ => {
                let variables = Vec::from_iter(statement.variables());
                let literal = self.0.choice(slipped.literals_mut())?;
                let term = self.0.choice(literal.terms_mut())?;
                self.slip_in_term(term, &variables);
            }
        }
        Some(slipped)
    }

    fn slip_in_literal(&mut self, literal: &mut Literal) {
        match &mut literal.kind {
            LiteralKind::Comparison(_, guards) => guards[0].relation = self.pick(&RELATIONS),
            _ => literal.sign = self.pick(&[Sign::Positive, Sign::Negative, Sign::Double]),
        }
    }

    fn slip_in_term(&mut self, term: &mut Term, variables: &[String]) {
        if let Some(child) = self.0.choice(term.children_mut()) {
            return self.slip_in_term(child, variables);
        }
        *term = match (&term.kind, self.0.choice(variables)) {
            (TermKind::Number(number), _) => Term::number(number + 1),
            (_, Some(variable)) => Term::variable(variable.clone()),
            (_, None) => Term::number(1),
        };
    }
}
