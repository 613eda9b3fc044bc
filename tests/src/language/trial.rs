//! Whether a rewriting keeps the answers of a case.

use super::{Answers, Case, NoResult, Query, Referee, Rewriter, Rewriting, Trouble};
use elp_encoding::{Encoding, Predicate};
use std::collections::HashMap;
use std::fmt;

const MOST_ANSWERS: usize = 100;
const MOST_KNOWN: usize = 64;
const WITHOUT_PREPROCESSING: &[&str] = &["--eq=0"];

/// What became of a case.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The result has the original's answers on each instance that could be compared.
    Same {
        /// Whether it took no method but `drop`.
        only_drops: bool,
        /// Whether there was any answer set.
        has_answers: bool,
    },
    /// Nothing could be compared.
    Skipped(Skip),
    /// The rewriting is wrong.
    Failed(Failure),
}

/// Why nothing could be compared. Only the first is about the rewriter, and the others are about the original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    /// No predicate can go.
    Kept,
    /// It is unsafe, or has another error.
    Erroneous,
    /// clingo does not end on it.
    Endless,
    /// It has too many answer sets.
    TooMany,
    /// clingo's answers depend on its preprocessing.
    Inconsistent,
    /// Its calls breach the module theorem.
    Breach,
}

/// The sorts of [`Failure`]. Shrinking keeps the sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// The rewriter reports an error, crashes or does not end.
    Broken,
    /// The result cannot be read, or still has a predicate that is said to be gone.
    Malformed,
    /// clingo finds the result unsafe.
    Unsafe,
    /// clingo reports another error in the result.
    Rejected,
    /// clingo does not end on the result, or crashes.
    Hang,
    /// The answers differ.
    Differs,
    /// The answers differ, but not with `--eq=0`.
    Preprocessing,
}

/// A wrong rewriting.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Its sort.
    pub fault: Fault,
    /// The result, if there is one.
    pub result: String,
    /// What is wrong with it.
    pub detail: String,
}

/// A rewriter and its referee.
pub struct Trial {
    rewriter: Rewriter,
    referee: Referee,
    /// The answers to the latest queries about originals. Many results are judged beside the same one.
    known: HashMap<String, Result<Answers, Trouble>>,
}

impl Trial {
    /// A trial of this rewriter.
    pub fn new(rewriter: Rewriter) -> Trial {
        Trial { rewriter, referee: Referee::default(), known: Default::default() }
    }

    /// Rewrites the case, and judges the result.
    pub fn verdict(&mut self, case: &Case) -> Verdict {
        match self.rewriter.rewrite(case) {
            Ok(rewriting) => self.judge(case, &rewriting),
            Err(NoResult::Kept) => Verdict::Skipped(Skip::Kept),
            Err(NoResult::Broken(detail)) => {
                let (text, instance) = (case.text(), Default::default());
                let (calls, most) = (case.calls(), MOST_ANSWERS);
                let query = Query { text: &text, instance: &instance, calls, options: &[], ignored: &[], most };
                match self.referee.answers(query) {
                    Ok(_) => Verdict::Failed(Failure { fault: Fault::Broken, result: String::new(), detail }),
                    Err(trouble) => Verdict::Skipped(skip(&trouble)),
                }
            }
        }
    }

    /// Compares a rewriting with the original on each instance.
    pub fn judge(&mut self, case: &Case, rewriting: &Rewriting) -> Verdict {
        self.judge_ignoring(case, rewriting, &rewriting.gone)
    }

    /// The same, with the atoms of these predicates left out of the answers of both.
    pub fn judge_ignoring(&mut self, case: &Case, rewriting: &Rewriting, ignored: &[Predicate]) -> Verdict {
        let (text, calls) = (case.text(), case.calls());
        let (mut skipped, mut compared) = (Skip::Kept, Vec::new());
        for instance in &case.admitted(&rewriting.waived) {
            let original = Query { text: &text, instance, calls, options: &[], ignored, most: MOST_ANSWERS };
            match self.compare(original, rewriting) {
                Verdict::Same { has_answers, .. } => compared.push(has_answers),
                Verdict::Skipped(reason) => skipped = reason,
                failed @ Verdict::Failed(_) => return failed,
            }
            if skipped == Skip::Endless {
                break;
            }
        }
        match compared.is_empty() {
            true => Verdict::Skipped(skipped),
            false => Verdict::Same { only_drops: rewriting.only_drops, has_answers: compared.contains(&true) },
        }
    }

    fn answers_of_original(&mut self, original: Query) -> Result<Answers, Trouble> {
        let key = format!("{original:?}");
        if let Some(answers) = self.known.get(&key) {
            return answers.clone();
        }
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        let answers = self.referee.answers(original);
        self.known.insert(key, answers.clone());
        answers
    }

    fn compare(&mut self, original: Query, rewriting: &Rewriting) -> Verdict {
        let before = match self.answers_of_original(original) {
            Ok(answers) => answers,
            Err(trouble) => return Verdict::Skipped(skip(&trouble)),
        };
        let result = Query { text: &rewriting.text, most: 8 * MOST_ANSWERS, ..original };
        let Some((fault, detail)) = malformation(rewriting).or_else(|| self.difference(&before, result)) else {
            return Verdict::Same { only_drops: rewriting.only_drops, has_answers: !before.is_empty() };
        };
        match self.excuse(original, &before) {
            Some(reason) => Verdict::Skipped(reason),
            None => Verdict::Failed(Failure { fault, result: rewriting.text.clone(), detail }),
        }
    }

    fn difference(&mut self, before: &Answers, result: Query) -> Option<(Fault, String)> {
        let after = match self.referee.answers(result) {
            Ok(answers) => answers,
            Err(Trouble::Error(message)) if message.contains("unsafe") => return Some((Fault::Unsafe, String::new())),
            Err(Trouble::Error(message)) => return Some((Fault::Rejected, message)),
            Err(Trouble::Hang) => return Some((Fault::Hang, String::new())),
            Err(Trouble::TooMany) => return Some((Fault::Differs, "the result has far more answers".to_string())),
        };
        let answer = before.symmetric_difference(&after).min_by_key(|answer| (answer.call, answer.atoms.len()))?;
        let owner = if before.contains(answer) { "original" } else { "result" };
        let plainly = self.referee.answers(Query { options: WITHOUT_PREPROCESSING, ..result });
        let fault = if plainly.as_ref() == Ok(before) { Fault::Preprocessing } else { Fault::Differs };
        Some((fault, format!("only the {owner} has {answer}")))
    }

    /// Why the original's answers are no standard. This costs time, so it is asked only after a difference.
    fn excuse(&mut self, original: Query, before: &Answers) -> Option<Skip> {
        if self.referee.answers(Query { options: WITHOUT_PREPROCESSING, ..original }).as_ref() != Ok(before) {
            return Some(Skip::Inconsistent);
        }
        (original.calls.len() > 1 && self.referee.breach(original) != Ok(None)).then_some(Skip::Breach)
    }
}

fn skip(trouble: &Trouble) -> Skip {
    match trouble {
        Trouble::Error(message) if message.contains("redefinition") => Skip::Breach,
        Trouble::Error(_) => Skip::Erroneous,
        Trouble::Hang => Skip::Endless,
        Trouble::TooMany => Skip::TooMany,
    }
}

fn malformation(rewriting: &Rewriting) -> Option<(Fault, String)> {
    let encoding = match Encoding::parse(&rewriting.text) {
        Ok(encoding) => encoding,
        Err(error) => return Some((Fault::Malformed, error.to_string())),
    };
    let mut mentioned = encoding.statements().iter().flat_map(|statement| statement.predicates(|_| true));
    let left = mentioned.find(|predicate| rewriting.gone.contains(predicate))?;
    Some((Fault::Malformed, format!("it still has {left}")))
}

/// On one line.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let statements: Vec<&str> = self.result.lines().filter(|line| !line.starts_with("#theory")).collect();
        write!(f, "gives `{}` {}", statements.join(" "), self.detail)
    }
}
