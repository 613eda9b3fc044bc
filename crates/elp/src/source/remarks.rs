//! What the author should look at in a result: comments that are out of date, and text that has grown.

use super::removal::Removal;
use super::workspace::Workspace;
use crate::words::counted;
use elp_encoding::{Lines, Predicate, Statement};
use elp_forget::source::{Remark, is_within_growth};
use elp_refactor::{Change, Position, Succession};
use elp_syntax::mention::ELP_HIDE;
use elp_verify::listed;
use indexmap::{IndexMap, IndexSet};

/// Statements that grow by this many percent, and by this many tokens, are worth a warning.
const MUCH_LONGER: u32 = 50;
const MANY_MORE: usize = 40;
/// The warning on comments names this many predicates, and this many lines of a file.
const MOST_LISTED: usize = 12;

/// A warning for each of the `named` predicates that makes the text much longer.
pub(super) fn of_growth(forgotten: &[Removal], named: &[Predicate]) -> Vec<String> {
    let named: IndexSet<String> = named.iter().map(Predicate::to_string).collect();
    let warning = |Removal { predicate, tokens: [before, after], .. }: &Removal| {
        let is_much = !is_within_growth([*before, *after], MUCH_LONGER) && *after >= before + MANY_MORE;
        (is_much && named.contains(predicate)).then(|| {
            format!(
                "without `{predicate}` its statements grow from {before} tokens to {after}; it may be worth keeping, and {ELP_HIDE} only takes it out of the output"
            )
        })
    };
    forgotten.iter().filter_map(warning).collect()
}

fn listed_in_part(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    listed(&items)
}

impl Workspace {
    /// One warning for each remark, but one for all comments together.
    pub(super) fn warnings(&self, remarks: &[Remark], change: &Change) -> Vec<String> {
        let place = |position: &Position| {
            let location = self.location(*position);
            format!("{}:{}", location.file, location.line)
        };
        let (mut warnings, mut comments) = (Vec::new(), Vec::new());
        for remark in remarks {
            match remark {
                Remark::Comment(predicate, position) => comments.push((predicate, *position)),
                Remark::SteeringDropped(predicate, position) => warnings.push(format!(
                    "{}: this `#heuristic` or `#project` on `{predicate}` goes with it",
                    place(position)
                )),
                Remark::Script(position) => warnings.push(format!(
                    "{}: a script can use any predicate, so the forgotten ones cannot be shown to be unused there",
                    place(position)
                )),
            }
        }
        for Succession { file, old, .. } in change.successions.iter().filter(|one| one.new.is_empty()) {
            let original = &self.codebase.files[*file].0;
            let is_original = |old: &&Statement| {
                let found = original.statements().binary_search_by_key(&old.span, |one| one.span);
                found.is_ok_and(|at| original.statements()[at] == **old)
            };
            let written = old.as_ref().filter(is_original);
            if let Some(marker) = written.and_then(|old| original.annotation_of(old.span)) {
                let position = Position { file: *file, offset: marker.start };
                warnings
                    .push(format!("{}: this marker stays, and the statement that it is for goes", place(&position)));
            }
        }
        warnings.extend((!comments.is_empty()).then(|| self.warning_of_comments(&comments, change)));
        warnings
    }

    /// The positions are in the new texts.
    fn warning_of_comments(&self, comments: &[(&Predicate, Position)], change: &Change) -> String {
        let mut offsets: IndexMap<usize, Vec<usize>> = IndexMap::new();
        comments.iter().for_each(|(_, position)| offsets.entry(position.file).or_default().push(position.offset));
        let in_file = |(&file, offsets): (&usize, &Vec<usize>)| {
            let lines = Lines::new(change.result().files[file].0.text());
            let numbers: IndexSet<String> = offsets.iter().map(|&offset| lines.number(offset).to_string()).collect();
            let word = if numbers.len() == 1 { "line" } else { "lines" };
            format!("{word} {} of the new {}", listed_in_part(Vec::from_iter(numbers)), self.project.files[file].name())
        };
        let places: Vec<String> = offsets.iter().map(in_file).collect();
        let names: IndexSet<String> = comments.iter().map(|(predicate, _)| format!("`{predicate}`")).collect();
        let subject = match comments.len() {
            1 => "a comment still names".to_string(),
            count => format!("{} still name", counted(count, "comment")),
        };
        format!("{}: {subject} {}", places.join("; "), listed_in_part(Vec::from_iter(names)))
    }
}
