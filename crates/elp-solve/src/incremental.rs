//! A solver for stable models that is asked many questions, and told more between them.

use crate::circuit::{Lit, TRUE, constant};
use crate::effort::{Effort, Exhausted};
use crate::encode::world;
use crate::search::{Definition, Search};
use elp_syntax::{Atom, AtomTable, Literal, Rule, Sign, distinct};

/// What it costs to read one occurrence of an atom.
const PER_OCCURRENCE: usize = 4;

/// Something that is true or false in each model of an [`Incremental`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(Lit);

impl std::ops::Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        Signal(-self.0)
    }
}

fn lits(signals: impl IntoIterator<Item = Signal>) -> impl Iterator<Item = Lit> {
    signals.into_iter().map(|signal| signal.0)
}

/// The stable models of a program, to be searched under assumptions.
pub struct Incremental<'a> {
    search: Search<'a>,
    lits: AtomTable<Lit>,
    effort: Effort,
}

impl<'a> Incremental<'a> {
    /// A solver over the atoms of the rules and the `extra` ones. Any other atom is false. An atom that
    /// `is_free` needs no support.
    pub fn new(
        rules: impl IntoIterator<Item = &'a Rule>,
        extra: &[Atom],
        is_free: impl Fn(Atom) -> bool,
        effort: &Effort,
    ) -> Incremental<'a> {
        let rules: Vec<&Rule> = rules.into_iter().collect();
        effort.charge(PER_OCCURRENCE * rules.iter().map(|rule| rule.size()).sum::<usize>());
        let mut atoms = distinct(rules.iter().flat_map(|rule| rule.atoms()).chain(extra.iter().copied()));
        let mut search = Search::new();
        search.circuit.expect_many_questions();
        let lits = search.circuit.variables(&atoms);
        atoms.retain(|&atom| !is_free(atom));
        search.require_stable(Definition::new(rules, atoms), &world(&lits));
        Incremental { search, lits, effort: effort.clone() }
    }

    /// Whether the atom is among its own, and not just taken for false.
    pub fn knows(&self, atom: Atom) -> bool {
        self.lits.contains(atom)
    }

    /// Whether the literal is true.
    pub fn literal(&self, literal: Literal) -> Signal {
        let atom = Signal(world(&self.lits)(literal.atom));
        if literal.sign == Sign::Negative { !atom } else { atom }
    }

    /// Whether any of the rules' bodies is true.
    pub fn any_body<'b>(&mut self, rules: impl IntoIterator<Item = &'b Rule>) -> Signal {
        let there = world(&self.lits);
        Signal(self.search.circuit.any_body(rules.into_iter(), &there, &there))
    }

    /// Whether all of them are true.
    pub fn all(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        Signal(self.search.circuit.and(lits(signals)))
    }

    /// Whether any of them is true.
    pub fn any(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        Signal(self.search.circuit.or(lits(signals)))
    }

    /// Whether the weights of the true signals add up to `bound` or more.
    pub fn at_least(&mut self, terms: &[(Signal, i64)], bound: i64) -> Signal {
        let terms: Vec<(Lit, i64)> = terms.iter().map(|&(signal, weight)| (signal.0, weight)).collect();
        Signal(self.search.circuit.at_least(&terms, bound))
    }

    /// From now on, one of them is true in every model.
    pub fn require_any(&mut self, signals: impl IntoIterator<Item = Signal>) {
        self.search.circuit.require(lits(signals));
    }

    /// From now on, no model makes all these literals true.
    pub fn forbid(&mut self, literals: &[Literal]) {
        let clause: Vec<Signal> = literals.iter().map(|&literal| !self.literal(literal)).collect();
        self.require_any(clause);
    }

    /// From now on, no model becomes a stable model of these rules when it is given the `fixed` values.
    /// The rules define the atoms `own`.
    pub fn forbid_stable(&mut self, rules: &[Rule], own: &[Atom], fixed: &AtomTable<bool>) {
        self.effort.charge(PER_OCCURRENCE * rules.iter().map(Rule::size).sum::<usize>());
        let model = world(&self.lits);
        let there = |atom: Atom| fixed.get(atom).map_or_else(|| model(atom), constant);
        let flaws = Definition::new(rules, own.to_vec()).flaws(&mut self.search.circuit, &there);
        self.search.circuit.require(flaws);
    }

    /// Whether there is a stable model in which these are true.
    pub fn solve(&mut self, assumptions: &[Signal]) -> Result<bool, Exhausted> {
        let assumptions: Vec<Lit> = lits(assumptions.iter().copied()).filter(|&lit| lit != TRUE).collect();
        self.search.solve_within(&assumptions, &self.effort)
    }

    /// [`Incremental::solve`] for literals.
    pub fn solve_with(&mut self, literals: &[Literal]) -> Result<bool, Exhausted> {
        let assumptions: Vec<Signal> = literals.iter().map(|&literal| self.literal(literal)).collect();
        self.solve(&assumptions)
    }

    /// Its value in the model just found. It must have been made before that search.
    pub fn value(&self, signal: Signal) -> bool {
        self.search.circuit.value(signal.0)
    }

    /// Whether the atom is in the model just found.
    pub fn is_true(&self, atom: Atom) -> bool {
        self.value(self.literal(Literal::positive(atom)))
    }

    /// For each atom, the literal that is true in the model just found.
    pub fn assignment(&self, atoms: &[Atom]) -> Vec<Literal> {
        let literal = |&atom: &Atom| if self.is_true(atom) { Literal::positive(atom) } else { Literal::negative(atom) };
        atoms.iter().map(literal).collect()
    }

    /// Whether this assumption is among the reasons why the last search found nothing.
    pub fn is_to_blame(&self, assumption: Signal) -> bool {
        assumption.0 != TRUE && self.search.circuit.failed(assumption.0)
    }
}
