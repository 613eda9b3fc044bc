//! Statements whose meaning depends on what the grounder does, and not on logic alone.
//!
//! An external exists where its condition is possible, and keeps a value such as `[true]` only while no ground rule
//! defines it. A theory atom in a body is free while no ground rule has it in its head. The proof knows nothing of
//! what is possible. So it asks that the grounder is given the very same statements on the way to those.

mod externals;
mod quirks;

pub(super) use externals::has_value;

use super::constants::Constants;
use super::graph::Components;
use super::listing::Listing;
use elp_encoding::{Conjunct, Head, Predicate, Statement};
use indexmap::{IndexMap, IndexSet};

/// Which rules the sides may be joined with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// Facts over the inputs.
    Facts,
    /// Any rules.
    Rules,
}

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
    has_theory_in_body: bool,
}

pub(super) fn given_by(statement: &Statement) -> IndexSet<Predicate> {
    statement.defines().into_iter().chain(statement.declares()).collect()
}

fn reads_theory(statement: &Statement) -> bool {
    statement.body.iter().any(|conjunct| matches!(conjunct, Conjunct::Theory(..)))
}

impl<'a> Grounder<'a> {
    pub(super) fn new(listing: &'a Listing<'a>, constants: &'a Constants, context: Context) -> Grounder<'a> {
        let ends: Vec<_> = listing.statements().map(|one| (one.reads(), given_by(one))).collect();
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
        let has_theory_in_body = listing.statements().any(reads_theory);
        let ground_in_passes =
            listing.statements().filter(|one| quirks::is_ground_in_passes(one)).flat_map(Statement::defines).collect();
        Grounder {
            listing,
            constants,
            context,
            components: Components::new(edges),
            givers,
            ground_in_passes,
            has_theory_in_body,
        }
    }

    /// Whether a theory atom in a head may also stand in a body.
    pub(super) fn may_read_theory(&self) -> bool {
        self.has_theory_in_body || self.context == Context::Rules
    }

    /// The predicates, and all that they depend on.
    fn upstream(&self, side: usize, mut predicates: IndexSet<Predicate>) -> IndexSet<Predicate> {
        let mut next = 0;
        while let Some(predicate) = predicates.get_index(next) {
            let givers = self.givers[side].get(predicate).into_iter().flatten();
            predicates.extend(givers.flat_map(|&entry| self.listing.statement(entry).reads()).collect::<Vec<_>>());
            next += 1;
        }
        predicates
    }

    /// Whether it matters which ground instances the statement has.
    fn is_sensitive(&self, entry: usize) -> bool {
        let statement = self.listing.statement(entry);
        let is_theory = reads_theory(statement) || matches!(statement.head, Head::Theory(_));
        (is_theory && self.has_theory_in_body)
            || (has_value(statement, self.constants) && self.as_rule(entry).is_none())
    }

    /// The entries that decide which ground instances the sensitive ones have, in their order. Where an external
    /// has rules, even a constraint can make the solver drop one of those, and so counts.
    fn deciding(&self, side: usize) -> Vec<usize> {
        let sensitive: Vec<usize> =
            self.listing.sides[side].iter().copied().filter(|&one| self.is_sensitive(one)).collect();
        let (mut roots, mut is_redefined) = (IndexSet::new(), false);
        for statement in sensitive.iter().map(|&entry| self.listing.statement(entry)) {
            let in_theory_atoms = statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Theory(..)));
            let conditions = Statement::new(Head::Constraint, in_theory_atoms.cloned().collect());
            let is_source = matches!(statement.head, Head::External(..) | Head::Theory(_));
            roots.extend(if is_source { statement.reads() } else { conditions.reads() });
            roots.extend(statement.declares());
            is_redefined |= statement.declares().iter().any(|declared| self.givers[side][declared].len() > 1);
        }
        let upstream = self.upstream(side, roots);
        let decides = |(entry, statement): &(usize, &Statement)| {
            let given = given_by(statement);
            let is_rule = matches!(statement.head, Head::Constraint | Head::Literal(_));
            let constrains = is_redefined && is_rule && given.is_empty() && !statement.reads().is_disjoint(&upstream);
            sensitive.contains(entry) || !given.is_disjoint(&upstream) || constrains
        };
        self.listing.of_side(side).filter(decides).map(|(entry, _)| entry).collect()
    }

    /// An entry, with its side, for which the two sides may be grounded differently where that matters.
    pub(super) fn obstacle(&self) -> Option<(usize, usize)> {
        let mut deciding = [self.deciding(0), self.deciding(1)];
        if self.context == Context::Rules && deciding.iter().any(|entries| !entries.is_empty()) {
            deciding = self.listing.sides.clone().map(Vec::from_iter);
        }
        let own = |side: usize| {
            deciding[side].iter().find(|entry| !deciding[1 - side].contains(entry)).map(|&one| (one, side))
        };
        let moved =
            || deciding[0].iter().zip(&deciding[1]).find(|(left, right)| left != right).map(|(_, &one)| (one, 1));
        own(1).or_else(|| own(0)).or_else(moved)
    }
}
