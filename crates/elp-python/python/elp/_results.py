"""What the results of `forget`, `hide` and `reconfigure` have beside their system."""

from __future__ import annotations

from functools import cached_property

from . import _native
from ._documents import counted
from ._findings import Json, Move, moves_of
from ._symbols import Model, to_model


class ResultBase:
    def __init__(self, reply: Json) -> None:
        self._moves: _native.Later = reply["moves"]

    @cached_property
    def moves(self) -> list[Move]:
        """What reconfiguration moved."""
        return moves_of(self._moves.get())


class _Guaranteed(ResultBase):
    def __init__(self, reply: Json) -> None:
        super().__init__(reply)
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


class ForgottenBase(_Guaranteed):
    def __init__(self, reply: Json) -> None:
        super().__init__(reply)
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


class HiddenBase(_Guaranteed):
    def __init__(self, reply: Json) -> None:
        super().__init__(reply)
        self._hidden: _native.Later = reply["hidden"]

    @cached_property
    def hidden(self) -> Model:
        """The atoms."""
        return to_model(self._hidden.get())
