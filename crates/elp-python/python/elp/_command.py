"""The `elp` command. It is the binary's code, told which clingo and which prover to use."""

import os
import sys

from . import _native
from ._find_clingo import default_clingo, default_prover


def main() -> None:
    for variable, command in (("ELP_CLINGO", default_clingo()), ("ELP_PROVER", default_prover())):
        if command is not None:
            os.environ[variable] = command
    _native.main(["elp", *sys.argv[1:]])
