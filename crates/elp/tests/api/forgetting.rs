//! What `forget` gives a program that calls it.

use crate::support::{root, text, verified, workbench};
use elp::{Cause, ErrorKind, Event, Format, Guarantee, Input, Keep, Operator, PublishedOperator, Selection};
use serde_json::json;
use std::sync::{Arc, Mutex};

#[test]
fn a_forgotten_person_is_named_nowhere() {
    let workbench = workbench();
    let system = workbench.load(root().join("modules-examples/on-call/system.json")).unwrap();
    assert!(workbench.program(&system).unwrap().contains("3,cem :"));
    let result = workbench.forget(system, &verified(Selection::mentioning("cem"))).unwrap();
    let program = workbench.program(&result.system).unwrap();
    assert!(result.verified && program.contains("2,ada :") && !program.contains("cem"), "{program}");
}

#[test]
fn a_tuple_that_names_what_is_forgotten_is_replaced_and_still_verified() {
    let workbench = workbench();
    let program = "{a; b}. late(ada) :- a. late(ada) :- b. :~ late(ada). [2,ada] :~ b. [2,ben]";
    let result = workbench.forget(text(program), &verified(Selection::mentioning("ada"))).unwrap();
    let written = elp_tests::untagged(&workbench.program(&result.system).unwrap());
    let costs = "#minimize { 2,cost(1) : a }.\n#minimize { 2,cost(1) : b }.\n#minimize { 2,ben : b }.\n";
    assert_eq!((written, result.verified), (format!("{{a; b}}.\n{costs}"), true));
}

#[test]
fn a_verified_well_founded_result_claims_only_what_was_compared() {
    let mut options = verified(Selection::of("p"));
    options.operator = Some(Operator::Published(PublishedOperator::Wf));
    let guarantee = |options: &elp::ForgetOptions| {
        workbench().forget(text("q :- not p. p :- not r. r :- q."), options).unwrap().guarantee
    };
    assert_eq!(guarantee(&options), Guarantee::WellFounded);
    options.verify = false;
    assert_eq!(guarantee(&options), Guarantee::WellFoundedUnderRules);
}

#[test]
fn errors_are_typed_and_have_their_place_or_their_cause() {
    let error = workbench().load(text("a.\nb :- c(.")).unwrap_err();
    assert_eq!((error.kind(), error.place().map(|place| place.line)), (ErrorKind::Input, Some(2)));
    assert!(!error.hint().is_empty());

    let mut options = verified(Selection::of("q"));
    options.forgetting.keep = Some(Keep::Strong);
    let error = workbench().forget(text("{q}. a :- q. b :- not q."), &options).unwrap_err();
    let Some(Cause::Omega(omega)) = error.cause() else { panic!("{error:?}") };
    assert_eq!((error.kind(), omega.model.names()), (ErrorKind::Refused, vec!["a", "b"]));
}

#[test]
fn warnings_and_stages_reach_the_listener() {
    let (mut workbench, events) = (workbench(), Arc::new(Mutex::new(Vec::new())));
    let heard = events.clone();
    workbench.on_event(move |event| heard.lock().unwrap().push(event));
    let result = workbench.forget(text("{a}. b :- a. :~ b. [-1]"), &verified(Selection::of("b"))).unwrap();
    workbench.text(&result.system, Some(Format::Smodels)).unwrap();

    let (mut stages, mut warnings) = (Vec::new(), Vec::new());
    for event in events.lock().unwrap().drain(..) {
        match event {
            Event::Progress(progress) if progress.stage != "starting" => stages.push(progress.stage),
            Event::Warning(warning) => warnings.push(warning),
            _ => {}
        }
    }
    stages.dedup();
    assert_eq!(stages, ["reading and grounding", "checking the join", "forgetting", "verifying", "writing"]);
    assert!(warnings.len() == 1 && warnings[0].contains("negative weights"), "{warnings:?}");
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    // Large enough for every batch size, with choices that take the methods past unfolding.
    let module = |name: &str| {
        let mut program = String::new();
        for i in 0..3000 {
            program +=
                &format!("{{{name}({i})}}. h({name},{i}) :- {name}({i}). h({name},{i}) :- not {name}({}).\n", i / 2);
            program += &format!("out({name},{i}) :- h({name},{i}), not h({name},{}).\n", i / 3);
        }
        for i in 0..20 {
            program +=
                &format!("{{q({name},{i})}}. yes({name},{i}) :- q({name},{i}). no({name},{i}) :- not q({name},{i}).\n");
        }
        json!({ "name": name, "program": program })
    };
    let manifest = json!({ "modules": [module("a"), module("b"), module("c")] }).to_string();
    let bytes = |threads: usize| {
        let mut workbench = workbench();
        workbench.threads = Some(threads);
        let mut options = verified(Selection::of("h/2, q/2"));
        options.verify = false;
        let result = workbench.forget(Input::text("system.json", &manifest), &options).unwrap();
        assert!(result.methods.len() > 1 && result.rules_after > 9000);
        [None, Some(Format::Lp), Some(Format::Aspif)].map(|format| workbench.text(&result.system, format).unwrap())
    };
    assert!(bytes(1) == bytes(2));
}
