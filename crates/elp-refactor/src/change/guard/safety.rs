//! Whether clingo 5.6 finds the values of every variable of a statement.
//!
//! The rewriting asks `elp_encoding` that. This is written apart from it, so that one mistake cannot pass both.

use elp_encoding::{Binary, Conjunct, Element, Function, Head, Literal, LiteralKind, Relation, Sign, Statement};
use elp_encoding::{Term, TermKind, Unary};
use std::collections::BTreeSet;

type Names = BTreeSet<String>;

fn names<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Names {
    Term::variables_of(terms).into_iter().collect()
}

/// The statement without `_`. One that means "any value" under `not` becomes a number, and any other a variable.
fn without_anonymous(statement: &Statement) -> Statement {
    fn fill(term: &mut Term) {
        match term.kind {
            TermKind::Anonymous => *term = Term::number(0),
            TermKind::Function(..) | TermKind::Tuple(_) | TermKind::Pool(_) => {
                term.children_mut().into_iter().for_each(fill)
            }
            _ => {}
        }
    }
    let mut copy = statement.clone();
    for literal in copy.literals_mut() {
        if literal.sign != Sign::Positive && literal.atom().is_some_and(|atom| !atom.name.starts_with('-')) {
            literal.terms_mut().into_iter().for_each(fill);
        }
    }
    let mut count = 0;
    copy.replace_terms(|term| {
        count += 1;
        (term.kind == TermKind::Anonymous).then(|| Term::variable(format!("_{count}")))
    });
    copy
}

/// The variables that get values when the term is matched. Those named `_1` and so on need only one list of a pool.
fn matched(term: &Term) -> Names {
    match &term.kind {
        TermKind::Variable(name) => Names::from([name.clone()]),
        TermKind::Function(_, terms) | TermKind::Tuple(terms) => terms.iter().flat_map(matched).collect(),
        TermKind::Pool(terms) => in_all(terms.iter().map(matched).collect()),
        TermKind::Unary(Unary::Minus, operand) => matched(operand),
        TermKind::Binary(operator @ (Binary::Plus | Binary::Minus | Binary::Times), left, right) => {
            let is_factor = |term: &Term| {
                let is_open = |inner: &Term| matches!(inner.kind, TermKind::Variable(_) | TermKind::Call(..));
                !term.contains(is_open) && (*operator != Binary::Times || term.value() != Some(0))
            };
            match (is_factor(left), is_factor(right)) {
                (true, false) => matched(right),
                (false, true) => matched(left),
                _ => Names::new(),
            }
        }
        _ => Names::new(),
    }
}

fn in_all(sets: Vec<Names>) -> Names {
    let is_anonymous = |name: &str| name.starts_with('_') && name[1..].parse::<usize>().is_ok();
    let is_in_all = |name: &&String| is_anonymous(name) || sets.iter().all(|set| set.contains(*name));
    sets.iter().flatten().filter(is_in_all).cloned().collect()
}

/// Once the first variables have values, the second get theirs.
type Flow = (Names, Names);

fn flows_of(literals: &[&Literal], may_use_ranges: bool) -> Vec<Flow> {
    let mut flows = Vec::new();
    let (mut have_floor, mut have_ceiling) = (Names::new(), Names::new());
    for literal in literals {
        match &literal.kind {
            LiteralKind::Atom(atom) if literal.sign == Sign::Positive => {
                let lists = atom.pool.iter().map(|list| list.iter().flat_map(matched).collect());
                flows.push((Names::new(), in_all(lists.collect())));
            }
            LiteralKind::Comparison(_, guards) if literal.sign != Sign::Negative || guards.len() == 1 => {
                for (left, guard) in literal.terms().into_iter().zip(guards) {
                    let relation =
                        if literal.sign == Sign::Negative { guard.relation.complement() } else { guard.relation };
                    for (one, relation, other) in
                        [(left, relation, &guard.term), (&guard.term, relation.converse(), left)]
                    {
                        let is_number = other.variables().is_empty();
                        match relation {
                            Relation::Equal => flows.push((names([other]), matched(one))),
                            Relation::Greater | Relation::AtLeast if is_number => have_floor.extend(matched(one)),
                            Relation::Less | Relation::AtMost if is_number => have_ceiling.extend(matched(one)),
                            _ => {}
                        }
                    }
                }
            }
            _ => {}
        }
    }
    if may_use_ranges {
        flows.push((Names::new(), &have_floor & &have_ceiling));
    }
    flows
}

fn closure(mut bound: Names, flows: &[Flow]) -> Names {
    loop {
        let before = bound.len();
        for (needed, given) in flows {
            if needed.is_subset(&bound) {
                bound.extend(given.iter().cloned());
            }
        }
        if bound.len() == before {
            return bound;
        }
    }
}

pub(crate) fn is_safe(statement: &Statement) -> bool {
    let statement = without_anonymous(statement);
    let global = names(statement.outer_terms());
    let (mut literals, mut flows) = (Vec::new(), Vec::new());
    for conjunct in &statement.body {
        match conjunct {
            Conjunct::Literal(literal) => literals.push(literal),
            Conjunct::Aggregate(Sign::Positive, aggregate) => {
                let inside = &names(aggregate.elements.iter().flat_map(Element::terms)) & &global;
                let guards = aggregate.left.iter().chain(&aggregate.right);
                let assigned = guards.filter(|guard| guard.relation == Relation::Equal);
                flows.extend(assigned.map(|guard| (inside.clone(), matched(&guard.term))));
            }
            _ => {}
        }
    }
    flows.extend(flows_of(&literals, true));
    if let Head::Heuristic(atom, _) | Head::Project(atom) = &statement.head {
        let subject = Literal::new(Sign::Positive, LiteralKind::Atom(atom.clone()));
        flows.extend(flows_of(&[&subject], false));
    }

    let is_theory = matches!(statement.head, Head::Theory(_));
    let is_safe_head = |element: &&Element| is_safe_element(element, &global, Place::of_head(is_theory));
    let is_safe_conjunct = |conjunct: &Conjunct| {
        conjunct.elements().iter().all(|element| is_safe_element(element, &global, Place::of(conjunct)))
    };
    global.is_subset(&closure(Names::new(), &flows))
        && statement.head.elements().iter().all(is_safe_head)
        && statement.body.iter().all(is_safe_conjunct)
}

/// Where an element stands, as far as that bears on what binds its variables.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Its literal binds as the condition does.
    PlainBraces,
    /// Its literal binds its own variables, and none of the condition's.
    Conditional,
    /// Two comparisons do not bind.
    Theory,
    Other,
}

impl Place {
    fn of_head(is_theory: bool) -> Place {
        if is_theory { Place::Theory } else { Place::Other }
    }

    fn of(conjunct: &Conjunct) -> Place {
        match conjunct {
            Conjunct::Aggregate(_, aggregate) if aggregate.function == Function::Set => Place::PlainBraces,
            Conjunct::Conditional(_) => Place::Conditional,
            Conjunct::Theory(..) => Place::Theory,
            _ => Place::Other,
        }
    }
}

fn is_safe_element(element: &Element, global: &Names, place: Place) -> bool {
    let binding = if place == Place::PlainBraces { element.literals() } else { element.condition.iter().collect() };
    let mut bound = closure(global.clone(), &flows_of(&binding, place != Place::Theory));
    if !names(element.condition.iter().flat_map(Literal::terms)).is_subset(&bound) {
        return false;
    }
    if place == Place::Conditional {
        bound = closure(bound, &flows_of(&element.literal.iter().collect::<Vec<&Literal>>(), false));
    }
    names(element.terms()).is_subset(&bound)
}
