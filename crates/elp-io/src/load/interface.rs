//! Giving each atom of a module its role.

use super::draft::Draft;
use super::loader::Loader;
use super::{simplify, suspicions};
use crate::{Error, Presentation};
use elp_core::{Declaration, Role};
use elp_syntax::{Atom, AtomTable, External, Rule, Selector, SelectorSet, Symbols, distinct};

const ROLES: [Role; 3] = [Role::Input, Role::Output, Role::Hidden];

/// The key of the manifest that lists the atoms of this role.
fn key(role: Role) -> &'static str {
    match role {
        Role::Input => "input",
        Role::Output => "output",
        Role::Hidden => "hidden",
    }
}

/// The last two arguments are those of [`super::shared_data`].
pub(super) fn declare(
    loader: &mut Loader,
    mut draft: Draft,
    settled: &AtomTable<()>,
    supplied: &AtomTable<()>,
) -> Result<(Declaration, Presentation), Error> {
    let lists = ROLES.map(|role| SelectorSet::new(draft.selectors(role)));
    let [inputs, outputs, _] = &lists;
    let has_lists = draft.spec.lists.is_some();
    let symbols = &loader.symbols;
    let is_input = |atom: Atom| inputs.matches(symbols.name(atom));
    let is_listed = |atom: Atom| has_lists && lists.iter().any(|list| list.matches(symbols.name(atom)));
    let is_possible = |atom: Atom| !settled.contains(atom) && is_input(atom);
    let promised: Vec<Atom> =
        draft.defined().filter(|&atom| supplied.contains(atom) && !draft.data.is_fact(atom)).collect();
    draft.data.evaluate(&mut draft.program, is_possible, |atom| supplied.contains(atom) || is_listed(atom), symbols);
    // Other modules may read an atom whose rules the data has made void.
    draft.idle.extend(promised);
    drop_unread_offers(&mut draft, is_input);
    simplify::drop_void_definitions(&mut draft.program);
    loader.warnings.extend(suspicions::overridden_value(&draft.program, symbols));
    loader.warnings.extend(suspicions::reserved_names(&draft));

    let mut module = Declaration { name: draft.spec.name.clone(), ..Declaration::default() };
    let has_terms = !has_lists && !draft.program.show.terms.is_empty();
    let mut presentation = Presentation::default();
    if has_lists {
        by_lists(loader, &draft, &lists, settled, &mut module)?;
        loader.warnings.extend(suspicions::constants_in_selectors(&draft));
        loader.warnings.extend(suspicions::empty_selectors(&draft, &module, &loader.symbols));
        loader.warnings.extend(settle_other_externals(&mut draft, &module, &loader.symbols));
    } else {
        presentation = by_directives(&mut draft, outputs, supplied, &mut module, &loader.symbols);
        loader.warnings.extend(suspicions::shown_data(&draft));
    }
    loader.warnings.extend(suspicions::ignored_value(&draft, &module, &loader.symbols));
    (module.rules, module.costs) = (draft.program.rules, draft.program.costs);
    if has_terms {
        crate::merge_shown_terms(std::slice::from_mut(&mut module), &loader.symbols);
    }
    Ok((module, presentation))
}

/// An atom that was offered in case the module reads it is no part of a module that does not.
fn drop_unread_offers(draft: &mut Draft, is_input: impl Fn(Atom) -> bool) {
    let unlisted: Vec<Atom> = draft.offered.iter().copied().filter(|&atom| !is_input(atom)).collect();
    if unlisted.is_empty() {
        return;
    }
    let is_unlisted: AtomTable<()> = unlisted.into_iter().collect();
    let mut externals = std::mem::take(&mut draft.program.externals);
    let terms = draft.program.show.terms.iter().flat_map(Rule::atoms);
    let shown = draft.program.show.atoms.iter().copied();
    let is_used: AtomTable<()> =
        draft.program.atoms().chain(terms).chain(shown).chain(draft.declared.iter().copied()).collect();
    externals
        .retain(|&(atom, value)| value != External::False || is_used.contains(atom) || !is_unlisted.contains(atom));
    draft.program.externals = externals;
}

/// `#external` gives the inputs, with what other modules supply, and `#show` the outputs.
fn by_directives(
    draft: &mut Draft,
    shown: &SelectorSet,
    supplied: &AtomTable<()>,
    module: &mut Declaration,
    symbols: &Symbols,
) -> Presentation {
    let program = &mut draft.program;
    let is_picked: AtomTable<()> =
        program.show.atoms.iter().chain(program.show.terms.iter().flat_map(Rule::head)).copied().collect();
    program.rules.append(&mut program.show.terms);
    // As in clingo, an external that a rule defines is an ordinary atom.
    let is_defined: AtomTable<()> = program.rules.iter().flat_map(Rule::head).chain(&draft.idle).copied().collect();
    let values: AtomTable<External> =
        program.externals.iter().copied().filter(|external| !is_defined.contains(external.0)).collect();
    let mut presentation = Presentation::default();
    for atom in distinct(program.atoms().chain(program.show.atoms.iter().chain(&draft.idle).copied())) {
        let is_shown = is_picked.contains(atom)
            || if program.show.hides_rest { shown.matches(symbols.name(atom)) } else { !symbols.is_helper(atom) };
        match values.get(atom) {
            Some(value) => {
                module.inputs.push(atom);
                presentation.values.extend((value != External::Free).then_some((atom, value)));
                presentation.unshown.extend((!is_shown).then_some(atom));
            }
            None if supplied.contains(atom) && !is_defined.contains(atom) => module.inputs.push(atom),
            None if is_shown => module.outputs.push(atom),
            None => module.hidden.push(atom),
        }
    }
    presentation
}

/// The manifest's lists decide. Of two that match an atom, the one that names it more narrowly wins.
fn by_lists(
    loader: &mut Loader,
    draft: &Draft,
    lists: &[SelectorSet; 3],
    settled: &AtomTable<()>,
    module: &mut Declaration,
) -> Result<(), Error> {
    let selectors = ROLES.into_iter().flat_map(|role| draft.selectors(role));
    let named: Vec<Atom> = selectors
        .filter(|selector| matches!(selector, Selector::Atom(_)))
        .map(|selector| loader.symbols.intern(&selector.to_string()))
        .collect();
    let (symbols, name, data) = (&loader.symbols, &draft.spec.name, &draft.data);
    let named = named.into_iter().filter(|&atom| !data.is_fact(atom));
    let [inputs, ..] = lists;
    let possible =
        data.facts.iter().copied().filter(|&atom| !settled.contains(atom) && inputs.matches(symbols.name(atom)));
    let hides_rest = draft.spec.lists.as_ref().is_some_and(|lists| lists.hidden.is_none());
    let shared: Vec<&Selector> = draft.spec.lists.iter().flat_map(|lists| &lists.shared).collect();
    let is_defined: AtomTable<()> = if shared.is_empty() { AtomTable::default() } else { draft.defined().collect() };
    let shared = SelectorSet::new(shared);

    let mut undeclared = Vec::new();
    for atom in distinct(draft.program.atoms().chain(named).chain(possible).chain(draft.idle.iter().copied())) {
        let text = symbols.name(atom);
        let precisions = lists.each_ref().map(|list| list.precision(text));
        let best = precisions.into_iter().max().unwrap_or(0);
        let mut fitting = ROLES.into_iter().zip(precisions).filter(|entry| entry.1 == best).map(|entry| entry.0);
        match (fitting.next().filter(|_| best > 0), fitting.next()) {
            (None, _) if hides_rest || symbols.is_helper(atom) => module.hidden.push(atom),
            (None, _) => undeclared.push(atom),
            (Some(Role::Output), None) if shared.precision(text) == best && !is_defined.contains(atom) => {
                module.inputs.push(atom);
            }
            (Some(role), None) => module.list_mut(role).push(atom),
            (Some(one), Some(other)) => {
                let message = format!("`{text}` is in both `{}` and `{}` of module `{name}`", key(one), key(other));
                let hint = "keep it in one list, or name it more narrowly in one; a predicate that several modules define goes under `shared`";
                return Err(draft.spec.at(Error::new(message, hint), name));
            }
        }
    }
    if undeclared.is_empty() { Ok(()) } else { Err(in_no_list(loader, draft, &undeclared)) }
}

fn in_no_list(loader: &Loader, draft: &Draft, atoms: &[Atom]) -> Error {
    let (symbols, name) = (&loader.symbols, &draft.spec.name);
    let more = if atoms.len() > 1 { format!(" (and {} more)", atoms.len() - 1) } else { String::new() };
    let user = draft.program.rules.iter().find(|rule| rule.mentions(atoms[0]));
    let location = user.and_then(|rule| loader.sources.locate(rule, symbols));
    let used = location.map_or(String::new(), |location| format!(", used at {}:{},", location.file, location.line));
    let message = format!("`{}`{more}{used} is in no list of module `{name}`", symbols.name(atoms[0]));
    let hint = "add it to `input`, `output` or `hidden`, or leave `hidden` out to hide every other atom";
    draft.spec.at(Error::new(message, hint), name)
}

/// An external that is no input keeps the value that clingo would give it. The answer is a warning.
fn settle_other_externals(draft: &mut Draft, module: &Declaration, symbols: &Symbols) -> Option<String> {
    let is_input: AtomTable<()> = module.inputs.iter().chain(&draft.offered).copied().collect();
    let mut others: Vec<(Atom, External)> =
        draft.program.externals.iter().copied().filter(|external| !is_input.contains(external.0)).collect();
    if others.is_empty() {
        return None;
    }
    let is_defined = simplify::heads(&draft.program);
    others.retain(|external| !is_defined.contains(external.0));
    draft.program.rules.extend(others.iter().filter_map(|&(atom, value)| value.rule_for(atom)));
    let &(atom, _) = others.iter().find(|external| external.1 == External::False)?;
    let (atom, name) = (symbols.name(atom), &module.name);
    Some(format!("`#external {atom}` of module `{name}` is not listed as an input, so it is false"))
}
