//! The commands that work on an encoding as it is written.

use super::output::{Target, drawn, graph_options, written};
use super::questions::equiv_options;
use super::systems::reconfigure_options;
use crate::failure::bad_value;
use crate::reply::{Entry, Reply};
use crate::request::Request;
use crate::worker::{Job, job};
use elp::phrases::too_large;
use elp::{EquivOptions, Level, Mode, Prospect, Revision, SourceEquivalence, SourceForgetOptions, SourceHideOptions};
use pyo3::prelude::*;
use serde_json::{Value, json};

pub fn read(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| workbench.read_source(input).map(|()| Reply::default()))
}

pub fn check(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    job(move |workbench| Ok(Reply::of(workbench.check_source(input)?.json())))
}

/// The result's JSON, and in words the instances that were searched.
fn revised(object: Value, verified: Option<elp::Bound>) -> Reply {
    Reply::of(object).and("bound", json!(verified.map(|bound| bound.to_string())))
}

/// What is done with a revision before the caller gets it: with `in_place`, its files are replaced.
fn settling(request: &mut Request) -> PyResult<impl Fn(Revision) -> elp::Result<Revision> + Send + use<>> {
    let in_place = request.options.take("in_place")?.unwrap_or(false);
    Ok(move |revision: Revision| if in_place { revision.save_in_place().map(|_| revision) } else { Ok(revision) })
}

/// The options that a report has too.
fn forget_options(request: &mut Request) -> PyResult<SourceForgetOptions> {
    let mut options = SourceForgetOptions::default();
    options.selection = request.selection()?;
    request.require_modular()?;
    request.options.set("strategy", &mut options.strategy)?;
    options.instances = request.instances()?;
    options.max_growth = request.options.take("max_growth")?;
    Ok(options)
}

pub fn forget(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, forget_options(request)?);
    request.options.set("verify", &mut options.verify)?;
    let settle = settling(request)?;
    job(move |workbench| {
        let result = workbench.forget_source(input, &options)?;
        let reply = revised(result.json(), result.verified).and("assumed", json!(result.assumed.to_string()));
        Ok(reply.revision(settle(result.revision)?))
    })
}

pub fn hide(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = SourceHideOptions::default();
    options.selection = request.selection()?;
    request.options.set("strategy", &mut options.strategy)?;
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    let settle = settling(request)?;
    job(move |workbench| {
        let result = workbench.hide_source(input, &options)?;
        Ok(revised(result.hidden_json(), result.verified).revision(settle(result.revision)?))
    })
}

pub fn reconfigure(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, reconfigure_options(request)?);
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    let settle = settling(request)?;
    job(move |workbench| {
        let result = workbench.reconfigure_source(input, &options)?;
        Ok(revised(result.reconfigured_json(), result.verified).revision(settle(result.revision)?))
    })
}

pub fn join(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, elp::SourceJoinOptions::default());
    request.options.set("rename_hidden", &mut options.rename_hidden)?;
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    job(move |workbench| {
        let result = workbench.join_source(input, &options)?;
        Ok(revised(result.json(), result.verified).revision(result.revision))
    })
}

pub fn split(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, elp::SourceSplitOptions::default());
    request.options.set("atoms", &mut options.predicates)?;
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    let settle = settling(request)?;
    job(move |workbench| {
        let split = workbench.split_source(input, &options)?;
        Ok(revised(split.json(), split.result.verified).revision(settle(split.result.revision)?))
    })
}

pub fn rename(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, elp::RenameOptions::default());
    (options.predicate, options.name) = (request.options.require("predicate")?, request.options.require("name")?);
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    let settle = settling(request)?;
    job(move |workbench| {
        let renamed = workbench.rename(input, &options)?;
        Ok(revised(renamed.json(), renamed.result.verified).revision(settle(renamed.result.revision)?))
    })
}

pub fn extract(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, elp::ExtractOptions::default());
    (options.body, options.name) = (request.options.require("body")?, request.options.require("name")?);
    request.options.set("verify", &mut options.verify)?;
    options.instances = request.instances()?;
    let settle = settling(request)?;
    job(move |workbench| {
        let extracted = workbench.extract(input, &options)?;
        Ok(revised(extracted.json(), extracted.result.verified).revision(settle(extracted.result.revision)?))
    })
}

pub fn embed(request: &mut Request) -> PyResult<Job> {
    let (input, part) = (request.input()?, request.options.require("part")?);
    job(move |workbench| Ok(Reply::of(json!(workbench.embed_source(input, part)?))))
}

pub fn explain(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = elp::SourceExplainOptions::default();
    options.selection = request.selection()?;
    options.guide = request.options.take("guide")?;
    job(move |workbench| {
        let explained = workbench.explain_source_with(input, &options)?;
        let mut object = elp::predicates_json(&explained, workbench.max_rules);
        // Here the limit is named even if it is the default.
        for (at, one) in explained.iter().enumerate() {
            if let Prospect::TooLarge(limit) = one.prospect {
                object["predicates"][at]["reason"] = json!(too_large(Some(limit)));
            }
        }
        Ok(Reply::of(object))
    })
}

fn compared(answer: &SourceEquivalence, options: &EquivOptions, mode: Mode) -> Reply {
    let bound = format!("{}{}", answer.bound, answer.constants);
    Reply::of(answer.json(options)).and("mode", json!(mode.name())).and("bound", json!(bound))
}

pub fn equiv(request: &mut Request) -> PyResult<Job> {
    let (left, right, options) = (request.input()?, request.input()?, equiv_options(request)?);
    let mode = request.options.take("mode")?.unwrap_or(Mode::Modular);
    if !matches!(mode, Mode::Modular | Mode::Strong) {
        let message = "encodings are compared on instances, which is the modular mode, or in the strong mode";
        return Err(bad_value(message, "leave out `mode`; or leave out `source`, to compare ground programs"));
    }
    let instances = request.instances()?;
    job(move |workbench| {
        let answer = match mode {
            Mode::Strong => workbench.strong_equiv_source(left, right, &options, &instances)?,
            _ => workbench.equiv_source(left, right, &options, &instances)?,
        };
        Ok(compared(&answer, &options, mode))
    })
}

pub fn equiv_against(request: &mut Request) -> PyResult<Job> {
    let (paths, options, instances) = (request.paths()?, equiv_options(request)?, request.instances()?);
    let version: String = request.options.take("against")?.unwrap_or_default();
    job(move |workbench| {
        Ok(compared(&workbench.equiv_against(&version, &paths, &options, &instances)?, &options, Mode::Modular))
    })
}

pub fn graph(request: &mut Request) -> PyResult<Job> {
    let (input, mut options) = (request.input()?, graph_options(request, Level::Predicates)?);
    request.options.set("atoms", &mut options.around)?;
    options.depth = request.options.take("depth")?;
    job(move |workbench| Ok(drawn(workbench.graph_source(input, &options)?)))
}

pub fn report(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, forget_options(request)?);
    job(move |workbench| {
        let report = workbench.report_source(input, &options)?;
        Ok(Reply::of(report.json()).and("problems", json!(report.checked.problems)).document(report.document))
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
        Ok(written(revision.save(&destination)?).and("warnings", json!(revision.warnings_for_copy())))
    })
}

pub fn save_in_place(request: &mut Request) -> PyResult<Job> {
    let revision = request.revision()?;
    job(move |_| {
        let changed: Vec<String> = revision.save_in_place()?.iter().map(|path| path.display().to_string()).collect();
        Ok(Reply::of(json!({ "changed": changed })))
    })
}
