//! The rules that make an instance of open atoms, and that say which instances count.
//!
//! An input atom passes through up to three names. It is *open* as an external, *given* once the
//! assumptions have added to it, and then itself. Where nothing else can derive it, the three are one.

use super::formula::{Translator, domain};
use super::interface::{Interface, most_general};
use super::side::{Side, Texts};
use crate::error::Result;
use elp_encoding::{Directive, Head, LiteralKind, Predicate};
use elp_io::{Guide, Sort};
use elp_syntax::mention::{CONST, GUIDE};
use indexmap::{IndexMap, IndexSet};

/// The names of one input.
pub(crate) struct Layers {
    pub(crate) open: String,
    pub(crate) given: String,
}

pub(crate) struct Assumptions {
    pub(crate) inputs: IndexMap<Predicate, Layers>,
    /// Rules that both sides get in the search.
    pub(crate) rules: String,
    /// Whether they may rule out an instance.
    pub(crate) restrict: bool,
    /// The terms that formulas mention, if there are formulas.
    pub(crate) formula_constants: Option<IndexSet<String>>,
}

/// The name with a prefix, which comes after the `-` of classical negation.
fn prefixed(prefix: &str, name: &str) -> String {
    match name.strip_prefix('-') {
        Some(positive) => format!("-{prefix}{positive}"),
        None => format!("{prefix}{name}"),
    }
}

impl Assumptions {
    pub(crate) fn new(
        sides: &[Side; 2],
        interface: &Interface,
        files: &Texts,
        guides: &[&Guide],
        prefix: &str,
    ) -> Result<Assumptions> {
        let by_assumptions = files.defines();
        let statements = sides.iter().flat_map(|side| side.rules.statements());
        let by_sides: IndexSet<Predicate> =
            statements.flat_map(|one| one.defines().into_iter().chain(one.declares())).collect();

        let (mut inputs, mut rules) = (IndexMap::new(), String::new());
        for input in interface.inputs.keys() {
            let mut layer = |below: &str, is_needed: bool, word: &str| {
                if !is_needed {
                    return below.to_string();
                }
                let name = prefixed(&format!("{prefix}{word}_"), &input.name);
                rules += &format!("{} :- {}.\n", most_general(below, input.arity), most_general(&name, input.arity));
                name
            };
            let given = layer(&input.name, by_sides.contains(input), "given");
            let open = layer(&given, by_assumptions.contains(input), "open");
            inputs.insert(input.clone(), Layers { open, given });
        }
        rules += &renamed(files, &inputs, prefix)?;

        let input_name = |predicate: &Predicate| inputs.get(predicate).map(|layers: &Layers| layers.given.clone());
        let mut translator = Translator::new(prefix, &input_name);
        for assumption in guides.iter().flat_map(|guide| &guide.assumptions) {
            translator.require(assumption)?;
        }
        let has_formulas = !translator.rules.is_empty();
        if has_formulas {
            // In clingo's order of terms, the numbers come after `#inf` and before the empty tuple.
            let [general, integer, symbol] =
                [Sort::General, Sort::Integer, Sort::Symbol].map(|sort| domain(prefix, sort));
            rules += &format!("{integer}(X) :- {general}(X), #inf < X, X < ().\n");
            rules += &format!("{symbol}(X) :- {general}(X), () < X, X < #sup.\n");
            rules += &translator.rules;
        }
        let formula_constants = has_formulas.then_some(translator.constants);
        Ok(Assumptions {
            restrict: has_formulas || files.statements().next().is_some(),
            inputs,
            rules,
            formula_constants,
        })
    }
}

/// The files' rules over the given inputs, with names for their helpers that no side has.
fn renamed(files: &Texts, inputs: &IndexMap<Predicate, Layers>, prefix: &str) -> Result<String> {
    let (helpers, mut rules) = (files.defines(), String::new());
    for (statement, error) in files.placed() {
        match &statement.head {
            Head::Constraint | Head::Literal(_) | Head::Disjunction(_) | Head::Aggregate(_) => {}
            Head::Directive(
                Directive::Include(_) | Directive::Show(_) | Directive::ShowNothing | Directive::Defined(_),
            )
            | Head::Show(_) => continue,
            _ => {
                return Err(error(
                    "assumptions are rules and constraints".into(),
                    &format!("set constants with {CONST}"),
                ));
            }
        }
        let is_unknown = |read: &Predicate| !inputs.contains_key(read) && !helpers.contains(read);
        if let Some(unknown) = statement.reads().into_iter().find(is_unknown) {
            let message = format!("this assumption reads `{unknown}`, which is no input");
            return Err(error(message, &format!("assume things of inputs only; {GUIDE} can name more of them")));
        }
        let mut statement = statement.clone();
        for literal in statement.literals_mut() {
            let LiteralKind::Atom(atom) = &mut literal.kind else { continue };
            let name_of = |predicate: Predicate| match inputs.get(&predicate) {
                Some(layers) => layers.given.clone(),
                None => prefixed(&format!("{prefix}assumed_"), &predicate.name),
            };
            let mut names: IndexSet<String> = atom.predicates().map(name_of).collect();
            atom.name = match (names.pop(), names.is_empty()) {
                (Some(name), true) => name,
                _ => return Err(error("this pool has atoms of several predicates".into(), "write a rule for each")),
            };
        }
        rules += &format!("{statement}\n");
    }
    Ok(rules)
}
