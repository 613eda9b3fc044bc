//! An instance on which a finding is real: two modules derive one atom, or a cycle of atoms runs through two.
//!
//! The instances here are guesses. Each comes with a program for the grounder, which has the rules that bear on the
//! finding and some probes. The atoms of the probes that the grounder thinks possible show whether the guess is right.

mod abduction;
mod unifier;

use crate::codebase::occurrences::{Occurrence, heads_of, supports_of};
use crate::codebase::{Codebase, Finding};
use crate::file::parts_of;
use crate::outside::Outside;
use crate::values::Constants;
use abduction::{Guess, Rules, premises};
use elp_core::{Account, ProblemKind};
use elp_encoding::{Atom, Directive, Head, Literal, LiteralKind, Predicate, Sign, Statement, Term, TermKind};
use elp_graph::Components;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// The predicate of the probes. Its arguments are the number of a rule, its head, and an atom that it depends on.
const PROBE: &str = "elp_probe";
/// The ways to number the variables that a guess leaves open: alike, rising, at 0, and falling.
const NUMBERINGS: [fn(i64) -> i64; 4] = [|_| 1, |at| at + 1, |_| 0, |at| 20 - at];
/// What a placeholder is set to.
const PLACEHOLDER_VALUE: usize = 2;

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
    /// The statements of `base`.
    statements: Vec<&'a Statement>,
    account: Account,
    inputs: IndexSet<Predicate>,
    /// The inputs that a module lists, and that are therefore open when it is grounded.
    open: IndexSet<Predicate>,
    constants: Constants,
}

fn as_term(atom: &Occurrence) -> Term {
    let name = TermKind::Text(format!("\"{}\"", atom.predicate.name)).into();
    TermKind::Tuple([name].into_iter().chain(atom.arguments.iter().cloned()).collect()).into()
}

/// `elp_probe(number, head, support) :- body.`
fn probe(number: usize, head: &Occurrence, support: Option<&Occurrence>) -> Statement {
    let arguments = vec![Term::number(number as i64), as_term(head), support.map_or(Term::number(0), as_term)];
    let literal = |sign: Sign, atom: Atom| Literal::new(sign, LiteralKind::Atom(atom));
    let mut body = head.statement.body.clone();
    body.extend(head.condition.iter().cloned().map(elp_encoding::Conjunct::Literal));
    // The grounder drops the other rules of a fact, and with them the cycle.
    let is_no_fact = literal(Sign::Negative, Atom::new(&head.predicate.name, head.arguments.to_vec()));
    body.extend(support.map(|_| elp_encoding::Conjunct::Literal(is_no_fact)));
    Statement::new(Head::Literal(literal(Sign::Positive, Atom::new(PROBE, arguments))), body)
}

impl<'a> Witnesses<'a> {
    /// Looks at all rules once.
    pub fn new(codebase: &'a Codebase, outside: &Outside) -> Witnesses<'a> {
        let mut statements = Vec::new();
        for file in codebase.as_files() {
            let with_parts = file.encoding.statements().iter().zip(parts_of(&file));
            statements.extend(with_parts.filter(|(_, part)| part.is_base()).map(|(statement, _)| statement));
        }
        let account = outside.account(codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()));
        let inputs = account.inputs.keys().filter(|input| !account.is_presumed_input(input)).cloned().collect();
        let (constants, open) = (Constants::new(account.constants.clone()), codebase.inputs());
        Witnesses { codebase, statements, account, inputs, open, constants }
    }

    /// The statements that the finding cites, if all stand in `base`.
    fn cited(&self, finding: &Finding) -> Option<Vec<&'a Statement>> {
        let statement = |cited: &crate::Citation| {
            let mut in_file = self.codebase.files[cited.position.file].0.statements().iter();
            let found = in_file.find(|statement| statement.span.start == cited.position.offset)?;
            self.statements.iter().copied().find(|in_base| std::ptr::eq(*in_base, found))
        };
        finding.citations.iter().map(statement).collect()
    }

    /// The guesses for a finding, the first of which has no facts. There is none for what is not about two heads or
    /// a cycle.
    pub fn trials(&self, finding: &Finding) -> Vec<Trial> {
        let is_cycle = finding.kind == ProblemKind::PositiveCycle;
        let Some(cited) = self.cited(finding).filter(|_| is_cycle || finding.kind == ProblemKind::OutputDefinedTwice)
        else {
            return Vec::new();
        };
        let rules = Rules::new(&self.statements, &self.inputs, &self.constants);
        let mut guess = Guess::new(&rules);
        let copies: Vec<Statement> = cited.iter().map(|rule| guess.copy(rule)).collect();
        let is_concerned = |atom: &Occurrence| finding.predicates.contains(&atom.predicate) && !atom.has_own_scope;
        let heads: Option<Vec<Occurrence>> =
            copies.iter().map(|rule| heads_of(rule).into_iter().find(is_concerned)).collect();
        let Some(heads) = heads.filter(|heads| heads.len() > 1) else { return Vec::new() };
        let has_guess = if is_cycle { close_cycle(&mut guess, &heads) } else { derive_both(&mut guess, &heads) };

        let mut probes = Vec::new();
        for (number, rule) in cited.iter().enumerate() {
            let rule = with_named_anonymous(rule);
            for head in heads_of(&rule).iter().filter(|head| is_concerned(head)) {
                match is_cycle {
                    true => probes.extend(
                        supports_of(&rule)
                            .iter()
                            .filter(|one| is_concerned(one))
                            .map(|one| probe(number, head, Some(one))),
                    ),
                    false => probes.push(probe(number, head, None)),
                }
            }
        }
        let guessed =
            NUMBERINGS.into_iter().filter(|_| has_guess).map(|numbering| Vec::from_iter(guess.facts(numbering)));
        let instances: IndexSet<Vec<Atom>> = [Vec::new()].into_iter().chain(guessed).collect();
        let slice = self.slice(probes);
        instances.iter().map(|facts| self.trial(&slice, facts)).collect()
    }

    /// The probes, with the rules that they depend on and the directives that those may need.
    fn slice(&self, mut slice: Vec<Statement>) -> Vec<Statement> {
        let mut sources: FxHashMap<Predicate, Vec<usize>> = FxHashMap::default();
        for (at, statement) in self.statements.iter().enumerate() {
            statement
                .defines()
                .into_iter()
                .chain(statement.declares())
                .for_each(|own| sources.entry(own).or_default().push(at));
        }
        let (mut pending, mut taken) = (Vec::from_iter(slice.iter().flat_map(Statement::reads)), FxHashSet::default());
        while let Some(predicate) = pending.pop() {
            for at in sources.remove(&predicate).into_iter().flatten().filter(|&at| taken.insert(at)) {
                pending.extend(self.statements[at].reads());
                slice.push(self.statements[at].clone());
            }
        }
        let calls_function = self
            .statements
            .iter()
            .filter(|one| one.directive().is_some())
            .copied()
            .chain(&slice)
            .any(Statement::calls_function);
        let mut constants = FxHashSet::default();
        let is_needed = |statement: &&&Statement| match statement.directive() {
            Some(Directive::Const { .. }) => constants.insert((**statement).clone()),
            Some(Directive::Script { .. }) => calls_function,
            _ => false,
        };
        let directives: Vec<Statement> = self.statements.iter().filter(is_needed).map(|&one| one.clone()).collect();
        [directives, slice].concat()
    }

    fn trial(&self, slice: &[Statement], facts: &[Atom]) -> Trial {
        let used: IndexSet<&str> = slice.iter().flat_map(Statement::constants).map(|(name, _)| name).collect();
        let placeholders = self.account.constants.placeholders.iter().filter(|name| used.contains(name.as_str()));
        let mut instance: String = placeholders.map(|name| format!("#const {name} = {PLACEHOLDER_VALUE}.\n")).collect();
        let mut program = instance.clone();
        for fact in facts {
            _ = writeln!(instance, "{fact}.");
            _ = match fact.predicates().any(|predicate| self.open.contains(&predicate)) {
                true => writeln!(program, "{{ {fact} }}."),
                false => writeln!(program, "{fact}."),
            };
        }
        slice.iter().for_each(|statement| _ = writeln!(program, "{statement}"));
        Trial { instance, program }
    }
}

/// The rule with a variable for each `_` in a positive atom of its body, so that a probe can have that atom.
fn with_named_anonymous(rule: &Statement) -> Statement {
    let (mut named, mut taken) = (rule.clone(), rule.variables());
    let plain = named.body.iter_mut().filter(|conjunct| matches!(conjunct, elp_encoding::Conjunct::Literal(_)));
    let positive =
        plain.flat_map(|conjunct| conjunct.literals_mut()).filter(|literal| literal.positive_atom().is_some());
    for term in positive.flat_map(Literal::terms_mut) {
        term.replace(&mut |inner| {
            let name = (inner.kind == TermKind::Anonymous).then(|| crate::tidy::free_name("X", &taken))?;
            taken.insert(name.clone());
            Some(Term::variable(name))
        });
    }
    named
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

/// The atoms that show the finding, given the possible atoms of a trial's program: the one that both rules derive, or
/// those of a cycle that has rules of two modules. There is none if the trial shows nothing.
pub fn shown_by<'a>(finding: &Finding, possible: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let probes = possible.into_iter().filter(|atom| elp_syntax::predicate(atom) == (PROBE, 3)).filter_map(|atom| {
        let [number, head, support] = <[&str; 3]>::try_from(elp_syntax::arguments(atom).collect::<Vec<&str>>()).ok()?;
        Some((&finding.citations.get(number.parse::<usize>().ok()?)?.module, head, support))
    });
    let probes: Vec<(&String, &str, &str)> = probes.collect();
    let mut modules: FxHashMap<&str, IndexSet<&String>> = FxHashMap::default();
    let atoms: IndexSet<&str> = probes.iter().flat_map(|&(_, head, support)| [head, support]).collect();
    let node = |atom: &str| elp_syntax::Atom::from_index(atoms.get_index_of(atom).unwrap_or_default());
    let components = Components::new([], probes.iter().map(|&(_, head, support)| (node(support), node(head))));
    for &(module, head, support) in &probes {
        let members = match finding.kind {
            ProblemKind::PositiveCycle if !components.together(node(head), node(support)) => continue,
            ProblemKind::PositiveCycle => components.loop_of(node(head)).unwrap_or_default().to_vec(),
            _ => vec![node(head)],
        };
        let concerned = modules.entry(members.first().map_or(head, |first| atoms[first.index()])).or_default();
        if concerned.insert(module) && concerned.len() > 1 {
            return members.iter().map(|member| as_atom(atoms[member.index()])).collect();
        }
    }
    Vec::new()
}

/// `p(1)` for the tuple `("p",1)`.
fn as_atom(tuple: &str) -> String {
    let (name, arguments) = tuple.trim_start_matches("(\"").split_once("\",").unwrap_or((tuple, ")"));
    if arguments == ")" { name.to_string() } else { format!("{name}({arguments}") }
}
