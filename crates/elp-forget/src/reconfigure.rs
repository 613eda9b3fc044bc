//! Regrouping modules until no selected atom is shared (Gonçalves et al. 2019, section 5).
//!
//! Modules that share selected atoms, directly or through others, form a class, and each class
//! gets one module in which those atoms live. Unlike in Theorem 14, a constraint goes along if it
//! mentions such an atom and stays if not.

use crate::regroup::{Names, carve, merged, rejoined, statement, units, unused_inputs};
use crate::{ForgetError, Strategy};
use elp_core::{Declaration, Module, System};
use elp_graph::{Unit, linked};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule};

/// A merged module is named after at most this many of its sources.
const NAMED_SOURCES: usize = 3;

/// Rules that changed their module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// The module that had them.
    pub from: String,
    /// The module that has them now.
    pub to: String,
    /// The rules.
    pub rules: Vec<Rule>,
}

/// A system with the same join as before.
#[derive(Clone, Debug)]
pub struct Reconfigured {
    /// The new modules.
    pub system: System,
    /// What moved.
    pub moves: Vec<Move>,
}

/// Regroups the modules so that each of the atoms is in the interface of only one.
pub fn reconfigure(system: System, atoms: &[Atom], strategy: Strategy) -> Result<Reconfigured, ForgetError> {
    let selected: AtomTable<()> = atoms.iter().copied().collect();
    let modules = system.modules();
    let uses = || {
        modules
            .iter()
            .enumerate()
            .flat_map(|(at, module)| module.inputs.iter().chain(&module.outputs).map(move |&atom| (at, atom)))
            .filter(|&(_, atom)| selected.contains(atom))
    };
    let mut first_user = AtomTable::default();
    let shared: AtomSet =
        uses().filter(|&(at, atom)| first_user.get_or_insert_with(atom, || at) != at).map(|entry| entry.1).collect();
    let Some(&atom) = shared.iter().min() else { return Ok(Reconfigured { system, moves: Vec::new() }) };
    if strategy == Strategy::None {
        return Err(ForgetError::Shared {
            atom,
            modules: uses().filter(|entry| entry.1 == atom).map(|(at, _)| modules[at].name.clone()).collect(),
        });
    }
    let classes = linked(modules.len(), uses());
    let mut names = Names::new(modules);
    let mut modules = system.into_modules();
    // Each module is followed by what was made from it, so the order stays close to the manifest's.
    let mut placed: Vec<Vec<Declaration>> = vec![Vec::new(); modules.len()];
    let mut moves = Vec::new();
    for class in classes {
        let members: Vec<Module> = class.iter().map(|&at| std::mem::take(&mut modules[at])).collect();
        let keeps_whole = class.len() == 1 || strategy == Strategy::Merge;
        let cuts = members
            .into_iter()
            .map(|module| if keeps_whole { Cut::whole(module) } else { Cut::new(module, &selected, &shared) });
        let (parts, rests): (Vec<Declaration>, Vec<Option<Declaration>>) =
            cuts.map(|cut| (cut.relevant, cut.rest)).unzip();
        let gathered = gather(parts, rests, &mut names, &mut moves);
        gathered.into_iter().for_each(|(member, module)| placed[class[member]].push(module));
    }
    Ok(Reconfigured { system: rejoined(placed.into_iter().flatten().collect()), moves })
}

/// A module as the part that must move, and the rest if there is any.
struct Cut {
    relevant: Declaration,
    rest: Option<Declaration>,
}

impl Cut {
    fn whole(module: Module) -> Cut {
        Cut { relevant: module.into_declaration(), rest: None }
    }

    fn new(module: Module, selected: &AtomTable<()>, shared: &AtomSet) -> Cut {
        let (mut units, constraints) = units(&module);
        units.extend(constraints.into_iter().map(|at| Unit { atoms: Vec::new(), rules: vec![at] }));
        let mentioned = |at: usize| {
            let in_rules = units[at].rules.iter().flat_map(|&rule| statement(&module, rule).atoms());
            in_rules.chain(units[at].atoms.iter().copied()).filter(|&atom| selected.contains(atom))
        };
        // A selected atom that is not shared must not become so: its units stay together.
        let (mut relevant, mut rest) = (Unit::default(), Unit::default());
        for group in linked(units.len(), (0..units.len()).flat_map(|at| mentioned(at).map(move |atom| (at, atom)))) {
            let side = if group.iter().flat_map(|&at| mentioned(at)).any(|atom| shared.contains(&atom)) {
                &mut relevant
            } else {
                &mut rest
            };
            for at in group {
                side.atoms.extend(&units[at].atoms);
                side.rules.extend(&units[at].rules);
            }
        }
        if rest == Unit::default() {
            return Cut::whole(module);
        }
        let (mut relevant, mut rest) = (carve(&module, relevant), carve(&module, rest));
        for atom in unused_inputs(&module) {
            if shared.contains(&atom) { &mut relevant } else { &mut rest }.inputs.push(atom);
        }
        Cut { relevant, rest: Some(rest) }
    }
}

/// The modules of one class, each with the member that it should follow.
fn gather(
    mut parts: Vec<Declaration>,
    mut rests: Vec<Option<Declaration>>,
    names: &mut Names,
    moves: &mut Vec<Move>,
) -> Vec<(usize, Declaration)> {
    if parts.len() == 1 && rests[0].is_none() {
        return vec![(0, parts.remove(0))];
    }
    let has_content = |at: &usize| parts[*at].statements().next().is_some() || parts[*at].own_atoms().next().is_some();
    let sources: Vec<usize> = (0..parts.len()).filter(has_content).collect();
    let emptied: Vec<usize> = sources.iter().copied().filter(|&at| rests[at].is_none()).collect();
    // A module that is the only source, or the only one to move whole, takes in the others' parts.
    let host = match (&sources[..], &emptied[..]) {
        ([], _) => Some(0),
        (&[only], _) | (_, &[only]) => Some(only),
        _ => None,
    };
    let name = host.map(|at| parts[at].name.clone()).unwrap_or_else(|| {
        let named: Vec<&str> = sources.iter().take(NAMED_SOURCES).map(|&at| parts[at].name.as_str()).collect();
        names.fresh(named.join("+") + if sources.len() > NAMED_SOURCES { "+more" } else { "" })
    });
    let leaving = sources.iter().filter(|&&at| Some(at) != host);
    moves.extend(leaving.map(|&at| Move {
        from: parts[at].name.clone(),
        to: name.clone(),
        rules: parts[at].rules.clone(),
    }));
    parts.extend(host.and_then(|at| rests[at].take()));
    let gathered = (host.unwrap_or_else(|| sources[0]), merged(name, parts));
    rests.into_iter().enumerate().filter_map(|(at, rest)| Some((at, rest?))).chain([gathered]).collect()
}

/// Makes the atoms hidden, after bringing each into one module. An input becomes a free choice
/// (Gonçalves et al. 2019, Theorems 7 and 9).
pub fn hide(system: System, atoms: &[Atom], strategy: Strategy) -> Result<Reconfigured, ForgetError> {
    let selected: AtomTable<()> = atoms.iter().copied().collect();
    let Reconfigured { system, moves } = reconfigure(system, atoms, strategy)?;
    let conceal = |module: Module| {
        let mut module = module.into_declaration();
        let freed: Vec<Atom> = module.inputs.extract_if(.., |atom| selected.contains(*atom)).collect();
        // An input in a disjunction was never derived by it, and must not be now.
        for rule in module.rules.iter_mut().filter(|rule| rule.head().len() > 1) {
            *rule = rule.shifted(|atom| freed.binary_search(&atom).is_ok());
        }
        module.rules.extend(freed.iter().copied().map(Rule::choice));
        module.hidden.extend(freed.into_iter().chain(module.outputs.extract_if(.., |atom| selected.contains(*atom))));
        module
    };
    Ok(Reconfigured { system: rejoined(system.into_modules().into_iter().map(conceal).collect()), moves })
}
