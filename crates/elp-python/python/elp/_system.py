"""Ground modules, and the commands on them."""

from __future__ import annotations

import os
import pathlib
import tempfile
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from clingo import Control, Symbol

from . import _control, _native
from ._answers import Comparison, Models, OperatorRow, Resolution, Theorem, WellFounded, resolution_of
from ._call import call
from ._documents import PATIENCE, Drawing, Report, counted, svg_if_small
from ._errors import InputError
from ._explanations import Explanation, PredicateExplanation, explanation_of
from ._findings import Json, Problem, problems_of
from ._options import (
    Atoms,
    ExplainOptions,
    ForgetOptions,
    Forgetting,
    Format,
    GraphOptions,
    HideOptions,
    Limits,
    ModelOptions,
    Path,
    ReconfigureOptions,
    ResolveOptions,
    Selection,
    SolveOptions,
    SourceForgetOptions,
    SourceHideOptions,
    SourceReportOptions,
    fact_lines,
    path_text,
)
from ._results import Converted, Forgotten, Hidden, Reconfigured
from ._symbols import Model, to_model, to_models

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._encoding import Encoding
    from ._revisions import Revision, SourceForgotten, SourceHidden


class System:
    """A ground manifest, program or fork. `load` and `parse` give one, and so do the commands.

    It never changes, so threads may share it. Atoms are selected by `atoms` (selectors such as "p/2" or
    "p(_,ada)", or symbols), `mentioning` (terms) and `all_hidden`, which add up. Each method takes the limits
    `timeout` (in seconds), `max_rules`, `max_refinements` and `max_memory`. With `source=True`, a method is that
    of `encoding`.
    """

    def __init__(self, system: _native.System, settings: Mapping[str, Any], encoding: Encoding | None = None) -> None:
        self._system = system
        self._settings = settings
        self._encoding = encoding

    def _call(self, command: str, options: Mapping[str, Any]) -> Json:
        return call(command, [self._system], options, self._settings)

    def _result(self, reply: Json) -> System:
        return System(reply["system"], self._settings)

    @property
    def encoding(self) -> Encoding:
        """What it was loaded from. The result of a command on a ground system has none."""
        if self._encoding is None:
            raise InputError("this system is a ground result, and has no encoding", "use the one that was loaded")
        return self._encoding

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

    # Changing it

    @overload
    def forget(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ForgetOptions]
    ) -> Forgotten: ...
    @overload
    def forget(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceForgetOptions]
    ) -> SourceForgotten: ...
    def forget(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Forgotten | SourceForgotten:
        """Remove atoms and keep the behaviour, reconfiguring first.

        Args:
            atoms, mentioning, all_hidden: The atoms.
            source: Remove predicates from the encoding, for every instance. See `Encoding.forget`.
            keep: The least guarantee accepted. The answer sets stay the same under any added rules if it is
                "strong", under any facts if "uniform", and under any facts over the inputs if "modular".
            context: The only atoms that added rules and facts may mention. An empty list allows none.
            verify: Prove the guarantee with an independent checker.
            strategy: How modules that share an atom are regrouped: "split", "merge" or "none".
            compact: Allow new aggregates where they save rules.
            costs: For costs that depend on a forgotten choice: "keep" what each model costs or refuse, keep the
                "best" of the models that it stands for, or "drop" them.
            operator, method: A published operator in the place of the default methods, and its construction.
            as_fork: Give an operator's result as a fork even if it is a program.

        Raises:
            Refused: The join is undefined, or the guarantee cannot be had.
            LimitReached: The result would be too large, or the time ran out.
        """
        if source:
            return self.encoding.forget(atoms, **options)
        reply = self._call("forget", {"atoms": atoms, **options})
        return Forgotten(self._result(reply), reply)

    @overload
    def hide(self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[HideOptions]) -> Hidden: ...
    @overload
    def hide(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceHideOptions]
    ) -> SourceHidden: ...
    def hide(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Hidden | SourceHidden:
        """Make inputs or outputs private, reconfiguring first. It takes `strategy` and `verify` as `forget` does.

        The rules keep the atoms' names, and a hidden input becomes a free choice.
        """
        if source:
            return self.encoding.hide(atoms, **options)
        reply = self._call("hide", {"atoms": atoms, **options})
        return Hidden(self._result(reply), reply)

    @overload
    def reconfigure(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ReconfigureOptions]
    ) -> Reconfigured: ...
    @overload
    def reconfigure(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[ReconfigureOptions]
    ) -> Revision: ...
    def reconfigure(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Reconfigured | Revision:
        """Regroup modules, by `strategy`, until no selected atom is shared."""
        if source:
            return self.encoding.reconfigure(atoms, **options)
        reply = self._call("reconfigure", {"atoms": atoms, **options})
        return Reconfigured(self._result(reply), reply)

    def split(self, **limits: Unpack[Limits]) -> System:
        """Give the finest decomposition that respects hidden atoms."""
        return self._result(self._call("split", limits))

    def join(self, only: str | Iterable[str] = (), *, rename_hidden: bool = False, **limits: Unpack[Limits]) -> System:
        """Make one program with free inputs of all modules, or of those named in `only`.

        With `rename_hidden`, a hidden atom gets a new name if another module has one of the same.
        """
        return self._result(self._call("join", {"only": only, "rename_hidden": rename_hidden, **limits}))

    def convert(self, **limits: Unpack[Limits]) -> Converted:
        """Make one program of it. A fork gives one over its own atoms if there is one."""
        reply = self._call("convert", limits)
        return Converted(self._result(reply), reply.get("representable", True))

    # Asking about it

    def check(self, *, source: bool = False, **limits: Unpack[Limits]) -> list[Problem]:
        """List every problem of the modules and their join. The join is defined if there is none."""
        return self.encoding.check(**limits) if source else problems_of(self._call("check", limits))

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
        facts: Path | Iterable[str | Symbol] | None = None,
        **options: Unpack[SolveOptions],
    ) -> Models:
        """List stable models, as frozensets of symbols. Costs play no part without `opt_mode`.

        Args:
            models: How many to list. 0 is all. The default is 1, and all for "optN" and "enum".
            opt_mode: As in clingo: one optimal model ("opt"), all optimal ones ("optN"), or any with their costs
                ("enum"). A bound may follow, as in "enum,10".
            facts: The inputs that are true, as atoms or as the path of a file. Without it, inputs are free.
            hidden: List hidden atoms too.
            solver: "builtin" or "clingo".
        """
        reply = self._call_with_facts("solve", facts, {"models": models, **options})
        return Models(to_models(reply["models"]), reply)

    def well_founded(
        self, *, facts: Path | Iterable[str | Symbol] | None = None, **options: Unpack[ModelOptions]
    ) -> WellFounded:
        """Give the well-founded model, in which a free input is undefined. `facts` and `hidden` are as for `solve`."""
        reply = self._call_with_facts("well_founded", facts, options)
        return WellFounded(to_model(reply["true"]), to_model(reply["undefined"]))

    def _call_with_facts(
        self, command: str, facts: Path | Iterable[str | Symbol] | None, options: Mapping[str, Any]
    ) -> Json:
        if facts is None:
            return self._call(command, options)
        if isinstance(facts, str | os.PathLike):
            return self._call(command, {"facts": path_text(facts), **options})
        with tempfile.TemporaryDirectory(prefix="elp-") as folder:
            path = pathlib.Path(folder, "facts.lp")
            path.write_text(fact_lines(facts), encoding="utf-8", errors="surrogatepass")
            return self._call(command, {"facts": path, **options})

    @overload
    def explain(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ExplainOptions]
    ) -> Explanation: ...
    @overload
    def explain(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[Selection]
    ) -> list[PredicateExplanation]: ...
    def explain(
        self, atoms: Atoms = (), *, source: bool = False, **options: Any
    ) -> Explanation | list[PredicateExplanation]:
        """Say why forgetting these atoms is easy, costly or impossible.

        It takes `keep`, `context`, `strategy`, `compact` and `costs` as `forget` does. `tables` lists the HT-models
        of a small program.
        """
        if source:
            return self.encoding.explain(atoms, **options)
        return explanation_of(self._call("explain", {"atoms": atoms, **options}))

    def compare(self, atoms: Atoms = (), **options: Unpack[Forgetting]) -> Comparison:
        """Forget the atoms by the default methods and with every operator, and measure each result."""
        reply = self._call("compare", {"atoms": atoms, **options})
        reasons = {refusal["operator"]: refusal["reason"] for refusal in reply["not_applicable"]}
        return Comparison([OperatorRow(**row) for row in reply["operators"]], reasons)

    def resolve(self, **options: Unpack[ResolveOptions]) -> Resolution:
        """Resolve a conflict among agents, each a module. Their files are read again.

        Args:
            constraints: A file of rules that every agreement must obey.
            give_up: The one compromise to evaluate, as "agent:literal". Without it, minimal ones are searched for.
            protect: Literals that the search never gives up.
            compromises, agreements: How many to list. 0 is all.
            max_attempts: How many compromises the search may try.
        """
        return resolution_of(self.encoding._call("resolve", options))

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
        """
        _control.add(self._system, control, limits)

    def graph(
        self, format: Literal["dot", "mermaid", "svg"] = "dot", *, source: bool = False, **options: Unpack[GraphOptions]
    ) -> Drawing:
        """Draw the modules, or with `by="predicates"` or `by="atoms"` the positive dependency graph."""
        if source:
            return self.encoding.graph(format, **options)
        return Drawing(self._call("graph", {"format": format, **options}), format)

    @overload
    def report(self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[Forgetting]) -> Report: ...
    @overload
    def report(self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceReportOptions]) -> Report: ...
    def report(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Report:
        """Make an HTML page on the system, and on forgetting the selected atoms from it."""
        if source:
            return self.encoding.report(atoms, **options)
        return Report(self._call("report", {"atoms": atoms, **options}))

    def __repr__(self) -> str:
        rules = counted(self.rule_count, "rule")
        if self.shape != "modules":
            return f"<elp.System: a {self.shape} of {rules}>"
        names = self.modules
        listed = ", ".join(names) if 0 < len(names) <= 5 else counted(len(names), "module")
        return f"<elp.System: {rules} in {listed}>"

    def _repr_svg_(self) -> str | None:
        by: Literal["modules", "predicates"] = "modules" if self.shape == "modules" else "predicates"
        return svg_if_small(lambda: self.graph("svg", by=by, timeout=PATIENCE))
