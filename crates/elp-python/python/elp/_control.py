"""Loading a system or an encoding into a `clingo.Control`."""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from clingo import Control, Symbol

from . import _native, _pieces
from ._call import call, warn
from ._findings import Json
from ._symbols import require_no_nul, to_symbol
from ._watch import ADVICE, Watch

#: Each loading has a number of its own, which keeps its private atoms from those of another.
_PARTS = itertools.count(1)


@dataclass
class _Shows:
    """Whether a system in a control hides atoms, and if none does, what must be shown once one does."""

    hides: bool = False
    spare: list[str] = field(default_factory=list)


_SHOWS: weakref.WeakKeyDictionary[Control, _Shows] = weakref.WeakKeyDictionary()


def require_control(control: object) -> None:
    if not isinstance(control, Control):
        raise TypeError(f"expected a clingo.Control, not {type(control).__name__}")


def _own_values(embedding: Json) -> dict[str, Symbol | None]:
    """What the names that clingo has evaluated stood for."""
    scratch = Control(["--warn=none"])
    scratch.add("base", [], "\n".join(constant["definition"] for constant in embedding["constants"]))
    return {name: scratch.get_const(name) for name in embedding["settled_names"]}


def _spare_shows(control: Control, embedding: Json) -> list[str]:
    """What keeps the outputs of modules shown, from when the first system hides an atom."""
    shows = _SHOWS.setdefault(control, _Shows())
    shows.hides |= embedding["hides"]
    shows.spare.append(embedding["spare_shows"])
    due, shows.spare = (shows.spare, []) if shows.hides else ([], shows.spare)
    return due


def add(system: _native.System, control: Control, limits: Mapping[str, Any]) -> None:
    require_control(control)
    part = next(_PARTS)
    embedding = call("embed", [system], {**limits, "part": part})
    require_no_nul(embedding["text"])
    undefined = [to_symbol(atom) for atom in embedding["undefined"]]

    values = _own_values(embedding)
    watch = Watch(control, embedding, values)
    watch.look()
    if external := embedding["with_two_values"]:
        warn([f"`{external}` is external with two values, and beside other rules another may win; {ADVICE}"])
    if embedding["hides_only_helpers"]:
        warn([f"the ground system hides its helper atoms with `#show`, which its files do not have; {ADVICE}"])

    # Rules that the caller grounds later may derive any of these, so clingo must not take one as false yet.
    with control.backend() as backend:
        for atom in undefined:
            backend.add_atom(atom)
    constants = [one["definition"] for one in embedding["constants"] if control.get_const(one["name"]) is None]
    name = f"__elp_{part}"
    control.add(name, [], "\n".join([embedding["text"], *constants, *_spare_shows(control, embedding)]))
    watch.ground(control, name, is_program=system.shape() == "program")
    control.add("base", [], embedding["projections"])


def add_encoding(embed: Callable[[int], Json], control: Control, with_data: bool) -> None:
    """`embed` gives the pieces, with this number in the names of private predicates."""
    require_control(control)
    embedding = embed(next(_PARTS))
    for name in embedding["renamed_constants"]:
        if control.get_const(name) is not None:
            warn([f"the modules set `{name}` differently, and keep their own values; pass the control's with `const=`"])
    _pieces.add(embedding["pieces"] + (embedding["data"] if with_data else []), control)
    # A `#show p/n.` holds from when it is added, whichever part it stands in.
    control.add("base", [], "\n".join(_spare_shows(control, embedding)))
