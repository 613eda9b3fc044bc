//! The options that several commands share, and what they mean to the library.

use crate::failure::{Exit, Failure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use elp::{Calls, Costs, Destination, Keep, Strategy, Workbench};
use std::path::PathBuf;
use std::time::Duration;

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a positive number of seconds".to_string())
}

/// A size such as `512M`, `1.5G` or `8GiB`, in powers of 1,024.
pub fn bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let factor: Option<u64> = match unit.to_ascii_uppercase().as_str() {
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        "T" | "TB" | "TIB" => Some(1 << 40),
        _ => None,
    };
    match (number.trim().parse::<f64>(), factor) {
        (Ok(number), Some(factor)) if number > 0.0 => Ok((number * factor as f64).ceil() as u64),
        _ => Err("expected a positive size with a unit, such as 512M or 8G".to_string()),
    }
}

fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().to_string(), value.to_string()))
        .ok_or_else(|| "expected NAME=TERM".to_string())
}

/// A parser for the items, by their names.
pub fn one_of<T: Copy + Send + Sync + 'static>(items: Vec<(&'static str, T)>) -> impl TypedValueParser<Value = T> {
    let names: Vec<&'static str> = items.iter().map(|item| item.0).collect();
    PossibleValuesParser::new(names)
        .try_map(move |name| items.iter().find(|item| item.0 == name).map(|item| item.1).ok_or("unknown name"))
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Globals {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Print no summary; warnings and errors still appear
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Set a constant, overriding the manifest and `#const`
    #[arg(short = 'c', long = "const", global = true, value_name = "NAME=TERM", value_parser = assignment)]
    pub constants: Vec<(String, String)>,
    /// Ground every module with the facts of this file too
    #[arg(long, global = true, value_name = "FILE")]
    pub data: Vec<PathBuf>,
    /// With --source or init: instances may have facts for these predicates, though they have rules
    #[arg(
        long = "inputs",
        id = "declared_inputs",
        global = true,
        value_name = "PREDICATES",
        allow_hyphen_values = true
    )]
    pub inputs: Vec<String>,
    /// With --source or init: other files or a host program read these predicates
    #[arg(
        long = "outputs",
        id = "declared_outputs",
        global = true,
        value_name = "PREDICATES",
        allow_hyphen_values = true
    )]
    pub outputs: Vec<String>,
    /// Ground `base` with `check(0)`, then `step(t)` with `check(t)` for t = 1 to N, a module each
    #[arg(long, global = true, value_name = "N")]
    pub steps: Option<usize>,
    /// Ground these parts in one call, such as 'a, b(1)', as a module; repeat it for each call, in order
    #[arg(long = "part", global = true, value_name = "PARTS", conflicts_with = "steps")]
    pub parts: Vec<String>,
    /// The command that runs clingo [default: clingo, gringo or python3 -m clingo]
    #[arg(long, global = true, env = "ELP_CLINGO", hide_env_values = true, value_name = "CMD")]
    pub clingo: Option<String>,
    /// The command that runs the SMT solver, for proofs with --source [default: z3]
    #[arg(long, global = true, env = "ELP_PROVER", hide_env_values = true, value_name = "CMD")]
    pub prover: Option<String>,
    /// Let clingo run `#script` code
    #[arg(long, global = true)]
    pub allow_scripts: bool,
    /// Limit the result and the work in progress [default: 100,000 plus ten times the input's rules]
    #[arg(long, global = true, value_name = "N")]
    pub max_rules: Option<usize>,
    /// Limit the refinements of one proof
    #[arg(long, global = true, value_name = "N", default_value_t = elp::DEFAULT_REFINEMENTS)]
    pub max_refinements: usize,
    /// Limit the memory of clingo and of what is kept of its output, such as 512M or 8G [default: 2G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    pub max_memory: Option<u64>,
    /// Limit the whole run, clingo included
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl Globals {
    /// A workbench with these settings. The time starts to run now, for all of its calls together.
    pub fn workbench(&self) -> Workbench {
        let mut workbench = Workbench::new();
        workbench.clingo = self.clingo.clone();
        workbench.prover = self.prover.clone();
        workbench.allow_scripts = self.allow_scripts;
        workbench.constants = self.constants.clone();
        workbench.data = self.data.clone();
        workbench.inputs = self.inputs.clone();
        workbench.outputs = self.outputs.clone();
        workbench.calls = match self.steps {
            Some(horizon) => Some(Calls::Steps(horizon)),
            None => (!self.parts.is_empty()).then(|| Calls::Parts(self.parts.clone())),
        };
        workbench.max_rules = self.max_rules;
        workbench.max_refinements = self.max_refinements;
        workbench.max_memory = self.max_memory.unwrap_or(elp::DEFAULT_MAX_MEMORY);
        workbench.timeout = self.timeout;
        if let Some(timeout) = self.timeout {
            workbench.cancel = workbench.cancel.with_timeout(timeout);
        }
        workbench
    }
}

#[derive(Args)]
pub struct Inputs {
    /// A manifest, a program, a fork, or `-`. Several text files are one program, as for clingo; several
    /// manifests, aspif or smodels files are modules to link
    #[arg(value_name = "INPUT", required = true)]
    pub paths: Vec<PathBuf>,
}

impl From<Inputs> for elp::Input {
    fn from(inputs: Inputs) -> elp::Input {
        inputs.paths.into()
    }
}

#[derive(Args)]
pub struct Atoms {
    /// Atoms such as `a`, `-a`, `p(1,"x")`, `p/2` or `p(_,ada)`; repeat it, or separate them with commas
    #[arg(short, long = "atoms", value_name = "ATOMS", allow_hyphen_values = true)]
    pub atoms: Vec<String>,
}

#[derive(Args)]
pub struct Selection {
    #[command(flatten)]
    pub listed: Atoms,
    /// Every atom that has this term among its arguments, at any depth
    #[arg(long, value_name = "TERM", allow_hyphen_values = true)]
    pub mentioning: Vec<String>,
    /// Every hidden atom
    #[arg(long)]
    pub all_hidden: bool,
}

impl From<Selection> for elp::Selection {
    fn from(given: Selection) -> elp::Selection {
        let mut selection = elp::Selection::default();
        selection.atoms = given.listed.atoms;
        selection.mentioning = given.mentioning;
        selection.all_hidden = given.all_hidden;
        selection
    }
}

#[derive(Args, Clone)]
pub struct Context {
    /// Let added rules and facts mention only these atoms; '' allows none
    #[arg(long = "context", id = "context", value_name = "ATOMS", allow_hyphen_values = true)]
    lists: Option<Vec<String>>,
}

impl Context {
    pub fn lists(self) -> Option<Vec<String>> {
        self.lists
    }

    /// Refuses a context for `--source`.
    pub fn require_none(&self) -> Result<(), Failure> {
        match self.lists {
            None => Ok(()),
            Some(_) => Err(Failure::new(
                Exit::BadInput,
                "--source gives the modular guarantee, for facts over the inputs, and so takes no --context",
                "leave out --context; or leave out --source, to forget on one instance",
            )),
        }
    }
}

#[derive(Args)]
pub struct Target {
    /// Write to this path: a file for a program, a folder for a system
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Replace an existing output
    #[arg(long)]
    pub force: bool,
}

impl Target {
    /// The path to write to, if any. Asked for before the work, so that a refusal comes at once.
    pub fn destination(&self) -> elp::Result<Option<Destination>> {
        let path = self.output.as_ref().filter(|path| path.as_os_str() != "-");
        path.map(|path| Destination::new(path, self.force)).transpose()
    }

    /// What the path's name ends in.
    pub fn extension(&self) -> Option<&str> {
        self.output.as_ref()?.extension()?.to_str()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// clingo's text
    Lp,
    /// clingo's intermediate format
    Aspif,
    /// The format of lparse and smodels
    Smodels,
    /// The list of its HT-models, for up to 10 atoms
    Ht,
}

#[derive(Args)]
pub struct Output {
    #[command(flatten)]
    pub target: Target,
    /// Give one program in this format; a system is joined
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Format>,
}

impl Output {
    /// The format of the rules. HT-models are listed from the program as it is for text.
    pub fn format(&self) -> Option<elp::Format> {
        self.to.map(|format| match format {
            Format::Lp | Format::Ht => elp::Format::Lp,
            Format::Aspif => elp::Format::Aspif,
            Format::Smodels => elp::Format::Smodels,
        })
    }

    /// Whether `--to` says so, or else the path does. Under that name nothing else could be read back.
    pub fn lists_ht_models(&self) -> bool {
        let is_named_so = self.target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ht"));
        self.to.map_or(is_named_so, |format| format == Format::Ht)
    }
}

#[derive(Args)]
pub struct Regrouping {
    /// How modules that share a selected atom are regrouped: move the relevant parts, join the
    /// whole modules, or refuse
    #[arg(long, default_value = "split", value_parser = one_of(vec![("split", Strategy::Split), ("merge", Strategy::Merge), ("none", Strategy::None)]))]
    pub strategy: Strategy,
}

#[derive(Args)]
pub struct Forgetting {
    /// The least guarantee accepted [default: uniform; for a manifest, modular where that does not fit]
    #[arg(long, value_parser = one_of([Keep::Strong, Keep::Uniform, Keep::Modular].map(|keep| (keep.name(), keep)).to_vec()))]
    pub keep: Option<Keep>,
    #[command(flatten)]
    pub regrouping: Regrouping,
    /// Allow new aggregates where they save rules
    #[arg(long)]
    pub compact: bool,
    /// Costs that depend on a forgotten choice: keep what each model costs or refuse, keep the best of the models
    /// that it stands for, or drop them
    #[arg(long, default_value = "keep", value_parser = one_of(Costs::ALL.map(|costs| (costs.name(), costs)).to_vec()))]
    pub costs: Costs,
}

impl From<Forgetting> for elp::Forgetting {
    fn from(given: Forgetting) -> elp::Forgetting {
        let mut forgetting = elp::Forgetting::default();
        forgetting.keep = given.keep;
        forgetting.strategy = given.regrouping.strategy;
        forgetting.compact = given.compact;
        forgetting.costs = given.costs;
        forgetting
    }
}

impl Forgetting {
    /// Refuses what `--source` cannot promise.
    pub fn require_modular(&self) -> Result<(), Failure> {
        if self.costs != Costs::Keep {
            let message = format!("--source keeps every cost, and has no --costs {}", self.costs.name());
            let hint = "leave out --costs; or leave out --source, to forget a choice on one instance";
            return Err(Failure::new(Exit::BadInput, message, hint));
        }
        match self.keep {
            None | Some(Keep::Modular) => Ok(()),
            Some(keep) => Err(Failure::new(
                Exit::BadInput,
                format!("--source gives the modular guarantee, and not the {} one", keep.name()),
                "leave out --keep; or leave out --source, to forget on one instance",
            )),
        }
    }
}

#[derive(Args, Clone)]
pub struct Instances {
    /// With --source: accept only a proof for every instance, and exit with 3 without one
    #[arg(long, requires = "source")]
    prove: bool,
    /// With --source: write each goal of the proof into this folder, as an SMT-LIB file
    #[arg(long, value_name = "FOLDER", requires = "source")]
    obligations: Option<PathBuf>,
    /// With --source: search all instances with this many terms, beside the programs' own constants [default:
    /// without a proof, up to 6]
    #[arg(long, value_name = "N", requires = "source")]
    size: Option<usize>,
    /// With --source: an anthem user guide, with the inputs, the outputs and assumptions
    #[arg(long, value_name = "FILE", requires = "source")]
    guide: Option<PathBuf>,
    /// With --source: constraints that the instances obey
    #[arg(long, value_name = "FILE", requires = "source")]
    assume: Vec<PathBuf>,
}

impl From<Instances> for elp::InstanceOptions {
    fn from(given: Instances) -> elp::InstanceOptions {
        let mut options = elp::InstanceOptions::default();
        options.prove = given.prove;
        options.obligations = given.obligations;
        options.size = given.size;
        options.guide = given.guide;
        options.assume = given.assume;
        options
    }
}
