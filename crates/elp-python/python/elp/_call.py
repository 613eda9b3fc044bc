"""One call of the native part: its failure becomes an exception, and its warnings go to `warnings`."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from types import FrameType
from typing import Any, TypeAlias

from . import _native
from ._context import serving
from ._errors import ElpWarning, Error, InputError, LimitReached
from ._find_clingo import default_clingo, default_prover
from ._findings import Refused
from ._native import with_keywords as with_keywords  # Deprecated, and kept by its old path.
from ._options import plain

#: Paths, or a name and a text.
Unread: TypeAlias = list[str] | tuple[str, str]
Input: TypeAlias = _native.System | _native.Revision | _native.Document | Unread

_ERRORS: dict[str, type[Error]] = {"input": InputError, "refused": Refused, "limit": LimitReached, "fault": Error}


def call(
    command: str, inputs: Sequence[Input], options: Mapping[str, Any], settings: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The settings say how the inputs are read, and are plain already."""
    settings, options = dict(settings or {}), dict(options)
    functions = settings.pop("functions", None)
    if (for_this_call := options.pop("functions", None)) is not None:
        functions = for_this_call
    if functions is None:
        return _run(command, inputs, options, settings, None)
    with serving(functions) as (clingo, attend):
        return _run(command, inputs, options, settings | {"clingo": clingo, "has_functions": True}, attend)


def _run(
    command: str,
    inputs: Sequence[Input],
    options: Mapping[str, Any],
    settings: dict[str, Any],
    meanwhile: Callable[[], None] | None,
) -> dict[str, Any]:
    if settings.get("clingo") is None:
        settings["clingo"] = default_clingo()
    if settings.get("prover") is None:
        settings["prover"] = default_prover()
    said: list[str] = []
    try:
        reply = _native.run(command, inputs, settings, plain(options), said, meanwhile)
    except _native.Failure as failure:
        found = failure.args[0]
    else:
        warn(said)
        return reply
    warn(said)
    kind, message, hint = found.pop("kind"), found.pop("message"), found.pop("hint")
    raise _ERRORS[kind](message, hint, **found)


def warn(said: list[str]) -> None:
    """Each warning names the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for text in said:
        warnings.warn(text, ElpWarning, stacklevel=level)
