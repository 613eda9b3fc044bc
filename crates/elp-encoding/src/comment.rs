//! The comments that are not about a statement: markers for other tools, and the headings of sections.

/// What a marker starts with, after the `%` and any space. Case does not matter.
const MARKER_STARTS: [&str; 20] = [
    "fmt:",
    "clang-format ",
    "prettier-ignore",
    "noqa",
    "nolint",
    "pylint:",
    "pragma",
    "vim:",
    "vi:",
    "ex:",
    "local variables:",
    "mode:",
    "end:",
    "spdx-",
    "copyright",
    "#region",
    "#endregion",
    "endregion",
    "begin-snippet",
    "end-snippet",
];

/// What a marker has anywhere in it: folds, Emacs's settings, and the ends of what a manual quotes.
const MARKER_PARTS: [&str; 7] = ["{{{", "}}}", "-*-", "--8<--", "tag::", "end::", "ANCHOR"];

/// A heading has a run of this many equal signs, such as `-----`.
const LEAST_RULE: usize = 5;

fn after_sign(comment: &str) -> &str {
    comment.strip_prefix("%*").or(comment.strip_prefix('%')).unwrap_or(comment)
}

/// Whether a tool may take the comment for a part of the next statement, as xclingo takes `%!trace`.
pub(crate) fn is_annotation(comment: &str) -> bool {
    after_sign(comment).starts_with(['!', '@', '#', '$']) && !is_rule_of_signs(after_sign(comment))
}

/// Whether a tool may read the comment, as a formatter reads `% fmt: off`.
pub(crate) fn is_marker(comment: &str) -> bool {
    let words = after_sign(comment).trim_start_matches(['%', ' ', '\t']).to_ascii_lowercase();
    is_annotation(comment)
        || comment.starts_with("#!")
        || MARKER_STARTS.iter().any(|start| words.starts_with(start))
        || MARKER_PARTS.iter().any(|part| comment.contains(part))
}

fn is_rule_of_signs(text: &str) -> bool {
    let runs = text.as_bytes().chunk_by(|one, other| one == other);
    runs.into_iter().any(|run| run.len() >= LEAST_RULE && run[0].is_ascii_punctuation() && run[0] != b'.')
}

/// Whether a line of comment is drawn as a heading is: `% ------`, or `%%% Moves %%%`.
pub(crate) fn is_heading(line: &str) -> bool {
    let line = line.trim();
    let is_framed = ["%%", "--", "==", "##"].iter().any(|frame| line.len() > 4 && line.ends_with(frame));
    is_rule_of_signs(line) || is_framed
}
