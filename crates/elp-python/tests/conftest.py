import shutil
from pathlib import Path

import pytest
from support import ROOT


@pytest.fixture(autouse=True)
def examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Every test runs in a folder of its own, with a copy of each example."""
    shutil.copytree(ROOT / "modules-examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
