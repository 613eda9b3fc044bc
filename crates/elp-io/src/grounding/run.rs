//! One run of the grounder on a listing.

use super::listing::Listing;
use super::memory::Share;
use super::process::Clingo;
use super::{messages, traceback};
use crate::Error;
use crate::decode::{MAX_BYTES, Source};
use crate::formats::aspif::{Reader, Writer};
use elp_syntax::Origin;
use std::sync::Arc;

const STRAY_OUTPUT: &str = "a `#script` may print, but it must not solve, nor let a process that it starts write to the \
                            standard output";

/// How many bytes a grounding may print before it is given up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(pub(crate) u64);

impl Budget {
    /// Only the limit on any input holds, and to pass that is an error.
    pub(crate) const UNLIMITED: Budget = Budget(MAX_BYTES);
}

/// What a run gave.
pub(crate) struct Grounded<T> {
    pub(crate) result: T,
    pub(crate) warnings: Vec<String>,
    /// The bytes of its aspif.
    pub(crate) size: u64,
}

impl<T> Grounded<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Grounded<U> {
        Grounded { result: change(self.result), warnings: self.warnings, size: self.size }
    }
}

/// A name in the symbol table.
pub(crate) struct Shown {
    pub(crate) name: String,
    pub(crate) is_fact: bool,
}

impl Clingo {
    /// Gives the aspif to `take` in pieces of whole lines. The answer is `None` past the budget.
    fn stream(
        &self,
        listing: &Listing,
        mut arguments: Vec<String>,
        budget: Budget,
        memory: &Arc<Share>,
        mut take: impl FnMut(String),
    ) -> Result<Option<Grounded<()>>, Error> {
        if !self.is_gringo() {
            arguments.insert(0, "--mode=gringo".to_string());
        }
        let mut is_aspif = None;
        let run = self.run(&arguments, listing.text(), budget.0, memory, |piece| {
            if *is_aspif.get_or_insert(piece.starts_with("asp ")) {
                take(piece);
            }
        })?;
        if run.size > budget.0 {
            return Ok(None);
        }
        if let Some(error) = traceback::failure(&run, listing) {
            return Err(error);
        }
        let mut warnings = messages::warnings(&run.messages, listing)?;
        warnings.splice(..0, run.printed.under("a `#script` printed"));
        let has_error = run.messages.contains("*** ERROR");
        if is_aspif == Some(false) && !has_error && !listing.scripts().is_empty() {
            return Err(Error::new("clingo's output does not start with a ground program", STRAY_OUTPUT));
        }
        if has_error || !run.status.success() || is_aspif != Some(true) {
            return Err(self.failure(&run));
        }
        Ok(Some(Grounded { result: (), warnings, size: run.size }))
    }

    /// The ground program, read but for its names. Its rules get this origin.
    pub(crate) fn ground(
        &self,
        listing: &Listing,
        has_costs: bool,
        origin: Origin,
        budget: Budget,
    ) -> Result<Option<Grounded<Reader>>, Error> {
        // This puts each cost's tuple in the symbol table, where aspif would drop it.
        let arguments = if has_costs { vec!["--rewrite-minimize".to_string()] } else { Vec::new() };
        let memory = self.share_of_memory();
        let mut aspif = Reader::new(origin, Writer::OurClingo { has_costs }).counted_in(&memory);
        let mut outcome = Ok(());
        let feed = |piece: String| {
            if outcome.is_ok() {
                outcome = aspif.feed(&Source::made("", piece));
            }
        };
        let Some(run) = self.stream(listing, arguments, budget, &memory, feed)? else {
            return Ok(None);
        };
        outcome.map_err(|error| {
            let hint = if listing.scripts().is_empty() { error.hint } else { STRAY_OUTPUT.to_string() };
            Error::new(format!("in clingo's output: {}", error.message), hint)
        })?;
        Ok(Some(run.map(|()| aspif)))
    }

    /// Only the symbol table of the ground program.
    pub(crate) fn shown_atoms(&self, listing: &Listing, budget: Budget) -> Result<Option<Grounded<Vec<Shown>>>, Error> {
        let (mut shown, memory) = (Vec::new(), self.share_of_memory());
        let note = |piece: String| {
            for statement in piece.lines().filter_map(output_statement) {
                memory.keep((2 * size_of::<Shown>() + statement.name.len()) as u64);
                shown.push(statement);
            }
        };
        let run = self.stream(listing, vec!["--warn=none".to_string()], budget, &memory, note)?;
        Ok(run.map(|run| run.map(|()| shown)))
    }
}

/// Reads `4 LENGTH NAME COUNT LITERALS`.
fn output_statement(line: &str) -> Option<Shown> {
    let (length, rest) = line.strip_prefix("4 ")?.split_once(' ')?;
    let (name, condition) = rest.split_at_checked(length.parse().ok()?)?;
    Some(Shown { name: name.to_string(), is_fact: condition.trim() == "0" })
}
