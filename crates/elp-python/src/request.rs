//! What a command is asked: its inputs, and the options that several commands share.

use crate::failure::bad_value;
use crate::handles::{DocumentHandle, RevisionHandle, SystemHandle};
use crate::options::{Argument, Options, Size};
use elp::{Calls, Costs, Forgetting, Input, InstanceOptions, Keep, Selection, Workbench};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::path::PathBuf;
use std::sync::Arc;

/// An input. A system is copied only as it becomes an [`Input`], once the interpreter has been let go.
pub enum Given {
    Loaded(Arc<elp::System>),
    Unread(Input),
}

impl From<Given> for Input {
    fn from(given: Given) -> Input {
        match given {
            Given::Loaded(system) => Input::from(&*system),
            Given::Unread(input) => input,
        }
    }
}

pub struct Request<'py> {
    inputs: std::vec::IntoIter<Bound<'py, PyAny>>,
    pub options: Options<'py>,
}

/// Refuses two keywords that were both given.
pub fn exclusive((one, has_one): (&str, bool), (other, has_other): (&str, bool)) -> PyResult<()> {
    if has_one && has_other {
        return Err(bad_value(format!("`{one}` cannot be used with `{other}`"), "leave out one of them"));
    }
    Ok(())
}

/// A workbench with the settings of the input and the limits of the call.
pub fn workbench(settings: &mut Options, limits: &mut Options) -> PyResult<Workbench> {
    let mut workbench = Workbench::new();
    settings.set("data", &mut workbench.data)?;
    settings.take::<Vec<String>>("facts")?.iter().flatten().for_each(|text| workbench.add_facts(text));
    settings.take::<Vec<String>>("symbols")?.iter().flatten().for_each(|tuple| workbench.add_atoms(tuple));
    settings.set("has_functions", &mut workbench.has_functions)?;
    settings.set("const", &mut workbench.constants)?;
    let (steps, parts) = (settings.take("steps")?, settings.take::<Vec<String>>("parts")?);
    let parts = parts.filter(|parts| !parts.is_empty());
    exclusive(("steps", steps.is_some()), ("parts", parts.is_some()))?;
    workbench.calls = steps.map(Calls::Steps).or(parts.map(Calls::Parts));
    declare(settings, &mut workbench)?;
    workbench.clingo = settings.take("clingo")?;
    workbench.prover = settings.take("prover")?;
    settings.set("allow_scripts", &mut workbench.allow_scripts)?;
    settings.require_all_taken()?;

    workbench.timeout = limits.take("timeout")?;
    workbench.max_rules = limits.take("max_rules")?;
    limits.set("max_refinements", &mut workbench.max_refinements)?;
    if let Some(Size(bytes)) = limits.take("max_memory")? {
        workbench.max_memory = bytes;
    }
    Ok(workbench)
}

/// Adds the keywords `inputs` and `outputs`, which an encoding and each call on it may have.
pub fn declare(options: &mut Options, workbench: &mut Workbench) -> PyResult<()> {
    workbench.inputs.extend(options.take::<Vec<String>>("inputs")?.unwrap_or_default());
    workbench.outputs.extend(options.take::<Vec<String>>("outputs")?.unwrap_or_default());
    Ok(())
}

impl<'py> Request<'py> {
    pub fn new(inputs: Vec<Bound<'py, PyAny>>, options: Options<'py>) -> Request<'py> {
        Request { inputs: inputs.into_iter(), options }
    }

    fn next(&mut self) -> PyResult<Bound<'py, PyAny>> {
        self.inputs.next().ok_or_else(|| PyTypeError::new_err("an input is missing"))
    }

    /// The next input: a system, a pair of a name and a text, or a list of paths.
    pub fn input(&mut self) -> PyResult<Given> {
        let input = self.next()?;
        if let Ok(system) = input.cast::<SystemHandle>() {
            return Ok(Given::Loaded(system.get().0.clone()));
        }
        if input.is_instance_of::<PyTuple>() {
            let (name, text) = <(String, String)>::read("text", &input)?;
            return Ok(Given::Unread(Input::text(name, text)));
        }
        Ok(Given::Unread(Vec::<PathBuf>::read("paths", &input)?.into()))
    }

    pub fn paths(&mut self) -> PyResult<Vec<PathBuf>> {
        Vec::read("paths", &self.next()?)
    }

    pub fn system(&mut self) -> PyResult<Arc<elp::System>> {
        Ok(self.next()?.cast::<SystemHandle>()?.get().0.clone())
    }

    pub fn revision(&mut self) -> PyResult<Arc<elp::Revision>> {
        Ok(self.next()?.cast::<RevisionHandle>()?.get().0.clone())
    }

    pub fn document(&mut self) -> PyResult<Arc<elp::Document>> {
        Ok(self.next()?.cast::<DocumentHandle>()?.get().0.clone())
    }

    pub fn selection(&mut self) -> PyResult<Selection> {
        let mut selection = Selection::default();
        self.options.set("atoms", &mut selection.atoms)?;
        self.options.set("mentioning", &mut selection.mentioning)?;
        self.options.set("all_hidden", &mut selection.all_hidden)?;
        Ok(selection)
    }

    pub fn forgetting(&mut self) -> PyResult<Forgetting> {
        let mut forgetting = Forgetting::default();
        forgetting.keep = self.options.take("keep")?;
        self.options.set("strategy", &mut forgetting.strategy)?;
        self.options.set("compact", &mut forgetting.compact)?;
        self.options.set("costs", &mut forgetting.costs)?;
        Ok(forgetting)
    }

    pub fn instances(&mut self) -> PyResult<InstanceOptions> {
        let mut instances = InstanceOptions::default();
        self.options.set("prove", &mut instances.prove)?;
        instances.obligations = self.options.take("obligations")?;
        instances.size = self.options.take("size")?;
        instances.guide = self.options.take("guide")?;
        self.options.set("assume", &mut instances.assume)?;
        Ok(instances)
    }

    /// Refuses what work on the source cannot promise.
    pub fn require_modular(&mut self) -> PyResult<()> {
        if self.options.take::<Costs>("costs")?.is_some_and(|costs| costs != Costs::Keep) {
            let hint = "leave out `costs`; or leave out `source`, to forget a choice on one instance";
            return Err(bad_value("work on the source keeps every cost", hint));
        }
        match self.options.take("keep")? {
            None | Some(Keep::Modular) => Ok(()),
            Some(keep) => Err(bad_value(
                format!("work on the source gives the modular guarantee, and not the {} one", keep.name()),
                "leave out `keep`; or leave out `source`, to forget on one instance",
            )),
        }
    }
}
