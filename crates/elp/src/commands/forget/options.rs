//! What a caller can ask of forgetting, and what comes back.

use super::RenamedModule;
use crate::call::Call;
use crate::findings::Move;
use crate::guarantee::Guarantee;
use crate::names::{Atoms, Citation};
use crate::selection::Selection;
use crate::system::{Reading, System};
use crate::words::{abridged, counted, indented};
use elp_forget::operators::{Construction, Operator as Published};
use elp_forget::{Costs, Guarantee as Keep, Method, Strategy};
use std::collections::BTreeMap;

const LEAST_COSTS: &str = "costs: each model costs the least of those it stands for, under any facts over the inputs";
const SPELLS_OUT: &str = "the result was made from a list of this system's answer sets, and may spell them out";
/// So many of the dropped costs are listed in words.
const SHOWN_COSTS: usize = 12;

/// How atoms are forgotten, for every call that forgets.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Forgetting {
    /// The least guarantee accepted. With `None` it is uniform, and for a manifest modular where uniform
    /// does not fit the limits. It is also modular where only that keeps the costs.
    pub keep: Option<Keep>,
    /// How the modules that share an atom are regrouped first.
    pub strategy: Strategy,
    /// Whether new aggregates may stand in for many plain rules.
    pub compact: bool,
    /// What becomes of the costs that depend on a forgotten choice.
    pub costs: Costs,
}

impl Forgetting {
    /// The engine's options for forgetting this many atoms, whose progress is reported from now on.
    pub(crate) fn start(&self, call: &Call, reading: &Reading, atoms: usize) -> elp_forget::Options {
        let mut options = call.limits();
        options.keep = self.keep.or(reading.is_program().then_some(Keep::Uniform));
        options.strategy = self.strategy;
        options.compact = self.compact;
        options.costs = Some(self.costs);
        options.yields_to_costs = self.keep.is_none();
        call.stage_forgetting(&options, atoms, &reading.names.symbols);
        options
    }
}

/// An operator to use in the place of the default methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// One from the literature whose result is a program.
    Published(Published),
    /// Strong forgetting, whose result is a fork where no program has that guarantee (Aguado et al. 2017).
    Fork,
}

impl Operator {
    /// All of them.
    pub fn all() -> impl Iterator<Item = Operator> {
        Published::ALL.into_iter().map(Operator::Published).chain([Operator::Fork])
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Operator::Published(operator) => operator.name(),
            Operator::Fork => "fork",
        }
    }
}

/// The options of [`crate::Workbench::forget`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ForgetOptions {
    /// The atoms to forget.
    pub selection: Selection,
    /// The guarantee to keep, and the means allowed.
    pub forgetting: Forgetting,
    /// Whether the guarantee is proved. A result that is refuted or undecided is an error.
    pub verify: bool,
    /// An operator in the place of the default methods. A fork gets [`Operator::Fork`].
    pub operator: Option<Operator>,
    /// How the operator's result is built, if not by its default construction.
    pub construction: Option<Construction>,
    /// Whether an operator's result is given as a fork even if it is a program, where it can be.
    pub as_fork: bool,
    /// Selectors of the only atoms that added rules may mention. An empty list allows none. The inputs keep all
    /// their values in any case. Of the operators, `r` and `sp` take a context.
    pub context: Option<Vec<String>>,
}

/// The result of [`crate::Workbench::forget`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forgotten {
    /// The modules, program or fork without the atoms. No tuple of a cost names one either.
    pub system: System,
    /// The atoms that are gone.
    pub forgotten: Atoms,
    /// What the result promises.
    pub guarantee: Guarantee,
    /// The context that the guarantee is relative to, if one was given.
    pub context: Option<Atoms>,
    /// What the guarantee leaves out, if clingo simplified the input.
    pub caveat: Option<&'static str>,
    /// Whether the guarantee was proved for this very result.
    pub verified: bool,
    /// The operator, if one was used.
    pub operator: Option<Operator>,
    /// Otherwise, how many atoms each method removed.
    pub methods: BTreeMap<Method, usize>,
    /// What holds of the costs, if the original has any. It is [`Costs::Keep`] unless more was allowed and needed.
    pub costs: Option<Costs>,
    /// The costs that went, for [`Costs::Drop`].
    pub dropped_costs: Vec<Citation>,
    /// Whether rules or costs were made from a list of the answer sets, so that they may spell them out.
    pub spells_out: bool,
    /// What reconfiguration moved.
    pub moves: Vec<Move>,
    /// The modules that were named after a term of [`Selection::mentioning`].
    pub renamed_modules: Vec<RenamedModule>,
    /// The number of rules before, or for a fork of its statements.
    pub rules_before: usize,
    /// The same after.
    pub rules_after: usize,
}

impl Forgotten {
    /// What a summary must say beside the guarantee: what became of the costs, whether answer sets were listed,
    /// and which modules have a new name.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        match self.costs {
            Some(Costs::Best) => remarks.push(LEAST_COSTS.to_string()),
            Some(Costs::Drop) => {
                let listed = indented(abridged(self.dropped_costs.iter().map(Citation::to_string), SHOWN_COSTS));
                let count = counted(self.dropped_costs.len(), "cost");
                remarks.push(format!("costs: dropped {count} on a forgotten choice\n{}", listed.trim_end()));
            }
            _ => {}
        }
        remarks.extend(self.spells_out.then(|| SPELLS_OUT.to_string()));
        let renamings = self.renamed_modules.iter();
        remarks.extend(renamings.map(|module| format!("renamed the module `{}` to `{}`", module.from, module.to)));
        remarks
    }
}
