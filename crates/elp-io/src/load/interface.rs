//! Giving each atom of a module its role.

use super::Loader;
use super::constants::first_use;
use super::program::{Draft, drop_void_definitions};
use crate::{Error, Presentation};
use elp_core::{Declaration, Role};
use elp_syntax::{Atom, AtomTable, External, Program, Rule, Selector, SelectorSet, Symbols, distinct, predicate};
use rustc_hash::{FxHashMap, FxHashSet};

const ROLES: [Role; 3] = [Role::Input, Role::Output, Role::Hidden];
const KEYS: [&str; 3] = ["input", "output", "hidden"];

/// The last two arguments are those of [`super::shared_data`].
pub(super) fn declare(
    loader: &mut Loader,
    mut draft: Draft,
    settled: &AtomTable<()>,
    supplied: &AtomTable<()>,
) -> Result<(Declaration, Presentation), Error> {
    let lists = ROLES.map(|role| SelectorSet::new(draft.selectors(role)));
    let is_listed = |name: &str| lists.iter().any(|list| list.matches(name));
    let has_lists = draft.spec.lists.is_some();
    let symbols = &loader.symbols;
    let is_input = |atom: Atom| lists[0].matches(symbols.name(atom));
    let is_known = |atom: Atom| supplied.contains(atom) || has_lists && is_listed(symbols.name(atom));
    draft.spec.scope.data.evaluate(
        &mut draft.program,
        |atom| !settled.contains(atom) && is_input(atom),
        is_known,
        symbols,
    );
    // An atom that was offered in case the module reads it is no part of a module that does not.
    let unlisted: AtomTable<()> = draft.offered.iter().copied().filter(|&atom| !is_input(atom)).collect();
    if draft.offered.iter().any(|&atom| unlisted.contains(atom)) {
        let mut externals = std::mem::take(&mut draft.program.externals);
        let terms = draft.program.show.terms.iter().flat_map(Rule::atoms);
        let is_used: AtomTable<()> = draft.program.atoms().chain(terms).collect();
        externals
            .retain(|&(atom, value)| value != External::False || is_used.contains(atom) || !unlisted.contains(atom));
        draft.program.externals = externals;
    }
    drop_void_definitions(&mut draft.program);
    loader.warnings.extend(overridden_value(&draft.program, symbols));
    let mut module = Declaration { name: draft.spec.name.clone(), ..Declaration::default() };
    let has_terms = !has_lists && !draft.program.show.terms.is_empty();
    let mut presentation = Presentation::default();
    if has_lists {
        by_lists(loader, &mut draft, &lists, settled, &mut module)?;
    } else {
        presentation = by_directives(&mut draft, &lists[1], supplied, &mut module, &loader.symbols);
    }
    let is_ignored = |external: &&(Atom, External)| external.1 == External::True && module.inputs.contains(&external.0);
    if let Some(&(atom, _)) = draft.program.externals.iter().find(is_ignored) {
        let exception = if has_lists { "" } else { ", except in a program that is written back" };
        let name = loader.symbols.name(atom);
        loader.warnings.push(format!("`{name}` is an input, so the `[true]` of its `#external` is ignored{exception}"));
    }
    (module.rules, module.costs) = (draft.program.rules, draft.program.costs);
    if has_terms {
        crate::merge_shown_terms(std::slice::from_mut(&mut module), &loader.symbols);
    }
    Ok((module, presentation))
}

/// A warning about an external whose value is void because a rule, other than a fact, defines it.
fn overridden_value(program: &Program, symbols: &Symbols) -> Option<String> {
    let valued = || program.externals.iter().filter(|external| external.1 != External::False);
    valued().next()?;
    let is_valued: AtomTable<()> = valued().map(|external| external.0).collect();
    let rules = program.rules.iter().filter(|rule| !rule.is_unconditional());
    let &atom = rules.flat_map(Rule::head).find(|&&atom| is_valued.contains(atom))?;
    Some(format!("a rule defines `{}`, so the value of its `#external` is ignored", symbols.name(atom)))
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
    let is_defined: AtomTable<()> = program.rules.iter().flat_map(Rule::head).copied().collect();
    let values: AtomTable<External> =
        program.externals.iter().copied().filter(|external| !is_defined.contains(external.0)).collect();
    let mut presentation = Presentation::default();
    for atom in distinct(program.atoms().chain(program.show.atoms.iter().copied())) {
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
    draft: &mut Draft,
    lists: &[SelectorSet; 3],
    settled: &AtomTable<()>,
    module: &mut Declaration,
) -> Result<(), Error> {
    let selectors = || ROLES.into_iter().flat_map(|role| draft.selectors(role));
    let named: Vec<Atom> = selectors()
        .filter(|selector| matches!(selector, Selector::Atom(_)))
        .map(|selector| loader.symbols.intern(&selector.to_string()))
        .collect();
    let (symbols, name, data) = (&loader.symbols, &draft.spec.name, &draft.spec.scope.data);
    let named = named.into_iter().filter(|&atom| !data.is_fact(atom));
    let possible =
        data.facts.iter().copied().filter(|&atom| !settled.contains(atom) && lists[0].matches(symbols.name(atom)));
    let hides_rest = draft.spec.lists.as_ref().is_some_and(|lists| lists.hidden.is_none());
    let mut undeclared = Vec::new();
    for atom in distinct(draft.program.atoms().chain(named).chain(possible)) {
        let precision = lists.each_ref().map(|list| list.precision(symbols.name(atom)));
        let best = precision.into_iter().max().unwrap_or(0);
        let mut fitting = (0..3).filter(|&at| precision[at] == best);
        match (best, fitting.next().unwrap_or(2), fitting.next()) {
            (0, ..) if hides_rest || symbols.is_helper(atom) => module.hidden.push(atom),
            (0, ..) => undeclared.push(atom),
            (_, at, None) => module.list_mut(ROLES[at]).push(atom),
            (_, one, Some(other)) => {
                let message = format!(
                    "`{}` is in both `{}` and `{}` of module `{name}`",
                    symbols.name(atom),
                    KEYS[one],
                    KEYS[other]
                );
                return Err(draft
                    .spec
                    .at(Error::new(message, "keep it in one list, or name it more narrowly in one"), name));
            }
        }
    }
    if let Some(&atom) = undeclared.first() {
        let more = if undeclared.len() > 1 { format!(" (and {} more)", undeclared.len() - 1) } else { String::new() };
        let location = draft
            .program
            .rules
            .iter()
            .find(|rule| rule.mentions(atom))
            .and_then(|rule| loader.sources.locate(rule, symbols));
        let used = location.map_or(String::new(), |location| format!(", used at {}:{},", location.file, location.line));
        let message = format!("`{}`{more}{used} is in no list of module `{name}`", symbols.name(atom));
        return Err(draft.spec.at(
            Error::new(
                message,
                "add it to `input`, `output` or `hidden`, or leave `hidden` out to hide every other atom",
            ),
            name,
        ));
    }
    loader.warnings.extend(empty_selectors(draft, module, symbols));

    // An external that is no input keeps the value that clingo would give it.
    let is_input: AtomTable<()> = module.inputs.iter().chain(&draft.offered).copied().collect();
    let mut others: Vec<(Atom, External)> =
        draft.program.externals.iter().copied().filter(|external| !is_input.contains(external.0)).collect();
    if !others.is_empty() {
        let is_defined: AtomTable<()> = draft.program.rules.iter().flat_map(Rule::head).copied().collect();
        others.retain(|external| !is_defined.contains(external.0));
    }
    if let Some(&(atom, _)) = others.iter().find(|external| external.1 == External::False) {
        loader.warnings.push(format!(
            "`#external {}` of module `{name}` is not listed as an input, so it is false",
            symbols.name(atom)
        ));
    }
    draft.program.rules.extend(others.into_iter().filter_map(|(atom, value)| value.rule_for(atom)));
    Ok(())
}

fn empty_selectors(draft: &Draft, module: &Declaration, symbols: &Symbols) -> Vec<String> {
    let mut warnings = Vec::new();
    let scope = &draft.spec.scope;
    let own = draft.pending.iter().flat_map(|text| &text.prepared.constants);
    let constants: Vec<&str> =
        scope.constants.iter().chain(&scope.data.constants).chain(own).map(|constant| constant.0.as_str()).collect();
    for text in ROLES
        .into_iter()
        .filter(|_| !constants.is_empty())
        .flat_map(|role| draft.selectors(role))
        .map(Selector::to_string)
    {
        if let Some((name, _)) = text.split_once('(').and_then(|parts| first_use(parts.1, &constants)) {
            warnings.push(format!(
                "selector `{text}` of module `{}` does not evaluate the constant `{name}`; write its value or `_`",
                module.name
            ));
        }
    }
    for (role, atoms) in [(Role::Input, &module.inputs), (Role::Output, &module.outputs)] {
        let mut unmatched: Vec<&Selector> =
            draft.selectors(role).iter().filter(|selector| !matches!(selector, Selector::Atom(_))).collect();
        for &atom in atoms {
            if unmatched.is_empty() {
                break;
            }
            unmatched.retain(|selector| !selector.matches(symbols.name(atom)));
        }
        unmatched.retain(|selector| !draft.spec.scope.data.has_predicate(selector.predicate()));
        warnings.extend(unmatched.into_iter().map(|selector| match role {
            Role::Input if draft.pending.is_some() => format!("input `{selector}` of module `{}` has no possible atom: no module outputs one, and no data or `#external` gives one", module.name),
            Role::Input => format!("input `{selector}` of module `{}` has no possible atom in its rules", module.name),
            _ => format!("output `{selector}` of module `{}` matches no atom", module.name),
        }));
    }
    warnings
}

/// A module that outputs `p/1` speaks for all of `p/1`. So an input that no module defines, and that
/// such a selector matches, is that module's output and false, and no free input of the system,
/// unless an `#external` has `valued` it as true or free.
pub(super) fn claim_outputs(
    modules: &mut [Declaration],
    claims: &[Vec<Selector>],
    valued: &AtomTable<()>,
    symbols: &Symbols,
) {
    let mut claimants: FxHashMap<(&str, usize), Vec<(usize, &Selector)>> = FxHashMap::default();
    for (at, selectors) in claims.iter().enumerate() {
        selectors
            .iter()
            .filter(|selector| !matches!(selector, Selector::Atom(_)))
            .for_each(|selector| claimants.entry(selector.predicate()).or_default().push((at, selector)));
    }
    if claimants.is_empty() || modules.len() < 2 {
        return;
    }
    let is_open: AtomTable<()> =
        modules.iter().flat_map(|module| &module.inputs).copied().filter(|&atom| valued.contains(atom)).collect();
    for module in modules.iter_mut().filter(|module| module.outputs.iter().any(|&atom| is_open.contains(atom))) {
        let is_defined: AtomTable<()> = module.rules.iter().flat_map(Rule::head).copied().collect();
        let opened = module.outputs.extract_if(.., |atom| is_open.contains(*atom) && !is_defined.contains(*atom));
        module.inputs.extend(opened);
    }
    let is_owned: AtomTable<()> = modules.iter().flat_map(Declaration::own_atoms).collect();
    let readers: FxHashSet<(usize, Atom)> = modules
        .iter()
        .enumerate()
        .flat_map(|(at, module)| {
            module
                .inputs
                .iter()
                .filter(|&&atom| !is_owned.contains(atom) && !valued.contains(atom))
                .map(move |&atom| (at, atom))
        })
        .collect();
    for atom in distinct(readers.iter().map(|reader| reader.1)) {
        let name = symbols.name(atom);
        let mut candidates = claimants.get(&predicate(name)).into_iter().flatten();
        if let Some(&(at, _)) =
            candidates.find(|&&(at, selector)| !readers.contains(&(at, atom)) && selector.matches(name))
        {
            modules[at].outputs.push(atom);
        }
    }
}
