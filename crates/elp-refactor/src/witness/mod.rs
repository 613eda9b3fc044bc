//! An instance on which a finding is real: two modules derive one atom, or a cycle of atoms runs through two.
//!
//! The instances here are guesses. Each comes with a program for the grounder, which has the rules that bear on the
//! finding and some probes. The atoms of the probes that the grounder thinks possible show whether the guess is right.
//! That is quick, but only close to how modules are grounded. So the ground check has the last word, on an `excerpt`.

mod abduction;
mod excerpt;
mod placing;
mod probes;
mod slice;
mod unifier;

pub use excerpt::Excerpt;
pub use probes::shown_by;

use crate::codebase::occurrences::{Occurrence, heads_of};
use crate::codebase::{Codebase, Finding};
use crate::outside::Outside;
use crate::values::Constants;
use abduction::{Guess, Rules, premises};
use elp_core::{Account, InputKind, ProblemKind};
use elp_encoding::{Atom, Directive, Literal, Predicate, Statement, Term};
use indexmap::IndexSet;
use placing::Placed;
use slice::Slice;
use std::fmt::Write;

/// The ways to number the variables that a guess leaves open: alike, rising, at 0, and falling.
const NUMBERINGS: [fn(i64) -> i64; 4] = [|_| 1, |at| at + 1, |_| 0, |at| 20 - at];
/// What a placeholder is set to.
const PLACEHOLDER_VALUE: usize = 2;

/// A rule of a part is grounded with several values. So many ways to take one for each cited rule are tried.
const MOST_COMBINATIONS: usize = 40;

/// A guess, and the program that tests it.
pub struct Trial {
    /// The facts, and a `#const` for each placeholder that matters.
    pub instance: String,
    /// The program, which lacks only the data.
    pub program: String,
}

/// A codebase, made ready for guessing.
pub struct Witnesses<'a> {
    codebase: &'a Codebase,
    placed: Vec<Placed>,
    account: Account,
    /// The inputs that a guess may have facts for.
    inputs: IndexSet<Predicate>,
    /// The inputs that a module lists, and that are therefore open when it is grounded.
    open: IndexSet<Predicate>,
    constants: Constants,
}

impl<'a> Witnesses<'a> {
    /// Looks at all rules once. Each of the `calls` has the parts that are grounded together, such as `step(1)`.
    pub fn new(codebase: &'a Codebase, outside: &Outside, calls: &[Vec<Term>]) -> Witnesses<'a> {
        let account = outside.account(codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()));
        let hidden = IndexSet::<Predicate>::from_iter(codebase.modules.iter().flat_map(|one| codebase.hidden(one)));
        let may_get_facts = |input: &Predicate, kind: InputKind| match kind {
            InputKind::Given => true,
            InputKind::Presumed => false,
            _ => !hidden.contains(input),
        };
        let inputs = account.inputs.iter().filter(|(input, kind)| may_get_facts(input, **kind));
        let inputs = inputs.map(|(input, _)| input.clone()).collect();
        let (constants, open) = (Constants::new(account.constants.clone()), codebase.inputs());
        let placed = placing::placed(codebase, calls, &constants).unwrap_or_default();
        Witnesses { codebase, placed, account, inputs, open, constants }
    }

    /// For each statement that the finding cites, the ways in which the calls ground it.
    fn cited(&self, finding: &Finding) -> Vec<Vec<&Placed>> {
        let ways = |cited: &crate::Citation| {
            let is_in_module = |placed: &&Placed| self.codebase.modules[placed.unit.module].name == cited.module;
            self.placed.iter().filter(|placed| placed.position == cited.position).filter(is_in_module).collect()
        };
        finding.citations.iter().map(ways).collect()
    }

    /// The trials for a finding. There is none for what is not about two heads or a cycle. With `calls_functions`, there
    /// are some only where the rules have an `@` function, and otherwise none needs one.
    pub fn trials(&self, finding: &Finding, calls_functions: bool) -> Vec<Trial> {
        let cited = self.cited(finding);
        let is_about_atoms = matches!(finding.kind, ProblemKind::PositiveCycle | ProblemKind::OutputDefinedTwice);
        if !is_about_atoms || cited.len() < 2 || cited.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        let mut probes = Vec::new();
        for (number, ways) in cited.iter().enumerate() {
            for placed in ways {
                let own = probes::probes_for(&placed.statement, number, finding);
                probes.extend(own.into_iter().map(|statement| Placed { statement, ..**placed }));
            }
        }
        let mut slice = Slice::new(probes, &self.placed);
        let has_call = slice.statements().any(Statement::calls_function);
        match (calls_functions, has_call) {
            (true, false) => return Vec::new(),
            (false, true) => slice = slice.without_calls(),
            _ => {}
        }
        self.trials_on(&slice, &self.instances(finding, &cited))
    }

    /// The guesses, the first of which has no facts.
    fn instances(&self, finding: &Finding, cited: &[Vec<&Placed>]) -> IndexSet<Vec<Atom>> {
        let statements = Vec::from_iter(self.placed.iter().map(|placed| &placed.statement));
        let rules = Rules::new(&statements, &self.inputs, &self.constants);
        let guess_for = |mut combination: usize| {
            let (mut guess, mut copies) = (Guess::new(&rules), Vec::new());
            for ways in cited {
                copies.push(guess.copy(&ways[combination % ways.len()].statement));
                combination /= ways.len();
            }
            let head = |rule| heads_of(rule).into_iter().find(|head| probes::is_concerned(head, finding));
            let heads: Vec<Occurrence> = copies.iter().map(head).collect::<Option<_>>()?;
            let has_guess = match finding.kind {
                ProblemKind::PositiveCycle => close_cycle(&mut guess, &heads),
                _ => derive_both(&mut guess, &heads),
            };
            has_guess.then(|| NUMBERINGS.map(|numbering| Vec::from_iter(guess.facts(numbering))))
        };
        let combinations = cited.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let guessed = (0..combinations.min(MOST_COMBINATIONS)).find_map(guess_for);
        [Vec::new()].into_iter().chain(guessed.into_iter().flatten()).collect()
    }

    fn directives(&self) -> impl Iterator<Item = &Statement> {
        let statements = self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        statements.filter(|statement| statement.directive().is_some())
    }

    fn trials_on(&self, slice: &Slice, instances: &IndexSet<Vec<Atom>>) -> Vec<Trial> {
        let calls_function = self.directives().chain(slice.statements()).any(Statement::calls_function);
        let is_needed = |statement: &&Statement| match statement.directive() {
            Some(Directive::Script { .. }) => calls_function,
            other => matches!(other, Some(Directive::Const { .. })),
        };
        let directives: IndexSet<&Statement> = self.directives().filter(is_needed).collect();
        let used = slice.statements().chain(directives.iter().copied()).flat_map(Statement::constants);
        let used: IndexSet<&str> = used.map(|(name, _)| name).collect();
        let placeholders = self.account.constants.placeholders.iter().filter(|name| used.contains(name.as_str()));
        let settings: String = placeholders.map(|name| format!("#const {name} = {PLACEHOLDER_VALUE}.\n")).collect();

        let mut rules: String = directives.iter().map(|directive| format!("{directive}\n")).collect();
        rules += &slice.text(&self.account.inputs.keys().cloned().collect());
        let trial = |facts: &Vec<Atom>| {
            let (mut instance, mut program) = (settings.clone(), settings.clone());
            for fact in facts {
                _ = writeln!(instance, "{fact}.");
                _ = match fact.predicates().any(|predicate| self.open.contains(&predicate)) {
                    true => writeln!(program, "{{ {fact} }}."),
                    false => writeln!(program, "{fact}."),
                };
            }
            Trial { instance, program: program + &rules }
        };
        instances.iter().map(trial).collect()
    }
}

fn derive_both(guess: &mut Guess, heads: &[Occurrence]) -> bool {
    guess.equate(heads[0].arguments, heads[1].arguments) && heads.iter().all(|head| guess.require(&premises(head), 0))
}

/// Makes an atom of each rule the head of the next, and derives one of the heads from outside the cycle.
fn close_cycle(guess: &mut Guess, heads: &[Occurrence]) -> bool {
    let mut others = Vec::new();
    for (head, next) in heads.iter().zip(heads.iter().cycle().skip(1)) {
        let mut literals = premises(head);
        let is_link = |literal: &&Literal| {
            let atom = literal.positive_atom().filter(|atom| atom.has(&next.predicate));
            atom.is_some_and(|atom| atom.pool.iter().any(|arguments| guess.equate(arguments, next.arguments)))
        };
        let Some(link) = literals.iter().position(is_link) else { return false };
        literals.remove(link);
        others.extend(literals);
    }
    heads.iter().any(|head| guess.derive(&head.predicate.name, head.arguments, 0)) && guess.require(&others, 0)
}
