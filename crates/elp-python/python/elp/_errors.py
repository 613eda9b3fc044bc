"""The exceptions and the warning. `Refused` is with the findings that it carries."""

from __future__ import annotations

from typing import Any

from ._proofs import Unproved, unproved_of


class Error(Exception):
    """Why a call gave no result. The class itself is raised only for a fault in elp.

    Attributes:
        message: What is wrong, in one sentence.
        hint: What to do about it. It may be empty.
        file, line, column: Where it is, as far as that is known. Lines and columns count from 1.
        rule: The statement in the way, if there is one.
    """

    __module__ = "elp"

    def __init__(self, message: str, hint: str = "", **found: Any) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.file: str | None = found.get("file")
        self.line: int | None = found.get("line")
        self.column: int | None = found.get("column")
        self.rule: str | None = found.get("rule")
        # Plain values, so that the exception can be pickled.
        self._found = found

    def __str__(self) -> str:
        hint = self.hint and f"hint: {self.hint}"
        parts = [self.message, self._found.get("excerpt"), self._found.get("details"), hint]
        return "\n".join(part for part in parts if part)


class InputError(Error, ValueError):
    """The input or an argument is at fault, or a file cannot be read or written."""

    __module__ = "elp"

    @property
    def missing(self) -> list[str]:
        """If an encoding has no instance, the predicates that it reads and nothing supplies."""
        return list(self._found.get("missing", []))


class LimitReached(Error):
    """A limit on the time or the work was reached, so the question is undecided."""

    __module__ = "elp"

    @property
    def unproved(self) -> list[Unproved]:
        """If only a proof would do, the statements that it has left open."""
        return unproved_of(self._found)


class ElpWarning(UserWarning):
    """Something is suspicious, but allowed."""

    __module__ = "elp"
