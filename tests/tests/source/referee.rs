//! Running a rewriting, and asking clingo what the text before and after it means.

use elp_encoding::{Encoding, Predicate};
use elp_forget::source::{File, Outside, Rewritten, forget};
use std::collections::BTreeSet;

/// Each answer set with its costs.
pub type Meaning = BTreeSet<(Vec<String>, String)>;

pub fn predicates(list: &str) -> Vec<Predicate> {
    let predicate = |text: &str| text.split_once('/').map(|(name, arity)| Predicate::new(name, arity.parse().unwrap()));
    list.split_whitespace().map(|text| predicate(text).unwrap()).collect()
}

pub fn rewritten(text: &str, gone: &[Predicate]) -> Rewritten {
    let encoding = Encoding::parse(text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
    forget(&[File::new(&encoding)], gone, &Outside::default()).unwrap()
}

/// What clingo makes of the text with these instances, less the predicates that are gone. It fails on
/// an unsafe text. `None` if there are more than `most` answer sets.
pub fn meaning(text: &str, instances: &str, gone: &[Predicate], most: usize) -> Option<Meaning> {
    // A level at which nothing can cost would be left out.
    let program = format!("{text}\n#program base.\n{instances}\n:~ . [0@0,level]\n:~ . [0@1,level]\n");
    let arguments = [&(most + 1).to_string(), "-V0", "--quiet=0,0", "--opt-mode=enum", "--eq=0", "-Wnone"];
    let output = elp_tests::clingo::required().run(&arguments, &program);
    let lines: Vec<&str> = output.lines().collect();
    assert!(
        lines.iter().any(|line| line.ends_with("SATISFIABLE") || *line == "OPTIMUM FOUND"),
        "{output}\nfor\n{program}"
    );
    let is_kept = |atom: &&str| {
        let (name, arity) = elp_syntax::predicate(atom);
        gone.iter().all(|predicate| (predicate.name.as_str(), predicate.arity) != (name, arity))
    };
    let models: Vec<&[&str]> = lines.windows(2).filter(|pair| pair[1].starts_with("Optimization:")).collect();
    let entry = |pair: &&[&str]| {
        let atoms: BTreeSet<&str> = pair[0].split_whitespace().filter(is_kept).collect();
        (atoms.into_iter().map(str::to_string).collect(), pair[1].to_string())
    };
    (models.len() <= most).then(|| models.iter().map(entry).collect())
}

#[track_caller]
pub fn assert_same(before: &Meaning, after: Option<Meaning>, story: &str) {
    let after = after.unwrap_or_else(|| panic!("the result has more answer sets\n{story}"));
    if let Some(model) = before.symmetric_difference(&after).min_by_key(|model| model.0.len()) {
        panic!("only the {} has {model:?}\n{story}", if before.contains(model) { "original" } else { "result" });
    }
}

#[track_caller]
pub fn assert_gone(text: &str, gone: &[Predicate]) {
    for statement in Encoding::parse(text).unwrap().statements() {
        assert!(gone.iter().all(|predicate| !statement.predicates(|_| true).contains(predicate)), "{text}");
    }
}
