//! The arguments of predicates that are numbers on every instance.
//!
//! With `step(1..n).`, the term `T+1` has a value wherever `step(T)` holds, so a rewriting need not
//! guard against its being undefined. Each argument of a predicate that is no input is first taken to
//! be a number, until a rule is found that may derive something else.

use super::Known;
use super::constants::Constants;
use elp_encoding::{Atom, Head, Literal, Predicate, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each name, and for each of its arities, whether each argument is a number.
#[derive(Clone, Debug, Default)]
pub struct NumericArguments(FxHashMap<String, Vec<Vec<bool>>>);

impl NumericArguments {
    pub(crate) fn new(statements: &[&Statement], inputs: &FxHashSet<Predicate>, constants: &Constants) -> Self {
        let mut numeric = NumericArguments::default();
        let mut readers: FxHashMap<Predicate, Vec<usize>> = FxHashMap::default();
        for (at, statement) in statements.iter().enumerate() {
            for head in statement.defines().into_iter().filter(|head| !inputs.contains(head)) {
                if numeric.of(&head.name, head.arity).is_none() {
                    numeric.0.entry(head.name).or_default().push(vec![true; head.arity]);
                }
            }
            statement.reads().into_iter().for_each(|read| readers.entry(read).or_default().push(at));
        }
        let mut pending: Vec<usize> = (0..statements.len()).rev().collect();
        while let Some(at) = pending.pop() {
            for weakened in numeric.check(statements[at], constants) {
                pending.extend(readers.get(&weakened).into_iter().flatten());
            }
        }
        numeric
    }

    pub(crate) fn of(&self, name: &str, arity: usize) -> Option<&[bool]> {
        self.0.get(name)?.iter().find(|arguments| arguments.len() == arity).map(Vec::as_slice)
    }

    /// Strikes out the arguments for which the statement may derive no number. Returns their predicates.
    fn check(&mut self, statement: &Statement, constants: &Constants) -> Vec<Predicate> {
        let mut derived: Vec<(&Atom, Vec<&Literal>)> = Vec::new();
        if let Head::Literal(literal) = &statement.head {
            derived.extend(literal.positive_atom().map(|atom| (atom, Vec::new())));
        }
        for element in statement.head.elements() {
            let atom = element.literal.as_ref().and_then(Literal::positive_atom);
            derived.extend(atom.map(|atom| (atom, element.condition.iter().collect())));
        }
        let mut weakened = Vec::new();
        for (atom, condition) in derived {
            let known = Known::nothing(constants).given_body(&statement.body, self).given(&condition, self);
            for arguments in &atom.pool {
                let arities = self.0.get_mut(&atom.name).into_iter().flatten();
                let are_numbers = arities.filter(|flags| flags.len() == arguments.len()).flatten();
                for (is_number, argument) in are_numbers.zip(arguments) {
                    if *is_number && !known.has_only_numbers(argument) {
                        *is_number = false;
                        weakened.push(Predicate::new(&atom.name, arguments.len()));
                    }
                }
            }
        }
        weakened
    }
}
