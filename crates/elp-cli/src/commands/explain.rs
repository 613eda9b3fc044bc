use crate::advice;
use crate::failure::{Exit, Outcome};
use crate::options::{Context, Forgetting, Inputs, Selection};
use crate::shell::Shell;
use crate::wording::{aligned, move_lines};
use elp::words::{abridged, counted, indented, relative, role_name};
use elp::{AtomExplanation, Atoms, ExplainOptions, Explanation, Forecast, MAX_VIEW_ATOMS, Method, Tables, Usage, View};
use std::path::PathBuf;

/// This many atoms are explained one by one in the text. The JSON has all.
const SHOWN_ATOMS: usize = 10;

/// Say why forgetting these atoms is easy, costly or impossible
///
/// For a fork, print its T-views and whether a program can stand for it.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp explain program.lp -a p,q --tables")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    forgetting: Forgetting,
    #[command(flatten)]
    context: Context,
    /// Also print the HT-models and Sel, T, N and SInt of a small program
    #[arg(long)]
    tables: bool,
    /// List each predicate of the encoding with its method and size, the best first, or with why it cannot go
    #[arg(long, conflicts_with = "tables")]
    source: bool,
    /// With --source: an anthem user guide, with the inputs and the outputs
    #[arg(long, value_name = "FILE", requires = "source")]
    guide: Option<PathBuf>,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    if arguments.source {
        arguments.forgetting.require_modular()?;
        arguments.context.require_none()?;
        let mut options = elp::SourceExplainOptions::default();
        options.selection = arguments.selection.into();
        options.guide = arguments.guide;
        let explained = shell.workbench.explain_source_with(arguments.inputs.paths.clone(), &options)?;
        return advice::answer(shell, &arguments.inputs.paths, &options, &explained);
    }
    let mut options = ExplainOptions::default();
    options.selection = arguments.selection.into();
    options.forgetting = arguments.forgetting.into();
    options.context = arguments.context.lists();
    options.tables = arguments.tables;
    let explanation = shell.workbench.explain(arguments.inputs, &options)?;
    let exit = if explanation.omega.is_ok() { Exit::Yes } else { Exit::Limit };
    shell.answer(exit, || explanation.json(), || text(&explanation))
}

fn text(explanation: &Explanation) -> String {
    let mut lines = match (&explanation.forecast, &explanation.views) {
        (Some(forecast), _) => forecast_lines(forecast, explanation),
        (None, Some(views)) => vec![views_text(views)],
        (None, None) => vec![format!("the T-views are listed only for small forks, of up to {MAX_VIEW_ATOMS} atoms")],
    };
    let omega_name = relative("Ω", explanation.context.as_ref());
    let is_fork = explanation.forecast.is_none();
    lines.push(match &explanation.omega {
        Ok(None) if is_fork => format!("{omega_name} does not hold: a program can stand for it"),
        Ok(None) => format!("{omega_name} does not hold: strong persistence is possible"),
        Ok(Some(omega)) if is_fork => format!("{omega_name} holds at {}: no program can stand for it", omega.model),
        Ok(Some(omega)) => format!("{omega_name} holds: strong persistence is impossible\n{omega}"),
        Err(limit) => limit.to_string(),
    });
    lines.join("\n")
}

fn forecast_lines(forecast: &Forecast, explanation: &Explanation) -> Vec<String> {
    let mut lines = abridged(forecast.atoms.iter().map(atom_text), SHOWN_ATOMS);
    if forecast.atoms.len() > SHOWN_ATOMS {
        let counts = forecast.methods().into_iter().map(|(method, count)| format!("{} ({count})", method.name()));
        lines.push(format!("methods: {}", counts.collect::<Vec<String>>().join(", ")));
    }
    lines.extend(explanation.tables.as_ref().map(tables_text));
    lines.extend(move_lines("reconfiguration would move", &forecast.moves, true));
    if forecast.moves.is_empty() && forecast.modules > 1 {
        lines.push("reconfiguration would move nothing".to_string());
    }
    lines.push(match &forecast.outcome {
        Ok((guarantee, after)) => {
            let (before, guarantee) = (forecast.rules_before, guarantee.name());
            let guarantee = relative(&format!("the {guarantee} guarantee"), explanation.context.as_ref());
            format!("forgetting would take {before} rules to {after}, with {guarantee}")
        }
        Err(refusal) => format!("forgetting would be refused: {refusal}"),
    });
    lines
}

fn atom_text(atom: &AtomExplanation) -> String {
    let usage_text = |usage: &Usage| format!("{} of `{}`", counted(usage.rules, "rule"), usage.module);
    let listed = |usages: &[Usage]| match usages {
        [] => "no rule".to_string(),
        _ => abridged(usages.iter().map(usage_text), SHOWN_ATOMS).join(", "),
    };
    let advice = match atom.method {
        Method::Unfold => "it is merely defined, so its definition replaces it; strong",
        Method::Resolve => "it is chosen and only constraints read it; strong",
        Method::LeastSupport => "it is chosen, disjunctive or recursive, and Ω does not hold for its rules; strong",
        Method::Relax => "the rules that read it become choices and constraints; modular",
        Method::Search => {
            "the rules that read it become choices, and a solver finds the constraints; \
             modular, or strong if it derives nothing that stays"
        }
        _ => {
            "it is chosen, disjunctive or recursive, and rules read it; \
             strong if Ω does not hold, else uniform, or modular by relax or search"
        }
    };
    let facts = [
        format!("defined by {}", listed(&atom.defined_in)),
        format!("read by {}", listed(&atom.read_in)),
        format!("method: {} ({advice})", atom.method.name()),
        format!("expected growth: {:+} rules", atom.growth),
    ];
    format!("{} ({})\n{}", atom.atom, role_name(atom.role), indented(facts))
}

fn sets_text<'a>(sets: impl IntoIterator<Item = &'a Atoms>) -> String {
    let texts: Vec<String> = sets.into_iter().map(Atoms::to_string).collect();
    if texts.is_empty() { "-".to_string() } else { texts.join(" ") }
}

fn tables_text(tables: &Tables) -> String {
    let mut models = Vec::new();
    for alike in tables.ht_models.chunk_by(|one, other| one.there == other.there) {
        models.push([alike[0].there.to_string(), sets_text(alike.iter().map(|model| &model.here))].to_vec());
    }
    let mut rows = Vec::new();
    for row in &tables.rows {
        let in_t = if row.is_total { "yes" } else { "no" };
        let mut lead = [row.model.to_string(), in_t.to_string(), sets_text(&row.intersections)];
        for selection in &row.selections {
            // Only the first line of a row has its lead.
            let mut cells = std::mem::take(&mut lead).to_vec();
            cells.extend([selection.forgotten.to_string(), sets_text(&selection.non_total)]);
            rows.push(cells);
        }
    }
    let (models, rows) = (aligned(&["there", "here"], models), aligned(&["Y", "in T", "SInt", "Sel", "N"], rows));
    format!("\n{} HT-models\n{models}\n\n{rows}\n", tables.ht_models.len())
}

fn views_text(views: &[View]) -> String {
    let mut rows = Vec::new();
    for view in views {
        let supports: Vec<String> = view.supports.iter().map(|support| format!("[{}]", sets_text(support))).collect();
        rows.push(vec![view.model.to_string(), supports.join(" ")]);
    }
    aligned(&["T", "maximal supports"], rows)
}
