//! Bodies, and the ways to take them apart and put them together.

use elp_encoding::{Atom, Conjunct, Literal, LiteralKind, Statement, Term, TermKind};

/// A conjunction. Its variables that are not given from outside mean "for some value".
pub type Body = Vec<Conjunct>;

pub(crate) fn has_pool(literal: &Literal) -> bool {
    let is_pool = |term: &Term| matches!(term.kind, TermKind::Pool(_));
    literal.atom().is_some_and(|atom| atom.pool.len() > 1) || literal.terms().iter().any(|term| term.contains(is_pool))
}

/// The atom once for each list of its pool.
pub fn unpooled(literal: &Literal) -> Vec<Literal> {
    let Some(atom) = literal.atom() else { return vec![literal.clone()] };
    let single = |arguments: &Vec<Term>| LiteralKind::Atom(Atom::new(&atom.name, arguments.clone()));
    atom.pool.iter().map(|arguments| Literal { kind: single(arguments), ..literal.clone() }).collect()
}

/// The literals without pools that a positive atom stands for, unless there are more than `most`. Any other literal
/// stands for itself.
pub(crate) fn pool_copies(literal: &Literal, most: usize) -> Option<Vec<Literal>> {
    if literal.positive_atom().is_none() {
        return Some(vec![literal.clone()]);
    }
    let mut copies = unpooled(literal);
    let mut next = 0;
    while next < copies.len() && copies.len() <= most {
        let with_member = |at: usize| with_member_of_first_pool(&copies[next], at);
        let successors: Vec<Literal> = (0..=most).map_while(with_member).collect();
        match successors.is_empty() {
            true => next += 1,
            false => _ = copies.splice(next..=next, successors),
        }
    }
    (copies.len() <= most).then_some(copies)
}

/// `None` if the literal has no pool among its terms, or the first has no such member.
fn with_member_of_first_pool(literal: &Literal, at: usize) -> Option<Literal> {
    let mut copy = literal.clone();
    let mut has_member = None;
    for term in copy.terms_mut() {
        term.replace(&mut |inner| match &inner.kind {
            TermKind::Pool(members) if has_member.is_none() => {
                has_member = Some(at < members.len());
                members.get(at).cloned()
            }
            _ => None,
        });
    }
    has_member?.then_some(copy)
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
