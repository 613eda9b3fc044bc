"""Which clingo grounds, unless the caller names one."""

import os
import sys
from importlib.machinery import PathFinder


def default_clingo() -> str | None:
    """The command of `ELP_CLINGO`, or else the clingo of this Python. With `None`, the PATH is searched."""
    given = os.environ.get("ELP_CLINGO", "")
    if given.strip():
        return given
    # In a program that embeds Python, `sys.executable` may be that program.
    is_python = os.path.basename(sys.executable or "").lower().startswith("python")
    if not is_python or PathFinder.find_spec("clingo") is None:
        return None
    script = os.path.join(os.path.dirname(__file__), "_run_clingo.py")
    return f"{quoted(sys.executable)} {quoted(script)}"


def quoted(word: str) -> str:
    """As `shlex.quote`, whose import would slow the command's start."""
    return "'" + word.replace("'", "'\"'\"'") + "'"
