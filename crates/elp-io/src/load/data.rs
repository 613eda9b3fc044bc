//! Data files: facts that modules are grounded with, and that are atoms of no module.

use super::constants::Values;
use super::loader::Loader;
use super::outside_atoms::OutsideAtoms;
use super::pending::Pending;
use super::reading::{Content, Texts};
use super::simplify;
use crate::grounding::Budget;
use crate::{Error, Place};
use elp_encoding::{Head, Predicate};
use elp_syntax::{Atom, AtomSet, AtomTable, Literal, Program, Rule, Symbols, predicate};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

#[derive(Debug, Default)]
pub(super) struct Data {
    pub(super) facts: Vec<Atom>,
    /// The predicates that its rules read, each with the first such rule.
    pub(super) reads: IndexMap<Predicate, Place>,
    is_fact: AtomTable<()>,
    predicates: FxHashSet<(String, usize)>,
}

impl Data {
    pub(super) fn new(loader: &mut Loader, texts: Texts, constants: Values) -> Result<Data, Error> {
        let mut data = Data::default();
        let program = match texts.read(loader, &constants, None, false)? {
            Content::Ground { program, .. } => program,
            Content::Pending(mut pending) => {
                pending.opens_atoms = false;
                data.note_reads(&pending);
                let nothing = OutsideAtoms::default();
                let grounded = pending.ground(&nothing, Budget::UNLIMITED, &loader.symbols)?;
                let grounded = grounded.expect("a grounding without a budget ends or fails");
                loader.warnings.extend(grounded.warnings);
                pending.finish(grounded.result, &nothing, &mut loader.symbols)?.program
            }
        };
        let symbols = &loader.symbols;
        let hint = "a file of facts may have intervals, pools and rules that clingo evaluates to facts; put anything else in a module";
        if let Some(rule) = program
            .rules
            .iter()
            .find(|rule| rule.head().len() != 1 || !rule.is_unconditional())
            .or(program.costs.first().map(|cost| &cost.body))
        {
            let place = loader
                .sources
                .locate(rule, symbols)
                .map_or(String::new(), |location| format!("{}:{}: ", location.file, location.line));
            return Err(Error::new(format!("{place}`{}` is not a fact", symbols.rule_text(rule)), hint));
        }
        if let Some(&(atom, _)) = program.externals.first() {
            return Err(Error::new(format!("`#external {}.` is not a fact", symbols.name(atom)), hint));
        }
        data.facts = elp_syntax::distinct(program.rules.iter().map(|rule| rule.head()[0]));
        data.is_fact = data.facts.iter().copied().collect();
        if let Some((atom, _)) = symbols
            .complementary_pairs()
            .into_iter()
            .find(|&(one, other)| data.is_fact.contains(one) && data.is_fact.contains(other))
        {
            return Err(Error::new(
                format!("both `{0}` and `-{0}` are facts", symbols.name(atom)),
                "remove one of them",
            ));
        }
        let predicates: FxHashSet<(&str, usize)> =
            data.facts.iter().map(|&atom| predicate(symbols.name(atom))).collect();
        data.predicates = predicates.into_iter().map(|(name, arity)| (name.to_string(), arity)).collect();
        Ok(data)
    }

    fn note_reads(&mut self, pending: &Pending) {
        let rules = pending.bundle.statements().filter(|(_, statement)| !matches!(statement.head, Head::Show(_)));
        for (file, statement) in rules {
            for read in statement.reads() {
                self.reads.entry(read).or_insert_with(|| file.source.place(statement.span.start));
            }
        }
    }

    pub(super) fn is_fact(&self, atom: Atom) -> bool {
        self.is_fact.contains(atom)
    }

    pub(super) fn has_predicate(&self, (name, arity): (&str, usize)) -> bool {
        self.predicates.contains(&(name.to_string(), arity))
    }

    /// Evaluates the data away. A fact is true unless the module takes it as input. Another atom of
    /// a data predicate is false, unless the module defines it or it is otherwise known.
    pub(super) fn evaluate(
        &self,
        program: &mut Program,
        is_input: impl Fn(Atom) -> bool,
        is_known: impl Fn(Atom) -> bool,
        symbols: &Symbols,
    ) {
        if self.facts.is_empty() {
            return;
        }
        let open: AtomSet = program
            .rules
            .iter()
            .flat_map(Rule::head)
            .copied()
            .chain(program.externals.iter().map(|external| external.0))
            .collect();
        let mut values: AtomTable<bool> = AtomTable::default();
        for atom in elp_syntax::distinct(program.atoms().chain(program.show.terms.iter().flat_map(Rule::atoms))) {
            let name = symbols.name(atom);
            if self.is_fact.contains(atom) && !is_input(atom) {
                values.insert(atom, true);
            } else if !open.contains(&atom) && self.has_predicate(predicate(name)) && !is_known(atom) {
                values.insert(atom, false);
            }
        }
        // An atom whose classical complement is a fact must not hold.
        let contradicted =
            symbols.complementary_pairs().into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
        let contradicted =
            contradicted.filter(|&(fact, atom)| self.is_fact.contains(fact) && !is_input(fact) && open.contains(&atom));
        let constraints: Vec<Rule> = contradicted
            .map(|(_, atom)| Rule::constraint([Literal::positive(atom)]))
            .filter(|constraint| !program.rules.contains(constraint))
            .collect();
        simplify::assign(program, &values);
        program.rules.extend(constraints);
    }
}
