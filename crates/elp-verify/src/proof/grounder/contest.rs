//! Externals whose value depends on the order of the statements.
//!
//! Of two values for one atom, clingo keeps the one that it grounds last, and even a mere reader can change which that
//! is. An external with a rule keeps its value if the solver drops that rule as it comes, which it does for what earlier
//! constraints have settled. So whatever is linked with such an external must be the same on both sides, in order.

use super::{Grounder, given_by, has_value};
use elp_encoding::{Atom, Head, Predicate, Statement, Term, TermKind, Usage};
use indexmap::{IndexMap, IndexSet};

impl Grounder<'_> {
    /// Whether the term is one value, whatever the instance sets.
    fn is_fixed(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Number(_) | TermKind::Text(_) => true,
            TermKind::Constant(name) => self.constants.unknown(name).is_none(),
            _ => false,
        }
    }

    fn are_apart(&self, one: &Atom, other: &Atom) -> bool {
        let (Some(own), Some(others)) = (one.arguments(), other.arguments()) else { return false };
        own.iter().zip(others).any(|(left, right)| self.is_fixed(left) && self.is_fixed(right) && left != right)
    }

    /// Whether an atom of this external may get a rule, or a second value.
    fn is_contested(&self, side: usize, external: &Statement) -> bool {
        let Head::External(atom, Some(value)) = &external.head else { return false };
        let is_rival = |other: &Statement| {
            let has_same_value = matches!(&other.head, Head::External(_, Some(own)) if own == value);
            let gives = |usage: Usage| matches!(usage, Usage::Defines | Usage::Declares);
            let mut heads = other.mentions().into_iter().filter(|mention| gives(mention.usage));
            !has_same_value && heads.any(|head| head.atom.name == atom.name && !self.are_apart(head.atom, atom))
        };
        let varies = !matches!(value.kind, TermKind::Constant(_));
        let mut givers = atom.predicates().flat_map(|declared| self.givers[side][&declared].clone());
        has_value(external, self.constants) && (varies || givers.any(|entry| is_rival(self.listing.statement(entry))))
    }

    /// The entries that are linked with a contested external, through predicates that have rules or are external.
    pub(super) fn around_contests(&self, side: usize) -> IndexSet<usize> {
        let statements = || self.listing.of_side(side);
        let mut found: IndexSet<usize> =
            statements().filter(|(_, one)| self.is_contested(side, one)).map(|(entry, _)| entry).collect();
        if found.is_empty() {
            return found;
        }
        let links = |statement: &Statement| statement.predicates(|_| true).into_iter().map(|one| one.positive());
        let given: IndexSet<Predicate> =
            statements().flat_map(|(_, one)| given_by(one)).map(|one| one.positive()).collect();
        let mut naming: IndexMap<Predicate, Vec<usize>> = IndexMap::new();
        for (entry, statement) in statements() {
            links(statement)
                .filter(|link| given.contains(link))
                .for_each(|link| naming.entry(link).or_default().push(entry));
        }
        let mut next = 0;
        while let Some(&entry) = found.get_index(next) {
            found.extend(links(self.listing.statement(entry)).filter_map(|link| naming.swap_remove(&link)).flatten());
            next += 1;
        }
        found
    }
}
