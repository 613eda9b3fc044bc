"""The caller's `@` functions, for a clingo that runs in another process.

That clingo sends each call to a socket in a private folder, as a line of JSON, and waits for the values. The caller's own
thread answers while it waits for the command, so a function runs where `Control.ground` would have run it.
"""

from __future__ import annotations

import contextlib
import json
import os
import selectors
import shlex
import socket
import tempfile
from collections.abc import Callable, Iterable, Iterator

from clingo import Symbol

from ._errors import InputError
from ._find_clingo import own_clingo
from ._symbols import to_symbol, to_text

#: How many seconds pass at most before the command is looked at again.
_PAUSE = 0.005


def _values(functions: object, name: str, arguments: list[str]) -> list[str]:
    result = getattr(functions, name)(*map(to_symbol, arguments))
    symbols = list(result) if isinstance(result, Iterable) and not isinstance(result, str) else [result]
    if not all(isinstance(symbol, Symbol) for symbol in symbols):
        raise TypeError(f"`@{name}` must return a clingo.Symbol or an iterable of them, not {result!r}")
    return [to_text(symbol) for symbol in symbols]


def _answer(functions: object, connection: socket.socket) -> bool:
    """Answers one call. False if that clingo has ended."""
    try:
        with connection.makefile("rb") as calls:
            line = calls.readline()
    except ConnectionError:
        return False
    if not line.endswith(b"\n"):
        return False
    reply = json.dumps(_values(functions, *json.loads(line)))
    with contextlib.suppress(ConnectionError):
        connection.sendall(reply.encode() + b"\n")
    return True


@contextlib.contextmanager
def serving(functions: object) -> Iterator[tuple[str, Callable[[], None]]]:
    """Gives the command for a clingo that knows the functions, and what must be called again and again while it runs."""
    command = own_clingo()
    if command is None or not hasattr(socket, "AF_UNIX"):
        raise InputError("`functions` needs a Python interpreter to start, on a Unix system", "use a `#script` instead")
    with contextlib.ExitStack() as stack:
        address = os.path.join(stack.enter_context(tempfile.TemporaryDirectory(prefix="elp-")), "s")
        listener = stack.enter_context(socket.socket(socket.AF_UNIX))
        listener.bind(address)
        listener.listen()
        selector = stack.enter_context(selectors.DefaultSelector())
        selector.register(listener, selectors.EVENT_READ)

        def attend() -> None:
            for key, _ in selector.select(_PAUSE):
                if key.data is None:
                    connection = stack.enter_context(listener.accept()[0])
                    selector.register(connection, selectors.EVENT_READ, connection)
                elif not _answer(functions, key.data):
                    selector.unregister(key.data)
                    key.data.close()

        yield f"{command} {shlex.quote(f'--functions={address}')}", attend
