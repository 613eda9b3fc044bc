//! What a caller can ask of forgetting.

use elp_core::Mode;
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

/// How modules that share a selected atom are regrouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Only the parts that mention the atom come together (Gonçalves et al. 2019, Theorem 14).
    #[default]
    Split,
    /// The whole modules are joined (Theorem 13).
    Merge,
    /// Nothing moves, and a shared atom is an error.
    None,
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
