//! Dropping subsumed rules, and each literal under whose other values a rule holds too. That merges
//! rules which differ in one literal.
//!
//! A rule is subsumed or shortened only by rules with no other atoms than its own. So after the first
//! pass, only the rules that may have all the atoms of a shortened one are looked at again.

use elp_syntax::{AtomTable, Literal, Rule, Sign, SubsumptionIndex};
use elp_unfold::Entry;
use rayon::prelude::*;

/// Longer rules are not tried literal by literal.
pub(super) const MAX_MERGED_SIZE: usize = 24;
/// How often merging is repeated while it finds something.
const MERGE_PASSES: usize = 8;
const BATCH: usize = 1024;

/// The `fixed` rules hold too, and stay as they are.
pub(super) fn shorten_and_prune(entries: &mut Vec<Entry>, fixed: &[Rule]) {
    // An atom of each rule that the last pass shortened, or `None` if any rule may be affected.
    let mut changed: Option<AtomTable<()>> = None;
    for pass in 0..=MERGE_PASSES {
        let verdicts = verdicts(entries, fixed, changed.as_ref(), pass < MERGE_PASSES);
        let mut shortened = Vec::new();
        let mut verdicts = verdicts.into_iter();
        entries.retain_mut(|entry| match verdicts.next() {
            Some(Verdict::Shorten(rule)) => {
                shortened.push(rule.atoms().max());
                entry.rule = *rule;
                true
            }
            verdict => matches!(verdict, Some(Verdict::Keep)),
        });
        if shortened.is_empty() {
            break;
        }
        changed = shortened.into_iter().collect();
    }
}

fn verdicts(entries: &[Entry], fixed: &[Rule], changed: Option<&AtomTable<()>>, may_shorten: bool) -> Vec<Verdict> {
    let rules = || entries.iter().map(|entry| &entry.rule);
    let is_due = |rule: &Rule| changed.is_none_or(|changed| rule.atoms().any(|atom| changed.contains(atom)));
    let scope: Option<AtomTable<()>> =
        changed.map(|_| rules().filter(|rule| is_due(rule)).flat_map(Rule::atoms).collect());
    let may_matter = |rule: &Rule| scope.as_ref().is_none_or(|scope| rule.atoms().all(|atom| scope.contains(atom)));
    let mut indexed: Vec<&Rule> = fixed.iter().filter(|rule| may_matter(rule)).collect();
    let mut positions = Vec::with_capacity(entries.len());
    for rule in rules() {
        positions.push(is_due(rule).then_some(indexed.len()));
        indexed.extend(may_matter(rule).then_some(rule));
    }
    let (index, signs) = (SubsumptionIndex::new(indexed), signs(fixed.iter().chain(rules())));
    let verdict = |(entry, &position): (&Entry, &Option<usize>)| match position {
        Some(at) if index.is_redundant(at) => Verdict::Drop,
        Some(_) if may_shorten => {
            shortened(&entry.rule, &index, &signs).map_or(Verdict::Keep, |rule| Verdict::Shorten(Box::new(rule)))
        }
        _ => Verdict::Keep,
    };
    entries.par_iter().zip(&positions).with_min_len(BATCH).map(verdict).collect()
}

enum Verdict {
    Keep,
    Drop,
    Shorten(Box<Rule>),
}

const AS_FALSE: u8 = 1;
const AS_TRUE: u8 = 2;

/// For each atom, the values of it under which some rule can be violated.
fn signs<'a>(rules: impl Iterator<Item = &'a Rule>) -> AtomTable<u8> {
    let mut signs = AtomTable::default();
    for rule in rules {
        let falsified = rule.head().iter().chain(rule.negative_body()).map(|&atom| (atom, AS_FALSE));
        for (atom, bit) in
            falsified.chain(rule.positive_body().iter().chain(rule.double_body()).map(|&atom| (atom, AS_TRUE)))
        {
            signs.insert(atom, signs.get(atom).unwrap_or(0) | bit);
        }
    }
    signs
}

/// The rule without the literals whose other values the index covers, if there are any.
fn shortened(rule: &Rule, index: &SubsumptionIndex, signs: &AtomTable<u8>) -> Option<Rule> {
    (rule.plain_atoms().len() <= MAX_MERGED_SIZE).then_some(())?;
    let mut shortest: Option<Rule> = None;
    let resolvable = index.resolvable(rule, |atom| signs.get(atom) == Some(AS_FALSE | AS_TRUE));
    for literal in rule.body().filter(|literal| resolvable.contains(&literal.atom)) {
        let current = shortest.as_ref().unwrap_or(rule);
        let with = |extra: Option<Literal>| {
            current
                .rebuilt(current.head().iter().copied(), current.body().filter(|&other| other != literal).chain(extra))
        };
        let is_covered = |variant: Rule| variant.normalised().is_none_or(|variant| index.subsumes(&variant));
        // Without a positive literal, the rule must also hold where the atom is true but not derived.
        let underived = || with(Some(literal.classical())).product(&Rule::fact(literal.atom));
        if is_covered(with(Some(literal.negated())))
            && (literal.sign != Sign::Positive || rule.is_constraint() || is_covered(underived()))
        {
            shortest = Some(with(None));
        }
    }
    shortest
}
