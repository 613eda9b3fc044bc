"""Exceptions and warnings, and inputs that must not end the interpreter."""

import pickle
import warnings
from collections.abc import Callable
from pathlib import Path

import clingo
import elp
import pytest
from elp._call import with_keywords
from support import STAFFING, atoms, in_new_python, pigeons


def test_a_syntax_error_has_its_place_and_a_hint() -> None:
    Path("broken.lp").write_text("a.\nb :- a,, c.\n")
    with pytest.raises(elp.InputError) as raised:
        elp.load("broken.lp")
    error = raised.value
    assert (error.file, error.line, error.column) == ("broken.lp", 2, 8)
    assert all(part in str(error) for part in [error.message, "broken.lp:2:8", "b :- a,, c.", f"hint: {error.hint}"])
    assert error.hint and isinstance(error, elp.Error) and error.__context__ is None


def test_a_refusal_carries_its_finding_through_pickle() -> None:
    with pytest.raises(elp.Refused) as raised:
        elp.load("inheritance/mother.lp").forget("ma, mb", keep="strong")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert type(copy) is elp.Refused and str(copy) == str(raised.value)
    assert copy.witness.model == atoms("a b") and 'keep="uniform"' in copy.hint
    with pytest.raises(elp.Refused) as raised:
        elp.load("papers/cycle.json").solve()
    assert raised.value.problems == elp.load("papers/cycle.json").check() != []


def test_limits() -> None:
    with pytest.raises(elp.LimitReached, match="timeout=0.2"):
        elp.parse(pigeons()).solve(timeout=0.2)
    blow_up = elp.parse("a :- not q. " + " ".join(f"q :- b{i}, c{i}." for i in range(10)))
    with pytest.raises(elp.LimitReached, match="max_rules=50.*\n.*compact=True"):
        blow_up.forget("q", max_rules=50)
    assert blow_up.forget("q", max_rules=50, compact=True, timeout=float("inf")).rules_after == 1


@pytest.mark.parametrize("limit", ["100M", 100 << 20])
def test_an_endless_grounding_stops_at_the_memory_limit(limit: str | int) -> None:
    with pytest.raises(elp.LimitReached, match="max_memory=100M"):
        elp.parse("p(0). p(X+1) :- p(X).", max_memory=limit)


def test_an_endless_list_of_models_stops_at_the_memory_limit() -> None:
    with pytest.raises(elp.LimitReached, match="models.*max_memory"):
        elp.parse("{p(1..60)}.").solve(0, max_memory="1M")


def test_a_missing_instance_is_named() -> None:
    with pytest.warns(elp.ElpWarning):
        system = elp.load("shifts/shifts.lp")
    with pytest.raises(elp.InputError, match="source=True") as raised:
        system.forget("covered/1")
    assert "person/1" in raised.value.missing


def test_a_warning_names_the_callers_line_and_obeys_the_filters() -> None:
    with pytest.warns(elp.ElpWarning, match="nowhere") as caught:
        elp.parse("p(X) :- nowhere(X).")
    assert {warning.filename for warning in caught} == {__file__}
    with warnings.catch_warnings(), pytest.raises(elp.ElpWarning):
        warnings.simplefilter("error")
        elp.parse("p(X) :- nowhere(X).")


def test_the_library_prints_nothing(capfd: pytest.CaptureFixture[str]) -> None:
    with pytest.warns(elp.ElpWarning):
        elp.parse("p(X) :- nowhere(X).").solve()
    elp.load(STAFFING).forget("available/2", verify=True).system.add_to(clingo.Control())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("use --keep uniform, or --operator fork", 'use keep="uniform", or operator="fork"'),
        ("leave out --operator: it", "leave out operator=: it"),
        ("use --costs best; --costs compares them", 'use costs="best"; costs=True compares them'),
        ("the limit --max-rules 50 was", "the limit max_rules=50 was"),
        ("try --compact; or `elp hide`", "try compact=True; or `hide()`"),
        ('`p(" --verify")` and a--force', '`p(" --verify")` and a--force'),
        ("run that command with --version", "run that command with --version"),
    ],
)
def test_hints_name_keywords(flags: str, keywords: str) -> None:
    assert with_keywords(flags) == keywords


def test_scripts_run_only_if_allowed(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("ELP_CLINGO", raising=False)
    text = (
        "#script (python)\nimport clingo\nopen('ran', 'w').close()\ndef f(): return clingo.Number(3)\n#end.\np(@f())."
    )
    with pytest.raises(elp.InputError, match="allow_scripts=True"):
        elp.parse(text)
    assert not Path("ran").exists()
    assert elp.parse(text, allow_scripts=True).solve() == [atoms("p(3)")]


WRONG_TYPES: list[Callable[[elp.System], object]] = [
    lambda system: elp.load(3),
    lambda system: elp.parse(b"a."),
    lambda system: elp.parse("a.", constants={}),
    lambda system: elp.parse("a.", const=["n=1"]),
    lambda system: elp.parse("a.", const={"n": 1.5}),
    lambda system: elp.parse("a.", const={"n": True}),
    lambda system: elp.parse("a.", const={1: 1}),
    lambda system: system.forget(3),
    lambda system: system.forget([["a"]]),
    lambda system: system.forget("a", verfy=True),
    lambda system: system.forget("a", verify="no"),
    lambda system: system.forget("a", const={"n": 1}),
    lambda system: system.forget("a", size=2),
    lambda system: system.forget("a", **{"\ud800": 1}),
    lambda system: system.solve(1.0),
    lambda system: system.solve(facts=[1]),
    lambda system: system.solve(timeout="1"),
    lambda system: system.save(None),
    lambda system: elp.equivalent(system, None),
    lambda system: elp.equivalent(system, system.forget("a")),
]


@pytest.mark.parametrize("misuse", WRONG_TYPES)
def test_a_wrong_type_is_a_type_error(misuse: Callable[[elp.System], object]) -> None:
    with pytest.raises(TypeError):
        misuse(elp.parse("a. b."))


WRONG_VALUES: list[Callable[[elp.System], object]] = [
    lambda system: elp.load(),
    lambda system: elp.load(""),
    lambda system: elp.load("staffing"),
    lambda system: elp.load("a\0.lp"),
    lambda system: elp.load("\ud800.lp"),
    lambda system: elp.load("\udcff.lp"),
    lambda system: elp.parse("a. % \ud800"),
    lambda system: elp.parse("a.\0"),
    lambda system: elp.parse("p(" * 100_000 + "1" + ")" * 100_000 + "."),
    lambda system: elp.parse("p(" + "-" * 100_000 + "X) :- q(X).", source=True),
    lambda system: elp.parse('{"modules": ' + "[" * 100_000),
    lambda system: elp.parse("% fork\n" + "not " * 100_000 + "a."),
    lambda system: elp.parse("p(1..n).", const={"n": 2**31}),
    lambda system: elp.parse("p(1..n).", const={"n": 10**5000}),
    lambda system: elp.parse("p(1..n).", const={"n": "1. q"}),
    lambda system: elp.parse("p(1..n).", const={"n\0": 1}),
    lambda system: elp.parse("p(1..2).", clingo="a\0b"),
    lambda system: elp.parse("p(1..2).", clingo="no-such-clingo"),
    lambda system: elp.parse("a.", steps=-1),
    lambda system: elp.parse("a.", steps=1, parts="base"),
    lambda system: system.forget(),
    lambda system: system.forget("c"),
    lambda system: system.forget("\ud800"),
    lambda system: system.forget("a\0"),
    lambda system: system.forget(clingo.Function("a, b")),
    lambda system: system.forget(clingo.Number(1)),
    lambda system: system.forget("a", keep="all"),
    lambda system: system.forget("a", method="diagram"),
    lambda system: system.forget("a", operator="up", compact=True),
    lambda system: system.forget("a", max_rules=2**64),
    lambda system: system.solve(max_memory="much"),
    lambda system: system.solve(opt_mode="best"),
    lambda system: system.solve(-1),
    lambda system: system.solve(facts=["\ud800"]),
    lambda system: system.solve(facts=["a"]),
    lambda system: system.solve(timeout=0),
    lambda system: system.solve(timeout=float("nan")),
    lambda system: system.solve(timeout=10**400),
    lambda system: system.save("a\0"),
]


@pytest.mark.parametrize("misuse", WRONG_VALUES)
def test_a_wrong_value_is_an_input_error(misuse: Callable[[elp.System], object]) -> None:
    with pytest.raises(elp.InputError):
        misuse(elp.parse("a. b."))


def test_the_largest_numbers_are_taken_or_refused() -> None:
    code = """
        import elp, warnings
        warnings.simplefilter("ignore")
        system = elp.parse("{a}. b :- a. c(X) :- d(X).")
        most = 2**64 - 1
        print(len(system.solve(most)), len(system.solve(most, solver="clingo")))
        print(elp.parse("{a}. b :- a.").forget("a", max_rules=most, max_refinements=most, verify=True).verified)
        print(len(elp.load("residents/system.json").resolve(compromises=most, agreements=most).compromises) > 0)
        for large in [2**31 - 1, 2**40, most]:
            for attempt in [
                lambda: elp.load("incremental/ferry.lp", steps=large, timeout=1),
                lambda: elp.equivalent(system, system, source=True, size=large, timeout=1),
                lambda: elp.equivalent(*[elp.load("incremental/ferry.lp", steps=large, source=True)] * 2, timeout=1),
            ]:
                try:
                    attempt()
                except (elp.InputError, elp.LimitReached):
                    pass
    """
    assert in_new_python(code) == "2 2\nTrue\nTrue\n"


def test_deep_terms_on_a_small_stack() -> None:
    code = """
        import clingo, elp, threading

        def work():
            deep = "f(" * 400 + "1" + ")" * 400
            system = elp.parse(f"h({deep}). p({deep}) :- h({deep}).")
            print(len(system.forget("h/1", verify=True).system.solve()[0]))
            print(system.forget("h/1", source=True).forgotten)
            symbol = clingo.Number(1)
            for _ in range(100_000):
                symbol = clingo.Function("f", [symbol])
            try:
                system.forget(symbol)
            except elp.InputError as error:
                print(error.message)

        threading.stack_size(1 << 18)
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    """
    assert in_new_python(code) == "1\n['h/1']\na symbol is nested more than 500 deep\n"
