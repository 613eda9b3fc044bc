"""`costs=` and `opt_mode=`, with clingo as the referee."""

import elp
import pytest
from support import STAFFING, answers, by_clingo, names, new_control

PRICED = "1 { h; g } 1. {a}. #minimize { 3,h : h; 5,g : g; 1,a : a }. #show a/0."


def loaded(system: elp.System) -> list[tuple[list[str], list[int]]]:
    control = new_control()
    system.add_to(control)
    return answers(control)


def test_costs_that_depend_on_a_forgotten_choice() -> None:
    system = elp.parse(PRICED)
    with pytest.raises(elp.Refused, match='costs="best"'):
        system.forget("h, g")
    best = system.forget("h, g", costs="best", verify=True)
    assert (best.costs, best.verified, best.dropped_costs) == ("best", True, []) and "costs='best'" in repr(best)
    assert loaded(best.system) == [([], [3]), (["a"], [4])]
    dropped = system.forget("h, g", costs="drop")
    assert (dropped.costs, len(dropped.dropped_costs)) == ("drop", 2)
    assert loaded(dropped.system) == [([], [0]), (["a"], [1])]


def test_a_person_goes_with_the_costs_in_place() -> None:
    result = elp.load(STAFFING).forget(mentioning="cem", verify=True)
    assert (result.costs, result.verified) == ("keep", True) and "cem" not in result.system.program()


def test_work_on_the_source_keeps_the_costs() -> None:
    text = "{a}. h :- a. #minimize { 2 : h }. #show a/0."
    [revised] = elp.parse(text).forget("h", source=True, costs="keep").files.values()
    assert by_clingo(revised) == by_clingo(text)
    with pytest.raises(elp.InputError, match="keeps every cost"):
        elp.parse(text).forget("h", source=True, costs="drop")


def test_opt_mode() -> None:
    text = "1 { a; b; c } 1. {d}. #minimize { 1@2 : c; 4@1 : d }."
    system = elp.parse(text)
    assert system.solve(0).costs is None
    every = system.solve(opt_mode="enum")
    assert sorted(zip(map(names, every), every.costs, strict=True)) == by_clingo(text)
    optimal = system.solve(opt_mode="optN")
    assert sorted(map(names, optimal)) == [["a"], ["b"]]
    assert (optimal.optimal, optimal.priorities, optimal.costs) == (True, [2, 1], [[0, 0], [0, 0]])
    assert len(system.solve(opt_mode="opt")) == 1 and len(system.solve(opt_mode="enum,0")) == 4
