"""The Python examples of the docs are run, at the top of a checkout, and must print what they show."""

import doctest
import re
import shutil
from pathlib import Path

import elp
import pytest
from support import ROOT

BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_PYTHON = [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))]


def test_there_are_examples() -> None:
    assert {"README.md", "python.md"} <= {page.name for page in WITH_PYTHON}


@pytest.mark.parametrize("page", WITH_PYTHON, ids=lambda page: page.name)
def test_a_page(page: Path, capsys: pytest.CaptureFixture[str]) -> None:
    """A `pycon` block is a doctest. In a `python` block, the comment after each `print` is its output."""
    shutil.copytree(ROOT / "modules-examples", "modules-examples")
    names: dict[str, object] = {}
    for language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(code, names)
            assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE)
        else:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs


def test_the_packages_docstring() -> None:
    test = doctest.DocTestParser().get_doctest(elp.__doc__, {}, "elp", None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted > 0 and results.failed == 0
