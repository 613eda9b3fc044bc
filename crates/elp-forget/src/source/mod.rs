//! Forgetting predicates in an encoding as it is written, for every instance.
//!
//! An instance is any set of facts over the input predicates. The result has the answer sets and the
//! costs of the original on each, less the forgotten predicates.
//!
//! ```
//! use elp_encoding::{Encoding, Predicate};
//! use elp_forget::source::{File, Surroundings, forget};
//!
//! let encoding = Encoding::parse("has(N) :- colour(N,C).\n:- node(N), not has(N).\n")?;
//! let result = forget(&[File::new(&encoding)], &[Predicate::new("has", 1)], &Surroundings::default())?;
//! assert_eq!(result.texts, [":- node(N), not colour(N,_).\n"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`order`] picks the next predicate, and [`plan`] the [`methods`] for it. Each new statement is
//! simplified by [`tidy`]. At the end [`text`] edits the files, where all else stays as it was.
//! [`modules`] checks and regroups modules by their predicates.

mod cases;
mod clingo_faults;
mod complement;
mod constants;
mod definition;
mod fresh;
mod guard;
mod limits;
mod linear;
mod methods;
mod modules;
mod numbers;
mod obstacle;
mod order;
mod parts;
mod plan;
mod program;
mod readers;
mod script;
mod sensitive;
mod site;
mod text;
mod tidy;
mod values;

pub use methods::Method;
pub use modules::{Citation, Finding, Module, Move, System, Unmovable};
pub use obstacle::{Obstacle, Position, Reason, TooManyRules};
pub use parts::{Part, parts_of};

use elp_core::Account;
use elp_encoding::{Encoding, Predicate, Term};
use indexmap::IndexSet;
use program::Program;

/// One text of the program.
#[derive(Clone, Debug)]
pub struct File<'a> {
    /// Its tree.
    pub encoding: &'a Encoding,
    /// The part that it starts in. An included file starts in the part of its `#include`.
    pub part: Part,
    /// Files with the same number are shown together: a `#show` in one hides the atoms of all.
    pub audience: usize,
}

impl<'a> File<'a> {
    /// A file that starts in `base`.
    pub fn new(encoding: &'a Encoding) -> File<'a> {
        File { encoding, part: Part::default(), audience: 0 }
    }
}

/// What the files do not say themselves.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// The predicates that an instance may give facts for, besides those that no rule defines.
    pub data: IndexSet<Predicate>,
    /// The predicates that are grounded as externals, besides those of an `#external`.
    pub externals: IndexSet<Predicate>,
    /// The predicates that a module speaks for. An `#external` without a value only says that another reads one.
    pub outputs: IndexSet<Predicate>,
    /// The constants that get their values elsewhere.
    pub constants: Vec<(String, Term)>,
    /// The limit on statements and elements, of which a long one counts as several. The default is 100,000 plus
    /// ten times the input's.
    pub max_rules: Option<usize>,
}

/// A predicate that can go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Removal {
    /// The predicate.
    pub predicate: Predicate,
    /// The methods that it takes.
    pub methods: Vec<Method>,
    /// How many statements mention it.
    pub statements_before: usize,
    /// How many take their place.
    pub statements_after: usize,
}

/// Something that the author should look at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// A `#heuristic` or `#project` on the predicate went with it.
    SteeringDropped(Predicate, Position),
    /// A comment still names the predicate. The position is in the new text.
    Comment(Predicate, Position),
    /// This script may use a forgotten predicate, though it names none.
    Script(Position),
}

/// The result of [`forget`].
#[derive(Clone, Debug)]
pub struct Rewritten {
    /// The new text of each file.
    pub texts: Vec<String>,
    /// The predicates that are gone, in the order in which they went.
    pub forgotten: Vec<Removal>,
    /// Those that cannot go.
    pub kept: Vec<(Predicate, Obstacle)>,
    /// What the author should look at.
    pub remarks: Vec<Remark>,
    /// How many statements there were, and how many there are.
    pub statements: [usize; 2],
}

/// What the files take and give, with what their surroundings add.
pub fn account(files: &[File], surroundings: &Surroundings) -> Account {
    program::account(&files.iter().flat_map(|file| file.encoding.statements()).collect::<Vec<_>>(), surroundings)
}

/// The constants that a rewriting takes to stay numbers when they are overridden.
pub fn numeric_constants(account: &Account) -> Vec<String> {
    let constants = constants::Constants::new(account.constants.clone());
    account.constants.values.keys().filter(|name| constants.is_number(name)).cloned().collect()
}

/// Forgets each of the predicates that can go.
pub fn forget(
    files: &[File],
    predicates: &[Predicate],
    surroundings: &Surroundings,
) -> Result<Rewritten, TooManyRules> {
    forget_with_hidden(files, predicates, &[], surroundings)
}

/// Forgets each of the `named` predicates that can go, and those of the `hidden` ones that go readily. A hidden one
/// stays if it is presumed to be an input, or if its result would be very large.
///
/// If the result fails its last check, the texts stay as they were, and all is kept for [`Reason::OurFault`].
pub fn forget_with_hidden(
    files: &[File],
    named: &[Predicate],
    hidden: &[Predicate],
    surroundings: &Surroundings,
) -> Result<Rewritten, TooManyRules> {
    let original = Program::new(files, surroundings, named);
    let statements_before = original.statement_count();
    let order::Outcome { program, forgotten, mut kept, mut remarks } = order::forget(original, named, hidden)?;
    let gone: Vec<&Predicate> = forgotten.iter().map(|removal| &removal.predicate).collect();
    let texts = match text::rewritten(files, &program, &gone) {
        Ok(texts) => texts,
        Err(obstacle) => {
            kept.extend(gone.into_iter().map(|predicate| (predicate.clone(), obstacle.clone())));
            let texts = files.iter().map(|file| file.encoding.text().to_string()).collect();
            let statements = [statements_before; 2];
            return Ok(Rewritten { texts, forgotten: Vec::new(), kept, remarks: Vec::new(), statements });
        }
    };
    remarks.extend(text::naming_comments(&texts, &gone));
    remarks
        .extend(program.scripts().filter(|_| !gone.is_empty()).map(|(slot, _)| Remark::Script(program.position(slot))));
    Ok(Rewritten { texts, forgotten, kept, remarks, statements: [statements_before, program.statement_count()] })
}

/// What forgetting one predicate by itself would come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prospect {
    /// It can go.
    Goes(Removal),
    /// It cannot.
    Stays(Obstacle),
    /// The result would be too large.
    TooLarge(TooManyRules),
}

/// The prospect of each predicate. Unless the surroundings set a limit, the work on each is in proportion to its
/// statements, so one with a very large result is [`Prospect::TooLarge`] and may still go when it is named.
pub fn prospects(files: &[File], predicates: &[Predicate], surroundings: &Surroundings) -> Vec<Prospect> {
    prospects_with_hidden(files, predicates, &[], surroundings)
}

/// The prospects of the `named` predicates and then of the `hidden` ones, as [`forget_with_hidden`] treats them.
pub fn prospects_with_hidden(
    files: &[File],
    named: &[Predicate],
    hidden: &[Predicate],
    surroundings: &Surroundings,
) -> Vec<Prospect> {
    let program = Program::new(files, surroundings, named);
    let prospect = |predicate| match plan::Plan::new(&program, predicate, limits::Patience::Quick) {
        Ok(plan) => Prospect::Goes(plan.removal),
        Err(plan::Failure::Obstacle(obstacle)) => Prospect::Stays(obstacle),
        Err(plan::Failure::TooManyRules(limit)) => Prospect::TooLarge(limit),
    };
    named.iter().chain(hidden).map(prospect).collect()
}
