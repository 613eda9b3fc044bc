//! Regrouping modules until no selected predicate is shared (Gonçalves et al. 2019, section 5).
//!
//! Of the modules that share one, the one that reads it most is the host, and keeps its files as they
//! are. From each other module, the statements that mention the predicate move to the host. With them
//! go all rules of the predicates that they define, of those on a positive cycle with these, and all
//! statements with a hidden predicate of theirs. A module that would be left empty hands over its files.

mod transfer;

use crate::change::{Change, Flaw};
use crate::codebase::{Address, Codebase, Module, Move};
use crate::naming::named_predicates;
use elp_core::Strategy;
use elp_encoding::{Directive, Head, Predicate, Statement};
use elp_graph::linked;
use elp_syntax::Atom;
use indexmap::{IndexMap, IndexSet};

/// Why modules cannot be regrouped, or a predicate hidden.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unmovable {
    /// The strategy allows no move, and these modules share the predicate.
    Shared(Predicate, Vec<String>),
    /// The module gives only some atoms of this predicate a role.
    Partial(Predicate, String),
    /// The two modules have different data or constants, so a rule would mean something else in the other.
    Scopes([String; 2]),
    /// The predicate is an input of the first module or defined there, and not listed by the second, which reads it too.
    Unlisted(Predicate, [String; 2]),
    /// The module is a program file that shows terms, which a module with lists cannot.
    ShownTerms(String),
    /// The input cannot become a choice, since no `#external` over the data alone lists its atoms.
    Unbounded(Predicate),
    /// The new text failed its last check, which is a fault of ours.
    Flawed(Flaw),
}

fn is_rule(statement: &Statement) -> bool {
    statement.directive().is_none()
}

/// Brings each of the predicates into the interface of only one module.
pub fn reconfigure(
    codebase: &Codebase,
    selected: &IndexSet<Predicate>,
    strategy: Strategy,
) -> Result<Change, Unmovable> {
    let mut uses: Vec<(usize, usize)> = Vec::new();
    for (at, module) in codebase.modules.iter().enumerate() {
        let listed = module.inputs.union(&module.outputs);
        uses.extend(listed.filter_map(|predicate| selected.get_index_of(predicate)).map(|number| (at, number)));
    }
    let classes = linked(codebase.modules.len(), uses.iter().map(|&(at, number)| (at, Atom::from_index(number))));
    let (mut change, mut emptied) = (Change::none(codebase), Vec::new());
    for class in classes.into_iter().filter(|class| class.len() > 1) {
        let is_shared =
            |&number: &usize| uses.iter().filter(|&&(at, used)| used == number && class.contains(&at)).count() > 1;
        let shared: IndexSet<Predicate> =
            (0..selected.len()).filter(is_shared).map(|number| selected[number].clone()).collect();
        if strategy == Strategy::None {
            let names = class.iter().map(|&at| codebase.modules[at].name.clone()).collect();
            return Err(Unmovable::Shared(shared[0].clone(), names));
        }
        change.result().require_movable(&class)?;
        emptied.extend(gather(&mut change, &class, &shared, selected, strategy)?);
    }
    emptied.sort_unstable();
    emptied.into_iter().rev().for_each(|at| _ = change.modules_mut().remove(at));
    Ok(change)
}

/// Moves what must move within one class. Returns the modules that are left empty.
fn gather(
    change: &mut Change,
    class: &[usize],
    shared: &IndexSet<Predicate>,
    selected: &IndexSet<Predicate>,
    strategy: Strategy,
) -> Result<Vec<usize>, Unmovable> {
    let codebase = change.result();
    let mut pieces: Vec<(usize, Vec<Address>)> =
        class.iter().map(|&at| (at, codebase.relevant(&codebase.modules[at], shared, selected))).collect();
    let weight = |(at, piece): &(usize, Vec<Address>)| (codebase.modules[*at].outputs.is_disjoint(shared), piece.len());
    let best = match strategy {
        Strategy::Merge => Some(0),
        _ => (0..pieces.len()).rev().max_by_key(|&at| weight(&pieces[at])),
    };
    let (host, _) = pieces.remove(best.unwrap_or(0));
    for (at, piece) in &pieces {
        codebase.require_whole_predicates(*at, piece, host, shared, strategy)?;
    }
    if strategy == Strategy::Merge {
        let mut name = class.iter().map(|&at| codebase.modules[at].name.as_str()).collect::<Vec<&str>>().join("+");
        while codebase.modules.iter().any(|module| module.name == name) {
            name.push('_');
        }
        let own: Vec<Address> = codebase.addresses(&codebase.modules[host]).collect();
        let moved = codebase.moved(host, &name, &own);
        change.moves.push(moved);
        change.modules_mut()[host].name = name;
    }
    let mut emptied = Vec::new();
    for (at, piece) in pieces {
        let codebase = change.result();
        let all: Vec<Address> = codebase.addresses(&codebase.modules[at]).collect();
        let is_whole = strategy == Strategy::Merge
            || all.iter().all(|address| !is_rule(codebase.statement(*address)) || piece.contains(address));
        let moved = codebase.moved(at, &codebase.modules[host].name, if is_whole { &all } else { &piece });
        change.moves.push(moved);
        if is_whole {
            transfer::whole_module(change, at, host);
            emptied.push(at);
        } else {
            transfer::statements(change, at, &piece, host, shared);
        }
    }
    Ok(emptied)
}

impl Codebase {
    /// Refuses to move a predicate of which either module has only some atoms in a list. One that stays where it is
    /// does no harm.
    fn require_whole_predicates(
        &self,
        from: usize,
        moving: &[Address],
        host: usize,
        shared: &IndexSet<Predicate>,
        strategy: Strategy,
    ) -> Result<(), Unmovable> {
        let source = &self.modules[from];
        let stays = |address: Address| is_rule(self.statement(address)) && !moving.contains(&address);
        let mut moved: IndexSet<Predicate> = match strategy != Strategy::Merge && self.addresses(source).any(stays) {
            true => moving.iter().flat_map(|&address| named_predicates(self.statement(address))).collect(),
            false => self.mentioned(source),
        };
        moved.extend(shared.iter().cloned());
        for module in [source, &self.modules[host]] {
            if let Some(predicate) = module.partial.intersection(&moved).next() {
                return Err(Unmovable::Partial(predicate.clone(), module.name.clone()));
            }
        }
        Ok(())
    }

    fn moved(&self, from: usize, to: &str, addresses: &[Address]) -> Move {
        let module = &self.modules[from];
        let rules = addresses.iter().filter(|&&address| is_rule(self.statement(address)));
        let statements = rules.map(|&address| self.cite(module, address)).collect();
        Move { from: module.name.clone(), to: to.to_string(), statements }
    }

    /// Refuses modules in one of which a statement of another could mean something else.
    fn require_movable(&self, class: &[usize]) -> Result<(), Unmovable> {
        let constants = |module: &Module| -> IndexMap<String, Directive> {
            let definitions = self.statements(module).filter_map(|statement| match statement.directive() {
                Some(definition @ Directive::Const { name, .. }) => Some((name.clone(), definition.clone())),
                _ => None,
            });
            definitions.collect()
        };
        for module in class.iter().map(|&at| &self.modules[at]) {
            if module.is_program && self.statements(module).any(|statement| matches!(statement.head, Head::Show(_))) {
                return Err(Unmovable::ShownTerms(module.name.clone()));
            }
            let (own_constants, mentioned) = (constants(module), self.mentioned(module));
            // A constant to which two modules give different values has none in a third.
            let differs = |(name, definition): (&String, &Directive)| {
                own_constants.get(name).is_some_and(|own| own != definition)
            };
            let mut others = self.modules.iter().filter(|other| !std::ptr::eq(*other, module));
            if let Some(rival) = others.find(|other| !own_constants.is_empty() && constants(other).iter().any(differs))
            {
                return Err(Unmovable::Scopes([rival.name.clone(), module.name.clone()]));
            }
            for other in class.iter().map(|&at| &self.modules[at]).filter(|other| !std::ptr::eq(*other, module)) {
                let names = [other.name.clone(), module.name.clone()];
                if other.scope != module.scope {
                    return Err(Unmovable::Scopes(names));
                }
                let is_unlisted = |input: &&Predicate| {
                    mentioned.contains(*input) && !module.inputs.contains(*input) && !module.outputs.contains(*input)
                };
                let defined: IndexSet<Predicate> = self.statements(other).flat_map(Statement::defines).collect();
                if let Some(predicate) = other.inputs.iter().chain(&defined).find(is_unlisted) {
                    return Err(Unmovable::Unlisted(predicate.clone(), names));
                }
            }
        }
        Ok(())
    }

    /// The statements of the module that must be where the `shared` predicates are.
    fn relevant(&self, module: &Module, shared: &IndexSet<Predicate>, selected: &IndexSet<Predicate>) -> Vec<Address> {
        let addresses: Vec<Address> = self.addresses(module).collect();
        let components = elp_graph::PredicateComponents::positive(self.statements(module));
        let hidden = self.hidden(module);
        // Statements that have a tie in common stay together. A cycle's predicates are one tie.
        let mut ties: IndexSet<Result<usize, Predicate>> = IndexSet::new();
        let mut tied: Vec<(usize, Atom)> = Vec::new();
        for (at, &address) in addresses.iter().enumerate() {
            let statement = self.statement(address);
            let is_own = |predicate: &Predicate| match statement.directive() {
                Some(Directive::Show(_) | Directive::Project(_)) => module.outputs.contains(predicate),
                _ => {
                    statement.defines().contains(predicate)
                        || statement.declares().contains(predicate) && !module.inputs.contains(predicate)
                }
            };
            for predicate in named_predicates(statement) {
                if is_own(&predicate) || hidden.contains(&predicate) || selected.contains(&predicate) {
                    let tie = components.cycle_of(&predicate).ok_or(predicate);
                    tied.push((at, Atom::from_index(ties.insert_full(tie).0)));
                }
            }
        }
        let names_shared = |at: &usize| !named_predicates(self.statement(addresses[*at])).is_disjoint(shared);
        let groups = linked(addresses.len(), tied).into_iter().filter(|group| group.iter().any(names_shared));
        let mut relevant: IndexSet<Address> = groups.flatten().map(|at| addresses[at]).collect();

        // The `#external` of an input goes along if nothing that stays reads that input.
        let read_by = |is_moving: bool| -> IndexSet<Predicate> {
            let side = addresses.iter().filter(|address| relevant.contains(*address) == is_moving);
            side.flat_map(|&address| self.statement(address).reads()).collect()
        };
        let only_moving: IndexSet<Predicate> = read_by(true).difference(&read_by(false)).cloned().collect();
        let follows = |address: &&Address| {
            let statement = self.statement(**address);
            let is_private = |read: &Predicate| hidden.contains(read) || selected.contains(read);
            let declared = statement.declares();
            let is_input = !declared.is_empty() && declared.is_subset(&module.inputs);
            is_input && declared.is_subset(&only_moving) && !statement.reads().iter().any(is_private)
        };
        relevant.extend(addresses.iter().filter(follows).copied().collect::<Vec<Address>>());
        addresses.into_iter().filter(|address| relevant.contains(address)).collect()
    }
}
