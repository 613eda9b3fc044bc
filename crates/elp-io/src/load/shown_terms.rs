//! `#show term : body.` goes through the grounder as a rule for the atom that stands for the term.

use crate::formats::directives::SHOWN_EDGE;
use elp_encoding::{Head, Literal, LiteralKind, Sign, Statement, Term, TermKind};
use elp_syntax::{Program, Rule, Symbols};

/// The rule for the atom that stands for a shown term.
pub(super) fn showing(term: &Term, statement: &Statement) -> Statement {
    let atom = elp_encoding::Atom::new("__show", vec![term.clone()]);
    Statement::new(Head::Literal(Literal::new(Sign::Positive, LiteralKind::Atom(atom))), statement.body.clone())
}

/// The `#show` statements that stand for an `#edge`, since aspif would give its nodes only numbers.
pub(super) fn showing_edges(edges: &[[Term; 2]], statement: &Statement) -> Vec<Statement> {
    let term = |nodes: &[Term; 2]| TermKind::Function(SHOWN_EDGE.to_string(), nodes.to_vec()).into();
    edges.iter().map(|nodes| Statement::new(Head::Show(term(nodes)), statement.body.clone())).collect()
}

/// Moves the rules that [`showing`] made to the program's `#show` statements.
pub(super) fn separate_shown_terms(program: &mut Program, symbols: &Symbols) {
    let is_term = |rule: &mut Rule| matches!(*rule.head(), [head] if symbols.label(head) != symbols.name(head));
    for rule in program.rules.extract_if(.., is_term) {
        // `#show p(X) : p(X).` shows the atom itself.
        let namesake = symbols.get(symbols.label(rule.head()[0]));
        match namesake.filter(|&atom| rule.positive_body() == [atom] && rule.size() == 2) {
            Some(atom) => program.show.atoms.push(atom),
            None => program.show.terms.push(rule),
        }
    }
}
