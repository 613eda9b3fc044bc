"""Between clingo's symbols and their text."""

from __future__ import annotations

import copyreg
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from clingo import Function, Number, String, Symbol, SymbolType, Tuple_, parse_term

from ._errors import InputError

Model: TypeAlias = frozenset[Symbol]

#: elp reads no deeper term, and clingo overflows its stack as it prints a much deeper one.
_MAX_NESTING = 500


def require_no_nul(text: str) -> None:
    """clingo takes C strings, and would silently stop at a NUL."""
    if "\0" in text:
        raise InputError("a string holds a NUL character, which clingo cannot represent", "take it out of the program")


def to_symbol(text: str) -> Symbol:
    require_no_nul(text)
    try:
        return parse_term(text, logger=lambda _code, _message: None)
    except (RuntimeError, UnicodeError):
        raise InputError(f"{text!r} is no term that clingo reads", "use letters, digits and `_` in names") from None


def to_model(texts: Iterable[str]) -> Model:
    return frozenset(map(to_symbol, texts))


def to_models(models: list[list[str]]) -> list[Model]:
    """Each atom is parsed once, however many of the models have it."""
    symbols = {text: to_symbol(text) for text in set().union(*models)}
    return [frozenset(map(symbols.__getitem__, model)) for model in models]


def to_text(symbol: Symbol) -> str:
    """Refuses a symbol whose text reads as something else, as that of `Function("a, b")` does."""
    level = {symbol}
    for _ in range(_MAX_NESTING + 1):
        level = {argument for term in level if term.type == SymbolType.Function for argument in term.arguments}
        if not level:
            break
    else:
        raise InputError(f"a symbol is nested more than {_MAX_NESTING} deep", "use a flatter term")
    text = str(symbol)
    if to_symbol(text) != symbol:
        raise InputError(f"{text!r} does not read back as the symbol that it was printed from", "rename the symbol")
    return text


def tuple_text(atoms: Sequence[Symbol]) -> str:
    """The text of the tuple of these atoms. clingo prints and checks them all at once, which is many times faster."""
    whole = Tuple_(atoms)
    text = str(whole)
    try:
        is_faithful = to_symbol(text) == whole
    except InputError:
        is_faithful = False
    return text if is_faithful else f"({','.join(map(to_text, atoms))},)"


def _by_value(symbol: Symbol) -> tuple[Callable[..., Symbol], tuple[Any, ...]]:
    if symbol.type == SymbolType.Function:
        return Function, (symbol.name, symbol.arguments, symbol.positive)
    if symbol.type == SymbolType.String:
        return String, (symbol.string,)
    return (Number, (symbol.number,)) if symbol.type == SymbolType.Number else (parse_term, (str(symbol),))


# By itself a symbol is pickled as an address in this process, and crashes any other that looks at it.
if Symbol not in copyreg.dispatch_table and Symbol.__reduce__ is object.__reduce__:
    copyreg.pickle(Symbol, _by_value)


def model_text(model: Model) -> str:
    return "{" + ", ".join(sorted(map(str, model))) + "}"
