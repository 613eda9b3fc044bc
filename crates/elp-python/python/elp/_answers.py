"""The results of the commands that answer a question."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from clingo import Symbol

from ._findings import Counterexample, HtModel, Json, Role, counterexample_of, ht_model_of
from ._proofs import Unproved, unproved_of
from ._symbols import Model, to_model, to_models, to_symbol


class Models(list[Model]):
    """Stable models, each a frozenset of symbols.

    Attributes:
        exhausted: Whether there is no other.
        costs: If the costs played a part, what each model costs at each of the `priorities`, the highest first.
        optimal: Whether the models are the optimal ones.
    """

    def __init__(self, models: Iterable[Model], found: Json) -> None:
        super().__init__(models)
        self.exhausted: bool = found["exhausted"]
        self.costs: list[list[int]] | None = found.get("costs")
        self.priorities: list[int] | None = found.get("priorities")
        self.optimal: bool = found.get("optimal", False)


@dataclass(frozen=True)
class WellFounded:
    """The well-founded model. Any other atom is false."""

    true: Model
    undefined: Model


@dataclass(frozen=True)
class Theorem:
    """True if the module theorem holds. If not, every module accepts `model`, and the composition does not."""

    holds: bool
    model: Model | None

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True)
class RoleDifference:
    """An atom that has another role on each side."""

    atom: Symbol
    left: Role
    right: Role


@dataclass(frozen=True)
class Equivalence:
    """True if the answer is yes.

    Attributes:
        context: The only atoms that could be added, if some were given.
        counterexample: What tells the sides apart, if anything but their interfaces does.
        interface: The atoms whose roles differ, which only the modular mode asks about.
        size, bound: For encodings, how many terms the instances had, and in words which were searched.
            Without a proof, larger ones may still differ.
        proved, unproved: For encodings, whether the answer is proved for every instance, and what is left open.
        constants: For encodings, the values at which the answer holds. A constant that is not listed may have any.
    """

    holds: bool
    mode: str
    context: Model | None
    counterexample: Counterexample | None
    interface: list[RoleDifference]
    size: int | None
    bound: str | None
    proved: bool = False
    unproved: list[Unproved] = field(default_factory=list)
    constants: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        mode = f"in the {self.mode} mode" + ("" if self.context is None else ", relative to its context")
        if self.proved:
            values = "".join(f", for {name} = {value}" for name, value in self.constants.items())
            return f"<elp.Equivalence: holds {mode}, proved for every instance{values}>"
        if self.holds:
            return f"<elp.Equivalence: holds {self.bound or mode}>"
        return f"<elp.Equivalence: fails {mode}, by {self.counterexample or self.interface[0]!r}>"


def equivalence_of(reply: Json) -> Equivalence:
    found = reply["counterexample"]
    differences = reply.get("interface", [])
    return Equivalence(
        holds=reply["entails" if "entails" in reply else "equivalent"],
        mode=reply["mode"],
        context=None if reply.get("context") is None else to_model(reply["context"]),
        counterexample=None if found is None else counterexample_of(found),
        interface=[RoleDifference(to_symbol(one["atom"]), one["left"], one["right"]) for one in differences],
        size=reply.get("size"),
        bound=reply.get("bound"),
        proved=reply.get("proved", False),
        unproved=unproved_of(reply),
        constants=reply.get("constants", {}),
    )


@dataclass(frozen=True)
class Verdict:
    """True if a result has a property. `holds` is `None` where a limit left that undecided."""

    holds: bool | None
    witness: Counterexample | HtModel | None

    def __bool__(self) -> bool:
        return self.holds is True


def verdict_of(found: Json) -> Verdict:
    witness = found["witness"]
    if witness is None:
        return Verdict(found["holds"], None)
    return Verdict(found["holds"], ht_model_of(witness) if "here" in witness else counterexample_of(witness))


@dataclass(frozen=True)
class OperatorRow:
    """What one operator made of the input. The default methods have the name "default".

    Attributes:
        distance: The literals added and removed, unless the result is a fork or too large.
        properties: Whether each holds, or `None` where it does not apply or is undecided.
    """

    operator: str
    rules: int
    literals: int
    distance: int | None
    properties: dict[str, bool | None]


@dataclass(frozen=True)
class Comparison:
    """The operators that gave a result, and for each of the others why not."""

    operators: list[OperatorRow]
    not_applicable: dict[str, str]


@dataclass(frozen=True)
class Compromise:
    """What the agents give up, each as "agent:literal", and what they then agree on."""

    give_up: list[str]
    agreements: Models


@dataclass(frozen=True)
class Resolution:
    """True if there is an agreement. The compromises are smallest first, and `exhausted` if there is no other."""

    compromises: list[Compromise]
    exhausted: bool

    def __bool__(self) -> bool:
        return any(compromise.agreements for compromise in self.compromises)


def resolution_of(reply: Json) -> Resolution:
    compromises = []
    for found in reply["compromises"]:
        compromises.append(Compromise(found["give_up"], Models(to_models(found["agreements"]), found)))
    return Resolution(compromises, reply["exhausted"])
