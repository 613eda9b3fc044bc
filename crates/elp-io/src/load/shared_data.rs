//! Predicates that have facts in the data, and that a module outputs too.

use super::program::Draft;
use elp_core::Role;
use elp_syntax::{Atom, AtomTable, Rule, SelectorSet, Symbols, predicate};

/// The facts that a module takes as true and would output. To a module that lists one as an input
/// it is true as well, and not merely possible.
pub(super) fn settled(drafts: &[Draft], symbols: &Symbols) -> AtomTable<()> {
    let mut settled = AtomTable::default();
    for draft in drafts.iter().filter(|draft| !draft.spec.scope.data.facts.is_empty()) {
        let data = &draft.spec.scope.data;
        let is_output: Box<dyn Fn(&str) -> bool> = match &draft.spec.lists {
            Some(lists) if !lists.output.iter().any(|selector| data.has_predicate(selector.predicate())) => continue,
            Some(lists) => {
                let (inputs, outputs) = (SelectorSet::new(&lists.input), SelectorSet::new(&lists.output));
                Box::new(move |name| outputs.matches(name) && !inputs.matches(name))
            }
            None => {
                let text = draft.pending.as_ref().map(|pending| &pending.prepared);
                let show = text.map_or(&draft.program.show, |text| &text.show);
                let heads = draft.program.rules.iter().flat_map(Rule::head).map(|&atom| predicate(symbols.name(atom)));
                let defined: rustc_hash::FxHashSet<(&str, usize)> = heads
                    .chain(text.iter().flat_map(|text| &text.defines).map(|(name, arity)| (name.as_str(), *arity)))
                    .collect();
                let shown = SelectorSet::new(&show.predicates);
                Box::new(move |name| defined.contains(&predicate(name)) && (!show.hides_rest || shown.matches(name)))
            }
        };
        settled.extend(data.facts.iter().filter(|&&atom| is_output(symbols.name(atom))).map(|&atom| (atom, ())));
    }
    settled
}

/// The atoms that a module defines and outputs. None is false merely because the data lacks it.
pub(super) fn derived(drafts: &[Draft], symbols: &Symbols) -> AtomTable<()> {
    if drafts.len() < 2 || drafts.iter().all(|draft| draft.spec.scope.data.facts.is_empty()) {
        return AtomTable::default();
    }
    let outputs = |draft: &Draft| -> Vec<Atom> {
        let outputs = SelectorSet::new(draft.selectors(Role::Output));
        let heads = elp_syntax::distinct(draft.program.rules.iter().flat_map(Rule::head).copied());
        heads.into_iter().filter(|&atom| draft.shows(atom) || outputs.matches(symbols.name(atom))).collect()
    };
    drafts.iter().flat_map(outputs).collect()
}
