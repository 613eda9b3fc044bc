"""The `elp` command. It is the binary's code, told which clingo to use."""

import os
import sys

from . import _native
from ._find_clingo import default_clingo


def main() -> None:
    clingo = default_clingo()
    if clingo is not None:
        os.environ["ELP_CLINGO"] = clingo
    _native.main(["elp", *sys.argv[1:]])
