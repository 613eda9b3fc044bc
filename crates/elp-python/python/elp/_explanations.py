"""The results of `explain`."""

from __future__ import annotations

from dataclasses import dataclass, field

from clingo import Symbol

from ._findings import HtModel, Json, Move, Omega, Role, ht_model_of, moves_of, omega_of
from ._symbols import Model, to_model, to_models, to_symbol


@dataclass(frozen=True)
class AtomExplanation:
    """How an atom occurs, and what forgetting it would take.

    Attributes:
        defined_in, read_in: For each module, how many of its rules do so.
        method: The one that removes it. If forgetting is refused, the one that would be tried.
        growth: An estimate of how many rules would be added. It may be negative.
    """

    atom: Symbol
    role: Role
    defined_in: dict[str, int]
    read_in: dict[str, int]
    method: str
    growth: int


@dataclass(frozen=True)
class TableRow:
    """What F_UP makes of one set Y of remaining atoms (Gonçalves et al. 2019).

    Attributes:
        is_total: Whether Y is in T.
        selections: For each member of Sel, its here-worlds that are not total (N).
        intersections: SInt.
    """

    model: Model
    is_total: bool
    selections: dict[Model, list[Model]]
    intersections: list[Model]


@dataclass(frozen=True)
class Explanation:
    """What forgetting would do, and why.

    Attributes:
        omega: Whether strong persistence is impossible, or `None` where a limit left that undecided.
        witness: Why it is.
        guarantee, rules_after: What the result would have. Without one, `refused` says why.
        moves: What reconfiguration would move.
        ht_models, tables: Listed with `tables=True`.
        views: For a small fork, the maximal supports of each T.
    """

    omega: bool | None
    guarantee: str | None
    rules_before: int | None
    rules_after: int | None
    refused: str | None
    witness: Omega | None = field(repr=False)
    atoms: list[AtomExplanation] = field(repr=False)
    moves: list[Move] = field(repr=False)
    ht_models: list[HtModel] = field(repr=False)
    tables: list[TableRow] = field(repr=False)
    views: dict[Model, list[list[Model]]] = field(repr=False)


def explanation_of(reply: Json) -> Explanation:
    views = {}
    for view in reply.get("views", []):
        views[to_model(view["T"])] = [to_models(support) for support in view["supports"]]
    outcome = reply.get("outcome", {})
    return Explanation(
        omega=reply["omega"],
        guarantee=outcome.get("guarantee"),
        rules_before=reply.get("rules_before"),
        rules_after=outcome.get("rules_after"),
        refused=outcome.get("refused"),
        witness=omega_of(reply["witness"]),
        atoms=[AtomExplanation(**found | {"atom": to_symbol(found["atom"])}) for found in reply.get("atoms", [])],
        moves=moves_of(reply.get("moves", [])),
        ht_models=[ht_model_of(found) for found in reply.get("ht_models", [])],
        tables=[_row_of(found) for found in reply.get("tables", [])],
        views=views,
    )


def _row_of(found: Json) -> TableRow:
    selections = {to_model(selection["A"]): to_models(selection["N"]) for selection in found["Sel"]}
    return TableRow(to_model(found["Y"]), found["in_T"], selections, to_models(found["SInt"]))


@dataclass(frozen=True)
class Kept:
    """A predicate that cannot go. `kind` is the reason in a word, and `rule` the statement in the way."""

    predicate: str
    reason: str
    kind: str = field(repr=False)
    rule: str | None = field(default=None, repr=False)
    file: str | None = field(default=None, repr=False)
    line: int | None = field(default=None, repr=False)


@dataclass(frozen=True)
class LeftAlone:
    """A statement that has the literals of a new helper, and cannot use it. `kind` is the reason in a word."""

    rule: str
    reason: str
    kind: str = field(repr=False)
    file: str | None = field(repr=False)
    line: int | None = field(repr=False)


def kept_of(found: Json) -> Kept:
    return Kept(
        found["predicate"], found["reason"], found["kind"], found.get("rule"), found.get("file"), found.get("line")
    )


@dataclass(frozen=True)
class PredicateExplanation:
    """What forgetting one predicate by itself would come to.

    Attributes:
        methods: How it would go.
        rules_before, rules_after: How many statements name it, and how many would take their place.
        kept: Why it cannot go, if it cannot.
        tokens_before, tokens_after: How many names, numbers and marks those statements have.
        drawback: Why it may be worth keeping though the text gets no longer, such as "data" or "family".
        recommended: Whether it is worth removing: it is hidden, the text gets no longer, and there is no drawback.
    """

    predicate: str
    role: Role
    can_go: bool
    methods: list[str]
    rules_before: int | None = field(repr=False)
    rules_after: int | None = field(repr=False)
    kept: Kept | None
    tokens_before: int | None = field(default=None, repr=False)
    tokens_after: int | None = field(default=None, repr=False)
    drawback: str | None = field(default=None, repr=False)
    recommended: bool = field(default=False, repr=False)


def predicate_explanation_of(found: Json) -> PredicateExplanation:
    return PredicateExplanation(
        predicate=found["predicate"],
        role=found["role"],
        can_go=found["can_go"],
        methods=found.get("methods", []),
        rules_before=found.get("rules_before"),
        rules_after=found.get("rules_after"),
        kept=None if found["can_go"] else kept_of(found),
        tokens_before=found.get("tokens_before"),
        tokens_after=found.get("tokens_after"),
        drawback=found.get("drawback"),
        recommended=found["recommended"],
    )
