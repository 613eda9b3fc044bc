//! Bodies, and the ways to take them apart and put them together.

use elp_encoding::{Atom, Conjunct, Literal, LiteralKind, Statement, Term};

/// A conjunction. Its variables that are not given from outside mean "for some value".
pub type Body = Vec<Conjunct>;

/// The atom once for each list of its pool.
pub fn unpooled(literal: &Literal) -> Vec<Literal> {
    let Some(atom) = literal.atom() else { return vec![literal.clone()] };
    let single = |arguments: &Vec<Term>| LiteralKind::Atom(Atom::new(&atom.name, arguments.clone()));
    atom.pool.iter().map(|arguments| Literal { kind: single(arguments), ..literal.clone() }).collect()
}

/// The statement once for each of the bodies, which take the place of one conjunct.
pub fn spliced(statement: &Statement, at: usize, bodies: Vec<Body>) -> Vec<Statement> {
    let splice = |body: Body| {
        let mut copy = statement.clone();
        copy.body.splice(at..=at, body);
        copy
    };
    bodies.into_iter().map(splice).collect()
}

/// The literals as a body.
pub fn as_body(literals: Vec<Literal>) -> Body {
    literals.into_iter().map(Conjunct::Literal).collect()
}

/// The body's plain literals, and its other conjuncts.
pub fn partitioned(body: Body) -> (Vec<Literal>, Vec<Conjunct>) {
    let (mut literals, mut others) = (Vec::new(), Vec::new());
    for conjunct in body {
        match conjunct {
            Conjunct::Literal(literal) => literals.push(literal),
            other => others.push(other),
        }
    }
    (literals, others)
}
