//! The commands that work on an encoding as it is written.

use super::output::{Target, drawn, graph_options, written};
use super::questions::equiv_options;
use super::systems::reconfigure_options;
use crate::failure::bad_value;
use crate::reply::{Entry, Reply};
use crate::request::Request;
use crate::worker::{Job, job};
use elp::words::role_name;
use elp::{Kept, Level, Mode, PredicateExplanation, Prospect, Removal};
use elp::{SourceForgetOptions, SourceHideOptions, SourceMove};
use pyo3::prelude::*;
use serde_json::{Value, json};

pub fn read(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| workbench.read_source(input).map(|()| Reply::default()))
}

pub fn check(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| Ok(Reply::of(json!({ "problems": workbench.check_source(input)?.problems }))))
}

fn methods(removal: &Removal) -> Vec<&'static str> {
    removal.methods.iter().map(|method| method.name()).collect()
}

fn kept_json(kept: &Kept) -> Value {
    let location = kept.statement.location.as_ref();
    json!({
        "predicate": kept.predicate,
        "reason": format!("it {}", kept.reason.message()),
        "kind": kept.reason.name(),
        "rule": kept.statement.text,
        "file": location.map(|location| &location.file),
        "line": location.map(|location| location.line),
    })
}

/// What every revised encoding has.
fn revised_json(moves: &[SourceMove], verified: Option<elp::Bound>) -> Value {
    json!({
        "moves": moves,
        "verified": verified.is_some(),
        "size": verified.map(|bound| bound.size),
        "bound": verified.map(|bound| bound.to_string()),
    })
}

/// The options that a report has too.
fn forget_options(request: &mut Request) -> PyResult<SourceForgetOptions> {
    let mut options = SourceForgetOptions::default();
    options.selection = request.selection()?;
    request.require_modular()?;
    request.options.set("strategy", &mut options.strategy)?;
    options.instances = request.instances()?;
    Ok(options)
}

pub fn forget(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, forget_options(request)?);
    request.options.set("verify", &mut options.verify)?;
    job(move |workbench| {
        let result = workbench.forget_source(input, &options)?;
        let mut object = revised_json(&result.moves, result.verified);
        object["methods"] = result.forgotten.iter().map(|gone| (gone.predicate.as_str(), methods(gone))).collect();
        object["kept"] = result.kept.iter().map(kept_json).collect();
        object["statements"] = json!(result.statements);
        object["assumed"] = json!(result.assumed.to_string());
        object["constants"] = json!(result.constants);
        object["ground_rules"] = json!(result.ground_rules);
        Ok(Reply::of(object).revision(result.revision))
    })
}

pub fn hide(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = SourceHideOptions::default();
    options.selection = request.selection()?;
    request.options.set("strategy", &mut options.strategy)?;
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    job(move |workbench| {
        let result = workbench.hide_source(input, &options)?;
        let mut object = revised_json(&result.moves, result.verified);
        object["hidden"] = json!(result.predicates);
        Ok(Reply::of(object).revision(result.revision))
    })
}

pub fn reconfigure(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, reconfigure_options(request)?);
    job(move |workbench| {
        let result = workbench.reconfigure_source(input, &options)?;
        Ok(Reply::of(revised_json(&result.moves, None)).revision(result.revision))
    })
}

fn predicate_json(explained: &PredicateExplanation) -> Value {
    let mut object = json!({ "predicate": explained.predicate, "role": role_name(Some(explained.role)) });
    match &explained.prospect {
        Prospect::Goes(removal) => {
            object["methods"] = json!(methods(removal));
            object["rules_before"] = json!(removal.statements[0]);
            object["rules_after"] = json!(removal.statements[1]);
        }
        Prospect::Stays(kept) => object["kept"] = kept_json(kept),
        Prospect::TooLarge(limit) => {
            let reason = format!("the result would pass max_rules={limit}");
            object["kept"] = json!({ "predicate": explained.predicate, "reason": reason, "kind": "limit" });
        }
    }
    object
}

pub fn explain(request: &mut Request) -> PyResult<Job> {
    let (input, selection) = (request.input()?, request.selection()?);
    job(move |workbench| {
        let predicates: Value = workbench.explain_source(input, &selection)?.iter().map(predicate_json).collect();
        Ok(Reply::of(json!({ "predicates": predicates })))
    })
}

pub fn equiv(request: &mut Request) -> PyResult<Job> {
    let (left, right, options) = (request.input()?, request.input()?, equiv_options(request)?);
    if request.options.take::<Mode>("mode")?.is_some_and(|mode| mode != Mode::Modular) {
        let message = "encodings are compared on instances, which is the modular mode";
        return Err(bad_value(message, "leave out `mode`; or leave out `source`, to compare ground programs"));
    }
    let instances = request.instances()?;
    job(move |workbench| {
        let answer = workbench.equiv_source(left, right, &options, &instances)?;
        Ok(Reply::of(json!({
            "holds": answer.holds(),
            "mode": Mode::Modular.name(),
            "counterexample": answer.counterexample,
            "size": answer.bound.size,
            "bound": format!("{}{}", answer.bound, answer.constants),
        })))
    })
}

pub fn graph(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, graph_options(request, Level::Predicates)?);
    job(move |workbench| Ok(drawn(workbench.graph_source(input, &options)?)))
}

pub fn report(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, forget_options(request)?);
    job(move |workbench| {
        let report = workbench.report_source(input, &options)?;
        let object = json!({
            "problems": report.checked.problems,
            "guarantee": report.result.as_ref().map(|result| result.guarantee.name()),
            "verified": report.result.is_some_and(|result| result.verified.is_some()),
        });
        Ok(Reply::of(object).document(report.document))
    })
}

pub fn diff(request: &mut Request) -> PyResult<Job> {
    let revision = request.revision()?;
    job(move |_| Ok(Reply::default().with("diff", Entry::Bytes(revision.diff()?))))
}

pub fn save(request: &mut Request) -> PyResult<Job> {
    let (revision, target) = (request.revision()?, Target::new(request)?);
    let as_diff = request.options.take("diff")?.unwrap_or(false);
    job(move |_| {
        let destination = target.destination()?;
        if as_diff {
            revision.save_diff(&destination)?;
            return Ok(written(destination.path().to_path_buf()));
        }
        Ok(written(revision.save(&destination)?))
    })
}
