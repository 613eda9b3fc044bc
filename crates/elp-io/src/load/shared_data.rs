//! Predicates that have more than one source: the data, and one or more modules.

use super::draft::Draft;
use crate::Error;
use elp_core::Role;
use elp_syntax::{Atom, AtomTable, Rule, SelectorSet, Symbols, predicate};

/// The facts that a module takes as true and would output. To a module that lists one as an input
/// it is true as well, and not merely possible.
pub(super) fn settled(drafts: &[Draft], symbols: &Symbols) -> AtomTable<()> {
    let mut settled = AtomTable::default();
    for draft in drafts.iter().filter(|draft| !draft.data.facts.is_empty()) {
        let data = &draft.data;
        let is_output: Box<dyn Fn(&str) -> bool> = match &draft.spec.lists {
            Some(lists) if !lists.output.iter().any(|selector| data.has_predicate(selector.predicate())) => continue,
            Some(lists) => {
                let (inputs, outputs) = (SelectorSet::new(&lists.input), SelectorSet::new(&lists.output));
                Box::new(move |name| outputs.matches(name) && !inputs.matches(name))
            }
            None => {
                let text = draft.pending.as_ref().map(|pending| &pending.bundle);
                let show = draft.show();
                let heads = draft.program.rules.iter().flat_map(Rule::head).map(|&atom| predicate(symbols.name(atom)));
                let defined: rustc_hash::FxHashSet<(&str, usize)> = heads
                    .chain(text.iter().flat_map(|text| &text.defines).map(|own| (own.name.as_str(), own.arity)))
                    .collect();
                let shown = SelectorSet::new(&show.predicates);
                Box::new(move |name| defined.contains(&predicate(name)) && (!show.hides_rest || shown.matches(name)))
            }
        };
        settled.extend(data.facts.iter().filter(|&&atom| is_output(symbols.name(atom))).map(|&atom| (atom, ())));
    }
    settled
}

/// The atoms that a module defines and outputs, or has as externals. None is false merely because
/// the data, or a program file that reads it, has no rule for it.
pub(super) fn supplied(drafts: &[Draft], symbols: &Symbols) -> AtomTable<()> {
    let may_ask = |draft: &Draft| draft.spec.lists.is_none() || !draft.data.facts.is_empty();
    let mut supplied = AtomTable::default();
    if drafts.len() < 2 || !drafts.iter().any(may_ask) {
        return supplied;
    }
    for draft in drafts {
        let (shows, listed) =
            (draft.shows(), [Role::Output, Role::Input].map(|role| SelectorSet::new(draft.selectors(role))));
        let is_listed = |atom: Atom| listed.iter().any(|list| list.matches(symbols.name(atom)));
        let heads = draft.defined().filter(|&atom| shows(atom) || is_listed(atom));
        let externals = draft.program.externals.iter().map(|external| external.0);
        let externals = externals.filter(|&atom| draft.spec.lists.is_none() || is_listed(atom));
        supplied.extend(heads.chain(externals).map(|atom| (atom, ())));
    }
    supplied
}

/// Refuses a data rule that reads what a module defines, as it was evaluated without that.
pub(super) fn require_closed_data(drafts: &[Draft], symbols: &Symbols) -> Result<(), Error> {
    for draft in drafts.iter().filter(|draft| !draft.data.reads.is_empty()) {
        let (data, program) = (&draft.data, &draft.program);
        let open = program
            .rules
            .iter()
            .flat_map(Rule::head)
            .copied()
            .chain(program.externals.iter().map(|external| external.0));
        for name in
            elp_syntax::distinct(open).into_iter().filter(|&atom| !data.is_fact(atom)).map(|atom| symbols.name(atom))
        {
            if let Some((_, place)) =
                data.reads.iter().find(|(read, _)| (read.name.as_str(), read.arity) == predicate(name))
            {
                let message = format!(
                    "this rule of the data reads `{name}` of module `{}`, so it gives no facts",
                    draft.spec.name
                );
                return Err(Error::new(message, "move the rule into a module").at(place.clone()));
            }
        }
    }
    Ok(())
}
