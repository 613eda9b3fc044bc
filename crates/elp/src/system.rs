//! Ground modules with their names: what calls take, and what they give back.

use crate::call::Call;
use crate::error::Result;
use crate::names::{Atoms, Names};
use crate::refusal;
use elp_core::{Declaration, Module, Problem, Role};
use elp_fork::Theory;
use elp_io::{Loaded, Loader, Presentation, Settings};
use elp_syntax::{Atom, AtomTable};
use std::fmt;
use std::sync::Arc;

/// A loaded manifest, program or fork, or the result of a call. It is ground.
///
/// One that was just loaded may have an undefined join. [`crate::Workbench::check`] tells, and calls that
/// need the join refuse it.
#[derive(Clone)]
pub struct System {
    pub(crate) modules: Modules,
    pub(crate) reading: Reading,
}

#[derive(Clone)]
pub(crate) enum Modules {
    Unchecked(Vec<Declaration>),
    Checked(elp_core::System),
}

/// All that is known of an input besides its modules.
#[derive(Clone)]
pub(crate) struct Reading {
    pub(crate) names: Names,
    /// What the loader said. Its modules have been taken out.
    pub(crate) loaded: Loaded,
    /// Set if it is a fork. The modules are then its translation.
    pub(crate) fork: Option<Theory>,
    /// Set if clingo simplified it, unless it is a call's result or its texts are huge.
    pub(crate) origin: Option<Arc<Origin>>,
}

/// What it takes to load an input again.
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Origin {
    pub(crate) settings: Settings,
    pub(crate) texts: Vec<elp_io::Input>,
}

impl Origin {
    /// A loader with the settings of the first time, which this call can stop.
    pub(crate) fn loader(&self, call: &Call) -> Loader {
        let mut settings = self.settings.clone();
        settings.cancel = call.cancel.clone();
        // A command that reaches the caller's functions lasts only as long as its call.
        if settings.has_functions {
            settings.clingo.clone_from(&call.workbench.clingo);
        }
        Loader::new(settings)
    }
}

/// An input whose join is defined.
pub(crate) struct Subject {
    pub(crate) system: elp_core::System,
    pub(crate) reading: Reading,
}

/// What a [`System`] is written as, unless a format is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// One program, with `#external` for its inputs and `#show` for its outputs.
    Program,
    /// A manifest with a file for each module.
    Modules,
    /// A fork.
    Fork,
}

impl Reading {
    pub(crate) fn is_program(&self) -> bool {
        self.loaded.presentation.is_some()
    }

    /// Whether it is a program that clingo simplified, and can ground again together with more rules.
    pub(crate) fn regrounds(&self) -> bool {
        self.is_program() && self.origin.is_some()
    }

    pub(crate) fn checked(&self, modules: Vec<Declaration>) -> Result<elp_core::System> {
        self.verdict(modules, elp_core::System::new)
            .map_err(|problems| refusal::undefined_join("the join is undefined", problems, &self.names))
    }

    /// What `check` makes of the modules, or its problems with those that the loader found among them.
    pub(crate) fn verdict<T>(
        &self,
        modules: Vec<Declaration>,
        check: fn(Vec<Declaration>) -> Result<T, Vec<Problem>>,
    ) -> Result<T, Vec<Problem>> {
        let mut found = self.loaded.problems().to_vec();
        found.retain(|problem| problem.modules.iter().all(|name| modules.iter().any(|module| module.name == *name)));
        match check(modules) {
            Ok(checked) if found.is_empty() => Ok(checked),
            outcome => Err([outcome.err().unwrap_or_default(), found].concat()),
        }
    }

    /// The modules as one, in which what only passes between the calls of a multi-shot program is hidden.
    pub(crate) fn join(&self, system: elp_core::System) -> Module {
        self.loaded.conceal(system.into_join())
    }

    /// The helpers that stand for a fork in its translation, which is `system`. A program has none.
    pub(crate) fn fork_helpers(&self, system: &elp_core::System) -> Vec<Atom> {
        let hidden = system.modules().iter().flat_map(|module| &module.hidden).copied();
        hidden.filter(|&atom| self.fork.is_some() && self.names.is_helper(atom)).collect()
    }

    /// What a call made of the input: a program if that was one or a fork, and else modules.
    pub(crate) fn result(self, system: elp_core::System) -> System {
        System { modules: Modules::Checked(system), reading: Reading { fork: None, origin: None, ..self } }
    }
}

impl Modules {
    pub(crate) fn list(&self) -> Vec<&Declaration> {
        match self {
            Modules::Unchecked(modules) => modules.iter().collect(),
            Modules::Checked(system) => system.modules().iter().map(|module| &**module).collect(),
        }
    }

    pub(crate) fn into_declarations(self) -> Vec<Declaration> {
        match self {
            Modules::Unchecked(modules) => modules,
            Modules::Checked(system) => system.into_modules().into_iter().map(Module::into_declaration).collect(),
        }
    }
}

impl System {
    pub(crate) fn into_subject(self) -> Result<Subject> {
        let system = match self.modules {
            Modules::Unchecked(modules) => self.reading.checked(modules)?,
            Modules::Checked(system) => system,
        };
        Ok(Subject { system, reading: self.reading })
    }

    /// The join of the modules as one program. A program or a fork stays as it is.
    pub fn into_program(self) -> Result<System> {
        let Subject { system, mut reading } = self.into_subject()?;
        if !reading.is_program() {
            reading.loaded.presentation = Some(Presentation::default());
            reading.origin = None;
        }
        Ok(System { modules: Modules::Checked(reading.join(system).into()), reading })
    }

    /// What it is written as.
    pub fn shape(&self) -> Shape {
        match (&self.reading.fork, self.reading.is_program()) {
            (Some(_), _) => Shape::Fork,
            (None, true) => Shape::Program,
            (None, false) => Shape::Modules,
        }
    }

    /// The names of its modules.
    pub fn module_names(&self) -> Vec<&str> {
        self.modules.list().into_iter().map(|module| module.name.as_str()).collect()
    }

    /// The number of rules in all modules.
    pub fn rule_count(&self) -> usize {
        self.modules.list().into_iter().map(|module| module.rules.len()).sum()
    }

    /// The atoms that have this role in the join.
    pub fn atoms(&self, role: Role) -> Atoms {
        let modules = self.modules.list();
        let is_output: AtomTable<()> = modules.iter().flat_map(|module| &module.outputs).copied().collect();
        let mut atoms: Vec<Atom> = Vec::new();
        for module in modules {
            match role {
                Role::Input => atoms.extend(module.inputs.iter().filter(|&&atom| !is_output.contains(atom))),
                Role::Output => atoms.extend(&module.outputs),
                Role::Hidden => atoms.extend(&module.hidden),
            }
        }
        self.reading.names.named_atoms(&elp_syntax::distinct(atoms))
    }

    /// Whether clingo grounded any of it, and so dropped the rules that cannot apply.
    pub fn was_grounded(&self) -> bool {
        self.reading.names.sources.has_grounded()
    }
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("System").field("modules", &self.module_names()).field("rules", &self.rule_count()).finish()
    }
}
