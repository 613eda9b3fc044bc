//! What the commands say under `--source`.

use crate::failure::{Exit, Outcome};
use crate::shell::Shell;
use crate::terminal::{GOOD, NOTE, paint};
use crate::wording::{aligned, source_problems_text};
use elp::phrases::method_names;
use elp::words::{abridged, counted, indented};
use elp::{
    Assumed, ConstantValues, InstanceOptions, LeftAlone, Proof, SourceExtracted, SourceMove, SourceRegrouped,
    SourceRenamed,
};
use elp::{
    Bound, Kept, Reason, Removal, Renamed, SourceChecked, SourceForgotten, SourceJoined, SourceSplit, SplitModule,
};

/// At most this many statements or predicates are listed in a summary. The JSON has all.
const SHOWN: usize = 24;
/// And this many of those that a proof has left open.
const SHOWN_OPEN: usize = 8;
/// And this many in one row of a table.
const SHOWN_IN_A_ROW: usize = 4;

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

fn ground_line([before, after]: [usize; 2]) -> String {
    format!("ground rules with the data: {before} -> {after}")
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
    let (growing, stuck): (Vec<&Kept>, Vec<&Kept>) = result.kept.iter().partition(|one| one.reason == Reason::Growth);
    lines.extend(abridged(stuck.into_iter().map(kept), SHOWN));
    if !growing.is_empty() {
        let names = abridged(growing.iter().map(|kept| kept.predicate.clone()), SHOWN);
        lines.push(format!("kept, since the text would grow too much: {}", names.join(", ")));
    }
    lines.push(format!("statements: {} -> {}", result.statements[0], result.statements[1]));
    lines.extend(result.ground_rules.map(ground_line));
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

pub fn split_lines(split: &SourceSplit, asked: &InstanceOptions) -> Vec<String> {
    let listed = |names: &[String]| {
        if names.is_empty() { "-".to_string() } else { abridged(names.iter().cloned(), SHOWN_IN_A_ROW).join(" ") }
    };
    let row = |module: &SplitModule| vec![module.name.clone(), module.statements.to_string(), listed(&module.output)];
    let mut lines = vec![format!("split {} into {}", counted(split.modules_before, "module"), split.modules.len())];
    let table = aligned(&["module", "statements", "outputs"], split.modules.iter().map(row).collect());
    lines.extend(abridged(table.lines().map(String::from).collect::<Vec<String>>().into_iter(), 2 * SHOWN));
    if split.result.verified.is_some() {
        lines.extend(regrouped_guarantee_lines(&split.result, asked));
    }
    lines
}

pub fn joined_lines(result: &SourceJoined, asked: &InstanceOptions) -> Vec<String> {
    let renamed = |one: &Renamed| format!("renamed {} of module `{}` to {}", one.from, one.module, one.to);
    let mut lines = abridged(result.renamed.iter().map(renamed), SHOWN);
    if let Some((proof, bound)) = result.proof.as_ref().zip(result.verified) {
        lines.extend(guarantee_lines(
            result.assumed.as_ref(),
            Some(Shown { proof, bound, constants: &result.constants, asked }),
        ));
    }
    lines
}

pub fn renamed_lines(renamed: &SourceRenamed, asked: &InstanceOptions) -> Vec<String> {
    [vec![format!("renamed {} to {}", renamed.from, renamed.to)], regrouped_guarantee_lines(&renamed.result, asked)]
        .concat()
}

pub fn extracted_lines(extracted: &SourceExtracted, asked: &InstanceOptions) -> Vec<String> {
    let left = |one: &LeftAlone| {
        format!("left alone, since {}\n{}", one.reason.message(), indented([one.statement.to_string()]))
    };
    let mut lines = vec![format!(
        "extracted {}, and used it in {}",
        extracted.predicate,
        counted(extracted.used.len(), "statement")
    )];
    lines.extend(abridged(extracted.left.iter().map(left), SHOWN));
    lines.extend(extracted.ground_rules.map(ground_line));
    lines.extend(regrouped_guarantee_lines(&extracted.result, asked));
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
            let assumed = checked.assumed.as_ref().map_or(String::new(), |assumed| format!("\nassumed: {assumed}"));
            format!(
                "{}: the join is defined for every instance{constants} ({modules}, {statements}){assumed}{unchecked}",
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
