//! The engine's refusals in words, each with what to try.

use super::workspace::Workspace;
use crate::error::{Cause, Error, Result};
use crate::names::Citation;
use elp_encoding::Predicate;
use elp_forget::source::{Obstacle, Reason, Refusal, TooManyRules};
use elp_refactor::{Codebase, Declarations, Unmovable};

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
use elp_syntax::mention::{CONST, ELP_FORGET, ELP_FORGET_STEPS, ELP_HIDE_SOURCE, MAX_RULES, SOURCE, STRATEGY};

fn hint(reason: Reason) -> String {
    match reason {
        Reason::Input => format!("without {SOURCE}, {ELP_FORGET} removes it on one instance"),
        Reason::Script => format!("take it out of the script first; or {ELP_HIDE_SOURCE} makes it private"),
        Reason::OtherCall => {
            format!(
                "{ELP_HIDE_SOURCE} makes it private; without {SOURCE}, {ELP_FORGET_STEPS} removes it for one horizon"
            )
        }
        Reason::CapturedName => "give the part's parameter another name".to_string(),
        Reason::Telingo | Reason::Eclingo => "elp knows only the meaning that clingo gives a program".to_string(),
        Reason::ComputedConstant => {
            format!("call the function where its value is needed, or set the constant with {CONST}")
        }
        Reason::Unsafe => {
            format!("if the statement is unsafe already, bind its variables; else {ELP_HIDE_SOURCE} makes it private")
        }
        Reason::TiedVariables => {
            "give the two different names; if they are meant to be one, move the condition of the choice into the body"
                .to_string()
        }
        _ => format!("{ELP_HIDE_SOURCE} makes it private; without {SOURCE}, {ELP_FORGET} removes it on one instance"),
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
pub(super) fn require_defined_join(result: &Codebase, declared: &Declarations) -> Result<()> {
    let Some(finding) = result.check_with(declared).into_iter().find(|finding| finding.is_certain) else {
        return Ok(());
    };
    let message = format!("the modules of the result would not fit together: {}", finding.message());
    Err(Error::refused(
        message,
        format!("give one module the files of both; or leave out {SOURCE}, to work on one instance"),
    ))
}

fn too_many_rules(reached: TooManyRules) -> Error {
    let limit = MAX_RULES.with(reached.limit);
    let message = format!("the limit {limit} was reached while forgetting `{}`", reached.predicate);
    Error::limit(
        message,
        format!("try a higher {MAX_RULES}; or {ELP_HIDE_SOURCE}, which makes it private and keeps the rules"),
    )
}

pub(super) fn unmovable(why: Unmovable) -> Error {
    let by_hand = format!("give one module the files of both; or leave out {SOURCE}, to work on one instance");
    match why {
        Unmovable::Shared(predicate, modules) => Error::refused(
            format!(
                "`{predicate}` is shared by modules `{}`, and {} moves nothing",
                modules.join("`, `"),
                STRATEGY.with("none")
            ),
            format!("use {} or merge", STRATEGY.with("split")),
        ),
        Unmovable::Partial(predicate, module) => Error::refused(
            format!(
                "module `{module}` shares `{predicate}` or lists only some of its atoms, and {SOURCE} moves whole predicates"
            ),
            by_hand,
        ),
        Unmovable::Scopes([one, other]) => Error::refused(
            format!(
                "modules `{one}` and `{other}` each have their own data, constants or steps, so their rules cannot move"
            ),
            format!("state those once, for the whole system; or leave out {SOURCE}, to work on one instance"),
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
            format!("declare it as in `#external p(X) : d(X).`; or leave out {SOURCE}, to work on one instance"),
        ),
        Unmovable::Flawed(flaw) => our_fault(Citation { text: flaw.description, location: None }),
        _ => Error::refused("the modules cannot be regrouped", by_hand),
    }
}
