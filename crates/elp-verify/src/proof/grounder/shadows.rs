//! Rules that compute what the grounder computes, so that the proof can compare that too.
//!
//! The grounder knows of each atom whether it is *possible*, and whether it is *certain*, a fact. It writes a ground
//! rule where each atom of the body that is positive or under `not not` is possible, and none under `not` is certain.
//! The head is then possible. It is certain if the rule is normal and nothing of the body is left.
//! A theory atom is always left. That is a stratified program over two shadows of each predicate.
//!
//! On a cycle, what the grounder knows of a negated atom or of facts depends on the order of the rules. There, and for
//! aggregates and disjunctions, there are no shadows.

use super::{Grounder, Shadows, theory};
use crate::proof::reading::rigid;
use elp_encoding::{Atom, Conjunct, Function, Head, Literal, LiteralKind, Predicate, Sign, Statement, Term, TermKind};
use indexmap::IndexSet;

/// What the grounder knows of an atom.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Knowledge {
    Possible,
    Certain,
}

/// A predicate, and which of its shadows is meant.
type Shadow = (Predicate, Knowledge);

/// No predicate of a user's has a blank in its name.
fn shadow_name(name: &str, knowledge: Knowledge) -> String {
    format!("{} {name}", if knowledge == Knowledge::Possible { "possible" } else { "certain" })
}

fn plain(name: String, arguments: Vec<Term>) -> Literal {
    Literal::new(Sign::Positive, LiteralKind::Atom(Atom::new(name, arguments)))
}

/// That a fact of the instance is possible, or certain.
fn of_instance((input, knowledge): &Shadow) -> Statement {
    let variables = Vec::from_iter((0..input.arity).map(|at| Term::variable(format!("V{at}"))));
    let given = plain(rigid(&format!("given {}", input.name), 0).name, variables.clone());
    Statement::new(
        Head::Literal(plain(shadow_name(&input.name, *knowledge), variables)),
        vec![Conjunct::Literal(given)],
    )
}

/// Each atom that the head may make possible, with its condition. `None` for a head that has no shadow.
fn offered(head: &Head) -> Option<Vec<(&Atom, &[Literal])>> {
    match head {
        Head::Literal(literal) => Some(vec![(literal.positive_atom()?, &[])]),
        Head::External(atom, _) => Some(vec![(atom, &[])]),
        Head::Aggregate(choice) if choice.function == Function::Set && choice.outer_terms().is_empty() => choice
            .elements
            .iter()
            .map(|one| Some((one.literal.as_ref()?.positive_atom()?, &one.condition[..])))
            .collect(),
        _ => None,
    }
}

struct Shadowing<'a> {
    grounder: &'a Grounder<'a>,
    /// The shadows that some rule reads.
    wanted: IndexSet<Shadow>,
    rules: Shadows,
}

impl Shadowing<'_> {
    /// What the grounder asks of a literal, for the head of its rule to be possible or certain.
    fn literal(&mut self, literal: &Literal, knowledge: Knowledge) -> Conjunct {
        let mut literal = literal.clone();
        if let LiteralKind::Atom(atom) = &mut literal.kind {
            let asked = match (literal.sign, knowledge) {
                (Sign::Negative, Knowledge::Possible) => Knowledge::Certain,
                (Sign::Negative, Knowledge::Certain) => Knowledge::Possible,
                _ => knowledge,
            };
            self.wanted.extend(atom.predicates().map(|predicate| (predicate, asked)));
            atom.name = shadow_name(&atom.name, asked);
        }
        Conjunct::Literal(literal)
    }

    /// The same for the body of an entry, if that can be said.
    fn body(&mut self, entry: usize, knowledge: Knowledge) -> Option<Vec<Conjunct>> {
        let grounder = self.grounder;
        let statement = grounder.listing.statement(entry);
        if grounder.quirk(entry).is_some() || self.depends_on_order(statement, knowledge) {
            return None;
        }
        let may_lack_value = |term: &Term| match &term.kind {
            TermKind::Constant(name) => {
                grounder.constants.unknown(name).is_some_and(|one| one.may_lack_value || one.is_computed)
            }
            other => matches!(other, TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Call(..)),
        };
        let shadow = |conjunct: &Conjunct| match conjunct {
            Conjunct::Literal(literal) => Some(self.literal(literal, knowledge)),
            Conjunct::Theory(_, atom) if !atom.name.contains(may_lack_value) => {
                Some(Conjunct::Literal(Literal::truth(knowledge == Knowledge::Possible)))
            }
            _ => None,
        };
        statement.body.iter().map(shadow).collect()
    }

    fn depends_on_order(&self, statement: &Statement, knowledge: Knowledge) -> bool {
        let in_body = statement.body.iter().filter(|one| matches!(one, Conjunct::Literal(_)));
        let in_head = statement.head.elements().into_iter().flat_map(|element| &element.condition);
        let in_head = in_head.filter(|_| !matches!(statement.head, Head::Theory(_)));
        let literals = in_body.flat_map(Conjunct::literals).chain(in_head);
        let delicate = literals.filter(|literal| literal.sign != Sign::Positive || knowledge == Knowledge::Certain);
        let heads = &super::given_by(statement) | &theory::kinds_given(statement);
        let is_on_cycle = |read: Predicate| heads.iter().any(|head| self.grounder.components.together(&read, head));
        delicate.filter_map(Literal::atom).flat_map(Atom::predicates).any(is_on_cycle)
    }

    fn add_rules(&mut self, entry: usize, (predicate, knowledge): &Shadow) -> Option<()> {
        let statement = self.grounder.listing.statement(entry);
        let offered = offered(&statement.head)?;
        if *knowledge == Knowledge::Certain && statement.normal_head().is_none() {
            return Some(());
        }
        let body = self.body(entry, *knowledge)?;
        for (atom, condition) in offered.into_iter().filter(|(atom, _)| atom.has(predicate)) {
            let atom = Atom { name: shadow_name(&atom.name, *knowledge), ..atom.clone() };
            let condition = condition.iter().map(|literal| self.literal(literal, *knowledge));
            let body = body.iter().cloned().chain(condition).collect();
            let head = Head::Literal(Literal::new(Sign::Positive, LiteralKind::Atom(atom)));
            self.rules.push((Some(entry), Statement::new(head, body)));
        }
        Some(())
    }
}

impl Grounder<'_> {
    /// Rules that record which theory atoms of the kind have a ground rule, on either side. `None` if that depends on
    /// a statement that has no shadow.
    pub(super) fn shadows_for(&self, kind: &Predicate, inputs: &IndexSet<Predicate>) -> Option<Shadows> {
        let givers = |given: &Predicate| -> IndexSet<usize> {
            self.givers.iter().filter_map(|side| side.get(given)).flatten().copied().collect()
        };
        let mut shadowing = Shadowing { grounder: self, wanted: IndexSet::new(), rules: Vec::new() };
        for entry in givers(kind) {
            let Head::Theory(atom) = &self.listing.statement(entry).head else { return None };
            let mut atom = atom.clone();
            atom.name = TermKind::Constant(format!("grounded {}", kind.name)).into();
            let body = shadowing.body(entry, Knowledge::Possible)?;
            shadowing.rules.push((Some(entry), Statement::new(Head::Theory(atom), body)));
        }
        let mut next = 0;
        while let Some(shadow) = shadowing.wanted.get_index(next).cloned() {
            givers(&shadow.0).into_iter().try_for_each(|entry| shadowing.add_rules(entry, &shadow))?;
            shadowing.rules.extend(inputs.contains(&shadow.0).then(|| (None, of_instance(&shadow))));
            next += 1;
        }
        Some(shadowing.rules)
    }
}
