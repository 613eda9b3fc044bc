"""The results of the commands that change a ground system."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from . import _native
from ._documents import counted
from ._findings import Json, Move, moves_of
from ._symbols import Model, to_model

if TYPE_CHECKING:
    from ._system import System


class _Result:
    def __init__(self, system: System, reply: Json) -> None:
        self.system = system
        self._moves: _native.Later = reply["moves"]

    @cached_property
    def moves(self) -> list[Move]:
        """What reconfiguration moved."""
        return moves_of(self._moves.get())


class Reconfigured(_Result):
    """Modules with the same join as before, as `system`."""

    def __repr__(self) -> str:
        return f"<elp.Reconfigured: {counted(len(self.system.modules), 'module')}>"

    def _repr_svg_(self) -> str | None:
        return self.system._repr_svg_()


class _Guaranteed(_Result):
    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(system, reply)
        self.guarantee: str = reply["guarantee"]
        self.claim: str = reply["claim"]
        self.caveat: str | None = reply["caveat"]
        self.verified: bool = reply["verified"]
        self.rules_before: int = reply["rules_before"]
        self.rules_after: int = reply["rules_after"]

    def _promise(self) -> str:
        return self.guarantee

    def __repr__(self) -> str:
        rules = f"{self.rules_before} -> {self.rules_after} rules"
        return f"<elp.{type(self).__name__}: {rules}; {self._promise()}{', verified' if self.verified else ''}>"


class Forgotten(_Guaranteed):
    """A system without some atoms.

    Attributes:
        system: The modules, the program or the fork.
        guarantee: What it promises: "strong", "uniform", "modular", "well-founded" or "none".
        claim: The same in words.
        context: The atoms to which that is relative, if some were given.
        caveat: What that leaves out, if clingo simplified the input.
        verified: Whether it was proved for this very result.
        costs: What holds of the costs, if there are any. It is "keep" unless more was allowed and needed.
        dropped_costs: The statements that went, for "drop".
        spells_out: Whether the result was made from a list of the answer sets, so that it may spell them out.
        renamed_modules: The new name of each module that was named after a term of `mentioning`.
        operator: The operator, if one was used.
        methods: Otherwise, how many atoms each method removed.
        rules_before, rules_after: The numbers of rules.
    """

    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(system, reply)
        self.context = None if reply["context"] is None else to_model(reply["context"])
        self.costs: str | None = reply["costs"]
        self.dropped_costs: list[str] = reply["dropped_costs"]
        self.spells_out: bool = reply["spells_out"]
        self.renamed_modules: dict[str, str] = {module["from"]: module["to"] for module in reply["renamed_modules"]}
        self.operator: str | None = reply.get("operator")
        self.methods: dict[str, int] = reply.get("methods", {})
        self._forgotten: _native.Later = reply["forgotten"]

    @cached_property
    def forgotten(self) -> Model:
        """The atoms that are gone."""
        return to_model(self._forgotten.get())

    def _promise(self) -> str:
        costs = "" if self.costs in (None, "keep") else f", costs={self.costs!r}"
        context = "" if self.context is None else f" in a context of {counted(len(self.context), 'atom')}"
        return f"{self.guarantee}{context}{costs}"


class Hidden(_Guaranteed):
    """A system in which some atoms are private. `system`, the guarantee and the counts are as in `Forgotten`."""

    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(system, reply)
        self._hidden: _native.Later = reply["hidden"]

    @cached_property
    def hidden(self) -> Model:
        """The atoms."""
        return to_model(self._hidden.get())


@dataclass(frozen=True)
class Converted:
    """One program, as `system`.

    `representable` is false for a fork that no program over its own atoms can stand for, and `None` where a limit
    left that undecided. The program then has hidden auxiliary atoms.
    """

    system: System
    representable: bool | None
