//! Steps that open only the input atoms which the changed statements can come to read.
//!
//! The atoms of those statements are followed back through the rules to the inputs. A constant is carried along, so
//! `kind(X,red)` does not lead to the rules for `kind(X,blue)`. In a large project that leaves a few *shapes* of atoms,
//! which can be opened with more terms than all inputs could.

use super::Leads;
use super::coverage::changed;
use super::searcher::{Searcher, Step};
use super::step::Instances;
use super::witness::Witnesses;
use crate::error::Result;
use crate::question::domains::{self, Domains, Extent};
use crate::question::task::Task;
use crate::verdict::Proof;
use elp_encoding::{Atom, Predicate, Sign, Statement, Term, TermKind, Usage};
use elp_syntax::cancel::Cancel;
use indexmap::{IndexMap, IndexSet};

/// The work for each series of aimed steps.
const AIMING_WORK: u64 = 6_000_000;
/// The work for a step with a single witness.
const WITNESS_WORK: u64 = 600_000;
/// So many statements get a step with their own witness, and so many share one with witnesses from several turns.
const WITNESSED_ALONE: usize = 4;
const WITNESSED_TOGETHER: usize = 12;
const TURNS: usize = 3;
/// At most this many shapes are followed back.
const MOST_SHAPES: usize = 2_000;
/// For each step: its size, and how many atoms one shape may have.
const STEPS: [(usize, usize); 4] = [(1, 4), (2, 16), (2, 100), (3, 200)];
/// No step opens more atoms. Those nearest to the change come first.
const MOST_ATOMS: usize = 4_000;

/// The atoms of a predicate that have these constants. An argument without one may be anything.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    predicate: Predicate,
    arguments: Vec<Option<String>>,
}

/// The constants that some variables stand for.
type Binding<'a> = IndexMap<&'a str, &'a str>;

fn shapes_of(atom: &Atom, binding: &Binding) -> Vec<Shape> {
    let value = |term: &Term| match &term.kind {
        TermKind::Variable(name) => binding.get(name.as_str()).map(ToString::to_string),
        _ => domains::constant(term),
    };
    let shape =
        |(predicate, terms): (Predicate, &Vec<Term>)| Shape { predicate, arguments: terms.iter().map(value).collect() };
    atom.predicates().zip(&atom.pool).map(shape).collect()
}

/// What the variables of a head must be for it to have the shape. `None` if it cannot.
fn matched<'a>(head: &'a [Term], shape: &'a Shape) -> Option<Binding<'a>> {
    let mut binding = Binding::new();
    for (term, wanted) in head.iter().zip(&shape.arguments) {
        match (term.as_variable(), wanted) {
            (Some(name), Some(wanted)) => _ = binding.insert(name, wanted),
            (None, Some(wanted)) if domains::constant(term).is_some_and(|value| value != *wanted) => return None,
            _ => {}
        }
    }
    Some(binding)
}

/// The shapes that the `starts` mention, and then all from which those can be derived.
fn followed_back(starts: &[Statement], statements: &[Statement]) -> IndexSet<Shape> {
    let mut heads: IndexMap<Predicate, Vec<(&[Term], &Statement)>> = IndexMap::new();
    for statement in statements {
        for mention in statement.mentions().into_iter().filter(|mention| mention.usage == Usage::Defines) {
            for (predicate, terms) in mention.atom.predicates().zip(&mention.atom.pool) {
                heads.entry(predicate).or_default().push((terms, statement));
            }
        }
    }
    let mentioned = starts.iter().flat_map(Statement::mentions);
    let mut shapes: IndexSet<Shape> = mentioned.flat_map(|mention| shapes_of(mention.atom, &Binding::new())).collect();
    let mut next = 0;
    while let Some(shape) = shapes.get_index(next).filter(|_| next < MOST_SHAPES).cloned() {
        for (head, statement) in heads.get(&shape.predicate).into_iter().flatten() {
            let Some(binding) = matched(head, &shape) else { continue };
            let read = statement.mentions().into_iter().filter(|mention| mention.usage != Usage::Defines);
            shapes.extend(read.flat_map(|mention| shapes_of(mention.atom, &binding)));
        }
        next += 1;
    }
    shapes
}

/// The atoms of a shape, with as many of the constants as keep them within `most`.
fn atoms_of(shape: &Shape, domains: &Domains, mut extent: Extent, most: usize) -> Vec<String> {
    let lists = |extent: Extent| -> Vec<Vec<String>> {
        let of_places = domains.arguments(&shape.predicate, extent).into_iter().zip(&shape.arguments);
        of_places.map(|(terms, fixed)| fixed.clone().map_or(terms, |value| vec![value])).collect()
    };
    let mut constants = domains.most_constants(&shape.predicate).min(most);
    extent.max_constants = Some(constants);
    while constants > 0 && domains::count(&lists(extent)) > most {
        constants /= 2;
        extent.max_constants = Some(constants);
    }
    let name = &shape.predicate.name;
    let atom = |tuple: String| if tuple.is_empty() { name.clone() } else { format!("{name}({tuple})") };
    domains::tuples(&domains::cut_to(lists(extent), most)).map(atom).collect()
}

/// The shapes of input atoms, with those of the changed statements first and then those of all others.
fn input_shapes(task: &Task, starts: &[Statement], statements: &[Statement]) -> [Vec<Shape>; 2] {
    let near = followed_back(starts, statements);
    let all = &near | &followed_back(statements, &[]);
    let is_open = |shape: &Shape| task.interface.inputs.get(&shape.predicate).is_some_and(Option::is_none);
    [near, all].map(|shapes| shapes.into_iter().filter(is_open).collect())
}

/// The changed statements, with the values of their constants. Those that the proof has left open come first.
fn starts(task: &Task, proof: &Proof) -> Vec<Statement> {
    let open = proof.open_statements();
    let mut starts =
        Vec::from_iter([1, 0].into_iter().flat_map(|side| changed(task, side).into_iter().map(move |one| (side, one))));
    starts.sort_by_cached_key(|(_, statement)| !open.contains(&statement.to_string()));
    starts.into_iter().map(|(side, statement)| task.sides[side].evaluated(statement)).collect()
}

/// The names of inputs such as `last/1` in `p(T+1) :- p(T), not last(T).` Only a fact for one ends that grounding.
fn stoppers(task: &Task, statements: &[Statement]) -> IndexSet<String> {
    let computes = |term: &Term| term.contains(|inner| matches!(inner.kind, TermKind::Binary(..)));
    let counts_on =
        |rule: &&Statement| rule.terms().into_iter().any(computes) && !rule.defines().is_disjoint(&rule.reads());
    let mentions = statements.iter().filter(counts_on).flat_map(Statement::mentions);
    let negated =
        mentions.filter(|one| one.usage == Usage::Reads(Sign::Negative)).flat_map(|one| one.atom.predicates());
    let is_open = |input: &Predicate| input.arity == 1 && task.interface.inputs.get(input).is_some_and(Option::is_none);
    negated.filter(is_open).map(|input| input.name).collect()
}

/// The atoms of one step, and the size that its placeholders get.
type Aim = (IndexSet<String>, usize);

/// The witnesses of the first statements one by one, and then those of many together. Last, since constraints may ask
/// for more, they get some atoms of every shape beside them.
fn aims_at_witnesses(witnesses: &Witnesses, starts: &[Statement], beside: Vec<String>) -> Vec<Aim> {
    let of = |starts: &[Statement], turns: usize| -> IndexSet<String> {
        starts.iter().flat_map(|start| (0..turns).flat_map(move |turn| witnesses.of(start, turn))).collect()
    };
    let mut aims: Vec<IndexSet<String>> = starts.chunks(1).take(WITNESSED_ALONE).map(|start| of(start, 1)).collect();
    let together = of(&starts[..starts.len().min(WITNESSED_TOGETHER)], TURNS);
    aims.extend([together.clone(), together.into_iter().chain(beside).collect()]);
    aims.into_iter().map(|atoms| (atoms, 2)).collect()
}

/// Witnesses that were too much work together, each by itself. Atoms that are numbered alike often form a cycle, on
/// which a grounding never ends.
fn aims_at_single_witnesses(witnesses: &Witnesses, starts: &[Statement]) -> impl Iterator<Item = Aim> {
    let single = starts.iter().take(WITNESSED_TOGETHER).flat_map(|start| witnesses.by_numbering(start, 0));
    single.map(|atoms| (IndexSet::from_iter(atoms), 2))
}

impl Searcher<'_> {
    /// The work is shared among this many `searches`.
    pub(super) fn aim(&mut self, leads: Leads, searches: u64) -> Result<Step> {
        let (task, mut domains) = (self.task, self.task.space.domains.clone());
        leads.numbers.iter().for_each(|telling| domains.prefer(telling));
        let starts = starts(task, leads.proof);
        let mut statements = Vec::from_iter(task.sides[0].rules.statements().map(|one| task.sides[0].evaluated(one)));
        statements.extend(changed(task, 1).into_iter().map(|one| task.sides[1].evaluated(one)));

        let of_shapes = |shapes: &[Shape], (size, of_each): (usize, usize)| -> Aim {
            let extent = Extent { size, max_constants: None, spare_name: &task.space.spare_name };
            (
                shapes.iter().flat_map(|shape| atoms_of(shape, &domains, extent, of_each)).take(MOST_ATOMS).collect(),
                size + 1,
            )
        };
        let [near, all] = input_shapes(task, &starts, &statements);
        let witnesses = Witnesses::new(task, &statements);
        let at_witnesses = aims_at_witnesses(&witnesses, &starts, Vec::from_iter(of_shapes(&all, (1, 1)).0));
        let [at_near, at_all] = [&near, &all].map(|shapes| STEPS.into_iter().map(|step| of_shapes(shapes, step)));
        let series: [Box<dyn Iterator<Item = Aim>>; 3] =
            [Box::new(at_witnesses.into_iter()), Box::new(at_near), Box::new(at_all)];

        let single_atoms = task.interface.inputs.values().flatten().flatten();
        let (stoppers, mut tried) = (stoppers(task, &statements), IndexSet::new());
        let mut step = |searcher: &mut Self, (atoms, size): Aim, budget: &Cancel| {
            let atoms = Vec::from_iter(single_atoms.clone().cloned().chain(atoms));
            let mut instances = Instances::new(task, atoms, false, task.largest_values(size));
            instances.common = stoppers.iter().map(|name| format!("{name}({size})")).collect();
            instances.atoms.retain(|atom| !instances.common.contains(atom));
            let is_new = tried.insert((instances.atoms.clone(), instances.values.clone()));
            if is_new { searcher.optional_step(instances, budget) } else { Ok(Step::Same) }
        };
        let mut are_witnesses_done = true;
        for (number, aims) in series.into_iter().enumerate() {
            let budget = self.bench.budget(AIMING_WORK / searches);
            for aim in aims {
                match step(self, aim, &budget)? {
                    Step::Same => {}
                    Step::OutOfWork => {
                        are_witnesses_done &= number > 0;
                        break;
                    }
                    differs => return Ok(differs),
                }
            }
        }
        for aim in aims_at_single_witnesses(&witnesses, &starts).filter(|_| !are_witnesses_done) {
            if let differs @ Step::Differs(_) = step(self, aim, &self.bench.budget(WITNESS_WORK / searches))? {
                return Ok(differs);
            }
        }
        Ok(Step::Same)
    }
}
