use crate::align::align;
use crate::error::Result;
use crate::findings::{Counterexample, RoleDifference};
use crate::guarantee::caveat;
use crate::input::Input;
use crate::workbench::Workbench;
use crate::{refusal, selection};
use elp_core::{Mode, Pairing};
use elp_solve::Side;

/// The options of [`Workbench::equiv`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EquivOptions {
    /// What may be added to both sides. The default is any rules.
    pub mode: Mode,
    /// Selectors of atoms to project away. An ignored input is a free choice.
    pub ignoring: Vec<String>,
    /// Whether hidden atoms are compared too. Otherwise they are private to their side.
    pub hidden: bool,
    /// Whether to ask only if every answer set of the left side is one of the right.
    pub entails: bool,
}

impl Default for EquivOptions {
    fn default() -> EquivOptions {
        EquivOptions { mode: Mode::Strong, ignoring: Vec::new(), hidden: false, entails: false }
    }
}

/// The result of [`Workbench::equiv`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equivalence {
    /// What tells the sides apart, if anything but their interfaces does.
    pub counterexample: Option<Counterexample>,
    /// The atoms whose roles differ, which only the modular mode asks about.
    pub interface: Vec<RoleDifference>,
    /// Whether clingo grounded either side.
    pub grounded: bool,
}

impl Equivalence {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.counterexample.is_none() && self.interface.is_empty()
    }
}

impl Workbench {
    /// Decides whether two programs, systems or forks have the same answer sets in every context of a mode.
    pub fn equiv(
        &self,
        left: impl Into<Input>,
        right: impl Into<Input>,
        options: &EquivOptions,
    ) -> Result<Equivalence> {
        let inputs = [left.into(), right.into()];
        self.call(|call| {
            let both = align(call, inputs, || call.loader())?;
            let (left, right, names) = (&both.left, &both.right, both.names());
            let atoms = || left.atoms().chain(right.atoms());
            let mut ignored = Pairing::private_atoms(left, right);
            ignored.retain(|&atom| !options.hidden || names.is_helper(atom));
            ignored.extend(selection::matching(&options.ignoring, atoms(), &names.symbols)?);
            if !left.costs.is_empty() || !right.costs.is_empty() {
                call.warn("costs (`#minimize`) are not compared");
            }
            let consistency = names.consistency(atoms().filter(|atom| !ignored.contains(atom)));
            let pairing = Pairing::new(left, right, ignored, self.max_refinements).with_rules(&consistency);
            let mut interface = Vec::new();
            if options.mode == Mode::Modular && !options.entails {
                interface
                    .extend(pairing.interface_differences().into_iter().map(|one| RoleDifference::new(one, names)));
            }

            call.stage("comparing");
            let outcome = match options.entails {
                true => pairing.comparison().only_in(Side::Left, pairing.contexts(options.mode)),
                false => pairing.difference(options.mode),
            };
            let found = match outcome {
                Err(limit) if interface.is_empty() => return Err(refusal::undecided("the comparison", limit, names)),
                outcome => outcome.unwrap_or(None),
            };
            call.warn_of(caveat(Some(options.mode), names).map(String::from));
            let counterexample = found.map(|found| Counterexample::new(&found, names));
            Ok(Equivalence { counterexample, interface, grounded: names.sources.has_grounded() })
        })
    }
}
