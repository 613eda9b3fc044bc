"""`python -m clingo` as a script, which unlike `-m` never imports from the working folder.

With `--functions=SOCKET` first, each call of an `@` function goes to that socket. `_context.py` has the other end.
"""

import runpy
import signal
import sys
from collections.abc import Iterable

from clingo import Control, Symbol, parse_term
from clingo.script import Script, enable_python, register_script

FUNCTIONS = "--functions="


class Remote(Script):
    def __init__(self, address: str) -> None:
        import socket

        connection = socket.socket(socket.AF_UNIX)
        connection.connect(address)
        self._stream = connection.makefile("rwb")

    def execute(self, location: object, code: str) -> None:
        """Its only script is empty."""

    def callable(self, name: str) -> bool:
        return name != "main"

    def call(self, location: object, name: str, arguments: Iterable[Symbol]) -> list[Symbol]:
        import json

        self._stream.write(json.dumps([name, list(map(str, arguments))]).encode() + b"\n")
        self._stream.flush()
        return [parse_term(text) for text in json.loads(self._stream.readline())]


if __name__ == "__main__":
    # clingo must not go on grounding once nobody reads.
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # elp passes on no script unless it was told to.
    enable_python()
    if sys.argv[1:] and sys.argv[1].startswith(FUNCTIONS):
        register_script("elp", Remote(sys.argv.pop(1).removeprefix(FUNCTIONS)))
        # clingo asks a language for functions only once it has run a script in it.
        Control().add("base", [], "#script (elp) #end.")
    runpy.run_module("clingo", run_name="__main__")
