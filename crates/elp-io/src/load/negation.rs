//! Classical negation. `-p` is an atom like any other, once `:- p, -p.` stands in some module.

use elp_core::{Declaration, Role};
use elp_syntax::{Atom, AtomMap, Literal, Rule, Symbols};
use rustc_hash::FxHashSet;

pub(super) fn constraint((atom, negated): (Atom, Atom)) -> Rule {
    Rule::constraint([atom, negated].map(Literal::positive))
}

/// The modules that list an atom, with its role in each.
type Users<'a> = &'a [(usize, Role)];

/// Adds each missing constraint to the module that `home` picks, with an input if that needs one.
fn add(modules: &mut [Declaration], symbols: &Symbols, home: impl Fn(Users, Users) -> Option<usize>) {
    let pairs = symbols.complementary_pairs();
    if pairs.is_empty() {
        return;
    }
    let mut users: AtomMap<Vec<(usize, Role)>> =
        pairs.iter().flat_map(|&(atom, negated)| [(atom, Vec::new()), (negated, Vec::new())]).collect();
    for (at, module) in modules.iter().enumerate() {
        module
            .interface()
            .for_each(|(atom, role)| users.get_mut(&atom).into_iter().for_each(|list| list.push((at, role))));
    }
    let present: FxHashSet<Rule> = modules
        .iter()
        .flat_map(|module| &module.rules)
        .filter(|rule| rule.is_constraint() && rule.size() <= 2)
        .cloned()
        .collect();
    for pair in pairs {
        let lists = [pair.0, pair.1].map(|atom| users[&atom].as_slice());
        let is_needed = !present.contains(&constraint(pair)) && lists.iter().all(|list| !list.is_empty());
        let Some(at) = home(lists[0], lists[1]).filter(|_| is_needed) else { continue };
        modules[at].rules.push(constraint(pair));
        modules[at].inputs.extend(
            [pair.0, pair.1]
                .into_iter()
                .zip(lists)
                .filter(|(_, list)| list.iter().all(|user| user.0 != at))
                .map(|entry| entry.0),
        );
    }
}

/// Adds the constraint where one module has both atoms.
pub(super) fn within_modules(modules: &mut [Declaration], symbols: &Symbols) {
    add(modules, symbols, |ones, others| {
        ones.iter().map(|user| user.0).find(|&at| others.iter().any(|user| user.0 == at))
    });
}

/// Adds the constraint for atoms of different modules: to one that hides its atom, or else defines it.
pub(super) fn across_modules(modules: &mut [Declaration], symbols: &Symbols) {
    add(modules, symbols, |ones, others| {
        ones.iter().chain(others).max_by_key(|user| (user.1 == Role::Hidden, user.1 == Role::Output)).map(|user| user.0)
    });
}
