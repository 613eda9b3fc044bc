//! Whether two atoms with variables can be the same ground atom on some instance.

use super::Codebase;
use super::occurrences::Occurrence;
use super::ranges::{Ranges, Scope};
use crate::outside::Outside;
use crate::values::Constants;
use elp_encoding::{Predicate, Statement, Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// What is known of the names and the inputs of a codebase.
pub(super) struct Background<'a> {
    statements: Vec<&'a Statement>,
    pub(super) constants: Constants,
    inputs: FxHashSet<Predicate>,
}

impl<'a> Background<'a> {
    pub(super) fn new(codebase: &'a Codebase, outside: &Outside) -> Background<'a> {
        let statements: Vec<&Statement> =
            codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()).collect();
        let account = outside.account(statements.iter().copied());
        let declared = statements.iter().flat_map(|statement| statement.declares());
        let inputs = account.inputs.into_keys().chain(declared).collect();
        Background { statements, constants: Constants::new(account.constants), inputs }
    }
}

/// The test. It looks at the bodies of all rules only where the two atoms alone do not tell.
pub(super) struct Meeting<'a> {
    background: &'a Background<'a>,
    ranges: OnceCell<Ranges<'a>>,
}

fn terms_may_meet(one: &Term, other: &Term, scopes: [&Scope; 2]) -> bool {
    match (&one.kind, &other.kind) {
        (TermKind::Pool(members), _) => members.iter().any(|member| terms_may_meet(member, other, scopes)),
        (_, TermKind::Pool(members)) => members.iter().any(|member| terms_may_meet(one, member, scopes)),
        (TermKind::Function(name, own), TermKind::Function(other_name, others)) => {
            name == other_name && lists_may_meet(own, others, scopes)
        }
        (TermKind::Tuple(own), TermKind::Tuple(others)) => lists_may_meet(own, others, scopes),
        _ => scopes[0].range_of(one).overlaps(&scopes[1].range_of(other)),
    }
}

fn lists_may_meet(own: &[Term], others: &[Term], scopes: [&Scope; 2]) -> bool {
    own.len() == others.len() && own.iter().zip(others).all(|(one, other)| terms_may_meet(one, other, scopes))
}

impl<'a> Meeting<'a> {
    pub(super) fn new(background: &'a Background<'a>) -> Meeting<'a> {
        Meeting { background, ranges: OnceCell::new() }
    }

    /// False only if the two, which have one predicate, are never the same atom.
    pub(super) fn is_possible(&self, one: &Occurrence<'a>, other: &Occurrence<'a>) -> bool {
        let Background { statements, constants, inputs } = self.background;
        let unknown = Scope::empty(constants);
        if !lists_may_meet(one.arguments, other.arguments, [&unknown; 2]) {
            return false;
        }
        let ranges = self.ranges.get_or_init(|| Ranges::new(statements, inputs, constants));
        let scope =
            |atom: &Occurrence<'a>| if atom.has_own_scope { Scope::empty(constants) } else { ranges.scope_of(atom) };
        lists_may_meet(one.arguments, other.arguments, [&scope(one), &scope(other)])
    }

    /// What all values of the term have in common, if that tells them from those of most other terms.
    fn key(&self, term: &Term) -> Option<String> {
        match &term.kind {
            TermKind::Function(name, _) | TermKind::Text(name) => Some(name.clone()),
            TermKind::Constant(name) if !self.background.constants.is_replaceable(name) => Some(name.clone()),
            _ => term.value().map(|number| number.to_string()),
        }
    }

    /// An index over atoms of one predicate, by the argument that tells most of them apart.
    pub(super) fn index(&self, atoms: &[&Occurrence]) -> Index {
        let by_argument = |position: usize| {
            let mut index = Index { position, count: atoms.len(), ..Index::default() };
            for (at, atom) in atoms.iter().enumerate() {
                match self.key(&atom.arguments[position]) {
                    Some(key) => index.keyed.entry(key).or_default().push(at),
                    None => index.open.push(at),
                }
            }
            index
        };
        let best = (0..atoms.first().map_or(0, |atom| atom.arguments.len()))
            .map(by_argument)
            .max_by_key(|one| one.keyed.len());
        best.unwrap_or(Index { count: atoms.len(), ..Index::default() })
    }

    /// The positions of the indexed atoms that the atom is not plainly different from.
    pub(super) fn candidates<'b>(&self, index: &'b Index, atom: &Occurrence) -> Box<dyn Iterator<Item = usize> + 'b> {
        match atom.arguments.get(index.position).and_then(|argument| self.key(argument)) {
            Some(key) => Box::new(index.keyed.get(&key).into_iter().flatten().chain(&index.open).copied()),
            None => Box::new(0..index.count),
        }
    }
}

#[derive(Default)]
pub(super) struct Index {
    position: usize,
    count: usize,
    keyed: FxHashMap<String, Vec<usize>>,
    /// The atoms whose argument has no key.
    open: Vec<usize>,
}
