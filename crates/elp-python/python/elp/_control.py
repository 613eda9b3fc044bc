"""Loading a system or an encoding into a `clingo.Control`, and watching for what it can no longer follow."""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from clingo import Control, Observer, Symbol

from . import _native, _pieces
from ._call import call, warn
from ._findings import Json
from ._symbols import require_no_nul, to_symbol

#: Each loading has a number of its own, which keeps its private atoms from those of another.
_PARTS = itertools.count(1)
_ADVICE = "load it with source=True, and use that encoding's `add_to`"


@dataclass
class _Shows:
    """Whether a system in a control hides atoms, and if none does, what must be shown once one does."""

    hides: bool = False
    spare: list[str] = field(default_factory=list)


_SHOWS: weakref.WeakKeyDictionary[Control, _Shows] = weakref.WeakKeyDictionary()


def require_control(control: object) -> None:
    if not isinstance(control, Control):
        raise TypeError(f"expected a clingo.Control, not {type(control).__name__}")


class _Watch(Observer):
    """Warns once if the control has something that grounding the system's files would have taken into account.

    It looks at once, and again before the first search. What comes after that, clingo's own parts do not see either.
    """

    def __init__(self, control: Control, embedding: Json, values: Mapping[str, Symbol | None]) -> None:
        self._control = weakref.ref(control)
        self._reads: list[tuple[Json, list[str]]] = embedding["reads"]
        self._values = dict(values)

    def _missed(self, control: Control) -> str | None:
        for name, value in self._values.items():
            if (theirs := control.get_const(name)) is not None and (value is None or theirs != value):
                return f"without the control's value `{theirs}` for `{name}`"
        for predicate, known in self._reads:
            name, atoms = predicate["name"], set(known)
            for atom in control.symbolic_atoms.by_signature(name.lstrip("-"), predicate["arity"], name[0] != "-"):
                if str(atom.symbol) not in atoms and atom.literal != 0:
                    return f"without the control's atom `{atom.symbol}`"
        return None

    def look(self) -> None:
        control = self._control()
        if control is not None and (missed := self._missed(control)):
            self._stop()
            warn([f"the system was grounded {missed}, so its rules do not follow that; {_ADVICE}"])

    def _stop(self) -> None:
        self._reads, self._values = [], {}

    def end_step(self) -> None:
        self.look()
        self._stop()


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
    watch = _Watch(control, embedding, values)
    watch.look()
    if embedding["hides_only_helpers"]:
        warn([f"the ground system hides its helper atoms with `#show`, which its files do not have; {_ADVICE}"])

    # Rules that the caller grounds later may derive any of these, so clingo must not take one as false yet.
    with control.backend() as backend:
        for atom in undefined:
            backend.add_atom(atom)
    constants = [one["definition"] for one in embedding["constants"] if control.get_const(one["name"]) is None]
    name = f"__elp_{part}"
    control.add(name, [], "\n".join([embedding["text"], *constants, *_spare_shows(control, embedding)]))
    control.ground([(name, [])])
    control.add("base", [], embedding["projections"])
    if values or embedding["reads"]:
        control.register_observer(watch)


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
