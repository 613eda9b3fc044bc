//! What is valid for clingo and yet does not go to it, each with its reason.

use super::bundle::Bundle;
use super::file::File;
use crate::Error;
use elp_encoding::{Directive, Head, LiteralKind, Predicate, Statement, TermKind};
use elp_syntax::mention::ALLOW_SCRIPTS;

const OUTSIDE: &str = "their meaning lies outside the program, so no guarantee could cover them";

/// What the caller has asked to let through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Permissions {
    pub(crate) scripts: bool,
    /// `#heuristic`, `#project` and `#edge`
    pub(crate) directives: bool,
}

impl Bundle {
    pub(crate) fn require_no_script(&self) -> Result<(), Error> {
        let is_script = |statement: &Statement| matches!(statement.directive(), Some(Directive::Script { .. }));
        match self.statements().find(|(_, statement)| is_script(statement)) {
            Some((file, script)) => Err(file.source.error(
                script.span.start,
                "`#script` runs code, and is refused",
                format!("pass {ALLOW_SCRIPTS} if you trust this file"),
            )),
            None => Ok(()),
        }
    }

    /// Refuses the first statement whose ground form we could not keep.
    pub(crate) fn require_groundable(&self, permissions: Permissions) -> Result<(), Error> {
        if !permissions.scripts {
            self.require_no_script()?;
        }
        for (file, statement) in self.statements() {
            require_supported(file, statement, permissions)?;
            require_no_typo(file, statement)?;
            if let Some(number) = statement.oversized_number() {
                let hint = "clingo would wrap it around; use a smaller number, or a string";
                return Err(file.source.error(number.span.start, "this number does not fit in 32 bits", hint));
            }
        }
        self.require_free_names()
    }

    pub(crate) fn has_costs(&self) -> bool {
        let is_cost = |head: &Head| matches!(head, Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_));
        self.statements().any(|(_, statement)| is_cost(&statement.head))
    }

    /// clingo names the tuples of costs as atoms of `_criteria/3`, and what we add starts with `__elp_`.
    fn require_free_names(&self) -> Result<(), Error> {
        let is_taken = |predicate: &&Predicate| {
            predicate.name.trim_start_matches('-').starts_with("__elp_")
                || predicate.name == "_criteria" && predicate.arity == 3 && self.has_costs()
        };
        let Some(taken) = self.defines.iter().chain(&self.externals).chain(&self.reads).find(is_taken) else {
            return Ok(());
        };
        let error =
            Error::new(format!("`{taken}` is a name that grounding this program needs for itself"), "rename it");
        let mentions = |statement: &Statement| statement.predicates(|_| true).contains(taken);
        Err(match self.statements().find(|(_, statement)| mentions(statement)) {
            Some((file, statement)) => error.at(file.source.place(statement.span.start)),
            None => error,
        })
    }
}

fn require_supported(file: &File, statement: &Statement, permissions: Permissions) -> Result<(), Error> {
    let apart = "move it to a file of its own, and give that file to clingo beside the result";
    let (what, hint) = match &statement.head {
        _ if statement.theory_atom().is_some() => ("theory atoms are", OUTSIDE),
        Head::Directive(Directive::Theory { .. }) => ("`#theory` and theory atoms are", OUTSIDE),
        Head::Directive(Directive::IncludeLibrary(name)) if name != "incmode" => {
            ("this built-in include is", "clingo has only `<incmode>`")
        }
        _ if permissions.directives => return Ok(()),
        Head::Edge(_) => ("`#edge` is", "state acyclicity with rules for reachability"),
        Head::Heuristic(..) => ("`#heuristic` is", apart),
        Head::Project(_) | Head::Directive(Directive::Project(_)) => ("`#project` is", apart),
        _ => return Ok(()),
    };
    Err(file.source.error(statement.span.start, format!("{what} not supported"), hint))
}

/// To clingo, `a <- b.` compares `a` with `-b`, and is no rule at all.
fn require_no_typo(file: &File, statement: &Statement) -> Result<(), Error> {
    let first = match &statement.head {
        Head::Literal(literal) => Some(literal),
        Head::Disjunction(elements) => elements.first().and_then(|element| element.literal.as_ref()),
        _ => None,
    };
    let Some(LiteralKind::Comparison(left, _)) = first.map(|literal| &literal.kind) else { return Ok(()) };
    let after = file.source.text[left.span.end..].trim_ascii_start();
    let looks_like_atom = matches!(left.kind, TermKind::Constant(_) | TermKind::Function(..));
    let is_before_name =
        after.strip_prefix("<-").is_some_and(|rest| rest.trim_ascii_start().starts_with(char::is_lowercase));
    if looks_like_atom && is_before_name && statement.body.is_empty() {
        let hint = "a rule is written with `:-`; to compare with a negated term, write `< -`";
        return Err(file.source.error(file.source.text.len() - after.len(), "syntax error: unexpected `<-`", hint));
    }
    Ok(())
}
