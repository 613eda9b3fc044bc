//! Seeded random programs and systems over the atoms `a`, `b`, `c` and so on.

use elp_core::{Declaration, System};
use elp_syntax::{Aggregate, Atom, Cost, Element, Guard, Literal, Rule, Sign, Symbols, distinct};

/// The rules that a generator may make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// One head atom, and `not`.
    Normal,
    /// Also constraints and `not not`.
    Nested,
    /// Also disjunction.
    Extended,
    /// Also aggregates.
    Aggregates,
}

/// A table with the atoms `a` to `l`, in that order.
pub fn symbols() -> Symbols {
    let mut symbols = Symbols::new();
    ('a'..='l').for_each(|name| _ = symbols.intern(&name.to_string()));
    symbols
}

/// A source of random choices.
pub struct Random(pub fastrand::Rng);

impl Random {
    /// The source for this seed.
    pub fn new(seed: u64) -> Random {
        Random(fastrand::Rng::with_seed(seed))
    }

    /// True `percent` times in a hundred.
    pub fn chance(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    /// One of the items.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())]
    }

    /// The first few atoms.
    pub fn alphabet(&mut self, sizes: std::ops::RangeInclusive<usize>) -> Vec<Atom> {
        (0..self.0.usize(sizes)).map(Atom::from_index).collect()
    }

    /// One to `most` of the atoms, sorted.
    pub fn some(&mut self, atoms: &[Atom], most: usize) -> Vec<Atom> {
        distinct((0..self.0.usize(1..=most)).map(|_| self.pick(atoms)).collect::<Vec<Atom>>())
    }

    /// With aggregates half of the time.
    pub fn class(&mut self) -> Class {
        self.pick(&[
            Class::Nested,
            Class::Extended,
            Class::Extended,
            Class::Aggregates,
            Class::Aggregates,
            Class::Aggregates,
        ])
    }

    fn sign(&mut self, class: Class) -> Sign {
        let double = if class == Class::Normal { Sign::Negative } else { Sign::Double };
        self.pick(&[
            Sign::Positive,
            Sign::Positive,
            Sign::Positive,
            Sign::Positive,
            Sign::Negative,
            Sign::Negative,
            double,
        ])
    }

    fn literals(&mut self, atoms: &[Atom], count: usize, class: Class) -> Vec<Literal> {
        (0..count).map(|_| Literal { atom: self.pick(atoms), sign: self.sign(class) }).collect()
    }

    fn aggregate(&mut self, atoms: &[Atom]) -> Aggregate {
        let weights: &[i64] = if self.chance(60) { &[1] } else { &[1, 1, 2, 3, -1, -2, 0] };
        let mut elements = Vec::new();
        for _ in 0..self.0.usize(1..=4) {
            let lengths: Vec<usize> =
                (0..self.pick(&[1, 1, 1, 2])).map(|_| self.pick(&[1, 1, 1, 1, 1, 2, 2, 0])).collect();
            elements.push(Element::new(
                self.pick(weights),
                lengths.into_iter().map(|length| self.literals(atoms, length, Class::Aggregates)),
            ));
        }
        let bound = self.pick(&[-1, 0, 1, 1, 1, 2, 2, 3]);
        let guard = match self.0.u8(..6) {
            0 => Guard::other_than(bound),
            1 => Guard::between(None, Some(bound)),
            2 => Guard::between(Some(bound), Some(bound + self.0.i64(0..=1))),
            _ => Guard::at_least(bound),
        };
        Aggregate::new(self.sign(Class::Aggregates), guard, elements)
    }

    /// A body over the atoms, as a rule without a head.
    pub fn body(&mut self, atoms: &[Atom], class: Class) -> Rule {
        let aggregates = if class == Class::Aggregates { self.pick(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 2]) } else { 0 };
        let length = if aggregates > 0 { self.pick(&[0, 0, 1]) } else { self.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 3]) };
        Rule::constraint(self.literals(atoms, length, class))
            .with_aggregates((0..aggregates).map(|_| self.aggregate(atoms)).collect::<Vec<Aggregate>>())
    }

    /// A rule for one of `heads` that reads `atoms`, or a constraint. It need not be normalised.
    pub fn rule(&mut self, heads: &[Atom], atoms: &[Atom], class: Class) -> Rule {
        let body = self.body(atoms, class);
        if heads.is_empty() || class > Class::Normal && self.chance(10) {
            return body.with_literals(self.literals(atoms, 1, class));
        }
        let head = self.pick(heads);
        match self.0.u8(..10) {
            0 | 1 if class > Class::Normal => body.product(&Rule::choice(head)),
            2 | 3 if class > Class::Nested => body.with_head(self.some(atoms, 2).into_iter().chain([head])),
            _ => body.with_head([head]),
        }
    }

    /// One to `most` rules over the atoms.
    pub fn program(&mut self, atoms: &[Atom], most: usize, class: Class) -> Vec<Rule> {
        (0..self.0.usize(1..=most)).map(|_| self.rule(atoms, atoms, class)).collect()
    }

    /// Two to four modules that respect each other's interfaces. A cycle may run across them.
    pub fn modules(&mut self) -> Vec<Declaration> {
        let (atoms, class) = (self.alphabet(4..=7), self.class());
        let mut modules: Vec<Declaration> = (0..self.0.usize(2..=4))
            .map(|at| Declaration { name: format!("m{at}"), ..Declaration::default() })
            .collect();
        let mut visible = vec![atoms[0]];
        for &atom in &atoms {
            let owner = self.0.usize(..modules.len());
            match self.0.u8(..10) {
                0..=2 if atom != atoms[0] => modules[owner].hidden.push(atom),
                3 | 4 => visible.push(atom),
                _ => {
                    modules[owner].outputs.push(atom);
                    visible.push(atom);
                }
            }
        }
        for at in 0..modules.len() {
            let own: Vec<Atom> = modules[at].own_atoms().collect();
            let readable = [visible.as_slice(), &own, &modules[at].hidden].concat();
            for _ in 0..self.0.usize(0..=2 * own.len() + 1) {
                let rule = self.rule(&own, &readable, class);
                let is_holder = |module: &Declaration| module.outputs.iter().any(|&atom| rule.defines(atom));
                let others: Vec<usize> =
                    (0..modules.len()).filter(|&other| other != at && is_holder(&modules[other])).collect();
                if others.is_empty() || rule.atoms().all(|atom| visible.contains(&atom)) {
                    others.into_iter().chain([at]).for_each(|holder| modules[holder].rules.push(rule.clone()));
                }
            }
            if self.chance(10) {
                let body = self.body(&readable, class);
                modules[at].costs.push(Cost {
                    weight: self.pick(&[1, 2, -1]),
                    priority: 0,
                    terms: self.pick(&["", "x"]).into(),
                    body,
                });
            }
        }
        for module in &mut modules {
            let (roles, unused) = (module.roles(), self.chance(10).then(|| self.pick(&visible)));
            module.inputs =
                distinct(module.statements().flat_map(Rule::atoms).chain(unused).filter(|&atom| !roles.contains(atom)));
        }
        modules
    }

    /// Two to four modules whose join is defined.
    pub fn system(&mut self) -> System {
        (0..10_000).find_map(|_| System::new(self.modules()).ok()).expect("some drawn modules have a defined join")
    }
}

/// The modules as text, for the message of a failure.
pub fn describe<'a>(modules: impl IntoIterator<Item = &'a Declaration>) -> String {
    let symbols = symbols();
    let list = |atoms: &[Atom]| symbols.sorted_labels(atoms.iter().copied()).join(",");
    let module = |module: &Declaration| {
        let costs: String = module.costs.iter().map(|cost| symbols.cost_text(cost) + "\n").collect();
        let rules = symbols.rules_text(&module.rules);
        format!(
            "% {}: in {} out {} hidden {}\n{rules}{costs}",
            module.name,
            list(&module.inputs),
            list(&module.outputs),
            list(&module.hidden)
        )
    };
    modules.into_iter().map(module).collect()
}
