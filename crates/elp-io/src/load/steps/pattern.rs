//! What is known of an atom's arguments before grounding, to tell which calls can give it.

use elp_encoding::{Atom, Term, TermKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Any,
    Number(i32),
    /// A string, with its quotes.
    Text(String),
    /// A constant, a function, an atom, or with the empty name a tuple.
    Function(String, Vec<Pattern>),
}

impl Pattern {
    fn of(term: &Term) -> Pattern {
        let all = |terms: &[Term]| terms.iter().map(Pattern::of).collect();
        match &term.kind {
            TermKind::Text(text) => Pattern::Text(text.clone()),
            TermKind::Constant(name) => Pattern::Function(name.clone(), Vec::new()),
            TermKind::Function(name, arguments) => Pattern::Function(name.clone(), all(arguments)),
            TermKind::Tuple(members) => Pattern::Function(String::new(), all(members)),
            _ => term.value().map_or(Pattern::Any, Pattern::Number),
        }
    }

    /// One for each of the atom's lists of arguments.
    pub(super) fn of_atom(atom: &Atom) -> Vec<Pattern> {
        let of_list =
            |arguments: &Vec<Term>| Pattern::Function(atom.name.clone(), arguments.iter().map(Pattern::of).collect());
        atom.pool.iter().map(of_list).collect()
    }

    pub(super) fn of_predicate(name: &str, arity: usize) -> Pattern {
        Pattern::Function(name.to_string(), vec![Pattern::Any; arity])
    }

    /// The name and the arguments of an atom's pattern.
    pub(super) fn parts(&self) -> (&str, &[Pattern]) {
        match self {
            Pattern::Function(name, arguments) => (name, arguments),
            _ => ("", &[]),
        }
    }

    /// Whether just one term fits it.
    pub(super) fn is_one_term(&self) -> bool {
        *self != Pattern::Any && self.parts().1.iter().all(Pattern::is_one_term)
    }

    /// Whether some term fits both.
    pub(super) fn meets(&self, other: &Pattern) -> bool {
        match (self, other) {
            (Pattern::Any, _) | (_, Pattern::Any) => true,
            (Pattern::Function(name, ours), Pattern::Function(other_name, theirs)) => {
                ours.len() == theirs.len()
                    && ours.iter().zip(theirs).rev().all(|(ours, theirs)| ours.meets(theirs))
                    && name == other_name
            }
            _ => self == other,
        }
    }

    /// Widens it until all that fits the other fits it too.
    pub(super) fn widen(&mut self, other: &Pattern) {
        match (&mut *self, other) {
            (Pattern::Function(name, ours), Pattern::Function(other_name, theirs))
                if name == other_name && ours.len() == theirs.len() =>
            {
                ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| ours.widen(theirs));
            }
            (ours, theirs) if ours == theirs => {}
            (ours, _) => *ours = Pattern::Any,
        }
    }

    /// The term that matches just what fits it. `variables` counts those that it has used.
    pub(super) fn term(&self, variables: &mut usize) -> Term {
        match self {
            Pattern::Any => {
                *variables += 1;
                Term::variable(format!("X{variables}"))
            }
            Pattern::Number(value) => Term::number((*value).into()),
            Pattern::Text(text) => TermKind::Text(text.clone()).into(),
            Pattern::Function(name, arguments) => {
                let arguments = arguments.iter().map(|argument| argument.term(variables)).collect();
                if name.is_empty() { TermKind::Tuple(arguments) } else { TermKind::Function(name.clone(), arguments) }
                    .into()
            }
        }
    }
}
