//! Warnings about a module that is valid, and probably not what was meant.

use super::draft::Draft;
use elp_core::{Declaration, Role};
use elp_encoding::{Term, TermKind};
use elp_syntax::{AtomTable, External, Program, Rule, Selector, Symbols, predicate};

/// An external without a name cannot be linked, though it looks like the input that is missing.
pub(super) fn unnamed_externals(draft: &Draft, is_alone: bool, symbols: &Symbols) -> Option<String> {
    if !draft.has_unnamed_externals {
        return None;
    }
    let advice = "which keeps its value; `#show` it before grounding, since only shown atoms have names";
    let module = &draft.spec.name;
    let is_unmatched = |input: &&Selector| !draft.program.atoms().any(|atom| input.matches(symbols.name(atom)));
    match draft.selectors(Role::Input).iter().find(is_unmatched) {
        Some(input) => Some(format!(
            "input `{input}` of module `{module}` matches no atom, and its file has an unnamed external, {advice}"
        )),
        None if is_alone || draft.spec.lists.is_some() => None,
        None => Some(format!("no module can supply the unnamed external of module `{module}`, {advice}")),
    }
}

/// An external whose value is void because a rule, other than a fact, defines it.
pub(super) fn overridden_value(program: &Program, symbols: &Symbols) -> Option<String> {
    let valued = || program.externals.iter().filter(|external| external.1 != External::False);
    valued().next()?;
    let is_valued: AtomTable<()> = valued().map(|external| external.0).collect();
    let rules = program.rules.iter().filter(|rule| !rule.is_unconditional());
    let &atom = rules.flat_map(Rule::head).find(|&&atom| is_valued.contains(atom))?;
    Some(format!("a rule defines `{}`, so the value of its `#external` is ignored", symbols.name(atom)))
}

/// An input has no value.
pub(super) fn ignored_value(draft: &Draft, module: &Declaration, symbols: &Symbols) -> Option<String> {
    let mut externals = draft.program.externals.iter();
    let &(atom, _) = externals.find(|external| external.1 == External::True && module.inputs.contains(&external.0))?;
    let exception = if draft.spec.lists.is_some() { "" } else { ", except in a program that is written back" };
    Some(format!("`{}` is an input, so the `[true]` of its `#external` is ignored{exception}", symbols.name(atom)))
}

/// The facts of the data are in no model, even if a program file shows their predicate.
pub(super) fn shown_data(draft: &Draft) -> Vec<String> {
    let shown = draft.selectors(Role::Output).iter().filter(|shown| draft.data.has_predicate(shown.predicate()));
    let advice = "to keep them, name their file as an input beside the encoding, and not as data";
    shown.map(|shown| format!("`#show {shown}` names data, whose facts are in no model; {advice}")).collect()
}

/// Two predicates have a meaning of their own in the programs that `elp` prints.
pub(super) fn reserved_names(draft: &Draft) -> Vec<String> {
    let Some(pending) = &draft.pending else { return Vec::new() };
    let mut warnings = Vec::new();
    for defined in pending.bundle.defines.iter().filter(|defined| defined.arity > 0) {
        let meaning = match defined.name.as_str() {
            "__aux" => "the helpers of a grounder, which are never shown",
            "__show" => "shown terms, and only its argument is printed",
            _ => continue,
        };
        warnings.push(format!("`{defined}` is reserved for {meaning}; rename it"));
    }
    warnings
}

/// A selector is matched as it is spelled.
pub(super) fn constants_in_selectors(draft: &Draft) -> Vec<String> {
    let mut warnings = Vec::new();
    if draft.constants.names().next().is_none() {
        return warnings;
    }
    for selector in [Role::Input, Role::Output, Role::Hidden].into_iter().flat_map(|role| draft.selectors(role)) {
        let (Selector::Atom(text) | Selector::Pattern(text)) = selector else { continue };
        let Ok(arguments) = text[predicate(text).0.len()..].parse::<Term>() else { continue };
        let is_used =
            |name: &&str| arguments.contains(|term| matches!(&term.kind, TermKind::Constant(used) if used == name));
        if let Some(name) = draft.constants.names().find(is_used) {
            warnings.push(format!(
                "selector `{text}` of module `{}` does not evaluate the constant `{name}`; write its value or `_`",
                draft.spec.name
            ));
        }
    }
    warnings
}

/// A predicate or a pattern in a list that picks nothing.
pub(super) fn empty_selectors(draft: &Draft, module: &Declaration, symbols: &Symbols) -> Vec<String> {
    let (mut warnings, name) = (Vec::new(), &module.name);
    for (role, atoms) in [(Role::Input, &module.inputs), (Role::Output, &module.outputs)] {
        let mut unmatched: Vec<&Selector> =
            draft.selectors(role).iter().filter(|selector| !matches!(selector, Selector::Atom(_))).collect();
        for &atom in atoms {
            if unmatched.is_empty() {
                break;
            }
            unmatched.retain(|selector| !selector.matches(symbols.name(atom)));
        }
        for selector in unmatched {
            warnings.push(match (role, draft.data.has_predicate(selector.predicate())) {
                (Role::Input, true) => continue,
                (Role::Input, false) if draft.pending.is_some() => format!(
                    "input `{selector}` of module `{name}` has no possible atom: no module outputs one, and no data or `#external` gives one"
                ),
                (Role::Input, false) => format!("input `{selector}` of module `{name}` has no possible atom in its rules"),
                (_, true) => format!(
                    "output `{selector}` of module `{name}` names only data, whose facts are in no model; to keep them, list their file under `files`"
                ),
                (_, false) => format!("output `{selector}` of module `{name}` matches no atom"),
            });
        }
    }
    warnings
}
