//! What forgetting an atom would take, told from how it occurs and without doing it.

use super::Method;
use elp_core::Module;
use elp_syntax::{Atom, AtomTable, Rule};
use elp_unfold::Usage;

/// What forgetting one atom by itself would take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The method that applies. For [`Method::Window`], a strong result is tried first and
    /// [`Method::Relax`] is the fallback.
    pub method: Method,
    /// An estimate of how many rules would be added. It may be negative.
    pub growth: i64,
}

/// The forecast for each of the module's atoms given, from how it occurs.
pub fn forecast(module: &Module, atoms: &[Atom]) -> Vec<Forecast> {
    let is_asked: AtomTable<()> = atoms.iter().copied().collect();
    let program = module.program_choosing(|atom| is_asked.contains(atom));
    let rules: Vec<Rule> = program
        .iter()
        .filter(|rule| rule.atoms().any(|atom| is_asked.contains(atom)))
        .filter_map(|rule| rule.clone().normalised())
        .collect();
    let forecast = |usage: Usage| {
        let (reads, pairs) =
            ((usage.reads[0] + usage.reads[1]) as i64, (usage.reads[0] * (usage.reads[1] + usage.definitions)) as i64);
        match (usage.is_hard, usage.affects_heads) {
            (false, _) => Forecast { method: Method::Unfold, growth: usage.growth() },
            (true, false) => Forecast { method: Method::Resolve, growth: pairs - reads - usage.definitions as i64 },
            (true, true) => Forecast { method: Method::Window, growth: (1 << reads.min(60)) - reads },
        }
    };
    elp_unfold::usages(&rules, atoms).into_iter().map(forecast).collect()
}
