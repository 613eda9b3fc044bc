//! Why a maintainer may want to keep a predicate, though it can go and the text gets no longer.
//!
//! These are rules of thumb on what reads well. None of them bears on what is right.

use super::plan::Plan;
use elp_encoding::{Conjunct, Function, Mention, Predicate, Statement, TermKind};
use elp_refactor::polish::polished;
use elp_refactor::program::Program;
use elp_refactor::prose::Names;
use elp_refactor::{File, Position};
use rustc_hash::{FxHashMap, FxHashSet};

/// A condition of this many literals is easier to read under its name.
const LITERALS_OF_A_CONCEPT: usize = 3;
/// Predicates of one family are defined at most this many statements apart.
const REACH_OF_A_FAMILY: usize = 3;
/// Two names that end in this many of the same letters are alike, as `oneval` and `twoval` are.
const LEAST_ENDING: usize = 3;

/// What is lost with a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Drawback {
    /// It has facts.
    Data,
    /// Nothing reads it, and another predicate has its name. Its rules may be meant for that one, or for a user.
    Namesake,
    /// The result has an aggregate or a `#false :` that was not there.
    Obscure,
    /// Its definition, or a statement that reads it, is written more than once.
    Repetition,
    /// Its statements stand in several files.
    OtherFile,
    /// A predicate with the same arity, and a like name or rule, is defined beside it.
    Family,
    /// It stands for several literals.
    Concept,
    /// It gives a name to a part of the input.
    Vocabulary,
    /// Another predicate would be left unread.
    Orphan,
    /// A comment that explains it goes, or one that names it stays.
    Comment,
}

impl Drawback {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Drawback::Data => "data",
            Drawback::Namesake => "namesake",
            Drawback::Obscure => "obscure",
            Drawback::Repetition => "repetition",
            Drawback::OtherFile => "other-file",
            Drawback::Family => "family",
            Drawback::Concept => "concept",
            Drawback::Vocabulary => "vocabulary",
            Drawback::Orphan => "orphan",
            Drawback::Comment => "comment",
        }
    }

    /// A clause that can follow "but".
    pub fn message(self) -> &'static str {
        match self {
            Drawback::Data => "its facts are data",
            Drawback::Namesake => "it is unread and has a namesake",
            Drawback::Obscure => "that takes a count or a `#false :`",
            Drawback::Repetition => "that repeats literals",
            Drawback::OtherFile => "it links several files",
            Drawback::Family => "it is one of a family",
            Drawback::Concept => "it names a condition of several literals",
            Drawback::Vocabulary => "it names a part of the input",
            Drawback::Orphan => "another predicate would be left unread",
            Drawback::Comment => "a comment is about it",
        }
    }
}

/// A program, with the comments that name its predicates, and the arities that each name has.
pub(super) struct Critic<'a> {
    program: &'a Program<'a>,
    comments: FxHashMap<&'a Predicate, Vec<Position>>,
    arities: FxHashMap<&'a str, FxHashSet<usize>>,
}

/// The words of a name such as `_inUse_by`.
fn words(predicate: &Predicate) -> Vec<String> {
    let mut spaced = String::new();
    for character in predicate.name.chars() {
        spaced.extend(character.is_uppercase().then_some('_'));
        spaced.push(character.to_ascii_lowercase());
    }
    spaced.split(['_', '-']).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn are_siblings(one: &Predicate, other: &Predicate) -> bool {
    let (own, others) = (words(one), words(other));
    let alike_at_end =
        one.name.bytes().rev().zip(other.name.bytes().rev()).take_while(|(own, other)| own == other).count();
    one.arity == other.arity
        && (own.first() == others.first() || own.last() == others.last() || alike_at_end >= LEAST_ENDING)
}

/// How hard its body is to read. An aggregate with tuples is harder than plain braces.
fn intricacy(statement: &Statement) -> usize {
    let weight = |conjunct: &Conjunct| match conjunct {
        Conjunct::Literal(_) => 0,
        Conjunct::Aggregate(_, aggregate) if aggregate.function != Function::Set => 2,
        _ => 1,
    };
    statement.body.iter().map(weight).sum()
}

/// The predicate of its body, if the rule only picks some arguments from one atom.
fn projected(rule: &Statement) -> Option<Predicate> {
    let [Conjunct::Literal(only)] = &rule.body[..] else { return None };
    let is_variable = |term: &&elp_encoding::Term| matches!(term.kind, TermKind::Variable(_) | TermKind::Anonymous);
    only.positive_atom().filter(|_| rule.terms().iter().all(is_variable))?.predicates().next()
}

/// A statement counts once, and so does each of its elements.
fn copies(statement: &Statement) -> usize {
    1 + statement.elements().len()
}

impl<'a> Critic<'a> {
    pub(super) fn new(
        program: &'a Program<'a>,
        files: &[File],
        predicates: impl Iterator<Item = &'a Predicate>,
    ) -> Self {
        let names = Names::new(predicates);
        let mut comments: FxHashMap<&Predicate, Vec<Position>> = FxHashMap::default();
        for (file, File { encoding, .. }) in files.iter().enumerate() {
            for &comment in encoding.comments() {
                for predicate in names.all_in(encoding.slice(comment)) {
                    comments.entry(predicate).or_default().push(Position { file, offset: comment.start });
                }
            }
        }
        let mut arities: FxHashMap<&str, FxHashSet<usize>> = FxHashMap::default();
        for Mention { atom, .. } in program.slots.iter().flat_map(|slot| slot.original.mentions()) {
            arities.entry(&atom.name).or_default().extend(atom.pool.iter().map(Vec::len));
        }
        Critic { program, comments, arities }
    }

    /// The weightiest drawback of a plan for the program as it was written.
    pub(super) fn drawback(&self, plan: &Plan) -> Option<Drawback> {
        let (program, predicate) = (self.program, &plan.removal.predicate);
        let (rules, naming) = (program.defining(predicate), program.naming(predicate));
        let result = |slot: usize| polished(&plan.successors(slot, program), slot, program);
        let is_rule = |slot: &usize| rules.binary_search_by_key(slot, |(own, _)| *own).is_ok();
        let readers: Vec<(usize, &Statement)> =
            naming.iter().copied().filter(|(slot, one)| !is_rule(slot) && one.reads().contains(predicate)).collect();
        // Rules that are rewritten where they stand keep their comments, and are not written twice.
        let is_inlined =
            !readers.is_empty() && rules.iter().all(|(slot, _)| plan.successors(*slot, program).is_empty());

        let is_projection = matches!(rules[..], [(_, only)] if projected(only).is_some());
        let has_facts = rules.iter().any(|(_, rule)| rule.reads().is_empty());
        let intricacy_before: usize = naming.iter().map(|(_, statement)| intricacy(statement)).sum();
        let intricacy_after: usize = naming.iter().flat_map(|(slot, _)| result(*slot)).map(|new| intricacy(&new)).sum();
        let literals: usize =
            rules.iter().flat_map(|(_, rule)| &rule.body).map(|conjunct| conjunct.literals().len()).sum();
        let reads =
            readers.iter().flat_map(|(_, reader)| reader.mentions()).filter(|one| one.atom.has(predicate)).count();
        let is_copied =
            |(slot, reader): &(usize, &Statement)| result(*slot).iter().map(copies).sum::<usize>() > copies(reader);
        let file_of = |(slot, _): &(usize, &Statement)| program.position(*slot).file;
        let is_scattered =
            rules.iter().chain(&readers).any(|one| rules.first().is_some_and(|first| file_of(one) != file_of(first)));
        let loses_comment =
            (is_inlined || readers.is_empty()) && rules.iter().any(|(slot, _)| program.slots[*slot].is_commented());

        let drawbacks = [
            (has_facts, Drawback::Data),
            (
                readers.is_empty() && self.arities.get(&*predicate.name).is_some_and(|all| all.len() > 1),
                Drawback::Namesake,
            ),
            (intricacy_after > intricacy_before, Drawback::Obscure),
            (!is_projection && reads > 1 || is_inlined && readers.iter().any(is_copied), Drawback::Repetition),
            (is_scattered, Drawback::OtherFile),
            (rules.iter().any(|(slot, _)| self.has_sibling_near(*slot, predicate)), Drawback::Family),
            (is_inlined && literals >= LITERALS_OF_A_CONCEPT, Drawback::Concept),
            (rules.iter().all(|(_, rule)| self.picks_from_input(rule)), Drawback::Vocabulary),
            (readers.is_empty() && self.leaves_orphan(predicate), Drawback::Orphan),
            (loses_comment || self.leaves_comment(plan), Drawback::Comment),
        ];
        drawbacks.into_iter().find_map(|(applies, drawback)| applies.then_some(drawback))
    }

    /// Whether the rule matches a pattern in an input, as `robot(R) :- init(object(robot,R),_).` does.
    fn picks_from_input(&self, rule: &Statement) -> bool {
        rule.body.len() == 1 && projected(rule).is_none() && rule.reads().iter().all(|read| self.program.is_input(read))
    }

    /// Whether the rules of the predicate are all that read another.
    fn leaves_orphan(&self, predicate: &Predicate) -> bool {
        let is_orphan = |read: &Predicate| {
            let is_own = |one: &Statement| one.defines().contains(predicate) || one.defines().contains(read);
            read != predicate
                && !self.program.is_input(read)
                && self.program.naming(read).iter().all(|(_, one)| is_own(one))
        };
        self.program.defining(predicate).iter().any(|(_, rule)| rule.reads().iter().any(is_orphan))
    }

    /// A predicate that reads this one is its user, and no sibling.
    fn has_sibling_near(&self, slot: usize, predicate: &Predicate) -> bool {
        let (program, file) = (self.program, self.program.position(slot).file);
        let near = slot.saturating_sub(REACH_OF_A_FAMILY)..program.slots.len().min(slot + REACH_OF_A_FAMILY + 1);
        let neighbours =
            near.filter(|&other| program.position(other).file == file).map(|other| program.slots[other].original);
        let own = program.slots[slot].original;
        // A projection that keeps the name, as in `p(X) :- p(X,_).`, is no new notion.
        let names_a_column = |rule: &Statement| {
            projected(rule).is_some_and(|source| rule.defines().iter().all(|head| head.name != source.name))
        };
        let defines_sibling = |rule: &Statement| {
            let is_alike = |other: &Predicate| {
                let has_like_rule = other.arity == predicate.arity && names_a_column(own) && names_a_column(rule);
                other != predicate && (has_like_rule || are_siblings(predicate, other))
            };
            rule.defines().difference(&own.reads()).any(is_alike)
        };
        neighbours.filter(|one| !one.reads().contains(predicate)).any(defines_sibling)
    }

    /// Whether a comment names the predicate, and is not the one right above a statement that goes.
    fn leaves_comment(&self, plan: &Plan) -> bool {
        let program = self.program;
        let goes = |comment: &Position| {
            let next = program.first_slot_after(*comment);
            next.is_some_and(|slot| plan.successors(slot, program).is_empty() && program.slots[slot].is_commented())
        };
        self.comments.get(&plan.removal.predicate).is_some_and(|comments| !comments.iter().all(goes))
    }
}
