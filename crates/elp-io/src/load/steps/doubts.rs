//! Whether the calls add up on every instance, as far as the patterns of their atoms tell.
//!
//! They do if no atom can be defined in two calls, none can be read before the call that defines it unless it is
//! external, and no such external can close a positive cycle. Where patterns meet, only an instance can tell.

use super::pattern::Pattern;
use super::schedule::{Instance, Schedule};
use crate::Location;
use crate::grounding::{Bundle, File};
use elp_core::ProblemKind;
use elp_encoding::{Atom, Predicate, Sign, Term, TermKind, Usage};
use elp_graph::PredicateComponents;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

/// A way in which two calls may fail to add up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CallDoubt {
    /// What may be wrong.
    pub kind: ProblemKind,
    /// The predicate concerned.
    pub predicate: Predicate,
    /// The names of the earlier call and of the later one.
    pub calls: [String; 2],
    /// The statement of each.
    pub statements: [Location; 2],
}

impl CallDoubt {
    /// What is wrong, or what may be.
    pub fn message(&self, is_certain: bool) -> String {
        let CallDoubt { kind, predicate, calls: [earlier, later], .. } = self;
        let is = if is_certain { "is" } else { "may be" };
        let fault = match kind {
            ProblemKind::OutputDefinedTwice => format!("defined twice, in `{earlier}` and in `{later}`"),
            ProblemKind::ReadBeforeDefined => format!("read in `{earlier}`, before `{later}` defines it"),
            _ => format!("on a positive cycle that runs through `{earlier}` and `{later}`"),
        };
        format!("an atom of `{predicate}` {is} {fault}")
    }
}

/// An atom of one statement in one call.
struct Occurrence<'a> {
    instance: &'a Instance<'a>,
    usage: Usage,
    pattern: Pattern,
    /// Whether it stands for all atoms that fit its pattern, on every instance.
    is_sure: bool,
}

/// The atom with a variable for each placeholder, which may have any value.
fn opened(atom: &Atom, placeholders: &IndexSet<String>) -> Atom {
    let mut open = |term: &Term| match &term.kind {
        TermKind::Constant(name) if placeholders.contains(name) => Some(Term::variable("P")),
        _ => None,
    };
    let mut atom = atom.clone();
    atom.terms_mut().into_iter().for_each(|term| term.replace(&mut open));
    atom
}

/// The doubts about these calls of the files that count, one for each predicate and kind.
pub(in crate::load) fn doubts(
    bundle: &Bundle,
    schedule: &Schedule,
    constants: &FxHashMap<String, Term>,
    placeholders: &IndexSet<String>,
    counts: &dyn Fn(&File) -> bool,
) -> Vec<CallDoubt> {
    let mut instances = schedule.instances(bundle, constants);
    instances.retain(|instance| instance.is_query || counts(instance.file));
    let components = PredicateComponents::positive(bundle.statements().map(|(_, statement)| statement));
    let mut occurrences: IndexMap<Predicate, Vec<Occurrence>> = IndexMap::new();
    for instance in &instances {
        for mention in instance.statement.mentions() {
            let patterns = Pattern::of_atom(&opened(mention.atom, placeholders));
            for (predicate, pattern) in mention.atom.predicates().zip(patterns) {
                let is_sure = instance.statement.body.is_empty() && pattern.is_one_term();
                let occurrence = Occurrence { instance, usage: mention.usage, pattern, is_sure };
                occurrences.entry(predicate).or_default().push(occurrence);
            }
        }
    }
    let (names, mut doubts) = (schedule.names(), Vec::new());
    for (predicate, occurrences) in occurrences {
        let is_on_cycle = components.cycle_of(&predicate).is_some();
        let mut found: IndexMap<&str, (ProblemKind, [&Instance; 2])> = IndexMap::new();
        for later in occurrences.iter().filter(|one| matches!(one.usage, Usage::Defines | Usage::Declares)) {
            elp_syntax::cancel::checkpoint();
            let before = occurrences.iter().take_while(|earlier| earlier.instance.call < later.instance.call);
            for earlier in before.filter(|earlier| earlier.pattern.meets(&later.pattern)) {
                if let Some(kind) = breach(earlier, later, &occurrences, is_on_cycle) {
                    found.entry(kind.name()).or_insert((kind, [earlier.instance, later.instance]));
                }
            }
        }
        doubts.extend(found.into_values().map(|(kind, pair)| CallDoubt {
            kind,
            predicate: predicate.clone(),
            calls: pair.map(|instance| names[instance.call].clone()),
            statements: pair.map(|instance| instance.file.location(&instance.statement)),
        }));
    }
    doubts
}

/// What may be wrong if a later call defines or declares the atom of an earlier one. `all` are those of its predicate.
fn breach(earlier: &Occurrence, later: &Occurrence, all: &[Occurrence], is_on_cycle: bool) -> Option<ProblemKind> {
    let declares_it = |other: &Occurrence| {
        let is_in_time = other.instance.call <= earlier.instance.call;
        other.usage == Usage::Declares && other.is_sure && is_in_time && other.pattern == earlier.pattern
    };
    let is_defined_later = later.usage == Usage::Defines;
    match earlier.usage {
        Usage::Defines => is_defined_later.then_some(ProblemKind::OutputDefinedTwice),
        Usage::Declares => None,
        Usage::Reads(_) | Usage::Steers if !all.iter().any(declares_it) => Some(ProblemKind::ReadBeforeDefined),
        Usage::Reads(sign) => {
            (is_defined_later && sign == Sign::Positive && is_on_cycle).then_some(ProblemKind::PositiveCycle)
        }
        Usage::Steers => None,
    }
}
