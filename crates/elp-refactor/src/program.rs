//! The statements of all files while they are being rewritten, and what is known of their predicates.

use crate::change::Successors;
use crate::file::{File, Part, Position, parts_of};
use crate::limits::{Limits, size};
use crate::naming::{hides_atoms, named_predicates};
use crate::outside::Outside;
use crate::sensitive::Sensitive;
use crate::values::{Constants, NumericArguments};
use crate::{recursion, script};
use elp_core::{Dialect, InputKind};
use elp_encoding::{Directive, Encoding, Head, Predicate, Statement, Usage};
use elp_graph::{PredicateComponents, positive_reads};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// The place of one original statement, and what stands there now.
#[derive(Clone)]
pub struct Slot<'a> {
    file: usize,
    encoding: &'a Encoding,
    /// The number that its file has in [`File::audience`].
    pub audience: usize,
    /// The part that it stands in.
    pub part: Part,
    /// What the author wrote there.
    pub original: &'a Statement,
    /// What stands there now.
    pub statements: Cow<'a, [Statement]>,
}

impl Slot<'_> {
    /// Whether the author has explained what stands there.
    pub fn is_commented(&self) -> bool {
        self.encoding.is_commented(self.original.span)
    }

    /// Whether a marker for another tool stands by it.
    pub fn is_marked(&self) -> bool {
        self.encoding.marker_of(self.original.span).is_some()
    }

    /// Whether something else stands there now.
    pub fn has_changed(&self) -> bool {
        matches!(self.statements, Cow::Owned(_)) && *self.statements != *std::slice::from_ref(self.original)
    }
}

/// A statement, and the number of its slot.
#[derive(Clone, Debug)]
pub struct Placed {
    /// The number of the slot.
    pub slot: usize,
    /// The statement.
    pub statement: Statement,
}

type Index = FxHashMap<Predicate, BTreeSet<usize>>;

/// The statements of all files, with indexes by predicate.
#[derive(Clone)]
pub struct Program<'a> {
    /// One for each original statement, in the order of the files.
    pub slots: Vec<Slot<'a>>,
    /// The slots that name each predicate, and those that define it. Either may list too many.
    naming: Index,
    defining: Index,
    inputs: FxHashMap<Predicate, InputKind>,
    externals: FxHashSet<Predicate>,
    /// The components under dependencies of any sign. No method ties two of them together.
    pub components: PredicateComponents,
    /// What is known of names.
    pub constants: Constants,
    pub(crate) numeric: NumericArguments,
    /// The statements that must be grounded just as before.
    pub sensitive: Sensitive,
    /// The predicates that the user has asked for by name.
    named: FxHashSet<Predicate>,
    /// The strings of each script, with its slot.
    scripts: Vec<(usize, Vec<String>)>,
    /// The language, if it is not clingo's own, with a slot that shows it.
    pub dialect: Option<(Dialect, usize)>,
    /// For each cycle that runs through the condition of a disjunction, the slot of that.
    fragile_cycles: FxHashMap<usize, usize>,
    /// The slots that began as a `#show` which hides the atoms that it does not list.
    hiding_shows: Vec<usize>,
    size: usize,
    /// How large it may get.
    pub limits: Limits,
}

/// The edges from all that a statement reads to what it defines. Shifting makes the atoms of a head
/// read each other, and `p` and `-p` need no edge, since only a constraint ties them.
fn dependencies(statement: &Statement) -> Vec<(Predicate, Predicate)> {
    let heads = statement.defines();
    let mut read = statement.reads();
    if matches!(statement.head, Head::Disjunction(_)) {
        read.extend(heads.iter().cloned());
    }
    heads.iter().flat_map(|head| read.iter().map(|body| (body.clone(), head.clone()))).collect()
}

impl<'a> Program<'a> {
    /// The program, in which the user has `named` these predicates, and so says that they are no inputs.
    pub fn new(files: &[File<'a>], outside: &Outside, named: &[Predicate]) -> Program<'a> {
        let mut slots = Vec::new();
        for (number, file) in files.iter().enumerate() {
            for (original, part) in file.encoding.statements().iter().zip(parts_of(file)) {
                slots.push(Slot {
                    file: number,
                    encoding: file.encoding,
                    audience: file.audience,
                    part,
                    original,
                    statements: std::slice::from_ref(original).into(),
                });
            }
        }
        let statements: Vec<&Statement> = slots.iter().map(|slot| slot.original).collect();
        let declared = statements.iter().flat_map(|statement| statement.declares());
        let externals: FxHashSet<Predicate> = declared.chain(outside.externals.iter().cloned()).collect();
        let account = outside.account(statements.iter().copied());
        let mut inputs: FxHashMap<Predicate, InputKind> = account.inputs.into_iter().collect();
        inputs.retain(|input, kind| !(*kind == InputKind::Presumed && named.contains(input)));

        let constants = Constants::new(account.constants);
        let script = |(slot, statement): (usize, &&'a Statement)| match statement.directive() {
            Some(Directive::Script { language, code }) => Some((slot, script::strings(language, code))),
            _ => None,
        };
        let size = statements.iter().map(|statement| size(statement)).sum();
        let mut program = Program {
            naming: Index::default(),
            defining: Index::default(),
            components: PredicateComponents::new(statements.iter().flat_map(|statement| dependencies(statement))),
            numeric: NumericArguments::new(&statements, &inputs.keys().cloned().collect(), &constants),
            sensitive: Sensitive::new(&statements, &constants),
            scripts: statements.iter().enumerate().filter_map(script).collect(),
            dialect: Dialect::of(&statements),
            hiding_shows: (0..statements.len()).filter(|&slot| hides_atoms(statements[slot])).collect(),
            fragile_cycles: FxHashMap::default(),
            limits: Limits::new(outside.max_rules, size),
            named: named.iter().cloned().collect(),
            slots,
            inputs,
            externals,
            constants,
            size,
        };
        for (slot, statement) in statements.iter().enumerate() {
            if recursion::has_recursive_condition(statement, &program.components) {
                let cycles = statement.defines().into_iter().filter_map(|head| program.components.cycle_of(&head));
                program.fragile_cycles.extend(cycles.map(|cycle| (cycle, slot)));
            }
        }
        statements.into_iter().enumerate().for_each(|(slot, statement)| program.index(slot, statement));
        program
    }

    fn index(&mut self, slot: usize, statement: &Statement) {
        for predicate in named_predicates(statement) {
            self.naming.entry(predicate).or_default().insert(slot);
        }
        for predicate in statement.defines() {
            self.defining.entry(predicate).or_default().insert(slot);
        }
    }

    /// Puts these statements in the place of those in the slot.
    pub fn replace(&mut self, slot: usize, statements: Vec<Statement>) {
        for new in &statements {
            self.index(slot, new);
            self.size += size(new);
        }
        for old in std::mem::replace(&mut self.slots[slot].statements, statements.into()).iter() {
            self.size -= size(old);
        }
    }

    /// For each file in which something has changed, the successors of its statements.
    pub fn successors(&self) -> BTreeMap<usize, Successors> {
        let mut files: BTreeMap<usize, Successors> = BTreeMap::new();
        for slots in self.slots.chunk_by(|one, other| one.file == other.file) {
            for (at, slot) in slots.iter().enumerate() {
                if slot.has_changed() {
                    files.entry(slot.file).or_default().insert(at, slot.statements.to_vec());
                }
            }
        }
        files
    }

    /// What the statements count for against the limit.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How many statements there are now.
    pub fn statement_count(&self) -> usize {
        self.slots.iter().map(|slot| slot.statements.len()).sum()
    }

    /// The first slot that still has a `#show` which hides atoms from this audience, of those not `leaving`.
    pub fn hiding_show(&self, audience: usize, leaving: &[usize]) -> Option<usize> {
        let is_hiding = |slot: &Slot| slot.audience == audience && slot.statements.iter().any(hides_atoms);
        self.hiding_shows.iter().copied().find(|slot| !leaving.contains(slot) && is_hiding(&self.slots[*slot]))
    }

    /// Where the original statement of the slot starts.
    pub fn position(&self, slot: usize) -> Position {
        Position { file: self.slots[slot].file, offset: self.slots[slot].original.span.start }
    }

    /// The slot of the first statement of a file that starts after this place in it.
    pub fn first_slot_after(&self, Position { file, offset }: Position) -> Option<usize> {
        let next = self.slots.partition_point(|slot| (slot.file, slot.original.span.start) <= (file, offset));
        self.slots.get(next).is_some_and(|slot| slot.file == file).then_some(next)
    }

    /// The strings of each script, with its slot.
    pub fn scripts(&self) -> impl Iterator<Item = (usize, &[String])> {
        self.scripts.iter().map(|(slot, strings)| (*slot, strings.as_slice()))
    }

    /// The slot of a disjunction whose condition is on a cycle with the predicate.
    pub fn fragile_disjunction(&self, predicate: &Predicate) -> Option<usize> {
        self.fragile_cycles.get(&self.components.cycle_of(predicate)?).copied()
    }

    /// Whether an instance may give atoms of the predicate.
    pub fn is_input(&self, predicate: &Predicate) -> bool {
        self.inputs.contains_key(predicate)
    }

    /// Whether it is taken for an input only to be safe.
    pub fn is_presumed_input(&self, predicate: &Predicate) -> bool {
        self.inputs.get(predicate) == Some(&InputKind::Presumed)
    }

    /// Whether the user has asked for the predicate by name.
    pub fn is_named(&self, predicate: &Predicate) -> bool {
        self.named.contains(predicate)
    }

    fn listed<'b>(&'b self, slots: Option<&'b BTreeSet<usize>>) -> impl Iterator<Item = (usize, &'b Statement)> {
        let slots = slots.into_iter().flatten();
        slots.flat_map(|&slot| self.slots[slot].statements.iter().map(move |statement| (slot, statement)))
    }

    /// The statements that name the predicate, each with its slot.
    pub fn naming(&self, predicate: &Predicate) -> Vec<(usize, &Statement)> {
        let statements = self.listed(self.naming.get(predicate));
        statements.filter(|(_, statement)| named_predicates(statement).contains(predicate)).collect()
    }

    /// The statements that define the predicate, each with its slot.
    pub fn defining(&self, predicate: &Predicate) -> Vec<(usize, &Statement)> {
        let statements = self.listed(self.defining.get(predicate));
        statements.filter(|(_, statement)| statement.defines().contains(predicate)).collect()
    }

    /// Whether the predicate is one of the `targets`, or depends on one positively. A target must
    /// depend on the predicate in some way, so that the path stays in one component.
    pub fn leads_to(&self, predicate: &Predicate, targets: &IndexSet<Predicate>) -> bool {
        if !targets.iter().any(|target| self.components.together(predicate, target)) {
            return false;
        }
        let mut met = IndexSet::from([predicate.clone()]);
        let mut next = 0;
        while let Some(current) = met.get_index(next) {
            if targets.contains(current) {
                return true;
            }
            let read = self.defining(current).into_iter().flat_map(|(_, statement)| positive_reads(statement));
            met.extend(read.filter(|other| self.components.together(predicate, other)));
            next += 1;
        }
        false
    }

    /// An `#external` whose condition depends on the predicate in any way, with its slot.
    pub fn external_behind(&self, predicate: &Predicate) -> Option<(usize, &Statement)> {
        let mut met = IndexSet::from([predicate.clone()]);
        let mut next = 0;
        while let Some(current) = met.get_index(next).cloned() {
            for (slot, reader) in self.naming(&current).into_iter().filter(|(_, one)| one.reads().contains(&current)) {
                if matches!(reader.head, Head::External(..)) {
                    return Some((slot, reader));
                }
                met.extend(reader.defines());
            }
            next += 1;
        }
        None
    }

    /// Whether the grounder evaluates the predicate to facts on every instance: below it there are
    /// only normal rules, and cycles only through plain positive atoms.
    pub fn is_settled(&self, predicate: &Predicate) -> bool {
        let mut met = IndexSet::from([predicate.clone()]);
        let mut next = 0;
        while let Some(current) = met.get_index(next).cloned() {
            if self.externals.contains(&current) {
                return false;
            }
            for (_, statement) in self.defining(&current) {
                let is_in_cycle = |other: Predicate| self.components.together(&current, &other);
                let is_stratified = statement.body.iter().all(|conjunct| match conjunct {
                    elp_encoding::Conjunct::Literal(literal) if literal.positive_atom().is_some() => true,
                    elp_encoding::Conjunct::Theory(..) => false,
                    other => !other
                        .literals()
                        .iter()
                        .filter_map(|literal| literal.atom())
                        .any(|atom| atom.predicates().any(is_in_cycle)),
                });
                if statement.normal_head().is_none() || !is_stratified {
                    return false;
                }
                met.extend(statement.predicates(|usage| usage != Usage::Defines));
            }
            next += 1;
        }
        true
    }
}
