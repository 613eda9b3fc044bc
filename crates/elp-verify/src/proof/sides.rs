//! The two programs that the proof is about.

use super::constants::Constants;
use super::grounder::{Context, Grounder, given_by, has_value};
use super::listing::Listing;
use super::logic::{Fresh, Rule};
use super::program::Program;
use super::reading::{self, Covered};
use crate::question::interface::Occasion;
use crate::question::task::Task;
use crate::verdict::Unproved;
use elp_encoding::{Conjunct, Directive, Head, Predicate, Statement, TheoryAtom, script};
use indexmap::{IndexMap, IndexSet};
use std::rc::Rc;

const GROUNDED_DIFFERENTLY: &str =
    "it bears on an external with a value or on a theory atom in a body, whose meaning depends on what is grounded";

struct Reader<'a> {
    task: &'a Task,
    listing: &'a Listing<'a>,
    constants: &'a Constants,
    grounder: Grounder<'a>,
    fresh: &'a Fresh,
    /// The predicates whose `#heuristic`, `#project` and `#external` statements are not compared.
    unsteered: IndexSet<Predicate>,
}

pub(super) fn read(
    task: &Task,
    listing: &Listing,
    constants: &Constants,
    context: Context,
    fresh: &Fresh,
) -> Result<[Program; 2], Unproved> {
    let inputs: IndexSet<Predicate> = task.interface.inputs.keys().cloned().collect();
    let grounder = Grounder::new(listing, constants, &inputs, context);
    if let Some((entry, side)) = grounder.obstacle() {
        return Err(listing.unproved(Some(entry), side, GROUNDED_DIFFERENTLY.to_string()));
    }
    require_scripts_in_order(task, listing)?;
    let reader = Reader { task, listing, constants, grounder, fresh, unsteered: unsteered(task, listing) };
    let rules: Vec<Vec<Rc<Rule>>> = (0..listing.statements().count()).map(|entry| reader.rules(entry)).collect();
    let of_side = |side: usize| listing.sides[side].iter().flat_map(|&entry| rules[entry].iter().cloned()).collect();
    let mut programs = [0, 1].map(|side| Program { rules: of_side(side) });
    add_coherence(&mut programs, task, fresh);
    reader.add_shadows(&mut programs)?;
    Ok(programs)
}

/// A later script replaces the functions of an earlier one. A rewriting edits no script, and may move those which
/// define different names to other files.
fn require_scripts_in_order(task: &Task, listing: &Listing) -> Result<(), Unproved> {
    let code = |(entry, statement): (usize, &'_ Statement)| match statement.directive()? {
        Directive::Script { language, code } => Some((entry, script::Globals::of(language, code))),
        _ => None,
    };
    let scripts: IndexMap<usize, script::Globals> = listing.statements().enumerate().filter_map(code).collect();
    let has_rival = |entry: usize| {
        let is_rival =
            |own: &script::Globals, other| task.occasion != Occasion::Rewriting || own.clash(other).is_some();
        scripts.get(&entry).is_some_and(|own| scripts.iter().any(|(at, other)| *at != entry && is_rival(own, other)))
    };
    match listing.first_moved(has_rival) {
        Some((entry, side)) => {
            Err(listing.unproved(Some(entry), side, "the sides have other scripts, or in another order".to_string()))
        }
        None => Ok(()),
    }
}

/// The steering of a forgotten predicate goes with it, or passes to the predicate that copied it.
fn unsteered(task: &Task, listing: &Listing) -> IndexSet<Predicate> {
    let mut steered: IndexSet<Predicate> = listing.statements().flat_map(steered_by).collect();
    steered.retain(|predicate| task.ignored.contains(predicate));
    let is_copy = |rule: &&Statement| rule.body.len() == 1 && !rule.reads().is_disjoint(&steered);
    let heirs: Vec<Predicate> = listing.statements().filter(is_copy).flat_map(Statement::defines).collect();
    steered.into_iter().chain(heirs).collect()
}

fn steered_by(statement: &Statement) -> Vec<Predicate> {
    match &statement.head {
        Head::External(atom, _) | Head::Heuristic(atom, _) | Head::Project(atom) => atom.predicates().collect(),
        _ => Vec::new(),
    }
}

/// Gives each side the constraint between `p` and `-p`, if it or an instance can have both.
fn add_coherence(programs: &mut [Program; 2], task: &Task, fresh: &Fresh) {
    let known: [IndexSet<Predicate>; 2] = [0, 1]
        .map(|side| programs[side].predicates().into_iter().chain(task.interface.inputs.keys()).cloned().collect());
    for negative in known[0].union(&known[1]).filter(|predicate| predicate.name.starts_with('-')) {
        let constraint = Rc::new(Rule::known(None, reading::coherence(negative, fresh)));
        for (program, known) in programs.iter_mut().zip(&known) {
            if known.contains(negative) && known.contains(&negative.complement()) {
                program.rules.push(constraint.clone());
            }
        }
    }
}

impl Reader<'_> {
    fn is_compared(&self, statement: &Statement) -> bool {
        match &statement.head {
            Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_) => self.task.question.costs,
            Head::External(..) if has_value(statement, self.constants) => true,
            Head::External(..) | Head::Heuristic(..) | Head::Project(_) => {
                self.task.occasion == Occasion::Rewriting
                    && steered_by(statement).iter().all(|one| !self.unsteered.contains(one))
            }
            _ => true,
        }
    }

    fn rules(&self, entry: usize) -> Vec<Rc<Rule>> {
        let statement = self.listing.statement(entry);
        if !self.is_compared(statement) {
            return Vec::new();
        }
        let rules = self.covered_rules(entry).unwrap_or_else(|reason| vec![opaque(entry, statement, reason)]);
        rules.into_iter().map(Rc::new).collect()
    }

    fn add_shadows(&self, programs: &mut [Program; 2]) -> Result<(), Unproved> {
        for (origin, statement) in IndexSet::<_>::from_iter(&self.grounder.shadows) {
            let sentences = reading::sentences(statement, self.constants, &self.grounder.linked, self.fresh)
                .map_err(|reason| self.listing.unproved(*origin, 0, reason.to_string()))?;
            let rules = Vec::from_iter(sentences.into_iter().map(|sentence| Rc::new(Rule::known(*origin, sentence))));
            for (program, entries) in programs.iter_mut().zip(&self.listing.sides) {
                if origin.is_none_or(|entry| entries.contains(&entry)) {
                    program.rules.extend(rules.iter().cloned());
                }
            }
        }
        Ok(())
    }

    fn covered_rules(&self, entry: usize) -> Covered<Vec<Rule>> {
        let (statement, as_rule) = (self.listing.statement(entry), self.grounder.as_rule(entry));
        if let Some(reason) = self.grounder.quirk(entry).or_else(|| self.grounder.unknown_theory(entry)) {
            return Err(reason);
        }
        match &statement.head {
            Head::Directive(_) => return Err("the other side lacks this directive"),
            _ if as_rule.is_none() && has_value(statement, self.constants) => return Err(GROUNDED_DIFFERENTLY),
            _ => {}
        }
        let sentences = reading::sentences(
            as_rule.as_ref().unwrap_or(statement),
            self.constants,
            &self.grounder.linked,
            self.fresh,
        )?;
        Ok(sentences.into_iter().map(|sentence| Rule::known(Some(entry), sentence)).collect())
    }
}

/// Dependencies also run through theory atoms. One predicate stands for all that are not linked.
fn opaque(entry: usize, statement: &Statement, reason: &'static str) -> Rule {
    let predicates = |atom: &TheoryAtom| [reading::rigid("theory atoms", 0)].into_iter().chain(reading::derived(atom));
    let (mut heads, mut reads) = (given_by(statement), statement.reads());
    if let Head::Theory(atom) = &statement.head {
        heads.extend(predicates(atom));
    }
    for conjunct in &statement.body {
        if let Conjunct::Theory(_, atom) = conjunct {
            reads.extend(predicates(atom));
        }
    }
    Rule::opaque(Some(entry), reason, heads, reads)
}
