use crate::failure::{Exit, Outcome};
use crate::options::Inputs;
use crate::shell::Shell;
use crate::terminal;
use elp::words::counted;
use elp::{Goal, SolveOptions};
use serde_json::json;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Solver {
    /// The embedded SAT solver
    Builtin,
    /// A clingo process
    Clingo,
}

/// List stable models, or print the well-founded model
///
/// Inputs are free unless --facts fixes them. Costs play no part without --opt-mode.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  elp solve system.json -n 0 --facts monday.lp\n  elp solve encoding.lp instance.lp --opt-mode optN"
)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// How many models to list; 0 is all [default: 1, and all for --opt-mode optN and enum]
    #[arg(short = 'n', long, value_name = "N")]
    models: Option<usize>,
    /// Print costs, as in clingo: of one optimal model (opt), of all optimal ones (optN) or of any (enum). A bound
    /// may follow, as in enum,10
    #[arg(long, value_name = "MODE")]
    opt_mode: Option<String>,
    /// Make the inputs in this file true, and the others false
    #[arg(long, value_name = "FILE")]
    facts: Option<PathBuf>,
    /// Print hidden atoms too
    #[arg(long)]
    hidden: bool,
    #[arg(long, value_enum, default_value = "builtin")]
    solver: Solver,
    /// Print the well-founded model, in which a free input is undefined
    #[arg(long, conflicts_with_all = ["models", "solver", "opt_mode"])]
    well_founded: bool,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = SolveOptions::default();
    if let Some(mode) = &arguments.opt_mode {
        options.opt_mode = mode.parse()?;
    }
    options.models = arguments.models.unwrap_or(options.opt_mode.default_models());
    options.facts = arguments.facts;
    options.hidden = arguments.hidden;
    options.solver = match arguments.solver {
        Solver::Builtin => elp::Solver::Builtin,
        Solver::Clingo => elp::Solver::Clingo,
    };
    if arguments.well_founded {
        let model = shell.workbench.well_founded(arguments.inputs, &options)?;
        let text = || format!("true: {}\nundefined: {}", model.true_atoms, model.undefined);
        return shell.answer(Exit::Yes, || json!(model), text);
    }
    if shell.wants_json {
        let solutions = shell.workbench.solve(arguments.inputs, &options)?;
        return shell.answer(Exit::from_answer(!solutions.models.is_empty()), || json!(solutions), String::new);
    }

    let search = shell.workbench.solve_each_priced(arguments.inputs, &options, |model, price| {
        terminal::print(&model.to_string())?;
        if !price.is_empty() {
            let totals: Vec<String> = price.iter().map(i64::to_string).collect();
            terminal::print(&format!("Optimization: {}", totals.join(" ")))?;
        }
        Ok(())
    })?;
    let found = counted(search.count, if search.is_optimal { "optimal model" } else { "stable model" });
    let wants_one = search.is_optimal && options.opt_mode.goal == Goal::OneOptimal;
    shell.summarise(match search.count {
        0 if search.has_costs && !options.opt_mode.bound.is_empty() => "no stable model within the bound".to_string(),
        0 => "no stable model".to_string(),
        _ if wants_one => format!("{found}; there may be more (--opt-mode optN lists all)"),
        count if count == options.models => format!("{found}; there may be more (-n 0 lists all)"),
        _ => found,
    });
    if search.count > 0 && search.has_costs && arguments.opt_mode.is_none() {
        shell.summarise("costs are not optimised; for that, add --opt-mode opt");
    }
    Ok(Exit::from_answer(search.count > 0))
}
