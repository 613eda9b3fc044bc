"""The part of `System` that needs only the ground modules, and gives no other system."""

from __future__ import annotations

import os
import pathlib
import tempfile
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from clingo import Control

from . import _control, _native
from ._answers import Comparison, Models, OperatorRow, Theorem, WellFounded
from ._call import call
from ._documents import counted
from ._findings import Json
from ._options import (
    Atoms,
    Facts,
    Forgetting,
    Format,
    Limits,
    ModelOptions,
    Path,
    SolveOptions,
    fact_lines,
    path_text,
)
from ._symbols import Model, to_model, to_models

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SystemBase:
    def __init__(self, system: _native.System, settings: Mapping[str, Any]) -> None:
        self._system = system
        self._settings = settings

    def _call(self, command: str, options: Mapping[str, Any]) -> Json:
        return call(command, [self._system], options, self._settings)

    @property
    def shape(self) -> Literal["program", "modules", "fork"]:
        """What `text` and `save` write it as."""
        return self._system.shape()

    @property
    def modules(self) -> list[str]:
        """The names of its modules. With `steps` or `parts`, each call of `ground` is one."""
        return self._system.modules()

    @property
    def rule_count(self) -> int:
        """The number of rules in all modules."""
        return self._system.rule_count()

    @property
    def grounded(self) -> bool:
        """Whether clingo grounded any of it, and so dropped the rules that cannot apply."""
        return self._system.grounded()

    @property
    def inputs(self) -> Model:
        """The input atoms of the join."""
        return to_model(self._call("atoms", {"role": "input"})["atoms"])

    @property
    def outputs(self) -> Model:
        """The output atoms of the join."""
        return to_model(self._call("atoms", {"role": "output"})["atoms"])

    @property
    def hidden(self) -> Model:
        """The hidden atoms of the join."""
        return to_model(self._call("atoms", {"role": "hidden"})["atoms"])

    # Asking about it

    def theorem(self, atoms: Atoms = (), **limits: Unpack[Limits]) -> Theorem:
        """Decide whether the composition's stable models are the natural join of the modules'.

        The atoms are first forgotten in each module separately.
        """
        model = self._call("theorem", {"atoms": atoms, **limits})["model"]
        return Theorem(True, None) if model is None else Theorem(False, to_model(model))

    def solve(
        self,
        models: int | None = None,
        *,
        facts: Facts | None = None,
        **options: Unpack[SolveOptions],
    ) -> Models:
        """List stable models, as frozensets of symbols. Costs play no part without `opt_mode`.

        Args:
            models: How many to list. 0 is all. The default is 1, and all for "optN" and "enum".
            opt_mode: As in clingo: one optimal model ("opt"), all optimal ones ("optN"), or any with their costs
                ("enum"). A bound may follow, as in "enum,10".
            facts: The inputs that are true: atoms, pairs or a mapping of atoms and truth values, or the path of a
                file. The others are false. Without it, inputs are free.
            hidden: List hidden atoms too.
            solver: "builtin" or "clingo".
        """
        reply = self._call_with_facts("solve", facts, {"models": models, **options})
        return Models(to_models(reply["models"]), reply)

    def well_founded(self, *, facts: Facts | None = None, **options: Unpack[ModelOptions]) -> WellFounded:
        """Give the well-founded model, in which a free input is undefined. `facts` and `hidden` are as for `solve`."""
        reply = self._call_with_facts("well_founded", facts, options)
        return WellFounded(to_model(reply["true"]), to_model(reply["undefined"]))

    def _call_with_facts(self, command: str, facts: Facts | None, options: Mapping[str, Any]) -> Json:
        if facts is None:
            return self._call(command, options)
        if isinstance(facts, str | os.PathLike):
            return self._call(command, {"facts": path_text(facts), **options})
        with tempfile.TemporaryDirectory(prefix="elp-") as folder:
            path = pathlib.Path(folder, "facts.lp")
            path.write_text(fact_lines(facts), encoding="utf-8", errors="surrogatepass")
            return self._call(command, {"facts": path, **options})

    def compare(self, atoms: Atoms = (), **options: Unpack[Forgetting]) -> Comparison:
        """Forget the atoms by the default methods and with every operator, and measure each result."""
        reply = self._call("compare", {"atoms": atoms, **options})
        reasons = {refusal["operator"]: refusal["reason"] for refusal in reply["not_applicable"]}
        return Comparison([OperatorRow(**row) for row in reply["operators"]], reasons)

    # Giving it out

    def program(self, to: Format = "lp", **limits: Unpack[Limits]) -> str:
        """Give what `elp join` prints: one program, with its inputs free and its visible atoms shown."""
        return str(self._call("program", {"to": to, **limits})["text"])

    def text(self, to: Format | None = None, **limits: Unpack[Limits]) -> str:
        """Give what `elp forget` prints of a result: the system in its `shape`, or its join in the format `to`.

        Unlike in `program`, the externals of a program keep their values.
        """
        return str(self._call("text", {"to": to, **limits})["text"])

    def save(
        self, path: Path, *, to: Format | None = None, force: bool = False, **limits: Unpack[Limits]
    ) -> pathlib.Path:
        """Write `text` as a file, or modules as a folder, whole or not at all. Return the path to load.

        Replacing an output needs `force`, and an input is never replaced.
        """
        return pathlib.Path(self._call("save", {"path": path, "to": to, "force": force, **limits})["written"])

    def manifest(self, **limits: Unpack[Limits]) -> dict[str, Any]:
        """Give a manifest that holds the modules' rules itself, and so needs no other file."""
        return self._call("manifest", limits)

    def add_to(self, control: Control, **limits: Unpack[Limits]) -> None:
        """Add the rules to the control, and ground them. Its own parts may be grounded before or after.

        The inputs of a manifest are free externals, and its hidden atoms are private. A program is as if clingo
        had loaded it: its externals keep their values, and what it does not show keeps its name.

        The system is ground already, so it cannot follow a new atom that its rules would have read, or a new value of
        a constant. If the control has one, now or when it first solves, there is a warning. `Encoding.add_to` follows.
        """
        _control.add(self._system, control, limits)

    def __repr__(self) -> str:
        rules = counted(self.rule_count, "rule")
        if self.shape != "modules":
            return f"<elp.System: a {self.shape} of {rules}>"
        names = self.modules
        listed = ", ".join(names) if 0 < len(names) <= 5 else counted(len(names), "module")
        return f"<elp.System: {rules} in {listed}>"
