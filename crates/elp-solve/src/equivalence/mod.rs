//! Equivalence of two programs under a class of contexts, with some atoms projected away.
//!
//! Each direction is decided by counterexample-guided refinement. The solver proposes a model of
//! one side. If the other side can match it, the way it did so becomes a strategy that covers
//! every model like it. Hidden atoms that are merely defined need no strategy, and what the sides
//! share is skipped.

mod context;
mod defined;
mod facts;
mod hidden;
mod omega;
mod reduct;
mod relative;
mod shared;
mod steps;
pub(crate) mod strong;

pub use defined::Means;
pub(crate) use facts::missing_model;
pub use omega::{Omega, Support, omega};
pub use relative::omega_within;
pub use steps::{Hints, Step};

use elp_syntax::{Atom, AtomSet, AtomTable, Literal, Rule, atoms_of, distinct};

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

/// A counterexample whose side is known.
type ContextAndModel = (Vec<Rule>, Vec<Atom>);

/// Counts refinements.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    limit: usize,
    used: usize,
    /// How many more models may be matched one at a time, which does not count.
    listed: usize,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Budget {
        Budget { limit, used: 0, listed: 0 }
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
    listed: usize,
    /// The atoms that contexts may mention, if not all.
    context: Option<&'a [Atom]>,
}

impl<'a> Comparison<'a> {
    /// A comparison on all atoms, with the default limit.
    pub fn new(left: &'a [Rule], right: &'a [Rule]) -> Comparison<'a> {
        Comparison {
            left,
            right,
            ignored: AtomSet::default(),
            refinements: DEFAULT_REFINEMENTS,
            listed: 0,
            context: None,
        }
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

    /// Expects the models to be matched one at a time, as far as the hints have listed them.
    pub fn expecting(self, hints: &Hints) -> Self {
        Comparison { listed: hints.listed, ..self }
    }

    fn budget(&self) -> Budget {
        Budget { listed: self.listed, ..Budget::new(self.refinements) }
    }

    /// A counterexample to equivalence, or `None` if the programs are equivalent.
    pub fn difference(&self, contexts: Contexts) -> Result<Option<Counterexample>, Undecided> {
        if let Some(context) = self.context {
            return self.decide_within(context, contexts, None);
        }
        let Comparison { left, right, ignored, .. } = self;
        if shared::changes_are_harmless(left, right, ignored, self.budget()) {
            return Ok(None);
        }
        let simpler_left = shared::without_guesses(left, right, ignored, self.budget());
        let left = simpler_left.as_deref().unwrap_or(left);
        let simpler_right = shared::without_guesses(right, left, ignored, self.budget());
        let simpler = Comparison { left, right: simpler_right.as_deref().unwrap_or(right), ..self.clone() };
        // A difference in one direction stands even if the other is undecided.
        match simpler.only_in(Side::Left, contexts) {
            Ok(None) => simpler.only_in(Side::Right, contexts),
            Err(undecided) => simpler.only_in(Side::Right, contexts)?.map(Some).ok_or(undecided),
            found => found,
        }
    }

    /// Whether these means prove the programs strongly equivalent, one changed rule at a time. A no says nothing
    /// about them. [`Comparison::difference`] starts with such a proof, and this lets tests ask for it alone.
    #[doc(hidden)]
    pub fn is_proved_rule_by_rule(&self, means: Means) -> bool {
        shared::changes_follow_rule_by_rule(self.left, self.right, &self.ignored, means)
    }

    /// A context in which `side` has a model that the other side lacks, if there is one.
    pub fn only_in(&self, side: Side, contexts: Contexts) -> Result<Option<Counterexample>, Undecided> {
        if let Some(context) = self.context {
            return self.decide_within(context, contexts, Some(side));
        }
        let (has, lacks) = if side == Side::Left { (self.left, self.right) } else { (self.right, self.left) };
        let (has, lacks): (Vec<&Rule>, Vec<&Rule>) = (has.iter().collect(), lacks.iter().collect());
        let budget = &mut self.budget();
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
    ) -> Result<Option<ContextAndModel>, Undecided> {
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
}

/// Runs both at the same time, if a thread can be had.
fn both<A: Send, B>(one: impl Fn() -> A + Sync, other: impl FnOnce() -> B) -> (A, B) {
    let token = elp_syntax::cancel::watched();
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().spawn_scoped(scope, || {
            token.watch();
            one()
        });
        let second = other();
        (
            worker.map_or_else(
                |_| one(),
                |worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            ),
            second,
        )
    })
}
