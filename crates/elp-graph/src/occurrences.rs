//! For each atom, a list of numbers: the rules that it occurs in, or its neighbours.

use elp_syntax::{Atom, AtomTable, Rule};

/// Lists of numbers by atom, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Occurrences {
    row: AtomTable<u32>,
    starts: Vec<u32>,
    entries: Vec<u32>,
}

impl Occurrences {
    /// Groups the numbers by atom, in their order. An entry that repeats the atom's last is dropped.
    pub fn new(pairs: impl IntoIterator<Item = (Atom, usize)>) -> Occurrences {
        let mut row = AtomTable::default();
        let mut last: Vec<Option<u32>> = Vec::new();
        let (mut starts, mut kept) = (vec![0u32], Vec::new());
        for (atom, entry) in pairs {
            let at = row.get_or_insert_with(atom, || {
                last.push(None);
                starts.push(0);
                last.len() as u32 - 1
            });
            if last[at as usize].replace(entry as u32) != Some(entry as u32) {
                starts[at as usize + 1] += 1;
                kept.push((at, entry as u32));
            }
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let (mut next, mut entries) = (starts.clone(), vec![0; kept.len()]);
        for (at, entry) in kept {
            entries[next[at as usize] as usize] = entry;
            next[at as usize] += 1;
        }
        Occurrences { row, starts, entries }
    }

    /// For each atom, the positions of the rules that `atoms` lists it for.
    pub fn in_rules<'a, I: IntoIterator<Item = Atom>>(
        rules: impl IntoIterator<Item = &'a Rule>,
        atoms: impl Fn(&'a Rule) -> I,
    ) -> Occurrences {
        Occurrences::new(
            rules.into_iter().enumerate().flat_map(|(at, rule)| atoms(rule).into_iter().map(move |atom| (atom, at))),
        )
    }

    /// For each atom, the positions of the rules that have it in their head.
    pub fn in_heads<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Occurrences {
        Occurrences::in_rules(rules, |rule| rule.head().iter().copied())
    }

    /// The atom's numbers.
    pub fn of(&self, atom: Atom) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let range = self
            .row
            .get(atom)
            .map_or(0..0, |at| self.starts[at as usize] as usize..self.starts[at as usize + 1] as usize);
        self.entries[range].iter().map(|&entry| entry as usize)
    }

    /// The numbers of all these atoms, each once, ascending.
    pub fn of_any(&self, atoms: &[Atom]) -> Vec<usize> {
        let mut entries: Vec<usize> = atoms.iter().flat_map(|&atom| self.of(atom)).collect();
        entries.sort_unstable();
        entries.dedup();
        entries
    }
}
