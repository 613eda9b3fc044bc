//! The lines in which two texts differ, as hunks and as a unified diff.

use similar::{Algorithm, DiffOp, DiffTag};
use std::ops::Range;

/// This many unchanged lines are shown around a change.
const CONTEXT: usize = 3;

/// Old lines, and the new lines in their place.
pub(super) struct Run {
    pub(super) is_same: bool,
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

/// The changes, each group with its context.
pub(super) fn hunks(old: &[&str], new: &[&str]) -> Vec<Vec<Run>> {
    // When `similar` slides a change past equal lines, only its lengths stay right. So the places are counted here.
    let (mut old_index, mut new_index) = (0, 0);
    let mut operations = Vec::new();
    for found in similar::capture_diff_slices(Algorithm::Myers, old, new) {
        let (old_len, new_len) = (found.old_range().len(), found.new_range().len());
        operations.push(match found.tag() {
            DiffTag::Equal => DiffOp::Equal { old_index, new_index, len: old_len },
            _ => DiffOp::Replace { old_index, old_len, new_index, new_len },
        });
        (old_index, new_index) = (old_index + old_len, new_index + new_len);
    }
    let run = |one: &DiffOp| Run { is_same: one.tag() == DiffTag::Equal, old: one.old_range(), new: one.new_range() };
    similar::group_diff_ops(operations, CONTEXT).iter().map(|group| group.iter().map(run).collect()).collect()
}

/// The first line and the number of lines. An empty range is named by the line before it.
fn span(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}

/// A path as git writes it in a diff: in quotes if it has a character with a meaning there.
fn header_path(path: &str) -> String {
    if !path.contains(|character: char| character.is_ascii_control() || character == '"' || character == '\\') {
        return if path.contains(' ') { format!("{path}\t") } else { path.to_string() };
    }
    let escaped = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", path.chars().map(escaped).collect::<String>())
}

/// The diff of one file, which is new if there is nothing `before`.
pub(super) fn unified(path: &str, before: Option<&[u8]>, after: Option<&[u8]>) -> Vec<u8> {
    // Each byte is compared as one character, so that any code page comes through.
    let widened = |bytes: &[u8]| -> String { bytes.iter().copied().map(char::from).collect() };
    let texts = [before, after].map(|bytes| widened(bytes.unwrap_or(&[])));
    let [old, new] = texts.each_ref().map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let label = |side: &str| widened(header_path(&format!("{side}/{path}")).as_bytes());
    let old_label = if before.is_some() { label("a") } else { "/dev/null".to_string() };
    let marked = |mark: char, lines: &[&str]| -> String {
        let end = |line: &str| if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
        lines.iter().map(|line| format!("{mark}{line}{}", end(line))).collect()
    };
    let new_label = if after.is_some() { label("b") } else { "/dev/null".to_string() };
    let mut diff = format!("--- {old_label}\n+++ {new_label}\n");
    for hunk in hunks(&old, &new) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        diff += &format!("@@ -{} +{} @@\n", span(first.old.start..last.old.end), span(first.new.start..last.new.end));
        for run in hunk {
            diff += &match run.is_same {
                true => marked(' ', &old[run.old]),
                false => marked('-', &old[run.old]) + &marked('+', &new[run.new]),
            };
        }
    }
    diff.chars().map(|character| character as u8).collect()
}

#[cfg(test)]
mod tests {
    use super::unified;

    #[needs::git]
    #[test]
    fn git_turns_each_old_text_into_the_new_one() {
        let folder = tempfile::tempdir().unwrap();
        let (mut diff, mut wanted) = (Vec::new(), Vec::new());
        elp_tests::for_cases(400, |random| {
            let mut text = || {
                let lines: String =
                    (0..random.0.usize(1..14)).map(|_| random.pick(&["a\n", "b\n", "c\n", "\n"])).collect();
                lines + random.pick(&["", "", "end"])
            };
            let (old, new, name) = (text(), text(), format!("{}.lp", wanted.len()));
            std::fs::write(folder.path().join(&name), &old).unwrap();
            if old != new {
                diff.extend(unified(&name, Some(old.as_bytes()), Some(new.as_bytes())));
            }
            wanted.push((name, new));
        });
        std::fs::write(folder.path().join("all.diff"), diff).unwrap();
        let mut git = std::process::Command::new("git");
        git.current_dir(folder.path()).args(["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn", "all.diff"]);
        assert!(git.status().unwrap().success());
        for (name, new) in wanted {
            assert_eq!(std::fs::read_to_string(folder.path().join(name)).unwrap(), new);
        }
    }
}
