//! Atoms and rules together with their names. They become text only when asked, so a result that holds
//! a million of them costs nothing extra.

use crate::lists::abridged;
use elp_io::{Location, Sources};
use elp_syntax::{Atom, AtomTable, Literal, Rule, Symbols, predicate};
use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// An outline names at most this many predicates.
const OUTLINED_PREDICATES: usize = 6;
/// A rule in a message is cut after this many characters.
const RULE_WIDTH: usize = 200;

/// What was read: the names of the atoms, and the files that the rules came from.
#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) symbols: Arc<Symbols>,
    pub(crate) sources: Arc<Sources>,
}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Names({} atoms)", self.symbols.len())
    }
}

impl Names {
    /// The table, to add atoms to. It is copied first if another value shares it.
    pub(crate) fn symbols_mut(&mut self) -> &mut Symbols {
        Arc::make_mut(&mut self.symbols)
    }

    pub(crate) fn label(&self, atom: Atom) -> &str {
        self.symbols.label(atom)
    }

    pub(crate) fn is_helper(&self, atom: Atom) -> bool {
        self.symbols.is_helper(atom)
    }

    pub(crate) fn atoms(&self, atoms: impl Into<Vec<Atom>>) -> Atoms {
        Atoms { atoms: atoms.into(), symbols: self.symbols.clone() }
    }

    /// The atoms but for the helpers, which have no name of the user's.
    pub(crate) fn named_atoms(&self, atoms: &[Atom]) -> Atoms {
        self.atoms(atoms.iter().copied().filter(|&atom| !self.is_helper(atom)).collect::<Vec<Atom>>())
    }

    pub(crate) fn rules(&self, rules: Vec<Rule>) -> Rules {
        Rules { rules, symbols: self.symbols.clone() }
    }

    /// The constraints that keep each `p` and `-p` among the atoms from being true together.
    pub(crate) fn consistency(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<Rule> {
        let is_present: AtomTable<()> = atoms.into_iter().collect();
        let mut pairs = self.symbols.complementary_pairs();
        pairs.retain(|&(one, other)| is_present.contains(one) && is_present.contains(other));
        pairs.into_iter().map(|(one, other)| Rule::constraint([one, other].map(Literal::positive))).collect()
    }

    pub(crate) fn cite(&self, rule: &Rule) -> Citation {
        self.cite_as(rule, self.symbols.rule_text(rule))
    }

    pub(crate) fn cite_cost(&self, cost: &elp_syntax::Cost) -> Citation {
        Citation { text: self.symbols.cost_text(cost), location: self.sources.locate_cost(&cost.body, &self.symbols) }
    }

    /// Cites the statement that has this body and this text.
    pub(crate) fn cite_as(&self, body: &Rule, text: String) -> Citation {
        Citation { text, location: self.sources.locate(body, &self.symbols) }
    }
}

/// A set of ground atoms. It shows as `{a, p(1)}`, and in JSON as a list.
#[derive(Clone)]
pub struct Atoms {
    atoms: Vec<Atom>,
    symbols: Arc<Symbols>,
}

impl Atoms {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.atoms.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }

    /// Each as clingo prints it, in alphabetical order.
    pub fn names(&self) -> Vec<&str> {
        self.symbols.sorted_labels(self.atoms.iter().copied())
    }

    /// A few atoms by name, and many by their predicates, such as `a` and `p/2 (40)`.
    pub fn outline(&self) -> Vec<String> {
        let mut predicates: IndexMap<(&str, usize), (&str, usize), rustc_hash::FxBuildHasher> = IndexMap::default();
        for &atom in &self.atoms {
            let label = self.symbols.label(atom);
            let (_, count) = predicates.entry(predicate(label)).or_insert((label, 0));
            *count += 1;
        }
        let groups = predicates.into_iter().map(|((name, arity), (first, count))| match count {
            1 => first.to_string(),
            _ => format!("{name}/{arity} ({count})"),
        });
        abridged(groups, OUTLINED_PREDICATES)
    }
}

impl fmt::Display for Atoms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.names().join(", "))
    }
}

impl fmt::Debug for Atoms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Atoms {
    fn eq(&self, other: &Atoms) -> bool {
        self.names() == other.names()
    }
}

impl Eq for Atoms {}

impl Serialize for Atoms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.names())
    }
}

/// Ground rules. They show as a program, and in JSON as a list.
#[derive(Clone)]
pub struct Rules {
    rules: Vec<Rule>,
    symbols: Arc<Symbols>,
}

impl Rules {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// The text of each.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = String> {
        self.rules.iter().map(|rule| self.symbols.rule_text(rule))
    }

    /// The text of each, cut to a length that suits a message.
    pub fn short_texts(&self) -> impl ExactSizeIterator<Item = String> {
        self.texts().map(|text| shortened(&text))
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbols.rules_text(&self.rules))
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.texts()).finish()
    }
}

impl Serialize for Rules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.texts())
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(RULE_WIDTH) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text.to_string(),
    }
}

/// A statement, and where it was written. It shows as `file:line: statement`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation {
    /// The statement.
    pub text: String,
    /// Its file and line, and the statement with variables that it was grounded from.
    pub location: Option<Location>,
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = shortened(&self.text);
        let Some(Location { file, line, statement }) = &self.location else { return f.write_str(&text) };
        write!(f, "{file}:{line}: {text}")?;
        match statement {
            Some(statement) if *statement != text => write!(f, "  % from: {statement}"),
            _ => Ok(()),
        }
    }
}
