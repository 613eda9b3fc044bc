"""A control that holds more than one system: it behaves as if it had been given the files, or the call warns."""

import json
import os
import random
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import clingo
import elp
import pytest
from support import Answers, answers, by_clingo, new_control

Adding = Callable[[clingo.Control], None]


def text(program: str) -> Adding:
    return lambda control: control.add("base", [], program)


def hosted(*steps: Adding, arguments: tuple[str, ...] = ()) -> Answers:
    control = new_control(*arguments)
    for step in steps:
        step(control)
    control.ground([("base", [])])
    return answers(control)


def module(program: str, **lists: list[str]) -> elp.System:
    return elp.load({"modules": [{"name": "m", "program": program, **lists}]})


def test_two_manifests_show_the_outputs_of_both() -> None:
    one, other = module("b :- a.", input=["a"], output=["b"]), module("a :- not c.", output=["a"])
    assert hosted(one.add_to, other.add_to) == [(["a", "b"], [])]


@pytest.mark.parametrize(
    ("system", "later", "arguments"),
    [
        ("{a}. #show a/0.", "c.", ()),
        ("{a}. #show c/0.", "c :- a.", ()),
        ("{a}. #project c/0.", "{c}.", ("--project",)),
        ("{a}. {p(1)}. #project p/1.", "{p(2)}.", ("--project",)),
        ("#const n=2. p(1..n).", "q(n).", ()),
    ],
)
def test_directives_hold_for_the_controls_rules(system: str, later: str, arguments: tuple[str, ...]) -> None:
    ours = hosted(elp.parse(system).add_to, text(later), arguments=arguments)
    theirs = by_clingo(system, later, arguments=arguments)
    assert len(ours) == len(theirs) and (bool(arguments) or ours == theirs)


def test_the_controls_constants_do_not_merge_hidden_atoms() -> None:
    assert len(hosted(text("#const h=1. #const g=1."), module("{h}. {g}.").add_to)) == 4


@pytest.mark.parametrize("later", ["q(1).", "#const n=1."])
def test_what_the_grounding_has_missed_gets_a_warning(later: str) -> None:
    system = elp.parse("d(1..2). q(2). p(X) :- d(X), not q(X). r(n).")
    with pytest.warns(elp.ElpWarning, match="was grounded without.*encoding's `add_to`"):
        hosted(system.add_to, text(later))


def side(draw: random.Random, heads: str, constant: str) -> str:
    """A program that defines the predicates of `heads`, and may read any."""

    def atom(names: str = "pqrs") -> str:
        return f"{draw.choice(names)}({draw.choice(['1', '1', '2', '2', '2', '1', 'n', 'm'])})"

    def body() -> str:
        return ", ".join(draw.choice(["", "", "not "]) + atom() for _ in range(draw.randint(1, 2)))

    forms = [
        lambda: f"{atom(heads)} :- {body()}.",
        lambda: f"{atom(heads)} :- {body()}.",
        lambda: f"{{ {atom(heads)} }}.",
        lambda: f"{atom(heads)}.",
        lambda: f"{draw.choice(heads)}(X) :- {draw.choice('pqrs')}(X).",
        lambda: f":- {body()}.",
        lambda: f"#show {draw.choice('pqrs')}/1.",
        lambda: draw.choice(["#show.", f"#show t : {atom()}."]),
        lambda: f"#external {atom(heads)}.{draw.choice(['', ' [true]', ' [free]'])}",
        lambda: f":~ {body()}. [{draw.randint(1, 2)}@{draw.randint(0, 1)},{draw.choice('xy')}]",
    ]
    lines = [f"{{ {atom(heads)} }}.", *(draw.choice(forms)() for _ in range(draw.randint(1, 4)))]
    return "\n".join(lines + [f"#const {constant}={draw.randint(1, 2)}."] * (draw.random() < 0.3))


def comparable(found: Answers) -> set[str]:
    """A level at which nothing can cost may be dropped in grounding, so only what is paid is compared."""
    return {f"{model} {[cost for cost in costs if cost]}" for model, costs in found}


def test_a_control_gives_what_clingo_gives_on_the_files_or_the_call_warns() -> None:
    totals: Counter[str] = Counter()
    first, count = int(os.environ.get("ELP_SEED", 0)), int(os.environ.get("ELP_CASES", 150))
    for seed in range(first, first + count):
        draw = random.Random(seed)
        ours, theirs = side(draw, draw.choice(["pq", "pq", "pqr"]), "n"), side(draw, "rs", "m")
        order = draw.choice([1, -1])
        expected = by_clingo(*[ours, theirs][::order])
        case = f"ELP_SEED={seed}\n{ours}\n% the control's\n{theirs}"
        assert hosted(*[elp.parse(ours, source=True).add_to, text(theirs)][::order]) == expected, case

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            system = elp.parse(ours)
            caught.clear()
            found = hosted(*[system.add_to, text(theirs)][::order])
        assert caught or comparable(found) == comparable(expected), case
        totals["warned" if caught else "silent"] += 1
    print(totals)
    assert totals["silent"] > count / 3


def test_an_encoding_takes_the_controls_facts_constants_parts_and_functions() -> None:
    class Functions:
        def twice(self, number: clingo.Symbol) -> clingo.Symbol:
            return clingo.Number(2 * number.number)

    Path("a.lp").write_text("#const n=1. p(@twice(X+n)) :- d(X).\n#program step(t).\nq(t).\n")
    control = new_control("-c", "n=2")
    elp.load("a.lp", source=True).add_to(control)
    control.add("base", [], "d(1).")
    control.ground([("base", []), ("step", [clingo.Number(5)])], context=Functions())
    assert answers(control) == [(["d(1)", "p(6)", "q(5)"], [])]


def test_an_encoding_has_its_modules_renamed_and_its_data_on_request() -> None:
    encoding, facts = elp.load("networks/system.json", source=True), Path("networks/map.lp").read_text()
    expected = hosted(elp.load("networks/system.json").add_to)
    assert any("by_train(dale)" in model for model, _ in expected)
    assert hosted(encoding.add_to, text(facts)) == expected
    assert hosted(lambda control: encoding.add_to(control, with_data=True)) == expected


@pytest.mark.parametrize("keys", [{}, {"rename": {"q/1": "other"}}])
def test_clingos_messages_name_the_users_file_and_line(keys: dict[str, object]) -> None:
    Path("mine.lp").write_text("% é\nq(1).\n\np(X) :- not q(X).\n", encoding="utf-8")
    Path("m.json").write_text(json.dumps({"modules": [{"files": ["mine.lp"], "output": ["p/1"], **keys}]}))
    messages: list[str] = []
    control = clingo.Control(logger=lambda _, message: messages.append(message))
    with pytest.raises(RuntimeError):
        elp.load("m.json", source=True).add_to(control)
        control.ground([("base", [])])
    assert "mine.lp:4:1" in messages[0] and "unsafe" in messages[0]


def test_a_constant_that_makes_two_terms_of_a_ground_text_equal_gets_a_warning() -> None:
    with pytest.warns(elp.ElpWarning, match="value `1` for `n`"):
        hosted(elp.parse("{p(n); p(1)} = 1.").add_to, arguments=("-c", "n=1"))


def encoding(*programs: tuple[str, str], **keys: object) -> elp.Encoding:
    """Each program comes with its output."""
    modules = [{"name": f"m{at}", "program": one, "output": [output]} for at, (one, output) in enumerate(programs)]
    return elp.load({"modules": modules, **keys}, source=True)


def test_the_private_predicates_of_an_encoding_meet_no_others() -> None:
    one, other = [encoding((f"h({n}). {name}(X) :- h(X).", f"{name}/1"), private=True) for n, name in enumerate("ab")]
    assert hosted(one.add_to, other.add_to, text("h(7).")) == [(["a(0)", "b(1)"], [])]


def test_an_encoding_without_helpers_hides_nothing_and_stays_shown() -> None:
    plain, hiding = encoding(("a.", "a")), encoding(("h. b :- h.", "b"))
    assert hosted(plain.add_to, text("z.")) == [(["a", "z"], [])]
    assert hosted(plain.add_to, hiding.add_to) == hosted(hiding.add_to, plain.add_to) == [(["a", "b"], [])]


def test_a_constant_that_modules_set_differently_gets_a_warning_if_the_control_sets_it() -> None:
    both = encoding(("#const n=1. p(n).", "p/1"), ("#const n=2. q(n).", "q/1"))
    assert hosted(both.add_to) == [(["p(1)", "q(2)"], [])]
    with pytest.warns(elp.ElpWarning, match="const="):
        hosted(both.add_to, arguments=("-c", "n=5"))


@pytest.mark.parametrize(
    ("system", "later"),
    [
        ("#external e. a :- e.", "#external e. [true]"),
        ("#const n=2. #external p(n). #external p(n). [free]", ":~ not p(n). [1]"),
        ("#external r. [free] p :- not s.", "{ t }. r :- t, not p."),
        (":- r. #external r. [true]", "{ r }."),
        ("p :- s.", "#external r. [true] r :- s."),
        ("p(X) :- r(X). :- not r(1).", "{ r(1) }."),
    ],
)
@pytest.mark.filterwarnings("ignore:.*does not occur in any rule head", "ignore:`r` is an input")
def test_what_depends_on_the_order_of_grounding_gets_a_warning(system: str, later: str) -> None:
    loaded = elp.parse(system)
    with pytest.warns(elp.ElpWarning, match="add_to"):
        hosted(loaded.add_to, text(later))
