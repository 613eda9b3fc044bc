//! Removing an atom that only constraints read.
//!
//! Such an atom derives nothing, so all that counts is whether it has a value that the constraints
//! and its own rules allow. Resolution (Davis and Putnam 1960) says when. This is strongly persistent.

use elp_syntax::{Atom, Literal, Rule, Sign, TooLarge, normal_form};
use elp_unfold::{Budget, Definition, conjoin};

/// Whether no rule for another atom mentions this one.
pub(super) fn applies(rules: &[Rule], atom: Atom) -> bool {
    rules.iter().all(|rule| rule.head().iter().all(|&head| head == atom))
}

/// The constraints that stand for the normalised rules, whose aggregates do not mention the atom.
pub(super) fn eliminate(rules: &[Rule], atom: Atom, budget: &Budget) -> Result<Vec<Rule>, TooLarge> {
    let supports: Vec<Rule> =
        rules.iter().filter(|rule| !rule.is_constraint()).map(|rule| rule.without(atom)).collect();
    let mut against = conjoin(&Rule::default(), &mut [(&Definition::new(&supports), Sign::Negative)], budget)?;
    let mut in_favour = Vec::new();
    for clause in rules.iter().filter_map(|rule| rule.doubly_negated().tidied()) {
        if clause.body().any(|literal| literal == Literal::negative(atom)) { &mut in_favour } else { &mut against }
            .push(clause.without(atom));
    }
    let [against, in_favour] = [against, in_favour].map(|bodies| Definition::new(&normal_form(bodies)));
    conjoin(&Rule::default(), &mut [(&against, Sign::Positive), (&in_favour, Sign::Positive)], budget)
}
