//! Instances over a few values, so that their facts join.

use super::Writer;
use super::terms::SYMBOLS;
use super::theme::Feature;
use crate::language::Instance;

impl Writer<'_> {
    /// Facts over the inputs, and values for the constants.
    pub(super) fn instance(&mut self) -> Instance {
        let domain = self.domain();
        let density = self.random.pick(&[35, 60, 85]);
        let mut facts: Vec<String> = Vec::new();
        for one in &domain {
            facts.extend(self.fact("d", one, density));
            facts.extend(self.fact("m", one, density - 15));
            if self.uses(Feature::Externals, 8) {
                facts.push(format!("x({one})"));
            }
            for other in &domain {
                facts.extend(self.fact("e", &format!("{one},{other}"), density / 2));
            }
        }
        let mut constants = Vec::new();
        for (name, share) in [("n", 30), ("c", 20), ("k", 70)] {
            if self.uses(Feature::Constants, share) {
                constants.push((name.to_string(), self.one_of(&["0", "1", "1", "2", "2", "3", "b"])));
            }
        }
        Instance { facts, constants }
    }

    /// Two or three different values. Most domains have one that is no number.
    fn domain(&mut self) -> Vec<String> {
        let mut domain = vec!["1".to_string()];
        if self.random.chance(75) {
            domain.push(self.one_of(&["2", "2", "2", "2", "0", "3", "-1"]));
        }
        if self.uses(Feature::Structures, 60) {
            domain.push(self.one_of(&["f(1)", "(1,2)", "(1,1)", "-f(1)"]));
        } else if self.uses(Feature::Symbols, 70) {
            domain.push(self.one_of(&SYMBOLS));
        } else if self.uses(Feature::Parts, 20) {
            domain.push("t".to_string());
        } else if self.random.chance(65) {
            domain.push("a".to_string());
        }
        domain
    }

    /// The atom, its classical negation, or neither.
    fn fact(&mut self, name: &str, arguments: &str, percent: u32) -> Option<String> {
        if name != "m" && self.uses(Feature::Classical, 30) {
            return Some(format!("-{name}({arguments})"));
        }
        self.random.chance(percent).then(|| format!("{name}({arguments})"))
    }
}
