//! The exception of a `#script`, at its line in the user's file.
//!
//! clingo's last message holds a traceback, whose lines count from the start of a script:
//!
//! ```text
//! File "<-:2:1-8:6>", line 4, in f         Python within clingo, for a script at line 2 of the listing
//! File "<string>", line 4, in f            clingo within Python, for any script
//! [string "-:2:1-7:6"]:4: boom             Lua
//! ```

use super::listing::{Listing, Script};
use super::process::Finished;
use crate::{Error, Place};
use elp_syntax::mention::CLINGO;

/// What only the message about a script that failed has.
const SIGNS: [&str; 4] = ["Traceback (most recent call last)", "error calling", "error executing", "lua script failed"];

/// Why the run failed, if a script is the cause.
pub(super) fn failure(run: &Finished, listing: &Listing) -> Option<Error> {
    let first = listing.scripts().first()?;
    let (_, report) = run.messages.split_once("*** ERROR: (")?.1.split_once("): ")?;
    let named = report.strip_prefix("-:").and_then(|position| place_of(position, listing));
    // Some builds say what they lack before the report, and others in it.
    let lack = run.messages.lines().find(|line| line.ends_with("support not available"));
    let mut error = if let Some(lack) = lack {
        let hint =
            format!("name one that can with {CLINGO}; for Python's, that is `python3 -m clingo --enable-python`");
        let language = if lack.contains("lua support") { "Lua" } else { "Python" };
        Error::new(format!("this clingo cannot run a `#script` in {language}"), hint)
    } else if SIGNS.iter().any(|sign| report.contains(sign)) {
        let started = &listing.scripts()[..run.printed.scripts.clamp(1, listing.scripts().len())];
        let (exception, line) = in_lua(report).unwrap_or_else(|| in_python(report, started));
        let hint = match line {
            Some(_) => "mend the script; clingo fails here too",
            None => "a term `@f(X)` needs a function `f` that takes as many symbols, and returns one or a list of them",
        };
        let place = line.and_then(|line| listing.place_of_line(line)).map(Box::new);
        Error { place, ..Error::new(format!("the `#script` failed: {exception}"), hint) }
    } else {
        return None;
    };
    error.hint.extend(run.printed.under("\nbefore that, it printed"));
    Some(named.or_else(|| listing.place_of_line(first.line)).into_iter().fold(error, Error::at))
}

fn leading_number(text: &str) -> Option<usize> {
    text.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}

/// The place of `LINE:COLUMN…` in the listing.
fn place_of(position: &str, listing: &Listing) -> Option<Place> {
    listing.place(leading_number(position)?, leading_number(position.split_once(':')?.1)?)
}

/// Lua's message, and its line in the listing.
fn in_lua(report: &str) -> Option<(String, Option<usize>)> {
    let (start, rest) = report.split_once("[string \"-:")?.1.split_once("\"]:")?;
    let line = leading_number(start)? + leading_number(rest)?.saturating_sub(1);
    // Where a library's function has raised it, the message has no place, and the first one is in the traceback.
    let message = report.lines().nth(1)?.trim();
    let after_place = message.split_once("\"]:").and_then(|(_, rest)| rest.split_once(": "));
    Some((after_place.map_or(message, |(_, text)| text).to_string(), Some(line)))
}

/// Python's exception, and the line in the listing of the innermost frame that is in a script.
fn in_python(report: &str, started: &[Script]) -> (String, Option<usize>) {
    let lines: Vec<&str> = report.lines().collect();
    let indent = |line: &str| line.len() - line.trim_start().len();
    let last_frame = lines.iter().rposition(|line| line.trim_start().starts_with("File \""));
    let exception = match last_frame {
        Some(at) => lines[at..].iter().find(|line| indent(line) < indent(lines[at])),
        None => lines.get(1).or(lines.first()),
    };
    let line = lines.iter().rev().find_map(|frame| line_of_frame(frame, started));
    (exception.map_or("it gave no reason", |line| line.trim()).to_string(), line)
}

fn line_of_frame(frame: &str, started: &[Script]) -> Option<usize> {
    let (file, rest) = frame.trim_start().strip_prefix("File \"")?.split_once("\", line ")?;
    let within = leading_number(rest)?.saturating_sub(1);
    if let Some(position) = file.trim_start_matches('<').strip_prefix("-:") {
        return Some(leading_number(position)? + within);
    }
    // The script is the last that defines the function. Code outside any function fails as its script starts.
    let definition = rest.split_once(", in ").map(|(_, function)| format!("def {function}("));
    let mut fitting = started.iter().rev().filter(|script| file == "<string>" && within <= script.code.lines().count());
    let defines = |script: &&Script| definition.as_ref().is_some_and(|definition| script.code.contains(definition));
    fitting.clone().find(defines).or(fitting.next()).map(|script| script.line + within)
}
