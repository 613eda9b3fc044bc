//! Forgetting the predicates of a case, with the library or with a binary.

use super::{Case, Selection};
use elp_encoding::{Encoding, Predicate};
use elp_forget::source::{File, Method, Outside, Reason, forget};
use serde_json::Value;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);
/// Far more than a result needs that clingo could check in time.
const MAX_RULES: usize = 2_000;
const STACK_BYTES: usize = 16 << 20;

/// Who does the rewriting.
#[derive(Clone, Debug)]
pub enum Rewriter {
    /// `elp_forget::source::forget`. It is given hidden predicates by name.
    Library,
    /// `elp forget --source`, of the binary at this path.
    Binary(PathBuf),
}

/// The result of forgetting.
#[derive(Clone, Debug)]
pub struct Rewriting {
    /// The new encoding.
    pub text: String,
    /// The predicates that went.
    pub gone: Vec<Predicate>,
    /// Those that went because they were named. An instance has no facts for them, even if they were inputs.
    pub waived: Vec<Predicate>,
    /// Whether it took no method but `drop`.
    pub only_drops: bool,
}

/// Why there is no result.
#[derive(Clone, Debug)]
pub enum NoResult {
    /// No predicate can go, or the result would pass the limit.
    Kept,
    /// The rewriter reported this error, crashed, or did not end.
    Broken(String),
}

impl Rewriter {
    /// The binary of `ELP_BINARY`, or else the library.
    pub fn from_environment() -> Rewriter {
        std::env::var_os("ELP_BINARY").map_or(Rewriter::Library, |path| Rewriter::Binary(path.into()))
    }

    /// Forgets the selected predicates.
    pub fn rewrite(&self, case: &Case) -> Result<Rewriting, NoResult> {
        let selected = case.selected();
        if selected.is_empty() {
            return Err(NoResult::Kept);
        }
        let rewriting = match self {
            Rewriter::Library => by_library(case, selected),
            Rewriter::Binary(path) => by_binary(path, case, &selected),
        }?;
        if rewriting.gone.is_empty() { Err(NoResult::Kept) } else { Ok(rewriting) }
    }
}

/// The result of work on another thread, which is left behind if it does not end.
fn patiently<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, NoResult> {
    let (sender, receiver) = channel();
    let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
    builder.spawn(move || _ = sender.send(work())).expect("a thread starts");
    receiver.recv_timeout(PATIENCE).map_err(|error| match error {
        RecvTimeoutError::Timeout => NoResult::Broken("it does not end".to_string()),
        RecvTimeoutError::Disconnected => NoResult::Broken("it panics".to_string()),
    })
}

fn by_library(case: &Case, selected: Vec<Predicate>) -> Result<Rewriting, NoResult> {
    let encoding = Encoding::parse(case.text()).map_err(|error| NoResult::Broken(error.to_string()))?;
    let data = case.declared.iter().cloned().collect();
    let outside = Outside { data, max_rules: Some(MAX_RULES), ..Outside::default() };
    let outcome = patiently(move || forget(&[File::new(&encoding)], &selected, &outside))?;
    let mut result = outcome.map_err(|error| match error.to_string() {
        message if message.contains("limit") => NoResult::Kept,
        message => NoResult::Broken(message),
    })?;
    if let Some((_, obstacle)) = result.kept.iter().find(|(_, obstacle)| obstacle.reason == Reason::OurFault) {
        return Err(NoResult::Broken(obstacle.statement.clone()));
    }
    let gone: Vec<Predicate> = result.forgotten.iter().map(|removal| removal.predicate.clone()).collect();
    let only_drops = result.forgotten.iter().flat_map(|removal| &removal.methods).all(|&method| method == Method::Drop);
    Ok(Rewriting { text: result.texts.remove(0), waived: gone.clone(), gone, only_drops })
}

fn command(binary: &Path, case: &Case, selected: &[Predicate], folder: &Path) -> Command {
    let written = |name: &str, text: String| {
        std::fs::write(folder.join(name), text).expect("a file is written");
        folder.join(name)
    };
    let mut command = Command::new(binary);
    command.arg("forget").arg(written("case.lp", case.text())).args(["--source", "--json", "--quiet"]);
    command.arg(format!("--max-rules={MAX_RULES}"));
    match case.selection {
        Selection::Named(_) => command.args(selected.iter().map(|predicate| format!("-a={predicate}"))),
        Selection::Hidden => command.arg("--all-hidden"),
    };
    if !case.declared.is_empty() {
        let fact = |predicate: &Predicate| format!("{}({}).\n", predicate.name, vec!["1"; predicate.arity].join(","));
        command.arg("--data").arg(written("data.lp", case.declared.iter().map(fact).collect()));
    }
    command
}

fn by_binary(binary: &Path, case: &Case, selected: &[Predicate]) -> Result<Rewriting, NoResult> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut command = command(binary, case, selected, folder.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("ELP_BINARY starts");
    let mut pipe = child.stdout.take().expect("a pipe");
    let output = patiently(move || {
        let mut output = String::new();
        _ = pipe.read_to_string(&mut output);
        output
    });
    if output.is_err() {
        _ = child.kill();
    }
    let status = child.wait().expect("ELP_BINARY ends");
    let report: Value = serde_json::from_str(&output?).unwrap_or_default();
    match status.code() {
        Some(0) => Ok(reported(&report, case)),
        Some(1 | 3) => Err(NoResult::Kept),
        _ => Err(NoResult::Broken(format!("{status}: {}", report["error"]))),
    }
}

fn reported(report: &Value, case: &Case) -> Rewriting {
    let predicate = |text: &Value| {
        let (name, arity) = text.as_str()?.rsplit_once('/')?;
        Some(Predicate::new(name, arity.parse().ok()?))
    };
    let gone: Vec<Predicate> = report["forgotten"].as_array().into_iter().flatten().filter_map(predicate).collect();
    let mut files = report["files"].as_object().into_iter().flatten();
    let text = files.find(|(name, _)| name.ends_with("case.lp")).and_then(|(_, text)| text.as_str());
    let lists = report["methods"].as_object().into_iter().flatten().filter_map(|(_, methods)| methods.as_array());
    Rewriting {
        text: text.expect("the report has the new text").to_string(),
        waived: if case.selection == Selection::Hidden { Vec::new() } else { gone.clone() },
        gone,
        only_drops: lists.flatten().all(|method| method == Method::Drop.name()),
    }
}
