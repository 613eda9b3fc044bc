//! What all calls have in common: how inputs are read, the limits, and who hears of progress.

use crate::event::Event;
use elp_syntax::cancel::Cancel;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The settings under which calls run. It keeps nothing of one call for the next, so any number of
/// calls may use it at once.
#[derive(Clone, Debug)]
pub struct Workbench {
    /// The command that runs clingo. It starts as the variable `ELP_CLINGO`. With `None`, it is
    /// `clingo`, `gringo` or `python3 -m clingo`, whichever is installed.
    pub clingo: Option<String>,
    /// The command that runs the SMT solver z3, for proofs about encodings. It starts as the variable `ELP_PROVER`.
    /// With `None`, it is the `z3` of the PATH.
    pub prover: Option<String>,
    /// Whether `#script` may reach clingo, which runs it.
    pub allow_scripts: bool,
    /// Names and values of constants, which override a manifest's and `#const`.
    pub constants: Vec<(String, String)>,
    /// Files of facts that every module is grounded with.
    pub data: Vec<PathBuf>,
    /// Predicates such as `p/2` that instances may have facts for, though they have rules. Only the calls on
    /// encodings and `init` look at them.
    pub inputs: Vec<String>,
    /// Predicates that other files or a host program read. They are never taken for hidden, and are compared.
    pub outputs: Vec<String>,
    /// How a program with `#program` parts is grounded, in the place of what its manifest says. Each call
    /// becomes a module.
    pub calls: Option<elp_io::Calls>,
    /// The limit on a result and on the work in progress. With `None`, it is 100,000 plus ten times the
    /// input's rules.
    pub max_rules: Option<usize>,
    /// The limit on the refinements of one proof.
    pub max_refinements: usize,
    /// The limit, in bytes, on the memory of clingo together with what is kept of its output.
    pub max_memory: u64,
    /// The limit on the time of each call, clingo included.
    pub timeout: Option<Duration>,
    /// How many threads rewrite and print. With `None`, one for each core. Results do not depend on it.
    pub threads: Option<usize>,
    /// Stops the calls that are running, and all later ones until it is replaced. Keep a clone to cancel
    /// from another thread.
    pub cancel: Cancel,
    /// Whether the command [`Workbench::clingo`] knows the `@` functions, so that no script need define them.
    pub has_functions: bool,
    pub(crate) unsaved: elp_io::Unsaved,
    listener: Listener,
}

#[derive(Clone)]
struct Listener(Arc<dyn Fn(Event) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

impl Default for Workbench {
    fn default() -> Workbench {
        Workbench {
            clingo: std::env::var("ELP_CLINGO").ok(),
            prover: std::env::var("ELP_PROVER").ok(),
            allow_scripts: false,
            constants: Vec::new(),
            data: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            calls: None,
            max_rules: None,
            max_refinements: elp_solve::DEFAULT_REFINEMENTS,
            max_memory: elp_io::DEFAULT_MAX_MEMORY,
            timeout: None,
            threads: None,
            cancel: Cancel::new(),
            has_functions: false,
            unsaved: Default::default(),
            listener: Listener(Arc::new(|_| {})),
        }
    }
}

impl Workbench {
    /// The default settings.
    pub fn new() -> Workbench {
        Workbench::default()
    }

    /// Sends warnings and progress to this function, which may be called from any thread. Without one,
    /// they are dropped.
    pub fn on_event(&mut self, listener: impl Fn(Event) + Send + Sync + 'static) {
        self.listener = Listener(Arc::new(listener));
    }

    /// Adds facts to the [`Workbench::data`], as a text that is in no file.
    pub fn add_facts(&mut self, text: &str) {
        let name = PathBuf::from(format!("<facts {}>", self.data.len() + 1));
        self.unsaved.insert(&name, text.into());
        self.data.push(name);
    }

    /// As [`Workbench::add_facts`], for the members of a tuple of atoms, such as `(p(1),q)`.
    pub fn add_atoms(&mut self, tuple: &str) {
        self.add_facts(&elp_syntax::arguments(tuple).flat_map(|atom| [atom, ".\n"]).collect::<String>());
    }

    /// [`Workbench::max_rules`], cut to what the engine can add to and subtract from. No memory holds more rules.
    pub(crate) fn rule_limit(&self) -> Option<usize> {
        self.max_rules.map(|limit| limit.min(usize::MAX >> 8))
    }

    pub(crate) fn tell(&self, event: Event) {
        (self.listener.0)(event);
    }
}
