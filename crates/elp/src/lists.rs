//! Lists in messages: cut short, and set in.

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
