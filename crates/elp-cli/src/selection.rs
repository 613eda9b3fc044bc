//! From `-a`, `--mentioning` and `--all-hidden` to atoms.

use crate::arguments::Selection;
use crate::failure::Failure;
use crate::run::Run;
use elp_core::System;
use elp_io::nearest;
use elp_syntax::{Atom, AtomTable, Selector, arguments, distinct, mentions_term, parse_term, predicate, split_list};
use indexmap::IndexSet;

/// How many near names are suggested, and among how many atoms they are looked for.
const SUGGESTIONS: usize = 3;
const CANDIDATES: usize = 20_000;

fn suggestion<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> String {
    match nearest(wanted, names.take(CANDIDATES), SUGGESTIONS)[..] {
        [] => "the input has no such names at all".to_string(),
        ref names => format!("the nearest names are `{}`", names.join("`, `")),
    }
}

impl Selection {
    pub fn is_empty(&self) -> bool {
        self.listed.atoms.is_empty() && self.mentioning.is_empty() && !self.all_hidden
    }

    /// The terms of `--mentioning`, in normal spelling.
    pub fn terms(&self) -> Result<Vec<String>, Failure> {
        self.mentioning
            .iter()
            .map(|term| {
                parse_term(term).map_err(|error| Failure::usage(format!("`{term}` is not a ground term"), error.hint))
            })
            .collect()
    }
}

impl Run {
    /// The atoms among `universe` that the selectors pick, in the selectors' order.
    pub fn select(&self, lists: &[String], universe: impl Iterator<Item = Atom>) -> Result<Vec<Atom>, Failure> {
        if lists.is_empty() {
            return Ok(Vec::new());
        }
        let (symbols, universe) = (self.symbols(), distinct(universe));
        let mut picked: IndexSet<Atom, rustc_hash::FxBuildHasher> = IndexSet::default();
        let shown_terms: Vec<Atom> =
            universe.iter().copied().filter(|&atom| symbols.label(atom).len() != symbols.name(atom).len()).collect();
        for text in lists.iter().flat_map(|list| split_list(list)).map(str::trim) {
            let selector: Selector = text.parse().map_err(|error: elp_syntax::ParseError| {
                Failure::usage(format!("`{text}` is not a selector"), error.hint)
            })?;
            let is_match =
                |atom: &Atom| selector.matches(symbols.label(*atom)) || selector.matches(symbols.name(*atom));
            let matching: Vec<Atom> = match &selector {
                Selector::Atom(name) => symbols
                    .get(name)
                    .filter(|atom| universe.binary_search(atom).is_ok())
                    .into_iter()
                    .chain(shown_terms.iter().copied().filter(is_match))
                    .collect(),
                _ => universe.iter().copied().filter(is_match).collect(),
            };
            if matching.is_empty() {
                return Err(self.no_match(&selector, &universe));
            }
            picked.extend(matching);
        }
        Ok(picked.into_iter().collect())
    }

    fn no_match(&self, selector: &Selector, universe: &[Atom]) -> Failure {
        let labels =
            || universe.iter().filter(|&&atom| !self.symbols().is_helper(atom)).map(|&atom| self.symbols().label(atom));
        let predicates: IndexSet<(&str, usize)> = labels().map(predicate).collect();
        let wanted = selector.to_string();
        let hint = if predicates.contains(&selector.predicate()) {
            suggestion(&wanted, labels().filter(|label| predicate(label) == selector.predicate()))
        } else {
            let names: Vec<String> = predicates
                .iter()
                .map(|&(name, arity)| if arity == 0 { name.to_string() } else { format!("{name}/{arity}") })
                .collect();
            suggestion(&wanted, names.iter().map(String::as_str))
                + "; facts from data files, and atoms that no rule can derive, are gone after grounding"
        };
        Failure::usage(format!("`{wanted}` matches no atom"), hint)
    }

    /// The atoms of the system that the selection picks. It must name something.
    pub fn selected(&self, selection: &Selection, system: &System) -> Result<Vec<Atom>, Failure> {
        if selection.is_empty() {
            return Err(Failure::usage("no atoms are selected", "pass -a ATOMS, --mentioning TERM or --all-hidden"));
        }
        let all = || system.modules().iter().flat_map(|module| module.atoms());
        let named = || all().filter(|&atom| !self.symbols().is_helper(atom));
        let mut atoms = self.select(&selection.listed.atoms, all())?;
        for term in selection.terms()? {
            let before = atoms.len();
            atoms.extend(named().filter(|&atom| mentions_term(self.symbols().label(atom), &term)));
            if atoms.len() == before {
                let terms: IndexSet<&str> = named().flat_map(|atom| arguments(self.symbols().label(atom))).collect();
                return Err(Failure::usage(format!("no atom mentions `{term}`"), suggestion(&term, terms.into_iter())));
            }
        }
        atoms.extend(system.modules().iter().filter(|_| selection.all_hidden).flat_map(|module| &module.hidden));
        let mut seen = AtomTable::default();
        atoms.retain(|&atom| seen.insert(atom, ()).is_none());
        Ok(atoms)
    }
}
