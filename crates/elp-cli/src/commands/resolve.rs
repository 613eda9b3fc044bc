use super::join::unknown_module;
use crate::failure::{Exit, Failure, Outcome};
use crate::run::Run;
use crate::terminal;
use crate::wording::{counted, indented};
use elp_core::Declaration;
use elp_forget::{Compromise, Dispute, Settlements};
use elp_syntax::{Rule, atoms_of, distinct};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Resolve a conflict among agents, each a module, by letting them give up literals
///
/// Agents may define the same atoms. With --give-up, that compromise is evaluated. Without, the
/// minimal compromises are searched for, smallest first.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp resolve residents.json --constraints budget.lp --protect ada:pool")]
pub struct Arguments {
    /// A manifest of the agents
    input: PathBuf,
    /// Rules that every agreement must obey
    #[arg(long, value_name = "FILE")]
    constraints: Option<PathBuf>,
    /// A literal that an agent gives up
    #[arg(long, value_name = "AGENT:LITERAL")]
    give_up: Vec<String>,
    /// A literal that an agent never gives up
    #[arg(long, value_name = "AGENT:LITERAL", conflicts_with = "give_up")]
    protect: Vec<String>,
    /// How many compromises to search for; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 0)]
    compromises: usize,
    /// How many agreements to list for each; 0 is all
    #[arg(long, value_name = "N", default_value_t = 100)]
    agreements: usize,
    /// How many compromises the search may try
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    max_attempts: usize,
}

fn literals(run: &Run, agents: &[Declaration], entries: &[String]) -> Result<Compromise, Failure> {
    let mut all = Vec::new();
    for entry in entries {
        let named = agents
            .iter()
            .enumerate()
            .filter_map(|(at, agent)| Some((at, entry.strip_prefix(&agent.name)?.strip_prefix(':')?)));
        let (at, selectors) = named.min_by_key(|found| found.1.len()).ok_or_else(|| match entry.split_once(':') {
            Some((name, _)) => unknown_module(name, agents.iter().map(|agent| agent.name.as_str())),
            None => Failure::usage(
                format!("`{entry}` names no agent"),
                "write AGENT:LITERAL, such as `ada:pool` or `ben:-pool`",
            ),
        })?;
        all.extend(
            run.select(&[selectors.to_string()], atoms_of(&agents[at].rules).into_iter())?
                .into_iter()
                .map(|atom| (at, atom)),
        );
    }
    Ok(all)
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    run.loader.settings.independent = true;
    run.loader.settings.companion = arguments.constraints.clone();
    let mut agents = run.load(&arguments.input)?.0.modules;
    let mut constraints: Vec<Rule> =
        arguments.constraints.and_then(|_| agents.pop()).map(|module| module.rules).unwrap_or_default();
    for agent in &mut agents {
        agent.rules.extend(run.loader.consistency(atoms_of(&agent.rules)));
    }
    let mut shown = distinct(agents.iter().flat_map(|agent| &agent.rules).chain(&constraints).flat_map(Rule::atoms));
    constraints.extend(run.loader.consistency(shown.iter().copied()));
    shown.retain(|&atom| !run.symbols().is_helper(atom));

    let (limits, rules) = (run.limits(), agents.iter().map(|agent| agent.rules.len()).sum());
    let refused = |error| run.refusal(error, &limits, rules);
    let all_if_zero = |count: usize| if count == 0 { usize::MAX } else { count };
    let mut dispute = Dispute::new(&agents, &constraints, limits.rule_limit(rules));
    terminal::stage("searching for agreements");
    let Settlements { compromises, is_exhausted, hit_limit } = if arguments.give_up.is_empty() {
        let mut protected = literals(run, &agents, &arguments.protect)?;
        protected.extend(agents.iter().enumerate().flat_map(|(at, agent)| {
            agent.hidden.iter().filter(|&&atom| run.symbols().is_helper(atom)).map(move |&atom| (at, atom))
        }));
        dispute
            .minimal_compromises(&protected, all_if_zero(arguments.compromises), arguments.max_attempts)
            .map_err(refused)?
    } else {
        Settlements {
            compromises: vec![literals(run, &agents, &arguments.give_up)?],
            is_exhausted: true,
            hit_limit: false,
        }
    };
    let limit_reached = format!("the limit --max-attempts {} was reached", arguments.max_attempts);
    if hit_limit && compromises.is_empty() {
        return Err(Failure::new(
            Exit::Limit,
            format!("undecided: {limit_reached} with no compromise found"),
            "raise it, or --protect more literals",
        ));
    }

    let most = all_if_zero(arguments.agreements);
    let (mut lines, mut objects, mut has_agreement) = (Vec::new(), Vec::new(), false);
    for compromise in &compromises {
        let mut agreements = dispute.agreements(compromise, &shown, most.saturating_add(1)).map_err(refused)?;
        let has_more = agreements.len() > most;
        agreements.truncate(most);
        agreements.sort_by_cached_key(|model| run.set_text(model));
        has_agreement |= !agreements.is_empty();
        let given_up: Vec<String> =
            compromise.iter().map(|&(at, atom)| format!("{}:{}", agents[at].name, run.symbols().label(atom))).collect();
        let what = if given_up.is_empty() { "nothing".to_string() } else { given_up.join(", ") };
        lines.push(format!(
            "giving up {what}: {}{}",
            counted(agreements.len(), "agreement"),
            if has_more { ", and more" } else { "" }
        ));
        lines.extend((!agreements.is_empty()).then(|| indented(agreements.iter().map(|model| run.set_text(model)))));
        objects.push(json!({ "give_up": given_up, "agreements": agreements.iter().map(|model| run.labels(model)).collect::<Vec<_>>(), "exhausted": !has_more }));
    }
    lines.extend(compromises.is_empty().then(|| "no compromise leads to an agreement".to_string()));
    if hit_limit {
        terminal::warn(&format!("{limit_reached}: these compromises are minimal, and there may be more"));
    }
    let agreements = objects.first().map_or(json!([]), |first: &Value| first["agreements"].clone());
    run.answer(
        Exit::from_answer(has_agreement),
        || json!({ "compromises": objects, "agreements": agreements, "exhausted": is_exhausted }),
        || lines.join("\n"),
    )
}
