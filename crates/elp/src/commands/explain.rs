use super::forget::{Forgetting, drop_those_about, forget_sparing_heuristics};
use super::tables::{self, Tables, View};
use crate::call::Call;
use crate::error::Result;
use crate::findings::{Move, Omega};
use crate::guarantee::Guarantee;
use crate::input::Input;
use crate::names::Atoms;
use crate::selection::Selection;
use crate::system::Subject;
use crate::workbench::Workbench;
use crate::{context, refusal};
use elp_core::{Module, Role};
use elp_forget::Method;
use elp_graph::Occurrences;
use elp_syntax::mention::as_flags;
use elp_syntax::{Atom, AtomMap, AtomSet, Rule};
use std::collections::BTreeMap;

/// The options of [`Workbench::explain`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The atoms. For a fork, or with `tables`, there may be none.
    pub selection: Selection,
    /// How they would be forgotten.
    pub forgetting: Forgetting,
    /// Whether to list the HT-models and the sets of F_UP, which only a small program allows.
    pub tables: bool,
    /// Selectors of the only atoms that added rules may mention, as for forgetting.
    pub context: Option<Vec<String>>,
}

/// The result of [`Workbench::explain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// What forgetting would do. `None` for a fork.
    pub forecast: Option<Forecast>,
    /// The tables, if they were asked for.
    pub tables: Option<Tables>,
    /// The T-views of a fork of up to [`crate::MAX_VIEW_ATOMS`] atoms.
    pub views: Option<Vec<View>>,
    /// Why strong persistence is impossible, if it is; or the limit that left this undecided.
    pub omega: Result<Option<Omega>>,
    /// The context that Ω and the forecast are relative to, if one was given.
    pub context: Option<Atoms>,
}

/// What forgetting would do to a program or a system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// Each atom by itself.
    pub atoms: Vec<AtomExplanation>,
    /// The number of modules.
    pub modules: usize,
    /// What reconfiguration would move.
    pub moves: Vec<Move>,
    /// The number of rules now.
    pub rules_before: usize,
    /// The guarantee and the number of rules afterwards, or the refusal.
    pub outcome: Result<(Guarantee, usize)>,
}

impl Forecast {
    /// How many of the atoms each method takes.
    pub fn methods(&self) -> BTreeMap<Method, usize> {
        let mut counts = BTreeMap::new();
        self.atoms.iter().for_each(|atom| *counts.entry(atom.method).or_default() += 1);
        counts
    }
}

/// How an atom occurs, and what forgetting it would take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AtomExplanation {
    /// The atom.
    pub atom: String,
    /// Its role in the join.
    pub role: Option<Role>,
    /// The modules that define it.
    pub defined_in: Vec<Usage>,
    /// The modules that read it.
    pub read_in: Vec<Usage>,
    /// The method that removes it. If forgetting is refused, the one that would be tried.
    pub method: Method,
    /// An estimate of how many rules would be added. It may be negative.
    pub growth: i64,
}

/// How many rules of a module mention an atom in some way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The module's name.
    pub module: String,
    /// The number of rules.
    pub rules: usize,
}

impl Workbench {
    /// Says why forgetting these atoms is easy, costly or impossible. For a fork, it says whether a program
    /// can stand for it.
    pub fn explain(&self, input: impl Into<Input>, options: &ExplainOptions) -> Result<Explanation> {
        let input = input.into();
        self.call(|call| {
            let subject = call.subject(input)?;
            let Subject { system, reading } = &subject;
            let names = &reading.names;
            let may_select_none = reading.fork.is_some() || options.tables;
            let atoms = match may_select_none && options.selection.is_empty() {
                true => Vec::new(),
                false => options.selection.pick(system.modules(), names)?,
            };
            let mut gone: AtomSet =
                elp_forget::with_dependent_helpers(system, &atoms, &names.symbols).into_iter().collect();
            gone.extend(reading.fork_helpers(system));
            let context = context::for_forgetting(options.context.as_deref(), &subject, &atoms)?;
            let join = system.join();
            let program = join.program_choosing(|atom| gone.contains(&atom));

            let mut explanation =
                Explanation { forecast: None, tables: None, views: None, omega: Ok(None), context: None };
            if let Some(theory) = &reading.fork {
                explanation.views = tables::views(theory, &gone, names);
            } else {
                explanation.tables = options.tables.then(|| tables::tables(&program, &gone, names)).transpose()?;
                explanation.forecast = Some(forecast(call, &subject, &join, &atoms, &options.forgetting, &context));
            }
            call.stage("deciding Ω");
            let found = match &context {
                Some(context) => {
                    let program = join.program_choosing(|input| context.binary_search(&input).is_err());
                    elp_solve::omega_within(&program, &gone, context, self.max_refinements)
                }
                None => elp_solve::omega(&program, &gone, self.max_refinements),
            };
            explanation.context = context.map(|context| names.atoms(context));
            explanation.omega = match found {
                Ok(found) => Ok(found.map(|found| Omega::new(found, names))),
                Err(limit) => Err(as_flags(|| refusal::undecided("deciding Ω", limit, names))),
            };
            Ok(explanation)
        })
    }
}

fn forecast(
    call: &Call,
    subject: &Subject,
    join: &Module,
    atoms: &[Atom],
    how: &Forgetting,
    context: &Option<Vec<Atom>>,
) -> Forecast {
    let Subject { system, reading } = subject;
    let mut engine = how.start(call, reading, atoms.len());
    engine.context.clone_from(context);
    let moves = match elp_forget::reconfigure(system.clone(), atoms, engine.strategy) {
        Ok(regrouped) => Move::all(regrouped.moves, &reading.names),
        // The outcome has the same refusal.
        Err(_) => Vec::new(),
    };
    let rules_before = system.rule_count();
    let rest = drop_those_about(call, system.clone(), atoms, &reading.names);
    let mut explained = each_atom(subject, join, atoms);
    let outcome = match forget_sparing_heuristics(call, rest, atoms, &reading.names, &engine) {
        Ok(result) => {
            let rules_after = result.system.rule_count();
            correct(&mut explained, atoms, &result.methods, rules_after as i64 - rules_before as i64);
            Ok((result.guarantee.into(), rules_after))
        }
        Err(error) => Err(as_flags(|| refusal::of_forgetting(error, &engine, rules_before, &reading.names))),
    };
    Forecast { atoms: explained, modules: system.modules().len(), moves, rules_before, outcome }
}

/// Puts the methods that did remove the atoms in the place of the guesses. A search takes many atoms at once,
/// so each of those gets an equal share of the whole `growth`.
fn correct(explained: &mut [AtomExplanation], atoms: &[Atom], methods: &[(Atom, Method)], growth: i64) {
    let methods: AtomMap<Method> = methods.iter().copied().collect();
    for (explanation, atom) in explained.iter_mut().zip(atoms) {
        explanation.method = methods.get(atom).copied().unwrap_or(explanation.method);
        if explanation.method == Method::Search {
            explanation.growth = growth / atoms.len() as i64;
        }
    }
}

fn each_atom(subject: &Subject, join: &Module, atoms: &[Atom]) -> Vec<AtomExplanation> {
    let mut statements: Vec<(&str, &Rule)> = Vec::new();
    for module in subject.system.modules() {
        statements.extend(module.statements().map(|rule| (module.name.as_str(), rule)));
    }
    let selected: AtomSet = atoms.iter().copied().collect();
    let occurrences = Occurrences::in_rules(statements.iter().map(|(_, rule)| *rule), |rule| {
        rule.atoms().filter(|atom| selected.contains(atom))
    });

    let mut explained = Vec::new();
    for (&atom, forecast) in atoms.iter().zip(elp_forget::forecast(join, atoms)) {
        let (mut defined_in, mut read_in): (Vec<Usage>, Vec<Usage>) = Default::default();
        for (module, rule) in occurrences.of(atom).map(|at| statements[at]) {
            let usages = if rule.defines(atom) { &mut defined_in } else { &mut read_in };
            match usages.last_mut() {
                Some(usage) if usage.module == module => usage.rules += 1,
                _ => usages.push(Usage { module: module.to_string(), rules: 1 }),
            }
        }
        explained.push(AtomExplanation {
            atom: subject.reading.names.label(atom).to_string(),
            role: join.role(atom),
            defined_in,
            read_in,
            method: forecast.method,
            growth: forecast.growth,
        });
    }
    explained
}
