"""Watching a control for what a ground system in it can no longer follow."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from clingo import Control, Observer, Symbol, TruthValue

from ._call import warn
from ._findings import Json

ADVICE = "load it with source=True, and use that encoding's `add_to`"


def _wrap(control: Control, name: str, around: Callable[[Callable[[], Any]], Any]) -> None:
    """Has each call of the control's method go through `around`, and holds no reference that keeps it alive."""
    earlier, reference = vars(control).get(name), weakref.ref(control)

    def method(*arguments: Any, **keywords: Any) -> Any:
        owner = reference()
        original = earlier or getattr(type(owner), name).__get__(owner)
        return around(lambda: original(*arguments, **keywords))

    vars(control)[name] = method


class _Heads(Observer):
    """Which of some atoms get a rule. It is called for every rule, so it is registered only where it is needed."""

    def __init__(self) -> None:
        self.watched: set[int] = set()
        self.found: set[int] = set()

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.found.update(self.watched.intersection(head))


class _Externals(Observer):
    """The values that grounding gives to externals. Those of `assign_external` do not count."""

    def __init__(self) -> None:
        self.is_grounding = False
        self.values: dict[int, set[TruthValue]] = {}
        #: The inputs of modules, which are free so that other rules can define them.
        self.inputs: set[int] = set()
        #: The solver may drop a rule as it comes, and the atom then still looks external.
        self.heads = _Heads()

    def external(self, atom: int, value: TruthValue) -> None:
        if self.is_grounding:
            self.values.setdefault(atom, set()).add(value)

    def during(self, ground: Callable[[], Any]) -> Any:
        self.is_grounding = True
        try:
            return ground()
        finally:
            self.is_grounding = False

    def contested(self, control: Control) -> Symbol | None:
        """An external that has two values, or a value and a rule. Which wins depends on what was grounded when."""
        valued = {atom: values for atom, values in self.values.items() if values != {TruthValue.False_}}
        doubtful = {atom for atom, values in valued.items() if len(values) > 1 or atom not in self.inputs}
        for atom in control.symbolic_atoms if doubtful else []:
            if atom.literal in doubtful and not atom.is_fact:
                if len(valued[atom.literal]) > 1 or not atom.is_external or atom.literal in self.heads.found:
                    return atom.symbol
        return None


class Watch:
    """Warns once if the control has something that grounding the system's files would have taken into account.

    It looks at once, and again before the first search. What comes after that, clingo's own parts do not see either.
    It wraps `solve` for this, since clingo calls no observer once it has seen a conflict.
    """

    def __init__(self, control: Control, embedding: Json, values: Mapping[str, Symbol | None]) -> None:
        self._control = weakref.ref(control)
        self._reads: list[tuple[Json, list[str]]] = embedding["reads"]
        self._values = dict(values)
        self._externals = _Externals()
        self._is_done = False

    def _missed(self, control: Control) -> str | None:
        for name, value in self._values.items():
            if (theirs := control.get_const(name)) is not None and (value is None or theirs != value):
                return f"without the control's value `{theirs}` for `{name}`"
        for predicate, known in self._reads:
            name, atoms = predicate["name"], set(known)
            for atom in control.symbolic_atoms.by_signature(name.lstrip("-"), predicate["arity"], name[0] != "-"):
                if str(atom.symbol) not in atoms and atom.literal != 0:
                    return f"without the control's atom `{atom.symbol}`"
        # clingo grounds nothing more once it has seen a conflict, so some of the control's atoms may be missing.
        if self._reads and control.is_conflicting:
            return "without the control's atoms, which may be why there is no answer set"
        return None

    def look(self) -> None:
        control = self._control()
        if control is None or self._is_done:
            return
        if missed := self._missed(control):
            self._is_done = True
            warn([f"the system was grounded {missed}, so its rules do not follow that; {ADVICE}"])
        elif external := self._externals.contested(control):
            self._is_done = True
            warn([f"the external `{external}` has a rule or two values, and another may win than with files; {ADVICE}"])

    def _before_solving(self, solve: Callable[[], Any]) -> Any:
        self.look()
        self._is_done = True
        return solve()

    def ground(self, control: Control, part: str, is_program: bool) -> None:
        """Grounds the system's part, and keeps watching the control from then on."""
        control.register_observer(self._externals)
        _wrap(control, "ground", self._externals.during)
        _wrap(control, "solve", self._before_solving)
        control.ground([(part, [])])
        if not is_program:
            self._externals.inputs.update(self._externals.values)
        elif valued := {atom for atom, values in self._externals.values.items() if values != {TruthValue.False_}}:
            self._externals.heads.watched = valued
            control.register_observer(self._externals.heads)
