//! Making terms equal by giving values to their variables.
//!
//! This only has to guess well, since clingo has the last word. So a term that is computed matches any other.

use elp_encoding::{Binary, Term, TermKind};
use indexmap::IndexMap;

#[derive(Clone, Default)]
pub(super) struct Unifier(IndexMap<String, Term>);

/// `T` and 1 for `T+1`.
fn shift(term: &Term) -> Option<(&Term, i32)> {
    let TermKind::Binary(operator @ (Binary::Plus | Binary::Minus), base, step) = &term.kind else { return None };
    let step = if *operator == Binary::Plus { step.value()? } else { step.value()?.checked_neg()? };
    base.as_variable().map(|_| (&**base, step))
}

impl Unifier {
    /// The term with the values that are known.
    pub(super) fn applied(&self, term: &Term) -> Term {
        let mut term = term.clone();
        term.replace(&mut |inner| self.0.get(inner.as_variable()?).map(|value| self.applied(value)));
        term.value().map_or(term, |number| Term::number(number.into()))
    }

    /// A point that [`Unifier::go_back`] returns to.
    pub(super) fn mark(&self) -> usize {
        self.0.len()
    }

    pub(super) fn go_back(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    pub(super) fn unify_all(&mut self, own: &[Term], others: &[Term], is_open: &impl Fn(&str) -> bool) -> bool {
        own.len() == others.len() && own.iter().zip(others).all(|(one, other)| self.unify(one, other, is_open))
    }

    /// `is_open` tells the names that may stand for any value.
    pub(super) fn unify(&mut self, one: &Term, other: &Term, is_open: &impl Fn(&str) -> bool) -> bool {
        let (one, other) = (self.applied(one), self.applied(other));
        if one == other {
            return true;
        }
        for (own, value) in [(&one, &other), (&other, &one)] {
            if let TermKind::Pool(members) = &own.kind {
                let mark = self.mark();
                return members.iter().any(|member| {
                    self.go_back(mark);
                    self.unify(member, value, is_open)
                });
            }
        }
        for (own, value) in [(&one, &other), (&other, &one)] {
            if let Some(name) = own.as_variable() {
                return self.bind(name, value);
            }
        }
        for (own, value) in [(&one, &other), (&other, &one)] {
            if let Some((base, step)) =
                shift(own).filter(|_| !matches!(value.kind, TermKind::Function(..) | TermKind::Tuple(_)))
            {
                return self.unify(
                    base,
                    &Term::binary(Binary::Minus, value.clone(), Term::number(step.into())),
                    is_open,
                );
            }
        }
        let is_computed = |term: &Term| match &term.kind {
            TermKind::Constant(name) => is_open(name),
            TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Call(..) => term.value().is_none(),
            _ => false,
        };
        match (&one.kind, &other.kind) {
            (TermKind::Function(name, own), TermKind::Function(other_name, others)) => {
                name == other_name && self.unify_all(own, others, is_open)
            }
            (TermKind::Tuple(own), TermKind::Tuple(others)) => self.unify_all(own, others, is_open),
            _ => is_computed(&one) || is_computed(&other),
        }
    }

    /// An interval gives its first value. A variable cannot hold a term that has it, but arithmetic may work out.
    fn bind(&mut self, name: &str, value: &Term) -> bool {
        if value.variables().contains(name) {
            return matches!(value.kind, TermKind::Binary(..) | TermKind::Unary(..));
        }
        let mut value = value.clone();
        value.replace(&mut |inner| match &inner.kind {
            TermKind::Binary(Binary::Interval, first, _) => Some((**first).clone()),
            _ => None,
        });
        if !value.contains(|inner| matches!(inner.kind, TermKind::Call(..))) {
            self.0.insert(name.to_string(), value);
        }
        true
    }
}
