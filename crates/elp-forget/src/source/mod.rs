//! Forgetting predicates in an encoding as it is written, for every instance.
//!
//! An instance is any set of facts over the input predicates. The result has the answer sets and the
//! costs of the original on each, less the forgotten predicates.
//!
//! ```
//! use elp_encoding::{Encoding, Predicate};
//! use elp_forget::source::{File, Outside, forget};
//!
//! let encoding = Encoding::parse("has(N) :- colour(N,C).\n:- node(N), not has(N).\n")?;
//! let result = forget(&[File::new(&encoding)], &[Predicate::new("has", 1)], &Outside::default())?;
//! assert_eq!(result.texts, [":- node(N), not colour(N,_).\n"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `order` picks the next predicate, and `draft` the `methods` for its `plan`. The editing is that of `elp-refactor`.

mod calls;
mod cases;
mod computed;
mod draft;
mod drawback;
mod methods;
mod obstacle;
mod order;
mod plan;
mod readers;
mod refactoring;

pub use drawback::Drawback;
pub use elp_refactor::{Citation, File, Finding, Module, Move, Outside, Part, Position, Unmovable, parts_of};
pub use methods::Method;
pub use obstacle::{Obstacle, Reason, TooManyRules};
pub use refactoring::{Forgetting, Refusal, forget_predicates, forget_within_growth};

use elp_encoding::Predicate;
use elp_refactor::limits::Patience;
use elp_refactor::program::Program;
use elp_refactor::prose::Names;

/// What the files do not say themselves.
#[deprecated(note = "use `Outside`")]
pub type Surroundings = Outside;

/// Files, and the modules that they make up.
#[deprecated(note = "use `elp_refactor::Codebase`")]
pub type System = elp_refactor::Codebase;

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

/// Forgets each of the predicates that can go, from texts that are no modules.
///
/// If the result fails its last check, the texts stay as they were, and all is kept for [`Reason::OurFault`].
pub fn forget(files: &[File], predicates: &[Predicate], outside: &Outside) -> Result<Rewritten, TooManyRules> {
    let original = Program::new(files, outside, predicates);
    let statements_before = original.statement_count();
    let order::Outcome { program, forgotten, mut kept, mut remarks, .. } =
        order::forget(original, predicates, &[], None)?;
    let forgotten: Vec<Removal> = forgotten.into_iter().map(|measured| measured.removal).collect();
    let gone = Names::new(forgotten.iter().map(|removal| &removal.predicate));
    let old_texts = || files.iter().map(|file| file.encoding.text().to_string()).collect::<Vec<String>>();
    let mut texts = old_texts();
    for (file, successors) in program.successors() {
        match elp_refactor::replaced(files[file].encoding, &successors, &gone) {
            Ok(encoding) => texts[file] = encoding.text().to_string(),
            Err(flaw) => {
                let position = Position { file, offset: flaw.offset };
                let obstacle = Obstacle { reason: Reason::OurFault, position, statement: flaw.description };
                kept.extend(forgotten.iter().map(|removal| (removal.predicate.clone(), obstacle.clone())));
                let (texts, statements) = (old_texts(), [statements_before; 2]);
                return Ok(Rewritten { texts, forgotten: Vec::new(), kept, remarks: Vec::new(), statements });
            }
        }
    }
    let of_scripts = remarks.extract_if(.., |remark| matches!(remark, Remark::Script(_))).collect::<Vec<Remark>>();
    remarks.extend(comments_naming(&gone, texts.iter().map(String::as_str)).into_iter().chain(of_scripts));
    Ok(Rewritten { texts, forgotten, kept, remarks, statements: [statements_before, program.statement_count()] })
}

/// Each comment of the new texts that names a predicate which is gone.
fn comments_naming<'a>(gone: &Names, texts: impl Iterator<Item = &'a str>) -> Vec<Remark> {
    let mut remarks = Vec::new();
    for (file, text) in texts.enumerate() {
        let remark =
            |(predicate, offset): (&Predicate, usize)| Remark::Comment(predicate.clone(), Position { file, offset });
        remarks.extend(gone.in_comments(text).into_iter().map(remark));
    }
    remarks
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

/// The prospect of each predicate. Unless `outside` sets a limit, the work on each is in proportion to its
/// statements, so one with a very large result is [`Prospect::TooLarge`] and may still go when it is named.
pub fn prospects(files: &[File], predicates: &[Predicate], outside: &Outside) -> Vec<Prospect> {
    prospects_with_hidden(files, predicates, &[], outside)
}

/// The prospects of the `named` predicates and then of the `hidden` ones, as [`forget_predicates`] treats them.
pub fn prospects_with_hidden(
    files: &[File],
    named: &[Predicate],
    hidden: &[Predicate],
    outside: &Outside,
) -> Vec<Prospect> {
    forecasts(files, named, hidden, outside).into_iter().map(|forecast| forecast.prospect).collect()
}

/// A [`Prospect`], with what it does to the length of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// Whether the predicate can go.
    pub prospect: Prospect,
    /// If it can: the tokens of the statements that name it, and of those that take their place.
    pub tokens: Option<[usize; 2]>,
    /// If it can, and the text gets no longer: why it may be worth keeping all the same.
    pub drawback: Option<Drawback>,
}

/// As [`prospects_with_hidden`], with the lengths.
pub fn forecasts(files: &[File], named: &[Predicate], hidden: &[Predicate], outside: &Outside) -> Vec<Forecast> {
    let program = Program::new(files, outside, named);
    let critic = drawback::Critic::new(&program, files, named.iter().chain(hidden));
    let without_length = |prospect| Forecast { prospect, tokens: None, drawback: None };
    let forecast = |predicate| match plan::Plan::new(&program, predicate, Patience::Quick) {
        Ok(plan) => {
            let plan::Measured { removal, tokens } = plan.measured(&program);
            let drawback = is_within_growth(tokens, 0).then(|| critic.drawback(&plan)).flatten();
            Forecast { prospect: Prospect::Goes(removal), tokens: Some(tokens), drawback }
        }
        Err(obstacle::Failure::Obstacle(obstacle)) => without_length(Prospect::Stays(obstacle)),
        Err(obstacle::Failure::TooManyRules(limit)) => without_length(Prospect::TooLarge(limit)),
    };
    named.iter().chain(hidden).map(forecast).collect()
}

/// Whether the second number of tokens exceeds the first by at most this many percent.
pub fn is_within_growth([before, after]: [usize; 2], percent: u32) -> bool {
    100 * after as u128 <= (100 + u128::from(percent)) * before as u128
}
