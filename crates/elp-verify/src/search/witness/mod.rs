//! A few input atoms on which a statement may come to apply, and to be seen.
//!
//! Its atoms are derived backwards through the rules, as Prolog would, until only inputs are left. What it derives is
//! followed forwards to a reader in the same way. Negations and most comparisons are not checked, so these are guesses.

mod unifier;

use crate::question::interface::predicate_of;
use crate::question::task::Task;
use elp_encoding::{Atom, Conjunct, Literal, LiteralKind, Predicate, Relation, Sign, Statement, Usage};
use indexmap::{IndexMap, IndexSet};
use unifier::{Pattern, Scope, Unifier};

/// A derivation goes back through at most this many rules, and forwards through this many readers.
const DEEPEST: usize = 7;
const MOST_READERS: usize = 4;
/// How many rules may be tried for one witness.
const MOST_TRIES: usize = 1_500;
/// The ways to number the unknowns by their order: all alike, rising and falling.
const NUMBERINGS: [fn(usize) -> usize; 3] = [|_| 1, |at| at % 8 + 1, |at| 4 - at % 4];

/// A statement, and one of its atoms.
type Place<'a> = (&'a Statement, &'a Atom);

/// The statements of both sides, by the predicates that they define and read.
pub(super) struct Witnesses<'a> {
    task: &'a Task,
    heads: IndexMap<Predicate, Vec<Place<'a>>>,
    readers: IndexMap<Predicate, Vec<Place<'a>>>,
    observed: IndexSet<Predicate>,
}

/// What has been supposed so far.
#[derive(Clone, Default)]
struct Supposed {
    unifier: Unifier,
    /// The input atoms, each as a function term.
    atoms: Vec<Pattern>,
}

struct Derivation<'a> {
    witnesses: &'a Witnesses<'a>,
    supposed: Supposed,
    /// Which of several rules is tried first.
    turn: usize,
    tries_left: usize,
}

fn first_instance(atom: &Atom) -> Option<(Predicate, &[elp_encoding::Term])> {
    Some((atom.predicates().next()?, atom.pool.first()?))
}

fn plain_literals(statement: &Statement) -> impl Iterator<Item = &Literal> {
    statement.body.iter().filter_map(|conjunct| match conjunct {
        Conjunct::Literal(literal) => Some(literal),
        _ => None,
    })
}

fn in_turn<T>(items: &[T], turn: usize) -> impl Iterator<Item = &T> {
    items.iter().cycle().skip(turn % items.len().max(1)).take(items.len())
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(task: &'a Task, statements: &'a [Statement]) -> Witnesses<'a> {
        let observed = task.interface.observed.iter().map(predicate_of).collect();
        let mut witnesses = Witnesses { task, heads: IndexMap::new(), readers: IndexMap::new(), observed };
        for statement in statements {
            for mention in statement.mentions() {
                let places = match mention.usage {
                    Usage::Defines => &mut witnesses.heads,
                    Usage::Reads(_) => &mut witnesses.readers,
                    Usage::Declares | Usage::Steers => continue,
                };
                if let Some((predicate, _)) = first_instance(mention.atom) {
                    places.entry(predicate).or_default().push((statement, mention.atom));
                }
            }
        }
        witnesses
    }

    /// The atoms for one statement. Each `turn` takes other rules where there is a choice.
    pub(super) fn of(&self, statement: &Statement, turn: usize) -> IndexSet<String> {
        self.by_numbering(statement, turn).into_iter().flatten().collect()
    }

    /// The same atoms, apart for each way to number their unknowns.
    pub(super) fn by_numbering(&self, statement: &Statement, turn: usize) -> [Vec<String>; NUMBERINGS.len()] {
        let mut derivation =
            Derivation { witnesses: self, supposed: Supposed::default(), turn, tries_left: MOST_TRIES };
        derivation.follow(statement, Scope::new(), MOST_READERS);
        let Supposed { unifier, atoms } = derivation.supposed;
        let numbered = |number| {
            let mut met = IndexSet::new();
            Vec::from_iter(atoms.iter().map(|atom| unifier.ground(atom, &mut met, number)))
        };
        NUMBERINGS.map(numbered)
    }
}

impl Derivation<'_> {
    /// Keeps what the work supposes only if it succeeds.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> bool) -> bool {
        let Some(left) = self.tries_left.checked_sub(1) else { return false };
        self.tries_left = left;
        let before = self.supposed.clone();
        let has_succeeded = work(self);
        if !has_succeeded {
            self.supposed = before;
        }
        has_succeeded
    }

    fn is_instance(&mut self, atom: &Atom, scope: &mut Scope, arguments: &[Pattern]) -> bool {
        let own = self.supposed.unifier.patterns(first_instance(atom).map_or(&[], |(_, terms)| terms), scope);
        self.supposed.unifier.unify_all(&own, arguments)
    }

    /// Makes as much of the statement apply as it can, and goes on with a reader unless its head is compared.
    fn follow(&mut self, statement: &Statement, mut scope: Scope, readers_left: usize) {
        self.suppose_all(plain_literals(statement).collect(), &mut scope);
        // Twice, since an aggregate may need two tuples.
        for element in [statement.elements(), statement.elements()].concat() {
            self.suppose_all(element.literals(), &mut scope.clone());
        }
        let head = statement.mentions().into_iter().find(|mention| mention.usage == Usage::Defines);
        let Some((predicate, terms)) = head.and_then(|mention| first_instance(mention.atom)) else { return };
        if readers_left == 0 || self.witnesses.observed.contains(&predicate) {
            return;
        }
        let arguments = self.supposed.unifier.patterns(terms, &mut scope);
        let readers = self.witnesses.readers.get(&predicate).map_or(&[][..], Vec::as_slice);
        for (reader, atom) in in_turn(readers, self.turn).filter(|(reader, _)| !reader.defines().contains(&predicate)) {
            let mut scope = Scope::new();
            if self.attempt(|this| this.is_instance(atom, &mut scope, &arguments)) {
                return self.follow(reader, scope, readers_left - 1);
            }
        }
    }

    /// Derives each atom that it can, the negated ones last: the difference may lie in any of them.
    fn suppose_all(&mut self, mut literals: Vec<&Literal>, scope: &mut Scope) {
        literals.sort_by_key(|literal| (literal.atom().is_some(), literal.sign != Sign::Positive));
        for literal in literals {
            // The unknowns of the scope must outlive a failure.
            literal.terms().into_iter().for_each(|term| _ = self.supposed.unifier.pattern(term, scope));
            self.attempt(|this| this.suppose(literal, scope, 0));
        }
    }

    fn suppose(&mut self, literal: &Literal, scope: &mut Scope, depth: usize) -> bool {
        let unifier = &mut self.supposed.unifier;
        match &literal.kind {
            LiteralKind::Atom(atom) => first_instance(atom).is_some_and(|(predicate, terms)| {
                let arguments = self.supposed.unifier.patterns(terms, scope);
                self.derive(&predicate, arguments, depth)
            }),
            LiteralKind::Comparison(left, guards)
                if literal.sign == Sign::Positive && guards[0].relation == Relation::Equal =>
            {
                let [left, right] = [left, &guards[0].term].map(|term| unifier.pattern(term, scope));
                unifier.unify(&left, &right)
            }
            _ => true,
        }
    }

    fn derive(&mut self, predicate: &Predicate, arguments: Vec<Pattern>, depth: usize) -> bool {
        if let Some(single_atoms) = self.witnesses.task.interface.inputs.get(predicate) {
            self.supposed
                .atoms
                .extend(single_atoms.is_none().then(|| Pattern::Symbol(predicate.name.clone(), arguments)));
            return true;
        }
        let rules = self.witnesses.heads.get(predicate).filter(|_| depth < DEEPEST).map_or(&[][..], Vec::as_slice);
        let mut rules: Vec<&Place> = in_turn(rules, self.turn).collect();
        rules.sort_by_cached_key(|(rule, _)| rule.reads().contains(predicate));
        rules.into_iter().any(|&(rule, head)| self.attempt(|this| this.apply(rule, head, &arguments, depth + 1)))
    }

    fn apply(&mut self, rule: &Statement, head: &Atom, arguments: &[Pattern], depth: usize) -> bool {
        let is_head = |literal: &Literal| literal.atom().is_some_and(|atom| std::ptr::eq(atom, head));
        let offering = rule.head.elements().into_iter().filter(|element| element.literal.as_ref().is_some_and(is_head));
        let mut needed: Vec<&Literal> =
            plain_literals(rule).chain(offering.flat_map(|element| &element.condition)).collect();
        needed.retain(|literal| literal.sign == Sign::Positive);
        needed.sort_by_key(|literal| literal.atom().is_some());
        let mut scope = Scope::new();
        self.is_instance(head, &mut scope, arguments)
            && needed.into_iter().all(|literal| self.suppose(literal, &mut scope, depth))
    }
}
