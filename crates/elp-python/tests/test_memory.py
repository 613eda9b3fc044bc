"""What a host program has in memory: functions, symbols and manifests. And what it hands to other processes."""

import multiprocessing
import os
import pickle
import subprocess
import threading
import traceback
from pathlib import Path

import clingo
import elp
import pytest
from clingo import Function, Number, String
from support import STAFFING, atoms, eventually, in_new_python

needs_unix = pytest.mark.skipif(os.name != "posix", reason="needs Unix sockets")


class Functions:
    def __init__(self) -> None:
        self.threads: set[int] = set()

    def double(self, number: clingo.Symbol) -> clingo.Symbol:
        self.threads.add(threading.get_ident())
        return Number(2 * number.number) if number.type == clingo.SymbolType.Number else number

    def both(self, term: clingo.Symbol) -> list[clingo.Symbol]:
        return [term, String('a "b"\n')]

    def failing(self, _: clingo.Symbol) -> clingo.Symbol:
        raise KeyError("mine")


@needs_unix
def test_functions_ground_a_program_in_the_callers_thread() -> None:
    functions = Functions()
    [model] = elp.parse("p(@double(1..2)). q(@both(x)).", functions=functions).solve()
    assert model == atoms("p(2) p(4) q(x)") | {Function("q", [String('a "b"\n')])}
    assert functions.threads == {threading.get_ident()}


@needs_unix
def test_functions_serve_forgetting_the_search_and_the_replay() -> None:
    functions = Functions()
    one = elp.parse("h(X) :- d(X). p(@double(X)) :- h(X). #show p/1.", source=True, functions=functions)
    with pytest.warns(elp.ElpWarning, match="function"):
        assert one.forget("h/1", verify=True, size=1).verified
    other = elp.parse("p(@double(X)) :- d(X), X != 3. #show p/1.", source=True, functions=functions)
    assert "d(3)" in elp.equivalent(one, other).counterexample.context


def children() -> str:
    return "".join(path.read_text() for path in Path("/proc/self/task").glob("*/children")).strip()


@needs_unix
def test_an_exception_in_a_function_reaches_the_caller_and_leaves_nothing_running() -> None:
    before = children()
    with pytest.raises(KeyError, match="mine") as raised:
        elp.parse("p(@failing(1)).", functions=Functions())
    assert traceback.extract_tb(raised.tb)[-1].name == "failing"
    eventually(lambda: children() == before)


def test_data_may_be_symbols_any_iterable_of_them_or_text() -> None:
    program, expected = "p(X) :- d(X).", [atoms("p(1) p(2)")]
    symbols = [Function("d", [Number(1)]), Function("d", [Number(2)])]
    for data in [symbols, set(symbols), iter(symbols)]:
        assert list(elp.parse(program, data=data).solve()) == expected
    assert list(elp.parse(program, data=symbols[0], facts="d(2).").solve()) == expected
    with pytest.raises(elp.InputError):
        elp.parse(program, data=[Number(1)])


@pytest.mark.parametrize("text", ['"). evil. d("', "two\nlines\\", "% é", "#script (python)\n#end.", "a :- b."])
def test_a_string_stays_a_string(text: str) -> None:
    system = elp.parse("p(X) :- d(X).", data=[Function("d", [String(text)])])
    assert list(system.solve()) == [{Function("p", [String(text)])}]


def test_facts_may_say_that_an_input_is_false() -> None:
    system, (e, f) = elp.parse("#external e. #external f. a :- e."), (Function("e"), Function("f"))
    assert list(system.solve(facts={e: False, f: True})) == list(system.solve(facts=[(e, False), (f, True)])) == [{f}]


def test_a_system_is_loaded_from_its_own_manifest() -> None:
    system = elp.load(STAFFING)
    assert set(elp.load(system.manifest()).solve(models=0)) == set(system.solve(models=0))


def test_a_latin1_file_gives_its_text_and_a_diff_that_applies() -> None:
    Path("a.lp").write_bytes(b"h(X) :- d(X).\n% caf\xe9\np(X) :- h(X).\n#show p/1.\n")
    revised = elp.load("a.lp", source=True).forget("h/1")
    assert "café" in revised.files["a.lp"]
    assert revised.diff.encode(errors="surrogateescape") == revised.diff_bytes
    subprocess.run(["git", "apply"], input=revised.diff_bytes, check=True)
    assert Path("a.lp").read_bytes() == b"% caf\xe9\np(X) :- d(X).\n#show p/1.\n"


def test_values_are_unpickled_in_another_process() -> None:
    system, encoding = elp.load(STAFFING), elp.load("shifts/shifts.lp", source=True)
    revised = encoding.forget("covered/1", prove=True)
    with pytest.raises(elp.InputError) as raised:
        elp.parse("a.\nb :- .,")
    values = system, system.forget("available/2"), system.solve(models=0), encoding, revised, raised.value
    Path("values").write_bytes(pickle.dumps(values))
    printed = in_new_python("""
        import pickle
        system, result, models, encoding, revised, error = pickle.load(open("values", "rb"))
        print(set(system.solve(models=0)) == set(models), len(models), models.exhausted, len(result.system.solve(models=0)))
        print(revised.proved, revised.diff == encoding.forget("covered/1").diff, error.line, error.hint)
    """)
    assert printed == f"True 144 True 144\nTrue True 2 {raised.value.hint}\n"


def test_a_pool_of_processes_takes_systems_and_gives_models_and_errors() -> None:
    systems = [elp.parse(f"p({number}).") for number in range(2)]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert [list(models) for models in pool.map(elp.System.solve, systems)] == [[atoms("p(0)")], [atoms("p(1)")]]
        with pytest.raises(elp.InputError) as raised:
            pool.apply(elp.parse, ["a.\n\nb :- .,"])
    assert raised.value.line == 3 and raised.value.hint
