//! Getting rid of variables: `X = t` for some `X` is a substitution.

use super::Rewriter;
use super::comparisons::is_number;
use super::connectives::{and, or};
use super::linear::without_zero;
use super::terms::{operation, opposite};
use crate::proof::logic::{Formula, Fresh, Operator, Part, Term, Variable};

/// A conjunction is multiplied out if that gives no more cases than this.
const MOST_CASES: usize = 64;

/// Conjuncts that hold for some values of the variables, and terms that are about those values.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) variables: Vec<Variable>,
    pub(super) conjuncts: Vec<Formula>,
    pub(super) carried: Vec<Term>,
}

/// An equation solved for a variable.
struct Solution {
    variable: Variable,
    value: Term,
    /// What else the equation says.
    rest: Formula,
}

/// The number that the variable must be for `term` to have the value, if it is only added to or subtracted from.
fn isolated(variable: Variable, term: &Term, value: Term) -> Option<Term> {
    let (operator, left, right) = match term {
        Term::Variable(found) if *found == variable => return Some(value),
        Term::Operation(Operator::Times, terms) if terms[0] == Term::Number(-1) => {
            return isolated(variable, &terms[1], operation(Operator::Times, vec![Term::Number(-1), value]));
        }
        Term::Operation(operator @ (Operator::Plus | Operator::Minus), terms) => (*operator, &terms[0], &terms[1]),
        _ => return None,
    };
    let has_it = |term: &Term| Part::Term(term).has_any(&[variable]);
    let (inner, value) = match (operator, has_it(left), has_it(right)) {
        (Operator::Plus, true, false) => (left, operation(Operator::Minus, vec![value, right.clone()])),
        (Operator::Plus, false, true) => (right, operation(Operator::Minus, vec![value, left.clone()])),
        (_, true, false) => (left, operation(Operator::Plus, vec![value, right.clone()])),
        (_, false, true) => (right, operation(Operator::Minus, vec![left.clone(), value])),
        _ => return None,
    };
    isolated(variable, inner, value).filter(|_| inner.is_number() || *inner == Term::Variable(variable))
}

impl Case {
    /// Takes over the variables of conjuncts that are quantified themselves.
    fn flatten(&mut self, fresh: &Fresh) {
        let mut pending = std::mem::take(&mut self.conjuncts);
        pending.reverse();
        while let Some(conjunct) = pending.pop() {
            let conjunct =
                if matches!(conjunct, Formula::Exists(..)) { conjunct.renamed_apart(fresh) } else { conjunct };
            match conjunct {
                Formula::Exists(inner, variables) => {
                    self.variables.extend(variables);
                    pending.push(*inner);
                }
                Formula::And(members) => pending.extend(members.into_iter().rev()),
                other => self.conjuncts.push(other),
            }
        }
    }

    /// Each equation in both directions, with its position.
    fn equations(&self) -> impl Iterator<Item = (usize, &Term, &Term)> {
        let equations = self.conjuncts.iter().enumerate().filter_map(|(at, conjunct)| match conjunct {
            Formula::Equal(left, right) => Some([(at, left, right), (at, right, left)]),
            _ => None,
        });
        equations.flatten()
    }

    fn plain_solution(&self) -> Option<(usize, Solution)> {
        self.equations().find_map(|(at, one, other)| {
            let (unknown, is_opposite) = if let Term::Opposite(inner) = one { (&**inner, true) } else { (one, false) };
            let Term::Variable(variable) = *unknown else { return None };
            let is_solved = self.variables.contains(&variable) && !Part::Term(other).has_any(&[variable]);
            let value = || if is_opposite { opposite(other.clone()) } else { other.clone() };
            is_solved.then(|| (at, Solution { variable, value: value(), rest: Formula::TRUE }))
        })
    }

    /// `X+1 = t`, where `X` must be a number, says that `t` is a number and that `X` is `t-1`.
    fn linear_solution(&self) -> Option<(usize, Solution)> {
        let is_numeric = |variable: &Variable| self.conjuncts.contains(&Formula::IsNumber(Term::Variable(*variable)));
        self.equations().filter(|(_, one, _)| one.is_number()).find_map(|(at, one, other)| {
            let mut candidates = self.variables.iter().copied().filter(is_numeric);
            candidates.find_map(|variable| {
                let value =
                    isolated(variable, one, other.clone()).filter(|_| !Part::Term(other).has_any(&[variable]))?;
                Some((at, Solution { variable, value, rest: is_number(other.clone()) }))
            })
        })
    }

    fn substitute(&mut self, Solution { variable, value, rest }: Solution, fresh: &Fresh) {
        let mut rewriter = Rewriter::new(fresh).with_values(&[variable], &[value]);
        for conjunct in self.conjuncts.iter_mut().filter(|one| Part::Formula(one).has_any(&[variable])) {
            *conjunct = rewriter.formula(conjunct);
        }
        self.carried.iter_mut().for_each(|term| *term = rewriter.term(term));
        self.variables.retain(|other| *other != variable);
        self.conjuncts.push(rest);
    }

    /// `X+0` is `X` where `X` must be a number. Only whole arguments of atoms are changed, which keeps sums in their form.
    fn drop_zeros(&mut self) {
        let numbers = self.conjuncts.iter().filter_map(|conjunct| match conjunct {
            Formula::IsNumber(term) => Some(term.clone()),
            _ => None,
        });
        let numbers: Vec<Term> = numbers.collect();
        for conjunct in &mut self.conjuncts {
            let literal = if let Formula::Not(inner) = conjunct { &mut **inner } else { conjunct };
            let Formula::Atom(_, _, arguments) = literal else { continue };
            for argument in arguments {
                if let Some(number) = without_zero(argument).filter(|term| numbers.contains(term)) {
                    *argument = number.clone();
                }
            }
        }
    }

    /// Cases of which one holds exactly if this one does, each with its equations solved. There is a case for each
    /// alternative of a conjunct that `is_worth` it, as long as there is room.
    pub(super) fn solved(
        mut self,
        is_worth: &dyn Fn(&Case, &Formula) -> bool,
        room: usize,
        fresh: &Fresh,
    ) -> Vec<Case> {
        self.flatten(fresh);
        while let Some((at, solution)) = self.plain_solution().or_else(|| self.linear_solution()) {
            self.conjuncts.remove(at);
            self.substitute(solution, fresh);
            self.flatten(fresh);
        }
        self.drop_zeros();
        let whole = and(std::mem::take(&mut self.conjuncts));
        if whole == Formula::FALSE {
            return Vec::new();
        }
        self.conjuncts = whole.conjuncts();
        let is_divisible = |one: &Formula| matches!(one, Formula::Or(members) if members.len() <= room);
        let Some(at) = self.conjuncts.iter().position(|one| is_divisible(one) && is_worth(&self, one)) else {
            let parts = || self.conjuncts.iter().map(Part::Formula).chain(self.carried.iter().map(Part::Term));
            self.variables.retain(|variable| parts().any(|part| part.has_any(&[*variable])));
            return vec![self];
        };
        let alternatives = self.conjuncts.remove(at).disjuncts();
        let room = room / alternatives.len();
        let with = |alternative: Formula| {
            let mut case = self.clone();
            case.conjuncts.push(alternative);
            case.solved(is_worth, room, fresh)
        };
        alternatives.into_iter().flat_map(with).collect()
    }

    /// Whether the formula has one of the case's variables.
    pub(super) fn binds_in(&self, formula: &Formula) -> bool {
        Part::Formula(formula).has_any(&self.variables)
    }

    /// The case as a formula in which each quantifier covers only the conjuncts that its variables tie together.
    fn into_formula(self) -> Formula {
        let mut groups: Vec<(Vec<Variable>, Vec<Formula>)> = Vec::new();
        for conjunct in self.conjuncts {
            let is_used = |variable: &Variable| Part::Formula(&conjunct).has_any(&[*variable]);
            let used: Vec<Variable> = self.variables.iter().copied().filter(is_used).collect();
            let (mut variables, mut members) = (used.clone(), Vec::new());
            for (tied, others) in groups.extract_if(.., |(tied, _)| tied.iter().any(|one| used.contains(one))) {
                variables.extend(tied.into_iter().filter(|one| !used.contains(one)));
                members.extend(others);
            }
            members.push(conjunct);
            groups.push((variables, members));
        }
        and(groups.into_iter().map(|(variables, members)| match variables.is_empty() {
            true => and(members),
            false => Formula::Exists(Box::new(and(members)), variables),
        }))
    }
}

pub(super) fn exists(variables: Vec<Variable>, inner: Formula, fresh: &Fresh) -> Formula {
    if variables.is_empty() {
        return inner;
    }
    let of_disjunct = |disjunct: Formula| {
        let case = Case { variables: variables.clone(), conjuncts: vec![disjunct], carried: Vec::new() };
        case.solved(&Case::binds_in, MOST_CASES, fresh)
    };
    or(inner.disjuncts().into_iter().flat_map(of_disjunct).map(Case::into_formula))
}

/// Formulas of which one holds exactly if the simplified formula does. As far as there is room, none has a
/// disjunction among its conjuncts.
pub(crate) fn cases(formula: Formula, fresh: &Fresh) -> Vec<Formula> {
    // A definition with many rules is one wide disjunction, and to take that apart costs little.
    let mut room = 4 * MOST_CASES;
    Part::Formula(&formula).walk(&mut |part| {
        if let Part::Formula(Formula::Or(members)) = part {
            room = room.max(4 * members.len());
        }
    });
    let of_disjunct = |disjunct: Formula| {
        let case = Case { variables: Vec::new(), conjuncts: vec![disjunct], carried: Vec::new() };
        case.solved(&|_, _| true, room, fresh)
    };
    let whole = |case: Case| match case.variables.is_empty() {
        true => and(case.conjuncts),
        false => Formula::Exists(Box::new(and(case.conjuncts)), case.variables),
    };
    formula.disjuncts().into_iter().flat_map(of_disjunct).map(whole).collect()
}
