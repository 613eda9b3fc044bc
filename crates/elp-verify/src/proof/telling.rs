//! Numbers at which a goal that is left open may fail, for the search to try.
//!
//! The solver seldom finds a model where there are quantifiers. So each variable of the denial becomes an unknown
//! number, each assumption is taken only at the denial's own atoms, and what still has a quantifier is left out. The
//! values are only guesses.

use super::logic::{Formula, Fresh, Operator, Part, Term};
use super::simplifying::{Rewriter, equations, simplified};
use super::smt;
use super::solving::Solver;
use super::splitting::{Direction, Goal};
use crate::question::domains::Telling;
use elp_io::{Instantiation, ProverFailure, Reply};
use indexmap::{IndexMap, IndexSet};

/// Small numbers keep a grounding small, so these bounds on their size are tried in turn.
const MAGNITUDES: [i64; 5] = [4, 32, 1_024, 1 << 20, 1 << 30];
const EFFORT: u64 = 100_000;

fn compares(formula: &Formula) -> bool {
    Part::Formula(formula)
        .contains(|part| matches!(part, Part::Formula(Formula::Less(..)) | Part::Term(Term::Operation(..))))
}

/// Its conjuncts that have no quantifier and no aggregate.
fn plain_conjuncts(formula: Formula) -> Vec<Formula> {
    let binds = |part: Part| matches!(part, Part::Formula(Formula::Exists(..)) | Part::Term(Term::Aggregate(..)));
    formula.conjuncts().into_iter().filter(|conjunct| !Part::Formula(conjunct).contains(binds)).collect()
}

/// The assumption where each of its atoms is the next of the `known` literals that it can be.
fn instance(assumption: &Formula, known: &[Formula], fresh: &Fresh) -> Option<Formula> {
    let Formula::Not(denied) = assumption else { return None };
    let Formula::Exists(inner, variables) = &**denied else { return None };
    let (mut conjuncts, mut unused) = (inner.clone().conjuncts(), known.to_vec());
    for atom in inner.clone().conjuncts().iter().filter(|conjunct| matches!(conjunct, Formula::Atom(..))) {
        let (at, found) = unused.iter().enumerate().find_map(|(at, fact)| Some((at, equations(atom, fact)?)))?;
        unused.remove(at);
        conjuncts.extend(found);
    }
    let plain = plain_conjuncts(simplified(&Formula::some(variables.clone(), conjuncts), fresh));
    (!plain.is_empty()).then(|| Formula::And(plain).negated())
}

impl Solver<'_> {
    pub(super) fn telling_numbers(
        &mut self,
        direction: &Direction,
        goal: &Goal,
        fresh: &Fresh,
    ) -> Result<Vec<Telling>, ProverFailure> {
        let assumptions = direction.assumptions(goal, 0);
        let Formula::Exists(inner, variables) = &goal.denial else { return Ok(Vec::new()) };
        if !assumptions.iter().chain([&goal.denial]).any(compares) {
            return Ok(Vec::new());
        }
        let names: Vec<String> = (0..variables.len()).map(|at| format!("Witness{at}")).collect();
        let as_number =
            |name: &String| Term::Operation(Operator::Plus, vec![Term::Constant(name.clone()), Term::Number(0)]);
        let witnesses: Vec<Term> = names.iter().map(as_number).collect();
        let known = plain_conjuncts(Rewriter::new(fresh).with_values(variables, &witnesses).formula(inner));
        let instances: Vec<Formula> = assumptions.iter().filter_map(|one| instance(one, &known, fresh)).collect();
        for magnitude in MAGNITUDES {
            let is_small = |witness: &Term| {
                [
                    Formula::Less(Term::Number(-magnitude), witness.clone()),
                    Formula::Less(witness.clone(), Term::Number(magnitude)),
                ]
            };
            // The bounds come first, so that the witnesses are the first constants of the script.
            let are_numbers = names.iter().map(|name| Formula::IsNumber(Term::Constant(name.clone())));
            let bounded = are_numbers.chain(witnesses.iter().flat_map(is_small)).chain(known.clone());
            let script = smt::script(&instances, &Formula::And(bounded.collect()), fresh);
            if self.prover.check(&script, EFFORT, Instantiation::Matching)? != Reply::Satisfiable {
                continue;
            }
            let mut values = IndexMap::new();
            for (number, name) in names.iter().enumerate() {
                let value = self.prover.integer(&format!("(value {})", smt::constant_symbol(number, name)))?;
                values.extend(value.map(|value| (&witnesses[number], value)));
            }
            return Ok(in_places(&Formula::And(known), &values));
        }
        Ok(Vec::new())
    }
}

/// The value of each witness, at each argument of an atom that has it.
fn in_places(denial: &Formula, values: &IndexMap<&Term, i32>) -> Vec<Telling> {
    let mut found = IndexSet::new();
    Part::Formula(denial).walk(&mut |part| {
        let Part::Formula(Formula::Atom(predicate, _, arguments)) = part else { return };
        for (position, argument) in arguments.iter().enumerate() {
            found.extend(values.get(argument).map(|&number| Telling {
                predicate: predicate.clone(),
                position,
                number,
            }));
        }
    });
    Vec::from_iter(found)
}
