//! Terms with unknowns, and the values that unification gives those. Whatever is hard to follow is one more unknown.

use crate::question::domains::constant;
use elp_encoding::{Binary, Term, TermKind};
use indexmap::{IndexMap, IndexSet};

#[derive(Clone)]
pub(super) enum Pattern {
    Unknown(usize),
    Number(i32),
    /// A name or a string, or a function or a tuple with its arguments.
    Symbol(String, Vec<Pattern>),
    /// A term plus a number.
    Shifted(Box<Pattern>, i32),
}

/// The unknowns for the variables of one use of a statement.
pub(super) type Scope = IndexMap<String, Pattern>;

#[derive(Clone, Default)]
pub(super) struct Unifier {
    values: Vec<Option<Pattern>>,
}

impl Unifier {
    fn unknown(&mut self) -> Pattern {
        self.values.push(None);
        Pattern::Unknown(self.values.len() - 1)
    }

    pub(super) fn patterns(&mut self, terms: &[Term], scope: &mut Scope) -> Vec<Pattern> {
        terms.iter().map(|term| self.pattern(term, scope)).collect()
    }

    pub(super) fn pattern(&mut self, term: &Term, scope: &mut Scope) -> Pattern {
        match (&term.kind, term.value()) {
            (_, Some(number)) => Pattern::Number(number),
            (TermKind::Variable(name), _) => scope.entry(name.clone()).or_insert_with(|| self.unknown()).clone(),
            (TermKind::Function(name, arguments), _) => Pattern::Symbol(name.clone(), self.patterns(arguments, scope)),
            (TermKind::Tuple(members), _) => Pattern::Symbol(String::new(), self.patterns(members, scope)),
            (TermKind::Pool(members), _) if !members.is_empty() => self.pattern(&members[0], scope),
            (TermKind::Binary(operator @ (Binary::Plus | Binary::Minus), left, right), _)
                if right.value().is_some() =>
            {
                let shift = right.value().unwrap_or(0).saturating_mul(if *operator == Binary::Plus { 1 } else { -1 });
                Pattern::Shifted(Box::new(self.pattern(left, scope)), shift)
            }
            _ => constant(term).map_or_else(|| self.unknown(), |text| Pattern::Symbol(text, Vec::new())),
        }
    }

    fn resolved<'a>(&'a self, mut pattern: &'a Pattern) -> &'a Pattern {
        while let Pattern::Unknown(at) = pattern
            && let Some(value) = &self.values[*at]
        {
            pattern = value;
        }
        pattern
    }

    /// Whether the pattern has the unknown, or is too deep to tell.
    fn has(&self, pattern: &Pattern, unknown: usize, depth: usize) -> bool {
        const DEEPEST: usize = 6;
        depth > DEEPEST
            || match self.resolved(pattern) {
                Pattern::Unknown(at) => *at == unknown,
                Pattern::Number(_) => false,
                Pattern::Symbol(_, arguments) => {
                    arguments.iter().any(|argument| self.has(argument, unknown, depth + 1))
                }
                Pattern::Shifted(inner, _) => self.has(inner, unknown, depth + 1),
            }
    }

    /// Whether the two can be the same. If not, some unknowns may have got values all the same.
    pub(super) fn unify(&mut self, one: &Pattern, other: &Pattern) -> bool {
        use Pattern::{Number, Shifted, Symbol, Unknown};
        match (self.resolved(one).clone(), self.resolved(other).clone()) {
            (Unknown(one), Unknown(other)) if one == other => true,
            (Unknown(at), value) | (value, Unknown(at)) => {
                let is_possible = !self.has(&value, at, 0);
                self.values[at] = is_possible.then_some(value);
                is_possible
            }
            (Number(one), Number(other)) => one == other,
            (Shifted(inner, shift), Number(number)) | (Number(number), Shifted(inner, shift)) => {
                self.unify(&inner, &Number(number.saturating_sub(shift)))
            }
            (Shifted(one, shift), Shifted(other, its_shift)) => shift != its_shift || self.unify(&one, &other),
            (Symbol(name, arguments), Symbol(other, others)) => name == other && self.unify_all(&arguments, &others),
            _ => false,
        }
    }

    pub(super) fn unify_all(&mut self, patterns: &[Pattern], others: &[Pattern]) -> bool {
        patterns.len() == others.len() && patterns.iter().zip(others).all(|(one, other)| self.unify(one, other))
    }

    /// The pattern as a ground term. Each unknown is the `number` for its place among those that were `met`.
    pub(super) fn ground(&self, pattern: &Pattern, met: &mut IndexSet<usize>, number: fn(usize) -> usize) -> String {
        match self.resolved(pattern) {
            Pattern::Unknown(at) => number(met.insert_full(*at).0).to_string(),
            Pattern::Number(number) => number.to_string(),
            Pattern::Shifted(inner, shift) => {
                let inner: i32 = self.ground(inner, met, number).parse().unwrap_or(0);
                inner.saturating_add(*shift).to_string()
            }
            Pattern::Symbol(name, arguments) if arguments.is_empty() && !name.is_empty() => name.clone(),
            Pattern::Symbol(name, arguments) => {
                let texts: Vec<String> = arguments.iter().map(|argument| self.ground(argument, met, number)).collect();
                format!("{name}({}{})", texts.join(","), if name.is_empty() && texts.len() == 1 { "," } else { "" })
            }
        }
    }
}
