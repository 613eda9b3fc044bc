//! Rewriting a system so that the atoms to forget bear only on how the context's atoms are derived.
//!
//! ```text
//! a :- p. b :- q.    in the context {a} is    a :- p. b' :- not not q. {b}. :- b, not b'. :- b', not b.
//! ```
//!
//! **Why it is right.** A context may put any two of its atoms on a positive cycle, and no others. In the graph
//! that has those cycles, an atom of another component may be read classically, and a disjunction across
//! components may be shifted. An atom that no context derives may be *frozen*: a twin takes its place in the
//! rules, and it is chosen to agree with the twin. So the answer sets stay the same in every context.
//!
//! Once the components that the forgotten atoms touch are frozen, their rules derive and depend on no remaining
//! atom outside the context. Forgetting the twins too then sees just the supports that a context can see.
//!
//! **Bound.** One twin for each atom of those components, and one more rule for each rule that defines one.
//!
//! **Source.** The supports are those of Berthold 2024.

use crate::regroup::rejoined;
use crate::{ForgetError, Move, Reconfigured, Strategy, reconfigure};
use elp_core::{Declaration, Module, System};
use elp_graph::{Components, positive_edges};
use elp_syntax::{Aggregate, Atom, AtomMap, AtomSet, AtomTable, Literal, Recursion, Rule, Sign, Symbols, distinct};

/// Which of the touched atoms are frozen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Not those on a path between atoms of the context. They may be many, and often need not be.
    OffTheContext,
    All,
}

pub(crate) struct Frozen {
    pub(crate) system: System,
    /// The atoms that were given, and the twins.
    pub(crate) atoms: Vec<Atom>,
    /// The names of all atoms, the twins too.
    pub(crate) symbols: Symbols,
    /// Whether every touched atom outside the context is frozen.
    pub(crate) is_complete: bool,
    pub(crate) moves: Vec<Move>,
    pub(crate) originals: Originals,
}

/// The atom that each twin stands for.
pub(crate) struct Originals(AtomMap<Atom>);

impl Originals {
    pub(crate) fn is_twin(&self, atom: Atom) -> bool {
        self.0.contains_key(&atom)
    }

    pub(crate) fn rule(&self, rule: &Rule) -> Rule {
        rule.renamed(|atom| self.0.get(&atom).copied().unwrap_or(atom))
    }

    /// The error in terms that the caller has names for. It blames `first` for a twin.
    pub(crate) fn error(&self, error: ForgetError, first: Atom) -> ForgetError {
        let known = |atom: Atom| if self.is_twin(atom) { first } else { atom };
        match error {
            ForgetError::Limit { atom, limit } => ForgetError::Limit { atom: known(atom), limit },
            ForgetError::Cost { atom, mut cost } => {
                cost.body = self.rule(&cost.body);
                ForgetError::Cost { atom: known(atom), cost }
            }
            ForgetError::Weight { atom, weight, mut cost } => {
                cost.body = self.rule(&cost.body);
                ForgetError::Weight { atom: known(atom), weight, cost }
            }
            ForgetError::OutsideClass { rule, reason } => ForgetError::OutsideClass { rule: self.rule(&rule), reason },
            other => other,
        }
    }
}

/// Edges that put all the atoms on one cycle, as a context may.
pub(super) fn cycle_through(context: &[Atom]) -> impl Iterator<Item = (Atom, Atom)> + '_ {
    context.iter().copied().zip(context.iter().copied().cycle().skip(1))
}

/// Freezes the atoms outside the sorted `context` in the components that the `gone` atoms touch.
pub(crate) fn freeze(
    system: System,
    gone: &[Atom],
    context: &[Atom],
    extent: Extent,
    symbols: &Symbols,
    strategy: Strategy,
) -> Result<Frozen, ForgetError> {
    let is_gone: AtomTable<()> = gone.iter().copied().collect();
    let join = system.join();
    let program = join.program();
    let components = Components::new([], positive_edges(program.iter()).chain(cycle_through(context)));

    let touched = program.iter().filter(|rule| rule.atoms().any(|atom| is_gone.contains(atom)));
    let first_of_component = |&head: &Atom| components.loop_of(head).map_or(head, |members| members[0]);
    let mut atoms = Vec::new();
    for first in distinct(touched.flat_map(Rule::head).map(first_of_component)) {
        atoms.extend(components.loop_of(first).unwrap_or(&[first]));
    }
    atoms.retain(|&atom| !is_gone.contains(atom) && context.binary_search(&atom).is_err());
    let candidates = atoms.len();
    if let (Extent::OffTheContext, Some(&anchor)) = (extent, context.first()) {
        atoms.retain(|&atom| !components.together(atom, anchor));
    }

    // A twin is hidden, so the rules that read it must be in the module that defines it.
    let on_cycles = atoms.iter().filter(|&&atom| components.loop_of(atom).is_some());
    let private: Vec<Atom> = gone.iter().chain(on_cycles).copied().collect();
    let Reconfigured { system, moves } = reconfigure(system, &private, strategy)?;

    let mut symbols = symbols.clone();
    let twins: AtomMap<Atom> = atoms.iter().map(|&atom| (atom, fresh(&mut symbols))).collect();
    let freezer = Freezer { components, is_gone, twins };
    let modules = system.into_modules().into_iter().map(|module| freezer.module(module)).collect();
    Ok(Frozen {
        system: rejoined(modules),
        atoms: distinct(gone.iter().chain(freezer.twins.values()).copied()),
        symbols,
        is_complete: atoms.len() == candidates,
        moves,
        originals: Originals(freezer.twins.iter().map(|(&atom, &twin)| (twin, atom)).collect()),
    })
}

/// A new atom that is no helper, since forgetting one of those may bring in aggregates.
fn fresh(symbols: &mut Symbols) -> Atom {
    // No atom that was read has a space in its name outside a string.
    symbols.intern(&format!("twin {}", symbols.len()))
}

struct Freezer {
    components: Components,
    is_gone: AtomTable<()>,
    twins: AtomMap<Atom>,
}

impl Freezer {
    fn twin(&self, atom: Atom) -> Atom {
        self.twins.get(&atom).copied().unwrap_or(atom)
    }

    fn module(&self, module: Module) -> Declaration {
        let mut rules = Vec::with_capacity(module.rules.len());
        let mut frozen = AtomSet::default();
        for rule in &module.rules {
            for &head in rule.head().iter().filter(|&&head| self.twins.contains_key(&head) && !module.is_input(head)) {
                if frozen.insert(head) {
                    rules.extend(agreement(head, self.twin(head)).map(|added| added.at(rule.origin())));
                }
            }
            self.rewrite(rule, &module, &mut rules);
        }
        let mut module = module.into_declaration();
        module.rules = rules;
        module.hidden.extend(frozen.into_iter().map(|atom| self.twin(atom)));
        module
    }

    /// Adds what takes the rule's place.
    fn rewrite(&self, rule: &Rule, module: &Module, rules: &mut Vec<Rule>) {
        let mentions_gone = rule.atoms().any(|atom| self.is_gone.contains(atom));
        let mut heads: Vec<Atom> = Vec::new();
        for &head in rule.head().iter().filter(|&&head| !module.is_input(head)) {
            if heads.iter().all(|&other| !self.components.together(head, other)) {
                heads.push(head);
            }
        }
        if heads.is_empty() || !mentions_gone && rule.atoms().all(|atom| !self.twins.contains_key(&atom)) {
            return rules.push(rule.clone());
        }

        // The rule is shifted into one part for each component of its head.
        let (mut for_twins, mut for_others, mut may_stay) = (Vec::new(), Vec::new(), !mentions_gone);
        for head in heads {
            let part = rule.shifted(|other| module.is_input(other) || !self.components.together(other, head));
            let is_frozen = |atom: Atom| self.twins.contains_key(&atom) && self.components.together(atom, head);
            if part.head().iter().copied().all(is_frozen) {
                for_twins.push(self.over_twins(&part, head));
            } else if mentions_gone || part.head().iter().copied().chain(part.positive_dependencies()).any(is_frozen) {
                for_others.push(self.over_twins(&part, head));
                may_stay = false;
            } else {
                for_others.push(part);
            }
        }
        // For an atom that is chosen, the rule only says what the twin's rule does too.
        rules.extend(if may_stay { vec![rule.clone()] } else { for_others });
        rules.extend(for_twins);
    }

    /// The rule for the component of `head`, with twins for that and classical reading of any other.
    fn over_twins(&self, rule: &Rule, head: Atom) -> Rule {
        let read = |literal: Literal| match literal.sign {
            Sign::Positive if self.components.together(literal.atom, head) => {
                Literal::positive(self.twin(literal.atom))
            }
            _ => literal.classical(),
        };
        let read_all = |aggregate: &Aggregate| match aggregate.recursion() {
            Recursion::Classical => aggregate.clone(),
            _ => aggregate.map_literals(read),
        };
        rule.rebuilt(rule.head().iter().map(|&atom| self.twin(atom)), rule.body().map(read))
            .with_aggregates(rule.aggregates().iter().map(read_all))
    }
}

/// The rules that choose the atom to agree with its twin.
fn agreement(atom: Atom, twin: Atom) -> [Rule; 3] {
    [
        Rule::choice(atom),
        Rule::constraint([Literal::positive(atom), Literal::negative(twin)]),
        Rule::constraint([Literal::negative(atom), Literal::positive(twin)]),
    ]
}
