//! Loading a system, and the commands that give one without changing a rule.

use crate::reply::Reply;
use crate::request::Request;
use crate::worker::{Job, job};
use elp::{HideOptions, JoinOptions, ReconfigureOptions};
use pyo3::prelude::*;
use serde_json::json;

pub fn load(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| Ok(Reply::default().system(workbench.load(input)?)))
}

pub fn atoms(request: &mut Request) -> PyResult<Job> {
    let (system, role) = (request.system()?, request.options.require("role")?);
    job(move |_| Ok(Reply::of(json!({ "atoms": system.atoms(role) }))))
}

pub fn join(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = JoinOptions::default();
    request.options.set("only", &mut options.only)?;
    request.options.set("rename_hidden", &mut options.rename_hidden)?;
    job(move |workbench| Ok(Reply::default().system(workbench.join(input, &options)?.system)))
}

pub fn convert(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| {
        let converted = workbench.convert(input, elp::Format::Lp)?;
        Ok(Reply::of(converted.json()).system(converted.system))
    })
}

pub fn split(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| Ok(Reply::default().system(workbench.split(input)?.system)))
}

pub fn reconfigure_options(request: &mut Request) -> PyResult<ReconfigureOptions> {
    let mut options = ReconfigureOptions::default();
    options.selection = request.selection()?;
    request.options.set("strategy", &mut options.strategy)?;
    Ok(options)
}

pub fn reconfigure(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, reconfigure_options(request)?);
    job(move |workbench| {
        let result = workbench.reconfigure(input, &options)?;
        Ok(Reply::default().system(result.system).later("moves", move || json!(result.moves)))
    })
}

pub fn hide(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = HideOptions::default();
    options.selection = request.selection()?;
    request.options.set("strategy", &mut options.strategy)?;
    request.options.set("verify", &mut options.verify)?;
    job(move |workbench| {
        let result = workbench.hide(input, &options)?;
        let reply = Reply::of(result.brief_json());
        let reply = reply.and("claim", json!(result.guarantee.meaning())).and("caveat", json!(result.caveat));
        let reply = reply.later("hidden", move || json!(result.hidden)).later("moves", move || json!(result.moves));
        Ok(reply.system(result.system))
    })
}
