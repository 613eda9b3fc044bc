"""Each call on ground systems gives what its command gives."""

import json
from pathlib import Path

import clingo
import elp
import pytest
from support import STAFFING, atoms, by_clingo, command, command_json, names

DEFINED = "#external c. a :- b. b :- not c."


def test_staffing_keeps_its_144_models_without_available() -> None:
    system = elp.load(STAFFING)
    assert system.check() == []
    result = system.forget("available/2", verify=True)
    assert (result.guarantee, result.verified) == ("strong", True)
    models = result.system.solve(models=0)
    assert len(set(models)) == 144 and models.exhausted
    assert set(models) == {model - result.forgotten for model in system.solve(models=0)}
    assert len(by_clingo(result.system.program(), arguments=["--project"])) == 144


def test_forget_gives_the_commands_result() -> None:
    result = elp.load(STAFFING).forget(["sick/2", "available/2"], strategy="merge", keep="uniform")
    printed = command_json(f"forget {STAFFING} -a sick/2,available/2 --strategy merge --keep uniform")
    for key in ["guarantee", "claim", "verified", "methods", "rules_before", "rules_after"]:
        assert getattr(result, key) == printed[key]
    assert names(result.forgotten) == printed["forgotten"]
    assert result.system.manifest() == printed["result"]
    moves = [{"from": moved.from_module, "to": moved.to_module, "rules": moved.rules} for moved in result.moves]
    assert moves == printed["moves"] != []


def test_a_system_stays_as_it_is() -> None:
    system = elp.parse(DEFINED)
    before = system.text()
    system.forget("b")
    system.hide("a")
    assert system.text() == before
    assert (system.inputs, system.outputs, system.hidden) == (atoms("c"), atoms("a b"), frozenset())
    assert (system.shape, system.rule_count, system.grounded) == ("program", 2, False)


@pytest.mark.parametrize("path", [STAFFING, "modes/base.lp", "inheritance/parent.fork"])
@pytest.mark.parametrize("to", ["lp", "aspif"])
def test_program_is_what_join_prints(path: str, to: str) -> None:
    assert elp.load(path).program(to) == command(f"join {path} --to {to}")


def test_text_keeps_the_values_of_externals_and_program_frees_them() -> None:
    system = elp.parse(DEFINED).forget("b").system
    assert by_clingo(system.text()) == [(["a"], [])]
    assert by_clingo(system.program()) == [(["a"], []), (["c"], [])]


def test_paths_data_and_constants() -> None:
    Path("e.lp").write_text("#const n = 1. #const who = nobody. p(1..n). q(X) :- given(X). r(who).")
    Path("more.lp").write_text("s :- p(2).")
    Path("data.lp").write_text("given(7).")
    expected = [atoms('p(1) p(2) q(7) r(f("x")) s')]
    who = clingo.Function("f", [clingo.String("x")])
    assert elp.load(Path("e.lp"), "more.lp", data=[Path("data.lp")], const={"n": 2, "who": who}).solve() == expected
    assert elp.load(Path().glob("[em]*.lp"), data="data.lp", const={"n": "1+1", "who": 'f("x")'}).solve() == expected


def test_a_path_called_dash_is_a_file() -> None:
    Path("-").write_text("a.")
    assert elp.load("-").solve() == [atoms("a")]


def test_symbols_select_atoms_and_terms() -> None:
    odd = clingo.Function("p", [clingo.String('a, "b"\\\n€'), clingo.Number(-1)], False)
    system = elp.parse(f"{odd}. q(ada). q(2). r((1,)). s.")
    assert odd in system.solve()[0]
    assert system.forget(odd).forgotten == {odd}
    assert system.forget({odd, "s"}).forgotten == {odd, clingo.Function("s")}
    assert system.forget(mentioning=[clingo.Function("ada"), 2]).forgotten == atoms("q(ada) q(2)")
    assert system.forget(mentioning=clingo.Tuple_([clingo.Number(1)])).forgotten == atoms("r((1,))")


def test_solve() -> None:
    system = elp.parse("#external c. {h}. a :- c. #show a/0.")
    one = system.solve()
    assert len(one) == 1 and not one.exhausted
    for solver in ["builtin", "clingo"]:
        assert set(system.solve(0, solver=solver)) == {atoms(""), atoms("a c")}
    Path("facts.lp").write_text("c.")
    for facts in [atoms("c"), ["c"], "facts.lp", Path("facts.lp")]:
        assert set(system.solve(0, facts=facts, hidden=True)) == {atoms("a c"), atoms("a c h")}
    assert system.solve(0, facts=[]) == [atoms("")]
    assert elp.parse("a :- not a.").solve() == []
    assert elp.parse("#show 7. #show (1,x).").solve() == [atoms("7 (1,x)")]


def test_well_founded() -> None:
    system = elp.parse("#external c. a :- not c. b :- not d. e :- not e.")
    assert system.well_founded() == elp.WellFounded(atoms("b"), atoms("a c e"))
    assert system.well_founded(facts=[]) == elp.WellFounded(atoms("a b"), atoms("e"))


def test_check_and_theorem() -> None:
    system = elp.load("papers/cycle.json")
    [problem] = system.check()
    [printed] = command_json("check papers/cycle.json", exit=1)["problems"]
    assert (problem.kind, problem.modules, problem.hint) == ("positive-cycle", printed["modules"], printed["hint"])
    assert list(map(str, problem.atoms)) == printed["atoms"]
    assert [vars(evidence) for evidence in problem.rules] == printed["rules"]
    assert all(evidence.rule in str(problem) for evidence in problem.rules)
    theorem = system.theorem()
    assert not theorem and names(theorem.model) == command_json("theorem papers/cycle.json", exit=1)["model"]
    assert elp.load("papers/chain.json").theorem()


def test_hide_reconfigure_split_and_join() -> None:
    system = elp.load(STAFFING)
    hidden = system.hide("available/2", verify=True)
    assert hidden.verified and hidden.hidden <= hidden.system.hidden and len(hidden.hidden) == 6
    assert hidden.system.manifest() == command_json(f"hide {STAFFING} -a available/2")["result"]
    merged = system.reconfigure("available/2", strategy="merge")
    assert merged.system.modules == ["personnel+planning", "payroll"] and merged.moves
    assert system.split().manifest() == command_json(f"split {STAFFING}")["result"]
    assert system.join("payroll").text() == command(f"join {STAFFING} --only payroll")


def test_join_renames_hidden_atoms_if_asked() -> None:
    modules = [{"name": name, "program": f"h. {name} :- h.", "output": [name]} for name in "ab"]
    system = elp.parse(json.dumps({"modules": modules}))
    assert [problem.kind for problem in system.check()] == ["hidden-used-outside"]
    assert system.join(rename_hidden=True).solve() == [atoms("a b")]


def test_steps_and_parts() -> None:
    system = elp.load("incremental/ferry.lp", steps=3)
    assert system.program() == command("join incremental/ferry.lp --steps 3")
    assert len(system.modules) == 4
    parts = elp.parse("#program a. p. #program b(t). q(t) :- p.", parts=["a", "b(1), b(2)"])
    assert parts.solve() == [atoms("p q(1) q(2)")]


def test_operators_and_forks() -> None:
    mother = elp.load("inheritance/mother.lp")
    result = mother.forget("ma, mb", operator="fork", verify=True)
    assert (result.operator, result.system.shape, result.system.text()) == ("fork", "fork", "% fork\na | b.\n")
    converted = result.system.convert()
    assert converted.representable is False and set(converted.system.solve(0)) == {atoms("a"), atoms("b")}
    assert elp.load("inheritance/parents.fork").convert().representable is True
    built = mother.forget("ma, mb", operator="up", method="countermodels").system.text()
    assert built == command("forget inheritance/mother.lp -a ma,mb --operator up --method countermodels")
    assert elp.parse("a :- b. {b}.").forget("b", operator="fork", as_fork=True).system.shape == "fork"


def test_compare() -> None:
    comparison = elp.load("papers/example1.lp").compare("p, q")
    printed = command_json("forget papers/example1.lp -a p,q --compare")
    assert [vars(row) for row in comparison.operators] == printed["operators"]
    assert comparison.not_applicable == {one["operator"]: one["reason"] for one in printed["not_applicable"]}


def test_explain() -> None:
    explanation = elp.load("papers/example1.lp").explain("p, q", tables=True)
    printed = command_json("explain papers/example1.lp -a p,q --tables")
    assert explanation.omega and names(explanation.witness.model) == printed["witness"]["model"]
    assert (explanation.guarantee, explanation.refused) == (printed["outcome"]["guarantee"], None)
    assert [(str(one.atom), one.method) for one in explanation.atoms] == [
        (one["atom"], one["method"]) for one in printed["atoms"]
    ]
    assert [{"here": names(one.here), "there": names(one.there)} for one in explanation.ht_models] == printed[
        "ht_models"
    ]
    assert [(names(row.model), row.is_total, len(row.selections)) for row in explanation.tables] == [
        (row["Y"], row["in_T"], len(row["Sel"])) for row in printed["tables"]
    ]
    assert "impossible" in elp.load("papers/example1.lp").explain("p, q", keep="strong").refused
    assert len(elp.load("inheritance/parent.fork").explain().views[atoms("a b")]) == 2


def test_a_counterexample_tells_the_sides_apart_for_clingo() -> None:
    left, right = "a; b.", "a :- not b. b :- not a."
    assert elp.equivalent(elp.parse(left), elp.parse(right), mode="uniform").counterexample is None
    answer = elp.equivalent(elp.parse(left), elp.parse(right))
    found = answer.counterexample
    assert not answer and found.side == "left"
    assert (names(found.model), []) in by_clingo(left, found.context)
    assert (names(found.model), []) not in by_clingo(right, found.context)


def test_the_options_of_equivalent() -> None:
    system = elp.parse(DEFINED)
    result = system.forget("b").system
    assert not elp.equivalent(system, result) and elp.equivalent(system, result, ignoring=clingo.Function("b"))
    roles = elp.equivalent(elp.parse("#external a. [free]"), elp.parse("{a}."), mode="modular")
    assert not roles and roles.interface == [elp.RoleDifference(clingo.Function("a"), "input", "output")]
    assert elp.equivalent(elp.parse("a."), elp.parse("{a}."), mode="ordinary", entails=True)
    cheap, dear = (elp.parse(f"a. #minimize {{ {weight}@2 : a }}.") for weight in (1, 5))
    assert elp.equivalent(cheap, dear, costs=True).counterexample.costs in [{2: 1}, {2: 5}]
    assert elp.equivalent("modes/base.lp", Path("modes/uniform.lp"), mode="uniform")
    assert not elp.equivalent("modes/base.lp", elp.load("modes/uniform.lp"))


def test_properties() -> None:
    original = elp.load("papers/example1.lp")
    result = original.forget("p, q", operator="up").system
    verdicts = elp.properties(original, result, "p, q")
    printed = command_json(f"properties papers/example1.lp {result.save('result.lp')} -a p,q")["properties"]
    assert {name: verdict.holds for name, verdict in verdicts.items()} == {
        name: verdict["holds"] for name, verdict in printed.items()
    }
    assert verdicts["UP"] and not verdicts["SP"] and isinstance(verdicts["SP"].witness, elp.Counterexample)
    assert isinstance(elp.properties(elp.parse("p. {a}."), elp.parse("a."), "p")["W"].witness, elp.HtModel)


def test_resolve() -> None:
    system = elp.load("residents/system.json")
    resolution = system.resolve(constraints=Path("residents/courtyard.lp"), protect="dia:pool")
    printed = command_json("resolve residents/system.json --constraints residents/courtyard.lp --protect dia:pool")
    assert resolution and resolution.exhausted
    assert [(one.give_up, list(map(names, one.agreements))) for one in resolution.compromises] == [
        (one["give_up"], one["agreements"]) for one in printed["compromises"]
    ]
    assert not system.resolve(constraints="residents/courtyard.lp", give_up=["dia:pool"])


def test_save_writes_what_loads_again_and_replaces_nothing_unasked() -> None:
    system = elp.load(STAFFING)
    result = system.forget("available/2").system
    assert result.save(Path("out")) == Path("out/system.json")
    assert elp.equivalent(result, elp.load("out/system.json"), mode="modular", costs=True)
    with pytest.raises(elp.InputError, match="force=True"):
        system.save("out")
    system.save("out", force=True)
    assert result.save("one.aspif", to="aspif").read_text() == result.program("aspif")
    before = Path("staffing/roster.lp").read_text()
    with pytest.raises(elp.InputError):
        result.save("staffing/roster.lp", to="lp", force=True)
    assert Path("staffing/roster.lp").read_text() == before


def test_graph_report_init_and_schema() -> None:
    system = elp.load(STAFFING)
    assert system.graph().text == command(f"graph {STAFFING}")
    drawing = system.graph("mermaid", by="predicates")
    printed = command_json(f"graph {STAFFING} --format mermaid --by predicates")
    assert (drawing.save("g.mmd").read_text(), drawing.edges) == (printed["picture"], printed["edges"])
    report = system.report("available/2")
    assert (report.guarantee, report.verified, report.problems) == ("strong", True, [])
    assert report.html == command(f"report {STAFFING} -a available/2").replace(STAFFING, " ".join(system.modules), 2)
    assert elp.init("routes/choose.lp", Path("routes/connect.lp"), "routes/map.lp") == command_json(
        "init routes/choose.lp routes/connect.lp routes/map.lp"
    )
    assert elp.schema() == json.loads(command("schema"))


def test_ht_models() -> None:
    Path("p.lp").write_text(DEFINED)
    system = elp.load("p.lp")
    with pytest.warns(elp.ElpWarning, match="interface"):
        assert system.text("ht") == command("convert p.lp --to ht") != system.program("ht")
        assert system.program("ht") == command("join p.lp --to ht")
    plain = elp.parse("a; b. c :- not not c, a.")
    assert elp.equivalent(plain, elp.load(plain.save("plain.ht")))


def test_a_context() -> None:
    original = elp.load("papers/example1.lp")
    result = original.forget("p, q", keep="strong", context=clingo.Function("a"), verify=True)
    printed = command_json("forget papers/example1.lp -a p,q --keep strong --context a")
    assert (result.guarantee, result.verified, result.context) == ("strong", True, atoms("a"))
    assert (result.claim, result.system.text()) == (printed["claim"], printed["program"]) and "context" in repr(result)
    assert elp.equivalent(original, result.system, ignoring="p, q", context=["a"]).context == atoms("a")
    assert elp.equivalent(original, result.system, ignoring="p, q", context="a")
    assert not elp.equivalent(original, result.system, ignoring="p, q")
    assert elp.properties(original, result.system, "p, q", context="a")["SP"]
    assert original.explain("p, q", context="a").omega is False

    one, other = elp.parse("a :- not b."), elp.parse("a.")
    assert elp.equivalent(one, other, context=[]) and not elp.equivalent(one, other, context=None)
    with pytest.raises(elp.InputError):
        original.forget("p, q", context="p")
