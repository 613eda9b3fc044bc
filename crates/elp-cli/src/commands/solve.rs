use crate::failure::{Exit, Outcome};
use crate::options::Inputs;
use crate::shell::Shell;
use crate::terminal;
use elp::SolveOptions;
use elp::words::counted;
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
/// Inputs are free unless --facts fixes them. Costs are not optimised.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp solve system.json -n 0 --facts monday.lp")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// How many models to list; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    models: usize,
    /// Make the inputs in this file true, and the others false
    #[arg(long, value_name = "FILE")]
    facts: Option<PathBuf>,
    /// Print hidden atoms too
    #[arg(long)]
    hidden: bool,
    #[arg(long, value_enum, default_value = "builtin")]
    solver: Solver,
    /// Print the well-founded model, in which a free input is undefined
    #[arg(long, conflicts_with_all = ["models", "solver"])]
    well_founded: bool,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = SolveOptions::default();
    options.models = arguments.models;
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

    let search =
        shell.workbench.solve_each(arguments.inputs, &options, |model| Ok(terminal::print(&model.to_string())?))?;
    let found = counted(search.count, "stable model");
    shell.summarise(match search.count {
        0 => "no stable model".to_string(),
        count if count == options.models => format!("{found}; there may be more (-n 0 lists all)"),
        _ => found,
    });
    if search.count > 0 && search.has_costs {
        shell.summarise("costs are not optimised; for that, pipe `elp join` into clingo");
    }
    Ok(Exit::from_answer(search.count > 0))
}
