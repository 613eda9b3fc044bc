//! Forgetting from a ground system, and the questions about that.

use crate::failure::bad_value;
use crate::reply::Reply;
use crate::request::{Request, exclusive};
use crate::worker::{Job, job};
use elp::{ExplainOptions, ForgetOptions, Usage};
use pyo3::prelude::*;
use serde_json::{Value, json};

pub fn forget(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ForgetOptions::default();
    options.selection = request.selection()?;
    options.forgetting = request.forgetting()?;
    options.context = request.options.take("context")?;
    request.options.set("verify", &mut options.verify)?;
    options.operator = request.options.take("operator")?;
    options.construction = request.options.take("method")?;
    request.options.set("as_fork", &mut options.as_fork)?;
    exclusive(("operator", options.operator.is_some()), ("compact", options.forgetting.compact))?;
    if options.construction.is_some() && options.operator.is_none() {
        return Err(bad_value("`method` says how an operator's result is built", "give `operator` too"));
    }
    job(move |workbench| {
        let result = workbench.forget(input, &options)?;
        let reply = Reply::of(result.brief_json()).and("caveat", json!(result.caveat));
        let reply = reply.later("forgotten", move || json!(result.forgotten));
        Ok(reply.later("moves", move || json!(result.moves)).system(result.system))
    })
}

pub fn compare(request: &mut Request) -> PyResult<Job> {
    let (input, selection, forgetting) = (request.input()?, request.selection()?, request.forgetting()?);
    job(move |workbench| Ok(Reply::of(workbench.compare(input, &selection, &forgetting)?.json())))
}

fn rules_by_module(usages: &[Usage]) -> Value {
    usages.iter().map(|usage| (usage.module.as_str(), usage.rules)).collect()
}

pub fn explain(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ExplainOptions::default();
    options.selection = request.selection()?;
    options.forgetting = request.forgetting()?;
    options.context = request.options.take("context")?;
    request.options.set("tables", &mut options.tables)?;
    job(move |workbench| {
        let explanation = workbench.explain(input, &options)?;
        let mut object = explanation.json();
        if let Some(forecast) = &explanation.forecast {
            object["rules_before"] = json!(forecast.rules_before);
            for (at, atom) in forecast.atoms.iter().enumerate() {
                object["atoms"][at]["defined_in"] = rules_by_module(&atom.defined_in);
                object["atoms"][at]["read_in"] = rules_by_module(&atom.read_in);
            }
        }
        Ok(Reply::of(object))
    })
}

pub fn properties(request: &mut Request) -> PyResult<Job> {
    let (original, result, selection) = (request.input()?, request.input()?, request.selection()?);
    let context: Option<Vec<String>> = request.options.take("context")?;
    job(move |workbench| {
        let verdicts = match context {
            Some(context) => workbench.properties_within(original, result, &selection, &context)?,
            None => workbench.properties(original, result, &selection)?,
        };
        Ok(Reply::of(elp::properties_json(&verdicts)))
    })
}
