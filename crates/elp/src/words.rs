//! Small pieces of English, shared by this crate's messages and by whoever shows its results.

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

/// The first `most` of the items, and a count of the others.
pub fn abridged(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let left_out = items.len().saturating_sub(most);
    let mut lines: Vec<String> = items.take(most).collect();
    if left_out > 0 {
        lines.push(format!("... and {left_out} more"));
    }
    lines
}

/// The lines as one text, each four spaces in.
pub fn indented(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let lines: Vec<String> = lines.into_iter().map(|line| format!("    {}", line.as_ref())).collect();
    lines.join("\n")
}

/// What a mode promises.
pub fn meaning(mode: Mode) -> &'static str {
    match mode {
        Mode::Ordinary => "the same answer sets with nothing added",
        Mode::Modular => "the same answer sets under any facts over the inputs",
        Mode::Uniform => "the same answer sets under any added facts",
        Mode::Strong => "the same answer sets under any added rules",
    }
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
