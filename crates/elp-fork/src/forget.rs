//! Forgetting with forks, which is always strongly persistent (Aguado et al. 2017, Theorem 2).
//!
//! If every view has a maximum, that is, unless Ω holds, the result is a program. Otherwise each
//! way to set the forgotten atoms is one alternative of a fork, less those that another covers.

use crate::{Formula, Theory};
use elp_core::{Declaration, Module};
use elp_forget::operators::{Branches, branches};
use elp_forget::{ForgetError, Guarantee, Options};
use elp_solve::{Comparison, Contexts, Side};
use elp_syntax::{Atom, Rule, Symbols};

/// At most this many alternatives are compared with as many others.
const MAX_COMPARED: usize = 64;

/// A program where one exists, and else a fork.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// Rules.
    Program(Vec<Rule>),
    /// A fork that no program can stand for.
    Fork(Theory),
}

impl Expression {
    /// The text of a program or of a `.fork` file.
    pub fn text(&self, symbols: &Symbols) -> String {
        match self {
            Expression::Program(rules) => symbols.rules_text(rules),
            Expression::Fork(theory) => theory.text(symbols),
        }
    }

    /// As a program, with helper atoms for a fork.
    pub fn translate(&self, symbols: &mut Symbols) -> crate::Translation {
        match self {
            Expression::Program(rules) => crate::Translation { rules: rules.clone(), helpers: Vec::new() },
            Expression::Fork(theory) => theory.translate(symbols),
        }
    }
}

/// The alternatives that strongly entail no other (Proposition 9).
fn needed(mut alternatives: Vec<Vec<Rule>>) -> Vec<Vec<Rule>> {
    let entails =
        |one: &[Rule], other: &[Rule]| Comparison::new(one, other).only_in(Side::Left, Contexts::Programs) == Ok(None);
    for at in (0..alternatives.len()).rev().take(MAX_COMPARED) {
        if (0..alternatives.len())
            .take(MAX_COMPARED)
            .any(|other| other != at && entails(&alternatives[at], &alternatives[other]))
        {
            alternatives.remove(at);
        }
    }
    alternatives
}

/// Forgets the atoms from a program. Of the options, only the limits count.
pub fn forget_from_program(
    rules: &[Rule],
    atoms: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Expression, ForgetError> {
    let module = Module::new(Declaration::new("fork", rules.to_vec(), [], [])).map_err(ForgetError::JoinUndefined)?;
    let atoms = elp_forget::with_dependent_helpers(&module.clone().into(), atoms, symbols);
    let mut strong = options.clone();
    strong.keep = Some(Guarantee::Strong);
    match elp_forget::forget(module.into(), &atoms, symbols, &strong) {
        Err(ForgetError::Omega(_)) => {}
        outcome => return Ok(Expression::Program(outcome?.system.into_join().into_declaration().rules)),
    }
    if let Some(rule) = rules.iter().find(|rule| !rule.aggregates().is_empty()) {
        return Err(ForgetError::OutsideClass {
            rule: rule.clone(),
            reason: "the result must be a fork, and forks have no aggregates",
        });
    }
    let Branches { rules, alternatives } = branches(rules, &atoms, options.rule_limit(rules.len()))?;
    let conjunction = |rules: Vec<Rule>| Formula::joined(Formula::And, rules.iter().map(Formula::of_rule).collect());
    let fork = |alternatives: Vec<Vec<Rule>>| {
        if alternatives.is_empty() {
            Formula::FALSE
        } else {
            Formula::joined(Formula::Fork, needed(alternatives).into_iter().map(conjunction).collect())
        }
    };
    let forks = alternatives.into_iter().map(fork).filter(|fork| *fork != Formula::And(Vec::new()));
    Ok(Expression::Fork(Theory(rules.iter().map(Formula::of_rule).chain(forks).collect())))
}

impl Theory {
    /// Forgets the atoms. With none, this finds a program for the fork if there is one.
    pub fn forget(&self, atoms: &[Atom], symbols: &mut Symbols, options: &Options) -> Result<Expression, ForgetError> {
        let translation = self.translate(symbols);
        forget_from_program(&translation.rules, &[atoms, &translation.helpers].concat(), symbols, options)
    }
}
