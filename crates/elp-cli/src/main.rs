//! The `elp` binary: one file a command, and no logic of the field.

mod arguments;
mod commands;
mod failure;
mod picture;
mod report;
mod results;
mod run;
mod selection;
mod terminal;
mod wording;

use arguments::Cli;
use clap::Parser;
use failure::{Exit, Failure};
use std::time::Duration;

/// Enough stack for the deepest terms and formulas that the readers accept.
const STACK: usize = 64 << 20;

fn main() {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
            let rendered = error.render().to_string();
            let message = rendered.lines().next().unwrap_or_default().trim_start_matches("error: ");
            _ = terminal::print_json(&Failure::usage(message, "see `elp --help`").json());
        }
        error.exit()
    });
    let wants_json = cli.globals.json;
    // Without the handler an interrupt still ends the process, only less tidily.
    _ = ctrlc::set_handler(move || stop(&Failure::new(Exit::Interrupted, "interrupted", ""), wants_json));
    if let Some(limit) = cli.globals.timeout {
        std::thread::spawn(move || watch(limit, wants_json));
    }
    terminal::start_progress();
    let work = move || -> String {
        match commands::run(cli) {
            Ok(exit) => {
                terminal::end_progress();
                std::process::exit(exit as i32)
            }
            Err(failure) => stop(&failure, wants_json),
        }
    };
    let cause = match std::thread::Builder::new().stack_size(STACK).spawn(work) {
        Ok(worker) => worker.join().unwrap_or_else(|_| "this is a fault in elp".to_string()),
        Err(error) => error.to_string(),
    };
    stop(
        &Failure::new(
            Exit::Fault,
            format!("the work could not be finished: {cause}"),
            "no result was written; please report this with the input",
        ),
        wants_json,
    );
}

fn watch(limit: Duration, wants_json: bool) {
    std::thread::sleep(limit);
    let message =
        format!("undecided: the limit --timeout {} was reached while {}", limit.as_secs_f64(), terminal::activity());
    stop(
        &Failure::new(
            Exit::Limit,
            message,
            "raise --timeout, or try a smaller instance; for forgetting, try --keep modular or `elp hide`",
        ),
        wants_json,
    );
}

/// Ends the process, leaving no clingo and no unfinished file.
fn stop(failure: &Failure, wants_json: bool) -> ! {
    elp_io::abandon();
    terminal::end_progress();
    failure.show(wants_json);
    std::process::exit(failure.exit as i32)
}
