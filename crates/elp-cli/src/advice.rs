//! The answer of `explain --source`: the predicates with the best first, and the command that removes those.

use crate::failure::{Exit, Outcome};
use crate::shell::Shell;
use crate::wording::aligned;
use elp::phrases::forecast;
use elp::words::{counted, role_name};
use elp::{Calls, PredicateExplanation, Prospect, Role, SourceExplainOptions, Workbench};
use std::path::{Path, PathBuf};

fn text_of(path: &Path) -> String {
    path.display().to_string()
}

/// The options that decide what the encoding is, and so must be given again.
fn settings(workbench: &Workbench, guide: Option<&Path>) -> Vec<(&'static str, String)> {
    let mut settings = Vec::new();
    settings.extend(workbench.constants.iter().map(|(name, value)| ("-c", format!("{name}={value}"))));
    settings.extend(workbench.data.iter().map(|path| ("--data", text_of(path))));
    settings.extend(workbench.inputs.iter().map(|list| ("--inputs", list.clone())));
    settings.extend(workbench.outputs.iter().map(|list| ("--outputs", list.clone())));
    settings.extend(guide.map(|path| ("--guide", text_of(path))));
    match &workbench.calls {
        Some(Calls::Steps(horizon)) => settings.push(("--steps", horizon.to_string())),
        Some(Calls::Parts(calls)) => settings.extend(calls.iter().map(|parts| ("--part", parts.clone()))),
        _ => {}
    }
    settings.extend(workbench.max_rules.map(|limit| ("--max-rules", limit.to_string())));
    settings
}

/// The word as a shell takes it.
fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "_-./,=".contains(character);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_string(),
        false => format!("'{}'", word.replace('\'', "'\\''")),
    }
}

/// The command that forgets the `selected` predicates of the same encoding.
fn command(shell: &Shell, paths: &[PathBuf], options: &SourceExplainOptions, selected: &[&str]) -> String {
    let is_like_flag = |path: &Path| path.as_os_str().len() > 1 && text_of(path).starts_with('-');
    let input = |path: &PathBuf| if is_like_flag(path) { text_of(&Path::new(".").join(path)) } else { text_of(path) };
    let mut words = vec!["elp".to_string(), "forget".to_string()];
    words.extend(paths.iter().map(input));
    words.extend(["--source"].iter().chain(selected).map(|word| word.to_string()));
    for (flag, value) in settings(&shell.workbench, options.guide.as_deref()) {
        words.extend([flag.to_string(), value]);
    }
    words.push("--diff".to_string());
    words.iter().map(|word| quoted(word)).collect::<Vec<String>>().join(" ")
}

/// The last lines, which end with the command if any predicate is worth removing.
fn advice(ranked: &[&PredicateExplanation], is_of_all: bool, command: impl Fn(&[&str]) -> String) -> String {
    const NO_GROWTH: [&str; 3] = ["--all-hidden", "--max-growth", "0"];
    let recommended: Vec<&str> =
        ranked.iter().filter(|one| one.is_recommended).map(|one| one.predicate.as_str()).collect();
    let doubtful = ranked.iter().filter(|one| one.role == Role::Hidden && one.drawback.is_some()).count();
    let mut lines = Vec::new();
    if is_of_all && doubtful > 0 {
        let (flags, count) = (NO_GROWTH.join(" "), counted(doubtful, "predicate"));
        lines.push(format!("{count} may be worth keeping; {flags} would remove all that make the text no longer"));
    }
    if recommended.is_empty() {
        lines.push("no predicate is clearly worth removing".to_string());
    } else {
        let named = ["-a", &recommended.join(",")];
        let does_just_that = ranked.iter().all(|one| one.goes_without_growth == Some(one.is_recommended));
        let selected = if is_of_all && does_just_that { &NO_GROWTH[..] } else { &named[..] };
        lines.push(format!("worth removing: {}\n  {}", counted(recommended.len(), "predicate"), command(selected)));
    }
    lines.join("\n")
}

pub fn answer(
    shell: &Shell,
    paths: &[PathBuf],
    options: &SourceExplainOptions,
    explained: &[PredicateExplanation],
) -> Outcome {
    let max_rules = shell.workbench.max_rules;
    let row = |one: &PredicateExplanation| {
        let tokens = match &one.prospect {
            Prospect::Goes(removal) => format!("{} -> {}", removal.tokens[0], removal.tokens[1]),
            _ => "-".to_string(),
        };
        vec![one.predicate.clone(), role_name(Some(one.role)).to_string(), tokens, forecast(one, max_rules)]
    };
    let text = || {
        let ranked = elp::best_first(explained);
        let is_of_all = options.selection.is_empty() || options.selection.all_hidden;
        let advice = advice(&ranked, is_of_all, |selected| command(shell, paths, options, selected));
        let header = ["predicate", "role", "tokens", "forgetting it alone"];
        format!("{}\n\n{advice}", aligned(&header, ranked.into_iter().map(row).collect()))
    };
    shell.answer(Exit::Yes, || elp::predicates_json(explained, max_rules), text)
}
