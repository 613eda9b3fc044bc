"""`add_to`, with clingo on the user's own files as the referee."""

import json
import random
from pathlib import Path

import clingo
import elp
import pytest
from support import STAFFING, Answers, answers, by_clingo, new_control

PROGRAMS = {
    "externals": "#external t. [true] #external f. #external u. [free] a :- t. b :- f. c :- u.",
    "unshown": "#external e. [free] {h}. a :- h, e. #show a/0.",
    "terms": 'p(1..2). {q(X)} :- p(X). #show. #show (X,"x") : q(X). #show 5.',
    "costs": "{p(1..3)}. #minimize { X@1,X : p(X); 1@2 : p(1); 1@2 : p(2) }. #maximize { 2,a : p(3) }.",
    "negation": "{a; -a}. {h; -h}. b :- h. c :- -h. #show a/0. #show -a/0. #show b/0. #show c/0.",
    "edges": "{a; b; c}. #edge (1,2) : a. #edge (2,1) : b. #edge (2,2) : c, a.",
    "aggregates": "{p(1..3)}. a :- #sum { X : p(X); -2 : b } >= 2. b :- a. 1 { q(X) : p(X) } 1.",
    "recursive sums": "a :- #sum { -1 : a; 1 : a } >= 0. b :- #sum { 1 : b; 2 : b } != 1.",
    "conditions": "{p(1..2)}. q(X) : p(X). all :- q(X) : p(X).",
    "no model": "a :- not a.",
    "empty": "",
}


def added(*systems: elp.System, before: str = "", after: str = "", arguments: tuple[str, ...] = ()) -> Answers:
    control = new_control(*arguments)
    control.add("before", [], before)
    control.ground([("before", [])])
    for system in systems:
        system.add_to(control)
    control.add("base", [], after)
    control.ground([("base", [])])
    return answers(control)


@pytest.mark.filterwarnings("ignore:`t` is an input", "ignore:the ground system hides its helper atoms")
@pytest.mark.parametrize("text", PROGRAMS.values(), ids=PROGRAMS.keys())
def test_a_program_is_as_clingo_would_load_it(text: str) -> None:
    control = new_control()
    elp.parse(text).add_to(control)
    assert answers(control) == by_clingo(text)
    assert added(elp.parse(text)) == by_clingo(text)


def test_projection_and_heuristics_reach_the_solver() -> None:
    assert len(added(elp.parse("{a; b; c}. #project a/0."), arguments=("--project",))) == 2
    for sign, expected in [("true", ["a"]), ("false", [])]:
        control = clingo.Control(["1", "--heuristic=Domain"])
        elp.parse(f"{{a}}. #heuristic a. [1,{sign}]").add_to(control)
        assert answers(control) == [(expected, [])]


def test_a_result_has_the_answers_and_costs_of_the_users_files() -> None:
    files = [Path("staffing", name).read_text() for name in ["roster.lp", "personnel.lp", "planning.lp", "payroll.lp"]]
    shown = "#show sick/2. #show certified/1. #show badge/1. #show overtime/1."
    theirs, ours = new_control(), new_control()
    theirs.add("base", [], "\n".join([*files, shown]))
    theirs.ground([("base", [])])
    result = elp.load(STAFFING).forget("available/2").system
    result.add_to(ours)
    assert len(answers(ours)) == 144

    # The inputs are externals, which the caller sets between calls.
    draw = random.Random(1)
    inputs = sorted(result.inputs)
    seen = 0
    for _ in range(20):
        for atom in inputs:
            value = draw.random() < (0.9 if atom.name == "certified" else 0.1)
            theirs.assign_external(atom, value)
            ours.assign_external(atom, value)
        assert answers(ours) == answers(theirs)
        seen += len(answers(ours))
    assert seen > 0


def random_program(draw: random.Random, rules: int, operators: tuple[str, ...] = ()) -> str:
    def literal() -> str:
        if operators and draw.random() < 0.3:
            elements = "; ".join(f"{draw.randint(-2, 2)},{atom} : {atom}" for atom in draw.sample("abcde", 3))
            return f"#sum {{ {elements} }} {draw.choice(operators)} {draw.randint(-1, 2)}"
        return draw.choice(["", "", "not ", "not not "]) + draw.choice("abcde")

    lines = []
    for _ in range(rules):
        one, other = draw.sample("abcde", 2)
        head = draw.choice([one, one, one, f"{{{one}}}", f"{one}; {other}", ""])
        body = [literal() for _ in range(draw.randint(0 if head else 1, 2))]
        lines.append(f"{head} :- {', '.join(body) or '#true'}.")
    return "\n".join(lines)


def test_rules_that_are_grounded_later_meet_the_system_as_in_one_file() -> None:
    draw = random.Random(2)
    with_models = 0
    for _ in range(300):
        text, context = random_program(draw, 4), random_program(draw, 2)
        expected = by_clingo(text, context)
        assert added(elp.parse(text), after=context) == expected, f"{text}\n% later\n{context}"
        with_models += bool(expected)
    assert with_models > 100


def test_recursive_aggregates_meet_later_facts_as_in_one_file() -> None:
    draw = random.Random(3)
    for _ in range(300):
        text, fact = random_program(draw, 4, (">=", "!=", "=")), draw.choice(["", "a.", "{b}."])
        # clasp may list a model of a disjunctive program twice.
        ours, theirs = added(elp.parse(text), after=fact), by_clingo(text, fact)
        assert set(map(str, ours)) == set(map(str, theirs)), f"{text}\n% later\n{fact}"


def test_the_callers_externals_stay_external() -> None:
    system = elp.parse("b :- not d.")
    expected = [(["b"], []), (["d"], [])]
    assert added(system, before="#external d. [free]") == added(system, after="#external d. [free]") == expected


def test_facts_for_inputs_may_come_before_or_after() -> None:
    system = elp.parse("#external c. [free] a :- c. b :- not d.")
    assert added(system, before="c. d.") == added(system, after="c. d.") == [(["a", "c", "d"], [])]


def module(name: str, program: str) -> elp.System:
    return elp.parse(json.dumps({"modules": [{"name": name, "program": program, "output": [name]}]}))


def test_the_hidden_atoms_of_modules_meet_no_others() -> None:
    one, other = module("a", "h. a :- h."), module("b", "b :- not h. -h.")
    assert added(one, other) == [(["a", "b"], [])]
    assert added(other, after="h. #show h/0.") == [(["b", "h"], [])]
    assert len(added(module("a", "{h; -h}. a :- h."))) == 3


def test_the_helpers_of_two_systems_stay_apart() -> None:
    one, other = elp.parse("% fork\na | b."), elp.parse("% fork\nc | d.")
    assert {tuple(model) for model, _ in added(one, other)} == {("a", "c"), ("a", "d"), ("b", "c"), ("b", "d")}


def test_an_unshown_atom_of_a_program_keeps_its_name() -> None:
    assert added(elp.parse("{h}. a :- h. #show a/0."), after=":- not h.") == [(["a"], [])]


def test_steps_are_as_in_clingos_incremental_mode() -> None:
    control = new_control()
    control.load("incremental/ferry.lp")
    control.add("check", ["t"], "#external query(t).")
    control.ground([("base", []), ("check", [clingo.Number(0)])])
    for step in map(clingo.Number, range(1, 8)):
        control.ground([("step", [step]), ("check", [step])])
    control.assign_external(clingo.Function("query", [clingo.Number(7)]), True)
    assert added(elp.load("incremental/ferry.lp", steps=7)) == answers(control) != []


def test_nothing_is_added_if_it_fails() -> None:
    control = new_control()
    with pytest.raises(elp.Refused):
        elp.load("papers/cycle.json").add_to(control)
    with pytest.raises(elp.InputError):
        elp.parse('a. p("\0"). :- a.').add_to(control)
    assert answers(control) == [([], [])]
    with pytest.raises(TypeError, match="Control"):
        elp.parse("a.").add_to("control")


def test_an_input_of_a_recursive_sum_can_be_assigned() -> None:
    control = new_control()
    elp.parse("#external i. p :- #sum { 1 : p; -1 : i } >= 0.").add_to(control)
    assert [model for model, _ in answers(control)] == [["p"]]
    control.assign_external(clingo.Function("i"), True)
    assert [model for model, _ in answers(control)] == [["i"]]
