//! Small pieces of English, shared by this crate's messages and by whoever shows its results.

use elp_core::{Mode, Role};
use elp_solve::Side;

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
