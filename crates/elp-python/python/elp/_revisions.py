"""The part of `Revision` that gives out its files."""

from __future__ import annotations

import pathlib
from collections.abc import Mapping
from typing import Any

from . import _native
from ._call import call, warn
from ._documents import counted, diff_html
from ._errors import Error
from ._findings import Json, moves_of
from ._options import (
    Path,
)
from ._proofs import unproved_of


class RevisionBase:
    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        self._revision: _native.Revision = reply["revision"]
        self._settings = settings
        self.guarantee = "modular"
        self.verified: bool = reply.get("verified", False)
        self.proved: bool = reply.get("proved", False)
        self.unproved = unproved_of(reply)
        self.constants: dict[str, str] = reply.get("constants", {})
        self.size: int | None = reply.get("size")
        self.bound: str | None = reply["bound"]
        self.moves = moves_of(reply.get("moves", []))

    @property
    def files(self) -> dict[str, str]:
        """The new text of each file, by its path within the folder that `save` writes.

        A comment that is not UTF-8 is read as Latin-1 here. `save` writes its own bytes.
        """
        return dict(self._revision.files())

    @property
    def diff(self) -> str:
        """A unified diff that `git apply` takes in the working folder.

        A byte that is not UTF-8 is held as in a file's name, so write the text with `errors="surrogateescape"`.
        """
        return self.diff_bytes.decode(errors="surrogateescape")

    @property
    def diff_bytes(self) -> bytes:
        """The same diff, with the very bytes and line ends of the files."""
        return bytes(call("diff", [self._revision], {})["diff"])

    def save(self, path: Path, *, diff: bool = False, force: bool = False) -> pathlib.Path:
        """Write the one file, a folder with all of them, or the diff, whole or not at all. Return the path to load.

        Replacing an output needs `force`, and an input is never replaced.
        """
        options = {"path": path, "diff": diff, "force": force}
        reply = call("save_revision", [self._revision], options)
        warn(reply.get("warnings", []))
        return pathlib.Path(reply["written"])

    def save_in_place(self) -> list[pathlib.Path]:
        """Replace the files that have changed, all or none, and return their paths as the diff has them.

        It raises `InputError` if a file is no longer as it was read.
        """
        return [pathlib.Path(path) for path in call("save_in_place", [self._revision], {})["changed"]]

    def _change(self) -> str:
        return f"moved {counted(sum(len(moved.rules) for moved in self.moves), 'statement')}"

    def _summary(self) -> str:
        checked = ", verified, proved" if self.proved else ", verified, not proved" if self.verified else ""
        return f"{self._change()}; {self.guarantee}{checked}"

    def _remarks(self) -> list[str]:
        """How far the check went."""
        if self.proved:
            return [f"proved for every instance{''.join(f', for {n} = {v}' for n, v in self.constants.items())}"]
        searched = [f"not proved; no difference was found {self.bound}"] if self.verified else []
        return searched + [f"left open: {one}" for one in self.unproved]

    def __repr__(self) -> str:
        return f"<elp.{type(self).__name__}: {self._summary()}>"

    def _repr_html_(self) -> str | None:
        try:
            return diff_html(self._summary(), self.diff, self._remarks())
        except Error:
            return None


def named_or_counted(predicates: list[str]) -> str:
    return ", ".join(predicates) if 0 < len(predicates) <= 5 else counted(len(predicates), "predicate")


def before_and_after(pair: Json | None) -> Any:
    return pair and (pair["before"], pair["after"])
