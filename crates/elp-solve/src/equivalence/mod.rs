//! Equivalence of two programs under a class of contexts, with some atoms projected away.
//!
//! Each direction is decided by counterexample-guided refinement. The solver proposes a model of
//! one side. If the other side can match it, the way it did so becomes a strategy that covers
//! every model like it. Hidden atoms that are merely defined need no strategy, and what the sides
//! share is skipped.

mod context;
mod facts;
mod hidden;
mod reduct;
pub(crate) mod strong;

pub(crate) use facts::missing_model;

use elp_syntax::{Atom, AtomSet, AtomTable, Literal, Rule, atoms_of, distinct};
use rustc_hash::FxHashSet;

/// How many refinements one direction may take by default.
pub const DEFAULT_REFINEMENTS: usize = 5_000;

/// What may be added to both programs. It never mentions an ignored atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contexts<'a> {
    /// Any facts over these atoms: ordinary equivalence for none, modular for a module's inputs.
    Facts(&'a [Atom]),
    /// Any facts: uniform equivalence.
    AllFacts,
    /// Any program: strong equivalence.
    Programs,
}

/// One of the two programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

/// With `context` added, one side has an answer set that shows as `model`, and the other has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// The facts or rules to add to both.
    pub context: Vec<Rule>,
    /// The answer set, without the ignored atoms.
    pub model: Vec<Atom>,
    /// The side that has it.
    pub side: Side,
}

/// The limit on refinements was reached before an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undecided {
    /// The limit.
    pub refinements: usize,
    /// An ignored atom that was still being guessed.
    pub atom: Option<Atom>,
}

impl std::fmt::Display for Undecided {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "undecided after {} refinements", self.refinements)
    }
}

impl std::error::Error for Undecided {}

/// Counts refinements.
pub(crate) struct Budget {
    limit: usize,
    used: usize,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Budget {
        Budget { limit, used: 0 }
    }

    fn spend(&mut self, atom: Option<Atom>) -> Result<(), Undecided> {
        self.used += 1;
        if self.used > self.limit { Err(Undecided { refinements: self.limit, atom }) } else { Ok(()) }
    }
}

/// The first number that is no atom of these.
pub(crate) fn first_unused(atoms: impl IntoIterator<Item = Atom>) -> usize {
    atoms.into_iter().max().map_or(0, |atom| atom.index() + 1)
}

/// Two programs to compare.
#[derive(Clone, Debug)]
pub struct Comparison<'a> {
    pub(crate) left: &'a [Rule],
    pub(crate) right: &'a [Rule],
    pub(crate) ignored: AtomSet,
    pub(crate) refinements: usize,
}

impl<'a> Comparison<'a> {
    /// A comparison on all atoms, with the default limit.
    pub fn new(left: &'a [Rule], right: &'a [Rule]) -> Comparison<'a> {
        Comparison { left, right, ignored: AtomSet::default(), refinements: DEFAULT_REFINEMENTS }
    }

    /// Projects these atoms away. Each side has its own copy of them.
    pub fn ignoring(mut self, atoms: impl IntoIterator<Item = Atom>) -> Self {
        self.ignored.extend(atoms);
        self
    }

    /// Sets the limit on refinements.
    pub fn limited_to(self, refinements: usize) -> Self {
        Comparison { refinements, ..self }
    }

    /// A counterexample to equivalence, or `None` if the programs are equivalent.
    pub fn difference(&self, contexts: Contexts) -> Result<Option<Counterexample>, Undecided> {
        if self.changes_are_harmless() {
            return Ok(None);
        }
        // A difference in one direction stands even if the other is undecided.
        match self.only_in(Side::Left, contexts) {
            Ok(None) => self.only_in(Side::Right, contexts),
            Err(undecided) => self.only_in(Side::Right, contexts)?.map(Some).ok_or(undecided),
            found => found,
        }
    }

    /// A context in which `side` has a model that the other side lacks, if there is one.
    pub fn only_in(&self, side: Side, contexts: Contexts) -> Result<Option<Counterexample>, Undecided> {
        let (has, lacks) = if side == Side::Left { (self.left, self.right) } else { (self.right, self.left) };
        let (has, lacks): (Vec<&Rule>, Vec<&Rule>) = (has.iter().collect(), lacks.iter().collect());
        let budget = &mut Budget::new(self.refinements);
        let found = match contexts {
            Contexts::Facts(atoms) => self.under_facts(has, lacks, atoms, budget)?,
            Contexts::AllFacts => {
                self.under_facts(has, lacks, &atoms_of(self.left.iter().chain(self.right)), budget)?
            }
            Contexts::Programs => strong::unmatched(&has, &lacks, &self.ignored, budget)?
                .map(|found| (context::separating(&has, &found), found.visible)),
        };
        Ok(found.map(|(context, model)| Counterexample { context, model, side }))
    }

    /// Each atom that may be added gets a switch, an input that is compared like any other atom.
    fn under_facts(
        &self,
        has: Vec<&Rule>,
        lacks: Vec<&Rule>,
        atoms: &[Atom],
        budget: &mut Budget,
    ) -> Result<Option<(Vec<Rule>, Vec<Atom>)>, Undecided> {
        let atoms = distinct(atoms.iter().copied().filter(|atom| !self.ignored.contains(atom)));
        let both = || self.left.iter().chain(self.right);
        let is_defined: AtomTable<()> = both().flat_map(Rule::head).copied().collect();
        let unused = first_unused(both().flat_map(Rule::atoms).chain(atoms.iter().chain(&self.ignored).copied()));
        let switch =
            |(at, &atom): (usize, &Atom)| if is_defined.contains(atom) { Atom::from_index(unused + at) } else { atom };
        let switches: Vec<Atom> = atoms.iter().enumerate().map(switch).collect();
        let pairs = || atoms.iter().copied().zip(switches.iter().copied());
        let feeds: Vec<Rule> = pairs()
            .filter(|(atom, switch)| atom != switch)
            .map(|(atom, switch)| Rule::new([atom], [Literal::positive(switch)]))
            .collect();
        let (has, lacks): (Vec<&Rule>, Vec<&Rule>) =
            (has.into_iter().chain(&feeds).collect(), lacks.into_iter().chain(&feeds).collect());
        Ok(missing_model(&has, &lacks, &switches, &self.ignored, budget)?.map(|mut model| {
            let context = pairs()
                .filter(|(_, switch)| model.binary_search(switch).is_ok())
                .map(|(atom, _)| Rule::fact(atom))
                .collect();
            model.retain(|atom| atom.index() < unused);
            (context, model)
        }))
    }

    /// Whether the rules that differ are strongly equivalent by themselves, which settles every
    /// mode. Ignored atoms that the shared rules mention count as visible here.
    fn changes_are_harmless(&self) -> bool {
        let in_right: FxHashSet<&Rule> = self.right.iter().collect();
        let (shared, left): (Vec<&Rule>, Vec<&Rule>) = self.left.iter().partition(|rule| in_right.contains(rule));
        let is_shared: FxHashSet<&Rule> = shared.iter().copied().collect();
        let right: Vec<&Rule> = self.right.iter().filter(|rule| !is_shared.contains(rule)).collect();
        let mut ignored = self.ignored.clone();
        shared.iter().flat_map(|rule| rule.atoms()).for_each(|atom| _ = ignored.remove(&atom));

        // Changes that have no atom in common are proved apart, or their strategies would multiply.
        let changed: Vec<&Rule> = left.iter().chain(&right).copied().collect();
        let groups = elp_graph::linked(
            changed.len(),
            changed.iter().enumerate().flat_map(|(at, rule)| rule.atoms().map(move |atom| (at, atom))),
        );
        groups.into_iter().all(|group| {
            let side = |is_left: bool| -> Vec<&Rule> {
                group.iter().filter(|&&at| (at < left.len()) == is_left).map(|&at| changed[at]).collect()
            };
            let (left, right) = (side(true), side(false));
            let entails = |one: &[&Rule], other: &[&Rule]| {
                matches!(
                    strong::unmatched(one, other, &ignored, &mut Budget::new(self.refinements.min(QUICK_REFINEMENTS))),
                    Ok(None)
                )
            };
            entails(&left, &right) && entails(&right, &left)
        })
    }
}

/// The limit on refinements for the attempt on the changed rules alone.
const QUICK_REFINEMENTS: usize = 200;
