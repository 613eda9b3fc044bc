//! Strong wf-forgetting (Knorr and Alferes 2014, Algorithm 1).
//!
//! As published, the dual of `not c` is `c`, which can turn a loop through negation into a positive
//! one: forgetting p from `q :- not p. p :- not r. r :- q.` makes the undefined q and r false. The
//! repair takes `not not c`, which has the value of `c` and is no positive dependency.
//!
//! With three truth values `a, not a` is no contradiction, so the normal form does not apply.

use super::{at, locally, require};
use crate::ForgetError;
use elp_syntax::{Atom, Literal, Rule, Sign, TooLarge, dual};
use indexmap::IndexSet;

/// The rule with `literal` replaced by each of the conjunctions, exactly as they are.
pub(super) fn replaced(
    rules: Vec<Rule>,
    literal: Literal,
    conjunctions: impl Fn(&Rule) -> Result<Vec<Vec<Literal>>, TooLarge>,
    limit: usize,
) -> Result<Vec<Rule>, TooLarge> {
    let mut result = IndexSet::<Rule, rustc_hash::FxBuildHasher>::default();
    for rule in rules {
        if !rule.body().any(|other| other == literal) {
            result.insert(rule);
            continue;
        }
        let rest = || rule.body().filter(|&other| other != literal);
        result.extend(
            conjunctions(&rule)?
                .into_iter()
                .map(|conjunction| rule.rebuilt(rule.head().iter().copied(), rest().chain(conjunction))),
        );
        (result.len() <= limit).then_some(()).ok_or(TooLarge)?;
    }
    Ok(result.into_iter().collect())
}

/// The sets with one literal from each body. The common dual finds them, once each literal stands
/// for an atom of its own.
fn one_from_each(bodies: &[Rule], limit: usize) -> Result<Vec<Vec<Literal>>, TooLarge> {
    let mut literals: IndexSet<Literal> = IndexSet::new();
    let coded: Vec<Rule> = bodies
        .iter()
        .map(|body| {
            Rule::constraint(
                body.body().map(|literal| Literal::positive(Atom::from_index(literals.insert_full(literal).0))),
            )
        })
        .collect();
    Ok(dual(&coded, limit)?.iter().map(|way| way.atoms().map(|code| literals[code.index()]).collect()).collect())
}

fn step(mut rules: Vec<Rule>, atom: Atom, is_repaired: bool, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    rules.retain(|rule| !rule.positive_body().contains(&rule.head()[0]));
    let (bodies, mut rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().partition(|rule| rule.defines(atom));
    let ways = std::cell::LazyCell::new(|| one_from_each(&bodies, limit));
    for sign in [Sign::Positive, Sign::Double, Sign::Negative] {
        let conjunctions = |reader: &Rule| {
            // Where the atom's own rule mentions it, it is at best undefined, as `not` of the head is.
            let undefined = Literal::negative(reader.head()[0]);
            let translate = |literal: Literal| match (sign, literal.sign) {
                _ if literal.atom == atom => undefined,
                (Sign::Positive, _) => literal,
                (Sign::Double, _) => literal.classical(),
                (Sign::Negative, Sign::Negative) if !is_repaired && literal == undefined => undefined,
                (Sign::Negative, Sign::Negative) if !is_repaired => Literal::positive(literal.atom),
                (Sign::Negative, _) => literal.negated(),
            };
            let lists = if sign == Sign::Negative {
                (*ways).clone()?
            } else {
                bodies.iter().map(|body| body.body().collect()).collect()
            };
            Ok(lists.into_iter().map(|list: Vec<Literal>| list.into_iter().map(translate).collect()).collect())
        };
        rules = replaced(rules, Literal { atom, sign }, conjunctions, limit)?;
    }
    Ok(rules)
}

fn forget(rules: &[Rule], atoms: &[Atom], is_repaired: bool, limit: usize) -> Result<Vec<Rule>, ForgetError> {
    locally(rules, atoms, |touched| {
        atoms.iter().try_fold(touched, |rules, &atom| step(rules, atom, is_repaired, limit).map_err(at(atom)))
    })
}

pub(super) fn repaired(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    require(
        rules,
        |rule| rule.head().len() != 1 || !rule.aggregates().is_empty(),
        "`wf` needs one head atom in each rule, and no aggregates",
    )?;
    forget(rules, atoms, true, limit)
}

pub(super) fn as_published(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    let is_abnormal =
        |rule: &Rule| rule.head().len() != 1 || !rule.aggregates().is_empty() || !rule.double_body().is_empty();
    require(
        rules,
        is_abnormal,
        "`wf-normal` needs a normal program: one head atom in each rule, and no `not not`, choices or aggregates",
    )?;
    let result = forget(rules, atoms, false, limit)?;
    let [before, after] = [rules, &result].map(|rules| elp_solve::well_founded(rules).unwrap_or_default());
    match before.differences(&after).into_iter().find(|atom| !atoms.contains(atom)) {
        Some(atom) => Err(ForgetError::ChangesWellFounded(atom)),
        None => Ok(result),
    }
}
