//! Statements whose meaning depends on what the grounder does, and not on logic alone.
//!
//! An external exists where its condition is possible, and keeps a value such as `[true]` only while no ground rule
//! defines it. A theory atom in a body is free while no ground rule has it in its head. The logic knows nothing of
//! what is possible. So it asks that the grounder is given the very same statements on the way to those, unless
//! `theory` can link the atom.

mod contest;
mod externals;
mod quirks;
mod shadows;
mod theory;

pub(super) use externals::has_value;

use super::constants::Constants;
use super::listing::Listing;
use crate::graph::Components;
use elp_encoding::{Head, Predicate, Statement};
use indexmap::{IndexMap, IndexSet};

/// Which rules the sides may be joined with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// Facts over the inputs.
    Facts,
    /// Any rules.
    Rules,
}

/// Rules for `shadows`, each with the entry that it was made from. Those for the facts of the instance have none.
type Shadows = Vec<(Option<usize>, Statement)>;

pub(super) struct Grounder<'a> {
    listing: &'a Listing<'a>,
    constants: &'a Constants,
    context: Context,
    /// The components of both sides together, under any dependency.
    components: Components,
    /// For each side and predicate, the entries that define or declare it.
    givers: [IndexMap<Predicate, Vec<usize>>; 2],
    /// The predicates of the disjunctions that have a condition or a pool.
    ground_in_passes: IndexSet<Predicate>,
    /// The kinds of the theory atoms in the bodies of either side, but for the linked ones.
    read_kinds: IndexSet<Predicate>,
    /// The kinds whose heads and bodies a predicate joins, and the rules that they need beside the statements.
    pub(super) linked: IndexSet<Predicate>,
    pub(super) shadows: Shadows,
    /// For each side, the entries that decide which ground instances the sensitive ones have.
    deciding: [IndexSet<usize>; 2],
}

pub(super) fn given_by(statement: &Statement) -> IndexSet<Predicate> {
    statement.defines().into_iter().chain(statement.declares()).collect()
}

fn reads_theory(statement: &Statement) -> bool {
    theory::in_body(statement).next().is_some()
}

/// What the statement reads, with the kinds of its theory atoms.
fn needed_by(statement: &Statement) -> IndexSet<Predicate> {
    statement.reads().into_iter().chain(theory::kinds_read(statement)).collect()
}

impl<'a> Grounder<'a> {
    pub(super) fn new(
        listing: &'a Listing<'a>,
        constants: &'a Constants,
        inputs: &IndexSet<Predicate>,
        context: Context,
    ) -> Grounder<'a> {
        let ends: Vec<_> =
            listing.statements().map(|one| (needed_by(one), &given_by(one) | &theory::kinds_given(one))).collect();
        let edges = ends
            .iter()
            .flat_map(|(reads, given)| reads.iter().flat_map(move |read| given.iter().map(move |head| (read, head))));
        let givers = [0, 1].map(|side| {
            let mut givers: IndexMap<Predicate, Vec<usize>> = IndexMap::new();
            for &entry in &listing.sides[side] {
                ends[entry].1.iter().for_each(|given| givers.entry(given.clone()).or_default().push(entry));
            }
            givers
        });
        let read_kinds = listing.statements().flat_map(theory::kinds_read).collect();
        let ground_in_passes =
            listing.statements().filter(|one| quirks::is_ground_in_passes(one)).flat_map(Statement::defines).collect();
        let mut grounder = Grounder {
            listing,
            constants,
            context,
            components: Components::new(edges),
            givers,
            ground_in_passes,
            read_kinds,
            linked: IndexSet::new(),
            shadows: Vec::new(),
            deciding: Default::default(),
        };
        grounder.deciding = [0, 1].map(|side| grounder.deciding(side));
        if grounder.obstacle().is_some() {
            grounder.link_kinds(inputs);
        }
        grounder
    }

    fn link_kinds(&mut self, inputs: &IndexSet<Predicate>) {
        for kind in self.read_kinds.clone() {
            if let Some(shadows) = self.link(&kind, inputs).filter(|_| self.has_head(&kind)) {
                self.shadows.extend(shadows);
                self.read_kinds.shift_remove(&kind);
                self.linked.insert(kind);
            }
        }
        self.deciding = [0, 1].map(|side| self.deciding(side));
    }

    /// Why the logic cannot say what the theory atoms of the entry mean, if it cannot.
    pub(super) fn unknown_theory(&self, entry: usize) -> Option<&'static str> {
        let statement = self.listing.statement(entry);
        let is_head = matches!(statement.head, Head::Theory(_));
        if is_head && (self.context == Context::Rules || self.gives_read_kind(statement)) {
            return Some("a body may read its theory atom");
        }
        // On a cycle through a kind that is not linked, a theory atom needs support that the logic knows nothing of.
        let is_deciding = self.deciding.iter().any(|entries| entries.contains(&entry));
        (reads_theory(statement) && is_deciding).then_some("it has a theory atom in its body")
    }

    fn gives_read_kind(&self, statement: &Statement) -> bool {
        !theory::kinds_given(statement).is_disjoint(&self.read_kinds)
    }

    /// The predicates, and all that they depend on.
    fn upstream(&self, side: usize, mut predicates: IndexSet<Predicate>) -> IndexSet<Predicate> {
        let mut next = 0;
        while let Some(predicate) = predicates.get_index(next) {
            let givers = self.givers[side].get(predicate).into_iter().flatten();
            predicates.extend(givers.flat_map(|&entry| needed_by(self.listing.statement(entry))).collect::<Vec<_>>());
            next += 1;
        }
        predicates
    }

    /// Whether it matters which ground instances the statement has.
    fn is_sensitive(&self, entry: usize) -> bool {
        let statement = self.listing.statement(entry);
        self.gives_read_kind(statement)
            || self.reads_derived_atom_by_conditions(statement)
            || (reads_theory(statement) && self.context == Context::Rules)
            || (has_value(statement, self.constants) && self.as_rule(entry).is_none())
    }

    /// The entries that decide which ground instances the sensitive ones have, in their order.
    fn deciding(&self, side: usize) -> IndexSet<usize> {
        let sensitive: IndexSet<usize> =
            self.listing.sides[side].iter().copied().filter(|&one| self.is_sensitive(one)).collect();
        let statements = sensitive.iter().map(|&entry| self.listing.statement(entry));
        let upstream = self.upstream(side, statements.flat_map(|one| &needed_by(one) | &one.declares()).collect());
        let decides = |(entry, statement): &(usize, &Statement)| {
            sensitive.contains(entry) || !given_by(statement).is_disjoint(&upstream)
        };
        self.listing.of_side(side).filter(decides).map(|(entry, _)| entry).collect()
    }

    /// An entry, with its side, for which the two sides may be grounded differently where that matters.
    pub(super) fn obstacle(&self) -> Option<(usize, usize)> {
        let mut deciding = &self.deciding;
        if self.context == Context::Rules && deciding.iter().any(|entries| !entries.is_empty()) {
            deciding = &self.listing.sides;
        }
        let own = |side: usize| {
            deciding[side].iter().find(|entry| !deciding[1 - side].contains(*entry)).map(|&one| (one, side))
        };
        let moved =
            || deciding[0].iter().zip(&deciding[1]).find(|(left, right)| left != right).map(|(_, &one)| (one, 1));
        let contested = &self.around_contests(0) | &self.around_contests(1);
        let is_contested =
            |entry| contested.contains(&entry) || (self.context == Context::Rules && !contested.is_empty());
        own(1).or_else(|| own(0)).or_else(moved).or_else(|| self.listing.first_moved(is_contested))
    }
}
