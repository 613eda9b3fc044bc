//! The `elp` command: arguments in, one call of the library, words out.
//!
//! The binary and the command that pip installs both start at [`main`]. Other programs should use the crate `elp`.

mod advice;
mod cli;
mod commands;
mod failure;
mod options;
mod revising;
mod shell;
mod source;
mod terminal;
mod wording;

pub use options::bytes as parse_size;

use cli::Cli;
use failure::{Exit, Failure};
use std::ffi::OsString;
use std::time::Duration;

/// How long after the timeout a call may take to stop by itself.
const GRACE: Duration = Duration::from_millis(100);

/// Runs a command line, whose first word is the program's name. It takes over the signals, and ends the process.
pub fn main(arguments: Vec<OsString>) -> ! {
    let cli = Cli::read(&arguments).unwrap_or_else(|error| misused(error, &arguments));
    let wants_json = cli.globals.json;
    // Without the handler an interrupt still ends the process, only less tidily.
    _ = ctrlc::set_handler(move || stop(&Failure::new(Exit::Interrupted, "interrupted", ""), wants_json));
    if let Some(limit) = cli.globals.timeout {
        std::thread::spawn(move || enforce(limit, wants_json));
    }
    match std::panic::catch_unwind(|| cli::run(cli)) {
        Ok(Ok(exit)) => {
            terminal::end_progress();
            std::process::exit(exit as i32)
        }
        Ok(Err(failure)) => stop(&failure, wants_json),
        Err(_) => {
            let hint = "no result was written; please report this with the input";
            stop(&Failure::new(Exit::Fault, elp::words::FAULT, hint), wants_json)
        }
    }
}

/// Ends with clap's message, which may also be the help that was asked for.
fn misused(error: clap::Error, arguments: &[OsString]) -> ! {
    if error.use_stderr() && arguments.iter().any(|argument| argument == "--json") {
        let rendered = error.render().to_string();
        let message = rendered.lines().next().unwrap_or_default().trim_start_matches("error: ");
        _ = terminal::print_json(&Failure::new(Exit::BadInput, message, "see `elp --help`").json());
    }
    error.exit()
}

/// Ends a run that cannot stop by itself, such as one that waits for standard input.
fn enforce(limit: Duration, wants_json: bool) {
    std::thread::sleep(limit.saturating_add(GRACE));
    stop(&elp::Error::out_of_time(Some(limit), &terminal::last_progress()).into(), wants_json);
}

/// Ends the process, leaving no clingo and no unfinished file. If two threads get here, the second waits
/// in `abandon`, so one failure is shown.
fn stop(failure: &Failure, wants_json: bool) -> ! {
    elp::abandon();
    terminal::end_progress();
    failure.show(wants_json);
    std::process::exit(failure.exit as i32)
}
