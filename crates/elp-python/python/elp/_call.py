"""One call of the native part: its failure becomes an exception, and its warnings go to `warnings`."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from types import FrameType
from typing import Any, TypeAlias

from . import _native
from ._errors import ElpWarning, Error, InputError, LimitReached
from ._find_clingo import default_clingo
from ._findings import Refused
from ._options import plain

#: Paths, or a name and a text.
Unread: TypeAlias = list[str] | tuple[str, str]
Input: TypeAlias = _native.System | _native.Revision | _native.Document | Unread

_ERRORS: dict[str, type[Error]] = {"input": InputError, "refused": Refused, "limit": LimitReached, "fault": Error}


def call(
    command: str, inputs: Sequence[Input], options: Mapping[str, Any], settings: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The settings say how the inputs are read, and are plain already."""
    settings = dict(settings or {})
    if settings.get("clingo") is None:
        settings["clingo"] = default_clingo()
    said: list[str] = []
    try:
        reply = _native.run(command, inputs, settings, plain(options), said)
    except _native.Failure as failure:
        found = failure.args[0]
    else:
        _warn(said)
        return reply
    _warn(said)
    kind, message, hint = found.pop("kind"), found.pop("message"), found.pop("hint")
    raise _ERRORS[kind](with_keywords(message), with_keywords(hint), **found)


def _warn(said: list[str]) -> None:
    """Each warning names the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for text in said:
        warnings.warn(with_keywords(text), ElpWarning, stacklevel=level)


_CHOICES = "keep|strategy|operator|method|mode|solver|to|by|format"
_SWITCHES = "source|verify|compact|force|diff|hidden|all-hidden|allow-scripts|entails|costs|tables|rename-hidden"
_VALUES = (
    "timeout|opt-mode|max-[a-z]+|steps|size|context|data|const|clingo|guide|assume|facts|mentioning|ignoring|protect"
    "|give-up|inputs|outputs"
)
#: What is quoted is the user's own text, and matches first so that it stays.
_FLAG = re.compile(
    r"`elp (?P<command>hide|convert|theorem)(?: -a)?`|`[^`]*`|\"[^\"]*\""
    r"|(?<!\S)--costs (?P<costs>keep|best|drop)\b"
    rf"|(?<!\S)--(?P<choice>{_CHOICES})(?![\w-])(?: (?P<chosen>(?!(?:or|and|to|for|is)\b)[a-z][a-z-]*))?"
    rf"|(?<!\S)--(?P<switch>{_SWITCHES})(?![\w-])"
    rf"|(?<!\S)--(?P<value>{_VALUES}|part)(?![\w-])(?: (?P<given>[0-9]+(?:\.[0-9]+)?|[A-Z]+\b))?"
    r"|(?<!\S)-a (?P<atoms>ATOMS)"
)


def with_keywords(text: str) -> str:
    """The library names options as flags, such as `--keep modular`. Here that is `keep="modular"`."""
    return _FLAG.sub(_as_keyword, text)


def _as_keyword(match: re.Match[str]) -> str:
    if match["command"]:
        return f"`{match['command']}()`"
    if match["atoms"]:
        return "atoms"
    if match["costs"]:
        return f'costs="{match["costs"]}"'
    if match["choice"]:
        return f'{match["choice"]}="{match["chosen"]}"' if match["chosen"] else f"{match['choice']}="
    if match["switch"]:
        return f"{match['switch'].replace('-', '_')}=True"
    if match["value"]:
        name = "parts" if match["value"] == "part" else match["value"].replace("-", "_")
        return f"{name}={match['given'] or ''}"
    return match[0]
