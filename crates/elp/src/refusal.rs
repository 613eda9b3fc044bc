//! The lower crates' refusals as errors that say what to try.

use crate::error::{Cause, Error};
use crate::findings::{Omega, Problem};
use crate::names::Names;
use elp_core::Declaration;
use elp_forget::{ForgetError, Guarantee, Limit, Options, Refusal, Remedy};
use elp_solve::Undecided;

pub(crate) fn undefined_join(message: &str, problems: Vec<elp_core::Problem>, names: &Names) -> Error {
    Error::refused(message, "").because(Cause::Problems(Problem::all(problems, names)))
}

/// `question` follows "in", as "the comparison" does.
pub(crate) fn undecided(question: &str, undecided: Undecided, names: &Names) -> Error {
    let guessed = match undecided.atom.filter(|atom| atom.index() < names.symbols.len()) {
        Some(atom) => format!(" while `{}` was being guessed", names.label(atom)),
        None => String::new(),
    };
    let limit = undecided.refinements;
    Error::limit(
        format!("undecided: the limit --max-refinements {limit} was reached{guessed} in {question}"),
        "raise --max-refinements, or project away fewer chosen atoms at a time",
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
            "use --strategy split or merge; `elp theorem -a` shows what would go wrong",
        ),
        ForgetError::Cost { atom, cost } if !cost.entry().is_cost() => Error::refused(
            format!(
                "a directive depends on `{}`, which is chosen freely, so the remaining atoms cannot say when it holds",
                names.label(atom)
            ),
            "keep the atom, or use `elp hide`",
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
            "scale the weights down; or try --costs drop, keep the atom, or use `elp hide`",
        )
        .because(Cause::Statement(names.cite_cost(&cost))),
        ForgetError::Omega(omega) if options.context.is_some() => Error::refused(
            "strong persistence is impossible even in this context: the criterion Ω (Omega) holds for it",
            "take an atom of the here-worlds out of --context, or use --keep uniform",
        )
        .because(Cause::Omega(Omega::new(*omega, names))),
        ForgetError::Omega(omega) => Error::refused(
            "strong persistence is impossible here: the criterion Ω (Omega) holds",
            "use --keep uniform, or --operator fork",
        )
        .because(Cause::Omega(Omega::new(*omega, names))),
        ForgetError::DefinesInput(atom) => Error::refused(
            format!("a strong result would have to derive the input `{}`, which no module may", names.label(atom)),
            "use --keep uniform",
        ),
        ForgetError::Undecided(limit) => undecided("deciding Ω", limit, names),
        ForgetError::OutsideClass { rule, reason } => {
            Error::refused(reason, "leave out --operator: the default takes any program")
                .because(Cause::Statement(names.cite(&rule)))
        }
        ForgetError::ChangesWellFounded(atom) => Error::refused(
            format!("the published algorithm would change the well-founded value of `{}`", names.label(atom)),
            "use --operator wf, which repairs it",
        ),
        ForgetError::JoinUndefined(problems) => undefined_join(
            "the join of the results is undefined; leave out --operator, or give the join as one program",
            problems,
            names,
        ),
        other => Error::refused(other.to_string(), ""),
    }
}

/// The flags that were seen to work, and what they give.
fn working(remedy: Remedy) -> String {
    let changes = [
        (remedy.compact, "--compact", "allows aggregates"),
        (remedy.modular, "--keep modular", "keeps the answer sets under any facts over the inputs"),
        (remedy.best_costs, "--costs best", "keeps the optima"),
    ];
    let (flags, effects): (Vec<&str>, Vec<&str>) =
        changes.into_iter().filter(|change| change.0).map(|(_, flag, effect)| (flag, effect)).unzip();
    match effects[..] {
        [effect] => format!("{} works here, and {effect}", flags[0]),
        _ => format!("{} works here", flags.join(" ")),
    }
}

fn for_costs(remedy: Option<Remedy>, options: &Options) -> String {
    let otherwise = "keep the atom, or use `elp hide`";
    match remedy {
        _ if options.costs.is_none() => {
            format!("leave out --operator, take the `#minimize` statement out, {otherwise}")
        }
        Some(remedy) => format!("{}; or try --costs drop, {otherwise}", working(remedy)),
        None => format!("try --costs best, which keeps the optima; or --costs drop; or {otherwise}"),
    }
}

fn at_limit(atom: &str, limit: Limit, remedy: Option<Remedy>, options: &Options, rules: usize) -> Error {
    let what = match limit {
        Limit::Diagram => "the limit on the size of decision diagrams".to_string(),
        Limit::LoopFormulas => "the limit on loop formulas".to_string(),
        Limit::Work | Limit::Search => format!("the limit on work for --max-rules {}", options.rule_limit(rules)),
        Limit::Prices => "the limit on working out what each model costs".to_string(),
        _ => format!("the limit --max-rules {}", options.rule_limit(rules)),
    };
    let mut ideas = Vec::new();
    if limit == Limit::Prices {
        ideas.push("--costs drop");
    } else if remedy.is_none() {
        ideas.extend((!options.compact).then_some("--compact, which allows aggregates"));
        ideas.extend((options.keep > Some(Guarantee::Modular)).then_some("--keep modular"));
    }
    if !matches!(limit, Limit::Diagram | Limit::LoopFormulas) {
        ideas.push("a higher --max-rules");
    }
    ideas.push("`elp hide`, which makes the atoms private and keeps the rules");
    let known = remedy.map_or(String::new(), |remedy| working(remedy) + "; or ");
    Error::limit(format!("{what} was reached while forgetting `{atom}`"), format!("{known}try {}", ideas.join("; or ")))
}
