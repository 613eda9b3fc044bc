//! The proof behind `--verify`, fed with results that are wrong.

use crate::support::{text, workbench};
use elp::{Cause, ErrorKind, Keep, Role, Selection, Side};

const ORIGINAL: &str = "#external i. {c}. q :- i. q :- c. a :- not q. :~ q. [3,t]";

fn verify(result: &str, guarantee: Keep) -> elp::Result<()> {
    workbench().verify(text(ORIGINAL), text(result), &Selection::of("q"), guarantee)
}

#[track_caller]
fn refutation(result: &str, guarantee: Keep) -> Cause {
    let error = verify(result, guarantee).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused, "{error:?}");
    error.cause().unwrap().clone()
}

#[test]
fn the_right_result_is_proved() {
    verify("#external i. {c}. a :- not i, not c. :~ i. [3,t] :~ c. [3,t]", Keep::Strong).unwrap();
}

#[test]
fn a_wrong_rule_is_refuted() {
    let wrong = "#external i. {c}. a :- not c. :~ i. [3,t] :~ c. [3,t]";
    let Cause::Refuted(found) = refutation(wrong, Keep::Modular) else { panic!() };
    assert_eq!((found.context.as_str(), found.model.names(), found.side), ("i.\n", vec!["i"], Side::Left));
}

#[test]
fn a_result_with_less_than_the_guarantee_is_refuted() {
    let only_modular = "#external i. {c}. {a}. :- a, i. :- a, c. :- not a, not i, not c. :~ i. [3,t] :~ c. [3,t]";
    verify(only_modular, Keep::Modular).unwrap();
    assert!(matches!(refutation(only_modular, Keep::Uniform), Cause::Refuted(_)));
}

#[test]
fn a_wrong_interface_is_refuted() {
    let hides_a = "#external i. {c}. a :- not i, not c. :~ i. [3,t] :~ c. [3,t] #show c/0. #show i/0.";
    let Cause::RoleChanged(changed) = refutation(hides_a, Keep::Modular) else { panic!() };
    assert_eq!((changed.atom.as_str(), changed.left, changed.right), ("a", Some(Role::Output), Some(Role::Hidden)));
}

#[test]
fn a_wrong_cost_is_refuted() {
    let rules = "#external i. {c}. a :- not i, not c.";
    let wrong_costs =
        [":~ i. [3,t]", ":~ i. [3,t] :~ c. [2,t]", ":~ i. [3,t] :~ c. [3,u]", ":~ i. [3@1,t] :~ c. [3@1,t]", ""];
    for costs in wrong_costs {
        assert!(matches!(refutation(&format!("{rules} {costs}"), Keep::Modular), Cause::Refuted(_)), "{costs}");
    }
}
