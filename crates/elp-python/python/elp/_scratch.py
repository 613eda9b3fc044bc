"""A temporary folder for the files of a revision."""

import os
import shutil
import tempfile
import weakref


class Scratch:
    """A temporary folder that goes with this object. Unlike `TemporaryDirectory`, it does not warn of that."""

    def __init__(self) -> None:
        self.path = tempfile.mkdtemp(prefix="elp-")
        weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(folder: str, maker: int) -> None:
    # A forked child has the object too, but the folder is its parent's.
    if os.getpid() == maker:
        shutil.rmtree(folder, ignore_errors=True)
