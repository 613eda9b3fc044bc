//! Sums of multiples in one form, so that `T+1-1` and `1*T` are both `T+0`.
//!
//! These are the laws of the integers. An operand that is no number counts as some integer, the same wherever it stands.

use crate::proof::logic::{Operator, Term};

/// A sum of more terms is left as it is written.
const MOST_TERMS: usize = 6;

/// Multiples of terms that are no sums, in the order in which they were met, plus a number.
#[derive(Default)]
pub(super) struct Sum<'a> {
    multiples: Vec<(i32, &'a Term)>,
    offset: i32,
}

impl<'a> Sum<'a> {
    /// `None` if it is long, or passes 32 bits.
    pub(super) fn of(parts: &[(i32, &'a Term)]) -> Option<Sum<'a>> {
        let mut sum = Sum::default();
        parts.iter().try_for_each(|&(factor, term)| sum.add(factor, term))?;
        sum.multiples.retain(|(factor, _)| *factor != 0);
        Some(sum)
    }

    fn add(&mut self, factor: i32, term: &'a Term) -> Option<()> {
        let scaled = |number: i64| factor.checked_mul(i32::try_from(number).ok()?);
        match term {
            Term::Number(number) => self.offset = self.offset.checked_add(scaled(*number)?)?,
            Term::Operation(operator, operands) => match (operator, &operands[..]) {
                (Operator::Plus | Operator::Minus, [left, right]) => {
                    self.add(factor, left)?;
                    self.add(scaled(if *operator == Operator::Plus { 1 } else { -1 })?, right)?
                }
                (Operator::Times, [Term::Number(number), other] | [other, Term::Number(number)]) => {
                    self.add(scaled(*number)?, other)?
                }
                _ => self.add_whole(factor, term)?,
            },
            _ => self.add_whole(factor, term)?,
        }
        Some(())
    }

    fn add_whole(&mut self, factor: i32, term: &'a Term) -> Option<()> {
        match self.multiples.iter_mut().find(|(_, known)| *known == term) {
            Some((known_factor, _)) => *known_factor = known_factor.checked_add(factor)?,
            None => self.multiples.push((factor, term)),
        }
        (self.multiples.len() <= MOST_TERMS).then_some(())
    }

    /// Its value, if that depends on no term.
    pub(super) fn value(&self) -> Option<i32> {
        self.multiples.is_empty().then_some(self.offset)
    }

    /// The sum as a term whose form shows that it is a number.
    pub(super) fn term(&self) -> Term {
        let multiple = |&(factor, term): &(i32, &Term)| match factor {
            1 => term.clone(),
            _ => Term::Operation(Operator::Times, vec![Term::Number(factor.into()), term.clone()]),
        };
        let plus = |left: Term, right: Term| Term::Operation(Operator::Plus, vec![left, right]);
        match self.multiples.iter().map(multiple).reduce(plus) {
            None => Term::Number(self.offset.into()),
            Some(total) if self.offset == 0 && total.is_number() => total,
            Some(total) => plus(total, Term::Number(self.offset.into())),
        }
    }
}

/// By how much the first exceeds the second, if both are numbers that differ by the same whatever their variables are.
pub(super) fn difference(one: &Term, other: &Term) -> Option<i32> {
    (one.is_number() && other.is_number()).then(|| Sum::of(&[(1, one), (-1, other)])?.value())?
}

/// The `t` of `t+0`.
pub(super) fn without_zero(term: &Term) -> Option<&Term> {
    match term {
        Term::Operation(Operator::Plus, operands) if operands[1] == Term::Number(0) => Some(&operands[0]),
        _ => None,
    }
}
