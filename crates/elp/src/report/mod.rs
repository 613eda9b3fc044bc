//! The HTML report. The rules travel as JSON, and the page's script shows them as text, a group at
//! a time, so that a large system stays quick and no name can become markup.

mod rows;

use crate::findings::{Move, Problem};
use crate::guarantee::{Guarantee, caveat};
use crate::names::Names;
use crate::picture::{self, xml_escaped};
use crate::system::System;
use crate::words::{abridged, counted};
use elp_core::Declaration;
use elp_syntax::Atom;

/// At most this many problems, statements of one, or moves are spelled out.
const SHOWN_ITEMS: usize = 200;
pub(crate) const NOTICE: &str = "<p class=\"notice\" role=\"note\">This report contains the forgotten atoms, since it shows the rules \
    before forgetting. Share it only with those who may see them.</p>";

/// What forgetting made of the system.
pub(crate) struct Change {
    pub(crate) atoms: Vec<Atom>,
    pub(crate) system: System,
    pub(crate) guarantee: Guarantee,
    pub(crate) moves: Vec<Move>,
    /// What the summary says beside the guarantee.
    pub(crate) remarks: Vec<String>,
    /// Why the guarantee is not verified, if it is not.
    pub(crate) doubt: Option<String>,
}

pub(crate) fn card(class: &str, title: &str, value: &str, note: &str) -> String {
    format!(
        "<div class=\"card {class}\"><h3>{title}</h3><p class=\"value\">{}</p><p>{}</p></div>\n",
        xml_escaped(value),
        xml_escaped(note)
    )
}

fn figure(names: &Names, caption: &str, modules: &[&Declaration]) -> String {
    let drawing = picture::modules(names, modules)
        .svg()
        .unwrap_or_else(|_| format!("<p>{} are too many to draw.</p>", counted(modules.len(), "module")));
    format!("<figure><figcaption>{caption}</figcaption>{drawing}</figure>\n")
}

/// A heading and a list, if there are items, which are markup.
pub(crate) fn list(title: &str, items: Vec<String>) -> String {
    if items.is_empty() {
        return String::new();
    }
    let items: String = items.iter().map(|item| format!("<li>{item}</li>\n")).collect();
    format!("<h2>{title}</h2>\n<ul>\n{items}</ul>\n")
}

/// A message as markup, with what it quotes in backticks as code.
pub(crate) fn with_code(message: &str) -> String {
    let pieces: Vec<String> = message.split('`').map(xml_escaped).collect();
    // A name that has a backtick of its own leaves one without a partner.
    if pieces.len().is_multiple_of(2) {
        return xml_escaped(message);
    }
    let marked = |(at, piece): (usize, String)| if at % 2 == 1 { format!("<code>{piece}</code>") } else { piece };
    pieces.into_iter().enumerate().map(marked).collect()
}

fn problem_item(problem: &Problem) -> String {
    let mut lines = vec![with_code(&problem.message())];
    lines.extend(problem.evidence().take(SHOWN_ITEMS).map(|evidence| xml_escaped(&evidence.citation.to_string())));
    lines.join("\n")
}

fn move_item(moved: &Move) -> String {
    let (from, to) = (xml_escaped(&moved.from), xml_escaped(&moved.to));
    format!("moved {} from <code>{from}</code> to <code>{to}</code>", counted(moved.rules.len(), "rule"))
}

fn join_card(modules: usize, problems: usize, has_result: bool) -> String {
    if problems > 0 {
        return card("bad", "Join", "undefined", &format!("{}, listed below.", counted(problems, "problem")));
    }
    let also = if has_result { ", and for the result" } else { "" };
    card("good", "Join", "defined", &format!("The module theorem holds for the {}{also}.", counted(modules, "module")))
}

fn change_cards(names: &Names, change: &Change, rules_before: usize) -> String {
    let outline = names.atoms(change.atoms.clone()).outline().join(", ");
    let caveat = caveat(change.guarantee.mode(), names).map_or(String::new(), |caveat| format!("; {caveat}"));
    let promise = format!("The result has {}, less the forgotten atoms{caveat}.", change.guarantee.meaning());
    let verification = match &change.doubt {
        None => {
            let note = "A checker that shares no logic with the rewriting proved the guarantee.";
            card("good", "Verification", "verified", note)
        }
        Some(reason) => card("bad", "Verification", "undecided", &format!("Not verified: {reason}.")),
    };
    let growth = format!("{rules_before} → {}", change.system.rule_count());
    [
        card("", "Forgotten", &counted(change.atoms.len(), "atom"), &outline),
        card("", "Guarantee", change.guarantee.name(), &promise),
        verification,
        change.remarks.iter().map(|remark| card("", "Note", "", remark)).collect(),
        card("", "Rules", &growth, "Ground rules before and after."),
    ]
    .concat()
}

pub(crate) fn page(
    names: &Names,
    title: &str,
    before: &[&Declaration],
    problems: &[Problem],
    change: Option<&Change>,
) -> String {
    let rules: usize = before.iter().map(|module| module.rules.len()).sum();
    let mut cards = join_card(before.len(), problems.len(), change.is_some());
    let mut lists = list("Problems", abridged(problems.iter().map(problem_item), SHOWN_ITEMS));
    let (notice, figures, groups);
    match change {
        Some(change) => {
            let after = change.system.modules.list();
            let moves: Vec<&Move> = change.moves.iter().filter(|moved| !moved.rules.is_empty()).collect();
            notice = NOTICE;
            cards += &change_cards(names, change, rules);
            figures = figure(names, "Before", before) + &figure(names, "After", &after);
            lists += &list("Reconfiguration", abridged(moves.into_iter().map(move_item), SHOWN_ITEMS));
            groups = rows::groups(&names.symbols, before, Some(&after), &change.atoms);
        }
        None => {
            notice = "";
            cards += &card("", "Rules", &rules.to_string(), "Ground rules in all modules.");
            figures = figure(names, "The system", before);
            groups = rows::groups(&names.symbols, before, None, &[]);
        }
    }
    format!(
        include_str!("page.html"),
        name = xml_escaped(title),
        style = include_str!("page.css"),
        notice = notice,
        cards = cards,
        figures = figures,
        lists = lists,
        data = groups.to_string().replace('<', "\\u003c"),
        script = include_str!("page.js"),
    )
}
