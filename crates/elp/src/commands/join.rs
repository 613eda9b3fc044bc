use crate::error::Result;
use crate::input::{Given, Input};
use crate::refusal;
use crate::system::System;
use crate::workbench::Workbench;
use elp_io::{Format, Presentation};

/// The options of [`Workbench::join`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JoinOptions {
    /// The names of the modules to join. With none, all are.
    pub only: Vec<String>,
    /// Whether a hidden atom gets a new name if another module has one of the same.
    pub rename_hidden: bool,
    /// The format that the result will be written in. Only for text are the unnamed atoms of aspif and
    /// smodels files folded into their rules.
    pub format: Format,
}

/// The result of [`Workbench::join`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Joined {
    /// One program, whose inputs are free and whose visible atoms are shown.
    pub system: System,
    /// The names of the modules that it was made of.
    pub modules: Vec<String>,
}

impl Workbench {
    /// Makes one program of the modules, which clingo runs as it is.
    pub fn join(&self, input: impl Into<Input>, options: &JoinOptions) -> Result<Joined> {
        let input = input.into();
        self.call(|call| {
            let was_loaded = matches!(input.0, Given::System(_));
            let mut loader = call.loader();
            loader.settings.rename_hidden = options.rename_hidden;
            loader.settings.keep_unnamed = options.format != Format::Lp;
            let System { modules, mut reading } = call.load_with(loader, input)?;
            let mut modules = modules.into_declarations();
            if was_loaded && options.rename_hidden {
                elp_core::rename_hidden(&mut modules, reading.names.symbols_mut(), true);
            }

            let only: Vec<&str> = options.only.iter().map(|name| name.trim()).collect();
            let known = || modules.iter().map(|module| module.name.as_str());
            if let Some(unknown) = only.iter().find(|&&name| known().all(|other| other != name)) {
                return Err(refusal::unknown_module(unknown, known()));
            }
            modules.retain(|module| only.is_empty() || only.contains(&module.name.as_str()));
            let names = modules.iter().map(|module| module.name.clone()).collect();

            call.stage("checking the join");
            let join = reading.join(reading.checked(modules)?);
            reading.loaded.presentation = Some(Presentation::default());
            Ok(Joined { system: reading.result(join.into()), modules: names })
        })
    }
}
