use crate::align::{Aligned, align};
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::findings::{Counterexample, RoleDifference};
use crate::guarantee::CAVEAT;
use crate::input::Input;
use crate::missing::require_instance_to_compare;
use crate::names::Atoms;
use crate::proof::replayed;
use crate::workbench::Workbench;
use crate::{context, refusal, selection};
use elp_core::{Mode, Module, Pairing, Question};
use elp_solve::Contexts;
use elp_syntax::mention::{COMPARE_COSTS, CONTEXT, HIDDEN, IGNORING, MODE, SOURCE};
use elp_syntax::{Atom, AtomSet, Rule, SelectorSet};

/// The options of [`Workbench::equiv`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EquivOptions {
    /// What may be added to both sides. The default is any rules.
    pub mode: Mode,
    /// Selectors of atoms to project away. An ignored input is a free choice.
    pub ignoring: Vec<String>,
    /// Whether hidden atoms are compared too. Otherwise they are private to their side.
    pub hidden: bool,
    /// Whether to ask only if every answer set of the left side is one of the right.
    pub entails: bool,
    /// Whether each answer set must also cost the same on both sides, at each priority.
    pub costs: bool,
    /// Selectors of the only atoms that what is added may mention. An empty list allows none.
    pub context: Option<Vec<String>>,
}

impl Default for EquivOptions {
    fn default() -> EquivOptions {
        EquivOptions {
            mode: Mode::Strong,
            ignoring: Vec::new(),
            hidden: false,
            entails: false,
            costs: false,
            context: None,
        }
    }
}

impl EquivOptions {
    pub(crate) fn question(&self) -> Question {
        let mut question = Question::default();
        question.costs = self.costs;
        question.entails = self.entails;
        question
    }
}

/// The result of [`Workbench::equiv`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equivalence {
    /// What tells the sides apart, if anything but their interfaces does. It has been replayed.
    pub counterexample: Option<Counterexample>,
    /// The atoms whose roles differ, which only the modular mode asks about.
    pub interface: Vec<RoleDifference>,
    /// Whether clingo grounded either side.
    pub grounded: bool,
    /// The context that the answer is relative to, if one was given.
    pub context: Option<Atoms>,
}

impl Equivalence {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.counterexample.is_none() && self.interface.is_empty()
    }
}

impl Workbench {
    /// Decides whether two programs, systems or forks have the same answer sets in every context of a mode.
    pub fn equiv(
        &self,
        left: impl Into<Input>,
        right: impl Into<Input>,
        options: &EquivOptions,
    ) -> Result<Equivalence> {
        let inputs = [left.into(), right.into()];
        self.call(|call| {
            let both = align_as_written(call, inputs)?;
            let names = both.names();
            selection::matching(&options.ignoring, both.left.atoms().chain(both.right.atoms()), names)?;
            if !options.costs && (both.left.has_costs() || both.right.has_costs()) {
                call.warn(format!("costs (`#minimize`) are not compared; {COMPARE_COSTS} compares them"));
            }
            let mut pairing = pairing(call, &both, options)?;
            let context = options.context.as_ref().map(|lists| context(call, lists, &both, &pairing)).transpose()?;
            if let Some(context) = &context {
                pairing = pairing.within(context);
            }
            let mut interface = Vec::new();
            if options.mode == Mode::Modular && !options.entails {
                interface
                    .extend(pairing.interface_differences().into_iter().map(|one| RoleDifference::new(one, names)));
            }

            let counterexample = match counterexample(call, &both, &pairing, options) {
                Err(error) if !interface.is_empty() && matches!(error.cause(), Some(Cause::Undecided)) => None,
                outcome => outcome?,
            };
            let context = context.map(|context| names.atoms(context));
            let answer = Equivalence { counterexample, interface, grounded: names.sources.has_grounded(), context };
            if answer.holds() {
                require_instance_to_compare(call, &both.left, &both.readings[0])?;
                require_instance_to_compare(call, &both.right, &both.readings[1])?;
            }
            if options.mode >= Mode::Uniform && both.readings.iter().any(|reading| reading.loaded.is_simplified()) {
                call.warn(CAVEAT);
            }
            Ok(answer)
        })
    }
}

/// A text without variables is grounded with all its atoms open, and so keeps its meaning in every context.
fn align_as_written(call: &Call, inputs: [Input; 2]) -> Result<Aligned> {
    align(call, inputs, || {
        let mut loader = call.loader();
        loader.settings.open_atoms = true;
        loader
    })
}

fn pairing<'a>(call: &Call, both: &'a Aligned, options: &EquivOptions) -> Result<Pairing<'a>> {
    let names = both.names();
    let atoms = || both.left.atoms().chain(both.right.atoms());
    let mut ignored: AtomSet = Pairing::private_atoms(&both.left, &both.right);
    ignored.retain(|&atom| !options.hidden || names.is_helper(atom));
    if !options.ignoring.is_empty() {
        let selectors = SelectorSet::new(&selection::selectors(&options.ignoring)?);
        ignored.extend(
            atoms().filter(|&atom| selectors.matches(names.label(atom)) || selectors.matches(names.symbols.name(atom))),
        );
    }
    let consistency = names.consistency(atoms().filter(|atom| !ignored.contains(atom)));
    Ok(Pairing::new(&both.left, &both.right, ignored, call.workbench.max_refinements).with_rules(&consistency))
}

fn context(call: &Call, lists: &[String], both: &Aligned, pairing: &Pairing) -> Result<Vec<Atom>> {
    let names = both.names();
    let context = context::pick(lists, both.left.atoms().chain(both.right.atoms()), names)?;
    let hint = format!("take it out of {CONTEXT}; or compare it, with {HIDDEN} or by taking it out of {IGNORING}");
    context::require_none(&context, |atom| pairing.ignores(atom), "hidden or ignored", &hint, names)?;
    let inputs = both.left.inputs.iter().chain(&both.right.inputs).copied();
    context::warn_of_other_inputs(call, &context, inputs.filter(|&atom| !pairing.ignores(atom)).collect(), names);
    Ok(context)
}

/// clingo drops rules that added ones could bring back to life, so a difference between two ground programs
/// need be none between their files. If it is none, a weaker mode may still have one that is.
fn counterexample(
    call: &Call,
    both: &Aligned,
    pairing: &Pairing,
    options: &EquivOptions,
) -> Result<Option<Counterexample>> {
    let names = both.names();
    let modes = [Mode::Strong, Mode::Uniform, Mode::Modular, Mode::Ordinary];
    for mode in modes.into_iter().filter(|&mode| mode <= options.mode) {
        call.stage("comparing");
        let found = pairing.decide(pairing.contexts(mode), options.question());
        let difference = match found.map_err(|limit| refusal::undecided("the comparison", limit, names))? {
            Some(difference) => difference,
            None if mode == options.mode => return Ok(None),
            None => break,
        };
        let on_ground_programs = replayed(call, pairing, &difference, names)?;
        let context = &difference.found.context;
        // Inputs were open while clingo grounded, so facts over them change nothing that it dropped.
        let is_input = |rule: &Rule| {
            rule.is_unconditional() && rule.atoms().all(|atom| both.left.is_input(atom) && both.right.is_input(atom))
        };
        if context.iter().all(is_input) || !both.readings.iter().any(|reading| reading.regrounds()) {
            return Ok(Some(on_ground_programs));
        }
        // A term that is shown is no atom that a file could mention.
        if context.iter().flat_map(Rule::atoms).all(|atom| names.label(atom) == names.symbols.name(atom))
            && let Some(on_files) = on_files(call, both, &on_ground_programs.context, options)?
        {
            return Ok(Some(on_files));
        }
    }
    Err(Error::limit(
        "undecided: the two ground programs differ, but only in rules that clingo dropped, and not on the files",
        format!("use {SOURCE} or {}, or declare with `#external` what may be added", MODE.with("modular")),
    )
    .because(Cause::Undecided))
}

/// Has clingo ground the files again with the context, and compares them with nothing more added.
fn on_files(call: &Call, both: &Aligned, context: &str, options: &EquivOptions) -> Result<Option<Counterexample>> {
    let again = |module: &Module, reading: &crate::system::Reading| match &reading.origin {
        Some(origin) if reading.regrounds() => {
            let added = elp_io::Input::from_bytes("the counterexample", context.into())?;
            call.load_quietly(origin.loader(call), [&origin.texts[..], &[added]].concat())
        }
        _ => Ok(reading.clone().result(module.clone().into())),
    };
    let mut sides = [again(&both.left, &both.readings[0])?, again(&both.right, &both.readings[1])?];
    sides.iter_mut().for_each(|side| side.reading.origin = None);
    let mut replay = align(call, sides.map(Input::from), || call.loader())?;
    let mut names = replay.names().clone();
    let added = elp_syntax::parse_program(context, names.symbols_mut()).expect("we read what we print").rules;
    replay.readings.iter_mut().for_each(|reading| reading.names.symbols = names.symbols.clone());

    call.stage("replaying the counterexample");
    let pairing = pairing(call, &replay, options)?.with_rules(&added);
    let found = pairing.decide(Contexts::Facts(&[]), options.question());
    let Some(difference) = found.map_err(|limit| refusal::undecided("the replay", limit, &names))? else {
        return Ok(None);
    };
    let mut counterexample = replayed(call, &pairing, &difference, &names)?;
    counterexample.context = context.to_string();
    Ok(Some(counterexample))
}
