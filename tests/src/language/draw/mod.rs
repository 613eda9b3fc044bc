//! Drawing a case: a few derived predicates in a row, each with rules that read inputs and earlier ones.
//!
//! The inputs are `d/1`, `m/1` and `e/2`, their classical negations, and the external `x/1`. The helpers
//! `h` and `g` stand between `p`, `q` and `o`.

mod binders;
mod bodies;
mod directives;
mod heads;
mod instances;
mod literals;
mod terms;
mod theme;

use super::case::{Case, Selection, statement};
use crate::random::Random;
use elp_encoding::Predicate;
use theme::{Feature, Theme};

/// How often a statement is drawn before one is taken as it is.
const TRIES: usize = 8;

/// A predicate that rules may mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Name {
    text: &'static str,
    /// The number of its arguments, without the time.
    arity: usize,
    /// Whether `step(t)` defines it, with the time as one more argument.
    is_timed: bool,
}

impl Name {
    const fn input(text: &'static str, arity: usize) -> Name {
        Name { text, arity, is_timed: false }
    }

    fn is_helper(self) -> bool {
        matches!(self.text, "h" | "g" | "-h")
    }

    fn predicate(self) -> Predicate {
        Predicate::new(self.text, self.arity + usize::from(self.is_timed))
    }
}

/// The state of drawing one case.
struct Writer<'a> {
    random: &'a mut Random,
    theme: Theme,
    /// The derived predicates, in the order in which they may read each other without a cycle.
    derived: Vec<Name>,
    /// How many of those come before the statement at hand.
    rank: usize,
    /// Whether the statement at hand is in `step(t)`.
    is_in_step: bool,
    /// The variables that terms may use at this place.
    bound: Vec<&'static str>,
    statements: Vec<String>,
}

impl Random {
    /// A small encoding that is mostly safe, with predicates to forget and instances.
    pub fn case(&mut self) -> Case {
        let theme = Theme::new(self);
        let derived = derived(self, &theme);
        let (bound, statements) = (Vec::new(), Vec::new());
        Writer { random: self, theme, derived, rank: 0, is_in_step: false, bound, statements }.case()
    }
}

fn derived(random: &mut Random, theme: &Theme) -> Vec<Name> {
    let shares =
        [("p", if theme.has(Feature::Cycles) { 85 } else { 45 }), ("h", 100), ("g", 20), ("q", 25), ("o", 100)];
    let mut names: Vec<Name> = Vec::new();
    for (text, share) in shares {
        if random.chance(share) {
            names.push(Name { text, arity: random.pick(theme.arities), is_timed: false });
        }
    }
    if theme.has(Feature::Classical) && random.chance(50) {
        let (positive, text) = random.pick(&[("h", "-h"), ("h", "-h"), ("p", "-p"), ("o", "-o")]);
        if let Some(at) = names.iter().position(|name| name.text == positive) {
            names.insert(at, Name { text, ..names[at] });
        }
    }
    if theme.has(Feature::Parts) {
        let first = random.0.usize(..names.len());
        names[first..].iter_mut().for_each(|name| name.is_timed = true);
    }
    names
}

impl Writer<'_> {
    fn case(mut self) -> Case {
        self.preamble();
        let declared = self.ruled_inputs();
        for (rank, name) in self.derived.clone().into_iter().enumerate() {
            self.rank = rank;
            if name.is_timed && !self.is_in_step {
                self.externals();
                self.statements.push("#program step(t).".to_string());
                self.is_in_step = true;
            }
            self.rules_for(name);
        }
        self.rank = self.derived.len();
        self.externals();
        self.readers();
        let selection = self.selection();
        self.signatures(&selection);
        let instances = (0..3).map(|_| self.instance()).collect();
        Case { statements: self.statements, selection, declared, instances }
    }

    fn rules_for(&mut self, name: Name) {
        let follows_helper = self.derived[..self.rank].iter().any(|earlier| earlier.is_helper());
        for at in 0..self.random.pick(&[1, 1, 1, 2, 2]) {
            let reads_helper = follows_helper && at == 0 && (name.text == "o" || self.random.chance(60));
            self.add(reads_helper, |writer| writer.rule(name));
        }
        if !follows_helper && !name.is_helper() && self.uses(Feature::Cycles, 60) {
            self.add(true, |writer| writer.rule(name));
        }
    }

    /// Adds a statement that is safe, and if so wished reads a helper, unless no try gives one.
    fn add(&mut self, reads_helper: bool, draw: impl Fn(&mut Self) -> String) {
        let helpers: Vec<Predicate> = self.helpers().into_iter().map(Name::predicate).collect();
        // Now and then clingo alone says what is safe.
        let must_be_safe = self.random.chance(97);
        let is_fit = |text: &str| {
            statement(text).is_none_or(|tree| {
                let is_reader = helpers.iter().any(|helper| tree.reads().contains(helper));
                (is_reader || !reads_helper) && (!must_be_safe || tree.unsafe_variables().is_empty())
            })
        };
        for tries in 1..=TRIES {
            self.bound.clear();
            let text = draw(self);
            if tries == TRIES || is_fit(&text) {
                return self.statements.push(text);
            }
        }
    }

    fn helpers(&self) -> Vec<Name> {
        self.derived.iter().copied().filter(|name| name.is_helper()).collect()
    }

    fn selection(&mut self) -> Selection {
        if self.uses(Feature::RuledInputs, 50) || self.random.chance(5) {
            return Selection::Hidden;
        }
        let is_wanted = |name: &&Name| name.text == "h" || self.random.chance(if name.is_helper() { 60 } else { 4 });
        Selection::Named(self.derived.iter().filter(is_wanted).map(|name| name.predicate()).collect())
    }

    /// True about `percent` times in a hundred if the case has the feature, and else never.
    fn uses(&mut self, feature: Feature, percent: u32) -> bool {
        self.random.chance(self.theme.share(feature, percent))
    }

    fn one_of(&mut self, texts: &[&str]) -> String {
        self.random.pick(texts).to_string()
    }

    /// One, two or rarely three things, with the separator between them.
    fn several(&mut self, separator: &str, mut draw: impl FnMut(&mut Self) -> String) -> String {
        let count = self.random.pick(&[1, 1, 1, 1, 1, 2, 2, 2, 3]);
        (0..count).map(|_| draw(self)).collect::<Vec<String>>().join(separator)
    }
}
