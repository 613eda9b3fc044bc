//! Externals that mean no more than a rule.

use super::{Context, Grounder, reads_theory};
use crate::proof::constants::Constants;
use elp_encoding::{
    Aggregate, Conjunct, Element, Function, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind,
};

/// The word in the brackets of an external, unless a constant may replace it.
fn word<'a>(value: &'a Term, constants: &Constants) -> Option<&'a str> {
    match &value.kind {
        TermKind::Constant(word) if constants.unknown(word).is_none() => Some(word),
        _ => None,
    }
}

/// Whether the statement is an external that may be true without a fact.
pub(crate) fn has_value(statement: &Statement, constants: &Constants) -> bool {
    matches!(&statement.head, Head::External(_, Some(value)) if word(value, constants) != Some("false"))
}

impl Grounder<'_> {
    /// The rule that an external stands for: a normal one for `[true]`, and a choice for `[free]`. That is so if
    /// nothing else gives its predicate, and the grounder can tell for certain where its condition holds.
    pub(crate) fn as_rule(&self, entry: usize) -> Option<Statement> {
        let statement = self.listing.statement(entry);
        let Head::External(atom, Some(value)) = &statement.head else { return None };
        let literal = Literal::new(Sign::Positive, LiteralKind::Atom(atom.clone()));
        let head = match word(value, self.constants)? {
            "true" => Head::Literal(literal),
            "free" => {
                let elements = vec![Element::conditional(literal, Vec::new())];
                Head::Aggregate(Aggregate { left: None, function: Function::Set, elements, right: None })
            }
            _ => return None,
        };
        let is_like_rule = |side: usize| {
            let is_only_giver = statement.declares().iter().all(|declared| self.givers[side][declared].len() == 1);
            is_only_giver && self.is_evaluated(side, statement)
        };
        let mut sides = [0, 1].into_iter().filter(|&side| self.listing.sides[side].contains(&entry));
        let is_one_shot = self.context == Context::Facts && !self.listing.has_parts;
        (is_one_shot && !reads_theory(statement) && sides.all(is_like_rule))
            .then(|| Statement::new(head, statement.body.clone()))
    }

    /// Whether all that the statement depends on is a stratified normal program, which the grounder turns into facts.
    fn is_evaluated(&self, side: usize, statement: &Statement) -> bool {
        let upstream = self.upstream(side, statement.reads());
        let givers = upstream.iter().filter_map(|predicate| self.givers[side].get(predicate)).flatten();
        givers.map(|&entry| self.listing.statement(entry)).all(|rule| {
            let mut not_plain = rule.clone();
            not_plain
                .body
                .retain(|one| !matches!(one, Conjunct::Literal(literal) if literal.positive_atom().is_some()));
            rule.normal_head().is_some() && !reads_theory(rule) && !self.reads_its_cycle(&not_plain)
        })
    }
}
