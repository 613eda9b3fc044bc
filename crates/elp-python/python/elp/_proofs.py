"""What a proof for every instance has left open."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Unproved:
    """A statement that the proof has left open, and why. A reason such as a missing prover has no statement."""

    file: str | None
    line: int | None
    rule: str | None
    reason: str

    def __str__(self) -> str:
        place = self.file and f"{self.file}:{self.line}"
        return ": ".join(part for part in (place, self.rule, self.reason) if part)


def unproved_of(reply: Mapping[str, Any]) -> list[Unproved]:
    return [Unproved(one["file"], one["line"], one["rule"], one["reason"]) for one in reply.get("unproved", [])]
