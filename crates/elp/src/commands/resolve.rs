use super::count::Count;
use crate::error::{Error, Result};
use crate::input::{Given, Input};
use crate::names::{Atoms, Names};
use crate::system::System;
use crate::workbench::Workbench;
use crate::{refusal, selection};
use elp_core::Declaration;
use elp_forget::{Dispute, Settlements};
use elp_syntax::mention::{MAX_ATTEMPTS, PROTECT};
use elp_syntax::{Atom, Rule, atoms_of, distinct};
use std::path::PathBuf;

/// The options of [`Workbench::resolve`]. A literal of an agent is written `AGENT:SELECTORS`, as `ada:pool`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResolveOptions {
    /// A file of rules that every agreement must obey.
    pub constraints: Option<PathBuf>,
    /// The literals of the one compromise to evaluate. With none, the minimal ones are searched for.
    pub give_up: Vec<String>,
    /// Literals that the search never gives up.
    pub protect: Vec<String>,
    /// How many compromises to search for. 0, the default, is all.
    pub compromises: usize,
    /// How many agreements to list for each. 0 is all, and the default is 100.
    pub agreements: usize,
    /// How many compromises the search may try. The default is 20,000.
    pub max_attempts: usize,
}

impl Default for ResolveOptions {
    fn default() -> ResolveOptions {
        ResolveOptions {
            constraints: None,
            give_up: Vec::new(),
            protect: Vec::new(),
            compromises: 0,
            agreements: 100,
            max_attempts: 20_000,
        }
    }
}

/// The result of [`Workbench::resolve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resolution {
    /// The compromises, smallest first.
    pub compromises: Vec<Compromise>,
    /// Whether there is no other minimal one.
    pub exhausted: bool,
}

/// What the agents give up, and what they then agree on.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Compromise {
    /// The literals, as `AGENT:LITERAL`.
    pub give_up: Vec<String>,
    /// The agreements.
    pub agreements: Vec<Atoms>,
    /// Whether there is no other agreement.
    pub exhausted: bool,
}

impl Workbench {
    /// Resolves a conflict among agents, each a module, by letting them give up literals. Agents may define
    /// the same atoms, so the input must not be loaded as a [`System`] first.
    pub fn resolve(&self, input: impl Into<Input>, options: &ResolveOptions) -> Result<Resolution> {
        let input = input.into();
        if matches!(input.0, Given::System(_)) {
            let message = "a loaded system has linked its modules, and agents are programs in their own right";
            return Err(Error::input(message, "give the manifest's path or text"));
        }
        self.call(|call| {
            let mut loader = call.loader();
            loader.settings.independent = true;
            loader.settings.companion = options.constraints.clone();
            let System { modules, reading } = call.load_with(loader, input)?;
            let names = &reading.names;
            refusal::require_no_edges("`resolve`", modules.list(), names)?;
            let parties = Parties::new(modules.into_declarations(), options.constraints.is_some(), names);

            call.stage("searching for agreements");
            let limits = call.limits();
            let rules = parties.agents.iter().map(|agent| agent.rules.len()).sum();
            let refused = |error| refusal::of_forgetting(error, &limits, rules, names);
            let mut dispute = Dispute::new(&parties.agents, &parties.constraints, limits.rule_limit(rules));
            let settlements = if options.give_up.is_empty() {
                let protected = [parties.literals(&options.protect, names)?, parties.helpers(names)].concat();
                let most = Count::from_option(options.compromises).as_limit();
                dispute.minimal_compromises(&protected, most, options.max_attempts).map_err(refused)?
            } else {
                let only = parties.literals(&options.give_up, names)?;
                Settlements { compromises: vec![only], is_exhausted: true, hit_limit: false }
            };
            if settlements.hit_limit {
                let reached = format!("the limit {} was reached", MAX_ATTEMPTS.with(options.max_attempts));
                if settlements.compromises.is_empty() {
                    let message = format!("undecided: {reached} with no compromise found");
                    return Err(Error::limit(message, format!("raise it, or {PROTECT} more literals")));
                }
                call.warn(format!("{reached}: these compromises are minimal, and there may be more"));
            }

            let most = Count::from_option(options.agreements).as_limit();
            let mut compromises = Vec::new();
            for literals in &settlements.compromises {
                let found = dispute.agreements(literals, &parties.shown, most.saturating_add(1)).map_err(refused)?;
                let exhausted = found.len() <= most;
                let mut agreements: Vec<Atoms> = found.into_iter().take(most).map(|model| names.atoms(model)).collect();
                agreements.sort_by_cached_key(Atoms::to_string);
                let spelled =
                    |&(at, atom): &(usize, Atom)| format!("{}:{}", parties.agents[at].name, names.label(atom));
                compromises.push(Compromise { give_up: literals.iter().map(spelled).collect(), agreements, exhausted });
            }
            Ok(Resolution { compromises, exhausted: settlements.is_exhausted })
        })
    }
}

/// The agents and the common constraints, each of which keeps `p` and `-p` apart.
struct Parties {
    agents: Vec<Declaration>,
    constraints: Vec<Rule>,
    shown: Vec<Atom>,
}

impl Parties {
    /// The constraints, if there are any, are the last module.
    fn new(mut agents: Vec<Declaration>, has_constraints: bool, names: &Names) -> Parties {
        let mut constraints = agents.pop_if(|_| has_constraints).unwrap_or_default().rules;
        for agent in &mut agents {
            agent.rules.extend(names.consistency(atoms_of(&agent.rules)));
        }
        let all_rules = agents.iter().flat_map(|agent| &agent.rules).chain(&constraints);
        let mut shown = distinct(all_rules.flat_map(Rule::atoms));
        constraints.extend(names.consistency(shown.iter().copied()));
        shown.retain(|&atom| !names.is_helper(atom));
        Parties { agents, constraints, shown }
    }

    /// The grounder's helpers, which are nobody's to give up.
    fn helpers(&self, names: &Names) -> Vec<(usize, Atom)> {
        let mut helpers = Vec::new();
        for (at, agent) in self.agents.iter().enumerate() {
            helpers.extend(agent.hidden.iter().filter(|&&atom| names.is_helper(atom)).map(|&atom| (at, atom)));
        }
        helpers
    }

    fn literals(&self, entries: &[String], names: &Names) -> Result<Vec<(usize, Atom)>> {
        let mut literals = Vec::new();
        for entry in entries {
            let (at, selectors) = self.agent_of(entry)?;
            let universe = atoms_of(&self.agents[at].rules).into_iter();
            let atoms = selection::matching(&[selectors.to_string()], universe, names)?;
            literals.extend(atoms.into_iter().map(|atom| (at, atom)));
        }
        Ok(literals)
    }

    /// The agent that the entry starts with, and the rest. A name may hold a colon, so the longest wins.
    fn agent_of<'a>(&self, entry: &'a str) -> Result<(usize, &'a str)> {
        let rest_after = |agent: &Declaration| entry.strip_prefix(&agent.name)?.strip_prefix(':');
        let matches = self.agents.iter().enumerate().filter_map(|(at, agent)| Some((at, rest_after(agent)?)));
        matches.min_by_key(|(_, rest)| rest.len()).ok_or_else(|| match entry.split_once(':') {
            Some((name, _)) => refusal::unknown_module(name, self.agents.iter().map(|agent| agent.name.as_str())),
            None => Error::input(
                format!("`{entry}` names no agent"),
                "write AGENT:LITERAL, such as `ada:pool` or `ben:-pool`",
            ),
        })
    }
}
