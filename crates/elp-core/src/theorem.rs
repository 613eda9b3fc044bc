//! Deciding the module theorem for given modules, by search.
//!
//! The natural join of the modules' stable models is itself the set of stable models of a program:
//! the union in which each module reads its inputs classically. Every stable model of the
//! composition is in it (Gonçalves et al. 2019, Theorem 12), so one inclusion is left to decide.

use crate::Composition;
use elp_solve::{Comparison, Contexts, Side, Undecided};
use elp_syntax::{Atom, AtomMap, AtomSet, Rule};

impl Composition {
    /// A set in the natural join of the modules' stable models that is no stable model of the
    /// composition, or `None` if the two are equal. The `forgotten` atoms are removed from each
    /// module's models before the join, as forgetting them in each module alone would.
    pub fn theorem_counterexample(
        &self,
        forgotten: &AtomSet,
        refinements: usize,
    ) -> Result<Option<Vec<Atom>>, Undecided> {
        let whole = self.clone().into_module();
        let composed = whole.program_choosing(|atom| forgotten.contains(&atom));
        let mut unused = (whole.atoms().chain(forgotten.iter().copied()).max().map_or(0, |atom| atom.index() + 1)..)
            .map(Atom::from_index);
        let mut ignored = forgotten.clone();
        let mut claimed: AtomSet = whole.own_atoms().filter(|atom| forgotten.contains(atom)).collect();
        let mut natural: Vec<Rule> = Vec::new();
        for module in self.modules() {
            // A forgotten input is a choice of this module's own. One module keeps its name.
            let freed = module.inputs.iter().copied().filter(|atom| forgotten.contains(atom));
            let copies: AtomMap<Atom> = freed
                .map(|atom| (atom, if claimed.insert(atom) { atom } else { unused.next().unwrap_or(atom) }))
                .collect();
            ignored.extend(copies.values());
            for rule in module.program_choosing(|atom| forgotten.contains(&atom)).iter() {
                let isolated = if rule.is_constraint() {
                    rule.clone()
                } else {
                    rule.map_literals(
                        |literal| if module.is_input(literal.atom) { literal.classical() } else { literal },
                    )
                };
                natural.push(isolated.renamed(|atom| copies.get(&atom).copied().unwrap_or(atom)));
            }
        }
        let comparison = Comparison::new(&natural, &composed).ignoring(ignored).limited_to(refinements);
        Ok(comparison.only_in(Side::Left, Contexts::Facts(&whole.inputs))?.map(|found| found.model))
    }
}
