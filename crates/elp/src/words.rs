//! Small pieces of English, shared by this crate's messages and by whoever shows its results.

pub use crate::guarantee::meaning;
pub use crate::lists::{abridged, indented};

use crate::guarantee::Guarantee;
use crate::names::Atoms;
use elp_core::{Mode, Role};
use elp_solve::Side;

/// What a shell says when the work has panicked.
pub const FAULT: &str = "the work could not be finished: this is a fault in elp";

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A guarantee or a mode with the context that it is relative to, such as `strong relative to {a, p/2 (40)}`.
pub fn relative(name: &str, context: Option<&Atoms>) -> String {
    match context {
        Some(context) => format!("{name} relative to {{{}}}", context.outline().join(", ")),
        None => name.to_string(),
    }
}

/// What a mode promises relative to a context.
pub fn meaning_in_context(mode: Mode) -> &'static str {
    match mode {
        Mode::Ordinary => meaning(mode),
        Mode::Modular => "the same answer sets under any facts over the inputs among these atoms",
        Mode::Uniform => "the same answer sets under any added facts over these atoms",
        Mode::Strong => "the same answer sets under any added rules over these atoms",
    }
}

/// What the guarantee promises. The modular one is for all inputs, whatever the context is.
pub fn claim(guarantee: Guarantee, context: Option<&Atoms>) -> &'static str {
    match guarantee.mode() {
        Some(mode) if context.is_some() && mode > Mode::Modular => meaning_in_context(mode),
        _ => guarantee.meaning(),
    }
}

/// `left` or `right`.
pub fn side_name(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
    }
}

/// `input`, `output`, `hidden`, or `absent` for an atom that has no role.
pub fn role_name(role: Option<Role>) -> &'static str {
    match role {
        Some(Role::Input) => "input",
        Some(Role::Output) => "output",
        Some(Role::Hidden) => "hidden",
        None => "absent",
    }
}
