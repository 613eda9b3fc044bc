//! Cheng, Eiter, Robinson, Sattar and Wang (2006), LPForget.

use elp_forget::operators::{Construction, Operator};
use elp_tests::Desk;

#[test]
fn forgetting_blue_leaves_the_pool() {
    let mut desk = Desk::default();
    let rules = desk.rules("red :- pool, not blue. blue :- pool, not red. pool :- not tennisCourt.");
    for &construction in Operator::Semantic.constructions() {
        let result = Operator::Semantic.apply(construction, &rules, &desk.atoms("blue"), &[], 100).unwrap();
        assert_eq!(desk.answer_sets(&result), "{pool}");
        match construction {
            Construction::Models => desk.assert_rules(&result, "pool."),
            Construction::Local => desk.assert_rules(&result, "pool :- not tennisCourt."),
            _ => assert!(result.contains(&rules[2])),
        }
    }
}
