//! Literals that are true, false, or implied by their neighbours.

use super::{Effect, Work};
use crate::fresh::{is_new, wish};
use crate::linear;
use crate::values::{Known, has_anonymous, is_single};
use elp_encoding::{Binary, Conjunct, Element, Literal, LiteralKind, Relation, Sign, Statement, Term, TermKind, Unary};

use std::cell::LazyCell;

/// What becomes of one literal of a conjunction.
enum Verdict {
    Keep,
    False,
    /// These stand for it. There may be none.
    Replace(Vec<Literal>),
}

const TRUE: Verdict = Verdict::Replace(Vec::new());

pub(super) fn holds(relation: Relation, left: i32, right: i32) -> bool {
    match relation {
        Relation::Equal => left == right,
        Relation::Unequal => left != right,
        Relation::Less => left < right,
        Relation::AtMost => left <= right,
        Relation::Greater => left > right,
        Relation::AtLeast => left >= right,
    }
}

/// Whether the term computes with something that is never a number, as `f(X)+1` does. A name may be a constant,
/// and `-f(X)` is a term, so neither counts. A literal with such a term fails under any sign.
fn has_no_value(term: &Term) -> bool {
    let is_symbol = |term: &Term| matches!(term.kind, TermKind::Function(..) | TermKind::Tuple(_) | TermKind::Text(_));
    match &term.kind {
        TermKind::Binary(Binary::Divide | Binary::Modulo, _, divisor) if divisor.value() == Some(0) => true,
        TermKind::Binary(_, left, right) => {
            [left, right].iter().any(|operand| is_symbol(operand) || has_no_value(operand))
        }
        TermKind::Unary(operator, operand) => *operator != Unary::Minus && is_symbol(operand) || has_no_value(operand),
        TermKind::Function(_, terms) | TermKind::Tuple(terms) => terms.iter().any(has_no_value),
        _ => false,
    }
}

/// Whether each term of the literal has at most one value, so that it speaks of one atom or pair.
pub(super) fn is_definite(literal: &Literal) -> bool {
    literal.atom().is_none_or(|atom| atom.pool.len() == 1)
        && literal.terms().into_iter().all(|term| is_single(term) && !has_anonymous(term))
}

/// A comparison holds if it does for some values of its sides. So it is false if no values fit, and true only if each
/// side is `known` to have one. Two functions are equal if their arguments are, whatever values those have.
fn comparison(left: &Term, relation: Relation, right: &Term, is_new: bool, known: &Known) -> Verdict {
    let decided = |value: bool| if value { TRUE } else { Verdict::False };
    if let (Some(left), Some(right)) = (left.value(), right.value()) {
        return decided(holds(relation, left, right));
    }
    let are_total = known.is_total(left) && known.is_total(right);
    if left == right && is_single(left) && !has_anonymous(left) && (are_total || !holds(relation, 0, 0)) {
        return decided(holds(relation, 0, 0));
    }
    match (relation, &left.kind, &right.kind) {
        (Relation::Equal, ..) if known.never_equal(left, right) => Verdict::False,
        (Relation::Unequal, ..) if are_total && known.never_equal(left, right) => TRUE,
        (Relation::Equal, _, TermKind::Binary(Binary::Interval, from, to))
            if [left, from, to].iter().all(|term| term.value().is_some()) =>
        {
            TRUE
        }
        (Relation::Equal, _, TermKind::Pool(terms)) if known.is_total(left) && terms.contains(left) => TRUE,
        (Relation::Equal, TermKind::Function(_, lefts), TermKind::Function(_, rights))
        | (Relation::Equal, TermKind::Tuple(lefts), TermKind::Tuple(rights))
            if is_new =>
        {
            let equation =
                |(left, right): (&Term, &Term)| Literal::comparison(left.clone(), Relation::Equal, right.clone());
            Verdict::Replace(lefts.iter().zip(rights).map(equation).collect())
        }
        _ => Verdict::Keep,
    }
}

/// Whether `other` says all that the literal says. A variable that `is_lone` matches any term, but not under `not`,
/// where it would mean "for no value". `a` implies `not not a`, and not the other way round.
fn is_implied(literal: &Literal, other: &Literal, is_lone: &dyn Fn(&Term) -> bool) -> bool {
    if let (Some((left, relation, right)), Some(theirs)) = (literal.as_comparison(), other.as_comparison()) {
        return theirs == (left, relation, right) || theirs == (right, relation.converse(), left);
    }
    let (Some(atom), Some(theirs)) = (literal.atom(), other.atom()) else { return literal == other };
    let is_stronger = literal.sign == other.sign || (literal.sign, other.sign) == (Sign::Double, Sign::Positive);
    if !is_stronger || atom.name != theirs.name {
        return false;
    }
    match (atom.arguments(), theirs.arguments()) {
        (Some(own), Some(theirs)) if literal.sign != Sign::Negative && own.len() == theirs.len() => {
            own.iter().zip(theirs).all(|(own, theirs)| own == theirs || is_lone(own))
        }
        _ => atom == theirs,
    }
}

/// Whether the two cannot hold together. Right only for terms with at most one value: `p(1..2), not p(1..2)` can.
fn contradicts(literal: &Literal, other: &Literal) -> bool {
    let is_opposite = match (literal.as_comparison(), other.as_comparison()) {
        (Some((left, relation, right)), Some(theirs)) => {
            let excludes =
                |theirs: Relation| (-1..=1).all(|order| !(holds(relation, order, 0) && holds(theirs, order, 0)));
            (theirs.0, theirs.2) == (left, right) && excludes(theirs.1)
                || (theirs.2, theirs.0) == (left, right) && excludes(theirs.1.converse())
        }
        _ => (literal.sign == Sign::Negative) != (other.sign == Sign::Negative) && literal.kind == other.kind,
    };
    is_opposite && is_definite(literal)
}

/// How often the variable stands in the terms.
pub(super) fn occurrences(name: &str, terms: &[&Term]) -> usize {
    let mut count = 0;
    terms.iter().for_each(|term| term.walk(&mut |inner| count += usize::from(inner.as_variable() == Some(name))));
    count
}

/// One conjunction of the statement: its body, or the condition of an element.
struct Conjunction<'a> {
    /// The other literals of the conjunction, and those of the body around it.
    others: Vec<&'a Literal>,
    /// The terms in which the conjunction's own variables can stand.
    scope: &'a dyn Fn() -> Vec<&'a Term>,
    /// Whether a variable is one of those.
    is_own: &'a dyn Fn(&str) -> bool,
}

impl Work<'_> {
    fn judge(&self, literal: &Literal, conjunction: &Conjunction) -> Verdict {
        let Conjunction { others, scope, is_own } = conjunction;
        let is_chain = matches!(&literal.kind, LiteralKind::Comparison(_, guards) if guards.len() > 1);
        let has_pool = literal.atom().is_some_and(|atom| atom.pool.len() > 1);
        if !is_chain && !has_pool && literal.terms().into_iter().any(has_no_value) {
            return Verdict::False;
        }
        let is_evaluated = literal.atom().is_none();
        if (is_evaluated || !self.must_ground_alike) && others.iter().any(|other| contradicts(literal, other)) {
            return Verdict::False;
        }
        let lone = LazyCell::new(|| {
            let (mut variables, scope) = (Term::variables_of(literal.terms()), scope());
            variables.retain(|name| wish(name).is_some() && is_own(name) && occurrences(name, &scope) == 1);
            variables
        });
        let is_lone = |term: &Term| match &term.kind {
            TermKind::Variable(name) => lone.contains(name),
            kind => *kind == TermKind::Anonymous,
        };
        // Of two literals that a substitution has made equal, one may go even if the author wrote both.
        let may_replace =
            |other: &Literal| is_new(literal) || !is_new(other) && literal == other && literal.span > other.span;
        if others.iter().any(|other| may_replace(other) && is_implied(literal, other, &is_lone)) {
            return TRUE;
        }
        match (&literal.kind, literal.as_comparison()) {
            (LiteralKind::Truth(value), _) if *value == (literal.sign == Sign::Negative) => Verdict::False,
            (LiteralKind::Truth(_), _) => TRUE,
            (_, Some((left, relation, right))) => {
                // The literal itself must not tell what its terms are.
                let known = self.known.clone().given(others, &self.program.numeric);
                comparison(left, relation, right, is_new(literal), &known)
            }
            // clingo reads `not X < Y` as `X >= Y`, whatever values the terms have.
            (LiteralKind::Comparison(left, guards), None) if is_new(literal) && guards.len() == 1 => {
                let relation =
                    if literal.sign == Sign::Negative { guards[0].relation.complement() } else { guards[0].relation };
                Verdict::Replace(vec![Literal::comparison(left.clone(), relation, guards[0].term.clone())])
            }
            _ => Verdict::Keep,
        }
    }

    pub(super) fn simplify_body(&mut self) -> Effect {
        if linear::have_no_solution(&self.plain_literals()) {
            return Effect::Void;
        }
        let mut effect = Effect::None;
        // From the end, so that the first of two equal literals stays.
        for at in (0..self.statement.body.len()).rev() {
            let Conjunct::Literal(literal) = &self.statement.body[at] else { continue };
            let mut others = self.plain_literals();
            others.retain(|other| !std::ptr::eq(*other, literal));
            let conjunction =
                Conjunction { others, scope: &|| self.statement.terms(), is_own: &|name| !self.fixed.contains(name) };
            match self.judge(literal, &conjunction) {
                Verdict::Keep => {}
                Verdict::False => return Effect::Void,
                Verdict::Replace(literals) => {
                    self.statement.body.splice(at..=at, literals.into_iter().map(Conjunct::Literal));
                    effect = Effect::Changed;
                }
            }
        }
        effect
    }

    /// A condition that cannot hold becomes `#false`, and `reform` then drops its element.
    pub(super) fn simplify_elements(&mut self) -> Effect {
        let mut effect = Effect::None;
        let mut conditions: Vec<(usize, Vec<Literal>)> = Vec::new();
        let global = self.statement.global_variables();
        for (number, element) in self.statement.elements().into_iter().enumerate() {
            let has_comparison = element.condition.iter().any(|literal| literal.as_comparison().is_some());
            let conjunction = || element.condition.iter().chain(self.plain_literals()).collect::<Vec<&Literal>>();
            if has_comparison && linear::have_no_solution(&conjunction()) {
                conditions.push((number, vec![Literal::truth(false)]));
                effect = Effect::Changed;
                continue;
            }
            let mut current = std::borrow::Cow::Borrowed(element);
            for at in (0..element.condition.len()).rev().filter(|_| !is_void(element)) {
                let literal = &current.condition[at];
                let mut others: Vec<&Literal> = current.condition.iter().chain(self.plain_literals()).collect();
                others.retain(|other| !std::ptr::eq(*other, literal));
                let conjunction =
                    Conjunction { others, scope: &|| current.terms(), is_own: &|name| !global.contains(name) };
                match self.judge(literal, &conjunction) {
                    Verdict::Keep => {}
                    Verdict::Replace(literals) => _ = current.to_mut().condition.splice(at..=at, literals),
                    Verdict::False => {
                        current.to_mut().condition = vec![Literal::truth(false)];
                        break;
                    }
                }
            }
            if let std::borrow::Cow::Owned(changed) = current {
                conditions.push((number, changed.condition));
                effect = Effect::Changed;
            }
        }
        set_conditions(&mut self.statement, conditions);
        effect
    }
}

pub(super) fn is_void(element: &Element) -> bool {
    element.condition == [Literal::truth(false)]
}

fn set_conditions(statement: &mut Statement, conditions: Vec<(usize, Vec<Literal>)>) {
    let mut elements = statement.elements_mut();
    for (number, condition) in conditions {
        elements[number].condition = condition;
    }
}
