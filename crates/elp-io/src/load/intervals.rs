//! Writing many atoms as few, such as `at(a,1..1000)`. To parse an atom takes clingo longer than to ground it.

use elp_syntax::{arguments, predicate};
use indexmap::IndexMap;
use std::ops::Range;

/// A shorter interval costs clingo more than its atoms do as facts.
const SHORTEST: usize = 16;
/// clingo counts through an interval in 32 bits, so the ends of those stay out.
const LARGEST: i64 = 1 << 30;

/// Each argument that is a number, with its position among the arguments and its bytes in the atom.
fn numbers(atom: &str, name_length: usize) -> impl Iterator<Item = (usize, Range<usize>, i64)> {
    let mut start = name_length + 1;
    arguments(atom).enumerate().filter_map(move |(position, argument)| {
        let bytes = start..start + argument.len();
        start = bytes.end + 1;
        let number = argument.parse::<i64>().ok().filter(|number| (-LARGEST..LARGEST).contains(number))?;
        Some((position, bytes, number))
    })
}

/// The position whose numbers lie furthest apart in a sample of the atoms.
fn widest_position(atoms: &[&str], name_length: usize) -> Option<usize> {
    let mut spans: IndexMap<usize, (i64, i64)> = IndexMap::new();
    for atom in atoms.iter().step_by(atoms.len() / 101 + 1) {
        for (position, _, number) in numbers(atom, name_length) {
            let (least, most) = spans.entry(position).or_insert((number, number));
            (*least, *most) = (number.min(*least), number.max(*most));
        }
    }
    spans.into_iter().max_by_key(|(_, (least, most))| most - least).map(|(position, _)| position)
}

/// Splits distinct atoms of one predicate, in normal spelling, into intervals and the others, which keep
/// their order.
pub(super) fn gather(mut atoms: Vec<&str>) -> (Vec<String>, Vec<&str>) {
    if atoms.len() < SHORTEST {
        return (Vec::new(), atoms);
    }
    let name_length = predicate(atoms[0]).0.len();
    let Some(position) = widest_position(&atoms, name_length) else { return (Vec::new(), atoms) };

    // The atoms that differ only at that position, by the text before and after it.
    let mut families: IndexMap<(&str, &str), Vec<(i64, usize)>, rustc_hash::FxBuildHasher> = IndexMap::default();
    for (at, &atom) in atoms.iter().enumerate() {
        if let Some((_, bytes, number)) = numbers(atom, name_length).find(|found| found.0 == position) {
            families.entry((&atom[..bytes.start], &atom[bytes.end..])).or_default().push((number, at));
        }
    }
    let (mut intervals, mut is_covered) = (Vec::new(), vec![false; atoms.len()]);
    for ((before, after), mut members) in families {
        members.sort_unstable();
        for run in members.chunk_by(|one, next| one.0 + 1 == next.0).filter(|run| run.len() >= SHORTEST) {
            intervals.push(format!("{before}{}..{}{after}", run[0].0, run[run.len() - 1].0));
            run.iter().for_each(|member| is_covered[member.1] = true);
        }
    }
    let mut is_covered = is_covered.into_iter();
    atoms.retain(|_| is_covered.next() == Some(false));
    (intervals, atoms)
}

#[cfg(test)]
mod tests {
    use super::gather;

    #[test]
    fn only_long_runs_without_gaps_become_intervals() {
        let mut atoms: Vec<String> =
            (-20..=60).filter(|&n| n != 50).map(|n| format!("-p(\"a,1\",f(2,3),{n},7)")).collect();
        atoms.push("-p(b,c,d,7)".to_string());
        atoms.reverse();
        let (intervals, single) = gather(atoms.iter().map(String::as_str).collect());
        assert_eq!(intervals, ["-p(\"a,1\",f(2,3),-20..49,7)"]);
        assert_eq!(single, atoms[..11]);
    }

    #[test]
    fn the_largest_numbers_stay_single() {
        let atoms: Vec<String> = (i32::MAX - 40..=i32::MAX).map(|n| format!("p({n})")).collect();
        assert!(gather(atoms.iter().map(String::as_str).collect()).0.is_empty());
    }
}
