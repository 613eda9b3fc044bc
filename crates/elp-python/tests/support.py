"""The referees: the `elp` command, and clingo on the user's own files."""

import json
import subprocess
import sys
import sysconfig
import textwrap
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import clingo

ROOT = Path(__file__).resolve().parents[3]
ELP = str(Path(sysconfig.get_path("scripts"), "elp"))
STAFFING = "staffing/system.json"

#: Each answer set as its shown symbols and its costs, sorted.
Answers = list[tuple[list[str], list[int]]]


def command(line: str, exit: int = 0) -> str:
    ran = subprocess.run([ELP, *line.split()], capture_output=True, text=True, timeout=120)
    assert ran.returncode == exit, ran.stderr
    return ran.stdout


def command_json(line: str, exit: int = 0) -> Any:
    return json.loads(command(f"{line} --json", exit))


def in_new_python(code: str, **keywords: Any) -> str:
    """What the code prints in a process of its own, which must end well."""
    words = [sys.executable, "-c", textwrap.dedent(code)]
    ran = subprocess.run(words, capture_output=True, text=True, timeout=120, **keywords)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def atoms(text: str) -> frozenset[clingo.Symbol]:
    return frozenset(clingo.parse_term(atom) for atom in text.split())


def names(symbols: Iterable[clingo.Symbol]) -> list[str]:
    return sorted(map(str, symbols))


def new_control(*arguments: str) -> clingo.Control:
    return clingo.Control(["0", "--opt-mode=enum", "--warn=none", *arguments])


def answers(control: clingo.Control) -> Answers:
    with control.solve(yield_=True) as models:
        return sorted((sorted(set(map(str, model.symbols(shown=True)))), list(model.cost)) for model in models)


def by_clingo(*programs: str, arguments: Iterable[str] = ()) -> Answers:
    control = new_control(*arguments)
    for program in programs:
        control.add("base", [], program)
    control.ground([("base", [])])
    return answers(control)


def pigeons(holes: int = 14) -> str:
    """A ground program whose search takes hours."""
    lines = []
    for pigeon in range(holes + 1):
        lines.append("; ".join(f"in({pigeon},{hole})" for hole in range(holes)) + ".")
        lines += [f":- in({pigeon},{hole}), in({other},{hole})." for other in range(pigeon) for hole in range(holes)]
    return "\n".join(lines)


def eventually(holds: Callable[[], object]) -> None:
    for _ in range(3000):
        if holds():
            return
        time.sleep(0.02)
    raise AssertionError("it never came to hold")
