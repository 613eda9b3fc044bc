//! The assumptions of an anthem user guide as constraints.
//!
//! ```text
//! forall X (start(X) -> exists Y edge(X,Y))    becomes    :- term(X), start(X), not holds1(X).
//!                                                         holds1(X) :- term(X), term(Y), edge(X,Y).
//! ```
//!
//! A quantifier ranges over the terms of the search, and not over all terms there are.

use crate::error::Result;
use elp_encoding::Predicate;
use elp_io::{Assumption, Sort};
use elp_syntax::mention::ASSUME;
use grammar::{Grammar, Rule as Node};
use indexmap::{IndexMap, IndexSet};
use pest::Parser;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "question/formula.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Node>;

/// These limits bound the depth of the recursion, and the doubling that each `<->` brings.
const MAX_BYTES: usize = 10_000;
const MAX_PARENTHESES: usize = 200;
const MAX_EQUIVALENCES: usize = 10;

type Variables = IndexSet<String>;

/// Negation, conjunction and `exists` can say all the rest.
#[derive(Clone)]
enum Formula {
    /// An atom, a comparison or a truth value as clingo's text, with its variables.
    Atomic(String, Variables),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Exists(Variables, Box<Formula>),
}

impl Formula {
    fn negated(self) -> Formula {
        match self {
            Formula::Not(inner) => *inner,
            other => Formula::Not(Box::new(other)),
        }
    }

    fn implies(self, consequent: Formula) -> Formula {
        Formula::And(vec![self, consequent.negated()]).negated()
    }

    fn free_variables(&self) -> Variables {
        match self {
            Formula::Atomic(_, variables) => variables.clone(),
            Formula::Not(inner) => inner.free_variables(),
            Formula::And(parts) => parts.iter().flat_map(Formula::free_variables).collect(),
            Formula::Exists(bound, inner) => &inner.free_variables() - bound,
        }
    }
}

/// Turns formulas into rules.
pub(crate) struct Translator<'a> {
    /// The name under which the rules read an input, or `None` for any other predicate.
    input_name: &'a dyn Fn(&Predicate) -> Option<String>,
    /// Starts the names of the new predicates.
    prefix: &'a str,
    /// The variables in scope as they are written, each with its name in the rules.
    scope: Vec<((String, Sort), String)>,
    sorts: IndexMap<String, Sort>,
    helpers: usize,
    pub(crate) rules: String,
    /// The numbers and names that the formulas mention.
    pub(crate) constants: IndexSet<String>,
}

/// The predicate that holds of the terms of a sort.
pub(crate) fn domain(prefix: &str, sort: Sort) -> String {
    match sort {
        Sort::General => format!("{prefix}term"),
        Sort::Integer => format!("{prefix}term_integer"),
        Sort::Symbol => format!("{prefix}term_symbol"),
    }
}

fn written(variable: &Pair) -> (String, Sort) {
    let (name, sort) = variable.as_str().split_once('$').unwrap_or((variable.as_str(), "g"));
    let sort = match sort.chars().next() {
        Some('g') => Sort::General,
        Some('s') => Sort::Symbol,
        _ => Sort::Integer,
    };
    (name.to_string(), sort)
}

impl<'a> Translator<'a> {
    pub(crate) fn new(prefix: &'a str, input_name: &'a dyn Fn(&Predicate) -> Option<String>) -> Translator<'a> {
        let (scope, sorts, rules, constants) = Default::default();
        Translator { input_name, prefix, scope, sorts, helpers: 0, rules, constants }
    }

    /// Adds rules that admit only the instances in which the formula holds for all values of its free variables.
    pub(crate) fn require(&mut self, assumption: &Assumption) -> Result<()> {
        let text = &assumption.formula;
        let error = |message: String, hint: &str| elp_io::Error::new(message, hint).at(assumption.place.clone());
        let is_small = text.len() <= MAX_BYTES
            && text.matches('(').count() <= MAX_PARENTHESES
            && text.matches("<->").count() <= MAX_EQUIVALENCES;
        if !is_small {
            return Err(
                error("this assumption is too large".into(), &format!("write it as several, or use {ASSUME}")).into()
            );
        }
        let mut parsed = Grammar::parse(Node::assumption, text).map_err(|_| {
            error("this assumption is no formula".into(), "write it as for anthem, such as `forall X (p(X) -> X > 0)`")
        })?;
        self.scope.clear();
        let formula = self.formula(parsed.next().expect("the grammar gives a formula")).map_err(|predicate| {
            error(format!("this assumption speaks of `{predicate}`, which is no input"), "assume things of inputs only")
        })?;
        self.rule("", &formula.negated());
        Ok(())
    }

    fn bind(&mut self, variable: (String, Sort)) -> String {
        let name = format!("V{}", self.sorts.len());
        self.sorts.insert(name.clone(), variable.1);
        self.scope.push((variable, name.clone()));
        name
    }

    fn term(&mut self, pair: Pair, variables: &mut Variables) -> String {
        match pair.as_rule() {
            Node::variable => {
                let wanted = written(&pair);
                let known = self.scope.iter().rfind(|(variable, _)| *variable == wanted).map(|(_, name)| name.clone());
                let name = known.unwrap_or_else(|| self.bind(wanted));
                variables.insert(name.clone());
                name
            }
            Node::constant | Node::value => {
                let value = if pair.as_rule() == Node::value { pair.as_str().to_string() } else { written(&pair).0 };
                self.constants.insert(value.clone());
                value
            }
            Node::group => format!("({})", self.terms(pair, variables).concat()),
            Node::term => self.terms(pair, variables).join(" "),
            _ => pair.as_str().to_string(),
        }
    }

    fn terms(&mut self, pair: Pair, variables: &mut Variables) -> Vec<String> {
        pair.into_inner().map(|part| self.term(part, variables)).collect()
    }

    /// The formula, or a predicate in it that is no input.
    fn formula(&mut self, pair: Pair) -> Result<Formula, Predicate> {
        let node = pair.as_rule();
        if matches!(node, Node::truth | Node::atom | Node::comparison) {
            return self.atomic(pair);
        }
        let mut parts: Vec<Pair> = pair.into_inner().collect();
        if node == Node::quantified {
            let inner = parts.pop().expect("a quantifier has a formula");
            let bound: Variables = parts[1..].iter().map(|variable| self.bind(written(variable))).collect();
            let inner = self.formula(inner)?;
            self.scope.retain(|(_, name)| !bound.contains(name));
            return Ok(match parts[0].as_str() {
                "exists" => Formula::Exists(bound, Box::new(inner)),
                _ => Formula::Exists(bound, Box::new(inner.negated())).negated(),
            });
        }
        let arrow = parts.iter().find(|part| part.as_rule() == Node::arrow).map(Pair::as_str);
        parts.retain(|part| !matches!(part.as_rule(), Node::not | Node::and | Node::or | Node::arrow));
        let mut operands = parts.into_iter().map(|part| self.formula(part)).collect::<Result<Vec<Formula>, _>>()?;
        Ok(match (node, operands.len()) {
            (Node::negation, _) => operands.remove(0).negated(),
            (_, 1) => operands.remove(0),
            (Node::conjunction, _) => Formula::And(operands),
            (Node::disjunction, _) => Formula::And(operands.into_iter().map(Formula::negated).collect()).negated(),
            _ => {
                let (right, left) = (operands.remove(1), operands.remove(0));
                match arrow {
                    Some("->") => left.implies(right),
                    Some("<-") => right.implies(left),
                    _ => Formula::And(vec![left.clone().implies(right.clone()), right.implies(left)]),
                }
            }
        })
    }

    fn atomic(&mut self, pair: Pair) -> Result<Formula, Predicate> {
        let (node, text, mut variables) = (pair.as_rule(), pair.as_str(), Variables::new());
        let parts = self.terms(pair, &mut variables);
        Ok(match node {
            Node::atom => {
                let predicate = Predicate::new(&parts[0], parts.len() - 1);
                let name = (self.input_name)(&predicate).ok_or(predicate)?;
                Formula::Atomic(format!("{name}({})", parts[1..].join(",")), variables)
            }
            // A chain is one comparison for each relation, since clingo 5.4 has no chains.
            Node::comparison => {
                let links = parts.windows(3).step_by(2).map(|link| Formula::Atomic(link.join(" "), variables.clone()));
                Formula::And(links.collect())
            }
            _ => Formula::Atomic(text.to_string(), variables),
        })
    }

    fn domains(&self, variables: &Variables) -> Vec<String> {
        variables.iter().map(|name| format!("{}({name})", domain(self.prefix, self.sorts[name]))).collect()
    }

    fn rule(&mut self, head: &str, formula: &Formula) {
        let mut body = self.domains(&formula.free_variables());
        self.literals(formula, &mut body);
        self.rules += &format!("{head} :- {}.\n", body.join(", "));
    }

    /// Adds literals that together hold exactly where the formula does.
    fn literals(&mut self, formula: &Formula, body: &mut Vec<String>) {
        match formula {
            Formula::Atomic(text, _) => body.push(text.clone()),
            Formula::And(parts) => parts.iter().for_each(|part| self.literals(part, body)),
            Formula::Exists(bound, inner) => {
                body.extend(self.domains(bound));
                self.literals(inner, body);
            }
            Formula::Not(inner) => {
                self.helpers += 1;
                let variables: Vec<String> = inner.free_variables().into_iter().collect();
                let helper = format!("{}holds{}({})", self.prefix, self.helpers, variables.join(","));
                self.rule(&helper, inner);
                body.push(format!("not {helper}"));
            }
        }
    }
}
