//! Why a predicate cannot go.

use elp_encoding::Predicate;
use elp_refactor::Position;
use elp_refactor::clingo_faults::Fault;
use elp_refactor::limits::TooLarge;
use elp_refactor::sensitive::Stake;

/// The statement in the way, and why it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// Why.
    pub reason: Reason,
    /// Where the statement stands, or the one that it was made from.
    pub position: Position,
    /// The statement, as the predicates that went before have left it.
    pub statement: String,
}

/// The sorts of [`Obstacle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The instance gives its atoms.
    Input,
    /// It is chosen, and no other predicate holds the choice.
    Guess,
    /// Its rules read it.
    Recursion,
    /// Its definition has an aggregate, or needs one, and would land in a condition.
    AggregateInCondition,
    /// It is read in a condition on a positive cycle, where its definition would mean something else.
    ConditionOnCycle,
    /// Its definition reads a theory atom.
    TheoryAtom,
    /// A script names it.
    Script,
    /// It is defined and read in different calls of the grounder.
    OtherCall,
    /// It bears on which externals exist or keep their value, and the instance does not settle it.
    External,
    /// A variable of the result would be unsafe.
    Unsafe,
    /// A rule that names it has two local variables of one name, which clingo takes for one.
    TiedVariables,
    /// It would change a recursive disjunction that clingo may ground wrongly.
    RecursiveDisjunction,
    /// It has rules, and a sign that the instance may give atoms too. It goes only if it is named.
    PresumedInput,
    /// It would make a recursive choice that clasp may solve wrongly.
    RecursiveChoice,
    /// It would change an aggregate without bounds in a head, which may have a tuple that clingo ignores.
    IgnoredTuple,
    /// It would change a `#sum+` in a head whose weight may be negative.
    NegativeWeight,
    /// It would change or make a condition in a theory atom, with a term that may have no value.
    TheoryCondition,
    /// It would change or make comparisons from which clingo infers wrong bounds, or never stops inferring.
    Comparisons,
    /// It bears on a theory atom that stands in a body, and the instance does not settle it.
    SharedTheoryAtom,
    /// A name in its definition is also a parameter of a part that reads it.
    CapturedName,
    /// It stands beside a constant that an `@` function computes.
    ComputedConstant,
    /// It stands in a statement that calls an `@` function, and the user has not named it.
    FunctionCall,
    /// The program is for telingo.
    Telingo,
    /// The program is for eclingo.
    Eclingo,
    /// Nobody named it, and its result would be very large.
    TooLarge,
    /// The result failed its last check.
    OurFault,
    /// Nobody named it, and its statements would grow by more than was allowed.
    Growth,
    /// It would change or make a disjunct with an interval whose bound has a local variable.
    DisjunctInterval,
}

impl Reason {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Reason::Input | Reason::PresumedInput => "input",
            Reason::Guess => "guess",
            Reason::Recursion => "recursion",
            Reason::AggregateInCondition => "aggregate-in-condition",
            Reason::ConditionOnCycle => "condition-on-cycle",
            Reason::TheoryAtom => "theory-atom",
            Reason::Script => "script",
            Reason::OtherCall => "other-call",
            Reason::External => "external",
            Reason::Unsafe => "unsafe",
            Reason::TiedVariables => "tied-variables",
            Reason::RecursiveDisjunction => "recursive-disjunction",
            Reason::DisjunctInterval => "disjunct-interval",
            Reason::RecursiveChoice => "recursive-choice",
            Reason::IgnoredTuple => "ignored-tuple",
            Reason::NegativeWeight => "negative-weight",
            Reason::TheoryCondition => "theory-condition",
            Reason::Comparisons => "comparisons",
            Reason::SharedTheoryAtom => "shared-theory-atom",
            Reason::CapturedName => "captured-name",
            Reason::ComputedConstant => "computed-constant",
            Reason::FunctionCall => "function-call",
            Reason::Telingo | Reason::Eclingo => "dialect",
            Reason::TooLarge => "limit",
            Reason::OurFault => "fault",
            Reason::Growth => "growth",
        }
    }

    /// What it means, in words that follow the name of the predicate.
    pub fn message(self) -> &'static str {
        match self {
            Reason::Input => "is an input: the instance gives its atoms, and no rule can stand for them",
            Reason::PresumedInput => "looks like an input, though it has rules, and so goes only if it is named",
            Reason::Guess => "is a guess, and no other predicate copies it",
            Reason::Recursion => "is recursive, and recursion needs a predicate",
            Reason::AggregateInCondition => "would need an aggregate inside a condition, where none can stand",
            Reason::ConditionOnCycle => {
                "is read in a condition on a positive cycle, where its definition would mean something else"
            }
            Reason::TheoryAtom => "is defined by a theory atom, whose meaning lies outside the program",
            Reason::Script => "is named in a script, which may use it",
            Reason::OtherCall => "may be defined and read in different calls of the grounder",
            Reason::External => {
                "decides which externals exist or keep their value, and that depends on what the grounder can evaluate"
            }
            Reason::RecursiveDisjunction => {
                "would change a recursive disjunction with a condition or a pool, or an aggregate on its cycle, which clingo does not ground reliably"
            }
            Reason::DisjunctInterval => {
                "would change a disjunct with a local variable in an interval, of which clingo takes only the first value"
            }
            Reason::RecursiveChoice => {
                "would change a recursive choice that has a condition or stands beside a disjunction, which clingo does not solve reliably"
            }
            Reason::Comparisons => "would bring comparisons together from which clingo does not infer bounds reliably",
            Reason::IgnoredTuple => {
                "would change a head aggregate without bounds whose weight may be no number or whose tuple may have no value, which clingo does not ground reliably"
            }
            Reason::NegativeWeight => {
                "would change a `#sum+` in a head whose weight may be negative, which clingo counts there as `#sum` does"
            }
            Reason::TheoryCondition => {
                "would leave a term that may have no value in the condition of a theory atom, for which clingo drops the whole rule"
            }
            Reason::SharedTheoryAtom => {
                "bears on a theory atom in a body, whose meaning depends on which ground rules have that theory atom"
            }
            Reason::CapturedName => {
                "has a name in its definition that would be captured by a parameter of the reader's part"
            }
            Reason::ComputedConstant => {
                "stands beside a constant that an `@` function computes, which may have several values"
            }
            Reason::FunctionCall => {
                "stands beside a call of an `@` function, which may give another value each time, and so goes only if it is named"
            }
            Reason::Telingo => "is in a telingo program, which reads predicates at other times, as in `'p`",
            Reason::Eclingo => "is in an eclingo program, which reads predicates inside `&k` and `&m`",
            Reason::TooLarge => "would make the text very much longer",
            Reason::Growth => "would make the text longer than is allowed",
            Reason::OurFault => "was rewritten wrongly, which is a fault in elp",
            Reason::Unsafe => "binds a variable that its definition would leave unsafe",
            Reason::TiedVariables => {
                "stands in a rule where clingo takes a local variable of the choice and one of an aggregate for the same"
            }
        }
    }
}

/// The result would pass the limit on rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the limit of {limit} rules was reached while forgetting `{predicate}`")]
pub struct TooManyRules {
    /// The predicate at hand.
    pub predicate: Predicate,
    /// The limit.
    pub limit: usize,
}

/// Why one statement cannot be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Blocked {
    By(Reason),
    TooManyRules,
}

impl From<Reason> for Blocked {
    fn from(reason: Reason) -> Blocked {
        Blocked::By(reason)
    }
}

impl From<TooLarge> for Blocked {
    fn from(_: TooLarge) -> Blocked {
        Blocked::TooManyRules
    }
}

impl From<Fault> for Reason {
    fn from(fault: Fault) -> Reason {
        match fault {
            Fault::RecursiveDisjunction => Reason::RecursiveDisjunction,
            Fault::RecursiveChoice => Reason::RecursiveChoice,
            Fault::IgnoredTuple => Reason::IgnoredTuple,
            Fault::NegativeWeight => Reason::NegativeWeight,
            Fault::TheoryCondition => Reason::TheoryCondition,
            Fault::Comparisons => Reason::Comparisons,
            Fault::DisjunctInterval => Reason::DisjunctInterval,
        }
    }
}

impl From<Stake> for Reason {
    fn from(stake: Stake) -> Reason {
        match stake {
            Stake::External => Reason::External,
            Stake::TheoryAtom => Reason::SharedTheoryAtom,
        }
    }
}

/// Why there is no plan for a predicate.
pub(super) enum Failure {
    Obstacle(Obstacle),
    TooManyRules(TooManyRules),
}
