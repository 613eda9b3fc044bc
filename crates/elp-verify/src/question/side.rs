//! One of the two encodings: its texts, and what clingo gets of them.

use crate::bench::Declared;
use crate::error::{Error, Result};
use elp_core::Account;
use elp_encoding::{Directive, Edits, Encoding, Head, Precedence, Predicate, Statement, Term, TermKind};
use elp_io::Project;
use elp_syntax::mention::CONST;
use indexmap::{IndexMap, IndexSet};

/// A constant may be defined through this many others.
const MAX_CONSTANT_CHAIN: usize = 100;

/// Named texts.
#[derive(Default)]
pub(crate) struct Texts(Vec<(String, Encoding)>);

/// What texts are given to clingo for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// With every input open, where an `#external` would not depend on the instance.
    Search,
    /// With one instance.
    Replay,
}

impl Texts {
    pub(crate) fn parse<'a>(texts: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Texts> {
        let mut parsed = Vec::new();
        for (name, text) in texts {
            let encoding = Encoding::parse(text).map_err(|error| elp_io::Error::in_text(error, name, text))?;
            parsed.push((name.to_string(), encoding));
        }
        Ok(Texts(parsed))
    }

    /// The project's files at these positions, each once.
    pub(crate) fn of(project: &Project, positions: impl Iterator<Item = usize>) -> Result<Texts> {
        let files = positions.collect::<IndexSet<usize>>().into_iter().map(|at| &project.files[at]);
        Texts::parse(files.map(|file| (file.name(), file.text())))
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &Encoding)> {
        self.0.iter().map(|(name, encoding)| (name.as_str(), encoding))
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.0.iter().flat_map(|(_, encoding)| encoding.statements())
    }

    /// Each statement with a way to make an error at it.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (&Statement, impl Fn(String, &str) -> Error)> {
        self.0.iter().flat_map(|(name, encoding)| {
            encoding.statements().iter().map(move |statement| {
                let place = move || elp_io::Place::new(name, encoding.text(), statement.span.start);
                (statement, move |message: String, hint: &str| elp_io::Error::new(message, hint).at(place()).into())
            })
        })
    }

    pub(crate) fn defines(&self) -> IndexSet<Predicate> {
        self.statements().flat_map(Statement::defines).collect()
    }

    /// The texts with blanks for the statements that the search takes care of itself, so that every line
    /// stays where it is.
    pub(crate) fn for_clingo(&self, purpose: Purpose) -> Result<Vec<elp_io::Input>> {
        let is_blanked = |statement: &&Statement| match &statement.head {
            Head::Show(_) | Head::Heuristic(..) | Head::Project(_) => true,
            Head::External(..) => purpose == Purpose::Search,
            Head::Directive(directive) => matches!(
                directive,
                Directive::Include(_)
                    | Directive::Const { .. }
                    | Directive::Show(_)
                    | Directive::ShowNothing
                    | Directive::Project(_)
            ),
            _ => false,
        };
        let mut inputs = Vec::new();
        for (name, encoding) in &self.0 {
            let mut edits = Edits::default();
            for statement in encoding.statements().iter().filter(is_blanked) {
                let blank = |c: char| if c == '\n' { c } else { ' ' };
                edits.replace(statement.span, encoding.slice(statement.span).chars().map(blank).collect::<String>());
            }
            inputs.push(elp_io::Input::from_bytes(name, edits.apply(encoding.text()).into_bytes())?);
        }
        Ok(inputs)
    }
}

/// An encoding with its data and the values of its constants.
pub(crate) struct Side {
    pub(crate) rules: Texts,
    pub(crate) data: Texts,
    pub(crate) constants: IndexMap<String, Term>,
    pub(crate) account: Account,
    /// Those of the statements that a search has replaced.
    pub(crate) former_predicates: IndexSet<Predicate>,
}

impl Side {
    /// The texts, with the data and the constants of the project.
    pub(crate) fn new<'a>(
        texts: impl IntoIterator<Item = (&'a str, &'a str)>,
        project: &Project,
        declared: &Declared,
    ) -> Result<Side> {
        let rules = Texts::parse(texts)?;
        let positions = project.modules.iter().flat_map(|module| module.data.iter().chain(&module.data_included));
        let data = Texts::of(project, positions.copied())?;

        // The settings and the manifest win over `[override]`, and that over any other `#const`.
        let mut definitions: Vec<(u8, &String, &Term)> = Vec::new();
        for statement in rules.statements().chain(data.statements()) {
            if let Some(Directive::Const { name, value, precedence }) = statement.directive() {
                definitions.push((u8::from(*precedence == Some(Precedence::Override)), name, value));
            }
        }
        let given = project.modules.iter().flat_map(|module| &module.constants);
        definitions.extend(given.map(|(name, value)| (2, name, value)));
        definitions.sort_by_key(|&(rank, ..)| std::cmp::Reverse(rank));

        let mut winners: IndexMap<&String, (u8, &Term)> = IndexMap::new();
        for (rank, name, value) in definitions {
            let &mut (best, winner) = winners.entry(name).or_insert((rank, value));
            if best == rank && winner != value {
                let message = format!("the constant `{name}` has two values, `{winner}` and `{value}`");
                return Err(Error::input(message, format!("give it one value with {CONST}")));
            }
        }
        let constants: IndexMap<String, Term> =
            winners.into_iter().map(|(name, (_, value))| (name.clone(), value.clone())).collect();
        let inputs = data.defines().into_iter().chain(declared.inputs.iter().cloned());
        let account = Account::new(rules.statements(), inputs, constants.clone());
        Ok(Side { rules, data, constants, account, former_predicates: IndexSet::new() })
    }

    /// The statement with values in the place of constants.
    pub(crate) fn evaluated(&self, statement: &Statement) -> Statement {
        let mut statement = statement.clone();
        let value = |term: &Term| match &term.kind {
            TermKind::Constant(name) => self.constants.get(name).cloned(),
            _ => None,
        };
        for _ in 0..self.constants.len().min(MAX_CONSTANT_CHAIN) {
            if !statement.constants().iter().any(|(name, _)| self.constants.contains_key(*name)) {
                break;
            }
            statement.replace_terms(value);
        }
        statement
    }

    /// The predicates that its rules mention.
    pub(crate) fn predicates(&self) -> IndexSet<Predicate> {
        let mentioned = self.rules.statements().flat_map(|statement| statement.predicates(|_| true));
        mentioned.chain(self.former_predicates.iter().cloned()).collect()
    }
}
