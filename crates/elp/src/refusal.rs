//! The lower crates' refusals as errors that say what to try.

use crate::error::{Cause, Error};
use crate::findings::{Omega, Problem};
use crate::names::Names;
use elp_core::Declaration;
use elp_forget::{ForgetError, Guarantee, Limit, Options, Refusal, Remedy};
use elp_solve::Undecided;
use elp_syntax::mention::{
    COMPACT, CONTEXT, COSTS, ELP_HIDE, ELP_THEOREM_ON_ATOMS, KEEP, MAX_REFINEMENTS, MAX_RULES, OPERATOR, STRATEGY,
};

pub(crate) fn undefined_join(message: &str, problems: Vec<elp_core::Problem>, names: &Names) -> Error {
    Error::refused(message, "").because(Cause::Problems(Problem::all(problems, names)))
}

/// `question` follows "in", as "the comparison" does.
pub(crate) fn undecided(question: &str, undecided: Undecided, names: &Names) -> Error {
    let guessed = undecided.atom.filter(|atom| atom.index() < names.symbols.len());
    out_of_refinements(question, undecided.refinements, guessed.map(|atom| names.label(atom).to_string()).as_deref())
}

pub(crate) fn out_of_refinements(question: &str, limit: usize, guessed: Option<&str>) -> Error {
    let guessed = guessed.map_or(String::new(), |atom| format!(" while `{atom}` was being guessed"));
    let limit = MAX_REFINEMENTS.with(limit);
    Error::limit(
        format!("undecided: the limit {limit} was reached{guessed} in {question}"),
        format!("raise {MAX_REFINEMENTS}, or project away fewer chosen atoms at a time"),
    )
    .because(Cause::Undecided)
}

/// For a command whose theory knows no `#edge`, and whose answer would be wrong if it passed over one.
pub(crate) fn require_no_edges<'a>(
    command: &str,
    modules: impl IntoIterator<Item = &'a Declaration>,
    names: &Names,
) -> Result<(), Error> {
    let Some(edge) = modules.into_iter().flat_map(Declaration::edges).next() else {
        return Ok(());
    };
    let error =
        Error::input(format!("{command} does not cover `#edge`"), "state acyclicity with rules for reachability");
    Err(error.because(Cause::Statement(names.cite_as(edge.body(), names.symbols.edge_text(edge)))))
}

pub(crate) fn unknown_module<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let nearest = elp_io::nearest(name, known, 3).join("`, `");
    Error::input(format!("there is no module `{name}`"), format!("the nearest names are `{nearest}`"))
}

/// Why forgetting from an input with this many rules was refused.
pub(crate) fn of_forgetting(refusal: impl Into<Refusal>, options: &Options, rules: usize, names: &Names) -> Error {
    let Refusal { error, remedy, .. } = refusal.into();
    match error {
        ForgetError::Limit { atom, limit } => at_limit(names.label(atom), limit, remedy, options, rules),
        ForgetError::Shared { atom, modules } => Error::refused(
            format!(
                "`{}` is shared by modules `{}`, and forgetting or hiding it in each alone would lose their link",
                names.label(atom),
                modules.join("`, `")
            ),
            format!("use {} or merge; {ELP_THEOREM_ON_ATOMS} shows what would go wrong", STRATEGY.with("split")),
        ),
        ForgetError::Cost { atom, cost } if !cost.entry().is_cost() => Error::refused(
            format!(
                "a directive depends on `{}`, which is chosen freely, so the remaining atoms cannot say when it holds",
                names.label(atom)
            ),
            format!("keep the atom, or use {ELP_HIDE}"),
        )
        .because(Cause::Statement(names.cite_as(&cost.body, names.symbols.cost_text(&cost)))),
        ForgetError::Cost { atom, cost } => Error::refused(
            format!(
                "a cost depends on `{}`, which is chosen, and the remaining atoms cannot say what a model costs",
                names.label(atom)
            ),
            for_costs(remedy, options),
        )
        .because(Cause::Statement(names.cite_cost(&cost))),
        ForgetError::Weight { atom, weight, cost } => Error::refused(
            format!(
                "without `{}`, its costs add up to one weight of {weight}, which does not fit in a solver's 32 bits",
                names.label(atom)
            ),
            format!("scale the weights down; or try {}, keep the atom, or use {ELP_HIDE}", COSTS.with("drop")),
        )
        .because(Cause::Statement(names.cite_cost(&cost))),
        ForgetError::Omega(omega) if options.context.is_some() => Error::refused(
            "strong persistence is impossible even in this context: the criterion Ω (Omega) holds for it",
            format!("take an atom of the here-worlds out of {CONTEXT}, or use {}", KEEP.with("uniform")),
        )
        .because(Cause::Omega(Omega::new(*omega, names))),
        ForgetError::Omega(omega) => Error::refused(
            "strong persistence is impossible here: the criterion Ω (Omega) holds",
            format!("use {}, or {}", KEEP.with("uniform"), OPERATOR.with("fork")),
        )
        .because(Cause::Omega(Omega::new(*omega, names))),
        ForgetError::DefinesInput(atom) => Error::refused(
            format!("a strong result would have to derive the input `{}`, which no module may", names.label(atom)),
            format!("use {}", KEEP.with("uniform")),
        ),
        ForgetError::Undecided(limit) => undecided("deciding Ω", limit, names),
        ForgetError::OutsideClass { rule, reason } => {
            Error::refused(reason, format!("leave out {OPERATOR}: the default takes any program"))
                .because(Cause::Statement(names.cite(&rule)))
        }
        ForgetError::ChangesWellFounded(atom) => Error::refused(
            format!("the published algorithm would change the well-founded value of `{}`", names.label(atom)),
            format!("use {}, which repairs it", OPERATOR.with("wf")),
        ),
        ForgetError::JoinUndefined(problems) => undefined_join(
            &format!("the join of the results is undefined; leave out {OPERATOR}, or give the join as one program"),
            problems,
            names,
        ),
        other => Error::refused(other.to_string(), ""),
    }
}

/// The options that were seen to work, and what they give.
fn working(remedy: Remedy) -> String {
    let changes = [
        (remedy.compact, COMPACT.to_string(), "allows aggregates"),
        (remedy.modular, KEEP.with("modular"), "keeps the answer sets under any facts over the inputs"),
        (remedy.best_costs, COSTS.with("best"), "keeps the optima"),
    ];
    let (settings, effects): (Vec<String>, Vec<&str>) =
        changes.into_iter().filter(|change| change.0).map(|(_, setting, effect)| (setting, effect)).unzip();
    match effects[..] {
        [effect] => format!("{} works here, and {effect}", settings[0]),
        _ => format!("{} works here", settings.join(" ")),
    }
}

fn for_costs(remedy: Option<Remedy>, options: &Options) -> String {
    let otherwise = format!("keep the atom, or use {ELP_HIDE}");
    match remedy {
        _ if options.costs.is_none() => {
            format!("leave out {OPERATOR}, take the `#minimize` statement out, {otherwise}")
        }
        Some(remedy) => format!("{}; or try {}, {otherwise}", working(remedy), COSTS.with("drop")),
        None => {
            format!("try {}, which keeps the optima; or {}; or {otherwise}", COSTS.with("best"), COSTS.with("drop"))
        }
    }
}

fn at_limit(atom: &str, limit: Limit, remedy: Option<Remedy>, options: &Options, rules: usize) -> Error {
    let max_rules = MAX_RULES.with(options.rule_limit(rules));
    let what = match limit {
        Limit::Diagram => "the limit on the size of decision diagrams".to_string(),
        Limit::LoopFormulas => "the limit on loop formulas".to_string(),
        Limit::Work | Limit::Search => format!("the limit on work for {max_rules}"),
        Limit::Prices => "the limit on working out what each model costs".to_string(),
        _ => format!("the limit {max_rules}"),
    };
    let mut ideas = Vec::new();
    if limit == Limit::Prices {
        ideas.push(COSTS.with("drop"));
    } else if remedy.is_none() {
        ideas.extend((!options.compact).then(|| format!("{COMPACT}, which allows aggregates")));
        ideas.extend((options.keep > Some(Guarantee::Modular)).then(|| KEEP.with("modular")));
    }
    if !matches!(limit, Limit::Diagram | Limit::LoopFormulas) {
        ideas.push(format!("a higher {MAX_RULES}"));
    }
    ideas.push(format!("{ELP_HIDE}, which makes the atoms private and keeps the rules"));
    let known = remedy.map_or(String::new(), |remedy| working(remedy) + "; or ");
    Error::limit(format!("{what} was reached while forgetting `{atom}`"), format!("{known}try {}", ideas.join("; or ")))
}
