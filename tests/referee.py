"""clingo as the referee of encodings in its whole language, in one process for any number of requests.

Each line of standard input is a request in JSON, with a `program`, `calls` (parts such as `step(1)`, one a
call), clingo's `options`, and a `question`. The reply is one line.

- For `answers` it has the `answers` after each call, or `too_many` if there are over `most`.
- For `breach` it has `breach`: how the calls breach the module theorem, or null.

Either may have an `error` instead. A request that takes too long ends the process.
"""

import json
import signal
import sys
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import clingo

PROCESSOR_SECONDS = 0.5

Answer = dict[str, object]


@dataclass
class Request:
    question: str
    program: str
    calls: list[str]
    options: list[str]
    most: int


class Functions:
    """What a program may call with `@`."""

    def f(self, value: clingo.Symbol) -> list[clingo.Symbol]:
        """No value for 0, two for 1, and else the argument."""
        if value == clingo.Number(0):
            return []
        return [value, clingo.Number(2)] if value == clingo.Number(1) else [value]


class Trace(clingo.Observer):
    """Which call defines each ground atom, what it depends on positively, and which atoms are read."""

    def __init__(self) -> None:
        self.call = 0
        self.calls_defining: dict[int, set[int]] = defaultdict(set)
        self.needs: dict[int, set[int]] = defaultdict(set)
        self.read: set[int] = set()

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.read.update(map(abs, body))
        for atom in head:
            self.calls_defining[atom].add(self.call)
            self.needs[atom].update(literal for literal in body if literal > 0)

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.rule(choice, head, [literal for literal, _ in body])

    def reached_from(self, start: int) -> set[int]:
        reached: set[int] = set()
        pending = [start]
        while pending:
            new = self.needs.get(pending.pop(), set()) - reached
            reached |= new
            pending.extend(new)
        return reached

    def has_cycle_through_calls(self) -> bool:
        calls = self.calls_defining
        edges = ((atom, needed) for atom, all_needed in self.needs.items() for needed in all_needed)
        crossing = ((atom, needed) for atom, needed in edges if needed in calls and calls[needed] != calls[atom])
        return any(atom in self.reached_from(needed) for atom, needed in crossing)


class Session:
    """One control with the program of a request."""

    def __init__(self, request: Request, messages: list[str], is_traced: bool) -> None:
        options = ["--models=0", "--opt-mode=enum", "--warn=none", *request.options]
        self.control = clingo.Control(options, logger=lambda _, message: messages.append(message))
        self.trace = Trace()
        self.interpreted: set[int] = set()
        self.theory: list[Theory] = []
        if is_traced:
            self.control.register_observer(self.trace)
        self.control.add("base", [], request.program)

    def ground(self, call: str) -> None:
        part = clingo.parse_term(call)
        self.control.ground([(part.name, part.arguments)], context=Functions())
        self.trace.call += 1

    def interpret_theory(self) -> None:
        """Makes each `&b` true exactly if one of its elements holds. Left free, it would ignore its conditions."""
        for atom in list(self.control.theory_atoms):
            if atom.term.name != "b" or atom.literal in self.interpreted:
                continue
            literal, conditions = atom.literal, [element.condition for element in atom.elements]
            self.interpreted.add(literal)
            with self.control.backend() as backend:
                holds = backend.add_atom()
                for condition in conditions:
                    backend.add_rule([holds], condition)
                backend.add_rule([], [literal, -holds])
                backend.add_rule([], [-literal, holds])

    def answers(self, most: int) -> list[Answer] | None:
        self.interpret_theory()
        # Whether a free theory atom exists at all depends on how much the grounder simplifies.
        self.theory += [Theory(atom) for atom in self.control.theory_atoms if atom.literal in self.trace.calls_defining]
        answers: list[Answer] = []

        def note(model: clingo.Model) -> bool:
            answers.append(
                {
                    "atoms": [str(symbol) for symbol in model.symbols(atoms=True)],
                    "shown": [str(symbol) for symbol in model.symbols(shown=True)],
                    "costs": [pair for pair in zip(model.priority, model.cost, strict=True) if pair[1] != 0],
                    "theory": [atom.text_in(model) for atom in self.theory if model.is_true(atom.literal)],
                }
            )
            return len(answers) <= most

        self.control.solve(on_model=note)
        return answers if len(answers) <= most else None


class Theory:
    """A ground theory atom, copied so that it outlasts the start of solving."""

    def __init__(self, atom: clingo.TheoryAtom) -> None:
        self.literal = atom.literal
        self.name = str(atom.term)
        self.guard = f"{atom.guard[0]}{atom.guard[1]}" if atom.guard else ""
        self.elements = [(",".join(map(str, element.terms)), element.condition) for element in atom.elements]

    def text_in(self, model: clingo.Model) -> str:
        holding = {terms for terms, condition in self.elements if all(map(model.is_true, condition))}
        return f"&{self.name}{{{';'.join(sorted(holding))}}}{self.guard}"


def answers(request: Request, messages: list[str]) -> dict[str, object]:
    session = Session(request, messages, is_traced="#theory" in request.program)
    found = []
    for call in request.calls:
        session.ground(call)
        found.append(session.answers(request.most))
        if found[-1] is None:
            return {"too_many": True}
    return {"answers": found}


def is_read_before(request: Request, call: int, atoms: set[clingo.Symbol]) -> bool:
    """Whether the calls before this one would read any of the atoms, if those existed already."""
    session = Session(request, [], is_traced=True)
    session.control.add("base", [], "".join(f"#external {atom}." for atom in atoms))
    for earlier in request.calls[:call]:
        session.ground(earlier)
    return any(atom.symbol in atoms and atom.literal in session.trace.read for atom in session.control.symbolic_atoms)


def breach(request: Request, messages: list[str]) -> str | None:
    session = Session(request, messages, is_traced=True)
    known: set[clingo.Symbol] = set()
    for at, call in enumerate(request.calls):
        session.ground(call)
        atoms = {atom.symbol: atom.is_external for atom in session.control.symbolic_atoms}
        new = {symbol for symbol, is_external in atoms.items() if symbol not in known and not is_external}
        known.update(atoms)
        if at > 0 and is_read_before(request, at, new):
            return "an atom is read before the call that defines it"
    if any(len(calls) > 1 for calls in session.trace.calls_defining.values()):
        return "an atom is defined in two calls"
    return "a positive cycle runs through two calls" if session.trace.has_cycle_through_calls() else None


def reply(request: Request) -> dict[str, object]:
    messages: list[str] = []
    try:
        return {"breach": breach(request, messages)} if request.question == "breach" else answers(request, messages)
    except (RuntimeError, MemoryError) as error:
        return {"error": " ".join(" ".join([*messages, str(error)]).split())}


def limit_time(seconds: float) -> None:
    """Ends the process after this much work, however busy the machine is. Grounding cannot be interrupted."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)


def main() -> None:
    print(json.dumps({"version": clingo.__version__}), flush=True)
    for line in sys.stdin:
        limit_time(PROCESSOR_SECONDS)
        print(json.dumps(reply(Request(**json.loads(line)))), flush=True)
    limit_time(0)


if __name__ == "__main__":
    main()
