//! A goal as SMT-LIB text.
//!
//! Terms are one datatype. Numbers are ordered as integers, after `#inf` and before all else. Of the other terms it
//! is only said that a `rank` orders them totally. `**` and the operations on bits are left uninterpreted.
//!
//! No text of the user's gets into the script: a name becomes a number, followed by its letters and digits.

mod aggregates;
mod formulas;

use super::logic::{Formula, Fresh, Term, Variable, World};
use elp_encoding::Predicate;
use indexmap::{IndexMap, IndexSet};
use std::fmt::Write;

/// The definitions that follow the datatypes.
const THEORY: &str = include_str!("theory.smt2");
const RANKS_DIFFER: &str = "(assert (forall ((t Term)) (! (= (with_rank (rank t)) t) :pattern ((rank t)))))\n";

/// Writes formulas, and notes the symbols that they need.
struct Writer<'a> {
    fresh: &'a Fresh,
    predicates: IndexSet<(Predicate, World)>,
    functions: IndexSet<(String, usize)>,
    texts: IndexSet<String>,
    constants: IndexSet<String>,
    /// Variables are numbered anew, so that a script does not depend on the work before it.
    variables: IndexSet<Variable>,
    /// For each canonical form of an aggregate, the first that had it, with its free variables.
    aggregates: IndexMap<Term, (Term, Vec<Variable>)>,
    uses_order: bool,
}

fn symbol(kind: &str, number: usize, name: &str) -> String {
    let letters: String = name.chars().filter(char::is_ascii_alphanumeric).take(30).collect();
    format!("{kind}{number}_{letters}")
}

fn predicate_symbol(number: usize, (predicate, world): &(Predicate, World)) -> String {
    symbol(if *world == World::Here { "here" } else { "p" }, number, &predicate.name)
}

/// The name of an unknown constant in a script that is written for one goal alone. They are numbered as the denial has
/// them.
pub(super) fn constant_symbol(number: usize, name: &str) -> String {
    symbol("c", number, name)
}

fn sorts(count: usize) -> String {
    vec!["Term"; count].join(" ")
}

/// The commands that say the assumptions and the denial. They are unsatisfiable only if the goal holds.
pub(super) fn script(assumptions: &[Formula], denial: &Formula, fresh: &Fresh) -> String {
    let mut writer = Writer {
        fresh,
        predicates: IndexSet::new(),
        functions: IndexSet::new(),
        texts: IndexSet::new(),
        constants: IndexSet::new(),
        variables: IndexSet::new(),
        aggregates: IndexMap::new(),
        uses_order: false,
    };
    let denial = writer.formula(denial);
    let in_denial = writer.aggregates.len();
    let mut facts: Vec<String> = assumptions.iter().map(|assumption| writer.formula(assumption)).collect();
    facts.extend(writer.aggregate_lemmas(in_denial));

    let mut script = writer.declarations();
    facts.iter().for_each(|fact| _ = writeln!(script, "(assert {fact})"));
    script + &format!("; The denial.\n(assert {denial})\n")
}

impl Writer<'_> {
    fn declarations(&self) -> String {
        let mut shapes = String::from("(other (other_number Int))");
        for (number, (name, arity)) in self.functions.iter().enumerate() {
            let fields: String = (0..*arity).map(|at| format!(" (argument{number}_{at} Term)")).collect();
            _ = write!(shapes, " ({}{fields})", symbol("f", number, name));
        }
        let terms = "(number (value Int)) (infimum) (supremum) (text (text_number Int)) (function (is_opposite Bool) (shape Shape))";
        let mut text =
            format!("(set-logic ALL)\n(declare-datatypes ((Term 0) (Shape 0)) (({terms}) ({shapes})))\n{THEORY}");
        for (number, name) in self.constants.iter().enumerate() {
            _ = writeln!(text, "(declare-const {} Term)", symbol("c", number, name));
        }
        for (number, entry) in self.predicates.iter().enumerate() {
            _ = writeln!(text, "(declare-fun {} ({}) Bool)", predicate_symbol(number, entry), sorts(entry.0.arity));
        }
        for (number, (aggregate, free)) in self.aggregates.values().enumerate() {
            let sort = if aggregate.is_number() { "Int" } else { "Term" };
            _ = writeln!(text, "(declare-fun aggregate{number} ({}) {sort})", sorts(free.len()));
        }
        text + if self.uses_order { RANKS_DIFFER } else { "" }
    }
}
