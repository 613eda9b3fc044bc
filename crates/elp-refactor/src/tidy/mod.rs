//! Simplifying a new statement until it reads as a person would have written it.
//!
//! Each step keeps the meaning on every instance. `literals` drops what is true or said twice,
//! `equations` substitutes equalities away, `witnesses` drops a variable that another stands
//! for, `forms` picks the plainest form of a head or a
//! conjunct, and `names` names the variables. What the author wrote changes only where it must.
//!
//! Each rule says when it is right. Three conditions hold for all of them:
//!
//! - What is known of a variable, such as that it is a number, may come only from literals that the step leaves as
//!   they are. A literal cannot vouch for its own simplification.
//! - A term may have no value or several, and so may a constant. `values` tells which have exactly one.
//! - Where the statement `Work::must_ground_alike`, a step may use only what the grounder evaluates too. It does
//!   not see that `a, not a` is false.

mod equations;
mod forms;
mod literals;
mod names;
mod subsumed;
mod witnesses;

pub use names::{finished, free_name};
pub use subsumed::remove_subsumed;

use crate::body::Body;
use crate::program::Program;
use crate::site::Site;
use crate::values::Known;
use elp_encoding::{Atom, Conjunct, Head, Literal, LiteralKind, Sign, Statement, Term, Variables};

/// What one step did.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    None,
    Changed,
    /// The conjunction can never hold.
    Void,
}

/// A statement that is being tidied, and what holds around it.
struct Work<'a> {
    statement: Statement,
    program: &'a Program<'a>,
    /// The variables that belong to another statement, and must stay.
    fixed: Variables,
    /// What is known of those.
    known: Known<'a>,
    /// Whether the statement is whole. A body on its way into a reader cannot tell what is on a cycle.
    is_whole: bool,
    /// Whether it matters which ground rules the statement has, as it does for an external or a theory atom.
    must_ground_alike: bool,
}

impl Work<'_> {
    /// Whether the statement can still apply.
    fn run(&mut self) -> bool {
        let steps = [
            Work::simplify_body,
            Work::substitute_in_body,
            Work::simplify_elements,
            Work::substitute_in_elements,
            Work::reform,
            Work::use_witnesses,
        ];
        'again: loop {
            for step in steps {
                match step(self) {
                    Effect::None => {}
                    Effect::Changed => continue 'again,
                    Effect::Void => return false,
                }
            }
            return true;
        }
    }

    fn plain_literals(&self) -> Vec<&Literal> {
        let plain = self.statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
        plain.flat_map(Conjunct::literals).collect()
    }

    fn site(&self) -> Site<'_> {
        let mut site = Site::in_body(self.program, &self.statement, &[]);
        site.known = self.known.clone().given_body(&self.statement.body, &self.program.numeric);
        site
    }
}

/// The statement simplified, or `None` if it says nothing.
pub fn statement(statement: Statement, program: &Program) -> Option<Statement> {
    let known = Known::nothing(&program.constants);
    let must_ground_alike = program.sensitive.must_ground_alike(&statement);
    let mut work = Work { statement, program, fixed: Variables::default(), known, is_whole: true, must_ground_alike };
    work.run().then_some(work.statement)
}

/// A body of a definition simplified for the site, or `None` if it cannot hold there.
pub fn body(mut body: Body, site: &Site) -> Option<Body> {
    // A first literal of the author's binds the variables that are given, so that safety can be tested.
    let used = Term::variables_of(body.iter().flat_map(Conjunct::outer_terms));
    let fixed: Variables = used.into_iter().filter(|name| site.outside.contains(name)).collect();
    let atom = Atom::new("", fixed.iter().map(Term::variable).collect());
    let given = Literal { sign: Sign::Positive, kind: LiteralKind::Atom(atom), span: elp_encoding::Span::new(0, 1) };
    body.insert(0, Conjunct::Literal(given));
    let statement = Statement::new(Head::Constraint, body);
    let (program, known, must_ground_alike) = (site.program, site.known.clone(), site.must_ground_alike);
    let mut work = Work { statement, program, fixed, known, is_whole: false, must_ground_alike };
    work.run().then(|| work.statement.body.split_off(1))
}
