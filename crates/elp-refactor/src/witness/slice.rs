//! The probes with the rules that they depend on, as one program that is grounded as the modules would be.
//!
//! A module is grounded with the atoms of the others open, so their facts are none to it. Each unit therefore has its own
//! copy of every predicate, and may choose the atoms that another module has.

use super::placing::{Placed, Unit};
use super::probes::{PROBE, VOID, deriving};
use elp_encoding::{Atom, Conjunct, Head, Literal, LiteralKind, Predicate, Statement, Term, TermKind};
use indexmap::{IndexMap, IndexSet};
use std::fmt::Write;

pub(super) struct Slice(Vec<Placed>);

fn given_by(statement: &Statement) -> IndexSet<Predicate> {
    &statement.defines() | &statement.declares()
}

fn is_plain_atom(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Literal(literal) if literal.positive_atom().is_some())
}

/// The name of the unit's copy. The `-` of classical negation becomes a letter, since no constraint is needed.
fn name_in(unit: Unit, name: &str) -> String {
    let (sign, name) = name.strip_prefix('-').map_or(('p', name), |positive| ('n', positive));
    format!("elp_{}_{}_{sign}_{name}", unit.module, unit.call)
}

fn with_own_copies(Placed { unit, statement, .. }: &Placed) -> Statement {
    let mut statement = statement.clone();
    let rename = |atom: &mut Atom| {
        if ![PROBE, VOID].contains(&atom.name.as_str()) {
            atom.name = name_in(*unit, &atom.name);
        }
    };
    for literal in statement.literals_mut() {
        if let LiteralKind::Atom(atom) = &mut literal.kind {
            rename(atom);
        }
    }
    if let Head::External(atom, _) = &mut statement.head {
        rename(atom);
    }
    statement
}

/// A rule that voids the trial wherever this one may have a ground instance.
fn voiding(rule: &Statement) -> Statement {
    let computes = |term: &Term| matches!(term.kind, TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Call(..));
    let is_simple = |one: &&Conjunct| {
        is_plain_atom(one) && !one.literals().into_iter().flat_map(Literal::terms).any(|term| term.contains(computes))
    };
    deriving(Atom::new(VOID, Vec::new()), rule.body.iter().filter(is_simple).cloned().collect())
}

impl Slice {
    pub(super) fn new(probes: Vec<Placed>, all: &[Placed]) -> Slice {
        let mut sources: IndexMap<Predicate, Vec<usize>> = IndexMap::new();
        for (at, placed) in all.iter().enumerate() {
            given_by(&placed.statement).into_iter().for_each(|given| sources.entry(given).or_default().push(at));
        }
        let mut pending = Vec::from_iter(probes.iter().flat_map(|probe| probe.statement.reads()));
        let mut taken = IndexSet::new();
        while let Some(predicate) = pending.pop() {
            let new = sources.swap_remove(&predicate).into_iter().flatten().filter(|&at| taken.insert(at));
            pending.extend(new.flat_map(|at| all[at].statement.reads()));
        }
        Slice(probes.into_iter().chain(taken.into_iter().map(|at| all[at].clone())).collect())
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.0.iter().map(|placed| &placed.statement)
    }

    /// The slice without the rules that call a function, so that no script has to run. Fewer atoms are then possible,
    /// unless the facts of such a rule would have stood in the way of another. So where they might, it must not apply.
    pub(super) fn without_calls(&self) -> Slice {
        let obstructive = self.obstructive();
        let replaced = |placed: &Placed| {
            if !placed.statement.calls_function() {
                return Some(placed.clone());
            }
            let mut heads = placed.statement.defines().into_iter();
            let may_obstruct = heads.any(|head| obstructive.contains(&(placed.unit.module, head)));
            may_obstruct.then(|| Placed { statement: voiding(&placed.statement), ..*placed })
        };
        Slice(self.0.iter().filter_map(replaced).collect())
    }

    /// Each module with the predicates that it reads under `not`, in an aggregate or in a condition, and with those from
    /// which it derives them.
    fn obstructive(&self) -> IndexSet<(usize, Predicate)> {
        let of_module = |placed: &Placed, predicates: IndexSet<Predicate>| {
            let module = placed.unit.module;
            predicates.into_iter().map(move |predicate| (module, predicate))
        };
        let (mut found, mut reads) = (IndexSet::new(), IndexMap::<_, Vec<_>>::new());
        for placed in &self.0 {
            let mut rest = placed.statement.clone();
            rest.body.retain(|conjunct| !is_plain_atom(conjunct));
            found.extend(of_module(placed, rest.reads()));
            for head in of_module(placed, placed.statement.defines()) {
                reads.entry(head).or_default().extend(of_module(placed, placed.statement.reads()));
            }
        }
        let mut next = 0;
        while let Some(head) = found.get_index(next) {
            found.extend(reads.swap_remove(head).into_iter().flatten());
            next += 1;
        }
        found
    }

    /// The program. Facts for the `inputs` can be added under their own names.
    pub(super) fn text(&self, inputs: &IndexSet<Predicate>) -> String {
        let (mut text, mut givers) = (String::new(), IndexMap::<Predicate, IndexSet<Unit>>::new());
        let mut readers: IndexSet<(Unit, Predicate)> = IndexSet::new();
        for placed in &self.0 {
            _ = writeln!(text, "{}", with_own_copies(placed));
            given_by(&placed.statement)
                .into_iter()
                .for_each(|one| _ = givers.entry(one).or_default().insert(placed.unit));
            readers.extend(placed.statement.reads().into_iter().map(|read| (placed.unit, read)));
        }
        for (reader, predicate) in readers {
            let variables = Vec::from_iter((0..predicate.arity).map(|at| Term::variable(format!("X{at}"))));
            let atom_in = |unit: Unit| Atom::new(name_in(unit, &predicate.name), variables.clone());
            let own = atom_in(reader);
            if inputs.contains(&predicate) {
                _ = writeln!(text, "{own} :- {}.", Atom::new(&predicate.name, variables.clone()));
            }
            let others = givers.get(&predicate).into_iter().flatten().filter(|giver| **giver != reader);
            for &giver in others.filter(|giver| giver.call <= reader.call) {
                _ = match giver.module == reader.module {
                    true => writeln!(text, "{own} :- {}.", atom_in(giver)),
                    false => writeln!(text, "{{ {own} }} :- {}.", atom_in(giver)),
                };
            }
        }
        text
    }
}
