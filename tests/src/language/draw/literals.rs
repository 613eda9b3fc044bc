//! Atoms and comparisons that bind no variable.

use super::theme::Feature;
use super::{Name, TRIES, Writer};

const RELATIONS: [&str; 8] = ["<", "<", ">", ">", "<=", ">=", "=", "!="];

impl Writer<'_> {
    pub(super) fn relation(&mut self) -> &'static str {
        self.random.pick(&RELATIONS)
    }

    pub(super) fn sign(&mut self) -> &'static str {
        if self.random.chance(self.theme.negation) {
            self.random.pick(&["not ", "not ", "not ", "not not "])
        } else {
            ""
        }
    }

    pub(super) fn input(&mut self) -> Name {
        if self.uses(Feature::Classical, 40) {
            self.random.pick(&[Name::input("-e", 2), Name::input("-e", 2), Name::input("-d", 1)])
        } else if self.uses(Feature::Externals, 30) {
            Name::input("x", 1)
        } else {
            let (d, m, e) = (Name::input("d", 1), Name::input("m", 1), Name::input("e", 2));
            self.random.pick(&[d, d, m, e, e])
        }
    }

    /// A predicate that the statement at hand may read.
    pub(super) fn readable(&mut self) -> Name {
        let end = if self.uses(Feature::Cycles, 60) { self.derived.len() } else { self.rank };
        let mut names: Vec<Name> = self.derived[..end].to_vec();
        names.retain(|name| self.is_in_step || !name.is_timed);
        // A helper that reads itself can seldom go.
        if let Some(&own) = self.derived.get(self.rank).filter(|name| name.is_helper())
            && self.random.chance(90)
        {
            names.retain(|&name| name != own);
        }
        let helpers: Vec<Name> = names.iter().copied().filter(|name| name.is_helper()).collect();
        match self.random.0.u8(..10) {
            0..=2 if !helpers.is_empty() => self.random.pick(&helpers),
            0..=5 if !names.is_empty() => self.random.pick(&names),
            _ => self.input(),
        }
    }

    /// The atom with these arguments, at the time if it has one.
    pub(super) fn spelled(name: Name, lists: Vec<Vec<String>>, time: &str) -> String {
        let timed = |list: Vec<String>| list.into_iter().chain(name.is_timed.then(|| time.to_string()));
        let lists: Vec<String> = lists.into_iter().map(|list| timed(list).collect::<Vec<String>>().join(",")).collect();
        if lists[0].is_empty() { name.text.to_string() } else { format!("{}({})", name.text, lists.join(";")) }
    }

    pub(super) fn time_of_reading(&mut self) -> &'static str {
        if self.random.chance(88) { "t" } else { self.random.pick(&["t-1", "t-1", "t-1", "1", "_"]) }
    }

    fn argument_lists(&mut self, name: Name, mut argument: impl FnMut(&mut Self) -> String) -> Vec<Vec<String>> {
        let count = if self.uses(Feature::Ranges, 10) { 2 } else { 1 };
        (0..count).map(|_| (0..name.arity).map(|_| argument(self)).collect()).collect()
    }

    /// An atom to derive or to declare.
    pub(super) fn head_atom(&mut self, name: Name) -> String {
        let mut lists = self.argument_lists(name, Self::term);
        if name.arity == 2 && self.bound.len() >= 2 && self.random.chance(if name.is_helper() { 75 } else { 30 }) {
            lists[0] = self.bound[self.bound.len() - 2..].iter().map(ToString::to_string).collect();
        }
        Self::spelled(name, lists, "t")
    }

    /// `name(X,Y)`, with as many of the two variables as it takes.
    pub(super) fn plain_atom(name: Name) -> String {
        Self::spelled(name, vec![["X", "Y"][..name.arity].iter().map(ToString::to_string).collect()], "t")
    }

    /// An atom to read, which binds nothing.
    pub(super) fn atom(&mut self, may_be_anonymous: bool) -> String {
        let name = self.readable();
        self.atom_of(name, may_be_anonymous)
    }

    /// A helper that comes earlier or closes a cycle, and is not the predicate at hand.
    pub(super) fn readable_helper(&mut self) -> Option<Name> {
        (0..TRIES).map(|_| self.readable()).find(|name| name.is_helper())
    }

    /// An atom of this predicate, which binds nothing.
    pub(super) fn atom_of(&mut self, name: Name, may_be_anonymous: bool) -> String {
        let share = if self.bound.is_empty() { 30 } else { 8 };
        let argument = |writer: &mut Self| match may_be_anonymous && writer.random.chance(share) {
            true => "_".to_string(),
            false => writer.term(),
        };
        let lists = self.argument_lists(name, argument);
        Self::spelled(name, lists, self.time_of_reading())
    }

    /// A literal that binds nothing.
    pub(super) fn literal(&mut self) -> String {
        if self.uses(Feature::Comparisons, 35) {
            self.comparison()
        } else if !self.bound.is_empty() && self.uses(Feature::Equations, 35) {
            let variable = self.random.pick(&self.bound);
            self.equation(variable)
        } else if self.uses(Feature::OddLiterals, 12) {
            format!("{}{}", self.sign(), self.one_of(&["#true", "#false"]))
        } else {
            format!("{}{}", self.sign(), self.atom(true))
        }
    }

    /// A comparison or a chain. Most are between different variables, or with one value.
    pub(super) fn comparison(&mut self) -> String {
        let count = self.random.pick(&[2, 2, 3]);
        let mut terms: Vec<String> = self.bound.iter().rev().take(count).map(ToString::to_string).collect();
        if terms.len() == count && self.random.chance(50) {
            terms.pop();
        }
        while terms.len() < count {
            terms.push(if self.random.chance(30) { "0".to_string() } else { self.value() });
        }
        if self.random.chance(35) {
            terms[0] = self.term();
        }
        self.random.0.shuffle(&mut terms);
        let sign = if self.random.chance(20) { self.sign() } else { "" };
        let links: String = terms[1..].iter().map(|term| format!(" {} {term}", self.relation())).collect();
        format!("{sign}{}{links}", terms[0])
    }

    /// An equation between the variable and a term over the other bound ones.
    pub(super) fn equation(&mut self, variable: &str) -> String {
        let others: Vec<&str> = self.bound.iter().copied().filter(|&other| other != variable).collect();
        let term = match !others.is_empty() && self.random.chance(75) {
            true => {
                let other = self.random.pick(&others);
                self.linear(other)
            }
            false => self.term(),
        };
        let pattern = self.pattern(variable);
        self.filled(&["$ = %", "$ = %", "% = $"], &pattern, &term)
    }
}
