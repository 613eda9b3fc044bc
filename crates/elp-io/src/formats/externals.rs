//! Keeping clingo from taking the value of an external away.
//!
//! ```text
//! p :- #sum { 1 : p; -1 : i } >= 0.    is written    p :- #sum { 1 : p; -1 : not not i } >= 0.
//! ```
//!
//! clingo translates such a sum into rules that have `i` in a head, and an external in a head is false. Under
//! `not not` it stays out of the heads. Both rules mean the same, unless added rules derive `i` from `p`. No text
//! can say what the first does for those too and leave `i` an external.

use elp_core::Module;
use elp_graph::Components;
use elp_syntax::{Aggregate, Atom, Literal, Rule, Sign};
use std::borrow::Cow;

/// clingo goes by the weights and the guard alone, whatever the signs of the literals.
fn is_unruly(aggregate: &Aggregate) -> bool {
    let (least, most) = aggregate.range();
    !aggregate.guard().excluded().is_empty() || (least < 0 && 0 < most)
}

/// The rules with `not not` before each atom that `is_external` and would end up in a head, and the first such atom.
/// The answer is `None` if there is none.
pub(super) fn shielded(rules: &[Rule], is_external: impl Fn(Atom) -> bool) -> Option<(Vec<Rule>, Atom)> {
    let is_exposed = |literal: &Literal| literal.sign == Sign::Positive && is_external(literal.atom);
    let exposed = |aggregate: &Aggregate| is_unruly(aggregate).then(|| aggregate.literals().find(is_exposed)).flatten();
    rules.iter().flat_map(Rule::aggregates).find_map(exposed)?;

    // To clingo, a loop through `not` is recursion too.
    let edges = rules
        .iter()
        .flat_map(|rule| rule.head().iter().flat_map(move |&head| rule.body_atoms().map(move |read| (read, head))));
    let components = Components::new([], edges);
    let (mut result, mut first) = (Vec::with_capacity(rules.len()), None);
    for rule in rules {
        let is_on_loop = |atom: Atom| rule.head().iter().any(|&head| components.together(atom, head));
        let mut aggregates = rule.aggregates().to_vec();
        for aggregate in &mut aggregates {
            let Some(literal) = exposed(aggregate).filter(|_| aggregate.atoms().any(is_on_loop)) else { continue };
            first.get_or_insert(literal.atom);
            *aggregate = aggregate.map_literals(|old| if is_exposed(&old) { Literal::double(old.atom) } else { old });
        }
        result.push(rule.clone().with_aggregates(aggregates));
    }
    first.map(|atom| (result, atom))
}

/// The module in a form whose text lets a caller of clingo assign each input, even one that starts as false.
/// It means the same unless added rules put an input on a positive loop.
pub fn with_assignable_inputs(module: Cow<'_, Module>) -> Cow<'_, Module> {
    let Some((rules, _)) = shielded(&module.rules, |atom| module.is_input(atom)) else { return module };
    let mut declaration = module.into_owned().into_declaration();
    declaration.rules = rules;
    Cow::Owned(Module::new(declaration).expect("the rules have the atoms and the heads that they had"))
}
