//! Rebuilding a formula in a simpler form that says the same.
//!
//! The solver is weak at finding a witness under a function or under arithmetic, so equations are solved here first.
//! Many goals are then the same on both sides, and need no solver at all.

mod aggregates;
mod comparisons;
mod connectives;
mod linear;
mod matching;
mod quantifiers;
mod terms;

pub(super) use comparisons::never_equal;
pub(super) use matching::{equations, is_refuted};
pub(super) use quantifiers::cases;

use super::logic::{Element, Formula, Fresh, Term, Variable, World};
use elp_encoding::Predicate;
use rustc_hash::FxHashMap;

/// What takes the place of an atom.
type Atoms<'a> = &'a dyn Fn(&Predicate, World, Vec<Term>) -> Formula;

/// Makes a simplified copy, with fresh variables in all binders.
pub(super) struct Rewriter<'a> {
    fresh: &'a Fresh,
    values: FxHashMap<Variable, Term>,
    atoms: Option<Atoms<'a>>,
}

pub(super) fn simplified(formula: &Formula, fresh: &Fresh) -> Formula {
    Rewriter::new(fresh).formula(formula)
}

/// The formula where the two sets can differ only in the predicates that `may_differ`.
pub(super) fn restricted(formula: &Formula, may_differ: &dyn Fn(&Predicate) -> bool, fresh: &Fresh) -> Formula {
    let atom = |predicate: &Predicate, world, arguments| {
        Formula::Atom(predicate.clone(), if may_differ(predicate) { world } else { World::There }, arguments)
    };
    Rewriter::new(fresh).with_atoms(&atom).formula(formula)
}

/// What the formula says of the candidate answer set alone.
pub(super) fn there(formula: &Formula, fresh: &Fresh) -> Formula {
    restricted(formula, &|_| false, fresh)
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(fresh: &'a Fresh) -> Rewriter<'a> {
        Rewriter { fresh, values: FxHashMap::default(), atoms: None }
    }

    /// Also puts these terms in the place of free variables.
    pub(super) fn with_values(mut self, variables: &[Variable], values: &[Term]) -> Rewriter<'a> {
        self.values.extend(variables.iter().copied().zip(values.iter().cloned()));
        self
    }

    /// Also replaces each atom.
    pub(super) fn with_atoms(self, atoms: Atoms<'a>) -> Rewriter<'a> {
        Rewriter { atoms: Some(atoms), ..self }
    }

    /// Does the work with fresh variables for those of a binder, and gives them too.
    fn under<T>(&mut self, binder: &[Variable], work: impl FnOnce(&mut Self) -> T) -> (Vec<Variable>, T) {
        let renamed = self.fresh.variables(binder.len());
        let pairs = binder.iter().zip(&renamed);
        let outer: Vec<Option<Term>> = pairs.map(|(old, new)| self.values.insert(*old, Term::Variable(*new))).collect();
        let result = work(self);
        for (variable, value) in binder.iter().zip(outer) {
            match value {
                Some(value) => self.values.insert(*variable, value),
                None => self.values.remove(variable),
            };
        }
        (renamed, result)
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub(super) fn term(&mut self, term: &Term) -> Term {
        match term {
            Term::Variable(variable) => match self.values.get(variable) {
                Some(value) => Rewriter::new(self.fresh).term(value),
                None => term.clone(),
            },
            Term::Function(name, arguments) => Term::Function(name.clone(), self.terms(arguments)),
            Term::Opposite(inner) => terms::opposite(self.term(inner)),
            Term::Operation(operator, operands) => terms::operation(*operator, self.terms(operands)),
            Term::Aggregate(kind, elements) => {
                let elements = elements.iter().map(|element| self.element(element)).collect();
                aggregates::aggregate(*kind, elements, self.fresh)
            }
            Term::Number(_) | Term::Text(_) | Term::Infimum | Term::Supremum | Term::Constant(_) => term.clone(),
        }
    }

    fn element(&mut self, element: &Element) -> Element {
        let parts = |inner: &mut Self| {
            (inner.term(&element.weight), inner.term(&element.key), inner.formula(&element.condition))
        };
        let (variables, (weight, key, condition)) = self.under(&element.variables, parts);
        Element { weight, key, condition, variables }
    }

    pub(super) fn formula(&mut self, formula: &Formula) -> Formula {
        match formula {
            Formula::Atom(predicate, world, arguments) => {
                let arguments = self.terms(arguments);
                match self.atoms {
                    Some(replacement) => replacement(predicate, *world, arguments),
                    None => Formula::Atom(predicate.clone(), *world, arguments),
                }
            }
            Formula::Equal(left, right) => comparisons::equal(self.term(left), self.term(right)),
            Formula::Less(left, right) => comparisons::less(self.term(left), self.term(right)),
            Formula::IsNumber(term) => comparisons::is_number(self.term(term)),
            Formula::HasOpposite(term) => comparisons::has_opposite(self.term(term)),
            Formula::Not(inner) => connectives::not(self.formula(inner)),
            Formula::And(members) => connectives::and(members.iter().map(|member| self.formula(member))),
            Formula::Or(members) => connectives::or(members.iter().map(|member| self.formula(member))),
            Formula::Exists(inner, variables) => {
                elp_syntax::cancel::checkpoint();
                let (variables, inner) = self.under(variables, |rewriter| rewriter.formula(inner));
                quantifiers::exists(variables, inner, self.fresh)
            }
        }
    }
}
