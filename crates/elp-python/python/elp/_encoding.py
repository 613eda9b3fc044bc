"""The part of `Encoding` that finds its files and asks about them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from clingo import Control

from ._answers import Equivalence, equivalence_of
from ._call import Unread, call
from ._control import add_encoding
from ._documents import PATIENCE, Drawing, Report, svg_if_small
from ._errors import InputError
from ._explanations import PredicateExplanation, predicate_explanation_of
from ._findings import Json, Problem, problems_of
from ._options import (
    AgainstOptions,
    Atoms,
    Limits,
    Path,
    SourceExplainOptions,
    SourceGraphOptions,
    SourceLimits,
    SourceReportOptions,
)
from ._scratch import Scratch

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _working_folder() -> str:
    """It may have been deleted, which need not keep anyone from reading a text or an absolute path."""
    try:
        return os.getcwd()
    except OSError:
        return ""


class EncodingBase:
    def __init__(self, unread: Unread, settings: Mapping[str, Any], copy: Scratch | None = None) -> None:
        self._unread = unread
        self._settings = settings
        self._folder = _working_folder()
        # The temporary folder that the paths start from, if the files are a copy.
        self._copy = copy

    def _located(self) -> tuple[Unread, dict[str, Any]]:
        """The input and the settings. Their paths name the same files after a change of the working folder."""
        unread, settings = self._unread, dict(self._settings)
        if self._copy is not None:
            unread = [os.path.join(self._copy.path, path) for path in unread]
        if _working_folder() != self._folder:
            if isinstance(unread, list):
                unread = [os.path.join(self._folder, path) for path in unread]
            settings["data"] = [os.path.join(self._folder, path) for path in settings.get("data", [])]
        return unread, settings

    def _call(self, command: str, options: Mapping[str, Any]) -> Json:
        unread, settings = self._located()
        # `source=True` says nothing new here, so code can treat a `System` and an `Encoding` alike.
        options = {name: value for name, value in options.items() if not (name == "source" and value is True)}
        return call(command, [unread], options, settings)

    def add_to(self, control: Control, *, with_data: bool = False, **limits: Unpack[Limits]) -> None:
        """Add the modules to the control as `Control.load` adds files, with `private` and `rename` applied.

        Nothing is grounded, so the control's facts, constants, parts and `context` work as with files, and clingo's
        messages name the files and their lines. It adds what `join` gives, and the data only if asked to.
        """
        add_encoding(lambda part: self._call("embed_source", {**limits, "part": part}), control, with_data)

    def check(self, **options: Unpack[SourceLimits]) -> list[Problem]:
        """List what keeps the join from being defined for every instance. See `Problem.certain`."""
        return problems_of(self._call("check_source", options))

    def against(self, revision: Path, **options: Unpack[AgainstOptions]) -> Equivalence:
        """Compare the files with what they were at a git revision, or with those of the same names in a folder.

        The earlier files are the left side. With neither a proof nor a counterexample, it raises `LimitReached`.
        """
        if not isinstance(self._unread, list):
            raise InputError("a text has no earlier version", "load its file, or compare two texts with `equivalent`")
        return equivalence_of(self._call("equiv_against", {"against": os.fsdecode(revision), **options}))

    def explain(self, atoms: Atoms = (), **options: Unpack[SourceExplainOptions]) -> list[PredicateExplanation]:
        """Say of each predicate how it would go, or why it cannot. With none selected, all that rules define."""
        reply = self._call("explain_source", {"atoms": atoms, **options})
        return [predicate_explanation_of(found) for found in reply["predicates"]]

    def graph(self, format: Literal["dot", "mermaid", "svg"] = "dot", **options: Unpack[SourceGraphOptions]) -> Drawing:
        """Draw the predicates, or with `by="modules"` the modules. `atoms` draws only those and their neighbours."""
        return Drawing(self._call("graph_source", {"format": format, **options}), format)

    def report(self, atoms: Atoms = (), **options: Unpack[SourceReportOptions]) -> Report:
        """Make an HTML page on the encoding, and on forgetting the selected predicates from it."""
        return Report(self._call("report_source", {"atoms": atoms, **options}))

    def __repr__(self) -> str:
        names = self._unread if isinstance(self._unread, list) else self._unread[:1]
        return f"<elp.Encoding of {', '.join(map(repr, names))}>"

    def _repr_svg_(self) -> str | None:
        return svg_if_small(lambda: self.graph("svg", timeout=PATIENCE))
