"""Times `elp.parse` with 100,000 facts as symbols, and with the same facts in a file. Prints the seconds as JSON."""

import json
import time
from pathlib import Path

import elp
from clingo import Function, Number, String

PROGRAM = "{ on(X) } :- edge(X,_,_), X < 100."

symbols = [Function("edge", [Number(at), Function(f"n{at % 997}"), String(f"label {at}")]) for at in range(100_000)]
Path("facts.lp").write_text("".join(f"{symbol}.\n" for symbol in symbols))

start = time.perf_counter()
from_symbols = elp.parse(PROGRAM, data=symbols)
middle = time.perf_counter()
from_file = elp.parse(PROGRAM, data="facts.lp")
end = time.perf_counter()

assert from_symbols.text() == from_file.text() and from_file.rule_count == 100
print(json.dumps([middle - start, end - middle]))
