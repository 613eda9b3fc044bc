//! The terms that can matter in each argument of an input.
//!
//! Two places are in one class if a variable or a comparison ties them anywhere. A class gets the constants
//! that stand in its places, and as many fresh numbers as the size says. So in `edge(X,Y,red)` the third
//! argument may be `red`, and the first two need not.

use elp_encoding::{
    Aggregate, Binary, Conjunct, Function, Head, LiteralKind, Predicate, Relation, Statement, Term, TermKind, Unary,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

/// Terms such as `f(g(1))` are built this deep.
const MAX_DEPTH: usize = 2;
/// A class has at most this many terms of one shape.
const MAX_OF_SHAPE: usize = 10_000;

#[derive(Clone, Default)]
struct Class {
    /// The class that it was merged into, if any. All else is then empty.
    merged_into: Option<usize>,
    constants: IndexSet<String>,
    /// Function terms and tuples by their name and arity, with the classes of their arguments.
    shapes: IndexMap<(String, usize), Vec<usize>>,
    has_arithmetic: bool,
    has_order: bool,
}

/// The classes of all places in some statements.
#[derive(Clone, Default)]
pub(crate) struct Domains {
    classes: Vec<Class>,
    places: FxHashMap<(String, usize, usize), usize>,
    /// The variables of the statement that is being read.
    variables: FxHashMap<String, usize>,
}

/// A number that may tell the sides apart in an argument of a predicate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Telling {
    pub(crate) predicate: Predicate,
    pub(crate) position: usize,
    pub(crate) number: i32,
}

/// How many terms each class gets.
#[derive(Clone, Copy)]
pub(crate) struct Extent<'a> {
    pub(crate) size: usize,
    /// With `None`, a class gets all its constants.
    pub(crate) max_constants: Option<usize>,
    /// A name that no program has.
    pub(crate) spare_name: &'a str,
}

/// The term in normal spelling, if it is one value that needs no grounder.
pub(crate) fn constant(term: &Term) -> Option<String> {
    let is_open = |term: &Term| match &term.kind {
        TermKind::Unary(operator, _) => *operator != Unary::Minus,
        TermKind::Variable(_) | TermKind::Anonymous | TermKind::Binary(..) | TermKind::Pool(_) => true,
        TermKind::Call(..) | TermKind::Theory(_) => true,
        _ => false,
    };
    match term.value() {
        Some(number) => Some(number.to_string()),
        None if term.contains(is_open) => None,
        None => elp_syntax::parse_term(&term.to_string()).ok(),
    }
}

fn place_of(name: &str, arity: usize, position: usize) -> (String, usize, usize) {
    (name.trim_start_matches('-').to_string(), arity, position)
}

impl Domains {
    /// Puts the number before the constants of its place.
    pub(crate) fn prefer(&mut self, Telling { predicate, position, number }: &Telling) {
        let class = self.place(&predicate.name, predicate.arity, *position);
        self.class(class).constants.shift_insert(0, number.to_string());
    }

    fn fresh(&mut self) -> usize {
        self.classes.push(Class::default());
        self.classes.len() - 1
    }

    fn root(&self, mut class: usize) -> usize {
        while let Some(next) = self.classes[class].merged_into {
            class = next;
        }
        class
    }

    fn class(&mut self, class: usize) -> &mut Class {
        let root = self.root(class);
        &mut self.classes[root]
    }

    fn merge(&mut self, one: usize, other: usize) {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            if one == other {
                continue;
            }
            let (kept, gone) = (one.min(other), one.max(other));
            let gone =
                std::mem::replace(&mut self.classes[gone], Class { merged_into: Some(kept), ..Class::default() });
            let kept = &mut self.classes[kept];
            kept.constants.extend(gone.constants);
            kept.has_arithmetic |= gone.has_arithmetic;
            kept.has_order |= gone.has_order;
            for (shape, arguments) in gone.shapes {
                let known = kept.shapes.entry(shape).or_insert(arguments.clone());
                pending.extend(known.iter().copied().zip(arguments));
            }
        }
    }

    /// The class of an argument of a predicate, or of a place in a directive, which has a name with `#`.
    /// `p` and `-p` share their places, since clingo keeps their atoms apart.
    fn place(&mut self, name: &str, arity: usize, position: usize) -> usize {
        let next = self.classes.len();
        let class = *self.places.entry(place_of(name, arity, position)).or_insert(next);
        if class == next { self.fresh() } else { class }
    }

    fn read_term(&mut self, term: &Term, class: usize) {
        if let Some(value) = constant(term) {
            self.class(class).constants.insert(value);
        }
        match &term.kind {
            TermKind::Variable(name) => {
                let first = *self.variables.entry(name.clone()).or_insert(class);
                self.merge(first, class);
            }
            TermKind::Function(name, arguments) => self.read_shape(name, arguments, class),
            TermKind::Tuple(arguments) => self.read_shape("", arguments, class),
            TermKind::Unary(..) if constant(term).is_some() => {}
            TermKind::Unary(..) | TermKind::Binary(..) => {
                self.class(class).has_arithmetic = true;
                self.class(class).has_order |= matches!(term.kind, TermKind::Binary(Binary::Interval, ..));
                term.for_each_child(|operand| self.read_term(operand, class));
            }
            _ => term.for_each_child(|child| self.read_term(child, class)),
        }
    }

    fn read_shape(&mut self, name: &str, arguments: &[Term], class: usize) {
        if arguments.is_empty() {
            return;
        }
        let (shape, inner): (usize, Vec<usize>) = (self.fresh(), arguments.iter().map(|_| self.fresh()).collect());
        self.classes[shape].shapes.insert((name.to_string(), arguments.len()), inner.clone());
        self.merge(class, shape);
        for (argument, class) in arguments.iter().zip(inner) {
            self.read_term(argument, class);
        }
    }

    fn read_tuple(&mut self, name: &str, terms: &[Term]) {
        for (position, term) in terms.iter().enumerate() {
            let class = self.place(name, terms.len(), position);
            self.read_term(term, class);
        }
    }

    /// Tuples that are equal count once, so their places are tied. The first place of a sum, a minimum or a
    /// maximum is compared with the guards.
    fn read_aggregate(&mut self, aggregate: &Aggregate) {
        let value = self.fresh();
        let name = format!("#aggregate{value}");
        for guard in aggregate.left.iter().chain(&aggregate.right) {
            self.read_term(&guard.term, value);
        }
        for element in &aggregate.elements {
            self.read_tuple(&name, &element.terms);
            if !matches!(aggregate.function, Function::Set | Function::Count) && !element.terms.is_empty() {
                let weight = self.place(&name, element.terms.len(), 0);
                self.merge(value, weight);
            }
        }
        let value = self.class(value);
        (value.has_arithmetic, value.has_order) = (true, true);
    }

    fn read_cost(&mut self, tuple: &[Term]) {
        let Some((first, rest)) = tuple.split_first() else { return };
        let (weight, priority) = (self.place("#weight", 1, 0), self.place("#priority", 1, 0));
        self.class(weight).has_arithmetic = true;
        match &first.kind {
            TermKind::Binary(Binary::At, amount, level) => {
                self.read_term(amount, weight);
                self.read_term(level, priority);
            }
            _ => self.read_term(first, weight),
        }
        self.read_tuple("#cost", rest);
    }

    /// Ties the places of one statement, but for the atoms whose name `is_passed_over`.
    pub(crate) fn read(&mut self, statement: &Statement, is_passed_over: impl Fn(&str) -> bool) {
        self.variables.clear();
        for mention in statement.mentions().into_iter().filter(|mention| !is_passed_over(&mention.atom.name)) {
            mention.atom.pool.iter().for_each(|arguments| self.read_tuple(&mention.atom.name, arguments));
        }
        for literal in statement.literals() {
            let LiteralKind::Comparison(left, guards) = &literal.kind else { continue };
            let class = self.fresh();
            self.read_term(left, class);
            for guard in guards {
                self.read_term(&guard.term, class);
                self.class(class).has_order |= !matches!(guard.relation, Relation::Equal | Relation::Unequal);
            }
        }
        for conjunct in &statement.body {
            if let Conjunct::Aggregate(_, aggregate) = conjunct {
                self.read_aggregate(aggregate);
            }
        }
        match &statement.head {
            Head::Aggregate(aggregate) => self.read_aggregate(aggregate),
            Head::Weak(tuple) => self.read_cost(tuple),
            Head::Minimize(elements) | Head::Maximize(elements) => {
                elements.iter().for_each(|element| self.read_cost(&element.terms));
            }
            Head::Show(term) => self.read_tuple("#show", std::slice::from_ref(term)),
            Head::Edge(edges) => {
                edges.iter().flatten().for_each(|node| self.read_tuple("#edge", std::slice::from_ref(node)));
            }
            _ => {}
        }
    }

    /// The most constants that a class of any place has.
    pub(crate) fn most_constants(&self, predicate: &Predicate) -> usize {
        self.classes_of(predicate).flatten().map(|class| class.constants.len()).max().unwrap_or(0)
    }

    fn classes_of(&self, predicate: &Predicate) -> impl Iterator<Item = Option<&Class>> {
        let place = |position| self.places.get(&place_of(&predicate.name, predicate.arity, position));
        (0..predicate.arity).map(move |position| place(position).map(|&class| &self.classes[self.root(class)]))
    }

    /// The terms for each argument of the predicate.
    pub(crate) fn arguments(&self, predicate: &Predicate, extent: Extent) -> Vec<Vec<String>> {
        let unread = Class::default();
        self.classes_of(predicate).map(|class| self.terms(class.unwrap_or(&unread), extent, 0)).collect()
    }

    fn terms(&self, class: &Class, extent: Extent, depth: usize) -> Vec<String> {
        let constants: IndexSet<String> =
            class.constants.iter().take(extent.max_constants.unwrap_or(class.constants.len())).cloned().collect();
        let fresh = (1..).map(|number: i32| number.to_string()).filter(|number| !constants.contains(number));
        let mut terms: IndexSet<String> = fresh.take(extent.size).collect();
        terms.extend(constants.iter().cloned());
        if class.has_order {
            // A bound is tested from both sides, and every name is above every number.
            for constant in &constants {
                match constant.parse::<i32>() {
                    Ok(number) => {
                        terms.extend([number.saturating_sub(1), number.saturating_add(1)].map(|n| n.to_string()))
                    }
                    Err(_) => _ = terms.insert(extent.spare_name.to_string()),
                }
            }
        }
        if class.has_arithmetic {
            // Arithmetic is undefined on a name, and division on 0.
            terms.extend(["0".to_string(), extent.spare_name.to_string()]);
            terms.extend((extent.size > 1).then(|| "-1".to_string()));
        }
        if depth < MAX_DEPTH {
            terms.extend(self.compound_terms(class, extent, depth));
        }
        terms.into_iter().collect()
    }

    /// The function terms and tuples. Where constants are left out, so are most of these.
    fn compound_terms(&self, class: &Class, extent: Extent, depth: usize) -> Vec<String> {
        let room = extent.max_constants.map(|constants| 2 * (constants + 1) * extent.size * extent.size);
        let shapes = class.shapes.len().min(room.unwrap_or(usize::MAX));
        let mut terms = Vec::new();
        for ((name, _), inner) in class.shapes.iter().take(shapes) {
            let of_shape = room.map_or(MAX_OF_SHAPE, |room| room / shapes);
            let extent = Extent { max_constants: extent.max_constants.map(|most| most.min(of_shape)), ..extent };
            let lists = inner.iter().map(|&class| self.terms(&self.classes[self.root(class)], extent, depth + 1));
            let lists = cut_to(lists.collect(), of_shape);
            let comma = if name.is_empty() && lists.len() == 1 { "," } else { "" };
            terms.extend(tuples(&lists).map(|tuple| format!("{name}({tuple}{comma})")));
        }
        terms
    }

    /// At least how many terms the largest argument of the predicate has if nothing is left out. None is built.
    pub(crate) fn most_terms(&self, predicate: &Predicate) -> usize {
        self.classes_of(predicate).flatten().map(|class| self.count_terms(class, 0)).max().unwrap_or(0)
    }

    fn count_terms(&self, class: &Class, depth: usize) -> usize {
        let of_shape = |inner: &Vec<usize>| {
            let counts = inner.iter().map(|&class| self.count_terms(&self.classes[self.root(class)], depth + 1));
            counts.fold(1, usize::saturating_mul).min(MAX_OF_SHAPE)
        };
        let compound: usize = if depth < MAX_DEPTH { class.shapes.values().map(of_shape).sum() } else { 0 };
        1 + class.constants.len().max(compound)
    }
}

/// How many [`tuples`] there are, or a huge number.
pub(crate) fn count(lists: &[Vec<String>]) -> usize {
    lists.iter().fold(1, |count, list| count.saturating_mul(list.len()))
}

/// The lists, with the longest made shorter until they have at most this many [`tuples`].
pub(crate) fn cut_to(mut lists: Vec<Vec<String>>, most: usize) -> Vec<Vec<String>> {
    while count(&lists) > most.max(1) {
        let longest = lists.iter_mut().max_by_key(|list| list.len()).expect("several tuples need a list");
        longest.truncate(longest.len() * 3 / 4);
    }
    lists
}

/// Every way to take one term from each list, with commas between them.
pub(crate) fn tuples(lists: &[Vec<String>]) -> impl Iterator<Item = String> {
    (0..count(lists)).map(move |mut number| {
        let mut terms = vec![""; lists.len()];
        for (term, list) in terms.iter_mut().zip(lists).rev() {
            *term = &list[number % list.len()];
            number /= list.len();
        }
        terms.join(",")
    })
}
