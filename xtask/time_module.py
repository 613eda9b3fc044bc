"""Times forgetting through the module, without Python's start and the import.

Usage: time_module.py PROGRAM ATOMS OPTIONS RESULT
OPTIONS are the keywords of `forget`, in JSON. Writes the new program to RESULT, and prints
{"forget": ..., "whole": ...}: the seconds of that call alone, and with the reading, the writing and the freeing.
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path

from elp import load


def main(path: str, atoms: str, options: str, output: str) -> None:
    keywords = json.loads(options)
    start = time.perf_counter()
    system = load(path)
    loaded = time.perf_counter()
    result = system.forget(atoms, **keywords)
    forgotten = time.perf_counter()
    Path(output).write_text(result.system.text())
    del system, result
    print(json.dumps({"forget": forgotten - loaded, "whole": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
