"""Loading, and the commands that have no one system to be a method of."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from ._answers import Equivalence, Verdict, equivalence_of, verdict_of
from ._call import Input, Unread, call
from ._errors import Error, InputError
from ._findings import Json
from ._options import (
    Atoms,
    EquivOptions,
    Limits,
    LoadOptions,
    Path,
    Paths,
    PropertiesOptions,
    Settings,
    SourceLimits,
    path_texts,
    plain,
    with_data_apart,
)
from ._system import Encoding, System

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def load(
    *paths: Paths | Mapping[str, Any], source: Literal[False] = False, **options: Unpack[LoadOptions]
) -> System: ...
@overload
def load(*paths: Paths | Mapping[str, Any], source: Literal[True], **options: Unpack[LoadOptions]) -> Encoding: ...
@overload
def load(*paths: Paths | Mapping[str, Any], source: bool, **options: Unpack[LoadOptions]) -> System | Encoding: ...
def load(*paths: Paths | Mapping[str, Any], source: bool = False, **options: Any) -> System | Encoding:
    """Read a manifest, a program or a fork, and have clingo ground what has variables.

    Text files named together are one program, as they are for clingo. Manifests, aspif and smodels files are
    modules to link. A manifest may also be a dictionary. The join is not checked yet.

    Args:
        source: Ground nothing, and give the `Encoding`, which needs no instance.
        data: Facts that every module is grounded with: paths of files, or any iterable of `clingo.Symbol`.
        facts: More of those, as text.
        functions: An object with the `@` functions, as `Control.ground` takes for its `context`. They run in the
            calling thread, and must give the same values for the same arguments.
        const: Values of constants, which override the manifest and `#const`. A string is the text of a term.
        steps: Ground as clingo's incremental mode does, up to this horizon.
        parts: The calls of `ground`, each with its parts, such as "a, b(1)".
        clingo: The command that runs clingo, in the place of `ELP_CLINGO` or that of this Python.
        prover: The command that runs z3, in the place of `ELP_PROVER` or that of this Python.
        allow_scripts: Let clingo run `#script` code.
        timeout: A limit in seconds on the loading. Later calls take their own.

    Raises:
        InputError: A file cannot be read, or is at fault.
    """
    if len(paths) == 1 and isinstance(paths[0], Mapping):
        return _read(("<manifest>", json.dumps(dict(paths[0]), indent=1, default=os.fspath)), source, options)
    if any(isinstance(given, Mapping) for given in paths):
        raise TypeError("a dictionary must be the only input; list the others under its `modules`")
    return _read([text for given in paths for text in path_texts(given)], source, options)


@overload
def parse(
    text: str, *, name: str = "<text>", source: Literal[False] = False, **options: Unpack[LoadOptions]
) -> System: ...
@overload
def parse(text: str, *, name: str = "<text>", source: Literal[True], **options: Unpack[LoadOptions]) -> Encoding: ...
@overload
def parse(text: str, *, name: str = "<text>", source: bool, **options: Unpack[LoadOptions]) -> System | Encoding: ...
def parse(text: str, *, name: str = "<text>", source: bool = False, **options: Any) -> System | Encoding:
    """As `load`, for a text. `name` stands for it in messages, and its paths are relative to the working folder."""
    return _read((name, text), source, options)


def _read(unread: Unread, source: bool, options: Mapping[str, Any]) -> System | Encoding:
    is_setting = Settings.__optional_keys__.__contains__
    given = {name: value for name, value in options.items() if is_setting(name) and value is not None}
    if "functions" in given and "clingo" in given:
        raise InputError(
            "`functions` needs the clingo of this Python, and so takes no `clingo`", "leave out one of them"
        )
    settings = plain(with_data_apart(given))
    limits: Any = {name: value for name, value in options.items() if not is_setting(name)}
    unknown = limits.keys() - Limits.__optional_keys__
    if unknown:
        known = ", ".join(["source", *LoadOptions.__annotations__])
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}; expected one of: {known}")

    encoding = Encoding(unread, settings)
    if source:
        encoding._call("read_source", limits)
        return encoding
    try:
        return encoding.ground(**limits)
    except InputError as error:
        if error.line is not None and _can_be_read(encoding, limits):
            error.hint += "; to work on it as it is written, load it with source=True"
        raise


def _can_be_read(encoding: Encoding, limits: Mapping[str, Any]) -> bool:
    try:
        encoding._call("read_source", limits)
    except Error:
        return False
    return True


def equivalent(
    left: System | Encoding | Path,
    right: System | Encoding | Path,
    *,
    source: bool = False,
    **options: Unpack[EquivOptions],
) -> Equivalence:
    """Decide whether two programs, systems or forks are equivalent. The answer is true or false as a bool.

    Args:
        mode: What may be added to both: nothing if it is "ordinary", facts over the inputs if "modular", any facts
            if "uniform", and by default any rules ("strong").
        context: The only atoms that what is added may mention.
        ignoring: Atoms to project away. An ignored input is a free choice.
        hidden: Compare hidden atoms too. Otherwise they are private to their side.
        entails: Ask only whether every answer set of the left side is one of the right.
        costs: Also compare what each answer set costs.
        source: Compare the encodings on every instance, as is done whenever a side is an `Encoding`. The mode is
            then "modular", unless it is given as "strong".
        prove, obligations: As in `Encoding.forget`.
        size, guide, assume, inputs, outputs: Which instances those are, and what is compared. See `Encoding.forget`.
    """
    if source or isinstance(left, Encoding) or isinstance(right, Encoding):
        return equivalence_of(_call_on_encodings("equiv_source", [left, right], options))
    return equivalence_of(_call_on_systems("equiv", [left, right], options))


def properties(
    original: System | Path, result: System | Path, atoms: Atoms = (), **options: Unpack[PropertiesOptions]
) -> dict[str, Verdict]:
    """Decide which properties of forgetting a result has: "sC", "wC", "CP", "W", "PP", "UP" and "SP".

    With `context`, what is added may mention only those atoms.
    """
    reply = _call_on_systems("properties", [original, result], {"atoms": atoms, **options})
    return {name: verdict_of(found) for name, found in reply["properties"].items()}


def _call_on_systems(command: str, sides: list[System | Path], options: Mapping[str, Any]) -> Json:
    """A path is loaded with the settings of the other side."""
    inputs: list[Input] = []
    settings: dict[str, Any] = {}
    for side in sides:
        if isinstance(side, System):
            inputs.append(side._system)
            settings = dict(side._settings)
        else:
            inputs.append(path_texts(side))
    return call(command, inputs, options, settings)


def _call_on_encodings(command: str, sides: list[System | Encoding | Path], options: Mapping[str, Any]) -> Json:
    """Both sides are read with the same settings."""
    inputs: list[Input] = []
    given: list[dict[str, Any]] = []
    for side in sides:
        if isinstance(side, System | Encoding):
            unread, settings = (side.encoding if isinstance(side, System) else side)._located()
            inputs.append(unread)
            given.append(settings)
        else:
            inputs.append(path_texts(side))
    if len(given) == 2 and _meaning(given[0]) != _meaning(given[1]):
        message = "the two encodings were loaded with different data, constants, functions or steps"
        raise InputError(message, "load them alike, or give one of them as a path")
    common = {name: value for settings in given for name, value in settings.items()}
    for name in ("inputs", "outputs"):
        common[name] = [predicate for settings in given for predicate in settings.get(name, [])]
    return call(command, inputs, options, common)


def _meaning(settings: Mapping[str, Any]) -> object:
    """The settings that decide what an encoding means."""
    data = {os.path.realpath(path) for path in settings.get("data", [])}
    in_memory = settings.get("facts"), settings.get("symbols"), settings.get("functions")
    return data, in_memory, dict(settings.get("const", [])), settings.get("steps"), settings.get("parts", [])


def init(*files: Paths, folder: Path = "", **options: Unpack[SourceLimits]) -> dict[str, Any]:
    """Propose a manifest for existing clingo files, a module each. Its paths are relative to `folder`."""
    return call("init", [[text for given in files for text in path_texts(given)]], {"folder": folder, **options})


def schema() -> dict[str, Any]:
    """Give the manifest's JSON Schema."""
    return call("schema", [], {})
