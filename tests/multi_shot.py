"""clingo's own calls of `ground`, made one by one, as the referee of multi-shot programs.

Each line of standard input is a request in JSON: `program`, `calls` (lists of parts such as `step(1)`)
and `incremental`. The answer is one line: the answer sets after each call, ended early by the string
`redefinition` if clingo reports one.
"""

import json
import sys

import clingo

Models = list[list[str]]


def query(step: int) -> clingo.Symbol:
    return clingo.Function("query", [clingo.Number(step)])


def solve(control: clingo.Control) -> Models:
    with control.solve(yield_=True) as handle:
        return [sorted({str(symbol) for symbol in model.symbols(shown=True)}) for model in handle]


def run(program: str, calls: list[list[str]], incremental: bool) -> list[Models | str]:
    control = clingo.Control(["--models=0", "--eq=0", "--opt-mode=ignore", "--warn=none"])
    control.add("base", [], program)
    if incremental:
        control.add("check", ["t"], "#external query(t).")
    answers: list[Models | str] = []
    for step, call in enumerate(calls):
        parts = [clingo.parse_term(part) for part in call]
        try:
            if incremental and step > 0:
                control.release_external(query(step - 1))
            control.ground([(part.name, part.arguments) for part in parts])
            if incremental:
                control.assign_external(query(step), True)
            answers.append(solve(control))
        except RuntimeError as error:
            if "redefinition" not in str(error):
                raise
            return [*answers, "redefinition"]
    return answers


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps(run(request["program"], request["calls"], request["incremental"])), flush=True)


if __name__ == "__main__":
    main()
