//! The statements that are one step simpler than a given one. They need not be safe.

use elp_encoding::{Aggregate, Conjunct, Element, Head, Literal, LiteralKind, Sign, Statement, Term, TheoryAtom};

/// The list without its first item, without its second, and so on.
pub(super) fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat())
}

/// The statement with one conjunct, element, guard or `not` less, or with one simpler term.
pub(super) fn simpler_statements(statement: &Statement) -> Vec<Statement> {
    let bodies = without_each(&statement.body).map(|body| Statement::new(statement.head.clone(), body));
    let heads = simpler_heads(&statement.head).into_iter().map(|head| Statement::new(head, statement.body.clone()));
    let mut all: Vec<Statement> = bodies.chain(heads).collect();
    all.extend(varied(statement, |statement| statement.body.iter_mut().collect(), simpler_conjuncts));
    all.extend(varied(statement, Statement::elements_mut, simpler_elements));
    all.extend(varied(statement, Statement::literals_mut, simpler_literals));
    all.extend(varied(statement, Statement::outer_terms_mut, simpler_terms));
    all.extend(varied(statement, terms_of_elements, simpler_terms));
    all
}

fn terms_of_elements(statement: &mut Statement) -> Vec<&mut Term> {
    statement.elements_mut().into_iter().flat_map(Element::terms_mut).collect()
}

/// The whole, with each of its parts in turn replaced by each of that part's variants.
fn varied<W: Clone, P>(whole: &W, parts: fn(&mut W) -> Vec<&mut P>, variants: fn(&P) -> Vec<P>) -> Vec<W> {
    let mut all = Vec::new();
    for (at, part) in parts(&mut whole.clone()).into_iter().enumerate() {
        for variant in variants(part) {
            let mut changed = whole.clone();
            *parts(&mut changed).swap_remove(at) = variant;
            all.push(changed);
        }
    }
    all
}

fn simpler_heads(head: &Head) -> Vec<Head> {
    let mut heads: Vec<Head> = match head {
        Head::Disjunction(elements) => without_each(elements).map(Head::Disjunction).collect(),
        Head::Aggregate(aggregate) => simpler_aggregates(aggregate).into_iter().map(Head::Aggregate).collect(),
        Head::Theory(atom) => simpler_theory_atoms(atom).into_iter().map(Head::Theory).collect(),
        Head::Weak(terms) => without_each(terms).filter(|terms| !terms.is_empty()).map(Head::Weak).collect(),
        Head::Minimize(elements) => without_each(elements).map(Head::Minimize).collect(),
        Head::Maximize(elements) => without_each(elements).map(Head::Maximize).collect(),
        Head::External(atom, Some(_)) => vec![Head::External(atom.clone(), None)],
        Head::Edge(edges) => without_each(edges).map(Head::Edge).collect(),
        _ => Vec::new(),
    };
    heads.extend(head.elements().into_iter().filter_map(|element| element.literal.clone()).map(Head::Literal));
    heads
}

fn simpler_conjuncts(conjunct: &Conjunct) -> Vec<Conjunct> {
    let mut conjuncts: Vec<Conjunct> = match conjunct {
        Conjunct::Literal(_) => return Vec::new(),
        Conjunct::Conditional(_) => Vec::new(),
        Conjunct::Aggregate(sign, aggregate) => {
            let smaller = simpler_aggregates(aggregate).into_iter().map(|smaller| Conjunct::Aggregate(*sign, smaller));
            smaller.chain([Conjunct::Aggregate(Sign::Positive, aggregate.clone())]).collect()
        }
        Conjunct::Theory(sign, atom) => {
            let smaller = simpler_theory_atoms(atom).into_iter().map(|smaller| Conjunct::Theory(*sign, smaller));
            smaller.chain([Conjunct::Theory(Sign::Positive, atom.clone())]).collect()
        }
    };
    conjuncts.extend(conjunct.literals().into_iter().cloned().map(Conjunct::Literal));
    conjuncts
}

fn simpler_aggregates(aggregate: &Aggregate) -> Vec<Aggregate> {
    let fewer = without_each(&aggregate.elements).map(|elements| Aggregate { elements, ..aggregate.clone() });
    let unguarded = [Aggregate { left: None, ..aggregate.clone() }, Aggregate { right: None, ..aggregate.clone() }];
    fewer.chain(unguarded).collect()
}

fn simpler_theory_atoms(atom: &TheoryAtom) -> Vec<TheoryAtom> {
    let fewer = without_each(&atom.elements).map(|elements| TheoryAtom { elements, ..atom.clone() });
    fewer.chain([TheoryAtom { guard: None, ..atom.clone() }]).collect()
}

fn simpler_elements(element: &Element) -> Vec<Element> {
    let conditions = without_each(&element.condition).map(|condition| Element { condition, ..element.clone() });
    let tuples = without_each(&element.terms).filter(|terms| !terms.is_empty());
    conditions.chain(tuples.map(|terms| Element { terms, ..element.clone() })).collect()
}

fn simpler_literals(literal: &Literal) -> Vec<Literal> {
    let kinds: Vec<LiteralKind> = match &literal.kind {
        LiteralKind::Atom(atom) if atom.pool.len() > 1 => without_each(&atom.pool)
            .map(|pool| LiteralKind::Atom(elp_encoding::Atom { pool, ..atom.clone() }))
            .collect(),
        LiteralKind::Comparison(left, guards) if guards.len() > 1 => {
            let front = LiteralKind::Comparison(left.clone(), guards[..guards.len() - 1].to_vec());
            vec![front, LiteralKind::Comparison(guards[0].term.clone(), guards[1..].to_vec())]
        }
        _ => Vec::new(),
    };
    let unsigned = Literal::new(Sign::Positive, literal.kind.clone());
    kinds.into_iter().map(|kind| Literal::new(literal.sign, kind)).chain([unsigned]).collect()
}

fn simpler_terms(term: &Term) -> Vec<Term> {
    let mut terms = vec![Term::number(1)];
    term.for_each_child(|child| terms.push(child.clone()));
    terms.extend(varied(term, Term::children_mut, simpler_terms));
    terms
}
