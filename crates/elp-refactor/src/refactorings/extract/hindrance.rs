//! The places at which the helper would not mean what its literals do.

use super::pattern::Pattern;
use super::places::Place;
use crate::body::has_pool;
use crate::clingo_faults;
use crate::codebase::{Codebase, Module};
use crate::program::Program;
use crate::recursion::is_recursive;
use elp_encoding::{Conjunct, Directive, Head, Predicate, Statement, Term};
use indexmap::IndexSet;

/// Why a statement that has the literals stays as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hindrance {
    /// A variable that is local to the literals, or that they call `_`, is needed outside.
    Scope,
    /// They are in a condition, and depend on the head.
    RecursiveCondition,
    /// They are in a condition, and have a pool.
    PoolInCondition,
    /// It matters which ground rules the statement has.
    Grounding,
    /// clingo gets statements of this form wrong.
    ClingoFault,
    /// It is in another `#program` part than the helper.
    OtherPart,
    /// It is in another module, which cannot read the helper or in which the literals mean something else.
    OtherModule,
}

impl Hindrance {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Hindrance::Scope => "scope",
            Hindrance::RecursiveCondition => "recursive-condition",
            Hindrance::PoolInCondition => "pool-in-condition",
            Hindrance::Grounding => "grounding",
            Hindrance::ClingoFault => "clingo-fault",
            Hindrance::OtherPart => "other-part",
            Hindrance::OtherModule => "other-module",
        }
    }

    /// The reason, as a clause.
    pub fn message(self) -> &'static str {
        match self {
            Hindrance::Scope => "the rest of the statement needs a variable that is local or `_` in the literals",
            Hindrance::RecursiveCondition => "they are in a condition, and depend on the statement's own head",
            Hindrance::PoolInCondition => "they are in a condition, and have a pool",
            Hindrance::Grounding => "an external or a theory atom depends on how the statement is grounded",
            Hindrance::ClingoFault => "clingo gets statements of this form wrong, so any change may alter its answers",
            Hindrance::OtherPart => "the helper is in another `#program` part",
            Hindrance::OtherModule => "the helper is in another module, and cannot be shared with this one",
        }
    }
}

impl Pattern {
    pub(super) fn as_statement(&self) -> Statement {
        Statement::new(Head::Constraint, self.conjuncts.clone())
    }

    /// Whether its literals depend on a head of the statement.
    pub(super) fn depends_on(&self, statement: &Statement, program: &Program) -> bool {
        let heads = statement.defines();
        self.conjuncts.iter().flat_map(Conjunct::literals).any(|one| is_recursive(one, &heads, &program.components))
    }

    fn has_pool(&self) -> bool {
        self.conjuncts.iter().flat_map(Conjunct::literals).any(has_pool)
    }
}

/// What stands in the way at one place, wherever the helper is.
///
/// In a body, a defined atom may always stand for its definition (Ferraris 2005). In a condition it is read as the
/// premise of an implication, and may do so only if it is settled before the head.
pub(super) fn at(place: &Place, statement: &Statement, pattern: &Pattern, program: &Program) -> Option<Hindrance> {
    let is_condition = place.element.is_some();
    let is_recursive = pattern.depends_on(statement, program);
    let is_disjunction = matches!(statement.head, Head::Disjunction(_));
    let hindrances = [
        (program.sensitive.must_ground_alike(statement), Hindrance::Grounding),
        (clingo_faults::in_new(statement, program).is_some(), Hindrance::ClingoFault),
        (
            is_recursive && statement.defines().iter().any(|head| program.fragile_disjunction(head).is_some()),
            Hindrance::ClingoFault,
        ),
        (is_condition && is_recursive, Hindrance::RecursiveCondition),
        (is_condition && is_disjunction && pattern.has_pool(), Hindrance::PoolInCondition),
    ];
    hindrances.into_iter().find_map(|(applies, hindrance)| applies.then_some(hindrance))
}

/// Whether the literals mean the same in both modules, and the manifest can hand the helper from one to the other.
pub(super) fn can_share(codebase: &Codebase, modules: [&Module; 2], pattern: &Pattern) -> bool {
    let literals = pattern.as_statement();
    let is_listed = |module: &Module, read: &Predicate| module.inputs.contains(read) || module.outputs.contains(read);
    let is_common = |read: &Predicate| {
        let is_whole = modules.iter().all(|module| is_listed(module, read) && !module.partial.contains(read));
        let is_data = codebase.data.contains(read) && modules.iter().all(|module| !is_listed(module, read));
        let is_defined = |module: &&Module| codebase.statements(module).any(|one| one.defines().contains(read));
        is_whole || (is_data && !modules.iter().any(is_defined))
    };
    let has_one_value = |name: &str| {
        let statements = codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        let values = statements.filter_map(|statement| match statement.directive()? {
            Directive::Const { name: own, value, .. } if own == name => Some(value),
            _ => None,
        });
        values.collect::<IndexSet<&Term>>().len() <= 1
    };
    modules.iter().all(|module| !module.is_program)
        && modules[0].scope == modules[1].scope
        && literals.reads().iter().all(is_common)
        && literals.constants().iter().all(|(name, _)| has_one_value(name))
}
