//! The engine's refusals in words, each with what to try.

use super::workspace::Workspace;
use crate::error::{Cause, Error, Result};
use crate::names::Citation;
use elp_encoding::Predicate;
use elp_forget::source::{Obstacle, Reason, Refusal, TooManyRules};
use elp_refactor::{Codebase, Unmovable};

/// A predicate that cannot go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kept {
    /// The predicate, such as `p/2`.
    pub predicate: String,
    /// Why it cannot.
    pub reason: Reason,
    /// The statement in the way.
    pub statement: Citation,
}

const ELSEWHERE: &str =
    "`elp hide --source` makes it private; without --source, `elp forget` removes it on one instance";

fn hint(reason: Reason) -> &'static str {
    match reason {
        Reason::Input => "without --source, `elp forget` removes it on one instance",
        Reason::Script => "take it out of the script first; or `elp hide --source` makes it private",
        Reason::OtherCall => {
            "`elp hide --source` makes it private; without --source, `elp forget --steps N` removes it for one horizon"
        }
        Reason::CapturedName => "give the part's parameter another name",
        Reason::Telingo | Reason::Eclingo => "elp knows only the meaning that clingo gives a program",
        Reason::ComputedConstant => "call the function where its value is needed, or set the constant with --const",
        Reason::Unsafe => {
            "if the statement is unsafe already, bind its variables; else `elp hide --source` makes it private"
        }
        Reason::TiedVariables => {
            "give the two different names; if they are meant to be one, move the condition of the choice into the body"
        }
        _ => ELSEWHERE,
    }
}

impl Workspace {
    pub(super) fn refused(&self, refusal: Refusal) -> Error {
        match refusal {
            Refusal::Stays(predicate, obstacle) => cannot_go(self.kept(&predicate, &obstacle)),
            Refusal::StaysAfterMoving(predicate, Obstacle { reason, statement, .. }) => {
                let statement = Citation { text: statement, location: None };
                cannot_go(Kept { predicate: predicate.to_string(), reason, statement })
            }
            Refusal::TooManyRules(reached) => too_many_rules(reached),
            Refusal::Unmovable(why) => unmovable(why),
            Refusal::Flawed(position, text) => {
                our_fault(Citation { text, location: position.map(|at| self.location(at)) })
            }
        }
    }

    pub(super) fn kept(&self, predicate: &Predicate, obstacle: &Obstacle) -> Kept {
        Kept {
            predicate: predicate.to_string(),
            reason: obstacle.reason,
            statement: Citation { text: obstacle.statement.clone(), location: Some(self.location(obstacle.position)) },
        }
    }
}

/// The error for a result that failed its last check.
fn our_fault(flaw: Citation) -> Error {
    let message = "the result failed its last check, so nothing was written";
    Error::refused(message, "this is a fault in elp; please report it with the input").because(Cause::Statement(flaw))
}

fn cannot_go(kept: Kept) -> Error {
    let message = format!("`{}` cannot go for every instance: it {}", kept.predicate, kept.reason.message());
    Error::refused(message, hint(kept.reason)).because(Cause::Statement(kept.statement))
}

/// Refuses a result whose modules no longer fit together.
pub(super) fn require_defined_join(result: &Codebase) -> Result<()> {
    let Some(finding) = result.check().into_iter().find(|finding| finding.is_certain) else { return Ok(()) };
    let message = format!("the modules of the result would not fit together: {}", finding.message());
    Err(Error::refused(message, "give one module the files of both; or leave out --source, to work on one instance"))
}

fn too_many_rules(reached: TooManyRules) -> Error {
    let message =
        format!("the limit --max-rules {} was reached while forgetting `{}`", reached.limit, reached.predicate);
    Error::limit(
        message,
        "try a higher --max-rules; or `elp hide --source`, which makes it private and keeps the rules",
    )
}

pub(super) fn unmovable(why: Unmovable) -> Error {
    let by_hand = "give one module the files of both; or leave out --source, to work on one instance";
    match why {
        Unmovable::Shared(predicate, modules) => Error::refused(
            format!("`{predicate}` is shared by modules `{}`, and --strategy none moves nothing", modules.join("`, `")),
            "use --strategy split or merge",
        ),
        Unmovable::Partial(predicate, module) => Error::refused(
            format!(
                "module `{module}` shares `{predicate}` or lists only some of its atoms, and --source moves whole predicates"
            ),
            by_hand,
        ),
        Unmovable::Scopes([one, other]) => Error::refused(
            format!(
                "modules `{one}` and `{other}` each have their own data, constants or steps, so their rules cannot move"
            ),
            "state those once, for the whole system; or leave out --source, to work on one instance",
        ),
        Unmovable::Unlisted(predicate, [listing, reading]) => Error::refused(
            format!(
                "module `{listing}` gives `{predicate}` atoms of its own, and module `{reading}` reads it without listing it"
            ),
            "list it in both or in neither, so that it means the same to a rule that moves",
        ),
        Unmovable::ShownTerms(module) => Error::refused(
            format!("module `{module}` shows terms, which it could not do with an interface in the manifest"),
            "make each shown term the head of a rule",
        ),
        Unmovable::Unbounded(predicate) => Error::refused(
            format!(
                "the input `{predicate}` cannot become a free choice, since no `#external` over the data lists its atoms"
            ),
            "declare it as in `#external p(X) : d(X).`; or leave out --source, to work on one instance",
        ),
        Unmovable::Flawed(flaw) => our_fault(Citation { text: flaw.description, location: None }),
        _ => Error::refused("the modules cannot be regrouped", by_hand),
    }
}
