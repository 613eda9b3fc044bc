//! From selectors and terms to the atoms that they pick.

use crate::error::{Error, Result};
use crate::names::Names;
use elp_io::nearest;
use elp_syntax::mention::{ALL_HIDDEN, ATOMS, MENTIONING};
use elp_syntax::{
    Atom, AtomTable, ParseError, Selector, arguments, distinct, entry, mentions_term, parse_term, predicate, split_list,
};
use indexmap::IndexSet;
use rayon::prelude::*;

/// How many near names are suggested, and among how many atoms they are looked for.
const SUGGESTIONS: usize = 3;
const CANDIDATES: usize = 20_000;
/// Atoms are matched in batches of this many, one batch a task.
const BATCH: usize = 8192;

/// The atoms that a call is about. The three ways to name them add up, and one that matches nothing is
/// an error.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Selectors such as `a`, `-a`, `p(1,"x")`, `p/2` or `p(_,ada)`. An entry may hold several, with commas
    /// between them.
    pub atoms: Vec<String>,
    /// Terms. Every atom is selected that has one among its arguments, at any depth.
    pub mentioning: Vec<String>,
    /// Whether every hidden atom is selected.
    pub all_hidden: bool,
}

impl Selection {
    /// The atoms that these selectors pick, such as `a, p/2`.
    pub fn of(selectors: impl Into<String>) -> Selection {
        Selection { atoms: vec![selectors.into()], ..Selection::default() }
    }

    /// The atoms that have this term among their arguments.
    pub fn mentioning(term: impl Into<String>) -> Selection {
        Selection { mentioning: vec![term.into()], ..Selection::default() }
    }

    /// Whether it names nothing.
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty() && self.mentioning.is_empty() && !self.all_hidden
    }

    /// The terms of `mentioning`, in normal spelling.
    pub(crate) fn terms(&self) -> Result<Vec<String>> {
        let spelled = |term: &String| {
            parse_term(term).map_err(|error| Error::input(format!("`{term}` is not a ground term"), error.hint))
        };
        self.mentioning.iter().map(spelled).collect()
    }

    /// The atoms of the modules that it picks, in the order in which they were named.
    pub(crate) fn pick(&self, modules: &[elp_core::Module], names: &Names) -> Result<Vec<Atom>> {
        self.pick_unless(modules, names, |_| false)
    }

    /// The same, but a term may also stand only in the tuples of costs or the nodes of edges, where forgetting
    /// replaces it.
    pub(crate) fn pick_to_forget(&self, modules: &[elp_core::Module], names: &Names) -> Result<Vec<Atom>> {
        let entries = || modules.iter().flat_map(|module| &module.costs);
        let in_tuples = entry::costs(entries()).flat_map(|cost| split_list(&cost.terms));
        let named = in_tuples.chain(entry::edges(entries()).flat_map(|edge| [edge.from, edge.to]));
        let named: Vec<&str> = if self.mentioning.is_empty() { Vec::new() } else { named.collect() };
        self.pick_unless(modules, names, |term| named.iter().any(|text| mentions_term(text, term)))
    }

    /// A term that no atom mentions is an error, unless it `is_elsewhere`.
    fn pick_unless(
        &self,
        modules: &[elp_core::Module],
        names: &Names,
        is_elsewhere: impl Fn(&str) -> bool,
    ) -> Result<Vec<Atom>> {
        let symbols = &names.symbols;
        if self.is_empty() {
            return Err(Error::input(
                "no atoms are selected",
                format!("pass {}, {} or {ALL_HIDDEN}", ATOMS.with("ATOMS"), MENTIONING.with("TERM")),
            ));
        }
        let all = || modules.iter().flat_map(|module| module.atoms());
        let named = || all().filter(|&atom| !symbols.is_helper(atom));
        let mut atoms = matching(&self.atoms, all(), names)?;
        for term in self.terms()? {
            let before = atoms.len();
            atoms.extend(named().filter(|&atom| mentions_term(symbols.label(atom), &term)));
            if atoms.len() == before && !is_elsewhere(&term) {
                let terms: IndexSet<&str> = named().flat_map(|atom| arguments(symbols.label(atom))).collect();
                return Err(Error::input(format!("no atom mentions `{term}`"), suggestion(&term, terms.into_iter())));
            }
        }
        if self.all_hidden {
            atoms.extend(modules.iter().flat_map(|module| &module.hidden));
        }
        let mut seen = AtomTable::default();
        atoms.retain(|&atom| seen.insert(atom, ()).is_none());
        Ok(atoms)
    }
}

/// The selectors in lists such as `a, p/2`.
pub(crate) fn selectors(lists: &[String]) -> Result<Vec<Selector>> {
    let parsed = |text: &str| {
        text.parse().map_err(|error: ParseError| Error::input(format!("`{text}` is not a selector"), error.hint))
    };
    lists.iter().flat_map(|list| split_list(list)).map(str::trim).map(parsed).collect()
}

/// The atoms among `universe` that the selectors pick, in the selectors' order.
pub(crate) fn matching(lists: &[String], universe: impl Iterator<Item = Atom>, names: &Names) -> Result<Vec<Atom>> {
    let symbols = &names.symbols;
    if lists.is_empty() {
        return Ok(Vec::new());
    }
    let universe = distinct(universe);
    let is_shown_term = |atom: &Atom| symbols.label(*atom).len() != symbols.name(*atom).len();
    let shown_terms: Vec<Atom> = universe.iter().copied().filter(is_shown_term).collect();
    let (mut picked, mut is_picked) = (Vec::new(), AtomTable::default());
    for selector in selectors(lists)? {
        let is_match = |atom: &Atom| {
            selector.matches(symbols.name(*atom)) || is_shown_term(atom) && selector.matches(symbols.label(*atom))
        };
        let found: Vec<Atom> = match &selector {
            Selector::Atom(name) => {
                let itself = symbols.get(name).filter(|atom| universe.binary_search(atom).is_ok());
                itself.into_iter().chain(shown_terms.iter().copied().filter(is_match)).collect()
            }
            _ => universe.par_iter().with_min_len(BATCH).copied().filter(is_match).collect(),
        };
        if found.is_empty() {
            return Err(no_match(&selector, &universe, names));
        }
        picked.extend(found.into_iter().filter(|&atom| is_picked.insert(atom, ()).is_none()));
    }
    Ok(picked)
}

pub(crate) fn suggestion<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> String {
    match nearest(wanted, names.take(CANDIDATES), SUGGESTIONS)[..] {
        [] => "the input has no such names at all".to_string(),
        ref names => format!("the nearest names are `{}`", names.join("`, `")),
    }
}

fn no_match(selector: &Selector, universe: &[Atom], names: &Names) -> Error {
    let symbols = &names.symbols;
    let why = match names.sources.has_numbered() {
        true => {
            "aspif and smodels name only shown atoms, so ground the encoding without its `#show`, or give it as text"
        }
        false => "facts from data files, and atoms that no rule can derive, are gone after grounding",
    };
    let labels = || universe.iter().filter(|&&atom| !symbols.is_helper(atom)).map(|&atom| symbols.label(atom));
    let predicates: IndexSet<(&str, usize)> = labels().map(predicate).collect();
    let wanted = selector.to_string();
    let hint = if predicates.contains(&selector.predicate()) {
        suggestion(&wanted, labels().filter(|label| predicate(label) == selector.predicate()))
    } else {
        let spelled = |&(name, arity): &(&str, usize)| match arity {
            0 => name.to_string(),
            _ => format!("{name}/{arity}"),
        };
        let known: Vec<String> = predicates.iter().map(spelled).collect();
        format!("{}; {why}", suggestion(&wanted, known.iter().map(String::as_str)))
    };
    Error::input(format!("`{wanted}` matches no atom"), hint)
}
