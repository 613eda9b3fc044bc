//! Each command reads its arguments, and gives the job that makes its one call and replies with the result's JSON.

mod forget;
mod output;
mod questions;
mod source;
mod systems;

use crate::request::Request;
use crate::worker::Job;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn prepare(command: &str, request: &mut Request) -> PyResult<Job> {
    match command {
        "load" => systems::load(request),
        "atoms" => systems::atoms(request),
        "join" => systems::join(request),
        "convert" => systems::convert(request),
        "split" => systems::split(request),
        "reconfigure" => systems::reconfigure(request),
        "hide" => systems::hide(request),
        "forget" => forget::forget(request),
        "compare" => forget::compare(request),
        "explain" => forget::explain(request),
        "properties" => forget::properties(request),
        "check" => questions::check(request),
        "theorem" => questions::theorem(request),
        "solve" => questions::solve(request),
        "well_founded" => questions::well_founded(request),
        "equiv" => questions::equiv(request),
        "resolve" => questions::resolve(request),
        "program" => output::program(request),
        "text" => output::text(request),
        "manifest" => output::manifest(request),
        "embed" => output::embed(request),
        "save" => output::save(request),
        "graph" => output::graph(request),
        "report" => output::report(request),
        "init" => output::init(request),
        "schema" => output::schema(),
        "save_document" => output::save_document(request),
        "read_source" => source::read(request),
        "check_source" => source::check(request),
        "forget_source" => source::forget(request),
        "hide_source" => source::hide(request),
        "reconfigure_source" => source::reconfigure(request),
        "join_source" => source::join(request),
        "split_source" => source::split(request),
        "rename_source" => source::rename(request),
        "extract_source" => source::extract(request),
        "embed_source" => source::embed(request),
        "explain_source" => source::explain(request),
        "equiv_source" => source::equiv(request),
        "equiv_against" => source::equiv_against(request),
        "graph_source" => source::graph(request),
        "report_source" => source::report(request),
        "diff" => source::diff(request),
        "save_in_place" => source::save_in_place(request),
        "save_revision" => source::save(request),
        _ => Err(PyValueError::new_err(format!("there is no command `{command}`"))),
    }
}
