"""The files of the package import each other in no circle."""

import ast
import graphlib
from pathlib import Path

import elp
import pytest

PACKAGE = Path(elp.__file__).parent


def imported_by(code: str) -> set[str]:
    """The files of the package that the code imports, be it only in a function or for its types."""
    paths: list[str] = []
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            paths += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = ["elp" if node.level else None, node.module]
            paths += [".".join(filter(None, [*origin, alias.name])) for alias in node.names]
    names = {path.split(".")[1] if "." in path else "__init__" for path in paths if path.split(".")[0] == "elp"}
    # A public name comes from the package itself.
    return {name if name.startswith("_") else "__init__" for name in names}


def test_there_is_no_circle() -> None:
    imports = {file.stem: imported_by(file.read_text(encoding="utf-8")) for file in PACKAGE.glob("*.py")}
    assert "_call" in imports["_encoding"]
    graphlib.TopologicalSorter(imports).prepare()


@pytest.mark.parametrize(
    ("code", "files"),
    [
        ("from ._call import call", {"_call"}),
        ("from . import _call, _native", {"_call", "_native"}),
        ("if TYPE_CHECKING:\n    from elp._system import System", {"_system"}),
        ("def late():\n    import elp._system", {"_system"}),
        ("from elp import System", {"__init__"}),
        ("import os.path\nfrom clingo import Symbol", set()),
    ],
)
def test_every_way_to_import_counts(code: str, files: set[str]) -> None:
    assert imported_by(code) == files
