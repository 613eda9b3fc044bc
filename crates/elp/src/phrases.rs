//! The words about results that both their JSON and a shell's summary have.

use crate::commands::Operator;
use crate::source::{PredicateExplanation, Prospect, Removal};
use crate::words::counted;
use elp_forget::source::{Drawback, Reason};
use elp_syntax::mention::MAX_RULES;

/// An operator's name, or `default` for the default methods.
pub fn operator_name(operator: Option<Operator>) -> &'static str {
    operator.map_or("default", Operator::name)
}

/// The names of the methods by which a predicate went.
pub fn method_names(removal: &Removal) -> Vec<&'static str> {
    removal.methods.iter().map(|method| method.name()).collect()
}

/// Why a predicate stays whose result is too large. The limit is given if the user has set it.
pub fn too_large(max_rules: Option<usize>) -> String {
    match max_rules {
        Some(limit) => format!("the result would pass {}", MAX_RULES.with(limit)),
        None => format!("it {}; {MAX_RULES} tries it to the end", Reason::TooLarge.message()),
    }
}

/// What forgetting one predicate would come to, such as "goes by unfold: 2 statements -> 1", given the workbench's
/// `max_rules`.
pub fn forecast(explained: &PredicateExplanation, max_rules: Option<usize>) -> String {
    match &explained.prospect {
        Prospect::Goes(removal) => {
            let [before, after] = removal.statements;
            let objection =
                if removal.grows() { Some("the text grows") } else { explained.drawback.map(Drawback::message) };
            let objection = objection.map(|clause| format!(", but {clause}")).unwrap_or_default();
            format!(
                "goes by {}: {} -> {after}{objection}",
                method_names(removal).join(", "),
                counted(before, "statement")
            )
        }
        Prospect::Stays(kept) => {
            let place =
                kept.statement.location.as_ref().map(|location| format!(" ({}:{})", location.file, location.line));
            format!("stays: it {}{}", kept.reason.message(), place.unwrap_or_default())
        }
        Prospect::TooLarge(limit) => format!("stays: {}", too_large(max_rules.and(Some(*limit)))),
    }
}
