//! Whether the join is defined for every instance.
//!
//! It is if it is defined on the dependency graph of the predicates (Ferraris, Lee, Lifschitz and
//! Palla 2009). The converse fails: two modules may define different atoms of one predicate, and a cycle of predicates
//! may hold no cycle of atoms, as with time steps. `atoms` takes a closer look at those cases.

use super::atoms::Declarations;
use super::finding::Finding;
use super::meeting::Background;
use super::{Codebase, Module, selectors};
use crate::contest::Contested;
use crate::outside::Outside;
use crate::program::Program;
use crate::values::Constants;
use elp_core::{ProblemKind, Role};
use elp_encoding::{Directive, Head, Predicate, Statement, Usage};
use elp_graph::PredicateComponents;
use elp_syntax::Selector;
use indexmap::{IndexMap, IndexSet};
use std::cell::{Cell, LazyCell};

/// What one module does with predicates.
struct Survey<'a> {
    module: &'a Module,
    /// The predicates of its atoms and of its interface.
    mentioned: IndexSet<Predicate>,
    /// Those that it has a rule for which can apply.
    derived: IndexSet<Predicate>,
    hidden: IndexSet<Predicate>,
    /// The inputs that it has rules for, each with whether a rule derives nothing else.
    defined_inputs: IndexMap<Predicate, bool>,
}

impl Survey<'_> {
    fn lists(&self, predicate: &Predicate) -> bool {
        self.module.inputs.contains(predicate) || self.module.outputs.contains(predicate)
    }
}

impl Codebase {
    fn survey<'a>(&'a self, module: &'a Module) -> Survey<'a> {
        let (mentioned, derived, hidden, defined_inputs) = Default::default();
        let mut survey = Survey { module, mentioned, derived, hidden, defined_inputs };
        for statement in self.statements(module) {
            let applies = !elp_core::never_applies(statement);
            let mut heads = Vec::new();
            for mention in statement.mentions() {
                survey.mentioned.extend(mention.atom.predicates());
                match mention.usage {
                    Usage::Defines if applies => heads.extend(mention.atom.predicates()),
                    Usage::Declares => survey.hidden.extend(mention.atom.predicates()),
                    _ => {}
                }
            }
            // A disjunction may have inputs in its head, if the module that defines them holds it too.
            let is_input = |head: &&Predicate| module.inputs.contains(*head) && !module.outputs.contains(*head);
            let is_alone = !matches!(statement.head, Head::Disjunction(_)) || heads.iter().all(|head| is_input(&head));
            heads
                .iter()
                .filter(is_input)
                .for_each(|head| *survey.defined_inputs.entry(head.clone()).or_default() |= is_alone);
            survey.derived.extend(heads);
        }
        survey.mentioned.extend(module.inputs.iter().chain(&module.outputs).cloned());
        let own = survey.derived.iter().chain(&survey.hidden);
        survey.hidden = own.filter(|own| !survey.lists(own) && !self.data.contains(*own)).cloned().collect();
        survey
    }

    /// Everything that keeps the join from being defined for every instance, as far as the codebase itself tells.
    pub fn check(&self) -> Vec<Finding> {
        let outside = Outside { data: self.data.clone(), externals: self.inputs(), ..Outside::default() };
        self.check_with(&Declarations { outside, ..Declarations::default() })
    }

    /// Everything that keeps the join from being defined for every instance.
    pub fn check_with(&self, declared: &Declarations) -> Vec<Finding> {
        self.check_closely(declared).0
    }

    /// The same, and whether that took a look at terms. It then rests on what an instance may give and set.
    pub fn check_closely(&self, declared: &Declarations) -> (Vec<Finding>, bool) {
        let has_looked = Cell::new(false);
        let background = LazyCell::new(|| {
            has_looked.set(true);
            Background::new(self, &declared.outside)
        });
        let mut surveys: Vec<Survey> = self.modules.iter().map(|module| self.survey(module)).collect();
        if !declared.names_parts {
            self.leave_out_queries(&mut surveys);
        }
        let mut findings = Vec::new();
        let mut names = IndexSet::new();
        let mut users: IndexMap<&Predicate, Vec<&Survey>> = IndexMap::new();
        let mut givers: IndexMap<&Predicate, Vec<usize>> = IndexMap::new();
        for (at, survey) in surveys.iter().enumerate() {
            if !names.insert(&survey.module.name) {
                findings.push(self.finding(ProblemKind::DuplicateName, &[survey.module], None));
            }
            findings.extend(self.check_module(survey));
            survey.mentioned.iter().for_each(|predicate| users.entry(predicate).or_default().push(survey));
            survey.module.outputs.iter().for_each(|output| givers.entry(output).or_default().push(at));
        }
        for survey in &surveys {
            for predicate in &survey.hidden {
                let outsider = users[predicate].iter().find(|other| !std::ptr::eq(**other, survey));
                let modules = outsider.map(|other| [survey.module, other.module]);
                findings
                    .extend(modules.map(|both| self.finding(ProblemKind::HiddenUsedOutside, &both, Some(predicate))));
            }
        }
        findings.extend(self.unlisted_reads(&users));
        givers.retain(|_, modules| modules.len() > 1);
        findings.extend(self.findings_on_atoms(&givers, declared, &background));
        let by_origin: IndexMap<usize, &Survey> = surveys.iter().map(|one| (one.module.origin, one)).collect();
        for ((origin, predicate), lists) in &declared.picked {
            if let Some(survey) = by_origin.get(origin).filter(|survey| survey.lists(predicate)) {
                findings.extend(self.check_picked(
                    survey,
                    (predicate, lists),
                    &users[predicate],
                    &background.constants,
                ));
            }
        }
        (findings, has_looked.get())
    }

    /// The incremental mode gives `query/1` to each module with parts, so it passes between none.
    fn leave_out_queries(&self, surveys: &mut [Survey]) {
        let query = Predicate::new("query", 1);
        let is_part =
            |one: &Statement| matches!(one.directive(), Some(Directive::Program { name, .. }) if name != "base");
        let is_given_it =
            |survey: &Survey| !survey.derived.contains(&query) && self.statements(survey.module).any(is_part);
        if surveys.iter().filter(|survey| survey.mentioned.contains(&query)).all(is_given_it) {
            for survey in surveys.iter_mut().filter(|survey| !survey.lists(&query)) {
                survey.hidden.shift_remove(&query);
                survey.mentioned.shift_remove(&query);
            }
        }
    }

    /// The findings for a predicate of which the module lists only some atoms. `users` are all modules that have it.
    fn check_picked(
        &self,
        survey: &Survey,
        (predicate, lists): (&Predicate, &[(Role, Selector)]),
        users: &[&Survey],
        constants: &Constants,
    ) -> Vec<Finding> {
        let (module, mut findings) = (survey.module, Vec::new());
        let may_be = |role: Role, is_wanted: fn(Usage) -> bool| {
            let mentions = self.statements(module).flat_map(|statement| statement.mentions());
            let mut atoms = mentions.filter(|one| is_wanted(one.usage) && one.atom.has(predicate));
            atoms.any(|one| selectors::may_have(role, one.atom, lists, constants))
        };
        let outsider = users.iter().find(|other| !std::ptr::eq(**other, survey));
        if let Some(other) = outsider.filter(|_| may_be(Role::Hidden, |_| true)) {
            findings.push(self.finding(ProblemKind::HiddenUsedOutside, &[module, other.module], Some(predicate)));
        }
        if module.outputs.contains(predicate) && may_be(Role::Input, |usage| usage == Usage::Defines) {
            findings.push(self.finding(ProblemKind::InputDefined, &[module], Some(predicate)));
        }
        findings
    }

    /// The predicates that a module has without listing them, and that another defines or is given.
    fn unlisted_reads(&self, users: &IndexMap<&Predicate, Vec<&Survey>>) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (&predicate, users) in users.iter().filter(|(_, users)| users.len() > 1) {
            let is_data = self.data.contains(predicate);
            // A predicate that one of them hides has its finding already.
            if users.iter().all(|user| user.lists(predicate))
                || users.iter().any(|user| user.hidden.contains(predicate))
            {
                continue;
            }
            let definer = users.iter().find(|user| user.derived.contains(predicate));
            let Some(other) = definer.or(users.iter().find(|user| !is_data && user.lists(predicate))) else { continue };
            let is_reader = |user: &&&Survey| !std::ptr::eq(**user, *other) && !user.lists(predicate);
            for reader in users.iter().filter(is_reader).filter(|user| definer.is_some() || !user.module.is_program) {
                let finding =
                    self.finding(ProblemKind::HiddenUsedOutside, &[reader.module, other.module], Some(predicate));
                findings.push(Finding { is_certain: finding.is_certain && definer.is_some() && !is_data, ..finding });
            }
        }
        findings
    }

    fn check_module(&self, Survey { module, defined_inputs, .. }: &Survey) -> Vec<Finding> {
        let mut findings = Vec::new();
        for predicate in module.inputs.intersection(&module.outputs).filter(|&both| !module.partial.contains(both)) {
            findings.push(self.finding(ProblemKind::OverlappingInterface, &[module], Some(predicate)));
        }
        for (predicate, &is_alone) in defined_inputs {
            let finding = self.finding(ProblemKind::InputDefined, &[module], Some(predicate));
            findings.push(Finding { is_certain: finding.is_certain && is_alone, ..finding });
        }
        findings
    }

    /// What is linked with an external whose value depends on the order of the statements.
    pub fn contested(&self, outside: &Outside) -> Contested {
        let mut statements = self.files.iter().flat_map(|(encoding, _)| encoding.statements());
        match statements.any(|one| matches!(one.head, Head::External(_, Some(_)))) {
            true => Program::new(&self.as_files(), outside, &[]).sensitive.contested,
            false => Contested::default(),
        }
    }

    /// The components of the positive dependency graph of all modules.
    pub fn positive_components(&self) -> PredicateComponents {
        PredicateComponents::positive(self.modules.iter().flat_map(|module| self.statements(module)))
    }
}
