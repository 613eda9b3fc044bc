"""Which clingo grounds and which z3 proves, unless the caller names them."""

import os
import sys
from importlib.machinery import PathFinder


def default_clingo() -> str | None:
    """The command of `ELP_CLINGO`, or else the clingo of this Python. With `None`, the PATH is searched."""
    given = os.environ.get("ELP_CLINGO", "")
    return given if given.strip() else own_clingo()


def own_clingo() -> str | None:
    """The command that runs the clingo of this Python, if there is one."""
    # In a program that embeds Python, `sys.executable` may be that program.
    is_python = os.path.basename(sys.executable or "").lower().startswith("python")
    if not is_python or PathFinder.find_spec("clingo") is None:
        return None
    script = os.path.join(os.path.dirname(__file__), "_run_clingo.py")
    return f"{_quoted(sys.executable)} {_quoted(script)}"


def default_prover() -> str | None:
    """The command of `ELP_PROVER`, or else the z3 that pip installed here. With `None`, the PATH is searched."""
    given = os.environ.get("ELP_PROVER", "")
    if given.strip():
        return given
    # pip puts it beside the interpreter. With `--user` or `--prefix`, it is in a `bin` above this package.
    packages = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.dirname(sys.executable or ""), os.path.join(sys.prefix, "bin"), os.path.join(packages, "bin")]
    if os.path.basename(packages) in ("site-packages", "dist-packages"):
        folders.append(os.path.normpath(os.path.join(packages, "..", "..", "..", "bin")))
    name = "z3.exe" if os.name == "nt" else "z3"
    paths = (os.path.join(folder, name) for folder in folders if folder)
    return next((_quoted(path) for path in paths if os.access(path, os.X_OK)), None)


def _quoted(word: str) -> str:
    """As `shlex.quote`, whose import would slow the command's start."""
    return "'" + word.replace("'", "'\"'\"'") + "'"
