//! The normal rules of a predicate, and what they say of one of its atoms.
//!
//! For the atom `p(X,1)` and the rule `p(A+1,B) :- q(A,B,C).`, the rule's variables are renamed
//! apart and its head is equated with the atom: `X = A+1, 1 = B, q(A,B,C)`. Solving for the rule's
//! variables leaves the body `q(X-1,1,C)`.

use crate::body::{Body, as_body, spliced, unpooled};
use crate::fresh::Fresh;
use crate::site::Site;
use crate::tidy;
use elp_encoding::{Atom, Conjunct, Literal, Relation, Statement, Term, TermKind};
use indexmap::IndexSet;

/// The normal rules of one predicate.
#[derive(Default)]
pub struct Definition {
    /// The arguments of the facts that have no variable.
    facts: Vec<Vec<Term>>,
    /// The other rules, with no pool in their head atom or in an atom of their body.
    rules: Vec<Statement>,
    /// The source of fresh variables for whoever uses the definition.
    pub fresh: Fresh,
}

fn equation(left: Term, right: Term) -> Conjunct {
    Conjunct::Literal(Literal::comparison(left, Relation::Equal, right))
}

fn tuple(mut terms: Vec<Term>) -> Term {
    if terms.len() == 1 { terms.remove(0) } else { TermKind::Tuple(terms).into() }
}

impl Definition {
    /// From normal rules whose heads have no pool. `None` if their pools give more than `most` rules.
    pub fn new(mut pending: Vec<Statement>, most: usize) -> Option<Definition> {
        let mut definition = Definition::default();
        pending.reverse();
        while let Some(rule) = pending.pop() {
            let arguments = head_arguments(&rule);
            let pooled = rule.body.iter().enumerate().find_map(|(at, conjunct)| match conjunct {
                Conjunct::Literal(literal) if literal.atom().is_some_and(|atom| atom.pool.len() > 1) => {
                    Some((at, literal))
                }
                _ => None,
            });
            if let Some((at, literal)) = pooled {
                let bodies = unpooled(literal).into_iter().rev().map(|single| as_body(vec![single]));
                pending.extend(spliced(&rule, at, bodies.collect()));
            } else if rule.body.is_empty() && rule.variables().is_empty() {
                definition.facts.push(arguments.to_vec());
            } else {
                definition.rules.push(rule);
            }
            if definition.rules.len() > most {
                return None;
            }
        }
        Some(definition)
    }

    /// The name that the rules have for this argument, or an empty one.
    pub fn name_of_argument(&self, at: usize) -> &str {
        self.rules.iter().find_map(|rule| head_arguments(rule)[at].as_variable()).unwrap_or("")
    }

    /// The bodies of which one holds exactly if the atom does, for some value of its arguments.
    pub fn bodies(&self, arguments: &[Term], site: &Site) -> Vec<Body> {
        let mut arguments = arguments.to_vec();
        for argument in &mut arguments {
            argument.replace(&mut self.fresh.renaming(&site.outside));
            self.fresh.name_anonymous(argument);
        }
        let mut bodies: Vec<Body> = self.fact_body(&arguments, site).into_iter().collect();
        for rule in &self.rules {
            let rule = self.fresh.copy(rule);
            let pairs = arguments.iter().zip(head_arguments(&rule));
            let equations: Body = pairs.map(|(read, defined)| equation(read.clone(), defined.clone())).collect();
            bodies.push([rule.body, equations].concat());
        }
        bodies.into_iter().filter_map(|body| tidy::body(body, site)).collect()
    }

    /// All facts as one equation with a pool, such as `C = (red;green)`.
    fn fact_body(&self, arguments: &[Term], site: &Site) -> Option<Body> {
        let may_match =
            |fact: &&Vec<Term>| !fact.iter().zip(arguments).any(|(one, other)| site.known.never_equal(one, other));
        let facts: Vec<&Vec<Term>> = self.facts.iter().filter(may_match).collect();
        let is_irrelevant = |at: usize| {
            let is_unused = arguments[at]
                .as_variable()
                .is_some_and(|name| crate::fresh::wish(name) == Some("") && !site.outside.contains(name));
            facts.iter().all(|fact| site.known.has_value(&fact[at]) && (is_unused || fact[at] == arguments[at]))
        };
        let columns: Vec<usize> = (0..arguments.len()).filter(|&at| !is_irrelevant(at)).collect();
        let row = |terms: &[Term]| tuple(columns.iter().map(|&at| terms[at].clone()).collect());
        let mut rows: Vec<Term> = Vec::from_iter(facts.iter().map(|fact| row(fact)).collect::<IndexSet<Term>>());
        let values = match rows.len() {
            0 => return None,
            1 => rows.remove(0),
            _ => interval_of(&rows).unwrap_or_else(|| TermKind::Pool(rows).into()),
        };
        Some(vec![equation(row(arguments), values)])
    }
}

/// `1..4` for the numbers 1, 2, 3 and 4, in any order.
fn interval_of(distinct: &[Term]) -> Option<Term> {
    let values: IndexSet<i32> = distinct.iter().map(Term::value).collect::<Option<_>>()?;
    let [least, most] = [*values.iter().min()?, *values.iter().max()?].map(i64::from);
    let is_gapless = most - least + 1 == values.len() as i64;
    is_gapless.then(|| Term::binary(elp_encoding::Binary::Interval, Term::number(least), Term::number(most)))
}

fn head_arguments(rule: &Statement) -> &[Term] {
    rule.normal_head().and_then(Atom::arguments).expect("a definition has normal rules without pools in their heads")
}
