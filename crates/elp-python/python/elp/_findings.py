"""What the commands find: problems, moves, counterexamples, and the refusal that carries them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from clingo import Symbol

from ._errors import Error
from ._symbols import Model, model_text, to_model, to_symbol

#: A part of a reply of the native module.
Json: TypeAlias = dict[str, Any]
Side: TypeAlias = Literal["left", "right"]
Role: TypeAlias = Literal["input", "output", "hidden", "absent"]


@dataclass(frozen=True)
class Evidence:
    """A statement that shows a `Problem`, and where it stands."""

    module: str
    rule: str
    file: str | None
    line: int | None

    def __str__(self) -> str:
        return self.rule if self.file is None else f"{self.file}:{self.line}: {self.rule}"


@dataclass(frozen=True)
class Problem:
    """One reason that a module is invalid or a join is undefined.

    Attributes:
        kind: Its sort, such as "positive-cycle".
        atoms: The atoms concerned. A problem of an encoding has `predicates` in their place.
        certain: False if only an instance can tell whether it is a problem.
        instance: For an encoding, the facts on which clingo has shown the problem, if it has.
    """

    kind: str
    message: str
    hint: str = field(repr=False)
    modules: list[str] = field(repr=False)
    atoms: list[Symbol] = field(repr=False)
    predicates: list[str] = field(repr=False)
    rules: list[Evidence] = field(repr=False)
    certain: bool = field(repr=False)
    instance: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return "\n    ".join([f"{self.kind}: {self.message}", *map(str, self.rules), f"hint: {self.hint}"])


def problems_of(reply: Json) -> list[Problem]:
    problems = []
    for found in reply.get("problems", []):
        is_of_encoding = "certain" in found
        problem = Problem(
            kind=found["kind"],
            message=found["message"],
            hint=found["hint"],
            modules=found["modules"],
            atoms=[] if is_of_encoding else [to_symbol(atom) for atom in found["atoms"]],
            predicates=found["atoms"] if is_of_encoding else [],
            rules=[Evidence(**evidence) for evidence in found["rules"]],
            certain=found.get("certain", True),
            instance=found.get("instance"),
        )
        problems.append(problem)
    return problems


@dataclass(frozen=True)
class Move:
    """Rules that changed their module. There is none if only atoms moved."""

    from_module: str
    to_module: str
    rules: list[str]

    def __repr__(self) -> str:
        return f"<elp.Move of {len(self.rules)} rules from {self.from_module!r} to {self.to_module!r}>"


def moves_of(moves: list[Json]) -> list[Move]:
    return [Move(moved["from"], moved["to"], moved["rules"]) for moved in moves]


@dataclass(frozen=True)
class Counterexample:
    """With `context` added to both sides, one has the answer set `model`, and the other has not.

    Attributes:
        context: The facts or rules to add, as a program. For encodings, it is the instance.
        side: The side that has the answer set. An original is on the left of its result.
        costs: What it costs there at each priority, if costs were compared.
    """

    context: str
    model: Model
    side: Side
    costs: dict[int, int] | None = None

    def __repr__(self) -> str:
        cost = "" if self.costs is None else f" at costs {self.costs}"
        return f"<elp.Counterexample: with {self.context!r}, only the {self.side} has {model_text(self.model)}{cost}>"


def counterexample_of(found: Json) -> Counterexample:
    costs = {int(priority): total for priority, total in found["costs"].items()} if "costs" in found else None
    return Counterexample(found["context"], to_model(found["model"]), found["side"], costs)


@dataclass(frozen=True)
class HtModel:
    """A model in the logic of here-and-there. As a witness, only `side` has it."""

    here: Model
    there: Model
    side: Side | None = None


def ht_model_of(found: Json) -> HtModel:
    return HtModel(to_model(found["here"]), to_model(found["there"]), found.get("side"))


@dataclass(frozen=True)
class Support:
    """One way to derive a model: the forgotten atoms that are true, and a here-world that the other way lacks."""

    forgotten: Model
    only_here: Model


@dataclass(frozen=True)
class Omega:
    """Why strong persistence is impossible: `model` has two incomparable supports, and none below both."""

    model: Model
    supports: list[Support]


def omega_of(found: Json | None) -> Omega | None:
    if found is None:
        return None
    supports = [Support(to_model(one["forgotten"]), to_model(one["only_here"])) for one in found["supports"]]
    return Omega(to_model(found["model"]), supports)


class Refused(Error):
    """The request is understood, and what it asks for cannot be had."""

    __module__ = "elp"

    @property
    def problems(self) -> list[Problem]:
        """Why the join is undefined, if it is."""
        return problems_of(self._found)

    @property
    def witness(self) -> Omega | None:
        """Why strong persistence is impossible, if it is."""
        return omega_of(self._found.get("witness"))

    @property
    def counterexample(self) -> Counterexample | None:
        """What verification found, if it refuted the result."""
        found = self._found.get("counterexample")
        return None if found is None else counterexample_of(found)
