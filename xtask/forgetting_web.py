"""Times one of ForgettingWeb's operators, without Python's start or the reading of the file.

Usage: forgetting_web.py CHECKOUT (sp | sps | uniform) PROGRAM ATOMS SECONDS
Prints {"seconds": ..., "rules": ...}, where rules is null if it was stopped after SECONDS.
"""

from __future__ import annotations

import importlib
import json
import signal
import sys
import time
from pathlib import Path
from types import FrameType, ModuleType

OPERATORS: dict[str, tuple[str, str]] = {
    "sp": ("forget_operator_sp", "ForgetOperatorSP"),
    "sps": ("forget_operator_sps", "ForgetOperatorSPs"),
    "uniform": ("forget_operator_u", "ForgetOperatorUniform"),
}


def load(name: str) -> ModuleType:
    return importlib.import_module(f"ForgettingWeb.{name}")


def stop(_signal: int, _frame: FrameType | None) -> None:
    raise TimeoutError


def main(checkout: str, operator: str, path: str, atoms: str, patience: str) -> None:
    sys.path.insert(0, checkout)
    module, name = OPERATORS[operator]
    apply = getattr(load(f"forgetting_modules.{module}"), name).apply
    program = load("import_export.read_input_program").read_input_program(Path(path).read_text().splitlines())
    forgotten = load("import_export.read_variables_to_be_forgotten").read_atoms_to_be_forgotten(atoms)

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(int(patience))
    start = time.perf_counter()
    rules: int | None
    try:
        rules = len(apply(program, forgotten))
    except TimeoutError:
        rules = None
    print(json.dumps({"seconds": time.perf_counter() - start, "rules": rules}))


if __name__ == "__main__":
    main(*sys.argv[1:])
