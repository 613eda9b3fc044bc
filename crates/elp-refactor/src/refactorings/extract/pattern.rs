//! Finding some literals in a conjunction, whatever their order and whatever their variables are called.

use elp_encoding::{Conjunct, Head, Literal, Statement, Term, TermKind, Variables};
use indexmap::IndexMap;

/// The literals to look for.
pub(super) struct Pattern {
    pub(super) conjuncts: Vec<Conjunct>,
    /// The variables that occur outside its aggregates and conditional literals.
    pub(super) global: Variables,
}

/// A conjunct without its variables, and those in the order of the text.
struct Shape {
    skeleton: Statement,
    variables: Vec<Term>,
    /// Whether a `_` in it means what a variable would that occurs nowhere else.
    is_positive: bool,
}

impl Shape {
    fn of(conjunct: &Conjunct) -> Shape {
        let (mut skeleton, mut variables) = (Statement::new(Head::Constraint, vec![conjunct.clone()]), Vec::new());
        skeleton.replace_terms(|term| {
            let is_variable = matches!(term.kind, TermKind::Variable(_) | TermKind::Anonymous);
            variables.extend(is_variable.then(|| term.clone()));
            is_variable.then(|| TermKind::Anonymous.into())
        });
        let is_positive = matches!(conjunct, Conjunct::Literal(literal) if literal.positive_atom().is_some());
        Shape { skeleton, variables, is_positive }
    }

    /// The conjunct as it is written, and for a comparison also with its sides exchanged.
    fn all_of(conjunct: &Conjunct) -> Vec<Shape> {
        let mut shapes = vec![Shape::of(conjunct)];
        if let Conjunct::Literal(literal) = conjunct
            && let Some((left, relation, right)) = literal.as_comparison()
        {
            let converse = Literal::comparison(right.clone(), relation.converse(), left.clone());
            shapes.push(Shape::of(&Conjunct::Literal(converse)));
        }
        shapes
    }
}

/// One place of the pattern in a conjunction.
#[derive(Clone, Debug, Default)]
pub(super) struct Match {
    /// For each conjunct of the pattern, its position in the conjunction.
    pub(super) positions: Vec<usize>,
    /// What the conjunction has for each variable of the pattern: a variable or `_`.
    pub(super) terms: IndexMap<String, Term>,
    /// The variables that the conjunction has where the pattern has `_`.
    pub(super) unnamed: Variables,
}

impl Match {
    fn is_taken(&self, term: &Term) -> bool {
        term.as_variable().is_some_and(|name| self.unnamed.contains(name) || self.terms.values().any(|one| one == term))
    }

    /// The match with one more pair of conjuncts, if that keeps the variables one to one.
    fn with(&self, wanted: &Shape, found: &Shape, position: usize) -> Option<Match> {
        if self.positions.contains(&position) || wanted.skeleton != found.skeleton {
            return None;
        }
        let mut longer = self.clone();
        longer.positions.push(position);
        for (ours, theirs) in wanted.variables.iter().zip(&found.variables) {
            match (ours.as_variable(), theirs.as_variable()) {
                (None, None) => {}
                (Some(name), Some(_)) if longer.terms.get(name) == Some(theirs) => {}
                (None, _) | (_, None) if !wanted.is_positive => return None,
                _ if longer.is_taken(theirs) => return None,
                (None, Some(name)) => _ = longer.unnamed.insert(name.to_string()),
                (Some(name), _) if longer.terms.contains_key(name) => return None,
                (Some(name), _) => _ = longer.terms.insert(name.to_string(), theirs.clone()),
            }
        }
        Some(longer)
    }
}

impl Pattern {
    pub(super) fn new(conjuncts: &[Conjunct]) -> Pattern {
        let global = Term::variables_of(conjuncts.iter().flat_map(Conjunct::outer_terms));
        Pattern { conjuncts: conjuncts.to_vec(), global }
    }

    /// The first match that `is_fit` and uses none of the positions that are `taken`.
    pub(super) fn first_in(
        &self,
        conjunction: &[Conjunct],
        taken: &[usize],
        mut is_fit: impl FnMut(&Match) -> bool,
    ) -> Option<Match> {
        if conjunction.len() < self.conjuncts.len() + taken.len() {
            return None;
        }
        let wanted: Vec<Shape> = self.conjuncts.iter().map(Shape::of).collect();
        let free = conjunction.iter().enumerate().filter(|(position, _)| !taken.contains(position));
        let shapes = |(position, conjunct)| Shape::all_of(conjunct).into_iter().map(move |shape| (position, shape));
        let found: Vec<(usize, Shape)> = free.flat_map(shapes).collect();
        if !wanted.iter().all(|one| found.iter().any(|(_, shape)| shape.skeleton == one.skeleton)) {
            return None;
        }
        let mut pending = vec![Match::default()];
        while let Some(partial) = pending.pop() {
            elp_syntax::cancel::checkpoint();
            match wanted.get(partial.positions.len()) {
                Some(next) => {
                    pending.extend(found.iter().rev().filter_map(|(at, shape)| partial.with(next, shape, *at)))
                }
                None if is_fit(&partial) => return Some(partial),
                None => {}
            }
        }
        None
    }
}
