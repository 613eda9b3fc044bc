//! A literal of the predicate inside a condition, in terms of its definition.
//!
//! A condition can hold only plain literals. What does not fit there is set apart as an exception,
//! and `methods::count` then has to count.

use super::computed::computed_first;
use super::obstacle::{Blocked, Reason};
use elp_encoding::{Conjunct, Literal, Sign};
use elp_refactor::body::{Body, as_body, partitioned};
use elp_refactor::complement::{self, product};
use elp_refactor::definition::Definition;
use elp_refactor::site::Site;

/// One way for a literal to hold: these literals do, and none of the exceptions does.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) literals: Vec<Literal>,
    pub(super) exceptions: Vec<Body>,
}

/// De Morgan's law may multiply a condition by this much where counting could say the same.
const MOST_BEFORE_COUNTING: usize = 16;

/// How many cases one condition may become.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) most: usize,
    /// Whether the reader is sure to be able to count exceptions, which is shorter than many cases.
    pub(super) can_count: bool,
}

/// The cases of a literal whose atom has no pool, where the `rest` of its condition holds.
pub(super) fn of_literal(
    literal: &Literal,
    rest: &[Literal],
    definition: &Definition,
    site: &Site,
    room: Room,
) -> Result<Vec<Case>, Blocked> {
    let mut site = site.given(rest);
    site.outside.extend(elp_encoding::Term::variables_of(literal.terms()));
    let arguments = literal.atom().and_then(|atom| atom.arguments()).expect("the atom has no pool");
    if literal.sign == Sign::Negative {
        let (equations, arguments) = computed_first(arguments, definition, &site);
        let exceptions = definition.bodies(&arguments, &site.given(&equations));
        return spelled_out(Case { literals: equations, exceptions }, &site, room);
    }
    let mut cases = Vec::new();
    for body in definition.bodies(arguments, &site) {
        let left = Room { most: room.most.saturating_sub(cases.len()), ..room };
        cases.extend(spelled_out(of_body(body, literal, &site)?, &site, left)?);
    }
    Ok(cases)
}

/// The case of one body that makes the `reader` true. Its conditional literals become exceptions.
fn of_body(body: Body, reader: &Literal, site: &Site) -> Result<Case, Blocked> {
    let (mut literals, others) = partitioned(body);
    let inside = site.given(&literals);
    let mut exceptions = Vec::new();
    for conjunct in others {
        let Conjunct::Conditional(element) = conjunct else { return Err(Reason::AggregateInCondition.into()) };
        // An exception is a negation, through which nothing can be derived.
        if reader.sign == Sign::Positive && element.literal.iter().any(|literal| site.is_on_cycle(literal)) {
            return Err(Reason::ConditionOnCycle.into());
        }
        let failures = complement::counterexamples(&element, &inside).ok_or(Reason::AggregateInCondition)?;
        exceptions.extend(failures.into_iter().map(as_body));
    }
    if reader.sign == Sign::Double {
        literals = literals.into_iter().map(|literal| site.classical(literal)).collect();
    }
    Ok(Case { literals, exceptions })
}

/// The case with its exceptions turned into literals by De Morgan's law. If one of them cannot be,
/// it stays one case, and keeps the exceptions that would multiply it too.
pub(super) fn spelled_out(mut case: Case, site: &Site, room: Room) -> Result<Vec<Case>, Blocked> {
    let inside = site.given(&case.literals);
    let (mut left, mut factors) = (Vec::new(), Vec::new());
    for exception in std::mem::take(&mut case.exceptions) {
        match complement::of_body(&exception, &inside) {
            Some(ways) if ways.is_empty() => return Ok(Vec::new()),
            Some(mut ways) if ways.len() == 1 => case.literals.append(&mut ways[0]),
            ways => {
                factors.push(ways);
                left.push(exception);
            }
        }
    }
    let Some(factors) = factors.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(vec![Case { exceptions: left, ..case }]);
    };
    let count = factors.iter().fold(1, |count: usize, ways| count.saturating_mul(ways.len()));
    if room.can_count && factors.len() > 1 && count > MOST_BEFORE_COUNTING {
        return Ok(vec![Case { exceptions: left, ..case }]);
    }
    if count > room.most {
        return Err(Blocked::TooManyRules);
    }
    let alternatives =
        factors.iter().try_fold(vec![case.literals], |so_far, ways| product(&so_far, ways, room.most))?;
    Ok(alternatives.into_iter().map(|literals| Case { literals, exceptions: Vec::new() }).collect())
}
