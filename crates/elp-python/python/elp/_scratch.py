"""A temporary folder for the files of a revision."""

import os
import pathlib
import shutil
import tempfile
import weakref
from collections.abc import Mapping


class Scratch:
    """A temporary folder that goes with this object. Unlike `TemporaryDirectory`, it does not warn of that."""

    def __init__(self, files: Mapping[str, bytes] | None = None) -> None:
        self.path = tempfile.mkdtemp(prefix="elp-")
        weakref.finalize(self, _remove, self.path, os.getpid())
        for name, content in (files or {}).items():
            pathlib.Path(self.path, name).parent.mkdir(parents=True, exist_ok=True)
            pathlib.Path(self.path, name).write_bytes(content)

    def __reduce__(self) -> tuple[type["Scratch"], tuple[dict[str, bytes]]]:
        """Another process gets a folder of its own, since this one may be gone by then."""
        files = [path for path in pathlib.Path(self.path).rglob("*") if path.is_file()]
        return Scratch, ({os.path.relpath(path, self.path): path.read_bytes() for path in files},)


def _remove(folder: str, maker: int) -> None:
    # A forked child has the object too, but the folder is its parent's.
    if os.getpid() == maker:
        shutil.rmtree(folder, ignore_errors=True)
