//! Formulas and forks, and how they are printed.

use elp_syntax::{Atom, Rule, Sign, Symbols};

/// A formula or a fork. A fork stands only at the top, under `&`, or as the consequent of `->`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// An atom.
    Atom(Atom),
    /// `F & G`. With no parts it is `#true`.
    And(Vec<Formula>),
    /// `F ; G`. With no parts it is `#false`.
    Or(Vec<Formula>),
    /// `F -> G`. `not F` is `F -> #false`.
    Implies(Box<Formula>, Box<Formula>),
    /// `F | G`, with at least one part.
    Fork(Vec<Formula>),
}

/// The statements of a `.fork` file, all conjoined. A repeated statement counts twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Theory(pub Vec<Formula>);

/// How loosely a connective binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Not,
    And,
    Or,
    Arrow,
    Fork,
}

impl Formula {
    /// `#false`
    pub const FALSE: Formula = Formula::Or(Vec::new());

    /// `self -> consequent`
    pub fn implies(self, consequent: Formula) -> Formula {
        Formula::Implies(Box::new(self), Box::new(consequent))
    }

    /// `not self`
    pub fn negated(self) -> Formula {
        self.implies(Formula::FALSE)
    }

    /// The parts under the connective, or the only part by itself.
    pub(crate) fn joined(connective: fn(Vec<Formula>) -> Formula, mut parts: Vec<Formula>) -> Formula {
        if parts.len() == 1 { parts.remove(0) } else { connective(parts) }
    }

    /// The formula of a rule without aggregates.
    pub(crate) fn of_rule(rule: &Rule) -> Formula {
        let literal = |literal: elp_syntax::Literal| match (literal.sign, Formula::Atom(literal.atom)) {
            (Sign::Positive, atom) => atom,
            (Sign::Negative, atom) => atom.negated(),
            (Sign::Double, atom) => atom.negated().negated(),
        };
        let head = Formula::joined(Formula::Or, rule.head().iter().copied().map(Formula::Atom).collect());
        if rule.is_unconditional() {
            head
        } else {
            Formula::joined(Formula::And, rule.body().map(literal).collect()).implies(head)
        }
    }

    /// The formula under `not`, if this is a negation.
    pub(crate) fn as_negation(&self) -> Option<&Formula> {
        match self {
            Formula::Implies(inner, consequent) if **consequent == Formula::FALSE => Some(inner),
            _ => None,
        }
    }

    /// It and all its subformulas.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let formula = pending.pop()?;
            match formula {
                Formula::Atom(_) => {}
                Formula::Implies(antecedent, consequent) => pending.extend([&**antecedent, consequent]),
                Formula::And(parts) | Formula::Or(parts) | Formula::Fork(parts) => pending.extend(parts),
            }
            Some(formula)
        })
    }

    /// Every occurrence of an atom.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.parts().filter_map(|part| if let Formula::Atom(atom) = part { Some(*atom) } else { None })
    }

    /// The text, in parentheses if it binds more loosely than `within`.
    fn text(&self, within: Level, symbols: &Symbols) -> String {
        let list = |parts: &[Formula], separator: &str, inner: Level| {
            parts.iter().map(|part| part.text(inner, symbols)).collect::<Vec<String>>().join(separator)
        };
        let (level, text) = match (self, self.as_negation()) {
            (Formula::Atom(atom), _) => (Level::Not, symbols.name(*atom).to_string()),
            (Formula::And(parts), _) if parts.is_empty() => (Level::Not, "#true".to_string()),
            (Formula::Or(parts), _) if parts.is_empty() => (Level::Not, "#false".to_string()),
            (_, Some(inner)) => (Level::Not, format!("not {}", inner.text(Level::Not, symbols))),
            (Formula::And(parts), _) => (Level::And, list(parts, " & ", Level::Not)),
            (Formula::Or(parts), _) => (Level::Or, list(parts, " ; ", Level::And)),
            (Formula::Implies(antecedent, consequent), _) => (
                Level::Arrow,
                format!("{} <- {}", consequent.text(Level::Or, symbols), antecedent.text(Level::Or, symbols)),
            ),
            (Formula::Fork(parts), _) => (Level::Fork, list(parts, " | ", Level::Or)),
        };
        if level > within { format!("({text})") } else { text }
    }
}

impl Theory {
    /// The rules as formulas, or `None` if one has an aggregate.
    pub fn of_rules(rules: &[Rule]) -> Option<Theory> {
        rules
            .iter()
            .map(|rule| rule.aggregates().is_empty().then(|| Formula::of_rule(rule)))
            .collect::<Option<_>>()
            .map(Theory)
    }

    /// The atoms, sorted.
    pub fn atoms(&self) -> Vec<Atom> {
        elp_syntax::distinct(self.0.iter().flat_map(Formula::atoms))
    }

    /// The text of a `.fork` file, a statement a line.
    pub fn text(&self, symbols: &Symbols) -> String {
        self.0.iter().map(|statement| statement.text(Level::Fork, symbols) + ".\n").collect()
    }
}
