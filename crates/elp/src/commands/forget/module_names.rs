//! Taking the terms of `mentioning` out of the names of modules, and so of their files.
//!
//! With `cem`, the modules `cem`, `plan-cem` and `planCem2` become `anonymous`, `plan-anonymous` and
//! `plananonymous2`. Names are compared word by word, in any case.

use crate::call::Call;
use crate::error::Result;
use crate::selection::Selection;
use elp_core::{Declaration, Module, System};
use elp_syntax::arguments;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// What stands in for a term. The second is for the term that is spelled like the first.
const STAND_INS: [&str; 2] = ["anonymous", "unnamed"];
/// A shorter term is part of too many other words to warn of.
const TELLING_LENGTH: usize = 3;

/// A module that was named after a forgotten term.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct RenamedModule {
    /// The name that it had, also in the moves of reconfiguration.
    pub from: String,
    /// Its name in the result, and that of its file.
    pub to: String,
}

/// The words of a name. One ends at punctuation, between letters and digits, and before a capital in `camelCase`.
fn words(name: &str) -> Vec<Range<usize>> {
    let (mut words, mut last): (Vec<Range<usize>>, char) = (Vec::new(), ' ');
    for (at, next) in name.char_indices() {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == next.is_numeric()
            && !(last.is_lowercase() && next.is_uppercase());
        match words.last_mut() {
            _ if !next.is_alphanumeric() => {}
            Some(word) if goes_on => word.end = at + next.len_utf8(),
            _ => words.push(at..at + next.len_utf8()),
        }
        last = next;
    }
    words
}

/// The letters and digits in lower case, so that `"Ada Byron"` and `ada_byron` are alike.
fn letters(text: &str) -> String {
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The spellings that give the terms away: each term, and the names among its arguments, as `ada` in `staff(ada,2)`.
fn spellings(mut terms: Vec<String>) -> FxHashSet<String> {
    let mut spellings = FxHashSet::default();
    while let Some(term) = terms.pop() {
        spellings.insert(letters(&term));
        if !term.starts_with('"') {
            terms.extend(arguments(&term).filter(|inner| inner.parse::<i64>().is_err()).map(str::to_string));
        }
    }
    spellings.remove("");
    spellings
}

/// The name with the stand-in for each run of words that is one of the spellings.
fn replaced(name: &str, spellings: &FxHashSet<String>, stand_in: &str) -> String {
    let words = words(name);
    let (mut result, mut copied) = (String::new(), 0);
    for (at, first) in words.iter().enumerate() {
        let ends_run = |last: &&Range<usize>| spellings.contains(&letters(&name[first.start..last.end]));
        if let Some(last) = words[at..].iter().rfind(ends_run).filter(|_| first.start >= copied) {
            result.extend([&name[copied..first.start], stand_in]);
            copied = last.end;
        }
    }
    result + &name[copied..]
}

/// The system with no module named after a term of the selection, and the changes.
pub(super) fn remove(call: &Call, system: System, selection: &Selection) -> Result<(System, Vec<RenamedModule>)> {
    let spellings = spellings(selection.terms()?);
    if spellings.is_empty() {
        return Ok((system, Vec::new()));
    }
    let stand_in = STAND_INS[usize::from(spellings.contains(STAND_INS[0]))];
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    let mut taken: FxHashSet<String> = modules.iter().map(|module| module.name.clone()).collect();
    let mut renamed = Vec::new();
    for module in &mut modules {
        let plain = replaced(&module.name, &spellings, stand_in);
        let rest = replaced(&module.name, &spellings, " ").to_lowercase();
        if plain != module.name {
            let numbers = (2usize..).filter(|number| !spellings.contains(&number.to_string()));
            let mut names = std::iter::once(plain.clone()).chain(numbers.map(|number| format!("{plain}_{number}")));
            let to = names.find(|name| taken.insert(name.clone())).expect("the numbers do not end");
            renamed.push(RenamedModule { from: std::mem::replace(&mut module.name, to.clone()), to });
        }
        let telling = spellings.iter().filter(|spelling| spelling.len() >= TELLING_LENGTH);
        if let Some(spelling) = telling.filter(|spelling| rest.contains(*spelling)).min() {
            let name = &module.name;
            call.warn(format!("the module `{name}` has `{spelling}` within a word; rename it if that is no accident"));
        }
    }
    Ok((System::new(modules).expect("the join depends on names only in that they differ"), renamed))
}

#[cfg(test)]
mod tests {
    use super::{replaced, spellings};

    #[test]
    fn a_term_is_found_however_a_name_joins_its_words() {
        for (term, name, expected) in [
            ("cem", "Cem", "X"),
            ("cem", "ada+cem:step(1)", "ada+X:step(1)"),
            ("cem", "planCem2", "planX2"),
            ("cem", "placement", "placement"),
            ("\"Ada Byron\"", "of_ada-byron", "of_X"),
            ("\"Zoë\"", "ZOË.zoë", "X.X"),
            ("staff(ada,2)", "ada_2", "X_2"),
            ("e17", "e17-e170", "X-e170"),
        ] {
            assert_eq!(replaced(name, &spellings(vec![term.to_string()]), "X"), expected);
        }
    }
}
