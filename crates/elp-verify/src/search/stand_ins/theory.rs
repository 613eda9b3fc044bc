//! Plain statements in the place of those with theory atoms.

use super::Meaning;
use super::theory_terms::{as_plain, text};
use crate::question::task::{Task, deriving};
use elp_encoding::{Aggregate, Atom, Conjunct, Element, Function, Guard, Head, Literal, LiteralKind, Relation, Sign};
use elp_encoding::{Statement, Term, TermKind, TheoryAtom, Variables};
use indexmap::IndexSet;

pub(super) struct Theory {
    /// The names that stand in heads and in bodies, always with one element at most and without a condition. Others
    /// can be written in several ways, so no plain atom stands for them.
    derived: IndexSet<String>,
    /// The predicate of the atoms that a rule derives.
    predicate: String,
}

pub(super) fn reads_theory(statement: &Statement) -> bool {
    statement.body.iter().any(|conjunct| matches!(conjunct, Conjunct::Theory(..)))
}

fn name(term: &Term) -> String {
    match &term.kind {
        TermKind::Constant(name) | TermKind::Function(name, _) => name.clone(),
        TermKind::Pool(terms) => terms.first().map(name).unwrap_or_default(),
        _ => String::new(),
    }
}

fn tuple(element: &Element) -> Term {
    TermKind::Tuple(element.terms.iter().map(as_plain).collect()).into()
}

/// The name and the guard. A name without arguments is a string, so that no constant replaces it.
fn outside(atom: &TheoryAtom) -> Vec<Term> {
    let is_bare = matches!(atom.name.kind, TermKind::Constant(_));
    let name = if is_bare { text(&name(&atom.name)) } else { atom.name.clone() };
    let guard = atom.guard.iter().flat_map(|(operator, bound)| [text(operator), as_plain(bound)]);
    [name].into_iter().chain(guard).collect()
}

/// That the number of the tuples whose conditions hold is in this relation to the term.
fn count(atom: &TheoryAtom, relation: Relation, term: Term) -> Aggregate {
    let counted = |element: &Element| Element { terms: vec![tuple(element)], ..element.clone() };
    let elements = atom.elements.iter().map(counted).collect();
    Aggregate { left: None, function: Function::Count, elements, right: Some(Guard { relation, term }) }
}

/// A variable that the statement lacks.
fn unused(name: &str, taken: &Variables) -> Term {
    let longest = taken.iter().map(String::len).max().unwrap_or(0);
    Term::variable(format!("{name}{}", "'".repeat(longest)))
}

/// Shows each atom that the rule derives with the number of its tuples, and again with each of them.
fn shown(atom: &TheoryAtom, rule: &Statement) -> Vec<Statement> {
    let (taken, global) = (rule.variables(), rule.global_variables());
    let show = |last: Term, further: Vec<Conjunct>| {
        let term = TermKind::Function("theory".to_string(), [outside(atom), vec![last]].concat());
        Statement::new(Head::Show(term.into()), [rule.body.clone(), further].concat())
    };
    let size = unused("Size", &taken);
    let has_size = Conjunct::Aggregate(Sign::Positive, count(atom, Relation::Equal, size.clone()));
    let mut statements = vec![show(size, vec![has_size])];
    for mut element in atom.elements.iter().cloned() {
        // Its local variables become global, and must not meet those of the body's aggregates.
        let mut renamed =
            |term: &Term| Some(unused(term.as_variable().filter(|name| !global.contains(*name))?, &taken));
        element.terms_mut().into_iter().for_each(|term| term.replace(&mut renamed));
        statements.push(show(tuple(&element), element.condition.into_iter().map(Conjunct::Literal).collect()));
    }
    statements
}

impl Theory {
    pub(super) fn of(task: &Task) -> Theory {
        let (mut derived, mut read, mut intricate) = (IndexSet::new(), IndexSet::new(), IndexSet::new());
        let mut note = |atom: &TheoryAtom, names: &mut IndexSet<String>| {
            names.insert(name(&atom.name));
            if atom.elements.len() > 1 || atom.elements.iter().any(|element| !element.condition.is_empty()) {
                intricate.insert(name(&atom.name));
            }
        };
        for statement in task.statements() {
            if let Head::Theory(atom) = &statement.head {
                note(atom, &mut derived);
            }
            for conjunct in &statement.body {
                if let Conjunct::Theory(_, atom) = conjunct {
                    note(atom, &mut read);
                }
            }
        }
        derived.retain(|name| read.contains(name) && !intricate.contains(name));
        Theory { derived, predicate: format!("{}theory", task.prefix) }
    }

    /// The argument of the plain atom that stands for it, if one does.
    fn as_derived(&self, atom: &TheoryAtom, meaning: Meaning) -> Option<Term> {
        let is_derived = meaning == Meaning::Plain && self.derived.contains(&name(&atom.name));
        is_derived.then(|| TermKind::Tuple([outside(atom), atom.elements.iter().map(tuple).collect()].concat()).into())
    }

    fn conjunct(&self, sign: Sign, atom: &TheoryAtom, meaning: Meaning) -> Conjunct {
        if let Some(term) = self.as_derived(atom, meaning) {
            return Conjunct::Literal(Literal::new(sign, LiteralKind::Atom(Atom::new(&self.predicate, vec![term]))));
        }
        // A theory atom gives no support to what its conditions read, so the count stands under a negation.
        let wants_element = (meaning == Meaning::Plain) != (sign == Sign::Negative);
        let sign = if wants_element { Sign::Double } else { Sign::Negative };
        Conjunct::Aggregate(sign, count(atom, Relation::Greater, Term::number(0)))
    }

    pub(super) fn without_atoms(&self, mut statement: Statement, meaning: Meaning) -> Vec<Statement> {
        for conjunct in &mut statement.body {
            if let Conjunct::Theory(sign, atom) = conjunct {
                *conjunct = self.conjunct(*sign, atom, meaning);
            }
        }
        let Head::Theory(atom) = &statement.head else { return vec![statement] };
        let rule = |term: Term| deriving(self.predicate.clone(), vec![term], statement.body.clone());
        shown(atom, &statement).into_iter().chain(self.as_derived(atom, meaning).map(rule)).collect()
    }
}
