//! A ground program with its directives.

use crate::{Atom, Rule, Selector};

/// One element of a `#minimize` statement, or one weak constraint. Costs that agree in weight,
/// priority and terms count once, however many of their bodies hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Cost {
    /// What a model pays if the body holds.
    pub weight: i64,
    /// Higher levels are minimised first.
    pub priority: i64,
    /// The rest of the tuple as text, such as `ada,1`.
    pub terms: Box<str>,
    /// The condition, as a rule without a head.
    pub body: Rule,
}

/// The value that `#external` gives an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum External {
    /// `[false]`, the default.
    False,
    /// `[true]`
    True,
    /// `[free]`
    Free,
}

impl External {
    /// The rule that gives an ordinary atom this value. A false one needs none.
    pub fn rule_for(self, atom: Atom) -> Option<Rule> {
        match self {
            External::False => None,
            External::True => Some(Rule::fact(atom)),
            External::Free => Some(Rule::choice(atom)),
        }
    }
}

/// What the `#show` statements say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Show {
    /// Whether `#show.` or `#show p/n.` hides the atoms that are not listed.
    pub hides_rest: bool,
    /// The predicates of `#show p/n.`
    pub predicates: Vec<Selector>,
    /// The atoms of `#show a : a.`
    pub atoms: Vec<Atom>,
    /// Any other `#show term : body.`, as a rule for the atom [`crate::Symbols::shown_term`].
    pub terms: Vec<Rule>,
}

/// A ground program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The rules, in order.
    pub rules: Vec<Rule>,
    /// The costs, and any [`crate::Directive`].
    pub costs: Vec<Cost>,
    /// The `#external` atoms.
    pub externals: Vec<(Atom, External)>,
    /// The `#show` statements.
    pub show: Show,
}

impl Program {
    /// Every occurrence of an atom in a rule, a cost or an `#external`.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        let rules = self.rules.iter().chain(self.costs.iter().map(|cost| &cost.body));
        rules.flat_map(Rule::atoms).chain(self.externals.iter().map(|external| external.0))
    }

    /// Adds the statements of `other` after its own.
    pub fn append(&mut self, other: Program) {
        if self.rules.is_empty() {
            self.rules = other.rules;
        } else {
            self.rules.extend(other.rules);
        }
        self.costs.extend(other.costs);
        self.externals.extend(other.externals);
        self.show.hides_rest |= other.show.hides_rest;
        self.show.predicates.extend(other.show.predicates);
        self.show.atoms.extend(other.show.atoms);
        self.show.terms.extend(other.show.terms);
    }

    /// Replaces each atom.
    pub fn rename(&mut self, rename: impl Fn(Atom) -> Atom) {
        let bodies = self.costs.iter_mut().map(|cost| &mut cost.body);
        self.rules.iter_mut().chain(bodies).chain(&mut self.show.terms).for_each(|rule| rule.rename(&rename));
        let externals = self.externals.iter_mut().map(|external| &mut external.0);
        externals.chain(&mut self.show.atoms).for_each(|atom| *atom = rename(*atom));
    }
}

/// The atoms of the rules, each once, in ascending order.
pub fn atoms_of<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Atom> {
    distinct(rules.into_iter().flat_map(Rule::atoms))
}

/// The atoms, each once, in ascending order.
pub fn distinct(atoms: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
    let mut seen = crate::AtomTable::default();
    let mut atoms: Vec<Atom> = atoms.into_iter().filter(|&atom| seen.insert(atom, ()).is_none()).collect();
    atoms.sort_unstable();
    atoms
}

/// Starts the tuples that are made up for the costs of one program. It depends on texts of that
/// program, since costs of two programs that had one tuple would be paid once when they are joined.
pub fn tuple_tag<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = rustc_hash::FxHasher::default();
    texts.into_iter().for_each(|text| std::hash::Hash::hash(text, &mut hasher));
    format!("cost_{:08x}", std::hash::Hasher::finish(&hasher) as u32)
}
