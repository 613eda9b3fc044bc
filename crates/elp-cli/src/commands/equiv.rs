use crate::arguments::one_of;
use crate::failure::{Exit, Failure, Outcome};
use crate::run::Run;
use crate::terminal::{self, BAD, GOOD, paint};
use crate::wording::{SHOWN_RULES, abridged, indented, meaning};
use elp_core::{Mode, Module, Pairing, Role};
use elp_io::{Loaded, merge_shown_terms};
use elp_solve::Side;
use elp_syntax::Atom;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// Decide whether two programs, systems or forks are equivalent
///
/// Hidden atoms are private to their side. A no comes with rules to add and an answer set that only
/// one side has then. Costs are not compared.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp equiv old.json new.json --mode modular --ignoring helper/1")]
pub struct Arguments {
    /// A manifest, a program, a fork, or `-`
    #[arg(value_name = "A")]
    left: PathBuf,
    /// The other one
    #[arg(value_name = "B")]
    right: PathBuf,
    /// What may be added to both: nothing, facts over the inputs, any facts, or any rules
    #[arg(long, default_value = "strong", value_parser = one_of([Mode::Ordinary, Mode::Modular, Mode::Uniform, Mode::Strong].map(|mode| (mode.name(), mode)).to_vec()))]
    mode: Mode,
    /// Project these atoms away; an ignored input is a free choice
    #[arg(long, value_name = "ATOMS", allow_hyphen_values = true)]
    ignoring: Vec<String>,
    /// Compare hidden atoms too
    #[arg(long)]
    hidden: bool,
    /// Ask only whether every answer set of A is one of B, in each context of the mode
    #[arg(long)]
    entails: bool,
}

/// The joins of two inputs. An atom that one side lacks gets the role that its selectors give it.
pub fn both(run: &mut Run, paths: [&Path; 2]) -> Result<[Module; 2], Failure> {
    if paths.iter().all(|path| path.as_os_str() == "-") {
        return Err(Failure::usage("standard input can be read only once", "give one of the two as a file"));
    }
    let mut side = |path: &Path| -> Result<(Module, Loaded), Failure> {
        let mut loaded = run.load(path)?.0;
        Ok((run.checked(std::mem::take(&mut loaded.modules))?.into_join(), loaded))
    };
    let (left, right) = (side(paths[0])?, side(paths[1])?);
    let missing = |(own, loaded): &(Module, Loaded), other: &Module| -> Vec<(Atom, Role)> {
        let absent = other.interface().filter(|&(atom, _)| own.role(atom).is_none() && !run.symbols().is_helper(atom));
        absent.filter(|&(atom, role)| loaded.role_by_name(run.symbols().name(atom)) == Some(role)).collect()
    };
    let additions = [missing(&left, &right.0), missing(&right, &left.0)];
    let mut modules = [left.0, right.0].map(Module::into_declaration);
    for (module, additions) in modules.iter_mut().zip(additions) {
        additions.into_iter().for_each(|(atom, role)| module.list_mut(role).push(atom));
    }
    merge_shown_terms(&mut modules, run.symbols());
    let [left, right] = modules.map(|module| run.checked(vec![module]));
    Ok([left?.into_join(), right?.into_join()])
}

pub fn role_name(role: Option<Role>) -> &'static str {
    role.map_or("absent", |role| ["input", "output", "hidden"][role as usize])
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let [left, right] = both(run, [&arguments.left, &arguments.right])?;
    let atoms = || left.atoms().chain(right.atoms());
    let mut ignored = Pairing::private_atoms(&left, &right);
    ignored.retain(|&atom| !arguments.hidden || run.symbols().is_helper(atom));
    ignored.extend(run.select(&arguments.ignoring, atoms())?);
    if !left.costs.is_empty() || !right.costs.is_empty() {
        terminal::warn("costs (`#minimize`) are not compared");
    }
    let consistency = run.loader.consistency(atoms().filter(|atom| !ignored.contains(atom)));
    let pairing = Pairing::new(&left, &right, ignored, run.globals.max_refinements).with_rules(&consistency);
    let (mode, names) = (arguments.mode, [&arguments.left, &arguments.right].map(|path| path.display().to_string()));
    let mismatches =
        if mode == Mode::Modular && !arguments.entails { pairing.interface_differences() } else { Vec::new() };
    terminal::stage("comparing");
    let found = if arguments.entails {
        pairing.comparison().only_in(Side::Left, pairing.contexts(mode))
    } else {
        pairing.difference(mode)
    };
    let found = found.or_else(|undecided| {
        if mismatches.is_empty() {
            Err(run.undecided("the comparison", undecided).with_key("equivalent", Value::Null))
        } else {
            Ok(None)
        }
    })?;

    run.caveat(mode).into_iter().for_each(terminal::warn);
    let holds = found.is_none() && mismatches.is_empty();
    let relation = if arguments.entails { "entails" } else { "equivalent" };
    let json = || {
        let interface: Vec<Value> = mismatches.iter().map(|&(atom, [left, right])| json!({ "atom": run.symbols().label(atom), "left": role_name(left), "right": role_name(right) })).collect();
        json!({ relation: holds, "mode": mode.name(), "counterexample": found.as_ref().map(|found| run.counterexample_json(found)), "interface": interface, "grounded": run.loader.sources.has_grounded() })
    };
    let text = || {
        let mut lines = vec![match (holds, arguments.entails) {
            (true, false) => format!("{} ({}: {})", paint(GOOD, relation), mode.name(), meaning(mode)),
            (true, true) => format!("{} {} {} ({})", names[0], paint(GOOD, relation), names[1], mode.name()),
            (false, false) => format!("{} ({})", paint(BAD, "not equivalent"), mode.name()),
            (false, true) => format!("{} {} {} ({})", names[0], paint(BAD, "does not entail"), names[1], mode.name()),
        }];
        let mismatch = |&(atom, roles): &(Atom, [Option<Role>; 2])| {
            format!(
                "`{}` is {} in {} and {} in {}",
                run.symbols().label(atom),
                role_name(roles[0]),
                names[0],
                role_name(roles[1]),
                names[1]
            )
        };
        lines.extend((!mismatches.is_empty()).then(|| {
            format!("the interfaces differ:\n{}", indented(abridged(mismatches.iter().map(mismatch), SHOWN_RULES)))
        }));
        lines.extend(found.as_ref().map(|found| run.counterexample_text(found, [&names[0], &names[1]])));
        lines.join("\n")
    };
    run.answer(Exit::from_answer(holds), json, text)
}
