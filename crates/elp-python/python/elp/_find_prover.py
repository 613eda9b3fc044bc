"""Which SMT solver proves, unless the caller names one."""

import os
import sys

from ._find_clingo import quoted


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
    return next((quoted(path) for path in paths if os.access(path, os.X_OK)), None)
