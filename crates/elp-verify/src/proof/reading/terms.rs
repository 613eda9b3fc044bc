//! The values of a term (Gebser, Harrison, Kaminski, Lifschitz and Schaub 2015).
//!
//! `X+1` has a value only if `X` is a number, and `1..3` has three. So a term is read as one term of the logic,
//! together with variables and conditions that say which values it has.

use super::{Covered, Scope, rigid};
use crate::proof::logic::{Formula, Operator, Term, Variable, World};
use elp_encoding::{Binary, Term as Written, TermKind, Unary};

/// What some terms need in order to have their values.
#[derive(Clone, Default)]
pub(super) struct Values {
    pub(super) variables: Vec<Variable>,
    pub(super) conditions: Vec<Formula>,
    /// The variables that stand for a `_`.
    pub(super) anonymous: Vec<Variable>,
}

impl Values {
    /// That the formula holds for some of the values.
    pub(super) fn some(self, formula: Formula) -> Formula {
        let conjuncts = self.conditions.into_iter().chain([formula]).collect();
        Formula::some([self.variables, self.anonymous].concat(), conjuncts)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.conditions.is_empty() && self.anonymous.is_empty()
    }
}

fn differs(term: &Term, number: i64) -> Formula {
    Formula::Equal(term.clone(), Term::Number(number)).negated()
}

/// What the operands need besides being numbers.
fn precondition(operator: Operator, left: &Term, right: &Term) -> Formula {
    match operator {
        Operator::Divide | Operator::Modulo => differs(right, 0),
        Operator::Power => Formula::Or(vec![differs(left, 0), Formula::Less(right.clone(), Term::Number(0)).negated()]),
        _ => Formula::TRUE,
    }
}

impl Scope<'_> {
    pub(super) fn terms(&self, terms: &[Written], values: &mut Values) -> Covered<Vec<Term>> {
        terms.iter().map(|term| self.term(term, values)).collect()
    }

    pub(super) fn number(&self, term: &Written, values: &mut Values) -> Covered<Term> {
        let term = self.term(term, values)?;
        values.conditions.push(Formula::IsNumber(term.clone()));
        Ok(term)
    }

    /// A variable for the values of a term, which are those that meet the condition.
    fn any_with(&self, values: &mut Values, condition: impl FnOnce(&Term) -> Covered<Formula>) -> Covered<Term> {
        let variable = self.fresh.variable();
        values.variables.push(variable);
        values.conditions.push(condition(&Term::Variable(variable))?);
        Ok(Term::Variable(variable))
    }

    pub(super) fn term(&self, term: &Written, values: &mut Values) -> Covered<Term> {
        Ok(match &term.kind {
            TermKind::Number(number) => Term::Number(*number),
            TermKind::Text(text) => Term::Text(text.clone()),
            TermKind::Infimum => Term::Infimum,
            TermKind::Supremum => Term::Supremum,
            TermKind::Variable(name) => Term::Variable(*self.variables.get(name).ok_or("it has an unsafe variable")?),
            TermKind::Anonymous => {
                values.anonymous.push(self.fresh.variable());
                Term::Variable(values.anonymous[values.anonymous.len() - 1])
            }
            TermKind::Constant(name) => self.name(name, values)?,
            TermKind::Function(name, arguments) => Term::Function(name.clone(), self.terms(arguments, values)?),
            TermKind::Tuple(members) => Term::tuple(self.terms(members, values)?),
            TermKind::Call(name, arguments) => {
                let arguments = self.terms(arguments, values)?;
                let function = rigid(name, arguments.len() + 1);
                let gives =
                    |value: &Term| Formula::Atom(function, World::There, [arguments, vec![value.clone()]].concat());
                self.any_with(values, |value| Ok(gives(value)))?
            }
            TermKind::Unary(Unary::Minus, operand) => {
                let operand = self.term(operand, values)?;
                values.conditions.push(Formula::HasOpposite(operand.clone()));
                Term::Opposite(Box::new(operand))
            }
            TermKind::Unary(Unary::Absolute, operand) => {
                Term::Operation(Operator::Absolute, vec![self.number(operand, values)?])
            }
            TermKind::Unary(Unary::Complement, operand) => {
                Term::Operation(Operator::Complement, vec![self.number(operand, values)?])
            }
            TermKind::Binary(operator, left, right) => {
                let (left, right) = (self.number(left, values)?, self.number(right, values)?);
                self.binary(*operator, left, right, values)?
            }
            TermKind::Pool(members) => self.any_with(values, |value| {
                let is_value = |member: &Written| {
                    let mut own = Values::default();
                    let member = self.term(member, &mut own)?;
                    Ok(own.some(Formula::Equal(value.clone(), member)))
                };
                Ok(Formula::Or(members.iter().map(is_value).collect::<Covered<_>>()?))
            })?,
            TermKind::Theory(_) => return Err("it has a theory term"),
        })
    }

    fn name(&self, name: &str, values: &mut Values) -> Covered<Term> {
        let Some(constant) = self.constants.unknown(name) else { return Ok(Term::Function(name.into(), Vec::new())) };
        if constant.is_computed {
            return Err("it has a constant that an `@` function computes");
        }
        if constant.may_lack_value {
            values.conditions.push(Formula::Atom(rigid(&format!("value of {name}"), 0), World::There, Vec::new()));
        }
        let value = Term::Constant(name.into());
        // Arithmetic always gives a number, and on numbers this is the identity.
        Ok(if constant.is_number { Term::Operation(Operator::Plus, vec![value, Term::Number(0)]) } else { value })
    }

    fn binary(&self, operator: Binary, left: Term, right: Term, values: &mut Values) -> Covered<Term> {
        let operator = match operator {
            Binary::At => return Err("it has a priority where none belongs"),
            Binary::Interval => {
                return self.any_with(values, |value| {
                    let [is_below, is_above] =
                        [Formula::Less(value.clone(), left), Formula::Less(right, value.clone())];
                    Ok(Formula::And(vec![Formula::IsNumber(value.clone()), is_below.negated(), is_above.negated()]))
                });
            }
            Binary::Xor => Operator::Xor,
            Binary::Or => Operator::Or,
            Binary::And => Operator::And,
            Binary::Plus => Operator::Plus,
            Binary::Minus => Operator::Minus,
            Binary::Times => Operator::Times,
            Binary::Divide => Operator::Divide,
            Binary::Modulo => Operator::Modulo,
            Binary::Power => Operator::Power,
        };
        values.conditions.push(precondition(operator, &left, &right));
        Ok(Term::Operation(operator, vec![left, right]))
    }
}
