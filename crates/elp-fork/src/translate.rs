//! A fork as a program with helper atoms, of linear size and strongly equivalent on the fork's atoms.
//!
//! What is a rule already stays one. A nested formula gets an atom (Cabalar, Pearce and Valverde
//! 2005), and a fork a disjunction of one atom for each alternative.

use crate::{Formula, Theory};
use elp_syntax::{Atom, Literal, Rule, Symbols};
use rustc_hash::FxHashMap;

/// A program for a fork.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Translation {
    /// The rules.
    pub rules: Vec<Rule>,
    /// The atoms that were added, which no context may mention.
    pub helpers: Vec<Atom>,
}

struct Translator<'a> {
    symbols: &'a mut Symbols,
    result: Translation,
    /// Subformulas that have an atom, by their address: one that they imply, and an equivalent one.
    implied: FxHashMap<*const Formula, Atom>,
    equivalent: FxHashMap<*const Formula, Atom>,
}

impl Theory {
    /// The program. It has `:- p, -p.` for each classical pair of its atoms.
    pub fn translate(&self, symbols: &mut Symbols) -> Translation {
        let atoms = self.atoms();
        let pairs = symbols
            .complementary_pairs()
            .into_iter()
            .map(<[Atom; 2]>::from)
            .filter(|pair| pair.iter().all(|atom| atoms.binary_search(atom).is_ok()));
        let mut translator = Translator {
            symbols,
            result: Translation::default(),
            implied: FxHashMap::default(),
            equivalent: FxHashMap::default(),
        };
        self.0.iter().for_each(|statement| translator.require(statement, &[]));
        translator.result.rules.extend(pairs.map(|pair| Rule::constraint(pair.map(Literal::positive))));
        translator.result
    }
}

impl Translator<'_> {
    fn helper(&mut self) -> Atom {
        let atom = self.symbols.helper();
        self.result.helpers.push(atom);
        atom
    }

    fn rule(&mut self, head: impl IntoIterator<Item = Atom>, body: impl IntoIterator<Item = Literal>) {
        self.result.rules.push(Rule::new(head, body));
    }

    /// Rules for `body -> formula`.
    fn require(&mut self, formula: &Formula, body: &[Literal]) {
        match formula {
            Formula::Atom(atom) => self.rule([*atom], body.iter().copied()),
            Formula::And(parts) => parts.iter().for_each(|part| self.require(part, body)),
            Formula::Implies(condition, consequent) => {
                let body = [body, &self.conjunction(condition)].concat();
                self.require(consequent, &body);
            }
            Formula::Or(parts) => {
                let (mut head, mut body) = (Vec::new(), body.to_vec());
                for part in parts {
                    match part.as_negation() {
                        Some(inner) => body.push(self.literal(inner).classical()),
                        None => head.push(self.atom(part)),
                    }
                }
                self.rule(head, body);
            }
            Formula::Fork(parts) => {
                let picks: Vec<Atom> = parts.iter().map(|_| self.helper()).collect();
                self.rule(picks.iter().copied(), []);
                parts
                    .iter()
                    .zip(picks)
                    .for_each(|(part, pick)| self.require(part, &[body, &[Literal::positive(pick)]].concat()));
            }
        }
    }

    fn conjunction(&mut self, formula: &Formula) -> Vec<Literal> {
        match formula {
            Formula::And(parts) => parts.iter().flat_map(|part| self.conjunction(part)).collect(),
            _ => vec![self.literal(formula)],
        }
    }

    /// A literal that can stand for the formula in a body.
    fn literal(&mut self, formula: &Formula) -> Literal {
        match (formula, formula.as_negation()) {
            (Formula::Atom(atom), _) => Literal::positive(*atom),
            (_, Some(inner)) => self.literal(inner).negated(),
            _ => Literal::positive(self.implied(formula)),
        }
    }

    /// A new atom that is derived when the formula holds.
    fn implied(&mut self, formula: &Formula) -> Atom {
        if let Some(&atom) = self.implied.get(&std::ptr::from_ref(formula)) {
            return atom;
        }
        let atom = self.helper();
        self.implied.insert(formula, atom);
        match formula {
            Formula::Or(parts) | Formula::Fork(parts) => parts.iter().for_each(|part| {
                let body = self.conjunction(part);
                self.rule([atom], body);
            }),
            Formula::Implies(condition, consequent) if formula.as_negation().is_none() => {
                let (condition, consequent) = (self.atom(condition), self.literal(consequent));
                self.rule([atom], [Literal::negative(condition)]);
                self.rule([atom], [consequent]);
                self.rule([atom, condition], [consequent.classical()]);
            }
            _ => {
                let body = self.conjunction(formula);
                self.rule([atom], body);
            }
        }
        atom
    }

    /// An atom that can stand for the formula in a head too.
    fn atom(&mut self, formula: &Formula) -> Atom {
        if let Formula::Atom(atom) = formula {
            return *atom;
        }
        let atom = self.implied(formula);
        if self.equivalent.insert(formula, atom).is_none() {
            self.require(formula, &[Literal::positive(atom)]);
        }
        atom
    }
}
