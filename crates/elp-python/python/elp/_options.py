"""The keywords of the calls, which are the flags of the commands, and how their values become plain ones."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from clingo import Symbol

from ._errors import InputError
from ._symbols import to_text, tuple_text

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path]
#: Selectors such as "a", "p/2" or "p(_,ada)", or atoms as symbols.
Atoms: TypeAlias = str | Symbol | Iterable[str | Symbol]
#: A string is the text of a term, so that "ada" is a constant.
Term: TypeAlias = str | int | Symbol
#: Files of facts, or atoms as symbols.
Data: TypeAlias = Path | Symbol | Iterable[Path | Symbol]
#: A file of facts, the atoms that are true, or atoms with their truth values.
Facts: TypeAlias = Path | Iterable[str | Symbol | tuple[str | Symbol, bool]] | Mapping[Any, bool]
Format: TypeAlias = Literal["lp", "aspif", "smodels", "ht"]
Costs: TypeAlias = Literal["keep", "best", "drop"]
Mode: TypeAlias = Literal["ordinary", "modular", "uniform", "strong"]
Operator: TypeAlias = Literal[
    "up", "r", "sp", "sp-iterated", "m", "as", "wf", "wf-normal", "semantic", "zf-strong", "zf-weak", "fork"
]


class Limits(TypedDict, total=False):
    timeout: float | None
    max_rules: int | None
    max_refinements: int | None
    max_memory: int | str | None


class Declared(TypedDict, total=False):
    inputs: str | Iterable[str] | None
    outputs: str | Iterable[str] | None


class Settings(Declared, total=False):
    data: Data | None
    facts: str | None
    functions: object
    const: Mapping[str, Term] | None
    steps: int | None
    parts: str | Iterable[str] | None
    clingo: Path | None
    prover: Path | None
    allow_scripts: bool


class LoadOptions(Settings, Limits, total=False):
    pass


class Selected(Limits, total=False):
    mentioning: Term | Iterable[Term] | None
    all_hidden: bool


class SourceLimits(Limits, Declared, total=False):
    pass


class Selection(Selected, Declared, total=False):
    pass


class SourceExplainOptions(Selection, total=False):
    guide: Path | None


class Instances(Declared, total=False):
    functions: object
    prove: bool
    obligations: Path | None
    size: int | None
    guide: Path | None
    assume: Paths | None


class Relative(TypedDict, total=False):
    context: Atoms | None


class PropertiesOptions(Selected, Relative, total=False):
    pass


class ReconfigureOptions(Selected, total=False):
    strategy: Literal["split", "merge", "none"]


class HideOptions(ReconfigureOptions, total=False):
    verify: bool


class Forgetting(ReconfigureOptions, total=False):
    keep: Literal["strong", "uniform", "modular"] | None
    compact: bool
    costs: Costs


class ForgetOptions(Forgetting, Relative, total=False):
    verify: bool
    operator: Operator | None
    method: Literal["syntactic", "diagram", "countermodels", "local", "models", "rewrite"] | None
    as_fork: bool


class ExplainOptions(Forgetting, Relative, total=False):
    tables: bool


class ModelOptions(Limits, total=False):
    hidden: bool


class SolveOptions(ModelOptions, total=False):
    opt_mode: str | None
    solver: Literal["builtin", "clingo"]


class ResolveOptions(Limits, total=False):
    constraints: Path | None
    give_up: str | Iterable[str] | None
    protect: str | Iterable[str] | None
    compromises: int
    agreements: int
    max_attempts: int


class GraphOptions(Limits, total=False):
    by: Literal["modules", "predicates", "atoms"]


class SourceGraphOptions(GraphOptions, total=False):
    atoms: Atoms
    depth: int | None


class SourceJoinOptions(Limits, Instances, total=False):
    rename_hidden: bool
    verify: bool


class RefactoringOptions(Limits, Instances, total=False):
    verify: bool
    in_place: bool


class SourceHideOptions(HideOptions, Instances, total=False):
    in_place: bool


class SourceReportOptions(ReconfigureOptions, Instances, total=False):
    max_growth: int | None
    keep: Literal["modular"] | None
    costs: Literal["keep"]


class SourceForgetOptions(SourceReportOptions, total=False):
    in_place: bool
    verify: bool


class AgainstOptions(Limits, Instances, Relative, total=False):
    ignoring: Atoms | None
    hidden: bool
    entails: bool
    costs: bool


class EquivOptions(AgainstOptions, total=False):
    mode: Mode | None


def _listed(value: Any) -> list[Any]:
    """One value stands for a list of it."""
    is_one = isinstance(value, str | bytes | Symbol | os.PathLike) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def path_text(path: Path) -> str:
    text = os.fsdecode(path)
    # To the library, `-` is standard input.
    return os.path.join(os.curdir, text) if text == "-" else text


def path_texts(paths: Paths) -> list[str]:
    return [path_text(path) for path in _listed(paths)]


def atom_texts(atoms: Atoms) -> list[str]:
    return [to_text(atom) if isinstance(atom, Symbol) else atom for atom in _listed(atoms)]


def fact_lines(facts: Iterable[str | Symbol | tuple[str | Symbol, bool]] | Mapping[Any, bool]) -> str:
    """The atoms that are true, a fact a line."""
    true = []
    for fact in facts.items() if isinstance(facts, Mapping) else _listed(facts):
        atom, value = fact if isinstance(fact, tuple) and len(fact) == 2 else (fact, True)
        if not isinstance(value, bool):
            raise TypeError(f"the value of `{atom}` must be True or False, not {type(value).__name__}")
        true += [atom] if value else []
    return "".join(atom + ".\n" for atom in atom_texts(true))


def with_data_apart(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings with only paths as `data`. Its symbols, and the `facts`, are lists of texts."""
    apart, given = dict(settings), _listed(settings.get("data", []))
    symbols = [one for one in given if isinstance(one, Symbol)]
    if symbols:
        apart["symbols"] = [tuple_text(symbols)]
    if "data" in settings:
        apart["data"] = [] if len(symbols) == len(given) else [one for one in given if not isinstance(one, Symbol)]
    if "facts" in settings:
        if not isinstance(settings["facts"], str):
            raise TypeError("`facts` must be a string; give symbols as `data`")
        apart["facts"] = [settings["facts"]]
    return apart


def _term_text(term: Term) -> str:
    if isinstance(term, Symbol):
        return to_text(term)
    if isinstance(term, str):
        return term
    if isinstance(term, bool) or not hasattr(term, "__index__"):
        raise TypeError(f"a term must be a string, an integer or a clingo.Symbol, not {type(term).__name__}")
    if not -(2**31) <= term < 2**31:
        raise InputError("a number does not fit in 32 bits, and clingo would wrap it around", "use a smaller one")
    return str(int(term))


def _constants(constants: Mapping[str, Term]) -> list[tuple[str, str]]:
    if not isinstance(constants, Mapping):
        raise TypeError(f"`const` must map names to terms, and cannot be a {type(constants).__name__}")
    return [(name, _term_text(value)) for name, value in constants.items()]


_CONVERTERS: dict[str, Callable[[Any], object]] = {
    "assume": path_texts,
    "atoms": atom_texts,
    "clingo": os.fsdecode,
    "const": _constants,
    "constraints": path_text,
    "context": atom_texts,
    "data": path_texts,
    "give_up": _listed,
    "guide": path_text,
    "ignoring": atom_texts,
    "inputs": _listed,
    "mentioning": lambda terms: [_term_text(term) for term in _listed(terms)],
    "obligations": path_text,
    "only": _listed,
    "outputs": _listed,
    "parts": _listed,
    "protect": _listed,
    "prover": os.fsdecode,
}


def plain(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options with text for symbols and paths, and lists where several values may stand."""
    converted = dict(options)
    for name, value in options.items():
        if name in _CONVERTERS and value is not None:
            converted[name] = _CONVERTERS[name](value)
    return converted
