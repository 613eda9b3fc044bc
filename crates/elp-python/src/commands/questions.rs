//! The commands that answer a question about ground systems.

use crate::reply::Reply;
use crate::request::{Request, exclusive};
use crate::worker::{Job, job};
use elp::{EquivOptions, ResolveOptions, SolveOptions};
use pyo3::prelude::*;
use serde_json::json;

/// About what an atom of a model takes on its way into a `frozenset`.
const BYTES_PER_ATOM: u64 = 200;

pub fn check(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| Ok(Reply::of(workbench.check(input)?.json())))
}

pub fn theorem(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let forgotten: Vec<String> = request.options.take("atoms")?.unwrap_or_default();
    job(move |workbench| Ok(Reply::of(workbench.theorem(input, &forgotten)?.json())))
}

/// The options that both semantics have.
fn model_options(request: &mut Request) -> PyResult<SolveOptions> {
    let mut options = SolveOptions::default();
    options.facts = request.options.take("facts")?;
    request.options.set("hidden", &mut options.hidden)?;
    Ok(options)
}

pub fn solve(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, model_options(request)?);
    request.options.set("opt_mode", &mut options.opt_mode)?;
    options.models = request.options.take("models")?.unwrap_or(options.opt_mode.default_models());
    options.bytes_per_atom = BYTES_PER_ATOM;
    request.options.set("solver", &mut options.solver)?;
    job(move |workbench| Ok(Reply::of(json!(workbench.solve(input, &options)?))))
}

pub fn well_founded(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, model_options(request)?);
    job(move |workbench| Ok(Reply::of(json!(workbench.well_founded(input, &options)?))))
}

/// The options that a comparison has on the source too.
pub fn equiv_options(request: &mut Request) -> PyResult<EquivOptions> {
    let mut options = EquivOptions::default();
    request.options.set("ignoring", &mut options.ignoring)?;
    request.options.set("hidden", &mut options.hidden)?;
    options.context = request.options.take("context")?;
    request.options.set("entails", &mut options.entails)?;
    request.options.set("costs", &mut options.costs)?;
    Ok(options)
}

pub fn equiv(request: &mut Request) -> PyResult<Job> {
    let (left, right, mut options) = (request.input()?, request.input()?, equiv_options(request)?);
    request.options.set("mode", &mut options.mode)?;
    job(move |workbench| Ok(Reply::of(workbench.equiv(left, right, &options)?.json(&options))))
}

pub fn resolve(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ResolveOptions::default();
    options.constraints = request.options.take("constraints")?;
    request.options.set("give_up", &mut options.give_up)?;
    request.options.set("protect", &mut options.protect)?;
    request.options.set("compromises", &mut options.compromises)?;
    request.options.set("agreements", &mut options.agreements)?;
    request.options.set("max_attempts", &mut options.max_attempts)?;
    exclusive(("give_up", !options.give_up.is_empty()), ("protect", !options.protect.is_empty()))?;
    job(move |workbench| Ok(Reply::of(workbench.resolve(input, &options)?.json())))
}
