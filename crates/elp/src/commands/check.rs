use crate::call::Call;
use crate::error::Result;
use crate::findings::Problem;
use crate::input::Input;
use crate::system::System;
use crate::workbench::Workbench;

/// The result of [`Workbench::check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Everything that is wrong. The join is defined if there is nothing.
    pub problems: Vec<Problem>,
    /// The number of modules.
    pub modules: usize,
    /// The number of ground rules.
    pub rules: usize,
}

impl Workbench {
    /// Validates each module and the join, and lists every problem.
    pub fn check(&self, input: impl Into<Input>) -> Result<Checked> {
        let input = input.into();
        self.call(|call| {
            let mut loader = call.loader();
            loader.settings.keep_unnamed = true;
            let system = call.load_with(loader, input)?;
            call.stage("checking the join");
            Ok(checked(call, system))
        })
    }
}

pub(crate) fn checked(call: &Call, system: System) -> Checked {
    let mut checked =
        Checked { problems: Vec::new(), modules: system.module_names().len(), rules: system.rule_count() };
    let System { modules, reading } = system;
    match reading.verdict(modules.into_declarations(), elp_core::System::new) {
        Ok(system) => call.discard((system, reading)),
        Err(problems) => checked.problems = Problem::all(problems, &reading.names),
    }
    checked
}
