"""What pip installs: the command, the names and the types."""

import importlib.metadata
import importlib.resources
import inspect
import os
import signal
import subprocess
import sys
import typing
from collections.abc import Callable
from pathlib import Path

import elp
import pytest
from elp import _options
from support import ELP, STAFFING, command, command_json, eventually, in_new_python


def test_the_command_has_the_binarys_exit_codes() -> None:
    assert command_json(f"forget {STAFFING} -a available/2 --verify")["verified"]
    assert command_json("check papers/cycle.json", exit=1)["ok"] is False
    assert command_json("frobnicate", exit=2)["error"]["exit"] == 2
    assert command("--version") == f"elp {elp.__version__}\n"
    assert elp.__version__ == importlib.metadata.version("elp-asp")
    assert "Usage: elp " in subprocess.check_output([sys.executable, "-m", "elp", "--help"], text=True)


@pytest.mark.skipif(os.name != "posix", reason="needs a shell")
def test_the_command_and_the_module_use_the_clingo_of_their_environment(tmp_path: Path) -> None:
    for decoy in ["clingo", "gringo", "python3", "python"]:
        Path(decoy).write_text("#!/bin/sh\necho 'error: a decoy ran' >&2; exit 1\n")
        Path(decoy).chmod(0o755)
    Path("clingo.py").write_text("raise SystemExit('a decoy ran')")
    Path("p.lp").write_text("p(1..2).")
    decoys = {"PATH": str(tmp_path)}
    for environment in [decoys, {"PATH": ""}, decoys | {"ELP_CLINGO": ""}]:
        assert subprocess.check_output([ELP, "solve", "p.lp", "-q"], env=environment) == b"{p(1), p(2)}\n"
    code = "import sys; del sys.path[0]; import elp; print(len(elp.load('p.lp').solve()[0]))"
    assert in_new_python(code, env=decoys) == "2\n"

    for words, environment in [([], decoys | {"ELP_CLINGO": "./clingo"}), (["--clingo", "./clingo"], decoys)]:
        ran = subprocess.run([ELP, "solve", "p.lp", *words], env=environment, capture_output=True, text=True)
        assert ran.returncode == 2 and "a decoy ran" in ran.stderr


def test_the_command_imports_only_what_it_needs() -> None:
    code = "import sys; before = set(sys.modules); import elp._command; print(*set(sys.modules) - before)"
    imported = set(in_new_python(code).split())
    ours = {"elp", "elp._command", "elp._find_clingo", "elp._native"}
    assert {name for name in imported if not name.startswith(("importlib", "warnings", "_py_warnings"))} == ours


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_ends_the_command_without_a_traceback() -> None:
    Path("slow.sh").write_text("touch started; exec sleep 600")
    Path("p.lp").write_text("p(1..2).")
    with subprocess.Popen([ELP, "solve", "p.lp", "--clingo", "sh slow.sh"], stderr=subprocess.PIPE) as process:
        eventually(Path("started").exists)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == b"error: interrupted\n"
    assert process.returncode == 130


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
def test_a_file_name_need_not_be_utf8() -> None:
    name = os.fsdecode(b"caf\xe9.lp")
    Path(name).write_text("a.")
    assert subprocess.check_output([ELP, "solve", "-q", name]) == b"{a}\n"
    assert elp.load(name).save(name + ".out") == Path(name + ".out")


def test_every_public_name_has_a_docstring() -> None:
    assert importlib.resources.files("elp").joinpath("py.typed").is_file()
    assert set(elp.__all__) <= set(dir(elp)) and not hasattr(elp, "nothing")
    for name in elp.__all__:
        value = getattr(elp, name)
        assert value.__doc__ and not value.__doc__.startswith(f"{name}("), name
        for member_name, member in vars(value).items():
            if not member_name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
                assert member.__doc__, f"{name}.{member_name}"


def test_every_inherited_method_has_a_docstring() -> None:
    for name in elp.__all__:
        bases = getattr(getattr(elp, name), "__mro__", [])
        for base in [base for base in bases if base.__module__.startswith("elp")]:
            for member_name, member in vars(base).items():
                if not member_name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
                    assert member.__doc__, f"{name}.{member_name}"


CALLS: list[tuple[Callable[..., object], type]] = [
    (lambda system, **options: system.forget(**options), _options.ForgetOptions),
    (lambda system, **options: system.hide(**options), _options.HideOptions),
    (lambda system, **options: system.reconfigure(**options), _options.ReconfigureOptions),
    (lambda system, **options: system.explain(**options), _options.ExplainOptions),
    (lambda system, **options: system.compare(**options), _options.Forgetting),
    (lambda system, **options: system.report(**options), _options.Forgetting),
    (lambda system, **options: system.solve(**options), _options.SolveOptions),
    (lambda system, **options: system.well_founded(**options), _options.ModelOptions),
    (lambda system, **options: system.resolve(**options), _options.ResolveOptions),
    (lambda system, **options: system.graph(**options), _options.GraphOptions),
    (lambda system, **options: system.check(**options), _options.Limits),
    (lambda system, **options: system.encoding.forget(**options), _options.SourceForgetOptions),
    (lambda system, **options: system.encoding.hide(**options), _options.SourceHideOptions),
    (lambda system, **options: system.encoding.report(**options), _options.SourceReportOptions),
    (lambda system, **options: system.encoding.explain(**options), _options.SourceExplainOptions),
    (lambda system, **options: system.encoding.split(**options), _options.RefactoringOptions),
    (lambda system, **options: system.encoding.join(**options), _options.SourceJoinOptions),
    (lambda system, **options: elp.properties(system, system, **options), _options.PropertiesOptions),
    (lambda system, **options: elp.equivalent(system, system, source=True, **options), _options.EquivOptions),
]


@pytest.mark.parametrize(("make", "declared"), CALLS)
def test_the_types_have_the_keywords_and_the_values_that_a_call_takes(
    make: Callable[..., object], declared: type
) -> None:
    system = elp.parse("a.")
    with pytest.raises(TypeError) as raised:
        make(system, unknown=1)
    taken = set(str(raised.value).partition("expected one of: ")[2].split(", "))
    types = typing.get_type_hints(declared)
    assert taken - {"atoms", "models", "facts", "format"} == set(types) - {"functions"}

    for keyword, annotation in types.items():
        options = [annotation, *typing.get_args(annotation)]
        literals = [typing.get_args(option) for option in options if typing.get_origin(option) is typing.Literal]
        if literals and len(literals[0]) > 1:
            with pytest.raises(elp.InputError) as refused:
                make(system, **{keyword: "unknown"})
            assert refused.value.hint == f"choose from: {', '.join(literals[0])}"
