"""Loading a system into a `clingo.Control`."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from typing import Any

from clingo import Control

from . import _native
from ._call import call
from ._symbols import require_no_nul, to_symbol

#: Each loading has a number of its own, which keeps its private atoms from those of another.
_PARTS = itertools.count(1)


def add(system: _native.System, control: Control, limits: Mapping[str, Any]) -> None:
    if not isinstance(control, Control):
        raise TypeError(f"expected a clingo.Control, not {type(control).__name__}")
    part = next(_PARTS)
    embedding = call("embed", [system], {**limits, "part": part})
    require_no_nul(embedding["text"])
    undefined = [to_symbol(atom) for atom in embedding["undefined"]]

    # Rules that the caller grounds later may derive any of these, so clingo must not take one as false yet.
    with control.backend() as backend:
        for atom in undefined:
            backend.add_atom(atom)
    name = f"__elp_{part}"
    control.add(name, [], embedding["text"])
    control.ground([(name, [])])
