//! Whether the join is defined for every instance.
//!
//! It is if it is defined on the dependency graph of the predicates (Ferraris, Lee, Lifschitz and
//! Palla 2009). The converse fails: a cycle of predicates may hold no cycle of atoms, as with time
//! steps, and two modules may define different atoms of one predicate. Those cases stay undecided.

use super::{Address, Citation, Codebase, Module, derives};
use elp_core::ProblemKind;
use elp_encoding::{Conjunct, Head, Predicate, Sign, Statement, TheoryAtom};
use elp_graph::{PredicateComponents, positive_reads};
use elp_syntax::mention::{ELP_CHECK, SOURCE, as_flags};
use indexmap::{IndexMap, IndexSet};
use std::sync::LazyLock;

/// Something that keeps the join from being defined on the predicates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// Its sort.
    pub kind: ProblemKind,
    /// Whether it is a fault of the manifest. If not, only an instance can tell.
    pub is_certain: bool,
    /// The names of the modules concerned.
    pub modules: Vec<String>,
    /// The predicates concerned.
    pub predicates: Vec<Predicate>,
    /// Statements that show it.
    pub citations: Vec<Citation>,
}

impl Finding {
    /// One sentence that says what is wrong.
    pub fn message(&self) -> String {
        let predicates: Vec<String> = self.predicates.iter().map(|predicate| format!("`{predicate}`")).collect();
        let modules: Vec<String> = self.modules.iter().map(|name| format!("`{name}`")).collect();
        let (predicates, first, last) = (predicates.join(", "), &modules[0], &modules[modules.len() - 1]);
        match self.kind {
            ProblemKind::DuplicateName => format!("two modules are named {first}"),
            ProblemKind::OverlappingInterface => format!("{predicates} is in two lists of module {first}"),
            ProblemKind::InputDefined => format!("module {first} defines its input {predicates}"),
            ProblemKind::HiddenUsedOutside => {
                format!("{predicates} is hidden in module {first}, but module {last} has it too")
            }
            ProblemKind::OutputDefinedTwice => format!("{predicates} is an output of both {first} and {last}"),
            _ => format!("a positive cycle of predicates runs through modules {}: {predicates}", modules.join(", ")),
        }
    }

    /// What to do about it.
    pub fn hint(&self) -> &'static str {
        match self.is_certain {
            true => self.kind.hint(),
            false => hint_to_try_an_instance(),
        }
    }
}

/// What to do where only an instance can tell.
pub fn hint_to_try_an_instance() -> &'static str {
    static HINT: LazyLock<String> = LazyLock::new(|| {
        as_flags(|| {
            format!("its atoms may fit together all the same; run {ELP_CHECK} on an instance, without {SOURCE}")
        })
    });
    &HINT
}

/// What the statement defines, and what that depends on positively. A theory atom counts as a predicate `&name/0`.
fn dependencies(statement: &Statement) -> (IndexSet<Predicate>, IndexSet<Predicate>) {
    let as_predicate = |atom: &TheoryAtom| {
        let spelled = atom.name.to_string();
        Predicate::new(format!("&{}", spelled.split('(').next().unwrap_or_default()), 0)
    };
    let (mut heads, mut read) = (statement.defines(), positive_reads(statement));
    if let Head::Theory(atom) = &statement.head {
        heads.insert(as_predicate(atom));
    }
    for conjunct in &statement.body {
        if let Conjunct::Theory(Sign::Positive, atom) = conjunct {
            read.insert(as_predicate(atom));
        }
    }
    (heads, read)
}

impl Codebase {
    /// Everything that keeps the join from being defined for every instance.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut names = IndexSet::new();
        let mut users: IndexMap<Predicate, Vec<&Module>> = IndexMap::new();
        for module in &self.modules {
            if !names.insert(&module.name) {
                findings.push(self.finding(ProblemKind::DuplicateName, &[module], None));
            }
            findings.extend(self.check_module(module));
            self.mentioned(module).into_iter().for_each(|predicate| users.entry(predicate).or_default().push(module));
        }
        for module in &self.modules {
            let others =
                |predicate: &Predicate| users[predicate].iter().copied().filter(|other| !std::ptr::eq(*other, module));
            for predicate in &self.hidden(module) {
                let outsider = others(predicate).next();
                findings.extend(
                    outsider
                        .map(|other| self.finding(ProblemKind::HiddenUsedOutside, &[module, other], Some(predicate))),
                );
            }
            for predicate in &module.outputs {
                let rival =
                    others(predicate).find(|other| other.origin > module.origin && other.outputs.contains(predicate));
                findings.extend(
                    rival.map(|other| self.finding(ProblemKind::OutputDefinedTwice, &[module, other], Some(predicate))),
                );
            }
        }
        findings.extend(self.unlisted_reads(&users));
        findings.extend(self.cycles());
        findings
    }

    /// The predicates that a module has without listing them, and that another defines or is given.
    fn unlisted_reads(&self, users: &IndexMap<Predicate, Vec<&Module>>) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (predicate, users) in users.iter().filter(|(_, users)| users.len() > 1) {
            let is_listed = |module: &Module| module.inputs.contains(predicate) || module.outputs.contains(predicate);
            let defines = |module: &Module| self.statements(module).any(|one| derives(one).contains(predicate));
            let is_data = self.data.contains(predicate);
            // A predicate that one of them hides has its finding already.
            if users.iter().all(|module| is_listed(module))
                || !is_data && users.iter().any(|module| !is_listed(module) && self.hidden(module).contains(predicate))
            {
                continue;
            }
            let definer = users.iter().copied().find(|module| defines(module));
            let Some(other) = definer.or(users.iter().copied().find(|module| !is_data && is_listed(module))) else {
                continue;
            };
            let is_reader = |module: &&Module| !std::ptr::eq(*module, other) && !is_listed(module);
            for reader in
                users.iter().copied().filter(is_reader).filter(|module| definer.is_some() || !module.is_program)
            {
                let finding = self.finding(ProblemKind::HiddenUsedOutside, &[reader, other], Some(predicate));
                findings.push(Finding { is_certain: finding.is_certain && definer.is_some() && !is_data, ..finding });
            }
        }
        findings
    }

    fn check_module(&self, module: &Module) -> Vec<Finding> {
        let mut findings = Vec::new();
        for predicate in module.inputs.intersection(&module.outputs).filter(|&both| !module.partial.contains(both)) {
            findings.push(self.finding(ProblemKind::OverlappingInterface, &[module], Some(predicate)));
        }
        // A disjunction may have inputs in its head, if the module that defines them holds it too.
        let mut defined_inputs: IndexMap<Predicate, bool> = IndexMap::new();
        for statement in self.statements(module).filter(|statement| !elp_core::never_applies(statement)) {
            let heads = statement.defines();
            let is_input = |head: &&Predicate| module.inputs.contains(*head) && !module.outputs.contains(*head);
            let is_alone = !matches!(statement.head, Head::Disjunction(_)) || heads.iter().all(|head| is_input(&head));
            heads.iter().filter(is_input).for_each(|head| *defined_inputs.entry(head.clone()).or_default() |= is_alone);
        }
        for (predicate, is_alone) in defined_inputs {
            let finding = self.finding(ProblemKind::InputDefined, &[module], Some(&predicate));
            findings.push(Finding { is_certain: finding.is_certain && is_alone, ..finding });
        }
        findings
    }

    fn finding(&self, kind: ProblemKind, modules: &[&Module], predicate: Option<&Predicate>) -> Finding {
        let example = |module: &&Module| {
            let predicate = predicate?;
            let with =
                |has: &dyn Fn(&Statement) -> bool| self.addresses(module).find(|&address| has(self.statement(address)));
            let defining = with(&|statement| statement.defines().contains(predicate));
            let address = defining.or_else(|| with(&|statement| statement.predicates(|_| true).contains(predicate)))?;
            Some(self.cite(module, address))
        };
        Finding {
            kind,
            is_certain: !modules
                .iter()
                .any(|module| predicate.is_some_and(|predicate| module.partial.contains(predicate))),
            modules: modules.iter().map(|module| module.name.clone()).collect(),
            predicates: predicate.into_iter().cloned().collect(),
            citations: modules.iter().filter_map(example).collect(),
        }
    }

    /// The components of the positive dependency graph of all modules.
    pub fn positive_components(&self) -> PredicateComponents {
        PredicateComponents::positive(self.modules.iter().flat_map(|module| self.statements(module)))
    }

    /// One finding for each component whose rules stand in several modules.
    fn cycles(&self) -> Vec<Finding> {
        let all = self.modules.iter().flat_map(|module| self.statements(module));
        let components = PredicateComponents::new(all.flat_map(|statement| {
            let (heads, read) = dependencies(statement);
            heads.iter().flat_map(|head| read.iter().map(|body| (body.clone(), head.clone()))).collect::<Vec<_>>()
        }));
        let mut rules: IndexMap<usize, Vec<(&Module, Address, Predicate)>> = IndexMap::new();
        for module in &self.modules {
            for address in self.addresses(module) {
                let (heads, read) = dependencies(self.statement(address));
                for head in heads {
                    let cycle =
                        components.cycle_of(&head).filter(|_| read.iter().any(|body| components.together(body, &head)));
                    cycle
                        .into_iter()
                        .for_each(|cycle| rules.entry(cycle).or_default().push((module, address, head.clone())));
                }
            }
        }
        let finding = |rules: Vec<(&Module, Address, Predicate)>| {
            let modules: IndexSet<String> = rules.iter().map(|(module, ..)| module.name.clone()).collect();
            let predicates: IndexSet<Predicate> = rules.iter().map(|(.., head)| head.clone()).collect();
            (modules.len() > 1).then(|| Finding {
                kind: ProblemKind::PositiveCycle,
                is_certain: false,
                modules: modules.into_iter().collect(),
                predicates: predicates.into_iter().collect(),
                citations: rules.iter().map(|&(module, address, _)| self.cite(module, address)).collect(),
            })
        };
        rules.into_values().filter_map(finding).collect()
    }
}
