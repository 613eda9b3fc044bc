//! The commands that move rules between modules and change none: `split`, `reconfigure` and `hide`.

use crate::error::{Error, Result};
use crate::findings::Move;
use crate::guarantee::{Guarantee, caveat};
use crate::input::Input;
use crate::missing::require_instance;
use crate::names::Atoms;
use crate::proof::Claim;
use crate::refusal;
use crate::selection::Selection;
use crate::system::{Subject, System};
use crate::workbench::Workbench;
use elp_core::Mode;
use elp_forget::Strategy;
use elp_syntax::mention::{SOURCE, VERIFY};
use elp_verify::InstanceOptions;

/// The result of [`Workbench::split`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Split {
    /// The parts of module `m` are `m_1`, `m_2` and so on, and `m_0` has its constraints on visible atoms.
    pub system: System,
    /// The number of modules that the input had.
    pub modules_before: usize,
}

/// The options of [`Workbench::reconfigure`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReconfigureOptions {
    /// The atoms that no two modules may share.
    pub selection: Selection,
    /// How the modules that share one are regrouped.
    pub strategy: Strategy,
    /// Only for [`Workbench::reconfigure_source`]: whether the result is proved, or else searched for a difference.
    pub verify: bool,
    /// Which instances count then, and whether only a proof will do.
    pub instances: InstanceOptions,
}

impl ReconfigureOptions {
    pub(crate) fn is_checked(&self) -> bool {
        self.verify || self.instances.asks_for_proof()
    }
}

/// The result of [`Workbench::reconfigure`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconfigured {
    /// Modules with the same join as before.
    pub system: System,
    /// What moved.
    pub moves: Vec<Move>,
}

/// The options of [`Workbench::hide`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HideOptions {
    /// The atoms to hide.
    pub selection: Selection,
    /// How the modules that share one are regrouped first.
    pub strategy: Strategy,
    /// Whether the guarantee is proved. A result that is refuted or undecided is an error.
    pub verify: bool,
}

/// The result of [`Workbench::hide`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hidden {
    /// The modules in which the atoms are private.
    pub system: System,
    /// The atoms.
    pub hidden: Atoms,
    /// What the result promises.
    pub guarantee: Guarantee,
    /// What the guarantee leaves out, if clingo simplified the input.
    pub caveat: Option<&'static str>,
    /// Whether the guarantee was proved.
    pub verified: bool,
    /// What reconfiguration moved.
    pub moves: Vec<Move>,
    /// The number of rules that the input had.
    pub rules_before: usize,
}

impl Workbench {
    /// Gives the finest decomposition that respects hidden atoms.
    pub fn split(&self, input: impl Into<Input>) -> Result<Split> {
        let input = input.into();
        self.call(|call| {
            let Subject { system, mut reading } = call.subject(input)?;
            call.stage("splitting");
            let parts = elp_forget::split(&system);
            reading.loaded.presentation = None;
            Ok(Split { system: reading.result(parts), modules_before: system.modules().len() })
        })
    }

    /// Regroups modules until no selected atom is shared.
    pub fn reconfigure(&self, input: impl Into<Input>, options: &ReconfigureOptions) -> Result<Reconfigured> {
        if options.is_checked() {
            let message = "moving ground rules changes none of them, so there is nothing to verify";
            return Err(Error::input(message, format!("leave out {VERIFY}, or add {SOURCE}")));
        }
        let input = input.into();
        self.call(|call| {
            let Subject { system, reading } = call.subject(input)?;
            let atoms = options.selection.pick(system.modules(), &reading.names)?;
            call.stage("reconfiguring");
            let regrouped = elp_forget::reconfigure(system, &atoms, options.strategy)
                .map_err(|error| refusal::of_forgetting(error, &call.limits(), 0, &reading.names))?;
            let moves = Move::all(regrouped.moves, &reading.names);
            Ok(Reconfigured { system: reading.result(regrouped.system), moves })
        })
    }

    /// Makes inputs or outputs private, reconfiguring first. The rules keep the atoms' names, and a hidden
    /// input becomes a free choice.
    pub fn hide(&self, input: impl Into<Input>, options: &HideOptions) -> Result<Hidden> {
        let input = input.into();
        self.call(|call| {
            let Subject { system, reading } = call.subject(input)?;
            require_instance(call, system.modules(), &reading)?;
            let atoms = options.selection.pick(system.modules(), &reading.names)?;
            let original = options.verify.then(|| system.join());
            let rules_before = system.rule_count();

            call.stage("reconfiguring");
            let hidden = elp_forget::hide(system, &atoms, options.strategy)
                .map_err(|error| refusal::of_forgetting(error, &call.limits(), 0, &reading.names))?;
            if let Some(original) = &original {
                let claim = Claim { original, result: &hidden.system.join(), gone: &atoms, context: None };
                claim.prove(call, Mode::Strong, &reading.names)?;
            }
            Ok(Hidden {
                hidden: reading.names.atoms(atoms),
                guarantee: Guarantee::Strong,
                caveat: caveat(Some(Mode::Strong), &reading.names),
                verified: options.verify,
                moves: Move::all(hidden.moves, &reading.names),
                rules_before,
                system: reading.result(hidden.system),
            })
        })
    }
}
