//! The roles that an atom with variables may have, where a module lists only some atoms of its predicate.

use crate::values::Constants;
use elp_core::Role;
use elp_encoding::{Atom, Term, TermKind};
use elp_syntax::{Selector, SelectorSet, arguments};

/// The text of the term's only value, if it can be told at a glance.
fn plain_text(term: &Term, constants: &Constants) -> Option<String> {
    let is_open = |inner: &Term| match &inner.kind {
        TermKind::Constant(name) => constants.is_replaceable(name),
        TermKind::Function(_, terms) => terms.is_empty(),
        TermKind::Number(_) | TermKind::Text(_) | TermKind::Tuple(_) => false,
        _ => true,
    };
    (!term.contains(is_open)).then(|| term.to_string().replace(", ", ","))
}

/// `lists` has the selectors of the predicate of `terms`, each with the list that it stands in.
fn roles_of(name: &str, terms: &[Term], lists: &[(Role, Selector)], constants: &Constants) -> Vec<Role> {
    let texts: Vec<Option<String>> = terms.iter().map(|term| plain_text(term, constants)).collect();
    // Only the `_` of a selector matches this `?`.
    let known: Vec<&str> = texts.iter().map(|text| text.as_deref().unwrap_or("?")).collect();
    let atom = if known.is_empty() { name.to_string() } else { format!("{name}({})", known.join(",")) };
    let precision = |selector: &Selector, atom: &str| SelectorSet::new([selector]).precision(atom);
    let surest = lists.iter().map(|(_, selector)| precision(selector, &atom)).max().unwrap_or(0);
    let may_win = |selector: &Selector| {
        let text = selector.to_string();
        let fits = |(listed, own): (&str, &Option<String>)| {
            listed.contains('_') || own.as_ref().is_none_or(|own| own == listed)
        };
        match selector {
            Selector::Predicate(..) => surest <= 1,
            Selector::Pattern(_) => surest <= 2 && arguments(&text).zip(&texts).all(fits),
            Selector::Atom(_) => arguments(&text).zip(&texts).all(fits),
        }
    };
    let listed = lists.iter().filter(|(_, selector)| may_win(selector)).map(|(role, _)| *role);
    listed.chain((surest == 0).then_some(Role::Hidden)).collect()
}

/// Whether some ground instance of the atom may have this role.
pub(super) fn may_have(role: Role, atom: &Atom, lists: &[(Role, Selector)], constants: &Constants) -> bool {
    let arity = lists[0].1.predicate().1;
    let mut of_predicate = atom.pool.iter().filter(|terms| terms.len() == arity);
    of_predicate.any(|terms| roles_of(&atom.name, terms, lists, constants).contains(&role))
}
