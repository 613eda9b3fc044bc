use crate::failure::{Exit, Failure, Outcome};
use crate::run::Run;
use crate::terminal;
use crate::wording::{counted, indented};
use elp_core::Module;
use elp_solve::{StableModels, body_holds, well_founded};
use elp_syntax::{Atom, Rule, distinct};
use serde_json::json;
use std::path::{Path, PathBuf};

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
    /// A manifest, a program, a fork, or `-`
    input: PathBuf,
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

/// The module with the facts in place of its inputs.
fn with_facts(run: &mut Run, module: Module, path: &Path) -> Result<Module, Failure> {
    let facts = run.loader.load_facts(path)?;
    run.show_warnings();
    if let Some(&stray) = facts.iter().find(|&&atom| !module.is_input(atom)) {
        let inputs =
            if module.inputs.is_empty() { "there is none".to_string() } else { run.outline(&module.inputs).join(", ") };
        return Err(Failure::usage(
            format!("`{}` in {} is not an input", run.symbols().name(stray), path.display()),
            format!("--facts fixes the inputs ({inputs}); other facts belong in a data file or a module"),
        ));
    }
    let rules = module.program().iter().cloned().chain(facts.into_iter().map(Rule::fact)).collect();
    let mut fixed = elp_core::Declaration { rules, ..module.into_declaration() };
    fixed.outputs.append(&mut fixed.inputs);
    Ok(run.checked(vec![fixed])?.into_join())
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let mut module = run.subject(&arguments.input)?.system.into_join();
    if let Some(path) = &arguments.facts {
        module = with_facts(run, module, path)?;
    }
    let mut shown = if arguments.hidden { distinct(module.atoms()) } else { module.visible() };
    shown.retain(|&atom| !run.symbols().is_helper(atom));
    terminal::stage("solving");
    if arguments.well_founded {
        return three_valued(run, &module, &shown);
    }
    // The JSON says whether there are more, which takes the search for one more.
    let most = if arguments.models == 0 { usize::MAX } else { arguments.models };
    let program = module.program();
    let mut models: Box<dyn Iterator<Item = Vec<Atom>>> = match arguments.solver {
        Solver::Builtin => Box::new(StableModels::new(&program, &module.inputs, &shown)),
        Solver::Clingo => {
            let count = most
                .checked_add(usize::from(run.globals.json))
                .filter(|&count| count <= i32::MAX as usize)
                .unwrap_or(0);
            Box::new(run.loader.clingo()?.solve(&module, &shown, count, run.symbols())?.into_iter())
        }
    };
    if run.globals.json {
        let listed: Vec<Vec<&str>> = models.by_ref().take(most).map(|model| run.labels(&model)).collect();
        let exhausted = listed.len() < most || models.next().is_none();
        return run.answer(
            Exit::from_answer(!listed.is_empty()),
            || json!({ "models": listed, "exhausted": exhausted }),
            String::new,
        );
    }
    let mut count = 0;
    for model in models.take(most) {
        count += 1;
        terminal::print(&run.set_text(&model))?;
    }
    run.summarise(match count {
        0 => "no stable model".to_string(),
        _ if count == most => format!("{}; there may be more (-n 0 lists all)", counted(count, "stable model")),
        _ => counted(count, "stable model"),
    });
    if count > 0 && !module.costs.is_empty() {
        run.summarise("costs are not optimised; for that, pipe `elp join` into clingo");
    }
    Ok(Exit::from_answer(count > 0))
}

fn three_valued(run: &Run, module: &Module, shown: &[Atom]) -> Outcome {
    let program = module.program_choosing(|_| true);
    let model = well_founded(&program).map_err(|rule| {
        let failure = Failure::new(
            Exit::No,
            "the well-founded semantics needs a program without disjunction and aggregates",
            "leave out --well-founded to list stable models",
        );
        failure.with_details(indented([run.cited(rule)]))
    })?;
    let is_true = |atom: Atom| model.true_atoms.binary_search(&atom).is_ok();
    let is_settled = |rule: &Rule| rule.atoms().all(|atom| model.undefined.binary_search(&atom).is_err());
    if let Some(rule) =
        program.iter().find(|rule| rule.is_constraint() && is_settled(rule) && body_holds(rule, &is_true, &is_true))
    {
        terminal::warn(&format!(
            "the well-founded model violates a constraint, so there is no stable model: {}",
            run.cited(rule)
        ));
    }
    let [certain, undefined] = [&model.true_atoms, &model.undefined]
        .map(|atoms| atoms.iter().filter(|atom| shown.binary_search(atom).is_ok()));
    let text = || format!("true: {}\nundefined: {}", run.set_text(certain.clone()), run.set_text(undefined.clone()));
    run.answer(
        Exit::Yes,
        || json!({ "true": run.labels(certain.clone()), "undefined": run.labels(undefined.clone()) }),
        text,
    )
}
