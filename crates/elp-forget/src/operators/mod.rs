//! The published forgetting operators, each held to its paper's definition.
//!
//! ```
//! use elp_forget::operators::{Construction, Operator};
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let rules = parse_program("a :- q. b :- not q. q :- c.", &mut symbols)?.rules;
//! let q = symbols.intern("q");
//! let result = Operator::ZfWeak.apply(Construction::Syntactic, &rules, &[q], &[], 100)?;
//! assert_eq!(symbols.rules_text(&result), "a :- c.\nb.\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer_set;
mod from_models;
mod in_context;
mod iterated;
mod occurrence;
mod relativised;
mod semantic;
mod strong;
mod well_founded;
mod zhang_foo;

pub use relativised::{Branches, branches};

use crate::by_module::shift_copies;
use crate::{ForgetError, Limit, Options, Reconfigured, reconfigure, with_dependent_helpers};
use elp_core::{Declaration, Module, System};
use elp_syntax::{Atom, AtomSet, Entry, Rule, Symbols};
use rustc_hash::FxHashSet;

/// A forgetting operator from the literature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// F_UP (Gonçalves et al. 2019).
    Up,
    /// f_R (Berthold 2022).
    R,
    /// f*_SP (Berthold 2022).
    Sp,
    /// f_SP for one atom after another (Berthold 2022, Definition 19).
    SpIterated,
    /// F_M: the least support where there is one, and else their union.
    M,
    /// Strong as-forgetting (Knorr and Alferes 2014, Algorithms 2 and 3).
    As,
    /// Strong wf-forgetting (Knorr and Alferes 2014, Algorithm 1), repaired.
    Wf,
    /// The same as published, refused where it changes the well-founded model.
    WfNormal,
    /// Semantic forgetting (Cheng et al. 2006).
    Semantic,
    /// Strong forgetting (Zhang and Foo 2006).
    ZfStrong,
    /// Weak forgetting (Zhang and Foo 2006).
    ZfWeak,
}

/// How an operator's result is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// From the rules that mention the atoms.
    Syntactic,
    /// From the result's HT-models, as few rules.
    Diagram,
    /// From the result's HT-models, one rule for each countermodel.
    Countermodels,
    /// From the minimal answer sets, for the rules that the atoms can affect.
    Local,
    /// From the minimal answer sets, for the whole program.
    Models,
    /// By rewriting the rules, with constraints against the answer sets that are not minimal.
    Rewrite,
}

impl Construction {
    /// All of them.
    pub const ALL: [Construction; 6] =
        [Self::Syntactic, Self::Diagram, Self::Countermodels, Self::Local, Self::Models, Self::Rewrite];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Construction::Syntactic => "syntactic",
            Construction::Diagram => "diagram",
            Construction::Countermodels => "countermodels",
            Construction::Local => "local",
            Construction::Models => "models",
            Construction::Rewrite => "rewrite",
        }
    }
}

/// Refuses the first rule that `offends`.
fn require<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
    offends: impl Fn(&Rule) -> bool,
    reason: &'static str,
) -> Result<(), ForgetError> {
    rules
        .into_iter()
        .find(|rule| offends(rule))
        .map_or(Ok(()), |rule| Err(ForgetError::OutsideClass { rule: rule.clone(), reason }))
}

/// Turns a limit into the error for this atom.
fn at<L: Into<Limit>>(atom: Atom) -> impl Fn(L) -> ForgetError {
    move |limit| ForgetError::Limit { atom, limit: limit.into() }
}

/// The rules that mention none of the atoms, and what `rewrite` makes of the others.
fn locally(
    rules: &[Rule],
    atoms: &[Atom],
    rewrite: impl FnOnce(Vec<Rule>) -> Result<Vec<Rule>, ForgetError>,
) -> Result<Vec<Rule>, ForgetError> {
    let selected: AtomSet = atoms.iter().copied().collect();
    let (touched, mut rest): (Vec<Rule>, Vec<Rule>) =
        rules.iter().cloned().partition(|rule| rule.atoms().any(|atom| selected.contains(&atom)));
    require(&touched, |rule| !rule.aggregates().is_empty(), "this operator cannot rewrite a rule with an aggregate")?;
    rest.extend(rewrite(touched)?);
    // Each rule stands where the one that it came from stood.
    rest.sort_by_key(Rule::origin);
    Ok(rest)
}

impl Operator {
    /// All of them.
    pub const ALL: [Operator; 11] = [
        Self::Up,
        Self::R,
        Self::Sp,
        Self::SpIterated,
        Self::M,
        Self::As,
        Self::Wf,
        Self::WfNormal,
        Self::Semantic,
        Self::ZfStrong,
        Self::ZfWeak,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Operator::Up => "up",
            Operator::R => "r",
            Operator::Sp => "sp",
            Operator::SpIterated => "sp-iterated",
            Operator::M => "m",
            Operator::As => "as",
            Operator::Wf => "wf",
            Operator::WfNormal => "wf-normal",
            Operator::Semantic => "semantic",
            Operator::ZfStrong => "zf-strong",
            Operator::ZfWeak => "zf-weak",
        }
    }

    /// The constructions that it has, the default first.
    pub fn constructions(self) -> &'static [Construction] {
        match self {
            Operator::Up | Operator::M => &[Construction::Diagram, Construction::Countermodels],
            Operator::R | Operator::Sp => {
                &[Construction::Syntactic, Construction::Diagram, Construction::Countermodels]
            }
            Operator::Semantic => &[Construction::Local, Construction::Models, Construction::Rewrite],
            _ => &[Construction::Syntactic],
        }
    }

    /// Whether it is defined relative to a context, as f_rR and f_rSP are (Berthold 2024).
    pub fn takes_context(self) -> bool {
        matches!(self, Operator::R | Operator::Sp)
    }

    /// Forgets the atoms from a program, in the order given where that matters. The sorted `inputs`
    /// are given from outside, which only semantic forgetting needs to know. A construction that
    /// the operator does not have stands for its default.
    pub fn apply(
        self,
        construction: Construction,
        rules: &[Rule],
        atoms: &[Atom],
        inputs: &[Atom],
        max_rules: usize,
    ) -> Result<Vec<Rule>, ForgetError> {
        let construction =
            if self.constructions().contains(&construction) { construction } else { self.constructions()[0] };
        let Some(&first) = atoms.first() else { return Ok(rules.to_vec()) };
        let result = match self {
            _ if matches!(construction, Construction::Diagram | Construction::Countermodels) => {
                from_models::forget(self, construction, rules, atoms, max_rules).map_err(at(first))
            }
            Operator::Sp => strong::forget(rules, atoms, max_rules),
            Operator::SpIterated => iterated::forget(rules, atoms, max_rules),
            Operator::As => answer_set::forget(rules, atoms, max_rules),
            Operator::Wf => well_founded::repaired(rules, atoms, max_rules),
            Operator::WfNormal => well_founded::as_published(rules, atoms, max_rules),
            Operator::Semantic => semantic::forget(construction, rules, atoms, inputs, max_rules),
            Operator::ZfStrong | Operator::ZfWeak => {
                zhang_foo::forget(rules, atoms, self == Operator::ZfStrong, max_rules)
            }
            _ => relativised::forget(rules, atoms, max_rules),
        }?;
        if result.len() > max_rules { Err(at(first)(Limit::Rules)) } else { Ok(result) }
    }

    /// Reconfigures the system, and applies the operator to each module that has one of the atoms
    /// (Gonçalves et al. 2019, Definition 4). Inputs are shifted out of the result's heads. An operator that
    /// [takes no context](Operator::takes_context) pays no heed to that of the options.
    pub fn forget(
        self,
        construction: Construction,
        system: System,
        atoms: &[Atom],
        symbols: &Symbols,
        options: &Options,
    ) -> Result<Reconfigured, ForgetError> {
        if let Some(context) = options.context.as_ref().filter(|_| self.takes_context()) {
            return in_context::forget(self, construction, system, atoms, context, symbols, options);
        }
        let mut selected = AtomSet::default();
        let ordered: Vec<Atom> = atoms
            .iter()
            .copied()
            .chain(with_dependent_helpers(&system, atoms, symbols))
            .filter(|&atom| selected.insert(atom))
            .collect();
        let max_rules = options.rule_limit(system.rule_count());
        let Reconfigured { system, moves } = reconfigure(system, &ordered, options.strategy)?;
        let mut shifted: FxHashSet<Rule> = FxHashSet::default();
        let mut rewrite = |module: Module| -> Result<Declaration, ForgetError> {
            let atoms: Vec<Atom> = ordered.iter().copied().filter(|&atom| module.role(atom).is_some()).collect();
            let Some(&first) = atoms.first() else { return Ok(module.into_declaration()) };
            options.progress.start(first);
            let is_touched = |rule: &Rule| rule.atoms().any(|atom| selected.contains(&atom));
            if let Some(cost) = module.costs.iter().find(|cost| is_touched(&cost.body)) {
                let reason = match cost.entry() {
                    Entry::Cost(_) => "the published operators do not rewrite costs, and this is the body of one",
                    _ => "the published operators do not rewrite directives, and this is the condition of one",
                };
                return Err(ForgetError::OutsideClass { rule: cost.condition().into_owned(), reason });
            }
            let is_spared = |rule: &Rule| construction == Construction::Syntactic && !is_touched(rule);
            let mut rules = Vec::new();
            for rule in &module.rules {
                let must_shift = module.has_input_in_head(rule) && !is_spared(rule);
                shifted.extend(must_shift.then(|| rule.clone()));
                rules.push(if must_shift { rule.shifted(|atom| module.is_input(atom)) } else { rule.clone() });
            }
            let spared: FxHashSet<Rule> =
                module.rules.iter().filter(|rule| module.has_input_in_head(rule) && is_spared(rule)).cloned().collect();
            rules.extend(atoms.iter().copied().filter(|&atom| module.is_input(atom)).map(Rule::choice));
            let mut module = module.into_declaration();
            [&mut module.inputs, &mut module.outputs, &mut module.hidden]
                .into_iter()
                .for_each(|list| list.retain(|atom| !selected.contains(atom)));
            let is_input = |atom: Atom| module.inputs.binary_search(&atom).is_ok();
            let legal = |rule: Rule| {
                if spared.contains(&rule) || !rule.head().iter().copied().any(is_input) {
                    Some(rule)
                } else {
                    rule.shifted(is_input).normalised()
                }
            };
            module.rules = self
                .apply(construction, &rules, &atoms, &module.inputs, max_rules)?
                .into_iter()
                .filter_map(legal)
                .collect();
            Ok(module)
        };
        let modules =
            system.into_modules().into_iter().map(&mut rewrite).collect::<Result<Vec<Declaration>, ForgetError>>()?;
        let system = System::new(modules.into_iter().map(|module| shift_copies(module, &shifted)).collect())
            .map_err(ForgetError::JoinUndefined)?;
        Ok(Reconfigured { system, moves })
    }
}
