//! Cutting modules apart and putting them together.

use elp_core::{Declaration, Module, Role, System};
use elp_graph::{Decomposition, Unit};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, distinct};
use rustc_hash::FxHashSet;

/// Hands out module names that no other module has.
pub(crate) struct Names(FxHashSet<String>);

impl Names {
    pub(crate) fn new(modules: &[Module]) -> Names {
        Names(modules.iter().map(|module| module.name.clone()).collect())
    }

    pub(crate) fn fresh(&mut self, wanted: String) -> String {
        let mut name = wanted;
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

/// The units of the module, and the positions of the constraints and costs that belong to none.
pub(crate) fn units(module: &Module) -> (Vec<Unit>, Vec<usize>) {
    let statements: Vec<&Rule> = module.statements().collect();
    let Decomposition { units, constraints } = Decomposition::new(&statements, &module.outputs, &module.hidden);
    (units, constraints)
}

/// The statement at this position of [`Declaration::statements`].
pub(crate) fn statement(module: &Module, at: usize) -> &Rule {
    module.rules.get(at).unwrap_or_else(|| &module.costs[at - module.rules.len()].body)
}

/// The part of the module that defines the unit's atoms. What else it reads is input.
pub(crate) fn carve(module: &Module, mut unit: Unit) -> Declaration {
    unit.rules.sort_unstable();
    unit.rules.dedup();
    let (rules, costs) = unit.rules.split_at(unit.rules.partition_point(|&at| at < module.rules.len()));
    let is_own: AtomTable<()> = unit.atoms.iter().copied().collect();
    let (hidden, outputs) = unit.atoms.iter().partition(|&&atom| module.role(atom) == Some(Role::Hidden));
    Declaration {
        name: module.name.clone(),
        rules: rules.iter().map(|&at| module.rules[at].clone()).collect(),
        costs: costs.iter().map(|&at| module.costs[at - module.rules.len()].clone()).collect(),
        inputs: distinct(
            unit.rules.iter().flat_map(|&at| statement(module, at).atoms()).filter(|&atom| !is_own.contains(atom)),
        ),
        outputs,
        hidden,
    }
}

/// The inputs that no rule or cost reads.
pub(crate) fn unused_inputs(module: &Module) -> Vec<Atom> {
    let is_used: AtomTable<()> = module.statements().flat_map(Rule::atoms).collect();
    module.inputs.iter().copied().filter(|&atom| !is_used.contains(atom)).collect()
}

/// The parts as one module. A disjunction that several hold is in it once.
pub(crate) fn merged(name: String, parts: Vec<Declaration>) -> Declaration {
    let mut whole = Declaration { name, ..Declaration::default() };
    let mut disjunctions: FxHashSet<Rule> = FxHashSet::default();
    for part in parts {
        whole
            .rules
            .extend(part.rules.into_iter().filter(|rule| rule.head().len() < 2 || disjunctions.insert(rule.clone())));
        whole.costs.extend(part.costs);
        whole.inputs.extend(part.inputs);
        whole.outputs.extend(part.outputs);
        whole.hidden.extend(part.hidden);
    }
    let outputs: AtomSet = whole.outputs.iter().copied().collect();
    whole.inputs.retain(|atom| !outputs.contains(atom));
    whole
}

/// Modules that were regrouped along components, which keeps their join defined.
pub(crate) fn rejoined(modules: Vec<Declaration>) -> System {
    System::new(modules).expect("regrouping whole components keeps the join defined")
}

/// The finest decomposition that respects hidden atoms (Gonçalves et al. 2019, Definition 6).
///
/// The parts of module `m` are `m_1`, `m_2` and so on. `m_0` has the constraints that mention no
/// hidden atom, and the inputs that nothing reads. A module that is in one piece keeps its name.
pub fn split(system: &System) -> System {
    let mut names = Names::new(system.modules());
    let mut result = Vec::new();
    for module in system.modules() {
        let (units, constraints) = units(module);
        let mut rest = carve(module, Unit { atoms: Vec::new(), rules: constraints });
        rest.inputs.extend(unused_inputs(module));
        let has_rest = !rest.inputs.is_empty() || rest.statements().next().is_some();
        if units.len() + usize::from(has_rest) <= 1 {
            result.push(Declaration::clone(module));
            continue;
        }
        let parts = (1..).zip(units.into_iter().map(|unit| carve(module, unit))).chain(has_rest.then_some((0, rest)));
        result.extend(
            parts.map(|(number, part)| Declaration { name: names.fresh(format!("{}_{number}", module.name)), ..part }),
        );
    }
    rejoined(result)
}
