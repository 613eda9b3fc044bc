//! What a caller can ask of forgetting.

use elp_core::Mode;
use elp_core::Strategy;
use elp_syntax::Atom;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The contexts in which a result behaves like its original. Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guarantee {
    /// Any facts over the inputs.
    Modular,
    /// Any facts over the remaining atoms.
    Uniform,
    /// Any rules over the remaining atoms.
    Strong,
}

impl Guarantee {
    /// The kind of equivalence that it promises.
    pub fn mode(self) -> Mode {
        match self {
            Guarantee::Modular => Mode::Modular,
            Guarantee::Uniform => Mode::Uniform,
            Guarantee::Strong => Mode::Strong,
        }
    }

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        self.mode().name()
    }
}

/// What becomes of the costs that depend on a forgotten choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Costs {
    /// Each model costs what it did. If the atoms that stay do not determine that, forgetting is refused.
    #[default]
    Keep,
    /// Under facts over the inputs, each model costs the least of those that it stands for.
    Best,
    /// They go.
    Drop,
}

impl Costs {
    /// All of them.
    pub const ALL: [Costs; 3] = [Costs::Keep, Costs::Best, Costs::Drop];

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Costs::Keep => "keep",
            Costs::Best => "best",
            Costs::Drop => "drop",
        }
    }
}

/// Where [`crate::Method::Search`] gets its constraints from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchBy {
    /// From the reasons why the old rules reject a model.
    Cores,
    /// From a list of the old models.
    Listing,
}

/// How far forgetting has come, for another thread to read.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    /// One more than the number of the atom at hand, or zero.
    current: AtomicUsize,
}

impl Progress {
    /// How many atoms are gone.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// The atom at hand.
    pub fn current(&self) -> Option<Atom> {
        self.current.load(Relaxed).checked_sub(1).map(Atom::from_index)
    }

    pub(crate) fn start(&self, atom: Atom) {
        self.current.store(atom.index() + 1, Relaxed);
    }

    pub(crate) fn advance(&self, atoms: usize) {
        self.done.fetch_add(atoms, Relaxed);
    }
}

/// The settings of [`crate::forget`]. Start from the default and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The least guarantee accepted. With `None`, that is uniform where it fits the limits and
    /// modular where it does not.
    pub keep: Option<Guarantee>,
    /// How shared atoms are brought into one module.
    pub strategy: Strategy,
    /// Whether new aggregates may stand in for many plain rules.
    pub compact: bool,
    /// The limit on the result and on the work in progress. With `None`, it is 100,000 plus ten
    /// times the input's rules.
    pub max_rules: Option<usize>,
    /// The limit on refinements when Ω must be decided.
    pub refinements: usize,
    /// What becomes of the costs that depend on a forgotten choice. With `None` they are refused, so each
    /// tuple is paid in the same models as before.
    pub costs: Option<Costs>,
    /// Whether the guarantee may be modular in spite of `keep`, where only that keeps the costs. The answer sets
    /// still stay the same under what `keep` says.
    pub yields_to_costs: bool,
    /// Starts with a search of this kind for the atoms that are not merely defined. With `None`, a search is made
    /// only where the other methods fail.
    pub search_first: Option<SearchBy>,
    /// Whether the result comes with [`crate::Forgotten::hints`].
    pub hints: bool,
    /// The sorted atoms that added rules may mention, if not all that remain. None of them may be forgotten. The
    /// guarantee is then about these contexts, with any facts over the inputs besides.
    pub context: Option<Vec<Atom>>,
    /// Whether a strong aim takes the F_SP result even where Ω holds.
    pub(crate) accepts_omega: bool,
    /// Kept up to date while the work goes on.
    pub progress: Arc<Progress>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            keep: None,
            strategy: Strategy::default(),
            compact: false,
            max_rules: None,
            refinements: elp_solve::DEFAULT_REFINEMENTS,
            costs: None,
            yields_to_costs: false,
            search_first: None,
            hints: false,
            context: None,
            accepts_omega: false,
            progress: Arc::default(),
        }
    }
}

impl Options {
    /// The limit on rules for an input of this many.
    pub fn rule_limit(&self, input_rules: usize) -> usize {
        self.max_rules.unwrap_or(100_000 + 10 * input_rules)
    }
}
