use super::operator::{self, Choice};
use crate::arguments::{Forgetting, Output, Selection, one_of};
use crate::failure::{Failure, Outcome};
use crate::run::{Run, Subject};
use crate::terminal::{GOOD, paint};
use crate::wording::{counted, meaning};
use elp_core::{Mode, System};
use elp_forget::operators::Construction;
use elp_forget::{Forgotten, Method, Move, anonymise_costs, forget};
use elp_syntax::{Atom, mentions_term};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Remove atoms and keep the behaviour, reconfiguring first
///
/// The summary names the guarantee reached. strong: the same answer sets under any added rules.
/// uniform: under any added facts. modular: under any facts over the inputs.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp forget system.json -a available/2 --verify -o out")]
pub struct Arguments {
    /// A manifest, a program, a fork, or `-`
    input: PathBuf,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub forgetting: Forgetting,
    /// Prove the guarantee with an independent checker before writing
    #[arg(long)]
    pub verify: bool,
    /// Use a published operator in place of the default methods
    #[arg(long, value_name = "NAME", value_parser = one_of(Choice::all()), conflicts_with = "compact")]
    operator: Option<Choice>,
    /// How the operator's result is built
    #[arg(long, requires = "operator", value_parser = one_of(Construction::ALL.map(|method| (method.name(), method)).to_vec()))]
    pub method: Option<Construction>,
    /// Print a table of all operators that apply, and write no result
    #[arg(long, conflicts_with_all = ["operator", "verify", "output", "to"])]
    compare: bool,
    #[command(flatten)]
    pub output: Output,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let subject = run.subject(&arguments.input)?;
    let atoms = run.selected(&arguments.selection, &subject.system)?;
    if arguments.compare {
        return super::compare::run(run, &arguments.forgetting, subject, &atoms);
    }
    if let Some(choice) = arguments.operator.or(subject.fork.is_some().then_some(Choice::Fork)) {
        return operator::run(run, &arguments, choice, subject, &atoms);
    }
    let options = run.options(&arguments.forgetting, &subject, &atoms);
    let Subject { system, presentation, .. } = subject;
    let (original, rules_before) = (arguments.verify.then(|| system.join()), system.rule_count());
    let Forgotten { system, guarantee, methods, moves, .. } =
        forget(system, &atoms, run.symbols(), &options).map_err(|error| run.refusal(error, &options, rules_before))?;
    if let Some(original) = &original {
        run.verify(original, &system.join(), &atoms, guarantee.mode())?;
    }
    let mut counts: BTreeMap<Method, usize> = BTreeMap::new();
    methods
        .iter()
        .filter(|entry| !run.symbols().is_helper(entry.0))
        .for_each(|entry| *counts.entry(entry.1).or_default() += 1);
    let how = counts
        .iter()
        .map(
            |(method, count)| {
                if counts.len() == 1 { method.name().to_string() } else { format!("{} ({count})", method.name()) }
            },
        )
        .collect::<Vec<String>>()
        .join(", ");
    let summary = Summary {
        atoms: &atoms,
        how,
        moves,
        rules: [rules_before, system.rule_count()],
        guarantee: Some(guarantee.mode()),
        is_verified: arguments.verify,
    };
    let mut object = summary.give(run);
    object["methods"] = counts
        .iter()
        .map(|(method, count)| (method.name().to_string(), json!(count)))
        .collect::<serde_json::Map<String, Value>>()
        .into();
    run.emit_system(
        without_traces(run, system, &atoms, &arguments.selection)?,
        presentation.as_ref(),
        &arguments.output,
        object,
    )
}

/// The system with no forgotten name left in the tuple of a cost.
pub fn without_traces(run: &Run, system: System, atoms: &[Atom], selection: &Selection) -> Result<System, Failure> {
    if system.modules().iter().all(|module| module.costs.is_empty()) {
        return Ok(system);
    }
    let (terms, names): (Vec<String>, rustc_hash::FxHashSet<&str>) =
        (selection.terms()?, run.labels(atoms).into_iter().collect());
    let predicates: rustc_hash::FxHashSet<&str> = names.iter().map(|name| elp_syntax::predicate(name).0).collect();
    let is_revealing = |term: &str| {
        terms.iter().any(|wanted| mentions_term(term, wanted))
            || term.split(|c: char| "(),\"".contains(c)).any(|word| predicates.contains(word))
    };
    Ok(anonymise_costs(system, run.symbols(), is_revealing))
}

/// What was done.
pub struct Summary<'a> {
    pub atoms: &'a [Atom],
    pub how: String,
    pub moves: Vec<Move>,
    /// Before and after.
    pub rules: [usize; 2],
    pub guarantee: Option<Mode>,
    pub is_verified: bool,
}

impl Summary<'_> {
    /// Prints the summary, and returns it as JSON.
    pub fn give(&self, run: &Run) -> Value {
        let named: Vec<Atom> = self.atoms.iter().copied().filter(|&atom| !run.symbols().is_helper(atom)).collect();
        run.moves_lines(&self.moves, false).iter().for_each(|line| run.summarise(line));
        run.summarise(if named.is_empty() {
            "forgot no atom".to_string()
        } else {
            format!("forgot {} by {}: {}", counted(named.len(), "atom"), self.how, run.outline(&named).join(", "))
        });
        summarise_result(run, self.rules, self.guarantee, self.is_verified);
        json!({
            "guarantee": self.guarantee.map_or("none", Mode::name),
            "forgotten": if run.globals.json { run.labels(&named) } else { Vec::new() },
            "rules_before": self.rules[0],
            "rules_after": self.rules[1],
            "verified": self.is_verified,
            "grounded": run.loader.sources.has_grounded(),
            "moves": run.moves_json(&self.moves),
        })
    }
}

pub fn summarise_result(run: &Run, [before, after]: [usize; 2], guarantee: Option<Mode>, is_verified: bool) {
    run.summarise(format!("rules: {before} -> {after}"));
    let verified = if is_verified { format!(", {}", paint(GOOD, "verified")) } else { String::new() };
    guarantee
        .into_iter()
        .for_each(|mode| run.summarise(format!("guarantee: {} ({}){verified}", mode.name(), meaning(mode))));
    guarantee.and_then(|mode| run.caveat(mode)).into_iter().for_each(|caveat| run.summarise(caveat));
}
