"""The files of an encoding after a change."""

from __future__ import annotations

import os
import pathlib
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from . import _encoding, _native
from ._call import call
from ._documents import counted, diff_html
from ._errors import Error
from ._explanations import kept_of
from ._findings import Json, Refused, moves_of
from ._options import Path
from ._system import System


class Revision:
    """All files of an encoding after a change, those that stayed as they were too. In a notebook it is its diff.

    Attributes:
        guarantee: Always "modular": the same answer sets and costs on every instance.
        verified: Whether small instances were searched for a difference.
        size, bound: If so, how many terms they had, and in words which they were.
        moves: The statements that changed their module.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        self._revision: _native.Revision = reply["revision"]
        self._settings = settings
        self.guarantee = "modular"
        self.verified: bool = reply.get("verified", False)
        self.size: int | None = reply.get("size")
        self.bound: str | None = reply["bound"]
        self.moves = moves_of(reply["moves"])

    @property
    def files(self) -> dict[str, str]:
        """The new text of each file, by its path within the folder that `save` writes."""
        return dict(self._revision.files())

    @property
    def diff(self) -> str:
        """A unified diff that `git apply` takes in the working folder. `save(diff=True)` writes its exact bytes."""
        diff: bytes = call("diff", [self._revision], {})["diff"]
        return diff.decode(errors="replace")

    def save(self, path: Path, *, diff: bool = False, force: bool = False) -> pathlib.Path:
        """Write the one file, a folder with all of them, or the diff, whole or not at all. Return the path to load.

        Replacing an output needs `force`, and an input is never replaced.
        """
        options = {"path": path, "diff": diff, "force": force}
        return pathlib.Path(call("save_revision", [self._revision], options)["written"])

    @cached_property
    def encoding(self) -> _encoding.Encoding:
        """The new files, in a temporary folder, with the data and the constants of the old ones."""
        if self._revision.has_includes():
            message = "the result has an `#include`, which could lead from a temporary copy back to an old file"
            raise Refused(message, "save the result, and load it from its own folder")
        folder = _Scratch()
        saved = str(self.save(os.path.join(folder.path, "")))
        paths = [saved] if self._revision.has_manifest() else [os.path.join(saved, name) for name in self.files]
        return _encoding.Encoding(paths, self._settings, owner=folder)

    @cached_property
    def system(self) -> System:
        """`encoding`, grounded."""
        return self.encoding.ground()

    def _change(self) -> str:
        return f"moved {counted(sum(len(moved.rules) for moved in self.moves), 'statement')}"

    def _summary(self) -> str:
        return f"{self._change()}; {self.guarantee}" + (", verified" if self.verified else "")

    def __repr__(self) -> str:
        return f"<elp.{type(self).__name__}: {self._summary()}>"

    def _repr_html_(self) -> str | None:
        try:
            return diff_html(self._summary(), self.diff)
        except Error:
            return None


class SourceForgotten(Revision):
    """An encoding without some predicates.

    Attributes:
        forgotten: The predicates that are gone, in the order in which they went.
        methods: How each of them went.
        kept: The hidden predicates that cannot go.
        assumed: In words, what the guarantee takes for an instance.
        rules_before, rules_after: The numbers of statements.
        ground_rules: The numbers of ground rules before and after, if the encoding was loaded with `data`.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.methods: dict[str, list[str]] = reply["methods"]
        self.forgotten = list(self.methods)
        self.kept = [kept_of(found) for found in reply["kept"]]
        self.assumed: str = reply["assumed"]
        self.rules_before: int = reply["rules_before"]
        self.rules_after: int = reply["rules_after"]
        ground = reply["ground_rules"]
        self.ground_rules: tuple[int, int] | None = None if ground is None else (ground["before"], ground["after"])

    def _change(self) -> str:
        kept = f", kept {_some([one.predicate for one in self.kept])}" if self.kept else ""
        return f"forgot {_some(self.forgotten)}{kept}; {self.rules_before} -> {self.rules_after} statements"


class SourceHidden(Revision):
    """An encoding in which the predicates `hidden` are private."""

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.hidden: list[str] = reply["hidden"]

    def _change(self) -> str:
        return f"hid {_some(self.hidden)}"


def _some(predicates: list[str]) -> str:
    return ", ".join(predicates) if 0 < len(predicates) <= 5 else counted(len(predicates), "predicate")


class _Scratch:
    """A temporary folder that goes with this object. Unlike `TemporaryDirectory`, it does not warn of that."""

    def __init__(self) -> None:
        self.path = tempfile.mkdtemp(prefix="elp-")
        weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(folder: str, maker: int) -> None:
    # A forked child has the object too, but the folder is its parent's.
    if os.getpid() == maker:
        shutil.rmtree(folder, ignore_errors=True)
