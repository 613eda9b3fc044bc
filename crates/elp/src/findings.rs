//! What the lower crates find, with names in the place of numbers. Each serialises to its form in the
//! binary's JSON.

use crate::names::{Atoms, Citation, Names, Rules};
use crate::words::{counted, indented, role_name, side_name};
use elp_core::{Difference, ProblemKind, Role, Totals};
use elp_solve::Side;
use elp_syntax::{Atom, predicate};
use serde::{Serialize, Serializer};
use serde_json::json;
use std::fmt;

/// One reason that a module is invalid or a join is undefined.
#[derive(Clone, Debug)]
pub struct Problem {
    found: elp_core::Problem,
    names: Names,
}

/// A statement that shows a [`Problem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evidence {
    /// The module that has it.
    pub module: String,
    /// The statement and its place.
    pub citation: Citation,
}

impl Problem {
    pub(crate) fn all(found: Vec<elp_core::Problem>, names: &Names) -> Vec<Problem> {
        found.into_iter().map(|found| Problem { found, names: names.clone() }).collect()
    }

    /// What to do about it.
    pub fn hint(&self) -> &'static str {
        elp_io::hint_for_calls(&self.found, &self.names.sources, &self.names.symbols).unwrap_or(self.kind().hint())
    }

    /// Whether its modules are calls of a multi-shot program, so that it may come up again at each step.
    pub fn is_between_calls(&self) -> bool {
        self.kind() == ProblemKind::ReadBeforeDefined || self.hint() != self.kind().hint()
    }

    /// Its sort.
    pub fn kind(&self) -> ProblemKind {
        self.found.kind
    }

    /// The names of the modules concerned.
    pub fn modules(&self) -> &[String] {
        &self.found.modules
    }

    /// The atoms concerned. For a cycle, each depends on the next and the last on the first.
    pub fn atoms(&self) -> Vec<&str> {
        self.found.atoms.iter().map(|&atom| self.names.label(atom)).collect()
    }

    /// The name and arity of its first atom, which problems that are alike share.
    pub fn predicate(&self) -> Option<(&str, usize)> {
        self.found.atoms.first().map(|&atom| predicate(self.names.label(atom)))
    }

    /// One sentence that says what is wrong.
    pub fn message(&self) -> String {
        self.found.message(&self.names.symbols)
    }

    /// The rules, and then the costs, that show it.
    pub fn evidence(&self) -> impl ExactSizeIterator<Item = Evidence> {
        let elp_core::Problem { rules, costs, .. } = &self.found;
        (0..rules.len() + costs.len()).map(|at| match rules.get(at) {
            Some((module, rule)) if self.names.sources.is_statement(rule.origin()) => {
                let mut citation = self.names.cite(rule);
                citation.text =
                    citation.location.as_ref().and_then(|location| location.statement.clone()).unwrap_or(citation.text);
                Evidence { module: module.clone(), citation }
            }
            Some((module, rule)) => Evidence { module: module.clone(), citation: self.names.cite(rule) },
            None => {
                let (module, cost) = &costs[at - rules.len()];
                let citation = self.names.cite_as(&cost.body, self.names.symbols.cost_text(cost));
                Evidence { module: module.clone(), citation }
            }
        })
    }
}

impl Serialize for Evidence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (file, line) = self.citation.location.as_ref().map(|location| (&location.file, location.line)).unzip();
        json!({ "module": self.module, "rule": self.citation.text, "file": file, "line": line }).serialize(serializer)
    }
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let object = json!({
            "kind": self.kind().name(),
            "modules": self.modules(),
            "atoms": self.atoms(),
            "message": self.message(),
            "hint": self.hint(),
            "rules": self.evidence().collect::<Vec<Evidence>>(),
        });
        object.serialize(serializer)
    }
}

/// Rules that changed their module.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// The module that had them.
    pub from: String,
    /// The module that has them now.
    pub to: String,
    /// The rules. There is none if only atoms moved.
    pub rules: Rules,
}

impl Move {
    pub(crate) fn all(moves: Vec<elp_forget::Move>, names: &Names) -> Vec<Move> {
        moves
            .into_iter()
            .map(|moved| Move { from: moved.from, to: moved.to, rules: names.rules(moved.rules) })
            .collect()
    }
}

/// "2 rules from `a` to `b`"
impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} from `{}` to `{}`", counted(self.rules.len(), "rule"), self.from, self.to)
    }
}

/// With `context` added to both, one side has an answer set that shows as `model`, and the other has none.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The facts or rules to add, a statement a line.
    pub context: String,
    /// The answer set, without the ignored atoms.
    pub model: Atoms,
    /// The side that has it.
    #[serde(serialize_with = "serialize_side")]
    pub side: Side,
    /// What it costs there at each priority, if costs were compared. The other side may have it at another
    /// cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Totals>,
}

pub(crate) fn serialize_side<S: Serializer>(side: &Side, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(side_name(*side))
}

impl Counterexample {
    pub(crate) fn new(Difference { found, totals, .. }: &Difference, names: &Names) -> Counterexample {
        let context = names.symbols.rules_text(&found.context);
        Counterexample { context, model: names.named_atoms(&found.model), side: found.side, costs: totals.clone() }
    }

    /// In words, with these names for the left and the right side.
    pub fn describe(&self, [left, right]: [&str; 2]) -> String {
        let added = match self.context.is_empty() {
            true => "with nothing added".to_string(),
            false => format!("with this added to both\n{}", indented(self.context.lines())),
        };
        let (has, lacks) = match self.side {
            Side::Left => (left, right),
            Side::Right => (right, left),
        };
        let priced = |(priority, total): (&i64, &i64)| match priority {
            0 => total.to_string(),
            _ => format!("{total}@{priority}"),
        };
        let cost = match &self.costs {
            Some(totals) => format!(" at cost {}", totals.iter().rev().map(priced).collect::<Vec<_>>().join(", ")),
            None => String::new(),
        };
        format!("{added}\n{has} has the answer set\n    {}{cost}\nand {lacks} does not", self.model)
    }
}

/// An atom that has another role on each side.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RoleDifference {
    /// The atom.
    pub atom: String,
    /// Its role on the left, if it has one.
    #[serde(serialize_with = "serialize_role")]
    pub left: Option<Role>,
    /// Its role on the right.
    #[serde(serialize_with = "serialize_role")]
    pub right: Option<Role>,
}

pub(crate) fn serialize_role<S: Serializer>(role: &Option<Role>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(role_name(*role))
}

impl RoleDifference {
    pub(crate) fn new((atom, [left, right]): (Atom, [Option<Role>; 2]), names: &Names) -> RoleDifference {
        RoleDifference { atom: names.label(atom).to_string(), left, right }
    }
}

/// Why no program can stand for the original in every context: the criterion Ω holds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Omega {
    /// The remaining atoms that are true (Y).
    pub model: Atoms,
    /// Two incomparable supports of it, with no support below both.
    pub supports: [Support; 2],
}

/// One way to derive a model, by the forgotten atoms that it uses.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Support {
    /// The forgotten atoms that are true.
    pub forgotten: Atoms,
    /// A here-world of this way that the other way does not have.
    pub only_here: Atoms,
}

impl Omega {
    pub(crate) fn new(found: elp_solve::Omega, names: &Names) -> Omega {
        let named = |support: elp_solve::Support| Support {
            forgotten: names.atoms(support.forgotten),
            only_here: names.atoms(support.only_here),
        };
        Omega { model: names.atoms(found.model), supports: found.supports.map(named) }
    }
}

impl fmt::Display for Omega {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Y = {} has two incomparable supports, and none below both:", self.model)?;
        for Support { forgotten, only_here } in &self.supports {
            write!(f, "\n    with {forgotten} true, it has the here-world {only_here}, which the other lacks")?;
        }
        Ok(())
    }
}

/// Something that keeps the join from being defined for every instance.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SourceProblem {
    /// Its sort.
    #[serde(serialize_with = "kind_by_name")]
    pub kind: ProblemKind,
    /// Whether it is a fault of the manifest, or clingo has shown it. If not, only an instance can tell.
    pub certain: bool,
    /// The names of the modules concerned.
    pub modules: Vec<String>,
    /// The predicates concerned.
    #[serde(rename = "atoms")]
    pub predicates: Vec<String>,
    /// What is wrong, in one sentence.
    pub message: String,
    /// What to do about it.
    pub hint: &'static str,
    /// Statements that show it.
    #[serde(rename = "rules")]
    pub evidence: Vec<Evidence>,
    /// The facts on which clingo has shown it, if it has. They come on top of the data.
    pub instance: Option<String>,
}

fn kind_by_name<S: Serializer>(kind: &ProblemKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}
