//! The report on an encoding: one page, with the changed files side by side. It has no script.

use super::check::SourceChecked;
use super::diff::{Run, hunks};
use super::explain::{PredicateExplanation, Prospect, best_first};
use super::forget::{SourceForgetOptions, SourceForgotten};
use super::revision::ChangedFile;
use super::workspace::Workspace;
use crate::error::{ErrorKind, Result};
use crate::input::Input;
use crate::output::Document;
use crate::phrases::forecast;
use crate::picture::source::Subject;
use crate::picture::{Picture, xml_escaped};
use crate::report::{NOTICE, card, list, with_code};
use crate::selection::Selection;
use crate::words::{counted, role_name};
use crate::workbench::Workbench;
use elp_encoding::Predicate;
use elp_refactor::{Codebase, Module};
use indexmap::IndexSet;

/// This many modules have a picture of their own.
const MOST_OPENED: usize = 100;

/// The result of [`Workbench::report_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceReport {
    /// The page. It shows the files before forgetting, so it contains the forgotten predicates.
    pub document: Document,
    /// Whether the join is defined for every instance.
    pub checked: SourceChecked,
    /// The result of forgetting, if predicates were selected and the join is not undefined.
    pub result: Option<SourceForgotten>,
}

impl Workbench {
    /// Makes one self-contained HTML page on an encoding, and on forgetting predicates from it. The result is
    /// proved, or else checked on small instances where that can be done, and the page says which.
    pub fn report_source(&self, input: impl Into<Input>, options: &SourceForgetOptions) -> Result<SourceReport> {
        let input = input.into();
        self.call(|call| {
            let title = input.name();
            let workspace = Workspace::read_beside(call, input, &options.instances)?;
            let checked = workspace.check_with_calls(call)?;
            let mut page = Page { cards: join_card(&checked), lists: problem_list(&checked), ..Page::default() };
            let mut result = None;
            if checked.is_defined() != Some(false) {
                let explained = workspace.explain(call, &Selection::default())?;
                page.advice = advice_table(&explained, self.max_rules);
            }
            if options.selection.is_empty() || checked.is_defined() == Some(false) {
                page.figures = figures("The encoding", &workspace.subject(), &workspace.codebase);
            } else {
                let (mut forgotten, change) = workspace.forget(call, options)?;
                let mut doubt = None;
                match workspace.verify(call, &change, &[], &options.instances) {
                    Ok(checked) => forgotten.note(checked),
                    Err(error) if options.instances.asks_for_proof() => return Err(error),
                    Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Input) => {
                        call.warn(format!("the result is not verified: {error}"));
                        doubt = Some(error.to_string());
                    }
                    Err(error) => return Err(error),
                }
                let after = Subject::new(
                    change.result(),
                    &change.result().check_with(&workspace.declarations(change.result())),
                );
                page.add_result(&forgotten, doubt.as_deref());
                page.figures = figures("Before", &workspace.subject(), &workspace.codebase)
                    + &figures("After", &after, change.result());
                result = Some(forgotten);
            }
            Ok(SourceReport {
                document: Document { text: page.html(&title), sources: workspace.sources },
                checked,
                result,
            })
        })
    }
}

/// The pieces of the page, each as markup.
#[derive(Default)]
struct Page {
    notice: &'static str,
    cards: String,
    figures: String,
    lists: String,
    files: String,
    advice: String,
}

impl Page {
    /// `doubt` says why the result is not verified, if it is not.
    fn add_result(&mut self, result: &SourceForgotten, doubt: Option<&str>) {
        let names: Vec<&str> = result.forgotten.iter().map(|removal| removal.predicate.as_str()).collect();
        let [before, after] = result.statements;
        self.notice = NOTICE;
        self.cards += &card("", "Forgotten", &counted(names.len(), "predicate"), &names.join(", "));
        self.cards += &card(
            "",
            "Guarantee",
            result.guarantee.name(),
            &format!(
                "The same answer sets and costs on every instance, less the forgotten predicates. Assumed: {}.",
                result.assumed
            ),
        );
        let constants = &result.constants;
        self.cards += &match result.proof.as_ref().zip(result.verified) {
            Some((proof, _)) if proof.is_proved() => {
                card("good", "Verification", "proved", &format!("There is no difference: {proof}{constants}."))
            }
            Some((_, bound)) => {
                card("", "Verification", "not proved", &format!("There is no difference {bound}{constants}."))
            }
            None => card("bad", "Verification", "undecided", &format!("Not verified: {}.", doubt.unwrap_or_default())),
        };
        let left_open = result.proof.iter().flat_map(|proof| &proof.unproved);
        self.lists += &list("Not proved", left_open.map(|open| xml_escaped(&open.to_string()).to_string()).collect());
        self.cards += &card("", "Statements", &format!("{before} → {after}"), "Before and after.");
        let kept = result.kept.iter().map(|kept| {
            format!(
                "<code>{}</code> {}\n{}",
                xml_escaped(&kept.predicate),
                kept.reason.message(),
                xml_escaped(&kept.statement.to_string())
            )
        });
        self.lists += &list("Kept", kept.collect());
        self.lists +=
            &list("Reconfiguration", result.moves.iter().map(|moved| with_code(&format!("moved {moved}"))).collect());
        // The proof is of the whole change, so no file's diff is proved by itself.
        let verdict = match &result.proof {
            Some(proof) if proof.is_proved() => "<span class=\"verdict good\">proved for every instance</span>",
            _ => "<span class=\"verdict\">not proved</span>",
        };
        self.files = result.revision.changes.iter().map(|change| side_by_side(change, verdict)).collect();
    }

    fn html(&self, title: &str) -> String {
        format!(
            include_str!("page.html"),
            name = xml_escaped(title),
            style = [include_str!("../report/page.css"), include_str!("page.css")].concat(),
            notice = self.notice,
            cards = self.cards,
            files = if self.files.is_empty() { String::new() } else { format!("<h2>Changes</h2>\n{}", self.files) },
            advice = self.advice,
            lists = self.lists,
            figures = self.figures,
        )
    }
}

fn join_card(checked: &SourceChecked) -> String {
    let listed = format!("{}, listed below.", counted(checked.problems.len(), "problem"));
    match checked.is_defined() {
        Some(true) => card(
            "good",
            "Join",
            "defined",
            &format!("For the {}, on every instance.", counted(checked.modules, "module")),
        ),
        Some(false) => card("bad", "Join", "undefined", &listed),
        None => card("", "Join", "undecided", &listed),
    }
}

fn problem_list(checked: &SourceChecked) -> String {
    let item = |problem: &super::SourceProblem| {
        let cited = problem.evidence.iter().map(|evidence| xml_escaped(&evidence.citation.to_string()));
        let instance = problem.instance.iter().map(|facts| xml_escaped(format!("on the instance: {facts}").trim_end()));
        [with_code(&problem.message)]
            .into_iter()
            .chain(cited)
            .chain(instance.filter(|_| problem.instance != Some(String::new())))
            .collect::<Vec<String>>()
            .join("\n")
    };
    list("Problems", checked.problems.iter().map(item).collect())
}

/// The predicates that are worth removing, and folded away, the others.
fn advice_table(explained: &[PredicateExplanation], max_rules: Option<usize>) -> String {
    let row = |one: &PredicateExplanation| {
        let tokens = match &one.prospect {
            Prospect::Goes(removal) => format!("{} → {}", removal.tokens[0], removal.tokens[1]),
            _ => String::new(),
        };
        let (name, role) = (xml_escaped(&one.predicate), role_name(Some(one.role)));
        let outcome = with_code(&forecast(one, max_rules));
        format!("<tr><td><code>{name}</code></td><td>{role}</td><td>{tokens}</td><td>{outcome}</td></tr>\n")
    };
    let table = |rows: &[&PredicateExplanation]| {
        let header = "<tr><th>Predicate</th><th>Role</th><th>Tokens</th><th>Forgetting it alone</th></tr>";
        format!("<table class=\"advice\">\n{header}\n{}</table>\n", rows.iter().copied().map(row).collect::<String>())
    };
    let (recommended, others): (Vec<_>, Vec<_>) = best_first(explained).into_iter().partition(|one| one.is_recommended);
    let mut advice = "<h2>Advice</h2>\n".to_string();
    advice += &match recommended.len() {
        0 => "<p>No predicate is clearly worth removing.</p>\n".to_string(),
        count => {
            let count = counted(count, "predicate");
            format!("<p>Worth removing: {count}.</p>\n{}", table(&recommended))
        }
    };
    if !others.is_empty() {
        let count = counted(others.len(), "other predicate");
        advice += &format!("<details><summary>{count}</summary>\n{}</details>\n", table(&others));
    }
    advice
}

fn drawing(picture: &Picture) -> String {
    picture.svg().unwrap_or_else(|_| "<p>There are too many to draw.</p>".to_string())
}

/// The predicates of a single module. Several modules are boxes, and each opens to its own predicates.
fn figures(caption: &str, subject: &Subject, codebase: &Codebase) -> String {
    if codebase.modules.len() == 1 {
        return format!("<figure><figcaption>{caption}</figcaption>{}</figure>\n", drawing(&subject.predicates()));
    }
    let names = |predicates: &IndexSet<Predicate>| match predicates.is_empty() {
        true => "nothing".to_string(),
        false => xml_escaped(&predicates.iter().map(Predicate::to_string).collect::<Vec<String>>().join(", ")),
    };
    let opened = |(at, module): (usize, &Module)| {
        let (name, inputs, outputs) = (xml_escaped(&module.name), names(&module.inputs), names(&module.outputs));
        let inside = if at < MOST_OPENED { drawing(&subject.within(at)) } else { String::new() };
        format!(
            "<details class=\"module\"><summary><code>{name}</code> gives {outputs}</summary><p>It takes {inputs}.</p>{inside}</details>\n"
        )
    };
    let modules: String = codebase.modules.iter().enumerate().map(opened).collect();
    format!("<figure><figcaption>{caption}</figcaption>{}\n{modules}</figure>\n", drawing(&subject.modules()))
}

/// A table with the old lines on the left and the new ones on the right.
fn side_by_side(change: &ChangedFile, verdict: &str) -> String {
    let [old_lines, new_lines] = change.texts.each_ref().map(|text| text.lines().collect::<Vec<&str>>());
    let cells = |lines: &[&str], at: Option<usize>, class: &str| match at {
        Some(at) => format!("<th>{}</th><td class=\"{class}\">{}</td>", at + 1, xml_escaped(lines[at].trim_end())),
        None => "<th></th><td></td>".to_string(),
    };
    let mut table = String::new();
    for group in hunks(&old_lines, &new_lines) {
        table += "<tbody>\n";
        for Run { is_same, mut old, mut new } in group {
            let [left, right] = if is_same { ["", ""] } else { ["old", "new"] };
            for _ in 0..old.len().max(new.len()) {
                table += &format!(
                    "<tr>{}{}</tr>\n",
                    cells(&old_lines, old.next(), left),
                    cells(&new_lines, new.next(), right)
                );
            }
        }
        table += "</tbody>\n";
    }
    format!(
        "<details open><summary><code>{}</code> {verdict}</summary>\n<table class=\"diff\">\n{table}</table></details>\n",
        xml_escaped(&change.path)
    )
}
