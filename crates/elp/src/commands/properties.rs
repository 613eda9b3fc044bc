use crate::align::align;
use crate::error::{Error, Result};
use crate::findings::{Counterexample, serialize_side};
use crate::input::Input;
use crate::names::Atoms;
use crate::proof::{Claim, replayed};
use crate::selection::Selection;
use crate::workbench::Workbench;
use crate::{context, refusal};
use elp_solve::{Property, Side};
use elp_syntax::{AtomSet, Rule};

/// Whether a result has a property.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// It has.
    Holds,
    /// It has not.
    Fails(Witness),
    /// A limit was reached.
    Undecided(Error),
}

/// Why a property fails. The original is the left side.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
pub enum Witness {
    /// An answer set that only one side has.
    AnswerSet(Counterexample),
    /// An HT-model, on the remaining atoms, that only one side has.
    HtModel {
        /// X of ⟨X,Y⟩.
        here: Atoms,
        /// Y of ⟨X,Y⟩.
        there: Atoms,
        /// The side that has it.
        #[serde(serialize_with = "serialize_side")]
        side: Side,
    },
}

impl Workbench {
    /// Decides each property of forgetting (Gonçalves et al. 2019) for one result.
    pub fn properties(
        &self,
        original: impl Into<Input>,
        result: impl Into<Input>,
        forgotten: &Selection,
    ) -> Result<Vec<(Property, Verdict)>> {
        self.decide_properties([original.into(), result.into()], forgotten, None)
    }

    /// The same, where added facts and rules mention only the atoms that the selectors of `context` pick.
    pub fn properties_within(
        &self,
        original: impl Into<Input>,
        result: impl Into<Input>,
        forgotten: &Selection,
        context: &[String],
    ) -> Result<Vec<(Property, Verdict)>> {
        self.decide_properties([original.into(), result.into()], forgotten, Some(context))
    }

    fn decide_properties(
        &self,
        inputs: [Input; 2],
        forgotten: &Selection,
        context: Option<&[String]>,
    ) -> Result<Vec<(Property, Verdict)>> {
        self.call(|call| {
            let both = align(call, inputs, || call.loader())?;
            let names = both.names();
            refusal::require_no_edges("`properties`", [&*both.left, &*both.right], names)?;
            let atoms = forgotten.pick(std::slice::from_ref(&both.left), names)?;
            let selected: AtomSet = atoms.iter().copied().collect();
            if let Some(atom) = both.right.rules.iter().flat_map(Rule::atoms).find(|atom| selected.contains(atom)) {
                call.warn(format!("the result still mentions `{}`", names.label(atom)));
            }

            call.stage("checking properties");
            let mut pairing =
                Claim { original: &both.left, result: &both.right, gone: &atoms, context: None }.pairing(call, names);
            if let Some(lists) = context {
                let context = context::pick(lists, both.left.atoms().chain(both.right.atoms()), names)?;
                context::require_kept(&context, &atoms, names)?;
                let inputs = both.left.inputs.iter().copied().filter(|input| !selected.contains(input));
                context::warn_of_other_inputs(call, &context, inputs.collect(), names);
                pairing = pairing.within(&context);
            }
            let verdict = |property: Property| match pairing.violation(property) {
                Ok(None) => Verdict::Holds,
                Ok(Some(elp_solve::Witness::HtModel { here, there, side })) => {
                    Verdict::Fails(Witness::HtModel { here: names.atoms(here), there: names.atoms(there), side })
                }
                Ok(Some(elp_solve::Witness::AnswerSet(found))) => {
                    match replayed(call, &pairing, &found.into(), names) {
                        Ok(found) => Verdict::Fails(Witness::AnswerSet(found)),
                        Err(fault) => Verdict::Undecided(fault),
                    }
                }
                Err(limit) => Verdict::Undecided(refusal::undecided("this property", limit, names)),
            };
            Ok(Property::ALL.into_iter().map(|property| (property, verdict(property))).collect())
        })
    }
}
