//! What the commands say and give out under `--source`.

use crate::failure::{Exit, Failure, Outcome};
use crate::options::Target;
use crate::shell::Shell;
use crate::terminal::{self, GOOD, NOTE, paint};
use crate::wording::{aligned, source_problems_text};
use elp::phrases::{method_names, too_large};
use elp::words::{abridged, counted, indented, role_name};
use elp::{Assumed, ConstantValues, InstanceOptions, Proof, SourceMove, SourceRegrouped};
use elp::{Bound, Kept, PredicateExplanation, Prospect, Removal, Revision, SourceChecked, SourceForgotten};
use serde_json::{Value, json};
use std::io::{IsTerminal, Write};

/// At most this many statements or predicates are listed in a summary. The JSON has all.
const SHOWN: usize = 24;
/// And this many of those that a proof has left open.
const SHOWN_OPEN: usize = 8;

/// The flags of a command that gives files back.
#[derive(clap::Args)]
pub struct Revising {
    /// Work on the encoding as it is written, for every instance, and give its files back
    #[arg(long, conflicts_with = "to")]
    pub source: bool,
    /// Give a diff that `git apply` takes, in place of the files
    #[arg(long, requires = "source")]
    pub diff: bool,
}

impl Revising {
    /// Refuses several files that have nowhere to go. It is asked before the summary, which would say they are done.
    pub fn require_place(&self, shell: &Shell, revision: &Revision, target: &Target) -> Result<(), Failure> {
        if self.diff || shell.wants_json || revision.only_file().is_some() || target.destination()?.is_some() {
            return Ok(());
        }
        let hint = "pass -o FOLDER to write them, or --diff to see the changes";
        Err(Failure::new(Exit::BadInput, "the result is several files", hint))
    }

    /// Gives out the files: as a diff, to the path, inside the object, or to standard output.
    pub fn emit(&self, shell: &Shell, revision: &Revision, target: &Target, mut object: Value) -> Outcome {
        if shell.wants_json {
            object["files"] = revision.files().iter().map(|file| (file.name.as_str(), file.text.as_str())).collect();
        }
        match (target.destination()?, revision.only_file()) {
            (Some(destination), _) => {
                let path = match self.diff {
                    true => revision.save_diff(&destination).map(|()| destination.path().to_path_buf())?,
                    false => revision.save(&destination)?,
                };
                shell.summarise(format!("wrote {}", path.display()));
            }
            (None, _) if self.diff && shell.wants_json => {
                object["diff"] = json!(String::from_utf8_lossy(&revision.diff()?))
            }
            (None, _) if shell.wants_json => {}
            (None, _) if self.diff => print_diff(&revision.diff()?)?,
            (None, Some(file)) => write(&file.bytes)?,
            (None, None) => self.require_place(shell, revision, target)?,
        }
        shell.finish(target, object)
    }
}

fn write(bytes: &[u8]) -> std::io::Result<()> {
    let mut out = terminal::results();
    out.write_all(bytes)?;
    out.flush()
}

/// A terminal gets colours, and anything else the very bytes.
fn print_diff(diff: &[u8]) -> std::io::Result<()> {
    if !std::io::stdout().is_terminal() || diff.is_empty() {
        return write(diff);
    }
    let painted = |line: &str| match line.as_bytes() {
        [b'-', b'-', b'-', b' ', ..] | [b'+', b'+', b'+', b' ', ..] => paint(anstyle::Style::new().bold(), line),
        [b'@', ..] => paint(anstyle::AnsiColor::Cyan.on_default(), line),
        [b'-', ..] => paint(anstyle::AnsiColor::Red.on_default(), line),
        [b'+', ..] => paint(anstyle::AnsiColor::Green.on_default(), line),
        _ => line.to_string(),
    };
    terminal::print(&String::from_utf8_lossy(diff).lines().map(painted).collect::<Vec<String>>().join("\n"))
}

fn move_lines(moves: &[SourceMove], lists_statements: bool) -> Vec<String> {
    let line = |moved: &SourceMove| match lists_statements {
        true => format!("moved {moved}:\n{}", indented(abridged(moved.rules.iter().cloned(), SHOWN))),
        false => format!("moved {moved}"),
    };
    moves.iter().map(line).collect()
}

/// What a check that found no difference has shown.
pub struct Shown<'a> {
    pub proof: &'a Proof,
    pub bound: Bound,
    pub constants: &'a ConstantValues,
    pub asked: &'a InstanceOptions,
}

impl Shown<'_> {
    /// The words that end a claim: the proof, or the bound of the search and then the proof or what it left open.
    pub fn extent(&self, before_proof: &str) -> String {
        let Shown { proof, bound, constants, asked } = self;
        if !proof.is_proved() {
            let left_open = abridged(proof.unproved.iter().map(ToString::to_string), SHOWN_OPEN);
            return format!(" {bound}{constants}\n{}:\n{}", paint(NOTE, proof), indented(left_open));
        }
        let proved = paint(GOOD, proof);
        let obeying = if bound.is_under_assumptions { " that obeys the assumptions" } else { "" };
        match asked.size {
            Some(_) => format!(" {bound}{constants}\n{proved}{obeying}{constants}"),
            None => format!("{before_proof} {proved}{obeying}{constants}"),
        }
    }
}

fn guarantee_lines(assumed: Option<&Assumed>, shown: Option<Shown>) -> Vec<String> {
    let mut lines = vec!["guarantee: modular (the same answer sets and costs on every instance)".to_string()];
    lines.extend(assumed.map(|assumed| format!("assumed: {assumed}")));
    lines.extend(shown.map(|shown| format!("{}{}", paint(GOOD, "verified"), shown.extent(":"))));
    lines
}

fn regrouped_guarantee_lines(result: &SourceRegrouped, asked: &InstanceOptions) -> Vec<String> {
    let checked = result.proof.as_ref().zip(result.verified);
    let shown = checked.map(|(proof, bound)| Shown { proof, bound, constants: &result.constants, asked });
    guarantee_lines(result.assumed.as_ref(), shown)
}

pub fn forgotten_lines(result: &SourceForgotten, asked: &InstanceOptions) -> Vec<String> {
    let forgot = |removal: &Removal| match method_names(removal)[..] {
        [] => format!("forgot {}", removal.predicate),
        ref names => format!("forgot {} by {}", removal.predicate, names.join(", ")),
    };
    let kept = |kept: &Kept| {
        format!("kept {}: it {}\n{}", kept.predicate, kept.reason.message(), indented([kept.statement.to_string()]))
    };
    let mut lines = move_lines(&result.moves, false);
    lines.extend(abridged(result.forgotten.iter().map(forgot), SHOWN));
    if result.forgotten.is_empty() {
        let why =
            if result.kept.is_empty() { ": none is hidden, since each is shown, an output or an input" } else { "" };
        lines.push(format!("forgot no predicate{why}"));
    }
    lines.extend(abridged(result.kept.iter().map(kept), SHOWN));
    lines.push(format!("statements: {} -> {}", result.statements[0], result.statements[1]));
    lines.extend(result.ground_rules.map(|[before, after]| format!("ground rules with the data: {before} -> {after}")));
    let assumed = (!result.forgotten.is_empty()).then_some(&result.assumed);
    let checked = result.proof.as_ref().zip(result.verified);
    let shown = checked.map(|(proof, bound)| Shown { proof, bound, constants: &result.constants, asked });
    lines.extend(guarantee_lines(assumed, shown));
    lines
}

pub fn hidden_lines(result: &SourceRegrouped, asked: &InstanceOptions) -> Vec<String> {
    let mut lines = move_lines(&result.moves, false);
    lines.push(format!("hid {}: {}", counted(result.predicates.len(), "predicate"), result.predicates.join(", ")));
    lines.extend(regrouped_guarantee_lines(result, asked));
    lines
}

pub fn reconfigured_lines(result: &SourceRegrouped, asked: &InstanceOptions) -> Vec<String> {
    let mut lines = move_lines(&result.moves, true);
    if lines.is_empty() {
        lines.push("no statement had to move".to_string());
    }
    if result.verified.is_some() {
        lines.extend(regrouped_guarantee_lines(result, asked));
    }
    lines
}

pub fn exit_of(checked: &SourceChecked) -> Exit {
    checked.is_defined().map_or(Exit::Limit, Exit::from_answer)
}

pub fn answer_check(shell: &Shell, checked: &SourceChecked) -> Outcome {
    let SourceChecked { problems, modules, statements, constants, .. } = checked;
    let text = || match checked.is_defined() {
        Some(true) => {
            let (modules, statements) = (counted(*modules, "module"), counted(*statements, "statement"));
            let unchecked = match checked.has_unchecked_parts {
                true => "\nnot checked: whether the calls of the `#program` parts add up; --steps or --part checks it",
                false => "",
            };
            format!(
                "{}: the join is defined for every instance{constants} ({modules}, {statements}){unchecked}",
                paint(GOOD, "ok")
            )
        }
        Some(false) => {
            format!("{}\nthe join is undefined: {}", source_problems_text(problems), counted(problems.len(), "problem"))
        }
        None => {
            format!(
                "{}\nundecided: only an instance can tell whether the join is defined",
                source_problems_text(problems)
            )
        }
    };
    shell.answer(exit_of(checked), || checked.json(), text)
}

pub fn answer_explain(shell: &Shell, explained: &[PredicateExplanation]) -> Outcome {
    let max_rules = shell.workbench.max_rules;
    let row = |one: &PredicateExplanation| {
        let outcome = match &one.prospect {
            Prospect::Goes(removal) => {
                let [before, after] = removal.statements;
                format!("goes by {}: {} -> {after}", method_names(removal).join(", "), counted(before, "statement"))
            }
            Prospect::Stays(kept) => {
                let place =
                    kept.statement.location.as_ref().map(|location| format!(" ({}:{})", location.file, location.line));
                format!("stays: it {}{}", kept.reason.message(), place.unwrap_or_default())
            }
            Prospect::TooLarge(limit) => format!("stays: {}", too_large(max_rules.and(Some(*limit)))),
        };
        vec![one.predicate.clone(), role_name(Some(one.role)).to_string(), outcome]
    };
    let json = || elp::predicates_json(explained, max_rules);
    shell.answer(Exit::Yes, json, || {
        aligned(&["predicate", "role", "forgetting it alone"], explained.iter().map(row).collect())
    })
}
