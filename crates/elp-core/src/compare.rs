//! Setting two modules side by side for the equivalence checker.

use crate::{Module, Role};
use elp_solve::{Comparison, Contexts, Counterexample, Property, Undecided, Witness};
use elp_syntax::{Atom, AtomSet, Cost, Literal, Rule, Sign, Symbols, distinct};
use std::borrow::Cow;

/// A kind of equivalence, by what may be added to both sides. Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Nothing.
    Ordinary,
    /// Facts over the inputs.
    Modular,
    /// Any facts.
    Uniform,
    /// Any rules.
    Strong,
}

impl Mode {
    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Mode::Ordinary => "ordinary",
            Mode::Modular => "modular",
            Mode::Uniform => "uniform",
            Mode::Strong => "strong",
        }
    }
}

/// Two modules as programs. An ignored input is a free choice.
#[derive(Clone, Debug)]
pub struct Pairing<'a> {
    pub(crate) modules: [&'a Module; 2],
    pub(crate) programs: [Cow<'a, [Rule]>; 2],
    pub(crate) ignored: AtomSet,
    pub(crate) inputs: Vec<Atom>,
    pub(crate) refinements: usize,
    context: Option<Vec<Atom>>,
}

impl<'a> Pairing<'a> {
    /// Pairs the modules on all atoms but the `ignored`, with a limit on refinements.
    pub fn new(left: &'a Module, right: &'a Module, ignored: AtomSet, refinements: usize) -> Pairing<'a> {
        let programs = [left, right].map(|module| module.program_choosing(|atom| ignored.contains(&atom)));
        let inputs = distinct(left.inputs.iter().chain(&right.inputs).copied().filter(|atom| !ignored.contains(atom)));
        Pairing { modules: [left, right], programs, ignored, inputs, refinements, context: None }
    }

    /// Lets what is added mention only these atoms, in any mode.
    pub fn within(self, context: &[Atom]) -> Self {
        Pairing { context: Some(distinct(context.iter().copied())), ..self }
    }

    /// Makes a free choice of each input outside the context, which would otherwise stay false.
    pub fn with_other_inputs_free(self) -> Self {
        let is_outside =
            |input: &Atom| self.context.as_ref().is_some_and(|context| context.binary_search(input).is_err());
        let choices: Vec<Rule> = self.inputs.iter().copied().filter(is_outside).map(Rule::choice).collect();
        self.with_rules(&choices)
    }

    /// Whether the atom is projected away.
    pub fn ignores(&self, atom: Atom) -> bool {
        self.ignored.contains(&atom)
    }

    /// The comparison with this pairing's limit and context.
    pub(crate) fn bounded<'b>(&'b self, comparison: Comparison<'b>) -> Comparison<'b> {
        let comparison = comparison.limited_to(self.refinements);
        match &self.context {
            Some(context) => comparison.within(context),
            None => comparison,
        }
    }

    /// The atoms that are hidden on one side and visible on neither.
    pub fn private_atoms(left: &Module, right: &Module) -> AtomSet {
        let is_private =
            |atom: &Atom| [left, right].iter().all(|module| module.role(*atom).is_none_or(|role| role == Role::Hidden));
        left.hidden.iter().chain(&right.hidden).copied().filter(is_private).collect()
    }

    /// Adds the rules to each side that lacks them.
    pub fn with_rules(mut self, rules: &[Rule]) -> Self {
        for program in self.programs.iter_mut().filter(|_| !rules.is_empty()) {
            let present: rustc_hash::FxHashSet<&Rule> = program.iter().collect();
            let missing: Vec<Rule> = rules.iter().filter(|rule| !present.contains(rule)).cloned().collect();
            program.to_mut().extend(missing);
        }
        self
    }

    /// Also compares costs: each cost that the sides do not share word for word gets a helper atom
    /// that is true when it is paid.
    #[deprecated(note = "`Pairing::decide` compares costs by their totals, and respects edges")]
    pub fn with_costs(mut self, symbols: &mut Symbols) -> Self {
        let [left, right] = self.modules.map(|module| &module.costs);
        if left == right {
            return self;
        }
        let mut paid: rustc_hash::FxHashMap<(i64, i64, &str), Atom> = Default::default();
        for (program, costs) in self.programs.iter_mut().zip([left, right]) {
            for Cost { weight, priority, terms, body } in costs {
                let atom = *paid.entry((*weight, *priority, terms)).or_insert_with(|| symbols.helper());
                let aggregates =
                    body.aggregates().iter().map(|aggregate| aggregate.with_sign(Sign::classical(aggregate.sign())));
                program
                    .to_mut()
                    .push(Rule::new([atom], body.body().map(Literal::classical)).with_aggregates(aggregates));
            }
        }
        self
    }

    /// The atoms that are an input or an output on one side and not on the other, each with its two
    /// roles. Modules are modularly equivalent only if there is none (Gonçalves et al. 2019,
    /// Definition 3).
    pub fn interface_differences(&self) -> Vec<(Atom, [Option<Role>; 2])> {
        let visible = distinct(
            self.modules.iter().flat_map(|module| module.visible()).filter(|atom| !self.ignored.contains(atom)),
        );
        visible
            .into_iter()
            .map(|atom| (atom, self.modules.map(|module| module.role(atom))))
            .filter(|(_, [left, right])| left != right)
            .collect()
    }

    /// The programs, ready to be compared.
    pub fn comparison(&self) -> Comparison<'_> {
        self.bounded(Comparison::new(&self.programs[0], &self.programs[1]).ignoring(self.ignored.iter().copied()))
    }

    /// The contexts of a mode.
    pub fn contexts(&self, mode: Mode) -> Contexts<'_> {
        match mode {
            Mode::Ordinary => Contexts::Facts(&[]),
            Mode::Modular => Contexts::Facts(&self.inputs),
            Mode::Uniform => Contexts::AllFacts,
            Mode::Strong => Contexts::Programs,
        }
    }

    /// A context and a model that tell the sides apart, or `None` if there is none in this mode.
    pub fn difference(&self, mode: Mode) -> Result<Option<Counterexample>, Undecided> {
        self.comparison().difference(self.contexts(mode))
    }

    /// A witness against a property of the right side as a result of forgetting from the left.
    pub fn violation(&self, property: Property) -> Result<Option<Witness>, Undecided> {
        self.comparison().violation(property, &self.inputs)
    }
}
