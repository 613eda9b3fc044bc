"""`source=True`: the calls on an encoding as it is written."""

import gc
import os
from pathlib import Path

import elp
import pytest
from support import STAFFING, atoms, by_clingo, command, command_json

SHIFTS = "shifts/shifts.lp"
INSTANCE = "person(a;b). shift(1..3,mon). trained(a,1..3). trained(b,2)."


def test_forget_gives_the_commands_files_and_diff() -> None:
    result = elp.load(SHIFTS, source=True).forget(["covered/1", "works/2"])
    printed = command_json(f"forget {SHIFTS} -a covered/1,works/2 --source --diff")
    for key in ["files", "diff", "forgotten", "methods", "guarantee", "verified", "rules_before", "rules_after"]:
        assert getattr(result, key) == printed[key]
    assert by_clingo(result.files["shifts.lp"], INSTANCE) == by_clingo(Path(SHIFTS).read_text(), INSTANCE) != []
    assert result.save("new.lp").read_text() == result.files["shifts.lp"]
    assert result.save("new.diff", diff=True).read_text() == result.diff


def test_an_encoding_needs_no_clingo_and_takes_source_too() -> None:
    encoding = elp.load("incremental/ferry.lp", source=True, clingo="no-such-clingo")
    assert encoding.check(source=True) == []
    assert [one.predicate for one in encoding.explain()] == [
        one["predicate"] for one in command_json("explain incremental/ferry.lp --source")["predicates"]
    ]


def test_what_cannot_be_grounded_suggests_the_source() -> None:
    with pytest.raises(elp.InputError, match="source=True"):
        elp.load("incremental/ferry.lp")
    with pytest.raises(elp.InputError) as raised:
        elp.parse("a :- ,.")
    assert "source" not in str(raised.value)
    with pytest.raises(elp.InputError):
        elp.parse("a :- ,.", source=True)


def test_a_loaded_system_works_on_its_source_and_the_result_grounds_again() -> None:
    system = elp.load(STAFFING, const={"limit": 0})
    result = system.forget("works/2", source=True, verify=True, size=1)
    assert (result.verified, result.size) == (True, 1) and "1 term" in result.bound
    assert sorted(result.files) == ["payroll.lp", "personnel.lp", "planning.lp", "roster.lp", "system.json"]
    assert elp.equivalent(system, result.system, mode="modular", costs=True)
    assert not elp.equivalent(elp.load(STAFFING), result.system, mode="modular", costs=True)
    again = result.encoding.forget("resting/2")
    assert not any("works" in text or "resting" in text for text in again.files.values())


def test_the_result_of_several_files_grounds_with_its_data() -> None:
    Path("a.lp").write_text("h(X) :- d(X).\n")
    Path("b.lp").write_text("p(X) :- h(X).\n")
    Path("data.lp").write_text("d(1).\n")
    result = elp.load("a.lp", "b.lp", data="data.lp").forget("h/1", source=True)
    assert result.system.solve() == [atoms("p(1)")]
    assert result.ground_rules == (2, 1)


def test_the_temporary_copy_goes_with_its_last_user(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", os.path.abspath("scratch"))
    system = elp.parse("h(1..2). p(X) :- h(X).").forget("h/1", source=True).system
    gc.collect()
    assert system.explain(source=True)[0].predicate == "p/1"
    del system
    gc.collect()
    assert os.listdir("scratch") == []


def test_a_result_with_an_include_is_not_grounded_from_a_copy() -> None:
    Path("main.lp").write_text('#include "part.lp".\np(X) :- h(X).\n')
    Path("part.lp").write_text("h(1..2).\n")
    result = elp.load("main.lp").forget("h/1", source=True)
    with pytest.warns(elp.ElpWarning, match="included"):
        result.save("copy")
    with pytest.raises(elp.Refused, match="#include"):
        _ = result.system


def test_a_predicate_that_cannot_go() -> None:
    Path("reach.lp").write_text("h(X) :- s(X).\nr(X) :- h(X).\nr(Y) :- r(X), e(X,Y).\nok :- r(0).\n#show ok/0.\n")
    encoding = elp.load("reach.lp", source=True)
    with pytest.raises(elp.Refused) as raised:
        encoding.forget("r/1")
    assert (raised.value.file, raised.value.line, raised.value.rule) == ("reach.lp", 3, "r(Y) :- r(X), e(X,Y).")
    result = encoding.forget(all_hidden=True)
    assert result.forgotten == ["h/1"]
    assert [vars(kept) for kept in result.kept] == command_json("forget reach.lp --all-hidden --source")["kept"]
    [goes, stays] = encoding.explain(["h/1", "r/1"])
    assert (goes.can_go, goes.methods, stays.can_go, stays.kept.line) == (True, ["unfold"], False, 3)


def test_the_other_commands() -> None:
    system = elp.load(STAFFING)
    assert system.check(source=True) == []
    hidden = system.hide("badge/1", source=True)
    assert hidden.hidden == ["badge/1"] and hidden.diff == command(f"hide {STAFFING} -a badge/1 --source --diff")
    moved = system.reconfigure("available/2", source=True)
    assert moved.moves and moved.files == command_json(f"reconfigure {STAFFING} -a available/2 --source")["files"]
    assert system.graph(source=True).text == command(f"graph {STAFFING} --source")
    assert system.report(source=True).html == command(f"report {STAFFING} --source")
    [problem] = elp.load("papers/cycle.json").check(source=True)
    assert problem.kind == "positive-cycle" and problem.predicates and not problem.atoms


def test_equivalent_finds_an_instance() -> None:
    left, right = "p(X) :- q(X).", "p(X) :- q(X), not r(X)."
    answer = elp.equivalent(elp.parse(left, source=True), elp.parse(right, source=True), size=1)
    assert not answer
    assert by_clingo(left, answer.counterexample.context) != by_clingo(right, answer.counterexample.context)
    Path("left.lp").write_text(left)
    Path("right.lp").write_text(right)
    Path("assumed.lp").write_text(":- q(X), r(X).")
    assert elp.equivalent("left.lp", "right.lp", source=True, size=2, assume=Path("assumed.lp")).size == 2


def test_encodings_with_other_constants_are_not_compared_as_if_they_had_the_same() -> None:
    one, two = (elp.parse("p(1..n).", const={"n": n}) for n in (1, 2))
    with pytest.raises(elp.InputError, match="different"):
        elp.equivalent(one, two, source=True)


def test_the_files_are_found_from_another_working_folder(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("instance.lp").write_text(INSTANCE)
    system = elp.load(SHIFTS, data="instance.lp")
    monkeypatch.chdir("shifts")
    assert system.forget("covered/1", source=True).diff.startswith("--- a/shifts.lp\n")


def test_what_the_source_cannot_do_is_refused() -> None:
    system = elp.parse("a :- b. b.")
    with pytest.raises(elp.InputError, match="modular"):
        system.forget("b", source=True, keep="strong")
    with pytest.raises(elp.InputError, match="modular"):
        elp.equivalent(system, system, source=True, mode="uniform")
    with pytest.raises(elp.InputError, match="no encoding"):
        system.forget("b").system.forget("a", source=True)
    with pytest.raises(TypeError, match="operator"):
        system.forget("b", source=True, operator="up")
