use crate::error::Result;
use crate::input::Input;
use crate::names::Atoms;
use crate::system::System;
use crate::workbench::Workbench;
use crate::{refusal, selection};
use elp_core::Composition;

/// The result of [`Workbench::theorem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorem {
    /// A set that every module accepts and the composition does not. The theorem holds if there is none.
    pub model: Option<Atoms>,
    /// The atoms that were forgotten in each module separately.
    pub forgotten: Atoms,
}

impl Workbench {
    /// Decides whether the composition's stable models are the natural join of the modules'. A positive
    /// cycle across modules is allowed. The atoms that the selectors pick are first forgotten in each
    /// module separately.
    pub fn theorem(&self, input: impl Into<Input>, forgotten: &[String]) -> Result<Theorem> {
        let input = input.into();
        self.call(|call| {
            let System { modules, reading } = call.load(input)?;
            let names = &reading.names;
            let composition = reading
                .verdict(modules.into_declarations(), Composition::new)
                .map_err(|problems| refusal::undefined_join("the composition is undefined", problems, names))?;
            refusal::require_no_edges("`theorem`", composition.modules().iter().map(|module| &**module), names)?;
            let universe = composition.modules().iter().flat_map(|module| module.atoms());
            let atoms = selection::matching(forgotten, universe, names)?;

            call.stage("comparing the composition with the natural join");
            let model = composition
                .theorem_counterexample(&atoms.iter().copied().collect(), self.max_refinements)
                .map_err(|limit| refusal::undecided("the module theorem", limit, names))?;
            Ok(Theorem { model: model.map(|model| names.named_atoms(&model)), forgotten: names.atoms(atoms) })
        })
    }
}
