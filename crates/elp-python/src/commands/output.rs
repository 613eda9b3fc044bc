//! Systems as texts, pictures and files.

use crate::options::Output;
use crate::reply::{Entry, Reply};
use crate::request::Request;
use crate::worker::{Job, job};
use elp::{Destination, Drawing, Format, GraphOptions, JoinOptions, Level, PictureFormat, ReportOptions};
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;

/// Where to write. It is checked in the job, since that touches the disk.
pub struct Target {
    path: PathBuf,
    force: bool,
}

impl Target {
    pub fn new(request: &mut Request) -> PyResult<Target> {
        Ok(Target { path: request.options.require("path")?, force: request.options.take("force")?.unwrap_or(false) })
    }

    pub fn destination(self) -> elp::Result<Destination> {
        Destination::new(self.path, self.force)
    }
}

pub fn written(path: PathBuf) -> Reply {
    Reply::default().with("written", Entry::Path(path))
}

pub fn program(request: &mut Request) -> PyResult<Job> {
    let (system, output) = (request.system()?, request.options.take("to")?);
    job(move |workbench| {
        let text = match output.unwrap_or(Output::Rules(Format::Lp)) {
            Output::Rules(format) => workbench.join_text(&system, format)?,
            Output::HtModels => workbench.ht_models(&workbench.join(&*system, &JoinOptions::default())?.system)?.text,
        };
        Ok(Reply::text(text))
    })
}

pub fn text(request: &mut Request) -> PyResult<Job> {
    let (system, output) = (request.system()?, request.options.take("to")?);
    job(move |workbench| {
        let text = match output {
            None => workbench.text(&system, None)?,
            Some(Output::Rules(format)) => workbench.text(&system, Some(format))?,
            Some(Output::HtModels) => workbench.ht_models(&system)?.text,
        };
        Ok(Reply::text(text))
    })
}

pub fn manifest(request: &mut Request) -> PyResult<Job> {
    let system = request.system()?;
    job(move |_| Ok(Reply::of(system.manifest()?)))
}

pub fn embed(request: &mut Request) -> PyResult<Job> {
    let (system, part) = (request.system()?, request.options.require("part")?);
    job(move |workbench| Ok(Reply::of(json!(workbench.embed(&system, part)?))))
}

pub fn save(request: &mut Request) -> PyResult<Job> {
    let (system, target) = (request.system()?, Target::new(request)?);
    // Under that name, nothing else could be read back.
    let is_named_ht = target.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ht"));
    let output = request.options.take("to")?.or(is_named_ht.then_some(Output::HtModels));
    job(move |workbench| {
        let destination = target.destination()?;
        let path = match output {
            None => workbench.save(&system, None, &destination)?,
            Some(Output::Rules(format)) => workbench.save(&system, Some(format), &destination)?,
            Some(Output::HtModels) => {
                workbench.ht_models(&system)?.save(&destination)?;
                destination.path().to_path_buf()
            }
        };
        Ok(written(path))
    })
}

pub fn save_document(request: &mut Request) -> PyResult<Job> {
    let (document, target) = (request.document()?, Target::new(request)?);
    job(move |_| {
        let destination = target.destination()?;
        document.save(&destination)?;
        Ok(written(destination.path().to_path_buf()))
    })
}

pub fn graph_options(request: &mut Request, default_level: Level) -> PyResult<GraphOptions> {
    let mut options = GraphOptions::default();
    options.by = request.options.take("by")?.unwrap_or(default_level);
    options.format = request.options.take("format")?.unwrap_or(PictureFormat::Dot);
    Ok(options)
}

pub fn drawn(drawing: Drawing) -> Reply {
    Reply::of(json!(drawing.picture)).document(drawing.document)
}

pub fn graph(request: &mut Request) -> PyResult<Job> {
    let (input, options) = (request.input()?, graph_options(request, Level::Modules)?);
    job(move |workbench| Ok(drawn(workbench.graph(input, &options)?)))
}

pub fn report(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ReportOptions::default();
    options.selection = request.selection()?;
    options.forgetting = request.forgetting()?;
    job(move |workbench| {
        let report = workbench.report(input, &options)?;
        Ok(Reply::of(report.json()).and("problems", json!(report.problems)).document(report.document))
    })
}

pub fn init(request: &mut Request) -> PyResult<Job> {
    let files = request.paths()?;
    let folder: PathBuf = request.options.take("folder")?.unwrap_or_default();
    job(move |workbench| Ok(Reply::of(workbench.init(&files, &folder)?.manifest)))
}

pub fn schema() -> PyResult<Job> {
    job(|_| Ok(Reply::of(elp::schema())))
}
